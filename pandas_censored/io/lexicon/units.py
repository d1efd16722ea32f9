"""Units: recognising them, telling when two are one, and converting by metric prefix."""

import re
import unicodedata
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

_PREFIXES = {"": 0, "k": 3, "d": -1, "c": -2, "m": -3, "u": -6, "n": -9, "p": -12, "f": -15}
_AMOUNT = re.compile(r"([kcmunpf]?)(g|mol|eq|s|bq|ci)")
_PER = re.compile(r"([kdcmu]?)(l|g|m)(?![23]|ol|in|b)")
_SYNONYMS = {"mho": "s", "mhos": "s", "ekv": "eq", "litre": "l", "liter": "l", "mcg": "ug"}
_SYNONYM = re.compile("|".join(sorted(_SYNONYMS, key=len, reverse=True)))
_NO_UNIT = {"", "none", "na", "n/a", "-", "--", "null"}
_LONGEST = 40

_UNIT = re.compile(
    r"""(?:[kcmunpf\ufffd]?(?:g|mol|eq|val|s|bq|ci)|[mun]?l|[cm]?m3?|ft3|\#|no\.?|n|nb|ct|cts|counts?
        |cells|cfu|mpn|ufc|nmp|npp|kbe|kve|pmy|org\w*|col\w*|o?ocysts?|cysts?|copies|ind|мг|мкг)
       (?:[ ]?[a-z][a-z0-9]{0,5})?[ ]?/[ ]?\d{0,4}[ ]?
       (?:[kdcmu]?(?:l|g|m)[23]?|t|s|sec|d|day|h|л|дм3|кг)(?![a-z]).*
    | [munp]?g[ ._]?(?:l|kg|g|m)[ ]?-[13].*
    | (?:%|wt\.?[ ]?%|pct|percent|‰|pp[mbt]v?|°[ ]?[cf]|deg\.?[ ]?[cf]|[nf][tn]u|psu|cfs|mv|tcu
        |ph[ _]?units?|s\.?u\.?|std[ ]units|mpn|cfu|[mun]m|cm|m|ft|feet|metres|meters)(?:[ ].*)?
    """,
    re.VERBOSE,
)
_BRACKETED = re.compile(r"(.*?)[\s_,]*[(\[（]([^()\[\]（）]{1,40})[)\]）](.*)")
_QUANTITY = re.compile(r"([<>≤≥= -]{0,4}[\d.,]{1,20}) ?([^\W\d]{1,6}/[\w ]{1,12}|pp[mbt])")
_TRAILING = re.compile(r"[\s_,]+")
_SPELLED_WITHOUT_SLASH = re.compile(
    r"(?i)(.+?)[\s_.]+([muµμn]g)[_.]?(?:per[_.]?)?(l|kg|g|m3)(?:[_.]?1)?"
)


class Unit(NamedTuple):
    """A unit is ``10 ** power`` of its ``family``."""

    family: str
    power: int
    basis: str  # what follows the unit itself, as in 'mg/L as N'


def _plain(unit: str) -> str:
    text = unicodedata.normalize("NFKC", unit).casefold().replace("μ", "u").replace("−", "-")
    return _SYNONYM.sub(lambda found: _SYNONYMS[found[0]], text).strip()


@lru_cache(maxsize=4096)
def parse_unit(unit: str) -> Unit:
    text = re.sub(r" ?/ ?", "/", " ".join(_plain(unit).split()))
    if text in _NO_UNIT:
        return Unit("", 0, "")
    if text in ("m", "cm", "mm", "km") and unit.islower():  # 'mM' is millimolar
        return Unit("m", _PREFIXES[text[:-1]], "")
    top, slash, bottom = text.partition("/")
    per = _PER.match(bottom)
    if re.match(r"M[gLl]/(m3|m³|ha|d|y)", unit):  # here the capital does mean mega
        return Unit(unit, 0, "")
    if not slash or not (per or _AMOUNT.fullmatch(top)):
        return Unit(unit if re.fullmatch(r"[munµμ]?M", unit) else text.replace(" ", ""), 0, "")
    amount = _AMOUNT.fullmatch(top)
    power, top = (_PREFIXES[amount[1]], amount[2]) if amount else (0, top)
    if per is None:
        return Unit(f"{top}/{bottom.replace(' ', '')}", power, "")
    basis = bottom[per.end() :].strip().removeprefix("as ")
    return Unit(f"{top}/{per[2]}", power - _PREFIXES[per[1]], basis)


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


def split_quantity(cell: str) -> tuple[str, str]:
    """``"<0.5 mg/L"`` as ``("<0.5", "mg/L")``. Depths, volumes and percentages stay whole."""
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
    return (joined[1], f"{joined[2]}/{joined[3]}") if joined else (label, "")
