"""The layout with a list under each date, where the shifts stand among the names.

Each day is a block of its own, since a line may be another shift's on the next day.
"""

import datetime as dt
import re
from collections import defaultdict
from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import replace
from itertools import takewhile
from typing import NamedTuple

from rostertui.model.faults import Fault
from rostertui.sheets.layout import Block, Layout
from rostertui.starting.reading.corrections import Corrections, Question
from rostertui.starting.reading.frames import Frame
from rostertui.starting.reading.proposal import Candidate, are_initials, chance, odds_of_names
from rostertui.starting.reading.spelling import names_in
from rostertui.starting.reading.times import span_in
from rostertui.starting.reading.view import View, line_name
from rostertui.starting.reading.vocabulary import AWAY, WORK, name_likeness, says

_CLEARLY = 2
"""In log odds: how much more one side of the pairs must look like names than the other."""
_INITIALS = 8


class _Day(NamedTuple):
    frame: Frame
    date: dt.date
    positions: Sequence[int]
    lines: Sequence[int]

    def texts(self, line: int) -> list[str]:
        view = self.frame.view
        return [view.text(line, at) * view.is_own(line, at) for at in self.positions]

    def block(self, names_at: Sequence[int], label_position: int, shifts: dict[int, str]) -> Block:
        block = self.frame.block(label_position, shifts, {})
        return replace(block, dates=dict.fromkeys(names_at, self.date))


def _days(frame: Frame) -> Iterator[_Day]:
    """The lists end at a gap of two lines, or at a text that is merged over several days."""

    def goes_on(line: int) -> bool:
        texts = frame.entries[line]
        is_banner = len(texts) > 4 and sum(frame.view.is_own(line, at) for at in texts) == 1
        return bool(texts or frame.entries.get(line + 1)) and not is_banner

    first = next((line for line in frame.body if frame.entries[line]), 0)
    lines = list(takewhile(goes_on, (line for line in frame.body if line >= first)))
    positions = defaultdict(list)
    for at, date in frame.dates.items():
        positions[date].append(at)
    return (_Day(frame, date, own, lines) for date, own in positions.items())


def _shifts(day: _Day, side: int, people: Collection[str]) -> dict[int, str]:
    """By line. A cell that is merged over both sides may have its names after the shift."""
    shifts = {}
    for line in day.lines:
        texts = day.texts(line)
        if all(texts):
            shifts[line] = texts[side]
        elif texts[side] == day.frame.view.text(line, day.positions[1 - side]):
            named = (each for each in re.finditer(r" (\w+)", texts[side]) if each[1] in people)
            if (first := next(named, None)) and ":" not in texts[side]:  # as in `Out: AB`
                shifts[line] = texts[side][: first.start()]
    return shifts


def _in_pairs(days: Sequence[_Day], told: Corrections) -> list[Block]:
    """Each name with its shift beside it, in either order."""
    if any(len(day.positions) != 2 for day in days):
        return []
    rows = [(day.date, texts) for day in days for n in day.lines if any(texts := day.texts(n))]
    pairs = [(date, sides) for date, sides in rows if all(sides)]
    left, right = ([(date, sides[side]) for date, sides in pairs] for side in (0, 1))
    lefts, rights = ({text for _, text in side} for side in (left, right))
    if 3 * len(pairs) <= 2 * len(rows) or 10 * len(lefts & rights) > len(lefts):
        return []
    odds = odds_of_names(rights, left) - odds_of_names(lefts, right)
    odds += _INITIALS * (are_initials(left) - are_initials(right))
    across = days[0].frame.view.across
    said = [side for day in days for side in (0, 1) if told.names_at(across, day.positions[side])]
    if abs(odds) < _CLEARLY and not said:
        return []
    name = said[0] if said else int(odds < 0)
    people = {each for _, text in (right if name else left) for each in names_in(text)}
    return [
        day.block([day.positions[name]], day.positions[1 - name], _shifts(day, 1 - name, people))
        for day in days
    ]


def _is_caption(text: str, is_name: Callable[[str], bool]) -> bool:
    """Times with a name beside them are that person's own."""
    is_shift = bool(span_in(text)) or says(text, WORK | AWAY)
    return is_shift and not any(map(is_name, names_in(text)))


def _may_be_name(text: str) -> bool:
    return name_likeness(text) > 0.5


def _under_captions(days: Sequence[_Day]) -> list[Block]:
    """Each shift over its names."""
    blocks, opened = [], list[bool]()
    texts = {text for day in days for line in day.lines for text in day.texts(line)}
    people = set(filter(_may_be_name, texts))
    for day in days:
        shifts, shift = dict[int, str](), ""
        filled = [line for line in day.lines if any(day.texts(line))]
        opened += [_is_caption(day.texts(line)[0], _may_be_name) for line in filled[:1]]
        for line in filled:
            if _is_caption(first := day.texts(line)[0], people.__contains__):
                shift = first
            elif shift:
                shifts[line] = shift
        blocks.append(day.block(day.positions, 0, shifts))
    several = len({shift for block in blocks for shift in block.lines.values()}) > 1
    return blocks if several and all(opened) else []


def _corrected(block: Block, told: Corrections) -> Block:
    verdicts = {n: told.verdict(line_name(block.across, n), t) for n, t in block.lines.items()}
    passed = {line: "left out" for line, verdict in verdicts.items() if verdict is False}
    lines = {line: shift for line, shift in block.lines.items() if line not in passed}
    return replace(block, lines=lines, passed=passed)


def _ask_for_sides(view: View, first: Block) -> Iterator[Question]:
    """Initials and codes look alike, and so do the posts and the names beside them."""
    shifts = list(first.lines.values())
    sides = shifts, [view.text(line, min(first.dates)) for line in first.lines]
    are_brief = (len(set(side)) == len(side) > 2 and all(map(str.isupper, side)) for side in sides)
    if first.label_position and any(are_brief):
        line, at = min(first.lines), min(first.dates)
        message = f'"{view.text(line, at)}" is taken for a name, and "{shifts[0]}" for its shift.'
        yield Question("labels", Fault(view.place(line, at), f"{message} Is that right?"))


def propose_day_lists(frames: Sequence[Frame], corrections: Corrections) -> Candidate | None:
    """Only where nothing beside the days heads their lines."""
    days = [day for frame in frames for day in _days(frame)]
    live = {(day.frame, line) for day in days for line in day.lines}
    headed = sum(any(f.view.text(line, at) for at in f.margin) for f, line in live)
    if 4 * headed >= len(live) or any(frame.week_labels for frame in frames):
        return None
    found = (
        _corrected(b, corrections) for b in _in_pairs(days, corrections) or _under_captions(days)
    )
    blocks, view = tuple(block for block in found if block.lines), frames[0].view
    entries = [
        (date, text)
        for block in blocks
        for line in block.lines
        for at, date in block.dates.items()
        if names_in(text := view.text(line, at))
    ]
    if len(blocks) < 2 or not entries:
        return None
    shifts = [shift for block in blocks for shift in block.lines.values()]
    fit = chance(_CLEARLY + odds_of_names(shifts, entries))
    asked = [] if corrections.labels_in else list(_ask_for_sides(view, blocks[0]))
    return Candidate(Layout("names", blocks), fit, len(entries), asked)
