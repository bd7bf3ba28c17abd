"""A desk as JSON. Rosters are stored by names and dates, so they outlive changes to the
workbook.
"""

import datetime as dt
import hashlib
import json
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any
from weakref import WeakKeyDictionary

from rostertui.jobs.desk import Desk
from rostertui.jobs.replanning import with_absences
from rostertui.jobs.ward import Scored, Ward
from rostertui.model.faults import InputError
from rostertui.model.problem import Problem, Roster
from rostertui.model.words import counted
from rostertui.sheets.book import Book
from rostertui.sheets.read.rosters import Refitter, pieces, spell
from rostertui.sheets.read.workbook import BY_HAND

FORMAT = 1
Document = dict[str, Any]
_lines: "WeakKeyDictionary[Scored, dict[str, str]]" = WeakKeyDictionary()


def fingerprint(book: Book) -> str:
    return hashlib.sha256(
        repr([(sheet.name, sheet.cells) for sheet in book.sheets]).encode(errors="replace")
    ).hexdigest()


def _spelt(problem: Problem, roster: Roster) -> dict[str, str]:
    return {name: line for name, _, line in pieces(problem, roster)}


class Snapshot:
    """Quick to take, so that the slow spelling-out can be left to another thread."""

    def __init__(self, desk: Desk, inputs: str) -> None:
        self.problem = desk.ward.problem
        self.options = desk.options
        self.inputs = inputs
        self.entries = [replace(entry) for entry in desk.entries]
        self.pins = dict(desk.pins)
        self.limits = dict(desk.limits)
        self.absences = list(desk.absences)

    def document(self) -> Document:
        problem, options = self.problem, self.options
        for entry in self.entries:
            if entry.scored not in _lines:
                _lines[entry.scored] = _spelt(problem, entry.scored.roster)
        return {
            "format": FORMAT,
            "inputs": self.inputs,
            "start": str(problem.calendar.start),
            "settings": {"method": options.method, "time": options.time, "seed": options.seed},
            "objectives": sorted(options.objectives or ()),
            "limits": self.limits,
            "absences": self.absences,
            "pins": [
                [problem.people[p].name, day, spell(problem, duties)]
                for (p, day), duties in self.pins.items()
            ],
            "rosters": [
                {"number": e.number, "origin": e.scored.origin, "starred": e.starred, "own": e.own}
                | {"lines": _lines[e.scored], "before": e.before and _spelt(problem, e.before)}
                for e in self.entries
            ],
        }

    def encode(self) -> bytes:
        # In pieces, since one long call would hold up the screen's thread.
        return "".join(json.JSONEncoder().iterencode(self.document())).encode()


def restore(ward: Ward, inputs: str, documents: Sequence[Document]) -> tuple[Desk, str]:
    """A desk with the saved work, oldest first, and the file's own rosters; and what to tell the
    user.
    """
    desk = Desk(ward)
    same_period = [each for each in documents if each["start"] == str(ward.problem.calendar.start)]
    for absence in dict.fromkeys(text for each in same_period for text in each["absences"]):
        with suppress(InputError):
            desk.ward = with_absences(desk.ward, [absence])[0]
            desk.absences.append(absence)
    refitter = Refitter(desk.ward.problem)
    for document in documents:
        _restore_one(desk, document, refitter)
    changed = any(document["inputs"] != inputs for document in documents)
    resumed, posted = len(desk.entries), ward.workbook.posted
    for position, (roster, origin) in enumerate(ward.workbook.rosters):
        if (changed or not resumed or position == posted) and not desk.find(roster):
            entry = desk.add(desk.ward.judge(roster, origin), own=origin == BY_HAND)
            entry.starred = position == posted and len(ward.workbook.rosters) > 1
    message = (
        f"Resumed your work: {counted(resumed, 'roster')}, {counted(len(desk.pins), 'pin')}."
        if resumed
        else ""
    )
    if changed and resumed:
        invalid = sum(not entry.scored.verdict.valid for entry in desk.entries)
        message = (
            f"The inputs have changed, so saved rosters were scored afresh: {invalid} of "
            f"{len(desk.entries)} break a rule."
        )
    if refitter.dropped:
        message += (
            f" Left out, since the staff, shifts or dates have changed: "
            f"{counted(refitter.dropped, 'saved shift')}."
        )
    return desk, message.strip()


def _restore_one(desk: Desk, document: Document, refitter: Refitter) -> None:
    ward = desk.ward
    start = dt.date.fromisoformat(document["start"])
    calendar = ward.problem.calendar
    people = refitter.context.people

    def roster_of(lines: dict[str, str]) -> Roster:
        return refitter.roster((name, start, line) for name, line in lines.items())

    objectives = frozenset(document["objectives"]).intersection(ward.names) or None
    desk.options = replace(desk.options, **document["settings"], objectives=objectives)
    desk.limits = {name: most for name, most in document["limits"].items() if name in ward.names}
    for name, offset, text in document["pins"]:
        if name in people and (day := calendar.day(start) + offset) in calendar.days:
            desk.pins[people.one(name), day] = refitter.duties(people.one(name), text)
    first = not desk.entries
    for saved in document["rosters"]:
        roster = roster_of(saved["lines"])
        if any(map(any, roster)):
            entry = (not first and desk.find(roster)) or desk.add(
                ward.judge(roster, saved["origin"])
            )
            entry.number = saved["number"] if first else entry.number
            entry.starred = entry.starred or saved["starred"]
            entry.own = entry.own or saved["own"]
            entry.before = saved["before"] and roster_of(saved["before"])
