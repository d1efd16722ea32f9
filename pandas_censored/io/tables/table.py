"""The table: named columns of data rows, cut out of a grid."""

import difflib
import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pandas_censored.io.grid import Column, Grid
from pandas_censored.io.lexicon.units import split_unit
from pandas_censored.io.lexicon.words import LIMIT_ROLES, key, role_of, row_role
from pandas_censored.io.options import Options
from pandas_censored.io.report import LabError, NoTableError, Report, Rows, listing, quote
from pandas_censored.io.tables.body import Body
from pandas_censored.io.tables.header import Header
from pandas_censored.io.tables.kinds import Kind, Kinds, classify, count_kinds
from pandas_censored.io.tables.names import column_names, unique, without_placeholder
from pandas_censored.io.tables.refusal import refusal


@dataclass(eq=False)
class Table:
    names: list[str]  # unique
    words: list[str]  # the word in each name that says what the column is
    columns: list[Column]
    positions: list[int]  # where each column is in the grid
    rows: Rows
    headings: Rows
    limit_rows: dict[int, str]  # rows of the grid that give each column's limit, and their labels
    header: Header
    grid: Grid
    options: Options
    blocks: dict[int, int]  # each column under an analyte's or sample's heading, and its results
    _units: dict[int, str]
    _unit_rows: Rows  # headings that give the unit of the rows below
    _counts: dict[int, NDArray[np.intp]] = field(default_factory=dict)

    def __len__(self) -> int:
        return len(self.rows)

    @property
    def report(self) -> Report:
        return self.grid.report

    @cached_property
    def indices(self) -> dict[str, int]:
        return {name: index for index, name in enumerate(self.names)}

    def base_name(self, index: int) -> str:
        """The name without the number that tells it from an equal one, as in ``RL.1``."""
        base = re.sub(r"\.\d+$", "", self.names[index])
        return base if base in self.indices else self.names[index]

    @cached_property
    def _by_base_name(self) -> dict[str, list[int]]:
        found = defaultdict(list)
        for index in range(len(self.names)):
            found[self.base_name(index)].append(index)
        return found

    def namesakes(self, index: int) -> list[int]:
        """The columns that the file gives the name of this one, itself included."""
        return self._by_base_name[self.base_name(index)]

    def is_repeated(self, index: int) -> bool:
        return len(self.namesakes(index)) > 1

    def are_equal(self, first: int, second: int) -> bool:
        pairs = self.columns[first].combine(self.columns[second], lambda a, b: "x" * (a != b))
        return pairs.is_empty

    def unit(self, index: int) -> str:
        """The unit in a row of units, or in the column's name."""
        for row in self.header.unit_rows:
            text = self.header_cell(row, index)
            if text.strip("-") and text != self.names[index] and key(text) not in ("unit", "units"):
                return text[1:-1] if text[0] + text[-1] in ("()", "[]") else text
        below = range(self.header.names_row + 1, self.header.end)
        labels = (self.base_name(index), *(self.header_cell(row, index) for row in below))
        return self._units.get(index) or next(
            filter(None, (split_unit(one)[1] for one in labels)), ""
        )

    def units(self, index: int) -> Column:
        """Each row's unit: that of the header, until a heading gives another."""
        stated = self.grid.columns[self.positions[index]].take(self._unit_rows)
        units = Column.concat([Column.constant(self.unit(index), 1), stated])
        return Column(units.codes[np.searchsorted(self._unit_rows, self.rows)], units.cells)

    def words_in(self, index: int) -> list[str]:
        """The cells of a column that are no results, dates or missing values."""
        column = self.columns[index]
        return list(column.texts[classify(column.cells, self.options) == Kind.TEXT])

    def first_word(self, index: int) -> str:
        word, column = self.words_in(index)[0], self.columns[index]
        row = self.rows[np.argmax(column.each(word.__eq__))]
        return f"{quote(self.names[index])} ({quote(word)} in row {row + 1})"

    def refusal(self, problem: str, choices: Sequence[Mapping[str, Any]]) -> LabError:
        return refusal(self.report, self.options, problem, choices)

    def role(self, index: int) -> str | None:
        return role_of(self.words[index])

    @cached_property
    def _head_kinds(self) -> Kinds | None:
        """The kinds of all cells, where the table is so short that finding its header gave them."""
        head = self.header.head
        is_data = np.isin(head.rows, self.rows[: len(head)])
        return head.kinds[is_data] if is_data.sum() == len(self) else None

    def counts(self, index: int) -> NDArray[np.intp]:
        """How many rows of the column are of each ``Kind``."""
        if self._head_kinds is not None:
            return np.bincount(self._head_kinds[:, self.positions[index]], minlength=len(Kind))
        if index not in self._counts:
            self._counts[index] = count_kinds(self.columns[index], self.options)
        return self._counts[index]

    def is_numeric(self, index: int) -> bool:
        counts = self.counts(index)
        return bool(counts[Kind.NUMBER :].sum() >= max(counts[Kind.TEXT : Kind.NUMBER].sum(), 1))

    def has_censored(self, index: int) -> bool:
        return self.is_numeric(index) and bool(self.counts(index)[Kind.WORD :].any())

    def has_signs(self, index: int) -> bool:
        """Whether the column holds results such as ``<1``, whatever its name says."""
        is_candidate = self.positions[index] in self.header.value_columns
        return is_candidate and self.is_numeric(index) and bool(self.counts(index)[Kind.CENSORED])

    @property
    def is_own_output(self) -> bool:
        """Whether this is a tidy table saved earlier, whose ``result`` supersedes all else."""
        return {"result", "is_qc"} <= set(self.names)

    def header_cell(self, row: int, index: int) -> str:
        return without_placeholder(self.header.head.texts[row, self.positions[index]])

    def constant(self, cell: str | float) -> Column:
        return Column.constant(cell, len(self))

    def find(self, name: object, argument: str) -> int:
        """The column that the user means by ``name``."""
        wanted = str(name)
        if wanted in self.indices:
            return self.indices[wanted]
        alike = [index for index, other in enumerate(self.names) if key(other) == key(wanted)]
        if len(alike) == 1:
            return alike[0]
        close = difflib.get_close_matches(wanted, self.names, n=1)
        hint = f"Did you mean {quote(close[0])}? " if close else ""
        raise self.report.error(
            f"{argument}={quote(wanted)} is not a column. {hint}"
            f"The columns are {listing(map(quote, self.names), 30)}.",
            NoTableError,
        )


