"""One search from start to finish."""

from collections.abc import Callable
from functools import partial

from moea.budget import Budget
from rostertui.rules.explainer import Explainer
from rostertui.search.diagnosis.clash import Clash
from rostertui.search.diagnosis.counting import plain_clashes
from rostertui.search.diagnosis.report import Diagnosis
from rostertui.search.methods import fronts
from rostertui.search.methods.anneal import anneal, cool, geometric
from rostertui.search.methods.opening import PROVABLE_SIZE, first_try, insist
from rostertui.search.methods.single import best_roster, exact
from rostertui.search.methods.tabu import tabu
from rostertui.search.methods.vns import vns
from rostertui.search.task import Task

Method = Callable[[Task, Budget], None]
_DIAGNOSIS_LIMIT = 6.0


def _replan(task: Task, budget: Budget) -> None:
    from rostertui.search.methods.fewest_changes import fewest_changes

    fewest_changes(task, budget)


_FOR_A_FRONT: dict[str, Method] = {
    "auto": fronts.annealed_front,
    "sweep": fronts.swept_front,
    "nsga2": fronts.evolved_front,
    "nearby": fronts.nearby_front,
    "replan": _replan,
}
_FOR_ONE: dict[str, Method] = {
    "sweep": exact,
    "exact": exact,
    "anneal": partial(anneal, cooling=geometric),
    "vns": vns,
    "tabu": tabu,
}


def run_search(task: Task, method: str, explainer: Explainer, budget: Budget) -> Diagnosis | None:
    """Fill the task's archive. Returns a diagnosis if it holds no valid roster."""
    search = _FOR_A_FRONT[method] if task.wants_front else _FOR_ONE.get(method, best_roster)
    if not task.warm_start:
        search(task, budget.part(budget.left))
    if task.archive.points:
        return None
    first_try(task, budget)
    clashes = [] if task.best().violation == 0 else plain_clashes(explainer)
    task.impossible |= bool(clashes)
    # `best_roster` has a quicker way to valid lines, and insists only if that fails.
    if search is not best_roster:
        insist(task, budget.part(budget.left * 0.7))
    if task.warm_start and (task.has_sound_roster or not task.impossible):
        search(task, budget.part(budget.left))
    elif search is _replan:  # the least bad roster, too, should change little
        search(task, budget.part(budget.left * 0.8))
    if task.best().violation == 0:
        return None
    return _diagnose(task, explainer, clashes, budget.part(_DIAGNOSIS_LIMIT))


def _diagnose(
    task: Task, explainer: Explainer, clashes: list[Clash], budget: Budget
) -> Diagnosis | None:
    from rostertui.search.diagnosis.core import find_clash
    from rostertui.search.diagnosis.remedies import find_remedies

    def polish(seed: int, mine: Budget) -> None:
        cool(task.walker(seed, start=start), mine, report=task.report)

    start = task.best()
    if not task.has_sound_roster:
        task.on_all_cores(polish, budget, budget.left / 8)
    least_bad = explainer.judge(task.model.decode(task.best().solution))
    if least_bad.valid:
        return None
    if not clashes and not budget.over and task.size <= PROVABLE_SIZE:
        known = task.impossible or task.model.floor > 0
        clash = find_clash(least_bad, known, budget.part(0.65 * budget.left))
        clashes = [clash] if clash else []
    remedies = find_remedies(clashes[0], least_bad, budget.part(2), task.workers) if clashes else []
    proved = task.impossible or bool(clashes) or task.model.floor > 0
    return Diagnosis(proved, tuple(clash.reason for clash in clashes), tuple(remedies))
