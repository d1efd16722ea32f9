"""Results that should not all be counted: reruns, rejected ones, and those of another kind."""

import re
from collections.abc import Iterable, Sequence

import numpy as np
import pandas as pd

from pandas_censored.io.grid import Column
from pandas_censored.io.layouts.layout import Layout
from pandas_censored.io.layouts.named import column_in
from pandas_censored.io.lexicon.names import label_hint
from pandas_censored.io.lexicon.words import is_identifier, key
from pandas_censored.io.plan.infer.contents import holds_text
from pandas_censored.io.report import Level, Mask, Rows, count_of, listing, quote, rows_named
from pandas_censored.io.tables.table import Table

# What labs append to a sample's name: diluted, re-extracted, reanalysed.
_RERUN_WORD = re.compile(r"(?:DL|DIL|RE|RA|RX|RERUN|[Rr]erun)\d?\)?$", re.MULTILINE)
_RERUN_SUFFIX = re.compile(rf"(?:[-_ (]{{1,3}}|(?<=\d)){_RERUN_WORD.pattern}")
_DILUTION = re.compile(r"(?!.*unit).*dilut.*|df|dil|dilfac(tor)?|verdunnung.*")
_RUN = re.compile(r".*analy[sz](is|ed)(date|time).*|dateanaly[sz]ed|run(id|no|number)?|testtype")
_PART_OF_SAMPLE = re.compile(r".*(depth|replicate).*|rep(no)?")
_ABOUT_RESULT = re.compile(r".*(comment|note|remark|method|batch|lab(sample)?(id|no)).*")
_STATUS = re.compile(r".*(status|valid|review|approv|usab|grade|quality).*")
_REJECTED = re.compile(r"(?i)reject(ed)?|invalid|unusable")
_OF_A_SAMPLE = re.compile(r"(?i)client|field.?id|desc")
_LABELS = ("site", "analyte", "fraction", "matrix", "unit")
_MOST_CODES = 30
_ENOUGH_ROWS = 20_000
_LEAST_REPEATS = 8


def report_repeats(table: Table, layout: Layout, counted: list[Mask]) -> None:
    """``counted`` has, for each measure, the rows with a result that is not quality control."""
    if table.is_own_output:
        return
    if layout.kind == "crosstab":
        _report_rerun_columns(table, layout)
        return
    any_counted = np.logical_or.reduce(counted)
    _report_reruns(table, layout, counted, np.flatnonzero(any_counted))
    _report_rejected(table, layout, any_counted)
    _report_kinds(table, layout, np.flatnonzero(any_counted))
    if layout.format is None and layout.kind == "long" and "keep_apart" not in table.report.facts:
        _report_unused_label(table, layout, np.flatnonzero(any_counted[:_ENOUGH_ROWS]))


def _named(table: Table, pattern: re.Pattern[str]) -> list[int]:
    return [index for index, name in enumerate(table.names) if pattern.fullmatch(key(name))]


def _found(table: Table, names: Iterable[str]) -> list[int]:
    return [index for name in names if (index := column_in(table, name)) is not None]


def _labels(table: Table, layout: Layout, roles: Sequence[str]) -> list[Column]:
    own = {role: table.columns[index] for role, index in layout.roles.items()} | layout.derived
    return [own[role] for role in roles if role in own]


def _groups(columns: Sequence[Column], rows: Rows) -> np.ndarray:
    """A number for each of ``rows``, equal where they agree in all these columns."""
    numbers, count = np.zeros(len(rows), np.int64), 1
    for column in columns:
        if count * len(column.cells) >= 2**62:
            numbers, count = pd.factorize(numbers)[0], len(rows)
        numbers *= len(column.cells)
        numbers += column.codes if len(rows) == len(column) else column.codes[rows]
        count *= len(column.cells)
    return numbers


