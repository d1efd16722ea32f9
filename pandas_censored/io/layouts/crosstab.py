"""Lab reports with analytes in rows and a column per sample."""

import numpy as np

from pandas_censored.io.layouts import companions
from pandas_censored.io.layouts.layout import Layout, Measure
from pandas_censored.io.layouts.roles import find_roles, header_unit
from pandas_censored.io.layouts.wide import find_measures
from pandas_censored.io.lexicon.units import split_unit
from pandas_censored.io.lexicon.words import LIMIT_ROLES, role_of, summary_kind, with_role
from pandas_censored.io.options import as_list
from pandas_censored.io.tables.kinds import Kind
from pandas_censored.io.tables.table import Table

_SAMPLE_ROLES = ("site", "sample", "date", "time", "qc")


def sample_measures(table: Table, roles: dict[str, int]) -> list[Measure]:
    measures = find_measures(table, set(roles.values()))
    if table.options.value is not None:
        return measures
    samples = [m for m in measures if not summary_kind(table.names[m.index])]
    dates = _rows_by_role(table, samples).get("date")
    if dates is not None:  # columns of standards come before the first that has a date
        dated = [m.index for m in samples if table.header_cell(dates, m.index)]
        samples = [
            m for m in samples if m.index >= min(dated, default=0) or table.has_censored(m.index)
        ]
    others = [table.names[m.index] for m in measures if m not in samples]
    if others:
        table.report.facts["other_numbers"] = others
    return samples


def crosstab_roles(table: Table) -> dict[str, int]:
    """The columns that describe a row. A first column headed ``Sample`` holds analytes here."""
    roles = find_roles(table)
    analyte = roles.setdefault("analyte", 0)
    return {role: i for role, i in roles.items() if role == "analyte" or i != analyte}


def crosstab_layout(table: Table, roles: dict[str, int], measures: list[Measure]) -> Layout:
    layout = Layout("crosstab", measures, roles)
    analytes = table.columns[roles["analyte"]]
    unit = table.columns[roles["unit"]] if "unit" in roles else None
    if unit is None:
        unit = analytes.rewrite(lambda text: split_unit(text)[1])
        layout.derived["analyte"] = analytes.rewrite(lambda text: split_unit(text)[0])
    owned = {index for measure in measures for index in measure.companions}
    shared = [i for i in with_role(table.words, *LIMIT_ROLES) if i not in owned]
    limits = [companions.as_limit(table, i, str(table.role(i))) for i in shared]
    for measure in measures:
        if measure.unit is None:
            named = (
                "" if not unit.is_empty else table.options.unit or header_unit(table, measure.index)
            )
            measure.unit = table.constant(named) if named else unit
        if not as_list(table.options.limit):
            measure.limits += limits
    _label_samples(table, layout)
    return layout


def _sample_cells(table: Table, row: int, measures: list[Measure]) -> list[str]:
    """What a header row says of each sample, perhaps over the sample's flag column."""
    return [
        next(filter(None, (table.header_cell(row, i) for i in (m.index, *m.companions))), "")
        for m in measures
    ]


def _rows_by_role(table: Table, measures: list[Measure]) -> dict[str, int]:
    """The header rows that give each sample's site, name, date, time and type."""
    if not measures:
        return {}
    header = table.header
    positions = [table.positions[measure.index] for measure in measures]
    found: dict[str, list[int]] = {}
    for row in range(header.end):
        cells = _sample_cells(table, row, measures)
        filled = sum(map(bool, cells))
        if not filled or header.is_parts_row(row) or header.is_unit_row(row):
            continue
        role = _row_role(header.head.texts[row, : min(positions)])
        is_dates = 2 * (header.head.kinds[row, positions] == Kind.DATE).sum() > filled
        if role is None and is_dates:
            role = "date"
        elif role is None and (2 * filled >= len(cells) or (cells[0] and filled > 1)):
            role = "name"
        found.setdefault(str(role), []).append(row)

    def variety(row: int) -> tuple[int, int]:
        return len(set(_sample_cells(table, row, measures)) - {""}), row == header.names_row

    return {role: max(rows, key=variety) for role, rows in found.items()}


def _row_role(labels: np.ndarray) -> str | None:
    """The role of the nearest label; ``other`` for one such as ``Depth`` or ``Matrix:``."""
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


def _label_samples(table: Table, layout: Layout) -> None:
    rows = _rows_by_role(table, layout.measures)
    name = rows.pop("name", None)
    if name is not None:
        rows.setdefault("sample", name)
    if "sample" in rows and "site" not in rows and "site" not in layout.roles:
        rows["site"] = rows["sample"] if name is None else name
    for role in _SAMPLE_ROLES:
        if role not in rows or role in layout.roles:
            continue
        cells = _sample_cells(table, rows[role], layout.measures)
        if role == "site" and "date" in rows:
            cells = _spread(cells, _sample_cells(table, rows["date"], layout.measures))
        for measure, cell in zip(layout.measures, cells, strict=True):
            measure.labels[role] = cell
    for measure in layout.measures:
        if not measure.labels.get("sample"):
            measure.labels["sample"] = table.names[measure.index]
