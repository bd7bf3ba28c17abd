"""The layout with a line for each person, and codes in the cells."""

from collections.abc import Sequence
from dataclasses import replace
from statistics import fmean

from rostertui.sheets.layout import Layout
from rostertui.starting.reading.code_grid import CodeGrid
from rostertui.starting.reading.colours import colour_codes
from rostertui.starting.reading.corrections import Corrections
from rostertui.starting.reading.frames import Frame, with_names_apart
from rostertui.starting.reading.line_reasons import is_titled_name
from rostertui.starting.reading.line_settling import settle
from rostertui.starting.reading.line_sorting import SortedLines, holds_requests
from rostertui.starting.reading.list_signs import looks_like_list
from rostertui.starting.reading.proposal import Candidate, chance, for_headcount, odds_of_names
from rostertui.starting.reading.vocabulary import has_letters, is_entry


def _may_name(label: str) -> bool:
    """A staff number does, and the number of a line does not."""
    return has_letters(label) or (label.isdecimal() and len(label) > 3)


def propose_people(frames: Sequence[Frame], corrections: Corrections) -> Candidate | None:
    frames = [part for frame in frames for part in with_names_apart(frame, corrections)]
    grid = CodeGrid(frames, corrections)
    read = {}
    for frame in sorted(frames, key=holds_requests):  # they must not take the roster's people
        read[frame] = SortedLines(grid, frame)
        settle(read[frame])
    parts = [read[frame] for frame in frames]
    entries = [entry for part in parts for entry in part.entries()]
    if not any(is_entry(text) for _, text in entries):  # a month that is yet to be filled in
        return None
    blocks = tuple(part.block() for part in parts if part.people)
    labels = [label for block in blocks for label in block.lines.values()]
    headed = all(part.frame.heads_names(part.position) for part in parts if part.people)
    fit = chance(-odds_of_names(labels, entries, headed))
    fit *= 0.3 + 0.7 * fmean(map(_may_name, labels))
    fit *= 0.4 + 0.6 * fmean(grid.is_code(text) for _, text in entries)
    cells = len(
        {(name, date) for b in blocks for name in b.lines.values() for date in b.dates.values()}
    )
    fit *= min(1, 2 * cells / len(entries))  # more than two entries a day are a list's
    fit *= for_headcount(n for part in parts for at, n in part.people.items() if part.cells[at])
    if looks_like_list(frames) and not any(map(is_titled_name, labels)):
        fit *= 0.4
    layout = Layout("codes", blocks)
    if grid.colours:
        taken = {
            block.cell(line, at)
            for block in blocks
            for line in range(min(block.lines), block.last_line + 1)
            for at in range(min(block.label_position, *block.dates), max(block.dates) + 1)
            if at in block.dates or block.passed.get(line) not in ("key", "remarks")
        }
        used = [colour for colour, _ in grid.colours.most_common()]
        colours = colour_codes(frames[0].view, used, taken, only_keyed=not grid.by_colour)
        layout = replace(layout, colours=colours)
    return Candidate(layout, fit, len(entries), [q for part in parts for q in part.questions])
