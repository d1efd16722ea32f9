"""From a table and its layout to a DataFrame, in the table's own shape or tidy."""

import re
from typing import Any

import numpy as np
import pandas as pd

from pandas_censored.column.array import CensoredArray
from pandas_censored.column.bounds import is_censored, is_missing
from pandas_censored.io.formats import QC_NAMES, QC_WORDS, SURROGATES
from pandas_censored.io.grid import Column, objects
from pandas_censored.io.layouts.layout import TIDY_NAMES, Layout, Measure
from pandas_censored.io.lexicon.dates import parse_dates
from pandas_censored.io.lexicon.words import is_identifier
from pandas_censored.io.report import Mask
from pandas_censored.io.results.censoring import Results, read_results
from pandas_censored.io.results.harmonize import fill_units, respell
from pandas_censored.io.results.numbers import Numbers
from pandas_censored.io.results.repeats import report_repeats
from pandas_censored.io.results.worksheets import report_unseen, unmerge_results
from pandas_censored.io.tables.table import Table

_PLAIN_NUMBER = re.compile(
    r"[-+−]?(?!0\d|\d{16})[\d.,][\d.,' ]*(?:[eE][-+]\d+)?|(?i:n/?a|nan|null)?"
)
_NOT_PLAIN_LINE = re.compile(rf"^(?!(?:{_PLAIN_NUMBER.pattern})$)", re.MULTILINE)
_DIGIT = re.compile(r"\d")
_LABELS = ("site", "sample", "section", "analyte", "fraction", "matrix")


