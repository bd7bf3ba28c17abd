"""Changes to the inputs, laid over the user's file, which is never touched.

An edit says what it means, not only where, so that it outlives changes to the file. One that no
longer fits lapses, and is never put in another cell.
"""

import datetime as dt
import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache
from itertools import islice
from pathlib import Path
from time import monotonic_ns
from typing import NamedTuple

from rostertui.jobs.absences import absence_entries
from rostertui.jobs.ward import Ward
from rostertui.model.faults import InputError, Place
from rostertui.model.problem import Demand, Problem
from rostertui.sheets import editing, schema
from rostertui.sheets.book import Address, RawBook, Sheet, Value, as_text
from rostertui.sheets.read.workbook import ParsedWorkbook
from rostertui.sheets.table import Table


@dataclass(frozen=True)
class Entered:
    """An Availability cell, cleared by a blank. `was` is what the cell held, once that is known."""

    name: str
    date: dt.date
    text: str
    was: str | None = None


@dataclass(frozen=True)
class Absent:
    """Sickness, as "NAME: PERIOD" in the period from `start`. Saved work of format 1 has these."""

    text: str
    start: dt.date


@dataclass(frozen=True)
class Replanned:
    """The first day that a re-plan may change."""

    date: dt.date


@dataclass(frozen=True)
class Needed:
    """One day's demand, as a Demand row that overrides the earlier ones."""

    date: dt.date
    shift: str
    area: str
    group: str
    low: int
    high: int | None
    ideal: int = 0

    @classmethod
    def like(cls, problem: Problem, need: Demand) -> "Needed":
        area = "" if need.area is None else problem.areas[need.area]
        date, shift = problem.calendar.date(need.day), problem.shifts[need.shift].code
        ideal = need.ideal if need.high is None else min(need.ideal, need.high)
        return cls(date, shift, area, need.group, need.low, need.high, ideal * (ideal > need.low))


@dataclass(frozen=True)
class Retyped:
    """Any cell or, in row 0, the sheet's name. Its row is known by the `texts` that it held."""

    sheet: str
    row: int
    column: int
    text: str
    texts: Sequence[str] = ()

    @classmethod
    def at(cls, book: RawBook, place: Place, text: str) -> "Retyped":
        texts = editing.row_texts(editing.sheet_named(book, place.sheet)).get(place.row, ())
        return cls(place.sheet, place.row, place.column, text, texts)


@dataclass(frozen=True)
class Replaced:
    """A whole sheet that rostertui keeps for itself."""

    sheet: Sheet


Edit = Entered | Absent | Replanned | Needed | Retyped | Replaced


class Amendment(NamedTuple):
    """Edits that are made, and undone, together. `moment` places it among other things to undo."""

    title: str
    edits: Sequence[Edit]
    moment: int = 0


def entered(problem: Problem, cells: Mapping[tuple[int, int], str]) -> list[Entered]:
    """From (person, day) cells."""
    return [
        Entered(problem.people[person].name, problem.calendar.date(day), text)
        for (person, day), text in cells.items()
    ]


def edits_towards(workbook: ParsedWorkbook, book: RawBook) -> list[Retyped]:
    """What makes the workbook's inputs those of this book."""
    edits: list[Retyped] = []
    for sheet in book.sheets:
        if kind := schema.kind_of(sheet.name):
            table = workbook.table(kind)
            old, new = table.sheet.unmerged(), sheet.unmerged()
            cells = {at: new.get(at, "") for at in old | new if old.get(at) != new.get(at)}
            edits += retyped_cells(table, cells)
    return edits


def retyped_cells(table: Table, cells: Mapping[Address, Value]) -> list[Retyped]:
    """A heading is retyped as it is, so that the edits lapse if the file's columns change."""
    if not cells:
        return []
    rows = editing.row_texts(table.sheet)
    heading = {(table.header, at): table.texts[table.header][at] for at in table.columns.values()}
    edits = dict(islice(heading.items(), 1)) | {at: as_text(value) for at, value in cells.items()}
    return [Retyped(table.name, *at, text, rows.get(at[0], ())) for at, text in edits.items()]


