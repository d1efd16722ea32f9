"""Signs that a table of no named format says more than was understood.

A nondetect read as a measurement leaves no trace in the result, so each sign earns a warning.
"""

import re
from collections.abc import Iterator

import numpy as np

from pandas_censored.column import bounds
from pandas_censored.io.grid import Column
from pandas_censored.io.layouts.layout import Layout, Limit
from pandas_censored.io.layouts.wide import measure_among_others
from pandas_censored.io.lexicon.analytes import is_analyte
from pandas_censored.io.report import Mask, listing, quote
from pandas_censored.io.results.censoring import Results
from pandas_censored.io.results.label_doubts import label_doubts, spare_columns
from pandas_censored.io.results.numbers import Numbers
from pandas_censored.io.tables.table import Table

_MENTIONS_A_NONDETECT = re.compile(
    r"(?i)\b(non|not)[ -]?detect|(\bbelow|\bunder|less than|<) ?(the )?(\w{1,12} ){0,2}"
    r"(limit|detection|lo[dqr]|m?dl|rl)\b|\bbdl\b|^[<>]$|^(uj?|nd)$"
)
_ANSWERS = ({"0", "1"}, {"true", "false"}, {"t", "f"}, {"y", "n"}, {"yes", "no"})
_TICKS = ("1", "x", "*", "y", "yes", "true")
_MOST_TEXTS = 2000
_LONGEST = 300


def report_doubts(table: Table, layout: Layout, results: list[Results], numbers: Numbers) -> None:
    if table.is_own_output or table.report.facts["format"]:
        return
    doubts = [*label_doubts(table, layout), *_substituted(table, layout, results, numbers)]
    if table.options.flag is None:
        doubts += [
            *_unheard_words(table, layout, results),
            *_unheard_answers(table, layout, results),
            *_flags_as_analytes(table, layout, results),
        ]
    for doubt in doubts:
        table.report.warn(doubt)


def _any_censored(result: Results) -> bool:
    return bool(bounds.is_censored(result.lower, result.upper).any())


def _unheard_words(table: Table, layout: Layout, results: list[Results]) -> Iterator[str]:
    detected: Mask = np.zeros(len(table), bool)
    censored = detected.copy()
    for result in results:
        detected |= result.lower == result.upper
        censored |= bounds.is_censored(result.lower, result.upper)
    flags = {f.name for m in layout.measures for f in m.flags if not f.is_free_text}
    is_chosen = table.options.value is not None and "analyte" not in layout.roles
    foreign = measure_among_others(table, layout.measures[0].index)[1] if is_chosen else set()
    for index in sorted(set(spare_columns(table, layout)) - foreign):
        column, name = table.columns[index], table.names[index]
        is_constant = len(table) > 1 and len(column.cells) == 2 and column.filled.all()
        if name in flags or is_constant or len(column.cells) > _MOST_TEXTS:
            continue
        rows = column.each(lambda text: bool(_MENTIONS_A_NONDETECT.search(text[:_LONGEST])))
        if (rows := rows & detected & ~censored).any():
            yield (
                f"{quote(name)} may mark nondetects that were read as detects: "
                f"{column.tally(rows)}. If so, pass flag= and, for words, codes=."
            )


def _unheard_answers(table: Table, layout: Layout, results: list[Results]) -> Iterator[str]:
    """Columns of yes and no, where nothing is censored or where named after a result."""
    measures = zip(layout.measures, results, strict=True)
    plain = [
        table.names[measure.index] for measure, result in measures if not _any_censored(result)
    ]
    flags = {flag.name for measure in layout.measures for flag in measure.flags}
    names = [
        quote(name)
        for name, column in zip(table.names, table.columns, strict=True)
        if name not in flags
        and _holds_answers(column)
        and (len(plain) == len(results) or any(name != p and name.startswith(p) for p in plain))
    ]
    if names:
        yield (
            f"the marks in {listing(names)} were not read as censoring. If they stand for "
            "nondetects, pass value= and flag=."
        )


def _flags_as_analytes(table: Table, layout: Layout, results: list[Results]) -> Iterator[str]:
    """A column with only ``ND`` and gaps, beside one of plain numbers, may be its flag."""
    found = {m.index: result for m, result in zip(layout.measures, results, strict=True)}
    for index, result in found.items():
        marked = bounds.is_limit_unknown(result.lower, result.upper)
        filled = table.columns[index].filled
        if (
            filled.all()
            or not marked.any()
            or (marked != filled).any()
            or is_analyte(table.names[index])
        ):
            continue
        for other in found.keys() & {index - 1, index + 1}:
            if not _any_censored(found[other]) and table.columns[other].filled[marked].all():
                yield (
                    f"{quote(table.names[index])} was read as results. If it marks the nondetects "
                    f"of {quote(table.names[other])}, pass value= and flag=."
                )


def _holds_answers(column: Column) -> bool:
    if len(column.cells) == 2:
        return column.texts[1].lower() in _TICKS and not column.filled.all()
    return len(column.cells) == 3 and set(map(str.lower, column.texts[1:])) in _ANSWERS


def _substituted(
    table: Table, layout: Layout, results: list[Results], numbers: Numbers
) -> Iterator[str]:
    """Numbers that equal their limit may have lost a sign, and half of it is a substitute."""
    for measure, result in zip(layout.measures, results, strict=True):
        name, left = quote(table.names[measure.index]), bounds.is_left(result.lower, result.upper)
        limits = {quote(limit.name): _limit_values(limit, numbers) for limit in measure.limits}
        is_a_limit = any((result.upper == values)[left].any() for values in limits.values())
        for limit, values in limits.items():
            is_taken = (result.upper == values)[left].any()
            if limit.lower() == "'limit'" and is_taken and (result.upper < values)[~left].any():
                yield (
                    f"nondetects took their limit from {limit}, though detects lie below it. If "
                    "that is a permitted level, pass another limit=; limit=[] gives them none."
                )
            halves = 2 * result.upper == values
            count = int((halves | (result.upper == values)).sum())
            if left.sum() > 1 and halves[left].all() and not is_a_limit:
                yield (
                    f"every nondetect in {name} is half of {limit}, and was read as below that "
                    "half. If those numbers are substitutes, empty them."
                )
            elif (
                not measure.flags and not _any_censored(result) and count >= max(2, len(table) / 10)
            ):
                yield (
                    f"nothing in {name} is censored, but {count:,} results equal {limit} or half "
                    "of it. If a column marks them as nondetects, name it with flag=."
                )


def _limit_values(limit: Limit, numbers: Numbers) -> np.ndarray:
    parsed = numbers.read_if_clear(limit.column.cells)
    return np.full(len(limit.column), np.nan) if parsed is None else parsed[1][limit.column.codes]
