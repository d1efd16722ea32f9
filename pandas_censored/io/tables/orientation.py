"""Whether a table names its analytes down a column or across its header."""

import re
from collections.abc import Callable

import numpy as np

from pandas_censored.io.lexicon.analytes import is_analyte
from pandas_censored.io.lexicon.names import label_hint
from pandas_censored.io.lexicon.units import is_unit
from pandas_censored.io.lexicon.words import role_of, with_role
from pandas_censored.io.tables.head import Head, names_analyte
from pandas_censored.io.tables.header import Header
from pandas_censored.io.tables.kinds import Kind
from pandas_censored.io.tables.segments import data_under

_LOOKAHEAD = 40
_AREA = re.compile(r"(?i)county|country|province|district|\bcity|town|watershed|basin")


def find_analyte_column(header: Header) -> int | None:
    """The column that names what each row measures, if the column names do not."""
    head = header.head
    if names_samples(head, header.names_row) and not with_role(header.names, "analyte"):
        return 0
    data = data_under(head, header.names_row) or list(range(header.end, len(head)))
    below = range(header.names_row + 1, min(data, default=0))
    if any(
        header.names_labels(row) and not with_role(list(head.texts[row]), "analyte")
        for row in below
    ):
        return None  # 'Chemical name' then heads its row, not its column
    names = [header.names[c] for c in header.value_columns if role_of(header.names[c]) is None]
    across = _share(names, names_analyte)
    if across >= 0.5 and len(names) > 1:
        return None
    is_text = (head.kinds[data] == Kind.TEXT).sum(axis=0) > len(data) / 2
    labels = {
        int(c): [text for text in head.texts[data, c] if text] for c in np.flatnonzero(is_text)
    }
    for row in [header.names_row, *below]:
        for column in with_role(list(head.texts[row]), "analyte"):
            if column in labels or row == header.names_row:
                return column
    if (named := _column_of_analyte_names(header, labels, across + 0.1)) is not None:
        return named
    has_units = len(with_role(header.names, "unit")) == 1
    plain = [c for c in labels if role_of(header.names[c]) in (None, "site", "sample")]
    if plain and has_units and header.is_parts_row(header.names_row):
        return min(plain)
    return None if across else _column_that_fixes_unit(header, labels, data)


def names_samples(head: Head, row: int) -> bool:
    """Whether this is ``Sample ID, S1, S2``, with analytes in its first column further down."""
    label, *names = head.texts[row]
    names = [name for name in names if name]
    if role_of(label) not in ("site", "sample") or not 1 < len(names) == len(set(names)):
        return False
    below = [text for text in head.texts[row + 1 : row + _LOOKAHEAD, 0] if len(text) > 2]
    analytes = {text for text in below if is_analyte(text) and not text[-1].isdigit()}
    return len(analytes) >= max(3, len(below) / 4) and not any(map(names_analyte, names))


def _column_of_analyte_names(
    header: Header, labels: dict[int, list[str]], least: float
) -> int | None:
    """The column with the most of them, unless the name of another points to analytes too."""
    found = {}
    for column, texts in labels.items():
        role = role_of(header.names[column])
        is_unlisted = not role_of(header.names[column], listed_only=True)
        if role == "unit" and is_unlisted and _share(texts, is_unit) < 0.2:
            role = None  # 'par_unit' holds 'Ca_mg/l'
        is_hinted = label_hint(header.names[column])[0] == "analyte"
        if column and _names_a_place(header.names[column]):
            continue
        share = _share(texts, names_analyte)
        # 'CA' and 'MG' are states and rock types as often as elements.
        names = set(filter(names_analyte, set(texts)))
        is_clear = is_hinted or len(names) > 2 or not all(map(_is_initials, names))
        is_enough = share >= max(least, 0.4 if role is None else 0.6)
        if (column == 0 or role is None) and is_enough and is_clear:
            found[column] = (is_hinted, share)
    return max(found, key=found.__getitem__, default=None)


def _names_a_place(name: str) -> bool:
    return label_hint(name)[0] == "site" or bool(_AREA.search(name))


def _is_initials(text: str) -> bool:
    return len(text) == 2 and text.isalpha() and (text.isupper() or text.islower())


def _column_that_fixes_unit(
    header: Header, labels: dict[int, list[str]], data: list[int]
) -> int | None:
    units = next((c for c, texts in labels.items() if _share(texts, is_unit) > 0.6), None)
    if units is None and with_role(header.names, "value"):
        named = [c for c in with_role(header.names, "unit") if len(set(labels.get(c, ()))) > 1]
        units = named[0] if named else None
    if units is None:
        return None
    is_of_samples = with_role(header.names, "site") and with_role(header.names, "date")
    if len(set(labels[units])) == 1 and is_of_samples and len(header.value_columns) > 8:
        return None  # a wide sheet with one unit for all its analytes
    if len(set(labels[units])) == 1:  # one unit goes with any column
        labels = {c: texts for c, texts in labels.items() if len(set(texts)) == len(texts)}
    for column in sorted(labels, key=lambda c: (c > units, abs(c - units))):
        pairs = {tuple(pair) for pair in header.head.texts[data][:, [column, units]]}
        is_unnamed = column != units and role_of(header.names[column]) is None
        is_unnamed &= max(map(len, labels[column])) > 1  # single letters are qualifiers
        is_unnamed &= not (column and _names_a_place(header.names[column]))
        if is_unnamed and 1 < len(pairs) <= 1.2 * len(set(labels[column])):
            return column
    return None


def _share(texts: list[str], test: Callable[[str], bool]) -> float:
    distinct = set(texts) - {""}
    return sum(map(test, distinct)) / max(len(distinct), 1)
