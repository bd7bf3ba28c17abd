"""Rest on the clock."""

from collections.abc import Iterator

from rostertui.model.problem import Problem, Rule
from rostertui.rules.clock import rest_tables
from rostertui.rules.registry import rule
from rostertui.rules.scope import source, successions
from rostertui.rules.terms import Term


@rule(
    "rest hours",
    "horas de descanso",
    takes="Who Shifts Then Areas When Min",
    needs="Min",
    in_hours=True,
)
def rest_hours(problem: Problem, row: Rule) -> Iterator[Term]:
    """Clock time between one day's last shift and the next shift on a later day."""
    for hours in sorted({row.low[person] or 0 for person in row.people} - {0}):
        for gap, tables in rest_tables(problem, row.spots, row.then, round(hours * 60)):
            for person in row.people:
                if row.low[person] == hours:
                    yield from successions(problem, source(row, "hour"), person, gap, tables)
