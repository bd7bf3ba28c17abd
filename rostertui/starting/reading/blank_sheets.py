"""A sheet that is drawn for a month but not yet filled in.

It has no entries to judge by, so its lines are known by the names or posts of an earlier month.
"""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace

from rostertui.model.names import identity
from rostertui.sheets.book import Sheet
from rostertui.sheets.layout import Block
from rostertui.starting.reading.dating import Clues
from rostertui.starting.reading.frames import Frame, find_frames
from rostertui.starting.reading.line_reasons import UNFILLED
from rostertui.starting.reading.view import View, both_ways
from rostertui.starting.reading.vocabulary import is_entry

_LABEL_DEPTH = 3


def _block(frame: Frame, known: Collection[str]) -> Block:
    """A label may run over a few cells, as with a first name and a surname."""

    def labelled(positions: Sequence[int]) -> Block:
        texts = {n: [frame.view.text(n, at) for at in positions] for n in frame.body}
        labels = {n: " ".join(dict.fromkeys(filter(None, its))) for n, its in texts.items()}
        lines: dict[int, str] = {}
        for line, label in labels.items():
            if identity(label) in known and (
                label not in lines.values() or lines.get(line - 1) == label
            ):
                lines[line] = label
        return frame.block(positions[-1], lines, {})

    margin = frame.margin
    tries = (
        margin[n : n + size] for size in range(1, _LABEL_DEPTH + 1) for n in range(len(margin))
    )
    return max(map(labelled, tries), key=lambda b: len(b.lines), default=frame.block(0, {}, {}))


def _is_blank(frame: Frame, block: Block) -> bool:
    """A few days of leave may be on it already."""
    filled = sum(is_entry(text) for line in block.lines for text in frame.entries[line].values())
    return 4 * filled < len(block.lines) * len(block.dates)


def blank_blocks(
    sheet: Sheet, across: bool, labels: Collection[str], clues: Clues
) -> tuple[View, list[Block]]:
    """There are no blocks unless the sheet has a good share of these labels."""
    view, known = both_ways(sheet)[not across], set(map(identity, labels))
    frames, _ = find_frames(view, clues)
    drawn = ((frame, _block(frame, known)) for frame in frames)
    blocks = [block for frame, block in drawn if block.lines and _is_blank(frame, block)]
    found = {identity(label) for block in blocks for label in block.lines.values()}
    return view, blocks if 3 * len(found) > len(known) else []


def with_empty_lines(block: Block, view: View, labels: Collection[str]) -> Block:
    """With the lines of those who have no entries as yet, and so were passed over."""
    absent = set(map(identity, labels)) - set(map(identity, block.lines.values()))

    def empty() -> Iterator[tuple[int, str]]:
        for line, reason in block.passed.items():
            label = view.text(line, block.label_position)
            if reason in UNFILLED and identity(label) in absent:
                absent.remove(identity(label))
                yield line, label

    found = dict(empty())
    passed = {line: reason for line, reason in block.passed.items() if line not in found}
    return replace(block, lines=dict(sorted({**block.lines, **found}.items())), passed=passed)
