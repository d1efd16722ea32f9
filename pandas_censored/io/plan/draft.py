"""A plan in the making: the roles settled so far, and the questions that evidence leaves open."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from pandas_censored.io.layouts.layout import Layout
from pandas_censored.io.plan.roles import FLAGS, LIMITS, NONE, write_role
from pandas_censored.io.report import LabError, listing, quote
from pandas_censored.io.tables.table import Table

GIVEN = "argument"
Choice = dict[str, Any]  # arguments of read_lab


class Assignment(NamedTuple):
    role: str
    evidence: str
    of: int | None = None  # a flag, limit or unit of no one column serves all results


class Companion(NamedTuple):
    """A column that describes a result, before it is known which."""

    role: str
    is_named: bool  # by its name too, and not by its cells alone


class Question(NamedTuple):
    problem: str
    columns: Sequence[int]
    choices: Sequence[Choice]


@dataclass(eq=False)
class Draft:
    table: Table
    named: Layout | None = None  # what a named format says
    shape: str = "wide"
    assigned: dict[int, Assignment] = field(default_factory=dict)
    questions: list[Question] = field(default_factory=list)
    series: dict[int, list[int]] = field(default_factory=dict)  # a column's like in other blocks
    doubtful: list[int] = field(default_factory=list)  # numbers left out that may be results
    _owners: dict[tuple[str, ...], set[int | None]] = field(default_factory=dict)

    def assign(self, index: int, role: str, evidence: str, of: int | None = None) -> None:
        """Settle a column, unless stronger evidence has done so before."""
        if index not in self.assigned:
            self.reassign(index, role, evidence, of)

    def reassign(self, index: int, role: str, evidence: str, of: int | None = None) -> None:
        if of is not None or index in self.assigned:
            self._owners.clear()
        self.assigned[index] = Assignment(role, evidence, of)

    def role(self, index: int) -> str:
        return self.assigned[index].role if index in self.assigned else NONE

    def having(self, *roles: str) -> list[int]:
        return [index for index, one in self.assigned.items() if one.role in roles]

    def label(self, role: str) -> int | None:
        """The column that holds this label for all results."""
        return next((i for i in self.having(role) if self.assigned[i].of is None), None)

    @property
    def free(self) -> list[int]:
        return [index for index in range(len(self.table.names)) if index not in self.assigned]

    def owners(self, *roles: str) -> set[int | None]:
        """The columns that have a companion in one of these roles."""
        if roles not in self._owners:
            found = (one.of for one in self.assigned.values() if one.role in roles)
            self._owners[roles] = set(found) - {None}
        return self._owners[roles]

    @property
    def qualified(self) -> set[int | None]:
        """The columns that have a flag or limit of their own, and so must be results."""
        return self.owners(*FLAGS, *LIMITS, "lower_bound")

    def names(self, indices: Iterable[int], most: int = 8) -> str:
        return listing((quote(self.table.names[index]) for index in indices), most)

    def choice(self, roles: Mapping[int, tuple[str, int | None]]) -> Choice:
        """The ``roles=`` that gives these columns these roles and owners."""
        names = self.table.names
        written = {
            names[index]: write_role(role, None if of is None else names[of])
            for index, (role, of) in roles.items()
        }
        return {"roles": written}

    def series_as(self, role: str, index: int, owner: int | None) -> Choice:
        """The same for a companion, and with it for its like in every other block."""
        tied = [i for i in self.series.get(index, ()) if i in self.assigned]
        alike = {i: (role, self.assigned[i].of) for i in tied if self.assigned[i].of is not None}
        return self.choice(alike | {index: (role, owner)})

    def all_as(self, role: str, indices: Iterable[int]) -> Choice:
        return self.choice(dict.fromkeys(indices, (role, None)))

    def ask(self, problem: str, columns: Sequence[int], choices: Sequence[Choice]) -> None:
        self.questions.append(Question(problem, columns, choices))

    def refusal(self, question: Question) -> LabError:
        return self.table.refusal(question.problem, question.choices)
