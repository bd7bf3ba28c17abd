"""The Staff sheet."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import partial

from rostertui.model.faults import Place
from rostertui.model.periods import Periods
from rostertui.model.problem import Absence, Person, Request, RequestKind, Spot
from rostertui.model.words import identity, split_list
from rostertui.sheets import limits
from rostertui.sheets.read.context import BLOCKED, Context, with_id
from rostertui.sheets.table import Row, Table
from rostertui.sheets.values import hours_up_to, read_amount, read_hours, read_yes

_ALWAYS = 100_000
_PERIOD_COLUMNS: dict[str, RequestKind] = {
    "Unavailable": "unavailable",
    "Only": "only",
    "Clinic": "clinic",
    "Wants": "want",
    "Avoids": "avoid",
}


def named_rows(table: Table) -> dict[str, Row]:
    """Each person's row, under the name that tells them from everyone else."""
    rows = []
    for row in table.rows():
        if row.text("Name"):
            rows.append(row)
        elif not row.has("Name") and any(map(row.has, table.columns)):
            row.fault(
                "Name", "This row has no name.", 'Add one, or write "Total" if it holds totals.'
            )
    if not rows and (table.usable or not table.texts):
        table.report.fault(
            Place(table.name, table.header + 1, 1),
            "There is nobody on the staff.",
            "Add a person a row.",
        )
    if len(rows) > limits.PEOPLE:
        message = f"There are {len(rows):,} people; the limit is {limits.PEOPLE:,}."
        rows[limits.PEOPLE].fault("Name", message, "Make a workbook for each ward.")
        return {}
    bearers = Counter(identity(row.text("Name")) for row in rows)
    named, seen = {}, dict[str, Row]()
    for row in rows:
        name, staff_id = row.text("Name"), row.text("ID")
        label = with_id(name, staff_id) if staff_id and bearers[identity(name)] > 1 else name
        first = seen.setdefault(identity(label), row)
        if first is row and staff_id:
            first = seen.setdefault(f"\0{identity(staff_id)}", row)
        if first is not row:
            cure = "Remove one row or, for two people, give each their own ID."
            row.fault(
                "Name",
                f'"{name}" is listed twice: row {first.number} has the same name or ID.',
                cure,
            )
        else:
            named[label] = row
    return named


def read_person(name: str, row: Row, context: Context) -> Person:
    calendar = context.problem.calendar
    weekly = row.read("Hours per week", partial(hours_up_to, 168))
    if weekly and weekly <= 1:
        message = f'"{row.text("Hours per week")}" looks like a share of full time.'
        row.fault("Hours per week", message, "Write the hours, such as 30.")
    in_period = row.read("Hours in period", partial(hours_up_to, 24 * limits.DAYS))
    if weekly is not None and in_period is not None:
        row.fault(
            "Hours in period", f"{name} has both weekly hours and hours in the period.", "Keep one."
        )
    first, last = (row.read(column, context.dates.read) for column in ("From", "Until"))
    if first and last and last < first:
        row.fault("Until", f"{name} leaves before joining.", "Put Until on or after From.")
    return Person(
        name=name,
        employed=range(
            calendar.day(first) if first else -_ALWAYS, calendar.day(last) + 1 if last else _ALWAYS
        ),
        areas=frozenset(row.read("Areas", context.areas.many) or range(len(context.problem.areas))),
        weekly_minutes=None if weekly is None else 60 * weekly,
        period_minutes=None if in_period is None else 60 * in_period,
        owed_minutes=60 * (row.read("Hours owed", read_hours) or 0),
        groups=tuple(split_list(row.text("Groups"))),
        supernumerary=bool(row.read("Supernumerary", read_yes)),
        place=row.place(),
    )


def read_standing_requests(person: int, row: Row, context: Context) -> Iterator[Request]:
    problem = context.problem
    for column, kind in _PERIOD_COLUMNS.items():
        spots = row.read(column, partial(context.spots, place=row.place(column)))
        if spots is not None and kind == "only":
            allowed = dict(spots)
            rest = (
                Spot(day, problem.all_posts - allowed.get(day, set()))
                for day in problem.calendar.days
            )
            spots = tuple(spot for spot in rest if spot.posts)
        if spots:
            yield Request(person, kind, spots, place=row.place(column))
    for area, weight in row.read("Avoids areas", partial(_avoided_areas, context)) or ():
        posts = problem.posts(None, [area])
        spots = tuple(Spot(day, posts) for day in problem.calendar.days)
        yield Request(person, "avoid", spots, weight, row.place("Avoids areas"))


def away_after_end(
    staff: Sequence[Row], context: Context
) -> Iterator[tuple[tuple[int, int], Absence]]:
    """Those who are Unavailable on the day after End, into which the last night would run."""
    problem = context.problem
    day = problem.calendar.length
    periods = Periods(problem.calendar, problem.shifts, range(day, day + 1), context.dates.read)
    for person, row in enumerate(staff):
        terms = row.read("Unavailable", lambda text: list(periods.read(text))) or ()
        if any(term.days and term.shifts is None for term in terms):
            yield (person, day), Absence(BLOCKED, row.place("Unavailable"))


def _avoided_areas(context: Context, text: str) -> list[tuple[int, float]]:
    """`ICU; Theatre (3)`, with an optional weight in brackets."""
    areas = []
    for part in filter(None, map(str.strip, text.split(";"))):
        weighted = None if part in context.areas else re.fullmatch(r"(.+?) ?\(([\d.,]+)\)", part)
        weight = read_amount(weighted[2]) if weighted else 1
        areas += [(area, weight) for area in context.areas.many(weighted[1] if weighted else part)]
    return areas
