"""`check`, `compare` and `export`: the commands about rosters that already exist."""

import re
from pathlib import Path

from rostertui.cli import printing
from rostertui.cli.printing import mention, say
from rostertui.jobs.comparing import comparison_lines, objective_differences
from rostertui.jobs.overview import overview, plain_reasons
from rostertui.jobs.replanning import changes_by_person
from rostertui.jobs.saving import save_calendars, save_rosters
from rostertui.jobs.ward import NotOurs, Scored, Ward
from rostertui.model.faults import refuse
from rostertui.model.words import counted, number
from rostertui.search.diagnosis.report import Diagnosis
from rostertui.sheets.files.opening import open_book
from rostertui.sheets.read.assignments import is_assignments, read_assignments
from rostertui.sheets.read.rosters import Refitter, pieces


def _listed_rosters(path: Path, ward: Ward) -> list[Scored]:
    sheet = open_book(path).sheets[0]
    if not (rosters := read_assignments(sheet, ward.problem)):
        raise refuse(path, "This holds no roster.", "Give a line for each shift worked.")
    return [ward.judge(roster, path.name) for roster in rosters]


def check(path: Path, listed: Path | None, fairness: str | None, as_json: bool) -> int:
    ward = Ward.load(path, fairness)
    reasons, posted = plain_reasons(ward), ward.workbook.posted
    if listed:
        rosters = dict(enumerate(_listed_rosters(listed, ward), 1))
    else:
        rosters = {} if posted is None else {posted + 1: ward.roster()}
    if as_json:
        records = [printing.roster_record(position, each) for position, each in rosters.items()]
        notes = printing.fault_records(ward.workbook.notes)
        printing.print_json(
            {
                "rosters": records,
                "errors": [],
                "notes": notes,
                "reasons": reasons,
                "summary": overview(ward),
            }
        )
    else:
        say(*(f"{name + ':':10}{text}" for name, text in overview(ward).items()))
        say(*(f"Note: {note}" for note in ward.workbook.notes))
        say(
            *(
                Diagnosis(True, tuple(reasons)).lines()
                if reasons
                else ["No problem was found in the input."]
            )
        )
        for position, each in rosters.items():
            _print_verdict(position, each)
    return int(bool(reasons) or not all(each.verdict.valid for each in rosters.values()))


def _print_verdict(position: int, scored: Scored) -> None:
    broken = len(scored.verdict.broken)
    say(
        "",
        f"Roster {position} ({scored.origin}) "
        + (
            f"is NOT valid: {counted(broken, 'broken rule')}."
            if broken
            else "keeps every hard rule."
        ),
    )
    printing.print_violations(scored)
    for name, value, load in zip(
        scored.ward.names, scored.verdict.values, scored.loads, strict=True
    ):
        say(f"{name}: {number(value)} ({load.describe(scored.ward.problem)})")


def _named(text: str) -> tuple[Path, int | None]:
    numbered = None if Path(text).exists() else re.fullmatch(r"(.+):(\d+)", text)
    return (Path(numbered[1]), int(numbered[2])) if numbered else (Path(text), None)


def _second(path: Path, position: int | None, first: Ward) -> Scored:
    """The second roster of a comparison, under the first one's rules."""
    if path == first.path:
        return first.roster(position)
    try:
        other = Ward.load(path).roster(position)
    except NotOurs:
        if not is_assignments(open_book(path).sheets[0]):
            raise
        rosters = _listed_rosters(path, first)
        if not 1 <= (position or 1) <= len(rosters):
            raise refuse(
                path, f"There is no roster {position or 1}.", f"It holds {len(rosters)}."
            ) from None
        return rosters[(position or 1) - 1]
    refitter = Refitter(first.problem)
    roster = refitter.roster(pieces(other.ward.problem, other.roster))
    if refitter.dropped:
        message = (
            f"{counted(refitter.dropped, 'shift')} do not fit the people, shifts and dates of "
            f"{first.path}."
        )
        raise refuse(path, message, "Compare rosters of the same ward and period.")
    return first.judge(roster, other.origin)


def compare(a: str, b: str, as_json: bool) -> None:
    path, position = _named(a)
    one = Ward.load(path).roster(position)
    other = _second(*_named(b), one.ward)
    if not as_json:
        say(*comparison_lines(one, other, (a, b)))
        return
    records = [printing.roster_record(n, each) for n, each in enumerate((one, other), 1)]
    changes = changes_by_person(one.ward.problem, one.roster, other.roster)
    differences = [each._asdict() for each in objective_differences(one, other)]
    printing.print_json({"rosters": records, "differences": differences, "changes": changes})


def export(path: Path, out: Path, position: int | None, ics: bool, force: bool) -> int:
    ward = Ward.load(path)
    chosen = ward.roster(position)
    beside = out.suffix.lower() in (".xlsx", ".csv")
    if out.suffix.lower() == ".csv":
        save_rosters([chosen], out, force=force)
    elif beside or not ics:
        save_rosters(
            ward.rosters,
            out,
            (ward.workbook.posted or 0) if position is None else position - 1,
            force,
        )
    if beside:
        say(f"Wrote {out}.")
    if ics:
        folder = out.with_name(f"{out.stem}-calendars") if beside else out
        say(f"Wrote {counted(save_calendars(chosen, folder, force), 'calendar')} in {folder}.")
    if not chosen.verdict.valid:
        mention("This roster is NOT valid:", *(f"- {each}" for each in chosen.violations[:30]))
    return int(not chosen.verdict.valid)
