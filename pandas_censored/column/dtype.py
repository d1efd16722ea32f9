"""The ``"censored"`` dtype."""

import builtins
from typing import TYPE_CHECKING, Any

import pandas as pd
from pandas.api.extensions import ExtensionDtype, register_extension_dtype

from pandas_censored.column.scalar import Censored

if TYPE_CHECKING:
    from pandas_censored.column.array import CensoredArray


@register_extension_dtype
class CensoredDtype(ExtensionDtype):
    """The dtype of lab results such as ``2.5``, ``<1`` and ``>2420``. Its name is ``"censored"``.

    >>> pd.Series(["<1", 2.5, None], dtype="censored")
    0      <1
    1     2.5
    2    <NA>
    dtype: censored
    """

    __module__ = "pandas_censored"

    name = "censored"
    type = Censored
    na_value = pd.NA
    # Not numeric, so that describe(), plot() and numeric_only=True pass the column over.
    _is_numeric = False

    @classmethod
    def construct_array_type(cls) -> "builtins.type[CensoredArray]":
        from pandas_censored.column.array import CensoredArray

        return CensoredArray

    def __repr__(self) -> str:
        return "CensoredDtype()"

    def __reduce__(self) -> tuple[Any, ...]:
        return CensoredDtype, ()

    def __from_arrow__(self, array: Any) -> "CensoredArray":
        from pandas_censored.column.arrow import from_arrow

        array_type = self.construct_array_type()
        stored = from_arrow(array)
        if stored is None:
            return array_type._from_sequence(array.to_pandas())
        return array_type._simple_new(*stored)

    def _get_common_dtype(self, dtypes: list[Any]) -> "CensoredDtype | None":
        """Numbers join a censored column as detects."""
        return self if all(dtype == self or dtype.kind in "fiu" for dtype in dtypes) else None