class Frames:
    def __init__(self, table: Table, layout: Layout) -> None:
        self._table, self._layout = table, layout
        unmerge_results(table, layout)
        values = [measure.column(table) for measure in layout.measures]
        self._numbers = Numbers(values, table.columns, table.options, table.report)
        self._results = [
            read_results(table, measure, self._numbers, layout.format)
            for measure in layout.measures
        ]
        self._is_qc = self._qc_rows()
        is_sample = ~self._is_qc.reshape(len(values), len(table))
        has_result = [~is_missing(result.lower, result.upper) for result in self._results]
        report_repeats(table, layout, list(is_sample & has_result))
        any_censored = any(is_censored(r.lower, r.upper).any() for r in self._results)
        report_unseen(table, layout, has_result, any_censored)

    @property
    def results(self) -> list[Results]:
        return self._results

    def in_own_shape(self) -> pd.DataFrame:
        """A wide table or crosstab, with its censored columns as such."""
        table, roles = self._table, self._layout.roles
        results = dict(zip((m.index for m in self._layout.measures), self._results, strict=True))
        errors = {m.index: m.in_cell_uncertainty for m in self._layout.measures}
        data = {}
        for index, name in enumerate(table.names):
            data[name] = _result_array(results[index]) if index in results else self._typed(index)
            if (error := errors.get(index)) is not None:
                data[f"{name} (±)"] = self._numbers_or_text(error)
        if "date" in roles and not self._is_loaded_date():
            moments = self._moments(table.columns[roles["date"]], None)
            data[table.names[roles["date"]]] = _or_text(moments, table.columns[roles["date"]])
        if self._layout.kind == "wide":
            if "section" in self._layout.derived:
                data.setdefault("section", text_array(self._layout.derived["section"]))
            units = {table.names[i]: r.unit for i, r in results.items() if r.unit is not None}
            table.report.facts["units"] = {
                name: unit.texts[1] for name, unit in units.items() if len(unit.cells) == 2
            }
        return _frame(data, self._index())

    def tidy(self) -> pd.DataFrame:
        """A row for each result."""
        table, layout = self._table, self._layout
        added = self._tidy_columns()
        stacked = layout.kind != "long"
        spent = {i for m in layout.measures for i in (m.index, *m.companions)} if stacked else set()
        repeat = np.tile(np.arange(len(table)), len(layout.measures)) if stacked else None
        data = {}
        for index, name in enumerate(table.names):
            if index in spent or self._is_superseded(index, added):
                continue
            while (
                name in added
                or name in data
                or (name != table.names[index] and name in table.names)
            ):
                name += "_raw"
            if index == layout.measures[0].index and self._results[0].is_flagged:
                table.report.facts["raw_column"] = name
            values = self._typed(index)
            data[name] = values if repeat is None else values.take(repeat)
        for name, column in added.items():
            data[name] = text_array(column) if isinstance(column, Column) else column
        return _frame(data, None if stacked else self._index())

    def _tidy_columns(self) -> dict[str, Any]:
        added: dict[str, Any] = {}
        for role in _LABELS:
            if (column := self._stacked(role)) is not None:
                added[role] = column.rewrite(lambda text: " ".join(text.split()))
        if (unit := self._units()) is not None:
            added["unit"] = unit
        if (dates := self._stacked("date")) is not None:
            added["sampled_at"] = _or_text(self._moments(dates, self._stacked("time")), dates)
        lower = _joined([result.lower for result in self._results])
        upper = _joined([result.upper for result in self._results])
        added["result"] = CensoredArray._simple_new(lower, upper)
        if self._layout.kind != "long" and any(m.flags for m in self._layout.measures):
            added["flag"] = Column.concat([self._flag_text(m.flags) for m in self._layout.measures])
        for name in dict.fromkeys(name for m in self._layout.measures for name in m.extras):
            blank = self._table.constant("")
            parts = [measure.extras.get(name, blank) for measure in self._layout.measures]
            added.setdefault(name, self._numbers_or_text(Column.concat(parts)))
        added["is_qc"] = self._is_qc
        return added

    def _stacked(self, role: str) -> Column | None:
        """What the rows or the header say about each result."""
        table, layout = self._table, self._layout
        column = layout.derived.get(role)
        if column is None and role in layout.roles:
            column = table.columns[layout.roles[role]]
        if column is not None:
            return Column(np.tile(column.codes, len(layout.measures)), column.cells)
        labels = objects(measure.labels.get(role, "") for measure in layout.measures)
        if not any(labels):
            return None
        return Column.merged(np.repeat(np.arange(len(labels), dtype=np.int32), len(table)), labels)

    def _units(self) -> Column | None:
        if all(result.unit is None for result in self._results):
            return None
        blank = self._table.constant("")
        unit = Column.concat([blank if r.unit is None else r.unit for r in self._results])
        if (basis := self._stacked("basis")) is not None and not basis.is_empty:
            unit = unit.combine(basis, _with_basis)
        return self._with_units_of_detects(respell(unit))

    def _with_units_of_detects(self, unit: Column) -> Column:
        """A limit with no unit column is in its analyte's unit, which an empty result may lack."""
        rows = _joined(
            [
                _took_limit(measure, measure.column(self._table), result)
                for measure, result in zip(self._layout.measures, self._results, strict=True)
            ]
        )
        analyte = self._stacked("analyte") if rows.any() else None
        return unit if analyte is None else fill_units(unit, analyte, rows)

    def _flag_text(self, flags: list[Any]) -> Column:
        text = self._table.constant("")
        for flag in flags:
            text = text.combine(flag.column, lambda first, second: f"{first} {second}".strip())
        return text

    def _qc_rows(self) -> Mask:
        is_qc = np.zeros(len(self._table), bool)
        for column, codes in self._layout.qc:
            is_qc |= _has_code(column, codes)
        is_qc = np.tile(is_qc, len(self._layout.measures))
        marks = dict.fromkeys(["analyte", "section", "unit"], SURROGATES)
        if self._layout.kind == "crosstab":
            marks |= {"qc": QC_WORDS + "|dup", "site": QC_NAMES}
        for role, codes in marks.items():
            if not self._table.is_own_output and (labels := self._stacked(role)) is not None:
                is_qc |= _has_code(labels, codes)
        return is_qc

    def _moments(self, dates: Column, times: Column | None) -> np.ndarray | None:
        table, roles = self._table, self._layout.roles
        name = table.names[roles["date"]] if "date" in roles else "sampled_at"
        return parse_dates(dates, times, name, table.options.dayfirst, table.report)

    def _is_superseded(self, index: int, added: dict[str, Any]) -> bool:
        """Whether a column has the name of an added one, and holds nothing more than it."""
        name, column = self._table.names[index], self._table.columns[index]
        role = next((role for role, tidy in TIDY_NAMES.items() if tidy == name), None)
        if name == "is_qc":
            return set(map(str.lower, column.texts)) <= {"", "true", "false"}
        if name == "result":
            return self._table.is_own_output and index == self._layout.measures[0].index
        if name not in added or self._layout.roles.get(role or "") != index:
            return False
        if name == "unit":
            same = Column(np.tile(column.codes, len(self._results)), column.cells)
            return same.combine(added[name], lambda old, new: "x" * (old != new)).is_empty
        if name == "sampled_at":  # a time zone is not carried over
            return not re.search(
                r"(?m):\d\d(\.\d+)? ?([A-Z]+(?<![AP]M)|[+-][\d:]+)$", "\n".join(column.texts)
            )
        return role not in self._layout.derived

    def _loaded(self, index: int) -> pd.Series | None:
        """The column as the user's own frame has it, if its labels are the header."""
        frame = self._table.grid.frame
        if (
            frame is None
            or self._table.header.head.rows[self._table.header.end - 1] >= frame.columns.nlevels
        ):
            return None
        return frame.iloc[self._table.rows - frame.columns.nlevels, self._table.positions[index]]

    def _is_loaded_date(self) -> bool:
        loaded = self._loaded(self._layout.roles["date"])
        return loaded is not None and loaded.dtype.kind == "M"

    def _index(self) -> pd.Index:
        loaded = self._loaded(0)
        return pd.RangeIndex(len(self._table)) if loaded is None else loaded.index

    def _typed(self, index: int) -> Any:
        """Numbers if the column is plainly numbers, and otherwise text."""
        if (loaded := self._loaded(index)) is not None:
            return loaded.array.copy()
        table, layout = self._table, self._layout
        column = table.columns[index]
        # A column of results stays text, because its numbers may be limits.
        is_label = index in layout.roles.values() or index == layout.measures[0].index
        if is_label or is_identifier(table.names[index]):
            return text_array(column)
        return self._numbers_or_text(column)

    def _numbers_or_text(self, column: Column) -> Any:
        if column.is_empty or not _is_plain(column):
            return text_array(column)
        parsed = self._numbers.read_if_clear(column.cells)
        if parsed is None or parsed[2].any() or np.isnan(parsed[0]).all():
            return text_array(column)
        numbers = parsed[0]
        is_whole = (
            column.filled.all()
            and (numbers[1:] % 1 == 0).all()
            and np.abs(numbers[1:]).max() < 2**53
        )
        return (np.nan_to_num(numbers).astype(np.int64) if is_whole else numbers)[column.codes]


