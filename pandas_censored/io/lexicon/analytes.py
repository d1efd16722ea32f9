"""Whether a label names something that labs measure.

This is evidence about a layout and nothing more: an analyte need not be listed to be read.
"""

import re

from pandas_censored.io.lexicon.units import split_unit
from pandas_censored.io.lexicon.words import key

_ELEMENTS = """H He Li Be B C N O F Ne Na Mg Al Si P S Cl Ar K Ca Sc Ti V Cr Mn Fe Co Ni Cu Zn Ga Ge
    As Se Br Kr Rb Sr Y Zr Nb Mo Tc Ru Rh Pd Ag Cd In Sn Sb Te I Xe Cs Ba La Ce Pr Nd Pm Sm Eu Gd
    Tb Dy Ho Er Tm Yb Lu Hf Ta W Re Os Ir Pt Au Hg Tl Pb Bi Po At Rn Fr Ra Ac Th Pa U Np Pu Am"""
_SELDOM_ALONE = "H He O Ne Ar Kr Y Tc Ru Rh In I Xe Pm Os Ir Po At Fr Ac Pa Np Pu Am"
_ABBREVIATIONS = """pH EC DO TDS TSS TOC DOC BOD BOD5 COD TKN TN TP SRP DIN DRP NO2 NO3 NOx NH3 NH4
    PO4 SO4 HCO3 CO3 SiO2 Al2O3 Fe2O3 CaO MgO K2O Na2O TiO2 MnO P2O5 O2 CO2 CH4 PM10 ORP TPH TRH
    PAH PCB PCE TCE MTBE BTEX PFOA PFOS PFAS DDT DDE CSB BSB5 DBO5 DCO SPM SSC Chla DIC TDN
    TDP ANC"""
_NAMES = re.compile(
    r"""alumin|antimon|arsen|barium|beryll|boron|cadmi|calci|chrom|cobalt|copper|^iron|^lead|lithium
    |magnesi|mangan|mercur|molybd|nickel|potassi|seleni|silver|sodium|stronti|thalli|urani|vanadi
    |zin[ck]|^blei|kupfer|^eisen|quecksilber|natrium|kalium|plomb|cuivre|plomo|cobre|hierro|chumbo
    |piombo|^lood|^koper|^bly$|nitr[ai]t|nitrogen|ammoni|phosph|fosf|sul(ph|f)[ai]|chlor|clor[ou]
    |fluor|bromi|cyanid|silica|alkalin|hardness|conductiv|leitfahig|turbid|salinity|oxygen
    |temperatur|solids|benz|toluen|xylen|naphthal|pyrene|phenol|atrazin|coliform|ecoli|entero
    |^fa?ecal|m?ethyl|ethan|ethen|aceto|anthrac|fluoranth|phthal|aroclor|hydrocarbon
    |^pf[a-z]{1,4}[as]$|fluoro|^pcb|^p?bde\d|chlorophyll|microcystin|carbon|^tot(al)?[np]$
    |tritium|radi(um|on)|gross(alpha|beta)|c[ae]+sium|iodine|kjeldahl|secchi|dioxin|furan|cd[df]$|triclo
    |dieldrin|aldrin|endosulf|glyphos|azine$|pyrifos|thion$|caffeine|carbamaz|diclofenac|mycin$
    |influenza|sarscov|virus|pmmov|^rsv|conazol|strobin|thrin|cloprid|(di|lin|t|sulf)uron""",
    re.VERBOSE,
)
_ATOMIC_NUMBERS = {symbol: z for z, symbol in enumerate(_ELEMENTS.split(), 1)}
_EXACT = frozenset({*_ATOMIC_NUMBERS, *_ABBREVIATIONS.split()} - set(_SELDOM_ALONE.split()))
_ANY_CASE = frozenset(word.lower() for word in _EXACT if len(word) > 1)
_PLACE = re.compile(  # La Paz and Copper Creek are not lanthanum and copper
    r"^(La|Au|Al|Te) (?!Tot|Dis|Filt|Sol|Res|Conc|Val|Ext|Rec|Fire|Av|Grade|Assay)[A-Z][a-z]{2}"
    r"|^\w+ (?i:creek|lake|river|brook|bay|pond|springs?|road|bridge|county|hill|mine|gulch)$"
)
# As in 'Cs-137' and '63 Cu [He]'. Most other single letters before a number name a well.
_NUCLIDE = re.compile(
    r"(?:([A-Z][A-Za-z]|[HKIU]|C(?=-14))[- ]?(\d{1,3})m?|(\d{1,3})m?[- ]?([A-Z][A-Za-z]?))"
    r"(?: ?[(\[].*)?"
)
_FIELD_READING = re.compile(
    r"(field|lab|water|air|w)?(ph|temp[a-z]*|flow|discharge|cond[a-z]*|spc|ec|orp|do|salinity"
    r"|rain[a-z]*|stage|level|q)(field|lab|c|f|cfs|su|pct|ppt|psu)?"
)


def is_analyte(label: str) -> bool:
    if len(label) > 200 or label == "NA":  # missing, as R writes it
        return False
    name = split_unit(label)[0]
    if name in _EXACT or name.lower() in _ANY_CASE:
        return True
    if _PLACE.search(name):
        return False
    if (nuclide := _NUCLIDE.fullmatch(name)) and _is_nuclide(*filter(None, nuclide.groups())):
        return True
    words = re.split(r"[\s_,.(-]+", name)
    if len(words) > 1 and any(len(word) > 1 and word in _EXACT for word in words[:2]):
        return True
    if "_" in name and words[0].lower() in _ANY_CASE - {"nd", "se"}:  # as in 'cr_icp'
        return True
    return bool(_NAMES.search(key(name)) or _NAMES.search(key(name.rpartition("_")[2])))


def is_element(symbol: str) -> bool:
    """In any letter case, and without the symbols that are mostly other words, such as ``IN``."""
    return symbol.title() in _ATOMIC_NUMBERS and symbol.title() in _EXACT


def _is_nuclide(first: str, second: str) -> bool:
    """``Cs-137`` or ``137Cs``, but not a site called ``S-12``: the mass must fit the element."""
    symbol, mass = (second, first) if first.isdigit() else (first, second)
    z = _ATOMIC_NUMBERS.get(symbol.title(), -9)
    usual = z * (2 + 0.0064 * z)  # the valley of stability, roughly
    return abs(int(mass) - usual) <= 1 + 0.08 * usual and (symbol != "H" or mass == "3")


def is_field_reading(label: str) -> bool:
    """Whether this is a quantity such as pH or flow, which has no detection limit to speak of."""
    return bool(_FIELD_READING.fullmatch(key(split_unit(label)[0][:200])))
