"""The three ways to a front."""

from collections.abc import Sequence
from functools import partial

import numpy as np

from moea.archive import Point, Vector, matrix
from moea.budget import Budget
from moea.weights import spans
from rostertui.search.methods.anneal import TUNE, cool
from rostertui.search.methods.soundness import make_sound
from rostertui.search.task import Task


def _improve(
    task: Task, start: Point, weights: Vector, heat: float, seed: int, budget: Budget
) -> list[Point]:
    walker = task.walker(seed, weights, start)
    cool(walker, budget, heat, task.report)
    return walker.finds()


def scout(task: Task, budget: Budget) -> Vector:
    """Find a rough front. Returns the scale of each objective."""

    first = task.best()
    scale = np.maximum(np.array(first.values), 1e-3)
    for _ in range(2):
        improve = partial(_improve, task, task.archive.best(1 / scale), 1 / scale, 1)
        task.on_all_cores(improve, budget, budget.limit / 50)
        values = matrix(task.archive.points)
        scale = (
            spans(values)
            + TUNE.get("rel", 0.3) * values.mean(axis=0)
            + 0.02 * np.array(first.values)
        )
    return scale


def annealed_front(task: Task, budget: Budget) -> None:
    """Long runs near the balanced weights, then short ones from the archive under any weights."""
    scale = scout(task, budget)
    objectives = len(scale)
    long_runs = TUNE.get("long", 2)
    for _ in range(long_runs):
        jobs = []
        for _ in range(task.workers):
            weights = task.rng.dirichlet(np.full(objectives, 8)) / scale
            jobs.append(
                partial(_improve, task, task.archive.best(weights), weights, 1, task.seed())
            )
        budget.side_by_side(jobs, budget.limit * TUNE.get("share", 0.5) / long_runs)
    while not budget.over:
        jobs = []
        for _ in range(task.workers):
            weights = task.rng.dirichlet(np.full(objectives, TUNE.get("alpha", 1))) / scale
            heat = task.rng.uniform(TUNE.get("h0", 0.4), TUNE.get("h1", 0.9))
            jobs.append(
                partial(_improve, task, task.archive.best(weights), weights, heat, task.seed())
            )
        budget.side_by_side(jobs, budget.limit / TUNE.get("short", 60))
        task.archive.prune(300)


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
    scale = scout(task, budget) if warm else np.ones(len(task.weights))
    base_seed, known = task.seed(), task.archive.points

    def solve(
        weights: Vector, earlier: Sequence[Point], number: int, budget: Budget
    ) -> Point | None:
        seed = (base_seed + number) % 2**31
        if not warm:
            return exact.solve(task, weights, None, seed, budget, earlier=earlier)
        start = min((*known, *earlier), key=lambda point: point.rank(weights))
        finds = _improve(task, start, weights, 1, seed, budget.part(0.85 * budget.left))
        fresh = [
            p for p in finds if not any(np.all(np.less_equal(e.values, p.values)) for e in earlier)
        ]
        hint = min(fresh or finds, key=lambda point: point.rank(weights))
        # In the time left, CP-SAT gains on a window of all but the smallest problems, or not at all.
        small = task.size <= 1000 * budget.left
        window = None if small else exact.pick_window(task, np.random.default_rng(seed), 400)
        found = exact.solve(task, weights, hint, seed, budget, window, earlier)
        return found if found and (not fresh or found.rank(weights) < hint.rank(weights)) else hint

    sweep(
        solve, scale, TUNE.get("solves", 16) if warm else 2 * len(scale) + 1, budget, task.workers
    )


def evolved_front(task: Task, budget: Budget) -> None:
    """NSGA-II. A child takes a block of days from its father, which keeps each day's cover."""
    from moea.nsga2 import nsga2

    scale = scout(task, budget)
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
        make_sound(walker, budget.part(budget.left / 4))
        cool(
            walker,
            budget.part(budget.left),
            rng.uniform(TUNE.get("h0", 0.4), TUNE.get("h1", 0.9)),
            task.report,
        )
        return walker.finds()

    weightings = task.rng.dirichlet(np.full(len(scale), 8), task.workers) / scale
    jobs = [partial(_improve, task, task.archive.best(w), w, 1, task.seed()) for w in weightings]
    budget.side_by_side(jobs, budget.limit / 4)
    nsga2(breed, task.archive.points, 40, budget.limit / 60, budget, task.workers, task.rng)
