"""A frame as aligned text for a terminal or an e-mail."""

import unicodedata
from typing import Any

import numpy as np
import pandas as pd

from pandas_censored.cli.messages import printable

_DIGITS = 4


def aligned(frame: pd.DataFrame) -> str:
    """Text to the left and numbers to the right. Nothing is cut short."""
    columns = []
    for name, values in frame.items():
        cells = [printable(str(name)), *map(_cell, values)]
        widths = list(map(_width, cells))
        widest = max(widths)
        is_number = values.dtype.kind in "iuf" or name == "censored"
        columns.append(
            [
                " " * (widest - width) + cell if is_number else cell + " " * (widest - width)
                for cell, width in zip(cells, widths, strict=True)
            ]
        )
    return "".join("  ".join(row).rstrip() + "\n" for row in zip(*columns, strict=True))


def _cell(value: Any) -> str:
    if pd.isna(value):
        return "-"
    if isinstance(value, float):
        return _rounded(value)
    if isinstance(value, pd.Timestamp):
        return str(value).removesuffix(" 00:00:00")
    return printable(str(value))


def _rounded(number: float) -> str:
    """Four significant digits, but never fewer than the whole part has."""
    if not np.isfinite(number) or number == 0:
        return f"{number + 0.0:g}"
    if not 1e-5 <= abs(number) < 1e9:
        return f"{number:.{_DIGITS - 1}e}"
    exponent = int(f"{number:.{_DIGITS - 1}e}".partition("e")[2])
    return f"{number:.{max(_DIGITS - 1 - exponent, 0)}f}"


def _width(text: str) -> int:
    if text.isascii():
        return len(text)
    wide = sum(unicodedata.east_asian_width(character) in "WF" for character in text)
    return len(text) + wide - sum(map(bool, map(unicodedata.combining, text)))
