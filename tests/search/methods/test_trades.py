"""The trades of a sweep: how they are priced, and CP-SAT's choice among them."""

from itertools import permutations

import numpy as np
import pytest
from wards import torn

from moea.budget import Budget
from rostertui.search.findings import Findings
from rostertui.search.goal import Goal
from rostertui.search.kernel.model import Model
from rostertui.search.methods import sweep, trades
from rostertui.search.methods.exchanges import Exchange
from rostertui.search.methods.opening import first_try
from rostertui.search.methods.trades import Market, Packing
from rostertui.search.workers import Workers


def opened(combine="sum"):
    goal = Goal(Model(torn(combine).explainer.rulebook), np.ones(2), wants_front=True)
    found = Findings(goal)
    first_try(goal, found, Workers(1, np.random.default_rng(0)), Budget(5, by_work=True))
    return goal, found.best()


@pytest.mark.parametrize("seed", range(8))
def test_an_exchange_is_the_cheapest_of_all_and_keeps_cover(seed):
    (goal, start), rng = opened(), np.random.default_rng(seed)
    roster, people = goal.model.unpack(start.solution), np.arange(8)
    exchange = Exchange(goal.model.tables, roster, rng)
    burdens = goal.walker(0).burdens_of(exchange.rosters)[:, :-1]
    costs, is_sound = burdens[..., :-1].sum(axis=2), burdens[..., -1] == 0
    by_giver = np.full((8, 8), np.inf)
    by_giver[people, exchange.givers] = np.where(exchange.fits & is_sound, costs, np.inf)
    by_giver[people, people] = costs[0]
    least = by_giver[people, np.array(list(permutations(people)))].sum(axis=1).min()

    after = exchange.cheapest(costs, is_sound)
    assert goal.walker(0, start=after).best().rank(np.ones(2)) == (0, pytest.approx(least))
    works = goal.model.tables.area_on >= 0
    assert (works[after].sum(axis=0) == works[roster].sum(axis=0)).all()


@pytest.mark.parametrize("combine", ["sum", "squares", "worst"])
def test_cp_sat_packs_trades_under_the_sweeps_cuts(combine):
    (goal, start), weights, budget = opened(combine), np.ones(2), Budget(5, by_work=True)
    market, rng = Market(goal, start), np.random.default_rng(0)
    offers = list(market.exchanges(lambda: rng.random(2), rng, budget.part(0.02)))
    market.stock(offers, budget)
    better = Packing(market).solve(weights, [], 0, budget.part(0.3))
    best_offer = min(goal.walker(0, start=offer).best().rank(weights) for offer in offers)
    assert better.rank(weights) < best_offer < start.rank(weights)
    for aim in 0, 1:
        # Only a roster that is better in this aim gets past the cut.
        cut = better._replace(values=tuple(np.eye(2)[aim] * (better.values[aim] + 0.5)))
        other = Packing(market).solve(1.001 - np.eye(2)[aim], [cut], 0, budget.part(0.5))
        assert not other.violation
        assert other.values[aim] < cut.values[aim]
    assert Packing(market).solve(weights, [better._replace(values=(0, 0))], 0, budget) is None


def test_slow_stocking_leaves_cp_sat_its_turn(monkeypatch):
    (goal, start), rng = opened(), np.random.default_rng(0)
    monkeypatch.setattr(trades, "_WORK_PER_SCORING", 0.005)
    finds = sweep._trade(goal, start, [start], np.ones(2), rng, Budget(0.3, by_work=True))
    assert finds
    assert not any(each.violation for each in finds)
