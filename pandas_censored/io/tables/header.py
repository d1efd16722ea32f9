"""A table's header: the row of names, and the rows of units and limits around it."""

from dataclasses import dataclass

from pandas_censored.io.formats import Format
from pandas_censored.io.lexicon.units import is_unit
from pandas_censored.io.lexicon.words import (
    FLAG_ROLES,
    LIMIT_ROLES,
    key,
    role_of,
    row_role,
)
from pandas_censored.io.tables.head import Head
from pandas_censored.io.tables.kinds import Kind

PART_ROLES = ("value", "unit", *FLAG_ROLES, *LIMIT_ROLES)


@dataclass(eq=False)
class Header:
    """Rows are rows of ``head``."""

    head: Head
    names_row: int
    end: int  # the first row under the header
    value_columns: list[int]
    analyte_column: int | None = None
    format: Format | None = None

    @property
    def names(self) -> list[str]:
        return list(self.head.texts[self.names_row])

    def label(self, row: int) -> str:
        return self.head.label(row, max(min(self.value_columns, default=0), 1))

    def is_unit_row(self, row: int) -> bool:
        if (self.head.kinds[row, self.value_columns] >= Kind.DATE).sum() > 1:
            return False
        texts = [text for text in self.head.texts[row, self.value_columns] if text]
        units = sum(map(is_unit, texts))
        return 2 * units >= len(texts) > 0 or (row_role(self.label(row)) == "unit" and units > 0)

    def is_parts_row(self, row: int) -> bool:
        """Whether the row repeats ``Result, Qualifier`` under each sample or analyte."""
        return repeats_result(list(self.head.texts[row]))


def repeats_result(names: list[str]) -> bool:
    words = [key(name) for name in names if role_of(name) == "value"]
    return len(words) > len(set(words))
