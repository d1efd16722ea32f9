"""Codes of any spelling, and yes or no: those that stand beside the least numbers may censor."""

import re
from collections.abc import Iterator

import numpy as np
import pandas as pd

from pandas_censored.column.bounds import Floats
from pandas_censored.io.layouts.layout import Flag, Measure
from pandas_censored.io.lexicon.analytes import is_field_reading
from pandas_censored.io.lexicon.codes import NO, YES, Meaning
from pandas_censored.io.plan.draft import GIVEN, Choice, Question
from pandas_censored.io.plan.infer.contents import holds_text, plain_numbers, share_lower
from pandas_censored.io.report import Level, Mask, quote
from pandas_censored.io.results.audit import signs
from pandas_censored.io.results.audit.outcome import Outcome

_TICKS = {"1", "x", "*", "y", "yes", "true"}
_NONE_FOUND = ("negative", "absent")
_FEW_CODES = 8
_MOST_CODES = 60
_ENOUGH_ROWS = 3
_OPPOSITE = {"censored": "detected", "detected": "censored"}


def check_unused(outcome: Outcome, index: int) -> list[Question]:
    table, column = outcome.table, outcome.table.columns[index]
    name, answers = table.names[index], _answers(outcome, index)
    owners = outcome.owners(index)
    if any(outcome.censored[owner][rows].all() for rows in answers for owner in owners):
        return []  # it repeats what was read
    senses = ("censored", "detected") if column.filled.all() or len(answers) > 1 else ("censored",)
    both = [one for role in senses for one in outcome.as_flag(index, role)[:2]]
    if answers and signs.SPEAKS_OF_IT.search(name):
        problem = (
            f"{quote(name)} speaks of censoring, but it is not clear of which results, or whether "
            "true marks a nondetect or a detect"
        )
        return [Question(problem, [index], [*both, outcome.as_other(index)])]
    if (
        outcome.plan.named
        or table.role(index) not in (None, "remark")
        or len(column.cells) > _FEW_CODES
    ):
        return []
    if not answers and table.is_numeric(index) and (table.unit(index) or outcome.has_censoring):
        return []  # a quantity, or a class of weather
    plain = [owner for owner in owners[:2] if not outcome.censored[owner].any()]
    if outcome.has_censoring:  # a salinity repeats its low numbers by nature
        plain = [owner for owner in plain if not is_field_reading(table.names[owner])]
    codes = [
        (code, text)
        for code, text in enumerate(column.texts)
        if (0 < len(text) <= 3 and text.isascii())
        or (code and answers)
        or text.casefold() in _NONE_FOUND
    ]
    # Where nothing else is censored, a yes or no needs little evidence to be in doubt.
    is_suspect = bool(answers) and not outcome.has_censoring
    for owner, (code, text) in ((owner, code) for owner in plain for code in codes):
        is_doubtful = is_suspect or (text.casefold() in _NONE_FOUND and not outcome.has_censoring)
        if _are_limits(outcome, owner, column.codes == code, is_doubtful):
            choices = (
                both if answers else outcome.as_flag(index, "qualifier", {"codes": {text: "<"}})
            )
            problem = _least_numbers(outcome, owner, name, text)
            return [Question(problem, [index], [*choices, outcome.as_other(index)])]
    is_named_after = any(name.startswith(table.names[owner]) for owner in plain)
    if answers and (is_suspect or is_named_after):
        table.report.warn(
            f"the marks in {quote(name)} were not read as censoring. If they stand for nondetects, "
            "pass value= and flag=.",
            level=Level.WRONG,
        )
    return []


def _least_numbers(outcome: Outcome, owner: int, flag: str, code: str) -> str:
    return (
        f"the results in {quote(outcome.table.names[owner])} with {quote(code)} in {quote(flag)} "
        "look like nondetects, being its least numbers"
    )


def _answers(outcome: Outcome, index: int) -> list[Mask]:
    """The rows of each answer in a column of yes and no, or of ticks."""
    column = outcome.table.columns[index]
    texts = set(map(str.lower, column.texts[1:_FEW_CODES])) - {"na"}
    is_ticks = len(texts) == 1 and texts <= _TICKS and not column.filled.all()
    is_alike = (
        len(outcome.plan.series.get(index, ())) > 1 and len(texts) < 2 and _are_answers(texts)
    )
    if len(column.cells) > _FEW_CODES or not (is_ticks or is_alike or _are_yes_and_no(texts)):
        return []
    lower = column.rewrite(str.lower)
    return [lower.each(answer.__eq__) for answer in sorted(texts)]


def _are_answers(texts: set[str]) -> bool:
    return all(re.fullmatch(f"{YES}|{NO}", text) for text in texts)


def _are_yes_and_no(texts: set[str]) -> bool:
    yes = sum(bool(re.fullmatch(YES, text)) for text in texts)
    return len(texts) == 2 and yes == 1 and _are_answers(texts)


def check_flags(outcome: Outcome) -> Iterator[Question]:
    """Codes of a flag that are not understood, where they cost results or look like censoring."""
    doubts: dict[str, tuple[int, str]] = {}
    for measure in outcome.layout.measures:
        for flag in measure.flags:
            index = outcome.table.indices[flag.name]
            doubts |= {code: (index, why) for code, why in _doubts(outcome, measure, flag)}
    if doubts:
        code, (index, problem) = next(iter(doubts.items()))
        choices: list[Choice] = [{"codes": {code: meaning}} for meaning in ("<", ">", "=", None)]
        choices += [{"codes": dict.fromkeys(doubts, "=")}] * (len(doubts) > 1)
        yield Question(problem, [index], choices)


