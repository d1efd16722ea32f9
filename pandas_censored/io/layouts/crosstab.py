"""Crosstabs: the header rows that give each sample's site, name, date, matrix and type."""

import numpy as np

from pandas_censored.io.layouts.layout import Layout
from pandas_censored.io.lexicon.units import split_unit
from pandas_censored.io.lexicon.words import role_of
from pandas_censored.io.plan.infer.contents import is_fraction
from pandas_censored.io.plan.infer.labels import NOT_SAMPLING
from pandas_censored.io.tables.kinds import Kind
from pandas_censored.io.tables.table import Table

_SAMPLE_ROLES = ("site", "sample", "date", "time", "matrix", "qc")
Samples = list[list[int]]  # the columns of each sample, its results first


def _sample_cells(table: Table, row: int, samples: Samples) -> list[str]:
    """What a header row says of each sample, perhaps over the sample's flag column."""
    return [next(filter(None, (table.header_cell(row, i) for i in one)), "") for one in samples]


def sample_rows(table: Table, samples: Samples) -> dict[str, int]:
    """The header rows by role."""
    if not samples:
        return {}
    header = table.header
    positions = [table.positions[one[0]] for one in samples]
    found: dict[str, list[int]] = {}
    for row in range(header.end):
        cells = _sample_cells(table, row, samples)
        filled = sum(map(bool, cells))
        if not filled or header.is_parts_row(row) or header.is_unit_row(row):
            continue
        labels = header.head.texts[row, : min(positions)]
        role = _row_role(labels)
        if 2 * filled < len(cells) and any(label.endswith(":") for label in labels):
            continue  # a fact about the report
        is_dates = 2 * (header.head.kinds[row, positions] == Kind.DATE).sum() > filled
        if row == header.names_row and role in ("matrix", "date", "time"):
            role = None  # that word heads its column
        if is_dates and any(map(NOT_SAMPLING.search, labels[-1:])) and "date" in found:
            continue
        if is_dates and (role is None or row == header.names_row):
            role = "date"
        elif role is None and (2 * filled >= len(cells) or (cells[0] and filled > 1)):
            role = "name"
        found.setdefault(str(role), []).append(row)

    def variety(row: int) -> tuple[int, bool, bool]:
        is_plain = any(role_of(text, True) for text in header.head.texts[row, : min(positions)])
        return (
            len(set(_sample_cells(table, row, samples)) - {""}),
            row == header.names_row,
            is_plain,
        )

    return {role: max(rows, key=variety) for role, rows in found.items()}


def _row_role(labels: np.ndarray) -> str | None:
    """The role of the nearest label; ``other`` for one such as ``Depth`` or ``Batch:``."""
    for label in filter(None, labels[::-1]):
        role = role_of(label)
        if role in _SAMPLE_ROLES:
            return role
        if label.endswith(":") or (role in ("about", "method") and len(set(labels) - {""}) == 1):
            return "other"
    return None


def _spread(sites: list[str], dates: list[str]) -> list[str]:
    """A site is written once, in a cell merged over the columns of its dates."""
    spread = [""]
    for site, date in zip(sites, dates, strict=True):
        spread.append(site or (spread[-1] if date else ""))
    return spread[1:]


def label_samples(table: Table, layout: Layout) -> None:
    _split_units(table, layout)
    if all(is_fraction(table.names[measure.index]) for measure in layout.measures):
        for measure in layout.measures:
            measure.labels["fraction"] = table.names[measure.index]
    else:
        _label_from_header(table, layout)


def _label_from_header(table: Table, layout: Layout) -> None:
    samples = [
        [m.index, *(i for i in m.companions if abs(i - m.index) < 9)] for m in layout.measures
    ]
    rows = sample_rows(table, samples)
    name = rows.pop("name", None)
    if name is not None:
        rows.setdefault("sample", name)
    if "sample" in rows and "site" not in rows and "site" not in layout.roles:
        is_varied = name is not None and len(set(_sample_cells(table, name, samples))) > 1
        is_site = name is not None and (is_varied or not table.header.label(name))
        rows["site"] = name if name is not None and is_site else rows["sample"]
    for role in _SAMPLE_ROLES:
        if role not in rows or role in layout.roles:
            continue
        cells = _sample_cells(table, rows[role], samples)
        if role == "site" and "date" in rows:
            cells = _spread(cells, _sample_cells(table, rows["date"], samples))
        for measure, cell in zip(layout.measures, cells, strict=True):
            measure.labels[role] = cell
    for measure in layout.measures:
        if not measure.labels.get("sample"):
            measure.labels["sample"] = table.names[measure.index]


def _split_units(table: Table, layout: Layout) -> None:
    """With no column of units, they may be written after each analyte."""
    if "unit" in layout.roles or "analyte" not in layout.roles:
        return
    analytes = table.columns[layout.roles["analyte"]]
    layout.derived["analyte"] = analytes.rewrite(lambda text: split_unit(text)[0])
    units = analytes.rewrite(lambda text: split_unit(text)[1])
    for measure in layout.measures:
        if measure.unit is None:
            measure.unit = units
        elif not units.is_empty:
            measure.unit = units.combine(measure.unit, lambda own, shared: own or shared)
