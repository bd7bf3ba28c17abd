"""What only all of a frame's lines show, once each has been sorted, and what to ask about them."""

import re
from collections import Counter
from itertools import count, groupby
from statistics import fmean

from rostertui.model.names import identity
from rostertui.sheets.layout import OTHER_TABLE
from rostertui.starting.reading import vocabulary as words
from rostertui.starting.reading.line_reasons import (
    COUNTS,
    EMPTY,
    EMPTY_NAME,
    NAMES,
    are_counts,
    reason_against,
)
from rostertui.starting.reading.line_sorting import SortedLines
from rostertui.starting.reading.times import is_clock, span_in
from rostertui.starting.reading.vocabulary import has_letters, is_entry, name_likeness, says

_DOUBTS = {
    "no name": "These entries have no name, and are left out.",
    "listed twice": "This name is listed twice, and the second is left out.",
    "other entries": '"{}" has none of the usual codes, and is left out.',
    EMPTY_NAME: '"{}" has no entries, and is left out.',
    NAMES: '"{}" holds names in place of codes, and is left out.',
    "a vacancy": '"{}" is taken for a vacancy, and its entries are left out.',
    "an example": '"{}" is taken for an example, and is left out.',
    "hidden": '"{}" is hidden, and is left out.',
    OTHER_TABLE: "These lines are taken for another table, and are left out.",
    "figures": '"{}" has only figures, and is left out.',
    "unlike the rest": '"{}" does not seem to be a person, and is left out.',
    "no codes": '"{}" does not seem to hold codes, and is left out.',
}
_HOURS = {f"{quarters / 4:g}" for quarters in range(4 * 4, 4 * 24 + 1)}


def _settle_second_table(lines: SortedLines) -> None:
    """If most of it is left out, so are the few lines that happen not to clash."""
    empty = {lines.labels[n]: n for n, why in reversed(lines.passed.items()) if why == EMPTY}
    again = {*lines.again, *(n for n, name in lines.people.items() if empty.get(name, n) < n)}
    if len(again) < Counter(lines.passed.values())["listed twice"]:
        for line in again:
            del lines.people[line]
            lines.passed[line] = "listed twice"
        lines.seconds = {n: first for n, first in lines.seconds.items() if first in lines.people}


def _settle_figures(lines: SortedLines) -> None:
    """Among people with codes, someone may have only their hours, on the days they work."""
    dated = len(set(lines.frame.dates.values()))
    figures = [line for line, reason in lines.passed.items() if reason == "figures"]
    for line in figures:
        hours = [text.replace(",", ".") for text in lines.cells[line].values()]
        are_hours = all(not re.fullmatch(r"[\d.]+", t) or t in _HOURS for t in hours)
        nearest = next((n for n in count(line) if n not in figures), 0)
        beside = line - 1 in lines.people or nearest in lines.people
        if are_hours and beside and len(hours) < 0.9 * dated:
            del lines.passed[line]
            lines.add(line, lines.labels[line])


def _usual_details(lines: SortedLines) -> set[int]:
    filled = Counter(at for line in lines.people for at in lines.details(line))
    return {at for at, times in filled.items() if times > 0.9 * len(lines.people)}


def _settle_strangers(lines: SortedLines) -> None:
    """Between two people, and with their details, someone may have entries of their own."""
    details = _usual_details(lines)
    odd = "no codes", "other entries", "remarks", "figures", COUNTS
    for line in [n for n, why in lines.passed.items() if why in odd and lines.labels.get(n)]:
        among = {line - 1, line + 1} <= lines.people.keys() and details <= lines.details(line)
        if details and among and name_likeness(lines.labels[line]) > 0.5:
            del lines.passed[line]
            lines.add(line, lines.labels[line])
            lines.ask(line, "This line has none of the usual codes, but is taken for a person.")


