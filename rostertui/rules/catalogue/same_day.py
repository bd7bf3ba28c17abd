"""Shifts that share a day. `basics` bans every pair that no row of this rule allows."""

from collections.abc import Iterator

from rostertui.model.problem import Problem, Rule, Spot
from rostertui.rules.registry import rule
from rostertui.rules.scope import in_period, source
from rostertui.rules.terms import Tally, Term, Whole


@rule("same day", "mesmo dia", takes="Who Shifts Areas When Max", hows="together")
def same_day(problem: Problem, row: Rule) -> Iterator[Term]:
    """Shifts may share a day, at most Max of them. With How `together`: all or none, in one
    area.
    """
    origin = source(row, "shift")
    ones = (1,) * len(problem.all_posts)
    for spot in in_period(row.spots):
        by_area = [
            tuple(Spot(spot.day, frozenset({p})) for p in spot.posts if problem.area_of(p) == area)
            for area in range(len(problem.areas))
        ]
        for person in row.people:
            most = row.high[person]
            if row.how == "together":
                yield from (Whole(origin, person, spots) for spots in by_area if len(spots) > 1)
            elif most is None and row.weight is not None:
                most = 1
            if most is not None:
                yield Tally(origin, person, (spot,), ones, high=most)