def cut_table(grid: Grid, header: Header, options: Options) -> Table:
    names_row = int(header.head.rows[header.names_row])
    grid.report.facts["header"] = False if options.header is False else names_row
    above = names_row + (options.header is False)
    grid.report.skip(np.flatnonzero(grid.fill[:above]), "above the header")
    grid.report.skip(header.head.rows[header.names_row + 1 : header.end], "part of the header")
    body = Body(grid, header, options)
    rows = body.rows
    taken = slice(rows[0], rows[-1] + 1) if rows[-1] - rows[0] + 1 == len(rows) else rows
    columns = [column.take(taken) for column in grid.columns]
    names, words, blocks, units = column_names(header)
    kept = [
        i
        for i, column in enumerate(columns)
        if names[i] or not column.is_empty or options.header is False
    ]
    labels = {int(header.head.rows[row]): label for row, label in header.labels.items()}
    labels |= body.summaries
    places = {position: index for index, position in enumerate(kept)}
    if options.header is False:
        names = [f"column {i + 1}" for i in range(len(names))]
    return Table(
        unique([names[i] or f"Unnamed: {i}" for i in kept]),
        [words[i] for i in kept],
        [columns[i] for i in kept],
        kept,
        rows,
        body.headings,
        {row: label for row, label in labels.items() if row_role(label) in LIMIT_ROLES},
        header,
        grid,
        options,
        {places[i]: places[value] for i, value in blocks.items() if {i, value} <= places.keys()},
        {places[i]: unit for i, unit in units.items() if i in places},
        body.unit_rows,
    )
