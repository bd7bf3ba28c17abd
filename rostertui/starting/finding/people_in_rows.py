"""The layout with a row for each person, under one or more rows of days."""

import datetime as dt
import re
from collections import Counter, defaultdict
from itertools import pairwise

from rostertui.model.words import fold, identity
from rostertui.sheets.table import is_total
from rostertui.starting.finding.days import (
    DayFinder,
    Days,
    month_named,
    names_weekdays,
    with_weekdays,
)
from rostertui.starting.finding.found import Found

# These must be the whole cell: Dias and Day are surnames too.
_HEADING = re.compile(
    r"((staff |full |employee )?name|nome|staff|date|data|day|dia|week|weekday|wk|kw|semana"
    r"|day of (the )?week|dia da semana|week (no|number))s?[ :.\d/]*"
)
_LEGEND = re.compile(r"(legend|legenda|key)s?( ?:.*)?")
_COUNT_WORDS = re.compile(
    r"\b(need(s|ed)?|requir\w+|demand\w*|cover(age)?|(head)?count|min|minim\w+|\w*bedarf|soll"
    r"|early|earlies|lates?|nights?|manha|tarde|noite)\b"
)


class PeopleInRows:
    def __init__(self, found: Found, finder: DayFinder, headers: dict[int, Days]) -> None:
        self.found, self.finder, self.headers = found, finder, headers
        self.texts = found.texts
        self.uses = Counter(identity(t) for cells in self.texts.values() for t in cells.values())
        self.name_column = self._name_column()
        self.dated: dict[int, dt.date] = {}
        self.headings: dict[int, str] = {}
        self.rows_of: dict[str, int] = {}
        self.in_legend = False

    def _name_column(self) -> int:
        """The one so headed, or else the one left of the days with the most different words."""
        header = min(self.headers)
        for column, text in self.texts[header].items():
            if fold(text) in ("name", "nome"):
                return column
        names: dict[int, set[str]] = defaultdict(set)
        for row, cells in self.texts.items():
            for column, text in cells.items() if row > header else ():
                if column < min(self.headers[header]) and re.search(r"[^\W\d]{2}", text):
                    names[column].add(text)
        return max(names, key=lambda c: (len(names[c]), sum(map(len, names[c]))), default=0)

    def read(self) -> None:
        first = min(self.headers)
        for header, following in pairwise([*self.headers, max(self.texts) + 1]):
            self._read_header(header)
            for row in self.texts:
                if header < row < following or row < header == first:
                    self._read_row(row, above_grid=row < first)

    def _read_header(self, header: int) -> None:
        days, found = self.headers[header], self.found
        for row in header - 1, header + 1, header + 2:
            cells = self.texts.get(row, {})
            if names_weekdays([cells.get(column, "") for column in days]):
                days = with_weekdays(days, cells)
        dated = self.finder.dated(days, found.place(header, min(days)))
        if dated != self.dated:  # another month, in which everyone comes again
            self.dated, self.rows_of, self.in_legend = dated, {}, False
        found.dates += dated.values()
        for row in range(header - 2, header + 2):
            cells = self.texts.get(row, {})
            if row <= header or self.name_column not in cells:
                own = (c for c in cells if c not in days and (row, c) in found.sheet.cells)
                self.headings |= {column: cells[column] for column in own}

    def _names_a_shift(self, label: str) -> bool:
        """As the label of a row of daily counts does."""
        codes = (word for word in label.split() if not word.isdecimal())
        return bool(_COUNT_WORDS.search(fold(label))) or any(
            self.uses[identity(code)] > 2 for code in codes
        )

    def _read_row(self, row: int, above_grid: bool) -> None:
        cells = self.texts[row]
        name = cells.get(self.name_column, "")
        entries = {date: cells[column] for column, date in self.dated.items() if column in cells}
        counts = bool(entries) and all(text.isdecimal() for text in entries.values())
        coded = any(text.isalpha() for text in entries.values())
        self.in_legend |= (
            bool(_LEGEND.fullmatch(fold(name))) and not above_grid and len(entries) < 7
        )
        if names_weekdays(list(entries.values())) or _HEADING.fullmatch(fold(name)):
            return
        if is_total(name) and not coded:
            return
        if counts and (above_grid or self._names_a_shift(name)):
            self.found.asked[name] |= {date: int(text) for date, text in entries.items()}
            if not above_grid:
                message = f'"{name}" is taken for a row of daily counts.'
                self.found.report.note(
                    self.found.place(row), message, "If it is a person, add them to Staff."
                )
        elif not above_grid and not self.in_legend:
            self._read_person(row, name)

    def _read_person(self, row: int, name: str) -> None:
        found, cells = self.found, self.texts[row]
        place = found.place(row, self.name_column)
        columns = [column for column in self.dated if column in cells]
        side = {h: cells[c] for c, h in self.headings.items() if c in cells and c != place.column}
        own = any((row, column) in found.sheet.cells for column in columns)
        merged_from_above = (row, place.column) not in found.sheet.cells
        if not name or (merged_from_above and identity(name) in self.rows_of):
            if own:
                found.report.note(
                    found.place(row), "This row has no name of its own, and is left out."
                )
        elif month_named(name) and not own:
            return
        elif not columns and (self._names_a_shift(name.split()[0]) or not side):
            message = f'"{name}" has no entries, and is not taken for a person.'
            found.report.note(place, message, "If it is one, add them to Staff.")
        elif (earlier := self.rows_of.setdefault(identity(name), row)) != row:
            message = f'"{name}" is listed twice: see row {earlier}.'
            found.report.fault(place, message, "Join the rows, or tell the two apart.")
        else:
            name = found.person(name)
            found.codes[name] |= {self.dated[c]: found.readable(row, c) for c in columns}
            found.side[name] |= side
