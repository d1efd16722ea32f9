"""The kind of each cell, under any decimal mark: the evidence for finding a table."""

import re
from collections.abc import Iterable
from enum import IntEnum

import numpy as np
from numpy.typing import NDArray

from pandas_censored.column import bounds
from pandas_censored.column.parsing.cells import folded, parse_cells
from pandas_censored.io.grid import Cells, Column
from pandas_censored.io.lexicon.cells import read_spelling, split_uncertainty
from pandas_censored.io.lexicon.codes import CENSORING, RESULT_WORDS, Meaning, Vocabulary, own_codes
from pandas_censored.io.lexicon.dates import is_date
from pandas_censored.io.options import Options

Kinds = NDArray[np.int8]


class Kind(IntEnum):
    EMPTY = 0
    NO_RESULT = 1  # such as 'NS'
    TEXT = 2
    DATE = 3
    NUMBER = 4  # from here on, a result
    WORD = 5  # censored with no number, such as 'ND'
    CENSORED = 6


_NOTATIONS = ((".", ","), (",", "."), (".", " "), (",", " "), (".", "'"))
_LOOKS_LIKE_A_LABEL = re.compile(r"Na|Nd|U|E ?\d+")  # elements, and sites such as E1
_NEARLY_CENSORED = re.compile(r"[<>≤≥] ?=? ?[\d.,]++(?! ?(?:[mcuµ]?m|ft|years?|yrs?|days?)$)")
_LABEL = re.compile(r"[A-Za-z]{1,3}-?\d+|\d+[A-IK-Za-z][A-Za-z]?")  # sites such as L1 and 12B
_NUMBER_WITH_CODE = re.compile(
    r"[\d.,]{1,20}( [A-Z*+][A-Z*+, -]{0,5}|J[A-Z+-]{1,2}| ?[(\[#]\w{1,2}[)\]]?| ?[¹²³⁴†‡])"
    r"|\d*[.,]\d+ ?[A-Za-z]|\[[\d.,]{1,20}\]|\(\d*[.,]\d+\)"
)
_PLAIN = re.compile(r"\d*[.,]?\d+")
_SAMPLE = 300


def classify(cells: Cells, options: Options) -> Kinds:
    kinds = np.full(len(cells), Kind.TEXT, np.int8)
    pending = np.arange(len(cells))
    for decimal, thousands in _NOTATIONS:
        lower, upper, bad = parse_cells(
            cells[pending], decimal=decimal, thousands=thousands, na_values=options.na_values
        )
        kinds[pending] = np.select(
            [bad, lower == upper, bounds.is_missing(lower, upper), np.isnan(lower + upper)],
            [Kind.TEXT, Kind.NUMBER, Kind.NO_RESULT, Kind.WORD],
            Kind.CENSORED,
        )
        pending = pending[bad]
        if not len(pending):
            break
    own = Vocabulary((), own=own_codes(options.codes))
    kinds[pending] = [_kind_of_text(str(cell), own) for cell in cells[pending]]
    for position in np.flatnonzero(np.isin(cells.astype("U1"), ["N", "U", "E"])):
        if _LOOKS_LIKE_A_LABEL.fullmatch(cells[position]):
            kinds[position] = Kind.TEXT
    kinds[cells == ""] = Kind.EMPTY
    return kinds


def _kind_of_text(text: str, own: Vocabulary) -> Kind:
    if is_date(text):
        return Kind.DATE
    if _NEARLY_CENSORED.match(text):
        return Kind.CENSORED
    # Such words are results among numbers, but do not make a column one of results.
    if folded(text) not in own.own and (
        text == "NT" or RESULT_WORDS.meaning(text) & ~Meaning.UNKNOWN
    ):
        return Kind.NO_RESULT
    if text.lower() in _SIDES or (len(text) < 3 and folded(text) not in own.own):
        return Kind.TEXT
    plain = split_uncertainty(text)[0]
    number, meaning, _ = read_spelling(plain, own)
    if not number:
        return Kind.WORD if meaning & CENSORING else Kind.NO_RESULT
    if _LABEL.fullmatch(text) or text.endswith("%"):
        return Kind.TEXT
    if meaning & CENSORING or text.startswith(("L0.", "L0,")):
        return Kind.CENSORED
    is_number = number != text or _NUMBER_WITH_CODE.fullmatch(text)
    return Kind.NUMBER if is_number else Kind.TEXT


_SIDES = ("left", "right")  # a flag in a flag column, but a river bank anywhere else


def row_kinds(column: Column, options: Options) -> Kinds:
    return classify(column.cells, options)[column.codes]


def count_kinds(column: Column, options: Options) -> NDArray[np.intp]:
    """How many rows there are of each kind. A long column of labels is judged by its start."""
    if len(column.cells) > 10 * _SAMPLE:
        start = np.bincount(classify(column.cells[:_SAMPLE], options), minlength=len(Kind))
        if not start[Kind.NUMBER :].any():
            return start
    return np.bincount(row_kinds(column, options), minlength=len(Kind))


def share_round(texts: Iterable[str]) -> float:
    """The share of these numbers that have one significant digit, or two that end in 5."""
    digits = [re.sub(r"[.,]", "", text).strip("0") for text in texts if _PLAIN.fullmatch(text)]
    return sum(len(one) == 1 or one[1:] == "5" for one in digits) / max(len(digits), 1)
