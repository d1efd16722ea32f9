"""Results: each row's cell, flags and limits, brought together into two bounds."""

from typing import NamedTuple

import numpy as np

from pandas_censored.column import bounds
from pandas_censored.column.bounds import Floats, Mask
from pandas_censored.io.formats import Format
from pandas_censored.io.grid import Column
from pandas_censored.io.layouts.layout import Flag, Measure
from pandas_censored.io.lexicon.codes import Says
from pandas_censored.io.report import Rows, count_of, quote, rows_named
from pandas_censored.io.results.limits import Limits, Offer
from pandas_censored.io.results.numbers import Numbers
from pandas_censored.io.results.values import read_values
from pandas_censored.io.tables.table import Table

_NEWS = ~(Says.DETECTED | Says.NO_LIMIT | Says.UNFAMILIAR)


class Results(NamedTuple):
    lower: Floats
    upper: Floats
    unit: Column | None


def read_results(
    table: Table, measure: Measure, numbers: Numbers, format: Format | None
) -> Results:
    cells = read_values(table, measure, numbers, format)
    codes = measure.column(table).codes
    lower, upper, says = cells.lower[codes], cells.upper[codes], cells.says[codes]
    if any(cells.units):
        written = Column.merged(codes, cells.units)
        stated = written if measure.unit is None else measure.unit
        measure.unit = written.combine(stated, lambda in_cell, other: in_cell or other)
    for flag in measure.flags:
        says |= _meanings(table, flag)
    # Most rows are plain numbers that nothing more is said about.
    rows = np.flatnonzero(
        (says & int(_NEWS) != 0) | bounds.is_censored(cells.lower, cells.upper)[codes]
    )
    unit = measure.unit
    if len(rows):
        marked = _Marked(table, measure, rows, lower[rows], upper[rows], says[rows])
        marked.settle_conflicts()
        unit = marked.censor(numbers, format)
        lower[rows], upper[rows] = marked.lower, marked.upper
    return Results(lower, upper, unit)


def _report_codes(table: Table, flag: Flag, rows: Mask, outcome: str) -> None:
    if rows.any():
        table.report.warn(
            f"{quote(flag.name)} has codes that are not understood: {flag.column.tally(rows)}. "
            f"Results with such a code {outcome}. Explain each with codes=, as '<', '>' or '='."
        )


def _has_sign(code: str) -> bool:
    return any(sign in code for sign in "<>≤≥")


def _meanings(table: Table, flag: Flag) -> np.ndarray:
    says = flag.column.each(flag.vocabulary.with_codes(table.options.codes).meaning, np.uint16)
    unknown = says & Says.UNKNOWN != 0
    unfamiliar = (says & Says.UNFAMILIAR != 0) & ~unknown
    if unfamiliar.any() and not flag.is_free_text:
        _report_codes(table, flag, unfamiliar, "keep their number")
    if not unknown.any():
        return says
    # A code such as '<W' may well mark a limit, in any column. 'U' beside it is still a nondetect.
    signed = flag.column.each(_has_sign, np.bool_) & (not flag.is_free_text)
    decisive = unknown & (flag.is_authority | signed) & (says & (Says.LEFT | Says.RIGHT) == 0)
    if not flag.is_free_text:
        _report_codes(table, flag, decisive, "became missing")
        _report_codes(table, flag, unknown & ~decisive, "keep their number")
    says[unknown & ~decisive] ^= np.uint16(Says.UNKNOWN)
    return says


