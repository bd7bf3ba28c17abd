"""One person's several cells for a day, as that day's entries."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from itertools import groupby

from rostertui.model.names import identity
from rostertui.sheets.book import Address
from rostertui.sheets.layout import Block
from rostertui.sheets.table import Texts
from rostertui.starting.reading.times import as_clock, is_clock
from rostertui.starting.reading.view import View
from rostertui.starting.reading.vocabulary import LEAVE, is_entry, is_number, says_only

_NO_HOURS = "00:00"
_LONG_COUNT = 7
Cell = tuple[str, Address]


def _spans(cells: Sequence[tuple[list[str], Address]]) -> list[Cell]:
    """From starts and ends by turns. A cell may hold several, and spans that meet are one."""
    spans: list[tuple[str, str, Address]] = []
    for (starts, at), (ends, _) in zip(cells[::2], cells[1::2], strict=False):
        for start, end in zip(starts, ends, strict=False):
            if spans and spans[-1][1] == start:
                spans[-1] = spans[-1][0], end, spans[-1][2]
            elif start != end:
                spans.append((start, end, at))
    return [(f"{start}-{end}", at) for start, end, at in spans]


def _timed(cells: Sequence[Cell], headed: bool) -> list[tuple[list[str], Address]]:
    """The cells that hold starts and ends. A third in a row is the hours."""
    first = [text for text, _ in cells[:2]]
    if headed and len(cells) > 1 and all(map(as_clock, first)) and not all(map(is_clock, first)):
        return [([as_clock(text)], at) for text, at in cells[:2]]
    timed = []
    for are_times, group in groupby(cells, lambda cell: all(map(is_clock, cell[0].split()))):
        run = list(group) if are_times else []
        timed += [(text.split(), at) for text, at in run[: len(run) // 2 * 2]]
    if not timed:  # a start and an end with something else between them
        timed = [([text], at) for text, at in cells if is_clock(text)][:2]
    return timed


def _counts(texts: Mapping[int, str]) -> list[list[int]]:
    numbers = [(at, int(text)) for at, text in texts.items() if text.isdecimal()]
    runs = groupby(enumerate(numbers), lambda e: e[1][1] - e[0])
    return [[at for _, (at, _) in run] for _, run in runs]


def counted_days(lines: Texts) -> set[tuple[int, int]]:
    """The lines and positions at which numbers count up, as some wards number the days of leave.
    One long count vouches for shorter ones.
    """
    runs = [(line, run) for line, texts in lines.items() for run in _counts(texts)]
    is_habit = any(len(run) >= _LONG_COUNT for _, run in runs)
    return {(line, at) for line, run in runs if is_habit and len(run) > 2 for at in run}


def wrapped_codes(days: Iterable[Sequence[Cell]]) -> set[tuple[str, ...]]:
    """Pairs of words that never come apart, as where one code is typed over someone's two lines."""
    entries = Counter(tuple(text for text, _ in cells) for cells in days)
    uses = Counter(text for texts in entries.elements() for text in texts)
    words = {text: times for text, times in uses.items() if text.isalpha() and len(text) > 3}
    pairs = (texts for texts, times in entries.items() if len(texts) == 2 and times > 2)
    return {pair for pair in pairs if all(words.get(text) == entries[pair] for text in pair)}


def day_entries(cells: Sequence[Cell], headed: bool) -> list[Cell]:
    """Two times are a start and an end, and a number is its hours. Where they are `headed` as
    times, so are `900` and `17`. Times beside a word for leave are the hours that it earns.
    """
    if len(timed := _timed(cells, headed)) > 1:
        return [cell for cell in cells if says_only(cell[0], LEAVE)][:1] or _spans(timed)
    first = list({t: (t, at) for t, at in reversed(cells) if t != _NO_HOURS}.values())
    first.sort(key=cells.index)
    return [cell for cell in first if not is_number(cell[0])] or first[:1]


def reasons_for_absence(block: Block, view: View) -> set[Address]:
    """Where second lines have brief codes of their own, on days that the first leaves empty, the
    cells in which they use one of the first's: `m` is then sickness, and no morning.
    """
    seconds = {n for n, name in block.lines.items() if block.lines.get(n - 1) == name}
    if not seconds:
        return set()
    texts = {
        (line, at): identity(text)
        for line in block.lines.keys() - block.area_lines
        for at in block.dates
        if (text := view.text(line, at)).isalpha() and len(text) < 3
    }
    usual = {text for (line, _), text in texts.items() if line not in seconds}
    under = {cell: text for cell, text in texts.items() if cell[0] in seconds}
    alone = sum(not is_entry(view.text(line - 1, at)) for line, at in under)
    kinds = set(under.values())
    if 4 * alone <= 3 * len(under) or 2 * len(kinds - usual) <= len(kinds):
        return set()
    return {block.cell(*cell) for cell, text in under.items() if text in usual}
