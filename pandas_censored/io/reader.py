"""``read_lab``: lab exports, as they come, to a DataFrame with censored results."""

import warnings
from collections.abc import Mapping, Sequence
from typing import Any, Literal

import pandas as pd

from pandas_censored.io.options import MAX_BYTES, MAX_CELL_LENGTH, MAX_COLUMNS, Options, Source
from pandas_censored.io.report import LabError, LabWarning

__all__ = ["LabError", "LabWarning", "read_lab"]


def read_lab(
    source: Source | Sequence[Source],
    *,
    tidy: bool = False,
    encoding: str | None = None,
    sep: str | None = None,
    decimal: str | None = None,
    thousands: str | None = None,
    header: int | None = None,
    sheet: str | int | Sequence[str | int] | None = None,
    format: str | None = None,
    value: str | Sequence[str] | None = None,
    flag: str | Sequence[str] | None = None,
    limit: str | float | Sequence[str | float] | None = None,
    limit_unit: str | None = None,
    unit: str | None = None,
    analyte: str | None = None,
    site: str | None = None,
    sampled_at: str | None = None,
    fraction: str | None = None,
    codes: Mapping[Any, Any] | None = None,
    na_values: Any = None,
    negative_is_limit: bool = False,
    dayfirst: bool | None = None,
    harmonize_units: bool = False,
    errors: Literal["raise", "coerce"] = "raise",
    max_bytes: int = MAX_BYTES,
    max_columns: int = MAX_COLUMNS,
    max_cell_length: int = MAX_CELL_LENGTH,
) -> pd.DataFrame:
    """Read a lab export, finding its encoding, header, layout and nondetects.

    A sheet with a column per analyte keeps its shape, and columns that hold censored results
    become censored. A table with a row per result keeps its columns and gains ``result`` and
    ``is_qc``, and ``site``, ``analyte``, ``fraction``, ``unit`` and ``sampled_at`` where it has
    them. ``attrs["lab"]`` records all that was guessed, skipped or not understood.

    Parameters
    ----------
    source : path, open file, DataFrame, or a list of them
        Delimited text (also gzip or zip), xlsx, xls, ods or Parquet. A list gives one tidy table
        with a ``source`` column.
    tidy : bool
        Return a row per result whatever the layout.
    encoding, sep, decimal, thousands : str, optional
        How the text is written. Each is found from the file unless given.
    header : int, optional
        The number of rows above the column names, empty ones included.
    sheet : str, int or a list of them, optional
        The worksheet, or member of a zip. A list gives one tidy table.
    format : str, optional
        A named format such as ``"wqx2"``, or ``"long"``, ``"wide"`` or ``"crosstab"``.
    value : str or list, optional
        The column of results in a table with a row per result, or a list of result columns.
    flag : str or list, optional
        Columns of signs, qualifiers or booleans; with a list of values, one for each.
        An empty list says that there are none.
    limit : str, number or list, optional
        The limit of censored results that carry no number. It never censors a result.
    limit_unit, unit, analyte, site, sampled_at, fraction : str, optional
        The columns that hold these. ``unit`` may also be a unit, such as ``"mg/L"``.
    codes : dict, optional
        A lab's own codes, each mapped to ``"<"``, ``">"``, ``"="`` or None (no result).
    na_values : scalar or list, optional
        Further words and numbers that mean no result.
    negative_is_limit : bool
        Read ``-0.5`` as ``<0.5``.
    dayfirst : bool, optional
        Whether 01/02/2024 is in February. Without it, such dates stay text.
    harmonize_units : bool
        Convert each analyte to its commonest unit, where only metric prefixes differ.
        It implies ``tidy``.
    errors : {"raise", "coerce"}
        Whether a result that cannot be read raises, or becomes missing with a warning.
    max_bytes, max_columns, max_cell_length : int
        Refuse a source that is larger once unpacked, wider, or has a longer cell.

    Raises
    ------
    LabError
        If the source cannot be read. The message names the argument that settles it, if any.

    Warns
    -----
    LabWarning
        For each thing that was left out, not understood or open to doubt.

    Examples
    --------
    >>> import io
    >>> text = "Well;Parameter;Sign;Value\\nA;Lead;<;0,5\\nB;Lead;;1,2\\n"
    >>> read_lab(io.StringIO(text))[["site", "analyte", "result"]]
      site analyte result
    0    A    Lead   <0.5
    1    B    Lead    1.2
    """
    arguments = dict(locals())
    del arguments["source"]
    options = Options(**arguments)
    # Its many patterns are compiled on import, which only those who read a file should wait for.
    from pandas_censored.io.pipeline import read_all

    frame = read_all(source, options)
    for message in frame.attrs["lab"]["warnings"]:
        warnings.warn(message, LabWarning, stacklevel=2)
    return frame
