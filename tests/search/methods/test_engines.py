"""The pipeline and its engines, through a whole search."""

import random

import numpy as np
import pytest
from wards import FIXTURES, codes, rules, solve, ward

from moea.budget import Budget
from rostertui.jobs.replanning import Replan
from rostertui.jobs.solving import Options, Search
from rostertui.jobs.ward import Ward
from rostertui.search.findings import Findings
from rostertui.search.goal import Goal
from rostertui.search.kernel.model import Model
from rostertui.search.methods import replan, sweep, trades
from rostertui.search.methods.opening import first_try
from rostertui.search.methods.trades import Market, Packing
from rostertui.search.workers import Workers


def planted(seed, people=10, days=14):
    """The lines are drawn first, and demand and contracts are read off them."""
    rng, lines = random.Random(seed), []
    for _ in range(people):
        line = "." * rng.choice([0, 2, 3])
        while len(line) < days:
            line += rng.choice("DLN") * rng.randint(2, 3) + "." * rng.randint(2, 3)
        lines.append(line[:days])
    needs = (
        f"{code},{day + 1},{sum(line[day] == code for line in lines)}"
        for code in "DLN"
        for day in range(days)
    )
    staff = (f"P{n},{8 * (days - line.count('.'))}" for n, line in enumerate(lines))
    blocks = {"Min": 2, "Weight": 1, "Objective": "stretches"}
    return ward(
        days=days,
        staff="\n".join(["Name,Hours in period", *staff]),
        demand="\n".join(["Shift,When,Min", *needs]),
        rules=rules(
            {"Rule": "rest hours", "Min": 11},
            {"Rule": "same day"},
            {"Rule": "contract hours", "Weight": 1, "Objective": "hours"},
            {"Rule": "days off in a row", **blocks},
            *({"Rule": "days in a row", "Shifts": code, **blocks} for code in "DLN"),
        ),
        objectives="Objective,Combine\nhours,squares\nstretches,sum",
    )


def torn(combine="sum", hours_weight=1):
    """The wishes ask for less work than the contracts do."""
    rng = random.Random(1)
    entries = ["", "want off", "want off 2", "want D", "avoid N"]
    wishes = (f"P{n}," + ",".join(rng.choices(entries, k=14)) for n in range(8))
    return ward(
        staff="Name,Hours per week\n" + "\n".join(f"P{n},{32 + 4 * (n % 3)}" for n in range(8)),
        demand="Shift,Min,Max\nD,2,3\nL,1,2\nN,1,1",
        availability="\n".join(["Name," + ",".join(map(str, range(1, 15))), *wishes]),
        rules=rules(
            {"Rule": "rest hours", "Min": 11},
            {"Rule": "same day"},
            {"Rule": "days in a row", "Max": 5},
            {"Rule": "contract hours", "Weight": 1, "Objective": "hours"},
            {"Rule": "wishes", "Weight": 1, "Objective": "wishes"},
            {"Rule": "days in a row", "Min": 3, "Weight": 1, "Objective": "wishes"},
        ),
        objectives=f"Objective,Combine,Weight\nhours,{combine},{hours_weight}\nwishes,sum,1",
    )


@pytest.mark.parametrize(
    ("method", "options", "engine"),
    [
        ("auto", {"weights": {"hours": 1}}, "column generation"),
        ("auto", {}, "column generation"),
        ("exact", {"warm_start": False, "work": 0.3}, "CP-SAT"),
        ("sweep", {}, "CP-SAT"),
        ("nsga2", {}, "NSGA-II"),
        ("anneal", {}, "annealing"),
        ("vns", {}, "neighbourhood search"),
        ("tabu", {}, "tabu search"),
    ],
)
def test_each_engine_really_runs(method, options, engine):
    outcome = solve(torn(), method=method, **options)
    assert engine in outcome.engines
    assert len(outcome.engines) == len(outcome.rosters)
    assert not outcome.notes


