"""A front by weighted CP-SAT solves."""

from collections.abc import Sequence
from functools import partial
from math import prod

import numpy as np

from moea.archive import Archive, Point, Vector, matrix
from moea.budget import Budget
from moea.sweep import sweep
from rostertui.search.findings import Findings
from rostertui.search.goal import Goal
from rostertui.search.kernel.arrays import Array
from rostertui.search.methods import exact
from rostertui.search.methods.anneal import ANNEALING, Schedule, improve
from rostertui.search.methods.opening import CP_SAT
from rostertui.search.methods.seeding import random_weights, seed_front
from rostertui.search.methods.trades import Market, Packing
from rostertui.search.workers import Workers

_DIVING_SHARE = 0.45
_WHOLE_SIZE, _WHOLE_ROUNDS = 200, 24  # of a problem that CP-SAT solves as it stands
_WORK_PER_SOLVE, _WORK_PER_CELL = 0.01, 3e-4
_WARMING_SHARE, _CROSSING_SHARE, _PRICING_SHARE = 0.25, 0.2, 0.5  # each of what is then left
_NEIGHBOURS, _CUTS, _MISSES = 6, 12, 3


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


def _near(weights: Vector, rng: np.random.Generator) -> Vector:
    return random_weights(1 / weights, rng)


def _trade(
    goal: Goal,
    start: Point,
    front: Sequence[Point],
    weights: Vector,
    rng: np.random.Generator,
    budget: Budget,
) -> list[Point]:
    """Solves near `weights` over the trades from `start`, each cut by the finds before it."""
    market, draw, finds = Market(goal, start), partial(_near, weights, rng), list[Point]()
    market.stock(_nearest(goal, front, start), budget.part(_CROSSING_SHARE * budget.left))
    pricing = budget.part(_PRICING_SHARE * budget.left)
    market.stock(market.exchanges(draw, rng, pricing), pricing)
    misses = 0
    while market.trades and misses < _MISSES and not budget.over:
        near = draw()
        # Dearer rosters seldom beat what the solve finds, and each cut slows it.
        cuts = [front[i] for i in np.argsort(matrix(front) @ near, kind="stable")[:_CUTS]]
        if point := Packing(market).solve(near, cuts + finds, int(rng.integers(2**31)), budget):
            finds.append(point)
        else:
            misses += 1
    return finds


def swept_front(goal: Goal, found: Findings, workers: Workers, budget: Budget) -> None:
    """The sweep of Cid, San Felice and Hokama. A short annealing run gives each solve its warm
    start: without one, the trades from the front's own rosters soon run dry.
    """
    if not goal.warm_start:
        _cold_sweep(goal, found, workers, budget)
        return
    seeding = seed_front(goal, found, workers, budget)
    seeding.dive_widely(budget.part(_DIVING_SHARE * budget.left))
    warming, report = found.reporter(ANNEALING), found.reporter(CP_SAT)
    seed, known = workers.seed() // 2, found.view(budget)

    def solve(weights: Vector, earlier: Sequence[Point], number: int, mine: Budget) -> Point | None:
        front, rng = Archive(), np.random.default_rng(seed + number)
        front.offer([*known(), *earlier])
        if is_small:
            hint = front.best(weights)
            return exact.solve(goal, report, weights, hint, seed + number, mine, earlier=earlier)
        weights, schedule = _near(weights, rng), Schedule.reheated(rng)
        hint, part = front.best(weights), mine.part(_WARMING_SHARE * mine.left)
        start, *_ = improve(goal, warming, hint, weights, schedule, seed + number, part)
        finds = [] if start.violation else _trade(goal, start, front.points, weights, rng, mine)
        report.offer(finds)
        return min([start, *finds], key=partial(Point.rank, weights=weights))

    each = _WORK_PER_SOLVE + _WORK_PER_CELL * prod(goal.model.shape)
    # Much of stocking holds Python's lock, so by the clock the threads take turns at it.
    rounds = int(budget.left / each / (1 if budget.by_work else workers.threads))
    is_small = goal.size <= _WHOLE_SIZE
    solves = workers.threads * (min(rounds, _WHOLE_ROUNDS) if is_small else rounds)
    sweep(solve, seeding.scale, max(8, solves), budget, workers.threads)
