"""Why a line in a grid of codes is no person's."""

import re
from collections import Counter
from collections.abc import Sequence

from rostertui.model.names import fold, identity
from rostertui.sheets.book import UNREADABLE
from rostertui.starting.reading import vocabulary as words
from rostertui.starting.reading.code_grid import CodeGrid, are_numbers, is_aside
from rostertui.starting.reading.days import names_weekdays
from rostertui.starting.reading.frames import Frame
from rostertui.starting.reading.times import span_in
from rostertui.starting.reading.vocabulary import (
    has_letters,
    is_entry,
    name_likeness,
    says,
    says_only,
)

COUNTS, NAMES = "counts", "holds names"
_KEY_ENTRY = re.compile(r"[^\sa-z]{1,4} [-–=] [^\W\d]|[^\sa-z]{1,4} ?= ?\w")
"""Such as `AL - annual leave`."""
_HEADING = words.DATE_HEADING | words.NAME_HEADING | words.NAME_PART | {"day", "dia", "the", "no"}


def is_vacant(label: str) -> bool:
    return says_only(label, words.NOBODY) or says(label, words.VACANT)


def are_counts(texts: Sequence[str]) -> bool:
    """Noughts may only fill the cells between codes."""
    return are_numbers([text for text in texts if text != "0"] or texts)


def is_titled_name(label: str) -> bool:
    return name_likeness(label) == 1 and label.istitle()


def holds_names(grid: CodeGrid, texts: Sequence[str], label: str) -> bool:
    """A person's own line may name someone now and then, with whom they swapped."""
    named = [any(map(grid.roll.label_of, grid.roll.names(t))) for t in filter(is_entry, texts)]
    return 2 * sum(named) > len(named) and (sum(named) > 2 or says(label, words.CALL))


def repeats_codes(grid: CodeGrid, frame: Frame, line: int) -> bool:
    """Whether those whom it names all have one code that day, so that it adds no duty."""
    lines = {label: n for n, label in reversed(grid.labels[frame][1].items())}
    own = Counter(
        grid.cells[frame][lines[label]].get(at, "")
        for at, text in grid.cells[frame][line].items()
        for label in map(grid.roll.label_of, grid.roll.names(text))
        if label and label in lines
    )
    return any(is_entry(code) and times > 0.9 * own.total() for code, times in own.items())


def reason_against(grid: CodeGrid, frame: Frame, line: int, label: str) -> str:
    """Nothing, if it may well be a person's."""
    cells = grid.cells[frame][line]
    texts = list(cells.values())
    likeness = name_likeness(label)
    codes = sum(map(grid.is_code, texts))
    coded = 2 * codes > len(texts)
    if are_counts(texts):
        counted = says(label, words.COUNT | words.WORK) and likeness < 0.7
        if counted or not label:
            return COUNTS
        has_codes = likeness > 0.5 and grid.usual_codes.issuperset(texts)
        if not (grid.numeric or has_codes):
            is_new = identity(label) not in grid.seen
            return "figures" if is_new and is_titled_name(label) else COUNTS
    if names_weekdays(texts) or (says_only(label, _HEADING) and not likeness):
        return "headings"
    if not label:
        return "no name" if coded and sum(map(is_entry, texts)) > 2 else "remarks"
    if set(texts) == {label} or says_only(label, words.REMARK) or fold(label).startswith("total"):
        return "remarks"
    if is_vacant(label):
        return "a vacancy" if any(map(is_entry, texts)) else "nobody"
    has_usual_codes = len(texts) > 2 and 2 * sum(text in grid.codes for text in texts) > len(texts)
    if _KEY_ENTRY.match(label) and not has_usual_codes:
        return "key"
    if holds_names(grid, texts, label):
        return NAMES
    if len(texts) < 7 and (grid.lines_with[identity(label)] > 1 or span_in(label)):
        return "key"
    if not texts:
        return "no entries"
    if all(map(words.is_prose, texts)):
        return "remarks"
    if 4 * codes <= len(texts) and likeness < 1 and identity(label) not in grid.seen:
        typed = sum(frame.view.is_own(line, at) and UNREADABLE not in t for at, t in cells.items())
        return "no codes" if 2 * typed > len(frame.dates) else "remarks"
    if grid.worded and not has_letters(label):
        return "no name" if coded else "remarks"
    if label in grid.odd_names and (label in grid.odd_entries or is_aside(label)):
        return "unlike the rest"
    return "other entries" if label in grid.strangers else ""
