"""What a sheet of the user's own was found to say."""

import datetime as dt
from collections import defaultdict
from dataclasses import dataclass, field

from rostertui.model.faults import Place
from rostertui.model.words import identity
from rostertui.sheets.book import Sheet
from rostertui.sheets.table import Report, Texts


@dataclass
class Found:
    """`side` holds each person's other columns; `asked`, the sheet's rows of daily numbers."""

    sheet: Sheet
    texts: Texts
    dates: list[dt.date] = field(default_factory=list)
    codes: dict[str, dict[dt.date, str]] = field(default_factory=dict)
    side: dict[str, dict[str, str]] = field(default_factory=lambda: defaultdict(dict))
    asked: dict[str, dict[dt.date, int]] = field(default_factory=lambda: defaultdict(dict))
    report: Report = field(default_factory=Report)

    def place(self, row: int, column: int = 0) -> Place:
        return Place(self.sheet.name, row, column)

    def readable(self, row: int, column: int) -> str:
        """A cell's text. An error value or an uncalculated formula is reported, and is blank."""
        return self.report.attempt(self.place(row, column), self.texts[row][column], str) or ""

    def person(self, name: str) -> str:
        """The name as first spelt."""
        known = next((each for each in self.codes if identity(each) == identity(name)), name)
        self.codes.setdefault(known, {})
        return known
