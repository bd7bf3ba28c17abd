"""The Rules and Objectives sheets."""

import re
from collections.abc import Callable, Mapping, Sequence
from functools import cache, partial

from rostertui.model.faults import Misread, Place
from rostertui.model.problem import Combine, Objective, Rule, Spot
from rostertui.model.words import closest, fold, identity, listed, suggest
from rostertui.rules.registry import RuleKind, rule_kinds
from rostertui.sheets.read.context import Context
from rostertui.sheets.table import Row, Table
from rostertui.sheets.values import read_amount, read_choice, read_hours

COMBINES: dict[str, Combine] = {
    "sum|soma": "sum",
    "squares|quadrados": "squares",
    "worst|pior": "worst",
}
PERS = {"day|dia": "day", "week|semana": "week", "month|mes": "month", "period|periodo": "period"}
_FILTERS = ("Who", "Shifts", "Then", "Areas", "When", "Per", "Min", "Max", "How")
_HARD = ("hard", "rigida", "obrigatoria")


class RuleReader:
    """`staff` holds each person's row, for limits kept in Staff columns."""

    def __init__(self, context: Context, staff: Sequence[Row]) -> None:
        self.context, self.staff = context, staff
        self.limit_columns: set[int] = set()

    def read(self, table: Table) -> list[Rule]:
        rules = []
        for row in table.rows():
            if not row.has("Rule") and any(map(row.has, table.columns)):
                row.fault("Rule", "This row names no rule.", "Pick one, or clear the row.")
            if kind := row.read("Rule", rule_kind):
                _check_columns(row, kind)
                rules.append(self._rule(row, kind))
        return rules

    def _rule(self, row: Row, kind: RuleKind) -> Rule:
        context, problem = self.context, self.context.problem
        posts = row.read("Shifts", context.shift_list) or problem.all_posts
        posts &= problem.posts(None, row.read("Areas", context.areas.many))
        if not posts:
            row.fault("Areas", "None of these Shifts is in these Areas.", "Mend one of the two.")
        spots = row.read("When", partial(context.spots, place=row.place("When")))
        if spots is None:
            spots = tuple(Spot(day, problem.all_posts) for day in context.periods.days)
        narrowed = cache(posts.intersection)
        people = tuple(sorted(row.read("Who", context.who) or range(len(problem.people))))
        groups = (need.members or frozenset(range(len(problem.people))) for need in problem.demand)
        if kind.name == "cover" and row.has("Who") and frozenset(people) not in groups:
            row.fault("Who", "No Demand row asks for this group.", "Name its Group, or clear it.")
        parse = read_hours if kind.in_hours else read_amount
        low, high = (self._limits(row, column, parse) for column in ("Min", "Max"))
        _check_limits(row, kind, [(low[person], high[person]) for person in people])
        weight = None if fold(row.text("Weight")) in _HARD else row.read("Weight", read_amount)
        if row.has("Objective") and not row.has("Weight"):
            row.table.report.note(
                row.place("Weight"), "With no Weight this rule is hard, and its Objective unused."
            )
        hows = {how: how for how in kind.hows}
        return Rule(
            name=kind.name,
            people=people,
            posts=posts,
            spots=tuple(Spot(day, narrowed(named)) for day, named in spots if narrowed(named)),
            low=low,
            high=high,
            then=row.read("Then", context.shift_list),
            per=row.read("Per", _per) or "period",
            how=(hows and row.read("How", partial(read_choice, hows))) or "",
            weight=weight,
            objective="" if weight is None else row.text("Objective") or kind.name,
            label=" ".join(filter(None, map(row.text, ("Shifts", "Areas", "When")))) or "Shifts",
            place=row.place(),
        )

    def _limits(
        self, row: Row, column: str, parse: Callable[[str], float]
    ) -> tuple[float | None, ...]:
        def limits(text: str) -> tuple[float | None, ...]:
            table = self.staff[0].table
            headings = {name: at for at, name in table.texts[table.header].items()} | table.columns
            position = next((at for name, at in headings.items() if fold(name) == fold(text)), None)
            if position is not None:
                self.limit_columns.add(position)
                return tuple(person.read(position, parse) for person in self.staff)
            if re.match(r"[^\W\d]", text):
                message = f'"{text}" is neither a number nor a Staff column.'
                raise Misread(message, suggest(text, headings))
            return (parse(text),) * len(self.staff)

        return row.read(column, limits) or (None,) * len(self.staff)


