"""The sheet in which our workbook remembers how theirs is laid out.

It keeps what was settled, and not the cells' addresses, so that it still serves when their sheet
has gained a row or moved on a month.
"""

import datetime as dt
from collections import defaultdict
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from statistics import median_low
from typing import cast, get_args

from rostertui.model.calendar import month_end
from rostertui.model.faults import InputError, refuse
from rostertui.model.names import distinct, identity
from rostertui.sheets.book import RawBook, Sheet
from rostertui.sheets.layout import Holds, Layout
from rostertui.sheets.table import tidy
from rostertui.starting.reading.blank_sheets import blank_blocks, with_empty_lines
from rostertui.starting.reading.colours import away_colours
from rostertui.starting.reading.corrections import Corrections
from rostertui.starting.reading.dating import Clues
from rostertui.starting.reading.guessing import Reading, guess
from rostertui.starting.reading.line_reasons import UNFILLED
from rostertui.starting.reading.spelling import names_in
from rostertui.starting.reading.view import is_line_name, line_name

SHEET = "Your layout"
_FORMAT = "1"
_DIRECTIONS = {"across": True, "down": False}
_POOR = 0.5
Kept = dict[str, dict[str, str]]
"""By What, then by the text in their sheet."""


def layout_sheet(layout: Layout, corrections: Corrections, file_name: str, month: dt.date) -> Sheet:
    """`month` is the one that their sheet is for."""
    settled = {
        "Format": _FORMAT,
        "File": file_name,
        "Sheet": corrections.sheet,
        "Cells hold": layout.holds,
        "Dates run": "across" if layout.blocks[0].across else "down",
        "Month": f"{month:%Y-%m}",
        "Labels in": corrections.labels_in,
        "Parts of the day": "; ".join(layout.parts),
    }
    rows = [
        ("What", "In your sheet", "In this workbook"),
        *(item for item in settled.items() if item[1]),
        *(("Left out", label) for label in sorted(corrections.leave_out)),
        *(("Taken in", label) for label in sorted(corrections.take_in)),
        *(("Whose", line, name) for line, name in corrections.same if is_line_name(line)),
        *(("Code", text, code) for text, code in layout.codes.items()),
        *(("Colour", f"#{colour}", code) for colour, code in layout.colours.items()),
        *(("Name", text, name) for text, name in layout.names.items()),
    ]
    return Sheet.of(SHEET, rows)


def _kept(ours: RawBook) -> Kept:
    kept: Kept = defaultdict(dict)
    for sheet in ours.sheets:
        if identity(sheet.name) == identity(SHEET):
            for cells in tidy(sheet).values():
                if 1 in cells and 2 in cells:
                    kept[cells[1]][cells[2]] = cells.get(3, cells[2])
    if set(kept["Format"]) - {_FORMAT}:
        raise refuse(SHEET, "This sheet is from a newer release.", "Upgrade, or delete the sheet.")
    return kept


def their_file(ours: RawBook) -> str:
    """The name, without its ending, of the file that the workbook was made from; or nothing."""
    return next(iter(_kept(ours)["File"]), "")


def _corrections(kept: Kept, theirs: RawBook) -> Corrections:
    sheet, holds, direction, labels_in = (
        next(iter(kept[what]), "") for what in ("Sheet", "Cells hold", "Dates run", "Labels in")
    )
    return Corrections(
        sheet if any(each.name == sheet for each in theirs.sheets) else "",
        cast(Holds, holds) if holds in get_args(Holds) else None,
        _DIRECTIONS.get(direction),
        labels_in=labels_in,
        leave_out=frozenset(kept["Left out"]),
        take_in=frozenset(kept["Taken in"]),
        same=tuple(kept["Whose"].items()),
        sessions=bool(kept["Parts of the day"]) or not kept["Code"],
    )


def _in_our_words(reading: Reading, kept: Kept) -> Reading:
    layout = reading.layout
    names = {name: kept["Name"].get(text, name) for text, name in reversed([*layout.names.items()])}
    codes = {code: kept["Code"].get(text, code) for text, code in reversed([*layout.codes.items()])}
    colours = {colour.removeprefix("#"): code for colour, code in kept["Colour"].items()}
    duties = [d._replace(person=names[d.person], code=codes[d.code]) for d in reading.duties]
    layout = replace(
        layout,
        names={text: names[name] for text, name in layout.names.items()} | kept["Name"],
        codes={text: codes[code] for text, code in layout.codes.items()} | kept["Code"],
        colours={c: codes.get(meant, meant) for c, meant in layout.colours.items()} | colours,
    )
    return replace(reading, layout=layout, duties=duties)


def _month(kept: Kept) -> dt.date | None:
    with suppress(ValueError):
        return dt.date.fromisoformat(f"{next(iter(kept['Month']), '')}-01")
    return None


