"""Named formats with a set of columns for each analyte: NWIS, NHANES, NARS, NADP and SWMP."""

import re
from decimal import Decimal
from math import sqrt

from pandas_censored.io.formats.vocabularies import NARS, NHANES, NWIS_REMARKS, NWIS_REVIEW, SWMP
from pandas_censored.io.grid import Column, objects
from pandas_censored.io.layouts.layout import Flag, Layout, Limit, Measure
from pandas_censored.io.lexicon.codes import QUALIFIERS, Meaning, Vocabulary
from pandas_censored.io.lexicon.words import key
from pandas_censored.io.report import Level, listing, quote
from pandas_censored.io.tables.table import Table

# The keys of a parameter's value and remark: in an RDB file, and as R's dataRetrieval names them.
_NWIS_PAIRS = {"p": "r", "resultva": "remarkcd"}
_NWIS_NAME = re.compile(r"([a-z]+)(\d{5})")
_NWIS_ROLES = {"site": "siteno", "date": "sampledt", "time": "sampletm", "matrix": "mediumcd"}
_DESCRIPTION = re.compile(r"(?i)# +P(\d{5}) +- (.+)")
_UNIT = re.compile(r" per |^(percent|degrees|feet|meters|grams|square)|units?$")

_NARS_ROLES = {"site": "SITE_ID", "date": "DATE_COL"}
_NARS_LIMITS = {"MDL": "detection_limit", "RL": "quantitation_limit"}

_NADP_FLAGS = QUALIFIERS.extended(("0", Meaning.NOTHING))
_NHANES_VALUE = re.compile(r"(LB|UR)[XD](\w+)|(SS)(\w+)")
_NHANES_CODE = re.compile(r"(LB|UR)D(\w+?)LC?|(LB|UR)[AX](\w+)LC|(SS)(\w+?)LC?")
_MOST_CODES = 5


def paired_layout(table: Table) -> Layout | None:
    for name, find in {
        "nwis": _nwis,
        "nhanes": _nhanes,
        "nars": _nars,
        "nadp": _nadp,
        "swmp": _swmp,
    }.items():
        if (layout := find(table)) is not None:
            table.report.facts["format"] = name
            return layout
    return None


def _nwis(table: Table) -> Layout | None:
    """Columns that end in a parameter code, which the comments above may describe."""
    keys = {key(name): index for index, name in enumerate(table.names)}
    parameters: dict[str, dict[str, int]] = {}
    for found in filter(None, map(_NWIS_NAME.fullmatch, keys)):
        parameters.setdefault(found[2], {})[found[1]] = keys[found[0]]
    for value, remark in _NWIS_PAIRS.items():
        sets = {code: parts for code, parts in parameters.items() if value in parts}
        if any(remark in parts for parts in sets.values()):
            break
    else:
        return None
    first = table.grid.leftmost.take(slice(int(table.rows[0])))
    descriptions = {found[1]: found[2] for found in map(_DESCRIPTION.match, first.texts) if found}
    measures = [
        _nwis_measure(table, parts, value, code, descriptions.get(code, ""))
        for code, parts in sets.items()
    ]
    roles = {role: keys[name] for role, name in _NWIS_ROLES.items() if name in keys}
    qc = [(table.columns[roles["matrix"]], "..q")] if "matrix" in roles else []
    # A sample's own codes, such as its hydrologic event, use the letters of remarks.
    explained = {i for name, i in keys.items() if name.endswith("cd")}
    explained |= {index for measure in measures for index in measure.companions}
    return Layout("wide", measures, roles, qc=qc, explained=explained)


