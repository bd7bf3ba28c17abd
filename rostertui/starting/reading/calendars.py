"""Dates that are counted in another era or calendar, as Gregorian ones."""

import datetime as dt
import re
from functools import partial

from rostertui.model.names import fold

_BUDDHIST, _REPUBLIC_OF_CHINA, _REIWA = -543, 1911, 2018
_ERAS = (
    (
        r"(?:(?<=[\u0e00-\u0e7f])|(?<=[\u0e00-\u0e7f]\W)|(?<=[\u0e00-\u0e7f]\. ))(25[5-9]\d)(?!\d)",
        _BUDDHIST,
    ),
    (r"(?<=\d[/.-])(25[5-9]\d)(?!\d)", _BUDDHIST),
    (r"(?<![\d.,])(25[5-9]\d)(?=([/.-])\d\d?\2\d)", _BUDDHIST),
    (r"(?<![\d.,])(1[0-3]\d)(?= ?年|([/.-])\d\d?\2\d\d?(?![\d.]))", _REPUBLIC_OF_CHINA),
    (r"(?:令和 ?|\b[rR])(\d\d?)(?= ?年|([/.-])\d\d?\2\d)", _REIWA),
)
"""How a year of each era is told from other numbers, and what makes it Gregorian."""
_SOLAR_MONTH_NAMES = "فروردین اردیبهشت خرداد تیر مرداد شهریور مهر آبان آذر دی بهمن اسفند"
_SOLAR_MONTHS = {name: n for n, name in enumerate(fold(_SOLAR_MONTH_NAMES).split(), 1)}
_SOLAR_YEAR = r"(?P<year>[1۱١][3۳٣4۴٤]\d\d)(?!\d)"
_SOLAR_YEARS = range(1380, 1430)
"""The lunar Hijri years, which look the same, are past these."""
_SOLAR_MONTH = rf"(?P<month>{'|'.join(_SOLAR_MONTHS)})(?: ?ماه)? {_SOLAR_YEAR}"
_SOLAR_DATES = (
    rf"(?<!\d){_SOLAR_YEAR}[/.-](?P<month>\d\d?)[/.-](?P<day>\d\d?)(?!\d)",
    rf"(?<!\d)(?P<day>\d\d?)[/.-](?P<month>\d\d?)[/.-]{_SOLAR_YEAR}",
    rf"(?<!\d)(?P<day>\d\d?) {_SOLAR_MONTH}",
)
_SOLAR_EPOCH = dt.date(622, 3, 21)


def _solar_date(year: str, month: str, day: str = "1") -> dt.date | None:
    """Solar Hijri, as in Iran: eight leap years in 33, and six months of 31 days first."""
    years, months = int(year) - 1, (_SOLAR_MONTHS.get(month) or int(month)) - 1
    if int(year) not in _SOLAR_YEARS or not 0 <= months < 12 or not 0 < int(day) < 32:
        return None
    days = 365 * years + (8 * years + 29) // 33 + 30 * months + min(months, 6) + int(day) - 1
    return _SOLAR_EPOCH + dt.timedelta(days)


def _persian(plain: str) -> str:
    return plain.replace("ي", "ی")  # as an Arabic keyboard types it


def solar_month_start(plain: str) -> dt.date | None:
    """The first day of a Solar Hijri month that is named with its year."""
    match = re.search(rf"\b{_SOLAR_MONTH}", _persian(plain))
    return _solar_date(**match.groupdict()) if match else None


def as_gregorian(plain: str) -> str:
    """The folded text, with any such year or whole date rewritten."""

    def date(match: re.Match[str]) -> str:
        return str(_solar_date(**match.groupdict()) or match[0])

    def year(offset: int, match: re.Match[str]) -> str:
        return str(int(match[1]) + offset)

    if not re.search(r"\d{3}|\d ?年|\d\W\d\d?\W\d", plain):
        return plain
    for pattern, offset in _ERAS:
        plain = re.sub(pattern, partial(year, offset), plain)
    for pattern in _SOLAR_DATES:
        if re.search(pattern, _persian(plain)):
            plain = re.sub(pattern, date, _persian(plain))
    return plain
