"""Which person, and which code, each spelling on a sheet stands for."""

import datetime as dt
from collections import Counter, defaultdict
from collections.abc import Collection, Sequence

from rostertui.model.faults import Fault, Place
from rostertui.model.names import identity
from rostertui.sheets.layout import Layout
from rostertui.starting.reading import spelling
from rostertui.starting.reading.cell_reader import CellReader
from rostertui.starting.reading.code_cells import CodeCells
from rostertui.starting.reading.corrections import Question
from rostertui.starting.reading.duty import Duty
from rostertui.starting.reading.name_cells import NameCells
from rostertui.starting.reading.retyped_names import RetypedNames
from rostertui.starting.reading.slips import rare_slips
from rostertui.starting.reading.vocabulary import OFF, is_nobody, says_only


def _is_blank(text: str) -> bool:
    return says_only(text, OFF) or not spelling.split_codes(text, {})


class Naming:
    def __init__(self, cells: CellReader, duties: Sequence[Duty]) -> None:
        self.cells, self.duties = cells, duties
        self.layout, self.texts, self.corrections = cells.layout, cells.texts, cells.corrections
        self.questions: list[Question] = []

    def completed(self) -> Layout:
        """The layout with its spellings."""
        layout, holds, duties = self.layout, self.layout.holds, self.duties
        labels = [label for block in layout.blocks for label in block.lines.values()]
        if isinstance(self.cells, CodeCells):
            holders = self.cells.holders
            names = spelling.same_names(Counter(dict.fromkeys(labels, 1)), retyped=False)
            names = self._without_slips(self._across_sheets(spelling.without_tallies(names)))
            names |= {text: names.get(label, label) for text, label in holders.labels.items()}
            self.questions += holders.questions
        else:
            key = self.cells.key if isinstance(self.cells, NameCells) else {}
            retyped = RetypedNames(duties, key, self.corrections)
            names = retyped.names
            self.questions += retyped.questions
        usual = {identity(each): name for text, name in names.items() for each in (text, name)}
        names = {
            text: usual.get(identity(meant := self.corrections.meant(name)), meant)
            for text, name in names.items()
            if self.corrections.verdict(text, name) is not False
        }
        codes = spelling.same_codes(Counter(duty.code for duty in duties), holds == "names")
        spelt = names if holds == "names" else codes
        colours = {c: spelt[text] for c, text in layout.colours.items() if text in spelt}
        is_blank = is_nobody if holds == "names" else _is_blank
        blank = next((text for text, _ in self.texts.most_common() if is_blank(text)), "")
        joiner = self._name_joiner(names) if holds == "names" else layout.joiner
        return Layout(holds, layout.blocks, codes, colours, names, joiner, blank)

    def _across_sheets(self, names: dict[str, str]) -> dict[str, str]:
        """A note in brackets may change from sheet to sheet. On one sheet it tells two apart."""
        bare = {name: identity(spelling.without_asides(name)) or name for name in names.values()}
        on_sheets = {(b.sheet, names[x]) for b in self.layout.blocks for x in b.lines.values()}
        bearers = Counter((sheet, bare[name]) for sheet, name in on_sheets)
        shared = {key for (_, key), people in bearers.items() if people > 1}
        first: dict[str, str] = {}
        return {
            text: name if bare[name] in shared else first.setdefault(bare[name], name)
            for text, name in names.items()
        }

    def _without_slips(self, names: dict[str, str]) -> dict[str, str]:
        """A name that is retyped for each week may slip, but then never meets the right one."""
        lines = [(b, n, names[label]) for b in self.layout.blocks for n, label in b.lines.items()]
        days: dict[str, set[dt.date]] = defaultdict(set)
        for block, _, name in lines:
            days[name].update(block.dates.values())
        slips = {
            rare: usual
            for rare, usual in rare_slips(Counter(name for *_, name in lines)).items()
            if days[rare].isdisjoint(days[usual]) and not self.corrections.speaks_of(rare)
        }
        for block, line, name in lines:
            bare, place = spelling.without_asides(name), block.cell(line, block.label_position)
            if name in slips:
                message = f'"{name}" is taken for "{slips[name]}".'
            elif bare != name and bare in days and not name[-2].isdecimal():
                message = f'"{name}" and "{bare}" are taken for two people.'
            else:
                continue
            if name in slips or not self.corrections.speaks_of(name):
                fault = Fault(Place(block.sheet, *place), f"{message} Is that right?")
                self.questions.append(Question("names", fault))
        return {text: slips.get(name, name) for text, name in names.items()}

    def _name_joiner(self, names: Collection[str]) -> str:
        lists = (text for text in self.texts.elements() if text not in names)
        uses = Counter(joiner for text in lists for joiner in spelling.NAME_JOINER.findall(text))
        usual = "; " if any("," in name for name in names) else ", "
        return max(uses, key=uses.__getitem__, default=usual)
