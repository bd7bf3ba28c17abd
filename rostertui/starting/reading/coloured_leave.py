"""Leave that is typed once and drawn on in colour. Cells go by line and position here."""

from collections import Counter
from collections.abc import Mapping
from itertools import product

from rostertui.sheets.book import WHITE, Address
from rostertui.sheets.layout import Block
from rostertui.starting.reading.times import span_in
from rostertui.starting.reading.view import View
from rostertui.starting.reading.vocabulary import LEAVE, WORK, is_leave, says


def _is_leave(text: str) -> bool:
    return says(text, LEAVE) or is_leave(text)


def _is_shift(text: str) -> bool:
    return not _is_leave(text) and bool(len(text) < 4 or span_in(text) or says(text, WORK))


def _texts_before(view: View, block: Block, fills: Mapping[Address, str]) -> dict[Address, str]:
    """For each empty cell whose colour is not the day's, the text that starts its run, if any."""
    down = Counter((at, fill) for (_, at), fill in fills.items())
    found: dict[Address, str] = {}
    for (line, at), fill in fills.items():
        if not view.text(line, at) and 2 * down[at, fill] <= len(block.lines):
            text = view.text(line, at - 1) or found.get((line, at - 1), "")
            found[line, at] = text if fills.get((line, at - 1)) == fill else ""
    return found


def leave_running_on(view: View, block: Block) -> dict[Address, str]:
    """Leave may be typed on its first day alone, and its colour carried on over the rest. In a
    colour that is leave's, on that line or mostly, so may any word but a shift.
    """
    places = product(block.lines, block.dates)
    colours = {place: view.sheet.colours.get(block.cell(*place)) for place in places}
    fills = {place: fill for place, fill in colours.items() if fill and fill != WHITE}
    typed = [(place[0], fill, text) for place, fill in fills.items() if (text := view.text(*place))]
    at_work = {(line, fill) for line, fill, text in typed if _is_shift(text)}
    on_leave = {(line, fill) for line, fill, text in typed if _is_leave(text)} - at_work
    before = _texts_before(view, block, fills)
    uses = Counter(map(fills.get, before))
    of_leave = Counter(fills[place] for place, text in before.items() if _is_leave(text))
    return {
        place: text if _is_leave(text) else "Leave"
        for place, text in before.items()
        if text and not _is_shift(text)
        if (place[0], fill := fills[place]) in on_leave or 2 * of_leave[fill] > uses[fill]
    }
