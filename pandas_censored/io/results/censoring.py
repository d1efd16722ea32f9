"""Results: each row's cell, flags and limits, brought together into two bounds."""

from typing import NamedTuple

import numpy as np

from pandas_censored.column import bounds
from pandas_censored.column.bounds import Floats, Mask
from pandas_censored.io.formats import Format
from pandas_censored.io.grid import Column
from pandas_censored.io.layouts.layout import Measure
from pandas_censored.io.lexicon.codes import CENSORING, Meaning
from pandas_censored.io.report import Level, Rows, count_of, quote, rows_named
from pandas_censored.io.results.flags import add_flags, limits_in_flags
from pandas_censored.io.results.limits import Candidate, LimitFinder
from pandas_censored.io.results.numbers import Numbers
from pandas_censored.io.results.values import read_values
from pandas_censored.io.tables.table import Table

_AFFECTS_RESULT = ~(Meaning.DETECTED | Meaning.NO_LIMIT | Meaning.UNFAMILIAR)


class Results(NamedTuple):
    lower: Floats
    upper: Floats
    unit: Column | None
    is_flagged: bool = False  # whether flags or limits changed what the cells say


def read_results(
    table: Table, measure: Measure, numbers: Numbers, format: Format | None
) -> Results:
    cells = read_values(table, measure, numbers, format)
    codes = measure.column(table).codes
    lower, upper, meanings = cells.lower[codes], cells.upper[codes], cells.meanings[codes]
    if any(cells.units):
        written = Column.merged(codes, cells.units)
        stated = written if measure.unit is None else measure.unit
        measure.unit = written.combine(stated, lambda in_cell, other: in_cell or other)
    in_cell = bounds.is_censored(cells.lower, cells.upper)[codes]
    add_flags(table, measure, meanings, in_cell, ((cells.upper > 0) | (cells.upper < 0))[codes])
    # Most rows are plain numbers that nothing more is said about.
    rows = np.flatnonzero((meanings & np.uint32(_AFFECTS_RESULT) != 0) | in_cell)
    unit, is_flagged = measure.unit, False
    if len(rows):
        marked = _FlaggedRows(table, measure, rows, lower[rows], upper[rows], meanings[rows])
        marked.settle_conflicts()
        unit = marked.censor(numbers, format)
        is_flagged = not (
            np.array_equal(lower[rows], marked.lower, equal_nan=True)
            and np.array_equal(upper[rows], marked.upper, equal_nan=True)
        )
        lower[rows], upper[rows] = marked.lower, marked.upper
    return Results(lower, upper, unit, is_flagged)


