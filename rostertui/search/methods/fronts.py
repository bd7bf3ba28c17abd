"""A front, by runs under many weightings."""

from functools import partial

import numpy as np

from moea.archive import Vector, matrix
from moea.budget import Budget
from rostertui.search.findings import Findings
from rostertui.search.goal import Goal
from rostertui.search.methods.anneal import ANNEALING
from rostertui.search.methods.columns import lines_for
from rostertui.search.methods.evolution import evolve
from rostertui.search.methods.polish import polish, polishing_time
from rostertui.search.methods.seeding import seed_front
from rostertui.search.methods.short_runs import SHORTEST_RUN, ShortRuns
from rostertui.search.workers import Workers

_ROUNDS = 6
_DIVING_SHARE = 0.8
_SPREADING_SHARE, _SPREADING_SHARE_WITH_DIVES = 0.5, 0.8
_FAR_APART = 1000  # weights, of which annealing would not see the lesser
_ARCHIVE_SIZE = 500


def _anneal_widely(found: Findings, workers: Workers, scale: Vector, budget: Budget) -> None:
    each_round, trapped = max(SHORTEST_RUN, budget.limit / _ROUNDS), False
    while not budget.over:
        before = matrix(found.points)
        runs = ShortRuns(found.reporter(ANNEALING), found.view(budget), each_round / 2, trapped)
        workers.each(partial(runs.run, scale), budget, each_round)
        trapped = np.array_equal(before, matrix(found.points))
        found.archive.prune(_ARCHIVE_SIZE)


def weighted_front(goal: Goal, found: Findings, workers: Workers, budget: Budget) -> None:
    """Seeds, spreads and then evolves."""
    seeding = seed_front(goal, found, workers, budget)
    if found.impossible and not found.has_sound_roster:
        return
    search = seeding.search
    share = _SPREADING_SHARE_WITH_DIVES if search else _SPREADING_SHARE
    spreading = budget.part(share * budget.left)
    seeding.dive_widely(spreading.part(_DIVING_SHARE * spreading.left))
    _anneal_widely(found, workers, seeding.scale, spreading.part(spreading.left))
    lines = search.lines if search else None
    if not lines and goal.weights.max() > _FAR_APART * goal.weights.min():
        lines = lines_for(goal, budget)
    evolve(goal, found, workers, budget.part(budget.left - polishing_time(lines, budget)))
    polish(lines, found, budget)
