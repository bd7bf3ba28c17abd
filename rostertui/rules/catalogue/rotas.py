"""Group rotas: a month of leave, a month in one area."""

from collections.abc import Iterator

from rostertui.model.problem import Problem, Rule, Spot
from rostertui.rules.registry import rule
from rostertui.rules.scope import in_period, source
from rostertui.rules.terms import Cell, Term


@rule("on leave", "de ferias", takes="Who When", needs="Who When")
def on_leave(problem: Problem, row: Rule) -> Iterator[Term]:
    """Who is away on the days of When, with hours credited."""
    if row.weight is not None:  # a hard row is read as absences, which `basics` lowers
        yield from (Cell(source(row, "shift"), p, in_period(row.spots)) for p in row.people)


@rule("only", "somente", takes="Who Shifts Areas When", needs="Shifts|Areas")
def only(problem: Problem, row: Rule) -> Iterator[Term]:
    """On the days of When, Who works nothing but these Shifts and Areas."""
    others = tuple(Spot(day, problem.all_posts - posts) for day, posts in in_period(row.spots))
    return (Cell(source(row, "shift"), person, others) for person in row.people)


@rule("reserved", "reservado", takes="Who Shifts Areas When", needs="Who")
def reserved(problem: Problem, row: Rule) -> Iterator[Term]:
    """On the days of When, nobody but Who works these Shifts and Areas."""
    spots = in_period(row.spots)
    others = sorted(set(range(len(problem.people))) - set(row.people))
    return (Cell(source(row, "shift"), person, spots) for person in others)
