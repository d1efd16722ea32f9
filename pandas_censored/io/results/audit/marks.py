"""Signs, words and cells such as ``<1``: each must have censored a result."""

import re

import numpy as np

from pandas_censored.io.lexicon.analytes import is_analyte
from pandas_censored.io.lexicon.names import subject_of, words_of
from pandas_censored.io.lexicon.words import FLAG_ROLES
from pandas_censored.io.plan.draft import GIVEN, Choice, Question
from pandas_censored.io.plan.infer.contents import has_numbers, plain_numbers
from pandas_censored.io.plan.roles import LIMITS, NONE
from pandas_censored.io.report import Level, Mask, count_of, quote, rows_named
from pandas_censored.io.results.audit import signs
from pandas_censored.io.results.audit.outcome import Outcome
from pandas_censored.io.results.audit.signs import Cells
from pandas_censored.io.tables.refusal import as_call

_FREE_TEXT = re.compile(r"(?i)comment|remark|note|descr|bemerk|kommentar|_tx$")
_ABOVE = re.compile(r"(?i)[>≥＞]|=>|&gt|gt|greater|right|tntc")
_MAY_SPEAK = (None, "value", *FLAG_ROLES)
_FEW_WORDS = 8
_MOST_TEXTS = 2000


def check_applied(outcome: Outcome, index: int) -> list[Question]:
    """Cells of a result or its flag that look censored must not have given a measurement."""
    more = [signs.NUMBERS] * (index in outcome.results)
    rows = outcome.rows(index, signs.SIGNS, signs.WORDS, *more)
    for owner in outcome.owners(index) if rows.any() else ():
        result = outcome.results[owner]
        if (wrong := rows & (result.lower == result.upper)).any():
            return [_question(outcome, index, wrong, [_codes(outcome, index, wrong)])]
    return []


def check_unused(outcome: Outcome, index: int) -> list[Question]:
    """A column that had no part in the reading must not speak of censoring."""
    table, plan = outcome.table, outcome.plan
    if plan.named is not None and _FREE_TEXT.search(table.names[index]):
        return []
    if (rows := _unread_results(outcome, index)).any():
        choices = [_as_results(outcome, index), outcome.as_other(index)]
        return [_question(outcome, index, rows, choices)]
    if not (rows := outcome.left_over(index, _marks(outcome, index))).any():
        _warn_of_unread_analyte(outcome, index)
        return check_mentions(outcome, index)
    if (
        is_analyte(table.names[index])
        and outcome.layout.kind != "long"
        and plan.role(index) == NONE
    ):
        table.report.warn(
            f"{quote(table.names[index])} holds words and was not read as results. To read it, "
            "name it with value= and explain the words with codes= or na_values=.",
            level=Level.LOST,
        )
        return []
    words = _codes(outcome, index, rows & outcome.rows(index, signs.WORDS))
    choices = outcome.as_flag(index, "qualifier", words if words["codes"] else None)
    return [_question(outcome, index, rows, [*choices, outcome.as_other(index)])]


def _question(outcome: Outcome, index: int, rows: Mask, choices: list[Choice]) -> Question:
    table = outcome.table
    return Question(
        f"{quote(table.names[index])} has {count_of(int(rows.sum()), 'sign')} of censoring that "
        f"no result accounts for: {table.columns[index].tally(rows)} "
        f"in {rows_named(table.rows[rows])}",
        [index],
        choices,
    )


def _codes(outcome: Outcome, index: int, rows: Mask) -> Choice:
    texts = outcome.table.columns[index].take(rows).texts[1:]
    return {"codes": {text: ">" if _ABOVE.match(text) else "<" for text in texts}}


def _unread_results(outcome: Outcome, index: int) -> Mask:
    """Cells such as ``<1``, unless among depths or classes such as ``1-5``."""
    table, rows = outcome.table, outcome.rows(index, signs.NUMBERS)
    if not rows.any() or Cells(table.columns[index]).matching(signs.RANGES):
        return rows & False
    if table.role(index) not in _MAY_SPEAK:
        warn_of_results_in(outcome, index)
        return rows & False
    is_of_a_result = table.role(index) == "remark" or outcome.plan.role(index) == "copy"
    return (
        outcome.left_over(index, rows) if outcome.layout.kind == "long" or is_of_a_result else rows
    )


def _as_results(outcome: Outcome, index: int) -> Choice:
    if outcome.layout.kind == "long":
        return {"value": outcome.table.names[index]}
    choice, words = outcome.plan.all_as("value", [index]), outcome.table.words_in(index)
    if words:
        choice |= {"na_values": words} if len(words) <= _FEW_WORDS else {"errors": "coerce"}
    return choice


