"""The notes around a table, and what they say of its cells: legends and footnotes."""

import re

import numpy as np

from pandas_censored.io.grid import Column
from pandas_censored.io.lexicon.codes import CENSORING, QUALIFIERS, Meaning
from pandas_censored.io.tables.kinds import Kind, classify
from pandas_censored.io.tables.table import Table

_MOST_ROWS = 200
_LONGEST = 1000
_ENTRY = re.compile(
    r"""(?:^|(?<=[;.,:] ))(?:Code |Flag )?["'“]?(?P<code>[^\s\d=:;,"'“”]{1,8})["'”]?"""
    r"(?: ?= ?|: | [-–] |\t| (?:means|indicates|denotes) )(?P<says>[^;=\t\n]{3,})",
    re.MULTILINE,
)
_NONDETECT = re.compile(
    r"(?i)((the |that )*(analyte|compound|result|value|concentration)s? )?((was|is|are) )?"
    r"(analy[sz]ed for,? but (was )?)?((not?|non)[ -]?detect|undetected"
    r"|(below|less than|under) (the )?(\w+ ){0,3}(detection|lod|mdl|reporting (limit|level)))"
)
_HEDGED = re.compile(r"(?i)\b(but (above|greater)|estimat|blank|or not|either)")
_NO_RESULT = re.compile(
    r"(?i)not (analy[sz]|sampl|measur|test|determin|collect|report)ed|no (sample|data|result)"
)
_MARK = r"\(\w{1,2}\)|\[\w{1,2}\]|#\d\d?|[¹²³⁴†‡]"
_FOOTNOTE = re.compile(rf"(?m)^({_MARK})[\s:.=-]*[^\W\d]")
_MARKED = re.compile(rf"(.+?) ?({_MARK})")
_LIMIT_IN_BRACKETS = re.compile(r"\D+\([<\d.,]+\)")


def notes_of(table: Table) -> list[str]:
    """The text of each row above and below the data, its cells parted by tabs."""
    grid = table.grid
    is_outside = grid.fill > 0
    is_outside[table.rows] = False
    rows = np.flatnonzero(is_outside)
    rows = np.union1d(rows[:_MOST_ROWS], rows[-_MOST_ROWS:])
    cells = np.array([column.texts[column.codes[rows]] for column in grid.columns]).T
    return ["\t".join(text for text in row if 0 < len(text) < _LONGEST) for row in cells]


def legend_codes(table: Table) -> dict[str, str | None]:
    """The codes that a legend defines otherwise than they are usually read, as ``codes=``."""
    codes: dict[str, str | None] = {}
    for entry in _ENTRY.finditer("\n".join(notes_of(table))):
        code, says = entry["code"], entry["says"]
        if _HEDGED.search(says) or not _is_used(table, code):
            continue
        usual = QUALIFIERS.meaning(code)
        if _NONDETECT.match(says) and not usual & CENSORING and code.upper() != "J":
            codes[code] = "<"
        elif _NO_RESULT.match(says) and "detect" not in says and _is_misread(table, code, usual):
            codes[code] = None
    return codes


def _is_used(table: Table, code: str) -> bool:
    """Whether it is a whole cell, or stands beside a number."""
    pattern = re.compile(rf"(?m)^(?:[\d.,]+ ?)?{re.escape(code)}(?: ?[\d.,]+)?$")
    return any(pattern.search("\n".join(column.texts)) for column in table.columns)


def _is_misread(table: Table, code: str, usual: Meaning) -> bool:
    """Whether a code for no result stands among the results, and is not known to be one."""
    kind = classify(np.array([code], object), table.options)[0]
    columns = (table.grid.columns[position] for position in table.header.value_columns)
    is_unknown = kind == Kind.WORD or (kind == Kind.TEXT and not usual & Meaning.MISSING)
    return is_unknown and any(code in column.take(table.rows).texts for column in columns)


def footnote_marks(table: Table) -> set[str]:
    return set(_FOOTNOTE.findall("\n".join(notes_of(table))))


def without_footnotes(column: Column, marks: set[str]) -> Column:
    """``12 (1)`` as ``12``. In ``ND (1)`` the 1 is a limit if other nondetects give theirs so."""
    has_limits = any(
        _LIMIT_IN_BRACKETS.fullmatch(text) and not text.endswith(tuple(marks))
        for text in column.texts
    )

    def bare(cell: str | float) -> str | float:
        found = _MARKED.fullmatch(cell) if isinstance(cell, str) else None
        is_limit = found and has_limits and _LIMIT_IN_BRACKETS.fullmatch(found[0])
        return found[1] if found and found[2] in marks and not is_limit else cell

    return Column.merged(column.codes, np.fromiter(map(bare, column.cells), object))
