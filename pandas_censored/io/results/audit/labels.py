"""Warnings that results would fall into the wrong groups, in a table of no named format."""

import re
from collections import Counter
from collections.abc import Iterator

import numpy as np

from pandas_censored.io.layouts.layout import Layout
from pandas_censored.io.lexicon.analytes import is_analyte
from pandas_censored.io.lexicon.names import label_hint, names_a_property, words_of
from pandas_censored.io.lexicon.words import is_identifier
from pandas_censored.io.plan.draft import GIVEN, Draft
from pandas_censored.io.plan.infer import contents
from pandas_censored.io.plan.infer.sites import NO_PLACE
from pandas_censored.io.report import count_of, listing, quote, rows_named
from pandas_censored.io.tables.table import Table

_LONGEST_LABEL = 60
_OF_PEOPLE = re.compile(r"(?i)patient|subj|participant|worker|analyst|sampler")


def warn_of_labels(plan: Draft, layout: Layout) -> None:
    table = plan.table
    doubts = [*_unsettled_labels(plan, layout), *_numbers_left_out(plan)]
    for check in (_blank_labels, _labels_in_two_cases, _undated_edges):
        doubts += check(table, layout)
    for doubt in doubts:
        table.report.warn(doubt)


def _unsettled_labels(plan: Draft, layout: Layout) -> Iterator[str]:
    """A label that is not found pools what must stay apart, if some column does hold it."""
    table = plan.table
    if not (table.options.tidy or layout.kind == "long"):
        return
    spare = [index for index in plan.free if _may_be_label(table, index)]
    repeating = [i for i in spare if len(table.columns[i].cells) - 1 <= 0.7 * len(table)]
    value = table.names[layout.measures[0].index]
    first = layout.measures[0]
    is_named = is_analyte(value) or (table.unit(first.index) and table.role(first.index) is None)
    is_one_analyte = len(layout.measures) > 1 or is_named
    is_plain = table.role(first.index) == "value"
    places = repeating if layout.kind == "crosstab" else spare
    sites = [i for i in places if not (table.role(i) or names_a_property(table.names[i]))]
    sites = [index for index in sites if not NO_PLACE.search(table.names[index])]
    sites = [*(i for i in plan.having("sample") if _may_name_sites(plan, i)), *sites]
    candidates = {
        "analyte": []
        if is_one_analyte
        else [i for i in repeating if _may_name_analytes(table, i, is_plain)],
        "site": sites,
        "unit": [i for i in plan.free if table.role(i) is None and contents.holds_units(table, i)],
        "matrix": [i for i in spare if contents.holds_matrices(table, i)],
    }
    has = {*layout.roles, *layout.derived, *first.labels.keys() - {"analyte"}}
    has |= set() if first.unit is None else {"unit"}
    open_roles = {role: found for role, found in candidates.items() if found and role not in has}
    if open_roles:
        columns = sorted({index for found in open_roles.values() for index in found})
        calls = [f"{role}={table.names[found[0]]!r}" for role, found in open_roles.items()]
        yield (
            f"no column was taken for the {' or '.join(open_roles)}, so results may be pooled that "
            f"should stay apart. If {plan.names(columns, 5)} holds that, name it as in "
            f"{' or '.join(calls)}. If not, pass roles={plan.all_as('other', columns)['roles']}."
        )


def _may_name_analytes(table: Table, index: int, may_be_coded: bool) -> bool:
    is_label = may_be_coded or contents.holds_text(table, index)
    return is_label and not _OF_PEOPLE.search(table.names[index])


def _may_name_sites(plan: Draft, index: int) -> bool:
    """Dated samples under a bare ``Sample`` often bear the names of their sites."""
    table = plan.table
    is_bare = len(words_of(table.names[index])) == 1 and plan.assigned[index].evidence != GIVEN
    is_varied = len(table.columns[index].cells) > 2 and contents.holds_text(table, index)
    return is_bare and is_varied and plan.label("sampled_at") is not None


def _may_be_label(table: Table, index: int) -> bool:
    column, name = table.columns[index], table.names[index]
    if table.role(index) not in (None, "value") or len(column.cells) < 3:
        return False
    if label_hint(name)[0] == "date" or 2 * column.filled.sum() < len(table):
        return False
    if is_identifier(name) and len(column.cells) - 1 <= len(table) / 2:
        return True
    is_short = max(map(len, column.texts[:200])) <= _LONGEST_LABEL
    return (
        is_short and contents.holds_text(table, index) and not contents.holds_answers(table, index)
    )


def _numbers_left_out(plan: Draft) -> Iterator[str]:
    if plan.doubtful and plan.table.options.tidy:
        first = plan.all_as("value", plan.doubtful[:1])["roles"]
        yield (
            f"nothing shows that these columns hold results, so they were not read as analytes: "
            f"{plan.names(plan.doubtful)}. If one does, say so as in roles={first}."
        )


def _blank_labels(table: Table, layout: Layout) -> Iterator[str]:
    """People write a site once and leave the cells below empty; groupby would drop those rows."""
    for role in ("site", "analyte"):
        if role in layout.roles.keys() - layout.derived.keys() and layout.kind != "crosstab":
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
