"""One search: what it is after, and what it has found."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from functools import partial
from typing import TypeVar

import numpy as np

from moea.archive import Archive, Point, Vector
from moea.budget import Budget
from rostertui.model.problem import Roster
from rostertui.search.kernel.arrays import Array
from rostertui.search.kernel.model import Model
from rostertui.search.kernel.walker import Walker

T = TypeVar("T")


@dataclass
class Task:
    """`weights` serve when one roster is asked for. `start` is a roster to begin from."""

    model: Model
    weights: Vector
    wants_front: bool
    workers: int
    rng: np.random.Generator
    start: Roster | None = None
    warm_start: bool = True
    archive: Archive = field(default_factory=Archive)
    bound: float | None = None
    impossible: bool = False

    @property
    def size(self) -> int:
        """How many (person, day, post) choices there are."""
        people, days = self.model.shape
        return people * days * len(self.model.rulebook.problem.all_posts)

    @property
    def has_sound_roster(self) -> bool:
        """Whether the best roster breaks nothing that could be helped."""
        return bool(self.archive.points) and self.archive.points[0].violation <= self.model.floor

    def seed(self) -> int:
        """Draw seeds between rounds, never inside a thread, so that runs repeat."""
        return int(self.rng.integers(2**31))

    def walker(
        self, seed: int, weights: Vector | None = None, start: Point | Array | None = None
    ) -> Walker:
        if isinstance(start, Point):
            start = self.model.unpack(start.solution)
        elif start is None:
            start = self.model.blank() if self.start is None else self.model.encode(self.start)
        return Walker(
            self.model, start, self.weights if weights is None else weights, seed, self.wants_front
        )

    def score(self, roster: Roster) -> Point:
        return self.walker(0, start=self.model.encode(roster)).best()

    def offer(self, points: Iterable[Point]) -> None:
        self.archive.offer(points)

    def report(self, walker: Walker) -> None:
        self.offer(walker.finds())

    def best(self) -> Point:
        return self.archive.best(self.weights)

    def on_all_cores(
        self, job: Callable[[int, Budget], T], budget: Budget, amount: float | None = None
    ) -> list[T]:
        """Run a job on every worker, each with a seed of its own."""
        jobs = [partial(job, self.seed()) for _ in range(self.workers)]
        return budget.side_by_side(jobs, budget.left if amount is None else amount)
