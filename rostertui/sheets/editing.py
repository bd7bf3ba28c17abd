"""Changing a workbook's cells while leaving the rest as the user typed it."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from rostertui.model.faults import Place
from rostertui.model.names import identity
from rostertui.sheets import build, schema
from rostertui.sheets import calendar_id as ids
from rostertui.sheets.book import Address, RawBook, Sheet, Value
from rostertui.sheets.read.grid import day_columns, person_rows
from rostertui.sheets.read.workbook import ParsedWorkbook, is_generated
from rostertui.sheets.table import Report, Table, tidy

UNWRITTEN = Place("new absence")
"""The place of an absence that the problem holds, but no cell does yet."""


def sheet_named(book: RawBook, name: str) -> Sheet:
    return next(sheet for sheet in book.sheets if sheet.name == name)


def renamed(book: RawBook, sheet: Sheet, name: str) -> RawBook:
    sheets = (replace(each, name=name) if each is sheet else each for each in book.sheets)
    return replace(book, sheets=tuple(sheets))


def row_texts(sheet: Sheet) -> dict[int, tuple[str, ...]]:
    """Each row that holds anything, from its first column to its last entry."""
    return {
        row: tuple(texts.get(column, "") for column in range(1, max(texts) + 1))
        for row, texts in tidy(sheet).items()
    }


def _availability(workbook: ParsedWorkbook) -> tuple[Table, dict[int, int], dict[int, int]]:
    """The sheet, which is made if there is none, with each person's row and each day's column."""
    problem, old = workbook.problem, workbook.tables.get(schema.AVAILABILITY.name)
    sheet = (
        old.sheet
        if old and old.header
        else Sheet.of(old.name if old else schema.AVAILABILITY.name, [["Name"]])
    )
    table = Table(sheet, schema.AVAILABILITY, Report())
    days = day_columns(table, problem.calendar, workbook.dates)
    people = person_rows(table, workbook.context(), [])
    return table, {p: row.number for p, row in people}, {d: column for column, d in days.items()}


def availability_texts(workbook: ParsedWorkbook) -> dict[tuple[int, int], str]:
    """What is typed in each (person, day) cell."""
    table, rows, columns = _availability(workbook)
    return {
        (person, day): table.texts[row][column]
        for person, row in rows.items()
        for day, column in columns.items()
        if column in table.texts[row]
    }


def unwritten_entries(workbook: ParsedWorkbook) -> dict[tuple[int, int], str]:
    """The text for each (person, day) cell of Availability that lags behind the problem.

    Those are the `UNWRITTEN` absences, and leave whose credit rests on the posted shifts under it.
    """
    problem = workbook.problem
    entries = {
        (person, day): problem.away_entry(person, day)
        for (person, day), absence in problem.absences.items()
        if (absence.missed is not None or absence.place == UNWRITTEN)
        and day in problem.calendar.days
    }
    bans = [(r.person, *r.spots[0]) for r in problem.requests if r.place == UNWRITTEN]
    typed = availability_texts(workbook) if entries or bans else {}
    for person, day, posts in bans:
        shifts = sorted(set(map(problem.shift_of, posts)))
        parts = [typed.get((person, day)), *(f"no {problem.shifts[s].code}" for s in shifts)]
        entries[person, day] = "X" if posts == problem.all_posts else "; ".join(filter(None, parts))
    return {cell: text for cell, text in entries.items() if typed.get(cell) != text}


def with_availability(workbook: ParsedWorkbook, entries: Mapping[tuple[int, int], str]) -> RawBook:
    """Enter (person, day) cells in place of what was there."""
    if not entries:
        return workbook.book
    problem, calendar = workbook.problem, workbook.problem.calendar
    table, rows, columns = _availability(workbook)
    sheet = table.sheet
    changes: dict[Address, Value] = {}
    for (person, day), text in sorted(entries.items()):
        if person not in rows:
            rows[person] = max([sheet.height, *rows.values()]) + 1
            changes[rows[person], table.columns["Name"]] = problem.people[person].name
        if day not in columns:
            columns[day] = max([sheet.width, *columns.values()]) + 1
            changes[table.header, columns[day]] = calendar.date(day)
        changes[rows[person], columns[day]] = text
    return workbook.book.putting(sheet.changed(changes))


def row_cells(table: Table, rows: Mapping[int, Mapping[str, Value]]) -> dict[Address, Value]:
    """The cells of rows that are given by number and heading, and any heading that they need."""
    columns, cells = dict(table.columns), dict[Address, Value]()
    for number, row in rows.items():
        for heading, value in row.items():
            if heading not in columns and value != "":
                columns[heading] = max([table.sheet.width, *columns.values()]) + 1
                cells[table.header or 1, columns[heading]] = heading
            if heading in columns:
                cells[number, columns[heading]] = value
    return cells


def with_rows(
    workbook: ParsedWorkbook, kind: schema.SheetKind, rows: Sequence[Mapping[str, Value]]
) -> RawBook:
    """Add rows, given by their headings, and any heading or sheet that they need."""
    if not rows:
        return workbook.book
    table = workbook.tables.get(kind.name)
    if not (table and table.header):
        return workbook.book.putting(
            replace(build.table(kind, rows), name=table.name if table else kind.name)
        )
    cells = row_cells(table, dict(enumerate(rows, table.sheet.height + 1)))
    return workbook.book.putting(table.sheet.changed(cells))


def stating_defaults(
    workbook: ParsedWorkbook, rows: Mapping[int, Mapping[str, Value]] | None = None
) -> RawBook:
    """With default rules in rows of their own: these, by number, or else all as they are.

    The aims get rows too, since the aim of a stated rule adds up its costs unless one says not.
    """
    if rows is None:
        book = with_rows(workbook, schema.RULES, [each.row for each in workbook.defaults])
    else:
        table = workbook.table(schema.RULES)
        book = workbook.book.putting(table.sheet.changed(row_cells(table, rows)))
    return with_rows(replace(workbook, book=book), schema.OBJECTIVES, _unlisted_aims(workbook))


def _unlisted_aims(workbook: ParsedWorkbook) -> list[dict[str, str]]:
    known = {identity(row.text("Objective")) for row in workbook.table(schema.OBJECTIVES).rows()}
    aims = [aim for aim in workbook.problem.objectives if identity(aim.name) not in known]
    if not known and all(aim.combine == "sum" for aim in aims):
        return []
    return [{"Objective": aim.name, "Combine": aim.combine} for aim in aims]


def inputs_only(book: RawBook) -> RawBook:
    """Without the sheets that export writes afresh."""
    return book.without(
        s.name for s in book.sheets if is_generated(s) or schema.kind_of(s.name) is schema.KEPT
    )


def with_settings(workbook: ParsedWorkbook, values: Mapping[str, Value]) -> RawBook:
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


def stamped(workbook: ParsedWorkbook, values: Mapping[str, Value] | None = None) -> RawBook:
    """The cells, made to read as the problem does now, even without the sheets of rosters.

    They get the format and the calendar's id too.
    """
    stamp: dict[str, Value] = {"Format": schema.FORMAT, ids.SETTING: str(ids.calendar_id(workbook))}
    if workbook.dates.day_first is not None:
        stamp["Date order"] = "day-first" if workbook.dates.day_first else "month-first"
    calendar, first_day = workbook.problem.calendar, workbook.problem.first_open_day
    if first_day != workbook.settings().first_open_day(calendar, workbook.dates):
        stamp[schema.REPLANNED_FROM] = calendar.date(first_day)
    book = with_availability(workbook, unwritten_entries(workbook))
    return with_settings(replace(workbook, book=book), {**stamp, **(values or {})})


def for_conversion(workbook: ParsedWorkbook) -> RawBook:
    """The inputs and the rosters, without the reports that only an export keeps up to date."""
    book = stamped(workbook)
    return book.without(
        s.name for s in book.sheets if is_generated(s) and not schema.kind_of(s.name)
    )
