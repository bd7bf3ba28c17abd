"""Variable neighbourhood search, after Meister, Wickert and Buriol."""

from math import inf

from moea.budget import Budget
from rostertui.search.kernel import moves
from rostertui.search.kernel.arrays import Style
from rostertui.search.kernel.walker import Walker
from rostertui.search.methods.anneal import ALL_MOVES, measure_scale
from rostertui.search.task import Task

# Change, swap and chain are the paper's. The last lets it pass rules about stretches of days.
_NEIGHBOURHOODS = ([moves.CHANGE], [moves.SWAP_DAY], [moves.CHAIN], ALL_MOVES)


def _descend(walker: Walker, budget: Budget, style: Style) -> None:
    """Go through the neighbourhoods, back to the first on a gain."""
    steps, position = min(50_000, 4 * walker.state.roster.size + 100), 0
    while position < len(_NEIGHBOURHOODS) and not budget.over:
        before = walker.current().rank(walker.state.weights)
        walker.walk(_NEIGHBOURHOODS[position], steps, budget, style)
        position = 0 if walker.current().rank(walker.state.weights) < before else position + 1


def vns(task: Task, budget: Budget) -> None:
    def job(seed: int, mine: Budget) -> None:
        walker = task.walker(seed, start=start)
        style = Style(0, 1000 * measure_scale(walker, mine).typical)
        people, days = task.model.shape
        while not mine.over:
            _descend(walker, mine, style)
            task.report(walker)
            if walker.current().rank(task.weights) > walker.best().rank(task.weights):
                walker.load(walker.record.best)
            day = int(walker.rng.integers(days))
            walker.walk([moves.SWAP_DAY], people // 8 + 2, mine, Style(inf, 0), range(day, day + 1))

    start = task.best()
    task.on_all_cores(job, budget)
