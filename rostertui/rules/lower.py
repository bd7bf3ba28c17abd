"""From a problem to its terms."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, replace
from math import hypot

from rostertui.model.faults import Place
from rostertui.model.problem import Combine, Duties, Objective, Problem, Roster, Spot
from rostertui.rules.basics import availability_terms, sharing_terms
from rostertui.rules.catalogue.cover import demand_terms
from rostertui.rules.registry import rule_kinds
from rostertui.rules.terms import Cell, Source, Term

CHANGES = "changes"
Pins = Mapping[tuple[int, int], Duties]


@dataclass(frozen=True, eq=False)
class Rulebook:
    """Everything that a roster is judged by."""

    problem: Problem
    terms: tuple[Term, ...]
    objectives: tuple[Objective, ...]

    @property
    def names(self) -> list[str]:
        return [objective.name for objective in self.objectives]

    def caring_for(self, names: Collection[str]) -> "Rulebook":
        """With these objectives alone."""
        terms = tuple(
            t for t in self.terms if t.source.weight is None or t.source.objective in names
        )
        return Rulebook(self.problem, terms, tuple(o for o in self.objectives if o.name in names))

    def pinned(self, pins: Pins) -> "Rulebook":
        """With these (person, day) cells held as they are."""
        origin = Source("pinned", Place(), "shift")
        spots: dict[int, list[Spot]] = {}
        for (person, day), duties in sorted(pins.items()):
            spots.setdefault(person, []).append(Spot(day, frozenset(duties)))
        held = (Cell(origin, person, tuple(mine), "exactly") for person, mine in spots.items())
        return replace(self, terms=(*self.terms, *held))

    def counting_changes(self, posted: Roster) -> "Rulebook":
        """With a first objective: the cells that differ from a posted roster."""
        name = f"{CHANGES} to the posted roster" if CHANGES in self.names else CHANGES
        origin = Source(CHANGES, Place(), "change", 1, name)
        lines = (tuple(Spot(d, frozenset(x)) for d, x in enumerate(line)) for line in posted)
        terms = (Cell(origin, person, spots, "exactly") for person, spots in enumerate(lines))
        return Rulebook(self.problem, (*self.terms, *terms), (Objective(name), *self.objectives))


def lower(problem: Problem) -> Rulebook:
    kinds = rule_kinds()
    terms = [*demand_terms(problem), *availability_terms(problem), *sharing_terms(problem)]
    for rule in problem.rules:
        terms += kinds[rule.name].lower(problem, rule)
    priced = tuple(term for term in terms if term.source.weight != 0)
    return Rulebook(problem, priced, problem.objectives)


def combine(how: Combine, burdens: Iterable[float]) -> float:
    if how == "squares":
        return hypot(*burdens)
    return max(burdens) if how == "worst" else sum(burdens)
