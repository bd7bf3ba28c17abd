"""The first rosters of a front."""

from collections.abc import Iterable
from functools import partial
from itertools import cycle
from math import ceil, prod
from typing import NamedTuple

import numpy as np

from moea.archive import Point, Vector, matrix
from moea.budget import Budget
from rostertui.search.findings import Findings, Reporter
from rostertui.search.goal import Goal
from rostertui.search.methods.anneal import ANNEALING, Schedule, improve
from rostertui.search.methods.columns import lines_for, race, suits_dives
from rostertui.search.methods.line_search import LineSearch
from rostertui.search.methods.opening import insist
from rostertui.search.workers import Workers

_WORK_PER_SQUARED_CELL = 1e-5
_MOST_LONG_RUNS = 12
_USUAL_SHARE, _MOST_SHARE = 0.54, 0.8
_SPREADING_WORK = 7  # for the short runs that follow: with less, long runs do not repay their time
_ROUGH = 0.07  # of the work that settles a roster: what a large problem's long run gets first
_STRESS, _STRESSED_SPAN, _STRESSED_SHARE = 10, 6, 0.4
_RETURNING_HEAT = 0.6
_TRYING_SHARE = 0.35
_NEARLY_PERFECT = 6  # slips in all: a perfect roster, and so a front of one, may exist


class Seeding(NamedTuple):
    """How much each objective varies, and the line search if it beat annealing."""

    scale: Vector
    search: LineSearch | None

    def dive_widely(self, budget: Budget) -> None:
        """Under random weights, where dives pay."""
        if self.search:
            self.search.explore(partial(random_weights, self.scale), budget)


def _scale(found: Findings, first: Vector) -> Vector:
    """How much each objective is seen to vary, with a floor for those that have not yet."""
    values = matrix(found.points)
    return np.asarray(np.ptp(values, axis=0) + 0.3 * values.mean(axis=0) + 0.1 * first)


def _run(
    report: Reporter, start: Point, weights: Vector, first_aim: int | None, seed: int, mine: Budget
) -> Point:
    """One run from full heat or, given a `first_aim`, a hotter one that cares mostly for that aim
    and then a cool one that lets the others in.
    """
    goal, schedule = report.found.goal, Schedule.drawn(1, np.random.default_rng(seed))
    if first_aim is not None:
        stressed, hot = weights.copy(), schedule._replace(least_span=_STRESSED_SPAN)
        stressed[first_aim] *= _STRESS
        part = mine.part(_STRESSED_SHARE * mine.left)
        start = improve(goal, report, start, stressed, hot, seed, part)[0]
        schedule = schedule._replace(heat=_RETURNING_HEAT)
    return improve(goal, report, start, weights, schedule, seed, mine.part(mine.left))[0]


def _round(
    found: Findings,
    workers: Workers,
    runs: Iterable[tuple[Vector, int | None]],
    budget: Budget,
    amount: float,
    start: Point | None = None,
) -> list[Point]:
    """Runs side by side, from `start` or each from the archive's best roster under its weights."""
    run = partial(_run, found.reporter(ANNEALING))
    jobs = [
        partial(run, start or found.best(weights), weights, first_aim, workers.seed())
        for weights, first_aim in runs
    ]
    return budget.side_by_side(jobs, amount)


def _settling_work(goal: Goal) -> float:
    """What one run from full heat needs."""
    return _WORK_PER_SQUARED_CELL * prod(goal.model.shape) ** 2


def _seeding_work(goal: Goal, left: float) -> float:
    settling = _settling_work(goal)
    usual = min(_USUAL_SHARE * left, max(settling, left - _SPREADING_WORK))
    return min(max(usual, _ROUGH * settling), _MOST_SHARE * left)


def _best_first_aim(
    aims: list[int | None], found: Findings, workers: Workers, scale: Vector, budget: Budget
) -> int | None:
    """Try each from one roster. Credit it with the balance reached, and with its own aim's gain."""
    start, ends = found.best(1 / scale), list[Point]()
    rounds, untried = ceil(len(aims) / workers.threads), cycle(aims)
    for _ in range(rounds):
        runs = [(1 / scale, next(untried)) for _ in range(workers.threads)]
        ends += _round(found, workers, runs, budget, budget.limit / rounds, start)
    gains = (start.values - matrix(found.points).min(axis=0)) / scale
    costs = {
        aim: end.rank(1 / scale)[1] - (0 if aim is None else gains[aim])
        for aim, end in zip(aims, ends, strict=False)
    }
    return min(aims, key=costs.__getitem__)


def anneal_seeds(found: Findings, workers: Workers, budget: Budget) -> Vector:
    """Scout for the objectives' scales, then anneal at length near the balanced weights. Which
    aim settles first decides much, so half of the long runs put the best one first.
    """
    first: Vector = np.maximum(np.array(found.best().values), 1e-3)
    scale, threads = first, workers.threads
    for _ in range(2):
        _round(found, workers, [(1 / scale, None)] * threads, budget, budget.limit / 27)
        scale = _scale(found, first)
    aims = [None, *np.flatnonzero(matrix(found.points).min(axis=0)).tolist()]
    best = _best_first_aim(aims, found, workers, scale, budget.part(_TRYING_SHARE * budget.left))
    turns = cycle([aim for other in aims for aim in (best, other)])
    rounds = min(_MOST_LONG_RUNS, max(1, int(budget.left / _settling_work(found.goal))))
    for done in range(rounds):
        weightings = workers.rng.lognormal(0, 1 if done else 0.35, (threads, len(scale))) / scale
        runs = [(weights, next(turns)) for weights in weightings]
        _round(found, workers, runs, budget, budget.left / (rounds - done))
    return scale


def random_weights(scale: Vector, rng: np.random.Generator) -> Vector:
    """They range over orders of magnitude."""
    return rng.lognormal(0, 1.3, len(scale)) / scale


def seed_front(goal: Goal, found: Findings, workers: Workers, budget: Budget) -> Seeding:
    """Every way to a front starts so: short runs cannot build what a dive or one long run
    does. The roster that heads the front gets the most.
    """
    lines = lines_for(goal, budget) if suits_dives(goal) else None
    if not (search := race(lines, found, workers, budget)):
        insist(goal, found, workers, budget.part(budget.left * 0.7))
        if found.impossible and not found.has_sound_roster:
            return Seeding(np.ones(len(goal.weights)), None)
        seeding = budget.part(_seeding_work(goal, budget.left))
        return Seeding(anneal_seeds(found, workers, seeding), None)
    search.improve(budget.part(budget.left / 4))
    values = np.array(found.best().values)
    if (values / search.lines.typical_burden).sum() < _NEARLY_PERFECT:
        search.improve(budget.part(budget.left / 2))
    scale = _scale(found, 10 * search.lines.typical_burden)
    search.explore(partial(random_weights, scale), budget.part(budget.left / 4))
    return Seeding(_scale(found, 10 * search.lines.typical_burden), search)