class _FlaggedRows:
    """The rows that are censored or flagged. Every array has one entry for each."""

    def __init__(
        self,
        table: Table,
        measure: Measure,
        rows: Rows,
        lower: Floats,
        upper: Floats,
        meanings: np.ndarray,
    ) -> None:
        self._table, self._measure, self._rows = table, measure, rows
        self.lower, self.upper, self._meanings = lower, upper, meanings.astype(np.int32)

    def _has(self, bits: Meaning) -> Mask:
        return self._meanings & int(bits) != 0

    def _warn(self, rows: Mask, what: str, level: Level = Level.LOST) -> None:
        if rows.any():
            name = quote(self._table.names[self._measure.index])
            where = rows_named(self._table.rows[self._rows[rows]])
            self._table.report.warn(
                f"{count_of(int(rows.sum()), 'result')} in {name} ({where}) {what}.",
                what.partition(".")[0],
                level,
            )

    def settle_conflicts(self) -> None:
        is_number = self.lower == self.upper
        in_cell = bounds.is_censored(self.lower, self.upper)
        self._meanings[bounds.is_left(self.lower, self.upper)] |= Meaning.LEFT
        self._meanings[bounds.is_right(self.lower, self.upper)] |= Meaning.RIGHT
        both = self._has(Meaning.LEFT | Meaning.BETWEEN) & self._has(Meaning.RIGHT)
        self._warn(both, "marked both below and above a limit, which conflict, became missing")
        withdrawn = self._has(Meaning.MISSING) & (is_number | in_cell)
        self._warn(
            withdrawn & ~self._has(Meaning.ASKED) & (self.upper != 0),
            "flagged as not reported became missing despite a value",
        )
        void = both | withdrawn | self._has(Meaning.ASKED) | (self._has(Meaning.UNKNOWN) & ~in_cell)
        self.lower[void] = self.upper[void] = np.nan
        self._meanings[void] = 0
        self._warn(
            self._has(Meaning.DETECTED) & self._has(Meaning.LEFT),
            "marked both as detected and as below a limit, which conflict, stayed censored",
            Level.WRONG,
        )
        self._report_rejected(
            self._has(Meaning.REJECTED) & (is_number | in_cell | self._has(CENSORING))
        )

    def _report_rejected(self, rows: Mask) -> None:
        if not rows.any():
            return
        codes = {
            code: None
            for flag in self._measure.flags
            for code in flag.column.take(self._rows[rows]).texts
            if flag.vocabulary.meaning(code) & Meaning.REJECTED
        }
        remedy = f"codes={codes}" if codes else "na_values="
        what = f"flagged as rejected stayed in. Leave them out with {remedy}"
        self._warn(rows, what, Level.WRONG)

    def censor(self, numbers: Numbers, format: Format | None) -> Column | None:
        """Apply the flags, fill in limits, and return the units of all rows."""
        is_number = self.lower == self.upper
        is_open = is_number | ~(bounds.is_interval(self.lower, self.upper))
        left, right = self._has(Meaning.LEFT) & is_open, self._has(Meaning.RIGHT) & is_open
        traces = self._has(Meaning.TRACE) & ~(self.lower > 0)
        between = (self._has(Meaning.BETWEEN) | traces) & is_open & ~left & ~right
        own = bounds.reported_value(self.lower, self.upper)
        # A flagged 0 stands for nothing, and a negative reading under 'U' is not its limit.
        is_signed = self._has(Meaning.SIGN) & (own < 0) & (format is None or not format.missing)
        is_no_limit = self._has(Meaning.READING) | (~(own > 0) & ~is_signed)
        own[(left & is_number & is_no_limit) | between] = np.nan
        stated = limits_in_flags(self._measure, self._rows)
        is_stated = left & (stated > 0) & (is_number | np.isnan(own))
        own[is_stated] = stated[is_stated]
        floor, unit = np.full(len(own), -np.inf), self._measure.unit
        is_limit = np.zeros(len(own), bool)
        if self._measure.limits:
            finder = self._finder(numbers, format, ~np.isnan(own))
            if format is None:
                bare = left & is_number & ~is_stated & ~self._has(Meaning.SIGN)
                own[finder.are_under(self._measure.limits, own, bare)] = np.nan
            is_limit = self._take_limits(finder, own, floor, left | right, between)
            unit = self._all_units(finder.unit)
        if format is None or any(flag.vocabulary.is_yes_or_no for flag in self._measure.flags):
            self._report_readings(
                left & is_number & self._has(Meaning.AT_LIMIT) & (own == self.upper) & ~is_limit
            )
        below = left | between
        self.lower[below], self.upper[below] = floor[below], own[below]
        self.lower[right], self.upper[right] = own[right], np.inf
        self._close_intervals(numbers, left, right)
        present = self._has(Meaning.NEEDS_LIMIT) & np.isnan(own)
        self._warn(present, "marked as present, with neither number nor limit, became missing")
        self.lower[present] = self.upper[present] = np.nan
        return unit

    def _take_limits(
        self, finder: LimitFinder, own: Floats, floor: Floats, one_sided: Mask, between: Mask
    ) -> Mask:
        """Put limits into ``own``, and into ``floor`` for an interval. Returns their rows."""
        is_number = self.lower == self.upper
        is_outranked = self._has(Meaning.AT_LIMIT | Meaning.MAY_BE_HALF) & is_number
        wanted = one_sided & (np.isnan(own) | is_outranked) & ~self._has(Meaning.NO_LIMIT)
        candidates = [
            finder.candidate(limit, position, wanted | between)
            for position, limit in enumerate(self._measure.limits)
        ]
        found = finder.take(candidates, wanted)
        is_kept = self._has(Meaning.MAY_BE_HALF) & (own > 0) & ~np.isclose(2 * own, found, atol=0)
        is_taken = ~np.isnan(found) & ~is_kept
        own[is_taken] = found[is_taken]
        # Where the one limit given is of the wrong type, a number above it is a reading.
        for candidate in candidates:
            if candidate.limit.type is not None:
                own[wanted & np.isnan(found) & (own > candidate.too_low)] = np.nan
            finder.adopt_unit(candidate, one_sided)
        if between.any():
            floor[between], own[between] = _span(finder, candidates, between)
        return is_taken

    def _report_readings(self, rows: Mask) -> None:
        """Limits repeat. Numbers that do not are more likely what the instrument read."""
        if len(np.unique(self.upper[rows])) > max(2, rows.sum() / 2):
            what = (
                "flagged as below the limit took their own numbers as limits, though these look "
                "like readings. If so, pass limit="
            )
            self._warn(rows, what, Level.WRONG)

    def _close_intervals(self, numbers: Numbers, left: Mask, right: Mask) -> None:
        """Monolix gives the far end too. A floor of 0 says no more than '<' does."""
        if (column := self._measure.other_bound) is not None:
            ends = numbers.read(column.cells, "LIMIT")[0][column.codes[self._rows]]
            floors, ceilings = left & (ends != 0) & (ends < self.upper), right & (ends > self.lower)
            self.lower[floors], self.upper[ceilings] = ends[floors], ends[ceilings]

    def _finder(self, numbers: Numbers, format: Format | None, has_number: Mask) -> LimitFinder:
        unit = self._measure.unit
        unit = Column.constant("", len(self._rows)) if unit is None else unit.take(self._rows)
        has_upper_types = format is None or format.has_upper_limit_types
        return LimitFinder(
            self._table, numbers, self._rows, self._meanings, unit, has_number, has_upper_types
        )

    def _all_units(self, marked: Column) -> Column | None:
        unit = self._measure.unit
        if marked.is_empty:
            return unit
        return (self._table.constant("") if unit is None else unit).replace(self._rows, marked)


def _span(limits: LimitFinder, candidates: list[Candidate], rows: Mask) -> tuple[Floats, Floats]:
    """From the detection limit to the quantitation limit; open where one is not given."""
    floor, ceiling = np.full((2, len(rows)), np.nan)
    for candidate in candidates:
        values = np.full(len(rows), np.nan)
        given = rows & ~np.isnan(candidate.values)
        values[given] = limits.in_result_unit(candidate, given)
        floor = np.fmin(floor, values)
        ceiling = np.fmax(ceiling, np.where(candidate.is_detection, np.nan, values))
    return np.where(floor < ceiling, floor, -np.inf)[rows], ceiling[rows]
