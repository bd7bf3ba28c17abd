"""Who is named in the line of a post, in a grid that has a line for each person."""

from rostertui.model.faults import Fault, Place
from rostertui.sheets.book import Address
from rostertui.sheets.layout import Block, Layout
from rostertui.starting.reading.corrections import Corrections, Question
from rostertui.starting.reading.roll import Roll
from rostertui.starting.reading.vocabulary import has_lower_word, is_nobody, name_likeness


class PostHolders:
    """`labels` gives the label of each name's line, or the name itself if it has none."""

    def __init__(self, layout: Layout, told: Corrections) -> None:
        self.roll = Roll(label for block in layout.blocks for label in block.lines.values())
        self.told = told
        self.labels: dict[str, str] = {}
        self.questions: list[Question] = []

    def named_in(self, text: str, block: Block, cell: Address) -> list[str]:
        """Those that are someone's."""
        names = () if is_nobody(text) else self.roll.names(text) or (text,)
        found = {name: label for name in names if (label := self._label(name, block, cell))}
        self.labels |= found
        return list(found)

    def _fitting(self, name: str, block: Block) -> list[str]:
        """Of several, it is the one in this table, unless the name stood for another before."""
        meant = self.told.meant(name)
        labels = self.roll.fitting(meant) or self.roll.with_initials(meant)
        near = [label for label in labels if label in block.lines.values()]
        return near if len(near) == 1 and self.labels.get(name) in (None, *near) else labels

    def _label(self, name: str, block: Block, cell: Address) -> str:
        labels = self._fitting(name, block)
        if len(labels) == 1:
            return labels[0]
        if self.told.speaks_of(name):
            return "" if self.told.verdict(name) is False else self.told.meant(name)
        is_new = not labels and name_likeness(name) > 0.5 and not has_lower_word(name)
        message = (
            f'"{name}" has no line of their own, but is taken for a person. Is that right?'
            if is_new
            else f'It is not clear who "{name}" is, so they are left out here.'
        )
        self.questions.append(Question("names", Fault(Place(block.sheet, *cell), message)))
        return name if is_new else ""
