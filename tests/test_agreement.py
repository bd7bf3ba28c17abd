"""The explainer, the kernel and CP-SAT agree on random problems, and the methods with brute
force.
"""

from itertools import product

import numpy as np
import pytest
from random_wards import random_ward
from wards import rules, solve, ward

from moea.budget import Budget
from rostertui.model.problem import edited
from rostertui.rules.explainer import Explainer
from rostertui.rules.lower import Rulebook
from rostertui.search.cpsat import solver
from rostertui.search.cpsat.encoding import Encoding, Window, is_background
from rostertui.search.kernel.arrays import Style
from rostertui.search.kernel.model import Model
from rostertui.search.kernel.walker import Walker
from rostertui.search.lines.blending import blend_round, new_blend
from rostertui.search.lines.graphs import build_graphs
from rostertui.search.methods.anneal import ALL_MOVES, finish


def wander(problem, seed):
    """Kernel points from wild to settled, so that both valid and invalid rosters are met."""
    model = Model(problem.explainer.rulebook)
    walker = Walker(model, model.blank(), np.ones(len(problem.names)), seed)
    for style in Style(1e9, 0), Style(1e9, 0, 5, 3), Style(3, 20), Style(3, 1e4), Style(30, 1e6):
        walker.walk(ALL_MOVES, 600 if style.temperature > 99 else 4000, Budget(1), style)
        yield model, walker, walker.current()


@pytest.mark.parametrize("seed", range(120))
def test_kernel_agrees_with_explainer_move_by_move_and_afresh(seed):
    problem = random_ward(seed)
    for model, walker, point in wander(problem, seed):
        verdict = problem.explainer.judge(model.decode(point.solution))
        afresh = Walker(model, walker.state.roster, walker.state.weights, 0).current()
        assert point.values == pytest.approx(verdict.values, abs=1e-3)
        assert afresh.values == pytest.approx(verdict.values, abs=1e-3)
        assert afresh.violation == pytest.approx(point.violation, abs=1e-4)
        assert (point.violation == 0) == verdict.valid


@pytest.mark.parametrize("seed", range(20))
def test_finishing_returns_to_the_best_roster_and_breaks_no_more_rules(seed):
    *_, (_, walker, _) = wander(random_ward(seed), seed)
    walker.walk(ALL_MOVES, 600, Budget(1), Style(1e9, 0))
    least_broken = walker.least_broken
    finish(walker, Budget(0.005, by_work=True))
    assert walker.broken <= least_broken + 1e-4


def pinned_solve(rulebook, roster, window=None):
    cells = {(p, day): duties for p, line in enumerate(roster) for day, duties in enumerate(line)}
    encoding = Encoding(rulebook.problem, rulebook.pinned(cells).terms, roster, window)
    values = []
    for level in [solver.level(encoding, objective) for objective in rulebook.objectives]:
        solver.minimise(encoding, [level], [1])
        outcome = solver.run(
            encoding, Budget(20, by_work=True), fix_variables_to_their_hinted_value=not values
        )
        if outcome.impossible:
            return None
        assert outcome.roster == roster
        values.append(outcome.bound)
    return values


@pytest.mark.parametrize("seed", range(70))
def test_cp_sat_agrees_with_explainer(seed):
    problem = random_ward(seed)
    rulebook = problem.explainer.rulebook
    priced = tuple(t for t in rulebook.terms if t.source.weight is not None or is_background(t))
    soft = Rulebook(rulebook.problem, priced, rulebook.objectives)
    for model, _, point in list(wander(problem, seed))[::2]:
        roster = model.decode(point.solution)
        verdict = problem.explainer.judge(roster)
        assert (pinned_solve(rulebook, roster) is not None) == verdict.valid
        assert Explainer(soft).judge(roster).valid
        for window in None, Window({0, 2}, rulebook.problem.calendar.days[:4]):
            # Roots of squares are bounded from below, within a thousandth and a rounding step.
            for value, exact, objective in zip(
                pinned_solve(soft, roster, window), verdict.values, rulebook.objectives, strict=True
            ):
                slack = (
                    0.002 * exact + 0.1 if objective.combine == "squares" else 1e-3 + 1e-6 * exact
                )
                assert exact - slack <= value <= exact + 1e-3


