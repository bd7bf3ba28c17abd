"""The duties in a grid that has a line for each post."""

import re
from collections.abc import Iterator
from functools import cached_property

from rostertui.sheets.layout import Block
from rostertui.sheets.like.day_parts import PARTS, day_parts, slots, split_days
from rostertui.starting.reading import spelling
from rostertui.starting.reading.cell_reader import CellReader
from rostertui.starting.reading.colours import away_colours
from rostertui.starting.reading.duty import Duty
from rostertui.starting.reading.noted_names import NotedNames
from rostertui.starting.reading.retyped_names import key_of_initials
from rostertui.starting.reading.view import View
from rostertui.starting.reading.vocabulary import is_prose


def _typed_part(view: View, block: Block, position: int) -> str:
    """A day with fewer cells than the rest has its parts in other places."""
    return next((view.text(n, position) for n, why in block.passed.items() if why == PARTS), "")


class NameCells(CellReader):
    @cached_property
    def key(self) -> dict[str, str]:
        """The name for each set of initials."""
        return key_of_initials(self.views.values(), self.texts)

    def duties(self, block: Block) -> Iterator[Duty]:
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
                names = [text] if is_one else self._noted.typed_in(text)
                if not names and is_prose(text):
                    message = "Cells such as this are taken for remarks, and left out."
                    self._ask_once(block, line, at, f"{message} Is that right?")
                for name in names:
                    own = shifts.get(name) if self._cells_give_shifts else None
                    if self._cells_give_shifts and not own and not self._is_named_again(name):
                        message = f'"{name}" has no shift, and is left out. Is that right?'
                        self._ask(block, line, at, message, grave=False)
                        continue
                    if not self.corrections.speaks_of(name):
                        name = self._taken_for(block, line, at, name, self._noted.bare(name))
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

    @cached_property
    def _noted(self) -> NotedNames:
        return NotedNames(self.texts.elements())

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
