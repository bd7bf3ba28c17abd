"""`auto`, when one roster is asked for."""

from contextlib import suppress

from moea.budget import Budget
from rostertui.search.lines.arrays import Unsuited
from rostertui.search.lines.graphs import build_graphs
from rostertui.search.methods.anneal import anneal
from rostertui.search.methods.columns import dive_repeatedly
from rostertui.search.methods.opening import insist
from rostertui.search.task import Task


def exact(task: Task, budget: Budget) -> None:
    from rostertui.search.methods import exact  # CP-SAT is slow to import

    exact.exact(task, budget)


def best_roster(task: Task, budget: Budget) -> None:
    """Column generation where the problem suits it; annealing for the rest."""
    graphs = None
    if not task.impossible:
        with suppress(Unsuited):
            graphs = build_graphs(task.model, task.weights, budget.part(budget.left / 2))
    if graphs:
        dive_repeatedly(task, graphs, budget)
        return
    insist(task, budget.part(budget.left * 0.7))
    if task.has_sound_roster or not task.impossible:
        anneal(task, budget)