@pytest.mark.parametrize("seed", range(20))
def test_judging_an_edit_equals_judging_afresh(seed):
    problem = random_ward(seed)
    model, _, point = next(wander(problem, seed))
    before = problem.explainer.judge(model.decode(point.solution))
    after = edited(before.roster, {(1, 0): (0,), (2, problem.problem.calendar.length - 1): ()})
    assert list(problem.explainer.judge(after, before).findings) == list(
        problem.explainer.judge(after).findings
    )


def every_valid_score(problem):
    options, days = Model(problem.explainer.rulebook).options, problem.problem.calendar.length
    lines = [
        [
            line
            for line in product(options, repeat=days)
            if not problem.explainer.line(p, line).broken
        ]
        for p in range(2)
    ]
    verdicts = map(problem.explainer.judge, product(*lines))
    return {tuple(np.round(verdict.values, 4)) for verdict in verdicts if verdict.valid}


@pytest.mark.parametrize("seed", range(14))
def test_methods_match_brute_force(seed):
    problem = random_ward(seed, people=2, days=3 if seed % 2 else 2, tiny=True)
    scores = every_valid_score(problem)
    for method in "exact", "anneal", "vns", "tabu", "auto":
        outcome = solve(problem, 0.25, method=method, weights={"a": 1})
        assert outcome.rosters[0].verdict.valid == bool(scores)
        if scores:
            assert outcome.rosters[0].cost == pytest.approx(min(map(sum, scores)), abs=1e-3)
        else:
            assert outcome.diagnosis.proved
    front = {a for a in scores if not any(b != a and all(np.less_equal(b, a)) for b in scores)}
    for method in ("auto", "sweep", "nsga2") * bool(scores):
        found = {
            tuple(np.round(each.verdict.values, 4))
            for each in solve(problem, 0.4, method=method).rosters
        }
        assert found <= front
        assert (np.min(list(found), axis=0) == np.min(list(front), axis=0)).all()
        assert found == front or method != "sweep"  # only its cuts make sure of the whole front


def ruled_lines(seed):
    rng = np.random.default_rng(seed)
    wishes = "\n".join(
        f"{name}," + ",".join(rng.choice(["", "", "want D", "avoid N 3", "want off"], 14))
        for name in "ABCDE"
    )
    soft = {"Weight": 3, "Objective": "cost"}
    return ward(
        staff="Name\n" + "\n".join("ABCDE"),
        shifts="Code,Hours\nD,8\nN,12",
        demand="Shift,Min\nD,2\nN,1",
        availability="Name," + ",".join(map(str, range(1, 15))) + "\n" + wishes,
        history="Name,27,28\nA,D,N\nB,,D",
        rules=rules(
            {"Rule": "cover", "How": "under", "Weight": 100, "Objective": "cost"},
            {"Rule": "cover", "How": "over", **soft},
            {"Rule": "wishes", **soft},
            {"Rule": "whole weekends", **soft},
            {"Rule": "hours", "Min": 56, "Max": 80},
            {"Rule": "hours", "Min": 70, "Max": 70, **soft},
            {"Rule": "shifts", "Shifts": "N", "Max": 3},
            {"Rule": "weekends", "Max": 1},
            {"Rule": "not after", "Shifts": "N", "Then": "D"},
            {"Rule": "days in a row", "Min": 2, "Max": 5},
            {"Rule": "days off in a row", "Min": 2, **(soft if seed % 2 else {})},
        ),
    )


@pytest.mark.parametrize("seed", range(4))
def test_generated_lines_are_valid_and_cost_what_the_explainer_says(seed):
    problem = ruled_lines(seed)
    model = Model(problem.explainer.rulebook)
    graphs = build_graphs(model, np.ones(1), Budget(1, by_work=True))
    blend = new_blend(graphs)
    for _ in range(15):
        blend_round(graphs, blend, np.arange(5), 10.0, 0.0, 100.0, 10)
    assert (blend.last_used > 0).sum() > 20
    for person, column in zip(*np.nonzero(blend.last_used), strict=True):
        part = problem.explainer.line(
            person, tuple(model.options[o] for o in blend.lines[person, column])
        )
        assert not part.broken
        assert part.costs[0] == pytest.approx(blend.own_cost[person, column], abs=1e-3)


def test_column_generation_reaches_the_proved_optimum():
    problem = ruled_lines(0)
    proved = solve(problem, 20, method="exact")
    assert proved.bound == pytest.approx(proved.rosters[0].cost)
    assert solve(problem, 1.5).rosters[0].cost == proved.rosters[0].cost
