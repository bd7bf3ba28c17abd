"""Sheets with a row a person and a column a day."""

import datetime as dt
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import pairwise

from rostertui.model.calendar import MONTH_WORDS, WEEKDAY_WORDS, WEEKDAYS, Calendar
from rostertui.model.faults import Misread, Place
from rostertui.model.names import fold
from rostertui.model.words import listed
from rostertui.sheets import schema
from rostertui.sheets.book import WHITE
from rostertui.sheets.dates import Dates
from rostertui.sheets.read.context import Context
from rostertui.sheets.table import Row, Table

_BARE_DAY = re.compile(r"(?:([a-z]+)\.?,? ?)?(\d\d?)(?:\.0*|st|nd|rd|th)?(?: ([a-z]+))?")
_SHORT_WEEKDAYS = (
    "mo tu we th fr sa su",
    "m t w t f s s",
    "s t q q s s d",
    "mo di mi do fr sa so",
    "lu ma mi ju vi sa do",
)


def weekdays_spelt(word: str) -> set[int]:
    """The weekdays that a heading such as `SA` or `T` may stand for."""
    word = fold(word).removesuffix(".").removesuffix("-feira")
    if word in WEEKDAY_WORDS:
        return {WEEKDAY_WORDS[word]}
    return {
        day for week in _SHORT_WEEKDAYS for day, short in enumerate(week.split()) if short == word
    }


def bare_day(text: str) -> tuple[int, set[int]] | None:
    """The day number in `14` or `SA 01`, and the weekdays that it allows (none: any)."""
    match = _BARE_DAY.fullmatch(fold(text))
    word = match and (match[1] or match[3])
    if not match or not 1 <= int(match[2]) <= 31 or (word and not weekdays_spelt(word)):
        return None
    return int(match[2]), weekdays_spelt(word) if word else set()


def looks_like_date(text: str) -> bool:
    words = re.findall(r"[^\W\d]+", fold(text))
    calendar_words = all(
        w in MONTH_WORDS
        or w in WEEKDAY_WORDS
        or w in ("de", "feira", "t", "st", "nd", "rd", "th", "am")
        for w in words
    )
    return calendar_words and any(map(str.isdigit, text)) and not schema.heads_totals(text)


def count_on(numbers: Sequence[int], start: dt.date, step: int = 1) -> list[dt.date]:
    """Each day number as the next such date, going forward or back from `start`."""
    dates, date = [], start
    for number in numbers:
        while date.day != number:
            date += dt.timedelta(step)
        dates.append(date)
        date += dt.timedelta(step)
    return dates


def _place_numbers(numbers: list[int], calendar: Calendar, before_start: bool) -> list[dt.date]:
    step, edge = (-1, calendar.date(-1)) if before_start else (1, calendar.start)
    falls = sum(later < earlier for earlier, later in pairwise(numbers))
    if falls > 1 and len(set(numbers)) == len(numbers):  # shuffled columns of one month
        return [count_on([number], edge, step)[0] for number in numbers]
    if before_start:
        return count_on(numbers[::-1], edge, -1)[::-1]
    readings = (count_on(numbers, calendar.date(-lead)) for lead in (0, 28))
    return max(readings, key=lambda dates: sum(calendar.day(d) in calendar.days for d in dates))


def day_columns(
    table: Table, calendar: Calendar, dates: Dates, before_start: bool = False
) -> dict[int, int]:
    """The day of each column that has one."""
    found: dict[int, dt.date] = {}
    bare = {column: day for column, text in table.others.items() if (day := bare_day(text))}
    placed = _place_numbers([number for number, _ in bare.values()], calendar, before_start)
    for column, text in table.others.items():
        place = Place(table.name, table.header, column)
        if column in bare:
            parse = partial(_on_weekday, placed.pop(0), bare[column][1])
            date = table.report.attempt(place, text, parse)
        else:
            date = table.report.attempt(place, text, dates.read) if looks_like_date(text) else None
        if date in found.values():
            table.report.fault(place, f"There are two columns for {date}.", "Keep one.")
        elif date:
            found[column] = date
    return {column: calendar.day(date) for column, date in found.items()}


def _on_weekday(date: dt.date, weekdays: set[int], text: str) -> dt.date:
    if weekdays and date.weekday() not in weekdays:
        message = f'"{text}" does not fit the period: {date} is a {WEEKDAYS[date.weekday()]}.'
        raise Misread(message, "Mend the heading, or Start in Settings.")
    return date


def person_rows(
    table: Table, context: Context, columns: Sequence[int]
) -> Iterator[tuple[int, Row]]:
    seen: dict[int, int] = {}
    for row in table.rows():
        entries = [row.cells[column] for column in columns if row.has(column)]
        if not row.has("Name"):
            if not all(map(weekdays_spelt, entries)) or 0 < len(entries) < min(7, len(columns)):
                row.fault(
                    "Name", "This row has entries but no name.", "Add the name, or clear the row."
                )
        elif (person := context.person(row)) is not None:
            if seen.setdefault(person, row.number) != row.number:
                message = (
                    f"{context.problem.people[person].name} is listed twice: see row "
                    f"{seen[person]}."
                )
                row.fault("Name", message, "Join the two rows into one.")
            yield person, row


def set_aside(table: Table, columns: Sequence[int]) -> None:
    """Say which columns hold entries for days that are not used."""
    used = [column for column in columns if any(row.has(column) for row in table.rows())]
    if used:
        days = listed(table.others[column] for column in used)
        table.report.note(
            Place(table.name, table.header, used[0]),
            f"Entries for {days} are outside the period, and are set aside.",
        )


def check_colours(table: Table, rows: Sequence[Row], columns: Sequence[int]) -> None:
    """Name empty cells that are coloured unlike both their row and their column."""
    fills = table.sheet.colours
    numbers = [row.number for row in rows]
    if not fills or not numbers or not columns:
        return
    blank = [(row.number, column) for row in rows for column in columns if not row.has(column)]
    down = Counter((c, fills.get((r, c))) for r, c in blank)
    across = Counter((r, fills.get((r, c))) for r, c in blank)
    marked = [
        (row, column)
        for row, column in blank
        if (colour := fills.get((row, column), WHITE)) != WHITE
        and down[column, None]
        and across[row, None]
        and down[column, colour] <= len(numbers) / 2 + 1
    ]
    if marked:
        tell = (
            table.report.fault if len(blank) == len(numbers) * len(columns) else table.report.note
        )
        message = f"This cell is coloured but empty ({len(marked)} in all). Colours are not read."
        tell(
            Place(table.name, *marked[0]),
            message,
            "Type a code such as X in each, or clear the colour.",
        )


def day_headings(table: Table) -> list[int]:
    """The columns of a grid that are headed by a day, however it is written."""
    is_grid = table.kind in schema.GRIDS
    return [n for n, t in table.others.items() if is_grid and (bare_day(t) or looks_like_date(t))]
