"""The application: which screen is up, and the traffic between threads and screens."""

import threading
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any, ClassVar, TypeVar

from rich.text import Text
from textual import events
from textual.app import App
from textual.binding import Binding, BindingType
from textual.filter import LineFilter
from textual.message import Message

from rostertui.model.faults import Fault, InputError, Place
from rostertui.tui import palette
from rostertui.tui.ascii import AsciiFilter
from rostertui.tui.dialogs.base import Dialog, Reading
from rostertui.tui.screens.base import Page
from rostertui.tui.screens.inputs import InputScreen
from rostertui.tui.screens.picker import PickerScreen

if TYPE_CHECKING:  # the rest is imported in the background, once the first screen is up
    from rostertui.jobs.desk import Entry
    from rostertui.tui.screens.front import FrontScreen
    from rostertui.tui.session import Session

T = TypeVar("T")


@dataclass
class _Call(Message):
    function: Callable[[], object]


def _stamp(path: Path) -> object:
    """Something that changes whenever the file or folder does."""
    with suppress(OSError):
        files = sorted(path.glob("*.[cC][sS][vV]")) if path.is_dir() else [path]
        return [(file.name, file.stat().st_mtime_ns, file.stat().st_size) for file in files]
    return None


class RosterApp(App[None]):
    CSS_PATH = "app.tcss"
    TITLE = "rostertui"
    ENABLE_COMMAND_PALETTE = False
    ALLOW_SELECT = False
    BINDINGS: ClassVar[list[BindingType]] = [Binding("ctrl+c", "interrupt", priority=True)]

    def __init__(
        self, path: Path | None = None, sample: str | None = None, ascii_only: bool = False
    ) -> None:
        self._ascii = [AsciiFilter()] if ascii_only else []
        super().__init__(ansi_color=True)
        self.theme, self.animation_level = "ansi-dark", "none"
        self._first = path, sample
        self.path = self.export_beside = Path()
        self.session: Session | None = None
        self.faults: Sequence[Fault] = ()
        self.message, self.activity = Text(), ""
        self.crash: BaseException | None = None
        self.writers: list[threading.Thread] = []
        self.closing = threading.Event()
        self._front: FrontScreen | None = None
        self._stamp: object = None
        self._loading = False

    def get_line_filters(self) -> Sequence[LineFilter]:
        return [*super().get_line_filters(), *self._ascii]

    def on_mount(self) -> None:
        path, sample = self._first
        if sample:
            self.open_sample(sample)
        elif path:
            self.open_file(path)
        else:
            self.push_screen(PickerScreen())
        self.set_interval(1, self.check_file)

    def on_unmount(self) -> None:
        self.close_down()

    def close_down(self) -> None:
        self.closing.set()
        if self.session:
            self.session.close()
        for writer in self.writers:
            writer.join()

    def _handle_exception(self, error: Exception) -> None:
        """Textual's own report would print local variables, which here are staff data."""
        self.crash = self.crash or error
        self.exit()

    async def on_event(self, event: events.Event) -> None:
        if isinstance(event, events.Key) and self.message and not event.is_forwarded:
            self.tell("")
        await super().on_event(event)

    def soon(self, function: Callable[..., object], *arguments: Any) -> None:
        """From any thread: call this on the screen's."""
        with suppress(RuntimeError):  # the app has closed meanwhile
            self.post_message(_Call(partial(function, *arguments)))

    def on__call(self, call: _Call) -> None:
        call.function()

    def in_background(self, job: Callable[[], object], finish_before_exit: bool = False) -> None:
        def guarded() -> None:
            try:
                job()
            except Exception as error:
                self.soon(self._handle_exception, error)

        thread = threading.Thread(target=guarded, daemon=True)
        self.writers += [thread] * finish_before_exit
        thread.start()

    @property
    def page(self) -> Page | None:
        """The full screen that is up, or under a dialog."""
        return next(
            (screen for screen in reversed(self.screen_stack) if isinstance(screen, Page)), None
        )

    def redraw(self) -> None:
        if self.page:
            self.page.redraw()

    def redraw_front(self) -> None:
        if self.page is self._front:
            self.redraw()

    def tell(self, message: str, bad: bool = False) -> None:
        self.message = Text(message, palette.BAD if bad else palette.BOLD)
        if self.page:
            self.page.draw_bars()

    def ask(self, dialog: Dialog[T], then: Callable[[T], object]) -> None:
        """`then` gets the answer, unless the dialog is cancelled."""

        def answered(answer: T | None) -> None:
            if answer is not None:
                then(answer)

        self.push_screen(dialog, answered)

    def show_activity(self, activity: str) -> None:
        if activity != self.activity:
            self.activity = activity
            if self.page:
                self.page.draw_bars()

    def _unwind(self, to: type[Page]) -> bool:
        """Go back to a screen of this kind, if there is one underneath."""
        if found := any(isinstance(screen, to) for screen in self.screen_stack):
            while not isinstance(self.screen, to):
                self.pop_screen()
        return found

    def open_sample(self, name: str) -> None:
        from rostertui.starting.kinds import shipped

        self.open_file(shipped("samples", name))
        self.export_beside = Path(name)

    def open_file(self, path: Path) -> None:
        if self.session:
            self.session.close()
        self.path = path
        self.export_beside = path
        self.session = None
        self.faults = ()
        if not self._unwind(InputScreen):
            self.push_screen(InputScreen())
        self.action_reload()

    def action_reload(self) -> None:
        if not self._loading:
            self._loading, self._stamp = True, _stamp(self.path)
            self._unwind(InputScreen)
            self.show_activity("Reading")
            self.in_background(partial(self._load, self.path, self.session))

    def _load(self, path: Path, earlier: "Session | None") -> None:
        from rostertui.jobs.ward import NotOurs
        from rostertui.search.kernel.cache import ensure_compiled
        from rostertui.tui.session import Session

        try:
            self.soon(self._loaded, Session(self, path, earlier), ())
        except NotOurs:
            self._offer_adoption(path)
        except InputError as error:
            self.soon(self._loaded, earlier, error.faults)
        import rostertui.tui.screens.front  # noqa: F401

        ensure_compiled(self.closing)

    def _offer_adoption(self, path: Path) -> None:
        from rostertui.sheets.files.opening import open_book
        from rostertui.starting.adopting import TheirRoster
        from rostertui.tui.adopting import adoption_form

        try:
            theirs = TheirRoster(open_book(path), path.stem)
        except InputError as error:
            self.soon(self._loaded, None, error.faults)
            return
        cure = "Press r to make one from it."
        fault = Fault(Place(path.name), "This is not one of our workbooks.", cure)
        self.soon(self._loaded, None, [fault])
        self.soon(lambda: self.ask(adoption_form(theirs, path), self.open_file))

    def _loaded(self, session: "Session | None", faults: Sequence[Fault]) -> None:
        self.session, self.faults, self._loading, self._front = session, faults, False, None
        self.show_activity("")
        self.tell(session.greeting if session and not faults else "")
        self.redraw()

    def check_file(self) -> None:
        stamp = _stamp(self.path) if self._stamp is not None else None
        if (
            stamp
            and stamp != self._stamp
            and not self._loading
            and not isinstance(self.screen, Dialog | PickerScreen)
        ):
            self._stamp = stamp
            question = [
                f"{self.path.name} has changed on disk. Read it again?",
                "Your rosters are kept, and scored afresh.",
            ]
            dialog = Reading("Reload", question, "Enter reloads; Esc not now")
            self.ask(dialog, lambda _: self.action_reload())

    def _usable_session(self) -> "Session | None":
        if self.faults or self._loading:
            self.tell(
                "The file is still being read."
                if self._loading
                else "Mend the problems in the file first."
            )
            return None
        return self.session

    def action_search(self) -> None:
        if self._loading:  # pressed before the file was read
            self.set_timer(0.05, self.action_search)
        elif session := self._usable_session():
            session.search(self.page.in_hand() if self.page else None)

    def action_settings(self) -> None:
        from rostertui.tui.dialogs.questions import settings_form

        if session := self._usable_session():
            self.ask(settings_form(session.desk), session.set_options)

    def action_front(self) -> None:
        if self._usable_session():
            self.show_front()

    def show_front(self) -> None:
        from rostertui.tui.screens.front import FrontScreen

        if not self._unwind(FrontScreen):
            self._front = FrontScreen()
            self.push_screen(self._front)

    def point_out(self, entry: "Entry | None") -> None:
        if self._front:
            self._front.wanted = entry

    def explain_trouble(self, lines: list[str]) -> None:
        if self.screen is self._front:
            self.push_screen(Reading("No valid roster", lines))

    def action_leave(self) -> None:
        if self.session and self.session.busy:
            self.session.stop()
        elif len(self.screen_stack) > 2 and not self._loading:
            self.pop_screen()

    def action_interrupt(self) -> None:
        if self.session and self.session.busy:
            self.session.stop()
        else:
            self.exit()
