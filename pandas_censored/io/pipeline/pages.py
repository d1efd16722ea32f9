"""From a grid to the plan of its table, or of each page of a crosstab."""

from collections import Counter
from copy import copy
from dataclasses import replace

from pandas_censored.io.grid import Grid
from pandas_censored.io.options import Options
from pandas_censored.io.plan.draft import Draft
from pandas_censored.io.plan.planner import make_plan
from pandas_censored.io.report import LabError, PagesError
from pandas_censored.io.tables.finder import find_header
from pandas_censored.io.tables.notes import legend_codes
from pandas_censored.io.tables.table import Table, cut_table


def plan_pages(grid: Grid, options: Options) -> list[Draft]:
    try:
        return [_plan(grid, options)]
    except PagesError as error:
        if not options.tidy or options.layout is not None or options.value is not None:
            raise
        try:
            pages = [_plan(grid, replace(options, **choice)) for choice in error.choices]
        except LabError:
            raise error from None
        if not _are_apart(pages):
            raise
        return pages


def _plan(grid: Grid, options: Options) -> Draft:
    table = _table(grid, options)
    if table.header.format is None and (codes := legend_codes(table)):
        table = _table(grid, replace(options, codes={**codes, **(options.codes or {})}))
        table.report.facts["legend"] = codes
    return make_plan(table)


def _table(grid: Grid, options: Options) -> Table:
    grid = copy(grid)  # each attempt keeps its own record
    grid.report = grid.report.copy()
    return cut_table(grid, find_header(grid, options), options)


def _are_apart(pages: list[Draft]) -> bool:
    """Whether all are crosstabs, and no two give the same analyte of the same sample."""
    seen: Counter[tuple[str, ...]] = Counter()
    for page in pages:
        table, analyte = page.table, page.label("analyte")
        if page.shape != "crosstab" or analyte is None:
            return False
        rows = range(table.header.end)
        samples = [[table.header_cell(row, i) for row in rows] for i in page.having("value")]
        analytes = table.columns[analyte].texts[1:]
        seen.update({(name, *filter(None, cells)) for cells in samples for name in analytes})
    return max(seen.values(), default=0) == 1
