"""One kind of work against another."""

from collections.abc import Iterator
from math import inf

from rostertui.model.problem import Problem, Rule, Spot
from rostertui.rules.registry import rule
from rostertui.rules.scope import Window, bounds, person_windows, source
from rostertui.rules.terms import Tally, Term


@rule(
    "balance",
    "equilibrio",
    takes="Who Shifts Then Areas When Per Min Max",
    needs="Shifts Then",
    in_hours=True,
)
def balance(problem: Problem, row: Rule) -> Iterator[Term]:
    """Hours on Shifts less hours on Then. Max alone bounds the difference either way."""
    areas = {problem.area_of(post) for post in row.posts}
    then = (row.then or frozenset()) & problem.posts(None, areas)
    values = tuple(
        minutes * ((post in row.posts) - (post in then))
        for post, minutes in enumerate(problem.post_minutes)
    )
    for person, window in person_windows(problem, row):
        low, high = bounds(row, person, 60)
        if low == -inf:
            low, high = (0, 0) if high == inf else (-high, high)
        spots, past = (tuple(Spot(d, p | then) for d, p in s) for s in (window.spots, window.past))
        offset = Window(window.days, spots, past).past_total(problem, person, values)
        yield Tally(source(row, "hour"), person, spots, values, low, high, offset, 60)
