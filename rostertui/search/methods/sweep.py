"""A front by weighted CP-SAT solves."""

from collections.abc import Sequence
from functools import partial
from math import prod

import numpy as np

from moea.archive import Archive, Point, Vector, best_of, matrix
from moea.budget import Budget
from moea.sweep import sweep
from rostertui.search.findings import Findings, Reporter
from rostertui.search.goal import Goal
from rostertui.search.kernel.arrays import Array
from rostertui.search.methods import exact
from rostertui.search.methods.fronts import spread
from rostertui.search.methods.opening import CP_SAT
from rostertui.search.methods.seeding import seed_front
from rostertui.search.methods.trades import Market, Packing
from rostertui.search.workers import Workers

_SPREADING_SHARE = 0.55
_WHOLE_SIZE, _WHOLE_ROUNDS = 200, 24  # of a problem that CP-SAT solves as it stands
_WORK_PER_SOLVE, _WORK_PER_CELL = 0.02, 6e-4
_STEP_SHARE = 0.3  # of what is left, for each step of stocking: the solves must get their turn
_WEIGHT_SPREAD = 0.7
_NEIGHBOURS, _CUTS = 6, 6


def _nearest(goal: Goal, points: Sequence[Point], hint: Point) -> list[Array]:
    """The more alike two rosters are, the smaller the trades between them."""
    rosters = np.array([goal.model.unpack(point.solution) for point in points])
    changes = (rosters != goal.model.unpack(hint.solution)).sum(axis=(1, 2))
    return list(rosters[np.argsort(changes, kind="stable")[:_NEIGHBOURS]])


def _cold_sweep(goal: Goal, found: Findings, workers: Workers, budget: Budget) -> None:
    """The paper's method as it stands: each solve is of the whole problem, from nothing."""

    def solve(weights: Vector, earlier: Sequence[Point], number: int, mine: Budget) -> Point | None:
        return exact.solve(goal, report, weights, None, seed + number, mine, earlier=earlier)

    report, seed, objectives = found.reporter(CP_SAT), workers.seed() // 2, len(goal.weights)
    sweep(solve, np.ones(objectives), 2 * objectives + 1, budget, workers.threads)


def _trade(
    report: Reporter, front: Sequence[Point], weights: Vector, seed: int, budget: Budget
) -> Point | None:
    """Solves near `weights` over the trades from one roster, each cut by the finds before it."""
    goal, rng, finds = report.found.goal, np.random.default_rng(seed), list[Point]()
    weights = weights * rng.lognormal(0, _WEIGHT_SPREAD, len(weights))
    market = Market(goal, best_of(front, weights))
    market.stock(_nearest(goal, front, market.hint), budget.part(_STEP_SHARE * budget.left))
    swaps = market.cheap_swaps(weights, rng, budget.part(_STEP_SHARE * budget.left))
    market.stock(swaps, budget.part(_STEP_SHARE * budget.left))
    while market.trades and not budget.over:
        near = weights * rng.lognormal(0, _WEIGHT_SPREAD, len(weights))
        # Dearer rosters seldom beat what the solve finds, and each cut slows it.
        cuts = [front[i] for i in np.argsort(matrix(front) @ near, kind="stable")[:_CUTS]]
        point = Packing(market).solve(near, cuts + finds, seed, budget)
        if not point:
            break
        finds.append(point)
    report.offer(finds)
    return min(finds, key=partial(Point.rank, weights=weights), default=None)


def swept_front(goal: Goal, found: Findings, workers: Workers, budget: Budget) -> None:
    """The sweep of Cid, San Felice and Hokama, from the rosters of a first front."""
    if not goal.warm_start:
        _cold_sweep(goal, found, workers, budget)
        return
    seeding = seed_front(goal, found, workers, budget)
    spread(seeding, found, workers, budget.part(_SPREADING_SHARE * budget.left))
    report, seed, known = found.reporter(CP_SAT), workers.seed() // 2, found.view(budget)

    def solve(weights: Vector, earlier: Sequence[Point], number: int, mine: Budget) -> Point | None:
        front = Archive()
        front.offer([*known(), *earlier])
        hint = front.best(weights)
        if is_small:
            return exact.solve(goal, report, weights, hint, seed + number, mine, earlier=earlier)
        found_here = (
            None if hint.violation else _trade(report, front.points, weights, seed + number, mine)
        )
        return found_here or hint

    each = _WORK_PER_SOLVE + _WORK_PER_CELL * prod(goal.model.shape)
    # Stocking holds Python's lock, so by the clock the threads take turns at it.
    rounds = int(budget.left / each / (1 if budget.by_work else workers.threads))
    is_small = goal.size <= _WHOLE_SIZE
    solves = workers.threads * (min(rounds, _WHOLE_ROUNDS) if is_small else rounds)
    sweep(solve, seeding.scale, max(8, solves), budget, workers.threads)
