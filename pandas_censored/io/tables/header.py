"""A table's header: the row of names, and the rows of units and limits around it."""

import re
from collections import defaultdict
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
import pandas as pd

from pandas_censored.io.formats import Format
from pandas_censored.io.lexicon.units import is_unit, split_unit
from pandas_censored.io.lexicon.words import (
    FLAG_ROLES,
    LIMIT_ROLES,
    key,
    rank_of,
    role_of,
    row_role,
    with_role,
)
from pandas_censored.io.tables.head import Head, names_analyte
from pandas_censored.io.tables.kinds import Kind

OF_A_SAMPLE = ("site", "sample", "date", "time", "qc", "fraction", "matrix", "about", "analyte")
PART_ROLES = ("value", "unit", "uncertainty", *FLAG_ROLES, *LIMIT_ROLES)


@dataclass(eq=False)
class Header:
    """Rows are rows of ``head``."""

    head: Head
    names_row: int
    end: int  # the first row under the header
    value_columns: list[int]
    analyte_column: int | None = None
    format: Format | None = None
    _value_parts: dict[int, int | None] = field(default_factory=dict)

    @property
    def names(self) -> list[str]:
        return list(self.head.texts[self.names_row])

    def label(self, row: int) -> str:
        first = max(min(self.value_columns, default=0), 1)
        is_indented = not self.head.kinds[row, :first].any()
        return self.head.label(row, None if is_indented else first)

    @cached_property
    def labels(self) -> dict[int, str]:
        """What each header row but that of the names starts with, such as ``LOD``."""
        rows = [row for row in range(self.end) if row != self.names_row]
        return {row: self.label(row) for row in rows if not self.is_parts_row(row)}

    @cached_property
    def unit_rows(self) -> list[int]:
        rows = (*range(self.names_row + 1, self.end), *range(self.names_row)[::-1][:3])
        return list(filter(self.is_unit_row, rows))

    @property
    def has_units(self) -> bool:
        return any(map(self.is_unit_row, range(self.names_row, self.end)))

    def is_unit_row(self, row: int) -> bool:
        if (self.head.kinds[row, self.value_columns] >= Kind.DATE).sum() > 1:
            return False
        texts = [text for text in self.head.texts[row, self.value_columns] if text]
        units = sum(map(is_unit, texts))
        return 2 * units >= len(texts) > 0 or (row_role(self.label(row)) == "unit" and units > 0)

    def names_labels(self, row: int) -> bool:
        """Whether the row has ``Site, Date`` on the left, and leaves the results to a row above."""
        texts = self.head.texts[row]
        if row == self.names_row or (self.head.kinds[row] >= Kind.DATE).any():
            return False
        named = sum(bool(texts[c] and self.names[c]) for c in self.value_columns)
        labels = with_role(list(texts), *OF_A_SAMPLE)
        return len(labels) > 1 and named <= len(set(labels) & set(self.value_columns)) < len(
            self.value_columns
        )

    def is_parts_row(self, row: int) -> bool:
        """Whether the row repeats ``Result, Qualifier`` under each sample or analyte."""
        return self.value_part(row) is not None

    def value_part(self, row: int) -> int | None:
        """The first column of results in such a row."""
        if row not in self._value_parts:
            self._value_parts[row] = _value_part(self.head, row)
        return self._value_parts[row]


def repeats_result(names: list[str]) -> bool:
    words = [part_key(name) for name in names if role_of(name) == "value"]
    return len(words) > len(set(words))


def part_key(name: str) -> str:
    return key(split_unit(re.sub(r"\.\d+$", "", name))[0])


def _value_part(head: Head, row: int) -> int | None:
    parts = list(head.texts[row])
    groups: dict[str, list[int]] = defaultdict(list)
    for column in map(int, np.flatnonzero(head.kinds[row] == Kind.TEXT)):
        groups[part_key(parts[column])].append(column)
    repeated = [columns for columns in groups.values() if len(columns) > 1]
    if named := [columns for columns in repeated if role_of(parts[columns[0]]) == "value"]:
        return min(named, key=lambda columns: (-len(columns), rank_of(parts[columns[0]])))[0]
    # With no such word, there must be one heading above for each round of the same names.
    if len(repeated) < 2 or not row or head.fill[row - 1] >= head.fill[row] or head.is_data[row]:
        return None
    count = int((head.kinds[row - 1, repeated[0][0] :] != Kind.EMPTY).sum())
    if any(len(columns) != count or names_analyte(parts[columns[0]]) for columns in repeated):
        return None
    unknown = [columns for columns in repeated if role_of(parts[columns[0]]) is None]
    return _greatest_part(head, row, [one for one in unknown if not is_unit(parts[one[0]])])


def _greatest_part(head: Head, row: int, parts: list[list[int]]) -> int | None:
    """Results are the one part with censored cells, or else exceed their limits and errors."""
    kinds = [head.kinds[row + 1 :, columns] for columns in parts]
    parts = [columns for columns, k in zip(parts, kinds, strict=True) if not (k == Kind.TEXT).any()]
    censored = [c for c in parts if (head.kinds[row + 1 :, c] >= Kind.WORD).any()]
    if censored:
        return censored[0][0] if len(censored) == 1 else None
    numbers = [
        pd.to_numeric(pd.Series(head.texts[row + 1 :, c].ravel()).str.replace(",", "."), "coerce")
        for c in parts
    ]
    for columns, ours in zip(parts, numbers, strict=True):
        is_greatest = all(not ((ours < theirs) & (ours > 0)).any() for theirs in numbers)
        if is_greatest and (len(parts) == 1 or all(ours.nunique() >= x.nunique() for x in numbers)):
            return columns[0]
    return None
