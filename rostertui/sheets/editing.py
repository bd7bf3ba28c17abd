"""Changing a workbook's cells while leaving the rest as the user typed it."""

from collections.abc import Mapping

from rostertui.sheets import schema
from rostertui.sheets.book import Address, Book, Sheet, Value
from rostertui.sheets.read.context import Context
from rostertui.sheets.read.grid import day_columns, person_rows
from rostertui.sheets.read.workbook import Workbook, is_generated
from rostertui.sheets.table import Report, Table


def with_availability(workbook: Workbook, entries: Mapping[tuple[int, int], str]) -> Book:
    """Enter (person, day) cells. A whole day's absence replaces what was there; "no N" joins it."""
    problem = workbook.problem
    calendar = workbook.problem.calendar
    old = workbook.tables.get(schema.AVAILABILITY.name)
    sheet = (
        old.sheet
        if old and old.header
        else Sheet.of(old.name if old else schema.AVAILABILITY.name, [["Name"]])
    )
    table = Table(sheet, schema.AVAILABILITY, Report())
    columns = {day: column for column, day in day_columns(table, calendar, workbook.dates).items()}
    rows = {
        p: row.number
        for p, row in person_rows(table, Context(problem, workbook.dates, table.report), [])
    }
    changes: dict[Address, Value] = {}
    for (person, day), text in sorted(entries.items()):
        if person not in rows:
            rows[person] = max([sheet.height, *rows.values()]) + 1
            changes[rows[person], table.columns["Name"]] = problem.people[person].name
        if day not in columns:
            columns[day] = max([sheet.width, *columns.values()]) + 1
            changes[table.header, columns[day]] = calendar.date(day)
        there = table.texts.get(rows[person], {}).get(columns[day])
        changes[rows[person], columns[day]] = (
            f"{there}; {text}" if there and text.startswith("no ") else text
        )
    return workbook.book.putting(sheet.changed(changes))


def inputs_only(book: Book) -> Book:
    """Without the sheets that export writes afresh."""
    return book.without(
        s.name for s in book.sheets if is_generated(s) or schema.layout_of(s.name) is schema.KEPT
    )


def with_settings(workbook: Workbook, values: Mapping[str, Value]) -> Book:
    table = workbook.tables[schema.SETTINGS.name]
    rows = {
        schema.find(schema.SETTING_NAMES, row.text("Setting")): row.number for row in table.rows()
    }
    changes: dict[Address, Value] = {}
    for name, value in values.items():
        if name not in rows:
            rows[name] = max([table.sheet.height, *rows.values()]) + 1
            changes[rows[name], table.columns["Setting"]] = name
        changes[rows[name], table.columns["Value"]] = value
    return workbook.book.putting(table.sheet.changed(changes))


def stamped(workbook: Workbook, values: Mapping[str, Value] | None = None) -> Book:
    """With its format, and any date order that was settled from sheets that may not come along."""
    stamp: dict[str, Value] = {"Format": schema.FORMAT}
    if workbook.dates.day_first is not None:
        stamp["Date order"] = "day-first" if workbook.dates.day_first else "month-first"
    return with_settings(workbook, {**stamp, **(values or {})})


def for_conversion(workbook: Workbook) -> Book:
    """The inputs and the rosters, without the reports that only an export keeps up to date."""
    book = stamped(workbook)
    return book.without(
        s.name for s in book.sheets if is_generated(s) and not schema.layout_of(s.name)
    )
