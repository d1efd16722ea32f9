"""A column of result cells as bounds, before any flag or limit column is heard."""

import re
from typing import NamedTuple

import numpy as np

from pandas_censored.column.bounds import Floats, Mask, is_censored
from pandas_censored.io.formats import Format
from pandas_censored.io.grid import Column, objects
from pandas_censored.io.lexicon.codes import (
    CENSORING,
    PHRASES,
    QUALIFIERS,
    Says,
    Vocabulary,
    own_codes,
)
from pandas_censored.io.report import count_of, listing, quote
from pandas_censored.io.results.numbers import Numbers
from pandas_censored.io.tables.table import Table

_SENTINELS = (-88, -99, -999, -9999, -99999, -999.9)
_CODE_AFTER = re.compile(r"([^A-Za-z]{1,30}[\d.]) ?([A-Za-z*+][A-Za-z*+, -]{0,9})")
_CODE_BEFORE = re.compile(r"([A-Za-z]{1,10}) ?([\d.,]{1,30})")
_IN_CELL_CODES = re.compile(r"[BDEHJU*][BDEHJU*+, -]*")
_WORD_RESULT = re.compile(r"[^\W\d]|\*")
_SHOWN = 5


class Values(NamedTuple):
    """One entry for each distinct cell."""

    lower: Floats
    upper: Floats
    says: np.ndarray  # codes written in the cell


def read_values(table: Table, index: int, numbers: Numbers, format: Format | None) -> Values:
    column, name, options = table.columns[index], table.names[index], table.options
    lower, upper, bad = numbers.read(column.cells, name)
    says = np.zeros(len(lower), np.uint16)
    own = own_codes(options.codes)
    # The user's codes come before the grammar, in which 'ND' is already a nondetect.
    coded = np.flatnonzero(np.ones_like(bad) if own else bad | np.isnan(lower + upper))[1:]
    words = [*(format.flags.values() if format else ())][:1]
    words = [v for v in words if v.has_phrases] + [PHRASES]
    parts = [_split_code(text, words, own) for text in column.texts[coded]]
    split = np.array([part is not None for part in parts], bool)
    if split.any():
        rests, meanings = zip(*filter(None, parts), strict=True)
        cells = column.cells.copy()
        cells[coded[split]], says[coded[split]] = objects(rests), meanings
        lower, upper, bad = numbers.read(cells, name)
    says[
        np.isin(column.cells.astype("U3"), ["<?", ">?"])
        if np.isnan(lower + upper)[1:].any()
        else []
    ] = Says.NO_LIMIT
    if bad.any():
        _refuse(table, index, bad, format)
    _handle_negatives(table, index, lower, upper, format)
    return Values(lower, upper, says)


def _split_code(
    text: str, words: list[Vocabulary], own: dict[str, Says]
) -> tuple[str, Says] | None:
    """A cell as what is left of it and what its code says, if it holds a known code."""
    mine = Vocabulary((), own=own)
    for vocabulary in [mine, *words]:
        says = vocabulary.meaning(text)
        if says & (CENSORING | Says.MISSING):
            return "", says & ~Says.SIGN
    if found := _CODE_AFTER.fullmatch(text):
        number, code = found.groups()
    elif found := _CODE_BEFORE.fullmatch(text):
        code, number = found.groups()
    else:
        return None
    says = mine.meaning(code)
    if says & Says.UNKNOWN and found.re is _CODE_AFTER and _IN_CELL_CODES.fullmatch(code):
        says = QUALIFIERS.meaning(code)
    return None if says & Says.UNKNOWN or mine.is_blank(code) else (number, says)


def _refuse(table: Table, index: int, bad: Mask, format: Format | None) -> None:
    column, name, report = table.columns[index], quote(table.names[index]), table.report
    if format is not None:
        is_word = np.zeros_like(bad)
        is_word[bad] = [bool(_WORD_RESULT.match(text)) for text in column.texts[bad]]
        if is_word.any():
            report.warn(
                f"results in {name} that are words became missing: "
                f"{column.tally(is_word[column.codes])}. Pass codes= if any means a nondetect."
            )
        bad = bad & ~is_word
    rows = np.flatnonzero(bad[column.codes])
    if not len(rows):
        return
    shown = [f"{quote(column.text(row))} in row {table.rows[row] + 1}" for row in rows[:_SHOWN]]
    problem = (
        f"{count_of(len(rows), 'cell')} in column {name} cannot be read as a result: "
        f"{listing(shown)}{', ...' if len(rows) > _SHOWN else ''}"
    )
    if table.options.errors == "raise":
        raise report.error(
            f"{problem}. Correct the file, explain the text with na_values= or codes=, check "
            "decimal=, or pass errors='coerce' to make such cells missing."
        )
    report.warn(f"{problem}. Such cells became missing.")


def _handle_negatives(
    table: Table, index: int, lower: Floats, upper: Floats, format: Format | None
) -> None:
    if format is not None:
        placeholder = np.isin(lower, format.missing)
        lower[placeholder] = upper[placeholder] = np.nan
    negative = (lower == upper) & (upper < 0)
    if not negative.any():
        return
    column: Column = table.columns[index]
    name, report = quote(table.names[index]), table.report
    sentinel = negative & np.isin(lower, _SENTINELS)
    if sentinel.any():
        report.warn(
            f"{name} has numbers that often stand for no result: "
            f"{column.tally(sentinel[column.codes])}. If they do here, pass na_values=."
        )
    if table.options.negative_is_limit:
        upper[negative] *= -1
        lower[negative] = -np.inf
    elif format is None and _look_like_limits(lower, upper, negative & ~sentinel, column):
        report.warn(
            f"the negative numbers in {name} were read as measurements: "
            f"{column.tally(negative[column.codes])}. If they stand for nondetects, pass "
            "negative_is_limit=True."
        )


def _look_like_limits(lower: Floats, upper: Floats, negative: Mask, column: Column) -> bool:
    """A few repeated negative numbers, of which one is about the size of the least detect."""
    if not 0 < negative.sum() <= 3 or is_censored(lower, upper).any():
        return False
    is_repeated = negative[column.codes].sum() > negative.sum()
    return bool(is_repeated and -lower[negative].max() <= lower[lower > 0].min(initial=np.inf))
