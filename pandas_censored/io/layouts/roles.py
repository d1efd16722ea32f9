"""The columns that describe a result: its site, analyte, fraction, unit, date and QC type."""

import re

from pandas_censored.io.formats import QC_NAMES, QC_WORDS, Format, locate
from pandas_censored.io.grid import Column
from pandas_censored.io.layouts import companions
from pandas_censored.io.lexicon.units import is_unit, split_unit
from pandas_censored.io.lexicon.words import key, with_role
from pandas_censored.io.tables.kinds import Kind
from pandas_censored.io.tables.table import Table

TIDY_NAMES = {
    "site": "site",
    "analyte": "analyte",
    "fraction": "fraction",
    "unit": "unit",
    "date": "sampled_at",
}
_FRACTION = re.compile(r"(?i)(tot|diss|(un)?filt|gesamt|gelöst|disuelt|opgelost)[\w .]{0,20}")
_QC_QUESTION = re.compile(r"(is)?(surrogate|blank|spike)")
_LAB_DATE = re.compile(r"(?i)analy|report|receiv|prep|extract|modif|updat|eingang")


def column_in(table: Table, name: str) -> int | None:
    """The column that a format calls ``name``."""
    indices = {key(other): index for index, other in reversed(list(enumerate(table.names)))}
    found = locate(name, indices)
    return None if found is None else indices[found]


def find_roles(table: Table, format: Format | None = None) -> dict[str, int]:
    """The columns that describe a row: as the user says, as the format says, or by name."""
    roles = {}
    for role in (*TIDY_NAMES, "time"):
        argument = TIDY_NAMES.get(role)
        given = getattr(table.options, argument) if argument else None
        if given is not None and not (role == "unit" and is_literal_unit(table, given)):
            index: int | None = table.find(given, str(argument))
        else:
            index = column_in(table, getattr(format, role)) if format else None
            index = _by_name(table, role) if index is None else index
        if index is not None:
            roles[role] = index
    _find_by_content(table, roles)
    return roles


def is_literal_unit(table: Table, unit: str) -> bool:
    return unit not in table.names and is_unit(unit)


def _by_name(table: Table, role: str) -> int | None:
    if TIDY_NAMES.get(role) in table.names and table.is_own_output:
        return table.names.index(TIDY_NAMES[role])
    found = [i for i in with_role(table.words, role) if not table.columns[i].is_empty]
    found = [i for i in found if not table.has_signs(i)]  # a crosstab's sample called 'Outfall'
    if role in ("date", "time", "fraction", "unit"):  # 'Data', 'Time' and 'Fraction' may be results
        found = [i for i in found if not _holds_measurements(table, i)]
    return found[0] if found else None


def _holds_measurements(table: Table, index: int) -> bool:
    texts = table.columns[index].texts[1:20]
    is_stamp = all(len(text.partition(".")[0]) >= 3 and text[0].isdigit() for text in texts)
    return not is_stamp and table.is_numeric(index)


def _find_by_content(table: Table, roles: dict[str, int]) -> None:
    if "analyte" not in roles and table.header.analyte_column in table.positions:
        roles["analyte"] = table.positions.index(table.header.analyte_column)
    if table.header.format is not None or table.is_own_output:
        return
    free = [i for i in range(len(table.names)) if i not in roles.values()]
    unnamed = [i for i in free if table.role(i) is None]
    found = {
        "unit": [i for i in unnamed if "analyte" in roles and companions.holds_units(table, i)],
        "fraction": [i for i in unnamed if _holds_fractions(table, i)],
        "date": [i for i in free if table.role(i) in (None, "about") and _holds_dates(table, i)],
    }
    for role, indices in found.items():
        if len(indices) == 1 or (indices and role == "unit"):
            roles.setdefault(role, indices[0])


def _holds_fractions(table: Table, index: int) -> bool:
    texts = table.columns[index].texts[1:10]
    return 2 * sum(bool(_FRACTION.fullmatch(text)) for text in texts) > len(texts) > 1


def _holds_dates(table: Table, index: int) -> bool:
    kinds = table.header.head.kinds[table.header.end :, table.positions[index]]
    is_dated = 2 * (kinds == Kind.DATE).sum() > len(kinds) and len(table.columns[index].text(0)) > 5
    return (
        bool(is_dated)
        and ":" not in table.columns[index].text(0)[:3]
        and not _LAB_DATE.search(table.names[index])
    )


def qc_columns(table: Table) -> list[tuple[Column, str]]:
    if "is_qc" in table.names:
        return [(table.columns[table.names.index("is_qc")], "true|1|yes")]
    answers = [i for i, name in enumerate(table.names) if _QC_QUESTION.fullmatch(key(name))]
    return [(table.columns[index], "true|y|yes") for index in answers] + [
        (table.columns[index], codes)
        for role, codes in (("qc", QC_WORDS), ("sample", QC_NAMES), ("site", QC_NAMES))
        for index in with_role(table.words, role)
    ]


def header_unit(table: Table, index: int) -> str:
    """The unit in the column's name, or in a row of units."""
    header = table.header
    for row in (*range(header.names_row + 1, header.end), *range(header.names_row)[::-1][:3]):
        text = table.header_cell(row, index)
        if text.strip("-") and text != table.names[index] and header.is_unit_row(row):
            return text[1:-1] if text[0] + text[-1] in ("()", "[]") else text
    return split_unit(table.names[index])[1]