def _settle_centred_names(lines: SortedLines) -> None:
    """A name may stand amid its lines, on one of its own or wrapped over two."""
    if 2 * len(set(lines.seconds.values())) >= len(lines.people):  # the lines follow the names
        return
    passed = (n for n, why in lines.passed.items() if why in ("no name", EMPTY))
    loose = sorted({*passed, *(n for n in lines.seconds if not lines.said(n))})
    for _, run in groupby(enumerate(loose), lambda pair: pair[1] - pair[0]):
        mine = [line for _, line in run]
        filled = [line for line in mine if lines.cells[line]]
        named = [line for line in mine if lines.labels.get(line)]
        name = " ".join(lines.labels[line] for line in named)
        is_amid = named and filled and filled[0] < named[0] < filled[-1]
        is_one = len(named) == 1 or len(named) == len(name.split()) == 2
        if is_amid and is_one and name_likeness(name) == 1 and not {*named} & {*filled}:
            lines.people |= dict.fromkeys(filled, name)
            lines.seconds = {n: first for n, first in lines.seconds.items() if n not in mine}
            lines.passed = {n: why for n, why in lines.passed.items() if n not in mine}
            lines.ask(filled[0], f'These entries have no name, and are taken for "{name}".')


def _settle_second_lines(lines: SortedLines) -> None:
    """They hold more duties, or say where, or give the hours of the line above."""
    followed = set(lines.seconds.values())
    regular = 2 * len(followed) >= len(lines.people) > 1
    pairs = [
        (lines.cells[first].get(at, ""), text)
        for line, first in lines.seconds.items()
        for at, text in lines.cells[line].items()
        if lines.view.is_own(line, at) and text != "0"
    ]
    above = {identity(t) for line in lines.people for t in lines.cells[line].values()}
    glosses = sum(is_entry(first) and identity(text) not in above for first, text in pairs)
    is_gloss = 5 * glosses > 4 * len(pairs) and not all(is_clock(a or b) for a, b in pairs)
    timed = any(map(lines.holds_starts, lines.people))
    for line in lines.seconds:
        texts, name = list(lines.cells[line].values()), lines.people[lines.seconds[line]]
        caption = lines.caption(line) or lines.labels.get(line, "").removeprefix(name)
        unfilled = lines.cells[line].keys() - lines.cells[lines.seconds[line]].keys()
        are_changes = above.issuperset(texts) and 2 * len(unfilled) >= len(texts)
        if lines.holds_starts(line - 1):
            lines.people[line] = name
        elif are_counts(texts) and (timed or not lines.grid.numeric) and not are_changes:
            lines.passed[line] = COUNTS
        elif says(caption, words.REQUEST | words.ACTUAL) and not lines.said(line):
            lines.passed[line] = "another version"
            lines.ask(line, f'The lines called "{caption}" are left out.')
        elif lines.seconds[line] in lines.given:
            lines.people[line] = name
        elif not (regular or lines.labels.get(line) or lines.said(line)):
            usual = all(identity(text) in above for text in texts)
            if usual and len(followed) > 2 and line < max(lines.people):
                lines.people[line] = name
                lines.ask(line, "Entries with no name are taken for the person before.")
            else:
                lines.passed[line] = reason_against(lines.grid, lines.frame, line, "")
        elif is_gloss and any(span_in(t) or not has_letters(t) for t in texts):
            lines.passed[line] = "times"
        elif is_gloss and 2 * sum(map(lines.grid.is_code, texts)) < len(texts):
            lines.passed[line] = "remarks"
        else:
            lines.people[line] = name
            lines.areas |= {line} if is_gloss and pairs else set()
            is_same = lines.labels.get(line) == lines.labels[lines.seconds[line]]
            is_retyped = is_same and lines.view.is_own(line, lines.position)
            if is_retyped and not (regular or lines.said(line)) and len(texts) - len(unfilled) > 2:
                lines.ask(line, f'"{name}" has two lines, which are taken for one person.')


def _fill(lines: SortedLines, line: int) -> str | None:
    return lines.view.sheet.colours.get(lines.view.cell(line, lines.position))


