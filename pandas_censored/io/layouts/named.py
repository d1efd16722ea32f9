"""The layout of a table in a named format."""

from functools import partial

from pandas_censored.io.formats import Format, locate
from pandas_censored.io.formats.matching import value_name
from pandas_censored.io.grid import Column
from pandas_censored.io.layouts.layout import TIDY_NAMES, Flag, Layout, Limit, Measure
from pandas_censored.io.layouts.paired import paired_layout
from pandas_censored.io.lexicon.words import key
from pandas_censored.io.tables.table import Table


def named_layout(table: Table) -> Layout | None:
    """What the table's format says of its columns, before any argument or common word."""
    format = table.header.format
    if format is None:
        return paired_layout(table)
    name = value_name(format, table.names)
    if name is None:
        return None
    find = partial(column_in, table)
    measure = Measure(table.names.index(name), _flags(table, format), _limits(table, format))
    measure.unit = _column(table, format.unit)
    measure.other_bound = _column(table, format.other_bound)
    roles = {role: find(getattr(format, role)) for role in (*TIDY_NAMES, "time", "sample_id")}
    layout = Layout("long", [measure], {r: i for r, i in roles.items() if i is not None})
    layout.format = format
    layout.explained = {
        i for i in map(find, (*format.explained, format.other_bound)) if i is not None
    }
    for name, codes in format.qc.items():
        if (column := _column(table, name)) is not None:
            layout.qc.append((column, codes))
    _derive_labels(table, layout, format)
    return layout


def column_in(table: Table, name: str) -> int | None:
    """The column that a format calls ``name``."""
    indices = {key(other): index for index, other in reversed(list(enumerate(table.names)))}
    filled = {other for other, index in indices.items() if not table.columns[index].is_empty}
    found = locate(name, filled) or locate(name, indices)
    return None if found is None else indices[found]


def _column(table: Table, name: str) -> Column | None:
    index = column_in(table, name)
    return None if index is None else table.columns[index]


def _flags(table: Table, format: Format) -> list[Flag]:
    flags: list[Flag] = []
    for name, vocabulary in format.flags.items():
        if (index := column_in(table, name)) is not None:
            flags.append(Flag(table.names[index], table.columns[index], vocabulary, not flags))
    return flags


def _limits(table: Table, format: Format) -> list[Limit]:
    limits = []
    for names in format.limits:
        if (index := column_in(table, names.value)) is not None:
            unit, type_ = _column(table, names.unit), _column(table, names.type)
            limits.append(Limit(table.names[index], table.columns[index], unit, type_, names.role))
    return limits


def _derive_labels(table: Table, layout: Layout, format: Format) -> None:
    if (basis := _column(table, format.basis)) is not None:
        layout.derived["basis"] = basis
    if table.options.site is not None:
        return
    site, facility = _column(table, format.site), _column(table, format.facility)
    if site is not None and facility is not None:
        layout.derived["site"] = facility.combine(site, lambda a, b: b and f"{a} {b}".strip())
    if format.caution and site is None:
        table.report.warn(format.caution)
