"""Finding the grid in a roster that was not made by us."""

import datetime as dt
import re
from collections import Counter, defaultdict
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

from rostertui.model.calendar import MONTH_WORDS, month_end
from rostertui.model.faults import Misread, Place
from rostertui.model.words import fold, identity
from rostertui.sheets.book import Sheet
from rostertui.sheets.dates import Dates
from rostertui.sheets.read.grid import bare_day, count_on, looks_like_date, weekdays_spelt
from rostertui.sheets.table import Report, Texts, is_total, tidy

_FEWEST_DAYS = 7
_LABELS = re.compile(
    r"(name|nome|staff|date|data|day|dia|week|weekday|wk|kw|semana|legend|legenda|key)s?\b"
)
_GERMAN_MONTHS = {
    "januar": 1,
    "februar": 2,
    "marz": 3,
    "juni": 6,
    "juli": 7,
    "oktober": 10,
    "dezember": 12,
}


@dataclass
class Found:
    """What a sheet says. `side` holds each person's other columns; `asked`, its rows of numbers."""

    dates: list[dt.date] = field(default_factory=list)
    codes: dict[str, dict[dt.date, str]] = field(default_factory=dict)
    side: dict[str, dict[str, str]] = field(default_factory=lambda: defaultdict(dict))
    asked: dict[str, dict[dt.date, int]] = field(default_factory=lambda: defaultdict(dict))
    texts: Texts = field(default_factory=dict)
    report: Report = field(default_factory=Report)

    def person(self, name: str) -> str:
        """The name as first spelt."""
        known = next((each for each in self.codes if identity(each) == identity(name)), name)
        self.codes.setdefault(known, {})
        return known


class _Day(NamedTuple):
    number: int
    weekdays: set[int]
    date: dt.date | None


def month_named(text: str) -> tuple[int, int | None] | None:
    """A month, and its year if given."""
    plain, months = fold(text), MONTH_WORDS | _GERMAN_MONTHS
    if numeric := re.search(r"(?<![\d/])(?:(20\d\d)[-/](\d\d)|(\d\d?)[-/.](20\d\d))(?!\d)", plain):
        month = int(numeric[2] or numeric[3])
        return (month, int(numeric[1] or numeric[4])) if 1 <= month <= 12 else None
    year = re.search(r"(?<!\d)20\d\d(?!\d)", plain)
    words = sorted(
        (word for word in re.findall(r"[a-z]+", plain) if word in months), key=len, reverse=True
    )
    if not words or (len(words[0]) == 3 and not year and plain != words[0] and words[0] != "may"):
        return None
    return months[words[0]], int(year[0]) if year else None


