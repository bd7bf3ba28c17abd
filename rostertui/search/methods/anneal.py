"""Simulated annealing, after Nascimento, with temperatures taken from the problem's own costs."""

from collections.abc import Callable
from math import sqrt
from typing import NamedTuple

import numpy as np

from moea.archive import Point, Vector
from moea.budget import Budget
from rostertui.search.findings import Findings, Reporter
from rostertui.search.goal import Goal
from rostertui.search.kernel.arrays import Array
from rostertui.search.kernel.memory import Style
from rostertui.search.kernel.moves import MOVE_COUNT
from rostertui.search.kernel.walker import Walker
from rostertui.search.methods.soundness import FIRM, start_afresh
from rostertui.search.workers import Workers

ANNEALING = "annealing"
Cooling = Callable[[float, float, float], float]
ALL_MOVES = tuple(range(MOVE_COUNT))
_FIRM_SHARE = 0.7
_REHEATS = 0.55, 1
_STEPS = 4000
_REPORTS = 20
_EFFORT_PER_CELL = 0.015
_HOT = 0.04  # of a typical rise in cost
_COLD, _FROZEN = 0.15, 0.05  # of a small one
_WHOLE_RUN_SPAN = 30  # hot over cold, even where most rises are small
_FINISHING_SHARE = 0.25
_MIX_SIZE = 200


class Scale(NamedTuple):
    """The sizes of a problem's own costs: a small rise, and a typical one."""

    small: float
    typical: float


def measure_scale(walker: Walker, budget: Budget) -> Scale:
    record = walker.record
    record.counts["rises"] = 0
    walker.walk(ALL_MOVES, _STEPS, budget, Style(0, FIRM))
    rises = record.rises[: record.counts["rises"][0]]
    if not len(rises):
        return Scale(1, 1)
    small, typical = np.quantile(rises, [0.03, 0.5])
    return Scale(max(float(small), typical / 1000), float(typical))


class Penalty:
    """The price of a broken rule, steered so that the walk keeps returning to sound rosters."""

    def __init__(self, scale: Scale) -> None:
        self.least = scale.typical / 10
        self.value = 10 * scale.typical
        self.most = 1e6 * scale.typical

    def steer(self, walker: Walker) -> float:
        unsound = walker.has_strayed
        self.value = min(self.most, max(self.least, self.value * (1.035 if unsound else 0.9)))
        return self.value


class MoveMix:
    """Favours the moves that have lately changed the most for their effort."""

    def __init__(self) -> None:
        self.tried = np.full(MOVE_COUNT, 100.0)
        self.taken = np.full(MOVE_COUNT, 1e-6)

    def update(self, walker: Walker) -> Array:
        record = walker.record
        memory = 0.5 ** (record.tried.sum() / 2e6)
        self.tried = memory * self.tried + record.tried
        self.taken = memory * self.taken + record.taken
        record.tried[:] = record.taken[:] = 0
        merit = (self.taken + 1e-3 * self.taken.mean()) / (self.tried + 1) + 1e-30
        return np.repeat(np.arange(MOVE_COUNT), (_MIX_SIZE * merit / merit.sum()).astype(int) + 1)


def geometric(hot: float, cold: float, progress: float) -> float:
    return float(hot * (cold / hot) ** progress)


def quadratic(hot: float, cold: float, progress: float) -> float:
    """Spends less time than geometric cooling where nothing moves any more."""
    return (sqrt(hot) + (sqrt(cold) - sqrt(hot)) * progress) ** 2


def _stride(budget: Budget) -> int:
    """Long runs take longer strides, so that they seldom wait for the interpreter's lock."""
    return int(_STEPS * min(3, max(1, 2 * budget.limit)))


class Schedule(NamedTuple):
    """Less `heat`, down to 0, keeps more of the roster. A run `afresh` keeps nothing of it.

    A `firm` run breaks no rule on its way. That settles the small costs far better where valid
    rosters are many, and is stuck where they are few.
    """

    heat: float = 1
    firm: bool = False
    cooling: Cooling = quadratic
    least_span: float = 2
    afresh: bool = False

    @classmethod
    def drawn(cls, heat: float, rng: np.random.Generator) -> "Schedule":
        """For one run of many, of which the best are kept: some are firm, and some not."""
        return cls(heat, firm=rng.random() < _FIRM_SHARE)

    @classmethod
    def reheated(cls, rng: np.random.Generator) -> "Schedule":
        """For one short run of many, from a roster that is good already."""
        return cls.drawn(rng.uniform(*_REHEATS), rng)


def cool(
    walker: Walker,
    budget: Budget,
    schedule: Schedule,
    report: Callable[[Walker], None] | None = None,
) -> None:
    """Anneal for the whole budget."""
    if schedule.afresh:
        start_afresh(walker, budget.part(budget.left / 2))
    scale = measure_scale(walker, budget)
    cold = _FROZEN * scale.small
    hottest = max(schedule.least_span * _COLD * scale.small, _HOT * scale.typical)
    hot = cold * (hottest / cold) ** schedule.heat
    penalty, mix, reported = Penalty(scale), MoveMix(), 0
    steps = _stride(budget)
    while not budget.over and not walker.is_perfect:
        temperature = schedule.cooling(hot, cold, budget.progress)
        price = FIRM if schedule.firm and walker.found_sound else penalty.steer(walker)
        walker.walk(mix.update(walker), steps, budget, Style(temperature, price))
        if report and budget.progress * _REPORTS > reported + 1 and budget.limit > 2:
            reported += 1
            report(walker)
    if report:
        report(walker)


def finish(walker: Walker, budget: Budget, warmth: float = 1) -> None:
    """Settle the small costs of the best roster, which detours through broken rules stir up."""
    walker.load(walker.record.best)
    scale, mix, steps = measure_scale(walker, budget), MoveMix(), _stride(budget)
    while not budget.over and not walker.is_perfect:
        temperature = quadratic(warmth * scale.small, _COLD * scale.small, budget.progress)
        walker.walk(mix.update(walker), steps, budget, Style(temperature, FIRM))


def improve(
    goal: Goal,
    report: Reporter,
    start: Point,
    weights: Vector,
    schedule: Schedule,
    seed: int,
    budget: Budget,
) -> list[Point]:
    """One run from `start`."""
    walker = goal.walker(seed, weights, start)
    cool(walker, budget, schedule, report)
    return walker.finds()


def anneal(
    goal: Goal, found: Findings, workers: Workers, budget: Budget, cooling: Cooling = quadratic
) -> None:
    """A small problem settles long before the time is up, and so gets several fresh starts."""
    people, days = goal.model.shape

    def job(seed: int, mine: Budget) -> None:
        walker = goal.walker(seed, start=start)
        for left in range(max(1, int(mine.limit / (_EFFORT_PER_CELL * people * days))), 0, -1):
            run = mine.part(mine.left / left)
            cooling_part = run.part(run.left * (1 - _FINISHING_SHARE))
            cool(walker, cooling_part, schedule, report)
            finish(walker, run.part(run.left))
            report(walker)
            if mine.over or walker.is_perfect:
                break
            start_afresh(walker, mine.part(mine.left / left))

    start, report = found.best(), found.reporter(ANNEALING)
    schedule = Schedule(cooling=cooling, least_span=_WHOLE_RUN_SPAN)
    workers.each(job, budget)
