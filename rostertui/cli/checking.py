"""What `check` does and prints."""

from dataclasses import replace
from pathlib import Path
from typing import Any

from rostertui.cli import printing
from rostertui.cli.printing import say, shell_word
from rostertui.jobs.auditing import audit_lines, audited
from rostertui.jobs.opening import NotOurs
from rostertui.jobs.overview import overview, plain_reasons
from rostertui.jobs.ward import Scored, Ward
from rostertui.model.faults import InputError, refuse, refuse_argument
from rostertui.model.words import counted, number
from rostertui.rules.audit import Audit
from rostertui.search.diagnosis.report import Diagnosis
from rostertui.sheets.files.opening import open_book
from rostertui.sheets.read.assignments import read_assignments
from rostertui.sheets.read.workbook import is_ours
from rostertui.starting.rule_sets import set_names


def listed_rosters(path: Path, ward: Ward) -> list[Scored]:
    book = open_book(path)
    if is_ours(book):
        cure = f"Judge its roster with: rostertui check {shell_word(path)}"
        raise refuse(path, "This is a workbook, not a list of the shifts worked.", cure)
    if not (rosters := read_assignments(book.sheets[0], ward.problem)):
        raise refuse(path, "This holds no roster.", "Give a line for each shift worked.")
    return [ward.judge(roster, path.name) for roster in rosters]


def _their_own(path: Path, codes: list[str]) -> Ward:
    """A ward's own sheet, as it was worked. An audit must rest on no guess."""
    from rostertui.cli.adopting import read_codes
    from rostertui.starting.own_roster import TheirRoster

    given = read_codes(codes)
    theirs = TheirRoster([(path.stem, open_book(path))])
    questions = theirs.questions(theirs.meanings(given))
    cures = {"codes": "Say so with --code CODE=MEANING."}
    other = f"To correct the reading: rostertui open {shell_word(path)}"
    if doubts := [q for q in questions if q.grave or q.subject in cures]:
        raise InputError(replace(q.fault, cure=cures.get(q.subject, other)) for q in doubts)
    printing.mention(*(f"Note: {question.fault}" for question in questions))
    return Ward(theirs.as_worked(given), path)


def load(path: Path, fairness: str | None, codes: list[str], to_audit: bool) -> Ward:
    try:
        ward = Ward.load(path, fairness)
    except NotOurs:
        if not to_audit:
            raise
        return _their_own(path, codes)
    if codes:
        raise refuse_argument("code", "This workbook's Shifts say what its codes mean.", "Drop it.")
    return ward


def check(ward: Ward, listed: Path | None, sets: list[str], as_json: bool) -> int:
    reasons, posted, sets = plain_reasons(ward), ward.workbook.posted, set_names(sets)
    if listed:
        rosters = dict(enumerate(listed_rosters(listed, ward), 1))
    elif posted is not None or sets:  # with nothing to audit, this says how to make a roster
        rosters = {(posted or 0) + 1: ward.roster()}
    else:
        rosters = {}
    audits = {position: audited(each, sets) for position, each in rosters.items() if sets}
    if as_json:
        records = [
            printing.roster_record(position, each)
            | ({"audit": _audit_record(sets, audits[position])} if sets else {})
            for position, each in rosters.items()
        ]
        printing.print_json(
            {
                "rosters": records,
                "errors": [],
                "notes": printing.fault_records(ward.workbook.notes),
                "reasons": reasons,
                "summary": overview(ward),
            }
        )
    else:
        say(*(f"{name + ':':10}{text}" for name, text in overview(ward).items()))
        say(*(f"Note: {note}" for note in ward.workbook.notes))
        found = Diagnosis(True, tuple(reasons)).lines() if reasons else []
        say(*found or ["No problem was found in the input."])
        for position, each in rosters.items():
            _print_verdict(position, each)
            if sets:
                say("", f"Audit against {', '.join(sets)}", *audit_lines(audits[position]))
    valid = all(each.verdict.valid for each in rosters.values())
    return int(bool(reasons) or not valid or any(each.breaches for each in audits.values()))


def _audit_record(sets: list[str], found: Audit) -> dict[str, Any]:
    problem = found.problem
    breaches = [
        {
            "person": None if each.person is None else problem.people[each.person].name,
            "first": str(problem.calendar.date(each.first)),
            "last": str(problem.calendar.date(each.last)),
            "rule": each.rule.name,
            "source": each.rule.citation,
            "amount": round(each.amount, 6),
            "unit": each.unit,
            "message": each.tell(problem),
        }
        for each in found.breaches
    ]
    return {"sets": sets, "breaches": breaches, "unchecked": list(found.unchecked)}


def _print_verdict(position: int, scored: Scored) -> None:
    verdict, problem = scored.verdict, scored.ward.problem
    state = "keeps every hard rule"
    if verdict.broken:
        state = f"is NOT valid: {counted(len(verdict.broken), 'broken rule')}"
    elif verdict.bygone:
        state += f" from {problem.calendar.label(problem.first_open_day)}"
    say("", f"Roster {position} ({scored.origin}) {state}.")
    printing.print_violations(scored)
    if verdict.bygone:
        say(verdict.bygone_heading, *(f"- {verdict.tell(each)}" for each in verdict.bygone))
    for name, value, load in zip(
        scored.ward.names, scored.verdict.values, scored.loads, strict=True
    ):
        say(f"{name}: {number(value)} ({load.describe(scored.ward.problem)})")
