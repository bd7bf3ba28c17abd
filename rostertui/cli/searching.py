"""`solve` and `replan`."""

import datetime as dt
import sys
import tempfile
from pathlib import Path
from typing import Any

from rich.console import Console
from rich.progress import BarColumn, TaskProgressColumn, TextColumn
from rich.progress import Progress as Bar

from rostertui.cli import printing
from rostertui.cli.printing import mention, say
from rostertui.jobs.replanning import (
    Replan,
    changes_by_person,
    first_open_day,
    read_first_day,
    with_absences,
)
from rostertui.jobs.saving import check_roster_target, save_rosters
from rostertui.jobs.solving import Options, Outcome, Progress, Search
from rostertui.jobs.ward import Ward, highlights
from rostertui.model.faults import Fault, InputError, Misread, Place, refuse
from rostertui.model.problem import Roster
from rostertui.model.words import counted, number
from rostertui.sheets.values import read_amount


def read_weights(text: str | None) -> dict[str, float] | None:
    if text is None:
        return None
    try:
        pairs = (part.rsplit("=", 1) for part in text.split(","))
        return {name.strip(): read_amount(weight) for name, weight in pairs}
    except (ValueError, Misread):
        raise refuse(
            "--weights", f'"{text}" is not a list of weights.', "Write it like: wishes=2,cover=0.5"
        ) from None


def _run(search: Search) -> Outcome:
    """With a bar on a terminal; elsewhere, with a line for each stage and quarter."""
    columns = (
        TextColumn("{task.description}"),
        BarColumn(),
        TaskProgressColumn(),
        TextColumn("{task.fields[found]}"),
    )
    said = set()
    with Bar(
        *columns,
        console=Console(stderr=True),
        transient=True,
        disable=not sys.stderr.isatty(),
        refresh_per_second=4,
    ) as bar:
        row = bar.add_task("", total=1, found="")

        def show(progress: Progress) -> None:
            found = counted(sum(each.verdict.valid for each in progress.rosters), "valid roster")
            bar.update(row, description=progress.stage, completed=progress.fraction, found=found)
            step = progress.stage, min(3, int(4 * progress.fraction))
            if bar.disable and step not in said:
                said.add(step)
                mention(
                    f"{progress.stage}: {25 * step[1]}%, {found}"
                    if step[1]
                    else f"{progress.stage}..."
                )

        outcome = search.run(show)
    if outcome.stopped:
        mention("Stopped early." if outcome.rosters else "Stopped before any roster was found.")
    return outcome


def _save(outcome: Outcome, out: Path, force: bool, before: Roster | None = None) -> None:
    """If the file cannot be written after all, the search is not lost."""
    try:
        save_rosters(outcome.rosters, out, 0, force, before, outcome.diagnosis)
    except InputError as error:
        try:
            rescue = Path(tempfile.mkdtemp(prefix="rostertui-")) / out.name
            save_rosters(outcome.rosters, rescue, 0, True, before, outcome.diagnosis)
        except (OSError, InputError):
            raise error from None
        raise InputError(
            [*error.faults, Fault(Place(), f"The rosters are safe in {rescue}.")]
        ) from None


def _document(outcome: Outcome, labels: dict[int, str]) -> dict[str, Any]:
    diagnosis = outcome.diagnosis
    return {
        "rosters": [
            printing.roster_record(i + 1, each, labels.get(i, ""))
            for i, each in enumerate(outcome.rosters)
        ],
        "status": diagnosis.status if diagnosis else "valid",
        "reasons": diagnosis.reasons if diagnosis else [],
        "remedies": diagnosis.remedies if diagnosis else [],
        "stopped": outcome.stopped,
    }


def _print_trouble(outcome: Outcome) -> None:
    if outcome.diagnosis and outcome.rosters:
        say(*outcome.diagnosis.lines(), "The least bad roster breaks this:")
        printing.print_violations(outcome.rosters[0])


def _proof(search: Search, outcome: Outcome) -> dict[str, float]:
    if outcome.bound is None or outcome.diagnosis:
        return {}
    cost = sum(
        w * value
        for w, value in zip(search.weights, outcome.rosters[0].verdict.values, strict=True)
    )
    bound = min(cost, outcome.bound)
    return {
        "cost": round(cost, 6),
        "bound": round(bound, 6),
        "gap": round(1 - bound / cost, 6) if cost else 0,
    }


def solve(
    path: Path, out: Path, options: Options, fairness: str | None, as_json: bool, force: bool
) -> int:
    ward = Ward.load(path, fairness)
    search = Search(ward, options)
    check_roster_target(out, force)
    printing.mention_notes(ward.workbook.notes)
    outcome = _run(search)
    labels = highlights(outcome.rosters)
    proof = _proof(search, outcome)
    if outcome.rosters:
        _save(outcome, out, force)
    if as_json:
        printing.print_json(_document(outcome, labels) | proof)
    elif outcome.rosters:
        _print_trouble(outcome)
        printing.print_scores(outcome.rosters, labels)
        if proof:
            cost, bound = number(proof["cost"]), number(proof["bound"])
            say(f"Cost {cost}, lower bound {bound}, gap {proof['gap']:.2%}.")
        what = (
            "the least bad roster"
            if outcome.diagnosis
            else counted(len(outcome.rosters), "valid roster")
        )
        say(f"Wrote {what} to {out}.")
    return int(outcome.diagnosis is not None)


def replan(
    path: Path,
    out: Path,
    absences: list[str],
    first: str | None,
    options: Options,
    as_json: bool,
    force: bool,
) -> int:
    loaded = Ward.load(path)
    before = loaded.roster()
    ward, first_absence = with_absences(loaded, absences)
    posted = ward.judge(before.roster, before.origin)
    first_day = (
        read_first_day(ward, first)
        if first
        else first_open_day(posted, first_absence, dt.date.today())
    )
    check_roster_target(out, force)
    printing.mention_notes(ward.workbook.notes)
    outcome = _run(Replan(posted, first_day, options))
    changes = [
        changes_by_person(ward.problem, posted.roster, each.roster) for each in outcome.rosters
    ]
    if outcome.rosters:
        _save(outcome, out, force, posted.roster)
    if as_json:
        document = _document(outcome, {})
        document["from"] = str(ward.problem.calendar.date(first_day))
        for record, mine in zip(document["rosters"], changes, strict=True):
            record |= {"changes": mine, "change_count": sum(map(len, mine.values()))}
        printing.print_json(document | {"fewest_possible": outcome.bound and round(outcome.bound)})
    elif outcome.rosters:
        _print_trouble(outcome)
        say(f"Days before {ward.problem.calendar.label(first_day)} are kept as they were.")
        printing.print_scores(
            outcome.rosters, dict(enumerate(each.origin for each in outcome.rosters))
        )
        for position, mine in enumerate(changes, 1):
            say(
                "",
                f"Roster {position}:",
                *(f"  {name}: {'; '.join(each)}" for name, each in mine.items()),
            )
        say("", f"Wrote {out}, showing roster 1 with its changes marked.")
    return int(outcome.diagnosis is not None)
