"""Shifts that head a few cells of each day, or a few lines of each person."""

from collections.abc import Iterable

from rostertui.sheets.layout import Block
from rostertui.sheets.like.day_parts import captions, day_parts, slots, split_days
from rostertui.starting.reading.frames import Frame
from rostertui.starting.reading.times import span_in
from rostertui.starting.reading.view import View
from rostertui.starting.reading.vocabulary import WORK, has_letters, says, says_only

TICKS = frozenset("xX×✓✔√●○•*1")


def _is_shift(text: str) -> bool:
    short = len(text) == 1 and has_letters(text) and text not in TICKS
    return not text.endswith(":") and (short or bool(span_in(text)) or says(text, WORK))


def names_parts(frame: Frame, line: int) -> bool:
    """Whether it has the same few shifts, such as AM and PM, under each split date."""
    texts = frame.entries[line]
    named = captions((slot, texts.get(at, "")) for at, slot in split_days(frame.dates).items())
    usual = sum(text in named.values() for text in texts.values())
    return bool(named) and 10 * usual >= 9 * len(texts) and all(map(_is_shift, named.values()))


def ticked_shifts(view: View, block: Block) -> dict[tuple[int, int], str]:
    """The shift that a tick would stand for, by line and position."""
    if parts := day_parts(block, view.text):
        named = {at: parts.get(slot) for at, slot in slots(block.dates).items()}
        return {(line, at): part for line in block.lines for at, part in named.items() if part}
    if len(block.lines) >= 2 * len(set(block.lines.values())):
        for position in range(block.label_position + 1, min(block.dates)):
            shifts = {line: view.text(line, position) for line in block.lines}
            if len(set(shifts.values())) > 1 and all(map(_is_shift, shifts.values())):
                return {(line, at): shift for line, shift in shifts.items() for at in block.dates}
    headed = sections(view, block.label_position, block.lines, (block.date_line, *block.passed))
    if not headed and says_only(view.sheet.name, WORK):
        headed = dict.fromkeys(block.lines, view.sheet.name.strip())
    return {(line, at): shift for line, shift in headed.items() for at in block.dates}


def session_parts(view: View, block: Block) -> dict[int, str]:
    """The part of the day at each position, where all are named as a morning or a night is."""
    parts = day_parts(block, view.text)
    if not all(part is None or says(part, WORK) for part in parts.values()):
        return {}
    return {at: part for at, slot in slots(block.dates).items() if (part := parts.get(slot))}


def sections(
    view: View, position: int, lines: Iterable[int], rest: Iterable[int]
) -> dict[int, str]:
    """The shift that heads each of these lines: among the labels at `position`, on one of the
    `rest`, or just before the labels, where its first line is.
    """
    lines = sorted(lines)
    labels = {n: view.text(n, position - 1) for n in lines}
    labels |= {n: view.text(n, position) for n in rest}
    heads = {n: text for n, text in labels.items() if says(text, WORK)}
    over = {line: max((n for n in heads if n <= line), default=0) for line in lines}
    return {line: heads[n] for line, n in over.items() if n}
