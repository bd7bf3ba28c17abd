"""Demand: hard, unless a `cover` row gives it a price."""

from collections.abc import Iterator, Sequence
from math import inf

from rostertui.model.faults import Place
from rostertui.model.names import identity
from rostertui.model.problem import Demand, Problem, Rule
from rostertui.rules.registry import Implied, Objection, rule
from rostertui.rules.terms import Cover, Source, Term

COVER, IDEAL = "cover", "ideal"
_TOPICS = {"under": "unfilled post", "over": "person over the demand", IDEAL: "place under Ideal"}


def _groups_meant(problem: Problem, row: Rule) -> set[str]:
    """The Groups of Demand that a row's Who names; "" for the rows that have none."""
    people = frozenset(row.people)
    alike = {need.group for need in problem.demand if row.who and need.members == people}
    named = {group for group in alike if identity(group) == identity(row.who)}
    is_a_group = any(identity(g) == identity(row.who) for me in problem.people for g in me.groups)
    everyone = len(people) == len(problem.people) and not is_a_group
    return named or ({""} if everyone else alike)


def _check(problem: Problem, row: Rule) -> Iterator[Objection]:
    if not _groups_meant(problem, row):
        # A group of everyone has always been taken, for the rows that have no Group.
        fatal = len(row.people) < len(problem.people)
        message = "No Demand row asks for this group."
        yield Objection("Who", message, "Name its Group, or clear it.", fatal)
    elif row.has(IDEAL) and not any(need.ideal for need in problem.demand):
        yield Objection("How", "No Demand row has an Ideal.", "Give one, or drop this row.", False)


class _Prices:
    """Finds the last `cover` row for one side of a demand."""

    def __init__(self, problem: Problem, rules: Sequence[Rule]) -> None:
        self.problem = problem
        self.rows = [
            (row, _groups_meant(problem, row) or {""}, dict(row.spots))
            for row in reversed(rules)
            if row.name == COVER
        ]

    def row(self, need: Demand, side: str) -> Rule | None:
        posts = self.problem.demand_posts(need)
        for row, groups, on in self.rows:
            if side == IDEAL:
                fits = row.has(IDEAL) and (need.group in groups or not row.who)
            else:
                fits = row.how in ("", side) and need.group in groups
            if fits and posts <= on.get(need.day, set()):
                return row
        return None


def _implies(problem: Problem, rules: Sequence[Rule]) -> Implied | None:
    prices = _Prices(problem, rules)
    if any(need.ideal > need.low and not prices.row(need, IDEAL) for need in problem.demand):
        note = f'Each person short of Ideal counts 1 towards the aim "{COVER}".'
        return Implied(IDEAL, COVER, note)
    return None


def _demand_terms(problem: Problem) -> Iterator[Term]:
    everyone = frozenset(range(len(problem.people)))
    counted = frozenset(p for p in everyone if not problem.people[p].supernumerary)
    prices = _Prices(problem, problem.rules)
    # A shift that counts as others needs no row of its own.
    own_rows = {need.shift for need in problem.demand if not need.group}
    bounded = problem.posts(
        i for i, shift in enumerate(problem.shifts) if i in own_rows or not shift.counts_as
    )
    unasked = [set(bounded) for _ in problem.calendar.days]
    for need in problem.demand:
        own = problem.demand_posts(need)
        posts, members = problem.filling(own), need.members or everyone
        most = inf if need.high is None else need.high
        # A closed post is closed to trainees too, and a group of trainees alone counts them.
        people = (members & counted or need.members or counted) if most else members
        sides = [("under", need.low, inf), ("over", -inf, most)]
        if need.ideal > need.low:
            sides.append((IDEAL, need.ideal, inf))
        for side, low, high in sides:
            row = prices.row(need, side)
            price = (row.weight, row.objective) if row else (None, "")
            if low > 0 or high < len(people):
                origin = Source(COVER, need.place, "person", *price, _TOPICS[side])
                yield Cover(
                    origin,
                    need.day,
                    posts,
                    people,
                    low,
                    high,
                    group=need.group,
                    stand_ins=posts - own,
                )
        if not need.group:
            unasked[need.day] -= own
    closed = Source(COVER, Place("Demand"), "person")
    for day, others in enumerate(unasked):
        for own in (frozenset({post}) for post in sorted(others)):
            posts = problem.filling(own)
            yield Cover(closed, day, posts, everyone, high=0, stand_ins=posts - own)


@rule(
    COVER,
    "cobertura",
    takes="Who Shifts Areas When",
    hows="under|over|ideal",
    check=_check,
    standing=_demand_terms,
    implies=_implies,
)
def cover(problem: Problem, row: Rule) -> Iterator[Term]:
    """Makes demand soft: the price of each person `under` Min, `over` Max, or both; or short of
    `ideal`.
    """
    return iter(())  # rows override one another, so `_demand_terms` lowers them all at once