def _missed(reading: Reading, kept: Kept) -> set[str]:
    """The workbook's people who are on the sheet, yet are left out or taken for someone else."""
    layout, texts = reading.layout, set[str]()
    for block in layout.blocks:
        view = reading.views[block.sheet]
        if layout.holds == "codes":
            passed = (n for n, why in block.passed.items() if why not in UNFILLED)
            texts.update(view.text(line, block.label_position) for line in passed)
        elif layout.holds == "names":
            cells = (view.text(line, at) for line in block.lines for at in block.dates)
            texts.update(name for text in cells for name in names_in(text))
    ours = {text: kept["Name"].get(name, name) for text, name in layout.names.items()}
    is_own = {text: name == text for text, name in kept["Name"].items()}
    joined = {t for t, name in layout.names.items() if is_own.get(t) and name != t != ours[t]}
    return texts.intersection(kept["Name"]).difference(layout.names) | joined


def _with_the_staff(
    book: RawBook, file_name: str, told: Corrections, month: dt.date | None, kept: Kept
) -> Reading:
    """Whoever is a person in the workbook is one on the sheet, whatever would be guessed now."""
    reading = guess(book, file_name, told, month)
    if missed := _missed(reading, kept):
        return guess(book, file_name, replace(told, take_in=told.take_in | missed), month)
    return reading


def _filled_reading(theirs: RawBook, file_name: str, kept: Kept) -> Reading:
    """As it was settled, unless that fits badly and gives strangers: it may be another sheet."""
    reading = None
    with suppress(InputError):
        reading = _with_the_staff(theirs, file_name, _corrections(kept, theirs), _month(kept), kept)
    if reading and (reading.fit >= _POOR or reading.layout.names.keys() <= kept["Name"].keys()):
        return reading
    try:
        fresh = guess(theirs, file_name, Corrections(), _month(kept))
    except InputError:
        if reading is None:
            raise
        return reading
    return fresh if reading is None or fresh.fit > reading.fit + _POOR else reading


def _with_blanks(
    reading: Reading | None, theirs: RawBook, file_name: str, kept: Kept
) -> Reading | None:
    """With the lines, and the sheets for later days, that are drawn but not filled in."""
    settled, month = _corrections(kept, theirs), _month(kept)
    if settled.holds not in ("codes", "names") or settled.across is None or not month:
        return reading
    reading = reading or Reading(Layout(settled.holds, ()), (), (), {}, (), (), 0)
    if reading.layout.holds != settled.holds:
        return reading
    labels = kept["Name" if settled.holds == "codes" else "Code"]
    views, next_month = dict(reading.views), month_end(month) + dt.timedelta(1)
    blocks = [with_empty_lines(b, views[b.sheet], labels) for b in reading.layout.blocks]
    last = max((max(block.dates.values()) for block in blocks), default=dt.date.min)
    clues = Clues("" if blocks else file_name, None, next_month, next_month)
    for sheet in theirs.sheets:
        if sheet.cells and not sheet.hidden and sheet.name not in reading.other_rosters:
            view, found = blank_blocks(sheet, settled.across, labels, clues)
            if later := [block for block in found if median_low(block.dates.values()) > last]:
                blocks += later
                views[sheet.name] = view
    blocks.sort(key=lambda block: min(block.dates.values()))
    layout = replace(reading.layout, blocks=tuple(blocks))
    return replace(reading, layout=layout, views=views) if blocks else None


def _unread_columns(reading: Reading) -> set[str]:
    """Of a list. Unlike a grid's lines they do not move, but a new month may fill more of them."""
    return {
        line_name(False, column)
        for block in reading.layout.blocks
        if reading.layout.holds == "list"
        for column in reading.views[block.sheet].lines.keys() - {*block.lines, block.date_line}
    }


def copy_reading(
    copy: RawBook, original: Reading, ours: RawBook, month: dt.date, sheets: Sequence[str]
) -> Reading:
    """The `sheets` of a copy that was written afresh, whose lines have moved.

    The workbook's people and posts are known, however few or odd their new entries are.
    """
    kept = _kept(ours)
    settled = _corrections(kept, copy).on(original.layout.blocks[-1].sheet)
    left_out = frozenset(each for each in settled.leave_out if not is_line_name(each))
    # One person's two lines may now be filled on the same day, which makes no namesake.
    again = ((distinct([text], kept["Name"])[0], text) for text in kept["Name"])
    among_people = (post for block in original.layout.blocks for post in block.posts.values())
    posts = frozenset(kept["Code"] if settled.holds == "names" else among_people)
    colours = frozenset(away_colours(original.views, original.layout.blocks).values())
    corrections = replace(
        settled,
        sheet="; ".join(sheets),
        month=month,
        leave_out=left_out | _unread_columns(original),
        take_in=settled.take_in | posts | colours,
        same=(*settled.same, *again),
    )
    reading = _with_the_staff(copy, "", corrections, month, kept)
    if not original.layout.colours:  # so a colour that stays from the old month means nothing
        typed = [
            d
            for d in reading.duties
            if reading.views[d.sheet].rows.get(d.cell[0], {}).get(d.cell[1])
        ]
        reading = replace(reading, duties=typed)
    return _in_our_words(reading, kept)


def their_reading(theirs: RawBook, file_name: str, ours: RawBook) -> Reading:
    """Their workbook as it is now, in the names and codes of ours."""
    kept = _kept(ours)
    try:
        filled = _filled_reading(theirs, file_name, kept)
    except InputError:
        if not (blank := _with_blanks(None, theirs, file_name, kept)):
            raise
        return _in_our_words(blank, kept)
    return _in_our_words(_with_blanks(filled, theirs, file_name, kept) or filled, kept)
