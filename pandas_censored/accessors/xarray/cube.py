"""The cube: floats whose ``bound`` dimension holds the range in which each result lies.

It has the bounds of the column, except for unknown limits. Their NaN would look like a pair that
``where`` has half masked, and a plain ``mean`` would skip it on one side only. So ``<?`` is the
whole line, and ``>?`` starts at a number so low that it rules nothing out.
"""

from collections.abc import Callable, Hashable, Sequence
from functools import partial
from typing import Any

import numpy as np
import xarray as xr
from pandas.errors import InvalidIndexError

from pandas_censored.accessors.xarray.blocks import Fields, Places, map_cells
from pandas_censored.column import CensoredDtype, bounds
from pandas_censored.column.bounds import Bounds, Floats
from pandas_censored.column.errors import check_version

BOUND = "bound"
SIDES = ["lower", "upper"]
VERSION = 1
VERSION_ATTRIBUTE = "pandas_censored_version"

# The start of ``>?`` fits a float32, and stays below the ceiling through any change of unit.
_UNKNOWN_START = -1e35
_UNKNOWN_CEILING = -1e17


def encode(places: Places, lower: Floats, upper: Floats) -> Floats:
    """The column's bounds as pairs along a new last axis."""
    above = bounds.is_right(lower, upper)
    if (too_low := above & (lower <= _UNKNOWN_CEILING)).any():
        first = int(too_low.argmax())
        raise ValueError(
            f"A cube cannot hold >{lower.flat[first]} ({places.describe(first)}): a limit below "
            f"{_UNKNOWN_CEILING} stands for an unknown one there. Change the unit first."
        )
    start = np.where(above & np.isnan(lower), _UNKNOWN_START, lower)
    return np.stack([start, np.where((lower == -np.inf) & np.isnan(upper), np.inf, upper)], -1)


def decode(places: Places, lower: Any, upper: Any) -> Bounds:
    """The column's bounds, flat, or a ValueError if a pair is no result."""
    lower, upper = (np.ascontiguousarray(side, np.float64).reshape(-1) for side in (lower, upper))
    valid = (lower <= upper) & (lower != np.inf) & (upper != -np.inf)
    if not valid.all() and (broken := ~(valid | bounds.is_missing(lower, upper))).any():
        raise _broken(places, lower, upper, np.flatnonzero(broken))
    above = upper == np.inf
    if not above.any():
        return lower, upper
    unknown_start = above & (lower <= _UNKNOWN_CEILING) & (lower > -np.inf)
    return bounds.narrowed(np.where(unknown_start, np.nan, lower), upper)


def _broken(places: Places, lower: Floats, upper: Floats, rows: Any) -> ValueError:
    low, high = lower[rows[0]], upper[rows[0]]
    if np.isnan(low) or np.isnan(high):
        cause = (
            "It is half masked, as after cube.where(cube > 0) or np.log(cube). Mask whole results, "
            "as in cube.where(cube.censored.upper > 0), and take logs of cube.clip(min=0)."
        )
    elif low > high:
        cause = (
            "It is reversed, as after negating a cube or subtracting one. Swap the bounds of "
            "what is negated, as in (-cube).roll(bound=1)."
        )
    else:
        cause = "Both are infinite, as after dividing by zero. Mask such results first."
    others = f", and at least {len(rows) - 1:,} more are broken" if len(rows) > 1 else ""
    where = places.describe(int(rows[0])) or "the value"
    return ValueError(
        f"The pair of bounds ({low}, {high}) of {where} is no result{others}. {cause}"
    )


def is_cube(array: xr.DataArray) -> bool:
    return BOUND in array.dims and array.dtype.kind in "fiu"


def holds_results(array: xr.DataArray) -> bool:
    return is_cube(array) or isinstance(array.dtype, CensoredDtype)


def sides(cube: xr.DataArray) -> list[xr.DataArray]:
    """The stored lower and upper bounds, once the ``bound`` dimension is known to be whole."""
    labels = cube[BOUND].to_numpy().tolist()
    if len(labels) != 2 or (labels != SIDES and set(labels) & set(SIDES)):
        raise ValueError(
            f"The {BOUND!r} dimension must hold {SIDES}, but it holds {labels[:5]}: the bounds "
            "were reversed or selected. Use the cube from before that step, and select along "
            "other dimensions only."
        )
    check_version(cube[BOUND].attrs.get(VERSION_ATTRIBUTE, VERSION), VERSION, "cube")
    return [cube.isel({BOUND: side}, drop=True) for side in (0, 1)]


def map_results(
    compute: Callable[..., Fields],
    cube: xr.DataArray,
    *others: xr.DataArray,
    along: Sequence[Hashable] = (),
) -> dict[str, Any]:
    """As `map_cells`, for ``compute(places, lower, upper, *others)`` on the column's bounds."""
    return map_cells(partial(_on_decoded, compute), [*sides(cube), *others], along)


def _on_decoded(
    compute: Callable[..., Fields], places: Places, lower: Any, upper: Any, *others: Any
) -> Fields:
    decoded = (side.reshape(lower.shape) for side in decode(places, lower, upper))
    return compute(places, *decoded, *others)


def cube_like(template: xr.DataArray, pairs: Any) -> xr.DataArray:
    """A cube of encoded ``pairs`` with the labels of ``template``, which has no bounds."""
    if BOUND in template.dims or BOUND in template.coords:
        raise ValueError(f"A cube needs the name {BOUND!r} for its own dimension. Rename yours.")
    labels = xr.Variable(BOUND, np.array(SIDES, dtype=object), {VERSION_ATTRIBUTE: VERSION})
    variable = xr.Variable((*template.dims, BOUND), pairs, template.attrs)
    cube = xr.DataArray(variable, coords=template.coords, attrs=template.attrs)
    cube.name = template.name
    return cube.assign_coords({BOUND: labels})


def beside(other: Any, array: xr.DataArray, name: str) -> xr.DataArray:
    """An argument that gives a value for each element of ``array``, matched by its labels."""
    if not isinstance(other, xr.DataArray):
        if np.ndim(other) == 0:
            return xr.DataArray(other)
        raise TypeError(
            f"{name} must be one value or a DataArray, so that its dimensions are known, "
            f"not a {type(other).__name__}."
        )
    if foreign := [dim for dim in other.dims if dim not in array.dims or dim == BOUND]:
        raise ValueError(f"{name} has the dimension {foreign[0]!r}, which the results lack.")
    try:
        other = other.sel(
            {
                dim: array.indexes[dim]
                for dim in other.dims
                if dim in other.indexes
                and dim in array.indexes
                and not other.indexes[dim].equals(array.indexes[dim])
            }
        )
        return xr.align(array, other, join="exact", copy=False)[1]
    except (KeyError, ValueError, InvalidIndexError) as error:
        raise ValueError(
            f"{name} does not have exactly one value for each label of the results ({error}). "
            f"Align it first, as with {name}.reindex_like(...)."
        ) from None