@pytest.mark.parametrize("combine", ["sum", "squares", "worst"])
def test_cp_sat_packs_trades_under_the_sweeps_cuts(combine):
    model = Model(torn(combine).explainer.rulebook)
    goal, weights = Goal(model, np.ones(2), wants_front=True), np.ones(2)
    found, budget = Findings(goal), Budget(5, by_work=True)
    first_try(goal, found, Workers(1, np.random.default_rng(0)), budget)
    market, rng = Market(goal, found.best()), np.random.default_rng(0)
    swaps = list(market.cheap_swaps(weights, rng, budget.part(0.05)))
    market.stock(swaps, budget)
    better = Packing(market).solve(weights, [], 0, budget.part(0.3))
    best_swap = min(goal.walker(0, start=swap).best().rank(weights) for swap in swaps)
    assert better.rank(weights) < best_swap < market.hint.rank(weights)
    for aim in 0, 1:
        # Only a roster that is better in this aim gets past the cut.
        cut = better._replace(values=tuple(np.eye(2)[aim] * (better.values[aim] + 0.5)))
        other = Packing(market).solve(1.001 - np.eye(2)[aim], [cut], 0, budget.part(0.5))
        assert not other.violation
        assert other.values[aim] < cut.values[aim]
    assert Packing(market).solve(weights, [better._replace(values=(0, 0))], 0, budget) is None


def test_slow_stocking_leaves_cp_sat_its_turn(monkeypatch):
    goal = Goal(Model(torn().explainer.rulebook), np.ones(2), wants_front=True)
    found = Findings(goal)
    first_try(goal, found, Workers(1, np.random.default_rng(0)), Budget(5, by_work=True))
    monkeypatch.setattr(trades, "_WORK_PER_SCORING", 0.005)
    report, budget = found.reporter("CP-SAT"), Budget(1, by_work=True)
    assert not sweep._trade(report, found.points, np.ones(2), 0, budget).violation


def test_a_method_that_does_not_apply_says_so():
    (note,) = solve(torn(), 0.1, method="nsga2", weights={"hours": 1}).notes
    assert "nsga2 makes a front" in note


def test_a_perfect_roster_is_a_front_of_one_and_ends_the_search():
    outcome = Search(planted(0), Options(work=30, threads=1)).run()
    (only,) = outcome.rosters
    assert only.verdict.values == (0, 0)
    assert outcome.assurance == "No better roster exists."
    assert outcome.seconds < 3


def test_the_lagrangian_bound_is_true_and_near():
    nrp = Ward.load(FIXTURES / "nrp.txt")
    found, proved = solve(nrp, 0.5), solve(nrp, 1, method="exact")
    assert proved.above_best == 0
    assert 0.95 * proved.cost <= found.bound <= proved.cost == found.cost


@pytest.mark.parametrize("combine", ["sum", "squares"])
def test_a_small_aim_is_served_beside_one_a_million_times_greater(combine):
    problem = torn(combine, 1e6)
    (best,) = solve(problem, 0.4, weights={"wishes": 1}).rosters
    for person, day, other in np.ndindex(8, 14, 14):
        line = list(best.roster[person])
        if day < other and line[day] != line[other]:
            line[day], line[other] = line[other], line[day]
            changed = (*best.roster[:person], tuple(line), *best.roster[person + 1 :])
            rival = problem.judge(changed, "test", best)
            assert not rival.verdict.valid or rival.cost >= best.cost - 1e-6


def test_steering_keeps_under_ceilings_and_near_the_start():
    problem = torn()
    (start,) = solve(problem, 0.2, weights={"wishes": 0.01}).rosters
    hours, wishes = start.verdict.values
    steering = {"start": start.roster, "weights": {"hours": 0}, "change_price": 0.2}
    (steered,) = solve(problem, ceilings={"hours": hours + 16}, **steering).rosters
    assert steered.verdict.values[0] <= hours + 16
    assert steered.verdict.values[1] < wishes
    changes = np.array([*codes(start).values()]) != np.array([*codes(steered).values()])
    assert changes.mean() < 0.3
    assert not solve(problem, 0.05, ceilings={"hours": 0, "wishes": 0}, **steering).rosters


def test_dives_mend_a_posted_roster_and_keep_its_past(monkeypatch):
    monkeypatch.setattr(replan, "_LEAST_FOR_DIVES", 0)
    monkeypatch.setattr(replan, "fewest_changes", lambda *_: None)
    (posted,) = solve(torn(), 0.001, method="vns").rosters
    outcome = Replan(posted, 5, Options(work=0.3, threads=1)).run()
    assert outcome.engines[-1] == "column generation"
    assert outcome.rosters[-1].cost < posted.cost
    assert [line[:5] for line in outcome.rosters[-1].roster] == [line[:5] for line in posted.roster]


def test_a_search_by_work_repeats():
    one, other = (solve(torn("squares")).rosters for _ in range(2))
    assert [each.roster for each in one] == [each.roster for each in other]
