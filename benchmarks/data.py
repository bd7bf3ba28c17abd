"""The public instances, solved by the command and scored by its explainer. Where the folder has a
referee, which shares no code with rostertui, every score is checked against it.
"""

import json
import sys
from math import inf, isclose
from pathlib import Path
from statistics import median
from typing import Any, NamedTuple

import moocore
import numpy as np

from benchmarks.running import Run, rostertui, run

Record = dict[str, Any]
Seconds = float | None  # none where the options give `--work`
ROSTERS = Path("rosters.csv")


class Missing(Exception):
    """A suite needs a file that the folder lacks."""


def _present(path: Path) -> Path:
    if not path.exists():
        raise Missing(path)
    return path


class Instance(NamedTuple):
    """`source` is a conversion of it, to solve in its place."""

    path: Path
    fairness: str = ""
    source: Path | None = None

    @property
    def arguments(self) -> list[object]:
        if self.source:
            return [self.source]
        return [self.path, *(["--fairness", self.fairness] if self.fairness else [])]

    def agree(self, ours: Record, theirs: Record) -> bool:
        return self.same_cost(ours, theirs) and ours["valid"] == (not theirs["hard"])

    def same_cost(self, ours: Record, theirs: Record) -> bool:
        mine = list(ours["objectives"].values())
        if "objectives" in theirs:
            pairs = list(zip(mine, theirs["objectives"].values(), strict=True))
        else:
            pairs = [(sum(mine), theirs[f"fair_{self.fairness}" if self.fairness else "cost"])]
        return all(isclose(one, other, abs_tol=1e-3) for one, other in pairs)


class Result(NamedTuple):
    """The scores of each valid roster."""

    scores: list[list[float]]
    run: Run

    @property
    def cost(self) -> float:
        """The least sum of scores: infinite with no valid roster."""
        return min(map(sum, self.scores), default=inf)


class Data:
    """The folder of instances. Every instance of a suite gets the same `seeds`."""

    def __init__(self, folder: Path, seeds: int = 1) -> None:
        self.folder, self._referee = folder / "data", folder / "referee" / "score.py"
        self._fronts, self.seeds = self.folder / "fronts", range(seeds)

    @property
    def has_referee(self) -> bool:
        return self._referee.exists()

    @property
    def has_fronts(self) -> bool:
        return self._fronts.exists()

    def need_referee(self) -> None:
        _present(self._referee)

    def need_fronts(self) -> None:
        _present(self._fronts)

    def ufscar(self, name: str) -> Instance:
        return Instance(_present(self.folder / "ufscar" / name))

    def hcpa(self, name: str, people: int) -> Instance:
        return Instance(_present(self.folder / "hcpa" / f"Instance{name}_201901_{people}P3L.txt"))

    def nrp(self, number: int, fairness: str = "") -> Instance:
        return Instance(_present(self.folder / "nrp" / f"Instance{number}.txt"), fairness)

    def inrc2(self, name: str) -> Instance:
        return Instance(_present(self.folder / "inrc2" / name))

    def planted(self, name: str) -> Instance:
        return Instance(_present(self.folder / "planted" / name))

    def referee(self, instance: Instance, rosters: Path) -> list[Record]:
        lines = run(sys.executable, self._referee, instance.path, rosters).output.splitlines()
        return [json.loads(line) for line in lines]

    def solve(self, instance: Instance, seconds: Seconds, options: str = "") -> Result:
        limit = f"--time {seconds}" if seconds else ""
        words = f"solve -o {ROSTERS} --force --json {limit} {options}"
        solved = rostertui(words, *instance.arguments)
        ours = solved.json["rosters"]
        if self.has_referee and instance.path.parent.name != "planted":
            pairs = zip(ours, self.referee(instance, ROSTERS), strict=True)
            if not all(instance.agree(mine, theirs) for mine, theirs in pairs):
                raise RuntimeError(f"The referee disagrees about {instance}.")
        return Result([[*each["objectives"].values()] for each in ours if each["valid"]], solved)

    def each_seed(self, instance: Instance, seconds: Seconds, options: str = "") -> list[Result]:
        return [self.solve(instance, seconds, f"{options} --seed {seed}") for seed in self.seeds]

    def cheapest(self, instance: Instance, seconds: Seconds, options: str = "") -> Result:
        """The run of median cost."""
        results = sorted(self.each_seed(instance, seconds, options), key=lambda each: each.cost)
        return results[len(results) // 2]

    def share(self, instance: Instance, scores: list[list[float]]) -> float:
        """Hypervolume, as a share of the reference front's, up to a quarter beyond its worst."""
        path = self._fronts / f"{instance.path.name}.csv"
        reference = np.loadtxt(path, delimiter=",", skiprows=1, ndmin=2)
        corner = 1.25 * reference.max(axis=0) + 1
        volume = moocore.hypervolume(scores, ref=corner) if scores else 0
        return float(volume / moocore.hypervolume(reference, ref=corner))

    def median_share(self, instance: Instance, seconds: Seconds, options: str = "") -> float:
        results = self.each_seed(instance, seconds, options)
        return median(self.share(instance, each.scores) for each in results)

    def plain(self, instance: Instance, seconds: float) -> float:
        """The cost that the referee's direct CP-SAT model reaches."""
        peer = self._referee.with_name("baseline.py")
        run(sys.executable, peer, instance.path, ROSTERS, "--time", seconds)
        valid = (each for each in self.referee(instance, ROSTERS) if not each["hard"])
        return float(min((each["cost"] for each in valid), default=inf))
