"""From a layout to the one long table of duties that every layout gives."""

import datetime as dt
import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import cached_property
from itertools import product

from rostertui.model.faults import Fault, Place
from rostertui.model.names import identity
from rostertui.sheets.book import UNREADABLE
from rostertui.sheets.layout import AREA, CODE, END, NAME, NAME_END, STAND_IN, START, Block, Layout
from rostertui.sheets.like.day_parts import PARTS, day_parts, slots, split_days
from rostertui.sheets.table import unreadable
from rostertui.starting.reading import spelling
from rostertui.starting.reading.colours import away_colours, shaded_shifts
from rostertui.starting.reading.corrections import Corrections, Question
from rostertui.starting.reading.day_cells import Cell, counted_days, day_entries, wrapped_codes
from rostertui.starting.reading.duty import Duty
from rostertui.starting.reading.duty_list import name_heads
from rostertui.starting.reading.naming import Naming
from rostertui.starting.reading.post_holders import PostHolders
from rostertui.starting.reading.retyped_names import key_of_initials
from rostertui.starting.reading.shift_headings import TICKS, session_parts, ticked_shifts
from rostertui.starting.reading.times import span_in, time_of, without_times
from rostertui.starting.reading.view import View
from rostertui.starting.reading.vocabulary import (
    AWAY,
    CANCELLED,
    LEAVE,
    PLACE,
    PUBLIC_HOLIDAY,
    START_HEADING,
    WORK,
    is_entry,
    is_leave,
    is_nobody,
    is_number,
    is_prose,
    name_likeness,
    says,
    says_only,
)
from rostertui.starting.reading.whole_names import with_parted_names, with_whole_names

_DITTO = re.compile(r"""["”“„〃→↓]|''|-+>|ditto|idem|同上""")
_SPARE_DAYS = ("29", "30", "31")
"""In a short month these are asked about with the month."""


