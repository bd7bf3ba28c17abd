"""The date of each row of a list."""

import datetime as dt
import re
from collections.abc import Iterable, Iterator

from rostertui.model.faults import Fault
from rostertui.sheets.languages import weekday_readings
from rostertui.starting.reading import vocabulary as words
from rostertui.starting.reading.axes import MONTH
from rostertui.starting.reading.corrections import Question
from rostertui.starting.reading.dating import Clues
from rostertui.starting.reading.days import DayHeading, days_along, days_meant, nearest_dates
from rostertui.starting.reading.frames import spread
from rostertui.starting.reading.periods import (
    DatedPeriods,
    dated_periods,
    is_range,
    numbered_weeks,
    titles_over,
    week_number,
)
from rostertui.starting.reading.times import span_in
from rostertui.starting.reading.titles import Title, title_in
from rostertui.starting.reading.view import View
from rostertui.starting.reading.vocabulary import says_only

FEWEST_ROWS = 7


def _by_weekday(view: View, column: int, clues: Clues) -> DatedPeriods | None:
    """From a column that is headed as the week and holds its number, and one of weekdays."""
    heading, *_ = view.lines[column].values()
    if not says_only(heading, words.WEEK):
        return None
    numbers = {row: n for row, t in view.lines[column].items() if (n := week_number(t, True))}
    for cells in view.lines.values() if numbers else ():
        named = sorted({cells.get(row, "") for row in numbers})
        for reading in weekday_readings(tuple(named)) if 4 < len(named) < 8 else ():
            if all(len(options) == 1 for options in reading):
                weekdays = dict(zip(named, map(min, reading), strict=True))
                weeks = numbered_weeks(view, column, numbers, clues)
                days = weeks.first_days.items()
                dates = {row: day + dt.timedelta(weekdays[cells[row]]) for row, day in days}
                return weeks._replace(first_days=dates)
    return None


def _month_in(titles: Iterable[Title | None]) -> dt.date | None:
    named = (title for title in titles if title and title.months and title.years)
    return next((dt.date(title.years[0], title.months[0], 1) for title in named), None)


def _by_number(view: View, column: int, clues: Clues) -> DatedPeriods | None:
    """From a column of days' numbers: headed so, or a month of them that come again. Their month is
    in the cell before each, or in a title. Only numbers that come again are put in a likely one.
    """
    cells = view.lines[column]
    bare = {row: int(t.rstrip(".")) for row, t in cells.items() if re.fullmatch(r"\d\d?\.?", t)}
    worded = {row: d.number for row, (d, *_) in days_along(cells).items() if d.word and not d.month}
    days = dict(sorted((bare | worded).items()))
    numbers = list(days.values())
    are_days = numbers == sorted(numbers) and MONTH <= len(set(numbers)) <= min(31, len(days) / 1.5)
    if not (days and (are_days or says_only(cells.get(min(days) - 1, ""), words.DAY | words.DATE))):
        return None
    named = clues.month or _month_in(titles_over(view, column, min(days), clues))
    own = {row: _month_in([title_in(view.text(column - 1, row))]) for row in days}
    if (is_guess := not (named or all(own.values()))) and len(days) < 2 * len(set(days.values())):
        return None
    month, dates = named or clues.expected or clues.near, {}
    for row, number in days.items():
        within = own[row] or month
        if date := DayHeading(number, within.month, within.year).date:
            dates[row] = date
    place = view.place(column, min(days))
    doubts = [f"It is not clear which month this is. Is it {month:%B %Y}?"] * is_guess
    doubts += [f"{month:%B %Y} is too short for some rows. Is it right?"] * (len(dates) < len(days))
    grave = not (clues.month or clues.expected)
    questions = tuple(Question("month", Fault(place, doubt), grave) for doubt in doubts)
    return DatedPeriods(spread(view, column, dates), {}, questions)


def _by_date(view: View, column: int, clues: Clues) -> DatedPeriods:
    cells = view.lines[column]
    if 2 * sum(map(is_range, cells.values())) > len(cells):
        periods = dated_periods(view, column, cells, clues)
        if len(set(periods.first_days.values())) > 2 and not any(map(span_in, cells.values())):
            return periods
    if numbered := _by_number(view, column, clues):
        return numbered
    if len(typed := nearest_dates(cells, clues.month or clues.near)) < FEWEST_ROWS:
        return DatedPeriods({}, {})
    month = clues.month
    if not month and (month := _month_in(titles_over(view, column, min(typed), clues))):
        typed = nearest_dates(cells, month)
    found = DatedPeriods(spread(view, column, typed), {})
    if month or any(days_meant(cells[row])[0].year for row in typed):
        return found
    message = f"No year is given. Is it {min(typed.values()):%B %Y}?"
    year = Question("month", Fault(view.place(column, min(typed)), message))
    return found._replace(questions=(year,))


def list_datings(view: View, clues: Clues) -> Iterator[tuple[int, DatedPeriods, bool]]:
    """Each column that may date the rows, and whether it does so by weeks."""
    yield from ((column, _by_date(view, column, clues), False) for column in view.lines)
    for column in view.lines:
        if weeks := _by_weekday(view, column, clues):
            yield column, weeks, True
