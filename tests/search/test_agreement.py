"""The explainer, the kernel and CP-SAT agree on random problems."""

import random

import numpy as np
import pytest
from odd_terms import with_odd_terms
from random_wards import random_ward

from moea.budget import Budget
from rostertui.model.problem import edited
from rostertui.rules.explainer import Explainer
from rostertui.rules.lower import Rulebook
from rostertui.search.cpsat import objectives, solver
from rostertui.search.cpsat.cells import Neighbourhood, is_background
from rostertui.search.cpsat.encoding import Encoding
from rostertui.search.kernel.memory import Style
from rostertui.search.kernel.model import Model
from rostertui.search.kernel.walker import Walker
from rostertui.search.methods.anneal import ALL_MOVES, finish


def random_explainer(seed):
    rulebook = random_ward(seed).explainer.rulebook
    return Explainer(with_odd_terms(rulebook, seed) if seed % 3 == 0 else rulebook)


def wander(explainer, seed):
    """Kernel points from wild to settled, so that both valid and invalid rosters are met."""
    model = Model(explainer.rulebook)
    walker = Walker(model, model.blank(), np.ones(len(explainer.rulebook.names)), seed)
    for style in Style(1e9, 0), Style(1e9, 0, 5, 3), Style(3, 20), Style(3, 1e4), Style(30, 1e6):
        walker.walk(ALL_MOVES, 600 if style.temperature > 99 else 4000, Budget(1), style)
        yield model, walker, walker.current()


@pytest.mark.parametrize("seed", range(120))
def test_kernel_agrees_with_explainer_move_by_move_and_afresh(seed):
    explainer = random_explainer(seed)
    for model, walker, point in wander(explainer, seed):
        verdict = explainer.judge(model.decode(point.solution))
        afresh = Walker(model, walker.state.roster, walker.state.weights, 0).current()
        assert point.values == pytest.approx(verdict.values, abs=1e-3)
        assert afresh.values == pytest.approx(verdict.values, abs=1e-3)
        assert afresh.violation == pytest.approx(point.violation, abs=1e-4)
        assert (point.violation == 0) == verdict.valid


@pytest.mark.parametrize("seed", range(20))
def test_finishing_returns_to_the_best_roster_and_breaks_no_more_rules(seed):
    *_, (_, walker, _) = wander(random_explainer(seed), seed)
    walker.walk(ALL_MOVES, 600, Budget(1), Style(1e9, 0))
    least_broken = walker.least_broken
    finish(walker, Budget(0.005, by_work=True))
    assert walker.broken <= least_broken + 1e-4


def pinned_solve(rulebook, roster, window=None):
    cells = {(p, day): duties for p, line in enumerate(roster) for day, duties in enumerate(line)}
    encoding = Encoding(rulebook.problem, rulebook.pinned(cells).terms, roster, window)
    values, quick = [], {"cp_model_probing_level": 0, "symmetry_level": 0}  # no cell is free
    for level in [objectives.level(encoding, objective) for objective in rulebook.objectives]:
        objectives.minimise(encoding, [level], [1])
        outcome = solver.run(
            encoding,
            Budget(20, by_work=True),
            fix_variables_to_their_hinted_value=not values,
            **quick,
        )
        if outcome.impossible:
            return None
        assert outcome.roster == roster
        values.append(outcome.bound)
    return values


@pytest.mark.parametrize("seed", range(40))
def test_cp_sat_agrees_with_explainer(seed):
    explainer = random_explainer(seed)
    rulebook = explainer.rulebook
    priced = tuple(t for t in rulebook.terms if t.source.weight is not None or is_background(t))
    soft = Rulebook(rulebook.problem, priced, rulebook.objectives)
    lenient = Explainer(soft)
    for model, _, point in list(wander(explainer, seed))[::2]:
        roster = model.decode(point.solution)
        verdict = explainer.judge(roster)
        assert (pinned_solve(rulebook, roster) is not None) == verdict.valid
        assert lenient.judge(roster).valid
        for window in None, Neighbourhood({0, 2}, rulebook.problem.calendar.days[:4]):
            # Roots of squares are bounded from below, within a thousandth and a rounding step.
            for value, exact, objective in zip(
                pinned_solve(soft, roster, window), verdict.values, rulebook.objectives, strict=True
            ):
                slack = (
                    0.002 * exact + 0.1 if objective.combine == "squares" else 1e-3 + 1e-6 * exact
                )
                assert exact - slack <= value <= exact + 1e-3


@pytest.mark.parametrize("seed", range(20))
def test_judging_an_edit_agrees_with_judging_afresh(seed):
    ward, rng = random_ward(seed), random.Random(seed)
    problem = ward.problem
    options = [(), *((post,) for post in problem.all_posts)]
    model, _, point = next(wander(ward.explainer, seed))
    scored = ward.judge(model.decode(point.solution) if seed % 2 else problem.empty_roster(), "")
    for _ in range(30):
        cell = rng.randrange(len(problem.people)), rng.choice(problem.calendar.days)
        scored = ward.judge(edited(scored.roster, {cell: rng.choice(options)}), "", scored)
        afresh = ward.judge(scored.roster, "")
        assert list(scored.verdict.findings) == list(afresh.verdict.findings)
        assert scored.violations == afresh.violations
        assert scored.verdict.values == pytest.approx(afresh.verdict.values)
