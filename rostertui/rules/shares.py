"""Each person's fair share of the duties that a rule counts."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from rostertui.model.problem import Posts, Problem, Rule, Spot
from rostertui.model.words import fold
from rostertui.rules.contracts import daily_minutes, period_target


class Share(NamedTuple):
    """A share of this period's duties, and the running total and share from earlier ones."""

    now: float
    carried: float = 0
    carried_share: float = 0

    @property
    def target(self) -> float:
        return self.now + self.carried_share - self.carried


class Shares:
    """Divides each day's demand among those present who may work it, by contract."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        everyone = range(len(problem.people))
        daily = [daily_minutes(problem, person) for person in everyone]
        self.weights = [minutes or 0 for minutes in daily] if any(daily) else [1.0] * len(daily)
        self.expected = self._expected_duties()
        self.permitted = [problem.posts(None, me.areas) for me in problem.people]
        self.barred: dict[tuple[int, int], Posts] = defaultdict(frozenset)
        self.blocked: dict[tuple[int, int], Posts] = defaultdict(frozenset)
        for rule in problem.rules:
            if rule.weight is None:
                self._bar(rule)
        for request in problem.requests:
            for day, posts in request.spots if request.kind in ("unavailable", "only") else ():
                self.blocked[request.person, day] |= posts

    def _bar(self, rule: Rule) -> None:
        """Rotas and caps of zero take people off posts, and so off their share of them."""
        if rule.name == "reserved":
            people = [p for p in range(len(self.weights)) if p not in rule.people]
        else:
            capped = rule.name in ("shifts", "hours")
            people = [
                p for p in rule.people if rule.name == "only" or (capped and rule.high[p] == 0)
            ]
        for day, posts in rule.spots if people else ():
            barred = self.problem.all_posts - posts if rule.name == "only" else posts
            for person in people:
                self.barred[person, day] |= barred

    def _expected_duties(self) -> dict[tuple[int, int], float]:
        """Where demand is a range, it is taken as far up as the contracts would fill it."""
        problem = self.problem
        needs = [need for need in problem.demand if not need.group and need.area is not None]
        room = [(len(self.weights) if n.high is None else n.high) - n.low for n in needs]
        least = sum(need.low * problem.shifts[need.shift].minutes for need in needs)
        spare = sum(r * problem.shifts[n.shift].minutes for r, n in zip(room, needs, strict=True))
        supply = sum(period_target(problem, person) or 0 for person in range(len(self.weights)))
        fill = min(1, max(0, (supply - least) / spare)) if spare else 0
        return {
            (need.day, problem.post(need.shift, need.area or 0)): need.low + fill * extra
            for need, extra in zip(needs, room, strict=True)
        }

    def _open_to(self, person: int, spot: Spot) -> Posts:
        if not self.problem.is_present(person, spot.day):
            return frozenset()
        return (spot.posts & self.permitted[person]) - self.barred.get((person, spot.day), set())

    def of(self, rule: Rule, spots: Sequence[Spot]) -> dict[int, Share]:
        """The shares of the rule's people who have one. Running totals count per period only."""
        able = [
            person
            for person, weight in enumerate(self.weights)
            if weight
            and any(
                self._open_to(person, s) - self.blocked.get((person, s.day), set()) for s in spots
            )
        ]
        now = dict.fromkeys(able, 0.0)
        for spot in spots:
            duties = sum(self.expected.get((spot.day, post), 0) for post in spot.posts)
            sharing = [person for person in able if self._open_to(person, spot)]
            whole = sum(
                self.weights[p] for p in sharing if not self.problem.people[p].supernumerary
            )
            for person in sharing if whole else ():
                now[person] += duties * self.weights[person] / whole
        carried = self.carried(rule) if rule.per == "period" else {}
        return {p: Share(now[p], *carried.get(p, ())) for p in rule.people if p in now}

    def carried(self, rule: Rule) -> dict[int, tuple[float, float]]:
        """Running totals and shares. Totals typed without a share are shared out by contract."""
        label = fold(rule.label)
        known = {p: c for p in rule.people if (c := self.problem.carried.get((label, p)))}
        bare = [person for person, carried in known.items() if carried.share is None]
        rate = sum(known[p].total for p in bare) / (sum(self.weights[p] for p in bare) or 1)
        return {
            person: (total, rate * self.weights[person] if share is None else share)
            for person, (total, share) in known.items()
        }
