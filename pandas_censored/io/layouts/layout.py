"""A layout says where a table's results are, and what is known about each."""

from dataclasses import dataclass, field

from pandas_censored.io.formats import Format
from pandas_censored.io.grid import Column
from pandas_censored.io.lexicon.codes import Vocabulary
from pandas_censored.io.tables.table import Table

# Each label's role, and the column that it becomes in a tidy table.
TIDY_NAMES = {
    "site": "site",
    "analyte": "analyte",
    "fraction": "fraction",
    "matrix": "matrix",
    "unit": "unit",
    "date": "sampled_at",
}


@dataclass(eq=False)
class Flag:
    """A column of signs, qualifiers or conditions."""

    name: str
    column: Column
    vocabulary: Vocabulary
    # A code that is not understood makes its result missing if this column is where censoring
    # is stated. If it only adds to another, the number stands. Free text goes unreported.
    is_authority: bool = True
    is_free_text: bool = False


@dataclass(eq=False)
class Limit:
    name: str
    column: Column
    unit: Column | None = None
    type: Column | None = None
    role: str = "limit"  # or "detection_limit", "quantitation_limit", "upper_limit", "given"


@dataclass(eq=False)
class Measure:
    """One column of results, with the columns that qualify it."""

    index: int
    flags: list[Flag] = field(default_factory=list)
    limits: list[Limit] = field(default_factory=list)  # in order of preference
    unit: Column | None = None
    companions: list[int] = field(default_factory=list)
    labels: dict[str, str] = field(default_factory=dict)  # what the header says, by role
    completed: Column | None = None  # its cells, with what a twin column adds
    extras: dict[str, Column] = field(default_factory=dict)  # such as its uncertainty, by name
    other_bound: Column | None = None  # the far end of a censored result's interval
    missing: tuple[float, ...] = ()  # numbers that stand for no result, whatever their flag
    may_hold_words: bool = False  # they become missing with a warning, and are not refused
    in_cell_uncertainty: Column | None = None

    def column(self, table: Table) -> Column:
        return table.columns[self.index] if self.completed is None else self.completed


@dataclass(eq=False)
class Layout:
    kind: str  # "long", "wide" or "crosstab"
    measures: list[Measure]
    roles: dict[str, int]  # columns that describe a row: site, analyte, date, time, ...
    derived: dict[str, Column] = field(default_factory=dict)  # the same, where worked out
    qc: list[tuple[Column, str]] = field(default_factory=list)  # a column, and its QC codes
    format: Format | None = None
    explained: set[int] = field(default_factory=set)  # columns known not to censor a result
