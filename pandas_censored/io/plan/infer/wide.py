"""Which columns of a wide table are analytes."""

import re
from collections import defaultdict

import numpy as np

from pandas_censored.io.layouts import flags
from pandas_censored.io.lexicon.analytes import is_analyte, is_field_reading
from pandas_censored.io.lexicon.cells import code_in
from pandas_censored.io.lexicon.names import words_of
from pandas_censored.io.lexicon.words import is_identifier, summary_kind
from pandas_censored.io.plan.draft import Draft
from pandas_censored.io.plan.infer import contents
from pandas_censored.io.plan.infer.series import are_copies
from pandas_censored.io.plan.infer.values import ask_for_value, censored_among, evidence_for
from pandas_censored.io.plan.roles import FLAGS
from pandas_censored.io.tables.kinds import Kind
from pandas_censored.io.tables.table import Table

_OF_THE_SAMPLE = re.compile(
    r"rain.*|precip.*|count|weight|mass|volume|vol|length|size|days?|n"
    r"|year|month|time|age|lat|long?|coord|position|plot|duplicate|ct|cq"
)
_OF_THE_WATER = re.compile(r"(?i)(?!.*(flow|discharge|rain|stage|level|^q|^air))")
_BRACKET = re.compile(r"\([A-Z]{2,4}\)$")  # a unit such as UTN or UCV
_CODED_NUMBER = re.compile(r"[KLG]?[\d.,]*")  # 'L4' is no field note
_NEAR = 4  # columns
_MANY = 8  # analytes, which make a sheet one of results


def choose_analyte_columns(draft: Draft, numbers: list[int]) -> None:
    """In a wide table, tell the analytes from the numbers that describe the sample."""
    table = draft.table
    draft.shape = "wide"
    numbers = _without_copies(draft, _without_derived(draft, numbers))
    flagged = draft.owners(*FLAGS)
    censored = [i for i in numbers if i in flagged or table.has_censored(i)]
    plain = [i for i in numbers if i not in censored and not is_identifier(table.names[i])]
    plain = [i for i in plain if summary_kind(table.names[i]) != "statistic"] or plain
    if censored:
        plain = _without_words(draft, plain)
    _ask_about_lone_words(draft, censored, numbers)
    evidence = {index: evidence_for(draft, index) for index in sorted(censored + plain)}
    for index, reason in evidence.items():
        if reason is not None:
            draft.assign(index, "value", reason)
    unknown = [index for index in evidence if index not in draft.assigned]
    known = sorted(draft.having("value"))
    if not known:
        _choose_without_evidence(draft, unknown)
        return
    if 2 * sum(bool(table.unit(index)) for index in known) > len(known):
        # Beside analytes that have units, numbers that have none mostly describe the sample.
        names = table.names
        inner = [i for i in unknown if known[0] < i < known[-1] and _may_be_analyte(draft, i)]
        readings = [
            i for i in unknown if _OF_THE_WATER.match(names[i]) and is_field_reading(names[i])
        ]
        readings += [i for i in unknown if _BRACKET.search(names[i]) and _may_be_analyte(draft, i)]
        _choose_by_place(draft, sorted({*readings, *(inner if len(known) >= _MANY else ())}), known)
    elif len(censored) < 2 and len(known) < _MANY:
        # Then only a bare name with decimals under it looks like an analyte.
        likely = [i for i in unknown if len(words_of(table.names[i])) < 3]
        likely = [i for i in likely if not contents.holds_whole_numbers(table, i)]
        _choose_by_place(draft, [i for i in likely if _may_be_analyte(draft, i)], known)
    else:
        _choose_by_place(draft, unknown, known)
    draft.doubtful += [i for i in unknown if i not in draft.assigned and _may_be_analyte(draft, i)]


def _without_derived(draft: Draft, numbers: list[int]) -> list[int]:
    """``Pb_imputed`` has the detects of a flagged ``Pb_raw``, and other numbers for the rest.

    Where there is such a column, others of that first word are likely to be computed too.
    """
    table = draft.table
    stems = {i: words_of(table.names[i])[:1] for i in numbers if i not in draft.assigned}
    unmarked = defaultdict(list)
    for index, stem in stems.items():
        if index not in draft.qualified and not table.has_censored(index):
            unmarked[stem].append(index)
    derived: set[int] = set()
    for flag in draft.having(*FLAGS):
        value = draft.assigned[flag].of
        if value not in stems or not (alike := unmarked[stems[value]]):
            continue
        vocabulary = flags.vocabulary(table, flag, draft.role(flag))
        below = flags.rows_below(table, table.columns[flag], vocabulary)
        ours = contents.plain_numbers(table.columns[value])
        detects = ~below & ~np.isnan(ours)
        if not below.any() or len(np.unique(ours[detects])) < 3:
            continue
        theirs = {i: contents.plain_numbers(table.columns[i])[detects] for i in alike}
        if copies := [i for i in alike if np.array_equal(theirs[i], ours[detects])]:
            for index in copies:
                draft.assign(index, "other", "it has the same detects", value)
            draft.doubtful += [i for i in alike if i not in {*copies, *derived}]
            derived.update(alike)
    return [index for index in numbers if index not in derived]


def _without_copies(draft: Draft, numbers: list[int]) -> list[int]:
    """Numbers that repeat a near column's detects have lost or replaced its nondetects."""
    table = draft.table
    censored = set(censored_among(draft, numbers))
    plain = {i for i in numbers if i not in censored and i not in draft.assigned}
    copies = set()
    for index in sorted(plain):
        near = censored.intersection(range(index - _NEAR, index + _NEAR + 1))
        value = next((i for i in sorted(near) if _share_detects(table, i, index)), None)
        if value is None or all(is_analyte(table.names[i]) for i in (index, value)):
            continue  # nitrate may well equal nitrate and nitrite
        if is_analyte(table.names[index]):
            draft.ask(
                f"{draft.names([index])} has the detects of {draft.names([value])}, but none of "
                "its nondetects",
                [index],
                [draft.all_as("other", [index]), draft.all_as("value", [index])],
            )
        else:
            draft.assign(index, "other", "it has the same detects", value)
            copies.add(index)
    return [index for index in numbers if index not in copies]


