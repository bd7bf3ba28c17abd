"""From a layout's blocks to grids: which lines run along the days, and which days go together."""

import datetime as dt
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby, pairwise, product

from rostertui.sheets.book import as_text
from rostertui.sheets.layout import OTHER_TABLE, Block, Holds
from rostertui.sheets.like.day_parts import day_parts
from rostertui.sheets.like.entries import Spelling
from rostertui.sheets.like.plane import GridDay, GridLine, LineRole, Plane, SheetGrid, TeamGrids
from rostertui.sheets.like.wording import usual

_REACH = 4  # lines above the dates, or blank lines below the entries, that may belong to a grid
_DENSE = 0.6
_PASSING = {"away", "a vacancy", "names as remarks"}
_OF_THE_OLD_DAYS = {"remarks", "nobody", "left out", *_PASSING}


def survey(plane: Plane, blocks: Sequence[Block], spelling: Spelling) -> None:
    """Give the plane its pages."""
    holds = spelling.layout.holds
    pages: dict[dt.date, TeamGrids] = {}
    for block in blocks:
        page = pages.setdefault(_page_start(block, blocks), [])
        lines = _Lines(plane, block, blocks, len(page)).found(spelling)
        days = _days(block, holds)
        parts = day_parts(block, lambda line, at: as_text(plane.value(line, at) or "").strip())
        grid = SheetGrid(block.date_line, block.label_position, lines, days)
        page.append(replace(grid, parts=parts) if holds == "names" else grid)
    plane.pages = [page for _, page in sorted(pages.items())]
    if len(plane.pages) == 1 and holds != "list":
        for grid in plane.pages[0]:
            _take_spare_days(plane, grid)
            _take_lead_in(plane, grid)
        plane.pages = _weeks_apart(plane.pages[0])
    elif len(plane.pages) > 1 and all(len(grid.days) <= 7 for grid in plane.grids):
        _leave_shared_headings(plane.pages[0][0], plane.pages[1][0])


def _page_start(block: Block, blocks: Sequence[Block]) -> dt.date:
    """A table for some of another's days, such as the weekends' reserves, shares its page."""
    own = set(block.dates.values())
    return min(min(each.dates.values()) for each in blocks if own <= set(each.dates.values()))


def _days(block: Block, holds: Holds) -> list[GridDay]:
    dated = sorted(block.dates.items())
    if holds == "list":
        return [GridDay(date, (position,)) for position, date in dated]
    return [
        GridDay(date, tuple(p for p, _ in run)) for date, run in groupby(dated, lambda at: at[1])
    ]


def _weeks_apart(page: TeamGrids) -> list[TeamGrids]:
    """Weeks with a gap or a total between them are pages, so that it stays at the week's end."""
    days = page[0].days
    steps = [after.positions[0] - before.positions[-1] for before, after in pairwise(days)]
    cuts = [index for index, step in enumerate(steps, 1) if step > min(steps)]
    if len(cuts) < 2 or any((days[b].date - days[a].date).days != 7 for a, b in pairwise(cuts)):
        return [page]
    return [
        [replace(g, lines=dict(g.lines), days=g.days[start:stop], tallies={}) for g in page]
        for start, stop in pairwise([0, *cuts, len(days)])
    ]


def _leave_shared_headings(first: SheetGrid, second: SheetGrid) -> None:
    """A calendar's weekdays stand over all its weeks, of which the first may be short."""
    repeated = set(second.lines.values())
    first.lines = {
        n: line for n, line in first.lines.items() if n >= first.date_line or line in repeated
    }


def _take_spare_days(plane: Plane, grid: SheetGrid) -> None:
    """A grid that is drawn for 31 days has some to spare in a shorter month."""
    line, last = grid.date_line, grid.days[-1]
    is_month = len(grid.days) >= 28 and len(last.positions) == 1
    if not is_month:
        return
    for step in range(1, 32 - last.date.day):
        position = last.positions[0] + step
        by_formula = plane.formula(line, position) and plane.formula(line, position - 1)
        text = as_text(plane.value(line, position) or "").strip()
        if text != str(last.date.day + step) and (text or not by_formula):
            break
        grid.days.append(GridDay(last.date + dt.timedelta(step), (position,), shown=False))


def _take_lead_in(plane: Plane, grid: SheetGrid) -> None:
    """Days before the first that have a weekday but no date would keep their old entries."""
    for line in (number for number, line in grid.lines.items() if line.role == "weekdays"):
        words = {day.date.weekday(): plane.value(line, day.positions[0]) for day in grid.days}
        while (position := grid.positions[0] - 1) > grid.label_position:
            date = grid.days[0].date - dt.timedelta(1)
            word = plane.value(line, position)
            if (
                not word
                or word != words.get(date.weekday())
                or plane.value(grid.date_line, position)
            ):
                break
            grid.days.insert(0, GridDay(date, (position,), shown=False))


