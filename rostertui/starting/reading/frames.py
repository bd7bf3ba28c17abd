"""The dated parts of a sheet, before it is known what their lines are."""

import datetime as dt
import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import pairwise
from statistics import median

from rostertui.model.faults import Fault
from rostertui.sheets.book import Address
from rostertui.sheets.layout import Block
from rostertui.sheets.like.day_parts import slots
from rostertui.sheets.table import Texts
from rostertui.starting.reading.axes import MONTH, chains, day_numbers, find_axes, overlap
from rostertui.starting.reading.corrections import Corrections, Question
from rostertui.starting.reading.dating import Chain, Clues, DateAxis, Dating
from rostertui.starting.reading.days import length, names_weekdays
from rostertui.starting.reading.titles import Title, title_in, without_dates
from rostertui.starting.reading.view import View
from rostertui.starting.reading.vocabulary import (
    NAME_HEADING,
    START_HEADING,
    has_letters,
    says_only,
)

_MARGIN = 12
_DAY = dt.timedelta(1)


@dataclass(frozen=True, eq=False)
class Frame:
    """`body` is the lines after the dates, and `margin` the positions where labels may be. A week
    that is one line of a table has its `week_labels`, by line, since only the table shows them.
    If `colours` give the texts, what is typed does not count.
    """

    view: View
    axis: DateAxis
    dates: Mapping[int, dt.date]
    body: Sequence[int]
    margin: Sequence[int]
    titles: tuple[Address, ...]
    last_days: Mapping[int, dt.date] = field(default_factory=dict)
    week_labels: Mapping[int, str] = field(default_factory=dict)
    colours: Mapping[str, str] = field(default_factory=dict)

    @cached_property
    def entries(self) -> dict[int, dict[int, str]]:
        """The texts under the dates, by line and position."""
        lines = self._coloured() if self.colours else self.view.lines
        return {
            line: {at: lines[line][at] for at in self.dates if at in lines.get(line, ())}
            for line in self.body
        }

    @cached_property
    def labelled(self) -> list[int]:
        return [line for line in self.body if any(self.view.text(line, at) for at in self.margin)]

    def _coloured(self) -> Texts:
        lines: Texts = defaultdict(dict)
        for cell, colour in self.view.sheet.colours.items():
            if colour in self.colours:
                line, position = self.view.cell(*cell)
                lines[line][position] = self.colours[colour]
        return lines

    def heads_names(self, position: int) -> bool:
        return says_only(self.view.text(self.axis.line, position), NAME_HEADING)

    def are_weekdays(self, texts: Mapping[int, str]) -> bool:
        """Brief codes may spell weekdays in some language, but do not keep to them week by week."""
        on_weekdays = {(self.dates[at].weekday(), text) for at, text in texts.items()}
        keeps_to_them = (
            len(on_weekdays) == len(dict(on_weekdays)) or min(map(len, texts.values())) > 2
        )
        is_full = 2 * len(texts) > len(set(self.dates.values()))
        return is_full and keeps_to_them and names_weekdays(list(texts.values()))

    @property
    def is_plainly_dated(self) -> bool:
        """A few bare numbers may only number the staff."""
        run = self.axis.run
        worded = any(day.month or day.word for day in run.values())
        return worded or bool(self.axis.weekday_line) or length(run) >= MONTH

    def block(
        self,
        label_position: int,
        lines: Mapping[int, str],
        passed: Mapping[int, str],
        area_lines: frozenset[int] = frozenset(),
    ) -> Block:
        return Block(
            self.view.sheet.name,
            self.view.across,
            self.axis.line,
            self.dates,
            self.axis.weekday_line,
            label_position,
            lines,
            area_lines,
            passed,
            self.titles,
            self.last_days,
            bool(self.week_labels),
        )


def spread(view: View, line: int, dates: Mapping[int, dt.date]) -> dict[int, dt.date]:
    """Where most days have room after them, a date holds until the next. Elsewhere a cell that is
    blank or mistyped gets the day that is missing there.
    """
    gaps = [after - before for before, after in pairwise(dates)]
    roomy = 2 * sum(gap > 1 for gap in gaps) > len(gaps)
    filled = {}
    for first, stop in pairwise([*dates, max(dates, default=0) + max(gaps, default=0)]):
        date = filled[first] = dates[first]
        missing = stop in dates and (dates[stop] - date).days == stop - first
        for position in range(first + 1, stop):
            text = view.text(line, position)
            if roomy and not text and position - 1 in filled:
                filled[position] = date
            elif missing and not roomy:
                day = date + dt.timedelta(position - first)
                if not has_letters(text) or day.day in _numbers(text):
                    filled[position] = day
    return filled