class Entries:
    """Reads the cells that a layout points at, and completes it with their spellings."""

    def __init__(self, layout: Layout, views: Mapping[str, View], corrections: Corrections):
        self.layout, self.views, self.corrections = layout, views, corrections
        self.questions: list[Question] = []
        self._asked: set[str] = set()
        self.texts = Counter(
            text
            for block in layout.blocks
            for line in block.lines
            for at in block.dates
            if (text := self._text(block, line, at))
        )
        self.uses = Counter(map(identity, self.texts.elements()))
        self.key = key_of_initials(views.values(), self.texts) if layout.holds == "names" else {}
        self.holders = PostHolders(layout, corrections)
        read = {"codes": self._codes, "names": self._names, "list": self._list}[layout.holds]
        duties = [
            duty._replace(date=day)
            for block in layout.blocks
            for duty in (*read(block), *self._posts(block))
            for day in block.days_at(block.cell(*duty.cell)[1])
        ]
        if layout.holds == "names":
            duties, asked = with_whole_names(duties, self.texts, corrections)
            self.questions += asked
        elif layout.holds == "list":
            duties = with_parted_names(duties)
        for block in layout.blocks:
            self._check_undated(block)
        naming = Naming(layout, duties, self.texts, corrections)
        parts = (
            p for b in layout.blocks for p in (self._sessions(b) | self._numbered_ticks(b)).values()
        )
        self.layout = replace(
            naming.completed(self.holders, self.key), parts=tuple(dict.fromkeys(parts))
        )
        self.questions += naming.questions
        names, codes = self.layout.names, self.layout.codes
        self.duties = [
            duty._replace(
                person=names[duty.person], code=codes[duty.code], area=spelling.as_code(duty.area)
            )
            for duty in duties
            if duty.person in names and is_entry(duty.code)
        ]

    def _ask(self, block: Block, line: int, position: int, message: str, grave: bool) -> None:
        fault = Fault(Place(block.sheet, *block.cell(line, position)), message)
        self.questions.append(Question("cells", fault, grave))

    def _ask_once(self, block: Block, line: int, position: int, message: str) -> None:
        """Once for all the messages that differ only in what they quote."""
        if (kind := re.sub(r'".*"', "", message)) not in self._asked:
            self._asked.add(kind)
            self._ask(block, line, position, message, grave=False)

    def _taken_for(self, block: Block, line: int, position: int, text: str, meant: str) -> str:
        if meant != text:
            message = f'"{text}" is taken for "{meant}", and so on. Is that right?'
            self._ask_once(block, line, position, " ".join(message.split()))
        return meant

    def _text(self, block: Block, line: int, position: int) -> str:
        view = self.views[block.sheet]
        colour = view.sheet.colours.get(block.cell(line, position), "")
        text = view.text(line, position) or self.layout.colours.get(colour, "")
        while _DITTO.fullmatch(text) and position - 1 in block.dates:
            position -= 1
            text = view.text(line, position)
        return text

    def _readable(self, block: Block, line: int, position: int) -> str:
        text = self._text(block, line, position)
        if _DITTO.fullmatch(self.views[block.sheet].text(line, position)):
            message = "Marks such as this are taken to repeat the entry before. Is that right?"
            self._ask_once(block, line, position, message)
        elif text and not self.views[block.sheet].text(line, position):
            message = (
                f'Empty cells of this colour are taken for "{text}", and so on. Is that right?'
            )
            self._ask_once(block, line, position, message)
        if text.startswith(UNREADABLE):
            self._ask(block, line, position, f"{unreadable(text)} It is left out.", grave=True)
            return ""
        return text

    def _check_undated(self, block: Block) -> None:
        """Among the dates, or next to them under a number that is not read as one."""
        view, first, last = self.views[block.sheet], min(block.dates), max(block.dates)
        in_line = (b for b in self.layout.blocks if b.date_line == block.date_line)
        dated = {at for each in in_line if each.sheet == block.sheet for at in each.dates}
        following = min((at for at in dated if at > last), default=last)
        ends = {at: view.text(block.date_line, at) for at in (first - 1, last + 1)}
        beside = (at for at, text in ends.items() if is_number(text) and text not in _SPARE_DAYS)
        undated = {*range(first, following), *beside} - dated - {block.label_position}
        for position in sorted(undated):
            texts = (self._text(block, line, position) for line in block.lines)
            if sum(not is_number(text) and self.texts[text] > 1 for text in texts) > 1:
                message = "This is not read as a date, so its entries are left out. Is that right?"
                self._ask(block, block.date_line, position, message, grave=False)

    def _sessions(self, block: Block) -> dict[int, str]:
        return session_parts(self.views[block.sheet], block) if self.corrections.sessions else {}

    @cached_property
    def _are_ticks(self) -> bool:
        return 3 * sum(self.texts[tick] for tick in TICKS) > self.texts.total()

    def _numbered_ticks(self, block: Block) -> dict[int, str]:
        """Each cell's number within its day, where ticks have several a day and no heading."""
        is_split = len(block.dates) >= 2 * len(set(block.dates.values()))
        if not (is_split and self._are_ticks and self.corrections.sessions):
            return {}
        is_headed = self.layout.holds != "codes" or ticked_shifts(self.views[block.sheet], block)
        return {} if is_headed else {at: str(n + 1) for at, n in slots(block.dates).items()}

    def _has_starts(self, block: Block) -> bool:
        """Whether a heading such as Start stands between the dates, or the names, and the cells."""
        view, first = self.views[block.sheet], min(block.dates)
        cells = [(line, first) for line in range(block.date_line + 1, min(block.lines))]
        cells += [(min(block.lines), at) for at in range(block.label_position + 1, first)]
        return any(says_only(view.text(*cell), START_HEADING) for cell in cells)

    def _codes(self, block: Block) -> Iterator[Duty]:
        cells: dict[tuple[str, dt.date], list[Cell]] = defaultdict(list)
        view, areas, headed = self.views[block.sheet], {}, self._has_starts(block)
        shades = shaded_shifts(view, self.layout.blocks)
        ticked, places = ticked_shifts(view, block) if self._are_ticks else {}, _places(view, block)
        if numbered := self._numbered_ticks(block):
            ticked = {(n, at): f"Shift {numbered[at]}" for n in block.lines for at in numbered}
            message = "Each day has several cells, and each is taken for a shift. Is that right?"
            self._ask_once(block, block.date_line, min(block.dates), message)
        parts = self._sessions(block)
        lines = block.lines if self._is_worded else ()
        counted = counted_days({n: {at: view.text(n, at) for at in block.dates} for n in lines})
        for line, person in block.lines.items():
            for at, date in block.dates.items():
                if not (text := self._readable(block, line, at)):
                    continue
                text = ticked.get((line, at), text) if text in TICKS else text
                is_glossed = line + 1 in block.area_lines or block.passed.get(line + 1) == "times"
                if is_glossed and span_in(text) and is_leave(under := view.text(line + 1, at)):
                    text = self._taken_for(block, line, at, text, under)
                plain = spelling.as_typed(spelling.without_remark(text, self.uses))
                plain = "Leave" if (line, at) in counted else self._dated_codes.get(text, plain)
                if shift := shades.get(block.cell(line, at)):
                    plain = f"{plain} {shift}"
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

    @cached_property
    def _is_worded(self) -> bool:
        """Whether most of the entries are no bare numbers."""
        return 2 * sum(n for t, n in self.texts.items() if t.isdecimal()) < self.texts.total()

    @cached_property
    def _dated_codes(self) -> dict[str, str]:
        return spelling.dated_codes(self.texts)

    def _posts(self, block: Block) -> Iterator[Duty]:
        for (line, post), (at, date) in product(block.posts.items(), block.dates.items()):
            text, cell = self._readable(block, line, at), block.cell(line, at)
            text = self._taken_for(block, line, at, text, spelling.after_change(text))
            for name in self.holders.named_in(text, block, cell):
                yield Duty(name, date, post, "", block.sheet, cell)

    def _is_remark(self, text: str) -> bool:
        """A rare sentence, as against a long code or two."""
        parts = spelling.split_codes(text, self.uses)
        are_codes = len(parts) > 1 and self.uses[identity(max(parts, key=len))]
        return is_prose(text) and self.uses[identity(text)] < 3 and not are_codes

    def _names(self, block: Block) -> Iterator[Duty]:
        view = self.views[block.sheet]
        typed, parts, places = view.sheet.cells, day_parts(block, view.text), slots(block.dates)
        split = split_days(block.dates)
        for line, post in block.lines.items():
            later = [at for at, slot in places.items() if slot and view.text(line, at)]
            is_merged = bool(parts and later) and not any(view.is_own(line, at) for at in later)
            is_whole = is_merged and self.corrections.sessions
            for at, date in block.dates.items():
                if is_whole and places[at]:
                    continue
                text, cell = self._readable(block, line, at), block.cell(line, at)
                if why := self._away_colours.get(view.sheet.colours.get(cell, ""), "") * bool(text):
                    message = f'Names in the colour of "{why}" are left out. Is that right?'
                    self._ask_once(block, line, at, message)
                    continue
                if self._is_notice(block, text, at):
                    self._ask_once(
                        block, line, at, f'"{text}" is taken for a remark. Is that right?'
                    )
                    continue
                if text == view.text(line, block.label_position):  # merged with its label
                    text = text.removeprefix(f"{post} ")
                elif text and "\n" in str(typed.get(cell)):  # a line break parts names too
                    text = str(typed[cell])
                text = self._taken_for(block, line, at, text, spelling.after_change(text))
                shifts = spelling.shifts_in(text) if text else {}
                if shifts and not self._cells_give_shifts:
                    note = min(shifts.values())
                    message = f'Notes such as "{note}" are dropped, so a line is one post.'
                    self._ask_once(block, line, at, f"{message} Is that right?")
                part = None if is_whole or at not in split else parts.get(places[at])
                part = part and (_typed_part(view, block, at) or part)
                code = f"{post} {part}" if part else post
                is_one = text in self.key or text in self._named
                names = [text] if is_one else spelling.names_in(text)
                if not names and is_prose(text):
                    message = "Cells such as this are taken for remarks, and left out."
                    self._ask_once(block, line, at, f"{message} Is that right?")
                for name in names:
                    own = shifts.get(name) if self._cells_give_shifts else None
                    if self._cells_give_shifts and not own and not self._is_named_again(name):
                        message = f'"{name}" has no shift, and is left out. Is that right?'
                        self._ask(block, line, at, message, grave=False)
                        continue
                    yield Duty(name, date, own or code, "", block.sheet, cell)

    @cached_property
    def _away_colours(self) -> dict[str, str]:
        found = away_colours(self.views, self.layout.blocks)
        return {
            colour: text for colour, text in found.items() if not self.corrections.verdict(text)
        }

    def _is_notice(self, block: Block, text: str, position: int) -> bool:
        """Merged over three posts or more, and nowhere else, as a holiday's name may be."""
        view, uses = self.views[block.sheet], self.texts[text]
        if not 2 < uses <= len(block.lines) or self.corrections.speaks_of(text):
            return False
        lines = [line for line in block.lines if view.text(line, position) == text]
        is_merged = sum(view.is_own(line, position) for line in lines) == 1
        return is_merged and len(lines) == uses and len({block.lines[n] for n in lines}) > 2

    @cached_property
    def _named(self) -> set[str]:
        return {name for text in self.texts for name in spelling.names_in(text)}

    def _is_named_again(self, name: str) -> bool:
        """Or vouched for. The name of a holiday is neither."""
        uses = sum(times for text, times in self.texts.items() if name in text)
        return uses > 1 or self.corrections.speaks_of(name)

    @cached_property
    def _cells_give_shifts(self) -> bool:
        """Whether nearly every name has its shift beside it, and the headings do not tell them."""
        texts = list(self.texts.elements())
        shifts = [shift for text in texts for shift in spelling.shifts_in(text).values()]
        posts = {post for block in self.layout.blocks for post in block.lines.values()}
        unheaded = len(posts) == 1 or len({re.sub(r"[\d\W]", "", post) for post in posts}) == 1
        named = sum(len(spelling.names_in(text)) for text in texts)
        return unheaded and 5 * len(shifts) > 4 * named and len(set(shifts)) > 1

    def _list(self, block: Block) -> Iterator[Duty]:
        columns = {field: line for line, field in block.lines.items()}
        view, named = self.views[block.sheet], [n for n, f in block.lines.items() if f == NAME]
        heads = name_heads(view, columns[NAME], block.dates)
        for (row, date), column in product(block.dates.items(), named):
            texts = {field: self._readable(block, line, row) for field, line in columns.items()}
            texts[NAME] = self._readable(block, column, heads.get(row, row))
            if any(says_only(text, CANCELLED) for text in view.rows.get(row, {}).values()):
                message = "Rows such as this are called off, and are left out. Is that right?"
                self._ask_once(block, column, row, message)
                continue
            times = "-".join(time_of(texts[field]) for field in (START, END) if texts.get(field))
            code = texts.get(CODE) or times or "Duty" * columns.keys().isdisjoint((CODE, START))
            if not is_entry(code):  # another column may say why
                code = next((t for t in view.rows[row].values() if says_only(t, LEAVE)), code)
            if code and (texts[NAME].isdecimal() or not is_nobody(texts[NAME])):
                cell = block.cell(column, row)
                name = f"{texts[NAME]} {texts.get(NAME_END, '')}".strip()
                if name_likeness(stand_in := texts.get(STAND_IN, "")) > 0.5:
                    name = self._taken_for(block, columns[STAND_IN], row, name, stand_in)
                yield Duty(name, date, code, texts.get(AREA, ""), block.sheet, cell)


def _typed_part(view: View, block: Block, position: int) -> str:
    """A day with fewer cells than the rest has its parts in other places."""
    return next((view.text(n, position) for n, why in block.passed.items() if why == PARTS), "")


def _is_session(text: str) -> bool:
    """An entry that says what is done, and not when, nor that the person is away."""
    is_away = is_nobody(text) or says(text, AWAY | PUBLIC_HOLIDAY) or is_leave(text)
    return is_entry(text) and not (is_away or says_only(text, WORK) or without_times(text) != text)


def _places(view: View, block: Block) -> set[int]:
    """The positions that are headed as the area, where each day has several."""
    headings = range(block.date_line + 1, min(block.lines))
    placed = {at for n in headings for at in block.dates if says_only(view.text(n, at), PLACE)}
    return placed if len(placed) < len(block.dates) else set()
