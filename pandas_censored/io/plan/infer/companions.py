"""Flags, limits, units and uncertainties: telling them from results, and tying them by name."""

import re
from collections import defaultdict
from typing import NamedTuple

import numpy as np

from pandas_censored.io.layouts import flags
from pandas_censored.io.lexicon.analytes import is_analyte
from pandas_censored.io.lexicon.codes import TRUE_IF_CENSORED
from pandas_censored.io.lexicon.names import Name, as_companion, subject_of
from pandas_censored.io.lexicon.words import is_identifier, key, role_of
from pandas_censored.io.plan.draft import Companion, Draft
from pandas_censored.io.plan.infer import contents
from pandas_censored.io.plan.infer.series import tie_series
from pandas_censored.io.plan.roles import LIMITS
from pandas_censored.io.tables.kinds import Kind
from pandas_censored.io.tables.table import Table

Subject = tuple[str, ...]

_YES_OR_NO = ("censored", "detected")
# A flag or unit that is named after one of these is not the result's.
_NOT_RESULTS = ("about", "criterion", "date", "time", "site", "fraction", "uncertainty", *LIMITS)
_NEGATIONS = {"not", "non", "no", "none", "any", "all", "above", "or"}
_OF_A_RESULT = re.compile(r"(?i)q[ac]|res|val|lab|rem|data|det|cens|^code")
_ABOVE = re.compile(r"right|upper|uloq|uql|aloq|alq|range")


class Columns(NamedTuple):
    numbers: list[int]  # those that may be results
    loose: dict[int, Companion]  # companions that no name or heading ties to a result


def sort_columns(draft: Draft) -> Columns:
    """Tie each companion whose heading or name says whose it is, and return the rest."""
    table = draft.table
    headed = set(table.blocks.values())  # results, whatever the heading above them is
    free = [index for index in draft.free if index not in headed]
    found = {i: one for i in free if (one := _by_whole_name(table, i))}
    numbers = [i for i in free if i not in found and _may_be_results(table, i)]
    numbers += [i for i in draft.free if i in headed and table.is_numeric(i)]
    numbers = sorted(numbers + draft.having("value"))
    _tie_under_headings(draft, found)
    names = _Names(draft, [i for i in numbers if draft.role(i) in ("none", "value")])
    loose = {}
    for index in set(draft.free) - headed:
        if not _tie_by_name(draft, index, names):
            one = found.get(index) or _by_word(draft, index) or _by_cells(table, index)
            if one is not None and index not in draft.assigned:
                loose[index] = one
    numbers = [i for i in numbers if i not in loose and draft.role(i) in ("none", "value")]
    tie_series(draft, numbers, loose)
    numbers = [i for i in numbers if i not in loose and draft.role(i) in ("none", "value")]
    return Columns(numbers, dict(sorted(loose.items())))


def _may_be_results(table: Table, index: int) -> bool:
    role = table.role(index)
    if table.words[index] == "Y" and "X" not in table.words:
        role = None  # yttrium, not a coordinate
    if index == 0 and not table.words[index] and not table.has_censored(index):
        return False  # row numbers, as R and pandas write them
    if role in ("method", "qc", "sample", "site", "time", "date", "matrix"):
        return table.has_signs(index) or (
            role == "site" and contents.is_among_results(table, index)
        )
    if role in ("about", "criterion", *LIMITS):
        return False
    if not table.is_numeric(index):  # an analyte whose words outnumber its numbers
        is_named = role is None and table.unit(index) and is_analyte(table.names[index])
        return bool(is_named) and contents.has_numbers(table, index)
    is_coded = table.counts(index)[Kind.TEXT] and not contents.has_numbers(table, index)
    is_coded = is_coded and not is_analyte(table.names[index])
    return not (is_coded or contents.holds_ranges(table, index))


