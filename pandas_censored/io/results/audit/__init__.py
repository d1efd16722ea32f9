"""Checks after reading, which start from the cells again and do not trust the plan.

A nondetect read as a measurement leaves no trace in the result. So each cell that looks like
censoring must stand in the row of a censored result, or in a column known to be something else.
"""

from collections.abc import Iterator

from pandas_censored.io.layouts.layout import Layout
from pandas_censored.io.plan.draft import Draft, Question
from pandas_censored.io.plan.roles import FLAGS, LABELS, LIMITS
from pandas_censored.io.results.audit import codes, labels, limits, marks, notes, unread
from pandas_censored.io.results.audit.outcome import Outcome
from pandas_censored.io.results.censoring import Results


def audit(plan: Draft, layout: Layout, results: list[Results]) -> Iterator[Question]:
    """What is left over. Lesser doubts become warnings on the way."""
    outcome, is_generic = Outcome(plan, layout, results), plan.named is None
    for index, column in enumerate(plan.table.columns):
        role = plan.role(index)
        if column.is_empty or role in LABELS:
            continue
        if role == "value" or role in FLAGS:
            yield from marks.check_applied(outcome, index)
            yield from codes.check_sense(outcome, index)
            if role == "remark":
                yield from marks.check_mentions(outcome, index)
        elif role in LIMITS or outcome.is_something_else(index):
            marks.warn_of_results_in(outcome, index)
        else:
            yield from marks.check_unused(outcome, index) or codes.check_unused(outcome, index)
    if is_generic:
        yield from codes.check_flags(outcome)
        yield from limits.check_missing(outcome)
        yield from limits.check_vague(outcome)
        yield from notes.check_legends(outcome)
        notes.warn_of_skipped_rows(outcome)
        limits.warn_of_limits(outcome)
        limits.warn_of_gaps(outcome)
        unread.warn_of_unread_columns(outcome)
        unread.warn_of_unread_row(outcome)
        labels.warn_of_labels(plan, layout)
