"""Running a program, with its time and memory."""

import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path
from time import monotonic
from typing import Any, NamedTuple

Row = tuple[str, ...]
"""A suite yields its table's header, and then its rows."""
COMMAND = str(Path(sys.executable).with_name("rostertui"))


class Run(NamedTuple):
    seconds: float
    megabytes: float
    output: str

    @property
    def json(self) -> Any:
        return json.loads(self.output)


def run(*command: object) -> Run:
    """Exit 1 is a verdict on a roster; any higher code is a failure."""
    with tempfile.TemporaryFile("w+") as output, tempfile.TemporaryFile("w+") as errors:
        began = monotonic()
        process = subprocess.Popen(list(map(str, command)), stdout=output, stderr=errors)
        _, status, usage = os.wait4(process.pid, 0)
        seconds = monotonic() - began
        process.returncode = os.waitstatus_to_exitcode(status)
        output.seek(0)
        errors.seek(0)
        if process.returncode not in (0, 1) or "Traceback" in errors.read():
            errors.seek(0)
            raise RuntimeError(f"{command} failed:\n{errors.read()}")
        return Run(seconds, usage.ru_maxrss / 1024, output.read())


def rostertui(words: str, *more: object) -> Run:
    """`words` are split at spaces; each of `more` is one argument."""
    return run(COMMAND, *words.split(), *more)


def probe(name: str, *arguments: object) -> Any:
    """One of `probes.py`'s measurements, in a fresh process."""
    start = f"import runpy, sys; sys.path.append({str(Path(__file__).parents[1])!r})"
    script = f"{start}; runpy.run_module('benchmarks.probes', run_name='__main__')"
    return run(sys.executable, "-c", script, name, *arguments).json
