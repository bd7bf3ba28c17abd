"""Cells that count through the days."""

import datetime as dt
import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from rostertui.model.names import fold
from rostertui.sheets.languages import may_be_weekday, month_called, weekday_readings
from rostertui.starting.reading.calendars import as_gregorian

_FILLER_WORDS = "st nd rd th er de of o feira 日 일 月 월 年 년"
_FILLERS = frozenset(fold(_FILLER_WORDS).split())
_EXCEL_EPOCH = dt.date(1899, 12, 30)
_SERIALS = range(36_526, 55_000)
_LEAP_YEAR = 2000
_LONGEST_STEP = 14
_NUMBERING = frozenset(map(str, range(25, 64)))
"""A count that runs on so far is of people or rows."""


class DayHeading(NamedTuple):
    """As much of a date as a cell gives; 0 for the rest. `word` may name its weekday."""

    number: int
    month: int = 0
    year: int = 0
    word: str = ""

    @property
    def date(self) -> dt.date | None:
        with suppress(ValueError):
            return dt.date(self.year or _LEAP_YEAR, self.month, self.number)
        return None


DayRun = dict[int, DayHeading]
"""By position."""


def _numeric(numbers: Sequence[str], month: int) -> list[DayHeading]:
    """The likelier reading comes first. Excel swaps day and month, so a whole date has both."""
    values = list(map(int, numbers))
    year = 0
    if len(values) == (2 if month else 3):
        year = values.pop(0 if len(numbers[0]) == 4 else -1)
        year += 2000 * (year < 100)
        values = values[::-1] if len(numbers[0]) == 4 else values
        if not 1950 <= year < 2200:
            return []
    if len(values) == 1:
        return [DayHeading(values[0], month, year)] if 1 <= values[0] <= 31 else []
    if len(values) != 2 or month or max(values) > 31:
        return []
    first, second = values
    return [
        day
        for day in (DayHeading(first, second, year), DayHeading(second, first, year))
        if day.date
    ]


