"""Numbers that were passed over for their name, though they stand or vary as results do.

A site may be called Trigger Creek, and an analyte Threshold Odor Number.
"""

import re

import numpy as np

from pandas_censored.io.lexicon.names import subject_of
from pandas_censored.io.lexicon.units import is_concentration, split_unit
from pandas_censored.io.lexicon.words import LIMIT_ROLES, row_role
from pandas_censored.io.plan.draft import GIVEN
from pandas_censored.io.plan.infer import contents
from pandas_censored.io.plan.roles import LIMITS, NONE
from pandas_censored.io.report import Level, quote
from pandas_censored.io.results.audit.outcome import Outcome
from pandas_censored.io.tables.kinds import Kind

_ENDS_AS_A_PLACE = re.compile(
    r"(?i).+ (creek|brook|river|lake|pond|bay|beach|springs?|well|mine|plant|outfall|road|rd"
    r"|bridge|dam|gate|park|garden|farm)( ?#?\d+)?"
)


def warn_of_unread_columns(outcome: Outcome) -> None:
    plan, table = outcome.plan, outcome.table
    if plan.shape == "long" or table.options.value is not None:
        return
    if plan.shape == "wide" and not table.options.tidy:
        return  # every column is kept as it stands
    is_like_results = _is_like_a_sample if plan.shape == "crosstab" else _is_like_an_analyte
    unread = [i for i in range(len(table.names)) if _is_passed_over(outcome, i)]
    if found := [index for index in unread if is_like_results(outcome, index)]:
        table.report.warn(
            f"these columns look like results, but their names say otherwise, so they were not "
            f"read: {plan.names(found)}. To read them, pass "
            f"roles={plan.all_as('value', found)['roles']}. If they are no results, give them "
            "the role 'other'.",
            level=Level.LOST,
        )


def _is_passed_over(outcome: Outcome, index: int) -> bool:
    plan, table = outcome.plan, outcome.table
    if index in plan.doubtful or table.is_repeated(index) or table.role(index) == "value":
        return False
    one = plan.assigned.get(index)
    if one is not None and (one.evidence == GIVEN or len(plan.series.get(index, ())) > 1):
        return False
    is_alone = one is None or (one.of is None and one.role in (NONE, "other", *LIMITS))
    if not (is_alone or plan.role(index) == "uncertainty") or not table.is_numeric(index):
        return False
    # Cells such as '<1' have a check of their own.
    return contents.has_numbers(table, index) and not table.has_censored(index)


def _is_like_a_sample(outcome: Outcome, index: int) -> bool:
    """Standards and limits stand before or after a crosstab's samples, and are no places."""
    is_inside = min(outcome.results) < index < max(outcome.results)
    is_inside &= outcome.plan.role(index) != "uncertainty" and not outcome.table.blocks
    return is_inside or bool(_ENDS_AS_A_PLACE.fullmatch(outcome.table.names[index]))


def _is_like_an_analyte(outcome: Outcome, index: int) -> bool:
    """A standard is named after its analyte, or else the same for all samples of a site."""
    plan, table = outcome.plan, outcome.table
    is_measured = table.role(index) == "criterion" or is_concentration(table.unit(index))
    if not is_measured or plan.role(index) in (*LIMITS, "uncertainty"):
        return False
    words = set(subject_of(table.names[index]))
    if any(words.issuperset(subject_of(table.names[i])) for i in outcome.results):
        return False
    column, site = table.columns[index], plan.label("site")
    sites = np.zeros(len(table), np.intp) if site is None else table.columns[site].codes
    sites, codes = sites[column.filled].astype(np.intp), column.codes[column.filled]
    count = len(np.unique(sites))
    if count == len(sites):  # one sample a site
        return len(np.unique(codes)) > 1
    return len(np.unique(sites * len(column.cells) + codes)) > count


def warn_of_unread_row(outcome: Outcome) -> None:
    """The first row of results can pass for the last of the header."""
    table, header = outcome.table, outcome.table.header
    row = header.end - 1
    if row == header.names_row or table.options.first_row or outcome.plan.shape == "long":
        return
    positions = [table.positions[index] for index in outcome.results]
    if not (header.head.kinds[row, positions] == Kind.NUMBER).any():
        return
    label = header.label(row)
    if outcome.plan.shape == "wide":
        is_result = bool(_ENDS_AS_A_PLACE.fullmatch(label))
    else:
        units = [split_unit(label)[1], *header.head.texts[row, : min(positions)]]
        is_result = any(map(is_concentration, units)) and row_role(label) not in LIMIT_ROLES
    if is_result:
        number = header.head.rows[row] + 1
        table.report.warn(
            f"row {number} ({quote(label)}) was taken for part of the header, because of its name. "
            f"If it holds results, pass first_row={number}, and otherwise first_row={number + 1}.",
            level=Level.LOST,
        )
