"""A workbook as typed cells, whatever file it came from or goes to."""

import datetime as dt
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from rostertui.model.faults import Fault

Address = tuple[int, int]
"""Row and column, from 1."""
WHITE = "FFFFFF"
UNREADABLE = "\x00"
ERROR_TEXT = re.compile(r"#(N/[ADB]|NV|DIV/0!|[^\W\d_]{3,}[!?]|[¡¿][\w/]+[!?]|##+)|Err:\d{3}")
"""How spreadsheets show an error, in their several languages."""


class Unreadable(NamedTuple):
    """An error value, or a formula that was never calculated."""

    text: str


Value = str | int | float | bool | dt.date | dt.time | dt.timedelta | Unreadable


class Merge(NamedTuple):
    top: int
    left: int
    bottom: int
    right: int

    def holds(self, at: Address) -> bool:
        return self.top <= at[0] <= self.bottom and self.left <= at[1] <= self.right


@dataclass(frozen=True)
class Sheet:
    """`colours` holds the fill of each cell that has one, as RRGGBB, and `struck` the text that is
    left in each cell of which all or part is struck through.

    `source` is the file that the sheet was read from, which holds all that is not a value, and
    `read_as` its name there.
    """

    name: str
    cells: Mapping[Address, Value]
    merges: tuple[Merge, ...] = ()
    colours: Mapping[Address, str] = field(default_factory=dict)
    hidden: bool = False
    from_csv: bool = False
    comments: tuple[Address, ...] = ()
    hidden_rows: frozenset[int] = frozenset()
    hidden_columns: frozenset[int] = frozenset()
    struck: Mapping[Address, str] = field(default_factory=dict)
    source: "Original | None" = field(default=None, compare=False, repr=False)
    read_as: str = field(default="", compare=False)

    @classmethod
    def of(cls, name: str, rows: Iterable[Sequence[Value | None]]) -> "Sheet":
        cells = {
            (row, column): value
            for row, values in enumerate(rows, 1)
            for column, value in enumerate(values, 1)
            if value is not None and value != ""
        }
        return cls(name, cells)

    @property
    def height(self) -> int:
        return max((row for row, _ in self.cells), default=0)

    @property
    def width(self) -> int:
        return max((column for _, column in self.cells), default=0)

    def unmerged(self) -> dict[Address, Value]:
        """The cells, with a merged range's value in each of its cells."""
        cells = dict(self.cells)
        height, width = (self.height + 100, self.width + 100) if self.merges else (0, 0)
        for top, left, bottom, right in self.merges:
            if (top, left) in cells:
                for row in range(top, min(bottom, height) + 1):
                    for column in range(left, min(right, width) + 1):
                        cells[row, column] = cells[top, left]
        return cells

    def changed(self, changes: Mapping[Address, Value | None]) -> "Sheet":
        cells = {**self.unmerged(), **changes}
        kept = {at: value for at, value in cells.items() if value is not None and value != ""}
        return replace(self, cells=kept, merges=(), colours={})


@dataclass(frozen=True, eq=False)
class Original:
    """A workbook's file, and its sheets as they were read."""

    name: str
    data: bytes
    sheets: tuple[Sheet, ...]


@dataclass(frozen=True)
class RawBook:
    """Any file of sheets, as bare cells. Nothing in it has been understood yet."""

    sheets: tuple[Sheet, ...]
    notes: tuple[Fault, ...] = ()

    @property
    def source(self) -> Original | None:
        return next((sheet.source for sheet in self.sheets if sheet.source), None)

    def putting(self, sheet: Sheet) -> "RawBook":
        """With this sheet in place of its namesake, or at the end."""
        if all(old.name != sheet.name for old in self.sheets):
            return replace(self, sheets=(*self.sheets, sheet))
        return replace(
            self, sheets=tuple(sheet if s.name == sheet.name else s for s in self.sheets)
        )

    def without(self, names: Iterable[str]) -> "RawBook":
        gone = set(names)
        return replace(self, sheets=tuple(sheet for sheet in self.sheets if sheet.name not in gone))


def clock_text(seconds: float) -> str:
    minutes, rest = divmod(round(abs(seconds)), 60)
    text = f"{'-' if seconds < 0 else ''}{minutes // 60:02}:{minutes % 60:02}"
    return f"{text}:{rest:02}" if rest else text


def as_text(value: Value) -> str:
    """One spelling for each typed value, so that a single set of parsers serves every format."""
    match value:
        case str():
            return value.replace(UNREADABLE, "")
        case Unreadable():
            return UNREADABLE + value.text
        case bool():
            return "yes" if value else "no"
        case float():
            text = f"{value:.15g}"
            # Typed as text, 1.234 might mean a thousand and more; a number cell cannot.
            return text + "0" if text[-4:-3] == "." else text
        case dt.datetime() if value.year <= 1900:  # how a time of 24 hours or more is stored
            return clock_text((value - dt.datetime(1899, 12, 31)).total_seconds())
        case dt.datetime():
            return value.isoformat(" ", "minutes").removesuffix(" 00:00")
        case dt.time():
            return clock_text(
                3600 * value.hour + 60 * value.minute + value.second + value.microsecond / 1e6
            )
        case dt.timedelta():
            return clock_text(value.total_seconds())
    return str(value)
