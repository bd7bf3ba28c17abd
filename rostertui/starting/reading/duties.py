"""From a layout to the one long table of duties that every layout gives."""

from collections.abc import Mapping
from dataclasses import replace

from rostertui.sheets.layout import Holds, Layout
from rostertui.starting.reading import spelling
from rostertui.starting.reading.cell_reader import CellReader
from rostertui.starting.reading.code_cells import CodeCells
from rostertui.starting.reading.corrections import Corrections
from rostertui.starting.reading.list_cells import ListCells
from rostertui.starting.reading.name_cells import NameCells
from rostertui.starting.reading.naming import Naming
from rostertui.starting.reading.view import View
from rostertui.starting.reading.vocabulary import is_entry
from rostertui.starting.reading.whole_names import with_parted_names, with_whole_names

_READERS: dict[Holds, type[CellReader]] = {
    "codes": CodeCells,
    "names": NameCells,
    "list": ListCells,
}


class Entries:
    """Reads the cells that a layout points at, and completes it with their spellings."""

    def __init__(self, layout: Layout, views: Mapping[str, View], corrections: Corrections):
        cells = _READERS[layout.holds](layout, views, corrections)
        self.questions = cells.questions
        duties = [
            duty._replace(date=day)
            for block in layout.blocks
            for duty in cells.duties(block)
            for day in block.days_at(block.cell(*duty.cell)[1])
        ]
        if layout.holds == "names":
            duties, asked = with_whole_names(duties, cells.texts, corrections)
            self.questions += asked
        elif layout.holds == "list":
            duties = with_parted_names(duties)
        for block in layout.blocks:
            cells.check_undated(block)
        naming = Naming(cells, duties)
        parts = (part for block in layout.blocks for part in cells.parts(block).values())
        self.layout = replace(naming.completed(), parts=tuple(dict.fromkeys(parts)))
        self.questions += naming.questions
        names, codes = self.layout.names, self.layout.codes
        self.duties = [
            duty._replace(
                person=names[duty.person], code=codes[duty.code], area=spelling.as_code(duty.area)
            )
            for duty in duties
            if duty.person in names and is_entry(duty.code)
        ]
