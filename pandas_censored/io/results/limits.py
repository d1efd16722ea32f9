"""The limit of each censored row that does not carry its own, in the unit of its result."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from pandas_censored.column import bounds
from pandas_censored.column.bounds import Floats
from pandas_censored.io.grid import Column
from pandas_censored.io.layouts.layout import Limit
from pandas_censored.io.lexicon.codes import PHRASES, Meaning
from pandas_censored.io.lexicon.units import parse_unit, power_between, shift
from pandas_censored.io.report import Level, Mask, Rows, count_of, quote, rows_named
from pandas_censored.io.results.numbers import Numbers
from pandas_censored.io.tables.table import Table

_NOT_A_LIMIT = re.compile(
    r"(?i).*(holding time|standard|criteria|maximum|uncertainty|confidence|taxonomic)"
)
_ROUNDED_DOWN = 0.75  # a limit of 0.13 may be reported as 0.1
_UPPER = re.compile(r"(?i)upper")
_LOWER = re.compile(r"(?i)lower|minimum")
_EITHER_SIDE = re.compile(r"(?i)$|censoring level|specified in workplan")
_CENSORING_LEVEL = re.compile(r"(?i)censoring level")
_OF_DETECTION = re.compile(r"(?i)(?!.*(quanti|report)).*(detect|critical|^(mdl|idl|edl|lod|dl)$)")


@dataclass(eq=False)
class Candidate:
    """What one limit column has for the censored rows."""

    limit: Limit
    values: Floats  # NaN where it has nothing that fits the row
    unit: Column
    rank: np.ndarray  # the lowest is taken
    is_detection: Mask
    misfit: Mask  # a number is there, but of the wrong type
    too_low: Floats  # a detection limit, for a result that may exceed it


class LimitFinder:
    """Limits for the rows ``rows`` of a table. ``meanings`` tells how each is censored."""

    def __init__(
        self,
        table: Table,
        numbers: Numbers,
        rows: Rows,
        meanings: np.ndarray,
        unit: Column,
        has_number: Mask,
        has_upper_types: bool,
    ) -> None:
        self._table, self._numbers, self._rows, self._meanings = table, numbers, rows, meanings
        self._has_number = has_number
        self._has_upper_types = has_upper_types
        self.unit = unit  # of these rows, completed from the limits that are taken

    def candidate(self, limit: Limit, position: int, wanted: Mask) -> Candidate:
        blank = Column.constant("", len(self._rows))
        unit = blank if limit.unit is None else limit.unit.take(self._rows)
        type_ = blank if limit.type is None else limit.type.take(self._rows)
        values = self._values(limit, wanted)
        is_detection = type_.each(_matches(_OF_DETECTION)) | (limit.role == "detection_limit")
        misfit = ~np.isnan(values) & ~self._fits(limit, type_, is_detection)
        values[misfit] = np.nan
        # '<LOQ' says nothing about the detection limit, which is lower.
        too_low = np.where(self._has(Meaning.ABOVE_DETECTION) & is_detection, values, np.nan)
        values[~np.isnan(too_low)] = np.nan
        is_named = np.where(
            is_detection, self._has(Meaning.OF_DETECTION), self._has(Meaning.OF_QUANTITATION)
        )
        rank = np.where(
            type_.each(_matches(_CENSORING_LEVEL)), -2, np.where(is_named, -1, position)
        )
        return Candidate(limit, values, unit, rank, is_detection, misfit, too_low)

    def are_under(self, limits: Sequence[Limit], numbers: Floats, rows: Mask) -> Mask:
        """Which numbers lie under their detection limit, and so are readings or substitutes.

        One under a quantitation limit alone may be the detection limit itself.
        """
        least, has_detection = np.full(len(rows), np.nan), np.zeros(len(rows), bool)
        for limit in limits:
            if limit.unit is None and limit.type is None and limit.role != "upper_limit":
                lower, upper, _ = self._numbers.read(limit.column.cells, limit.name)
                values = bounds.reported_value(lower, upper)[limit.column.codes[self._rows]]
                least = np.fmin(least, np.where(values > 0, values, np.nan))
                has_detection |= (values > 0) & (limit.role in ("limit", "detection_limit"))
        return rows & has_detection & (numbers < _ROUNDED_DOWN * least)

    def _has(self, bits: Meaning) -> Mask:
        return self._meanings & int(bits) != 0

    def _values(self, limit: Limit, wanted: Mask) -> Floats:
        values = np.full(len(self._rows), np.nan)
        column = limit.column.take(self._rows[wanted])
        if column.is_empty:
            return values
        lower, upper, bad = self._numbers.read(limit.column.cells, limit.name)
        codes = limit.column.codes[self._rows[wanted]]
        bad[bad] = [not PHRASES.meaning(t) & Meaning.MISSING for t in limit.column.texts[bad]]
        if bad[codes].any():
            self._table.report.warn(
                f"limits in {quote(limit.name)} that are not numbers were passed over: "
                f"{column.tally(bad[codes])}."
            )
        values[wanted] = bounds.reported_value(lower, upper)[codes]
        values[~(values > 0)] = np.nan  # 0 and -88 stand for no limit
        return values

    def _fits(self, limit: Limit, type_: Column, is_detection: Mask) -> Mask:
        is_right = self._has(Meaning.RIGHT)
        if limit.role == "upper_limit":
            return is_right
        if limit.type is None:
            # A reporting limit is a lower one. The user's own serves either side, but not both.
            return ~is_right | (
                limit.role == "given" and (is_right.all() or len(limit.column.cells) > 2)
            )
        usable = ~type_.each(_matches(_NOT_A_LIMIT))
        if not self._has_upper_types:
            return usable
        # Labs put the top of their range under a plain 'Reporting Level' too.
        may_be_upper = is_right & ~(type_.each(_matches(_LOWER)) | is_detection | self._has_number)
        is_upper = type_.each(_matches(_UPPER))
        return usable & (type_.each(_matches(_EITHER_SIDE)) | (is_upper == is_right) | may_be_upper)

    def take(self, candidates: list[Candidate], wanted: Mask) -> Floats:
        """The best limit for each wanted row, or NaN."""
        ranks = np.array([np.where(np.isnan(c.values), np.inf, c.rank) for c in candidates])
        best = np.where(np.isfinite(ranks.min(axis=0)) & wanted, ranks.argmin(axis=0), -1)
        values = np.full(len(self._rows), np.nan)
        for position, candidate in enumerate(candidates):
            values[best == position] = self.in_result_unit(candidate, best == position)
            self._report_reporting_levels(candidate, best == position)
        for candidate in candidates:
            self._report_misfits(candidate, candidate.misfit & wanted & (best < 0))
        return values

    def adopt_unit(self, candidate: Candidate, rows: Mask) -> None:
        """A censored result with no unit has its limit's."""
        rows = (
            rows & candidate.unit.filled & self.unit.each(lambda unit: not parse_unit(unit).family)
        )
        if rows.any():
            self.unit = self.unit.replace(rows, candidate.unit.take(rows))

    def in_result_unit(self, candidate: Candidate, rows: Mask) -> Floats:
        self.adopt_unit(candidate, rows)
        pairs = candidate.unit.take(rows).combine(self.unit.take(rows), lambda a, b: f"{a}\n{b}")
        powers = pairs.each(_power, float)
        refused = np.isnan(powers)
        if refused.any():
            self._refuse_units(candidate.limit, pairs.take(refused), self._rows[rows][refused])
        values = np.where(refused, np.nan, candidate.values[rows])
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
        report.warn(f"{problem}. These limits were not used.", level=Level.LOST)

    def _report_reporting_levels(self, candidate: Candidate, taken: Mask) -> None:
        types, rows = candidate.limit.type, self._rows[taken & self._has(Meaning.RIGHT)]
        if types is None or not self._has_upper_types:
            return
        rows = rows[~types.each(lambda t: bool(_UPPER.match(t) or _EITHER_SIDE.match(t)))[rows]]
        if len(rows):
            self._table.report.warn(
                f"{count_of(len(rows), 'result')} above range took a limit whose type does not "
                f"say that it is an upper one ({rows_named(self._table.rows[rows])}): "
                f"{types.tally(rows)}. Check these limits."
            )

    def _report_misfits(self, candidate: Candidate, misfit: Mask) -> None:
        if candidate.limit.type is not None and misfit.any():
            rows = self._rows[misfit]
            self._table.report.warn(
                f"the type of limit conflicts with the condition of {count_of(len(rows), 'result')}"
                f" ({rows_named(self._table.rows[rows])}): {candidate.limit.type.tally(rows)}. "
                "These limits were not used."
            )


def _matches(pattern: re.Pattern[str]) -> Callable[[str], bool]:
    return lambda text: bool(pattern.match(text))


def _power(pair: str) -> float:
    source, _, target = pair.partition("\n")
    power = power_between(source, target)
    return np.nan if power is None else power
