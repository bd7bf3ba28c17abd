"""What every screen has: a title bar, a line for messages, keys and help."""

from typing import TYPE_CHECKING, ClassVar, cast

from rich.cells import cell_len
from rich.console import Group
from rich.table import Table
from rich.text import Text
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.screen import Screen

from rostertui.tui import palette
from rostertui.tui.dialogs.base import Reading
from rostertui.tui.widgets.grid import fitted
from rostertui.tui.widgets.keys import KeyBar, explained, key
from rostertui.tui.widgets.lines import Lines

if TYPE_CHECKING:
    from rostertui.jobs.desk import Entry
    from rostertui.tui.app import RosterApp

_HELP_AND_QUIT = (
    key("question_mark", "help", "help", "Show this help."),
    key("q", "app.quit", "quit", "Quit. Your rosters, edits, pins and stars are saved as you go."),
)


class Page(Screen[None]):
    """`ABOUT` opens the screen's help."""

    ABOUT = ""
    BINDINGS: ClassVar[list[BindingType]] = [*_HELP_AND_QUIT]

    @property
    def host(self) -> "RosterApp":
        return cast("RosterApp", self.app)

    def body(self) -> ComposeResult:
        raise NotImplementedError

    def heading(self) -> str:
        raise NotImplementedError

    def draw(self) -> None:
        """Show the present state."""

    def in_hand(self) -> "Entry | None":
        """The roster that keys act on."""
        return None

    def aside(self) -> Text:
        """What the message line says when there is no message."""
        return Text()

    def _own_keys(self) -> list[Binding]:
        return [each for each in explained(self.BINDINGS) if each not in _HELP_AND_QUIT]

    def compose(self) -> ComposeResult:
        yield Lines("title")
        yield from self.body()
        yield Lines("message")
        yield KeyBar(self._own_keys(), _HELP_AND_QUIT)

    def redraw(self) -> None:
        if self.is_mounted and self.size.width:
            self.draw()
            self.draw_bars()

    def draw_bars(self) -> None:
        left, right = f" {self.heading()}", f"{self.host.activity} "
        for title in self.query("#title").results(Lines):
            title.paint(
                lambda width, _: [
                    Text(fitted(left, width - cell_len(right)) + right, palette.BAR + palette.BOLD)
                ]
            )
            self.query_one("#message", Lines).wrap(self.host.message or self.aside())

    def on_screen_resume(self) -> None:
        self.redraw()

    def on_resize(self) -> None:
        self.redraw()

    def action_help(self) -> None:
        keys = Table.grid(padding=(0, 2))
        keys.add_column(no_wrap=True)
        for binding in [*self._own_keys(), *_HELP_AND_QUIT]:
            keys.add_row(Text(binding.key_display or "", palette.ACCENT), Text(binding.tooltip))
        self.app.push_screen(Reading("Help", Group(Text(self.ABOUT + "\n"), keys)))
