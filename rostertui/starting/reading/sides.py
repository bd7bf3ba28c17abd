"""What their sheet says beside the entries: its title and key, and details and needs."""

import datetime as dt
from collections import defaultdict
from collections.abc import Iterator, Mapping

from rostertui.model.names import identity
from rostertui.sheets.book import UNREADABLE, Address, RawBook
from rostertui.sheets.layout import Layout
from rostertui.sheets.table import tidy
from rostertui.starting.reading.guessing import Reading
from rostertui.starting.reading.key import descriptions, other_codes
from rostertui.starting.reading.line_reasons import COUNTS
from rostertui.starting.reading.times import span_in
from rostertui.starting.reading.titles import without_dates
from rostertui.starting.reading.vocabulary import (
    AWAY,
    DATE_HEADING,
    NEED,
    has_letters,
    says,
    says_only,
    words_of,
)

_LONGEST_TITLE = 60


def title(reading: Reading) -> str:
    """The first text with a row to itself over the roster, less its month."""
    block = reading.layout.blocks[-1]
    first = next(each for each in reading.layout.blocks if each.sheet == block.sheet)
    top = first.date_line if first.across else min(first.dates) - 1
    for row, cells in sorted(reading.views[block.sheet].rows.items()):
        texts = {without_dates(text) for text in cells.values() if text[0] != UNREADABLE} - {""}
        if row < top and len(texts) == 1:
            text = texts.pop()
            worded = has_letters(text) and not says_only(text, DATE_HEADING)
            return text if worded and 3 < len(text) <= _LONGEST_TITLE else ""
    return ""


def facts(reading: Reading) -> dict[str, dict[str, str]]:
    """Each person's other cells, by their heading, or by their position if they have none."""
    layout = reading.layout
    found: dict[str, dict[str, str]] = defaultdict(dict)
    if layout.holds == "codes":
        for block in layout.blocks:
            view = reading.views[block.sheet]
            dated = {at for each in layout.blocks if each.sheet == block.sheet for at in each.dates}
            heading_lines = [block.date_line + offset for offset in (0, 1, -1, -2)]
            for line, label in reversed(list(block.lines.items())):
                for at, text in view.lines.get(line, {}).items():
                    if at in dated or at == block.label_position or text[0] == UNREADABLE:
                        continue
                    if block.in_weeks:  # the other cells are the week's
                        continue
                    above = (
                        view.text(each, at) for each in heading_lines if each not in block.lines
                    )
                    heading = next(
                        filter(lambda t: has_letters(t) or set(t) & set("+%"), above), str(at)
                    )
                    found[layout.names.get(label, "")][heading] = text
    return found


def needs(reading: Reading) -> Iterator[tuple[str, dt.date, int]]:
    """From lines such as `N needed`."""
    codes = {identity(text): code for text, code in reading.layout.codes.items()}
    for block in reading.layout.blocks:
        view = reading.views[block.sheet]
        for line in (line for line, reason in block.passed.items() if reason == COUNTS):
            label = view.text(line, block.label_position)
            named = [codes[word] for word in words_of(label) if word in codes]
            if len(named) == 1 and says(label, NEED):
                for at, date in block.dates.items():
                    if (text := view.text(line, at)).isdecimal():
                        yield named[0], date, int(text)


def glosses(reading: Reading) -> Iterator[tuple[str, str]]:
    """Each code with the times under it or, in a list, with its words in a column that always says
    the same of it.
    """
    blocks = reading.layout.blocks
    timed = {(b.sheet, n) for b in blocks for n, reason in b.passed.items() if reason == "times"}
    for duty in reading.duties if timed else ():
        view = reading.views[duty.sheet]
        line, at = view.cell(*duty.cell)
        if (duty.sheet, line + 1) in timed and span_in(text := view.text(line + 1, at)):
            yield duty.code, text
    for block in reading.layout.blocks if reading.layout.holds == "list" else ():
        view = reading.views[block.sheet]
        rows = {duty.cell[0]: duty.code for duty in reading.duties if duty.sheet == block.sheet}
        for column in block.passed:
            said = {(code, view.text(column, row)) for row, code in rows.items()}
            if len(said) == len(set(rows.values())) > 1:
                yield from sorted(pair for pair in said if has_letters(pair[1]))


def _grid_cells(layout: Layout, sheet: str) -> set[Address]:
    """Those that can hold no key."""
    cells: set[Address] = set()
    for block in (b for b in layout.blocks if b.sheet == sheet and layout.holds != "list"):
        cells |= {block.cell(n, at) for n in (*block.lines, *block.posts) for at in block.dates}
        if layout.holds == "names" and not block.across:  # the next heading is no key
            cells |= {block.cell(n, block.label_position) for n in block.passed}
    return cells


def keyed(
    book: RawBook, reading: Reading, spellings: Mapping[str, str]
) -> Iterator[tuple[str, str]]:
    """What a key on any sheet says of each code or part of the day, whether or not it was used."""
    layout = reading.layout
    bare = [text for code in spellings for text in layout.without_part(code) if text]
    for sheet in book.sheets:
        view, grid = reading.views.get(sheet.name), _grid_cells(layout, sheet.name)
        if view or sheet.name not in reading.other_rosters:
            rows = view.rows if view else tidy(sheet)
            others = {code: code for code in (*sorted(other_codes(rows, spellings, grid)), *bare)}
            for code, text in descriptions(rows, {**others, **spellings}, grid):
                if layout.holds != "names" or not says(text, AWAY):  # a post is worked
                    yield code, text
