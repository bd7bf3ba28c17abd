"""Checks of a finished reading, whatever its layout."""

import datetime as dt
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, pairwise
from statistics import median

from rostertui.model.faults import Fault, InputError, Place
from rostertui.model.words import listed
from rostertui.sheets.book import Sheet
from rostertui.sheets.layout import Layout
from rostertui.starting.reading.corrections import Question
from rostertui.starting.reading.duty import Duty
from rostertui.starting.reading.times import span_in
from rostertui.starting.reading.vocabulary import (
    GROUP,
    heads_absences,
    is_full_name,
    name_likeness,
    says,
)

_MOST_SHIFTS, _MOST_LONE = 100, 30
_MOST_ALIKE, _NEAR = 3, 3


def are_weekly(dates: set[dt.date]) -> bool:
    return len(dates) > 1 and median((b - a).days for a, b in pairwise(sorted(dates))) >= 7


def check_days(layout: Layout, duties: Sequence[Duty]) -> Iterator[Question]:
    """Dates that are a week apart head the weeks of a pattern, or stand for whole weeks."""
    block = layout.blocks[0]
    numbered = layout.holds == "codes" and all(duty.code.isdecimal() for duty in duties)
    dates = (each.dates.values() if numbered else each.days for each in layout.blocks)
    if are_weekly(set(chain(*dates))):
        place = Place(block.sheet, *block.cell(block.date_line, min(block.dates)))
        if layout.holds == "codes" and len({duty.code for duty in duties}) > 2:
            message = "The dates are a week apart, so each cell holds a week of a pattern."
            cure = "That is not read: use a sheet with a cell for each day."
            raise InputError([Fault(place, message, cure)])
        message = "The dates are a week apart. Is each duty for that one day?"
        yield Question("cells", Fault(place, message), grave=True)


def check_variety(duties: Sequence[Duty]) -> Iterator[Question]:
    uses = Counter(duty.code for duty in duties)
    lone = [code for code, times in uses.items() if times == 1]
    if len(lone) > _MOST_SHIFTS or 4 * sum(not span_in(code) for code in lone) > uses.total():
        message = "Few of the entries are alike, so they may not be shifts. Are they?"
        yield Question("holds", Fault(Place(duties[0].sheet), message), grave=True)


def check_sides(layout: Layout, duties: Sequence[Duty]) -> Iterator[Question]:
    """Whatever the layout, shifts seldom have full names, and most people come up again."""
    place, uses = Place(duties[0].sheet), Counter(duty.person for duty in duties)
    named = [duty.code for duty in duties if name_likeness(duty.code) == 1]
    lone = [person for person, times in uses.items() if times == 1]
    if layout.holds == "codes" and 2 * sum(map(is_full_name, named)) > len(duties):
        message = f'Entries such as "{named[0]}" are taken for shifts. Is that right?'
        yield Question("holds", Fault(place, message))
    if layout.holds == "names" and len(lone) > max(_MOST_LONE, len(uses) / 2):
        message = f'Most names, such as "{lone[-1]}", come only once. Are they people?'
        yield Question("holds", Fault(place, message))


def check_people(layout: Layout, duties: Sequence[Duty]) -> Iterator[Question]:
    """Whatever the layout, people are seldom teams, and seldom have two entries a day."""
    days = defaultdict(list)
    posts = layout.post_codes
    for duty in duties:
        if duty.code not in posts:
            days[duty.person, duty.date].append(duty)
    twice = [each for each in days.values() if len({duty.code for duty in each}) > 1]
    if layout.holds != "names" and not layout.parts and 6 * len(twice) > len(days):
        first, *_ = twice[0]
        codes = listed(dict.fromkeys(duty.code for duty in twice[0]), most=3)
        message = f"People often have several entries a day, such as {codes}. Is that right?"
        yield Question("lines", Fault(Place(first.sheet, *twice[0][-1].cell), message))
    if all(says(name, GROUP) for name in layout.names):
        message = f'Each team, such as "{duties[0].person}", is rostered as one. Is that right?'
        yield Question("names", Fault(Place(duties[0].sheet), message))


def check_tables(layout: Layout, duties: Sequence[Duty]) -> Iterator[Question]:
    """A table beside a sheet's first, for some of its days, that has none of its people, and either
    none of its codes or far fewer days.
    """
    firsts = {block.sheet: block for block in reversed(layout.blocks)}
    for block in layout.blocks if layout.holds == "codes" else ():
        first = firsts[block.sheet]
        if block.dates.keys() == first.dates.keys() or {*block.days}.isdisjoint(first.days):
            continue
        people = {layout.names.get(label) for label in block.lines.values()}
        own, others = ({d.code for d in duties if (d.person in people) == side} for side in (1, 0))
        is_small = 2 * len({*block.days}) < len({*first.days})
        are_new = people.isdisjoint(map(layout.names.get, first.lines.values()))
        if own and others and (own.isdisjoint(others) or (is_small and are_new)):
            message = "This table has other people, and other codes or days, yet is read."
            place = Place(block.sheet, *block.cell(block.date_line, min(block.dates)))
            yield Question("lines", Fault(place, f"{message} Is that right?"))


def check_struck(sheets: Iterable[Sheet]) -> Iterator[Question]:
    for sheet in sheets:
        for at in sorted(sheet.struck)[:1]:
            message = "What is struck through is left out. Is that right?"
            yield Question("cells", Fault(Place(sheet.name, *at), message))


def check_sheets(main: str, others: Sequence[str]) -> Iterator[Question]:
    if heads_absences(main) and len(main) > 2:
        message = "By its name, this sheet is about time away. Are its entries duties?"
        yield Question("sheet", Fault(Place(main), message))
    if others:
        quoted = listed((f'"{name}"' for name in others), "or", most=4)
        message = f"This sheet is read, and not {quoted}. Is that right?"
        yield Question("sheet", Fault(Place(main), message))


def once_each(questions: Iterable[Question]) -> list[Question]:
    """One that quotes no label is about its own line, so it may come again far from it."""
    kept, times, places = [], Counter[str](), defaultdict[str, list[Place]](list)
    for question in questions:
        message, at = question.fault.message, question.fault.place
        most = _MOST_ALIKE if question.subject == "lines" and '"' not in message else 1
        gaps = (abs(at.row - p.row) + abs(at.column - p.column) for p in places[message])
        if times[message] < most and all(gap > _NEAR for gap in gaps):
            times[message] += 1
            kept.append(question)
        places[message].append(at)
    return kept
