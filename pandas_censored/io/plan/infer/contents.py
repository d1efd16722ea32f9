"""What the cells of a column say about its role, whatever its name."""

import re

import numpy as np
import pandas as pd

from pandas_censored.column.bounds import Floats, Mask
from pandas_censored.io.grid import Column
from pandas_censored.io.layouts.flags import meanings
from pandas_censored.io.lexicon.codes import (
    CENSORING,
    PHRASES,
    SIGNS,
    TRUE_IF_CENSORED,
    Meaning,
)
from pandas_censored.io.lexicon.units import is_unit
from pandas_censored.io.lexicon.words import key
from pandas_censored.io.tables.kinds import Kind
from pandas_censored.io.tables.table import Table

FEW_CODES = 30
_ONLY_PHRASES = PHRASES.extended(
    (
        r"detect(ed|ion|able)?|quantifi(ed|able)|measured|estimated?|actual|valid|ok|=|eq|positive"
        r"|uncensored|none|no|false",
        Meaning.NOTHING,
    ),
)
_LETTERS = re.compile(r"[BDEHJU*+-]{1,3}|ND|<|=|NA")
_KIND_OF_LIMIT = re.compile(r"(?i)^([a-z]{0,2}[dqr]l|l?lo[dqr])$|detect|quanti|report")
_WHOLE = re.compile(r"-?\d+(\.0)?|NA")
_RANGE = re.compile(r"[\d.,]+ ?(-|–|to) ?[\d.,]+")
_FRACTION = re.compile(r"(?i)(tot|diss|(un)?filt|gesamt|gelöst|disuelt|opgelost)[\w .]{0,20}")
_MATRIX = re.compile(
    r"(?i)((ground|surface|waste|pore|drinking|sea|storm)[ -]?)?water|soil|sediment|sludge|air|dust"
    r"|biota|leachate|liver|muscle|kidney|blubber|fillet|(whole )?blood|plasma|serum|urine|saliva"
    r"|hair|milk|eggs?|csf|grass|vegetation|fish|seaweed|rock|biosolids?"
)


def has_numbers(table: Table, index: int) -> bool:
    return bool(table.counts(index)[[Kind.NUMBER, Kind.CENSORED]].any())


def holds_signs(table: Table, index: int) -> bool:
    """Whether the column has a bare ``<`` or ``>`` among a few codes, and no numbers."""
    if len(table.columns[index].cells) > FEW_CODES or has_numbers(table, index):
        return False
    return any(meaning & Meaning.SIGN for meaning in meanings(table, table.columns[index], SIGNS))


def holds_bounds(table: Table, index: int) -> bool:
    """Whether the signs are all of the kind that a standard has."""
    texts = set(table.columns[index].texts[1:FEW_CODES])
    return bool(texts) and texts <= {"<=", ">=", "≤", "≥"}


def holds_only_equals(table: Table, index: int) -> bool:
    return list(table.columns[index].texts[1:3]) == ["="]


def holds_letters(table: Table, index: int) -> bool:
    """Whether the column holds only qualifiers such as ``U`` and ``J``, and is not just ``ND``."""
    texts = set(table.columns[index].texts[1:FEW_CODES]) - {"NA", "-"}
    is_result = texts == {"ND"} and bool(table.words[index])
    return bool(texts) and not is_result and all(map(_LETTERS.fullmatch, texts))


def holds_phrases(table: Table, index: int) -> bool:
    """Whether the column tells ``Non-detect`` from ``Detect`` in words."""
    column = table.columns[index]
    is_constant = len(column.cells) == 2 and column.filled.all() and len(column.texts[1]) < 4
    if len(column.cells) > FEW_CODES or is_constant:
        return False  # a constant 'ND' may be North Dakota
    if {"left", "right"} >= set(map(str.lower, column.texts[1:])):
        return False  # river banks
    found = meanings(table, column, _ONLY_PHRASES)
    return Meaning.UNKNOWN not in found and any(meaning & CENSORING for meaning in found)


def holds_yes_or_no(table: Table, index: int) -> bool:
    if len(table.columns[index].cells) > FEW_CODES or table.counts(index)[Kind.CENSORED]:
        return False
    found = meanings(table, table.columns[index], TRUE_IF_CENSORED)
    return 2 * found.count(Meaning.UNKNOWN) <= len(found)


def holds_answers(table: Table, index: int) -> bool:
    """Whether every cell is yes or no, where `holds_yes_or_no` allows a few that are not."""
    column = table.columns[index]
    return len(column.cells) < 8 and Meaning.UNKNOWN not in meanings(
        table, column, TRUE_IF_CENSORED
    )


def holds_units(table: Table, index: int) -> bool:
    texts = table.columns[index].texts[1:200]
    return 2 * sum(map(is_unit, texts)) > len(texts) > 0


def holds_fractions(table: Table, index: int) -> bool:
    return _mostly(table.columns[index], _FRACTION)


def is_fraction(text: str) -> bool:
    return bool(_FRACTION.fullmatch(text))


def holds_matrices(table: Table, index: int) -> bool:
    return _mostly(table.columns[index], _MATRIX)


