"""Tables of scores."""

import textwrap
from collections.abc import Collection, Mapping

from rich.cells import cell_len

from rostertui.jobs.desk import Entry
from rostertui.jobs.ward import Scored
from rostertui.model.words import counted, number
from rostertui.tui import palette
from rostertui.tui.widgets.grid import BLANK, GridView, Piece, fitted


def score(value: float) -> str:
    """At most four figures before the decimals go."""
    return number(value, (value < 1000) + (value < 100))


def _right(text: str, width: int) -> str:
    return " " * (width - 2 - cell_len(text)) + fitted(text, min(width - 1, cell_len(text)))


class FrontTable(GridView):
    """A row a roster and a column an objective; the best in each column is bold."""

    def __init__(
        self,
        labels: Mapping[Entry, str],
        names: list[str],
        width: int,
        marked: Collection[Entry] = (),
    ) -> None:
        self.entries = list(labels)
        self.labels = labels
        self.names = names
        self.marked = marked
        self.rows = len(self.entries)
        self.left_width = 7 + min(
            max(map(cell_len, [*map(self._label, self.entries), "Good for"])), max(19, width // 5)
        )
        self.right_width = min(
            width // 6 if width > 100 else 9,
            max(map(cell_len, ["From", *(e.scored.origin for e in labels)])),
        )
        room = (width - self.left_width - self.right_width - 1) // len(names)
        self.plain_units = room >= 22
        words = [name.replace("_", " ").split() or [""] for name in names]
        least = [2 + min(14, max(6, *map(cell_len, mine))) for mine in words]
        share = max(0, room - sum(least) // len(names) - 1)
        self.widths = [min(28, room if room >= max(least) else each + share) for each in least]
        wrapped = [
            textwrap.wrap(" ".join(mine), each - 2, max_lines=2, placeholder="…") or [""]
            for mine, each in zip(words, self.widths, strict=True)
        ]
        self.headers = max(map(len, wrapped))
        self.titles = [["", *lines] for lines in wrapped]
        self.best = [
            min(column)
            for column in zip(*(entry.scored.verdict.values for entry in labels), strict=True)
        ]

    def _label(self, entry: Entry) -> str:
        if broken := len(entry.scored.verdict.broken):
            return f"! breaks {counted(broken, 'rule')}"
        return self.labels[entry] or (entry.scored.origin if entry.own else "")

    def cell(self, row: int, column: int) -> Piece:
        width = self.widths[column]
        if row < 0:
            return _right(self.titles[column][row], width), palette.BOLD
        scored = self.entries[row].scored
        value = scored.verdict.values[column]
        text = (
            f"{scored.loads[column].total}  {score(value):>6}" if self.plain_units else score(value)
        )
        best = value <= self.best[column] and self.rows > 1
        return _right(text, width), palette.GOOD if best else palette.PLAIN

    def left(self, row: int) -> Piece:
        if row < 0:
            return ("   No Good for", palette.BOLD) if row == -1 else BLANK
        entry = self.entries[row]
        marks = (">" if entry in self.marked else " ") + ("*" if entry.starred else " ")
        return (
            f"{marks}{entry.number:3} {self._label(entry)}",
            palette.PLAIN if entry.scored.verdict.valid else palette.BAD,
        )

    def right(self, row: int) -> Piece:
        if row < 0:
            return ("From", palette.BOLD) if row == -1 else BLANK
        return self.entries[row].scored.origin, palette.PLAIN


class ScoreStrip(GridView):
    """One roster's verdict and scores, with each change since `earlier`. Column 0 is the
    verdict.
    """

    rows = 1

    def __init__(self, scored: Scored, earlier: Scored | None, width: int) -> None:
        self.scored, self.earlier = scored, earlier
        self.room = max(13, min(36, (width - 13) // len(scored.ward.names)))
        self.widths = [12, *[self.room] * len(scored.ward.names)]

    def cell(self, row: int, column: int) -> Piece:
        verdict, k = self.scored.verdict, column - 1
        if row < 0:
            return " " + fitted(
                self.scored.ward.names[k] if column else "hard rules", self.widths[column] - 1
            ), palette.BOLD
        if not column:
            return (
                (" all kept", palette.GOOD)
                if verdict.valid
                else (f" {len(verdict.broken)} BROKEN", palette.ALARM)
            )
        change = verdict.values[k] - self.earlier.verdict.values[k] if self.earlier else 0
        text = f" {score(verdict.values[k])}" + (
            f" {'+' if change > 0 else '-'}{score(abs(change))}" if abs(change) >= 0.005 else ""
        )
        plain = f"{text} ({self.scored.loads[k].total})"
        style = palette.BAD if change > 0 else palette.GOOD
        style = palette.PLAIN if abs(change) < 0.005 else style
        return plain if len(plain) <= self.room else text, style