def rule_kind(text: str) -> RuleKind:
    kinds = rule_kinds()
    for kind in kinds.values():
        if fold(text) in (kind.name, kind.portuguese):
            return kind
    raise Misread(f'There is no rule "{text}".', suggest(text, kinds, len(kinds)))


def _per(text: str) -> str | int:
    if rolling := re.fullmatch(
        r"(?:rolling |any )?([1-9]\d{0,2}) ?(days?|dias?|weeks?|semanas?)", fold(text)
    ):
        return int(rolling[1]) * (1 if rolling[2].startswith("d") else 7)
    return read_choice({**PERS, "7 days": ""}, text)


def _check_columns(row: Row, kind: RuleKind) -> None:
    for column in _FILTERS:
        if row.has(column) and column not in kind.takes:
            takes = listed((name for name in _FILTERS if name in kind.takes), most=9)
            row.fault(
                column,
                f'"{kind.name}" does not use {column}.',
                f"Clear the cell; the rule uses {takes}.",
            )
    for choice in kind.needs:
        if not any(map(row.has, choice)):
            row.fault(choice[-1], f'"{kind.name}" needs {listed(choice, "or")}.', "Fill it in.")


def _check_limits(
    row: Row, kind: RuleKind, limits: list[tuple[float | None, float | None]]
) -> None:
    if any(low is not None and high is not None and low > high for low, high in limits):
        row.fault("Max", "Max is below Min.", "Swap them, or clear one.")
    elif kind.name != "contract hours" and any((high or 0) < 0 for _, high in limits):
        row.fault("Max", "Max is negative.", "Use 0 or more.")
    elif kind.name == "contract hours" and any((low or 0) > 0 for low, _ in limits):
        row.table.report.note(
            row.place("Min"),
            "This Min asks for hours above the contract.",
            "For hours below it, use a minus sign.",
        )


def read_objectives(
    table: Table | None, rules: Sequence[Rule], implied: Mapping[str, Combine]
) -> tuple[Objective, ...]:
    """The objectives that the rules use. `implied` is how those of the default rules combine."""
    used = {identity(rule.objective): rule for rule in reversed(rules) if rule.objective}
    objectives: dict[str, Objective] = {}
    for row in table.rows() if table else ():
        name = row.text("Objective")
        combine = row.read("Combine", partial(read_choice, COMBINES)) or "sum"
        weight = row.read("Weight", read_amount)
        if identity(name) in objectives:
            row.fault("Objective", f'"{name}" is listed twice.', "Keep one row.")
        elif identity(name) in used:
            objectives[identity(name)] = Objective(name, combine, 1 if weight is None else weight)
        else:
            row.table.report.note(
                row.place("Objective"), f'No weighted rule counts towards "{name}".'
            )
    listed_names = [row.text("Objective") for row in table.rows()] if table else []
    for rule in rules:
        key = identity(rule.objective)
        if key and key not in objectives:
            if table and rule.place.row and (match := closest(rule.objective, listed_names, 0.85)):
                place = Place(rule.place.sheet, rule.place.row)
                table.report.fault(
                    place,
                    f'There is no objective "{rule.objective}".',
                    f'Did you mean "{match}"? If not, add it to Objectives.',
                )
            objectives[key] = Objective(rule.objective, implied.get(rule.objective, "sum"))
    return tuple(objectives.values())
