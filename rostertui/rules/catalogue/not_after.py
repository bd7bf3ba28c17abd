"""Shifts that may not follow one another."""

from collections.abc import Iterator
from functools import cache
from itertools import product

from rostertui.model.problem import Posts, Problem, Rule
from rostertui.rules.registry import rule
from rostertui.rules.scope import Amounts, day_tables, source, successions
from rostertui.rules.terms import Term


@rule("not after", "nao apos", takes="Who Shifts Then Areas When", needs="Shifts|Then")
def not_after(problem: Problem, row: Rule) -> Iterator[Term]:
    """Then may not follow Shifts on the next day."""

    @cache
    def amounts(first: Posts) -> Amounts:
        return dict.fromkeys(product(first, row.then or problem.all_posts), 1)

    tables = day_tables(problem, row.spots, 1, lambda spot: amounts(spot.posts))
    for person in row.people:
        yield from successions(problem, source(row, "shift"), person, 1, tables)