def _marks(outcome: Outcome, index: int) -> Mask:
    """Signs and words; and codes such as ``U`` among other qualifiers, or where results are not."""
    table, column = outcome.table, outcome.table.columns[index]
    rows, coded = outcome.rows(index, signs.SIGNS, signs.WORDS), outcome.rows(index, signs.CODES)
    if not coded.any() or outcome.plan.named or table.role(index) not in _MAY_SPEAK:
        return rows
    if has_numbers(table, index):
        return rows  # 'ND' among numbers that are no results is not determined
    is_coded = (
        not coded.all() and len(Cells(column).matching(signs.QUALIFIERS)) == len(column.cells) - 1
    )
    # With no row left plain, U and D are more likely the sides of a river.
    is_coded &= not (set(column.texts[1:]) <= set("BDEHU") and column.filled.all())
    blank = ~(outcome.results[outcome.owners(index)[0]].upper > 0)
    marks_blanks = blank[coded].mean() > 0.9 and 2 * blank[~coded].sum() <= (~coded).sum()
    return rows | coded if is_coded or marks_blanks else rows


def warn_of_results_in(outcome: Outcome, index: int) -> None:
    """Limits and standards have signs throughout, or none. A mix is what results have."""
    table, plan = outcome.table, outcome.plan
    if outcome.layout.kind == "long" or table.options.value is not None or plan.named:
        return
    one = plan.assigned.get(index)
    if (
        one is not None and (one.evidence == GIVEN or len(plan.series.get(index, ())) > 1)
    ) or not table.has_censored(index):
        return
    is_fixed = table.role(index) == "criterion" or plan.role(index) in LIMITS
    if not is_fixed or np.isfinite(plain_numbers(table.columns[index])).any():
        table.report.warn(
            f"{quote(table.names[index])} has cells such as '<1' but was not read as results, "
            f"because of its name. To read it, pass roles={{{table.names[index]!r}: 'value'}}.",
            level=Level.LOST,
        )


def check_mentions(outcome: Outcome, index: int) -> list[Question]:
    """A comment such as 'below the reporting limit' is also made of estimates, so it only warns.

    One that says 'not detected' refuses a table that has no other way to say so.
    """
    table, column = outcome.table, outcome.table.columns[index]
    is_prose = len(column.cells) <= _MOST_TEXTS and table.role(index) in (None, "remark")
    if outcome.plan.named or not is_prose:
        return []
    if not (rows := outcome.left_over(index, outcome.rows(index, signs.MENTIONS))).any():
        return []
    problem = f"{quote(table.names[index])} may mark nondetects that were read as detects"
    problem += f": {column.tally(rows)}"
    choices = _as_remark(outcome, index, rows)
    may_refuse = bool(choices) and not outcome.has_censoring
    if may_refuse and (rows & outcome.rows(index, signs.FIRM_MENTIONS)).any():
        return [Question(problem, [index], [*choices, outcome.as_other(index)])]
    advice = "write those results with a '<'"
    if len(choices) == 1:
        advice = f"pass {as_call(table.options, choices[0])}"
    table.report.warn(f"{problem}. If so, {advice}.", level=Level.WRONG)
    return []


def _as_remark(outcome: Outcome, index: int, rows: Mask) -> list[Choice]:
    """The calls that apply these comments, unless they speak of different results."""
    table, owners = outcome.table, outcome.owners(index)
    texts = table.columns[index].take(rows).texts[1:]
    if len(texts) > _FEW_WORDS:
        return []
    subjects = {owner: set(subject_of(table.names[owner])) for owner in owners}
    named = {
        tuple(i for i, subject in subjects.items() if subject and subject <= set(words_of(text)))
        for text in texts
    }
    if len(named) > 1 or len(found := named.pop()) > 1:
        return []
    codes = {"codes": dict.fromkeys(texts, "<")}
    if found:
        return [outcome.plan.choice({index: ("remark", found[0])}) | codes]
    return outcome.as_flag(index, "remark", codes)


def _warn_of_unread_analyte(outcome: Outcome, index: int) -> None:
    """Cells such as ``4-5`` or ``12 (3)`` throughout make a column pass for text."""
    table, name = outcome.table, outcome.table.names[index]
    if outcome.layout.kind != "wide" or table.options.value is not None or outcome.plan.named:
        return
    texts = table.columns[index].texts[1:_MOST_TEXTS]
    is_named = table.role(index) is None and is_analyte(name) and table.unit(index)
    is_unread = outcome.plan.role(index) == NONE and not table.is_numeric(index)
    if is_named and is_unread and 2 * sum(text[0].isdigit() for text in texts) > len(texts):
        table.report.warn(
            f"{quote(name)} was not read as results, because of cells such as {quote(texts[0])}. "
            "To read it, correct them.",
            level=Level.LOST,
        )
