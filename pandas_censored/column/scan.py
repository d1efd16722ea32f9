"""Applying the grammar to many strings at once."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from pandas_censored.column.bounds import Floats, Mask
from pandas_censored.column.grammar import Kind, read_shape, to_ascii, to_shape

Parsed = tuple[Floats, Floats, Mask]  # lower, upper, bad
Positions = NDArray[np.intp]

_CHUNK = 1 << 16  # cells at a time, so that the working arrays stay in cache


def scan(cells: Sequence[str], decimal: bytes, thousands: bytes) -> Parsed:
    """Bounds of each string, and which could not be read (their bounds are NaN)."""
    lower, upper = np.empty(len(cells)), np.empty(len(cells))
    bad = np.empty(len(cells), dtype=bool)
    for start in range(0, len(cells), _CHUNK):
        rows = slice(start, start + _CHUNK)
        lower[rows], upper[rows], bad[rows] = _scan_chunk(cells[rows], decimal, thousands)
    return lower, upper, bad


def _scan_chunk(cells: Sequence[str], decimal: bytes, thousands: bytes) -> Parsed:
    text = _joined(cells)
    codes, shapes = pd.factorize(np.array(to_shape(text).split(b"\0"), dtype=object))
    readings = np.array([read_shape(shape, decimal, thousands) for shape in shapes], dtype=np.intp)
    kind, first_start, first_stop, second_start, second_stop, grouped = readings.T[:, codes]
    widths = np.array([len(shape) + 1 for shape in shapes])[codes]
    offsets = np.cumsum(widths) - widths
    first = _numbers(text, offsets + first_start, offsets + first_stop, decimal, thousands)
    second = _numbers(text, offsets + second_start, offsets + second_stop, decimal, thousands)

    between = kind == Kind.BETWEEN
    bad = (kind == Kind.BAD) | np.isinf(first) | np.isinf(second) | (between & ~(first < second))
    if thousands:  # in 0,450 the comma cannot be a thousands mark
        bad |= (grouped & 1 > 0) & (abs(first) < 1000) | (grouped & 2 > 0) & (abs(second) < 1000)
    lower = np.where(kind == Kind.BELOW, -np.inf, first)
    upper = np.where(kind == Kind.ABOVE, np.inf, np.where(between, second, first))
    lower[bad] = upper[bad] = np.nan
    return lower, upper, bad


def _joined(cells: Sequence[str]) -> bytes:
    text = "\0".join(cells)
    if text.count("\0") >= len(cells):  # a cell holds the separator: keep it unreadable
        text = "\0".join(cell.replace("\0", "\1") for cell in cells)
    return to_ascii(text)


def _numbers(
    text: bytes, starts: Positions, stops: Positions, decimal: bytes, thousands: bytes
) -> Floats:
    """The numbers at the given byte ranges, which the grammar has checked; NaN where empty."""
    numbers = np.full(len(starts), np.nan)
    present = stops > starts
    if not present.any():
        return numbers
    # Cut the text into runs that alternate between filler and number, and blank the filler.
    edges = np.column_stack([starts[present], stops[present]]).ravel()
    runs = np.diff(edges, prepend=0, append=len(text))
    is_number = np.repeat(np.arange(len(runs)) % 2 == 1, runs)
    digits = (np.frombuffer(text, dtype=np.uint8) * is_number).tobytes()
    plain = digits.translate(bytes.maketrans(b"\0" + decimal, b" ."), delete=thousands)
    numbers[present] = np.fromiter(map(float, plain.split()), dtype=np.float64)
    return numbers
