"""The templates and samples that ship with the program."""

import datetime as dt

from rostertui.model.calendar import Calendar, month_end
from rostertui.sheets import build, schema
from rostertui.sheets.book import RawBook, Sheet, Value
from rostertui.sheets.files.opening import open_book
from rostertui.starting.kinds import shipped

_HISTORY_DAYS = 7


def typed(value: Value) -> Value:
    """CSV holds only text, but a workbook should have real numbers and dates."""
    for parse in int, float, dt.date.fromisoformat:
        try:
            if str(parsed := parse(str(value))) == value:
                return parsed
        except ValueError:
            continue
    return value


def shipped_book(shelf: str, name: str) -> RawBook:
    sheets = {schema.kind_of(sheet.name): sheet for sheet in open_book(shipped(shelf, name)).sheets}
    present = [sheet_kind for sheet_kind in schema.INPUTS if sheet_kind in sheets]
    return RawBook(
        tuple(
            Sheet(each.name, {at: typed(v) for at, v in sheets[each].cells.items()})
            for each in present
        )
    )


def records(book: RawBook, sheet_kind: schema.SheetKind) -> list[dict[str, Value]]:
    """The rows of one of our own tidy sheets."""
    sheet = next(sheet for sheet in book.sheets if sheet.name == sheet_kind.name)
    rows: list[dict[str, Value]] = [{} for _ in range(sheet.height - 1)]
    for (row, column), value in sheet.cells.items():
        if row > 1:
            rows[row - 2][str(sheet.cells[1, column])] = value
    return rows


def period_from(start: dt.date, kind: str = "ward") -> Calendar:
    """The month that begins on `start`, or the year if the template is for one."""
    end = (
        start.replace(year=start.year + 1) - dt.timedelta(1)
        if kind.endswith("year")
        else month_end(start)
    )
    return Calendar(start, (end - start).days + 1)


def template(kind: str, calendar: Calendar) -> RawBook:
    book = shipped_book("templates", kind)
    eve = [calendar.date(day) for day in range(-_HISTORY_DAYS, 0)]
    for sheet in (
        build.settings("", calendar),
        build.availability([], calendar, {}),
        build.grid(schema.HISTORY.name, [], eve, {}),
    ):
        book = book.putting(sheet)
    for sheet_kind in schema.SHIFTS, schema.DEMAND, schema.RULES, schema.OBJECTIVES:
        book = book.putting(build.table(sheet_kind, records(book, sheet_kind)))
    own = next(sheet for sheet in book.sheets if sheet.name == schema.STAFF.name).cells.values()
    return book.putting(build.table(schema.STAFF, [dict.fromkeys(map(str, own))]))
