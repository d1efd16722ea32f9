"""The columns that describe a result: its site, analyte, matrix, fraction, unit and date."""

import re
from collections.abc import Callable

from pandas_censored.io.lexicon.analytes import is_analyte
from pandas_censored.io.lexicon.names import label_hint, words_of
from pandas_censored.io.lexicon.words import is_identifier, key, with_role
from pandas_censored.io.plan.draft import Draft
from pandas_censored.io.plan.infer import contents
from pandas_censored.io.tables.table import Table

# Each role, and what the lexicon calls it.
_WORDS = {
    "analyte": "analyte",
    "site": "site",
    "sample": "sample",
    "fraction": "fraction",
    "matrix": "matrix",
    "sampled_at": "date",
    "time": "time",
}
NOT_SAMPLING = re.compile(
    r"(?i)analy|report|recei[pv]|prep|extract|modif|updat|publi|creat|eingang"
)
_POSITION = re.compile(r"(?i)left|right|cent(er|re)|mid(dle)?|top|bottom|surface")
_GEODETIC = re.compile(r"(?i)wgs|nad|gda|etrs")
_SAMPLING = re.compile(
    r"sampl.*|col(lect.*)?|visit|start|begin|on|activity|obs.*|event|local|sdate(time)?"
)


def find_labels(draft: Draft) -> None:
    """By name, then by a word of the name and contents that agree, then by contents alone."""
    table, column = draft.table, draft.table.header.analyte_column
    if draft.named is None and column in table.positions:
        # A crosstab may have 'Location' there, as the label of its header row.
        index = table.positions.index(column)
        is_named = table.role(index) == "analyte"
        _take(draft, "analyte", _by_name(draft, "analyte") if is_named else [], "name")
        _take(draft, "analyte", [index], "its cells name analytes")
    for role, word in _WORDS.items():
        _take(draft, role, _by_name(draft, word), "name")
    if draft.named is not None and draft.named.format is not None:
        return
    for role in ("site", "matrix", "fraction"):
        _take(draft, role, _by_hint(draft, role), "a word of its name, and its cells")
    _take(draft, "fraction", _only(draft, contents.holds_fractions), "cells such as 'Total'")
    _take(draft, "matrix", _only(draft, contents.holds_matrices, "qc"), "cells such as 'Soil'")
    _take(draft, "sampled_at", _dates(draft), "its cells are dates")


def find_analyte_by_hint(draft: Draft) -> None:
    """For a table with a row per result; in a wide one such a column would be something else."""
    _take(draft, "analyte", _by_hint(draft, "analyte"), "a word of its name, and its cells")
    table = draft.table
    named = [
        i for i in draft.free if key(table.words[i]) in ("measurement", "measure", "indicator")
    ]
    worded = [index for index in named if contents.holds_text(table, index)]
    _take(draft, "analyte", worded, "name, and it holds words")


def hints_at_analytes(draft: Draft) -> bool:
    return bool(_by_hint(draft, "analyte"))


def find_unit(draft: Draft) -> None:
    """The one column of units, from those that are tied to no result."""
    table = draft.table
    named = _by_name(draft, "unit")
    if draft.shape == "wide" and any(map(table.unit, draft.having("value"))):
        named = [i for i in named if contents.holds_units(table, i)]  # not a park or a formation
    _take(draft, "unit", named, "name")
    if draft.named is None and (draft.shape != "wide" or len(draft.having("value")) == 1):
        unnamed = [i for i in draft.free if table.role(i) is None]
        _take(draft, "unit", [i for i in unnamed if contents.holds_units(table, i)], "its cells")


def _take(draft: Draft, role: str, candidates: list[int], evidence: str) -> None:
    free = [index for index in candidates if index not in draft.assigned]
    if free and draft.label(role) is None:
        draft.assign(free[0], role, evidence)


