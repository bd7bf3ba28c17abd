"""Their own sheet with our guess marked on it, and the keys that correct the guess."""

from collections.abc import Callable
from dataclasses import replace
from difflib import SequenceMatcher
from itertools import takewhile
from typing import ClassVar

from rich.text import Text
from textual.app import ComposeResult
from textual.binding import BindingType

from rostertui.model.faults import InputError, Place
from rostertui.model.names import identity
from rostertui.model.words import listed
from rostertui.sheets.like.titles import main_month
from rostertui.starting.new import read_month
from rostertui.starting.own_roster import TheirRoster
from rostertui.starting.reading.corrections import Corrections, Question
from rostertui.starting.reading.guessing import describe
from rostertui.starting.reading.spelling import name_key, names_in
from rostertui.starting.reading.view import line_name
from rostertui.tui import palette
from rostertui.tui.dialogs.base import Choice, TextDialog
from rostertui.tui.dialogs.form import Field, Form
from rostertui.tui.screens.base import Page
from rostertui.tui.views.own_sheet import OwnSheetView, legend
from rostertui.tui.widgets.grid import Grid, fitted
from rostertui.tui.widgets.keys import key
from rostertui.tui.widgets.lines import Lines

_SHEETS_IN_SIGHT = 10
_KEYS = {
    "sheet": "s",
    "holds": "o",
    "month": "m",
    "labels": "n on a name",
    "lines": "x on it",
    "names": "x or = on it",
}


def _asked(question: Question) -> Text:
    cure = f" If not: {_KEYS[question.subject]}." if question.subject in _KEYS else ""
    return Text(f"{question.fault}{cure}", palette.BAD if question.grave else palette.BOLD)


