"""Weekends worked. A weekend belongs to the window in which it is first worked."""

from collections.abc import Iterator, Sequence
from math import floor, inf

from rostertui.model.calendar import stretches
from rostertui.model.problem import Problem, Rule, Spot
from rostertui.rules.registry import rule
from rostertui.rules.scope import bounds, in_period, past_duties, person_windows, source
from rostertui.rules.terms import Term, Touched, Whole, holds

Weekend = tuple[Spot, ...]


def _weekends(problem: Problem, row: Rule) -> list[Weekend]:
    spots = {spot.day: spot for spot in row.spots if problem.calendar.is_weekend(spot.day)}
    return [tuple(spots[day] for day in days) for days in stretches(spots)]


def _past_worked(problem: Problem, person: int, spots: Sequence[Spot]) -> list[bool]:
    known = ((past_duties(problem, person, day), posts) for day, posts in spots if day < 0)
    return [holds(duties, posts) for duties, posts in known if duties is not None]


def _touched(
    problem: Problem, row: Rule, person: int, weekends: Sequence[Weekend], low: float, high: float
) -> Iterator[Term]:
    undecided = [w for w in weekends if not any(_past_worked(problem, person, w))]
    groups = tuple(own for weekend in undecided if (own := in_period(weekend)))
    if groups:
        already = int(min(len(weekends) - len(undecided), high))
        yield Touched(source(row, "weekend"), person, groups, low, high, already)


@rule("weekends", "fins de semana", takes="Who Shifts Areas When Per Min Max", needs="Min|Max")
def weekends_worked(problem: Problem, row: Rule) -> Iterator[Term]:
    """Weekends on which any day is worked."""
    every = _weekends(problem, row)
    for person, window in person_windows(problem, row):
        low, high = bounds(row, person)
        inside = [
            weekend
            for weekend in every
            if any(spot.day in window.days for spot in weekend)
            and not any(
                _past_worked(problem, person, [s for s in weekend if s.day < window.days[0]])
            )
        ]
        if window.known(problem, person) != window.days:
            low = -inf
        elif low > 0 and inside:
            present = sum(any(problem.is_present(person, s.day) for s in w) for w in inside)
            low = floor(low * present / len(inside))
        yield from _touched(problem, row, person, inside, low, high)


@rule(
    "weekends in a row", "fins de semana seguidos", takes="Who Shifts Areas When Max", needs="Max"
)
def weekends_in_a_row(problem: Problem, row: Rule) -> Iterator[Term]:
    """Consecutive weekends on which any day is worked."""
    every = _weekends(problem, row)
    for person in row.people:
        if (most := row.high[person]) is not None:
            for first in range(len(every) - int(most)):
                run = every[first : first + int(most) + 1]
                if run[-1][0].day - run[0][-1].day <= 7 * int(most):
                    yield from _touched(problem, row, person, run, -inf, int(most))


@rule("whole weekends", "fins de semana inteiros", takes="Who Shifts Areas When")
def whole_weekends(problem: Problem, row: Rule) -> Iterator[Term]:
    """One day of a weekend worked without the other."""
    for weekend in _weekends(problem, row):
        for person in row.people:
            spots = [spot for spot in weekend if problem.is_present(person, spot.day)]
            past = _past_worked(problem, person, spots)
            own = in_period(spots)
            if own and len(own) + len(past) > 1:
                yield Whole(source(row, "day"), person, own, sum(past), past.count(False))