def _settle_empty_lines(lines: SortedLines) -> None:
    """A name with no entries is a person's if it stands among people and looks like theirs."""
    if not lines.people:
        return
    usual = fmean(map(name_likeness, lines.people.values()))
    hidden = lines.view.hidden_lines
    fills = Counter(_fill(lines, line) for line in lines.passed if not lines.cells[line])
    of_headings = {fill for fill, uses in fills.items() if fill and uses > 1}
    of_headings -= {_fill(lines, line) for line in lines.people}
    details = _usual_details(lines)
    capitals = fmean(name.isupper() for name in lines.people.values()) > 0.5
    named = {
        line: label
        for line, reason in sorted(lines.passed.items())
        if reason == EMPTY
        and name_likeness(label := lines.labels[line]) >= 0.6
        and (capitals or not label.isupper())
    }
    for line, label in named.items():
        follows = lines.seconds.get(line - 1, line - 1) in lines.people
        alike = (
            follows
            and name_likeness(label.title() if label.islower() else label) > usual - 0.1
            and _fill(lines, line) not in of_headings
        )
        detailed = bool(details) and details <= lines.details(line)
        if (alike or detailed or label in lines.grid.uses) and line not in hidden:
            lines.add(line, label)
            if not detailed and label not in lines.grid.uses:
                lines.ask(line, f'"{label}" has no entries, but is taken for a person.')
            lines.passed = {n: why for n, why in lines.passed.items() if n not in lines.people}
        elif follows or next(n for n in count(line) if n not in named) in lines.people:
            lines.passed[line] = EMPTY_NAME


def _settle_late_lines(lines: SortedLines) -> None:
    """Where most people have several lines, someone's first may be empty and a later not."""
    if 2 * sum(n in lines.people for n in lines.seconds) < len(set(lines.people.values())):
        return
    for line, reason in sorted(lines.passed.items()):
        if lines.labels.get(line) or reason not in ("no name", "remarks"):
            continue
        above = (n for n in (line - 1, line - 2) if lines.labels.get(n))
        first = next(above, 0)
        label = lines.labels.get(first, "")
        is_free = first in lines.people or lines.passed.get(first) == EMPTY
        are_codes = all(map(lines.grid.is_code, lines.cells[line].values()))
        is_person = label in lines.grid.uses or name_likeness(label) == 1
        if is_free and is_person and are_codes:
            lines.people[line] = lines.people.setdefault(first, label)
            lines.passed = {n: why for n, why in lines.passed.items() if n not in lines.people}


def _settle_signatures(lines: SortedLines) -> None:
    """Well below the people, a name may have only a word or two beside it, and no code."""

    def is_bare(line: int) -> bool:
        texts = set(lines.cells[line].values())
        is_coded = any(map(lines.grid.is_code, texts))
        return 0 < len(texts) < 3 and not (is_coded or lines.said(line))

    last = max((line for line in lines.people if not is_bare(line)), default=0)
    rest = [line for line in lines.people if line > last]
    for line in rest if last and min(rest, default=0) > last + 2 else ():
        del lines.people[line]
        lines.passed[line] = "no codes"


def _ask_about_odd_people(lines: SortedLines) -> None:
    for line, name in list(lines.grid.in_full[lines.frame].items())[:1]:
        lines.ask(line, f'This is taken for "{name}", as in the table beside it, and so on.')
    for line, label in lines.people.items():
        if lines.seconds.get(line) or lines.said(line) or line in lines.given:
            continue
        if label in lines.grid.odd_names:
            lines.ask(line, f'"{label}" is unlike the other names, but is taken for a person.')
        elif label in lines.grid.odd_entries:
            lines.ask(
                line, f'"{label}" has entries that nobody else has, but is taken for a person.'
            )


def settle(lines: SortedLines) -> None:
    """In this order, since each goes by who is a person so far."""
    _settle_second_table(lines)
    _settle_figures(lines)
    _settle_strangers(lines)
    _settle_centred_names(lines)
    _settle_second_lines(lines)
    _settle_late_lines(lines)
    _settle_signatures(lines)
    _settle_empty_lines(lines)
    _ask_about_odd_people(lines)
    twice = [line for line, reason in lines.passed.items() if reason == "listed twice"]
    table = twice if len(twice) > max(2, len(lines.people)) else []
    if table:
        lines.ask(min(table), "This second table for the same people and days is left out.")
    for line, reason in lines.passed.items():
        if reason in _DOUBTS and line not in table:
            lines.ask(line, _DOUBTS[reason].format(lines.labels.get(line)))
    lines.questions.sort(key=lambda each: (each.fault.place.row, each.fault.place.column))
