"""Dates and times as labs write them. Day and month are never guessed."""

import datetime
import re
from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from pandas_censored.io.grid import Cells, Column, objects
from pandas_censored.io.lexicon.words import key
from pandas_censored.io.report import Report, quote

Moments = NDArray[np.datetime64]

_MONTH_NAMES = (
    "jan ene gen",
    "feb fev",
    "mar mrt mrz maa",
    "apr avr abr",
    "may mai mei maj mag",
    "jun juin giu",
    "jul juil lug",
    "aug aou ago",
    "sep set",
    "oct okt out ott",
    "nov",
    "dec dez des dic",
)
_MONTHS = {name: i + 1 for i, names in enumerate(_MONTH_NAMES) for name in names.split()}
_WORD = r"([^\W\d_]{3,10})\.?"
_GAP = r"[-/., ]{1,2}"
_YEAR_FIRST = re.compile(r"(\d{4})[-/.年](\d\d?)[-/.月](\d\d?)日?|((?:19|20)\d\d)(\d\d)(\d\d)")
_YEAR_LAST = re.compile(r"(\d\d?)[-/.] ?(\d\d?)[-/.] ?(\d{4}|\d\d)")
_DAY_MONTH = re.compile(rf"(\d\d?)(?:st|nd|rd|th)?(?:{_GAP})?{_WORD}(?:{_GAP})?(\d{{4}}|\d\d)")
_MONTH_DAY = re.compile(rf"{_WORD}{_GAP}(\d\d?)(?:st|nd|rd|th)?{_GAP}(\d{{4}})")
_YEAR_MONTH = re.compile(rf"(\d{{4}}){_GAP}{_WORD}{_GAP}(\d\d?)")
_WEEKDAY = re.compile(r"(?i)^(mon|tue|wed|thu|fri|sat|sun)[a-z]*,? ")
_SERIAL = re.compile(r"[1-6]\d{4}([.,]\d+)?")  # a spreadsheet's day count, 1927 to 2091
_CLOCK = re.compile(
    r"(?i)(\d\d?)[:h](\d\d)(?::(\d\d)(?:[.,]\d+)?)? ?(?:([ap])\.?m\.?)?"
    r" ?(?:z|[a-z]{3,4}|[+-]\d\d(?::?\d\d)?)?"
)
_BARE_CLOCK = re.compile(r"(\d\d?)(\d\d)(\d\d)?")
_TIME_FOLLOWS = re.compile(
    r"(?<=\d)(?:T|,? {1,2}|(?<=\d{4}):)(?=\d\d?[:h]\d\d)|(?<=^\d{8})T?(?=\d{4}(?:\d\d)?$)"
)
_NO_DATE = re.compile(r"(?i)-*|n/?a|na[nt]|null|none")
_LONGEST = 50


class _Day(NamedTuple):
    """A day under each reading of the order. They differ only for text like 01/02/2024."""

    day_first: datetime.date | None
    month_first: datetime.date | None


def _date(year: str, month: str | int | None, day: str) -> datetime.date | None:
    number = int(year)
    if len(year) == 2:
        number += 2000 if number < 69 else 1900  # the POSIX rule
    try:
        return datetime.date(number, int(month or 0), int(day))
    except ValueError:
        return None


def _month(word: str) -> int | None:
    return _MONTHS.get(key(word)[:4]) or _MONTHS.get(key(word)[:3])


def _day(text: str) -> _Day:
    text = _WEEKDAY.sub("", text)
    if found := _YEAR_LAST.fullmatch(text):
        return _Day(_date(found[3], found[2], found[1]), _date(found[3], found[1], found[2]))
    date = None
    if found := _YEAR_FIRST.fullmatch(text):
        date = _date(*filter(None, found.groups()))
    elif found := _DAY_MONTH.fullmatch(text):
        date = _date(found[3], _month(found[2]), found[1])
    elif found := _MONTH_DAY.fullmatch(text):
        date = _date(found[3], _month(found[1]), found[2])
    elif found := _YEAR_MONTH.fullmatch(text):
        date = _date(found[1], _month(found[2]), found[3])
    return _Day(date, date)


def _seconds(text: str) -> float:
    """Seconds since midnight by the local clock; NaN if ``text`` is not a time."""
    if _NO_DATE.fullmatch(text):
        return 0
    found = _CLOCK.fullmatch(text) or _BARE_CLOCK.fullmatch(text)
    if found is None:
        return np.nan
    hour, minute, second = (int(part or 0) for part in found.groups()[:3])
    if found.re is _CLOCK and found[4]:
        hour = hour % 12 + (12 if found[4].lower() == "p" else 0)
    return 3600 * hour + 60 * minute + second if hour <= 24 and minute < 60 > second else np.nan