@dataclass(frozen=True)
class Inputs:
    """`book` is the file as it is on disk."""

    path: Path
    book: RawBook
    amendments: tuple[Amendment, ...] = ()
    undone: tuple[Amendment, ...] = ()

    def retyped(self) -> tuple[RawBook, list[Amendment]]:
        """The book with the edits that need no reading of it, and the amendments that lapsed."""
        book, lapsed = self.book, []
        for amendment in self.amendments:
            if (changed := _retype(book, amendment.edits)) is None:
                lapsed.append(amendment)
            book = changed or book
        return book, lapsed

    def read(self) -> tuple[Ward, list[Amendment]]:
        """The amended ward, and the amendments that lapsed."""
        book, lapsed = self.retyped()
        plain = Ward(book, self.path)
        fitting = [each for each in self.amendments if each not in lapsed]
        ward, unfit = _enter(plain, fitting)
        return ward, lapsed + unfit

    def reread(self) -> tuple["Inputs", Ward, list[Amendment]]:
        """As `read`, for a file that may have changed: an entry that it now refuses lapses too."""
        try:
            ward, lapsed = self.read()
        except InputError:
            book, lapsed = self.retyped()
            ward = Ward(book, self.path)
            for amendment in (each for each in self.amendments if each not in lapsed):
                try:
                    ward, unfit = _enter(ward, [amendment])
                except InputError:
                    unfit = [amendment]
                lapsed += unfit
        kept = tuple(each for each in self.amendments if each not in lapsed)
        return replace(self, amendments=kept), ward, lapsed

    def adding(self, amendment: Amendment, ward: Ward | None = None) -> "Inputs":
        """`ward` is what these inputs read as, if they can be read."""
        if ward:
            texts = _entries(ward)
            edits = [
                replace(e, was=texts.get((e.name, e.date), "")) if isinstance(e, Entered) else e
                for e in amendment.edits
            ]
            amendment = amendment._replace(edits=edits)
        amendment = amendment._replace(moment=monotonic_ns())
        return replace(self, amendments=(*self.amendments, amendment), undone=())

    def next_step(self, back: bool) -> Amendment | None:
        return next(reversed(self.amendments if back else self.undone), None)

    def stepped(self, back: bool) -> tuple["Inputs", str]:
        """After an undo or a redo, and what to say of it."""
        if not (last := self.next_step(back)):
            return self, f"There is nothing to {'undo' if back else 'redo'}"
        moved = last._replace(moment=monotonic_ns())
        if back:
            after = replace(self, amendments=self.amendments[:-1], undone=(*self.undone, moved))
        else:
            after = replace(self, amendments=(*self.amendments, moved), undone=self.undone[:-1])
        return after, f"{'Undone' if back else 'Redone'}: {last.title}"


def _retype(book: RawBook, edits: Sequence[Edit]) -> RawBook | None:
    """Rows are looked up before any is changed, since two edits may share one."""
    sheets = {sheet.name: sheet for sheet in book.sheets}
    rows_of = cache(lambda name: editing.row_texts(sheets[name]) if name in sheets else {})
    changes: dict[str, dict[Address, Value]] = defaultdict(dict)
    names = {}
    for edit in edits:
        if isinstance(edit, Replaced):
            book = book.putting(edit.sheet)
        elif isinstance(edit, Retyped) and not edit.row:
            if edit.sheet not in sheets:
                return None
            names[edit.sheet] = edit.text
        elif isinstance(edit, Retyped):
            if not (row := _row_meant(edit, rows_of(edit.sheet))):
                return None
            changes[edit.sheet][row, edit.column] = _as_typed(edit.text)
    for name, cells in changes.items():
        book = book.putting(sheets.get(name, Sheet(name, {})).changed(cells))
    for name, new_name in names.items():
        book = editing.renamed(book, editing.sheet_named(book, name), new_name)
    return book


def _row_meant(edit: Retyped, rows: Mapping[int, tuple[str, ...]]) -> int | None:
    if not edit.texts:
        return None if edit.row in rows else edit.row
    same = [row for row, texts in rows.items() if texts == tuple(edit.texts)]
    return same[0] if len(same) == 1 else edit.row if edit.row in same else None


def _as_typed(text: str) -> Value:
    """As a spreadsheet would take a small whole number, so that an export does not flag it."""
    return int(text) if re.fullmatch(r"0|[1-9][0-9]{0,2}", text) else text


def _entries(ward: Ward) -> dict[tuple[str, dt.date], str]:
    problem = ward.problem
    return {
        (problem.people[person].name, problem.calendar.date(day)): text
        for (person, day), text in editing.availability_texts(ward.workbook).items()
    }


def _enter(ward: Ward, amendments: Sequence[Amendment]) -> tuple[Ward, list[Amendment]]:
    if not amendments:
        return ward, []
    calendar, texts = ward.problem.calendar, _entries(ward)
    people = {me.name: person for person, me in enumerate(ward.problem.people)}

    def fits(edit: Edit) -> bool:
        if isinstance(edit, Absent):
            return edit.start == calendar.start
        if isinstance(edit, Entered):
            now = texts.get((edit.name, edit.date), "")
            if edit.name not in people or (edit.was not in (None, now) and now != edit.text):
                return False
        if isinstance(edit, Replanned):  # after the last day, if all have been worked
            return 0 <= calendar.day(edit.date) <= calendar.length
        return not isinstance(edit, Entered | Needed) or calendar.day(edit.date) in calendar.days

    cells: dict[tuple[int, int], str] = {}
    needs, lapsed, first_day = [], [], ward.problem.first_open_day
    for amendment in amendments:
        if not all(map(fits, amendment.edits)):
            lapsed.append(amendment)
            continue
        for edit in amendment.edits:
            if isinstance(edit, Absent):
                cells |= absence_entries(ward, [edit.text])
            elif isinstance(edit, Entered):
                texts[edit.name, edit.date] = edit.text
                cells[people[edit.name], calendar.day(edit.date)] = edit.text
            elif isinstance(edit, Replanned):
                first_day = calendar.day(edit.date)
            elif isinstance(edit, Needed):
                needs.append(_demand_row(edit))
    if cells or needs:
        workbook = ward.workbook  # each step changes a sheet of its own, so the tables still hold
        workbook = replace(workbook, book=editing.with_availability(workbook, cells))
        ward = Ward(editing.with_rows(workbook, schema.DEMAND, needs), ward.path)
    return ward.open_from(first_day), lapsed


def _demand_row(need: Needed) -> dict[str, str | int]:
    return {
        "Area": need.area,
        "Shift": need.shift,
        "When": as_text(need.date),
        "Group": need.group,
        "Min": need.low,
        "Max": "any" if need.high is None else need.high,
        "Ideal": need.ideal or "",
    }
