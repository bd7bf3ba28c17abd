"""The dates that runs of days stand for, from their weekdays, their titles and their neighbours."""

import datetime as dt
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import accumulate, pairwise, takewhile
from typing import NamedTuple

from rostertui.model.calendar import month_end
from rostertui.model.faults import Fault
from rostertui.sheets.book import Address
from rostertui.sheets.languages import may_be_weekday
from rostertui.sheets.like.titles import main_month
from rostertui.starting.reading.corrections import Question
from rostertui.starting.reading.days import DayRun, days_meant, weekdays_fit
from rostertui.starting.reading.titles import Title, title_in
from rostertui.starting.reading.view import View

FEWEST_DAYS = 5
_YEARS_BACK = 8
_SELDOM_AHEAD = 10
"""A month beyond the coming year counts as so many in the past."""
_CROWD = 4
DatesByCell = Mapping[tuple[int, int], dt.date]
"""By line and position."""


class DateAxis(NamedTuple):
    """A run of days, the line that it is on, and the line that names its weekdays."""

    line: int
    run: DayRun
    weekday_line: int = 0


class Clues(NamedTuple):
    """What is known from outside the sheet. `month` is certain and `expected` likely, and
    `near` only breaks ties. `saved` is when the file was. So many dates in a row are a roster's.
    """

    file_name: str
    month: dt.date | None
    expected: dt.date | None
    near: dt.date
    saved: dt.date | None = None
    fewest_dates: int = FEWEST_DAYS


@dataclass(frozen=True)
class Dating:
    dates: DatesByCell
    titles: tuple[Address, ...]
    questions: tuple[Question, ...]


def _index(date: dt.date) -> int:
    return 12 * date.year + date.month - 1