@lru_cache(maxsize=65536)
def days_meant(text: str, weekdays_first: bool = False) -> tuple[DayHeading, ...]:
    """Each day that a cell could stand for. With `weekdays_first`, `Mar 2` is a Tuesday."""
    plain = re.sub(r"(?<=\d)[ t]\d\d?:\d\d(:\d\d)?$", "", as_gregorian(fold(text)))
    noted = re.fullmatch(r"(.*\d.*?) ?\([^\d]{4,}\)", text)
    if noted and days_meant(noted[1]) and not may_be_weekday(text[noted.end(1) :]):
        return days_meant(noted[1])  # the name of a holiday
    if len(plain) > 40:
        return ()
    if (serial := re.fullmatch(r"(\d{5})(\.\d+)?", plain)) and int(serial[1]) in _SERIALS:
        plain = str(_EXCEL_EPOCH + dt.timedelta(int(serial[1])))
    if (clock := re.fullmatch(r"(\d+):00", plain)) and int(clock[1]) % 24 == 0:
        plain = str(int(clock[1]) // 24)  # a day's number in a cell formatted as a date
    words = re.findall(r"[^\W\d]+", plain)
    named = [word for word in words if word not in _FILLERS]
    months = [word for word in named if month_called(word)]
    figures = re.search(r"\d+[/.]\d+([/.]\d+)?|\d+-\d+-\d+", plain)
    has_month = months and figures and is_date(figures[0])  # as in `mar 06/04`
    if (weekdays_first or has_month) and len(named) == 1 and may_be_weekday(named[0]):
        months = []
    if months:
        named.remove(months[-1])
    if len(named) == 1 and len(named[0]) < 4 and re.search(r"\d\W\d\d?\W20\d\d$", plain):
        named = list(filter(may_be_weekday, named))  # cut short in a way of their own
    if len(named) > 1 or not all(map(may_be_weekday, named)) or re.search(r"[:+%]|^-|\(-", plain):
        return ()
    month = month_called(months[-1]) or 0 if months else 0
    # "Th" and "日" name weekdays as well as ending a number.
    word = named[0] if named else next((w for w in words if plain.startswith(w) and not month), "")
    days = _numeric(re.findall(r"\d+", plain), month)
    return tuple(day._replace(word=word) for day in dict.fromkeys(days))


def is_date(text: str) -> bool:
    return any(day.month for day in days_meant(text))


def days_along(line: Mapping[int, str]) -> dict[int, tuple[DayHeading, ...]]:
    """For each cell that could be a day. `Mar 2` is a Tuesday among other weekdays."""
    named = {day.word for text in line.values() for day in days_meant(text) if not day.month}
    weekdays_first = len(named - {""}) > 2
    return {at: days for at, text in line.items() if (days := days_meant(text, weekdays_first))}


def nearest_date(day: DayHeading, near: dt.date) -> dt.date | None:
    years = [day.year] if day.year else range(near.year - 1, near.year + 2)
    dates = filter(None, (day._replace(year=year).date for year in years))
    return min(dates, key=lambda date: abs(date - near), default=None)


def nearest_dates(cells: Mapping[int, str], near: dt.date) -> dict[int, dt.date]:
    """In the order of day and month that keeps them closest together."""
    days = days_along(cells)
    orders = [
        {row: date for row, meant in days.items() if (date := nearest_date(meant[order], near))}
        for order in (0, -1)
    ]
    return min(orders, key=lambda dates: len({(d.year, d.month) for d in dates.values()}))


def step(before: DayHeading, after: DayHeading) -> int | None:
    """The days from one to the other, if it may follow."""
    if (first := before.date) and (second := after.date):
        if before.year and after.year:
            days = (second - first).days
        else:
            days = (second.replace(_LEAP_YEAR) - first.replace(_LEAP_YEAR)).days % 366
        return days if 0 <= days <= _LONGEST_STEP else None
    days = after.number - before.number
    if days < 0 and before.number >= 26:
        days = after.number + max(0, 28 - before.number)
    return days if 0 <= days <= 3 else None


def _following(last: DayHeading, days: Sequence[DayHeading]) -> DayHeading | None:
    steps = {day: count for day in days if (count := step(last, day)) is not None}
    return min(steps, key=steps.__getitem__, default=None)


def _run_from(cells: Sequence[tuple[int, Sequence[DayHeading]]], first: DayHeading) -> DayRun:
    """One cell that breaks the count is passed over or, if a day is missing there, mended."""
    run, last = {cells[0][0]: first}, first
    for index, (position, days) in enumerate(cells[1:], 1):
        if day := _following(last, days):
            run[position] = last = day
            continue
        after = _following(last, cells[index + 1][1]) if index + 1 < len(cells) else None
        if (
            after is None
            or step(last, after) not in range(1, 3 + bool(after.month))
            or len(run) < 2
        ):
            break
        if step(last, after) == 2 and after.number > 1:
            run[position] = last = DayHeading(after.number - 1, after.month, after.year)
    return run


def _steps(run: DayRun) -> list[int]:
    return [step(before, after) or 0 for before, after in pairwise(run.values())]


def length(run: DayRun) -> int:
    """In different days."""
    return 1 + sum(map(bool, _steps(run)))


def _trimmed(run: DayRun) -> DayRun:
    """Without an end that jumps while the rest goes day by day, such as the date of a draft, or
    a few numbers that stand well apart from evenly spaced days, such as weeks over totals, or
    the figures of another table.
    """
    steps, positions = _steps(run), list(run)
    gaps = [after - before for before, after in pairwise(positions)]
    even = next((count for count, gap in enumerate(gaps, 1) if gap != gaps[0]), 0)
    if even >= 7 and gaps[even - 1] > gaps[0] + 1 and len(run) - even < 7:
        apart = [run[position] for position in positions[even:]]
        are_bare = not any(day.month or day.word for day in apart)
        are_weeks = even > _LONGEST_STEP and apart[0].number == 1 and are_bare
        if are_weeks or (steps[even - 1] > 1 and not (apart[0].month or apart[0].word)):
            return {position: run[position] for position in positions[:even]}
    if len(steps) > 5 and max(steps[1:-1]) == 1:
        positions = positions[steps[0] > 1 : len(positions) - (steps[-1] > 1)]
    return {position: run[position] for position in positions}


def _without_bare_ends(run: DayRun) -> DayRun:
    """Beside whole dates, a week's number or a total may pass for the day before or after."""
    first, *rest = run.values()
    are_numbers = len(rest) > 6 and not any(day.month for day in rest)
    if are_numbers and first.month and first.number == rest[0].number:  # it gives their month
        return dict(list(run.items())[1:])
    bare = [position for position, day in run.items() if not (day.month or day.word)]
    whole = sum(bool(day.month) for day in run.values())
    if whole > max(1, len(bare)) and {run[at] for at in bare} <= {first, run[max(run)]}:
        return {position: day for position, day in run.items() if position not in bare}
    return run


def _is_credible(run: DayRun) -> bool:
    """Small numbers rise by chance, and `N1`, `N2`, `N3` are no days."""
    steps = [count for count in _steps(run) if count]
    days = list(dict.fromkeys(run.values()))
    if not all(day.month for day in days) and 4 * steps.count(1) < 3 * len(steps):
        return False
    words = [day.word for day in days if day.word and not day.month]
    return len(words) < 3 or 3 * len(set(words)) > min(7, len(words))


def _from_nought(run: DayRun, line: Mapping[int, str]) -> DayRun:
    """Programs number a month's days from 0."""
    nought = min(run) - 1
    counted = all(day == DayHeading(at - nought) for at, day in run.items())
    if counted and line.get(nought) == "0" and 27 <= len(run) <= 30:
        return {at: DayHeading(at - nought + 1) for at in (nought, *run)}
    return run


def runs_in(line: Mapping[int, str]) -> Iterator[DayRun]:
    """Every run along a line, down to a single day."""
    cells = list(days_along(line).items())
    if [bool(days[0].month) for _, days in cells[:3]] == [False, True, True]:
        del cells[0]  # a week's number, which would settle the order of day and month
    if _NUMBERING.issubset(line.values()):
        cells = [(at, days) for at, days in cells if days[0].month or days[0].word]
    while cells:
        tries = (_run_from(cells, first) for first in cells[0][1])
        run = max(tries, key=lambda run: (len(run), -sum(_steps(run))))
        end = max(run)
        cells = [cell for cell in cells if cell[0] > end]
        if _is_credible(run := _trimmed(_without_bare_ends(run))):
            yield _from_nought(run, line)


def weekdays_fit(words: Sequence[str], days: Sequence[int]) -> bool:
    """Whether the words name these weekdays in some language, but for a slip or two."""
    return any(
        4 * sum(day % 7 in options for options, day in zip(reading, days, strict=True))
        >= 3 * len(days)
        for reading in weekday_readings(tuple(words))
    )


def names_weekdays(words: Sequence[str]) -> bool:
    """Whether the words could be a line of weekdays, as against a line of one-letter codes."""
    turns = [word for before, word in pairwise(["", *words]) if word and word != before]
    if len(set(turns)) < 3 or not weekday_readings(tuple(turns)):
        return False
    if min(map(len, turns)) > 2:
        return True
    orders = (words, turns) if len(words) > 4 else ()
    return any(
        weekdays_fit(each, range(first, first + len(each))) for each in orders for first in range(7)
    )
