"""Where a table ends and another starts below it."""

import re
from itertools import pairwise
from typing import NoReturn

import numpy as np

from pandas_censored.io.grid import Column, Grid
from pandas_censored.io.lexicon.words import role_of
from pandas_censored.io.options import Options
from pandas_censored.io.report import (
    LabError,
    Level,
    Mask,
    PagesError,
    Rows,
    count_of,
    listing,
    quote,
    rows_named,
)
from pandas_censored.io.tables.header import Header
from pandas_censored.io.tables.kinds import Kind, Kinds, classify, row_kinds
from pandas_censored.io.tables.refusal import refusal

FOOTER_ROWS = 60
MOST_BLOCKS = 40
PAGE = re.compile(r"(?i)page|seite|página")
_MOST_BLOCK_ROWS = 60


class StackedTables:
    """The rows under a header, and the steps that tell later tables from them."""

    def __init__(self, grid: Grid, header: Header, options: Options) -> None:
        self._grid, self._header, self._options = grid, header, options
        self._report = grid.report
        self._names_row = int(header.head.rows[header.names_row])
        start = int(header.head.rows[header.end - 1]) + 1
        start = max(start, (options.first_row or 0) - 1)
        self.rows: Rows = start + np.flatnonzero(grid.fill[start:] > 0)
        self.headings: Rows = self.rows[:0]

    def _drop(self, rows: Rows, reason: str) -> None:
        if len(rows):
            self._report.skip(rows, reason)
            self.rows = self.rows[~np.isin(self.rows, rows)]

    def _kinds(self, rows: Rows, positions: list[int] | None = None) -> Kinds:
        columns = self._grid.columns
        if positions is not None:
            columns = [columns[position] for position in positions]
        cells = Column.concat([Column.constant("", 0), *(c.take(rows) for c in columns)])
        return row_kinds(cells, self._options).reshape(len(columns), len(rows)).T

    def _title(self, names_row: int) -> int | None:
        """The row of words, if any, that stands over a block's names."""
        above = np.flatnonzero(self._grid.fill[max(names_row - 2, 0) : names_row])
        rows = above[-1:] + max(names_row - 2, 0)
        is_short = len(rows) and self._grid.fill[rows[0]] <= max(self._grid.fill[names_row] / 2, 1)
        return int(rows[0]) if is_short and (self._kinds(rows) < Kind.DATE).all() else None

    def _text(self, row: int | None) -> str:
        cells = () if row is None else (column.text(row) for column in self._grid.columns)
        return " ".join(filter(None, cells))

    def _check_titles(self, starts: list[int]) -> None:
        """Blocks under different titles, such as counts and concentrations, must not be pooled."""
        titles = [self._title(row) for row in starts]
        texts = [self._text(row) for row in titles]
        if len({text for text in texts if not PAGE.search(text)} - {""}) < 2:
            return
        first = self._grid.leftmost
        ends = [row if title is None else title for row, title in zip(starts, titles, strict=True)]
        ends = [*ends[1:], len(self._grid)]
        blocks = [
            self.rows[(self.rows > a) & (self.rows < b)] for a, b in zip(starts, ends, strict=True)
        ]
        has_labels = (
            self._kinds(blocks[0][:5], [self._grid.columns.index(first)]) != Kind.DATE
        ).all()
        is_again = has_labels and np.isin(first.codes[blocks[1]], first.codes[blocks[0]]).all()
        if self._header.analyte_column is not None:
            is_again = False  # the same analytes, at another site
        if is_again or any(row is not None and self._grid.fill[row] > 1 for row in titles):
            self._refuse_blocks(starts, blocks, f"under the titles {listing(map(quote, texts), 8)}")
        if titles[0] is not None:
            self.headings = np.array([titles[0]])

    def _refuse_blocks(
        self, starts: list[int], blocks: list[Rows], how: str, kind: type[LabError] = LabError
    ) -> NoReturn:
        choices = [
            {"header": start, "last_row": int(rows[-1]) + 1}
            for start, rows in zip(starts, blocks, strict=True)
            if len(rows) and rows[-1] > start
        ]
        problem = f"tables stand one below another, {how}. Read them one at a time"
        raise refusal(self._report, self._options, problem, choices, kind)

    def _drop_second_table(self) -> None:
        grid, first = self._grid, self._grid.leftmost
        after_gap = (grid.fill[self.rows - 1] <= 1) & (grid.fill[self.rows] > 1)
        # A crosstab's next page needs no gap, and may have numbers for the names of its samples.
        labels = set(first.codes[self._header.head.rows[: self._header.end]]) - {0}
        is_page = np.isin(first.codes[self.rows], list(labels)) & (grid.fill[self.rows] > 1)
        is_page &= self._header.format is None and self._options.header is not False
        pages = self.rows[is_page][:MOST_BLOCKS]
        of_results = Kind.NUMBER if self._is_like_long() else Kind.WORD
        pages = pages[(self._kinds(pages) < of_results).all(axis=1)]
        pages = pages[(pages > self.rows[:1].sum()) & self._are_headings(pages)]
        rows = self.rows[after_gap & (self.rows > self.rows[:1].sum())]
        kinds = self._kinds(rows, self._header.value_columns)
        wordy = (kinds == Kind.TEXT).any(axis=1) & (kinds < Kind.NUMBER).all(axis=1)
        starts = [row for row in map(int, rows[wordy][:FOOTER_ROWS]) if self._starts_table(row)]
        if starts or len(pages):
            self._cut(sorted({*starts, *map(int, pages)}))

    def _are_headings(self, rows: Rows) -> Mask:
        labels = self._grid.leftmost.take(rows)
        return labels.each(lambda text: role_of(text) in ("analyte", "site", "sample", "date"))

    def _starts_table(self, row: int) -> bool:
        first = self._grid.leftmost
        above = self.rows[self.rows < row]
        if first.codes[row] and first.codes[row] in first.codes[above]:
            return False
        if first.text(row).endswith(":") and self._grid.fill[row] <= 2:
            return False  # a footer
        kinds = self._kinds(np.array([row]))
        return not (kinds == Kind.NUMBER).any() and (
            self._header.analyte_column is not None or not (kinds == Kind.DATE).any()
        )

    def _cut(self, starts: list[int]) -> None:
        """Leave out the tables below the first, unless it may be they that hold the results."""
        starts = [row for row in starts if row - 1 not in starts]
        edges = [self._names_row, *starts, len(self._grid)]
        blocks = [self.rows[(self.rows > a) & (self.rows < b)] for a, b in pairwise(edges)]
        kinds = [self._kinds(rows[:_MOST_BLOCK_ROWS]) for rows in blocks]
        has_numbers = [(one >= Kind.NUMBER).any(axis=1) for one in kinds]
        tables = [place for place, rows in enumerate(has_numbers) if rows.any() and place]
        below = self.rows[self.rows >= starts[0]]
        if tables:
            heads = [self._names_row, *(self._names_in(edges[i], blocks[i]) for i in tables)]
            bodies = [self._without_notes(blocks[i]) for i in (0, *tables)]
            is_censored = [self._has_censoring(rows) for rows in bodies]
            is_page = self._header.analyte_column is not None and not self._is_like_long()
            is_page &= self._grid.leftmost.text(heads[1]) == self._grid.leftmost.text(heads[0])
            where = f"from {rows_named(np.array(heads))}"
            if is_page and (any(is_censored[1:]) or self._options.tidy):
                self._refuse_blocks(heads, bodies, where, PagesError)
            if any(is_censored[1:]) and not is_censored[0]:
                self._refuse_blocks(heads, bodies, where)
            self._report.warn(
                f"a second table starts in row {edges[tables[0]] + 1} and was left out "
                f"({count_of(len(below), 'row')}). Pass header={heads[1]} to read that one.",
                level=Level.LOST,
            )
        self._drop(below, "second table or notes")

    def _is_like_long(self) -> bool:
        return sum(role_of(name) == "value" for name in self._header.names) == 1

    def _names_in(self, start: int, rows: Rows) -> int:
        """A later table's row of names: one that starts as ours does, or else its fullest."""
        first, rows = self._grid.leftmost, np.append(start, rows[:MOST_BLOCKS])
        ours = first.codes[self._names_row]
        alike = rows[first.codes[rows] == ours] if ours else rows[:0]
        wordy = rows[np.logical_and.accumulate((self._kinds(rows) < Kind.DATE).all(axis=1))]
        fullest = wordy[np.argsort(-self._grid.fill[wordy], kind="stable")]
        return int(np.concatenate([alike, fullest, [start]])[0])

    def _without_notes(self, rows: Rows) -> Rows:
        tail = rows[-FOOTER_ROWS:]
        with_numbers = tail[(self._kinds(tail) >= Kind.NUMBER).any(axis=1)]
        return rows[rows <= with_numbers[-1]] if len(with_numbers) else rows

    def _has_censoring(self, rows: Rows) -> bool:
        cells = Column.concat([column.take(rows) for column in self._grid.columns])
        marks = np.isin(cells.texts, ["<", ">", "U", "UJ"])
        return bool(marks.any() or (classify(cells.cells, self._options) >= Kind.WORD).any())
