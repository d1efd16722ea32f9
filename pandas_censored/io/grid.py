"""The grid: every cell of a sheet or text file, before anything is known about its layout.

A column holds each distinct cell once and a small code for each row. Lab exports repeat
themselves, so all later steps work on the distinct cells and index the answer by the codes.
"""

import datetime
import re
import unicodedata
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from pandas_censored.io.options import Options
from pandas_censored.io.report import Mask, Report, Rows, listing, quote

Cells = NDArray[np.object_]

_INVISIBLE = re.compile("[\ufeff\u200b\u200e\u200f\u2060]")
_FULL_WIDTH_NUMBER = re.compile(r"[<>＜＞－ ]{0,3}[０-９．][０-９．，]*")
_UNUSUAL = re.compile(f"{_INVISIBLE.pattern}|[０-９]")
_KEPT_AS_TEXT = re.compile(r'="(.*)"')  # how exports stop Excel from dropping leading zeros


def objects(items: Iterable[Any]) -> Cells:
    return np.fromiter(items, dtype=object)


@dataclass(frozen=True, eq=False)
class Column:
    """``cells[codes]`` is the column. Cells are text or float, and ``cells[0]`` is ``""``."""

    codes: NDArray[np.integer]
    cells: Cells

    @classmethod
    def merged(cls, codes: NDArray[np.integer], cells: Cells) -> "Column":
        """Build a column from cells that may repeat and come in any order."""
        renumbered, distinct = pd.factorize(np.concatenate([objects([""]), cells]))
        return cls(narrow(renumbered[1:], len(distinct))[codes], distinct)

    @classmethod
    def of(cls, values: Iterable[Any]) -> "Column":
        """Build a column from Python values, such as a spreadsheet's."""
        cells = objects(map(as_cell, values))
        return cls.merged(np.arange(len(cells)), cells)

    @classmethod
    def constant(cls, cell: str | float, length: int) -> "Column":
        return cls.merged(np.zeros(length, np.int8), objects([cell]))

    @classmethod
    def concat(cls, parts: Sequence["Column"]) -> "Column":
        sizes = [len(part.cells) for part in parts]
        codes, cells = pd.factorize(np.concatenate([part.cells for part in parts]))
        lookups = np.split(narrow(codes, len(cells)), np.cumsum(sizes)[:-1])
        pieces = [lookup[part.codes] for lookup, part in zip(lookups, parts, strict=True)]
        return cls(np.concatenate(pieces), cells)

    def __len__(self) -> int:
        return len(self.codes)

    @property
    def is_empty(self) -> bool:
        return len(self.cells) == 1

    @property
    def filled(self) -> Mask:
        return self.codes != 0

    @cached_property
    def texts(self) -> Cells:
        """The distinct cells, numbers included, as text."""
        if pd.api.types.infer_dtype(self.cells) == "string":
            return self.cells
        return objects(map(cell_text, self.cells))

    def text(self, row: int) -> str:
        return cell_text(self.cells[self.codes[row]])

    def take(self, rows: Rows | Mask | slice) -> "Column":
        """These rows, without the cells that only other rows use."""
        codes = self.codes[rows]
        used = np.zeros(len(self.cells), bool)
        used[codes] = used[0] = True
        if used.all():
            return Column(codes, self.cells)
        return Column(narrow(np.cumsum(used) - 1, len(used))[codes], self.cells[used])

    def each(self, function: Callable[[str], Any], dtype: Any = bool) -> NDArray[Any]:
        """``function`` of each row's text, computed once for each distinct cell."""
        return np.fromiter(map(function, self.texts), dtype)[self.codes]

    def rewrite(self, function: Callable[[str], str]) -> "Column":
        return Column.merged(self.codes, objects(map(function, self.texts)))

    def replace(self, rows: Rows | Mask, other: "Column") -> "Column":
        """This column with ``other``, which has one entry for each of ``rows``, put in."""
        codes = self.codes.astype(np.intp)
        codes[rows] = other.codes.astype(np.intp) + len(self.cells)
        return Column.merged(codes, np.concatenate([self.cells, other.cells]))

    def combine(self, other: "Column", function: Callable[[str, str], str]) -> "Column":
        """``function`` of the two texts in each row, computed once for each distinct pair."""
        codes, pairs = pd.factorize(self.codes.astype(np.int64) * len(other.cells) + other.codes)
        ours, theirs = np.divmod(pairs, len(other.cells))
        return Column.merged(codes, objects(map(function, self.texts[ours], other.texts[theirs])))

    def tally(self, rows: Rows | Mask) -> str:
        """The commonest cells of these rows with their counts, for a message."""
        counts = np.bincount(self.codes[rows])
        order = np.argsort(-counts, kind="stable")[: np.count_nonzero(counts)]
        return listing(f"{quote(self.texts[code])} ({counts[code]:,})" for code in order)


