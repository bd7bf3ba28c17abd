"""What people want and would rather avoid."""

from collections.abc import Iterator, Sequence

from rostertui.model.problem import Problem, Rule, Spot
from rostertui.rules.registry import rule
from rostertui.rules.terms import Cell, Source, Term


def claims(row: Rule, posts_by_day: dict[int, frozenset[int]], person: int, spot: Spot) -> bool:
    return person in row.people and bool(spot.posts & posts_by_day.get(spot.day, set()))


def any_unpriced(problem: Problem, rules: Sequence[Rule]) -> bool:
    rows = [(row, dict(row.spots)) for row in rules if row.name == "wishes"]
    return any(
        not any(claims(*row, request.person, spot) for row in rows)
        for request in problem.requests
        if request.kind in ("want", "avoid")
        for spot in request.spots
    )


@rule("wishes", "desejos", takes="Who Shifts Areas When")
def wishes(problem: Problem, row: Rule) -> Iterator[Term]:
    """The weight and objective of wishes. A later row overrides an earlier one."""
    rows = [other for other in problem.rules if other.name == row.name]
    position = next(i for i, other in enumerate(rows) if other is row)
    mine = dict(row.spots)
    later = [(other, dict(other.spots)) for other in rows[position + 1 :]]
    for request in problem.requests:
        if request.kind not in ("want", "avoid"):
            continue
        spots = tuple(
            spot
            for spot in request.spots
            if claims(row, mine, request.person, spot)
            and problem.is_present(request.person, spot.day)
            and not any(claims(*other, request.person, spot) for other in later)
        )
        weight = None if row.weight is None else row.weight * request.weight
        origin = Source(row.name, request.place, "unmet wish", weight, row.objective)
        if spots:
            yield Cell(origin, request.person, spots, "want" if request.kind == "want" else "avoid")
