"""Results censored on one side, sorted within their groups."""

from functools import cached_property

import numpy as np

from pandas_censored.stats.arrays import Floats, Ints, Mask, Segments, pack, rank_distinct
from pandas_censored.stats.digest import Digest
from pandas_censored.stats.scale import Scale


class Ordered:
    """Group after group, ascending, with a nondetect before a detect equal to its limit.

    A group censored on the right is negated (``sign`` is -1), so that estimators see left
    censoring only. ``values`` holds a nondetect's limit.
    """

    def __init__(self, codes: Ints, values: Floats, is_detected: Mask, digest: Digest) -> None:
        self.groups = Segments(digest.n)
        self.sign = digest.sign
        self._n_detected = digest.n_detected
        self._unsorted = codes, values, is_detected
        if not _is_sorted(codes, values, is_detected):
            key, levels, bits = self._sort_key()
            key.sort()
            key &= (1 << bits) - 1
            is_detected = (key & 1).astype(bool)
            values = np.repeat(levels, 2)[key]
        self.values = values
        self.is_detected = is_detected

    def _sort_key(self) -> tuple[Ints, Floats, int]:
        codes, values, is_detected = self._unsorted
        levels, ranks = rank_distinct(values)
        ranks <<= 1
        ranks |= is_detected
        bits = len(levels).bit_length() + 1
        return pack(codes, ranks, len(self.sign), bits), levels, bits

    def unsort(self, values: Floats) -> Floats:
        """Values for the sorted rows, in the batch's own order. Equal reports keep theirs."""
        restored = np.empty(len(values))
        restored[np.argsort(self._sort_key()[0], kind="stable")] = values
        return restored

    def unmirror(self, values: Floats, segments: Segments) -> Floats:
        """Undo the negation of values laid out as ``segments``."""
        return values * segments.spread(self.sign) if (self.sign < 0).any() else values

    @cached_property
    def detect_rows(self) -> Ints:
        return np.flatnonzero(self.is_detected)

    @cached_property
    def detect_groups(self) -> Segments:
        return Segments(self._n_detected)

    def detects_on(self, scale: Scale) -> Floats:
        """The detects on the model's scale, mirrored there, and so ascending in each group."""
        groups = self.detect_groups
        reported = self.unmirror(self.values[self.detect_rows], groups)
        return self.unmirror(scale.forward(reported, groups.codes), groups)


def _is_sorted(codes: Ints, values: Floats, is_detected: Mask) -> bool:
    """Resamples and simulated samples arrive in order, and skip the sort."""
    if (codes[1:] < codes[:-1]).any():
        return False
    tied_in_order = (values[1:] == values[:-1]) & (is_detected[1:] >= is_detected[:-1])
    return bool(((values[1:] > values[:-1]) | tied_in_order | (codes[1:] != codes[:-1])).all())
