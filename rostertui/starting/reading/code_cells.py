"""The duties in a grid that has a line for each person."""

import datetime as dt
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from functools import cached_property
from itertools import product

from rostertui.model.names import identity
from rostertui.sheets.layout import Block, Layout
from rostertui.sheets.like.day_parts import slots
from rostertui.starting.reading import spelling
from rostertui.starting.reading.cell_reader import CellReader
from rostertui.starting.reading.coloured_leave import leave_running_on
from rostertui.starting.reading.colours import shaded_shifts
from rostertui.starting.reading.corrections import Corrections
from rostertui.starting.reading.day_cells import (
    Cell,
    counted_days,
    day_entries,
    reasons_for_absence,
    wrapped_codes,
)
from rostertui.starting.reading.duty import Duty
from rostertui.starting.reading.post_holders import PostHolders
from rostertui.starting.reading.shift_headings import TICKS, ticked_shifts
from rostertui.starting.reading.times import span_in, without_times
from rostertui.starting.reading.view import View
from rostertui.starting.reading.vocabulary import (
    AWAY,
    PLACE,
    PUBLIC_HOLIDAY,
    START_HEADING,
    WORK,
    is_entry,
    is_leave,
    is_nobody,
    is_prose,
    says,
    says_only,
)


def _is_session(text: str) -> bool:
    """An entry that says what is done, and not when, nor that the person is away."""
    is_away = is_nobody(text) or says(text, AWAY | PUBLIC_HOLIDAY) or is_leave(text)
    return is_entry(text) and not (is_away or says_only(text, WORK) or without_times(text) != text)


def _places(view: View, block: Block) -> set[int]:
    """The positions that are headed as the area, where each day has several."""
    headings = range(block.date_line + 1, min(block.lines))
    placed = {at for n in headings for at in block.dates if says_only(view.text(n, at), PLACE)}
    return placed if len(placed) < len(block.dates) else set()


def _has_early_dates(view: View, block: Block) -> bool:
    """Whether each is typed a cell before its day, the first over the names."""
    typed = {at for at in (block.label_position, *block.dates) if view.is_own(block.date_line, at)}
    return typed == {at - 1 for at, slot in slots(block.dates).items() if not slot}