def _repeated(columns: Sequence[Column], rows: Rows) -> Rows:
    """The rows that agree with another in all these columns."""
    ordered = _groups(columns, rows)
    ordered.sort()  # quicker and smaller than hashing, and most tables have no repeat
    if (ordered[1:] != ordered[:-1]).all():
        return rows[:0]
    return rows[pd.Index(_groups(columns, rows)).duplicated(keep=False)]


def _varying(columns: Sequence[Column], other: Column, rows: Rows) -> Rows:
    """The rows of groups, by ``columns``, that have several values of ``other``."""
    rows = rows[other.filled[rows]]
    if len(other.cells) <= 2 or not len(rows):
        return rows[:0]
    groups = pd.factorize(_groups(columns, rows))[0]
    some = np.empty(len(rows), other.codes.dtype)
    some[groups] = other.codes[rows]
    return rows[np.isin(groups, groups[some[groups] != other.codes[rows]])]


def _report_reruns(table: Table, layout: Layout, counted: list[Mask], rows: Rows) -> None:
    index = layout.roles.get("sample_id")
    if index is None and not ("site" in layout.roles and _named(table, _DILUTION)):
        return
    same = _labels(table, layout, (*_LABELS, "basis", "section", "date", "time"))
    same += [table.columns[i] for i in _named(table, _PART_OF_SAMPLE)]
    if (format := layout.format) is not None:
        same += [table.columns[i] for i in _found(table, format.within_sample + format.keep_apart)]
    runs = [table.columns[i] for i in _named(table, _DILUTION)]
    if index is not None:
        sample = table.columns[index]
        runs += [sample, *(table.columns[i] for i in _named(table, _RUN))]
        rows = rows[sample.filled[rows]]
        if _RERUN_WORD.search("\n".join(sample.texts)):
            sample = sample.rewrite(lambda name: _RERUN_SUFFIX.sub("", name))
        same.append(sample)
    rows = _repeated(same, rows)
    if len(rows) and (index is None or format is None or not format.sample_id):
        rows = _with_evidence(table, layout, same, runs, rows)
    twice = [_repeated(same, rows[filled[rows]]) for filled in counted if len(rows)]
    if len(rows := np.unique(np.concatenate([rows[:0], *twice]))):
        which = ""
        if index is not None:
            example = table.columns[index].text(rows[0])
            which = f", such as {quote(example)} in {quote(table.names[index])}"
        table.report.warn(
            f"{count_of(len(rows), 'row')} repeat a sample and analyte{which} "
            f"({rows_named(table.rows[rows])}). If they are reruns or dilutions, keep one of each "
            "before any statistic: all are counted.",
            "reruns",
            Level.WRONG,
        )


def _with_evidence(
    table: Table, layout: Layout, same: list[Column], runs: list[Column], rows: Rows
) -> Rows:
    """Repeats that differ in their run, or in nothing but their result.

    Any other difference, in a column that is not known, may be what tells two samples apart.
    """
    found = [_varying(same, run, rows) for run in runs]
    if "sample_id" in layout.roles and layout.kind == "long" and layout.format is None:
        measure = layout.measures[0]
        skipped = {table.names[i] for i in (measure.index, *_named(table, _ABOUT_RESULT))}
        skipped |= {part.name for part in [*measure.flags, *measure.limits]}  # type: ignore[attr-defined]
        others = [
            c for name, c in zip(table.names, table.columns, strict=True) if name not in skipped
        ]
        found.append(_repeated(others, rows))
    return np.unique(np.concatenate([rows[:0], *found]))


def _report_rerun_columns(table: Table, layout: Layout) -> None:
    """In a crosstab, a rerun is a column whose sample is another's name with a suffix."""
    for row in range(table.header.end):
        names = [table.header_cell(row, measure.index) for measure in layout.measures]
        stems = {name: _RERUN_SUFFIX.sub("", name) for name in names}
        if reruns := [
            name for name, stem in stems.items() if stem and stem != name and stem in stems
        ]:
            table.report.warn(
                f"{listing(map(quote, reruns))} may be a rerun or dilution of the sample of the "
                "same name. If so, keep one result of each before any statistic: all are counted.",
                "reruns",
                Level.WRONG,
            )
            return


