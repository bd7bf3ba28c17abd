"""Hours on contract, and what leave takes off them."""

from rostertui.model.problem import Problem


def daily_minutes(problem: Problem, person: int) -> float | None:
    """The contract spread over calendar days; None for someone without one."""
    me = problem.people[person]
    if me.period_minutes is not None:
        return me.period_minutes / max(1, sum(d in me.employed for d in problem.calendar.days))
    return None if me.weekly_minutes is None else me.weekly_minutes / 7


def minutes_due(problem: Problem, person: int, days: range) -> float | None:
    """The contract over these days, less the credit for leave."""
    daily = daily_minutes(problem, person)
    if daily is None:
        return None
    due = 0.0
    for day in days:
        if day in problem.people[person].employed:
            absence = problem.absences.get((person, day))
            credit = absence.code.minutes if absence else 0
            due += daily - (daily if credit is None else credit)
    return round(due, 8)  # seven sevenths must make a whole


def period_target(problem: Problem, person: int) -> float | None:
    """The minutes that would leave the person owing nothing at the end of the period."""
    due = minutes_due(problem, person, problem.calendar.days)
    return None if due is None else due + problem.people[person].owed_minutes
