"""Demand: hard, unless a `cover` row gives it a price."""

from collections.abc import Iterator
from math import inf

from rostertui.model.faults import Place
from rostertui.model.problem import Problem, Rule
from rostertui.rules.registry import rule
from rostertui.rules.terms import Cover, Source, Term


@rule("cover", "cobertura", takes="Who Shifts Areas When", hows="under over")
def cover(problem: Problem, row: Rule) -> Iterator[Term]:
    """Makes demand soft: the price of each person `under` Min, `over` Max, or both."""
    return iter(())  # rows override one another, so `demand_terms` lowers them all at once


def demand_terms(problem: Problem) -> Iterator[Term]:
    everyone = frozenset(range(len(problem.people)))
    counted = frozenset(p for p in everyone if not problem.people[p].supernumerary)
    rows = [(r, frozenset(r.people), dict(r.spots)) for r in problem.rules if r.name == "cover"]
    unasked = [set(problem.all_posts) for _ in problem.calendar.days]
    for need in problem.demand:
        posts = problem.demand_posts(need)
        members = need.members or everyone
        matching = [r for r, who, on in rows if who == members and posts & on.get(need.day, set())]
        most = inf if need.high is None else need.high
        # A closed post is closed to trainees too.
        people = need.members or (counted if most else everyone)
        for side, low, high in ("under", need.low, inf), ("over", -inf, most):
            row = next((r for r in reversed(matching) if r.how in ("", side)), None)
            price = (row.weight, row.objective) if row else (None, "")
            if low > 0 or high < len(people):
                origin = Source("cover", need.place, "person", *price)
                yield Cover(origin, need.day, posts, people, low, high, group=need.group)
        if not need.group:
            unasked[need.day] -= posts
    closed = Source("cover", Place("Demand"), "person")
    for day, others in enumerate(unasked):
        yield from (Cover(closed, day, frozenset({p}), everyone, high=0) for p in sorted(others))
