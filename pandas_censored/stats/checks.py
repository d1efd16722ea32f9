"""Checks of single arguments. Each returns the clean value, or raises and says what is valid."""

import difflib
import math
from collections.abc import Collection
from numbers import Integral, Real
from typing import Any

import numpy as np


def listed(names: Collection[Any]) -> str:
    return ", ".join(map(repr, names))


def suggestion(name: object, valid: Collection[str]) -> str:
    close = difflib.get_close_matches(str(name).lower(), valid, n=1)
    return f" Did you mean {close[0]!r}?" if close else ""


def choice(name: str, value: Any, valid: Collection[str]) -> str:
    if not isinstance(value, str) or value not in valid:
        raise ValueError(
            f"Unknown {name} {value!r}.{suggestion(value, valid)} Choose from {listed(valid)}."
        )
    return value


def is_flag(value: Any) -> bool:
    return isinstance(value, bool | np.bool_)


def is_number(value: Any) -> bool:
    return isinstance(value, Real) and not is_flag(value) and math.isfinite(value)


def flag(name: str, value: Any) -> bool:
    if not is_flag(value):
        raise ValueError(f"{name} must be True or False, not {value!r}.")
    return bool(value)


def number(name: str, value: Any) -> float:
    if not is_number(value):
        raise ValueError(f"{name} must be a finite number, not {value!r}.")
    return float(value)


def fraction(name: str, value: Any, *, closed: bool = False) -> float:
    if not (is_number(value) and (0 <= value <= 1 if closed else 0 < value < 1)):
        hint = (
            f" For {value}% write {value / 100:g}." if is_number(value) and 1 < value < 100 else ""
        )
        raise ValueError(f"{name} must be a number between 0 and 1, not {value!r}.{hint}")
    return float(value)


def whole(name: str, value: Any, least: int) -> int:
    if not isinstance(value, Integral) or is_flag(value) or int(value) < least:
        raise ValueError(f"{name} must be a whole number of at least {least}, not {value!r}.")
    return int(value)
