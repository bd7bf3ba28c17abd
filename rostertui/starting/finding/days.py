"""Cells that count through the days, and the dates that they stand for."""

import datetime as dt
import re
from contextlib import suppress
from itertools import accumulate, groupby, pairwise
from typing import NamedTuple

from rostertui.model.calendar import MONTH_WORDS, month_end
from rostertui.model.faults import Misread, Place
from rostertui.model.words import fold
from rostertui.sheets.dates import Dates
from rostertui.sheets.read.grid import bare_day, count_on, looks_like_date, weekdays_spelt
from rostertui.starting.finding.found import Found

_FEWEST_DAYS = 7
_YEAR = re.compile(r"(?<!\d)20\d\d(?!\d)")
_MONTHS = MONTH_WORDS | {"januar": 1, "februar": 2, "marz": 3, "juni": 6, "juli": 7}
_MONTHS |= {"oktober": 10, "dezember": 12}


class Day(NamedTuple):
    """`weekdays` are those that the heading allows; none means any."""

    number: int
    weekdays: set[int]
    date: dt.date | None


Days = dict[int, Day]
"""By row or by column."""


def month_named(text: str) -> tuple[int, int | None] | None:
    """A month, and its year if given."""
    plain = fold(text)
    if numeric := re.search(r"(?<![\d/])(?:(20\d\d)[-/](\d\d)|(\d\d?)[-/.](20\d\d))(?!\d)", plain):
        month = int(numeric[2] or numeric[3])
        return (month, int(numeric[1] or numeric[4])) if 1 <= month <= 12 else None
    year = _YEAR.search(plain)
    word = max((w for w in re.findall(r"[a-z]+", plain) if w in _MONTHS), key=len, default="")
    # Three letters among other words, such as "set" or "out", are seldom a month.
    if not word or (len(word) == 3 and not year and word not in (plain, "may")):
        return None
    return _MONTHS[word], int(year[0]) if year else None


def names_weekdays(cells: list[str]) -> bool:
    """Whether the cells go through the days of the week in order."""
    pairs = pairwise(map(weekdays_spelt, cells))
    in_order = all(any((day + 1) % 7 in after for day in before) for before, after in pairs)
    return len(cells) >= _FEWEST_DAYS and in_order


def with_weekdays(days: Days, cells: dict[int, str]) -> Days:
    return {
        at: day._replace(weekdays=weekdays_spelt(cells.get(at, ""))) for at, day in days.items()
    }


def _holds_codes(cells: dict[int, str]) -> bool:
    """Whether this is a person's row, in which May or June is a name and no title."""
    codes = [text for text in list(cells.values())[1:] if len(text) <= 3 and text.isalpha()]
    return bool(codes) and not names_weekdays(codes) and not any(map(_YEAR.search, cells.values()))


def _placed_in(month: dt.date, days: Days) -> dict[int, dt.date]:
    """The days' dates if the title names this month; none if they do not fit it."""
    numbers = [day.number for day in days.values()]
    distinct = [number for number, _ in groupby(numbers)]
    breaks = [0, *(i for i in range(1, len(distinct)) if distinct[i] == 1), len(distinct)]
    # The title's month is the first that is more than a lead-in.
    lead = next((first for first, stop in pairwise(breaks) if stop - first > 14), 0)
    if distinct[lead] > month_end(month).day:
        return {}
    dates = count_on(distinct, month.replace(day=distinct[lead]) - dt.timedelta(lead))
    steps = accumulate((a != b for a, b in pairwise(numbers)), initial=0)
    # A grid drawn for 31 days overruns a short month, and those days are left out.
    dated = {
        at: dates[step]
        for at, step in zip(days, steps, strict=True)
        if (dates[step] - dates[0]).days == step
    }
    fits = all(date.weekday() in (days[at].weekdays or range(7)) for at, date in dated.items())
    return dated if fits and len(dated) >= len(days) - 3 else {}


class DayFinder:
    def __init__(self, found: Found, file_name: str, expected: dt.date | None) -> None:
        self.found, self.file_name, self.expected = found, file_name, expected
        self.dates = Dates(near=expected)
        self.dates.settle({text for row in found.texts.values() for text in row.values()})

    def _day(self, text: str) -> Day | None:
        if bare := bare_day(text):
            return Day(*bare, None)
        with suppress(Misread):
            if looks_like_date(text):
                date = self.dates.read(text)
                return Day(date.day, set(), date)
        return None

    def _continues(self, run: Days, day: Day) -> bool:
        last = next(reversed(run.values()))
        if last == day:  # merged or repeated dates give a day several rows
            return bool(day.date or len(run) > 1 or self.found.sheet.merges)
        return day.number == last.number + 1 or (day.number == 1 and last.number >= 28)

    def run(self, cells: dict[int, str]) -> Days:
        """The longest run of cells that count through a week or more."""
        runs: list[Days] = [{}]
        for position, text in cells.items():
            if day := self._day(text):
                if runs[-1] and not self._continues(runs[-1], day):
                    runs.append({})
                runs[-1][position] = day
        best = max(runs, key=lambda run: len({day.number for day in run.values()}))
        return best if len({day.number for day in best.values()}) >= _FEWEST_DAYS else {}

    def _months(self, row: int) -> list[dt.date]:
        """The months that the titles at and above a row could mean, the likeliest first."""
        above = (cells for number, cells in reversed(self.found.texts.items()) if number <= row)
        rows = (cells for cells in above if not _holds_codes(cells))
        titles = [t for cells in rows for t in cells.values() if len(t) > 3 and not self._day(t)]
        named = filter(None, map(month_named, [*titles, self.found.sheet.name, self.file_name]))
        month, year = next(named, (0, None))
        if not month:
            return [self.expected.replace(day=1)] if self.expected else []
        year = year or next((int(m[0]) for m in map(_YEAR.search, titles) if m), None)
        near = self.expected or dt.date.today()
        years = [year] if year else range(near.year - 1, near.year + 2)
        return sorted((dt.date(y, month, 1) for y in years), key=lambda first: abs(first - near))

    def dated(self, days: Days, place: Place) -> dict[int, dt.date]:
        """`place` is the first day's cell."""
        if all(day.date for day in days.values()):
            return {at: day.date for at, day in days.items() if day.date}
        months = self._months(place.row)
        for month in months:
            if dated := _placed_in(month, days):
                return dated
        self.found.report.fault(
            place,
            "The days do not fit the month." if months else "It is not clear which month this is.",
            "Put its month and year in a cell above the grid, such as February 2027.",
        )
        return {}
