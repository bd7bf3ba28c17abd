"""A sheet seen so that its dates run along a line, whichever way round it is."""

import re
from collections import defaultdict
from dataclasses import dataclass

from rostertui.model.faults import Place, column_letters
from rostertui.sheets.book import Address, Sheet
from rostertui.sheets.table import Texts, tidy


@dataclass(frozen=True, eq=False)
class View:
    """`lines` gives the text by line, then by position; `rows`, by row and then by column."""

    sheet: Sheet
    across: bool
    lines: Texts
    rows: Texts

    @property
    def hidden_lines(self) -> frozenset[int]:
        return self.sheet.hidden_rows if self.across else self.sheet.hidden_columns

    def text(self, line: int, position: int) -> str:
        return self.lines.get(line, {}).get(position, "")

    def cell(self, line: int, position: int) -> Address:
        return (line, position) if self.across else (position, line)

    def is_own(self, line: int, position: int) -> bool:
        """Whether the text was typed in this cell, and not spread to it by a merge."""
        return self.cell(line, position) in self.sheet.cells

    def place(self, line: int, position: int) -> Place:
        return Place(self.sheet.name, *self.cell(line, position))


def line_name(across: bool, line: int) -> str:
    """`7` for a row, and `G` for a column."""
    return str(line) if across else column_letters(line)


def is_line_name(text: str) -> bool:
    """Also with its sheet, as in `March!7`."""
    return bool(re.fullmatch(r"(.+!)?(\d+|[A-Z]{1,2})", text))


def _plain(text: str) -> str:
    """Programs write 7 as `7.0`, and people space out a word, as in `A d a m`, to stand it up."""
    if re.fullmatch(r"\w( \w){3,}", text) and text[0].isupper() and text[1:].islower():
        return text.replace(" ", "")
    return text[:-2] if text.endswith(".0") and text[:-2].isdecimal() else text


def both_ways(sheet: Sheet) -> tuple[View, View]:
    rows = {
        row: {column: _plain(text) for column, text in cells.items()}
        for row, cells in tidy(sheet).items()
    }
    columns: Texts = defaultdict(dict)
    for row, cells in rows.items():
        for column, text in cells.items():
            columns[column][row] = text
    return View(sheet, True, rows, rows), View(sheet, False, dict(sorted(columns.items())), rows)
