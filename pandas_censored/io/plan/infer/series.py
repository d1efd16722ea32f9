"""Columns that come again for each result, whatever they are called: ``Pb_xx, Zn_xx``.

They are judged together, since one of them alone may be empty or hold only ``Detected``.
"""

import re
from collections import defaultdict
from itertools import pairwise

import numpy as np

from pandas_censored.io.layouts.flags import NONE_FOUND
from pandas_censored.io.lexicon.analytes import is_analyte
from pandas_censored.io.lexicon.names import subject_of, words_of
from pandas_censored.io.lexicon.words import is_identifier, key, role_of
from pandas_censored.io.plan.draft import GIVEN, Companion, Draft
from pandas_censored.io.plan.infer import contents
from pandas_censored.io.plan.roles import FLAGS, LABELS, NONE
from pandas_censored.io.tables.table import Table

_INSTRUMENT = re.compile(
    r"cps|counts?|intensity|area|height|rt|signal|n|mean|min|max|median|half|dil.*|.*(slope|offset|factor)"
)
_UPPER_OF = {"low": "high", "lower": "upper", "lo": "hi", "left": "right", "lb": "ub"}
_FRACTION = re.compile(r"t|d|f|tr|tot.*|dis.*|(un)?filt.*|part.*|sol.*|free|field|lab|dup.*|\d+")


def tie_series(draft: Draft, numbers: list[int], loose: dict[int, Companion]) -> None:
    """Tie the series whose names hold their results' names, and add the others to ``loose``."""
    table = draft.table
    _tie_bounds(draft, numbers)
    _tie_outcomes(draft, numbers)
    for affix, pairs in _by_affix(draft, numbers).items():
        _share_flag_role(draft, list(pairs), loose)
        _tie_affixed(draft, affix, pairs, loose)
    _tie_neighbouring_copies(draft, numbers)
    groups: dict[str, list[int]] = defaultdict(list)
    for index, word in enumerate(table.words):
        is_part = table.blocks.get(index, index) != index
        if is_part or (table.is_repeated(index) and word and index not in table.blocks):
            groups[key(word if is_part else table.base_name(index))].append(index)
    has_others = any(not table.is_repeated(index) for index in numbers)
    for members in groups.values():
        _share_flag_role(draft, members, loose)
        if has_others and _are_companions(table, members):
            free = [index for index in members if index not in draft.assigned]
            loose |= {index: loose.get(index, Companion("other", False)) for index in free}


def _tie_bounds(draft: Draft, numbers: list[int]) -> None:
    """``ConcLow`` and ``ConcHigh`` are one result, if they are equal in its detects."""
    table = draft.table
    free = {words_of(table.names[i]): i for i in numbers if not table.has_censored(i)}
    for words, low in free.items():
        high = free.get(tuple(_UPPER_OF.get(word, word) for word in words), low)
        if high == low or low in draft.assigned:
            continue
        lows, highs = (contents.plain_numbers(table.columns[i]) for i in (low, high))
        is_open = ~(lows > 0) & (highs > 0) | np.isfinite(lows) & ~np.isfinite(highs)
        if (lows[lows > 0] == highs[lows > 0]).any() and is_open.any() and not (lows > highs).any():
            draft.assign(high, "value", "it is the upper of two bounds")
            draft.assign(low, "lower_bound", "name, and it equals the detects", high)


def _tie_outcomes(draft: Draft, numbers: list[int]) -> None:
    """``Negative`` is the flag of a neighbour that has 0 or nothing in just those rows."""
    table = draft.table
    for index in draft.free:
        column = table.columns[index]
        if len(column.cells) > contents.FEW_CODES or is_analyte(table.names[index]):
            continue
        marked = column.each(lambda text: bool(re.fullmatch(NONE_FOUND, text.lower())))
        for value in {index - 1, index + 1}.intersection(numbers) if marked.any() else ():
            found = contents.plain_numbers(table.columns[value])
            if (
                (found[marked] == 0).any()
                and not (found[marked] > 0).any()
                and (found[~marked] != 0).all()
            ):
                draft.assign(index, "flag", "it marks that column's zeros", value)


def _by_affix(draft: Draft, numbers: list[int]) -> dict[str, dict[int, int]]:
    """For each word put before or after the names of results: its columns and their results."""
    table = draft.table
    blanks = [i for i in draft.free if table.columns[i].is_empty and table.role(i) is None]
    owners = {
        subject_of(table.base_name(i)): i
        for i in reversed(numbers + blanks)
        if not is_identifier(table.names[i])
    }
    found: dict[str, dict[int, int]] = defaultdict(dict)
    for index in range(len(table.names)):
        if (
            draft.role(index) in set(LABELS) - {"unit"}
            or index in table.blocks
            or table.is_repeated(index)
        ):
            continue
        words = subject_of(table.names[index])
        for size in range(len(words), 0, -1):
            splits = (words[:size], words[size:]), (words[-size:], words[:-size])
            matches = [
                (owners[name], rest) for name, rest in splits if owners.get(name, index) != index
            ]
            if matches:
                found["".join(matches[0][1])][index] = matches[0][0]
                break
    return found


