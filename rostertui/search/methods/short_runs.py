"""Many short annealing runs, each from the front's best roster under its own weights."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from moea.archive import Archive, Point, Vector, best_of
from moea.budget import Budget
from rostertui.search.findings import Reporter
from rostertui.search.methods.anneal import Schedule, improve
from rostertui.search.methods.seeding import random_weights

SHORTEST_RUN = 0.012
_AFRESH_SHARE = 0.3


class ShortRuns(NamedTuple):
    """The shortest spread the front, and the `longest` push it on. Where the front is `trapped`,
    some start from nothing.
    """

    report: Reporter
    known: Callable[[], Sequence[Point]]
    longest: float
    trapped: bool = False

    def run(self, scale: Vector, seed: int, budget: Budget) -> None:
        rng, own, goal = np.random.default_rng(seed), Archive(), self.report.found.goal
        longest = max(self.longest, SHORTEST_RUN)
        while not budget.over:
            weights = random_weights(scale, rng)
            own.offer([best_of(self.known(), weights)])
            work = SHORTEST_RUN * (longest / SHORTEST_RUN) ** rng.random() ** 3
            schedule = Schedule.reheated(rng)
            if self.trapped and rng.random() < _AFRESH_SHARE:
                work, schedule = longest, schedule._replace(heat=1, afresh=True)
            seed, start, part = int(rng.integers(2**31)), own.best(weights), budget.part(work)
            own.offer(improve(goal, self.report, start, weights, schedule, seed, part))
