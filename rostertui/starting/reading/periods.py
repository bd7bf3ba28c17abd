"""Cells that stand for several days: `1-7 March`, `w/c 1 March` and `Week 9`."""

import datetime as dt
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import lru_cache
from itertools import pairwise, product
from typing import NamedTuple

from rostertui.model.faults import Fault
from rostertui.model.names import fold
from rostertui.starting.reading.corrections import Question
from rostertui.starting.reading.dating import Clues
from rostertui.starting.reading.days import DayHeading, days_meant
from rostertui.starting.reading.titles import Title, title_in
from rostertui.starting.reading.view import View
from rostertui.starting.reading.vocabulary import WEEK, has_letters

LONGEST_PERIOD = dt.timedelta(190)
_YEARS_BACK = 8
_WEEKS_IN_MONTH = 6
_TO = re.compile(r"[-–—~～]|\b(?:to|until|bis|a|au|al|ate|do|tot|t/m)\b")
_LEAD_IN = re.compile(r"^(?:w[/.]?[cbe]\b|(?:week|wk) (?:[a-z]+ing|of)\b|from\b)[.:]? ?")
_WEEK_NUMBER = re.compile(r"([^\W\d]*)[. ]*(\d\d?)")
_Ends = tuple[DayHeading, DayHeading | None]


class DatedPeriods(NamedTuple):
    """By position. A period that gives no last day is not in `last_days`."""

    first_days: dict[int, dt.date]
    last_days: dict[int, dt.date]
    questions: tuple[Question, ...] = ()


def _ranges(plain: str) -> Iterator[_Ends]:
    for to in _TO.finditer(plain):
        sides = plain[: to.start()].strip(), plain[to.end() :].strip()
        for first, last in product(*map(days_meant, sides)):
            if first.month and last.month:
                yield first, last
            elif (first.month or last.month) and re.search(r"[^\d -]", plain):  # not 01-03-27
                if last.month:
                    month = last.month - (first.number > last.number)
                    year = last.year and last.year - (month == 0)
                    first = first._replace(month=month or 12, year=year)
                elif has_letters(sides[0]) and "-" not in sides[0]:  # not 01-Mar-27
                    last = last._replace(
                        month=(first.month - (first.number <= last.number)) % 12 + 1
                    )
                if first.month and last.month:
                    yield first, last


@lru_cache(maxsize=65536)
def periods_meant(text: str) -> tuple[_Ends, ...]:
    """Each first and last day that a cell could give, the likeliest first."""
    if len(text) > 60 or not re.search(r"\d", text):
        return ()
    plain = _LEAD_IN.sub("", fold(text))
    return tuple(_ranges(plain)) or tuple((day, None) for day in days_meant(plain) if day.month)


def is_range(text: str) -> bool:
    return any(last for _, last in periods_meant(text))


def week_number(text: str, headed: bool) -> int:
    """Or 0. A bare number counts only if it is `headed` as the week."""
    match = _WEEK_NUMBER.fullmatch(fold(text))
    named = match and (match[1] in WEEK or match[1] == "w" or (headed and len(match[1]) < 4))
    return int(match[2]) if match and named and int(match[2]) <= 53 else 0


def titles_over(view: View, line: int, position: int, clues: Clues) -> list[Title]:
    """Those above this cell, and the names of the sheet and the file."""
    top, _ = view.cell(line, position)
    above = (text for row, texts in view.rows.items() if row < top for text in texts.values())
    return list(filter(None, map(title_in, (*above, view.sheet.name, clues.file_name))))


def _nearest(day: DayHeading, to: dt.date) -> dt.date | None:
    years = [day.year] if day.year else range(to.year - 1, to.year + 2)
    dates = filter(None, (day._replace(year=year).date for year in years))
    return min(dates, key=lambda date: abs(date - to), default=None)


def _starting_in(year: int, ends: Mapping[int, _Ends]) -> DatedPeriods:
    found, before = DatedPeriods({}, {}), dt.date(year, next(iter(ends.values()))[0].month, 15)
    for position, (first, last) in ends.items():
        if last and last.year and not first.year:
            first = first._replace(year=last.year - (first.month > last.month))
        if date := _nearest(first, before):
            found.first_days[position] = before = date
            end = last and _nearest(last, date + LONGEST_PERIOD / 2)
            if end and date <= end <= date + LONGEST_PERIOD:
                found.last_days[position] = end
    return found


