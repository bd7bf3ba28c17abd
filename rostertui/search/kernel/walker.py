"""One thread's handle on the kernel."""

from collections.abc import Sequence

import numpy as np

from moea.archive import Point, Vector, point
from moea.budget import Budget
from rostertui.search.kernel import arrays
from rostertui.search.kernel.arrays import EPSILON, OPTION, Array
from rostertui.search.kernel.memory import COUNTS, Memory, Style
from rostertui.search.kernel.model import Model
from rostertui.search.kernel.moves import MOVE_COUNT
from rostertui.search.kernel.rescoring import rescore
from rostertui.search.kernel.state import new_state
from rostertui.search.kernel.walk import walk

MOVES_PER_WORK = 1_500_000
_POCKET_CELLS = 400_000
_ROUNDING, _NO_CEILING = 4e-6, 1e100


class Walker:
    """A roster under search. With `collect` it keeps the trade-offs that it passes, too.

    Going above `ceilings` counts like breaking a rule, though less than any.
    """

    def __init__(
        self,
        model: Model,
        roster: Array,
        weights: Vector,
        seed: int,
        collect: bool = False,
        ceilings: Vector | None = None,
    ) -> None:
        self.model, self.rng = model, np.random.default_rng(seed)
        (people, days), channels = model.shape, len(weights) + 1
        pocket = min(32, _POCKET_CELLS // (people * days)) if collect else 0
        self.state = new_state(model.tables, weights, self.rng)
        self._rooted = model.tables.combine[:-1] == arrays.SQUARES
        self._ceilings = np.zeros(0)
        if ceilings is not None:
            most = np.clip(ceilings + _ROUNDING, 0, _NO_CEILING)
            self._ceilings = np.where(self._rooted, most**2, most)
        self.record = Memory(
            best=np.zeros(model.shape, OPTION),
            best_total=np.zeros(channels),
            stale=np.zeros(people, bool),
            pocket=np.zeros((pocket, people, days), OPTION),
            pocket_total=np.zeros((pocket, channels)),
            taboo_until=np.zeros(model.shape, np.int64),
            tried=np.zeros(MOVE_COUNT, np.int64),
            taken=np.zeros(MOVE_COUNT),
            rises=np.zeros(1000),
            counts=np.zeros(1, COUNTS),
        )
        self.restart(roster)

    def load(self, roster: Array) -> None:
        """Go to another roster, remembering the best so far."""
        self.burdens_of(roster[None])

    def burdens_of(self, rosters: Array) -> Array:
        """Go to each roster in turn. One call for many leaves Python's lock to other threads."""
        burdens = np.empty((len(rosters), *self.state.burden.shape))
        rescore(self.model.tables, self.state, np.array(rosters, OPTION, order="C"), burdens)
        self.record.stale[:] = True
        return burdens

    def restart(self, roster: Array) -> None:
        """Go to another roster, and take it as the best."""
        self.load(roster)
        self.record.best[:] = roster
        self.record.best_total[:] = self.state.total

    def walk(
        self,
        moves: Sequence[int] | Array,
        steps: int,
        budget: Budget,
        style: Style,
        days: range | None = None,
    ) -> None:
        days = days or range(self.model.shape[1])
        exact_types = float(style.temperature), float(style.penalty), style.candidates, style.tenure
        style = Style(*exact_types, days.start, days.stop)
        mix = np.asarray(moves, dtype=np.int64)
        walk(self.model.tables, self.state, self.record, self._ceilings, mix, style, int(steps))
        budget.charge(steps * style.candidates / MOVES_PER_WORK)

    @property
    def broken(self) -> float:
        return float(self.state.total[-1])

    @property
    def least_broken(self) -> float:
        return float(self.record.best_total[-1])

    @property
    def has_strayed(self) -> bool:
        """Whether the roster breaks more than the best does, or is further above the ceilings."""
        if self.broken > self.least_broken + EPSILON:
            return True
        if not len(self._ceilings):
            return False
        now, best = (
            (np.maximum(0, total[:-1] - self._ceilings) / (self._ceilings + 1)).sum()
            for total in (self.state.total, self.record.best_total)
        )
        return bool(now > best + 1e-12)

    @property
    def found_sound(self) -> bool:
        return self.least_broken <= EPSILON

    @property
    def is_perfect(self) -> bool:
        return bool((self.record.best_total <= EPSILON).all())

    def _point(self, roster: Array, total: Array) -> Point:
        # A root would turn the sum's rounding noise into a visible difference.
        totals = np.maximum(total[:-1].round(7), 0)
        values = np.where(self._rooted, np.sqrt(totals), totals)
        return point(values, total[-1] + self.model.floor, roster.tobytes())

    def current(self) -> Point:
        return self._point(self.state.roster, self.state.total)

    def best(self) -> Point:
        return self._point(self.record.best, self.record.best_total)

    def finds(self) -> list[Point]:
        """The best roster first, then the trade-offs met on the way."""
        record = self.record
        pocketed = range(self.state.sizes[arrays.POCKETED])
        return [
            self.best(),
            *(self._point(record.pocket[i], record.pocket_total[i]) for i in pocketed),
        ]
