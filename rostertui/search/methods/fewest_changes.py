"""Re-planning: the fewest changes to a posted roster, and what a few more would buy."""

from dataclasses import replace
from functools import partial

import numpy as np

from moea.archive import Vector
from moea.budget import Budget
from rostertui.rules.explainer import Explainer
from rostertui.rules.terms import Cover, Term
from rostertui.search.cpsat import solver
from rostertui.search.cpsat.encoding import Encoding
from rostertui.search.methods.anneal import cool
from rostertui.search.methods.exact import WHOLE_MODEL_SIZE
from rostertui.search.task import Task

_PRICES = (1, 0.05, 0.02, 0.008)
"""What one change must gain, as a share of the roster's whole cost, to be worth making."""


def quality_weights(task: Task) -> Vector:
    """Weights under which each objective but the first, the changes, counts by its present size."""
    weights = task.weights / np.maximum(np.array(task.best().values), 1)
    weights[0] = 0
    return np.asarray(weights / max(1e-9, np.count_nonzero(weights)))


def _attainable_terms(task: Task) -> list[Term]:
    """The hard terms, eased where even the best roster so far misses them."""
    rulebook = task.model.rulebook
    best = task.model.decode(task.best().solution)
    broken = Explainer(rulebook).judge(best).broken if task.best().violation else ()
    missed = {id(finding.term) for finding in broken}
    return [
        *(t for t in rulebook.terms if t.source.weight is None and id(t) not in missed),
        *(
            replace(term, low=min(term.low, miss.found), high=max(term.high, miss.found))
            for term, miss in broken
            if isinstance(term, Cover) and not term.whole
        ),
    ]


def _prove_fewest(task: Task, seed: int, budget: Budget) -> None:
    rulebook = task.model.rulebook
    changes = task.model.rulebook.objectives[0]
    terms = _attainable_terms(task)
    terms += [term for term in rulebook.terms if term.source.objective == changes.name]
    encoding = Encoding(rulebook.problem, terms, task.start or (), budget=budget)
    if not budget.over:
        solver.minimise(encoding, [solver.level(encoding, changes)], [1])
        outcome = solver.run(
            encoding,
            budget,
            seed,
            optimize_with_core=True,
            symmetry_level=0,
            cp_model_probing_level=0,
        )
        task.bound = outcome.bound if outcome.roster else None
        task.offer([task.score(outcome.roster)] if outcome.roster else [])


def fewest_changes(task: Task, budget: Budget) -> None:
    """The task's first objective counts the changes; `task.bound` becomes their least number."""
    quality = quality_weights(task)
    changes = np.eye(len(task.weights))[0]

    def improve(price: float, seed: int, mine: Budget) -> None:
        weights = quality + price * changes
        cool(
            task.walker(seed, weights, min(known, key=lambda p: p.rank(weights))),
            mine,
            0.9,
            task.report,
        )

    known = task.archive.points
    jobs = [partial(improve, _PRICES[0], task.seed())]
    if task.size <= 4 * WHOLE_MODEL_SIZE:
        jobs.append(partial(_prove_fewest, task, task.seed()))
    budget.side_by_side(jobs, budget.left * 0.6)
    known = task.archive.points
    budget.side_by_side([partial(improve, price, task.seed()) for price in _PRICES], budget.left)