def _by_name(draft: Draft, word: str) -> list[int]:
    table = draft.table
    found = [i for i in with_role(table.words, word) if not table.columns[i].is_empty]
    # A crosstab may have a sample called 'Outfall', and 'Symbol' or 'Test' may hold signs.
    found = [i for i in found if not (table.has_signs(i) or contents.holds_signs(table, i))]
    found = [i for i in found if i not in table.blocks]
    if word not in ("site", "sample", "analyte"):  # 'Data', 'Time' and 'Fraction' may be results
        found = [i for i in found if not _holds_measurements(table, i)]
    else:
        found = [index for index in found if not contents.is_among_results(table, index)]
    if word == "date":  # not that of an update, nor the geodetic datum
        found = [i for i in found if not NOT_SAMPLING.search(table.names[i])]
        found = [i for i in found if not _GEODETIC.match(table.columns[i].texts[1])]
    if word == "analyte" and found and _share_of_analytes(table, found[0]) < 0.2:
        # 'Test' or 'Analysis' may hold the method, beside a column whose cells are analytes.
        named = [i for i in found + draft.free if _share_of_analytes(table, i) > 0.5]
        finer = [
            i for i in named if len(table.columns[i].cells) > len(table.columns[found[0]].cells)
        ]
        found = finer + found
    if word == "site":  # one 'Site' with many a 'Well'
        found += _by_hint(draft, word) if found and draft.named is None else []
        found.sort(key=lambda i: len(table.columns[i].cells) == 2 or _holds_positions(table, i))
    return found


def _share_of_analytes(table: Table, index: int) -> float:
    texts = table.columns[index].texts[1:100] if table.role(index) in (None, "analyte") else ()
    return sum(map(is_analyte, texts)) / max(len(texts), 1)


def _holds_positions(table: Table, index: int) -> bool:
    texts = table.columns[index].texts[1:10]
    return 2 * sum(bool(_POSITION.fullmatch(text)) for text in texts) > len(texts)


def _holds_measurements(table: Table, index: int) -> bool:
    texts = table.columns[index].texts[1:20]
    is_stamp = all(len(text.partition(".")[0]) >= 3 and text[0].isdigit() for text in texts)
    return not is_stamp and table.is_numeric(index)


def _by_hint(draft: Draft, role: str) -> list[int]:
    table = draft.table
    hints = {i: label_hint(table.words[i]) for i in draft.free if table.role(i) is None}
    found = [
        index
        for index, (hinted, _) in hints.items()
        if hinted == role
        and not contents.holds_signs(table, index)
        and (role != "matrix" or 2 * (len(table.columns[index].cells) - 1) <= max(len(table), 8))
        and (contents.holds_text(table, index) or _is_numbered(table, index))
    ]
    return sorted(found, key=lambda i: (len(table.columns[i].cells) == 2, hints[i][1]))


def _is_numbered(table: Table, index: int) -> bool:
    is_filled = not table.columns[index].is_empty
    return is_filled and is_identifier(table.names[index]) and not table.has_censored(index)


def _only(draft: Draft, holds: Callable[[Table, int], bool], role: str | None = None) -> list[int]:
    table = draft.table
    found = [i for i in draft.free if table.role(i) in (None, role) and holds(table, i)]
    return found if len(found) == 1 else []


def _is_sampling_date(table: Table, index: int) -> bool:
    """Dates such as 20190214 pass for numbers, so only the name can tell."""
    texts = table.columns[index].texts[1:20]
    is_stamp = len(texts) > 0 and all(re.fullmatch(r"(19|20)\d{6,12}", text) for text in texts)
    return is_stamp and "date" in words_of(table.words[index])


def _dates(draft: Draft) -> list[int]:
    table = draft.table
    found = [
        index
        for index in draft.free
        if table.role(index) in (None, "about")
        and (contents.holds_dates(table, index) or _is_sampling_date(table, index))
        and not NOT_SAMPLING.search(table.names[index])
    ]
    if len(found) == 1:
        return found
    return [i for i in found if any(map(_SAMPLING.fullmatch, words_of(table.words[i])))]
