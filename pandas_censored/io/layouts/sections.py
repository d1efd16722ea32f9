"""Headings between the rows of a table, which may be all that tells those rows apart."""

import numpy as np

from pandas_censored.io.grid import Column
from pandas_censored.io.layouts.layout import Layout
from pandas_censored.io.report import Level, listing, quote
from pandas_censored.io.tables.table import Table


def add_sections(table: Table, layout: Layout) -> None:
    if not len(table.headings):
        return
    headings = table.grid.first_cells(table.headings)
    above = np.searchsorted(table.headings, table.rows)
    sections = Column(np.append(0, headings.codes)[above], headings.cells)
    if layout.kind == "crosstab" and "analyte" in layout.roles:
        layout.derived["section"] = sections
        _add_fractions(table, layout, sections)
    elif above[0] > 0 and sections.codes.min() != sections.codes.max():
        layout.derived["section"] = sections
        table.report.warn(
            f"the rows stand under headings ({listing(map(quote, headings.texts[1:]), 3)}), which "
            "are in the column 'section'. Group by it if they are sites or analytes."
        )


def _add_fractions(table: Table, layout: Layout, sections: Column) -> None:
    """Iron under ``Dissolved metals`` is not iron under ``Total metals``."""
    analytes = layout.derived.get("analyte", table.columns[layout.roles["analyte"]])
    pairs = np.unique(np.column_stack([analytes.codes, sections.codes]), axis=0)
    is_repeated = np.bincount(pairs[:, 0])[analytes.codes] > 1
    if is_repeated.any() and "fraction" not in layout.roles:
        layout.derived["fraction"] = Column(
            np.where(is_repeated, sections.codes, 0), sections.cells
        )


def fill_sites_down(table: Table, layout: Layout) -> None:
    """A site that is written once, in the first of its rows, is a heading too."""
    if "site" not in layout.roles or not (table.options.tidy or layout.kind == "long"):
        return
    sites = table.columns[layout.roles["site"]]
    written = np.flatnonzero(sites.filled)
    is_once = 1 < len(written) == len(sites.cells) - 1 <= len(table) / 2
    if is_once and written[0] == 0 and (np.diff(written) > 1).mean() > 0.5:
        above = np.searchsorted(written, np.arange(len(table)), "right") - 1
        layout.derived["site"] = Column(sites.codes[written[above]], sites.cells)
        table.report.warn(
            f"each name in {quote(table.names[layout.roles['site']])} is written once, and was "
            "taken for the site of the rows below it too.",
            level=Level.NOTE,
        )
