"""The site, where no name gives it away: the column whose labels were visited again and again."""

import re

import numpy as np
import pandas as pd

from pandas_censored.io.grid import Column
from pandas_censored.io.lexicon.analytes import is_analyte
from pandas_censored.io.lexicon.names import names_a_property, words_of
from pandas_censored.io.lexicon.words import key
from pandas_censored.io.plan.draft import GIVEN, Draft
from pandas_censored.io.plan.infer import contents
from pandas_censored.io.tables.table import Table

_NAME = re.compile(r"name|nombre|nome?|naam|navn|namn|nimi|id|codigo|codice")
_LAB_NUMBER = re.compile(r"lab(oratory)?(samp(le)?)?(id|code|no|nr|num|number|ref)|labornummer")
_CLIENTS_NAME = re.compile(r"(client|customer|field|your)?samp(le)?(id|name|desc(ription)?|ref)?")
_AREA = re.compile(
    r".{0,12}(market|town|city|village|suburb|county|area|zone|post(al)?code|localite|municipio|comuna|comune"
    r"|miejscowosc|gemeente|plaats|kunta|obec)(name)?"
)
_COORDINATE = re.compile(r"lat(itude?)?(dd)?|easting|utmx|x")
NO_PLACE = re.compile(
    r"(?i)species|tax[ao]|treatment|crop|commodity|product|subj|layer|horizon"
    r"|season|weather|weekday|program|project|worker|employee|patient|participant|animal|isolate|file"
    r"|analyst|sampler|collector"
)
_NO_PLACE_NAME = re.compile(r"(?i)winter|summer|january|sunny|cloudy|rain|mon(day)?|pass|male|grab")
_CLOCK = re.compile(r"[ T]\d\d?:\d\d.*")


def find_site(draft: Draft) -> None:
    table = draft.table
    if draft.label("site") is not None or draft.shape == "crosstab":
        return
    keys = {index: key(table.names[index]) for index in draft.free}
    likely = [index for index in keys if _NAME.fullmatch(keys[index])]
    names = [index for index in likely if contents.holds_text(table, index)]
    results = draft.having("value")
    has_analytes = draft.label("analyte") is not None or len(results) > 1
    if not (has_analytes or any(is_analyte(table.names[index]) for index in results)):
        return  # then what recurs may be the analyte
    date = draft.label("sampled_at")
    days = None if date is None else table.columns[date].rewrite(lambda text: _CLOCK.sub("", text))
    likely += [i for i in draft.having("sample") if draft.assigned[i].evidence != GIVEN]
    if (client := _clients_name(draft)) is not None:
        draft.reassign(client, "site", "the client's name for a sample that the lab numbers too")
        _take_lab_number(draft)
    elif names and any(map(_COORDINATE.fullmatch, keys.values())):
        draft.assign(names[0], "site", "a name beside coordinates")
    elif placed := _named_places(draft):
        draft.assign(placed[0], "site", "each of its names has one pair of coordinates")
    elif days and (found := [i for i in likely if _recurs(table.columns[i], days)]):
        draft.reassign(found[0], "site", "its names recur on several days")
    elif days and (found := _telling_apart(draft, days)):
        _assume(draft, found[0], "it alone tells apart the results of a day")
    elif found := _areas(draft):
        _assume(draft, found[0], "it names the smallest area")
    elif days and (found := _recurring(draft, days)) and _is_finest(draft, found):
        _assume(draft, found[0], "it is the first and finest label that recurs on several days")


def _assume(draft: Draft, index: int, evidence: str) -> None:
    draft.assign(index, "site", evidence)
    if draft.table.options.tidy or draft.shape == "long":
        draft.table.report.warn(
            f"{draft.names([index])} was taken for the site, as {evidence}. If it is not, pass "
            f"roles={draft.all_as('other', [index])['roles']}."
        )


def _areas(draft: Draft) -> list[int]:
    table = draft.table
    found = [
        index
        for index in draft.free
        if _AREA.fullmatch(key(table.words[index]))
        and len(table.columns[index].cells) > 2
        and contents.holds_text(table, index)
    ]
    return sorted(found, key=lambda index: -len(table.columns[index].cells))


