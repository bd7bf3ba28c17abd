"""Small changes to the input that resolve a clash, each checked by finding the roster."""

from collections import defaultdict
from dataclasses import replace
from functools import partial
from itertools import zip_longest
from typing import NamedTuple

import numpy as np

from moea.budget import Budget
from rostertui.model.problem import Objective
from rostertui.model.words import counted, number
from rostertui.rules.explainer import Explainer, Finding, Verdict
from rostertui.rules.lower import Rulebook
from rostertui.rules.sentences import BAN_REASONS, cite, name_posts
from rostertui.rules.terms import Cell, Cover, Term
from rostertui.search.diagnosis.clash import Clash
from rostertui.search.kernel.model import Model
from rostertui.search.kernel.walker import Walker
from rostertui.search.methods.anneal import cool
from rostertui.search.methods.soundness import make_sound

_MOST_TRIED = 6
_BENT = "bent"


class Remedy(NamedTuple):
    """`left` counts the rules that are still broken after `changes` changes."""

    left: int
    changes: int
    text: str


def _candidates(clash: Clash) -> list[list[Term]]:
    """Each input cell or row in the clash, taking turns among the kinds of rule."""
    by_rule: dict[str, dict[object, dict[int, Term]]] = defaultdict(lambda: defaultdict(dict))
    for _, term in clash.pieces:
        if term.source.rule not in ("not employed", "overlapping shifts"):
            by_rule[term.source.rule][term.source.place][id(term)] = term
    turns = zip_longest(*(places.values() for places in by_rule.values()))
    candidates = [list(terms.values()) for turn in turns for terms in turn if terms]
    every_need = [term for terms in by_rule["cover"].values() for term in terms.values()]
    return [
        *candidates[: _MOST_TRIED - 1],
        *([every_need] if len(by_rule["cover"]) > 1 else candidates[_MOST_TRIED - 1 : _MOST_TRIED]),
    ]


def _try(clash: Clash, least_bad: Verdict, bendable: list[Term], budget: Budget) -> Remedy | None:
    """Let some terms bend, as little as possible, and see whether the rest can then hold."""
    bent = {id(term) for term in bendable}
    terms = tuple(
        replace(term, source=term.source._replace(weight=1, objective=_BENT))
        if id(term) in bent
        else term
        for term in least_bad.rulebook.terms
        if term.source.weight is None
    )
    rulebook = Rulebook(least_bad.rulebook.problem, terms, (Objective(_BENT),))
    model = Model(rulebook)
    walker = Walker(model, model.encode(least_bad.roster), np.ones(1), seed=0)
    make_sound(walker, budget.part(budget.left / 2))
    cool(walker, budget.part(min(budget.left, 0.2)), heat=0.5)
    verdict = Explainer(rulebook).judge(model.decode(walker.best().solution))
    changes = [finding for finding in verdict.findings if not finding.hard]
    in_clash = {id(piece.whole) for piece in clash.pieces}
    resolved = not any(id(finding.term) in in_clash for finding in verdict.broken)
    if not changes or not resolved or len(verdict.broken) >= len(least_bad.broken):
        return None
    text = "; ".join(_change(verdict, finding) for finding in changes[:3])
    text += f"; and {len(changes) - 3} more like these" if len(changes) > 3 else ""
    left = len(verdict.broken)
    outcome = (
        f"That leaves {counted(left, 'other problem')}." if left else "That gives a valid roster."
    )
    return Remedy(left, len(changes), f"{text[0].upper()}{text[1:]}. {outcome}")


def _change(verdict: Verdict, finding: Finding) -> str:
    problem, (term, miss) = verdict.rulebook.problem, finding
    day = problem.calendar.label(miss.days[0])
    if isinstance(term, Cover) and term.source.rule == "cover":
        asked, verb = (term.low, "ask for") if miss.found < term.low else (term.high, "allow")
        count = f"{number(miss.found)} {term.group}".strip()
        return (
            f"{verb} {count} in place of {number(asked)} on {name_posts(problem, term.posts)} "
            f"on {day} ({term.source.place})"
        )
    if isinstance(term, Cell) and term.source.rule in BAN_REASONS:
        duties = problem.duties_code(verdict.roster[term.person][miss.days[0]])
        return (
            f"let {problem.people[term.person].name} work {duties} on {day} ({term.source.place})"
        )
    if isinstance(term, Cell) and term.mode != "avoid":
        return f"free {problem.people[term.person].name}'s shift on {day} ({cite(term.source)})"
    return f"make an exception for {verdict.tell(finding).removesuffix('.')}"


def find_remedies(clash: Clash, least_bad: Verdict, budget: Budget, workers: int) -> list[str]:
    trials = [partial(_try, clash, least_bad, terms) for terms in _candidates(clash)]
    remedies = []
    for first in range(0, len(trials), workers):
        if not budget.over:
            share = budget.left / -(-(len(trials) - first) // workers)
            remedies += budget.side_by_side(trials[first : first + workers], share)
    return list(dict.fromkeys(remedy.text for remedy in sorted(filter(None, remedies))))
