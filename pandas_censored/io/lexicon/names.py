"""Column names of several words: ``Pb_result_flag`` is the flag of whatever is called ``Pb``.

A word inside a name is weaker evidence than the whole name, so it counts only where the column's
contents agree.
"""

import re
from functools import lru_cache
from typing import NamedTuple

from pandas_censored.io.lexicon.units import split_unit
from pandas_censored.io.lexicon.words import LIMIT_ROLES, key, role_of

_LONGEST = 200
_BREAK = re.compile(
    r"[\W_]+|(?<=[a-z0-9])(?=[A-Z][a-zA-Z])|(?<=[A-Z]{2})(?=[A-Z][a-z]{2})"
    r"|(?<=[A-Z])(?=(?:Flag|Qual|Mdl|Rl|Dl)$)"
)
_PLUS_MINUS = re.compile(r"±|\+/?-")
_ELEMENT_FIRST = re.compile(r"(Nd|Se)(?![a-zA-Z])")  # not nondetect or standard error
_NUMBERED = re.compile(r"(\D+)(\d+)")
_FILLER_WORDS = (
    "code codes nmbr nbr num numeric text txt string str desc of the de da do du del la reported"
)
_FILLERS = frozenset(_FILLER_WORDS.split())
# Where one name has several, the first decides: 'MDL units' holds units, 'RL flag' flags.
_COMPANION_ROLES = ("unit", "censored", "detected", "flag", "remark", "uncertainty", *LIMIT_ROLES)
# Unmistakable even without a break in front, as in 'Ra226err' or 'flagca'.
_JOINED = re.compile(
    r"(?P<before>flag|cens?(?!t)|lod|loq|mdl)(?P<rest>.+)"
    r"|(?P<start>.+?)(?P<after>flag|code|qual|cens?|err|error|unc|lod|[lu]?loq|mdl|units?)"
)
_LABEL_WORDS = {
    "date": "date datum fecha dato dt col collected sampled",
    "matrix": "matrix medium media tissue matrice matriz compartiment material commodity specimen",
    "fraction": "fraction fraktion",
    "analyte": """analyte parameter param parm chemical chem determinand constituent compound
        contaminant pollutant characteristic variable substance analyt parametro parametre stoff
        target nuclide nuclides radionuclide isotope pesticide pest drug antibiotic antigen
        assay""",
    "site": """site station well location loc borehole bore hole outfall stn point pt ponto punto
        punkt punktu messstelle meetpunt meetobject locatie lieu sitio sito pozo pozzo poco puits
        estacion estacio estacao stazione stasjon stacja stacji stanowisko lokalitet paikka profilu
        facility establishment school plant wwtp wwtf beach playa praia plage lake reservoir
        river stream creek waterbody municipality commune kommune gemeinde""",
}
_LABEL_OF_WORD = {
    word: (role, rank)
    for role, words in _LABEL_WORDS.items()
    for rank, word in enumerate(words.split())
}
_OF_SOMETHING_ELSE = re.compile(
    r"type|typ|tipo|rodzaj|status|class|group|category|family|depth|lat[a-z]*|long?|longitude|count|order"
    r"|comments?|notes?|method|units?|flag|qualifier|lab|address|owner|use|part|basin|region|visit"
)


class Name(NamedTuple):
    subject: tuple[str, ...]  # the words that say what the column is about
    role: str | None = None
    word: str = ""  # the one that gave the role


@lru_cache(maxsize=65536)
def words_of(name: str) -> tuple[str, ...]:
    """The words of a name, without its unit. ``Flag2`` is two words, but ``NO3`` is one."""
    text = _PLUS_MINUS.sub(" unc ", split_unit(name[:_LONGEST])[0])
    text = text.replace("<", " lt ").replace(">", " gt ")
    words: list[str] = []
    for word in filter(None, map(key, _BREAK.split(text))):
        found = _NUMBERED.fullmatch(word)
        is_numbered = found and (found[1] in _FILLERS or _listed(found[1])) and not _listed(word)
        words += found.groups() if found and is_numbered else [word]
    return tuple(words)


def _listed(word: str) -> str | None:
    return role_of(word, listed_only=True)


def _subject(words: tuple[str, ...]) -> tuple[str, ...]:
    """At either end, ``La`` is lanthanum and ``DO`` is dissolved oxygen."""
    words = tuple(word for word in words if _listed(word) != "value")
    ends = (0, len(words) - 1)
    return tuple(
        word
        for place, word in enumerate(words)
        if word not in _FILLERS or (place in ends and word in ("la", "do"))
    )


def subject_of(name: str) -> tuple[str, ...]:
    """What a column of results is about: ``("pb",)`` for ``Pb result (mg/L)``."""
    return _subject(words_of(name))


def has_value_word(name: str) -> bool:
    return any(_listed(word) == "value" for word in words_of(name))


@lru_cache(maxsize=65536)
def as_companion(name: str) -> tuple[Name, ...]:
    """The ways to read a name as that of a flag, limit, unit or uncertainty, likeliest first."""
    words = words_of(name)
    found = []
    for size in range(min(len(words), 4), 0, -1):
        for start in range(len(words) - size, -1, -1):
            word = "".join(words[start : start + size])
            role = role_of(word) if role_of(word) in ("censored", "detected") else _listed(word)
            if _swallows_subject(words[start : start + size]):
                continue
            if role in _COMPANION_ROLES and (start or not _ELEMENT_FIRST.match(name)):
                found.append(Name(_subject(words[:start] + words[start + size :]), role, word))
    found.sort(key=lambda one: _priority(one.role))
    if words and (joined := _JOINED.fullmatch(words[-1])) and not role_of(words[-1], True):
        word = joined["before"] or joined["after"]
        found.append(Name((*words[:-1], joined["rest"] or joined["start"]), _listed(word), word))
    return tuple(found)


def _swallows_subject(words: tuple[str, ...]) -> bool:
    """``MW 2 censored`` passes for a word of censoring as a whole, but is that of ``MW 2``."""
    is_part = words[0] in ("is", "was", "left", "right") or _listed("".join(words))
    return not is_part and any(_listed(word) == "censored" for word in words[1:])


def _priority(role: str | None) -> int:
    return _COMPANION_ROLES.index(LIMIT_ROLES[0] if role in LIMIT_ROLES else str(role))


def label_hint(name: str) -> tuple[str | None, int]:
    """The label that a word of the name points to, as in ``Código Ponto``, and that word's rank."""
    words = words_of(name)
    stems = [re.sub(r"(?<=.{3})(id|name|code)$", "", word) for word in words]
    stems = [re.sub(r".+(station|(messstelle|meetpunt|punkt))s?$", r"\1", stem) for stem in stems]
    hints = [_LABEL_OF_WORD[stem] for stem in stems if stem in _LABEL_OF_WORD]
    if not hints or sum(word not in _FILLERS for word in words) > 4:
        return None, 0
    role, rank = min(hints, key=lambda hint: (list(_LABEL_WORDS).index(hint[0]), hint[1]))
    return (None, 0) if role in ("site", "analyte") and names_a_property(name) else (role, rank)


def names_a_property(name: str) -> bool:
    """Whether a name such as ``Site type`` tells of something, and does not say which it is."""
    return any(map(_OF_SOMETHING_ELSE.fullmatch, words_of(name)))
