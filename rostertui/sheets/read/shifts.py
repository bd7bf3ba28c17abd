"""The Shifts sheet: the legend of every grid."""

import re
from functools import partial

from rostertui.model.calendar import DAY_MINUTES
from rostertui.model.faults import Place
from rostertui.model.problem import AbsenceCode, Shift
from rostertui.model.words import counted, identity
from rostertui.sheets.table import Row, Table
from rostertui.sheets.values import hours_up_to, read_choice, read_time

KINDS = {"work|trabalho": "work", "leave|licenca|ferias|afastamento": "leave", "off|folga": "off"}
_LONG_HOURS, _LONGEST_HOURS = 16, 48


def read_shifts(table: Table) -> tuple[tuple[Shift, ...], tuple[AbsenceCode, ...]]:
    shifts, absences, seen = [], [], dict[str, int]()
    for row in table.rows():
        code = row.text("Code")
        if not row.has("Code") and any(map(row.has, table.columns)):
            row.fault("Code", "This shift has no code.", "Give it a short one, such as N.")
        if not code:
            continue
        if mark := re.search(r"[+@;,|]", code):
            row.fault(
                "Code",
                f'A code cannot hold "{mark[0]}", which joins codes in a cell.',
                "Rename it.",
            )
        if seen.setdefault(identity(code), row.number) != row.number:
            message = f'The code "{code}" is also in row {seen[identity(code)]}.'
            row.fault("Code", message, "Rename one; capitals make no difference.")
            continue
        kind = row.read("Kind", partial(read_choice, KINDS)) or "work"
        hours = row.read("Hours", partial(hours_up_to, _LONGEST_HOURS))
        minutes = None if hours is None else round(60 * hours)
        if kind == "work":
            shifts.append(_work(row, code, minutes))
        else:
            absences.append(AbsenceCode(code, row.text("Name"), minutes if kind == "leave" else 0))
    if not shifts and (table.usable or not table.texts):
        table.report.fault(
            Place(table.name, table.header + 1, 1), "There is no work shift.", "Add one a row."
        )
    return tuple(shifts), tuple(absences)


def _work(row: Row, code: str, minutes: int | None) -> Shift:
    start = row.read("Start", read_time)
    end = row.read("End", read_time)
    if not row.has("Hours") and not (row.has("Start") and row.has("End")):
        cure = "Give its Start and End, or its Hours; or set Kind to leave or off."
        row.fault(
            "Hours" if row.position("Hours") else "Code",
            f'It is not known how long "{code}" is.',
            cure,
        )
    elif row.has("End") and not row.has("Start"):
        row.fault("End", f'"{code}" has an End but no Start.', "Give both, or neither.")
    if start is None:
        return Shift(code, row.text("Name"), minutes or 0)
    length = (minutes or 0) if end is None else (end - start - 1) % DAY_MINUTES + 1
    if minutes is None and _LONG_HOURS * 60 < length < DAY_MINUTES:
        row.table.report.note(
            row.place("End"),
            f'"{code}" runs for {counted(length / 60, "hour")}.',
            "If that is not meant, use the 24-hour clock; if it is, fill in Hours.",
        )
    return Shift(
        code, row.text("Name"), length if minutes is None else minutes, start, start + length
    )
