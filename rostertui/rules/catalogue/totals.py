"""Hours and shifts worked in a window."""

from collections.abc import Iterator
from math import floor, inf

from rostertui.model.problem import Problem, Rule
from rostertui.rules.registry import rule
from rostertui.rules.scope import bounds, person_windows, source
from rostertui.rules.terms import Tally, Term

_COLUMNS = "Who Shifts Areas When Per Min Max"


@rule("hours", "horas", takes=_COLUMNS, needs="Min|Max", hows="squared", in_hours=True)
def hours(problem: Problem, row: Rule) -> Iterator[Term]:
    """Hours worked in each day, week, month, rolling window or the period."""
    return _totals(problem, row, problem.post_minutes, "hour", 60)


@rule("shifts", "turnos", takes=_COLUMNS, needs="Min|Max", hows="squared")
def shifts(problem: Problem, row: Rule) -> Iterator[Term]:
    """Shifts worked in each day, week, month, rolling window or the period."""
    return _totals(problem, row, (1,) * len(problem.all_posts), "shift", 1)


def _totals(
    problem: Problem, row: Rule, values: tuple[int, ...], unit: str, per_unit: int
) -> Iterator[Term]:
    origin, squared = source(row, unit), row.how == "squared"
    for person, window in person_windows(problem, row):
        low, high = bounds(row, person, per_unit)
        if window.known(problem, person) != window.days:
            low = -inf  # the days that are not seen may make it up
        elif low > 0:
            days = [spot.day for spot in (*window.past, *window.spots)]
            present = sum(problem.is_present(person, day) for day in days)
            low = low if present == len(days) else floor(low * present / len(days))
        if low > 0 or high < inf:
            # What History alone did wrong cannot be mended now.
            past = int(min(window.past_total(problem, person, values), high))
            yield Tally(origin, person, window.spots, values, low, high, past, per_unit, squared)