class Chain:
    """Runs that follow on from one another, such as the weeks of a calendar, dated as one."""

    def __init__(self, view: View, axes: Sequence[DateAxis], clues: Clues, earlier: Dating | None):
        self.view, self.clues = view, clues
        self.days = {(axis.line, at): day for axis in axes for at, day in axis.run.items()}
        self.words = {
            (axis.line, at): day.word or view.text(axis.weekday_line, at)
            for axis in axes
            for at, day in axis.run.items()
        }
        self.has_weekdays = 2 * sum(map(may_be_weekday, filter(None, self.words.values()))) > len(
            self.words
        )
        turns = (after.number < before.number for before, after in pairwise(self.days.values()))
        self.turns = dict(zip(self.days, accumulate(turns, initial=0), strict=True))
        self.earlier = sorted(earlier.dates.values()) if earlier else []
        self.own_titles = self._titles(earlier)
        # A file called out.xlsx is seldom Portuguese for October.
        names = (view.sheet.name, "" if clues.file_name == "out" else clues.file_name)
        outside = () if earlier else map(title_in, names)
        self.titles = [*self.own_titles.values(), *filter(None, outside)]
        self.months = [title.months for title in self.titles if title.months]
        self.years = [year for title in self.titles for year in title.years]

    def _titles(self, earlier: Dating | None) -> dict[Address, Title]:
        """Those above or among the dates, the nearest first. In a crowded row, May is a name."""
        cells = {self.view.cell(*at) for at in self.days}
        top, left = min(cells)
        before = max((self.view.cell(*at)[0] for at in earlier.dates), default=0) if earlier else 0
        found = {}
        for row in range(before + 1 if before < top else 1, max(cells)[0] + 2):
            texts = self.view.rows.get(row, {})
            own = {c: t for c, t in texts.items() if (row, c) in self.view.sheet.cells}
            rest = [t for t in own.values() if not (days_meant(t) or may_be_weekday(t))]
            crowded = sum(not title_in(text) for text in rest) > _CROWD
            for column, text in own.items():
                title = None if (row, column) in cells else title_in(text)
                if title and (not crowded or (title.years and row <= top)):
                    found[row, column] = title
        order = sorted(found, key=lambda at: 3 * abs(at[0] - top) + abs(at[1] - left))
        return {at: found[at] for at in order}

    def _dates(self, first_month: int) -> dict[tuple[int, int], dt.date]:
        """A grid drawn for 31 days overruns a short month, and those days are left out."""
        dates = {}
        for at, day in self.days.items():
            year, month = divmod(first_month + self.turns[at], 12)
            with suppress(ValueError):
                dates[at] = dt.date(day.year or year, day.month or month + 1, day.number)
        return dates

    def _first_months(self) -> Sequence[int]:
        near = (self.clues.month or self.clues.near).year
        years = {*range(near - _YEARS_BACK * self.has_weekdays - 1, near + 2 + self.has_weekdays)}
        for year in *self.years, *(date.year for date in self.earlier[-1:]):
            years |= {year - 1, year, year + 1}
        at, day = max(self.days.items(), key=lambda item: (bool(item[1].year), bool(item[1].month)))
        months = [day.month] if day.month else range(1, 13)
        return [
            12 * year + month - 1 - self.turns[at]
            for year in ([day.year] if day.year else sorted(years))
            for month in months
        ]

    def _fits_weekdays(self, dates: DatesByCell) -> bool:
        named = [at for at in dates if self.words[at]][:35]
        return weekdays_fit([self.words[at] for at in named], [dates[at].weekday() for at in named])

    def _follows(self, dates: Sequence[dt.date]) -> bool:
        return bool(self.earlier) and 0 < (dates[0] - self.earlier[-1]).days <= 3

    def _merit(self, by_cell: DatesByCell) -> float:
        dates = sorted(by_cell.values())
        main, covered = main_month(dates), {date.month for date in dates}
        fits = self.has_weekdays and self._fits_weekdays(by_cell)
        titled = self.months[0] if self.months else ()
        ahead = _index(main) - _index(self.clues.near)
        evidence = [
            (100, not self.earlier and main == self.clues.month),
            (5, main.month in titled[:1] or (len(set(titled)) > 1 and covered == set(titled))),
            (5, len(covered) == 2 and covered == {m for months in self.months for m in months}),
            (1, sum(len(covered.intersection(months)) for months in self.months)),
            (1, main.year in self.years),
            (0.4, main.year in self.years[:1]),
            (0.5, main.year in next((t.years for t in self.titles if t.months), ())),
            (0.9, fits),
            (
                2,
                fits
                and (not self.years or not {dates[0].year, dates[-1].year}.isdisjoint(self.years)),
            ),
            (3, bool(self.earlier) and len({*dates} ^ {*self.earlier}) < 2),
            (2.5, self._follows(dates)),
            (1, main == self.clues.expected),
            (-0.7, min(2, len(self.days) - len(dates))),
            (-0.2, any((b - a).days > 1 and b.day == 1 for a, b in pairwise(dates))),
            (-0.2, dates[-1].day >= 28 and dates[-1] != month_end(dates[-1])),
            (-0.002, max(-ahead, ahead, _SELDOM_AHEAD * (ahead - 12))),
        ]
        return sum(weight * amount for weight, amount in evidence)

    def _in_another_year(self, dates: DatesByCell) -> DatesByCell | None:
        """Excel gives `8 Jun` the year in which it is typed. Then the weekdays agree with the
        title, or with the day when the file was saved.
        """
        if not self.has_weekdays or self._fits_weekdays(dates):
            return None
        told = [self.clues.month] if self.clues.month else self.earlier[-1:]
        month, saved = main_month(sorted(dates.values())), self.clues.saved
        year, is_long_past = month.year, saved and 6 < _index(saved) - _index(month) < 12
        others = [date.year for date in told] or self.years or [year + bool(is_long_past)]
        for shift in (other - year for other in others if abs(other - year) == 1):
            with suppress(ValueError):
                moved = {at: date.replace(year=date.year + shift) for at, date in dates.items()}
                if all(day.year for day in self.days.values()) and self._fits_weekdays(moved):
                    return moved
        return None

    def _without_repeats(self, dates: DatesByCell) -> tuple[DatesByCell, list[Question]]:
        """Where days go one by one, a date that comes twice stands for the one that is missing."""
        mended, questions = dict(dates), []
        for cells in zip(*(list(dates)[n:] for n in range(4)), strict=False):
            steps = [(mended[b] - mended[a]).days for a, b in pairwise(cells)]
            if steps in ([1, 0, 2], [2, 0, 1]) and cells[3][1] - cells[0][1] == 3:
                at = cells[2 if steps[0] == 1 else 1]
                date = mended[at] = mended[at] + dt.timedelta(1 if steps[0] == 1 else -1)
                message = f"This date comes twice, and is taken for {date.day} {date:%B}."
                fault = Fault(self.view.place(*at), f"{message} Is that right?")
                questions.append(Question("cells", fault))
        return mended, questions

    def _in_another_calendar(self) -> Iterator[DatesByCell]:
        if not any(day.month or self.turns[at] for at, day in self.days.items()):
            for start in [title.start for title in self.titles if title.start][:1]:
                yield {at: start + dt.timedelta(day.number - 1) for at, day in self.days.items()}

    def dating(self) -> Dating:
        gregorian = filter(None, map(self._dates, self._first_months()))
        tries = list(self._in_another_calendar()) or list(gregorian)
        dates = max(tries, key=self._merit, default={})
        if dates and (mended := self._in_another_year(dates)):
            at, date = next(iter(mended.items()))
            message = f"The weekdays fit {date.year}, and not {dates[at].year}. Is it {date.year}?"
            question = Question("month", Fault(self.view.place(*at), message))
            return Dating(mended, tuple(self.own_titles), (question,))
        dates, repeats = self._without_repeats(dates)
        questions = (*self._questions(dates), *repeats) if dates else ()
        return Dating(dates, tuple(self.own_titles), questions)

    def _was_saved_then(self, dates: Sequence[dt.date]) -> bool:
        """Whether it is a whole month with weekdays, saved in that month or the one before."""
        whole = len(dates) == len(self.days) and dates[-1] == month_end(dates[0])
        saved = self.clues.saved
        return bool(
            self.has_weekdays and whole and saved and _index(dates[0]) - _index(saved) in (0, 1)
        )

    def _has_entries(self, line: int, position: int) -> bool:
        """Before the days' numbers come again."""
        text, first = self.view.text, min(at for _, at in self.days)
        later = (n for n in self.view.lines if n > line + 1)
        own = takewhile(lambda n: n < line + 12 or text(n, first) != text(line, first), later)
        return sum(text(n, position) not in ("", "0") for n in own) > 1

    def _questions(self, by_cell: DatesByCell) -> Iterator[Question]:
        dates = sorted(by_cell.values())
        main, place = main_month(dates), self.view.place(*next(iter(self.days)))
        told = main == self.clues.month
        typed = any(day.month for day in self.days.values())
        follows = self._follows(dates) or 2 * len({*dates} & {*self.earlier}) > len(dates)
        titled = any(date.month in months for months in self.months for date in dates)
        ask = f"Is it {main:%B %Y}?"
        if self.has_weekdays and not self._fits_weekdays(by_cell):
            fault = Fault(place, f"The weekdays do not fit the month. {ask}")
            yield Question("month", fault, grave=not (told or typed))
        elif not (told or typed or follows or titled) and self._was_saved_then(dates):
            message = "No month is named, so it is guessed from the weekdays and the file's date."
            yield Question("month", Fault(place, f"{message} {ask}"))
        elif not (told or typed or follows or titled):
            fault = Fault(place, f"It is not clear which month this is. {ask}")
            yield Question("month", fault, grave=main != self.clues.expected)
        elif not (told or self.earlier or self.years or any(d.year for d in self.days.values())):
            yield Question("month", Fault(place, f"No year is given. {ask}"))
        elif not (told or typed or follows or self.has_weekdays) and any(
            {date.month for date in dates}.isdisjoint(months) for months in self.months
        ):
            yield Question("month", Fault(place, f"Different months are named. {ask}"))
        if self.view.text(*next(iter(self.days))) == "0":
            message = "The days are numbered from 0, which is taken for the 1st. Is that right?"
            yield Question("cells", Fault(place, message))
        for line, position in self.days.keys() - by_cell.keys():
            if self._has_entries(line, position):
                number = self.days[line, position].number
                message = f"The month has no day {number}, so its entries are left out. {ask}"
                yield Question("month", Fault(self.view.place(line, position), message))
