"""A loaded problem, and rosters with their scores. `api` wraps these for other people's
programs.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import numpy as np

from moea.archive import Vector
from moea.shortlist import balanced, champions, normalised, shortlist
from rostertui.formats.detect import open_any
from rostertui.model.faults import Fault, InputError, Place, refuse
from rostertui.model.problem import Roster
from rostertui.rules.explainer import Explainer, Verdict
from rostertui.rules.lower import lower
from rostertui.rules.summary import Fairness, Load, fairness, loads, praises, units
from rostertui.sheets.book import Book
from rostertui.sheets.read.workbook import is_ours, read_workbook

SHORTLIST = 9


class NotOurs(InputError):
    """The file is a spreadsheet, but not one of our workbooks."""


@dataclass(frozen=True, eq=False)
class Scored:
    """A roster as the explainer judged it, and where it came from."""

    ward: "Ward"
    verdict: Verdict
    origin: str

    @property
    def roster(self) -> Roster:
        return self.verdict.roster

    @cached_property
    def loads(self) -> list[Load]:
        return loads(self.verdict, self.ward.units)

    @property
    def cost(self) -> float:
        objectives = self.ward.problem.objectives
        return sum(
            o.weight * value for o, value in zip(objectives, self.verdict.values, strict=True)
        )

    @property
    def violations(self) -> list[str]:
        return [self.verdict.tell(finding) for finding in self.verdict.broken]


class Ward:
    def __init__(self, book: Book, path: Path) -> None:
        self.workbook, self.path = read_workbook(book), path
        self.problem = self.workbook.problem

    @classmethod
    def load(cls, path: Path, fairness: str | None = None) -> "Ward":
        book = open_any(path, fairness)
        if not is_ours(book) and not path.is_dir():
            cure = (
                "If it is a roster of your own, start from it: rostertui new NEXT.xlsx "
                f"--from {path.name}"
            )
            raise NotOurs(
                [Fault(Place(str(path)), "This has no Staff, Shifts and Demand sheets.", cure)]
            )
        return cls(book, path)

    @cached_property
    def explainer(self) -> Explainer:
        return Explainer(lower(self.problem))

    @cached_property
    def units(self) -> list[str]:
        return units(self.explainer.rulebook)

    @cached_property
    def fairness(self) -> list[Fairness]:
        return fairness(self.problem)

    @property
    def names(self) -> list[str]:
        return [objective.name for objective in self.problem.objectives]

    def judge(self, roster: Roster, origin: str, like: Scored | None = None) -> Scored:
        return Scored(self, self.explainer.judge(roster, like.verdict if like else None), origin)

    @cached_property
    def rosters(self) -> list[Scored]:
        """Those that the file holds."""
        return [self.judge(*kept) for kept in self.workbook.rosters]

    def roster(self, number: int | None = None) -> Scored:
        """One that the file holds, counted from 1; by default, the one on its Roster sheet."""
        kept = self.workbook.rosters
        if not kept:
            raise refuse(
                self.path,
                "This holds no roster.",
                "Make one with: rostertui solve FILE -o OUT.xlsx",
            )
        if number is not None and not 1 <= number <= len(kept):
            raise refuse(
                self.path, f"There is no roster {number}.", f"Choose from 1 to {len(kept)}."
            )
        position = (self.workbook.posted or 0) if number is None else number - 1
        return self.rosters[position] if "rosters" in vars(self) else self.judge(*kept[position])


def highlights(rosters: Sequence[Scored]) -> dict[int, str]:
    """The positions of up to nine really different rosters, and what each is good at."""
    fewest = min((len(each.verdict.broken) for each in rosters), default=0)
    positions = [i for i, each in enumerate(rosters) if len(each.verdict.broken) == fewest]
    if not positions:
        return {}
    ward, values = rosters[0].ward, np.array([rosters[i].verdict.values for i in positions])
    if not np.ptp(values, axis=0).any() or len(ward.names) == 1:
        return {positions[balanced(values)]: "least bad" if fewest else "best found"}
    listed = shortlist(values, SHORTLIST)
    labels = {positions[listed.pop(0)]: "balanced"} if len(values) > 2 else {}
    for chosen in listed:
        if label := next(
            (t for t in _labels(ward, values, chosen) if t not in labels.values()), ""
        ):
            labels[positions[chosen]] = label
    return labels


def _labels(ward: Ward, values: Vector, chosen: int) -> Iterator[str]:
    """What one roster of a front could be called, the most telling first."""
    varied, scaled = np.flatnonzero(np.ptp(values, axis=0)), normalised(values)
    titles, best_at = praises(ward.explainer.rulebook), champions(values)
    yield from (titles[k][0] for k in varied if best_at[k] == chosen)
    edge = scaled[chosen] - scaled.mean(axis=0)
    yield from (titles[k][1] for k in sorted(varied, key=lambda k: edge[k]) if edge[k] < 0)


def best_first(rosters: Sequence[Scored]) -> list[Scored]:
    order = dict.fromkeys([*highlights(rosters), *range(len(rosters))])
    return [rosters[position] for position in order]
