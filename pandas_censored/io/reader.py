"""``read_lab``: lab exports, as they come, to a DataFrame with censored results."""

import warnings
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any, Literal

import pandas as pd

from pandas_censored.io.layouts.recognize import FORMAT_NAMES
from pandas_censored.io.lexicon.codes import own_codes
from pandas_censored.io.options import MAX_BYTES, MAX_CELL_LENGTH, MAX_COLUMNS, Options
from pandas_censored.io.report import LabError, LabWarning, Report
from pandas_censored.io.results.frames import text_array
from pandas_censored.io.results.harmonize import ADDED, respell, settle_units
from pandas_censored.io.sheets import Reading, read_source
from pandas_censored.io.sources.opening import Source, frame_column, source_name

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
    own_codes(codes)
    if format is not None and format not in FORMAT_NAMES:
        raise ValueError(f"format= must be one of {', '.join(FORMAT_NAMES)}, not {format!r}.")
    several = isinstance(source, list | tuple) or isinstance(sheet, list | tuple)
    options = replace(options, tidy=tidy or several or harmonize_units)
    sources = list(source) if isinstance(source, list | tuple) else [source]
    if not sources or sheet in ([], ()):
        raise ValueError("There is nothing to read: the list of sources or sheets is empty.")
    readings = [
        reading
        for one, name in zip(sources, _names(sources), strict=True)
        for reading in read_source(one, name, options)
    ]
    frame, report, is_tidy = _combine(readings, options) if several else readings[0]
    if is_tidy:
        settle_units(frame, harmonize_units, report)
    frame.attrs["lab"] = report.to_dict()
    for message in report.warnings:
        warnings.warn(message, LabWarning, stacklevel=2)
    return frame


def _names(sources: list[Any]) -> list[str]:
    names = list(map(source_name, sources))
    counts = Counter(names)
    return [name if counts[name] == 1 else f"{name} [{i}]" for i, name in enumerate(names)]


def _combine(readings: list[Reading], options: Options) -> Reading:
    frames = [reading.frame for reading in readings]
    for frame, report, _ in readings:
        if "source" in frame:
            frame.rename(columns={"source": _unused("source_raw", frame)}, inplace=True)
        sheet = report.facts.get("sheet") if options.sheet is not None else None
        frame["source"] = report.source if sheet is None else f"{report.source}: {sheet}"
    _align_types(frames)
    combined = pd.concat(frames, ignore_index=True)
    last = [name for name in ADDED if name in combined]
    combined = combined[[name for name in combined if name not in last] + last].copy()
    if "unit" in combined:
        combined["unit"] = text_array(respell(frame_column(combined["unit"])))
    report = Report(f"{len(readings)} source{'s' * (len(readings) > 1)}")
    report.facts["sources"] = [reading.report.to_dict() for reading in readings]
    report.warnings = [message for reading in readings for message in reading.report.warnings]
    return Reading(combined, report, True)


def _unused(name: str, frame: pd.DataFrame) -> str:
    return _unused(f"{name}_raw", frame) if name in frame else name


def _align_types(frames: list[pd.DataFrame]) -> None:
    """A column that is numbers in one source and text in another is text in all."""
    kinds: dict[str, set[str]] = {}
    for frame in frames:
        for name, dtype in frame.dtypes.items():
            kinds.setdefault(name, set()).add(dtype.kind.replace("i", "f"))
    for frame in frames:
        for name in frame:
            if len(kinds[name]) > 1:
                frame[name] = text_array(frame_column(frame[name]))
