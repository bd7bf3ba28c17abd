"""Running a search: it repeats by its seed, and can be stopped."""

import threading

import pytest
from wards import SMALL, solve, ward

from rostertui.jobs.solving import Options, Search
from rostertui.jobs.ward import Ward
from rostertui.starting.kinds import shipped


@pytest.mark.parametrize("method", ["auto", "sweep", "nsga2", "exact", "anneal", "vns", "tabu"])
def test_seed_and_work_repeat_exactly(method):
    sample = Ward.load(shipped("samples", "nurses"))
    first, again, other = (
        [each.roster for each in solve(sample, 0.1, 2, method=method, seed=seed).rosters]
        for seed in (1, 1, 2)
    )
    assert first == again != other
    assert (len(first) > 1) == (method in ("auto", "sweep", "nsga2"))


def test_sweep_as_published_gives_rosters_that_differ():
    rosters = solve(ward(days=5, **SMALL), 6, method="sweep", warm_start=False).rosters
    assert len({each.verdict.values for each in rosters}) == len(rosters) > 1
    assert all(each.verdict.valid for each in rosters)


def test_stopping_keeps_what_was_streamed():
    stop, seen = threading.Event(), []

    def watch(progress):
        if progress.rosters:
            seen.append(progress.rosters[0])
            stop.set()

    outcome = Search(ward(**SMALL), Options(work=1e6), stop).run(watch)
    assert outcome.stopped
    assert seen[0].verdict.valid
    assert outcome.rosters[0].verdict.valid
