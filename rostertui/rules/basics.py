"""What holds in every problem, whatever the Rules sheet says."""

from collections import defaultdict
from collections.abc import Iterator
from functools import cache
from itertools import combinations_with_replacement

from rostertui.model.faults import Place
from rostertui.model.problem import Posts, Problem, Spot
from rostertui.rules.clock import overlap, rest_tables
from rostertui.rules.scope import Amounts, successions
from rostertui.rules.terms import Cell, Source, Succession, Term

_BANS = {"unavailable": "unavailable", "only": "unavailable", "clinic": "clinic"}


def availability_terms(problem: Problem) -> Iterator[Term]:
    every, days = problem.all_posts, problem.calendar.days
    overnight = problem.posts(i for i, shift in enumerate(problem.shifts) if shift.passes_midnight)

    def away(rule: str, place: Place, person: int, absent: list[int]) -> Iterator[Term]:
        if spots := tuple(Spot(day, every) for day in absent if day in days):
            yield Cell(Source(rule, place, "shift"), person, spots)
        yield from eves(place, person, absent)

    def eves(place: Place, person: int, absent: list[int]) -> Iterator[Term]:
        before = sorted({day - 1 for day in absent if 0 < day <= len(days)} - set(absent))
        if overnight and before:
            spots = tuple(Spot(day, overnight) for day in before)
            yield Cell(Source("runs into absence", place, "shift"), person, spots)

    for person, me in enumerate(problem.people):
        outside = [day for day in range(len(days) + 1) if day not in me.employed]
        yield from away("not employed", me.place, person, outside)
        if barred := every - problem.posts(None, me.areas):
            spots = tuple(Spot(day, barred) for day in days)
            yield Cell(Source("allowed areas", me.place, "shift"), person, spots)
    by_cell: dict[tuple[int, Place], list[int]] = defaultdict(list)
    for (person, day), absence in sorted(problem.absences.items(), key=lambda item: item[0]):
        by_cell[person, absence.place].append(day)
    for (person, place), absent in by_cell.items():
        yield from away("absent", place, person, absent)
    for request in problem.requests:
        if request.kind == "fixed":
            yield Cell(
                Source("fixed", request.place, "shift"), request.person, request.spots, "want"
            )
        elif request.kind in _BANS:
            origin = Source(_BANS[request.kind], request.place, "shift")
            yield Cell(origin, request.person, request.spots)
        if request.kind == "unavailable":
            whole_days = [day for day, posts in request.spots if posts == every]
            yield from eves(request.place, request.person, whole_days)


def sharing_terms(problem: Problem) -> Iterator[Term]:
    """One shift a day unless a `same day` row allows more, and never two at once."""

    @cache
    def clashes(allowed: tuple[Posts, ...]) -> Amounts:
        return {
            (one, other): 1
            for one, other in combinations_with_replacement(sorted(problem.all_posts), 2)
            if not any(one in posts and other in posts for posts in allowed)
            or overlap(*(problem.shifts[problem.shift_of(post)] for post in (one, other)))
        }

    rows = [(set(row.people), dict(row.spots)) for row in problem.rules if row.name == "same day"]
    same_day = Source("one shift at a time", Place("Shifts"), "shift")
    overnight = Source("overlapping shifts", Place("Shifts"), "hour")
    first_days = [Spot(day, problem.all_posts) for day in range(-2, problem.calendar.length)]
    overlaps = list(rest_tables(problem, first_days, None, 0))
    for person in range(len(problem.people)):
        days: dict[tuple[Posts, ...], list[int]] = defaultdict(list)
        for day in problem.calendar.days:
            days[tuple(on[day] for who, on in rows if person in who and day in on)].append(day)
        for allowed, these in days.items():
            yield Succession(same_day, person, tuple(these), 0, clashes(allowed))
        for gap, tables in overlaps:
            yield from successions(problem, overnight, person, gap, tables)
