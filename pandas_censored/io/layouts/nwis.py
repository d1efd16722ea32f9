"""USGS NWIS tables with a remark and a value column for each parameter code."""

import re

from pandas_censored.io.layouts.layout import Flag, Measure
from pandas_censored.io.lexicon.codes import NWIS_REMARKS
from pandas_censored.io.tables.table import Table

_VALUE = re.compile(r"(?i)p(\d{5})")
_DESCRIPTION = re.compile(r"(?i)# +P(\d{5}) +- (.+)")
_UNIT = re.compile(r" per |^(percent|degrees|feet|meters|grams|square)|units?$")


def nwis_measures(table: Table) -> list[Measure]:
    """USGS remark and value pairs, ``r00010`` and ``p00010``, described in the comments above."""
    indices = {name.lower(): index for index, name in enumerate(table.names)}
    codes = [found[1] for found in map(_VALUE.fullmatch, table.names) if found]
    if table.options.value is not None or not any(f"r{code}" in indices for code in codes):
        return []
    table.report.facts["format"] = "nwis"
    descriptions = _descriptions(table)
    measures = []
    for code in codes:
        what, _, unit = descriptions.get(code, "").rpartition(", ")
        if not _UNIT.search(unit):
            what, unit = descriptions.get(code, ""), ""
        measure = Measure(indices[f"p{code}"], labels={"analyte": f"{code} {what}".strip()})
        measure.unit = table.constant(unit)
        if (remark := indices.get(f"r{code}")) is not None:
            measure.flags = [Flag(table.names[remark], table.columns[remark], NWIS_REMARKS)]
            measure.companions = [remark]
        measures.append(measure)
    return measures


def _descriptions(table: Table) -> dict[str, str]:
    first = table.grid.leftmost.take(slice(int(table.rows[0])))
    return {found[1]: found[2] for found in map(_DESCRIPTION.match, first.texts) if found}
