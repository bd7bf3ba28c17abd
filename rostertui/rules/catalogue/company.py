"""People who should, or should not, share a shift."""

from collections.abc import Iterator

from rostertui.model.problem import Posts, Problem, Rule
from rostertui.rules.registry import rule
from rostertui.rules.scope import in_period, source
from rostertui.rules.terms import Cover, Term


def _sittings(problem: Problem, row: Rule) -> Iterator[tuple[int, Posts]]:
    """Each shift of each day: across the areas, or with How `area`, one area at a time."""
    for day, posts in in_period(row.spots):
        if row.how == "area":
            yield from ((day, frozenset({post})) for post in sorted(posts))
        else:
            yield from ((day, posts & shift) for shift in problem.shift_posts if posts & shift)


@rule("together", "juntos", takes="Who Shifts Areas When", needs="Who", hows="area")
def together(problem: Problem, row: Rule) -> Iterator[Term]:
    """When one of Who is on a shift, so are the others who are not absent."""
    for day, posts in _sittings(problem, row):
        people = frozenset(person for person in row.people if problem.is_present(person, day))
        if len(people) > 1:
            yield Cover(source(row, "person"), day, posts, people, whole=True)


@rule("apart", "separados", takes="Who Shifts Areas When Max", needs="Who", hows="area")
def apart(problem: Problem, row: Rule) -> Iterator[Term]:
    """At most one of Who, or Max, on the same shift."""
    limits = [most for person in row.people if (most := row.high[person]) is not None]
    people = frozenset(row.people)
    for day, posts in _sittings(problem, row):
        yield Cover(source(row, "person"), day, posts, people, high=min(limits, default=1))
