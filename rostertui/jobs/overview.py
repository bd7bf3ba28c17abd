"""What was read, in a few lines."""

from collections import Counter

from rostertui.jobs.ward import Ward
from rostertui.model.names import identity
from rostertui.model.words import counted, listed, number
from rostertui.rules.contracts import period_target
from rostertui.rules.explainer import Explainer
from rostertui.search.diagnosis.counting import plain_clashes


def _hours_balance(ward: Ward) -> tuple[float, float | None, float | None]:
    """The least and most hours that Demand asks for, and the hours on contract."""
    problem = ward.problem
    needs = [(n, problem.shifts[n.shift].credited / 60) for n in problem.demand if not n.group]
    least = sum(need.low * hours for need, hours in needs)
    most = (
        None
        if any(n.high is None for n, _ in needs)
        else sum((n.high or 0) * hours for n, hours in needs)
    )
    staff = (person for person, me in enumerate(problem.people) if not me.supernumerary)
    targets = [target for person in staff if (target := period_target(problem, person)) is not None]
    return least, most, sum(targets) / 60 if targets else None


def _describe_hours(least: float, most: float | None, contract: float | None) -> str:
    text = number(least, 0)
    if most != least:
        text += " or more" if most is None else f" to {number(most, 0)}"
    if contract is None:
        return f"{text} needed; no contracts given"
    text += f" needed; {number(contract, 0)} on contract after leave"
    # Of the figures as they are shown, so that they add up.
    if (short := round(least) - round(contract)) > 0:
        text += f" ({short} short)"
    elif most is not None and (spare := round(contract) - round(most)) > 0:
        text += f" ({spare} to spare)"
    return text


def overview(ward: Ward) -> dict[str, str]:
    problem, calendar = ward.problem, ward.problem.calendar
    hard = sum(rule.weight is None for rule in problem.rules)
    holidays = [calendar.label(day) for day in calendar.days if calendar.is_holiday(day)]
    leave = sum(day in calendar.days for _, day in problem.absences)
    wishes = sum(request.kind in ("want", "avoid") for request in problem.requests)
    known = max(map(len, problem.history))
    groups = Counter(identity(group) for me in problem.people for group in me.groups)
    facts = {
        "Period": (
            f"{calendar.span(0, calendar.length - 1)} {calendar.end.year}, "
            f"{counted(calendar.length, 'day')}"
        ),
        "Holidays": listed(holidays, most=4),
        "Staff": (
            f"{counted(len(problem.people), 'person')}, {counted(leave, 'day')} of absence, "
            f"{counted(wishes, 'wish')}"
        ),
        "Groups": listed(f"{group} ({size})" for group, size in groups.most_common()),
        "Shifts": listed(
            f"{shift.code} ({number(shift.minutes / 60)} h{', standby' * shift.standby})"
            for shift in problem.shifts
        ),
        "Areas": listed(filter(None, problem.areas)),
        "Hours": _describe_hours(*_hours_balance(ward)),
        "Rules": f"{hard} that must hold, {len(problem.rules) - hard} weighted",
        "Aims": listed(ward.names),
        "History": counted(known, "day") if known else "",
        "Rosters": f"{len(ward.workbook.rosters)} in the file" if ward.workbook.rosters else "",
    }
    return {name: text for name, text in facts.items() if text}


def plain_reasons(ward: Ward) -> list[str]:
    """Why no valid roster can exist, where counting alone shows it."""
    explainer = ward.explainer
    if ward.problem.first_open_day and ward.workbook.posted is not None:
        explainer = Explainer(explainer.rulebook.keeping_past(ward.roster().roster))
    return [clash.reason for clash in plain_clashes(explainer)]
