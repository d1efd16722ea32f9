"""How the codes of a flag column are read, by its role in the plan."""

from dataclasses import replace

import numpy as np

from pandas_censored.io.grid import Column
from pandas_censored.io.layouts.layout import Flag
from pandas_censored.io.lexicon.codes import (
    CENSORING,
    PHRASES,
    QUALIFIERS,
    REMARKS,
    TRUE_IF_BELOW_LOQ,
    TRUE_IF_CENSORED,
    TRUE_IF_DETECTED,
    Meaning,
    Vocabulary,
)
from pandas_censored.io.lexicon.words import key
from pandas_censored.io.report import Mask
from pandas_censored.io.tables.kinds import Kind
from pandas_censored.io.tables.table import Table

BOOLEANS = {"true", "false", "0", "1"}
NONE_FOUND = r"negative|absent"
_MOST_CODES = 2000
_EITHER_WAY = {"K", "L", "G", "M", "T"}  # censoring at some labs, and not at others
_TRUE_IF_TICKED = TRUE_IF_CENSORED.extended((r"\*", Meaning.LEFT))
_TRUE_IF_ABOVE = TRUE_IF_CENSORED.extended((r"1|true|t|yes|y|x", Meaning.RIGHT))
_UNCENSORED = (
    r"none|uncensored|not censored|false|0|detection|detectable|positive",
    Meaning.NOTHING,
)
_STATED = QUALIFIERS.extended(
    _UNCENSORED,
    (r"left[ _-]?censored", Meaning.LEFT),
    (r"right[ _-]?censored", Meaning.RIGHT),
    ("true", Meaning.UNKNOWN),
    (NONE_FOUND, Meaning.LEFT),
    (r"(weak(ly)? )?positive\b.*|present", Meaning.NOTHING),
    (r"(analysis |test )?failed", Meaning.MISSING),
    ("val", Meaning.NOTHING),  # with LOD and LOQ, the types of result in food monitoring
    *((word, PHRASES.meaning(f"<{word}")) for word in ("lod", "loq")),
)
# A lab's own note, unless it has a sign, a U or a piece of a word for censoring, or is one letter.
_NOTE = r"(?!.*(dl|ql|rl|lo[dqr]|nd|[lg]t|det|cens|less|below|above|tr))[a-tv-z][a-tv-z\d]{1,7}"
_STATED = replace(_STATED, patterns=(*_STATED.patterns, (_NOTE, Meaning.UNFAMILIAR)))
_STATED_OR_YES = _STATED.extended((r"[yn]", Meaning.UNKNOWN))
_STATED_OR_NOTE = _STATED.extended((r"[yn]", Meaning.NOTHING))


def vocabulary(table: Table, index: int, role: str) -> Vocabulary:
    texts = table.columns[index].texts
    if role == "censored":
        names_limit = key(table.base_name(index)).endswith(("loq", "lor", "rl"))
        return TRUE_IF_BELOW_LOQ if names_limit else _TRUE_IF_TICKED
    if role in ("detected", "above"):
        return TRUE_IF_DETECTED if role == "detected" else _TRUE_IF_ABOVE
    if role == "remark":
        is_coded = all(len(text) <= 4 for text in texts[:30])
        name = key(table.words[index])
        # As a status, U is 'unvalidated', unless a J shows that these are a lab's qualifiers.
        is_other = name == "code" or ("status" in name and "J" not in texts[:30])
        return QUALIFIERS if is_coded and not is_other else REMARKS
    return _STATED_OR_YES if "Y" in texts[:4] and len(texts) <= 3 else _STATED_OR_NOTE


def meanings(table: Table, column: Column, vocabulary: Vocabulary) -> list[Meaning]:
    vocabulary = vocabulary.with_codes(table.options.codes)
    return [vocabulary.meaning(text) for text in column.texts[1:_MOST_CODES]]


def states_censoring(table: Table, index: int, role: str) -> bool:
    found = meanings(table, table.columns[index], vocabulary(table, index, role))
    return any(meaning & CENSORING for meaning in found)


def rows_below(table: Table, column: Column, vocabulary: Vocabulary) -> Mask:
    """The rows that a flag says are below a limit."""
    below = np.zeros(len(column.cells), bool)
    below[1:_MOST_CODES] = [bool(one & Meaning.LEFT) for one in meanings(table, column, vocabulary)]
    return below[column.codes]


def is_decisive(table: Table, index: int, value: int | None) -> bool:
    """Whether censoring is stated here and not in the cells, so that an unknown code matters."""
    may_censor = states_censoring(table, index, "flag")
    may_censor |= not _EITHER_WAY.isdisjoint(table.columns[index].texts[:_MOST_CODES])
    return may_censor and (value is None or not table.counts(value)[Kind.CENSORED])


def as_flag(table: Table, index: int, role: str, value: int) -> Flag:
    codes = vocabulary(table, index, role)
    is_authority = is_decisive(table, index, value) if role == "qualifier" else role != "remark"
    return Flag(table.names[index], table.columns[index], codes, is_authority, codes is REMARKS)
