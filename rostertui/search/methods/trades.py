"""CP-SAT's choice among trades. A trade gives a few people new lines and leaves the rest alone, so
its effect on every sum, and every sum of squares, is a constant. Choosing trades that share nobody
is set packing, which CP-SAT solves to the end.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import compress
from typing import Any, NamedTuple

import numpy as np
from ortools.sat.python import cp_model

from moea.archive import Point, Vector
from moea.budget import Budget
from rostertui.model.problem import Roster
from rostertui.search.cpsat import solver
from rostertui.search.goal import Goal
from rostertui.search.kernel import arrays
from rostertui.search.kernel.arrays import EPSILON, Array
from rostertui.search.methods.crossing import trading_groups
from rostertui.search.methods.exchanges import Exchange

_PARTS = 1000  # of a burden
_MOST = 10**12
_MOST_TRADES = 120
_WEIGHTINGS = 2  # for each exchange that is priced
_WORK_PER_SCORING, _WORK_PER_CELL = 3e-4, 6e-8
_QUICK_START: dict[str, Any] = {
    "cp_model_presolve": False,
    "symmetry_level": 0,
    "cp_model_probing_level": 0,
    "linearization_level": 2,  # the relaxation is nearly whole, so take all of it at once
    "add_lp_constraints_lazily": False,
}


class Trade(NamedTuple):
    """`change` is to each person's burdens, and last to the ward's, in parts."""

    people: Array
    lines: Array
    change: Array


class Market:
    """The trades on offer from one valid roster, the `hint`."""

    def __init__(self, goal: Goal, hint: Point) -> None:
        self.goal, self.hint = goal, hint
        self.roster, self._walker = goal.model.unpack(hint.solution), goal.walker(0, start=hint)
        self.powers = np.where(goal.model.tables.combine[:-1] == arrays.SQUARES, 2, 1)
        self.burdens = self._parts(self._walker.state.burden)
        self.trades: list[Trade] = []
        self._met: set[bytes] = set()

    def _parts(self, burdens: Array) -> Array:
        parts = np.rint(_PARTS * burdens[:, :-1] ** self.powers)
        return np.asarray(np.minimum(_MOST, parts), np.int64)

    def _burdens_of(self, rosters: Array, budget: Budget) -> Array:
        budget.charge(_WORK_PER_SCORING + _WORK_PER_CELL * rosters.size)
        return self._walker.burdens_of(rosters)

    def slopes(self, weights: Vector) -> Vector:
        """A root is weighed by its tangent at the hint."""
        return weights / np.where(self.powers == 2, 2 * np.maximum(self.hint.values, 1), 1)

    def exchanges(
        self, draw: Callable[[], Vector], rng: np.random.Generator, budget: Budget
    ) -> Iterator[Array]:
        """Rosters after a cyclic exchange, each the cheapest under weights that are drawn."""
        while not budget.over:
            exchange = Exchange(self.goal.model.tables, self.roster, rng)
            burdens = self._burdens_of(exchange.rosters, budget)[:, :-1]
            costs = burdens[..., :-1] ** self.powers
            for _ in range(_WEIGHTINGS):
                yield exchange.cheapest(costs @ self.slopes(draw()), burdens[..., -1] <= EPSILON)

    def stock(self, rosters: Iterable[Array], budget: Budget) -> None:
        """Take the trades that lead to each roster in turn, until there are enough."""
        for roster in rosters:
            if len(self.trades) >= _MOST_TRADES or budget.over:
                break
            for people in trading_groups(self.roster, roster):
                if (key := people.tobytes() + roster[people].tobytes()) not in self._met:
                    self._met.add(key)
                    traded = self.roster.copy()
                    traded[people] = roster[people]
                    change = self._parts(self._burdens_of(traded[None], budget)[0]) - self.burdens
                    if self._walker.broken <= EPSILON and change.any():
                        self.trades.append(Trade(people, roster[people], change))


class Packing:
    """Takes at most one trade a person. Where trades meet in a cover row or in a rule that ties
    people together, their effects may not add up: the kernel judges what comes back.
    """

    def __init__(self, market: Market) -> None:
        self.market, self.model = market, cp_model.CpModel()
        self.taken = [self.model.new_bool_var("") for _ in market.trades]
        self.hints = [0] * len(self.taken)
        theirs: list[list[cp_model.IntVar]] = [[] for _ in market.roster]
        for trade, taken in zip(market.trades, self.taken, strict=True):
            for person in trade.people:
                theirs[person].append(taken)
        for options in theirs:
            self.model.add_at_most_one(options)

    def roster(self, values: list[int]) -> Roster:
        roster = self.market.roster.copy()
        for trade in compress(self.market.trades, values):
            roster[trade.people] = trade.lines
        return self.market.goal.model.decode(roster.tobytes())

    def _total(self, objective: int) -> cp_model.LinearExprT:
        """In parts; for one of squares, before its root is taken."""

        def after(burden: int, changes: Array) -> cp_model.LinearExprT:
            return int(burden) + cp_model.LinearExpr.weighted_sum(self.taken, changes.tolist())

        burdens = self.market.burdens[:, objective]
        changes = np.array([trade.change[:, objective] for trade in self.market.trades])
        if self.market.goal.model.tables.combine[objective] != arrays.WORST:
            return after(burdens.sum(), changes.sum(axis=1))
        worst = self.model.new_int_var(0, _MOST, "")
        self.model.add_max_equality(worst, list(map(after, burdens, changes.T)))
        return worst

    def solve(
        self, weights: Vector, cuts: Sequence[Point], seed: int, budget: Budget
    ) -> Point | None:
        """The cheapest roster that beats each of `cuts` in something."""
        market, totals = self.market, list(map(self._total, range(len(weights))))
        self.model.minimize(
            cp_model.LinearExpr.weighted_sum(totals, market.slopes(weights).tolist())
        )
        for point in cuts:
            better = [self.model.new_bool_var("") for _ in totals]
            levels = np.minimum(_MOST, _PARTS * np.array(point.values) ** market.powers)
            for total, level, flag in zip(totals, levels, better, strict=True):
                most = int(level) - len(market.burdens)  # each person's part is rounded
                self.model.add(total <= most).only_enforce_if(flag)
            self.model.add_bool_or(better)
        answer = solver.run(self, budget, seed, hinted=False, **_QUICK_START)
        return market.goal.score(answer.roster) if answer.roster else None
