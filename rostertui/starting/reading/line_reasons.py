"""Why a line in a grid of codes is no person's, and whether it is a post's."""

import re
from collections import Counter
from collections.abc import Collection, Sequence

from rostertui.model.names import fold, identity
from rostertui.sheets.book import UNREADABLE
from rostertui.starting.reading import vocabulary as words
from rostertui.starting.reading.code_grid import CodeGrid, are_numbers, is_aside
from rostertui.starting.reading.frames import Frame
from rostertui.starting.reading.spelling import without_asides
from rostertui.starting.reading.times import span_in
from rostertui.starting.reading.vocabulary import (
    has_letters,
    is_entry,
    name_likeness,
    says,
    says_only,
)

COUNTS, EMPTY, NAMES = "counts", "no entries", "holds names"
EMPTY_NAME = "a name with no entries"
UNFILLED = EMPTY, EMPTY_NAME
_MOST_POSTS = 3
"""A text that more lines have than this is a code, and no name."""
_ASIDE = words.REMARK | (words.PUBLIC_HOLIDAY - {"christmas", "festa"})
_EXAMPLES = {(word,) for word in words.EXAMPLE}
_ABOUT = words.REMARK | {"hours", "holiday", "holidays"}
_HEADING = words.DATE_HEADING | words.NAME_HEADING | words.NAME_PART | {"day", "dia", "the", "no"}


def is_key_entry(label: str) -> bool:
    """Such as `AL - annual leave`."""
    return bool(re.match(r"[^\sa-z]{1,4} [-–=] [^\W\d]|[^\sa-z]{1,4} ?= ?\w", label))


def is_vacant(label: str) -> bool:
    return says_only(label, words.NOBODY) or says(label, words.VACANT)


def are_counts(texts: Collection[str]) -> bool:
    """Noughts may only fill the cells between codes."""
    return are_numbers([text for text in texts if text != "0"] or texts)


def is_titled_name(label: str) -> bool:
    return name_likeness(label) == 1 and label.istitle()


def _is_call(label: str) -> bool:
    return says(label, words.CALL | {"bleep", "pager"})


def _holds_names(grid: CodeGrid, texts: Sequence[str], label: str) -> bool:
    """A person's own line may name someone now and then, with whom they swapped. A line that is
    labelled as a post, and has none of the people's codes, may name anyone.
    """
    entries, roll = list(filter(is_entry, texts)), grid.roll
    is_post = _is_call(label) or (says_only(label, words.POST) and label.isalpha())
    is_post |= is_aside(label) and bool(grid.corrections.verdict(label))
    most = min(_MOST_POSTS, len(grid.uses) // 2)
    is_open = is_post and all(grid.users[identity(text)] <= most for text in entries)

    def is_someone(name: str) -> bool:
        anyone = is_open and (name_likeness(name) > 0.5 or roll.with_initials(name))
        return bool(anyone or ((is_post or name_likeness(name) > 0.2) and roll.fitting(name)))

    named = sum(any(map(is_someone, roll.names(text))) for text in entries)
    return 2 * named > len(entries) and (named > 2 or is_post)


def _repeats_codes(grid: CodeGrid, frame: Frame, line: int) -> bool:
    """Whether those whom it names all have one code that day, so that it adds no duty."""
    lines = {label: n for n, label in reversed(grid.labels[frame][1].items())}
    own = Counter(
        grid.cells[frame][lines[label]].get(at, "")
        for at, text in grid.cells[frame][line].items()
        for name in grid.roll.names(text)
        for label in grid.roll.fitting(name)[:1]
        if label in lines
    )
    return any(is_entry(code) and times > 0.9 * own.total() for code, times in own.items())


def _is_about_someone(grid: CodeGrid, label: str) -> bool:
    """As `Ada notes` is, where Ada has a line."""
    mine = words.words_of(label)
    rest = " ".join(word for word in mine if word not in _ABOUT)
    return rest != " ".join(mine) and rest in grid.label_words


def reason_against(grid: CodeGrid, frame: Frame, line: int, label: str) -> str:
    """Nothing, if it may well be a person's."""
    cells = grid.cells[frame][line]
    texts, telling = list(cells.values()), grid.telling(frame, line)
    likeness = name_likeness(label)
    codes = sum(map(grid.is_code, texts))
    coded = 2 * codes > len(texts)
    if are_counts(texts) or (len(telling) > 6 and are_counts(telling.values())):
        counted = says(label, words.COUNT | words.WORK) and likeness < 0.7
        if counted or not label:
            return COUNTS
        has_codes = likeness > 0.5 and grid.usual_codes.issuperset(texts)
        if not (grid.numeric or has_codes):
            is_new = identity(label) not in grid.seen
            return "figures" if is_new and is_titled_name(label) else COUNTS
    has_usual_codes = len(texts) > 2 and 2 * sum(text in grid.codes for text in texts) > len(texts)
    is_heading = says_only(label, _HEADING) and not (likeness or has_usual_codes)
    if frame.are_weekdays(telling) or is_heading:
        return "headings"
    if not label:
        entries = sum(is_entry(t) and frame.view.is_own(line, at) for at, t in telling.items())
        return "no name" if coded and entries > 2 else "remarks"
    if set(texts) == {label} or says_only(label, _ASIDE) or fold(label).startswith("total"):
        return "remarks"
    if words.words_of(label)[:1] in _EXAMPLES:
        return "an example"
    if _is_about_someone(grid, label):
        return "unlike the rest"
    if is_vacant(label):
        return "a vacancy" if any(map(is_entry, texts)) else "nobody"
    if _holds_names(grid, texts, label):
        return NAMES
    if is_key_entry(label) and not has_usual_codes:
        return "key"
    if len(texts) < 7 and (grid.lines_with[identity(label)] > 1 or span_in(label)):
        return "key"
    if not texts:
        return EMPTY
    is_away = all(says(text, words.LEAVE) and words.is_prose(text) for text in texts)
    if is_away and words.is_full_name(without_asides(label)):
        return ""
    if all(map(words.is_prose, texts)) or (label.endswith(":") and len(texts) < 3 and not coded):
        return "remarks"
    if 4 * codes <= len(texts) and likeness < 1 and identity(label) not in grid.seen:
        typed = sum(frame.view.is_own(line, at) and UNREADABLE not in t for at, t in cells.items())
        return "no codes" if 2 * typed > len(frame.dates) else "remarks"
    if grid.worded and not has_letters(label):
        return "no name" if coded else "remarks"
    if label in grid.odd_names and (label in grid.odd_entries or is_aside(label)):
        return "unlike the rest"
    return "other entries" if label in grid.strangers else ""


def may_be_post(grid: CodeGrid, texts: Sequence[str], label: str) -> bool:
    """A student's line may hold their mentors' names."""
    return (_is_call(label) or not words.is_full_name(label)) and _holds_names(grid, texts, label)


def adds_duties(grid: CodeGrid, frame: Frame, line: int, label: str) -> bool:
    """Of a line that may be a post's. It may as well say who is away, or who is in charge."""
    return (
        reason_against(grid, frame, line, label) == NAMES
        and (_is_call(label) or not _repeats_codes(grid, frame, line))
        and not (words.heads_absences(label) or says(label, words.REMARK))
    )