def _share_detects(table: Table, first: int, second: int) -> bool:
    """At least three different ones, which is no coincidence."""
    # Most pairs differ in their first rows, which saves reading whole columns.
    rows = np.arange(min(len(table), 200))
    ours, theirs = (contents.plain_numbers(table.columns[i].take(rows)) for i in (first, second))
    return len(set(ours[ours == theirs])) > 2 and are_copies(table, first, second)


def _may_be_analyte(draft: Draft, index: int) -> bool:
    table, name = draft.table, draft.table.names[index]
    is_described = is_field_reading(name) or any(map(_OF_THE_SAMPLE.fullmatch, words_of(name)))
    return not (
        is_described or contents.holds_serials(table, index) or contents.is_constant(table, index)
    )


def _choose_by_place(draft: Draft, unknown: list[int], known: list[int]) -> None:
    """Numbers between analytes are analytes. Those next to the first or last one probably are."""
    table = draft.table
    ends = []
    run = {*unknown, *known, *(i for i, one in draft.assigned.items() if one.of is not None)}
    run |= {index for index, column in enumerate(table.columns) if column.is_empty}
    has_blocks = all(index in draft.qualified for index in known)
    for index in unknown:
        between = range(index, known[0]) if index < known[0] else range(known[-1], index)
        is_field = is_field_reading(table.names[index])
        if contents.holds_serials(table, index) or (has_blocks and not is_field):
            continue
        if not between or is_field:
            draft.assign(index, "value", "it stands among the analytes")
        elif run.issuperset(between) and _may_end_the_analytes(table, index, index < known[0]):
            draft.assign(index, "value", "it stands next to the analytes")
            ends.append(index)
    _warn_of_guess(draft, ends)


def _may_end_the_analytes(table: Table, index: int, is_before: bool) -> bool:
    is_count = is_before and contents.holds_whole_numbers(table, index)
    return not is_count and not contents.is_constant(table, index)


def _warn_of_guess(draft: Draft, columns: list[int]) -> None:
    table = draft.table
    if columns and table.options.tidy:
        table.report.warn(
            f"only their place shows that these columns are analytes: {draft.names(columns)}. "
            f"If one is not, say so as in roles={draft.all_as('other', columns[:1])['roles']}."
        )


def _choose_without_evidence(draft: Draft, unknown: list[int]) -> None:
    table = draft.table
    unknown = [i for i in unknown if not contents.holds_serials(table, i)] or unknown
    if len(unknown) > 1 and table.options.tidy:
        is_long = any(contents.holds_text(table, i) and _repeats(table, i) for i in draft.free)
        whole = sum(contents.holds_whole_numbers(table, index) for index in unknown)
        if (is_long or whole) and len(unknown) - whole < _MANY:
            ask_for_value(draft, unknown, {"value": [table.names[i] for i in unknown]})
            return
        _warn_of_guess(draft, unknown)
    for index in unknown:
        draft.assign(index, "value", "no other numbers could be results")


def _repeats(table: Table, index: int) -> bool:
    return 2 < len(table.columns[index].cells) <= len(table)


def _without_words(draft: Draft, columns: list[int]) -> list[int]:
    """A column of numbers and words, with nothing censored, may be field notes."""
    table = draft.table
    wordy = [i for i in columns if table.counts(i)[Kind.TEXT] and i not in draft.assigned]
    wordy = [i for i in wordy if not all(map(_CODED_NUMBER.fullmatch, table.columns[i].texts))]
    if table.options.tidy:  # leaving a column out would lose its numbers too
        wordy = [i for i in wordy if not _has_stray_words(draft, i)]
    if wordy:
        table.report.warn(
            "columns that mix numbers and words were not read as results and stay text: "
            f"{', '.join(map(table.first_word, wordy[:5]))}. To read them, explain the "
            "words with na_values= or codes=."
        )
    return [index for index in columns if index not in wordy]


def _has_stray_words(draft: Draft, index: int) -> bool:
    table = draft.table
    is_named = is_analyte(table.names[index]) or bool(table.unit(index))
    is_named &= table.counts(index)[Kind.TEXT] <= max(2, table.counts(index)[Kind.NUMBER] / 4)
    return is_named and all(
        word[0].isalpha() and not code_in(word) for word in table.words_in(index)
    )


def _ask_about_lone_words(draft: Draft, censored: list[int], numbers: list[int]) -> None:
    """A column with only ``ND`` and gaps, beside one of plain numbers, may be its flag."""
    table = draft.table
    if any(table.has_censored(i) and contents.has_numbers(table, i) for i in censored):
        return  # this lab writes its nondetects into the cells
    for index in censored:
        marked = table.columns[index].filled
        if contents.has_numbers(table, index) or marked.all() or index in draft.assigned:
            continue
        beside = [i for i in (index - 1, index + 1) if i in numbers and i not in censored]
        beside = [i for i in beside if table.columns[i].filled[marked].all()]
        if beside and not is_analyte(table.names[index]):
            draft.ask(
                f"{draft.names([index])} may hold results, or mark those of {draft.names(beside)}",
                [index],
                [
                    *(draft.choice({index: ("flag", i)}) for i in beside),
                    draft.all_as("value", [index]),
                ],
            )