class Finder:
    """`expected` is the month that the roster is probably for, and `hint` is the file's name."""

    def __init__(self, sheet: Sheet, hint: str, expected: dt.date | None) -> None:
        self.sheet, self.hint, self.expected = sheet, hint, expected
        self.texts = tidy(sheet)
        self.found = Found(texts=self.texts)
        self.dates = Dates(near=expected)
        self.dates.settle({text for row in self.texts.values() for text in row.values()})

    def find(self) -> Found:
        across = {row: days for row, cells in self.texts.items() if (days := self._day_run(cells))}
        columns: Texts = defaultdict(dict)
        for row, cells in self.texts.items():
            for column, text in cells.items():
                columns[column][row] = text
        down = {
            column: days for column in sorted(columns) if (days := self._day_run(columns[column]))
        }
        # A column of staff numbers counts up too, so a row of days is preferred.
        if across:
            self._people_in_rows(across)
        elif down:
            column = max(down, key=lambda each: len(down[each]))
            self._dates_in_rows(column, down[column])
        self.found.dates = sorted(set(self.found.dates))
        return self.found

    def _day(self, text: str) -> _Day | None:
        if bare := bare_day(text):
            return _Day(*bare, None)
        with suppress(Misread):
            if looks_like_date(text):
                date = self.dates.read(text)
                return _Day(date.day, set(), date)
        return None

    def _day_run(self, cells: dict[int, str]) -> dict[int, _Day]:
        """The longest run of cells that count through the days."""
        runs: list[dict[int, _Day]] = [{}]
        for position, text in cells.items():
            if day := self._day(text):
                last = next(reversed(runs[-1].values()), None)
                # Merged or repeated dates give a day several rows.
                repeats = last == day and (day.date or len(runs[-1]) > 1 or self.sheet.merges)
                if last and not (
                    repeats
                    or day.number == last.number + 1
                    or (day.number == 1 and last.number >= 28)
                ):
                    runs.append({})
                runs[-1][position] = day
        best = max(runs, key=lambda run: len({day.number for day in run.values()}))
        return best if len({day.number for day in best.values()}) >= _FEWEST_DAYS else {}

    def _dated(self, days: dict[int, _Day], titles: list[str], place: Place) -> dict[int, dt.date]:
        if all(day.date for day in days.values()):
            return {position: day.date for position, day in days.items() if day.date}
        numbers = [day.number for day in days.values()]
        distinct = [number for number, after in pairwise([*numbers, 0]) if number != after]
        breaks = [0, *(i for i in range(1, len(distinct)) if distinct[i] == 1), len(distinct)]
        # The title's month is the first that is more than a lead-in.
        lead = next((a for a, b in pairwise(breaks) if b - a > 14), 0)
        named = next(filter(None, map(month_named, [*titles, self.sheet.name, self.hint])), None)
        year = next(
            (int(m[0]) for text in titles if (m := re.search(r"(?<!\d)20\d\d(?!\d)", text))), None
        )
        near = self.expected or dt.date.today()
        if named:
            years = [named[1] or year] if named[1] or year else range(near.year - 1, near.year + 2)
            months = sorted(
                (dt.date(y or 0, named[0], 1) for y in years), key=lambda month: abs(month - near)
            )
        else:
            months = [self.expected.replace(day=1)] if self.expected else []
        for month in months:
            if distinct[lead] <= month_end(month).day:
                dates = count_on(distinct, month.replace(day=distinct[lead]) - dt.timedelta(lead))
                steps = [
                    sum(a != b for a, b in pairwise(numbers[: i + 1])) for i in range(len(numbers))
                ]
                dated = {position: dates[step] for position, step in zip(days, steps, strict=True)}
                # A grid drawn for 31 days overruns a short month.
                whole = {
                    p: d
                    for (p, d), step in zip(dated.items(), steps, strict=True)
                    if (d - dates[0]).days == step
                }
                fits = all(
                    not days[p].weekdays or date.weekday() in days[p].weekdays
                    for p, date in whole.items()
                )
                if fits and len(whole) >= len(dated) - 3:
                    return whole
        message = (
            "The days do not fit the month." if months else "It is not clear which month this is."
        )
        self.found.report.fault(
            place,
            message,
            "Put its month and year in a cell above the grid, such as February 2027.",
        )
        return {}

    def _above(self, row: int) -> list[str]:
        """The texts at and above a row, nearest first."""
        return [
            text
            for number in reversed(self.texts)
            if number <= row
            for text in self.texts[number].values()
            if len(text) > 3 and not self._day(text)
        ]

    def _is_weekday_row(self, cells: list[str]) -> bool:
        spelt = [weekdays_spelt(text) for text in cells]
        return len(cells) >= _FEWEST_DAYS and all(
            (a and b) and any((d + 1) % 7 in b for d in a) for a, b in pairwise(spelt)
        )

    def _people_in_rows(self, headers: dict[int, dict[int, _Day]]) -> None:
        first = min(headers)
        name_column = self._name_column(first, headers[first])
        dated = {}
        headings = dict[int, str]()
        seen: dict[str, int] = {}
        for header, following in pairwise([*headers, max(self.texts) + 1]):
            days = headers[header]
            below = [row for row in self.texts if header < row < following]
            for row in header - 1, header + 1, header + 2:
                cells = self.texts.get(row, {})
                if self._is_weekday_row([cells.get(column, "") for column in days]):
                    days = {
                        column: day._replace(weekdays=weekdays_spelt(cells[column]))
                        for column, day in days.items()
                    }
            again = self._dated(
                days, self._above(header), Place(self.sheet.name, header, min(days))
            )
            seen, dated = seen if again == dated else {}, again
            self.found.dates += dated.values()
            for row in range(header - 2, header + 2):
                if row != header + 1 or name_column not in self.texts.get(row, {}):
                    headings |= {
                        c: t
                        for c, t in self.texts.get(row, {}).items()
                        if c not in days and (row, c) in self.sheet.cells
                    }
            for row in [*(r for r in self.texts if r < first and header == first), *below]:
                self._read_row(row, name_column, dated, headings if row > first else None, seen)

    def _name_column(self, header: int, days: dict[int, _Day]) -> int:
        names: dict[int, set[str]] = defaultdict(set)
        for row, cells in self.texts.items():
            for column, text in cells.items() if row > header else ():
                if column < min(days) and re.search(r"[^\W\d]{2}", text):
                    names[column].add(text)
        titled = [c for c, text in self.texts[header].items() if fold(text) in ("name", "nome")]
        return (
            titled[0]
            if titled
            else max(names, key=lambda c: (len(names[c]), sum(map(len, names[c]))), default=0)
        )

    def _read_row(
        self,
        row: int,
        name_column: int,
        dated: dict[int, dt.date],
        headings: dict[int, str] | None,
        seen: dict[str, int],
    ) -> None:
        found = self.found
        cells = self.texts[row]
        place = Place(self.sheet.name, row, name_column)
        name = cells.get(name_column, "")
        entries = {column: cells[column] for column in dated if column in cells}
        own = {column for column in entries if (row, column) in self.sheet.cells}
        if (
            self._is_weekday_row(list(entries.values()))
            or is_total(name)
            or _LABELS.match(fold(name))
        ):
            seen["\0legend"] = seen.get("\0legend", 0) or fold(name).startswith(("legend", "key"))
            return
        if (
            entries
            and all(text.isdecimal() for text in entries.values())
            and (headings is None or self._is_code(name))
        ):
            found.asked[name] |= {dated[column]: int(text) for column, text in entries.items()}
        elif headings is None or seen.get("\0legend") or (name and month_named(name) and not own):
            return
        elif not name or ((row, name_column) not in self.sheet.cells and identity(name) in seen):
            if own:
                found.report.note(
                    Place(self.sheet.name, row), "This row has no name of its own, and is left out."
                )
        elif not entries and (
            self._is_code(name.split()[0])
            or not any(c in headings for c in cells if c != name_column)
        ):
            found.report.note(
                place,
                f'"{name}" has no entries, and is not taken for a person.',
                "If it is one, add them to Staff.",
            )
        elif seen.setdefault(identity(name), row) != row:
            found.report.fault(
                place,
                f'"{name}" is listed twice: see row {seen[identity(name)]}.',
                "Join the rows, or tell the two apart.",
            )
        else:
            name = found.person(name)
            for column, text in entries.items():
                found.codes[name][dated[column]] = (
                    found.report.attempt(Place(self.sheet.name, row, column), text, str) or ""
                )
            found.side[name] |= {
                heading: cells[c]
                for c, heading in headings.items()
                if c in cells and c != name_column
            }

    def _is_code(self, label: str) -> bool:
        """Whether a row's label names a shift, as a row of daily counts does."""
        uses = Counter(identity(text) for cells in self.texts.values() for text in cells.values())
        counts = re.search(
            r"need|requir|demand|cover|count|min|bedarf|soll|early|late|night|manha|tarde|noite",
            fold(label),
        )
        return bool(counts) or any(
            uses[identity(word)] > 2 for word in label.split() if not word.isdecimal()
        )

    def _dates_in_rows(self, date_column: int, days: dict[int, _Day]) -> None:
        found, first = self.found, min(days)
        weekday_column = next(
            (
                c
                for c in self.texts[first]
                if c != date_column
                and self._is_weekday_row(
                    [
                        self.texts[row].get(c, "")
                        for row, after in pairwise([*days, 0])
                        if days[row] != days.get(after)
                    ]
                )
            ),
            0,
        )
        if weekday_column:
            days = {
                row: day._replace(weekdays=weekdays_spelt(self.texts[row].get(weekday_column, "")))
                for row, day in days.items()
            }
        dated = self._dated(days, self._above(first), Place(self.sheet.name, first, date_column))
        above = [
            cells
            for row, cells in self.texts.items()
            if row < first and len(set(cells.values())) > 1
        ]
        headings = above[-1] if above else {}
        found.dates += dated.values()
        for row, date in dated.items():
            for column, text in self.texts[row].items():
                heading = headings.get(column, "Duty")
                place = Place(self.sheet.name, row, column)
                remarks = re.match(
                    r"(notes?|remarks?|comments?|obs|observac|week|semana)", fold(heading)
                )
                if (
                    column in (date_column, weekday_column)
                    or remarks
                    or not found.report.attempt(place, text, str)
                ):
                    continue
                lines = str(self.sheet.cells.get((row, column), text))
                for name in re.split(r"[,;/+&\n]| and | e ", lines):
                    if re.search(r"[^\W\d]", name):
                        mine = found.codes[found.person(" ".join(name.split()))]
                        mine[date] = f"{mine[date]}+{heading}" if date in mine else heading
