import datetime as dt
import gc
import sys
import threading

import pytest

from rostertui.cli.app import main
from rostertui.search.kernel.cache import ensure_compiled


def pytest_configure(config):
    gc.set_threshold(20_000, 5, 100)  # as the command does; collecting would take much of the time
    if not hasattr(config, "workerinput"):  # once, before the workers start
        ensure_compiled(threading.Event())


@pytest.fixture(autouse=True)
def own_folders(tmp_path, monkeypatch):
    monkeypatch.setenv("ROSTERTUI_STATE", str(tmp_path / ".state"))
    monkeypatch.setenv("XDG_STATE_HOME", str(tmp_path / ".state"))
    monkeypatch.setenv("ROSTERTUI_DEBUG", "1")
    monkeypatch.setattr("rostertui.jobs.replanning.today", lambda: dt.date(2026, 1, 1))
    monkeypatch.setattr("rostertui.jobs.solving.cores", lambda: 1)  # the same on any machine
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def run(monkeypatch, capsys):
    """Runs the command line; gives its exit code, output and errors."""

    def run(*arguments):
        monkeypatch.setattr(sys, "argv", ["rostertui", *map(str, arguments)])
        with pytest.raises(SystemExit) as ended:
            main()
        return (ended.value.code or 0, *capsys.readouterr())

    return run
