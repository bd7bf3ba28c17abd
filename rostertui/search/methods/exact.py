"""CP-SAT on the whole problem or, where that is too large, fix-and-optimise on windows of it."""

from collections.abc import Sequence
from functools import partial

import numpy as np

from moea.archive import Point, Vector
from moea.budget import Budget
from rostertui.search.cpsat import solver
from rostertui.search.cpsat.encoding import Encoding, Window
from rostertui.search.methods.anneal import anneal
from rostertui.search.task import Task

WHOLE_MODEL_SIZE = 25_000
"""The most (person, day, post) variables that are worth solving at once."""
_WINDOW_SIZE = 1200


def pick_window(task: Task, rng: np.random.Generator, variables: int = _WINDOW_SIZE) -> Window:
    """A few people for long, or many for a few days."""
    people, days = task.model.shape
    cells = max(8, variables * people * days // task.size)
    length = min(days, int(rng.choice([4, 7, 14, 28, 56])))
    first = int(rng.integers(days - length + 1))
    count = min(people, max(2, cells // length))
    return Window(
        frozenset(rng.choice(people, count, replace=False).tolist()), range(first, first + length)
    )


def solve(
    task: Task,
    weights: Vector,
    hint: Point | None,
    seed: int,
    budget: Budget,
    window: Window | None = None,
    earlier: Sequence[Point] = (),
    workers: int = 1,
) -> Point | None:
    """One weighted solve. Whatever it proves about the whole problem is noted on the task."""
    rulebook = task.model.rulebook
    roster = task.model.decode(hint.solution) if hint else rulebook.problem.empty_roster()
    encoding = Encoding(rulebook.problem, rulebook.terms, roster, window, budget=budget)
    if budget.over:
        return None
    levels = [solver.level(encoding, objective) for objective in rulebook.objectives]
    solver.minimise(encoding, levels, weights)
    for point in earlier:
        solver.beat_in_something(encoding, levels, point.values)
    # Of the full searches, the one with the strongest relaxation is the one that proves bounds.
    strongest = (
        {"subsolvers": ["max_lp", "core", "quick_restart"]}
        if workers > 1
        else {"linearization_level": 2}
    )
    outcome = solver.run(encoding, budget, seed, workers, hinted=hint is not None, **strongest)
    if window is None and not earlier:
        task.impossible |= outcome.impossible
        if not task.wants_front and not outcome.impossible:
            task.bound = max(task.bound or 0, outcome.bound)
    if outcome.roster is None:
        return None
    task.offer([found := task.score(outcome.roster)])
    return found


def exact(task: Task, budget: Budget) -> None:
    whole = task.size <= WHOLE_MODEL_SIZE or not task.warm_start
    if task.warm_start:
        anneal(task, budget.part(min(budget.left / 4, task.size / 1000)))
    if whole:
        hint = task.best() if task.archive.points else None
        solve(task, task.weights, hint, task.seed(), budget.part(budget.left), workers=task.workers)
        return
    while not budget.over:
        step = partial(solve, task, task.weights, task.best())
        windows = [pick_window(task, task.rng) for _ in range(task.workers)]
        budget.side_by_side([partial(step, task.seed(), window=window) for window in windows], 3)
