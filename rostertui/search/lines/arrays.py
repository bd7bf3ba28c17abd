"""The arrays of column generation. Shapes are as in the kernel, with C columns a person.

A *step* is an option, plus O if it completes a worked group such as a weekend. A *resource* is
a counter over many days. Resources 0 and 1 are tracked exactly; the rest are priced, and then
enforced by a beam.
"""

from typing import NamedTuple

import numpy as np

from rostertui.search.kernel.arrays import Array

FORBIDDEN = 1e30
ARC = np.dtype([("cost", "f4"), ("target", "u2"), ("step", "u2")])
ROW = np.dtype([(name, "f8") for name in ("low", "high", "under", "over")])
LABEL = np.dtype(
    [("cost", "f8"), ("rank", "f8"), ("key", "i8")]
    + [(n, "i4") for n in ("node", "parent", "step")],
    align=True,
)
COLUMNS = 24
BEAM = 16


class Unsuited(Exception):
    """The problem has a term that the line graphs cannot hold, or they would be too large."""


class Graphs(NamedTuple):
    layer: Array  # P, D: layers are shared between days and people
    node_start: Array  # layers + 1
    arc_start: Array  # nodes + 1
    arcs: Array  # ARC
    cell_cost: Array  # P, D, O
    use_row: Array  # P, D
    uses: Array  # rows, 2 O, resources
    caps: Array  # P, resources
    band: Array  # P, D + 1: the least of resource 0 that is tracked before each day
    # P, 5: the band's width, the same padded, resource 1's values, a node's cells, and those with
    # a margin
    sizes: Array
    end_cost: Array  # P, widest band
    row_start: Array  # D * O + 1
    row_links: Array  # n, 2: a cover row, and its crew
    crews: Array  # crews, P
    rows: Array  # ROW


class Blend(NamedTuple):
    """One thread's weighted lines for each person, and the prices of cover that they imply."""

    lines: Array  # P, C, D
    share: Array  # P, C
    own_cost: Array  # P, C
    lean: Array  # P, C: the pull towards the options already favoured
    last_used: Array  # P, C: 0 for an empty column
    line_key: Array  # P, C
    covers: Array  # P, C, n: the rows that a line adds to
    cover_count: Array  # P, C
    load: Array  # rows
    anchor: Array  # rows: the multiplier
    price: Array  # rows
    cap_price: Array  # P, resources
    cap_stride: Array  # P, resources
    favour: Array  # D, O
    step_price: Array  # D, 2 O
    to_go: Array  # flat: day, node, resource 1, resource 0
    day_start: Array  # D + 1: where a day begins in `to_go`
    labels: Array  # D + 1, BEAM: LABEL
    used: Array  # D + 1, BEAM, resources
    clock: Array  # lines priced, cells of the dynamic program worked
