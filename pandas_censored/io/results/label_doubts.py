"""Signs that results would fall into the wrong groups, in a table of no named format."""

from collections import Counter
from collections.abc import Iterator

import numpy as np

from pandas_censored.io.layouts.layout import Layout
from pandas_censored.io.lexicon.analytes import is_analyte
from pandas_censored.io.lexicon.words import FLAG_ROLES, is_identifier
from pandas_censored.io.report import count_of, listing, quote, rows_named
from pandas_censored.io.tables.kinds import Kind
from pandas_censored.io.tables.table import Table


def label_doubts(table: Table, layout: Layout) -> Iterator[str]:
    checks = (_hidden_analytes, _blank_labels, _labels_in_two_cases, _undated_edges, _odd_samples)
    for check in checks:
        yield from check(table, layout)


def spare_columns(table: Table, layout: Layout) -> list[int]:
    used = {*layout.roles.values(), *(measure.index for measure in layout.measures)}
    return [
        index
        for index in range(len(table.names))
        if index not in used and table.role(index) in (None, *FLAG_ROLES)
    ]


def _hidden_analytes(table: Table, layout: Layout) -> Iterator[str]:
    """One column of results may hold several analytes, named in a column that is not known."""
    name = table.names[layout.measures[0].index]
    is_settled = "analyte" in layout.roles or table.options.value is not None or is_analyte(name)
    if len(layout.measures) > 1 or is_settled or not (table.options.tidy or layout.kind == "long"):
        return
    flags = {flag.name for flag in layout.measures[0].flags}
    labels = [
        quote(table.names[index])
        for index in spare_columns(table, layout)
        if 2 < len(table.columns[index].cells) <= len(table) / 2 + 1
        and table.role(index) is None
        and table.names[index] not in flags
        and not is_identifier(table.names[index])
        and 2 * table.counts(index)[Kind.TEXT] > len(table)
    ]
    if labels:
        yield (
            f"all of {quote(name)} was read as one analyte. If a column such as "
            f"{listing(labels)} names analytes, pass analyte=; value= confirms that none does."
        )


def _blank_labels(table: Table, layout: Layout) -> Iterator[str]:
    """People write a site once and leave the cells below empty; groupby would drop those rows."""
    for role in ("site", "analyte"):
        if role in layout.roles and layout.kind != "crosstab":
            rows = table.rows[~table.columns[layout.roles[role]].filled]
            if len(rows):
                yield (
                    f"{quote(table.names[layout.roles[role]])} is empty in "
                    f"{count_of(len(rows), 'row')} ({rows_named(rows)}). If that means the same "
                    f"{role} as above, fill the column down before grouping."
                )


def _labels_in_two_cases(table: Table, layout: Layout) -> Iterator[str]:
    for role in ("site", "analyte"):
        if role in layout.roles:
            texts = [text for text in table.columns[layout.roles[role]].texts if len(text) > 2]
            counts = Counter(map(str.casefold, texts))
            if twice := sorted((t for t in texts if counts[t.casefold()] > 1), key=str.casefold):
                yield (
                    f"{role}s that differ only in letter case stay apart: "
                    f"{listing(map(quote, twice), 4)}. If they are the same, spell them alike."
                )


def _undated_edges(table: Table, layout: Layout) -> Iterator[str]:
    """Guidelines above the samples and statistics below them have no date."""
    if layout.kind != "wide" or "date" not in layout.roles:
        return
    dated = np.flatnonzero(table.columns[layout.roles["date"]].filled)
    if len(dated) and len(dated) == dated[-1] - dated[0] + 1 < len(table):
        rows = np.delete(table.rows, dated)
        labels = listing(map(quote, table.grid.first_cells(rows).texts[1:]), 3)
        yield (
            f"{rows_named(rows)} ({labels}) kept, though without a date. If guidelines or "
            "statistics stand there, remove them."
        )


def _odd_samples(table: Table, layout: Layout) -> Iterator[str]:
    """A crosstab's standards stand before its samples, uncensored and named unlike them."""
    if layout.kind != "crosstab" or table.options.value is not None:
        return
    names = [table.names[measure.index] for measure in layout.measures]
    numbered = [any(map(str.isdigit, name)) for name in names]
    first = numbered.index(True) if any(numbered) else 0
    if first and not any(m.flags or table.has_censored(m.index) for m in layout.measures[:first]):
        yield (
            f"{listing(map(quote, names[:first]))} read as samples. If they are standards or "
            "limits, name the samples with value=."
        )