def _nwis_measure(
    table: Table, parts: dict[str, int], value: str, code: str, description: str
) -> Measure:
    what, _, unit = description.rpartition(", ")
    if not _UNIT.search(unit):
        what, unit = description, ""
    measure = Measure(parts[value], labels={"analyte": f"{code} {what}".strip()})
    measure.unit = table.constant(unit)
    measure.companions = [index for part, index in parts.items() if part != value]
    for part, vocabulary in ((_NWIS_PAIRS[value], NWIS_REMARKS), ("dqicd", NWIS_REVIEW)):
        if (index := parts.get(part)) is not None:
            measure.flags.append(Flag(table.names[index], table.columns[index], vocabulary))
    if (index := parts.get("rptlevva")) is not None:
        measure.limits = [Limit(table.names[index], table.columns[index])]
    return measure


def _nars(table: Table) -> Layout | None:
    """``PTL_RESULT`` with ``PTL_NARS_FLAG``, ``PTL_MDL`` and the like."""
    names = {name.upper(): index for index, name in enumerate(table.names)}
    if not any(name.endswith("_NARS_FLAG") for name in names):
        return None
    stems = {i: name.removesuffix("_RESULT") for name, i in names.items()}
    stems = {
        i: s for i, s in stems.items() if names.get(f"{s}_RESULT") == i or f"{s}_NARS_FLAG" in names
    }
    measures = []
    for index, stem in stems.items():
        owned = [name for name in names if name.startswith(f"{stem}_") and names[name] not in stems]
        parts = {name.removeprefix(f"{stem}_"): names[name] for name in owned}
        # NITRATE_N_MDL is not NITRATE's.
        longer = tuple(
            f"{s.removeprefix(f'{stem}_')}_" for s in stems.values() if s.startswith(f"{stem}_")
        )
        parts = {part: i for part, i in parts.items() if not part.startswith(longer)}
        measure = Measure(index, companions=list(parts.values()), labels={"analyte": stem})
        for part, i in parts.items():
            if part in ("NARS_FLAG", "QA_FLAG", "FLAG"):
                measure.flags.append(
                    Flag(table.names[i], table.columns[i], NARS, part != "QA_FLAG")
                )
            elif part in ("UNITS", "RESULT_UNITS"):
                measure.unit = table.columns[i]
        for part, role in _NARS_LIMITS.items():
            if (i := parts.get(part, -1)) >= 0:
                measure.limits.append(Limit(table.names[i], table.columns[i], role=role))
        measures.append(measure)
    roles = {role: names[name] for role, name in _NARS_ROLES.items() if name in names}
    explained = {names[name] for name in ("STATE", "PSTL_CODE") if name in names}  # ND is a state
    explained |= {index for measure in measures for index in measure.companions}
    return Layout("wide", measures, roles, explained=explained) if measures else None


def _prefixed(table: Table, prefix: str, codes: Vocabulary) -> list[Measure]:
    """Each column whose name, after this prefix, is that of its flag."""
    names = {name.lower(): index for index, name in enumerate(table.names)}
    pairs = {i: names[prefix + name] for name, i in names.items() if prefix + name in names}
    return [
        Measure(i, [Flag(table.names[flag], table.columns[flag], codes)], companions=[flag])
        for i, flag in pairs.items()
    ]


def _nadp(table: Table) -> Layout | None:
    """Weekly precipitation chemistry, where -9 is no result even beside a sign."""
    keys = {key(name): index for index, name in enumerate(table.names)}
    if not {"siteid", "dateon", "flagca", "ca"} <= keys.keys():
        return None
    measures = [Measure(keys[name]) for name in ("ph", "conduc") if name in keys]
    measures += _prefixed(table, "flag", _NADP_FLAGS)
    for measure in measures:
        measure.missing = (-9,)
    roles = {"site": keys["siteid"], "date": keys["dateon"]}
    return Layout("wide", measures, roles)


def _swmp(table: Table) -> Layout | None:
    """The estuarine research reserves, whose ``F_NH4F`` holds flags such as ``<-4> [SBL]``."""
    keys = {key(name): index for index, name in enumerate(table.names)}
    measures = _prefixed(table, "f_", SWMP)
    if "datetimestamp" not in keys or not measures:
        return None
    roles = {"date": keys["datetimestamp"]}
    return Layout("wide", measures, roles, explained={keys[n] for n in ("frecord",) if n in keys})


