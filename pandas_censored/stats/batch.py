"""The one input of every estimator: bounds with integer group codes."""

from functools import cached_property

import numpy as np

from pandas_censored.stats.arrays import (
    Floats,
    Ints,
    Mask,
    group_max,
    group_min,
    group_sum,
    keep_groups,
)
from pandas_censored.stats.digest import Digest, Moments, Reports
from pandas_censored.stats.ordered import Ordered
from pandas_censored.stats.scale import Scale

_ALL = slice(None)


class Batch:
    """Results in any order, none missing, each with a code from 0 to ``n_groups - 1``.

    An open side is infinite and an unknown limit is NaN, as in the column. ``rows`` indexes the
    results in the arrays given to ``from_rows``.
    """

    def __init__(
        self, lower: Floats, upper: Floats, codes: Ints, n_groups: int, rows: Ints | slice = _ALL
    ) -> None:
        self.lower = lower
        self.upper = upper
        self.codes = codes
        self.n_groups = n_groups
        self.rows = rows

    @classmethod
    def from_rows(cls, lower: Floats, upper: Floats, codes: Ints, n_groups: int) -> "Batch":
        """A batch of the rows that have a result and a group (a code that is not negative)."""
        if not np.isnan(upper.max(initial=0)) and codes.min(initial=0) == 0:
            return cls(lower, upper, codes, n_groups)
        rows = np.flatnonzero(~(np.isnan(lower) & np.isnan(upper)) & (codes >= 0))
        return cls(lower[rows], upper[rows], codes[rows], n_groups, rows)

    @classmethod
    def from_samples(cls, lower: Floats, upper: Floats) -> "Batch":
        """A batch in which the last axis runs over the results of one group."""
        size = lower.shape[-1]
        n_groups = int(np.prod(lower.shape[:-1]))
        codes = np.repeat(np.arange(n_groups), size)
        return cls.from_rows(lower.reshape(-1), upper.reshape(-1), codes, n_groups)

    def select(self, keep: Mask) -> "Batch":
        """The kept groups, numbered anew."""
        if keep.all():
            return self
        rows, codes = keep_groups(self.codes, keep)
        selected = Batch(self.lower[rows], self.upper[rows], codes, int(keep.sum()))
        selected.digest = self.digest.select(keep)
        return selected

    @cached_property
    def is_detected(self) -> Mask:
        return self.lower == self.upper

    @cached_property
    def detects(self) -> tuple[Ints, Floats]:
        """The codes and values of the detected results."""
        rows = np.flatnonzero(self.is_detected)
        return self.codes.take(rows), self.lower.take(rows)

    @cached_property
    def digest(self) -> Digest:
        codes, values = self.detects
        n_unknown, reports = self._tally_censored()
        return Digest(
            n_detected=np.bincount(codes, minlength=self.n_groups),
            lowest=group_min(codes, values, self.n_groups),
            highest=group_max(codes, values, self.n_groups),
            total=group_sum(codes, values, self.n_groups),
            n_unknown=n_unknown,
            reports=reports,
        )

    def _tally_censored(self) -> tuple[Ints, Reports]:
        rows = np.flatnonzero(~self.is_detected)
        codes, lower, upper = self.codes.take(rows), self.lower.take(rows), self.upper.take(rows)
        known = lower < upper
        n_unknown = np.bincount(codes[~known], minlength=self.n_groups)
        if n_unknown.any():
            codes, lower, upper = codes[known], lower[known], upper[known]
        return n_unknown, Reports.tally(codes, lower, upper, self.n_groups)

    def scale(self, dist: str) -> Scale:
        return Scale(self.digest.origin, log=dist != "normal")

    def moments(self, scale: Scale) -> Moments:
        codes, detects = self.detects
        values = scale.forward(detects, codes)
        total = group_sum(codes, values, self.n_groups)
        mean = total / np.maximum(self.digest.n_detected, 1)
        values *= values
        # The scale starts at one of the detects, so this difference keeps its digits.
        return Moments(mean, group_sum(codes, values, self.n_groups) - mean * total)

    @cached_property
    def ordered(self) -> Ordered:
        """The results in order. Every group must have results, censored on one side only."""
        digest = self.digest
        values = self.upper
        if digest.n_right.any():
            values = np.where(values == np.inf, self.lower, values) * digest.sign[self.codes]
        return Ordered(self.codes, values, self.is_detected, digest)
