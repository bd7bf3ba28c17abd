"""A front by evolution."""

import numpy as np

from moea.archive import Point, Vector
from moea.budget import Budget
from moea.nsga2 import nsga2
from rostertui.search.findings import Findings
from rostertui.search.goal import Goal
from rostertui.search.methods.anneal import Schedule, cool
from rostertui.search.methods.crossing import cross
from rostertui.search.methods.seeding import seed_front
from rostertui.search.methods.soundness import make_sound
from rostertui.search.workers import Workers

_POPULATION, _GENERATIONS = 32, 25
_LEAST_WORK = 0.01  # for a child
_KEPT_A_CHILD = 4
_RUINED = 1.5  # times its mother's cost: such a child could not recover in time, so she is mutated


def evolve(goal: Goal, found: Findings, workers: Workers, budget: Budget) -> None:
    """NSGA-II. The kernel mends each child, and mutates it by a short annealing run."""
    report = found.reporter("NSGA-II")

    def breed(
        mother: Point, father: Point, weights: Vector, seed: int, mine: Budget
    ) -> list[Point]:
        rng = np.random.default_rng(seed)
        parents = goal.model.unpack(mother.solution), goal.model.unpack(father.solution)
        walker = goal.walker(seed, weights, cross(*parents, rng))
        make_sound(walker, mine.part(mine.left / 4))
        if (
            not walker.found_sound
            or walker.best().rank(weights)[1] > _RUINED * mother.rank(weights)[1]
        ):
            walker.restart(parents[0])
        cool(walker, mine.part(mine.left), Schedule.reheated(rng))
        report(walker)
        return walker.finds()[:_KEPT_A_CHILD]

    each = max(_LEAST_WORK, budget.left * workers.threads / (_POPULATION * _GENERATIONS))
    nsga2(breed, found.points, _POPULATION, each, budget, workers.threads, workers.rng)


def evolved_front(goal: Goal, found: Findings, workers: Workers, budget: Budget) -> None:
    seed_front(goal, found, workers, budget)
    evolve(goal, found, workers, budget)
