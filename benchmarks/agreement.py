"""Whether the referee gives our costs and verdicts, for solved rosters and damaged ones."""

import csv
import random
from collections.abc import Iterator
from pathlib import Path

from benchmarks import published
from benchmarks.data import ROSTERS, Data, Instance
from benchmarks.running import Row, rostertui

_DAMAGED = Path("damaged.csv")
Line = tuple[str, ...]


def _damage(lines: list[Line], rng: random.Random) -> set[Line]:
    """Drop a few assignments, or move or copy them to another person, date, shift or area."""
    damaged = set(lines)
    for line in rng.sample(lines, rng.choice([1, 1, 2, 5, 20])):
        column, other = rng.randrange(len(line)), rng.choice(lines)
        action = rng.choice(["drop", "move", "copy"])
        if action != "copy":
            damaged.discard(line)
        if action != "drop":
            damaged.add((*line[:column], other[column], *line[column + 1 :]))
    return damaged


def _compare(data: Data, instance: Instance) -> Iterator[tuple[bool, ...]]:
    """For each roster, what it adds to each count of the table."""
    data.solve(instance, 1, "--keep 1")
    with ROSTERS.open(encoding="utf-8-sig", newline="") as file:
        header, *rows = csv.reader(file)
    solved, rng = [tuple(row[1:]) for row in rows], random.Random(0)
    copies = max(3, min(30, 50_000 // len(solved)))
    rosters = [set(solved), *(_damage(solved, rng) for _ in range(copies))]
    with _DAMAGED.open("w", encoding="utf-8", newline="") as file:
        numbered = ((n, *line) for n, lines in enumerate(rosters, 1) for line in sorted(lines))
        csv.writer(file).writerows([header, *numbered])
    ours = rostertui(f"check --json --rosters {_DAMAGED}", *instance.arguments).json["rosters"]
    for mine, theirs in zip(ours, data.referee(instance, _DAMAGED), strict=True):
        valid, other_cost = not theirs["hard"], not instance.same_cost(mine, theirs)
        yield True, valid, mine["valid"] != valid, other_cost and valid, other_cost and not valid


def agreement(data: Data) -> Iterator[Row]:
    data.need_referee()
    differences = "Another verdict", "Another cost, valid", "Another cost, invalid"
    yield "Family", "Instances", "Rosters", "Of them valid", *differences
    families = {
        name: list(map(Instance, sorted((data.folder / name.lower()).glob(pattern))))
        for name, pattern in [("UFSCar", "*/"), ("HCPA", "Instance*"), ("NRP", "Instance*")]
    }
    families["INRC-II"] = list(map(Instance, sorted((data.folder / "inrc2").glob("*/"))))
    families["NRP, linear fairness"] = [data.nrp(n, "linear") for n in published.NRP_FAIR]
    families["NRP, squared fairness"] = [data.nrp(n, "squared") for n in (1, 2, 3)]
    for name, instances in families.items():
        results = [each for instance in instances for each in _compare(data, instance)]
        yield name, str(len(instances)), *(str(sum(n)) for n in zip(*results, strict=True))
