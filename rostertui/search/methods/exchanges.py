"""Cyclic exchanges: everybody hands their part of a few days to somebody else. That keeps cover,
and finding the cheapest way to do it is an assignment problem, however long the cycles are.
"""

import numpy as np
from ortools.graph.python.linear_sum_assignment import SimpleLinearSumAssignment

from rostertui.search.kernel.arrays import Array, Tables

_MOST_PARTNERS = 40
_LONGEST_BLOCK = 3
_COST_STEPS = 10**9
_TOLL = 2  # steps, for any change: who would gain nothing is left alone


def _handed_days(days: int, rng: np.random.Generator) -> Array:
    """A few days in a row, all from some day on, or a few weekdays in every week."""
    every, first, count = np.arange(days), rng.integers(days), 1 + rng.integers(_LONGEST_BLOCK)
    weekdays = np.array([first % 7, *rng.integers(7, size=count)])
    kinds = (
        every[first : first + count],
        every[first:],
        every[(every - first) % 7 < count],
        every[(every % 7 == weekdays[:, None]).any(axis=0)],
    )
    return kinds[rng.integers(len(kinds))]


def _with_shifts(tables: Tables, own: Array, given: Array, shifts: Array) -> Array:
    """The options `own`, with these shifts as in `given`: -1 where there is no such option."""
    for shift in shifts:
        own = tables.with_area[own, shift, 0]
    is_missing = own < 0
    for shift in shifts:
        own = tables.with_area[own, shift, tables.area_on[given, shift] + 1]
        is_missing = is_missing | (own < 0)
    return np.where(is_missing, -1, own)


class Exchange:
    """Of some days drawn at random, whole or just a shift or two of them. In `rosters[n]` each
    person has the part of `givers[n]` if it `fits` them, and in `rosters[0]` their own.
    """

    def __init__(self, tables: Tables, roster: Array, rng: np.random.Generator) -> None:
        people, days = len(roster), _handed_days(roster.shape[1], rng)
        steps = np.array([0, *1 + rng.permutation(people - 1)[:_MOST_PARTNERS]])
        self.givers = (steps[:, None] + np.arange(people)) % people
        own = roster[:, days]
        parts = own[self.givers]
        if rng.random() < 0.5:
            shifts = rng.permutation(tables.area_on.shape[1])[: 1 + rng.integers(2)]
            parts = _with_shifts(tables, own, parts, shifts)
        self.fits = ((parts >= 0) & tables.allowed[tables.choice_row[:, days], parts]).all(axis=2)
        self.rosters = np.repeat(roster[None], len(steps), axis=0)
        self.rosters[:, :, days] = np.where(self.fits[..., None], parts, own)

    def cheapest(self, costs: Array, is_sound: Array) -> Array:
        """The roster after the best exchange, given these of each line in `rosters`."""
        is_open = self.fits & is_sound
        is_open[0] = True
        number, taker = np.nonzero(is_open)
        rises = (costs - costs[0])[is_open]
        steps = np.rint(rises * _COST_STEPS / (np.abs(rises).max() or 1)).astype(np.int64)
        problem = SimpleLinearSumAssignment()
        problem.add_arcs_with_cost(taker, self.givers[is_open], steps + _TOLL * (number > 0))
        problem.solve()
        people = np.arange(self.givers.shape[1])
        chosen = self.givers == list(map(problem.right_mate, people.tolist()))
        return np.asarray(self.rosters[chosen.argmax(axis=0), people])
