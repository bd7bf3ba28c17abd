"""The rules that apply when a workbook states none."""

from rostertui.model.problem import Combine, Problem
from rostertui.model.words import fold
from rostertui.sheets.book import Sheet, Value
from rostertui.sheets.schema import RULES

REST_HOURS = 11
FAIR = "even nights and weekends"
COMBINES: dict[str, Combine] = {"contract hours": "squares", "wishes": "sum", FAIR: "squares"}
WISHES: dict[str, Value] = {"Rule": "wishes", "Weight": 1, "Objective": "wishes"}


def night_codes(problem: Problem) -> list[str]:
    return [
        shift.code
        for shift in problem.shifts
        if shift.passes_midnight
        or fold(shift.name or shift.code).startswith(("night", "noite", "noturno"))
        or (shift.start is None and not shift.name and fold(shift.code) == "n")
    ]


def default_rows(problem: Problem) -> list[dict[str, Value]]:
    nights = "; ".join(night_codes(problem))
    share: dict[str, Value] = {"Rule": "even share", "How": "share", "Weight": 1, "Objective": FAIR}
    rest: dict[str, Value] = {"Rule": "rest hours", "Min": REST_HOURS}
    return [
        *([rest] if any(shift.end for shift in problem.shifts) else []),
        {"Rule": "contract hours", "Weight": 1, "Objective": "contract hours"},
        WISHES,
        *([share | {"Shifts": nights}] if nights else []),
        share | {"When": "weekends"},
    ]


def describe(problem: Problem) -> str:
    timed = any(shift.end for shift in problem.shifts)
    rest = f"{REST_HOURS} hours' rest" if timed else "no rest rule (the shifts have no times)"
    return (
        f"No rules are given, so these apply: one shift a day, {rest}, and the aims "
        f"{', '.join(COMBINES)}."
    )


def rules_sheet(name: str, rows: list[dict[str, Value]]) -> Sheet:
    headings = [column.name for column in RULES.columns]
    return Sheet.of(name, [headings, *([row.get(heading) for heading in headings] for row in rows)])