class _Marked:
    """The rows that are censored or flagged. Every array has one entry for each."""

    def __init__(
        self,
        table: Table,
        measure: Measure,
        rows: Rows,
        lower: Floats,
        upper: Floats,
        says: np.ndarray,
    ) -> None:
        self._table, self._measure, self._rows = table, measure, rows
        self.lower, self.upper, self._says = lower, upper, says.astype(np.int32)

    def _has(self, bits: Says) -> Mask:
        return self._says & int(bits) != 0

    def _warn(self, rows: Mask, what: str) -> None:
        if rows.any():
            name = quote(self._table.names[self._measure.index])
            where = rows_named(self._table.rows[self._rows[rows]])
            self._table.report.warn(
                f"{count_of(int(rows.sum()), 'result')} in {name} ({where}) {what}."
            )

    def settle_conflicts(self) -> None:
        is_number = self.lower == self.upper
        in_cell = bounds.is_censored(self.lower, self.upper)
        self._says[bounds.is_left(self.lower, self.upper)] |= Says.LEFT
        self._says[bounds.is_right(self.lower, self.upper)] |= Says.RIGHT
        both = self._has(Says.LEFT | Says.BETWEEN) & self._has(Says.RIGHT)
        self._warn(both, "marked both below and above a limit, which conflict, became missing")
        withdrawn = self._has(Says.MISSING) & (is_number | in_cell)
        self._warn(
            withdrawn & ~self._has(Says.ASKED),
            "flagged as not reported became missing despite a value",
        )
        void = both | withdrawn | (self._has(Says.UNKNOWN) & ~in_cell)
        self.lower[void] = self.upper[void] = np.nan
        self._says[void] = 0
        self._warn(
            self._has(Says.DETECTED) & self._has(Says.LEFT),
            "marked both as detected and as below a limit, which conflict, stayed censored",
        )
        self._warn(
            self._has(Says.REJECTED) & (is_number | in_cell),
            "flagged as rejected stayed in. Leave them out by their code, as in codes={'R': None}",
        )

    def censor(self, numbers: Numbers, format: Format | None) -> Column | None:
        """Apply the flags, fill in limits, and return the units of all rows."""
        is_number = self.lower == self.upper
        is_open = is_number | ~(bounds.is_interval(self.lower, self.upper))
        left, right = self._has(Says.LEFT) & is_open, self._has(Says.RIGHT) & is_open
        traces = self._has(Says.TRACE) & ~(self.lower > 0)
        between = (self._has(Says.BETWEEN) | traces) & is_open & ~left & ~right
        own = bounds.reported_value(self.lower, self.upper)
        # A flagged 0 stands for nothing, and a negative reading under 'U' is not its limit.
        is_signed = self._has(Says.SIGN) & (own < 0) & (format is None or not format.missing)
        own[(left & is_number & ~(own > 0) & ~is_signed) | between] = np.nan
        wanted = (left | right) & (np.isnan(own) | (self._has(Says.AT_LIMIT) & is_number))
        wanted &= ~self._has(Says.NO_LIMIT)
        floor, unit = np.full(len(own), -np.inf), self._measure.unit
        if self._measure.limits:
            limits = self._limits(numbers, format)
            offers = [
                limits.offer(lim, i, wanted | between) for i, lim in enumerate(self._measure.limits)
            ]
            found = limits.take(offers, wanted)
            own = np.where(np.isnan(found), own, found)
            if between.any():
                floor[between], own[between] = _span(limits, offers, between)
            for offer in offers:
                limits.adopt_unit(offer, left | right)
            unit = self._all_units(limits.unit)
        below = left | between
        self.lower[below], self.upper[below] = floor[below], own[below]
        self.lower[right], self.upper[right] = own[right], np.inf
        return unit

    def _limits(self, numbers: Numbers, format: Format | None) -> Limits:
        unit = self._measure.unit
        unit = Column.constant("", len(self._rows)) if unit is None else unit.take(self._rows)
        typed = format is None or format.has_upper_limit_types
        return Limits(self._table, numbers, self._rows, self._says, unit, typed)

    def _all_units(self, marked: Column) -> Column | None:
        unit = self._measure.unit
        if marked.is_empty:
            return unit
        return (self._table.constant("") if unit is None else unit).replace(self._rows, marked)


def _span(limits: Limits, offers: list[Offer], rows: Mask) -> tuple[Floats, Floats]:
    """From the detection limit to the quantitation limit; open where one is not given."""
    floor, ceiling = np.full((2, len(rows)), np.nan)
    for offer in offers:
        values = np.full(len(rows), np.nan)
        given = rows & ~np.isnan(offer.values)
        values[given] = limits.in_result_unit(offer, given)
        floor = np.fmin(floor, values)
        ceiling = np.fmax(ceiling, np.where(offer.is_detection, np.nan, values))
    return np.where(floor < ceiling, floor, -np.inf)[rows], ceiling[rows]
