"""A sheet as a tidy table whose rows remember where they came from."""

import copy
import re
from collections.abc import Callable, Collection, Iterator, Mapping
from dataclasses import dataclass, field
from functools import lru_cache
from typing import TypeVar

import polars as pl

from rostertui.model.faults import Fault, Misread, Place
from rostertui.model.names import fold
from rostertui.sheets.book import UNREADABLE, Sheet, as_text
from rostertui.sheets.retyped import explaining
from rostertui.sheets.schema import REVIEW, STAFF, SheetKind, find

T = TypeVar("T")
Texts = dict[int, dict[int, str]]
"""Row, then column, to text."""
_TOTALS = ("total", "totals", "totais", "sum", "soma", "subtotal", "grand total", "total geral")


def tidy(sheet: Sheet) -> Texts:
    """Every cell as trimmed, composed text. Cells holding only spaces are dropped."""
    cells = {at: as_text(value) for at, value in sheet.unmerged().items()}
    tidied, texts = _tidied(frozenset(cells.values())), Texts()
    for row, column in sorted(cells):
        if text := tidied[cells[row, column]]:
            texts.setdefault(row, {})[column] = text
    return texts


@lru_cache(maxsize=32)  # a sheet is read several times, and a query costs more than a small sheet
def _tidied(texts: frozenset[str]) -> Mapping[str, str]:
    tidied = (
        pl.col("typed")
        .str.normalize("NFC")
        .str.replace_all(r"[\u{200b}\u{feff}\u{ad}\u{200e}\u{200f}]", "")
        .str.replace_all(r"[\s\x01-\x1f\x7f-\x9f]+", " ")
        .str.strip_chars(" ")
    )
    table = pl.DataFrame({"typed": list(texts)}, schema={"typed": pl.String})
    return dict(table.with_columns(tidied=tidied).iter_rows())


def is_total(text: str) -> bool:
    word = fold(text).rstrip(": ")
    return word in _TOTALS or word.startswith(("total ", "totals ", "total:"))


def unreadable(text: str) -> Misread:
    content = text.removeprefix(UNREADABLE)
    if content.startswith("="):
        cure = "Open the file in Excel or LibreOffice and save it, or type the value."
        return Misread(f"The formula {content} has no calculated value.", cure)
    return Misread(f"The cell holds the error {content}.", "Mend the formula, or type the value.")


@dataclass
class Report:
    """Faults stop the reading from being used; notes only inform."""

    faults: list[Fault] = field(default_factory=list)
    notes: list[Fault] = field(default_factory=list)

    def fault(self, place: Place, message: str, cure: str) -> None:
        self.faults.append(Fault(place, message, cure))

    def note(self, place: Place, message: str, cure: str = "") -> None:
        self.notes.append(Fault(place, message, cure))

    def attempt(self, place: Place, text: str, parse: Callable[[str], T]) -> T | None:
        try:
            if text.startswith(UNREADABLE):
                raise unreadable(text)
            return parse(text)
        except Misread as error:
            self.fault(place, error.message, error.cure)
            return None


@dataclass(frozen=True)
class Row:
    table: "Table"
    number: int
    cells: dict[int, str]

    def position(self, column: str | int) -> int:
        return column if isinstance(column, int) else self.table.columns.get(column, 0)

    def place(self, column: str | int = 0) -> Place:
        return Place(self.table.name, self.number, self.position(column))

    def has(self, column: str | int) -> bool:
        return self.position(column) in self.cells

    def read(self, column: str | int, parse: Callable[[str], T]) -> T | None:
        """None if the cell is blank, or at fault, which is then reported."""
        text = self.cells.get(self.position(column))
        if text is None:
            return None
        value = self.table.sheet.cells.get((self.number, self.position(column)), text)
        parse = parse if isinstance(value, str) else explaining(value, parse)
        return self.table.report.attempt(self.place(column), text, parse)

    def text(self, column: str | int) -> str:
        return self.read(column, str) or ""

    def fault(self, column: str | int, message: str, cure: str) -> None:
        self.table.report.fault(self.place(column), message, cure)


class Table:
    """`columns` holds the kind's columns that were found; `others`, every other heading."""

    def __init__(self, sheet: Sheet, kind: SheetKind, report: Report) -> None:
        self.sheet = sheet
        self.name = sheet.name
        self.kind = kind
        self.report = report
        self.texts: Mapping[int, dict[int, str]] = tidy(sheet)
        self._columns, self._others = dict[str, int](), dict[int, str]()
        self.columns: Mapping[str, int] = self._columns
        self.others: Mapping[int, str] = self._others
        self.header = self._find_header()
        self.usable = bool(self.header)
        for position, text in self.texts.get(self.header, {}).items():
            self._add_heading(position, text)
        needed = kind.required or (kind.columns[0].name,)
        if not self.texts:
            return
        for name in needed:
            if name not in self.columns:
                place = Place(self.name, self.header or min(self.texts), 1)
                report.fault(place, f'There is no "{name}" column.', f'Add the heading "{name}".')
                self.usable = False

    def _find_header(self) -> int:
        """The early row with the most known headings."""
        early = list(self.texts.items())[:30]
        known = {
            n: len({find(self.kind.columns, t) for t in row.values()} - {None}) for n, row in early
        }
        return max(known, key=lambda n: known[n]) if any(known.values()) else 0

    def _add_heading(self, position: int, text: str) -> None:
        name = find((*self.kind.columns, REVIEW), text)
        place = Place(self.name, self.header, position)
        if self.report.attempt(place, text, str) is None:
            return
        if name is None:
            self._others[position] = text
        elif name not in self.columns:
            self._columns[name] = position
        elif (self.header, position) in self.sheet.cells:  # and so is no merged heading's tail
            self.report.fault(place, f'There are two "{name}" columns.', "Rename or remove one.")

    def without(self, rows: Collection[int] = (), columns: Collection[int] = ()) -> "Table":
        """A copy that lacks these rows, and these columns of `others`."""
        table = copy.copy(self)
        table.texts = {n: cells for n, cells in self.texts.items() if n not in rows}
        table.others = {n: text for n, text in self.others.items() if n not in columns}
        return table

    def rows(self) -> Iterator[Row]:
        """The rows below the header, less repeats of it and totals."""
        headings = self.texts.get(self.header, {})
        if not self.usable:
            return
        for number, cells in self.texts.items():
            repeats_header = all(cells.get(at) == headings[at] for at in self.columns.values())
            if number <= self.header or repeats_header:
                continue
            first = next(iter(cells.values()))
            if self._is_totals(cells):
                cure = "If it is a person, give them an ID." * (self.kind is STAFF)
                message = f'"{first}" is taken for a totals row.'
                self.report.note(Place(self.name, number), message, cure)
            else:
                yield Row(self, number, cells)

    def _is_totals(self, cells: dict[int, str]) -> bool:
        """Soma is a name too, and Total Joint Unit an area: their rows hold more than numbers."""
        first, *rest = cells.values()
        if not (self.kind.may_have_totals and is_total(first)):
            return False
        worded = any(text != first and not re.search(r"\d", text) for text in rest)
        return fold(first).rstrip("s: ") == "total" or not (
            worded or self.columns.get("ID") in list(cells)[1:]
        )

    def strays(self) -> Iterator[Place]:
        """Cells under no heading."""
        headings = self.texts.get(self.header, {})
        for row in self.rows():
            yield from (row.place(column) for column in row.cells if column not in headings)
