"""Array primitives that let every group be handled at once."""

from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.floating[Any]]
Ints = NDArray[np.integer[Any]]
Mask = NDArray[np.bool_]

_FIBONACCI_HASH = np.uint64(0x9E3779B97F4A7C15)
_MOST_HASH_BITS = 18
_FEWEST_VALUES_TO_HASH = 2048


def group_sum(codes: Ints, values: Floats | Ints, n_groups: int) -> Floats:
    return np.bincount(codes, values, n_groups).astype(float, copy=False)


def group_min(codes: Ints, values: Floats, n_groups: int) -> Floats:
    """Each group's lowest value; +inf for a group with none."""
    lowest = np.full(n_groups, np.inf)
    np.minimum.at(lowest, codes, values)
    return lowest


def group_max(codes: Ints, values: Floats, n_groups: int) -> Floats:
    """Each group's highest value; -inf for a group with none."""
    highest = np.full(n_groups, -np.inf)
    np.maximum.at(highest, codes, values)
    return highest


def keep_groups(codes: Ints, keep: Mask) -> tuple[Ints, Ints]:
    """The rows that belong to the kept groups, and their codes among those groups."""
    rows = np.flatnonzero(keep[codes])
    return rows, (np.cumsum(keep) - 1)[codes[rows]]


def rank_distinct(values: Floats) -> tuple[Floats, Ints]:
    """The sorted distinct values (no NaN allowed) and each value's position among them.

    Lab results have few digits and so few distinct values, which a hash table finds far faster
    than a sort. Values that lose their slot to another are looked up exactly.
    """
    if len(values) < _FEWEST_VALUES_TO_HASH:
        return np.unique(values, return_inverse=True)
    bits = min(_MOST_HASH_BITS, len(values).bit_length())
    hashed = np.ascontiguousarray(values).view(np.uint64) * _FIBONACCI_HASH
    hashed >>= np.uint64(64 - bits)
    slots = hashed.view(np.int64)
    table = np.full(1 << bits, np.nan)
    table[slots] = values
    evicted = np.flatnonzero(table[slots] != values)
    if len(evicted) > len(values) // 8:
        return np.unique(values, return_inverse=True)
    used = np.flatnonzero(~np.isnan(table))
    levels = np.unique(np.concatenate([table[used], values[evicted]]))
    rank_of_slot = np.empty(len(table), np.intp)
    rank_of_slot[used] = np.searchsorted(levels, table[used])
    ranks = rank_of_slot[slots]
    ranks[evicted] = np.searchsorted(levels, values[evicted])
    return levels, ranks


def pack(codes: Ints, ranks: Ints, n_groups: int, rank_bits: int) -> Ints:
    """One integer a row that sorts by group, then rank. 32 bits sort faster where they suffice."""
    width = np.int32 if n_groups << rank_bits < 2**31 else np.int64
    key: Ints = codes.astype(width)
    key <<= rank_bits
    key |= ranks.astype(width, copy=False)
    return key


def sort_within_groups(codes: Ints, values: Floats, n_groups: int) -> Floats:
    """The values, group after group, ascending within each."""
    levels, ranks = rank_distinct(values)
    bits = len(levels).bit_length()
    key = pack(codes, ranks, n_groups, bits)
    key.sort()
    return levels[key & ((1 << bits) - 1)]


class Segments:
    """Consecutive, non-empty runs of rows, usually one a group."""

    def __init__(self, sizes: Ints) -> None:
        self.sizes = sizes
        self.ends = np.cumsum(sizes)
        self.starts = self.ends - sizes

    @classmethod
    def starting_where(cls, is_start: Mask) -> "Segments":
        return cls(np.diff(np.flatnonzero(is_start), append=len(is_start)))

    @cached_property
    def codes(self) -> Ints:
        return self.spread(np.arange(len(self.sizes)))

    def positions(self) -> Ints:
        """Each row's place in its segment, from 0."""
        return np.arange(self.sizes.sum()) - self.spread(self.starts)

    def spread(self, per_segment: NDArray[Any]) -> NDArray[Any]:
        return np.repeat(per_segment, self.sizes)

    def sum(self, values: Floats) -> Floats:
        return np.add.reduceat(values, self.starts)

    def mean(self, values: Floats) -> Floats:
        return self.sum(values) / self.sizes

    def count(self, mask: Mask) -> Ints:
        return np.add.reduceat(mask, self.starts, dtype=np.intp)

    def running_sum(self, values: Floats) -> Floats:
        """Cumulative sums of values of one sign, restarting in each segment.

        A float running sum would carry one segment's magnitude, rounding and NaNs into the next.
        Integer ticks of each segment's own total wrap around harmlessly and cancel exactly.
        """
        total = self.sum(values)
        tick = self.spread(np.where(total != 0, total, 1.0) * 2.0**-62)
        ticks = (values / tick).astype(np.int64)
        running = np.cumsum(ticks)
        running -= self.spread(running[self.starts] - ticks[self.starts])
        tick *= running
        return tick

    def product_of_later(self, factors: Floats) -> Floats:
        """For each row, the product of the factors in (0, 1] after it in its segment."""
        logs = np.log(factors)
        logs[self.starts] = 0  # never after any row, and often log(0)
        running = self.running_sum(logs)
        return np.exp(self.spread(running[self.ends - 1]) - running, out=running)

    def quantile(self, ascending: Floats, q: float | Floats) -> Floats:
        """Each segment's quantile by the linear rule of pandas and R."""
        return interpolate(ascending, self.starts, self.sizes, q)


def interpolate(ascending: Floats, starts: Ints, sizes: Ints, q: float | Floats) -> Floats:
    """Linear quantiles of the sorted runs that begin at ``starts``."""
    place = q * (sizes - 1)
    whole = np.floor(place).astype(np.intp)
    below = ascending[starts + whole]
    above = ascending[starts + np.minimum(whole + 1, sizes - 1)]
    between = below + (place - whole) * (above - below)
    return np.where((place == whole) | np.isinf(below), below, between)
