"""`new`, `convert` and `generate`."""

import shlex
from pathlib import Path

from rostertui.cli.printing import mention, mention_notes, say
from rostertui.jobs.saving import save_book
from rostertui.jobs.ward import Ward
from rostertui.model.faults import refuse
from rostertui.sheets.editing import for_conversion
from rostertui.starting import generators
from rostertui.starting.new import new_book, read_month


def new(
    path: Path,
    month: str | None,
    kind: str | None,
    earlier: Path | None,
    codes: list[str],
    force: bool,
) -> None:
    if any("=" not in each for each in codes) or (codes and not earlier):
        raise refuse(
            "--code",
            "This says what a code in your own roster means.",
            "Write it like: --from ours.xlsx --code D=7:00-19:00",
        )
    meanings = dict(each.rsplit("=", 1) for each in codes)
    book = new_book(kind, read_month(month) if month else None, earlier, meanings)
    save_book(book, path, force)
    mention(*book.notes)
    say(f"Wrote {path}. Fill it in, then run: rostertui open {shlex.quote(str(path))}")


def convert(source: Path, destination: Path, fairness: str | None, force: bool) -> None:
    ward = Ward.load(source, fairness)
    mention_notes(ward.workbook.notes)
    save_book(for_conversion(ward.workbook), destination, force)
    say(f"Wrote {destination}.")


def generate(kind: str, destination: Path, recipe: generators.Recipe, force: bool) -> None:
    save_book(generators.generate(kind, recipe), destination, force)
    say(f"Wrote {destination}.")
