"""The same shifts on the same weekdays (the instability of Cid, San Felice and Hokama)."""

from collections import defaultdict
from collections.abc import Iterator

from rostertui.model.problem import Problem, Rule, Spot
from rostertui.rules.registry import rule
from rostertui.rules.scope import in_period, source
from rostertui.rules.terms import Term, Whole


@rule("same weekly pattern", "mesmo padrao semanal", takes="Who Shifts Areas When")
def same_weekly_pattern(problem: Problem, row: Rule) -> Iterator[Term]:
    """For each weekday and shift worked at all, each of its dates that is not worked."""
    slots: dict[tuple[int, int], list[Spot]] = defaultdict(list)
    for day, posts in in_period(row.spots):
        for shift, on_shift in enumerate(problem.shift_posts):
            if posts & on_shift:
                slots[day % 7, shift].append(Spot(day, posts & on_shift))
    for person in row.people:
        for slot in slots.values():
            spots = tuple(spot for spot in slot if problem.is_present(person, spot.day))
            if len(spots) > 1:
                yield Whole(source(row, "shift"), person, spots)
