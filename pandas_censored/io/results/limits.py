"""The limit of each censored row that does not carry its own, in the unit of its result."""

import re
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from pandas_censored.column import bounds
from pandas_censored.column.bounds import Floats
from pandas_censored.io.grid import Column
from pandas_censored.io.layouts.layout import Limit
from pandas_censored.io.lexicon.codes import Says
from pandas_censored.io.lexicon.units import parse_unit, power_between, shift
from pandas_censored.io.report import Mask, Rows, count_of, quote, rows_named
from pandas_censored.io.results.numbers import Numbers
from pandas_censored.io.tables.table import Table

_NOT_A_LIMIT = re.compile(
    r"(?i).*(holding time|standard|criteria|maximum|uncertainty|confidence|taxonomic)"
)
_UPPER = re.compile(r"(?i)upper")
_EITHER_SIDE = re.compile(r"(?i)$|censoring level|specified in workplan")
_CENSORING_LEVEL = re.compile(r"(?i)censoring level")
_OF_DETECTION = re.compile(r"(?i)(?!.*(quanti|report)).*detect")


@dataclass(eq=False)
class Offer:
    """What one limit column has for the censored rows."""

    limit: Limit
    values: Floats  # NaN where it has nothing that fits the row
    unit: Column
    rank: np.ndarray  # the lowest is taken
    is_detection: Mask
    misfit: Mask  # a number is there, but of the wrong type


class Limits:
    """Limits for the rows ``rows`` of a table. ``says`` tells how each is censored."""

    def __init__(
        self,
        table: Table,
        numbers: Numbers,
        rows: Rows,
        says: np.ndarray,
        unit: Column,
        typed: bool,
    ) -> None:
        self._table, self._numbers, self._rows, self._says = table, numbers, rows, says
        self._has_upper_types = typed
        self.unit = unit  # of these rows, completed from the limits that are taken

    def offer(self, limit: Limit, position: int, wanted: Mask) -> Offer:
        blank = Column.constant("", len(self._rows))
        unit = blank if limit.unit is None else limit.unit.take(self._rows)
        type_ = blank if limit.type is None else limit.type.take(self._rows)
        values = self._values(limit, wanted)
        is_detection = type_.each(_matches(_OF_DETECTION)) | (limit.role == "detection_limit")
        misfit = ~np.isnan(values) & ~self._fits(limit, type_)
        values[misfit] = np.nan
        # '<LOQ' says nothing about the detection limit, which is lower.
        values[(self._says & Says.OF_QUANTITATION != 0) & is_detection] = np.nan
        is_named = (self._says & Says.OF_DETECTION != 0) & is_detection
        rank = np.where(is_named | type_.each(_matches(_CENSORING_LEVEL)), -1, position)
        return Offer(limit, values, unit, rank, is_detection, misfit)

    def _values(self, limit: Limit, wanted: Mask) -> Floats:
        values = np.full(len(self._rows), np.nan)
        column = limit.column.take(self._rows[wanted])
        if column.is_empty:
            return values
        lower, upper, bad = self._numbers.read(limit.column.cells, limit.name)
        codes = limit.column.codes[self._rows[wanted]]
        if bad[codes].any():
            self._table.report.warn(
                f"limits in {quote(limit.name)} that are not numbers were passed over: "
                f"{column.tally(bad[codes])}."
            )
        values[wanted] = bounds.reported_value(lower, upper)[codes]
        values[~(values > 0)] = np.nan  # 0 and -88 stand for no limit
        return values

    def _fits(self, limit: Limit, type_: Column) -> Mask:
        is_right = self._says & Says.RIGHT != 0
        if limit.type is None:
            # A reporting limit is a lower one. The user's own serves either side, but not both.
            return ~is_right | (
                limit.role == "given" and (is_right.all() or len(limit.column.cells) > 2)
            )
        usable = ~type_.each(_matches(_NOT_A_LIMIT))
        if not self._has_upper_types:
            return usable
        return usable & (
            type_.each(_matches(_EITHER_SIDE)) | (type_.each(_matches(_UPPER)) == is_right)
        )

    def take(self, offers: list[Offer], wanted: Mask) -> Floats:
        """The best limit for each wanted row, or NaN."""
        ranks = np.array([np.where(np.isnan(o.values), np.inf, o.rank) for o in offers])
        best = np.where(np.isfinite(ranks.min(axis=0)) & wanted, ranks.argmin(axis=0), -1)
        values = np.full(len(self._rows), np.nan)
        for position, offer in enumerate(offers):
            values[best == position] = self.in_result_unit(offer, best == position)
        for offer in offers:
            self._report_misfits(offer, offer.misfit & wanted & (best < 0))
        return values

    def adopt_unit(self, offer: Offer, rows: Mask) -> None:
        """A censored result with no unit has its limit's."""
        rows = rows & offer.unit.filled & self.unit.each(lambda unit: not parse_unit(unit).family)
        if rows.any():
            self.unit = self.unit.replace(rows, offer.unit.take(rows))

    def in_result_unit(self, offer: Offer, rows: Mask) -> Floats:
        self.adopt_unit(offer, rows)
        pairs = offer.unit.take(rows).combine(self.unit.take(rows), lambda a, b: f"{a}\n{b}")
        powers = pairs.each(_power, float)
        refused = np.isnan(powers)
        if refused.any():
            self._refuse_units(offer.limit, pairs.take(refused), self._rows[rows][refused])
        values = np.where(refused, np.nan, offer.values[rows])
        return shift(values, np.nan_to_num(powers).astype(int))

    def _refuse_units(self, limit: Limit, pairs: Column, rows: Rows) -> None:
        report = self._table.report
        theirs, _, ours = pairs.text(0).partition("\n")
        problem = (
            f"in {rows_named(self._table.rows[rows])}, the unit of the limit in "
            f"{quote(limit.name)} cannot be converted to that of the result (first "
            f"{quote(theirs)} to {quote(ours)})"
        )
        if self._table.options.errors == "raise":
            raise report.error(
                f"{problem}. Correct the units, or pass errors='coerce' to leave these results "
                "censored at an unknown limit."
            )
        report.warn(f"{problem}. These limits were not used.")

    def _report_misfits(self, offer: Offer, misfit: Mask) -> None:
        if offer.limit.type is not None and misfit.any():
            rows = self._rows[misfit]
            self._table.report.warn(
                f"the type of limit conflicts with the condition of {count_of(len(rows), 'result')}"
                f" ({rows_named(self._table.rows[rows])}): {offer.limit.type.tally(rows)}. "
                "These limits were not used."
            )


def _matches(pattern: re.Pattern[str]) -> Callable[[str], bool]:
    return lambda text: bool(pattern.match(text))


def _power(pair: str) -> float:
    source, _, target = pair.partition("\n")
    power = power_between(source, target)
    return np.nan if power is None else power
