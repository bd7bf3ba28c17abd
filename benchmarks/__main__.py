"""Run suites, one at a time, and put each one's table into docs/benchmarks.md."""

import argparse
import compileall
import os
import re
import subprocess
import tempfile
from collections.abc import Callable, Iterator
from contextlib import chdir
from math import ceil
from pathlib import Path
from time import monotonic

from benchmarks import agreement, first_roster, laws, quality, screen, speed, year
from benchmarks.data import Data, Missing
from benchmarks.running import Row, rostertui

PAGE = Path(__file__).parents[1] / "docs" / "benchmarks.md"
WITH_DATA: dict[str, Callable[[Data], Iterator[Row]]] = {
    "planted": quality.planted,
    "inrc2-quick": quality.inrc2_quick,
    "inrc2": quality.inrc2,
    "inrc2-long": quality.inrc2_long,
    "inrc2-fronts": quality.inrc2_fronts,
    "fronts": quality.fronts,
    "ablation": quality.ablation,
    "threads": quality.threads,
    "hcpa": quality.hcpa,
    "nrp": quality.nrp,
    "nrp-large": quality.nrp_large,
    "nrp-fair": quality.nrp_fair,
    "plain": quality.plain,
    "methods": quality.methods,
    "agreement": agreement.agreement,
}
_ONE_RUN = ("agreement",)
BY_THEMSELVES: dict[str, Callable[[], Iterator[Row]]] = {
    "first-roster": first_roster.first_roster,
    "year": year.night_duty,
    "laws": laws.first_rosters,
    "growth": speed.growth,
    "waits": speed.waits,
    "files": speed.files,
    "screen": screen.responses,
}


def _commit() -> str:
    command = ["git", "-C", str(PAGE.parent), "rev-parse", "--short", "HEAD"]
    return subprocess.run(command, capture_output=True, text=True).stdout.strip() or "unknown"


def publish(name: str, rows: Iterator[Row], seeds: str) -> None:
    lines, began, commit = [], monotonic(), _commit()
    for row in rows:
        lines.append(f"| {' | '.join(row)} |")
        print(lines[-1], flush=True)
        if len(lines) == 1:
            lines.append("| --- " * len(row) + "|")
    minutes = ceil((monotonic() - began) / 60)
    method = f"Measured at commit {commit}, with {seeds}, in {minutes} min."
    table = "\n".join([f"<!-- {name} -->", *lines, "", method, "<!-- end -->"])
    text = PAGE.read_text(encoding="utf-8")
    text = re.sub(f"<!-- {name} -->.*?<!-- end -->", lambda _: table, text, flags=re.DOTALL)
    PAGE.write_text(text, encoding="utf-8")


def main() -> None:
    suites = [*WITH_DATA, *BY_THEMSELVES]
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("folder", type=Path, help="holds data/, and perhaps referee/")
    parser.add_argument("--seeds", type=int, default=1, help="for each instance; default: 1")
    parser.add_argument("suites", nargs="*", help=f"default: all of {', '.join(suites)}")
    arguments = parser.parse_intermixed_args()
    if unknown := set(arguments.suites) - set(suites):
        parser.error(f"no such suite: {', '.join(unknown)}")
    data = Data(arguments.folder.resolve(), arguments.seeds)
    for package in "rostertui", "moea":  # as an install from a wheel does
        compileall.compile_dir(PAGE.parents[1] / package, quiet=1)
    for name in arguments.suites or suites:
        with tempfile.TemporaryDirectory() as scratch, chdir(scratch):
            os.environ["ROSTERTUI_STATE"] = scratch
            rostertui("generate nurses warm")
            rostertui("solve warm -o warm.csv --work 0.01")  # so that no timed run compiles
            rows = WITH_DATA[name](data) if name in WITH_DATA else BY_THEMSELVES[name]()
            seeded = arguments.seeds > 1 and name in WITH_DATA and name not in _ONE_RUN
            seeds = f"seeds 0 to {arguments.seeds - 1}" if seeded else "seed 0"
            try:
                publish(name, rows, seeds)
            except Missing as lacking:
                print(f"{name} is skipped, and keeps its table: there is no {lacking}.")


main()
