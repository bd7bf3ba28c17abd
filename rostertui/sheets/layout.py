"""Where a ward's own spreadsheet keeps its roster. Reading and writing use the same map.

Dates run along a *line*, which is a row or a column, and each has a *position* on it. The lines
that follow hold the entries, so one description serves a sheet either way round.
"""

import datetime as dt
from collections import Counter
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from typing import Literal

from rostertui.sheets.book import Address

Holds = Literal["codes", "names", "list"]
"""What the cells hold. With `codes` a line is a person's, and with `names` it is a post's. A `list`
has a position for each duty, and its lines are the fields below.
"""
NAME, CODE, AREA, START, END, LAST_DAY = "name", "code", "area", "start", "end", "last day"
NAME_END, STAND_IN = "rest of the name", "stand-in"
OTHER_TABLE = "another table"
"""Why a line is passed that only shares its rows or columns with the roster."""


def usual_weekdays(dates: Collection[dt.date]) -> set[int]:
    """A sheet of weekends may also have a few public holidays."""
    uses = Counter(date.weekday() for date in set(dates))
    return {weekday for weekday, times in uses.items() if 4 * times > max(uses.values())}


@dataclass(frozen=True)
class Block:
    """A run of dates with the lines that belong to it, such as a week or a month.

    `dates` is by position, and several positions may share a date. `lines` gives each line's
    label as it is spelt: a person, a post or a list's field. Several lines may share a label, and
    those in `area_lines` say where the person works. `passed` gives the reason for each line that
    is left out. `posts` are further lines in a grid of codes, which hold names. `titles` are the
    cells that name the month or year. 0 stands for no line or position.

    A position in `last_days` stands for each day from its date to that one. A block `in_weeks` is
    dated by weeks and weekdays, so that no cell gives a day's date.
    """

    sheet: str
    across: bool
    date_line: int
    dates: Mapping[int, dt.date]
    weekday_line: int = 0
    label_position: int = 0
    lines: Mapping[int, str] = field(default_factory=dict)
    area_lines: frozenset[int] = frozenset()
    passed: Mapping[int, str] = field(default_factory=dict)
    titles: tuple[Address, ...] = ()
    last_days: Mapping[int, dt.date] = field(default_factory=dict)
    in_weeks: bool = False
    posts: Mapping[int, str] = field(default_factory=dict)

    def days_at(self, position: int) -> list[dt.date]:
        first = self.dates[position]
        count = (self.last_days.get(position, first) - first).days + 1
        return [first + dt.timedelta(n) for n in range(count)]

    @property
    def days(self) -> list[dt.date]:
        return [day for position in self.dates for day in self.days_at(position)]

    @property
    def has_days_in_cells(self) -> bool:
        """Whether each day's number and its names share a cell, as in a calendar."""
        return self.in_weeks and self.date_line in self.lines

    @property
    def heading_lines(self) -> list[int]:
        return list(filter(None, (self.date_line, self.weekday_line)))

    @property
    def last_line(self) -> int:
        return max([*self.lines, *self.posts])

    def cell(self, line: int, position: int) -> Address:
        return (line, position) if self.across else (position, line)


@dataclass(frozen=True)
class Layout:
    """`blocks` are in order of date, and may lie on several sheets.

    `codes` maps an entry or a post's label to the workbook's code, and `colours` a fill (`RRGGBB`)
    that stands by itself for a code or, among names, for a person. `names` maps their spellings to
    the workbook's people. In each, the commonest spelling comes first. Areas keep their spelling.
    `joiner` stands between two entries in a cell, and `blank` is what they write for a day off or
    for nobody. `parts` are those of a day, such as AM and PM, with which codes may end.
    """

    holds: Holds
    blocks: tuple[Block, ...]
    codes: Mapping[str, str] = field(default_factory=dict)
    colours: Mapping[str, str] = field(default_factory=dict)
    names: Mapping[str, str] = field(default_factory=dict)
    joiner: str = "+"
    blank: str = ""
    parts: tuple[str, ...] = ()

    def without_part(self, code: str) -> tuple[str, str]:
        """`MRI am` is `MRI` and `am`. A code for the whole day has no part."""
        part = next((p for p in self.parts if code.lower().endswith(f" {p.lower()}")), "")
        return code[: len(code) - len(part)].rstrip(), part

    @property
    def has_day_lists(self) -> bool:
        """Whether each day among the dates is a block, whose lines are its own."""
        one_day = (b.date_line and len(set(b.days)) == 1 for b in self.blocks)
        return self.holds == "names" and all(one_day)

    @property
    def post_codes(self) -> set[str]:
        """Of the posts that have lines in a grid of codes."""
        return {self.codes.get(post, post) for b in self.blocks for post in b.posts.values()}