def _with_second_lines(
    view: View, line: int, dates: Mapping[int, dt.date], body: Sequence[int]
) -> dict[int, dt.date]:
    """Some days, such as Sundays, may take more room than the rest, with the date given once."""
    usual = {view.text(n, at) for at in dates for n in body}
    filled = dict(dates)
    gaps = [(a, b) for a, b in pairwise(dates) if dates[b] - dates[a] == _DAY]
    for before, after in (*gaps, (max(dates), 0)):
        stop = after or before + max(Counter(filled.values()).values())  # the last, as the widest
        for at in range(before + 1, stop):
            texts = [text for n in body if has_letters(text := view.text(n, at))]
            known = sum(text in usual for text in texts)
            if view.text(line, at) or known < 2 or 2 * known <= len(texts):
                break
            filled[at] = dates[before]
    return dict(sorted(filled.items()))


def _numbers(text: str) -> list[int]:
    return list(map(int, re.findall(r"\d+", text)))


def _weekends(view: View, line: int, dates: Mapping[int, dt.date]) -> dict[int, list[dt.date]]:
    """Among single days, each cell such as `6-7 March` that has those between its neighbours."""
    found: dict[int, list[dt.date]] = {}
    for before, after in pairwise(dates):
        days = [dates[before] + n * _DAY for n in range(1, (dates[after] - dates[before]).days)]
        if after - before == 2 and len(days) > 1:
            numbers = _numbers(view.text(line, before + 1))
            found |= {before + 1: days} if {days[0].day, days[-1].day} <= {*numbers} else {}
    return found


def _month_captions(view: View, axis: DateAxis, body: Sequence[int]) -> dict[int, Title]:
    """The months that stand beside or over their lines, under one line of days' numbers."""
    if length(axis.run) < MONTH or axis.weekday_line or any(d.month for d in axis.run.values()):
        return {}
    texts = {
        n: view.text(n, at)
        for at in range(min(axis.run) - 1, 0, -1)
        for n in body[::-1]
        if view.is_own(n, at) and title_in(view.text(n, at))
    }
    titles = {n: title_in(text) for n, text in sorted(texts.items()) if not without_dates(text)}
    captions = {line: title for line, title in titles.items() if title and title.months}
    months = [title.months[0] for title in captions.values()]
    in_order = all(after == before % 12 + 1 for before, after in pairwise(months))
    return captions if len(months) > 1 and in_order else {}


def _by_month(frame: Frame, captions: Mapping[int, Title], year: int) -> Iterator[Frame]:
    """A frame for each caption. A month that has only the caption's line is one post."""
    for number, (line, end) in enumerate(pairwise([*captions, frame.body[-1] + 1])):
        month = captions[line].months[0]
        year = (*captions[line].years, year + (number > 0 and month == 1))[0]
        days = {at: day._replace(month=month, year=year) for at, day in frame.axis.run.items()}
        dates = {at: day.date for at, day in days.items() if day.date}
        caption = [at for at in frame.margin if title_in(frame.view.text(line, at))]
        yield replace(
            frame,
            dates=dates,
            body=range(line + (not frame.entries[line]), end),
            margin=[at for at in frame.margin if at not in caption or not frame.entries[line]],
            titles=tuple(frame.view.cell(line, at) for at in caption),
        )


def _under_weekdays(view: View, line: int, dates: Mapping[int, dt.date]) -> dict[int, dt.date]:
    """A weekday that is merged over its date and its entries says how wide the day is."""
    widened = dict(dates)
    for merge in view.sheet.merges:
        (first_line, first), (_, last) = view.cell(*merge[:2]), view.cell(*merge[2:])
        if first_line == line:
            under = {dates[at] for at in range(first, last + 1) if at in dates}
            if len(under) == 1:
                widened |= dict.fromkeys(range(first, last + 1), under.pop())
    return dict(sorted(widened.items()))


def _while_headed(view: View, line: int, dates: Mapping[int, dt.date]) -> dict[int, dt.date]:
    """Where each day's cells are headed Start, End and so on, the day ends with its headings."""
    headed = {date: at for at, date in dates.items() if view.text(line, at)}
    starts = {date for at, date in dates.items() if says_only(view.text(line, at), START_HEADING)}
    return {at: date for at, date in dates.items() if date not in starts or at <= headed[date]}


def _holds_labels(view: View, body: Sequence[int], position: int) -> bool:
    """Labels differ from one another, as a note of each day's task does not."""
    typed = (view.text(line, position) for line in body if view.is_own(line, position))
    words = list(filter(has_letters, typed))
    return len(set(words)) > max(1, 0.6 * len(words))


