"""A framed dialog, and the simplest kinds of it."""

from collections.abc import Callable, Iterable, Sequence
from typing import ClassVar, TypeVar

from rich.console import RenderableType
from rich.text import Text
from textual import events, work
from textual.app import ComposeResult
from textual.binding import BindingType
from textual.containers import Vertical, VerticalScroll
from textual.screen import ModalScreen
from textual.widgets import OptionList, Static

from rostertui.model.words import fold
from rostertui.tui.widgets.lines import prose

T = TypeVar("T")


class Dialog(ModalScreen[T | None]):
    """Esc, or a click outside, closes it with None."""

    BINDINGS: ClassVar[list[BindingType]] = [("escape", "close")]

    def __init__(self, title: str, hint: str) -> None:
        super().__init__()
        self._title, self._hint = title, hint

    def body(self) -> ComposeResult:
        raise NotImplementedError

    def compose(self) -> ComposeResult:
        with Vertical(id="dialog") as frame:
            frame.border_title = Text(self._title)
            frame.border_subtitle = Text(self._hint)
            yield from self.body()

    def action_close(self) -> None:
        self.finish(None)

    def finish(self, result: T | None) -> None:
        if self.is_current:  # a key may be pressed twice before the dialog is gone
            self.dismiss(result)

    def on_click(self, event: events.Click) -> None:
        if event.widget is self:
            self.finish(None)


class Reading(Dialog[bool]):
    """Something to read, or to agree to: Enter closes it with True."""

    BINDINGS: ClassVar[list[BindingType]] = [("enter", "agree"), ("q,question_mark", "close")]

    def __init__(
        self,
        title: str,
        content: Iterable[str] | RenderableType,
        hint: str = "Up, Down scroll; Esc closes",
    ) -> None:
        super().__init__(title, hint)
        self.content = prose(content) if isinstance(content, list) else content

    def body(self) -> ComposeResult:
        with VerticalScroll():
            yield Static(self.content)  # type: ignore[arg-type]

    def action_agree(self) -> None:
        self.finish(True)


class Choice(Dialog[T]):
    """A list to pick from. It is worked out in a thread, so the dialog opens at once.

    A letter goes to the next line that starts with it, after the `margin`.
    """

    def __init__(
        self, title: str, options: Callable[[], Sequence[tuple[Text, T]]], margin: int = 0
    ) -> None:
        super().__init__(title, "Enter picks; Esc cancels")
        self._list_options = options
        self._margin = margin
        self._values: list[T] = []
        self._initials: list[str] = []

    def body(self) -> ComposeResult:
        yield OptionList(Text("Working..."), compact=True)

    def on_mount(self) -> None:
        self._fill()

    @work(thread=True)
    def _fill(self) -> None:
        self.app.call_from_thread(self._show, self._list_options())

    def _show(self, options: Sequence[tuple[Text, T]]) -> None:
        for listing in self.query(OptionList):
            self._values = [value for _, value in options]
            self._initials = [fold(text.plain[self._margin :])[:1] for text, _ in options]
            listing.set_options(
                [text for text, _ in options] or [Text("There is nothing to pick.")]
            )
            listing.highlighted = 0

    def on_key(self, event: events.Key) -> None:
        typed = fold(event.character or "")
        if lines := [n for n, initial in enumerate(self._initials) if typed and initial == typed]:
            listing = self.query_one(OptionList)
            listing.highlighted = next(
                (n for n in lines if n > (listing.highlighted or 0)), lines[0]
            )

    def on_option_list_option_selected(self, event: OptionList.OptionSelected) -> None:
        if self._values:
            self.finish(self._values[event.option_index])
