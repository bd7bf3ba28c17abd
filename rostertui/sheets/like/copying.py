"""The copy as a whole: which of its sheets take the new roster, and what they are then called."""

import datetime as dt
from collections import Counter, defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from rostertui.model.faults import Fault, Place
from rostertui.model.problem import Roster
from rostertui.model.words import counted
from rostertui.sheets.book import Address, RawBook
from rostertui.sheets.layout import Block
from rostertui.sheets.like.entries import SheetEntry, Spelling
from rostertui.sheets.like.refilling import Refill
from rostertui.sheets.like.titles import main_month
from rostertui.sheets.package.calculation import calculated
from rostertui.sheets.package.document import Document, Tab
from rostertui.sheets.package.references import BROKEN, sheets_named
from rostertui.sheets.package.sources import as_xlsx
from rostertui.sheets.write.canvas import sheet_name
from rostertui.sheets.write.carrying import NO_MACROS, SAVE_AS_XLSX
from rostertui.sheets.write.plain import plain_workbook


class Filled(NamedTuple):
    """`sheets` hold the `entries` that were written, and the first is for `month`.

    `cells` are those that were filled in or emptied, each with its sheet. `notes` name what could
    not be kept.
    """

    data: bytes
    sheets: list[str]
    month: dt.date
    entries: list[SheetEntry]
    cells: set[tuple[str, Address]]
    notes: list[Fault]


def filled_copy(
    theirs: RawBook,
    spelling: Spelling,
    old: Sequence[SheetEntry],
    roster: Roster,
    with_macros: bool,
) -> Filled:
    """`old` are the entries that their sheets hold now."""
    notes: list[Fault] = []
    document = _opened(theirs, with_macros, notes)
    broken = {place for place, cell in document.formulas() if BROKEN in (cell.formula or "")}
    entries = list(spelling.entries(roster, 2 * sum(bool(entry.area) for entry in old) > len(old)))
    blocks, is_new, is_added = _target(spelling, entries)
    sheets, refills = {sheet.name: sheet for sheet in theirs.sheets}, []
    for name, its in blocks.items():
        tab = document.duplicate(document.tab(name)) if is_added else document.tab(name)
        refills.append(
            Refill(tab, sheets[name], its, spelling, [e for e in old if e.sheet == name])
        )
    owners = [{owner for grid in each.plane.grids for owner in grid.owned()} for each in refills]
    for number, refill in enumerate(refills):
        if is_new:  # teams have a sheet each, and a newcomer goes on the last
            others = set().union(*owners) if refill is refills[-1] else spelling.everything
            _rename(refill.plane.tab, refill.retitler.text(refill.plane.tab.read_as))
            refill.with_new_dates(entries, others - owners[number])
        else:
            refill.in_place(entries)
        notes += refill.notes
    tabs = [refill.plane.tab for refill in refills]
    notes += _renamed_history(document) + _unshown(spelling, entries)
    document.open_at(tabs[0])
    names = [tab.name for tab in tabs]
    month = main_month([date for grid in refills[0].plane.grids for date in grid.dates])
    data = calculated(document, names)
    notes += _doubtful_formulas(document, broken, tabs if is_added else [])
    cells = {(each.plane.tab.name, at) for each in refills for at in each.plane.entry_cells()}
    return Filled(data, names, month, entries, cells, notes)


def _unshown(spelling: Spelling, entries: Sequence[SheetEntry]) -> list[Fault]:
    problem, shown = spelling.problem, {(entry.person, entry.date) for entry in entries}
    codes = Counter(
        absence.code.code
        for (person, day), absence in problem.absences.items()
        if spelling.layout.holds == "codes" and absence.code.minutes != 0
        if day in problem.calendar.days
        if (problem.people[person].name, problem.calendar.date(day)) not in shown
    )
    cure = "To show it, give it a row in Shifts, with Kind leave."
    return [
        Fault(Place(), f'"{code}" shows as an ordinary day off ({counted(days, "day")}).', cure)
        for code, days in codes.items()
    ]


def _opened(theirs: RawBook, with_macros: bool, notes: list[Fault]) -> Document:
    source = theirs.source
    data = source and as_xlsx(source)
    if source and not data:
        message = "Only its values and colours are kept, not its fonts, formulas or print set-up."
        notes.append(Fault(Place(source.name), message, SAVE_AS_XLSX))
    document = Document(data or plain_workbook(theirs))
    for tab, sheet in () if data else zip(document.tabs, theirs.sheets, strict=True):
        tab.read_as = sheet.name  # a CSV file's name may be more than a sheet can have
    if source and document.has_macros and not with_macros:
        notes.append(Fault(Place(source.name), NO_MACROS, "To keep them, end the name in .xlsm."))
    document.set_macros(with_macros)
    return document


def _target(
    spelling: Spelling, entries: Sequence[SheetEntry]
) -> tuple[dict[str, list[Block]], bool, bool]:
    """The blocks to fill, by sheet; whether they need new dates; and whether on a new sheet.

    A workbook with a sheet for each month gets another, like its latest.
    """
    layout, calendar = spelling.layout, spelling.problem.calendar
    blocks: dict[str, list[Block]] = defaultdict(list)
    dates: dict[str, set[dt.date]] = defaultdict(set)
    for block in layout.blocks:
        blocks[block.sheet].append(block)
        dates[block.sheet].update(block.dates.values())
    period = {calendar.date(day) for day in calendar.days}
    known = set().union(*dates.values())
    weekdays = {date.weekday() for date in known}
    needed = {d for d in period if d.weekday() in weekdays} | {
        entry.date for entry in entries if entry.code in spelling.hours
    }
    if needed <= known and layout.holds != "list":
        return {name: its for name, its in blocks.items() if dates[name] & period}, False, False
    model = max(dates.values(), key=lambda its: (2 * len(its & period) > len(its), max(its)))
    chosen = {
        name: its for name, its in blocks.items() if 2 * len(dates[name] & model) > len(model)
    }
    return chosen, True, len(chosen) < len(blocks) and 2 * len(model & period) <= len(model)


def _rename(tab: Tab, name: str) -> None:
    others = [each.name for each in tab.document.tabs if each is not tab]
    tab.document.rename({tab: sheet_name(name, others)})


def _renamed_history(document: Document) -> list[Fault]:
    notes = []
    for tab in (tab for tab in document.tabs if tab.name.lower() == "history"):
        _rename(tab, tab.name)
        message = f'It is now called "{tab.name}", since Excel keeps the name History for itself.'
        notes.append(Fault(Place(tab.read_as), message))
    return notes


def _doubtful_formulas(document: Document, broken: set[Place], added: Sequence[Tab]) -> list[Fault]:
    """The first that has lost a cell, and the first on a new sheet that names an older one."""
    formulas = [(place, cell.formula or "", cell.found) for place, cell in document.formulas()]
    lost = [
        p
        for p, formula, found in formulas
        if BROKEN in formula and found and found[0] not in broken
    ]
    new = {tab.name for tab in added}
    stale = [p for p, f, _ in formulas if p.sheet in new and sheets_named(f) - {p.sheet.lower()}]
    notes = []
    if lost:
        message = f"This formula named a day or a person that is gone ({len(lost)} in all)."
        notes.append(Fault(lost[0], message, "Mend it: it shows #REF!."))
    if stale:
        message = "This formula names the same sheet as it did in the month before."
        notes.append(
            Fault(stale[0], message, "If it carries something over, point it at that month.")
        )
    return notes