class OwnSheetScreen(Page):
    ABOUT = (
        "This is your own sheet, marked with what was taken for dates, names and shifts. The right "
        "and bottom edges count the duties. If it is right, press Enter. Your file is not changed."
    )
    DEFAULT_CSS = """
    OwnSheetScreen #found { height: 4; padding: 0 1; }
    OwnSheetScreen #sheet { height: 1fr; }
    OwnSheetScreen #people { height: 1; padding: 0 1; }
    """
    BINDINGS: ClassVar[list[BindingType]] = [
        key("enter", "go_on", "it is right", "Go on to what the codes mean."),
        key(
            "x",
            "toggle_line",
            "leave out/take in",
            "Leave out or take in a line, name or table.",
        ),
        key("X", "end_here", "", "Leave out this line and the rest of its table."),
        key("o", "other_way", "other way round", "Read the sheet in another way."),
        key("m", "month", "month", "Say which month the sheet is for."),
        key("s", "sheet", "sheet", "Read another sheet, or more or fewer."),
        key("n", "names_here", "names are here", "The names or posts are in this column or row."),
        key("=", "same_person", "", "Say whom this name, or a line with no name, stands for."),
        key("t", "totals", "totals", "List each person's duties."),
        key("d", "doubt", "next doubt", "Go to the next thing that is in doubt."),
        key("tab", "next_sheet", "", "Show the next of the sheets that were read."),
        key("u", "undo", "undo", "Take back the last correction."),
        key("escape", "app.pop_screen", "", "Go back."),
    ]

    def __init__(self, theirs: TheirRoster, go_on: Callable[[TheirRoster], None]) -> None:
        super().__init__()
        self._go_on, self._earlier, self._busy = go_on, list[TheirRoster](), False
        self._use(theirs)

    def _use(self, theirs: TheirRoster) -> None:
        self.theirs, self.reading, self._doubt = theirs, theirs.latest, 0
        self._show_sheet(self.reading.layout.blocks[-1].sheet)

    def _show_sheet(self, name: str) -> None:
        work = [code for code, meaning in self.theirs.suggestions.items() if meaning.is_work]
        self.view = OwnSheetView(self.reading, name, work)

    @property
    def _grid(self) -> Grid:
        return self.query_one(Grid)

    def body(self) -> ComposeResult:
        yield Lines("found")
        yield Grid("sheet")
        yield Lines("people")

    def heading(self) -> str:
        more = len(self.reading.views) - 1
        sheets = f"{self.view.view.sheet.name}{f' and {more} more (Tab)' * bool(more)}"
        return f"Start from your roster: {sheets}"

    def draw(self) -> None:
        questions = self.theirs.questions({})
        found = Text(f"Found {self.theirs.summary(self.theirs.suggestions)}.")
        if questions:
            at = self._doubt % len(questions)
            count = f"Doubt {at + 1} of {len(questions)} (d). " * (len(questions) > 1)
            below = Text(count) + _asked(questions[at])
        else:
            below = legend(self.reading.layout.holds)
        self.query_one("#found", Lines).wrap(found, below)
        self._grid.show(self.view)
        people = self.query_one("#people", Lines)
        people.display = self.reading.layout.holds != "codes"  # or the edge has these totals
        totals = ", ".join(f"{name} {count}" for name, count in self.view.by_person.most_common())
        people.paint(lambda width, _: [Text(fitted(totals, width), palette.ACCENT)])

    def on_mount(self) -> None:
        self._grid.row = min(row for row, _ in self.view.duties) - 1

    def aside(self) -> Text:
        said = self.view.explain(self._grid.row, self._grid.column)
        return (
            Text(said)
            if said or not self.theirs.questions({})
            else legend(self.reading.layout.holds)
        )

    def on_grid_moved(self) -> None:
        self.draw_bars()

    def on_grid_chosen(self) -> None:
        self.action_go_on()

    def action_go_on(self) -> None:
        if not self._busy:
            self._go_on(self.theirs)

    def _correct(self, corrections: Corrections) -> None:
        def read() -> TheirRoster | InputError:
            try:
                return TheirRoster(self.theirs.files, corrections)
            except InputError as error:
                return error

        if not self._busy:
            self._busy = True
            self.shell.show_activity("Reading")
            self.shell.in_background(read, self._corrected)

    def _corrected(self, result: TheirRoster | InputError) -> None:
        self._busy = False
        self.shell.show_activity("")
        if isinstance(result, InputError):
            self.shell.tell(f"Not changed. {result.faults[0].message}", bad=True)
            return
        self._earlier.append(self.theirs)
        sheets, sheet = self.reading.views.keys(), self.view.view.sheet.name
        asked = self.theirs.questions({})
        seen = asked[: self._doubt % (len(asked) or 1)]
        self._use(result)
        if self.reading.views.keys() == sheets:  # they go on from where they were
            self._doubt = len(list(takewhile(seen.__contains__, result.questions({}))))
            self._show_sheet(sheet)
        self.redraw()

    def action_undo(self) -> None:
        if self._earlier and not self._busy:
            self._use(self._earlier.pop())
            self.redraw()

    def _say(self, name: str, wanted: bool) -> None:
        self._correct(self.theirs.corrections.saying(name, wanted))

    def _line_choice(self) -> tuple[str, bool] | None:
        """A line goes by its label if that is its own, so that the correction outlives a move."""
        cursor = self._grid.row, self._grid.column
        (line, _), block = self.view.line_at(*cursor), self.view.block_at(*cursor)
        if self.reading.layout.holds == "codes" and self.view.heads_table(line):
            return self.view.line_name(line), False
        if not block:
            return None
        if line in block.posts:
            return block.posts[line], False
        if caption := self.view.caption(block, line):
            return caption, line not in block.lines
        label = block.lines.get(line) or self.view.view.text(line, block.label_position)
        others = {identity(each) for number, each in block.lines.items() if number != line}
        holds = self.reading.layout.holds
        typed = holds == "codes" and self.view.view.is_own(line, block.label_position)
        is_person = typed and line in block.lines
        own = label and holds != "list" and (is_person or identity(label) not in others)
        return label if own else self.view.line_name(line), line not in block.lines

    def _name_choices(self) -> list[tuple[Text, tuple[str, bool]]]:
        """For the names in the cell, and for any that were taken for another."""
        if self.reading.layout.holds == "codes":
            line, _ = self.view.line_at(self._grid.row, self._grid.column)
            labels = [block.lines[line] for block in self.view.blocks if line in block.lines]
            names, here = self.reading.layout.names, (self._grid.row, self._grid.column)
            joined = [t for t in labels if name_key(t) != name_key(names[t])]
            named = [] if labels else self.view.people_at(*here)
            joined += [t for t in named if t not in names.values()]
            return [
                *((Text(f"{t} is a person in their own right"), (t, True)) for t in joined[:1]),
                *((Text(f"{t} is not a person"), (t, False)) for t in named if t in names.values()),
            ]
        people = self.view.people_at(self._grid.row, self._grid.column)
        typed = names_in(self.view.texts.get((self._grid.row + 1, self._grid.column + 1), ""))
        line, at = self.view.line_at(self._grid.row, self._grid.column)
        is_read = any(line in block.lines and at in block.dates for block in self.view.blocks)
        is_read &= bool(people) or self.reading.layout.holds == "names"
        others = [name for name in typed if is_read and identity(name) not in map(identity, people)]
        return [
            *((Text(f"{name} is a person in their own right"), (name, True)) for name in others),
            *((Text(f"{name} is not a person"), (name, False)) for name in people),
        ]

    def _label_choices(self) -> list[tuple[Text, tuple[str, bool]]]:
        """For a label that was taken for a note on the post above."""
        cursor = self._grid.row, self._grid.column
        (line, at), block = self.view.line_at(*cursor), self.view.block_at(*cursor)
        if self.reading.layout.holds != "names" or not block or at != block.label_position:
            return []
        label = self.view.view.text(line, at)
        is_note = label not in block.lines.get(line, label)
        return [(Text(f"{label} is a post of its own"), (label, True))] * is_note

    def _is_on_the_only_dates(self) -> bool:
        line, _ = self.view.line_at(self._grid.row, self._grid.column)
        is_on_dates = {block.date_line for block in self.view.blocks} == {line}
        return is_on_dates and self.reading.layout.holds == "codes"

    def action_toggle_line(self) -> None:
        options, line = [*self._label_choices(), *self._name_choices()], self._line_choice()
        if line and self._is_on_the_only_dates():
            whole = [(Text("Leave out this whole table, and look for another"), line)]
            self.shell.ask(Choice("Correct", lambda: whole), lambda said: self._say(*said))
        elif line and line[1] and self.view.possible_owners(self._grid.row, self._grid.column):
            self.action_same_person()  # a line with no name can be taken in only as someone's
        elif options:
            options += [(Text(f"Leave out all of {line[0]}"), line)] if line and not line[1] else []
            self.shell.ask(Choice("Correct", lambda: options), lambda said: self._say(*said))
        elif line:
            self._say(*line)
        elif self.reading.layout.holds == "codes":
            self.shell.tell("Move to a person's line, or to the dates of a table that is wrong.")
        else:
            self.shell.tell("Move to a person's or a post's line first.")

    def action_end_here(self) -> None:
        cursor = self._grid.row, self._grid.column
        (first, _), block = self.view.line_at(*cursor), self.view.block_at(*cursor)
        if not block or self.reading.layout.holds == "list":
            self.shell.tell("Move to a person's or a post's line first.")
            return
        corrections = self.theirs.corrections
        for line in (line for line in (*block.lines, *block.posts, *block.passed) if line >= first):
            corrections = corrections.saying(self.view.line_name(line), False)
        self._correct(corrections)

    def action_same_person(self) -> None:
        def merge(pair: tuple[str, str]) -> None:
            now = self.theirs.corrections
            self._correct(replace(now, same=(pair, *now.same)))

        here = self.view.people_at(self._grid.row, self._grid.column)
        pairs = [(name, other) for name in here for other in self.theirs.people if other != name]
        pairs.sort(key=lambda pair: -SequenceMatcher(None, pair[0], pair[1]).ratio())
        if owners := self.view.possible_owners(self._grid.row, self._grid.column):
            line, _ = self.view.line_at(self._grid.row, self._grid.column)
            nameless = self.view.line_name(line, is_of_all=False)
            whose = [(Text(name), (nameless, name)) for name in owners]
            self.shell.ask(Choice("Whose entries are these?", lambda: whose), merge)
        elif pairs:
            options = [(Text(f"{name} is {other}"), (name, other)) for name, other in pairs]
            self.shell.ask(Choice("The same person", lambda: options), merge)
        else:
            self.shell.tell("Move to a name first.")

    def action_other_way(self) -> None:
        now = self.theirs.corrections
        options = [
            (
                Text(f"It has {describe(each)}"),
                replace(now, holds=each.holds, across=each.blocks[0].across),
            )
            for each in self.reading.others
        ]
        if len(options) > 1:
            self.shell.ask(Choice("The other way round", lambda: options), self._correct)
        elif options:
            self._correct(options[0][1])
        else:
            self.shell.tell("No other way to read this sheet was found.")

    def action_names_here(self) -> None:
        across = self.view.view.across or self.reading.layout.holds == "list"
        here = line_name(not across, 1 + (self._grid.column if across else self._grid.row))
        self._correct(replace(self.theirs.corrections, labels_in=here))

    def action_month(self) -> None:
        field = Field("Month", f"{main_month(self.theirs.days):%Y-%m}", "such as 2027-03")
        intro = "Which month is this sheet for? If it has several, give the first."
        form = Form("Month", intro, [field], lambda texts: read_month(texts[0]))
        self.shell.ask(form, lambda m: self._correct(replace(self.theirs.corrections, month=m)))

    def action_sheet(self) -> None:
        ((_, book),) = self.theirs.files
        options = [(Text(sheet.name), sheet.name) for sheet in book.sheets if sheet.cells]
        read, first = list(self.reading.views), [*self._earlier, self.theirs][0].latest
        others = [name for name in (*first.views, *first.other_rosters) if name not in read]
        several = {f"All of {listed([*read, *others])}": [*read, *others]} if others else {}
        several |= {f"{name} as well": [*read, name] for name in others if len(others) > 1}
        several |= {f"Not {name}": [n for n in read if n != name] for name in read if len(read) > 2}
        joint = [(Text(label), "; ".join(names)) for label, names in several.items()]
        options = joint + options if len(options) > _SHEETS_IN_SIGHT else options + joint
        choice = Choice("Which sheet holds the roster?", lambda: options)
        self.shell.ask(choice, lambda name: self._correct(Corrections(sheet=name)))

    def action_next_sheet(self) -> None:
        names = list(dict.fromkeys(block.sheet for block in self.reading.layout.blocks))
        self._show_sheet(names[(names.index(self.view.view.sheet.name) + 1) % len(names)])
        self.redraw()

    def action_doubt(self) -> None:
        questions = self.theirs.questions({})
        if not questions:
            self.shell.tell("Nothing is in doubt.")
            return
        grid, place = self._grid, questions[self._doubt % len(questions)].fault.place
        here = Place(self.view.view.sheet.name, grid.row + 1, grid.column + 1)
        if not place.row or place == here:
            self._doubt += 1
            place = questions[self._doubt % len(questions)].fault.place
        self._show_sheet(place.sheet)
        self.redraw()
        if place.row:
            grid.move_to(place.row - 1, place.column - 1)

    def action_totals(self) -> None:
        lines = [f"{self.view.by_person[name]:4}  {name}" for name in self.theirs.people]
        self.app.push_screen(TextDialog("Each person's duties", lines))
