"""``read_lab``: lab exports, as they come, to a DataFrame with censored results."""

import os
import warnings
from collections.abc import Mapping, Sequence
from typing import Any, Literal

import pandas as pd

from pandas_censored.io.options import MAX_BYTES, MAX_CELL_LENGTH, MAX_COLUMNS, Options, Source
from pandas_censored.io.plan.saved import LabPlan
from pandas_censored.io.report import LabError, LabWarning

__all__ = ["LabError", "LabPlan", "LabWarning", "plan_lab", "read_lab"]


def read_lab(
    source: Source | Sequence[Source],
    *,
    tidy: bool = False,
    layout: LabPlan | str | os.PathLike[str] | None = None,
    encoding: str | None = None,
    sep: str | None = None,
    decimal: str | None = None,
    thousands: str | None = None,
    header: int | None = None,
    first_row: int | None = None,
    last_row: int | None = None,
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
    matrix: str | None = None,
    roles: Mapping[str, str] | None = None,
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
    ``is_qc``, and ``site``, ``analyte``, ``fraction``, ``matrix``, ``unit`` and ``sampled_at``
    where it has them.

    Parameters
    ----------
    source : path, open file, DataFrame, or a list of them
        Delimited text (also gzip or zip), xlsx, xls, ods or Parquet. A list gives one tidy table
        with a ``source`` column.
    tidy : bool, default False
        Return a row per result whatever the layout.
    layout : LabPlan or path, optional
        A plan from `plan_lab`, or the file that it was saved to. The source is read by that plan,
        and refused if its columns differ. Other arguments outrank the plan.
    encoding, sep, decimal, thousands : str, optional
        How the text is written. Each is found from the file unless given.
    header : int or False, optional
        The number of rows above the column names, empty ones included. With False there are no
        names, and the columns are called ``"column 1"``, ``"column 2"`` and so on.
    first_row, last_row : int, optional
        The first and last row of data, numbered from 1 as in a spreadsheet.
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
    limit_unit, unit, analyte, site, sampled_at, fraction, matrix : str, optional
        The columns that hold these. ``unit`` may also be a unit, such as ``"mg/L"``.
    roles : dict, optional
        The role of any column, as a plan writes it: ``{"Q": "flag of Lead", "Permit": "other"}``.
    codes : dict, optional
        A lab's own codes, each mapped to ``"<"``, ``">"``, ``"="`` or None (no result).
    na_values : scalar or list, optional
        Further words and numbers that mean no result.
    negative_is_limit : bool, default False
        Read ``-0.5`` as ``<0.5``.
    dayfirst : bool, optional
        Whether 01/02/2024 is in February. Without it, such dates stay text.
    harmonize_units : bool, default False
        Convert each analyte to its commonest unit, where only metric prefixes differ.
        It implies ``tidy``.
    errors : {"raise", "coerce"}, default "raise"
        Whether a result that cannot be read raises, or becomes missing with a warning.
    max_bytes, max_columns, max_cell_length : int
        Refuse a source that is larger once unpacked, wider, or has a longer cell.

    Returns
    -------
    pandas.DataFrame
        Its ``attrs["lab"]`` records all that was guessed, skipped or not understood.

    Raises
    ------
    LabError
        If the source cannot be read, or can be read in several ways. The message names the
        arguments that settle it, and ``choices`` holds them.

    Warns
    -----
    LabWarning
        For each thing that was left out, not understood or open to doubt.

    See Also
    --------
    plan_lab : The role that each column is given, and why.
    to_censored : Parse a single column.

    Notes
    -----
    A column gets its role from an argument, a named format, a name and cells that agree, or the
    repeating block that it stands in. If these do not settle the results, or which flag is whose,
    the source is refused. So it is if a cell that looks like censoring was applied to no result
    and stands in no column that is known to be something else.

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


def plan_lab(source: Source, **options: Any) -> LabPlan:
    """Show how `read_lab` reads an export: each column's role, and the evidence for it.

    Parameters
    ----------
    source : path, open file or DataFrame
        One export.
    **options
        Any arguments of `read_lab`. Those that describe the file become part of the plan.

    Returns
    -------
    LabPlan
        It can be printed, saved and passed to `read_lab` as ``layout=``. Where `read_lab` would
        refuse the file, the columns in doubt have the role ``"?"`` and ``problems`` says why.

    Raises
    ------
    LabError
        If no table of results is found.

    Examples
    --------
    >>> import io
    >>> plan_lab(io.StringIO("Site,Lead,Qual,Zinc,Qual\\nA,0.5,U,41,\\nB,2.4,,5,U\\n"))
    column  role          evidence
    Site    site          name
    Lead    value         it has a flag or limit
    Qual    flag of Lead  its place in a repeating block
    Zinc    value         it has a flag or limit
    Qual.1  flag of Zinc  its place in a repeating block
    """
    if unknown := options.keys() - Options.__dataclass_fields__.keys():
        raise TypeError(
            f"plan_lab() takes the arguments of read_lab(), and {min(unknown)!r} is none."
        )
    from pandas_censored.io.pipeline import plan_all, try_reading

    options.setdefault("tidy", True)
    drafts = list(plan_all(source, Options(**options)))
    if len(drafts) > 1:
        raise ValueError(
            "A plan describes one table. Pass one source and one sheet, and header= and last_row= "
            "for one page of a crosstab."
        )
    return try_reading(drafts[0])[0]
