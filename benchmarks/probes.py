"""Measurements that the command line does not show. `probes NAME FILE [SEED]` prints JSON."""

import json
import sys
import threading
from collections.abc import Callable
from pathlib import Path
from time import monotonic
from typing import TYPE_CHECKING

import numpy as np

from benchmarks.published import ABLATION_SECONDS
from moea.budget import Budget
from rostertui.cli.app import collect_garbage_seldom
from rostertui.jobs.methods import DEFAULT_KEEP
from rostertui.jobs.saving import save_rosters
from rostertui.jobs.solving import Options, Progress, Search, cores
from rostertui.jobs.ward import Ward

if TYPE_CHECKING:
    from rostertui.search.findings import Findings


def first_seconds(path: Path) -> float:
    """From starting a search until a valid roster is passed on. It includes loading the kernel."""
    collect_garbage_seldom()  # as the command does
    ward, stop = Ward.load(path), threading.Event()
    times: list[float] = []

    def watch(progress: Progress) -> None:
        if any(each.verdict.valid for each in progress.rosters):
            times.append(monotonic() - began)
            stop.set()

    began = monotonic()
    Search(ward, Options(), stop).run(watch)
    return times[0] if times else monotonic() - began  # a perfect roster ends the search


def _opened(path: Path, wants_front: bool = False) -> "Findings":
    from rostertui.search.findings import Findings
    from rostertui.search.goal import Goal
    from rostertui.search.kernel.model import Model
    from rostertui.search.methods.opening import first_try, insist
    from rostertui.search.workers import Workers

    rulebook = Ward.load(path).explainer.rulebook
    weights = np.ones(len(rulebook.objectives))
    goal, workers = (
        Goal(Model(rulebook), weights, wants_front),
        Workers(1, np.random.default_rng(0)),
    )
    found = Findings(goal)
    first_try(goal, found, workers, Budget(60, by_work=True))
    insist(goal, found, workers, Budget(60, by_work=True))
    return found


def seeding_alone(path: Path, seed: int = 0) -> list[tuple[float, ...]]:
    """The front from the first step of every front method, given all of the time."""
    from moea.shortlist import thin
    from rostertui.search.methods.seeding import anneal_seeds
    from rostertui.search.workers import Workers

    budget, found = Budget(ABLATION_SECONDS), _opened(path, wants_front=True)
    anneal_seeds(found, Workers(cores(), np.random.default_rng(seed)), budget.part(budget.left))
    values = [point.values for point in found.points]
    return [values[i] for i in thin(np.array(values), DEFAULT_KEEP)]


def moves_a_second(path: Path) -> float:
    """Of one core, over a whole annealing run."""
    from rostertui.search.kernel.walker import MOVES_PER_WORK
    from rostertui.search.methods.anneal import Schedule, cool

    found, budget = _opened(path), Budget(2, by_work=True)
    walker = found.goal.walker(0, start=found.best())
    began = monotonic()
    cool(walker, budget, Schedule())
    return budget.spent * MOVES_PER_WORK / (monotonic() - began)


def read_and_write(path: Path) -> tuple[float, float]:
    """Seconds to read an export and to write it again, the second time, so without imports."""
    for _ in range(2):
        began = monotonic()
        ward = Ward.load(path)
        read = monotonic() - began
        rosters = ward.rosters
        began = monotonic()
        save_rosters(rosters, Path("again.xlsx"), force=True)
    return read, monotonic() - began


if __name__ == "__main__":
    measure: Callable[..., object] = globals()[sys.argv[1]]
    print(json.dumps(measure(Path(sys.argv[2]), *map(int, sys.argv[3:]))))
