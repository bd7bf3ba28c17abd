"""The month and the year that a title, a sheet's name or a file's name gives."""

import datetime as dt
import re
from functools import lru_cache
from itertools import product
from typing import NamedTuple

from rostertui.model.names import fold
from rostertui.sheets.languages import is_month_in_full, month_called
from rostertui.starting.reading.calendars import as_gregorian, solar_month_start
from rostertui.starting.reading.days import days_meant

_YEAR = r"(?<!\d)(20\d\d|19[89]\d)"
_MONTH = r"(0?[1-9]|1[0-2])(?!\d)"
_WHOLE_DATE = re.compile(
    r"(?<!\d)\d\d?[./-]\d\d?[./-](20)?\d\d(?!\d)|20\d\d[./-]\d\d?[./-](?!01)\d\d?"
)
_ANY_DATE = re.compile(r"(?<!\d)\d{1,4}([./-])\d\d?\1\d{1,4}(?!\d)")
_VOWEL_MARKS = re.compile(r"[\u0900-\u0e7f]")
"""Hindi and Thai have vowels that a pattern does not take for letters."""
_NUMERIC = (
    re.compile(rf"{_YEAR} ?[-/. 年] ?{_MONTH}"),
    re.compile(rf"{_YEAR}(0[1-9]|1[0-2])(?!\d)"),
    re.compile(rf"(?<!\d){_MONTH} ?[-/. ] ?{_YEAR}(?!\d)"),
)


class Title(NamedTuple):
    """`start` is the first day of a month of another calendar."""

    months: tuple[int, ...]
    years: tuple[int, ...]
    start: dt.date | None = None


def without_dates(title: str) -> str:
    """`Ward 4 - March 2027` is `Ward 4`."""

    def undated(word: re.Match[str]) -> str:
        return "" if month_called(word[1]) in months else word[0]

    months = found.months if (found := title_in(title)) else ()
    rest = _WHOLE_DATE.sub("", title)
    for pattern in _NUMERIC:
        rest = pattern.sub("", rest)
    rest = re.sub(rf"{_YEAR}(?!\d)[年년]?", "", rest)
    day = r"(?:\d\d?(?:st|nd|rd|th) )?"
    rest = re.sub(rf"{day}(\d\d?[月월]|[^\W\d]+)(?:[-' /]\d\d?(?!\w))?", undated, rest)
    rest = re.sub(r"\(\W*\)|\b(?:for|of|de|to)\W*$", "", rest)
    return " ".join(rest.split()).strip(" -–—:,/|.")


def _period(plain: str) -> Title | None:
    """From two whole dates, in whichever order of day and month makes them a roster's length."""
    if len(ends := [days_meant(match[0]) for match in _ANY_DATE.finditer(plain)]) != 2:
        return None
    if year_first := re.search(r"20(\d\d)(\D)\d\d?\D\d\d?\D+\1\2(\d\d?)\2(\d\d?)", plain):
        ends[1] = days_meant("20{}-{}-{}".format(*year_first.group(1, 3, 4)))
    for one, other in product(*ends):
        if one.date and other.date and 5 < (other.date - one.date).days < 45:
            middle = one.date + (other.date - one.date) / 2
            return Title(tuple(dict.fromkeys((middle.month, one.month))), (middle.year,))
    return None


@lru_cache(maxsize=4096)
def title_in(text: str) -> Title | None:
    """One whole date gives only its year: it is more often the day of printing than the month."""
    plain = as_gregorian(fold(text))
    if start := solar_month_start(plain):
        return Title((start.month, start.month % 12 + 1), (start.year,), start)
    if period := _period(plain):
        return period
    years = list(map(int, re.findall(rf"{_YEAR}(?!\d)(?! ?- ?[01]\d\d\d)", plain)))
    plain = _WHOLE_DATE.sub(" ", plain)
    words = re.findall(rf"\d\d? ?(?:月|{fold('월')})|[^\W\d]+", plain)
    words += [word for word in plain.split() if _VOWEL_MARKS.search(word)]
    months = []
    for word in words:
        if month := month_called(word.replace(" ", "")):
            spelt = re.escape(word)
            dated = re.search(
                rf"{spelt}\W{{0,2}}(20\d\d|[1-3]\d)(?!\d)|\d(st|nd|rd|th)? ?{spelt}",
                plain,
            )
            # Three letters among other words, such as "set" or "out", are seldom a month.
            if dated or is_month_in_full(word) or all(map(month_called, words)):
                months.append(month)
                if short := re.search(
                    rf"(?<!\d ){spelt}[-' /]?([1-3]\d)(?![\d,]|th|st|nd|rd)", plain
                ):
                    years = years or [2000 + int(short[1])]
    if not months:
        for pattern in _NUMERIC:
            if match := pattern.search(plain):
                month, year = sorted(map(int, match.groups()))
                return Title((month,), (year,))
    return Title(tuple(months), tuple(years)) if months or years else None
