"""Nothing is called proved that is not."""

import random
import re

import numpy as np
import pytest
from brute_force import valid_verdicts
from odd_terms import with_odd_terms
from random_wards import random_ward, tight_ward
from wards import rules, solve, ward

from moea.budget import Budget
from rostertui.jobs.overview import plain_reasons
from rostertui.rules.terms import Run, Sequential
from rostertui.search.diagnosis.hard_terms import HardTerms
from rostertui.search.diagnosis.local import SoloLines
from rostertui.search.kernel.model import Model
from rostertui.search.kernel.walker import Walker
from rostertui.search.methods.soundness import make_sound

METHODS = "exact", "anneal", "vns", "tabu", "auto", "sweep", "nsga2"


def every_valid_score(problem):
    return {tuple(np.round(v.values, 6)) for v in valid_verdicts(problem.explainer)}


def assert_whole_sentences(text):
    assert re.fullmatch(r"[A-Z].*\.", text)
    assert not re.search(r"  | [,.)]|\(\)|,[,.]|\binf\b|None", text), text


@pytest.mark.parametrize("seed", range(10))
def test_proofs_and_bounds_hold_against_brute_force(seed):
    problem = tight_ward(seed)
    scores = every_valid_score(problem)
    assert not (scores and plain_reasons(problem))
    for method, warm_start in ("exact", False), (METHODS[seed % len(METHODS)], True):
        outcome = solve(problem, 0.1, method=method, weights={"a": 1}, warm_start=warm_start)
        if scores:
            assert outcome.diagnosis is None
            assert (outcome.bound or 0) <= min(map(sum, scores)) + 1e-5
        else:
            assert outcome.diagnosis.proved
            assert outcome.diagnosis.reasons
            for text in (*outcome.diagnosis.reasons, *outcome.diagnosis.remedies):
                assert_whole_sentences(text)


@pytest.mark.parametrize("seed", range(40))
def test_counting_never_accuses_a_ward_that_has_a_roster(seed):
    problem = tight_ward(seed, people=4, days=3 + seed % 7)
    if reasons := plain_reasons(problem):
        model = Model(problem.explainer.rulebook)
        walker = Walker(model, model.blank(), np.ones(len(problem.names)), seed)
        make_sound(walker, Budget(0.01, by_work=True))
        assert not problem.explainer.judge(model.decode(walker.best().solution)).valid
        for reason in reasons:
            assert_whole_sentences(reason)


@pytest.mark.parametrize("seed", range(6))
def test_methods_match_brute_force(seed):
    problem = random_ward(seed, people=2, days=3 if seed % 2 else 2, tiny=True)
    scores = every_valid_score(problem)
    for method in "exact", "anneal", "vns", "tabu", "auto":
        outcome = solve(
            problem, 0.1 if method == "exact" else 0.03, method=method, weights={"a": 1}
        )
        assert outcome.rosters[0].verdict.valid == bool(scores)
        if scores:
            assert outcome.rosters[0].cost == pytest.approx(min(map(sum, scores)), abs=1e-3)
            assert (outcome.bound or 0) <= min(map(sum, scores)) + 1e-5
        else:
            assert outcome.diagnosis.proved
    front = {a for a in scores if not any(b != a and all(np.less_equal(b, a)) for b in scores)}
    for method in ("auto", "sweep", "nsga2") * bool(scores):
        rosters = solve(problem, 0.25 if method == "sweep" else 0.1, method=method).rosters
        found = {tuple(np.round(each.verdict.values, 6)) for each in rosters}
        assert found <= front
        assert (np.min(list(found), axis=0) == np.min(list(front), axis=0)).all()
        assert found == front or method != "sweep"  # only its cuts make sure of the whole front


def test_a_day_that_must_be_worked_may_be_any_shift():
    after_a_late = ward(
        staff="Name,Wants\nAda,2",
        availability="Name,1\nAda,L",
        rules="Rule,Min\nrest hours,11\nwishes,",
    )
    assert plain_reasons(after_a_late) == []


@pytest.mark.parametrize("method", METHODS)
def test_every_method_says_why(method):
    hidden = ward(
        demand="Shift,Min\nD,1",
        rules=rules(
            {"Rule": "cover", "Weight": 10, "Objective": "cost"},
            {"Rule": "hours", "Who": "Ada", "Min": 96},
            {"Rule": "days in a row", "Max": 2},
        ),
    )
    (reason,) = solve(hidden, 0.4, method=method).diagnosis.reasons
    assert "Ada may work at most 2 days in a row" in reason
    assert "Ada must work at least 96 hours" in reason


def test_squares_of_awkward_hours_are_not_rounded_away():
    awkward = ward(
        days=31,
        staff="Name,Hours in period\nAda,150",
        shifts="Code,Hours\nD,11:25\nN,11:31",
        availability="Name,5\nAda,leave",
        rules="Rule,How,Weight\ncontract hours,squared,1",
    )
    outcome = solve(awkward, 2, method="exact", warm_start=False)
    assert 0.99 * outcome.rosters[0].cost < outcome.bound <= outcome.rosters[0].cost < 25


@pytest.mark.parametrize("seed", range(30))
def test_a_narrowed_rule_allows_every_line_that_the_whole_one_does(seed):
    rulebook = with_odd_terms(random_ward(seed, days=16).explainer.rulebook, seed)
    lines, rng = SoloLines(HardTerms(rulebook)), random.Random(seed)
    for term in (term for term in rulebook.terms if isinstance(term, Run | Sequential)):
        first = rng.choice(term.days)
        part = lines.narrowed(term, range(first, first + 3))
        for _ in range(20):
            line = tuple(rng.choices(lines.options + [()] * 6, k=16))
            if any(term.measure(line)):
                continue
            if isinstance(part, Run):
                assert not any(part.measure(line))
            else:
                assert lines.states(part, part.days, {day: [line[day]] for day in part.days})
