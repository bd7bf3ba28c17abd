"""Free days between two duties."""

from collections.abc import Iterator
from functools import cache
from itertools import product
from math import ceil

from rostertui.model.problem import Problem, Rule
from rostertui.rules.catalogue.in_a_row import runs
from rostertui.rules.registry import rule
from rostertui.rules.scope import DayTable, day_tables, source, successions
from rostertui.rules.terms import Term


@rule("days between", "dias entre", takes="Who Shifts Then Areas When Min Max", needs="Min|Max")
def days_between(problem: Problem, row: Rule) -> Iterator[Term]:
    """Free days after a duty on Shifts in Areas, before the next on Then (blank: the same
    shifts).
    """
    then = row.then or problem.posts({problem.shift_of(post) for post in row.posts})

    @cache
    def tables(gap: int, short: int) -> list[DayTable]:
        amounts = cache(lambda first: dict.fromkeys(product(first, then), short))
        return day_tables(problem, row.spots, gap, lambda spot: amounts(spot.posts))

    for person in row.people:
        least = ceil(row.low[person] or 0)
        for gap in range(1, min(least, problem.calendar.length + len(problem.history[person])) + 1):
            short = least - gap + 1
            yield from successions(problem, source(row, "day"), person, gap, tables(gap, short))
        yield from runs(problem, row, person, False, None, row.high[person])
