"""What shows that a column holds results, and which one does in a table with a row for each."""

import re

import numpy as np

from pandas_censored.io.layouts import flags
from pandas_censored.io.lexicon.analytes import is_analyte, is_field_reading
from pandas_censored.io.lexicon.names import has_value_word, words_of
from pandas_censored.io.lexicon.words import is_identifier, key, rank_of, role_of
from pandas_censored.io.plan.draft import Draft
from pandas_censored.io.plan.infer import contents, labels
from pandas_censored.io.plan.infer.series import are_copies
from pandas_censored.io.plan.roles import FLAGS

_WEAK_NAMES = ("amount", "reading", "finding", "val", "obs", "res", "measurement")
_OF_QC = re.compile(r"blank|spike|dup|duplicate|surrogate|lcs|msd?")
_NONDETECTS = re.compile(r"nondetect|lessthan|^nd(value|limit|result)")
_MOST_CHOICES = 6


def evidence_for(draft: Draft, index: int) -> str | None:
    """What shows that a column of numbers holds results, if anything does."""
    table = draft.table
    if table.has_censored(index):
        return "it has censored cells"
    if index in draft.qualified:
        return "it has a flag or limit"
    if index in table.blocks or index in draft.owners("other", "uncertainty", "unit"):
        return "it heads a block of columns"
    if is_analyte(table.names[index]):
        return "it is named as an analyte"
    return "it has a unit" if table.unit(index) else None


def censored_among(draft: Draft, numbers: list[int]) -> list[int]:
    """The columns that have censored cells, or a flag that censors."""
    table = draft.table
    flagged = {
        draft.assigned[index].of
        for index in draft.having(*FLAGS)
        if flags.states_censoring(table, index, draft.role(index))
    }
    flagged |= draft.owners("lower_bound")
    return [index for index in numbers if index in flagged or table.has_censored(index)]


def find_named_value(draft: Draft, numbers: list[int], taken: set[int]) -> int | None:
    """The one column of results, if a name such as ``Result`` and its cells agree on it."""
    table = draft.table
    has_analytes = draft.label("analyte") is not None
    worded = [i for i in draft.free if table.role(i) == "value" and i not in taken]
    named = [i for i in worded if i in numbers or table.columns[i].is_empty]
    if len(worded) == 1 and not named and (not numbers or has_analytes):
        # It is the results even if unreadable, unless it holds 'Pass' beside a column of numbers.
        named = worded if not numbers or contents.has_numbers(table, worded[0]) else []
    if not named and not table.blocks:
        return _likeliest_value(draft, numbers)
    named.sort(key=lambda i: (table.columns[i].is_empty, rank_of(table.words[i]), table.unit(i)))
    if not named or table.is_repeated(named[0]) or table.blocks:
        return None
    if not has_analytes and len(named) > 1 and not role_of(table.words[named[0]], listed_only=True):
        return None  # Pb_result, Cd_result
    if has_analytes:
        numbers = [i for i in numbers if not _set_aside(draft, i, named[0])]
        named = [index for index in named if index not in draft.assigned]
    censored = censored_among(draft, numbers)
    best = next((index for index in named if index in censored), named[0])
    others = [i for i in numbers if i != best and (i in named or i in censored)]
    copies = [i for i in others if are_copies(table, best, i)]
    copies += [i for i in others if i not in copies and any(table.are_equal(i, c) for c in copies)]
    rivals = [index for index in others if index not in copies]
    if not has_analytes and any(i in censored and i not in named for i in rivals):
        return None
    for index in copies:
        draft.assign(index, "copy", "it has the same numbers", best)
    _weigh_rivals(draft, best, rivals, censored)
    draft.assign(best, "value", "name")
    return best


