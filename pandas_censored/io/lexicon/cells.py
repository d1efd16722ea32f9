"""What labs write around the number in a result cell: a unit, an uncertainty or a code."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from pandas_censored.io.lexicon.codes import (
    CENSORING,
    PHRASES,
    QUALIFIERS,
    WORDS_FOR_SIGNS,
    Meaning,
    Vocabulary,
)
from pandas_censored.io.lexicon.units import split_quantity

_NUMBER = r"[-−]?[.,]?\d[\d.,]{0,30}(?:[eE][-+]?\d{1,3})?"
_UNCERTAIN = re.compile(
    rf"(?P<number>[<>≤≥= ]{{0,3}}{_NUMBER}) ?\(?(?:±|\+/?-) ?(?P<error>{_NUMBER} ?%?)\)?"
    r"(?P<rest>.*)"
)
_CODED = re.compile(
    rf"(?P<before>(?:< ?(?=[^\W\d]))?[^\d<>≤≥=]{{0,24}}?) ?(?P<number>[<>≤≥= ]{{0,3}}{_NUMBER}) ?"
    r"(?P<after>\D{0,12}|[(\[#]\d\d?[)\]]?)"
)
_QUALIFIERS_AFTER = re.compile(r'[(\["]?([BDEHJU*][BDEHJU*+, -]*)[)\]"]?')
# As in 'ND (RL=0.5)' and 'BLQ<(0.5)'.
_NAMED_LIMIT = re.compile(r"(?i)(?:\( ?(?:[a-z]?[dqr]l|lo[dqr]) ?[=:]?|(?<=\w) ?< ?\() ?(?=[.\d])")
# No note undoes a sign. Other letters may be a unit, a multiplier or a known qualifier.
_NOTED_LIMIT = re.compile(r"(< ?[\d.,]+) ?(?:[ACFGSW]{1,2}|#)|(ND ?\([\d.,]+\)) ?\*")
_LONGEST = 80


class Spelling(NamedTuple):
    number: str  # the rest of the cell, for the grammar of results
    meaning: Meaning = Meaning.NOTHING
    unit: str = ""


def split_uncertainty(text: str) -> tuple[str, str]:
    """``"1.2 ± 0.3"`` as ``("1.2", "0.3")``."""
    found = _UNCERTAIN.fullmatch(text) if len(text) < _LONGEST else None
    return (found["number"] + found["rest"], found["error"]) if found else (text, "")


def code_in(text: str) -> str:
    """What stands around the number, as ``codes=`` names it: ``L`` of ``L4``, ``[]`` of ``[2]``."""
    found = _CODED.fullmatch(text) if len(text) < _LONGEST else None
    code = (found["before"] + found["after"]).strip() if found else ""
    return code if code.strip("<>≤≥=.,-_ ") else ""


def read_spelling(text: str, own: Vocabulary, words: Sequence[Vocabulary] = ()) -> Spelling:
    """A cell without its unit and its code, if that is known. ``own`` has the user's codes."""
    text, unit = split_quantity(_NAMED_LIMIT.sub("(", text))
    for vocabulary in (own, *words, PHRASES):
        meaning = vocabulary.meaning(text)
        if meaning & (CENSORING | Meaning.MISSING):
            return Spelling("", meaning & ~Meaning.SIGN, unit)
    if own.meaning(code_in(text)) & Meaning.UNKNOWN and (noted := _NOTED_LIMIT.fullmatch(text)):
        return read_spelling(noted[1] or noted[2], own, words)._replace(unit=unit)
    found = _CODED.fullmatch(text) if code_in(text) else None
    if found is None or own.is_blank(code_in(text)):
        return Spelling(text, unit=unit)
    meaning = own.meaning(code_in(text))
    if meaning & Meaning.UNKNOWN:
        meaning = _usual_meaning(found["before"].strip(), found["after"].strip())
    if meaning & Meaning.UNKNOWN:
        return Spelling(text, unit=unit)
    return Spelling(found["number"].strip(), meaning, unit)


def _usual_meaning(before: str, after: str) -> Meaning:
    if before and after:
        is_bracketed = before.endswith(("(", "[")) and after in (")", "]")
        return _naming_a_limit(before[:-1].strip()) if is_bracketed else Meaning.UNKNOWN
    if qualifiers := _QUALIFIERS_AFTER.fullmatch(after):
        return QUALIFIERS.meaning(qualifiers[1])
    if after.startswith("(") and after.endswith(")"):
        return _naming_a_limit(after[1:-1])
    if before in ("*", "J", "~"):  # extrapolated, estimated, about
        return Meaning.NOTHING
    meaning = WORDS_FOR_SIGNS.meaning(before or after)
    return _naming_a_limit(after) if meaning & Meaning.UNKNOWN and after else meaning


def _naming_a_limit(word: str) -> Meaning:
    """As in ``BDL (0.5)``, where the number is the limit."""
    return Meaning.LEFT if PHRASES.meaning(word) & Meaning.LEFT else Meaning.UNKNOWN