def _share_flag_role(draft: Draft, members: list[int], loose: dict[int, Companion]) -> None:
    draft.series |= dict.fromkeys(members, members)
    roles = [loose[i].role if i in loose else draft.role(i) for i in members]
    role = next((role for role in FLAGS if role in roles), None)
    for index, own in zip(members, roles, strict=True):
        if role is None or own not in (NONE, "other") or contents.has_numbers(draft.table, index):
            continue
        if index not in draft.assigned:
            loose[index] = Companion(role, False)
        elif draft.assigned[index].evidence != GIVEN:
            draft.reassign(index, role, *draft.assigned[index][1:])


def _tie_affixed(
    draft: Draft, affix: str, pairs: dict[int, int], loose: dict[int, Companion]
) -> None:
    """``Pb CPS`` beside ``Pb`` describes it. ``Pb dissolved`` is a result of its own."""
    table = draft.table
    is_known = role_of(affix) in ("about", "criterion") or bool(_INSTRUMENT.fullmatch(affix))
    is_result = not affix or _FRACTION.fullmatch(affix) or is_analyte(affix)
    is_result = is_result or any(
        table.has_censored(i) or i in draft.qualified for i in pairs if i not in loose
    )
    is_coded = any(contents.holds_letters(table, index) for index in pairs)
    if len(pairs) > 1 and not any(contents.has_numbers(table, index) for index in pairs):
        is_coded |= not _FRACTION.fullmatch(affix) and any(
            contents.holds_phrases(table, i) for i in pairs
        )
    for index, owner in pairs.items():
        is_number = contents.has_numbers(table, index)
        if index in loose or (is_coded and not is_number):
            draft.assign(index, loose.pop(index).role if index in loose else "flag", "name", owner)
        elif index in draft.assigned or (is_number and tie_copy(draft, index, owner)):
            continue
        elif not is_result and (len(pairs) > 1 or (is_known and is_number)):
            draft.assign(index, "other", "name", owner)
            draft.doubtful += [index] * (
                is_number and not is_known and not contents.holds_answers(table, index)
            )


def _tie_neighbouring_copies(draft: Draft, numbers: list[int]) -> None:
    """``Mn orig`` beside ``Mn ppb``, where the same detects are no coincidence."""
    table = draft.table
    if table.header.analyte_column is not None:
        return  # a crosstab's duplicate samples may agree
    for first, second in pairwise(numbers):
        is_alike = subject_of(table.names[first])[:1] == subject_of(table.names[second])[:1]
        is_free = {draft.role(first), draft.role(second)} == {NONE}
        if is_alike and is_free and not {first, second} & {*draft.qualified, *table.blocks}:
            tie_copy(draft, first, second)


def _are_companions(table: Table, members: list[int]) -> bool:
    """No two analytes have one name, so ``Pb, xx, Zn, xx`` are two results and their companions."""
    name = table.base_name(members[0])
    return (
        table.role(members[0]) is None
        and not is_analyte(name)
        and not any(map(str.isdigit, name))
        and not any(map(table.has_censored, members))
        and bool((np.diff(members) > 1).all())
    )


def tie_copy(draft: Draft, first: int, second: int) -> bool:
    """Results given twice: as reported, and as numbers that have lost or replaced the signs."""
    table = draft.table
    if table.has_censored(first) == table.has_censored(second) or not are_copies(
        table, first, second
    ):
        return False
    copy, value = (second, first) if table.has_censored(first) else (first, second)
    if copy in draft.assigned:
        copy, value = value, copy
    draft.assign(copy, "copy", "it has the same numbers", value)
    return True


def are_copies(table: Table, first: int, second: int) -> bool:
    """Whether two columns have the same numbers, or one fills the rows that the other leaves."""
    if len({table.unit(first), table.unit(second)} - {""}) > 1:
        return False
    ours, theirs = (contents.plain_numbers(table.columns[i]) for i in (first, second))
    shared = ~np.isnan(ours + theirs)
    if shared.any():
        return bool((ours[shared] == theirs[shared]).all())
    is_apart = not (table.columns[first].filled & table.columns[second].filled).any()
    return is_apart and subject_of(table.names[first]) == subject_of(table.names[second])