def _nhanes(table: Table) -> Layout | None:
    """A result such as ``LBXBPB`` with its comment code ``LBDBPBLC``."""
    names = [name.upper() for name in table.names]
    codes = {i: stem for i, name in enumerate(names) if (stem := _stem(_NHANES_CODE, name))}
    codes = {i: stem for i, stem in codes.items() if _holds_comment_codes(table.columns[i])}
    values = {i: stem for i, name in enumerate(names) if (stem := _stem(_NHANES_VALUE, name))}
    # A D marks a derived column, such as the same result in other units.
    values = {
        i: stem
        for i, stem in values.items()
        if i not in codes and (names[i][:3] not in ("LBD", "URD") or stem in codes.values())
    }
    if not any(names[i][:2] != "SS" or "SEQN" in names for i in codes) or not values:
        return None
    measures = {i: Measure(i, labels={"analyte": table.names[i]}) for i in values}
    for index, stem in codes.items():
        owners = [i for i, other in values.items() if other in (stem, stem + "LA")]  # LA: by lipid
        before = max((i for i in values if i < index), default=None)
        if not owners and before is not None and _abbreviates(stem, values[before]):
            owners = [before]
        for owner in owners:
            _add_comment_code(table, measures[owner], index)
    filled = [quote(table.names[m.index]) for m in measures.values() if m.limits]
    if filled and table.options.limit is None:
        table.report.warn(
            f"NHANES gives a nondetect as its limit divided by √2, so the limits in "
            f"{listing(filled)} were worked back from those rounded numbers. For exact ones, pass "
            "value= and limit= from the survey's documentation.",
            level=Level.NOTE,
        )
    if loose := set(codes) - {i for m in measures.values() for i in m.companions}:
        table.report.warn(
            f"no result was found for the comment codes in "
            f"{listing(quote(table.names[i]) for i in sorted(loose))}. Pass value= and flag=.",
            level=Level.WRONG,
        )
    return Layout("wide", list(measures.values()), {})


def _stem(pattern: re.Pattern[str], name: str) -> str:
    found = pattern.fullmatch(name)
    return "".join(filter(None, found.groups())) if found else ""


def _abbreviates(short: str, long: str) -> bool:
    """Names have eight letters, so the code of ``URXUDMA`` is ``URDUDALC``."""
    return bool(re.fullmatch(".*".join(short) + ".*", long))


def _holds_comment_codes(column: Column) -> bool:
    return len(column.cells) <= _MOST_CODES and not any(
        NHANES.meaning(text) & Meaning.UNKNOWN for text in column.texts
    )


def _add_comment_code(table: Table, measure: Measure, index: int) -> None:
    codes, values = table.columns[index], table.columns[measure.index]
    measure.flags.append(Flag(table.names[index], codes, NHANES))
    measure.companions.append(index)
    below = codes.each(lambda code: bool(NHANES.meaning(code) & Meaning.LEFT))
    if below.any():
        fills = values.take(below)
        decimals = max(len(text.partition(".")[2]) for text in values.texts if "e" not in text)
        limits = objects(_limit_of_fill(text, decimals) for text in fills.texts)
        column = table.constant("").replace(below, Column.merged(fills.codes, limits))
        measure.limits = [Limit(f"{table.names[measure.index]} × √2", column)]


def _limit_of_fill(text: str, decimals: int) -> str | float:
    """The roundest limit that, divided by √2, rounds to this fill value."""
    if not re.fullmatch(r"\d*\.?\d+(e-\d+)?", text):
        return ""
    fill, slack = float(text), float(Decimal("0.5").scaleb(-decimals))
    limits = [float(f"{fill * sqrt(2):.{digits}g}") for digits in range(1, 5)]
    return next((limit for limit in limits if abs(limit / sqrt(2) - fill) <= slack), limits[-1])
