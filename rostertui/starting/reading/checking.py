"""A correction that points at nothing would otherwise be passed over in silence."""

from collections.abc import Sequence

from rostertui.model.faults import refuse_argument
from rostertui.model.names import closest, identity
from rostertui.starting.reading.corrections import Corrections
from rostertui.starting.reading.guessing import Reading
from rostertui.starting.reading.spelling import without_asides
from rostertui.starting.reading.view import line_name


def _has_labels_there(corrections: Corrections, reading: Reading) -> bool:
    blocks = reading.layout.blocks
    if reading.layout.holds == "list":
        return any(corrections.names_at(True, line) for block in blocks for line in block.lines)
    if reading.layout.has_day_lists:
        return any(corrections.names_at(b.across, at) for b in blocks for at in b.dates)
    return any(corrections.names_at(block.across, block.label_position) for block in blocks)


def check_corrections(corrections: Corrections, readings: Sequence[Reading]) -> None:
    if corrections.labels_in and not any(_has_labels_there(corrections, r) for r in readings):
        cure = "Give a column, such as B, or a row, such as 3, that crosses the dates."
        raise refuse_argument("names in", f'There are no names in "{corrections.labels_in}".', cure)
    views = [view for reading in readings for view in reading.views.values()]
    texts = {text for view in views for cells in view.lines.values() for text in cells.values()}
    lines = {
        identity(f"{sheet}{line_name(view.across, line)}")
        for view in views
        for line in view.lines
        for sheet in ("", f"{view.sheet.name}!")
    }
    words = identity(" ".join(texts))  # a name may share its cell, or span two
    named = {
        "leave out": corrections.leave_out,
        "take in": corrections.take_in,
        "same": {name for pair in corrections.same for name in pair},
    }
    for argument, said in named.items():
        for name in sorted(said):
            spelt = identity(without_asides(name)).split()
            if identity(name) not in lines and not all(word in words for word in spelt):
                cure = f'Did you mean "{like}"?' if (like := closest(name, texts)) else ""
                raise refuse_argument(argument, f'There is no name, row or column "{name}".', cure)
