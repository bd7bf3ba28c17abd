"""The duties in a list."""

from collections.abc import Iterator
from itertools import product

from rostertui.sheets.layout import AREA, CODE, END, NAME, NAME_END, STAND_IN, START, Block
from rostertui.starting.reading.cell_reader import CellReader
from rostertui.starting.reading.duty import Duty
from rostertui.starting.reading.list_columns import name_heads
from rostertui.starting.reading.times import time_of
from rostertui.starting.reading.vocabulary import (
    CANCELLED,
    LEAVE,
    is_entry,
    is_nobody,
    name_likeness,
    says_only,
)


def _tells_of_leave(text: str) -> bool:
    """As `Vacation unplanned` does, and the name Al Alder does not."""
    first, *_ = text.split()
    return says_only(text, LEAVE) or (len(first) > 4 and says_only(first, LEAVE))


class ListCells(CellReader):
    def duties(self, block: Block) -> Iterator[Duty]:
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
                code = next(filter(_tells_of_leave, view.rows[row].values()), code)
            if code and (texts[NAME].isdecimal() or not is_nobody(texts[NAME])):
                cell = block.cell(column, row)
                name = f"{texts[NAME]} {texts.get(NAME_END, '')}".strip()
                if name_likeness(stand_in := texts.get(STAND_IN, "")) > 0.5:
                    name = self._taken_for(block, columns[STAND_IN], row, name, stand_in)
                yield Duty(name, date, code, texts.get(AREA, ""), block.sheet, cell)
