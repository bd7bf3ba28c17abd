"""The master problem, by an augmented Lagrangian: it needs no simplex and grows only linearly."""

from math import inf

import numpy as np

from rostertui.search.kernel.arrays import INDEX, OPTION, Array
from rostertui.search.kernel.jit import compiled, inlined
from rostertui.search.lines.arrays import BEAM, COLUMNS, LABEL, Blend, Graphs
from rostertui.search.lines.pricing import look_ahead, look_back, price_steps, steer_caps

_DAMPING = 0.3
_THRIFT = 0.3


def new_blend(g: Graphs) -> Blend:
    people, days, options = g.cell_cost.shape
    rows, resources = len(g.rows), g.caps.shape[1]
    nodes = np.diff(g.node_start.astype(int))[g.layer].sum(axis=1) + 3
    most_rows = np.diff(g.row_start.astype(int)).reshape(days, options).max(axis=1).sum()
    return Blend(
        lines=np.zeros((people, COLUMNS, days), OPTION),
        share=np.zeros((people, COLUMNS)),
        own_cost=np.zeros((people, COLUMNS)),
        lean=np.zeros((people, COLUMNS)),
        last_used=np.zeros((people, COLUMNS), np.int64),
        line_key=np.zeros((people, COLUMNS), np.int64),
        covers=np.zeros((people, COLUMNS, most_rows), INDEX),
        cover_count=np.zeros((people, COLUMNS), np.int64),
        load=np.zeros(rows),
        anchor=np.zeros(rows),
        price=np.zeros(rows),
        cap_price=np.zeros((people, resources)),
        cap_stride=np.zeros((people, resources)),
        favour=np.zeros((days, options)),
        step_price=np.zeros((days, 2 * options)),
        to_go=np.zeros((nodes * g.sizes[:, 4]).max(), np.float32),
        day_start=np.zeros(days + 1, np.int64),
        labels=np.zeros((days + 1, BEAM), LABEL),
        used=np.zeros((days + 1, BEAM, resources), np.int32),
        clock=np.zeros(2, np.int64),
    )


@inlined
def _reprice(g: Graphs, b: Blend, number: int, stiffness: float) -> None:
    row = g.rows[number]
    anchor = b.anchor[number]
    load = b.load[number]
    short = min(0.0, max(-row.under, anchor + stiffness * (load - row.low)))
    b.price[number] = short + max(0.0, min(row.over, anchor + stiffness * (load - row.high)))


@inlined
def _shift(g: Graphs, b: Blend, person: int, column: int, amount: float, stiffness: float) -> None:
    b.share[person, column] += amount
    for index in range(b.cover_count[person, column]):
        row = b.covers[person, column, index]
        b.load[row] += amount
        _reprice(g, b, row, stiffness)


@inlined
def _rebalance(g: Graphs, b: Blend, person: int, stiffness: float, everything: bool) -> None:
    """Move weight from the person's dearest line in use to their cheapest."""
    best = worst = 0
    least, most = inf, -inf
    for column in range(COLUMNS):
        if b.last_used[person, column] and (everything or b.share[person, column] > 0):
            cost = b.own_cost[person, column] + b.lean[person, column]
            for index in range(b.cover_count[person, column]):
                cost += b.price[b.covers[person, column, index]]
            b.clock[1] += 6 * b.cover_count[person, column] + 30
            if cost < least:
                best, least = column, cost
            if b.share[person, column] > 0 and cost > most:
                worst, most = column, cost
    if most - least > 1e-9:
        differing = 0
        for day in range(b.lines.shape[2]):
            one = b.lines[person, best, day]
            other = b.lines[person, worst, day]
            differing += (one != other) * ((one > 0) + (other > 0))
        amount = min(b.share[person, worst], (most - least) / (stiffness * max(1, differing)))
        _shift(g, b, person, worst, -amount, stiffness)
        _shift(g, b, person, best, amount, stiffness)
        b.last_used[person, best] = b.clock[0]
        b.clock[1] += 50 * b.lines.shape[2]


@inlined
def _admit(g: Graphs, b: Blend, person: int, label: int, stiffness: float) -> None:
    """Put the line that ends at a label in place of the column that matters least."""
    days, options = b.favour.shape
    column, first, key, at = 0, True, 0, label
    for day in range(days, 0, -1):
        key = key * 1_000_003 + b.labels[day, at].step
        at = b.labels[day, at].parent
    for other in range(COLUMNS):
        if b.last_used[person, other] and b.line_key[person, other] == key:
            return
        first &= not b.last_used[person, other]
        if (b.share[person, other], b.last_used[person, other]) < (
            b.share[person, column],
            b.last_used[person, column],
        ):
            column = other
    share = 1.0 if first else b.share[person, column]
    _shift(g, b, person, column, -b.share[person, column], stiffness)
    count = 0
    cost = (
        g.end_cost[person, b.used[days, label, 0] - g.band[person, days]]
        + b.labels[days, label].cost
    )
    for day in range(days - 1, -1, -1):
        step = b.labels[day + 1, label].step
        label = b.labels[day + 1, label].parent
        b.lines[person, column, day] = option = step % options
        cost += g.cell_cost[person, day, option] - b.step_price[day, step]
        for link in range(
            g.row_start[day * options + option], g.row_start[day * options + option + 1]
        ):
            if g.crews[g.row_links[link, 1], person]:
                b.covers[person, column, count] = g.row_links[link, 0]
                count += 1
    b.own_cost[person, column] = cost
    b.cover_count[person, column] = count
    b.last_used[person, column] = b.clock[0]
    b.line_key[person, column] = key
    _shift(g, b, person, column, share, stiffness)


@inlined
def _weigh_favour(b: Blend, person: int) -> None:
    days, options = b.favour.shape
    for day in range(days):
        for option in range(options):
            b.favour[day, option] = 0.0
    for column in range(COLUMNS):
        for day in range(days if b.share[person, column] > 0 else 0):
            b.favour[day, b.lines[person, column, day]] += b.share[person, column]


@compiled
def blend_round(
    g: Graphs,
    b: Blend,
    people: Array,
    stiffness: float,
    pull: float,
    scale: float,
    sweeps: int,
) -> None:
    """Find new lines for some people, then sweep over everyone to settle shares and prices.

    `pull` rewards each option by the share that it already has. Raised slowly, it turns the blend
    into one line a person without ever fixing anything.
    """
    days = b.lines.shape[2]
    for person in people:
        b.clock[0] += 1
        _weigh_favour(b, person)
        price_steps(g, b, person, pull)
        look_back(g, b, person)
        for beam in (1, BEAM):
            found = look_ahead(g, b, person, beam, _THRIFT * scale)
            if not found or (beam == 1 and steer_caps(g, b, person, scale)):
                break
        best = 0
        for label in range(found):
            if b.labels[days, label].rank < b.labels[days, best].rank:
                best = label
        if found:
            _admit(g, b, person, best, stiffness)
        for column in range(COLUMNS):
            b.lean[person, column] = 0.0
            for day in range(days):
                b.lean[person, column] -= pull * b.favour[day, b.lines[person, column, day]]
        _rebalance(g, b, person, stiffness, True)
    for sweep in range(sweeps):
        for person in range(len(b.lines)):
            _rebalance(g, b, person, stiffness, sweep % 4 == 0)
        for row in range(len(g.rows)):
            b.anchor[row] += _DAMPING * (b.price[row] - b.anchor[row])
            _reprice(g, b, row, stiffness)
