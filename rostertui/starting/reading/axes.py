"""The lines of a sheet that count through the days."""

import datetime as dt
import re
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise, product

from rostertui.sheets.table import Texts
from rostertui.starting.reading.dating import FEWEST_DAYS, Clues, DateAxis
from rostertui.starting.reading.days import (
    DayHeading,
    DayRun,
    length,
    names_weekdays,
    runs_in,
    step,
)
from rostertui.starting.reading.titles import title_in
from rostertui.starting.reading.view import View

MONTH = 28
_DAY = dt.timedelta(1)
_DAY_FIRST = re.compile(r"(\d\d?)(?:$|[.:)]? (?=(?:[-–(] ?)?[^\W\d]))")


def overlap(one: DayRun, other: DayRun) -> bool:
    return min(one) <= max(other) and min(other) <= max(one)


def _follows(before: DayRun, after: DayRun) -> bool:
    return bool(step(before[max(before)], after[min(after)]))


def _is_weekdays(view: View, line: int, run: DayRun) -> bool:
    """A day or two of a week are told by the whole week's."""
    around = range(max(run) - 6, min(run) + 7) if len(run) < 3 else list(run)[:35]
    texts = [view.text(line, at) for at in around if at in run or view.text(line, at)]
    return names_weekdays(texts)


def _runs(cells: Mapping[int, str]) -> list[tuple[DayRun, bool]]:
    """Each with whether it is all but alone: codes that are numbers count up amid others."""
    runs = list(runs_in(cells))
    return [(run, 5 * len(run) >= 3 * sum(map(len, runs))) for run in runs]


def _scraps(lines: Texts, weeks: Sequence[DateAxis]) -> Iterator[DateAxis]:
    """The few days that lead into these weeks or finish them, whatever stands beside them."""
    width = range(min(min(week.run) for week in weeks), max(max(week.run) for week in weeks) + 1)
    room = max(len(week.run) / length(week.run) for week in weeks)
    reach = 2 * max((b.line - a.line for a, b in pairwise(weeks)), default=0) or max(lines)
    for line, cells in lines.items():
        before = [week.run for week in weeks if 0 < line - week.line <= reach][-1:]
        after = [week.run for week in weeks if 0 < week.line - line <= reach][:1]
        if not (before or after):
            continue
        for run, alone in _runs({at: text for at, text in cells.items() if at in width}):
            if len(run) == 2 and length(run) == room == 1 and not before:  # typed once too often
                run = {max(run): run[max(run)]}
            if not alone or len(run) > room * length(run):  # the same count each day
                continue
            if any(_follows(week, run) and min(run) == min(week) for week in before) or any(
                _follows(run, week) and max(run) == max(week) for week in after
            ):
                yield DateAxis(line, run)


def _is_even(run: DayRun) -> bool:
    """Two days or more, with as many cells each. The date, start and end of a duty are not."""
    return length(run) > 1 and len(run) % length(run) == 0


def _found_axes(lines: Texts, clues: Clues) -> list[DateAxis]:
    """Runs of enough days, or from the day after the last that was read, and their scraps."""
    long, short = [], []
    for line, cells in lines.items():
        for run, alone in _runs(cells):
            dated = all(day.month for day in run.values())
            runs_on = dated and _is_even(run) and run[min(run)].date == clues.near + _DAY
            fewest = clues.fewest_dates if dated else FEWEST_DAYS if alone else MONTH
            if runs_on or length(run) >= fewest:
                long.append(DateAxis(line, run))
            elif alone:
                short.append(DateAxis(line, run))
    weeks = [axis for axis in long if length(axis.run) < MONTH]
    for line, run, _ in short:
        in_line = sum(min(axis.run) == min(run) for axis in long) > 1
        if in_line and _is_even(run) and all(day.year for day in run.values()):
            long.append(DateAxis(line, run))  # a short one among several tables
    taken = {(line, at) for line, run, _ in long for at in run}
    for scrap in _scraps(lines, weeks) if weeks else ():
        if taken.isdisjoint((scrap.line, at) for at in scrap.run):
            long.append(scrap)
    return sorted(long, key=lambda axis: (axis.line, min(axis.run)))


def _repeats(above: DayRun, run: DayRun) -> bool:
    """Whether these are the same dates in the same places, as at the head of each team."""
    pairs = [(above.get(at), day) for at, day in run.items()]
    return all(a and a.month and a[:2] == b[:2] and b.year in (0, a.year) for a, b in pairs)


