"""One lab result."""

from typing import Any

import numpy as np

from pandas_censored.column import bounds
from pandas_censored.column.errors import FLOAT_REMEDY, bad_cells, quoted
from pandas_censored.column.text import HasBounds, format_cell, parse_cells


class Censored(HasBounds):
    __module__ = "pandas_censored"
    __slots__ = ()

    def __new__(cls, value: Any) -> "Censored":
        lower, upper, bad = parse_cells([value])
        if bad[0]:
            raise bad_cells(bad, lambda _: quoted(value))
        if bounds.is_missing(lower, upper)[0]:
            raise ValueError(f"{value!r} is no result. A missing value is pd.NA.")
        return box(lower.item(), upper.item())

    def __str__(self) -> str:
        return format_cell(self._lower, self._upper)

    def __repr__(self) -> str:
        return f"Censored({str(self)!r})"

    def __float__(self) -> float:
        if self._lower == self._upper:
            return self._lower
        raise TypeError(f"{self} is not a number. {FLOAT_REMEDY}")


class _Range(Censored):
    __slots__ = ("_lower", "_upper")


def box(lower: float, upper: float) -> Any:
    import pandas as pd

    if np.isnan(lower) and np.isnan(upper):
        return pd.NA
    result = object.__new__(_Range)
    result._lower, result._upper = lower, upper
    return result
