"""Stretches of work and of rest."""

from collections.abc import Iterator
from math import ceil

from rostertui.model.calendar import stretches
from rostertui.model.problem import Problem, Rule
from rostertui.rules.registry import rule
from rostertui.rules.scope import past_duties, source
from rostertui.rules.terms import Run, Term, holds

_COLUMNS = "Who Shifts Areas When Min Max"
_NO_LIMIT = 9999


@rule("days in a row", "dias seguidos", takes=_COLUMNS, needs="Min|Max")
def days_in_a_row(problem: Problem, row: Rule) -> Iterator[Term]:
    """The length of each stretch of days worked, on any shift or on Shifts."""
    for person in row.people:
        yield from runs(problem, row, person, True, row.low[person], row.high[person])


@rule("days off in a row", "folgas seguidas", takes=_COLUMNS, needs="Min|Max")
def days_off_in_a_row(problem: Problem, row: Rule) -> Iterator[Term]:
    """The length of each stretch of days off. Leave is never too long."""
    for person in row.people:
        yield from runs(problem, row, person, False, row.low[person], None)
        yield from runs(problem, row, person, False, None, row.high[person])


def runs(
    problem: Problem, row: Rule, person: int, working: bool, low: float | None, high: float | None
) -> Iterator[Run]:
    if high is None and (low or 0) <= 1:
        return
    least = ceil(low or 0)
    most = _NO_LIMIT if high is None else int(high)
    days = [spot.day for spot in row.spots if spot.day in problem.people[person].employed]
    if not working and high is not None:
        days = [day for day in days if problem.is_present(person, day)]
    for span in stretches(days):
        before, start_known = 0, False
        for day in range(-1, span.start - 1, -1):
            duties = past_duties(problem, person, day)
            if duties is None or holds(duties, row.posts) != working:
                start_known = duties is not None
                break
            before += 1
        if own := range(max(0, span.start), span.stop):
            origin, before = source(row, "day"), min(before, most)
            yield Run(origin, person, own, row.posts, working, least, most, before, start_known)