def _disorder(periods: DatedPeriods) -> int:
    """The days that the dates jump by, which are fewest in the right order of day and month."""
    ends = ((day, periods.last_days.get(at, day)) for at, day in periods.first_days.items())
    return sum(abs(b - a).days for a, b in pairwise(day for pair in ends for day in pair))


def dated_periods(
    view: View, line: int, texts: Mapping[int, str], clues: Clues, weekday: int = 0
) -> DatedPeriods:
    """Without a year, that in which most of them start on this `weekday`."""
    meant = {at: options for at, text in texts.items() if (options := periods_meant(text))}
    if not meant:
        return DatedPeriods({}, {})
    titled = [year for title in titles_over(view, line, min(meant), clues) for year in title.years]
    near = clues.month or clues.near
    typed = [day.year for options in meant.values() for day in options[0] if day and day.year]
    known = typed[:1] or ([near.year] if clues.month else titled[:1])
    years = (known[0], known[0] - 1) if known else range(near.year - _YEARS_BACK, near.year + 2)

    def merit(periods: DatedPeriods) -> tuple[object, ...]:
        days = list(periods.first_days.values()) or [dt.date.min]
        fits = 2 * sum(day.weekday() == weekday for day in days) > len(days)
        covers = not known or any(day.year == known[0] for day in days)
        jumps = _disorder(periods) // 20
        return len(periods.last_days), -jumps, covers, fits, -abs(days[len(days) // 2] - near)

    orders = ({at: options[order] for at, options in meant.items()} for order in (0, -1))
    best = max((_starting_in(year, ends) for ends in orders for year in years), key=merit)
    if known or not best.first_days:
        return best
    message = f"No year is given. Is it {min(best.first_days.values()):%B %Y}?"
    return best._replace(
        questions=(Question("month", Fault(view.place(line, min(meant)), message)),)
    )


def _mondays(numbers: Iterable[int], year: int, turn: int) -> Iterator[dt.date]:
    """Weeks before the `turn` are in the next year."""
    for number in numbers:
        yield dt.date.fromisocalendar(year + (number < turn), 1, 1) + dt.timedelta(weeks=number - 1)


def _first_week(numbers: Sequence[int]) -> int:
    """The one after the longest gap, since weeks 51, 52, 1 and 2 run on."""
    weeks = sorted(set(numbers))
    before = [weeks[-1] - 53, *weeks]
    return max(zip(weeks, before, strict=False), key=lambda pair: pair[0] - pair[1])[0]


def numbered_weeks(view: View, line: int, numbers: Mapping[int, int], clues: Clues) -> DatedPeriods:
    """The Mondays of weeks of the year, or of a month that is named. Weeks that count from 1 with
    no year are those of a pattern, and have none.
    """
    titles, weeks = titles_over(view, line, min(numbers), clues), list(numbers.values())
    year = clues.month.year if clues.month else next((t.years[0] for t in titles if t.years), 0)
    month = clues.month.month if clues.month else next((t.months[0] for t in titles if t.months), 0)
    first = weeks[0] if len(set(weeks)) > 51 else _first_week(weeks)
    if first == 1 and not year:
        return DatedPeriods({}, {})
    near = dt.date(year, month or 7, 1) if year else clues.near
    years = [year] if year and not month else range(near.year - 1, near.year + 1)
    tries = (list(_mondays(weeks, each, first)) for each in years)
    mondays = min(tries, key=lambda days: min(abs(day - near) for day in days))
    if month and first == 1 and max(weeks) <= _WEEKS_IN_MONTH:
        mondays = [near + dt.timedelta(7 * (week - 1) - near.weekday()) for week in weeks]
    start = min(mondays)
    message = f"Week {first} is taken to start on {start.day} {start:%B %Y}. Is that right?"
    grave = not clues.month and (first == 1 or not (year or clues.saved))
    question = Question("month", Fault(view.place(line, min(numbers)), message), grave)
    return DatedPeriods(dict(zip(numbers, mondays, strict=True)), {}, (question,))
