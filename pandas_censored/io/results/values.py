"""A column of result cells as bounds, before any flag or limit column is heard."""

import re
from typing import NamedTuple

import numpy as np

from pandas_censored.column.bounds import Floats, Mask, is_censored
from pandas_censored.io.formats import Format
from pandas_censored.io.grid import Cells, Column
from pandas_censored.io.layouts.layout import Measure
from pandas_censored.io.lexicon.cells import code_in, read_spelling
from pandas_censored.io.lexicon.codes import RESULT_WORDS, Meaning, Vocabulary, own_codes
from pandas_censored.io.report import LabError, Level, count_of, listing, quote
from pandas_censored.io.results.numbers import Numbers
from pandas_censored.io.tables.table import Table

_SENTINELS = (-88, -99, -999, -9999, -99999, -999.9, *(10.0**n - 1 for n in range(6, 13)))
_WORD_RESULT = re.compile(r"[^\W\d]|\*")
_MAY_BE_CENSORED = re.compile(r"(?i)[<>≤≥]|\bnd\b|detect|\d ?u\b")
_NUMBER_WITH_MARK = re.compile(r"[<> -]*\d*[.,][\d.,]+")
_SHOWN = 5


class Values(NamedTuple):
    """One entry for each distinct cell."""

    lower: Floats
    upper: Floats
    meanings: np.ndarray  # of codes written in the cell
    units: Cells  # likewise


def read_values(table: Table, measure: Measure, numbers: Numbers, format: Format | None) -> Values:
    column, name = measure.column(table), table.names[measure.index]
    lower, upper, bad = numbers.read(column.cells, name)
    meanings, units = np.zeros(len(lower), np.uint32), np.full(len(lower), "", object)
    codes = own_codes(table.options.codes)
    if measure.flags:  # then a code such as 1 is the flag's, and a result of 1 is a number
        codes = {code: meaning for code, meaning in codes.items() if not code.lstrip("-").isdigit()}
    own = Vocabulary((), own=codes)
    words = [v for v in (format.flags.values() if format else ()) if v.has_phrases]
    words += [RESULT_WORDS] if format is None else []
    words += [format.words] if format and format.words else []
    cells = column.cells.copy()
    # The user's codes come before the grammar, in which 'ND' is already a nondetect.
    for i in np.flatnonzero(bad | np.isnan(lower + upper) | bool(own.own))[1:]:
        rest, meanings[i], units[i] = read_spelling(column.texts[i], own, words)
        if rest != column.texts[i]:
            cells[i] = rest
        if rest in ("<?", ">?") and table.options.limit is None:
            meanings[i] = Meaning.NO_LIMIT
    if (cells != column.cells).any():
        lower, upper, bad = numbers.read(cells, name)
    if bad.any():
        _refuse(table, measure, bad, format)
    absent = np.isin(lower, measure.missing)
    lower[absent] = upper[absent] = np.nan
    meanings[absent] = Meaning.MISSING | Meaning.ASKED
    _handle_negatives(table, measure, lower, upper, format)
    return Values(lower, upper, meanings, units)


def _refuse(table: Table, measure: Measure, bad: Mask, format: Format | None) -> None:
    column, name, report = measure.column(table), quote(table.names[measure.index]), table.report
    if format is not None or measure.may_hold_words:
        is_word = np.zeros_like(bad)
        is_word[bad] = [
            bool(_WORD_RESULT.match(text)) and (format is not None or not code_in(text))
            for text in column.texts[bad]
        ]
        if is_word.any():
            report.warn(
                f"results in {name} that are words became missing: "
                f"{column.tally(is_word[column.codes])}. Pass codes= if any means a nondetect.",
                level=Level.LOST,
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
        raise _refusal(table, problem, list(column.texts[bad]))
    report.warn(f"{problem}. Such cells became missing.", "unreadable", Level.LOST)


def _refusal(table: Table, problem: str, texts: list[str]) -> LabError:
    """Dropping a cell that may be a nondetect would raise the mean, so that is not offered."""
    if table.options.decimal and any(map(_NUMBER_WITH_MARK.fullmatch, texts)):
        return table.report.error(f"{problem}. Check decimal=, or correct the file.")
    if codes := sorted(set(map(code_in, texts)) - {""}):
        problem += ". A code beside a number may mark a limit"
        if len(codes) > _SHOWN:
            return table.report.error(f"{problem}: explain each with codes=, as '<', '>' or '='.")
        # One code at a time, since the next refusal asks about the next.
        return table.refusal(problem, [{"codes": {codes[0]: one}} for one in "<>="])
    if any(map(_MAY_BE_CENSORED.search, texts)):
        return table.report.error(
            f"{problem}. Some may be censored: correct the file, or explain each with codes=, as "
            "'<' or '>'."
        )
    problem += ". Correct the file, explain the text with na_values= or codes=, or leave it out"
    named: list[dict[str, object]] = [{"na_values": texts}] if len(texts) <= _SHOWN else []
    named += [{"codes": {texts[0]: side}} for side in "<>" if _WORD_RESULT.match(texts[0])]
    return table.refusal(problem, [*named, {"errors": "coerce"}])


def _handle_negatives(
    table: Table, measure: Measure, lower: Floats, upper: Floats, format: Format | None
) -> None:
    if format is not None:
        placeholder = np.isin(lower, format.missing)
        lower[placeholder] = upper[placeholder] = np.nan
    negative = (lower == upper) & (upper < 0)
    # -9 is a plausible isotope ratio or temperature, but then not the only negative number.
    sentinel = np.isin(lower, (*_SENTINELS, -9) if negative.sum() == 1 else _SENTINELS)
    sentinel &= lower == upper
    column = measure.column(table)
    name, report = quote(table.names[measure.index]), table.report
    if sentinel.any():
        report.warn(
            f"{name} has numbers that often stand for no result: "
            f"{column.tally(sentinel[column.codes])}. If they do here, pass na_values=.",
            level=Level.WRONG,
        )
    if table.options.negative_is_limit:
        upper[negative] *= -1
        lower[negative] = -np.inf
    elif not measure.flags and _look_like_limits(lower, upper, negative & ~sentinel, column):
        report.warn(
            f"the negative numbers in {name} were read as measurements: "
            f"{column.tally(negative[column.codes])}. If they stand for nondetects, pass "
            "negative_is_limit=True.",
            level=Level.WRONG,
        )


def _look_like_limits(lower: Floats, upper: Floats, negative: Mask, column: Column) -> bool:
    """A few repeated negative numbers that are common, or about the size of the least detect."""
    if not 0 < negative.sum() <= 3 or is_censored(lower, upper).any():
        return False
    is_repeated = negative[column.codes].sum() > negative.sum()
    is_small = -lower[negative].max() <= lower[lower > 0].min(initial=np.inf)
    is_common = negative[column.codes].sum() >= max(5, len(column) / 10) and len(lower) > 20
    return bool(is_repeated and (is_small or is_common))