@dataclass(eq=False)
class Grid:
    columns: list[Column]
    report: Report
    # Delimited text only: the number of fields on each line, and whether the last line is open.
    fields: NDArray[np.integer] | None = None
    ends_mid_line: bool = False
    # A loaded frame, whose rows are the last of the grid.
    frame: pd.DataFrame | None = field(default=None, repr=False)

    def __len__(self) -> int:
        return len(self.columns[0]) if self.columns else 0

    @cached_property
    def fill(self) -> NDArray[np.int32]:
        """The number of cells in each row that are not empty."""
        fill = np.zeros(len(self), np.int32)
        for column in self.columns:
            fill += column.filled
        return fill

    @property
    def leftmost(self) -> Column:
        """The first column that is not an empty margin."""
        return next((column for column in self.columns if not column.is_empty), self.columns[0])

    def first_cells(self, rows: Rows) -> Column:
        """The first cell that is not empty in each of these rows."""
        first = self.columns[0].take(rows)
        for column in self.columns[1:]:
            pending = np.flatnonzero(~first.filled)
            if not len(pending):
                break
            first = first.replace(pending, column.take(rows[pending]))
        return first


def narrow(codes: NDArray[Any], count: int) -> NDArray[np.integer]:
    """Codes below ``count`` in the smallest integer type that holds them."""
    return codes.astype(np.min_scalar_type(-count))


def cell_text(cell: str | float) -> str:
    return cell if isinstance(cell, str) else repr(cell).removesuffix(".0")


def clean(text: str) -> str:
    if not text.isascii():
        text = _INVISIBLE.sub("", text)
        if _FULL_WIDTH_NUMBER.fullmatch(text):
            text = unicodedata.normalize("NFKC", text)
    text = text.strip()
    if text.startswith(
        ("'=", "'+", "'-", "'@")
    ):  # how CSV writers keep a label from being a formula
        return text[1:]
    kept = _KEPT_AS_TEXT.fullmatch(text) if text.startswith("=") else None
    return kept[1].strip() if kept else text


def are_clean(texts: list[str]) -> bool:
    """Whether `clean` has nothing to do, found without a Python call for each cell."""
    joined = "\0" + "\0".join(texts)
    if '\0="' in joined or "\0'" in joined or (not joined.isascii() and _UNUSUAL.search(joined)):
        return False
    return list(map(str.strip, texts)) == texts


def as_cell(value: Any) -> str | float:
    """A typed number stays a number, so that no decimal mark applies to it. The rest is text."""
    if isinstance(value, str):
        return clean(value)
    if isinstance(value, float | np.floating):
        # Through text, so that a float32 0.1 does not become 0.10000000149.
        return "" if value != value else float(str(value))
    if isinstance(value, int | np.integer) and not isinstance(value, bool):
        return float(value) if abs(int(value)) < 2**53 else str(value)
    if value is None or value is pd.NA or value is pd.NaT:
        return ""
    if isinstance(value, datetime.datetime):
        return value.isoformat(sep=" ").removesuffix(" 00:00:00")
    return clean(str(value))


def check_size(height: int, width: int, options: Options, report: Report) -> None:
    """Refuse a grid before it is built: a small file can describe a huge one."""
    if width > options.max_columns:
        raise report.error(
            f"there are {width:,} columns, over the limit of {options.max_columns:,}. "
            "If that is right, raise max_columns=."
        )
    if height * width * 8 > options.max_bytes:
        raise report.error(
            f"{height:,} rows by {width:,} columns take more memory than the limit of "
            f"{options.max_bytes:,} bytes. Delete any stray cell far outside the table, "
            "or raise max_bytes=."
        )


def check_cell_lengths(grid: Grid, options: Options) -> None:
    for position, column in enumerate(grid.columns):
        if max(map(len, column.texts)) > options.max_cell_length:
            row = int(np.argmax(column.each(len, np.int64) > options.max_cell_length))
            raise grid.report.error(
                f"the cell in row {row + 1}, column {position + 1} is longer than the limit of "
                f"{options.max_cell_length:,} characters. Look there for a stray quote, "
                "or raise max_cell_length=."
            )