def _is_stray(run: DayRun, above: DayRun) -> bool:
    """A few hours or counts in the midst of a month's entries may rise by chance, and some wards
    number the days of someone's leave.
    """
    is_bare = not any(day.month or day.word for day in run.values())
    are_few = 2 * length(run) < length(above) and min(run) > min(above)
    differ = all(above[at].number != day.number for at, day in run.items() if at in above)
    return is_bare and (are_few or (differ and length(run) < MONTH <= length(above)))


def _within(run: DayRun, week: DayRun) -> DayRun:
    """A week is no wider than the one above it, whatever figures stand beside it."""
    inside = {at: day for at, day in run.items() if at <= max(week) + 1 or day.month or day.word}
    is_next = length(week) == 7 >= length(inside) and min(run) == min(week)
    return inside if is_next and length(inside) < 7 else run


def _with_noted_ends(texts: Mapping[int, str], axis: DateAxis) -> DateAxis:
    """The first or last day of a week may have words after its number, as in `9 Easter`."""
    run = dict(axis.run)
    for end, side in (min(run), -1), (max(run), 1):
        noted = _DAY_FIRST.match(text := texts.get(end + side, ""))
        is_next = noted and int(noted[1]) == run[end].number + side and text != noted[0]
        if is_next and length(run) < 7:
            run[end + side] = run[end]._replace(number=run[end].number + side, word="")
    return axis._replace(run=dict(sorted(run.items())))


def _starts_month(run: DayRun, week: DayRun) -> bool:
    return length(week) <= 7 and run[min(run)].number == 1 and _follows(week, run)


def _by_title(view: View, axis: DateAxis) -> Iterator[DateAxis]:
    """Months that stand side by side, each under its own name, need not follow one another."""
    part: DayRun = {}
    for at, day in axis.run.items():
        if len(part) >= MONTH and day == DayHeading(1) and at > max(part) + 1:
            over = product(range(axis.line - 2, axis.line), range(max(part) + 2, at + MONTH))
            titles = (title_in(view.text(*cell)) for cell in over if view.is_own(*cell))
            if any(title and title.months for title in titles):
                yield axis._replace(run=part)
                part = {}
        part[at] = day
    yield axis._replace(run=part)


def find_axes(view: View, lines: Texts, clues: Clues) -> list[DateAxis]:
    """Of days given twice over, as numbers and as dates or under weeks' numbers, the fuller."""
    axes: list[DateAxis] = []
    for axis in (part for each in _found_axes(lines, clues) for part in _by_title(view, each)):
        axis = _with_noted_ends(lines.get(axis.line, {}), axis)
        near = (axis.line + offset for offset in (1, -1, 2, -2))
        line = next((line for line in near if _is_weekdays(view, line, axis.run)), 0)
        above = next((each for each in reversed(axes) if overlap(each.run, axis.run)), None)
        is_stray = above and not line and _is_stray(axis.run, above.run)
        if is_stray and not _starts_month(axis.run, axes[-1].run):
            continue
        if above and not line and length(axis.run) <= 7 and above.weekday_line:
            line = above.weekday_line  # a calendar names them once
        run = _within(axis.run, above.run) if above else axis.run
        axis = DateAxis(axis.line, run, line)
        if above and _repeats(above.run, axis.run):  # a remark may have spoilt some of them
            axis = axis._replace(
                run={at: d for at, d in above.run.items() if view.text(axis.line, at)}
            )
        adjacent = above and set(range(above.line + 1, axis.line)) <= {line}
        if above and adjacent and lines is view.lines:
            axes.remove(above)
            axis = max(above, axis, key=lambda a: (length(a.run), bool(a.run[min(a.run)].month)))
        axes.append(axis)
    return axes


def chains(axes: Sequence[DateAxis]) -> list[list[DateAxis]]:
    """A whole month may be the next one, or the same one again for another team."""
    chains: list[list[DateAxis]] = []
    for axis in axes:
        last = chains[-1][-1].run if chains else None
        if last and _follows(last, axis.run) and min(length(last), length(axis.run)) < MONTH:
            chains[-1].append(axis)
        else:
            chains.append([axis])
    return chains


def day_numbers(view: View) -> Texts:
    """Those that start the cells of a calendar, with the names after them."""
    return {
        line: {at: number[1] for at, text in texts.items() if (number := _DAY_FIRST.match(text))}
        for line, texts in view.lines.items()
    }
