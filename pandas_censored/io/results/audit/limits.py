"""Results against their limits: limits that were missed, and numbers that may be limits."""

import re
from collections.abc import Iterator

import numpy as np

from pandas_censored.column import bounds
from pandas_censored.io.grid import Column
from pandas_censored.io.lexicon.analytes import is_analyte
from pandas_censored.io.lexicon.names import words_of
from pandas_censored.io.lexicon.words import LIMIT_ROLES, is_identifier
from pandas_censored.io.plan.draft import Question
from pandas_censored.io.plan.infer.contents import plain_numbers
from pandas_censored.io.plan.roles import LIMITS, NONE
from pandas_censored.io.plan.settle import is_vague_limit
from pandas_censored.io.report import Level, Mask, quote
from pandas_censored.io.results.audit.outcome import NEAREST, Outcome
from pandas_censored.io.results.censoring import Results

_FEW_LIMITS = 12
_NO_LIMIT = re.compile(r"duration|time|label|weight|mass|vol(ume)?|factor|count|temp.*|flow|ph")


def check_missing(outcome: Outcome) -> Iterator[Question]:
    """Nondetects with no limit, beside a column that reads like one."""
    plan, table = outcome.plan, outcome.table
    wanting = {
        m.index: outcome.censored[m.index] & np.isnan(outcome.results[m.index].upper)
        for m in outcome.layout.measures
        if not m.limits
    }
    wanting = {index: rows for index, rows in wanting.items() if rows.any()}
    if table.options.limit is not None or not wanting:
        return
    found = {
        index: owner
        for index in range(len(table.names))
        if _may_be_limits(outcome, index)
        # The analytes of a wide sheet do not share one limit.
        and (
            outcome.layout.kind != "wide"
            or len(wanting) < 3
            or index in plan.series
            or len(outcome.owners(index)) == 1
        )
        for owner in [i for i in outcome.owners(index) if i in wanting][:NEAREST]
        if _fits(table.columns[index], outcome.results[owner], wanting[owner])
    }
    firsts = {plan.series.get(index, [index])[0]: index for index in found}
    choices = [
        plan.series_as("limit", i, found[i] if len(outcome.owners(i)) == 1 else None)
        for i in list(firsts.values())[:NEAREST]
    ]
    if found:
        problem = f"nondetects have no limit, and {plan.names(found)} may hold it"
        yield Question(problem, list(found), [*choices, {"limit": []}])
    elif outcome.layout.kind == "crosstab" and (limits := sorted(plan.having(*LIMITS))):
        # Some labs write a column of limits only where they change, after the samples it serves.
        shared = [next((i for i in limits if i > result), limits[-1]) for result in outcome.results]
        problem = f"nondetects in {plan.names(wanting)} have no limit, but other samples have one"
        yield Question(
            problem, limits, [{"limit": [table.names[i] for i in shared]}, {"limit": []}]
        )


def _may_be_limits(outcome: Outcome, index: int) -> bool:
    table, role = outcome.table, outcome.plan.role(index)
    return (
        role in (NONE, "other")
        and not outcome.is_something_else(index)
        and table.role(index) in (None, *LIMIT_ROLES)
        and not is_identifier(table.names[index])
        and not any(map(_NO_LIMIT.fullmatch, words_of(table.names[index])))
        and (role == "other" or not is_analyte(table.names[index]))
        and table.is_numeric(index)
    )


def _fits(column: Column, result: Results, wanting: Mask) -> bool:
    """Limits are few, are there for the nondetects, and lie a little under the detects."""
    limits = plain_numbers(column)
    compared = (result.lower == result.upper) & (limits > 0)
    if not (limits[wanting] > 0).all() or len(column.cells) > max(len(column) / 2, _FEW_LIMITS):
        return False
    ratios = result.upper[compared] / limits[compared]
    return not compared.any() or bool((ratios >= 1).mean() >= 0.9 and ratios.min() < 100)


def check_vague(outcome: Outcome) -> Iterator[Question]:
    """A column called just ``limit`` may be a permitted level, if detects lie below it."""
    plan, table = outcome.plan, outcome.table
    for index in plan.having("limit"):
        if not is_vague_limit(plan, index):
            continue
        limits = plain_numbers(table.columns[index])
        for owner in outcome.owners(index):
            result, censored = outcome.results[owner], outcome.censored[owner]
            is_taken = (
                censored & (result.upper == limits) & ~(plain_numbers(table.columns[owner]) > 0)
            )
            if is_taken.any() and (result.upper < limits)[~censored].any():
                yield Question(
                    f"nondetects would take their limit from {plan.names([index])}, but detects "
                    "lie below it, as they would below a permitted level",
                    [index],
                    [{"limit": []}, plan.series_as("limit", index, plan.assigned[index].of)],
                )
                return


def warn_of_limits(outcome: Outcome) -> None:
    table = outcome.table
    for measure in outcome.layout.measures:
        result = outcome.results[measure.index]
        name = quote(table.names[measure.index])
        is_plain = not bounds.is_censored(result.lower, result.upper).any()
        for limit in measure.limits:
            values = plain_numbers(limit.column)
            at_limit = result.upper == values
            # Numbers that equal their limit may have lost a sign, and half of it is a substitute.
            count = int(
                np.sum(
                    at_limit | (2 * result.upper == values) | ((result.upper == 0) & (values > 0))
                )
            )
            if (
                is_plain
                and not any(flag.is_authority for flag in measure.flags)
                and count >= max(2, len(table) / 10)
            ):
                table.report.warn(
                    f"nothing in {name} is censored, but {count:,} results equal "
                    f"{quote(limit.name)} or half of it, or are 0. If a column marks them as "
                    "nondetects, name it with flag=.",
                    level=Level.WRONG,
                )
                break


def warn_of_gaps(outcome: Outcome) -> None:
    """Empty results with a limit are missing, unless a column speaks of just those."""
    table, measure = outcome.table, outcome.layout.measures[0]
    if outcome.has_censoring or outcome.layout.kind != "long" or not measure.limits:
        return
    empty = ~measure.column(table).filled
    for index in outcome.plan.free if empty.sum() >= max(3, len(table) / 20) else ():
        column = table.columns[index]
        commonest = column.codes == np.bincount(column.codes[empty]).argmax()
        if column.filled[empty].all() and (commonest == empty).mean() > 0.99:
            table.report.warn(
                f"nothing is censored, but the results are empty where {quote(table.names[index])} "
                f"has {column.tally(empty)}. If these are nondetects, pass flag= and codes=.",
                level=Level.WRONG,
            )
            return
