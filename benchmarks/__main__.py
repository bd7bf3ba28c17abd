"""Run suites, one at a time, and put each one's table into docs/benchmarks.md."""

import argparse
import compileall
import os
import re
import tempfile
from collections.abc import Callable, Iterator
from contextlib import chdir
from pathlib import Path

from benchmarks import agreement, quality, screen, speed, year
from benchmarks.referee import Referee
from benchmarks.running import Row, rostertui

PAGE = Path(__file__).parents[1] / "docs" / "benchmarks.md"
WITH_DATA: dict[str, Callable[[Referee], Iterator[Row]]] = {
    "fronts": quality.fronts,
    "front-methods": quality.front_methods,
    "hcpa": quality.hcpa,
    "nrp": quality.nrp,
    "nrp-large": quality.nrp_large,
    "nrp-fair": quality.nrp_fair,
    "methods": quality.methods,
    "agreement": agreement.agreement,
}
BY_THEMSELVES: dict[str, Callable[[], Iterator[Row]]] = {
    "year": year.night_duty,
    "growth": speed.growth,
    "waits": speed.waits,
    "files": speed.files,
    "screen": screen.responses,
}


def publish(name: str, rows: Iterator[Row]) -> None:
    lines = []
    for row in rows:
        lines.append(f"| {' | '.join(row)} |")
        print(lines[-1], flush=True)
        if len(lines) == 1:
            lines.append("| --- " * len(row) + "|")
    table = "\n".join([f"<!-- {name} -->", *lines, "<!-- end -->"])
    text = PAGE.read_text(encoding="utf-8")
    text = re.sub(f"<!-- {name} -->.*?<!-- end -->", lambda _: table, text, flags=re.DOTALL)
    PAGE.write_text(text, encoding="utf-8")


def main() -> None:
    suites = [*WITH_DATA, *BY_THEMSELVES]
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("folder", type=Path, help="holds data/ and referee/")
    parser.add_argument("suites", nargs="*", help=f"default: all of {', '.join(suites)}")
    arguments = parser.parse_args()
    if unknown := set(arguments.suites) - set(suites):
        parser.error(f"no such suite: {', '.join(unknown)}")
    referee = Referee(arguments.folder.resolve())
    for package in "rostertui", "moea":  # as an install from a wheel does
        compileall.compile_dir(PAGE.parents[1] / package, quiet=1)
    for name in arguments.suites or suites:
        with tempfile.TemporaryDirectory() as scratch, chdir(scratch):
            os.environ["ROSTERTUI_STATE"] = scratch
            rostertui("generate nurses warm")
            rostertui("solve warm -o warm.csv --work 0.01")  # so that no timed run compiles
            publish(name, WITH_DATA[name](referee) if name in WITH_DATA else BY_THEMSELVES[name]())


main()