def agreeing_role(table: Table, index: int, role: str | None, word: str) -> str | None:
    """The role of a column with this word in its name, if its cells agree."""
    column, counts = table.columns[index], table.counts(index)
    if role in _YES_OR_NO:
        if contents.holds_phrases(table, index):
            return "flag"
        if contents.holds_yes_or_no(table, index):
            return "above" if role == "censored" and _ABOVE.search(word) else role
        is_coded = contents.holds_signs(table, index) or contents.holds_letters(table, index)
        return "flag" if is_coded else None
    if role == "flag":  # a column 'Q' may be discharge
        is_many = (
            len(word) <= 2
            or (word == "lessthan" and not contents.holds_answers(table, index))
            or len(column.cells) > contents.FEW_CODES
        )
        is_result = counts[Kind.CENSORED] or (counts[Kind.NUMBER] and is_many)
        return None if is_result and table.is_numeric(index) else role
    if role == "remark":
        if contents.holds_signs(table, index) or contents.holds_phrases(table, index):
            return "flag"
        is_said = flags.states_censoring(table, index, role)
        return role if is_said and not counts[Kind.CENSORED] else None
    if role == "unit":  # 'pH units' holds results
        return None if table.is_numeric(index) else role
    if role in LIMITS and (
        contents.holds_letters(table, index) or contents.holds_signs(table, index)
    ):
        return "flag"  # 'LQ' is a limit in Paris and a lab qualifier in Boston
    if role in LIMITS:
        is_answer = set(column.texts[1:4]) == {"0", "1"} or contents.holds_text(table, index)
        return None if is_answer and not counts[Kind.CENSORED] else role
    return role if role == "uncertainty" and not counts[Kind.CENSORED] else None


def _by_whole_name(table: Table, index: int) -> Companion | None:
    name = table.words[index]
    role = table.role(index) and agreeing_role(table, index, table.role(index), key(name))
    return Companion(role, True) if role else None


def _by_word(draft: Draft, index: int) -> Companion | None:
    """A word inside a name that names no other column, as in ``Lab qualifier``."""
    table = draft.table
    for name in as_companion(table.words[index]):
        is_short = len(name.word) < 3 and name.role not in LIMITS
        # Any other word beside 'detected' may turn its sense round.
        is_plain = name.word.startswith("below") and _NEGATIONS.isdisjoint(name.subject)
        if name.subject and (is_short or name.role in _YES_OR_NO) and not is_plain:
            continue
        if name.role in (*LIMITS, "uncertainty") and _may_be_analyte(table, index):
            continue
        if name.role in LIMITS and is_identifier(table.names[index]):
            continue
        if name.word == "code" and not _OF_A_RESULT.search(table.words[index]):
            if contents.holds_signs(table, index):
                return Companion("flag", False)
            continue  # under 'Flow code', U is upgradient
        if name.word == "condition" and not flags.states_censoring(table, index, "flag"):
            continue  # of the weather
        if role := agreeing_role(table, index, name.role, name.word):
            return Companion(role, True)
    return None


def _may_be_analyte(table: Table, index: int) -> bool:
    """As ``Diuron (LOQ 0.01)`` is."""
    is_mixed = table.has_censored(index) and bool(table.counts(index)[Kind.NUMBER])
    is_mixed |= table.header.analyte_column is None and any(map(str.isdigit, table.words[index]))
    return is_mixed or is_analyte(table.words[index]) or table.role(index) is not None


def _by_cells(table: Table, index: int) -> Companion | None:
    if table.role(index) in ("criterion", "about"):
        return None
    name, before = table.names[index], table.names[index - 1]
    if contents.holds_signs(table, index) or contents.holds_only_equals(table, index):
        is_bound = contents.holds_bounds(table, index) and table.columns[index].filled.all()
        return None if is_bound else Companion("flag", False)
    if is_analyte(table.words[index]) and not (index and name.startswith(before)):
        return None  # 'E. coli' may hold 'Detected' and 'Not detected'
    is_nd_alone = not table.counts(index)[Kind.TEXT] and table.header.analyte_column is None
    is_nd_alone &= not table.is_repeated(index) and index not in table.blocks
    if contents.holds_phrases(table, index) and not is_nd_alone:
        return Companion("flag", False)
    is_unnamed = not table.words[index] or (index and name.startswith(before))
    is_unnamed = is_unnamed or table.is_repeated(index) or index in table.blocks
    if is_unnamed and contents.holds_letters(table, index):
        return Companion("flag", False)
    return None


def _tie_under_headings(draft: Draft, found: dict[int, Companion]) -> None:
    """``Result, Q, RL`` under one analyte or sample."""
    table = draft.table
    for index, owner in table.blocks.items():
        if index != owner:
            one = found.get(index) or _by_word(draft, index) or _by_cells(table, index)
            draft.assign(index, one.role if one else "other", "under the same heading", owner)


