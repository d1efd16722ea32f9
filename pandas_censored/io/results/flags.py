"""What the flag columns say about each row, and a warning of the codes that are not known."""

import numpy as np

from pandas_censored.column.bounds import Floats
from pandas_censored.io.layouts.layout import Flag, Measure
from pandas_censored.io.lexicon.codes import CENSORING, FLAG_WITH_LIMIT, Meaning
from pandas_censored.io.report import Level, Mask, Rows, quote
from pandas_censored.io.tables.table import Table


def add_flags(
    table: Table, measure: Measure, meanings: np.ndarray, in_cell: Mask, has_number: Mask
) -> None:
    """A plain 'censored' gives way to a sign or a side, and 'no value' to any censoring."""
    weak = []
    for flag in measure.flags:
        found = _flag_meanings(table, flag)
        if flag.is_free_text:
            found[has_number & (found & np.uint32(Meaning.IF_NO_NUMBER) != 0)] = 0
        if len(rows := np.flatnonzero(found & np.uint32(Meaning.WEAK))):
            weak.append((rows, found[rows]))
            found[rows] = 0
        meanings |= found
    for bit in (Meaning.LEFT, Meaning.MISSING):
        for rows, found in weak:
            is_stated = in_cell[rows] | (meanings[rows] & np.uint32(CENSORING) != 0)
            applies = ~is_stated & (found & np.uint32(bit) != 0)
            meanings[rows[applies]] |= found[applies]


def limits_in_flags(measure: Measure, rows: Rows) -> Floats:
    """The limit that each row's flag states, as ``<MRL 0.06`` does, or NaN."""
    limits = np.full(len(rows), np.nan)
    for flag in measure.flags:
        if any(map(FLAG_WITH_LIMIT.fullmatch, flag.column.texts)):
            limits = np.fmax(limits, flag.column.take(rows).each(_stated_limit, float))
    return limits


def _stated_limit(code: str) -> float:
    found = FLAG_WITH_LIMIT.fullmatch(code)
    return float(found["limit"]) if found else np.nan


def _report_codes(table: Table, flag: Flag, rows: Mask, outcome: str) -> None:
    if rows.any():
        table.report.warn(
            f"{quote(flag.name)} has codes that are not understood: {flag.column.tally(rows)}. "
            f"Results with such a code {outcome}. Explain each with codes=, as '<', '>' or '='.",
            f"codes that {outcome}",
            Level.LOST if outcome == "became missing" else Level.NOTE,
        )


def _has_sign(code: str) -> bool:
    return any(sign in code for sign in "<>≤≥")


def _flag_meanings(table: Table, flag: Flag) -> np.ndarray:
    meanings = flag.column.each(flag.vocabulary.with_codes(table.options.codes).meaning, np.uint32)
    unknown = meanings & Meaning.UNKNOWN != 0
    is_open = meanings & (Meaning.LEFT | Meaning.RIGHT) == 0  # other codes cannot undo a 'U'
    unfamiliar = (meanings & Meaning.UNFAMILIAR != 0) & ~unknown & is_open
    if unfamiliar.any() and not flag.is_free_text:
        _report_codes(table, flag, unfamiliar, "keep their number")
    if not unknown.any():
        return meanings
    # A code such as '<W' may well mark a limit, in any column. 'U' beside it is still a nondetect.
    signed = flag.column.each(_has_sign, np.bool_) & (not flag.is_free_text)
    decisive = unknown & (flag.is_authority | signed) & is_open
    if not flag.is_free_text:
        _report_codes(table, flag, decisive, "became missing")
        _report_codes(table, flag, unknown & ~decisive & is_open, "keep their number")
    meanings[unknown & ~decisive] ^= np.uint32(Meaning.UNKNOWN)
    return meanings
