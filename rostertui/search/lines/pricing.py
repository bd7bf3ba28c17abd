"""The best lines for one person at the current prices: backwards exactly, then forwards by a
beam.
"""

import numpy as np

from rostertui.search.kernel.jit import inlined
from rostertui.search.lines.arrays import BEAM, FORBIDDEN, Blend, Graphs

_OUT_OF_REACH = FORBIDDEN / 2


@inlined
def price_steps(g: Graphs, b: Blend, person: int, pull: float) -> None:
    days, options = b.favour.shape
    for day in range(days):
        uses = g.uses[g.use_row[person, day]]
        for option in range(options):
            cost = g.cell_cost[person, day, option] - pull * b.favour[day, option]
            for link in range(
                g.row_start[day * options + option], g.row_start[day * options + option + 1]
            ):
                cost += b.price[g.row_links[link, 0]] * g.crews[g.row_links[link, 1], person]
            for step in (option, option + options):
                tolls = 0.0
                for resource in range(2, uses.shape[1] if cost < _OUT_OF_REACH else 0):
                    tolls += b.cap_price[person, resource] * uses[step, resource]
                b.step_price[day, step] = cost + tolls


@inlined
def look_back(g: Graphs, b: Blend, person: int) -> None:
    """Fill `to_go`: the least cost to the end, from each node and each use of resources 0 and 1."""
    days = g.layer.shape[1]
    to_go = b.to_go
    stride = g.sizes[person, 4]
    width = g.sizes[person, 0]
    padded = g.sizes[person, 1]
    values = g.sizes[person, 2]
    cells = g.sizes[person, 3]
    start = padded
    for cell in range(padded + stride):
        to_go[cell] = FORBIDDEN
    for value in range(values):  # every state of the last day ends alike, so they share one node
        for total in range(width):
            to_go[start + value * padded + total] = g.end_cost[person, total]
    b.day_start[days], here = start, start + stride
    for day in range(days - 1, -1, -1):
        layer = g.layer[person, day]
        uses = g.uses[g.use_row[person, day]]
        b.day_start[day] = here
        shift = g.band[person, day] - g.band[person, day + 1]
        for node in range(g.node_start[layer], g.node_start[layer + 1]):
            mine = to_go[here : here + stride]
            for cell in range(stride):
                mine[cell] = FORBIDDEN
            for index in range(g.arc_start[node], g.arc_start[node + 1]):
                arc = g.arcs[index]
                cost = np.float32(arc.cost + b.step_price[day, arc.step])
                if cost < _OUT_OF_REACH:
                    there = b.day_start[day + 1] + arc.target * stride * (day < days - 1)
                    there += shift + uses[arc.step, 0] + padded * uses[arc.step, 1]
                    theirs = to_go[there : there + cells]
                    # Written plainly, this compiles to a masked store, which is slow on some CPUs.
                    for cell in range(cells):
                        mine[cell] = min(mine[cell] - cost, theirs[cell]) + cost
                    b.clock[1] += cells + 24
            for value in range(values):
                for cell in range(
                    value * padded + width, (value + 1) * padded if value < values - 1 else cells
                ):
                    mine[cell] = FORBIDDEN
            here += stride


@inlined
def _haste(used: int, cap: int, elapsed: float) -> float:
    ahead = used - 2 - cap * elapsed
    return ahead * ahead / (1 + cap * (1 - elapsed)) if ahead > 0 else 0.0


@inlined
def look_ahead(g: Graphs, b: Blend, person: int, beam: int, thrift: float) -> int:
    """Fill `labels` and count the whole lines. A beam of one follows the prices, ignoring the caps.

    `thrift` ranks a label down for using a cap up ahead of time, which would lead to a dead end.
    """
    days = g.layer.shape[1]
    stride = g.sizes[person, 4]
    count = 1
    resources = g.uses.shape[2]
    for day in range(days):
        layer = g.layer[person, day]
        uses = g.uses[g.use_row[person, day]]
        found = 0
        worst = 0
        labels = b.labels[day + 1]
        bar = _OUT_OF_REACH
        elapsed = (day + 1) / days
        for parent in range(count):
            label, used = b.labels[day, parent], b.used[day, parent]
            node, haste = g.node_start[layer] + label.node, 0.0
            for resource in range(2, resources if beam > 1 else 0):
                haste += thrift * _haste(used[resource], g.caps[person, resource], elapsed)
            for index in range(g.arc_start[node], g.arc_start[node + 1]):
                arc = g.arcs[index]
                total = used[0] + uses[arc.step, 0] - g.band[person, day + 1]
                value = used[1] + uses[arc.step, 1]
                if not (0 <= total < g.sizes[person, 0] and value < g.sizes[person, 2]):
                    continue
                there = b.day_start[day + 1] + arc.target * stride * (day < days - 1)
                cost = label.cost + arc.cost + b.step_price[day, arc.step]
                rank = cost + b.to_go[there + value * g.sizes[person, 1] + total]
                rank += haste
                if rank >= bar:
                    continue
                key, fits = np.int64(arc.target), True
                for resource in range(resources):
                    amount = used[resource] + uses[arc.step, resource]
                    key = key * 1_000_003 + amount
                    if beam > 1 and resource >= 2 and amount != used[resource]:
                        cap = g.caps[person, resource]
                        rank += thrift * (
                            _haste(amount, cap, elapsed) - _haste(used[resource], cap, elapsed)
                        )
                        fits &= amount <= cap and rank < bar
                place = found if found < beam else worst
                for other in range(found):
                    if labels[other].key == key:
                        place, fits = other, fits and rank < labels[other].rank
                if not fits:
                    continue
                found = max(found, place + 1)
                new = labels[place]
                new.cost, new.rank, new.key = cost, rank, key
                new.node = arc.target
                new.parent = parent
                new.step = arc.step
                for resource in range(resources):
                    b.used[day + 1, place, resource] = used[resource] + uses[arc.step, resource]
                for other in range(found if found == beam else 0):
                    if labels[other].rank > labels[worst].rank:
                        worst = other
                bar = labels[worst].rank if found == beam else bar
        count = found
    b.clock[1] += 400 * days * min(beam, BEAM)
    return count


@inlined
def steer_caps(g: Graphs, b: Blend, person: int, scale: float) -> bool:
    """Move each cap's price towards what makes the best line just keep it. True if all are kept
    at no price.
    """
    settled = True
    for resource in range(2, g.uses.shape[2]):
        excess = b.used[g.layer.shape[1], 0, resource] - g.caps[person, resource]
        price = b.cap_price[person, resource]
        stride = b.cap_stride[person, resource]
        if excess > 0 or (excess < 0 and price > 0):
            size = abs(stride) * (1.4 if (excess > 0) == (stride > 0) else 0.5)
            size = min(scale / 4, max(scale / 1000, size if stride else scale / 20))
            b.cap_stride[person, resource] = size if excess > 0 else -size
            b.cap_price[person, resource] = max(0.0, price + b.cap_stride[person, resource])
            settled = False
    return settled
