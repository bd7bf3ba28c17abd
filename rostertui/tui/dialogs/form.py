"""A few labelled fields. It stays open, saying why, until they can be read."""

from collections.abc import Callable, Sequence
from typing import ClassVar, NamedTuple, TypeVar

from rich.cells import cell_len, set_cell_size
from rich.text import Text
from textual import events
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Horizontal, VerticalScroll
from textual.suggester import SuggestFromList
from textual.widget import Widget
from textual.widgets import Input, Static

from rostertui.model.faults import InputError, Misread
from rostertui.tui import palette
from rostertui.tui.dialogs.base import Dialog

T = TypeVar("T")

_WIDEST_LABEL = 28


class Field(NamedTuple):
    """Space steps through `choices` if the field is `closed`; otherwise they are suggested."""

    label: str
    value: str = ""
    hint: str = ""
    choices: Sequence[str] = ()
    closed: bool = False


def _shortened(label: str) -> str:
    """Long labels often differ only at their ends."""
    room = _WIDEST_LABEL - 2
    if cell_len(label) <= room:
        return label
    end = set_cell_size(label[::-1], room // 2).rstrip()[::-1]
    return f"{set_cell_size(label, room // 2 - 1).rstrip()}…{end}"


def yes_or_no(label: str, hint: str = "", yes: bool = False) -> Field:
    return Field(label, "yes" if yes else "no", hint, ("yes", "no"), closed=True)


async def _act_at_once(field: Widget, bindings: Sequence[BindingType], event: events.Key) -> None:
    """Textual types a letter at once, but leaves Backspace and its kind to a binding, which later
    keys overtake when they arrive together, as they do over a slow link.
    """
    for binding in Binding.make_bindings(bindings):
        if binding.key == event.key:
            event.stop().prevent_default()
            await field.run_action(binding.action)


class _Stepper(Static, can_focus=True):
    BINDINGS: ClassVar[list[BindingType]] = [
        ("space,right", "step(1)"),
        ("left", "step(-1)"),
        ("enter", "screen.submit"),
    ]

    def __init__(self, field: Field) -> None:
        super().__init__(Text(f"< {field.value} >"), classes="field")
        self.choices, self.value = list(field.choices), field.value

    def action_step(self, step: int) -> None:
        self.value = self.choices[(self.choices.index(self.value) + step) % len(self.choices)]
        self.update(Text(f"< {self.value} >"))

    async def on_key(self, event: events.Key) -> None:
        await _act_at_once(self, self.BINDINGS, event)

    def on_click(self) -> None:
        self.action_step(1)


class _TextField(Input):
    async def on_key(self, event: events.Key) -> None:
        await _act_at_once(self, Input.BINDINGS, event)


class Form(Dialog[T]):
    """`read` turns the fields' texts, in order, into the result."""

    AUTO_FOCUS = ".field"
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("down,tab", "app.focus_next", priority=True),
        Binding("up,shift+tab", "app.focus_previous", priority=True),
    ]

    def __init__(
        self,
        title: str,
        intro: str,
        fields: Sequence[Field],
        read: Callable[[list[str]], T],
        verb: str = "accepts",
    ):
        moving = "Up, Down move; " if len(fields) > 1 else ""
        super().__init__(title, f"Enter {verb}; {moving}Esc cancels")
        self._intro, self._fields, self._read = intro, fields, read

    def body(self) -> ComposeResult:
        width = min(_WIDEST_LABEL, 2 + max(cell_len(field.label) for field in self._fields))
        hints = min(36, 2 + max(len(field.hint) for field in self._fields))
        with VerticalScroll(can_focus=False):
            yield Static(Text(self._intro), id="intro")
            for field in self._fields:
                with Horizontal(classes="row"):
                    label = Static(Text(_shortened(field.label), palette.BOLD), classes="label")
                    label.styles.width = width
                    yield label
                    yield _Stepper(field) if field.closed else self._input(field)
                    if field.hint:
                        hint = Static(Text(field.hint), classes="hint")
                        hint.styles.width = hints
                        yield hint
        yield Static(id="complaint")

    def _input(self, field: Field) -> Input:
        suggester = SuggestFromList(field.choices, case_sensitive=False)
        entry = _TextField(field.value, compact=True, classes="field", suggester=suggester)
        entry.cursor_blink = False  # or it would write to the terminal while idle
        return entry

    def on_input_submitted(self) -> None:
        self.action_submit()

    def action_submit(self) -> None:
        try:
            result = self._read([field.value.strip() for field in self.query(".field")])  # type: ignore[attr-defined]
        except Misread as error:
            self._complain(str(error))
        except InputError as error:
            self._complain(" ".join(f"{fault.message} {fault.cure}" for fault in error.faults))
        else:
            self.finish(result)

    def _complain(self, text: str) -> None:
        self.query_one("#complaint", Static).update(Text(text, palette.BAD))