def _named_places(draft: Draft) -> list[int]:
    table = draft.table
    axes = [i for i in draft.free if _COORDINATE.fullmatch(key(table.names[i]))]
    places = _combinations(table.columns[axes[0]]) if axes else 0
    return [
        index
        for index in (draft.free if places > 1 else ())
        if table.role(index) is None
        and not NO_PLACE.search(table.names[index])
        and (
            any(map(_NAME.fullmatch, words_of(table.names[index])[-1:]))
            or (index == axes[0] - 1 and 2 * places <= len(table) and _is_label(table, index))
        )
        and 0.9 * _combinations(table.columns[index], table.columns[axes[0]])
        <= min(places, _combinations(table.columns[index]))
    ]


def _is_label(table: Table, index: int) -> bool:
    return contents.holds_text(table, index) or contents.holds_whole_numbers(table, index)


def _lab_numbers(draft: Draft) -> list[int]:
    table = draft.table
    found = [i for i, name in enumerate(table.names) if _LAB_NUMBER.fullmatch(key(name))]
    return [
        i for i in found if draft.role(i) in ("none", "sample") and len(table.columns[i].cells) > 2
    ]


def _clients_name(draft: Draft) -> int | None:
    """In a lab's report, that is what says where the sample was taken."""
    table = draft.table
    found = [
        index
        for index, name in enumerate(table.names)
        if _CLIENTS_NAME.fullmatch(key(name))
        and (index not in draft.assigned or draft.assigned[index][:2] == ("sample", "name"))
        and contents.holds_text(table, index)
    ]
    return found[0] if found and _lab_numbers(draft) else None


def _take_lab_number(draft: Draft) -> None:
    if draft.label("sample") is None:
        draft.assign(_lab_numbers(draft)[0], "sample", "name")


def _recurring(draft: Draft, days: Column) -> list[int]:
    """The columns of labels that may be places, since each comes again on other days."""
    table = draft.table
    return [
        index
        for index in draft.free
        if table.role(index) is None
        and not (names_a_property(table.names[index]) or NO_PLACE.search(table.names[index]))
        and table.columns[index].filled.all()
        and contents.holds_text(table, index)
        and not (contents.holds_answers(table, index) or contents.holds_units(table, index))
        and not any(map(_NO_PLACE_NAME.fullmatch, table.columns[index].texts[1:20]))
        and not _is_fixed_by_analyte(draft, index)
        and _recurs(table.columns[index], days)
    ]


def _is_fixed_by_analyte(draft: Draft, index: int) -> bool:
    """As its method, code or group is."""
    analytes = [draft.table.columns[i] for i in draft.having("analyte")]
    both = _combinations(draft.table.columns[index], *analytes)
    return bool(analytes) and both <= 1.2 * _combinations(*analytes)


def _is_finest(draft: Draft, found: list[int]) -> bool:
    """Whether the first has the most labels, and they are names or codes and not plain words."""
    first, *others = (draft.table.columns[index].texts[1:] for index in found)
    are_names = len(first) > 2 and not any(text.isalpha() and text.islower() for text in first)
    is_before = found[0] < min(draft.having("value"), default=0)
    return are_names and is_before and len(first) >= max(map(len, others), default=0)


def _telling_apart(draft: Draft, days: Column) -> list[int]:
    """The only labels that recur, and that tell apart the results of one day and analyte."""
    table = draft.table
    known = [days, *(table.columns[i] for i in draft.having("analyte", "fraction", "matrix"))]
    least = max(0.9 * len(table), 1.5 * _combinations(*known))
    found = [i for i in _recurring(draft, days) if _combinations(table.columns[i], *known) >= least]
    columns = [table.columns[index] for index in found]
    # A code and a name for the same places are one candidate.
    is_one = bool(found) and _combinations(*columns) == min(map(_combinations, columns))
    return found if is_one else []


def _recurs(column: Column, days: Column) -> bool:
    names = _combinations(column)
    return bool(column.filled.mean() > 0.9) and 1 < names <= _combinations(column, days) / 1.5


def _combinations(*columns: Column) -> int:
    """How many different rows these columns have."""
    codes = np.zeros(len(columns[0].codes), np.int64)
    for column in columns:
        codes = pd.factorize(codes * len(column.cells) + column.codes)[0]
    return int(codes.max(initial=-1)) + 1
