"""What the user has said about their sheet, and what is still to ask them."""

import datetime as dt
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple

from rostertui.model.faults import Fault
from rostertui.model.names import identity
from rostertui.sheets.layout import Holds
from rostertui.starting.reading.view import line_name

Subject = Literal["file", "sheet", "holds", "month", "labels", "lines", "names", "cells", "codes"]


class Question(NamedTuple):
    """A guess that could be wrong. Nothing is built on a `grave` one until it is accepted."""

    subject: Subject
    fault: Fault
    grave: bool = False


@dataclass(frozen=True)
class Corrections:
    """`month` is the one that the sheet is for. `labels_in` is the row or column of the names, as
    `7` or `G`. `leave_out` and `take_in` hold labels, rows or columns, of all sheets or, as with
    `March!7`, of one; a name in `take_in` is never taken for a misspelling of another. `same` pairs
    a spelling, or a row or column that has no name, with the person whom it means. Without
    `sessions`, a code does not take its part of the day and a post does not span the parts, as in a
    stored workbook that names no parts.
    """

    sheet: str = ""
    holds: Holds | None = None
    across: bool | None = None
    month: dt.date | None = None
    labels_in: str = ""
    leave_out: frozenset[str] = frozenset()
    take_in: frozenset[str] = frozenset()
    same: tuple[tuple[str, str], ...] = ()
    sessions: bool = True

    def on(self, sheet: str) -> "Corrections":
        """With `7` for each `March!7`, if the sheet is March."""

        def here(name: str) -> str:
            place, _, line = name.rpartition("!")
            return line if identity(place) == identity(sheet) and line else name

        left, taken = (frozenset(map(here, names)) for names in (self.leave_out, self.take_in))
        return replace(
            self,
            leave_out=left - (taken - self.take_in),
            take_in=taken,
            same=tuple((here(text), person) for text, person in self.same),
        )

    def meant(self, name: str) -> str:
        return next(
            (person for text, person in self.same if identity(text) == identity(name)), name
        )

    def speaks_of(self, name: str) -> bool:
        return self.verdict(name) is not None or self.meant(name) != name

    def saying(self, name: str, wanted: bool) -> "Corrections":
        """With this taken in, or left out."""
        left, taken = self.leave_out - {name}, self.take_in - {name}
        if wanted:
            return replace(self, leave_out=left, take_in=taken | {name})
        return replace(self, leave_out=left | {name}, take_in=taken)

    def names_at(self, across: bool, position: int) -> bool:
        return self.labels_in.upper() == line_name(not across, position)

    def verdict(self, *names: str) -> bool | None:
        """Whether what goes by any of these names is to be read, if the user has said."""
        keys = {identity(name) for name in names if name}
        for said, verdict in (self.leave_out, False), (self.take_in, True):
            if not keys.isdisjoint(map(identity, said)):
                return verdict
        return None