def _frame(data: dict[str, Any], index: pd.Index | None) -> pd.DataFrame:
    """pandas warns of a frame in over 100 pieces, so join them unless the copy would be large."""
    cells = sum(map(len, data.values()))
    return pd.DataFrame(data, index=index, copy=len(data) > 90 and cells < 20_000_000)


def text_array(column: Column) -> Any:
    """The column in pandas' own dtype for text, with empty cells missing."""
    texts = column.texts.copy()
    texts[0] = np.nan
    dtype = pd.Series([""]).dtype
    return (
        texts[column.codes] if dtype.name == "object" else pd.array(texts, dtype).take(column.codes)
    )


def _is_plain(column: Column) -> bool:
    if not all(map(_PLAIN_NUMBER.fullmatch, column.texts[:20])):
        return False
    return not _NOT_PLAIN_LINE.search("\n".join(c for c in column.cells if c.__class__ is str))


def _took_limit(measure: Measure, cells: Column, results: Results) -> Mask:
    """The rows whose only number is a limit, from a column with no unit of its own."""
    if not measure.limits or any(limit.unit is not None for limit in measure.limits):
        return np.zeros(len(cells), bool)
    has_number = cells.each(lambda text: bool(_DIGIT.search(text)))
    return ~has_number & np.isfinite(results.upper)


def _result_array(results: Results) -> Any:
    if is_censored(results.lower, results.upper).any():
        return CensoredArray._simple_new(results.lower, results.upper)
    return results.lower


def _or_text(moments: np.ndarray | None, column: Column) -> Any:
    return text_array(column) if moments is None else moments.astype("datetime64[us]")


def _joined(parts: list[np.ndarray]) -> np.ndarray:
    return parts[0] if len(parts) == 1 else np.concatenate(parts)


def _with_basis(unit: str, basis: str) -> str:
    """Nitrate as N is not nitrate as NO3, though both come in mg/L."""
    is_new = unit and basis.lower().startswith("as ") and not re.search(r"/\S+ ", unit)
    return f"{unit} {basis}" if is_new else unit


def _has_code(column: Column, codes: str) -> Mask:
    lines = "\n".join([text for text in column.texts if 0 < len(text) < 200])
    found = {match[0] for match in re.finditer(f"(?im)^(?:{codes})$", lines)} - {""}
    return column.each(found.__contains__) if found else np.zeros(len(column), bool)
