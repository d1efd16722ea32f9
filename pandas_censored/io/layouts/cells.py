"""The cells of a column of results, made ready by what other columns and the notes say."""

import re

import numpy as np

from pandas_censored.io.grid import Column, cell_text, objects
from pandas_censored.io.layouts import flags
from pandas_censored.io.layouts.layout import Measure
from pandas_censored.io.lexicon.cells import split_uncertainty
from pandas_censored.io.plan.infer.contents import plain_numbers
from pandas_censored.io.report import Level, quote
from pandas_censored.io.tables.kinds import Kind, row_kinds
from pandas_censored.io.tables.table import Table

_NO_BOUND = re.compile(r"(?i)[0.,]*|na|nan|[-+]?inf")
_SUBSTITUTES = {"half": 0.5, "1/√2": 0.5**0.5}


def move_uncertainties(table: Table, measure: Measure) -> None:
    """``1.2 ± 0.3`` is the result 1.2, and its uncertainty is kept beside it."""
    column = measure.column(table)
    lines = "\n".join(cell for cell in column.cells if cell.__class__ is str)
    if "±" not in lines and "+-" not in lines and "+/-" not in lines:
        return
    parts = [split_uncertainty(cell_text(cell)) for cell in column.cells]
    cells = (
        number if error else cell for cell, (number, error) in zip(column.cells, parts, strict=True)
    )
    measure.completed = Column.merged(column.codes, objects(cells))
    measure.in_cell_uncertainty = Column.merged(column.codes, objects(error for _, error in parts))
    name = "±" if "uncertainty" in measure.extras else "uncertainty"
    measure.extras = measure.extras | {name: measure.in_cell_uncertainty}


def add_nondetects(table: Table, measure: Measure, index: int) -> None:
    """Fill in from a column that has the limit where the result is a nondetect."""
    limits = table.columns[index].rewrite(lambda cell: cell and f"<{cell.lstrip('<')}")
    measure.completed = measure.column(table).replace(limits.filled, limits.take(limits.filled))


def add_lower_bounds(table: Table, measure: Measure, index: int) -> None:
    """Results as two bounds, as R's survival and EGRET take them. A floor of 0 is no bound."""

    def interval(low: str, high: str) -> str:
        has_low, has_high = (not _NO_BOUND.fullmatch(text) for text in (low, high))
        if low == high or not (has_low or has_high):
            return "" if "inf" in high.lower() else high
        return f"{low}..{high}" if has_low and has_high else f">{low}" if has_low else f"<{high}"

    measure.completed = table.columns[index].combine(measure.column(table), interval)


def complete_from_copy(table: Table, measure: Measure, copy: int) -> None:
    """Take a copy's cell wherever only that is filled or only that is censored."""
    column, other = measure.column(table), table.columns[copy]
    ours, theirs = row_kinds(column, table.options), row_kinds(other, table.options)
    rows = ((theirs >= Kind.WORD) & (ours < Kind.WORD)) | (other.filled & ~column.filled)
    if rows.any():
        measure.completed = column.replace(rows, other.take(rows))
        table.report.facts.setdefault("completed_from", []).append(table.names[copy])


def drop_substitutes(table: Table, measure: Measure) -> None:
    """A nondetect written as half its limit is below the limit, not below that half."""
    if not (measure.flags and measure.limits):
        return
    column = measure.column(table)
    numbers, marked = plain_numbers(column), np.zeros(len(table), bool)
    for flag in measure.flags:
        marked |= flags.rows_below(table, flag.column, flag.vocabulary)
    marked &= numbers > 0
    limits = [plain_numbers(limit.column)[marked] for limit in measure.limits]
    ratios = [numbers[marked] / np.where(limit > 0, limit, np.nan) for limit in limits]
    # A limit of detection is often half that of quantitation, so only the least limit counts.
    least = int(np.argmax([np.nan_to_num(ratio).sum() for ratio in ratios]))
    limit = measure.limits[least]
    words = [word for word, x in _SUBSTITUTES.items() if np.allclose(ratios[least], x, rtol=0.02)]
    if marked.sum() < 2 or not words:
        return
    name = quote(table.names[measure.index])
    fact = f"every nondetect in {name} is {words[0]} of {quote(limit.name)}"
    if limit.role != "detection_limit":
        advice = "If those numbers are substitutes, empty them."
        table.report.warn(f"{fact}, and was read as below that. {advice}", level=Level.WRONG)
        return
    measure.completed = column.replace(marked, Column.constant("", int(marked.sum())))
    measure.limits = [limit]
    table.report.warn(
        f"{fact}, so those numbers were taken for substitutes, and the results read as below that "
        "limit. Pass limit=[] to keep the numbers as limits.",
        level=Level.NOTE,
    )
