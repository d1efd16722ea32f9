"""The array behind a censored column."""

from collections.abc import Iterator, Sequence
from typing import Any, Self

import numpy as np
import pandas as pd
from pandas.api.extensions import ExtensionArray, take
from pandas.api.indexers import check_array_indexer
from pandas.api.types import is_integer, is_list_like

from pandas_censored.column import bounds, ordering
from pandas_censored.column.bounds import Floats, Mask
from pandas_censored.column.dtype import CensoredDtype
from pandas_censored.column.errors import bad_cells, quoted
from pandas_censored.column.scalar import box
from pandas_censored.column.text import HasBounds, as_cells, parse_cells

_DTYPE = CensoredDtype()


class CensoredArray(HasBounds, ExtensionArray):
    __module__ = "pandas_censored"

    @classmethod
    def from_bounds(cls, lower: Any, upper: Any) -> Self:
        return cls._simple_new(*bounds.checked(lower, upper))

    @classmethod
    def _simple_new(cls, lower: Floats, upper: Floats) -> Self:
        array = object.__new__(cls)
        array._lower, array._upper = lower, upper
        return array

    @classmethod
    def _from_sequence(cls, scalars: Any, *, dtype: Any = None, copy: bool = False) -> Self:
        cells = as_cells(scalars)
        lower, upper, bad = parse_cells(cells)
        if bad.any():
            raise bad_cells(bad, lambda row: quoted(cells[row]), source=scalars)
        return cls._simple_new(lower, upper)

    _from_sequence_of_strings = _from_sequence

    @classmethod
    def _from_factorized(cls, values: Any, original: Any) -> Self:
        return cls._simple_new(*ordering.from_keys(values))

    def _values_for_factorize(self) -> tuple[np.ndarray, Any]:
        return ordering.to_keys(self._lower, self._upper), np.nan

    @classmethod
    def _concat_same_type(cls, to_concat: Sequence[Self]) -> Self:
        return cls._simple_new(
            np.concatenate([array._lower for array in to_concat]),
            np.concatenate([array._upper for array in to_concat]),
        )

    @property
    def dtype(self) -> CensoredDtype:
        return _DTYPE

    @property
    def nbytes(self) -> int:
        return self._lower.nbytes + self._upper.nbytes

    def __len__(self) -> int:
        return len(self._lower)

    def __iter__(self) -> Iterator[Any]:
        return map(box, self._lower.tolist(), self._upper.tolist())

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> np.ndarray:
        return np.fromiter(self, dtype=object).astype(dtype or object)

    def __getitem__(self, key: Any) -> Any:
        if is_integer(key):
            return box(self._lower.item(key), self._upper.item(key))
        key = check_array_indexer(self, key)
        return self._simple_new(self._lower[key], self._upper[key])

    def __setitem__(self, key: Any, value: Any) -> None:
        key = check_array_indexer(self, key)
        new = self._from_sequence(value if is_list_like(value) else [value])
        pick = slice(None) if is_list_like(value) else 0
        self._lower[key], self._upper[key] = new._lower[pick], new._upper[pick]

    def isna(self) -> Mask:
        return bounds.is_missing(self._lower, self._upper)

    def copy(self) -> Self:
        return self._simple_new(self._lower.copy(), self._upper.copy())

    def take(self, indices: Any, *, allow_fill: bool = False, fill_value: Any = None) -> Self:
        fill = self._from_sequence([fill_value])
        return self._simple_new(
            take(self._lower, indices, allow_fill=allow_fill, fill_value=fill._lower[0]),
            take(self._upper, indices, allow_fill=allow_fill, fill_value=fill._upper[0]),
        )
