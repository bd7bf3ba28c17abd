"""One day of a line graph: the states that a person can be in, and what each option leads to."""

from typing import NamedTuple

import numpy as np

from rostertui.search.kernel import arrays
from rostertui.search.kernel.arrays import EPSILON, Array, Tables
from rostertui.search.lines.arrays import ARC, Unsuited

_MOST_NODES = 1500


class RunDay(NamedTuple):
    """A rule about stretches, on one of its days. `opening` is its state before the first."""

    channel: int
    weight: float
    row: int
    working: int
    low: int
    high: int | None
    opening: tuple[int, int] | None
    ends: bool


class CounterDay(NamedTuple):
    """A counter over a few days. `column` holds it in the state; None on its first day."""

    column: int | None
    offset: int
    rows: tuple[int, ...]
    ends: bool
    prices: bytes
    has_parent: bool


class Day(NamedTuple):
    """All that decides a layer, besides the states that it starts from."""

    options: tuple[int, ...]
    pair_tables: tuple[int, ...]
    runs: tuple[RunDay | None, ...]
    counters: tuple[CounterDay, ...]


class Layer(NamedTuple):
    nodes: int
    sources: Array
    arcs: Array
    states: Array


def counter_costs(prices: Array, counts: Array, weights: Array) -> Array:
    """The weighted cost of each count: infinite where a hard rule is broken."""
    cost = np.zeros(len(counts))
    for price in prices:
        short = np.maximum(0, price["low"] - counts)
        excess = np.maximum(0, counts - price["high"])
        if price["shape"] == arrays.ALL_OR_NONE:
            short = np.maximum(0, price["high"] - counts) * (counts > 0)
            excess = 0 * counts
        power = 2 if price["shape"] == arrays.SQUARED else 1
        cost += weighted(
            price["under"] * short**power + price["over"] * excess**power, price["channel"], weights
        )
    return cost


def weighted(amounts: Array, channel: int, weights: Array) -> Array:
    if channel == len(weights):
        return np.where(amounts > EPSILON, np.inf, 0)
    return np.asarray(amounts * weights[channel])


def memory(t: Tables) -> int:
    """How many days back a succession can look."""
    return int(t.pair_layer[:, 1].max(initial=0))


def expand(t: Tables, weights: Array, states: Array, day: Day) -> Layer:
    """A state lists the last days' classes, a length and a flag for each run, then open
    counters.
    """
    sources = np.repeat(np.arange(len(states)), len(day.options))
    before = states[sources]
    option = np.tile(day.options, len(states))
    cost, back = np.zeros(len(option)), memory(t)
    for (channel, gap), table in zip(t.pair_layer.tolist(), day.pair_tables, strict=True):
        cost += weighted(t.pair_cost[table, before[:, gap - 1], t.trail[option]], channel, weights)
    after = [t.lead[option], *before[:, :back].T][:back]
    for position, run in enumerate(day.runs):
        length = before[:, back + 2 * position]
        closed = before[:, back + 2 * position + 1]
        if run:
            amount, length, closed = _stretch(
                run, t.values[run.row, option] == run.working, length, closed
            )
            cost += weighted(run.weight * amount, run.channel, weights)
        after += [length, closed]
    completed = []
    for counter in day.counters:
        so_far = counter.offset if counter.column is None else before[:, counter.column]
        count = so_far + t.values[list(counter.rows)].sum(axis=0)[option]
        if not counter.ends:
            after.append(count if counter.prices else np.minimum(count, 1))
            continue
        cost += counter_costs(np.frombuffer(counter.prices, arrays.PRICE), count, weights)
        completed += [count > 0] if counter.has_parent else []
    if any((flags != completed[0]).any() for flags in completed):
        raise Unsuited
    step = option + len(t.lead) * (completed[0] if completed else 0)
    valid = np.isfinite(cost)
    ends = np.column_stack([*after, np.zeros(len(option))]).astype(np.int64)[valid]
    reached, targets = np.unique(ends, axis=0, return_inverse=True)
    if not 0 < len(reached) <= _MOST_NODES:
        raise Unsuited
    arcs = np.zeros(len(ends), ARC)
    arcs["cost"] = cost[valid]
    arcs["target"] = targets.reshape(-1)
    arcs["step"] = step[valid]
    return Layer(len(states), sources[valid], arcs, reached)


def _stretch(
    run: RunDay, inside: Array, length: Array, closed: Array
) -> tuple[Array, Array, Array]:
    if run.opening:
        length, closed = (np.full(len(inside), value) for value in run.opening)
    amount = np.where(inside | (length == 0), 0, closed * np.maximum(0, run.low - length))
    length = np.where(inside, length + 1, 0)
    if run.high is not None:
        amount = amount + (length > run.high)
    length = np.minimum(length, run.low if run.high is None else run.high) * (not run.ends)
    return amount, length, (closed > 0) | ~inside | (length >= run.low) | run.ends