def _report_rejected(table: Table, layout: Layout, counted: Mask) -> None:
    """A review's verdict, in a column that is not one of the flags."""
    flags = {flag.name for measure in layout.measures for flag in measure.flags}
    for index in _named(table, _STATUS):
        column, name = table.columns[index], table.names[index]
        if name in flags or len(column.cells) > _MOST_CODES:
            continue
        rows = np.flatnonzero(column.each(lambda text: bool(_REJECTED.fullmatch(text))) & counted)
        if len(rows):
            table.report.warn(
                f"{count_of(len(rows), 'row')} that {quote(name)} marks as rejected stayed in: "
                f"{column.tally(rows)}. Leave them out by that column.",
                "rejected rows",
                Level.WRONG,
            )


def _report_kinds(table: Table, layout: Layout, rows: Rows) -> None:
    """A daily maximum and a monthly mean, or wet and dry weight, under the same labels."""
    labels = _labels(table, layout, _LABELS)
    kinds = _found(table, layout.format.keep_apart) if layout.format else _places(table, layout)
    mixed = {
        table.names[index]: table.columns[index].tally(found)
        for index in kinds
        if len(found := _varying(labels, table.columns[index], rows))
    }
    if mixed:
        table.report.facts["keep_apart"] = list(mixed)
        shown = "; ".join(f"{quote(name)} has {tally}" for name, tally in mixed.items())
        table.report.warn(
            f"results with the same site, analyte and unit are of several kinds: {shown}. "
            f"Group by {listing(map(quote, mixed))} too.",
            "several kinds",
        )


def _places(table: Table, layout: Layout) -> list[int]:
    """Other columns of places that split the sites, as when two facilities each have an MW-1."""
    if "site" not in layout.roles or table.options.site is not None:
        return []
    site, rows = table.columns[layout.roles["site"]], np.arange(len(table))
    found = [
        index
        for index, word in enumerate(table.words)
        if index not in layout.roles.values()
        and (table.role(index) or label_hint(word)[0]) == "site"
        and not _OF_A_SAMPLE.search(word)
        and (is_identifier(word) or not table.is_numeric(index))
    ]
    pairs = {i: len(pd.unique(_groups([site, table.columns[i]], rows))) for i in found}
    sites = len(pd.unique(site.codes))
    # A name that was respelled once or twice splits few sites, but a code is not respelled.
    is_code = {i: key(table.names[i]).endswith(("id", "code")) for i in found}
    return [i for i in found if pairs[i] > (1 if is_code[i] else 1.25) * sites][:1]


def _report_unused_label(table: Table, layout: Layout, rows: Rows) -> None:
    """Several results for each sample and analyte, told apart by a column that has no role."""
    roles = layout.roles.keys() | layout.derived.keys()
    if "analyte" not in roles or not ("sample_id" in roles or {"site", "date"} <= roles):
        return
    same = _labels(table, layout, (*_LABELS, "section", "sample_id", "date", "time"))
    repeated = _repeated(same, rows)
    if 2 * len(repeated) <= max(len(rows), _LEAST_REPEATS):
        return
    measure = layout.measures[0]
    used = {*layout.roles.values(), measure.index, *measure.companions}
    for index, column in enumerate(table.columns):
        is_label = (
            index not in used and len(column.cells) <= _MOST_CODES and holds_text(table, index)
        )
        if is_label and 4 * len(_repeated([*same, column], repeated)) < len(repeated):
            name = quote(table.names[index])
            table.report.warn(
                f"most samples have several results for one analyte, which {name} tells apart: "
                f"{column.tally(repeated)}. Unless these are replicates, group by {name} too.",
                "several kinds",
            )
            return
