"""The cells that a layout points at, and the questions that reading them raises."""

import re
from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Iterator, Mapping

from rostertui.model.faults import Fault, Place
from rostertui.sheets.book import UNREADABLE
from rostertui.sheets.layout import Block, Layout
from rostertui.sheets.table import unreadable
from rostertui.starting.reading.corrections import Corrections, Question
from rostertui.starting.reading.duty import Duty
from rostertui.starting.reading.shift_headings import session_parts
from rostertui.starting.reading.view import View
from rostertui.starting.reading.vocabulary import is_number

_DITTO = re.compile(r"""["”“„〃→↓]|''|-+>|ditto|idem|同上""")
_SPARE_DAYS = ("29", "30", "31")
"""In a short month these are asked about with the month."""


class CellReader(ABC):
    """`texts` counts what the cells hold. Each kind of layout has a reader of its own."""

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

    @abstractmethod
    def duties(self, block: Block) -> Iterator[Duty]:
        """With the names and codes as they are typed."""

    def parts(self, block: Block) -> dict[int, str]:
        """The part of the day at each position."""
        return self._sessions(block)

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

    def check_undated(self, block: Block) -> None:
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
