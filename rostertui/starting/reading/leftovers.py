"""Whatever looks like part of the roster, yet was not read, is asked about.

This knows nothing of why a cell was passed over, so it also catches what no layout foresaw.
"""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence

from rostertui.model.faults import Fault, Place
from rostertui.model.names import identity
from rostertui.sheets.book import Address
from rostertui.sheets.layout import Block, Layout
from rostertui.sheets.like.day_parts import PARTS
from rostertui.starting.reading import vocabulary as words
from rostertui.starting.reading.corrections import Corrections, Question
from rostertui.starting.reading.spelling import names_in
from rostertui.starting.reading.view import View, line_name

_FEWEST = 3
_SETTLED = {"left out", "listed twice", "hidden", "headings", "away", "times", PARTS}


def _explained(view: View, blocks: Sequence[Block], asked: Collection[Place]) -> set[Address]:
    """The cells that were read, and the lines that the user left out or is asked about already."""
    cells = {
        block.cell(line, at)
        for block in blocks
        for line in (*block.lines, *block.posts)
        for at in (block.label_position, *block.dates)
    }
    places = {view.cell(at.row, at.column) for at in asked if at.sheet == view.sheet.name}
    lines = {line for line, _ in places}
    for block in blocks:
        settled = [n for n, why in block.passed.items() if n in lines or why in _SETTLED]
        for line in block.date_line, block.weekday_line:
            cells |= {block.cell(line, at) for at in view.lines.get(line, ())}
        cells |= {block.cell(line, at) for line in settled for at in block.dates}
        if undated := {at for line, at in places if line == block.date_line} - block.dates.keys():
            cells |= {block.cell(line, at) for line in block.lines for at in undated}
    return cells


def _stray(layout: Layout, view: View, explained: Collection[Address]) -> dict[Address, str]:
    """The other cells that hold what the roster's own cells hold."""
    spellings = layout.codes if layout.holds == "codes" else layout.names
    known = {identity(text) for text in spellings if not words.is_number(text)}

    def is_known(text: str) -> bool:
        parts = [text] if layout.holds == "codes" else names_in(text)
        return bool(parts) and all(identity(part) in known for part in parts)

    hidden = view.sheet.hidden_rows, view.sheet.hidden_columns
    return {
        (row, column): identity(text)
        for row, texts in view.rows.items()
        for column, text in texts.items()
        if (row, column) not in explained
        and (row, column) in view.sheet.cells
        and row not in hidden[0]
        and column not in hidden[1]
        and is_known(text)
    }


def _patches(cells: Collection[Address]) -> Iterator[list[Address]]:
    """Cells that lie within a few of one another."""
    left = set(cells)
    near = [(down, right) for down in range(-2, 3) for right in range(-2, 3)]
    near += [step for n in range(3, 8) for step in ((0, n), (0, -n), (n, 0), (-n, 0))]
    for first in sorted(cells):
        if first in left:
            left.remove(first)
            patch = [first]
            for row, column in patch:
                found = left.intersection((row + down, column + right) for down, right in near)
                left -= found
                patch += sorted(found)
            yield patch


def _is_roster(view: View, patch: Sequence[Address], texts: Mapping[Address, str]) -> bool:
    is_detail = len({view.cell(*cell)[1] for cell in patch}) == 1  # such as a usual shift
    return len(patch) >= _FEWEST and not (is_detail or _is_key(patch, texts))


def _is_in_place(view: View, blocks: Sequence[Block], patch: Sequence[Address]) -> bool:
    """Whether it stands where a day would, beside the roster's own labels."""
    cells = [view.cell(*cell) for cell in patch]
    return len(patch) > 1 and any(
        all(at in block.dates and view.text(n, block.label_position) in labels for n, at in cells)
        for block in blocks
        if (labels := set(block.lines.values()))
    )


def _is_key(patch: Sequence[Address], texts: Mapping[Address, str]) -> bool:
    """A key, and the headings of totals, have each text once in a row or in a column."""
    for side in 0, 1:
        lines: dict[int, Counter[str]] = defaultdict(Counter)
        for cell in patch:
            lines[cell[side]][texts[cell]] += 1
        long = [uses for uses in lines.values() if uses.total() > 1]
        once = all(max(uses.values()) == 1 for uses in long)
        if once and long and (len(lines) < _FEWEST or len({tuple(u) for u in long}) == 1):
            return True
    return len({texts[cell] for cell in patch}) == len(patch)


def holds_more(layout: Layout, view: View) -> bool:
    """Whether a sheet that was not read has the roster's people, and entries like theirs."""
    people = set(map(identity, layout.names))
    texts = {identity(text) for texts in view.rows.values() for text in texts.values()}
    if 2 * len(people & texts) < len(set(layout.names.values())):
        return False
    stray = _stray(layout, view, ())
    return any(_is_roster(view, patch, stray) for patch in _patches(stray))


def ask_about_leftovers(
    layout: Layout, views: Mapping[str, View], asked: Sequence[Question], told: Corrections
) -> Iterator[Question]:
    what = "codes" if layout.holds == "codes" else "names"
    places = {each.fault.place for each in asked if each.fault.place.row}
    for name, view in views.items():
        blocks = [block for block in layout.blocks if block.sheet == name]
        stray = _stray(layout, view, _explained(view, blocks, places))
        told_here = told.on(name)
        for patch in _patches(stray):
            lines = {line_name(view.across, view.cell(*cell)[0]) for cell in patch}
            belongs = _is_roster(view, patch, stray) or _is_in_place(view, blocks, patch)
            if belongs and any(told_here.verdict(n) is not False for n in lines):
                message = f"The roster's {what} also stand here, and are left out. Is that right?"
                yield Question("lines", Fault(Place(name, *patch[0]), message))
