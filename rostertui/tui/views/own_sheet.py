"""A ward's own sheet, marked with what each cell was taken for."""

import datetime as dt
from collections import Counter, defaultdict
from collections.abc import Collection, Iterator
from itertools import product

from rich.cells import cell_len, chop_cells
from rich.style import Style
from rich.text import Text

from rostertui.model.faults import column_letters
from rostertui.sheets.book import UNREADABLE, Address
from rostertui.sheets.layout import NAME, NAME_END, Block
from rostertui.starting.reading.days import days_meant
from rostertui.starting.reading.duty import Duty
from rostertui.starting.reading.guessing import Reading
from rostertui.starting.reading.spelling import names_in
from rostertui.starting.reading.view import line_name
from rostertui.tui import palette
from rostertui.tui.widgets.grid import BLANK, GridView, StyledText, fitted

_DATE, _NAME, _ENTRY = (palette.shift_style(n) for n in (1, 0, 2))
_AWAY = Style(color="green")
_WIDEST, _WIDEST_ENTRY = 20, 16


def legend(holds: str) -> Text:
    marks = [
        ("dates", _DATE),
        ("names", _NAME),
        ("posts" if holds == "names" else "shifts", _ENTRY),
        ("away", _AWAY),
        ("x left out", palette.QUIET),
    ]
    return Text(" ").join(Text(f" {word} ", style) for word, style in marks)


def _short(text: str) -> str:
    """A whole date would make each day's column ten wide."""
    days = days_meant(text) if text[:4].isdecimal() and len(text) == 10 else ()
    return str(days[0].number) if days else text