def _split(text: str) -> list[str]:
    return [*_TIME_FOLLOWS.split(text, maxsplit=1), ""][:2] if len(text) < _LONGEST else [text, ""]


def is_date(text: str) -> bool:
    return len(text) < _LONGEST and any(_day(_split(text)[0])) or bool(_CLOCK.fullmatch(text))  # noqa: RUF021


def parse_dates(
    dates: Column, times: Column | None, name: str, dayfirst: bool | None, report: Report
) -> Moments | None:
    """The moment of each row, or None after a warning if the column must stay text."""
    moments = _iso(dates.texts)
    if moments is None:
        moments = _serials(dates.texts, report)
    if moments is None:
        moments = _spelled(dates.texts, name, dayfirst, report)
    if moments is None:
        return None
    moments = moments[dates.codes]
    return moments if times is None else _with_times(moments, times, report)


def _iso(texts: Cells) -> Moments | None:
    """The fast path, for the many distinct timestamps of a large export."""
    shapes = set(
        "\n".join(texts[1:]).translate(str.maketrans("123456789T", "000000000 ")).split("\n")
    )
    if not shapes <= {"0000-00-00", "0000-00-00 00:00", "0000-00-00 00:00:00"}:
        return None
    try:
        return texts.astype("datetime64[s]")
    except ValueError:
        return None


def _serials(texts: Cells, report: Report) -> Moments | None:
    if not all(map(_SERIAL.fullmatch, texts[1:])):
        return None
    if len(texts) > 1:
        report.facts["dates"] = "spreadsheet day numbers"
    days = np.array([text.replace(",", ".") or "nan" for text in texts], float)
    return np.datetime64("1899-12-30", "s") + _durations(np.round(days * 86400))


def _durations(seconds: NDArray[np.float64]) -> NDArray[np.timedelta64]:
    whole = np.nan_to_num(seconds).astype(np.int64).astype("timedelta64[s]")
    return np.where(np.isnan(seconds), np.timedelta64("NaT", "s"), whole)


def _spelled(texts: Cells, name: str, dayfirst: bool | None, report: Report) -> Moments | None:
    day_texts, clock_texts = zip(*map(_split, texts), strict=True)
    day_codes, days = pd.factorize(objects(day_texts))
    clock_codes, clocks = pd.factorize(objects(clock_texts))
    readings = np.array([_day(day) for day in days], "datetime64[s]").T
    seconds = np.array([_seconds(clock) for clock in clocks], float)[clock_codes]
    wanted = np.array([not _NO_DATE.fullmatch(day) for day in days])
    unread = (wanted & np.isnat(readings).all(axis=0))[day_codes] | np.isnan(seconds)
    if unread.any():
        report.warn(f"{quote(name)} stays text, because {quote(texts[unread][0])} is not a date.")
        return None
    order = _order(readings[:, wanted], days[wanted], name, dayfirst, report)
    return None if order is None else readings[order][day_codes] + _durations(seconds)


def _order(
    readings: Moments, days: Cells, name: str, dayfirst: bool | None, report: Report
) -> int | None:
    """0 for day first, 1 for month first, None if the column does not settle it."""
    differing = readings[0] != readings[1]
    if not differing.any():
        return 0
    allowed = [0, 1] if dayfirst is None else [0 if dayfirst else 1]
    possible = [order for order in allowed if not np.isnat(readings[order]).any()]
    if len(possible) == 1:
        report.facts["dayfirst"] = possible[0] == 0
        return possible[0]
    if possible:
        report.warn(
            f"{quote(name)} stays text, because day and month cannot be told apart in dates "
            f"such as {quote(days[differing][0])}. Pass dayfirst=True or dayfirst=False."
        )
    else:
        misfits = " and ".join(quote(days[np.isnat(readings[order])][0]) for order in allowed)
        report.warn(
            f"{quote(name)} stays text, because one order of day and month does not fit "
            f"{misfits}. Check dayfirst=, or mend the dates."
        )
    return None


def _with_times(moments: Moments, times: Column, report: Report) -> Moments:
    # A spreadsheet may give a time of day a dummy date.
    seconds = times.each(lambda text: _seconds(_split(text)[1] or text), float)
    unread = np.isnan(seconds)
    if unread.any():
        report.warn(f"times that cannot be read are left out of sampled_at: {times.tally(unread)}.")
    is_midnight = moments == moments.astype("datetime64[D]")
    return moments + _durations(np.where(unread | ~is_midnight, 0, seconds))