def check_sense(outcome: Outcome, index: int) -> Iterator[Question]:
    """A yes or no whose name says the opposite of its numbers, as ``Det_Flag`` for 'at the DL'."""
    plan, one = outcome.plan, outcome.plan.assigned[index]
    if one.role not in _OPPOSITE or one.evidence == GIVEN or plan.named:
        return
    owner = outcome.owners(index)[0]
    if _is_reversed(outcome, owner):
        problem = (
            f"by its name {quote(outcome.table.names[index])} makes nondetects of the greatest "
            f"numbers in {quote(outcome.table.names[owner])}, and detects of the repeated least"
        )
        roles = (_OPPOSITE[one.role], one.role)
        yield Question(problem, [index], [plan.series_as(role, index, owner) for role in roles])


def _is_reversed(outcome: Outcome, owner: int) -> bool:
    """Whether the detects repeat a few low numbers, as limits do, and the nondetects vary."""
    numbers, result = plain_numbers(outcome.table.columns[owner]), outcome.results[owner]
    below = outcome.censored[owner] & (result.upper == numbers)
    detects = ~outcome.censored[owner] & ~np.isnan(numbers)
    if below.sum() < 2 or detects.sum() < _ENOUGH_ROWS:
        return False
    groups = _groupings(outcome)[0]
    return (
        2 * _count_distinct(numbers, groups, detects) <= int(detects.sum())
        and 2 * _count_distinct(numbers, groups, below) > int(below.sum())
        and _share_a_group(groups, detects, below)
        and share_lower(numbers, groups, detects, below) >= 0.9
    )


def _count_distinct(numbers: Floats, groups: np.ndarray, rows: Mask) -> int:
    """The pairs of a group and a number in these rows, hashed as complex numbers."""
    return len(pd.unique(groups[rows] + 1j * numbers[rows]))


def _share_a_group(groups: np.ndarray, rows: Mask, others: Mask) -> bool:
    return bool(np.isin(groups[rows], groups[others]).any())


def _doubts(outcome: Outcome, measure: Measure, flag: Flag) -> Iterator[tuple[str, str]]:
    table, column = outcome.table, flag.column
    if flag.is_free_text or len(column.cells) > _MOST_CODES:
        return
    vocabulary = flag.vocabulary.with_codes(table.options.codes)
    result, values = outcome.results[measure.index], table.columns[measure.index]
    for code, text in enumerate(column.texts):
        meaning = vocabulary.meaning(text)
        rows = (column.codes == code) & ~outcome.censored[measure.index]
        if not meaning & (Meaning.UNKNOWN | Meaning.UNFAMILIAR):
            # D is a dilution to most labs, and below the detection limit to some.
            if (
                text == "D"
                and not outcome.is_explained(text)
                and _equal_limits(outcome, measure.index, rows)
            ):
                yield text, _least_numbers(outcome, measure.index, flag.name, text)
            continue
        is_lost = (
            rows & values.filled & np.isnan(result.upper)
        ).any() and meaning & Meaning.UNKNOWN
        if is_lost and table.options.errors == "raise":
            yield (
                text,
                (
                    f"{quote(flag.name)} has a code that may or may not mark a limit: "
                    f"{column.tally(rows)}"
                ),
            )
        elif not is_lost and _are_limits(outcome, measure.index, rows, False):
            yield text, _least_numbers(outcome, measure.index, flag.name, text)


def _are_limits(outcome: Outcome, owner: int, rows: Mask, is_suspect: bool) -> bool:
    """Whether these rows repeat a few numbers that lie below the others of their analyte."""
    if rows.sum() < (1 if is_suspect else _ENOUGH_ROWS):
        return False
    numbers = plain_numbers(outcome.table.columns[owner])
    marked = rows & ~np.isnan(numbers)
    others = ~rows & ~np.isnan(numbers) & ~outcome.censored[owner]
    if not marked.any() or (not is_suspect and min(marked.sum(), others.sum()) < _ENOUGH_ROWS):
        return False
    if _equal_limits(outcome, owner, rows):
        return True
    for groups in _groupings(outcome):
        distinct = _count_distinct(numbers, groups, marked)
        are_repeated = 2 * distinct <= marked.sum() or (is_suspect and distinct < 12)
        if are_repeated and share_lower(numbers, groups, marked, others) >= (
            0.7 if is_suspect else 0.9 if outcome.has_censoring else 0.8
        ):
            return True
    return False


def _equal_limits(outcome: Outcome, owner: int, rows: Mask) -> bool:
    """Whether the numbers in these rows all equal one of their limits, and few others do."""
    numbers = plain_numbers(outcome.table.columns[owner])
    marked = rows & ~np.isnan(numbers)
    others = ~rows & ~np.isnan(numbers) & ~outcome.censored[owner]
    limits = [limit for m in outcome.layout.measures if m.index == owner for limit in m.limits]
    return bool(marked.any()) and any(
        at_limit[marked].all() and 2 * at_limit[others].sum() <= min(others.sum(), marked.sum())
        for at_limit in (numbers == plain_numbers(limit.column) for limit in limits)
    )


def _groupings(outcome: Outcome) -> list[np.ndarray]:
    """Each row's analyte, or if that is not known, each column that may give it."""
    table, analyte = outcome.table, outcome.layout.roles.get("analyte")
    if analyte is not None:
        return [table.columns[analyte].codes.astype(np.intp)]
    spare = outcome.plan.free if len(outcome.results) == 1 else []
    labels = [table.columns[i] for i in spare if holds_text(table, i)]
    codes = [column.codes.astype(np.intp) for column in labels if len(column.cells) > 2]
    return [np.zeros(len(table), np.intp), *codes[:5]]
