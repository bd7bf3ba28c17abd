"""Sheets where a cell's colour is its code."""

import colorsys
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence

from rostertui.model.names import distinct
from rostertui.sheets.book import WHITE, Address
from rostertui.sheets.layout import Block
from rostertui.starting.reading.frames import Frame
from rostertui.starting.reading.times import span_in
from rostertui.starting.reading.view import View
from rostertui.starting.reading.vocabulary import AWAY, SICK, WORK, has_letters, name_likeness, says

_HUES = (
    (15, "red"),
    (42, "orange"),
    (70, "yellow"),
    (165, "green"),
    (255, "blue"),
    (295, "purple"),
    (345, "pink"),
    (360, "red"),
)
_ABSENT = SICK | {"absent", "ausente", "abwesend", "afwezig"}
"""Not Holiday or Off, which as often colour the days themselves."""


def colour_name(colour: str) -> str:
    hue, saturation, value = colorsys.rgb_to_hsv(*(part / 255 for part in bytes.fromhex(colour)))
    if saturation < 0.08 or value < 0.2:
        return "grey" if value > 0.2 else "black"
    return next(name for upto, name in _HUES if 360 * hue <= upto)


def _alternate(lines: Collection[int]) -> bool:
    """As bands do, even where other colours hide much of them."""
    return len(lines) > 2 and len({line % 2 for line in lines}) == 1


def telling_colours(frames: Sequence[Frame]) -> Counter[str]:
    """The colours of empty cells that follow neither the weekends nor the stripes of the lines."""
    uses, shading, weekdays = Counter[str](), Counter[str](), defaultdict[str, set[int]](set)
    lines = defaultdict[str, set[int]](set)
    for frame in frames:
        view = frame.view
        if not view.sheet.colours:
            continue
        for line in frame.labelled:
            colours = {at: view.sheet.colours.get(view.cell(line, at)) for at in frame.dates}
            stripe = Counter(colours.values())
            for at, colour in colours.items():
                if colour and colour != WHITE and at not in frame.entries[line]:
                    heading = view.sheet.colours.get(view.cell(frame.axis.line, at))
                    uses[colour] += 1
                    shading[colour] += colour == heading or stripe[colour] > 0.9 * len(colours)
                    weekdays[colour].add(frame.dates[at].weekday())
                    lines[colour].add(line)
    return Counter(
        {
            colour: count
            for colour, count in uses.items()
            if 2 * shading[colour] < count
            and not (count > 8 and weekdays[colour] <= {5, 6})
            and not (colour_name(colour) == "grey" and _alternate(lines[colour]))
        }
    )


def _key_text(view: View, colour: str, grid: Collection[Address], headings: set[int]) -> str:
    """The words in or beside a patch of the colour outside the grid."""
    for (row, column), patch in view.sheet.colours.items():
        texts = view.rows.get(row, {})
        if patch == colour and (row, column) not in grid and row not in headings:
            beside = [texts.get(column + offset, "") for offset in (0, 1, -1)]
            if text := next(filter(has_letters, beside), ""):
                return text
    return ""


def colour_codes(
    view: View, colours: Iterable[str], grid: Collection[Address], only_keyed: bool
) -> dict[str, str]:
    """What the sheet's key calls each colour, or else its plain name.

    Among codes in words, a colour counts only if the key gives it as a shift or as time away.
    """
    rows = {row for row, _ in grid}
    headings = {min(rows) - 1, min(rows) - 2} if view.across else set()
    keyed = {colour: _key_text(view, colour, grid, headings) for colour in colours}
    if only_keyed:
        return {colour: text for colour, text in keyed.items() if says(text, AWAY | WORK)}
    names = distinct(text or colour_name(colour) for colour, text in keyed.items())
    return dict(zip(keyed, names, strict=True))


def people_by_colour(frames: Sequence[Frame]) -> dict[str, str]:
    """Whom the key gives each colour, where few of the cells under the dates have any words."""
    view = frames[0].view
    grid = {view.cell(line, at) for frame in frames for line in frame.body for at in frame.dates}
    uses = Counter(view.sheet.colours.get(cell, WHITE) for cell in grid - view.sheet.cells.keys())
    keyed = {colour: _key_text(view, colour, grid, set()) for colour in uses.keys() - {WHITE}}
    people = {c: text for c, text in sorted(keyed.items()) if name_likeness(text) > 0.5}
    typed = sum(len(cells) for frame in frames for cells in frame.entries.values())
    are_many = len(set(people.values())) > 2 and 4 * typed < sum(uses[c] for c in people)
    return people if are_many else {}


def _tells_no_shift(text: str) -> bool:
    return not has_letters(text) and not span_in(text)


def shaded_shifts(view: View, blocks: Iterable[Block]) -> dict[Address, str]:
    """The shift that the key gives each entry's colour, where one text stands for several."""
    grid = {
        block.cell(line, at): view.text(line, at)
        for block in blocks
        if block.sheet == view.sheet.name and view.sheet.colours
        for line in block.lines
        for at in block.dates
    }
    fills = {cell: view.sheet.colours.get(cell, WHITE) for cell, text in grid.items() if text}
    keyed = colour_codes(view, set(fills.values()) - {WHITE}, grid, True) if fills else {}
    shifts = {fill: t for fill, t in keyed.items() if says(t, WORK) and len(t.split()) < 5}
    meant = defaultdict(set)
    for cell, fill in fills.items():
        meant[grid[cell]].add(shifts.get(fill))
    return {
        cell: shifts[fill]
        for cell, fill in fills.items()
        if fill in shifts and len(meant[grid[cell]]) > 1 and _tells_no_shift(grid[cell])
    }


def away_colours(views: Mapping[str, View], blocks: Sequence[Block]) -> dict[str, str]:
    """Those that a key on any of the sheets gives for absence, if only a few names have them."""
    found: dict[str, str] = {}
    for name, view in views.items():
        grid = {
            block.cell(line, at)
            for block in blocks
            if block.sheet == name and view.sheet.colours
            for line in block.lines
            for at in block.dates
        }
        uses = Counter(
            view.sheet.colours.get(cell, WHITE) for cell in grid & view.sheet.cells.keys()
        )
        few = [colour for colour, times in uses.items() if 4 * times < uses.total()]
        keyed = {colour: _key_text(view, colour, grid, set()) for colour in set(few) - {WHITE}}
        found |= {colour: text for colour, text in keyed.items() if says(text, _ABSENT)}
    return found
