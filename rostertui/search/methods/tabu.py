"""Tabu search, after Oliveira: deal the duties out, then swap two people's duties."""

from moea.budget import Budget
from rostertui.search.kernel.arrays import Style
from rostertui.search.methods.anneal import MoveMix, Penalty, measure_scale
from rostertui.search.methods.soundness import start_afresh
from rostertui.search.task import Task

_CANDIDATES = 100
_TENURE = 10
_STEPS = 200
_PATIENCE = 50  # steps without a gain, for each cell


def tabu(task: Task, budget: Budget) -> None:
    """Each step takes the best of a sample of moves that touch no cell changed lately."""

    def job(seed: int, mine: Budget) -> None:
        walker = task.walker(seed, start=start)
        scale = measure_scale(walker, mine)
        penalty, mix = Penalty(scale), MoveMix()
        stale = 0
        while not mine.over and not walker.is_perfect:
            record = walker.best().rank(task.weights)
            style = Style(scale.typical, penalty.steer(walker), _CANDIDATES, _TENURE)
            walker.walk(mix.update(walker), _STEPS, mine, style)
            task.report(walker)
            stale = stale + _STEPS if walker.best().rank(task.weights) >= record else 0
            if stale > _PATIENCE * walker.state.roster.size:
                start_afresh(walker, mine)

    start = task.best()
    task.on_all_cores(job, budget)
