"""Tying a companion whose name does not say whose it is: by the block that it repeats in.

In ``Lead, RL, Qual, Zinc, RL, Qual`` each ``Qual`` has a result to its left, but the last has none
to its right. Where both sides fit, the cells decide, or else the user does.
"""

import re
from collections import Counter, defaultdict

import numpy as np

from pandas_censored.io.layouts import flags
from pandas_censored.io.lexicon.analytes import is_analyte, is_field_reading
from pandas_censored.io.lexicon.names import words_of
from pandas_censored.io.lexicon.words import is_identifier, key
from pandas_censored.io.plan.draft import Draft
from pandas_censored.io.plan.infer import contents
from pandas_censored.io.plan.infer.companions import Columns
from pandas_censored.io.plan.roles import FLAGS, LIMITS
from pandas_censored.io.tables.kinds import Kind, row_kinds

Ties = dict[int, int]  # companion: result

ENOUGH_MARKS = 3  # fewer can look like nondetects by chance
_MOST_CHOICES = 6
_SELDOM_FLAGGED = re.compile(r"log(10)?|ln|half|imputed|length|weight|volume")


def _has_unflagged_name(name: str) -> bool:
    return any(map(_SELDOM_FLAGGED.fullmatch, words_of(name)))


class Blocks:
    def __init__(self, draft: Draft, columns: Columns, main: int | None) -> None:
        """``main`` is the one column of results, if that is known."""
        self._draft, self._table, self._main = draft, draft.table, main
        self._loose = {i: one for i, one in columns.loose.items() if i not in draft.assigned}
        self._numbers = [i for i in columns.numbers if draft.role(i) in ("none", "value")]
        likely = [index for index in self._numbers if not self._is_unlikely(index)]
        self._likely = (
            [i for i in likely if not self._is_field_reading(i)] or likely or self._numbers
        )
        self._owners = {*self._numbers, *filter(self._may_own, range(len(self._table.names)))}
        self._settled: list[set[int]] = []

    def tie(self) -> None:
        groups = self._groups()
        sides = [self._sides(members) for members in groups]
        # A group that only one side fits shows where the blocks are for the others.
        for members, options in sorted(
            zip(groups, sides, strict=True), key=lambda pair: len(pair[1])
        ):
            if options:
                self._tie_group(members, options)
        asked = {index for question in self._draft.questions for index in question.columns}
        grouped = {
            i for members, options in zip(groups, sides, strict=True) if options for i in members
        }
        for index in self._loose:
            if index not in asked and index not in grouped:
                self._tie_single(index)

    def _is_unlikely(self, index: int) -> bool:
        table = self._table
        if self._draft.role(index) == "value" or table.has_censored(index):
            return False
        is_serial = contents.holds_serials(table, index) and not is_analyte(table.names[index])
        name = table.names[index]
        return is_serial or _has_unflagged_name(name) or is_identifier(name)

    def _is_field_reading(self, index: int) -> bool:
        return is_field_reading(self._table.names[index]) and index != self._main

    def _may_own(self, index: int) -> bool:
        """Depths, standards and analytes with no results can head a block too."""
        table = self._table
        if index in self._loose or index in self._draft.assigned or not table.words[index]:
            return False
        if table.role(index) in ("about", "criterion"):
            return table.is_numeric(index)
        is_blank = not table.counts(index)[Kind.TEXT :].any()
        is_result = is_blank or is_analyte(table.names[index]) or table.counts(index)[Kind.CENSORED]
        return table.role(index) is None and bool(is_result) and not table.is_repeated(index)

    def _groups(self) -> list[list[int]]:
        """Companions of one name, and then those of one role that each have a name of their own."""
        is_long = self._main is not None and self._draft.label("analyte") is not None
        by_name: dict[str, list[int]] = defaultdict(list)
        for index in self._loose:
            name = self._table.base_name(index) if self._table.words[index] else ""
            by_name[key(name) if is_long else re.sub(r"\d", "", key(name))].append(index)
        by_role: dict[str, list[int]] = defaultdict(list)
        for members in by_name.values():
            if len(members) == 1 and not is_long:
                by_role[self._loose[members[0]].role] += members
        return [group for group in (*by_name.values(), *by_role.values()) if len(group) > 1]

    def _sides(self, members: list[int]) -> list[Ties]:
        """The ties to the left and those to the right, if they give each result an equal share."""
        options = []
        for step in (-1, 1):
            ties = {i: owner for i in members if (owner := self._next_owner(i, step)) is not None}
            shares = Counter(ties.values())
            if len(ties) == len(members) and len(shares) > 1 and len(set(shares.values())) == 1:
                options.append(ties)
        return options

    def _next_owner(self, index: int, step: int) -> int | None:
        table = self._table
        for other in range(index + step, len(table.names) if step > 0 else -1, step):
            if other in self._owners:
                return other
            is_tied = other in self._draft.assigned and self._draft.assigned[other].of is not None
            if not (other in self._loose or is_tied or table.is_repeated(other)):
                break
        return None

    def _tie_group(self, members: list[int], options: list[Ties]) -> None:
        ties, evidence = options[0], "its place in a repeating block"
        if len(options) == 2:
            chosen = self._by_cells(options) or self._by_edges(members, options)
            if chosen is None:
                self._ask_for_side(members, options)
                return
            ties, evidence = chosen
        self._settled.append(set(ties.values()))
        for index, owner in ties.items():
            self._draft.assign(index, self._loose[index].role, evidence, owner)

    def _by_cells(self, options: list[Ties]) -> tuple[Ties, str] | None:
        marks = {index: int(self._marked(index).sum()) for index in options[0]}
        total = sum(marks.values())
        if total < ENOUGH_MARKS:
            return None
        shares = [
            sum(marks[i] for i, owner in ties.items() if self._fits(i, owner)) / total
            for ties in options
        ]
        if max(shares) < 0.8 or min(shares) > 0.4:
            return None
        return options[int(np.argmax(shares))], "its block, where it marks the least numbers"

    def _by_edges(self, members: list[int], options: list[Ties]) -> tuple[Ties, str] | None:
        """The sides differ in the columns at the two ends, of which one may be no result."""
        alike = [ties for ties in options if set(ties.values()) in self._settled]
        if len(alike) == 1:
            return alike[0], "its place in a repeating block"
        left, right = (set(ties.values()) for ties in options)
        weights = [
            min((self._weight(i, owner) for i, owner in ties.items() if owner in ends), default=1)
            for ties, ends in zip(options, (left - right, right - left), strict=True)
        ]
        best = int(np.argmax(weights))
        # Signs stand before their numbers by custom, and all else after them.
        usual = int(any(contents.holds_signs(self._table, index) for index in members))
        if weights[0] != weights[1] and (min(weights) == 0 or best == usual):
            return options[best], "its block, and the columns at both ends of the blocks"
        return None

    def _weight(self, index: int, owner: int) -> int:
        """How much a column looks like a result with this companion: 0 not, 1 may be, 2 is."""
        table = self._table
        if self._is_field_reading(owner):
            return 0 if self._marked(index).any() else 1
        if owner not in self._numbers:
            return int(is_analyte(table.names[owner]) or not table.role(owner))
        if self._is_unlikely(owner):
            return 0
        is_known = is_analyte(table.names[owner]) or table.unit(owner) or table.has_censored(owner)
        return 2 if is_known or self._draft.role(owner) == "value" else 1

    def _ask_for_side(self, members: list[int], options: list[Ties]) -> None:
        draft, table = self._draft, self._table
        role = self._loose[members[0]].role
        owners = {owner for ties in options for owner in ties.values()}
        needs_limits = any(table.counts(owner)[Kind.WORD] for owner in owners)
        is_needed = role == "unit" or (role in LIMITS and needs_limits)
        if is_needed or any(self._marked(index).any() for index in members):
            draft.ask(
                f"it is not clear whether each of {draft.names(members)} belongs to the column on "
                "its left or on its right",
                members,
                [
                    draft.choice({i: (self._loose[i].role, owner) for i, owner in ties.items()})
                    for ties in options
                ],
            )

    def _marked(self, index: int) -> np.ndarray:
        """The rows that a flag says are below a limit."""
        table, role = self._table, self._loose[index].role
        if role not in FLAGS:
            return np.zeros(len(table), bool)
        return flags.rows_below(table, table.columns[index], flags.vocabulary(table, index, role))

    def _fits(self, index: int, owner: int) -> bool:
        table, analyte = self._table, self._draft.label("analyte")
        nearby = [i for i, one in self._loose.items() if one.role in LIMITS and abs(i - owner) < 5]
        return contents.fits_limits(
            contents.plain_numbers(table.columns[owner]),
            self._marked(index),
            None if analyte is None else table.columns[analyte],
            [contents.plain_numbers(table.columns[i]) for i in nearby],
        )

    def _tie_single(self, index: int) -> None:
        draft, table, one = self._draft, self._table, self._loose[index]
        beside = [i for i in (index - 1, index + 1) if i in self._owners]
        rivals = self._rivals(index, beside)
        if one.role == "unit":
            return  # it serves all results
        if self._is_a_standards_sign(index, beside):
            draft.assign(index, "other", "it stands before a standard", index + 1)
        elif not rivals:
            return
        elif len(rivals) == 1:
            if one.role != "other":
                draft.assign(index, one.role, "name" if one.is_named else "its cells", rivals[0])
        elif one.role in FLAGS and flags.states_censoring(table, index, one.role):
            self._tie_flag(index, rivals, [i for i in beside if i in rivals])
        elif one.role in LIMITS and draft.label("analyte") is not None:
            draft.assign(index, one.role, "name")  # a crosstab's limits serve all its samples
        elif one.role == "uncertainty":
            draft.assign(index, one.role, "name", index - 1 if index - 1 in rivals else None)

    def _rivals(self, index: int, beside: list[int]) -> list[int]:
        """The columns that a lone companion may belong to."""
        main, one = self._main, self._loose[index]
        if main is None:
            return [*self._likely, *(i for i in beside if self._is_flagged_anyway(index, i))]
        if self._draft.label("analyte") is None and self._table.role(main) != "value":
            others = [i for i in self._likely if self._weight(index, i) == 2]
        else:
            others = [i for i in beside if i in self._likely and not one.is_named]
        return [main, *(other for other in others if other != main)]

    def _is_flagged_anyway(self, index: int, number: int) -> bool:
        """``log10_load`` may own a flag, unless it is made from a column that the flag fits too."""
        table = self._table
        is_passed_over = number not in self._likely and _has_unflagged_name(table.names[number])
        if self._loose[index].role not in FLAGS or not is_passed_over:
            return False
        detects = ~self._marked(index)
        return self._fits(index, number) and not any(
            contents.rise_together(table.columns[number], table.columns[i], detects)
            for i in self._likely
            if self._fits(index, i)
        )

    def _is_a_standards_sign(self, index: int, beside: list[int]) -> bool:
        table = self._table
        return (
            beside[-1:] == [index + 1]
            and table.role(index + 1) == "criterion"
            and contents.holds_signs(table, index)
            and contents.holds_bounds(table, index)
        )

    def _owner_of_twin(self, index: int, beside: list[int]) -> int | None:
        """``U`` before a result and ``TRUE`` after it, in the same rows, say one thing twice."""
        draft, table = self._draft, self._table
        is_answer = self._loose[index].role == "censored"
        for other in draft.having(*FLAGS):
            role, owner = draft.role(other), draft.assigned[other].of
            if owner in beside and (role == "censored") != is_answer:
                codes = flags.vocabulary(table, other, role)
                rows = flags.rows_below(table, table.columns[other], codes)
                if rows.any() and not rows.all() and (rows == self._marked(index)).all():
                    return owner
        return None

    def _tie_flag(self, index: int, rivals: list[int], beside: list[int]) -> None:
        draft, table, role = self._draft, self._table, self._loose[index].role
        # Where the flags that names have tied stand, this one stands too.
        offsets = {
            one.of - i
            for i, one in draft.assigned.items()
            if one.role in FLAGS and one.of in rivals
        }
        if (owner := self._owner_of_twin(index, beside)) is not None:
            draft.assign(index, role, "it marks the rows that its other flag does", owner)
            return
        alike = [i for i in beside if {i - index} == offsets and i not in draft.owners(*FLAGS)]
        if alike:
            draft.assign(index, role, "it stands where the other flags do", alike[0])
            return
        marked = self._marked(index)
        written = [i for i in rivals if table.has_censored(i)]
        kinds = (row_kinds(table.columns[i], table.options) >= Kind.WORD for i in written)
        is_rowwise = marked.any() and set(beside) <= set(written)
        if is_rowwise and not (marked & ~np.any([*kinds, marked & False], axis=0)).any():
            return  # it repeats what the cells of those rows say
        fitting = [i for i in rivals if self._fits(index, i)]
        if len(fitting) > 1:  # a 0 that stands for a nondetect is in no other row
            zeros = {i: contents.plain_numbers(table.columns[i]) == 0 for i in fitting}
            fitting = [i for i in fitting if not zeros[i][~marked].any()] or fitting
        if self._main is None and draft.label("analyte") is not None:
            # An uncertainty is empty beside a nondetect too, so gaps cannot pick the results.
            filled = [i for i in rivals if table.columns[i].filled[marked].all()]
            varied = [i for i in filled if not contents.holds_whole_numbers(table, i)]
            fitting = [i for i in fitting if i in filled or not varied]
        is_prefix = beside == [index + 1] and contents.holds_signs(table, index)
        # Where the flag would also pick the one column of results, its place is too little.
        is_prefix &= self._main is not None or draft.label("analyte") is None or len(fitting) < 2
        if is_prefix and (index + 1 in fitting or not fitting):
            draft.assign(index, role, "its signs stand before that column", index + 1)
        elif len(fitting) == 1 and (fitting == beside or marked.sum() >= ENOUGH_MARKS):
            draft.assign(index, role, "it marks that column's least numbers", fitting[0])
        elif role != "remark":
            near = [i for i in (index - 1, index + 1) if i in self._numbers and i not in rivals]
            near = [i for i in near if _has_unflagged_name(table.names[i])]
            ranked = sorted(rivals + near, key=lambda i: (i not in fitting + near, abs(i - index)))
            choices = [draft.choice({index: (role, owner)}) for owner in ranked[:_MOST_CHOICES]]
            draft.ask(
                f"{draft.names([index])} marks censored results, but it is not clear whether in "
                f"{draft.names(ranked)} or in all of them",
                [index],
                [*choices, draft.all_as(role, [index]), draft.all_as("other", [index])],
            )
