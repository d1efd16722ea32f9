"""Three-valued comparisons: yes, no, or cannot tell.

``<1`` and ``>1`` exclude their limit. An interval includes its ends, since the maximum of 7 and
``<10``, which is ``7..10``, may well be 7. A NaN bound proves nothing, so unknown limits and
missing values need no case of their own.
"""

import numpy as np

from pandas_censored.column import bounds
from pandas_censored.column.bounds import Bounds, Mask

Answer = tuple[Mask, Mask]  # true, unknown

ORDERINGS = (np.less, np.less_equal, np.greater, np.greater_equal)
EQUALITIES = (np.equal, np.not_equal)


def order(ufunc: np.ufunc, a: Bounds, b: Bounds) -> Answer:
    # Each of the four asks whether one side is below the other, or denies it.
    low, high = (a, b) if ufunc in (np.less, np.greater_equal) else (b, a)
    not_below = low[0] >= high[1]
    below = low[1] <= high[0]
    np.greater(below, not_below, out=below)  # and not
    if below.any():
        _drop_closed_ties(below, low, high)
    unknown = below == not_below
    return (below if ufunc in (np.less, np.greater) else not_below), unknown


def _drop_closed_ties(below: Mask, low: Bounds, high: Bounds) -> None:
    """Where the two only touch, ``low`` is surely below only if one of them excludes its end."""
    touching = low[1] == high[0]
    touching &= below
    if touching.any():
        rows = np.flatnonzero(touching)
        ends = [np.broadcast_to(bound, below.shape)[rows] for bound in (*low, *high)]
        below[rows] = np.isinf(ends).any(axis=0)


def same(a: Bounds, b: Bounds) -> Answer:
    """Whether two reports are the same; unknown if either is missing."""
    equal = a[0] == b[0]
    equal &= a[1] == b[1]
    if len(b[0]) == 1 and not np.isnan(b).any():
        return equal, bounds.is_missing(*a)
    for bound, infinity in (0, -np.inf), (1, np.inf):
        no_limit = np.isnan(a[1 - bound]) & np.isnan(b[1 - bound])
        if no_limit.any():
            equal |= no_limit & (a[bound] == infinity) & (b[bound] == infinity)
    return equal, bounds.is_missing(*a) | bounds.is_missing(*b)
