"""Units: recognising them, telling when two are one, and converting by metric prefix."""

import re
import unicodedata
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

_SMALL = {"k": 3, "h": 2, "": 0, "d": -1, "c": -2, "m": -3, "u": -6, "n": -9, "p": -12, "f": -15}
_LARGE = {"M": 6, "G": 9, "T": 12, "P": 15}
_AMOUNT = re.compile(r"(?i)([khdcmunpfgt]?)(g|mol|eq|bq|ci|sv|gy|s|l)(?: (.+))?")
_PER = re.compile(r"(?i)([khdcmun]?)(mol|l|g|m)(?!m?[23]|m?ol|in|b|al)")
_MOLAR = re.compile(r"([munpf]?)M")
_RECIPROCAL = re.compile(r"(?i)[ ._·]([kdcm]?[lg])[ ^]?-1\b")  # as in 'mg L-1'
_MEGA = re.compile(r"M(Pa|[Oo]hm|Ω|J|W|Hz)")
_PREFIX_WORDS = {
    "": "",
    "kilo": "k",
    "deci": "d",
    "centi": "c",
    "milli": "m",
    "micro": "u",
    "mc": "u",
    "nano": "n",
    "pico": "p",
    "femto": "f",
    "mega": "M",
    "giga": "G",
}
_UNIT_WORDS = {
    "gram": "g",
    "gramme": "g",
    "litre": "l",
    "liter": "l",
    "metre": "m",
    "meter": "m",
    "mole": "mol",
    "equivalent": "eq",
    "ekv": "eq",
    "siemen": "s",
    "mho": "s",
    "becquerel": "Bq",
    "curie": "Ci",
}
_SPELLED = re.compile(rf"(?i)({'|'.join(_PREFIX_WORDS)})({'|'.join(_UNIT_WORDS)})s?\b")
_NO_UNIT = {"", "none", "na", "n/a", "-", "--", "null"}
_LONGEST = 40

_UNIT = re.compile(
    r"""(?:[kcmunpf\ufffd]?(?:g|mol|eq|val|s|bq|ci)|[gt]bq|ds|[mun]?l|[cm]?m3?|ft3|\#|no\.?|n|nb|ct|cts|counts?
        |cells|gc|cfu|mpn|ufc|nmp|npp|kbe|kve|pmy|org\w*|col\w*|o?ocysts?|cysts?|copies|ind|мг|мкг)
       (?:[ ]?\(?[a-z][a-z0-9]{0,5}\)?)?[ ]?/[ ]?\d{0,4}[ ]?
       (?:[kdcmu]?(?:l|g|m)[23]?|t|s|sec|d|day|h|л|дм3|кг)(?![a-z]).*
    | [munp]?g[ ._]?(?:l|kg|g|m)[ ]?-[13].*
    | (?:%|wt\.?[ ]?%|pct|percent|‰|pp[mbt]v?|°[ ]?[cf]|deg\.?[ ]?[cf]|[nf][tn]u|psu|cfs|mv|tcu
        |ph[ _]?units?|s\.?u\.?|std[ ]units|mpn|cfu|[mun]m|cm|m|ft|feet|metres|meters)(?:[ ].*)?
    """,
    re.VERBOSE,
)
_CONCENTRATION = re.compile(r"pp[mbt]|(g|mol|eq|bq|ci)/(l|g|t|m3)")
_BRACKETED = re.compile(r"(.*?)[\s_,]*[(\[（]([^()\[\]（）]{1,40})[)\]）](.*)")
_QUANTITY = re.compile(r"([<>≤≥= -]{0,4}[\d.,]{1,20}) ?([^\W\d]{1,6}/[\w ]{1,12}|(?i:pp[mbt])|%)")
_TRAILING = re.compile(r"[\s_,]+")
_SPELLED_WITHOUT_SLASH = re.compile(
    r"(?i)(.+?)[\s_.-]+([muµμnp](?:g|eq|mol)|gc|copies|cfu|mpn)[_.]?(?:per[_.]?)?"
    r"((?:100)?ml|dl|l|kg|g|m3)(?:[_.]?1)?"
)
_AFTER_A_DOT = re.compile(r"(?i)(.+?)\.+(pp[mbt])\.?")  # as R rewrites 'Mn (ppb)'


class Unit(NamedTuple):
    """A unit is ``10 ** power`` of its ``family``."""

    family: str
    power: int
    basis: str  # what follows the unit itself, as in 'mg/L as N'


def _symbols(unit: str) -> str:
    """The unit with its words as symbols, and in its own letter case."""
    text = unicodedata.normalize("NFKC", unit).replace("μ", "u").replace("Μ", "U").replace("−", "-")
    text = _SPELLED.sub(
        lambda found: _PREFIX_WORDS[found[1].lower()] + _UNIT_WORDS[found[2].lower()], text
    )
    return re.sub(r"\bo(?=[CF]\b)", "°", re.sub("(?i)mcg", "ug", text)).strip()


def _plain(unit: str) -> str:
    return _symbols(unit).casefold().replace(" per ", "/")