class OwnSheetView(GridView):
    """Rows and columns count from 0 here, and from 1 on the sheet. The edges give the duties."""

    footers = 1

    def __init__(self, reading: Reading, sheet: str, work: Collection[str]) -> None:
        self.layout, self.view = reading.layout, reading.views[sheet]
        self._sheets = list(reading.views)
        self.blocks = [block for block in self.layout.blocks if block.sheet == sheet]
        self.duties: dict[Address, list[Duty]] = defaultdict(list)
        for duty in reading.duties:
            if duty.sheet == sheet:
                self.duties[duty.cell].append(duty)
        worked = {(d.person, d.date, d.code): d for d in reading.duties if d.code in work}
        cells = [duty.cell for duty in worked.values() if duty.sheet == sheet]
        self.by_row, self.by_column = (Counter(cell[side] for cell in cells) for side in (0, 1))
        self.by_person = Counter(duty.person for duty in worked.values())
        self.by_date = Counter(duty.date for duty in worked.values())
        self.texts = {
            (row, column): text.replace(UNREADABLE, "")
            for row, texts in self.view.rows.items()
            for column, text in texts.items()
            if (row, column) in self.view.sheet.cells or (row, column) in self.duties
        }
        self.styles: dict[Address, Style] = {}
        self.passed = {n: why for block in self.blocks for n, why in block.passed.items()}
        for block in self.blocks:
            self._mark(block, work)
        self._measure()
        self.spilt = dict(self._spill())

    def _mark(self, block: Block, work: Collection[str]) -> None:
        if block.in_weeks:
            self.styles |= dict.fromkeys(block.titles, _DATE)
        for position in block.dates:
            at = block.cell(block.date_line, position)
            self.styles[at] = _DATE
            if block.across and at in self.texts:
                self.texts[at] = _short(self.texts[at])
        for line, label in {**block.lines, **block.posts}.items():
            holds = "names" if line in block.posts else self.layout.holds
            self.passed.pop(line, None)
            self.styles[block.cell(line, block.label_position)] = (
                _NAME if holds == "codes" else _ENTRY
            )
            for at in (block.cell(line, position) for position in block.dates):
                if holds == "list":
                    self.styles[at] = _NAME if label in (NAME, NAME_END) else _ENTRY
                elif duties := self.duties.get(at):
                    coloured = duties[0].person if holds == "names" else duties[0].code
                    self.texts.setdefault(at, coloured)
                    working = any(duty.code in work for duty in duties)
                    self.styles[at] = _NAME if holds == "names" else _ENTRY if working else _AWAY
                elif line in block.area_lines:
                    self.styles[at] = _ENTRY

    def _measure(self) -> None:
        self.rows = max(row for row, _ in self.texts)
        marked, plain = Counter[int](), Counter[int]()
        spanned = {
            at
            for top, left, bottom, right in self.view.sheet.merges
            if right > left
            for at in product(range(top, bottom + 1), range(left, right + 1))
        }
        for at, text in self.texts.items():
            if at in self.duties and at in spanned:
                continue  # a month of leave would make every day wide
            sizes = marked if at in self.styles else plain
            most = _WIDEST_ENTRY if at in self.duties or at not in self.styles else _WIDEST
            sizes[at[1]] = max(sizes[at[1]], min(most, cell_len(text)))
        dated = {at for block in self.blocks if block.across for at in block.dates}
        self.widths = [
            1 + max(2, marked[column], 0 if column in dated else plain[column])
            for column in range(1, max(column for _, column in self.texts) + 1)
        ]
        self.left_width = len(str(self.rows)) + 2
        self.right_width = 4

    def _spill(self) -> Iterator[tuple[Address, StyledText]]:
        """A title runs on over the empty cells to its right, as it does in a spreadsheet."""
        titles = {at for block in self.blocks for at in block.titles[:1]}
        for (row, first), text in self.texts.items():
            if (row, first) in self.styles or (row, first + 1) in self.texts:
                continue
            for column in range(first, len(self.widths) + 1):
                if not text or (column > first and (row, column) in self.texts):
                    break
                part = chop_cells(text, self.widths[column - 1])[0]
                text = text[len(part) :]
                yield (row, column), (part, _DATE if (row, first) in titles else palette.QUIET)

    def line_at(self, row: int, column: int) -> tuple[int, int]:
        """The line and the position of a cell of the grid."""
        return self.view.cell(row + 1, column + 1)

    def line_name(self, line: int, is_of_all: bool = True) -> str:
        """With its sheet, unless it `is_of_all` that were read, and is much the same on each."""

        def look(sheet: str) -> set[object]:
            return {
                (b.lines.get(line), b.passed.get(line), line == b.date_line)
                for b in self.layout.blocks
                if b.sheet == sheet and line in (b.date_line, *b.lines, *b.passed, *b.posts)
            }

        here, name = self.view.sheet.name, line_name(self.view.across, line)
        others = (sheet for sheet in self._sheets if sheet != here and self.blocks[0].date_line)
        is_alike = all(is_of_all and look(sheet) == look(here) for sheet in others)
        return name if is_alike else f"{here}!{name}"

    def block_at(self, row: int, column: int) -> Block | None:
        line, position = self.line_at(row, column)
        mine = [
            block for block in self.blocks if line in {*block.lines, *block.posts, *block.passed}
        ]
        return min(mine, key=lambda b: min(abs(at - position) for at in b.dates), default=None)

    def heads_table(self, line: int) -> bool:
        return any(block.date_line == line for block in self.blocks)

    def caption(self, block: Block, line: int) -> str:
        """What everyone's second line is called, if this is one."""
        if self.layout.holds != "codes" or self.view.is_own(line, block.label_position):
            return ""
        between = range(block.label_position + 1, min(block.dates))
        return next((self.view.text(line, at) for at in between if self.view.is_own(line, at)), "")

    def people_at(self, row: int, column: int) -> list[str]:
        (line, position), block = self.line_at(row, column), self.block_at(row, column)
        if self.layout.holds == "codes" and block and line in block.lines:
            return [self.layout.names[block.lines[line]]]
        if block and line in block.posts and position in block.dates:
            text, names = self.view.text(line, position), self.layout.names
            return [names[text]] if text in names else [names.get(n, n) for n in names_in(text)]
        return [duty.person for duty in self.duties.get((row + 1, column + 1), ())]

    def possible_owners(self, row: int, column: int) -> list[str]:
        """For a line of codes with no name: the labels around it, nearest first, then the rest."""
        (line, _), block = self.line_at(row, column), self.block_at(row, column)
        if self.layout.holds != "codes" or not block or self.view.text(line, block.label_position):
            return []
        near = sorted({*block.lines, *block.passed}, key=lambda other: abs(other - line))
        labels = (self.view.text(other, block.label_position) for other in near)
        return list(dict.fromkeys(filter(None, (*labels, *self.layout.names))))

    def _edge(self, name: str, number: int, is_line: bool) -> StyledText:
        return (
            (f"{name}x", palette.BAD) if is_line and number in self.passed else (name, palette.BOLD)
        )

    def cell(self, row: int, column: int) -> StyledText:
        if row < 0:
            return self._edge(column_letters(column + 1), column + 1, not self.view.across)
        if row >= self.rows:
            return str(self.by_column[column + 1] or ""), palette.ACCENT
        at = row + 1, column + 1
        if at in self.spilt:
            return self.spilt[at]
        return fitted(self.texts.get(at, ""), self.widths[column] - 1), self.styles.get(
            at, palette.QUIET
        )

    def left(self, row: int) -> StyledText:
        return self._edge(str(row + 1), row + 1, self.view.across) if row < self.rows else BLANK

    def right(self, row: int) -> StyledText:
        total = self.by_row[row + 1] if row < self.rows else self.by_row.total()
        return ("All" if row < 0 else str(total or "")), palette.ACCENT

    def explain(self, row: int, column: int) -> str:
        """What the cell was taken for."""
        (line, position), block = self.line_at(row, column), self.block_at(row, column)
        if duties := self.duties.get((row + 1, column + 1)):
            said = (f"{d.person}, {d.code}{f' in {d.area}' * bool(d.area)}" for d in duties)
            days = dict.fromkeys((duties[0].date, duties[-1].date))
            return f"{' to '.join(map(_day, days))}: {'; '.join(dict.fromkeys(said))}."
        for each in self.blocks:
            if line == each.date_line and not each.in_weeks and (date := each.dates.get(position)):
                return f"{_day(date)}: {self.by_date[date]} on duty."
        kind = "row" if self.view.across else "column"
        if block and block.passed.get(line) == "no name":
            return f"This {kind} has no name, and is left out. Press = to say whose it is."
        if block and line in block.passed:
            why = f" ({block.passed[line]})" * (block.passed[line] != "left out")
            return f"This {kind} is left out{why}. Press x to take it in."
        if block and self.layout.holds != "list":
            what = "a person" if self.layout.holds == "codes" and line in block.lines else "a post"
            label = block.lines.get(line) or block.posts[line]
            return f"This {kind} is {what}: {label}. Press x if it is not."
        return ""


def _day(date: dt.date) -> str:
    return f"{date:%a} {date.day} {date:%B %Y}"
