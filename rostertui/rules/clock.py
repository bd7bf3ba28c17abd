"""Time between shifts, reckoned across midnight and clock changes."""

from collections.abc import Iterator, Sequence
from functools import cache

from rostertui.model.calendar import DAY_MINUTES
from rostertui.model.problem import Posts, Problem, Shift, Spot
from rostertui.rules.scope import Amounts, DayTable, day_tables


def overlap(one: Shift, other: Shift) -> bool:
    """Whether two shifts of one day are known to share any time."""
    if one.start is None or one.end is None or other.start is None or other.end is None:
        return one is other
    return one.start < other.end and other.start < one.end


def rest_tables(
    problem: Problem, spots: Sequence[Spot], then: Posts | None, rest: int
) -> Iterator[tuple[int, list[DayTable]]]:
    """For each gap in days, the hours by which pairs of posts fall short of `rest` minutes."""
    calendar = problem.calendar
    ends = [shift.end for shift in problem.shifts]
    starts = [shift.start for shift in problem.shifts]
    Times = tuple[int | None, ...]

    @cache
    def shortfalls(first: Posts, finish: Times, begin: Times) -> Amounts:
        return {
            (earlier, later): (rest - (start - end)) / 60
            for earlier in first
            if (end := finish[problem.shift_of(earlier)]) is not None
            for later in then or problem.all_posts
            if (start := begin[problem.shift_of(later)]) is not None and start - end < rest
        }

    def real(day: int, times: Sequence[int | None], gap: int) -> Times:
        return tuple(
            None if t is None else calendar.elapsed(day, t + gap * DAY_MINUTES) for t in times
        )

    latest = max((end for end in ends if end is not None), default=0)
    for gap in range(1, (latest + rest + 60) // DAY_MINUTES + 1):

        def amounts(spot: Spot, gap: int = gap) -> Amounts:
            return shortfalls(spot.posts, real(spot.day, ends, 0), real(spot.day, starts, gap))

        yield gap, day_tables(problem, spots, gap, amounts)
