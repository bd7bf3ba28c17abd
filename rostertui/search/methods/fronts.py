"""The three ways to a front."""

from collections.abc import Sequence
from functools import partial
from math import prod

import numpy as np

from moea.archive import Point, Vector, matrix
from moea.budget import Budget
from rostertui.search.methods.anneal import cool
from rostertui.search.methods.soundness import make_sound, start_afresh
from rostertui.search.task import Task

_EFFORT_PER_SQUARED_CELL = 1e-5  # what one run from full heat needs in order to settle
_MOST_LONG_RUNS = 12
_SHORT_RUNS = 100
_SHORT_HEATS = 0.4, 0.9
_AFRESH = np.inf  # a heat that keeps nothing of the roster
_IDLE_ROUNDS = 4  # after which the runs are taken to be trapped
_SOLVES = 16
_POPULATION, _GENERATIONS = 40, 60
_ARCHIVE_SIZE = 500


def _improve(
    task: Task, start: Point, weights: Vector, heat: float, seed: int, budget: Budget
) -> list[Point]:
    walker = task.walker(seed, weights, start)
    if heat == _AFRESH:
        start_afresh(walker, budget.part(budget.left / 2))
    cool(walker, budget, min(1, heat), task.report)
    return walker.finds()


def _scale(task: Task, first: Vector) -> Vector:
    """How much each objective is seen to vary, with a floor for those that have not yet."""
    values = matrix(task.archive.points)
    return np.asarray(np.ptp(values, axis=0) + 0.3 * values.mean(axis=0) + 0.1 * first)


def _round(task: Task, weightings: Vector, heats: Vector, budget: Budget, amount: float) -> None:
    """A run for each weighting, side by side, from the archive's best roster under it."""
    jobs = [
        partial(_improve, task, task.archive.best(weights), weights, heat, task.seed())
        for weights, heat in zip(weightings, heats, strict=True)
    ]
    budget.side_by_side(jobs, amount)


def seed_front(task: Task, budget: Budget) -> Vector:
    """Scout for the objectives' scales, then anneal at length near the balanced weights.

    Every way to a front starts so: short runs cannot build what one long run does.
    """
    first: Vector = np.maximum(np.array(task.best().values), 1e-3)
    scale = first
    hot = np.ones(task.workers)
    for _ in range(2):
        _round(task, np.tile(1 / scale, (task.workers, 1)), hot, budget, budget.limit / 50)
        scale = _scale(task, first)
    allowed = budget.limit / 2
    effort = _EFFORT_PER_SQUARED_CELL * prod(task.model.shape) ** 2
    runs = min(_MOST_LONG_RUNS, max(1, int(allowed / effort)))
    for run in range(runs):
        weightings = task.rng.lognormal(0, 1 if run else 0.35, (task.workers, len(scale))) / scale
        _round(task, weightings, hot, budget, allowed / runs)
    return scale


def annealed_front(task: Task, budget: Budget) -> None:
    """Short runs from the archive, under weights that range over orders of magnitude."""
    scale, idle = seed_front(task, budget), 0
    while not budget.over:
        weightings = task.rng.lognormal(0, 1.5, (task.workers, len(scale))) / scale
        heats = task.rng.uniform(*_SHORT_HEATS, task.workers)
        if idle >= _IDLE_ROUNDS:
            heats[0] = _AFRESH
        before = matrix(task.archive.points)
        _round(task, weightings, heats, budget, budget.limit / _SHORT_RUNS)
        idle = idle + 1 if np.array_equal(before, matrix(task.archive.points)) else 0
        task.archive.prune(_ARCHIVE_SIZE)


def nearby_front(task: Task, budget: Budget) -> None:
    """Short, cool runs from `task.start`, so that what they find resembles it."""
    walker = task.walker(task.seed())
    scale = np.maximum(np.array(walker.best().values), 1)
    make_sound(walker, budget.part(budget.left / 2))
    task.report(walker)
    while not budget.over:
        weightings = task.rng.dirichlet(np.full(len(scale), 2), task.workers) / scale
        jobs = [
            partial(_improve, task, walker.best(), weights, 0.4, task.seed())
            for weights in weightings
        ]
        budget.side_by_side(jobs, budget.limit / 12)


def swept_front(task: Task, budget: Budget) -> None:
    """The sweep of Cid, San Felice and Hokama. The kernel finds each solve's starting point."""
    from moea.sweep import sweep
    from rostertui.search.methods import exact

    warm = task.warm_start
    scale = seed_front(task, budget) if warm else np.ones(len(task.weights))
    base_seed, known = task.seed(), task.archive.points

    def solve(
        weights: Vector, earlier: Sequence[Point], number: int, budget: Budget
    ) -> Point | None:
        seed = (base_seed + number) % 2**31
        if not warm:
            return exact.solve(task, weights, None, seed, budget, earlier=earlier)
        start = min((*known, *earlier), key=lambda point: point.rank(weights))
        finds = _improve(task, start, weights, 0.7, seed, budget.part(0.85 * budget.left))
        fresh = [
            p for p in finds if not any(np.all(np.less_equal(e.values, p.values)) for e in earlier)
        ]
        hint = min(fresh or finds, key=lambda point: point.rank(weights))
        # In the time left, CP-SAT can gain on a window, but seldom on a whole problem.
        small = task.size <= 1000 * budget.left
        window = None if small else exact.pick_window(task, np.random.default_rng(seed), 400)
        found = exact.solve(task, weights, hint, seed, budget, window, earlier)
        return found if found and (not fresh or found.rank(weights) < hint.rank(weights)) else hint

    sweep(solve, scale, _SOLVES if warm else 2 * len(scale) + 1, budget, task.workers)


def evolved_front(task: Task, budget: Budget) -> None:
    """NSGA-II. A child takes a block of days from its father, which keeps each day's cover."""
    from moea.nsga2 import nsga2

    seed_front(task, budget)
    days = task.model.shape[1]

    def breed(
        mother: Point, father: Point, weights: Vector, seed: int, budget: Budget
    ) -> list[Point]:
        rng = np.random.default_rng(seed)
        child = task.model.unpack(mother.solution).copy()
        first = int(rng.integers(days))
        block = np.arange(first, min(days, first + int(rng.integers(1, max(2, days // 3)))))
        if rng.random() < 0.5:  # the same weekdays throughout, which keeps a weekly pattern too
            block = np.flatnonzero(np.isin(np.arange(days) % 7, block[:2] % 7))
        child[:, block] = task.model.unpack(father.solution)[:, block]
        walker = task.walker(seed, weights, child)
        # A parent crossed with itself would give nothing new.
        mend = start_afresh if mother == father else make_sound
        mend(walker, budget.part(budget.left / 4))
        cool(walker, budget.part(budget.left), rng.uniform(*_SHORT_HEATS), task.report)
        return walker.finds()

    child_budget = budget.limit / _GENERATIONS
    nsga2(breed, task.archive.points, _POPULATION, child_budget, budget, task.workers, task.rng)