class CodeCells(CellReader):
    def __init__(self, layout: Layout, views: Mapping[str, View], corrections: Corrections):
        super().__init__(layout, views, corrections)
        self.uses = Counter(map(identity, self.texts.elements()))
        self.holders = PostHolders(layout, corrections)

    def duties(self, block: Block) -> Iterator[Duty]:
        if is_early := _has_early_dates(self.views[block.sheet], block):
            message = "Each date is taken to stand one cell before its entries. Is that right?"
            self._ask_once(block, block.date_line, block.label_position, message)
        yield from self._of_people(block)
        yield from self._of_posts(block, is_early)

    def parts(self, block: Block) -> dict[int, str]:
        return self._sessions(block) | self._numbered_ticks(block)

    def _of_people(self, block: Block) -> Iterator[Duty]:
        cells: dict[tuple[str, dt.date], list[Cell]] = defaultdict(list)
        view, areas, headed = self.views[block.sheet], {}, self._has_starts(block)
        shades, running_on = shaded_shifts(view, self.layout.blocks), leave_running_on(view, block)
        ticked, places = ticked_shifts(view, block) if self._are_ticks else {}, _places(view, block)
        if numbered := self._numbered_ticks(block):
            ticked = {(n, at): f"Shift {numbered[at]}" for n in block.lines for at in numbered}
            message = "Each day has several cells, and each is taken for a shift. Is that right?"
            self._ask_once(block, block.date_line, min(block.dates), message)
        parts, reasons = self._sessions(block), reasons_for_absence(block, view)
        lines = block.lines if self._is_worded else ()
        counted = counted_days({n: {at: view.text(n, at) for at in block.dates} for n in lines})
        for line, person in block.lines.items():
            for at, date in block.dates.items():
                text = self._readable(block, line, at)
                if not text and (text := running_on.get((line, at), "")):
                    message = f'"{text}" is taken to go on as far as its colour. Is that right?'
                    self._ask_once(block, line, at, message)
                if not text:
                    continue
                text = ticked.get((line, at), text) if text in TICKS else text
                is_glossed = line + 1 in block.area_lines or block.passed.get(line + 1) == "times"
                if is_glossed and span_in(text) and is_leave(under := view.text(line + 1, at)):
                    text = self._taken_for(block, line, at, text, under)
                plain = spelling.as_typed(spelling.without_remark(text, self.uses))
                plain = "Leave" if (line, at) in counted else self._dated_codes.get(text, plain)
                if shift := shades.get(block.cell(line, at)):
                    plain = f"{plain} {shift}"
                elif block.cell(line, at) in reasons:
                    plain = f"{plain} away"
                text = self._taken_for(block, line, at, text, plain)
                if at in parts and line not in block.area_lines and _is_session(text):
                    text = f"{text} {parts[at]}"
                if line in block.area_lines or at in places:
                    areas[person, date] = text
                elif self._is_remark(text):
                    message = "This is taken for a remark, and left out. Is that right?"
                    self._ask(block, line, at, message, grave=False)
                elif view.is_own(line, at) or text not in dict(cells[person, date]):
                    cells[person, date].append((text, block.cell(line, at)))
        wrapped = wrapped_codes(cells.values()) if len(block.dates) == len({*block.days}) else ()
        for (person, date), found in cells.items():
            if (texts := tuple(text for text, _ in found)) in wrapped:
                line, at = block.cell(*found[0][1])
                found = [(self._taken_for(block, line, at, texts[0], " ".join(texts)), found[0][1])]
            for text, cell in day_entries(found, headed):
                for entry in spelling.split_codes(text, self.uses):
                    code, _, area = map(str.strip, entry.partition("@"))
                    area = area or areas.get((person, date), "")
                    yield Duty(person, date, code or entry, area, block.sheet, cell)

    def _of_posts(self, block: Block, is_early: bool) -> Iterator[Duty]:
        """Where the dates stand a cell early, so does a post's line just under them."""
        for (line, post), (position, date) in product(block.posts.items(), block.dates.items()):
            at = position - (is_early and line < min(block.lines))
            text, cell = self._readable(block, line, at), block.cell(line, position)
            text = self._taken_for(block, line, at, text, spelling.after_change(text))
            for name in self.holders.named_in(text, block, cell):
                yield Duty(name, date, post, "", block.sheet, cell)

    @cached_property
    def _are_ticks(self) -> bool:
        return 3 * sum(self.texts[tick] for tick in TICKS) > self.texts.total()

    def _numbered_ticks(self, block: Block) -> dict[int, str]:
        """Each cell's number within its day, where ticks have several a day and no heading."""
        is_split = len(block.dates) >= 2 * len(set(block.dates.values()))
        if not (is_split and self._are_ticks and self.corrections.sessions):
            return {}
        is_headed = ticked_shifts(self.views[block.sheet], block)
        return {} if is_headed else {at: str(n + 1) for at, n in slots(block.dates).items()}

    def _has_starts(self, block: Block) -> bool:
        """Whether a heading such as Start stands between the dates, or the names, and the cells."""
        view, first = self.views[block.sheet], min(block.dates)
        cells = [(line, first) for line in range(block.date_line + 1, min(block.lines))]
        cells += [(min(block.lines), at) for at in range(block.label_position + 1, first)]
        return any(says_only(view.text(*cell), START_HEADING) for cell in cells)

    @cached_property
    def _is_worded(self) -> bool:
        """Whether most of the entries are no bare numbers."""
        return 2 * sum(n for t, n in self.texts.items() if t.isdecimal()) < self.texts.total()

    @cached_property
    def _dated_codes(self) -> dict[str, str]:
        return spelling.dated_codes(self.texts)

    def _is_remark(self, text: str) -> bool:
        """A rare sentence, as against a long code or two."""
        parts = spelling.split_codes(text, self.uses)
        are_codes = len(parts) > 1 and self.uses[identity(max(parts, key=len))]
        return is_prose(text) and self.uses[identity(text)] < 3 and not are_codes
