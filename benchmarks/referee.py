"""The public instances, and a scorer and a plain CP-SAT peer that share no code with us."""

import json
import sys
from math import inf, isclose
from pathlib import Path
from typing import Any, NamedTuple

from benchmarks.running import Run, rostertui, run

Record = dict[str, Any]
ROSTERS = Path("rosters.csv")


class Instance(NamedTuple):
    path: Path
    fairness: str = ""

    @property
    def arguments(self) -> list[object]:
        return [self.path, *(["--fairness", self.fairness] if self.fairness else [])]

    def values(self, theirs: Record) -> list[float]:
        """The objectives, from the referee's record of a roster."""
        cost = f"fair_{self.fairness}" if self.fairness else "cost"
        return list(theirs["objectives"].values()) if "objectives" in theirs else [theirs[cost]]

    def agree(self, ours: Record, theirs: Record) -> bool:
        pairs = zip(ours["objectives"].values(), self.values(theirs), strict=True)
        same = all(isclose(one, other, abs_tol=1e-3) for one, other in pairs)
        return same and ours["valid"] == (not theirs["hard"])


class Result(NamedTuple):
    """`figure` is a front's share, or else the cost: infinite with no valid roster."""

    figure: float
    run: Run


class Referee:
    def __init__(self, folder: Path) -> None:
        self.data, self._programs = folder / "data", folder / "referee"

    def ufscar(self, name: str) -> Instance:
        return Instance(self.data / "ufscar" / name)

    def hcpa(self, name: str, people: int) -> Instance:
        return Instance(self.data / "hcpa" / f"Instance{name}_201901_{people}P3L.txt")

    def nrp(self, number: int, fairness: str = "") -> Instance:
        return Instance(self.data / "nrp" / f"Instance{number}.txt", fairness)

    def _run(self, program: str, *arguments: object) -> Run:
        return run(sys.executable, self._programs / program, *arguments)

    def score(self, instance: Instance, rosters: Path) -> list[Record]:
        lines = self._run("score.py", instance.path, rosters).output.splitlines()
        return [json.loads(line) for line in lines]

    def _figure(self, instance: Instance, records: list[Record]) -> float:
        if instance.path.is_dir():
            return float(self._run("front.py", instance.path, ROSTERS).output)
        return min((instance.values(each)[0] for each in records if not each["hard"]), default=inf)

    def product(
        self, instance: Instance, seconds: float, options: str = "", source: Path | None = None
    ) -> Result:
        """`source` is a conversion of the instance, to solve in its place."""
        arguments = [source] if source else instance.arguments
        solved = rostertui(
            f"solve -o {ROSTERS} --force --json --time {seconds} {options}", *arguments
        )
        records = self.score(instance, ROSTERS)
        pairs = zip(solved.json["rosters"], records, strict=True)
        if not all(instance.agree(ours, theirs) for ours, theirs in pairs):
            raise RuntimeError(f"The referee disagrees about {instance}.")
        return Result(self._figure(instance, records), solved)

    def plain(self, instance: Instance, seconds: float) -> float:
        self._run("baseline.py", instance.path, ROSTERS, "--time", seconds)
        return self._figure(instance, self.score(instance, ROSTERS))
