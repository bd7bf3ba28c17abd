"""The Settings sheet."""

import datetime as dt
import re
from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import cache, partial
from typing import TypeVar
from zoneinfo import available_timezones

from rostertui.model.calendar import WEEKDAYS, Calendar, weekday_named
from rostertui.model.faults import Misread, Place
from rostertui.model.names import Names, closest, fold, suggest
from rostertui.model.periods import Periods
from rostertui.model.problem import Problem
from rostertui.sheets import limits
from rostertui.sheets.dates import Dates
from rostertui.sheets.read.holidays import read_holidays
from rostertui.sheets.schema import FORMAT, REPLANNED_FROM, SETTING_NAMES, find
from rostertui.sheets.table import Row, Table
from rostertui.sheets.values import read_choice, read_count, read_positive

T = TypeVar("T")
DATE_ORDERS = {
    "day-first|day first|dmy|d/m/y|dd/mm/yyyy|dd/mm/aaaa|dma|dia primeiro": True,
    "month-first|month first|mdy|m/d/y|mm/dd/yyyy|mda|mes primeiro": False,
}

LEAVE_CREDITS = {"calendar days|dias corridos": False, "working days|dias de trabalho": True}
CONTRACTS_FOLLOW = {"calendar days|dias corridos": False, "business days|dias uteis": True}


class Settings:
    def __init__(self, table: Table) -> None:
        self.table, self.rows = table, dict[str, Row]()
        for row in table.rows():
            text = row.text("Setting")
            name = find(SETTING_NAMES, text)
            if name in self.rows:
                row.fault(
                    "Setting",
                    f"{name} is set twice.",
                    f"Keep row {self.rows[name].number} or this one.",
                )
            elif name:
                self.rows[name] = row
            elif match := closest(text, [column.name for column in SETTING_NAMES], 0.75):
                # An older workbook may have a row of its own that is named like a newer setting.
                is_new = any(c.name == match and c.since > 1 for c in SETTING_NAMES)
                tell = table.report.note if is_new else table.report.fault
                tell(
                    row.place("Setting"),
                    f'There is no setting "{text}".',
                    f'Did you mean "{match}"?',
                )
            elif row.has("Value"):
                table.report.note(
                    row.place("Setting"), f'"{text}" is not a setting, and is not used.'
                )

    def read(self, name: str, parse: Callable[[str], T]) -> T | None:
        return self.rows[name].read("Value", parse) if name in self.rows else None

    def is_newer(self) -> bool:
        version = self.read("Format", read_count) or FORMAT
        if version > FORMAT:
            message = f"This workbook is in format {version}; this rostertui reads up to {FORMAT}."
            self.rows["Format"].fault("Value", message, "Upgrade rostertui.")
        return version > FORMAT

    def dates(self, texts: Iterable[str]) -> Dates:
        """`texts` are all the cells, from which the order is settled if it is not set."""
        dates = Dates(self.read("Date order", partial(read_choice, DATE_ORDERS)))
        if dates.day_first is None:
            dates.settle(texts)
        return dates

    def calendar(self, dates: Dates) -> Calendar | None:
        start, end = (self._edge(name, dates) for name in ("Start", "End"))
        if not start or not end:
            return None
        length = (end - start).days + 1
        if not 1 <= length <= limits.DAYS:
            message = "End is before Start." if length < 1 else f"The period is {length} days long."
            self.rows["End"].fault("Value", message, f"Use a period of 1 to {limits.DAYS} days.")
            return None
        dates.near = start + (end - start) / 2
        return Calendar(
            start,
            length,
            self.read(
                "Holidays",
                partial(read_holidays, Calendar(start, length), dates, note=self._note_on_holidays),
            )
            or frozenset(),
            frozenset({5, 6}) if (weekend := self.read("Weekend", _weekdays)) is None else weekend,
            self.read("Week starts", _weekday) or 0,
            self.read("Time zone", _time_zone) or "",
            ((self.read("Cycle starts", dates.read) or start) - start).days,
        )

    def apply(self, problem: Problem) -> Problem:
        """With the settings that are not the calendar's."""
        leave, contract = (partial(read_choice, each) for each in (LEAVE_CREDITS, CONTRACTS_FOLLOW))
        return replace(
            problem,
            title=self.read("Title", str) or "",
            wish_budget=self.read("Wish budget", read_positive),
            leave_by_working_days=bool(self.read("Leave credit", leave)),
            contract_by_business_days=bool(self.read("Contract follows", contract)),
        )

    def first_open_day(self, calendar: Calendar, dates: Dates) -> int:
        date = self.read(REPLANNED_FROM, dates.read) or calendar.start
        return min(max(0, calendar.day(date)), calendar.length)

    def _note_on_holidays(self, message: str, cure: str = "") -> None:
        self.table.report.note(self.rows["Holidays"].place("Value"), message, cure)

    def _edge(self, name: str, dates: Dates) -> dt.date | None:
        if name not in self.rows or not self.rows[name].has("Value"):
            place = self.rows[name].place("Value") if name in self.rows else Place(self.table.name)
            self.table.report.fault(
                place, f"There is no {name} date.", f"Give {name} a date such as 2027-03-01."
            )
        return self.read(name, dates.read)


def _weekday(text: str) -> int:
    if (weekday := weekday_named(text)) is None:
        raise Misread(f'"{text}" is not a weekday.', suggest(text, WEEKDAYS))
    return weekday


def _weekdays(text: str) -> frozenset[int]:
    if fold(text) in ("none", "nenhum"):
        return frozenset()
    week = Calendar(dt.date(2024, 1, 1), 7)  # starts on a Monday, so a day is its own weekday
    if re.search(r"\d", text):
        raise Misread(f'"{text}" is not a list of weekdays.', "Write it like Sat; Sun.")
    return frozenset().union(*(term.days for term in Periods(week, (), week.days).read(text)))


@cache
def _time_zones() -> Names[str]:
    return Names("time zone", {name: name for name in sorted(available_timezones())})


def _time_zone(text: str) -> str:
    return _time_zones().one(text)
