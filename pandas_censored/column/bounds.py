"""What a pair of float bounds means.

============  ==================
detected      equal and finite
``<L``        (-inf, L)
``>L``        (L, +inf)
``a..b``      finite, a < b
``<?``        (-inf, NaN)
``>?``        (NaN, +inf)
missing       (NaN, NaN)
============  ==================

Nothing else occurs in a column.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Mask = NDArray[np.bool_]
Bounds = tuple[Floats, Floats]


def is_missing(lower: Floats, upper: Floats) -> Mask:
    return np.isnan(lower) & np.isnan(upper)


def is_detected(lower: Floats, upper: Floats) -> Mask:
    return lower == upper


def is_censored(lower: Floats, upper: Floats) -> Mask:
    return (lower != upper) & ~is_missing(lower, upper)


def is_left(lower: Floats, upper: Floats) -> Mask:
    return lower == -np.inf


def is_right(lower: Floats, upper: Floats) -> Mask:
    return upper == np.inf


def is_interval(lower: Floats, upper: Floats) -> Mask:
    return (lower < upper) & np.isfinite(lower) & np.isfinite(upper)


def is_limit_unknown(lower: Floats, upper: Floats) -> Mask:
    return np.isnan(lower) != np.isnan(upper)


def reported_value(lower: Floats, upper: Floats) -> Floats:
    """The number as reported: the limit if censored, NaN if there is none or two."""
    value = np.where(is_left(lower, upper), upper, lower)
    value[is_interval(lower, upper)] = np.nan
    return value


def widened(lower: Floats, upper: Floats) -> Bounds:
    """The range each row may lie in: an unknown limit rules nothing out. NaN only if missing."""
    unknown = is_limit_unknown(lower, upper)
    if not unknown.any():
        return lower, upper
    return np.where(unknown, -np.inf, lower), np.where(unknown, np.inf, upper)


def with_stand_in_limits(lower: Floats, upper: Floats) -> Bounds:
    """Unknown limits set to 1, only to learn which way a result points."""
    unknown = is_limit_unknown(lower, upper)
    return (
        np.where(unknown & np.isnan(lower), 1.0, lower),
        np.where(unknown & np.isnan(upper), 1.0, upper),
    )


def narrowed(lower: Floats, upper: Floats, *, above: Mask | bool = False) -> Bounds:
    """Undo `widened`: the whole line becomes ``<?``, or ``>?`` where ``above`` is true."""
    unbounded = (lower == -np.inf) & (upper == np.inf)
    if not unbounded.any():
        return lower, upper
    right = unbounded & above
    return np.where(right, np.nan, lower), np.where(unbounded & ~right, np.nan, upper)


def checked(lower: Any, upper: Any) -> Bounds:
    """Fresh one-dimensional bounds from a user's numbers, or a ValueError."""
    lower, upper = _as_floats(lower), _as_floats(upper)
    if max(lower.ndim, upper.ndim) != 1 or (
        lower.ndim == upper.ndim and lower.shape != upper.shape
    ):
        raise ValueError(
            "lower and upper must be one-dimensional and of equal length (one may be a single "
            f"number), but their shapes are {lower.shape} and {upper.shape}."
        )
    lower, upper = np.broadcast_arrays(lower, upper)
    return validated(lower.copy(), upper.copy())


def validated(lower: Floats, upper: Floats) -> Bounds:
    """The same bounds in the column's form, or a ValueError if a pair is no result."""
    invalid = np.flatnonzero(~is_valid(lower, upper))
    if invalid.size:
        shown = ", ".join(f"({lower[i]}, {upper[i]}) at position {i}" for i in invalid[:5])
        raise ValueError(
            f"{invalid.size} of {lower.size} pairs of bounds are not a result: {shown}. Give "
            "lower <= upper, -inf as the lower bound of '<L', inf as the upper bound of '>L', "
            "and NaN for both bounds of a missing value."
        )
    return narrowed(lower, upper)


def is_valid(lower: Floats, upper: Floats) -> Mask:
    ordered = (lower <= upper) & (lower != np.inf) & (upper != -np.inf)
    if ordered.all():
        return ordered
    no_lower, no_upper = np.isnan(lower), np.isnan(upper)
    return ordered | (no_lower & (no_upper | (upper == np.inf))) | (no_upper & (lower == -np.inf))


def _as_floats(numbers: Any) -> Floats:
    if hasattr(numbers, "to_numpy") and getattr(numbers.dtype, "kind", "") in "fiu":
        numbers = numbers.astype(np.float64)  # nullable columns: NA becomes NaN
    raw = np.asanyarray(numbers)
    if raw.dtype.kind not in "fiuO":
        raise TypeError(
            f"Bounds must be numbers, not {raw.dtype}. Use to_censored() for text such as '<1'."
        )
    return np.asarray(np.ma.filled(raw.astype(np.float64, copy=False), np.nan))