def _set_aside(draft: Draft, index: int, value: int) -> bool:
    """Settle a column of numbers that is shown to be no rival of the results."""
    table = draft.table
    if index == value or index in draft.assigned:
        return False
    if any(map(_OF_QC.fullmatch, words_of(table.names[index]))):
        draft.assign(index, "other", "it is named as a blank, spike or duplicate")
    elif table.role(index) == "censored" or _NONDETECTS.search(key(table.names[index])):
        if not (table.columns[index].filled & table.columns[value].filled).any():
            draft.assign(index, "nondetects", "name, and it fills just the gaps", value)
    elif (
        table.role(index) == "value"
        and index not in draft.qualified
        and not table.has_censored(index)
    ):
        ours, theirs = (contents.plain_numbers(table.columns[i]) for i in (value, index))
        rows = (ours > 0) & (theirs > 0)
        powers = np.log10(ours[rows] / theirs[rows])
        if powers.any() and np.allclose(powers, powers.round()):
            draft.assign(index, "other", "it has the same results in another unit")
    return index in draft.assigned


def _likeliest_value(draft: Draft, numbers: list[int]) -> int | None:
    """In a table with one row a result and no telling name: the one column that fits."""
    table = draft.table
    analyte = draft.label("analyte")
    likely = [i for i in numbers if not is_identifier(table.names[i])]
    worded = [index for index in likely if has_value_word(table.names[index])]
    others = [index for index in likely if index not in worded]
    names = [table.names[index] for index in others if analyte is None]
    if any(table.has_censored(index) or index in draft.qualified for index in others):
        return None
    if any(is_analyte(name) and not is_field_reading(name) for name in names):
        return None
    if analyte is None:  # either shows that there is one column of results
        units = {*draft.having("unit"), *(i for i in draft.free if contents.holds_units(table, i))}
        found = worded if len(units) == 1 or labels.hints_at_analytes(draft) else []
        marked = [i for i in found if i in draft.qualified or table.has_censored(i)]
        found = marked or found
        evidence = "a word of its name, and a column of units or analytes"
    elif are_repeated(draft) and not worded and not are_numbered([table.names[i] for i in likely]):
        found = [i for i in likely if not contents.holds_whole_numbers(table, i)]
        sizes = [
            len(table.columns[i].cells) for i in likely if not contents.holds_serials(table, i)
        ]
        found = [i for i in found if len(found) == 1 and len(table.columns[i].cells) >= max(sizes)]
        evidence = "no other column has such varied numbers, or any with decimals"
    else:
        return None
    if len(found) != 1:
        return None
    draft.assign(found[0], "value", evidence)
    return found[0]


def are_repeated(draft: Draft) -> bool:
    """Whether the rows are single results, and not each analyte's one row in a crosstab."""
    analytes = draft.table.columns[draft.label("analyte") or 0]
    return _is_labelled(draft) or 2 * (len(analytes.cells) - 1) <= len(draft.table)


def _is_labelled(draft: Draft) -> bool:
    return any(draft.label(role) is not None for role in ("site", "sample", "sampled_at"))


def _weigh_rivals(draft: Draft, best: int, rivals: list[int], censored: list[int]) -> None:
    table = draft.table

    def strength(index: int) -> tuple[bool, bool]:
        name = table.words[index]
        is_listed = role_of(name, listed_only=True) == "value" and key(name) not in _WEAK_NAMES
        return index in censored, is_listed

    if equals := [index for index in rivals if strength(index) >= strength(best)]:
        ask_for_value(draft, [best, *equals])
    elif rivals and best not in censored:
        table.report.warn(
            f"the results were taken from {draft.names([best])}, not {draft.names(rivals)}. "
            "Pass value= to choose."
        )


def ask_for_value(draft: Draft, columns: list[int], *more: dict[str, object]) -> None:
    names = [draft.table.names[index] for index in columns]
    draft.ask(
        f"it is not clear which of {draft.names(columns)} holds the results",
        columns,
        [*({"value": name} for name in names[:_MOST_CHOICES]), *more],
    )


def are_numbered(names: list[str]) -> bool:
    """Names such as ``2019, 2020`` or ``MW-1, MW-2`` stand for samples, not for fields."""
    numbered = [name for name in names if any(map(str.isdigit, name))]
    return len(numbered) > 1 and 3 * len(numbered) >= 2 * len(names)