def with_names_apart(frame: Frame, told: Corrections) -> Iterator[Frame]:
    """The first date may stand over the names as well as over its own entries. The frame is cut
    wherever they come again. If that leaves the first day a cell short, all dates are a cell early.
    """
    view, (first, *rest) = frame.view, frame.dates
    lines = [texts for texts in frame.entries.values() if first in texts]
    names = {texts[first] for texts in lines if list(texts.values()).count(texts[first]) <= 2}
    seems = (
        bool(rest)
        and frame.dates[rest[0]] == frame.dates[first]
        and len(names) > max(3, 0.7 * len(lines))
        and not any(_holds_labels(view, frame.body, at) for at in frame.margin)
    )
    if not (seems or (rest and told.names_at(view.across, first))):
        yield frame
        return
    again = (at for at in rest if len(names & {t.get(at) for t in lines}) > 0.7 * len(names))
    every, room = frame.dates, Counter(frame.dates.values())
    width = room[every[first]]
    is_used = 2 * sum(first + width in texts for texts in lines) > len(lines)
    if is_used and width == median(room.values()) > 1:
        every = {at + 1: every[at] for at, slot in slots(every).items() if slot < width}
    for start, stop in pairwise([first, *again, max(every) + 1]):
        if dates := {at: date for at, date in every.items() if start < at < stop}:
            margin = [at + start - first for at in (*frame.margin, first)]
            yield replace(frame, dates=dates, margin=margin)


def _parts(view: View, body: Sequence[int], dates: Mapping[int, dt.date]) -> Iterator[list[int]]:
    """The positions, cut wherever the labels come again."""
    part: list[int] = []
    for position in dates:
        between = range(part[-1] + 1, position) if part else ()
        if any(_holds_labels(view, body, at) for at in between):
            yield part
            part = []
        part.append(position)
    yield part


def _frames(
    view: View, axis: DateAxis, dating: Dating, axes: Sequence[DateAxis]
) -> Iterator[Frame]:
    own = {at: dating.dates[axis.line, at] for at in axis.run if (axis.line, at) in dating.dates}
    dates = spread(view, axis.line, _under_weekdays(view, axis.weekday_line, own))
    weekends = _weekends(view, axis.line, dates)
    dates = dict(sorted((dates | {at: days[0] for at, days in weekends.items()}).items()))
    below = (each.line for each in axes if each.line > axis.line and overlap(each.run, axis.run))
    end = min(below, default=max(*view.lines, axis.line + 1) + 1)  # colours may follow
    weekdays = {each.weekday_line for each in axes if overlap(each.run, axis.run)}
    body = [line for line in range(axis.line + 1, end) if line not in weekdays]
    if len(dates) < max(dates, default=0) - min(dates, default=0):
        dates = _with_second_lines(view, axis.line, dates, body)
    dates = _while_headed(view, max(axis.line, axis.weekday_line) + 1, dates)
    taken = {*dates, *(at for each in axes for at in each.run if each.line == axis.line)}
    parts = list(_parts(view, body, dates)) if dates else []
    for part in parts:
        start = max((at for at in taken if at < part[0]), default=0) + 1
        first = part[0] if len(axis.run) >= 7 else min(min(each.run) for each in axes)
        margin = [*range(max(min(start, first), first - _MARGIN), first)]
        margin += [at for at in (part[-1] + 1, part[-1] + 2) if part == parts[-1] and first <= 2]
        last_days = {at: days[-1] for at, days in weekends.items() if at in part}
        own = {at: dates[at] for at in part}
        yield Frame(view, axis, own, body, margin, dating.titles, last_days)


def _as_calendar(frame: Frame) -> Frame:
    """Each day's names are in the cell of its number."""
    line = frame.axis.line
    return replace(frame, body=[line], week_labels={line: ""})


def _ask_for_year(first: Frame, captions: Mapping[int, Title]) -> Iterator[Question]:
    if not any(title.years for title in captions.values()):
        message = f"Is the first month {min(first.dates.values()):%B %Y}?"
        yield Question("month", Fault(first.view.place(first.axis.line, min(first.dates)), message))


def find_frames(view: View, clues: Clues) -> tuple[list[Frame], list[Question]]:
    axes = find_axes(view, view.lines, clues)
    in_one_cell = not axes and view.across
    if in_one_cell:
        axes = [each for each in find_axes(view, day_numbers(view), clues) if len(each.run) <= 7]
    frames, questions = list[Frame](), list[Question]()
    dating = None
    for chain in chains(axes):
        days = [day for axis in chain for day in axis.run.values()]
        if len(set(days)) < 7 and not (days[0].month or days[0].word or chain[0].weekday_line):
            continue  # a few rising numbers, and nothing to say that they are days
        dating = Chain(view, chain, clues, dating).dating()
        found = [frame for axis in chain for frame in _frames(view, axis, dating, axes)]
        if captions := len(found) == 1 and _month_captions(view, chain[0], found[0].body):
            frames += _by_month(found[0], captions, min(found[0].dates.values()).year)
            questions += _ask_for_year(frames[-len(captions)], captions)
            continue
        frames += map(_as_calendar, found) if in_one_cell else found
        if any(entries for frame in frames[-len(found) :] for entries in frame.entries.values()):
            questions += dating.questions
    return frames, questions