class _Names:
    """Finds the column that a companion's name speaks of."""

    def __init__(self, draft: Draft, numbers: list[int]) -> None:
        table = self._table = draft.table
        self._exact: dict[str, list[int]] = defaultdict(list)
        self._starting: dict[Subject, list[int]] = defaultdict(list)
        self._others: dict[str, list[int]] = defaultdict(list)
        for index in numbers:
            subject = self._subject(index)
            self._exact["".join(subject)].append(index)
            is_part = any(
                one.subject and one.role in (*LIMITS, "uncertainty")
                for one in as_companion(table.names[index])
            )
            for size in range(1, 0 if is_part and not table.has_signs(index) else len(subject) + 1):
                self._starting[subject[:size]].append(index)
        for index, column in enumerate(table.columns):
            is_blank = column.is_empty and table.role(index) is None
            if is_blank or table.role(index) in _NOT_RESULTS or contents.has_numbers(table, index):
                self._others["".join(self._subject(index))].append(index)

    def _subject(self, index: int) -> Subject:
        return subject_of(self._table.base_name(index))

    def find(self, index: int, subject: Subject, exactly: bool) -> int | None:
        alike = self._table.namesakes(index)
        for columns in (self._exact, self._others):
            if owners := [i for i in columns.get("".join(subject), ()) if i not in alike]:
                return self._paired(index, owners) if subject else None
        if self._starting.get(subject, [None])[0] == index - 1 and not alike[1:]:
            return index - 1  # 'Pb raw, Pb ND, Pb scaled'
        for size in range(0 if exactly else len(subject), 0, -1):
            owners = [i for i in self._starting.get(subject[:size], ()) if i not in alike]
            whole = [i for i in owners if size in (len(subject), len(self._subject(i)))]
            if len(owners) == 1 and size > 1 and 0 < index - owners[0] < 4:
                return owners[0]  # 'Pb ppm mean, Pb ppm LOD Howell'
            if owners:
                return whole[0] if len(owners) == len(whole) == 1 else None
        return None

    def _paired(self, index: int, owners: list[int]) -> int | None:
        """Of several columns called ``Pb``, the second has the second ``Pb flag``."""
        if len(owners) == 1:
            return owners[0]
        table = self._table
        alike = table.namesakes(index)
        if len(alike) == len(owners):
            return owners[alike.index(index)]
        spelled = [i for i in owners if table.base_name(i) in table.names[index]]
        signed = [i for i in spelled or owners if table.has_censored(i)]
        return next((found[0] for found in (spelled, signed) if len(found) == 1), None)


def _tie_by_name(draft: Draft, index: int, names: _Names) -> bool:
    table = draft.table
    name = table.base_name(index)
    readings = list(as_companion(name)) if not role_of(name, listed_only=True) else []
    is_coded = contents.holds_signs(table, index) or contents.holds_letters(table, index)
    if is_coded or (contents.holds_phrases(table, index) and table.counts(index)[Kind.TEXT]):
        readings.append(Name(subject_of(name), "flag", "flag"))
    for reading in readings:
        # Any other word beside 'detected' may turn its sense round, and 'Pb/Se ratio' is no error.
        is_short = len(reading.word) < 4 and reading.word.isalpha() and reading.role != "flag"
        is_exact = reading.role == "detected" or is_short
        owner = names.find(index, reading.subject, is_exact and reading.role not in LIMITS)
        about = role_of("".join(reading.subject)) if owner is None else table.role(owner)
        if (
            about in LIMITS
            and reading.role != "uncertainty"
            and not contents.holds_bounds(table, index)
        ):
            return False  # 'Below RL' is the result's flag, and 'RL unit' is found later
        is_foreign = about in _NOT_RESULTS and reading.role not in LIMITS
        if owner is None and not is_foreign:
            continue
        role = agreeing_role(table, index, reading.role, reading.word)
        if role is None and reading.role in LIMITS and owner is not None:
            role = _sense_of_answers(table, index, owner)
        if role and (owner is not None or reading.word != "flag" or table.role(index) == "flag"):
            draft.assign(index, "other" if owner is None else role, "name", owner)
            return True
    return False


def _sense_of_answers(table: Table, index: int, owner: int) -> str | None:
    """Under ``Pb LOD``, yes means below it if the numbers of those rows are the low ones."""
    if not contents.holds_answers(table, index):
        return None
    numbers = contents.plain_numbers(table.columns[owner])
    yes = flags.rows_below(table, table.columns[index], TRUE_IF_CENSORED)
    marked, others = yes & ~np.isnan(numbers), ~yes & ~np.isnan(numbers)
    if min(marked.sum(), others.sum()) < 3:
        return None
    share = contents.share_lower(numbers, np.zeros(len(table), np.intp), marked, others)
    return "censored" if share >= 0.8 else None