def _mostly(column: Column, pattern: re.Pattern[str]) -> bool:
    texts = column.texts[1:10]
    return 2 * sum(bool(pattern.fullmatch(text)) for text in texts) > len(texts) > 1


def holds_dates(table: Table, index: int) -> bool:
    kinds = table.header.head.kinds[table.header.end :, table.positions[index]]
    first = next(iter(table.columns[index].texts[1:2]), "")
    is_dated = 2 * (kinds == Kind.DATE).sum() > len(kinds)
    return bool(is_dated) and len(first) > 5 and ":" not in first[:3]


def holds_text(table: Table, index: int) -> bool:
    counts = table.counts(index)
    return bool(counts[Kind.TEXT] > counts[Kind.DATE :].sum())


def holds_whole_numbers(table: Table, index: int) -> bool:
    return all(map(_WHOLE.fullmatch, table.columns[index].texts[1:200]))


def holds_serials(table: Table, index: int) -> bool:
    """Whether the numbers count rows or name things: 1, 2, 3 or six digits each."""
    column = table.columns[index]
    if len(table) < 3 or not column.filled.all() or not holds_whole_numbers(table, index):
        return False
    texts = [text for text in column.texts[1:200] if text.isdigit()]
    if len(texts) > 2 and (np.diff([float(text) for text in texts]) == 1).all():
        return True
    lengths = set(map(len, texts))
    return len(lengths) == 1 and min(lengths) > 4


def holds_ranges(table: Table, index: int) -> bool:
    """Whether there are classes such as ``5-10``, among which ``<5`` is one more."""
    counts = table.counts(index)
    is_classed = counts[Kind.TEXT] + counts[Kind.DATE] > counts[Kind.NUMBER]
    return bool(is_classed) and any(map(_RANGE.fullmatch, table.columns[index].texts[:200]))


def is_among_results(table: Table, index: int) -> bool:
    """Whether it holds numbers between two columns that have cells such as ``<1``."""
    if not (0 < index < len(table.names) - 1 and table.has_signs(index - 1)):
        return False
    return table.has_signs(index + 1) and table.is_numeric(index)


def is_constant(table: Table, index: int) -> bool:
    """Whether most rows have one and the same cell. A lone detect among gaps is no constant."""
    column = table.columns[index]
    return len(table) > 2 and len(column.cells) == 2 and 2 * column.filled.sum() > len(table)


def plain_numbers(column: Column) -> Floats:
    """Each row's number under either decimal mark, or NaN. For comparing, never for results."""
    return np.fromiter(map(_plain_number, column.cells), float, len(column.cells))[column.codes]


def _plain_number(cell: str | float) -> float:
    try:
        return float(cell.replace(",", ".")) if isinstance(cell, str) else cell
    except ValueError:
        return np.nan


def rise_together(one: Column, other: Column, rows: Mask) -> bool:
    """Whether two columns order these rows alike, as a result and its logarithm do."""
    first, second = plain_numbers(one)[rows], plain_numbers(other)[rows]
    both = ~np.isnan(first + second)
    order = np.lexsort((first[both], second[both]))
    return bool((np.diff(first[both][order]) >= 0).all())


def fits_limits(numbers: Floats, marked: Mask, groups: Column | None, limits: list[Floats]) -> bool:
    """Whether the marked numbers look like nondetects and the others do not.

    A nondetect is written as nothing, as 0, as its limit, or as the least number of its analyte.
    """
    others = ~marked & ~np.isnan(numbers)
    if not marked.any() or not others.any():
        return False
    codes = np.zeros(len(numbers), np.intp) if groups is None else groups.codes
    least = np.full(int(codes.max()) + 1, np.inf)
    np.fmin.at(least, codes[others], numbers[others])
    at_limit = np.isnan(numbers) | (numbers == 0)
    for limit in limits:
        at_limit |= numbers == limit
    is_low = at_limit | (numbers < least[codes])
    return bool(is_low[marked].mean() >= 0.8 and at_limit[others].mean() <= 0.3)


def limit_types(table: Table, index: int) -> int | None:
    """The column that says what kind of limit each row has, as ``Limit Type`` beside ``Limit``."""
    stem = key(table.names[index]).removesuffix("value")
    found = (i for i in (index + 1, index + 2, index - 1) if 0 <= i < len(table.names))
    for other in found:
        is_named = re.fullmatch(f"{re.escape(stem)}type(name|code)?", key(table.names[other]))
        if is_named and any(map(_KIND_OF_LIMIT.search, table.columns[other].texts[:FEW_CODES])):
            return other
    return None


def share_lower(numbers: Floats, groups: np.ndarray, marked: Mask, others: Mask) -> float:
    """How often a marked number is below another of its group: Mann-Whitney U over the pairs."""
    rows = marked | others
    ranks = pd.Series(numbers[rows]).groupby(groups[rows]).rank().to_numpy()
    sizes = [np.bincount(groups[one], minlength=groups.max() + 1) for one in (marked, others)]
    above = ranks[others[rows]].sum() - (sizes[1] * (sizes[1] + 1) / 2).sum()
    pairs = (sizes[0] * sizes[1]).sum()
    return float(above / pairs) if pairs else 1.0
