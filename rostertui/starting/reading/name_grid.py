"""The entries of a sheet, taken as names."""

import calendar
import datetime as dt
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import chain

from rostertui.model.faults import Fault
from rostertui.model.names import fold
from rostertui.starting.reading import vocabulary as words
from rostertui.starting.reading.corrections import Corrections, Question
from rostertui.starting.reading.frames import Frame
from rostertui.starting.reading.noted_names import NotedNames
from rostertui.starting.reading.proposal import is_crowd
from rostertui.starting.reading.roll import Roll
from rostertui.starting.reading.spelling import names_in
from rostertui.starting.reading.titles import title_in
from rostertui.starting.reading.view import line_name
from rostertui.starting.reading.vocabulary import says

_WEEKDAYS = frozenset(day.lower() for day in calendar.day_name)


def _is_full(name: str) -> bool:
    is_day = title_in(name) or says(name, words.PUBLIC_HOLIDAY | _WEEKDAYS)
    return words.is_full_name(name) and not is_day


def _is_name(text: str) -> bool:
    return words.name_likeness(text) > 0.7 or words.is_full_name(text)


def _are_initials(entries: Sequence[tuple[dt.date, str]]) -> bool:
    """Brief texts are people, and not codes, if there are many or none comes twice on a day."""
    brief = [entry for entry in entries if len(entry[1]) < 3]
    shared = len({date for date, _ in brief}) < len(brief) == len(set(brief))
    return 2 * len(brief) > len(entries) and (shared or is_crowd([name for _, name in brief]))


def are_weekdays(frame: Frame, line: int) -> bool:
    """They may run on, as in `Mondaymorning`."""
    texts = frame.entries[line]
    return frame.are_weekdays(texts) or frame.are_weekdays({at: t[:5] for at, t in texts.items()})


def _names_on(frame: Frame, line: int, noted: NotedNames) -> list[tuple[dt.date, str]]:
    cells = {} if are_weekdays(frame, line) else frame.entries[line]
    return [(frame.dates[at], noted.bare(n)) for at, t in cells.items() for n in noted.typed_in(t)]


def _holds_staff(frame: Frame, line: int) -> bool:
    """Whether a line outside the frame has a heading, and on most days one of its people."""
    heading = frame.view.text(line, min(frame.dates) - 1)
    staff = {name for n in frame.body for _, name in _names_on(frame, n, NotedNames(()))}
    named = [name for at in frame.dates for name in names_in(frame.view.text(line, at))]
    known = [name for name in named if name in staff and words.name_likeness(name) > 0.5]
    is_staffed = len(set(known)) > 2 and 2 * len(known) > max(len(named), len(frame.dates))
    return is_staffed and bool(heading) and heading not in staff


def with_earlier_lines(frames: Sequence[Frame], told: Corrections) -> Iterator[Frame]:
    """A post may have its column before the first dates."""
    first = min((frame.axis.line for frame in frames if frame.is_plainly_dated), default=0)
    for frame in frames:
        is_first = frame.axis.line == first and not (frame.view.across or frame.week_labels)
        before = range(1, first * is_first)
        lines = [n for n in before if told.verdict(line_name(False, n)) or _holds_staff(frame, n)]
        yield replace(frame, body=[*lines, *frame.body]) if lines else frame


class NameGrid:
    """`names` has each name with its day, by frame and line."""

    def __init__(self, frames: Sequence[Frame], corrections: Corrections) -> None:
        self.corrections = corrections
        lines = (cells for frame in frames for cells in frame.entries.values())
        noted = NotedNames(text for cells in lines for text in cells.values())
        self.names = {f: {line: _names_on(f, line, noted) for line in f.entries} for f in frames}
        self.uses = Counter(
            fold(name)
            for lines in self.names.values()
            for names in lines.values()
            for _, name in names
        )
        every = (names for lines in self.names.values() for names in lines.values())
        entries = list(chain(*every))
        self.are_initials = _are_initials(entries)
        full = [name for _, name in entries if _is_full(name)]
        self._full = Roll(full) if 2 * len(full) > len(entries) else None
        self.questions: list[Question] = []

    def has_staff(self, frame: Frame, line: int) -> bool:
        """Where most people have their full names, whether a row has one, or part of one. A column
        may as well be another table's.
        """
        names = (name for _, name in self.names[frame][line] if frame.view.across)
        roll = self._full
        return roll is not None and any(_is_full(n) or roll.fitting(n) for n in names)

    def is_staffed(self, frame: Frame, line: int) -> bool:
        """Whether it has a name, or a mark for nobody, on most days, as no line of remarks does."""
        headings = {frame.view.text(line, at) for at in frame.margin}
        texts = [text for text in frame.entries[line].values() if text not in headings]
        named = [n for text in texts for n in names_in(text)[:1] if _is_name(n)]
        filled = len(named) + sum(map(words.is_nobody, texts))
        return 4 * filled > 3 * len(frame.dates) and len(named) > 2

    def has_only_names(self, texts: Sequence[str], least: float = 0.8) -> bool:
        filled = [names_in(text) for text in texts if not words.is_nobody(text)]
        named = [name for names in filled for name in names if self.uses[fold(name)] > 1]
        return all(filled) and len(named) > 2 and min(map(words.name_likeness, named)) >= least

    def ask(self, frame: Frame, line: int, message: str, position: int = 0) -> None:
        place = frame.view.place(line, position or min(frame.entries[line]))
        self.questions.append(Question("lines", Fault(place, f"{message} Is that right?")))