@lru_cache(maxsize=4096)
def parse_unit(unit: str) -> Unit:
    text = _RECIPROCAL.sub(r"/\1", " ".join(_symbols(unit).split()))
    text = re.sub(r"(?i) ?/ ?| per ", "/", text)
    if text.casefold() in _NO_UNIT:
        return Unit("", 0, "")
    if text in ("m", "cm", "mm", "um", "km"):
        return Unit("m", _SMALL[text[:-1]], "")
    if molar := _MOLAR.fullmatch(text):
        return Unit("mol/l", _SMALL[molar[1]], "") if molar[1] else Unit(text, 0, "")
    top, slash, bottom = text.partition("/")
    amount, per = _AMOUNT.fullmatch(top), _PER.match(bottom)
    if amount and not slash and amount[2] in "sS":  # seconds or siemens
        return Unit(text, 0, "")
    above = _numerator_power(amount[1], amount[2], bottom) if amount else 0
    below = _denominator_power(per[1], per[2], top) if per else 0
    if above is None or below is None or _MEGA.match(text):
        return Unit(text, 0, "")  # equal to no other spelling
    top, basis = (amount[2], amount[3] or "") if amount else (top, "")
    if per:
        bottom, basis = per[2], basis + bottom[per.end() :]
    family = (top + slash + bottom).casefold().replace(" ", "")
    return Unit(family, above - below, basis.casefold().strip().removeprefix("as "))


def _numerator_power(prefix: str, symbol: str, bottom: str) -> int | None:
    """None if the prefix is in doubt. Labs write ``MG/L`` and ``Mg/L`` for milligrams."""
    if symbol.lower() == "bq" and prefix in _LARGE:
        return _LARGE[prefix] if symbol == "Bq" or prefix in "GT" else None
    if prefix == "M" and symbol == "Ci":
        return _LARGE[prefix]
    is_bulk = re.match(r"m3|ha|d(ay)?$|y|a$|$", bottom)  # a load, a flow or a density
    if prefix in _LARGE and symbol in ("g", "l", "L") and is_bulk:
        return _LARGE[prefix] if bottom else None
    return _SMALL.get(prefix.lower())


def _denominator_power(prefix: str, symbol: str, top: str) -> int | None:
    """``kg/ML`` is per megalitre and ``UG/ML`` per millilitre, but ``ug/ML`` may be either."""
    if prefix == "M" and symbol in ("g", "l", "L") and (top[:1].islower() or "Bq" in top):
        return _LARGE[prefix] if top in ("kg", "t") else None
    return _SMALL[prefix.lower()]


def conversion_factor(source: str, target: str) -> float | None:
    """What to multiply by to go from one unit to another.

    None unless they are one unit, or differ by metric prefixes alone: ``mg/L as N`` is not
    ``mg/L``, and ``ppm`` is neither.
    """
    old, new = parse_unit(source), parse_unit(target)
    if (old.family, old.basis) != (new.family, new.basis):
        return None
    return float(Decimal(1).scaleb(old.power - new.power))


def power_between(source: str, target: str) -> int | None:
    """The power of ten that takes a limit to its result's unit, or None if none does."""
    old, new = parse_unit(source), parse_unit(target)
    if not old.family or not new.family:
        return 0
    if old.family != new.family or (old.basis and new.basis and old.basis != new.basis):
        return None
    return old.power - new.power


def shift(values: NDArray[np.float64], powers: NDArray[np.integer]) -> NDArray[np.float64]:
    """``values * 10 ** powers`` as if retyped, so that equal limits stay equal."""
    shifted = values.copy()
    for power in np.unique(powers[powers != 0]):
        rows = (powers == power) & np.isfinite(values)
        codes, distinct = pd.factorize(values[rows])
        exact = [float(Decimal(repr(value)).scaleb(int(power))) for value in distinct.tolist()]
        shifted[rows] = np.array(exact)[codes]
    return shifted


def is_unit(text: str) -> bool:
    if len(text) > _LONGEST or (len(text) == 1 and text not in "%‰m"):
        return False
    return text not in ("Cm", "NM") and bool(_UNIT.fullmatch(_plain(text).strip("()[] ")))


def is_concentration(unit: str) -> bool:
    return bool(_CONCENTRATION.match(parse_unit(unit).family))


def split_quantity(cell: str) -> tuple[str, str]:
    """``"<0.5 mg/L"`` as ``("<0.5", "mg/L")``. Depths and volumes stay whole."""
    found = _QUANTITY.fullmatch(cell)
    return (found[1], found[2]) if found and is_unit(found[2]) else (cell, "")


def split_unit(label: str) -> tuple[str, str]:
    """``"Pb (mg/L)"`` as ``("Pb", "mg/L")``. The unit is empty if the label names none."""
    if len(label) > 5 * _LONGEST:
        return label, ""
    bracketed = _BRACKETED.fullmatch(label)
    if bracketed and bracketed[1] and is_unit(bracketed[2]):
        return (bracketed[1] + bracketed[3]).strip(), bracketed[2].strip()
    for gap in _TRAILING.finditer(label):
        if gap.start() and is_unit(label[gap.end() :]):
            return label[: gap.start()], label[gap.end() :].strip("()[] ")
    joined = _SPELLED_WITHOUT_SLASH.fullmatch(label)
    if joined:
        return joined[1], f"{joined[2]}/{joined[3]}"
    dotted = _AFTER_A_DOT.fullmatch(label)
    return (dotted[1], dotted[2]) if dotted else (label, "")
