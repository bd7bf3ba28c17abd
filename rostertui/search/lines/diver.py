"""A handle on column generation: relax, dive, bound, and find one person's best line."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import Any, NamedTuple

import numpy as np

from moea.archive import Vector
from moea.budget import Budget
from rostertui.search.kernel.arrays import EPSILON, Array
from rostertui.search.lines.arrays import Pricer, Tuning
from rostertui.search.lines.costs import weighting
from rostertui.search.lines.graphs import LineModel
from rostertui.search.lines.master import iterate, restart
from rostertui.search.lines.memory import new_master, new_pricer

Watcher = Callable[[Array], bool]
_TALLY_PER_WORK = 7e8
_WORK_PER_CALL = 8e-5
_LONGEST_CALL = 0.03  # so that a stop is soon seen, and threads price at fresh duals
_EFFORT = 150_000.0
_SWEEPS = 8
_CLOSING = 0.15  # the share of a dive in which the pull rises steeply
_FIRM_PULL = 1.5
_STALLED, _FIXED_ROUNDS, _FIXING = 0.01, 8, 30


class Dive(NamedTuple):
    """The pull is nothing for the `settling` share of the rounds, then grows from `first_pull` to
    `last_pull`, and at the close to whatever it takes. It and `penalty` are in typical costs.
    """

    rounds: int
    penalty: float
    first_pull: float
    last_pull: float
    settling: float = 0.25

    def pull(self, progress: float) -> float:
        if progress < self.settling:
            return 0
        pulls = np.log([self.first_pull, self.last_pull, max(self.last_pull, _FIRM_PULL)])
        return float(np.exp(np.interp(progress, [self.settling, 1 - _CLOSING, 1], pulls)))


class Diver:
    """With several `threads`, they price different people for the one master problem.

    `duals` are the multipliers from just before the last dive's pull began, in typical costs.
    That dive `converged` if it reached one line a person with nothing left to move.
    """

    def __init__(self, lines: LineModel, seed: int, threads: int = 1) -> None:
        self.lines, self.rng = lines, np.random.default_rng(seed)
        self.master, self.pricer = new_master(lines), new_pricer(lines)
        shared = self.pricer.multipliers
        others = (new_pricer(lines)._replace(multipliers=shared) for _ in range(threads - 1))
        self._pricers = [self.pricer, *others]
        self.people, self.days = lines.graphs.layer.shape
        self.free, self.window = np.arange(self.people), range(self.days)
        self.duals, self.scale = self.master.multiplier.copy(), 1.0
        self.converged = False
        self._batch = threads
        self._fixed_rounds = np.zeros(self.people, int)

    def weigh(self, weights: Vector, values: Vector) -> None:
        """`start` must follow. The multipliers stay, in proportion, for the new weights."""
        self.master.multiplier[:] /= self.scale
        self.costs, self.scale, self.slip, self._of_rows = weighting(self.lines, weights, values)
        self.master.multiplier[:] *= self.scale

    def _settings(self, **more: Any) -> Tuning:
        return Tuning(self.scale, self.window.start, self.window.stop, _EFFORT)._replace(**more)

    def _iterate(self, pricer: Pricer, priced: Array, settings: Tuning) -> float:
        """Returns the work done."""
        iterate(self.lines.graphs, self.costs, self.master, pricer, self.free, priced, settings)
        work = float(pricer.tally["work"][0]) / _TALLY_PER_WORK + _WORK_PER_CALL
        pricer.tally["work"] = 0
        return work

    def start(self, roster: Array, free: Array | None = None, window: range | None = None) -> None:
        """Hold all of the roster but the `free` people's days in the window."""
        self.free = np.arange(self.people) if free is None else free
        self.window = window or range(self.days)
        self.master.best[:] = roster
        self.master.last_used[self.free] = self._fixed_rounds[:] = 0
        graphs = self.lines.graphs
        restart(graphs, self.costs, self.master, self.pricer, self.free, self._settings())

    def round(self, penalty: float, pull: float, budget: Budget) -> None:
        """A new column for each free person who is not fixed."""
        self._fixed_rounds -= 1
        order = self.rng.permutation(self.free[self._fixed_rounds[self.free] < 0])
        settings = self._settings(
            penalty=float(penalty * self.scale), pull=float(pull * self.scale)
        )
        batches = max(1, -(-len(order) // self._batch))
        adding = settings._replace(prices=len(self._pricers) == 1, sweeps=-(-_SWEEPS // batches))
        for batch in range(batches):
            if budget.over:
                return
            priced = order[batch::batches].copy()
            work = 0.0 if adding.prices else self._price_side_by_side(priced, settings)
            work += self._iterate(self.pricer, priced, adding)
            budget.charge(work)
            self._batch = max(len(self._pricers), int(_LONGEST_CALL * len(priced) / work))

    def _price_side_by_side(self, priced: Array, settings: Tuning) -> float:
        threads = len(self._pricers)
        with ThreadPoolExecutor(threads) as pool:
            shares = np.array_split(priced, threads)
            return max(pool.map(self._iterate, self._pricers, shares, [settings] * threads))

    def dive(self, dive: Dive, budget: Budget, watch: Watcher | None = None) -> Array:
        """Solve the relaxation roughly, then pull it to one line a person; faster, if the budget
        demands. Returns the best rounding met. `watch` is shown each, until it returns False.
        """
        heaviest = np.zeros(len(self.free))
        for done in range(dive.rounds):
            pull = dive.pull(max(done / dive.rounds, budget.progress))
            self.round(dive.penalty, pull, budget)
            if watch and not watch(self._rounded()):
                watch = None
            if not pull:
                self.duals = self.master.multiplier / self.scale
            before, heaviest = heaviest, self.master.share[self.free].max(axis=1)
            fractional = heaviest < 1 - EPSILON
            self.converged = bool(pull and not fractional.any() and self._is_settled())
            if budget.over or self.converged:
                break
            moved = np.abs(heaviest - before)[fractional]
            if pull and len(moved) and moved.mean() < _STALLED:
                self._fix(self.rng.choice(self.free[fractional]))
        return self.master.best.copy()

    def _rounded(self) -> Array:
        roster, master = self.master.best.copy(), self.master
        roster[self.free] = master.lines[self.free, master.share[self.free].argmax(axis=1)]
        return roster

    def _fix(self, person: int) -> None:
        """Cover can hold a fractional vertex against any pull, so branch: for a few rounds, hold
        one person to their heaviest column.
        """
        self.master.reward[person, self.master.share[person].argmax()] += _FIXING * self.scale
        self._fixed_rounds[person] = _FIXED_ROUNDS

    def _is_settled(self) -> bool:
        master = self.master
        return bool(np.abs(master.dual - master.multiplier).max(initial=0) < 1e-3 * self.scale)

    def lower_bound(self, budget: Budget) -> float:
        """The Lagrangian bound at the present multipliers. Everyone must be free on every day."""
        master, rows, slopes = self.master, self.lines.rows, self.costs.slopes
        master.dual[:] = duals = np.clip(master.multiplier, slopes[:, 0], slopes[:, -1])
        settings = self._settings(exhaustive=True, effort=10 * _EFFORT)
        for priced in np.array_split(self.free, len(self.free)):
            if budget.over:
                return 0
            budget.charge(self._iterate(self.pricer, priced, settings))
        loads = [*rows.kinks.T, np.zeros(len(duals))]
        least = np.min([rows.cost(self._of_rows, load) - duals * load for load in loads], axis=0)
        return float(master.least_cost.sum() + least.sum())

    def best_line(self, roster: Array, person: int, budget: Budget) -> Array:
        """With everyone else held, each row's dual is simply the cost of one more person."""
        self.start(roster, np.array([person]))
        load, rows = self.master.fixed_load, self.lines.rows
        self.master.dual[:] = rows.cost(self._of_rows, load + 1) - rows.cost(self._of_rows, load)
        settings = self._settings(exhaustive=True, effort=10 * _EFFORT)
        budget.charge(self._iterate(self.pricer, self.free, settings) + 3 * _WORK_PER_CALL)
        return self.master.priced_line[person]
