"""Starting the UI, and leaving nothing behind however it ends."""

import os
import select
import signal
import sys
import threading
from collections.abc import Callable
from pathlib import Path

from rostertui.jobs.crash import report_crash
from rostertui.model.faults import refuse
from rostertui.starting.kinds import shipped
from rostertui.tui.promptness import answer_promptly


def launch(path: Path | None, sample: str | None) -> int:
    if sample:
        shipped("samples", sample)  # refuses an unknown name
    if path and not path.exists():
        raise refuse(
            path, "There is no such file.", "Check the name, or make one: rostertui new FILE."
        )
    if not (sys.stdin.isatty() and sys.stdout.isatty()):
        raise refuse(
            "open",
            "This needs a terminal.",
            "Over SSH, add -t. In a script, use `rostertui solve`.",
        )
    answer_promptly()
    from rostertui.tui.app import RosterApp
    from rostertui.tui.ascii import terminal_is_ascii

    app = RosterApp(path, sample, terminal_is_ascii())
    if hasattr(signal, "SIGHUP"):
        threading.Thread(target=_leave_on_hang_up, args=[app.close_down], daemon=True).start()
        signal.signal(signal.SIGHUP, lambda *_: _hung_up.set())
        signal.signal(signal.SIGTERM, lambda *_: app.soon(app.exit))
    app.run()
    app.close_down()
    if app.crash and os.environ.get("ROSTERTUI_DEBUG"):
        raise app.crash
    if app.crash:
        print(report_crash(app.crash), file=sys.stderr)
    return 3 if app.crash else 0


_hung_up = threading.Event()


def _leave_on_hang_up(close_down: Callable[[], None]) -> None:
    """The terminal itself is watched too, since the signal does not reach a process under nohup."""
    terminal = select.poll()
    terminal.register(0, select.POLLHUP)
    while not _hung_up.is_set() and not any(
        events & (select.POLLHUP | select.POLLERR) for _, events in terminal.poll(200)
    ):
        _hung_up.wait(0.01)
    try:
        close_down()
    finally:
        os._exit(128 + signal.SIGHUP)