class _Lines:
    def __init__(self, plane: Plane, block: Block, blocks: Sequence[Block], team: int) -> None:
        self.plane, self.block, self.team = plane, block, team
        self.first, self.last = min(block.dates), max(block.dates)
        beside = [b for b in blocks if min(b.dates) <= self.last and self.first <= max(b.dates)]
        earlier = [b.last_line for b in beside if b.date_line < block.date_line]
        heads = (n for b in beside if b.date_line > block.date_line for n in b.heading_lines)
        later = [line for line in heads if line > block.date_line]
        self.top, self.stop = max(earlier, default=0) + 1, min(later, default=0)
        self.merges = [m for m in plane.merges if m.left <= self.last and self.first <= m.right]

    def found(self, spelling: Spelling) -> dict[int, GridLine]:
        block, holds, seen = self.block, spelling.layout.holds, Counter[str]()
        lines = {n: GridLine("shaded", (self.team, n - block.date_line)) for n in self._shaded()}
        for n in self._others(holds):
            is_passing = block.passed.get(n) in _PASSING
            lines[n] = GridLine("other", (self.team, n - block.date_line), is_passing=is_passing)
        for number, label in sorted(block.lines.items()):
            seen[label] += 1
            role: LineRole = "areas" if number in block.area_lines else "entries"
            lines[number] = GridLine(role, (label, seen[label]), spelling.owner(label))
        if block.weekday_line >= self.top:  # a calendar has one for all its weeks
            lines[block.weekday_line] = GridLine("weekdays", ("weekdays", self.team))
        if not block.has_days_in_cells:
            lines[block.date_line] = GridLine("dates", ("dates", self.team))
        lines |= dict(self._second_lines(lines) if holds == "codes" else ())
        for number, label in sorted(block.posts.items()):
            seen[label] += 1
            lines[number] = GridLine(
                "entries", (label, seen[label]), spelling.our_code(label), True
            )
        return lines

    def _others(self, holds: Holds) -> Iterator[int]:
        block = self.block
        if holds == "list":
            inside = {line for line, at in self.plane.filled() if at in block.dates}
            edge = max([*block.lines, *block.passed, block.date_line])
            yield from (line for line in inside if line <= edge or self._is_by_day(line))
            return
        among = range(block.date_line, block.last_line)
        yield from (line for line in among if not self._is_banner(line))
        above = range(max(self.top, block.date_line - _REACH), block.date_line)
        for line in above if self.top == 1 else above[-1:]:
            if self._is_by_day(line) or self._is_by_week(line):
                yield line
        line = latest = block.last_line
        while (line := line + 1) <= latest + _REACH and line != self.stop:
            is_count = all(self.plane.formula(line, at) for at in (self.first, self.last))
            is_notice = block.passed.get(line) in ("key", "remarks", OTHER_TABLE) and not is_count
            if (not is_notice and self._is_by_day(line, may_be_merged=False)) or (
                line == latest + 1 and self._holds_remarks(line)
            ):
                latest = line
                yield line

    def _label(self, line: int) -> object:
        return self.plane.value(line, self.block.label_position)

    def _holds_remarks(self, line: int) -> bool:
        """A row with no label may as well be a key, or a notice for every month."""
        label = self._label(line)
        is_remark = self.block.passed.get(line) in _OF_THE_OLD_DAYS
        return (
            is_remark and (label is not None or not self.block.across) and not self._is_banner(line)
        )

    def _is_banner(self, line: int) -> bool:
        return any(
            merge.left < self.first
            or merge.right > self.last
            or merge[1::2] == (self.first, self.last)
            for merge in self.merges
            if merge.top <= line <= merge.bottom
        )

    def _is_by_day(self, line: int, may_be_merged: bool = True) -> bool:
        """Whether most days have something on the line."""
        plane, dates = self.plane, self.block.dates
        spans = [m for m in self.merges if m.top == line and plane.value(line, m.left) is not None]
        filled = {
            date
            for at, date in dates.items()
            if plane.value(line, at) is not None
            or plane.formula(line, at)
            or (may_be_merged and any(merge.holds((line, at)) for merge in spans))
        }
        return len(filled) >= _DENSE * len(set(dates.values())) and not self._is_banner(line)

    def _is_by_week(self, line: int) -> bool:
        """Whether it has something on the first day of each week alone, such as its number."""
        dates = self.block.dates
        filled = [date for at, date in dates.items() if self.plane.value(line, at) is not None]
        weekdays = {date.weekday() for date in filled[1:]}
        return len(weekdays) == 1 and len(filled) >= max(3, len(set(dates.values())) // 7)

    def _shaded(self) -> Iterator[int]:
        """The lines around whose shading follows the week, whatever they hold."""
        plane, sheet, dates = self.plane, self.plane.tab.sheet, self.block.dates
        around = {plane.at(*at)[0] for at in sheet.cells if plane.at(*at)[1] in dates}
        if len(set(dates.values())) > 13:
            for line in around:
                styles = ((date, sheet.style_at(plane.at(line, at))) for at, date in dates.items())
                fills = usual((d.weekday(), sheet.styles.aspects(s)["fillId"]) for d, s in styles)
                if (
                    len(set(fills.values())) > 1
                    and self.top <= line
                    and (line < self.stop or not self.stop)
                ):
                    yield line

    def _second_lines(self, lines: dict[int, GridLine]) -> Iterator[tuple[int, GridLine]]:
        """Where nearly everyone has a further line that is not read, it is theirs."""
        people = [number for number, line in lines.items() if line.owner]
        ends = [number for number in people if number + 1 not in people]
        if len(ends) > 2 and len(ends) >= len({lines[number].owner for number in people}):
            step = min(after - before for before, after in pairwise(sorted(ends)))
            height = step - len(people) // len(ends)
            for end, below in product(ends, range(1, height + 1)):
                if self._label(end + below) in (
                    None,
                    self._label(min(ends) + below),
                    self._label(end),
                ):
                    yield end + below, GridLine("second", (lines[end].key, below), lines[end].owner)
