"""The table: named columns of data rows, cut out of a grid."""

import difflib
import re
from collections import Counter
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from pandas_censored.io.grid import Column, Grid
from pandas_censored.io.lexicon.dates import is_date
from pandas_censored.io.lexicon.units import is_unit, split_unit
from pandas_censored.io.lexicon.words import key, role_of
from pandas_censored.io.options import Options
from pandas_censored.io.report import NoTableError, Report, Rows, listing, quote
from pandas_censored.io.tables.body import Body
from pandas_censored.io.tables.header import PART_ROLES, Header
from pandas_censored.io.tables.kinds import Kind, count_kinds

_ROWS_ABOVE = 12
_PLACEHOLDER = re.compile(r"Unnamed: \d+(_level_\d+)?")


@dataclass(eq=False)
class Table:
    names: list[str]  # unique
    words: list[str]  # the word in each name that says what the column is
    columns: list[Column]
    positions: list[int]  # where each column is in the grid
    rows: Rows
    headings: Rows
    header: Header
    grid: Grid
    options: Options
    _counts: dict[int, NDArray[np.intp]] = field(default_factory=dict)

    def __len__(self) -> int:
        return len(self.rows)

    @property
    def report(self) -> Report:
        return self.grid.report

    def role(self, index: int) -> str | None:
        return role_of(self.words[index])

    def counts(self, index: int) -> NDArray[np.intp]:
        """How many rows of the column are of each ``Kind``."""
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
        return _without_placeholder(self.header.head.texts[row, self.positions[index]])

    def constant(self, cell: str | float) -> Column:
        return Column.constant(cell, len(self))

    def find(self, name: object, argument: str) -> int:
        """The column that the user means by ``name``."""
        wanted = str(name)
        if wanted in self.names:
            return self.names.index(wanted)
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
    grid.report.facts["header"] = names_row
    grid.report.skip(np.flatnonzero(grid.fill[:names_row]), "above the header")
    grid.report.skip(header.head.rows[header.names_row + 1 : header.end], "part of the header")
    body = Body(grid, header, options)
    rows = body.rows
    taken = slice(rows[0], rows[-1] + 1) if rows[-1] - rows[0] + 1 == len(rows) else rows
    columns = [column.take(taken) for column in grid.columns]
    names, words = _names(header)
    kept = [i for i, column in enumerate(columns) if names[i] or not column.is_empty]
    return Table(
        _unique([names[i] or f"Unnamed: {i}" for i in kept]),
        [words[i] for i in kept],
        [columns[i] for i in kept],
        kept,
        rows,
        body.headings,
        header,
        grid,
        options,
    )


def _without_placeholder(text: str) -> str:
    return "" if _PLACEHOLDER.fullmatch(text) else " ".join(text.split())


def _names(header: Header) -> tuple[list[str], list[str]]:
    """Each column's name, filled in from the other header rows where the main one is silent."""
    head = header.head
    below = list(range(header.names_row + 1, header.end))
    above = [row for row in range(header.names_row)[::-1][:_ROWS_ABOVE] if head.fill[row] > 1]
    rows = [header.names_row, *below, *above]
    cells = {row: list(map(_without_placeholder, head.texts[row])) for row in rows}
    names = _moved_off_signs(header, cells[header.names_row])
    own = set(names)
    for row in sorted(below, key=lambda r: -head.known_words(r)) + sorted(
        above, key=lambda r: -len(set(head.texts[r, header.value_columns]))
    ):
        for i, text in enumerate(cells[row]):
            is_name = head.kinds[row, i] == Kind.TEXT and not is_unit(text) and text[-1:] != ":"
            if is_name and text and not names[i]:
                names[i] = f"{text}.1" if text in own else text
    parts = next((row for row in rows if header.is_parts_row(row)), None)
    if parts is not None:
        owners = [cells[row] for row in rows if row != parts and not header.is_unit_row(row)]
        return _names_with_parts(names, cells[parts], owners)
    return _qualified(names, [cells[row] for row in above[:1] + below]), names


def _moved_off_signs(header: Header, names: list[str]) -> list[str]:
    """A name merged over a sign and its number is stored with the sign."""
    signs = {
        i: set(header.head.texts[header.end :, i]) - {""}
        for i in range(len(names) - 1)
        if names[i] and not role_of(names[i]) and not names[i + 1] and i + 1 in header.value_columns
    }
    pairs = [i for i, found in signs.items() if found <= set("<>=")]
    names = list(names)
    if any(signs[i] for i in pairs):
        for i in pairs:
            names[i], names[i + 1] = f"{split_unit(names[i])[0]} sign", names[i]
    return names


def _names_with_parts(
    names: list[str], parts: list[str], other_rows: list[list[str]]
) -> tuple[list[str], list[str]]:
    """``Result, Flag`` under ``Pb`` become ``Pb, Pb Flag``."""
    first = next(i for i, part in enumerate(parts) if role_of(part) == "value")
    owners = max(
        other_rows,
        key=lambda row: (len(set(row[first:])), not is_date(row[first])),
        default=[""] * len(parts),
    )
    start = first - (first > 0 and bool(owners[first - 1]) and not owners[first])
    names, words, owner = list(names), list(names), ""
    for i, part in enumerate(parts):
        if i < start or role_of(part) not in PART_ROLES:
            names[i] = words[i] = part if role_of(part) else names[i]
            continue
        owner = owners[i] or owner
        is_value = role_of(part) == "value"
        names[i] = (owner or part) if is_value else f"{owner} {part}".strip()
        words[i] = names[i] if is_value else part
    return names, words


def _qualified(names: list[str], other_rows: list[list[str]]) -> list[str]:
    """Equal names, told apart by another header row: ``Pb Total``, ``Pb Dissolved``."""
    counts = Counter(names)
    repeated = [i for i, name in enumerate(names) if counts[name] > 1 and not role_of(name)]
    for row in other_rows:
        spread = [""]
        for text in row:  # a merged cell stands over the columns to its right
            spread.append(text or spread[-1])
        longer = {i: f"{names[i]} {spread[i + 1]}".strip() for i in repeated if names[i]}
        if len(set(longer.values())) == len(longer):
            return [longer.get(i, name) for i, name in enumerate(names)]
    return names


def _unique(names: list[str]) -> list[str]:
    taken, seen, unique = set(names), Counter[str](), []
    for name in names:
        candidate = name
        while seen[name] and candidate in taken:
            candidate = f"{name}.{seen[name]}"
            seen[name] += candidate in taken
        seen[name] += 1
        taken.add(candidate)
        unique.append(candidate)
    return unique
