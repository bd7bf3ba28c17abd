"""Amendments to the Rules sheet: a rule's limits, even if it has no row, and sets of rules."""

from collections.abc import Mapping
from typing import NamedTuple

from rostertui.jobs.amendments import Amendment, Retyped, edits_towards, retyped_cells
from rostertui.jobs.ward import Ward
from rostertui.model.faults import Misread
from rostertui.model.problem import Rule
from rostertui.model.words import listed
from rostertui.rules.registry import rule_kinds
from rostertui.sheets import schema
from rostertui.sheets.book import as_text
from rostertui.sheets.editing import row_cells, stating_defaults
from rostertui.starting.rule_sets import with_rule_sets

RowTexts = dict[str, str]
"""A row's texts, by heading."""


class RuleRow(NamedTuple):
    """The `cells` of a default rule are those of the row that would state it."""

    rule: Rule
    cells: RowTexts

    @property
    def is_default(self) -> bool:
        return not self.rule.place.row

    @property
    def summary(self) -> str:
        return rule_kinds()[self.rule.name].summary

    @property
    def limits(self) -> RowTexts:
        """What can be changed; the limits that are filled come first."""
        takes = rule_kinds()[self.rule.name].takes
        columns = sorted(
            (c for c in ("Min", "Max") if c in takes), key=lambda c: c not in self.cells
        )
        return {column: self.cells.get(column, "") for column in (*columns, "Weight")}

    def __str__(self) -> str:
        columns = (c.name for c in schema.RULES.columns if c.name not in ("Rule", "Objective"))
        said = [f"{column} {self.cells[column]}" for column in columns if column in self.cells]
        return ", ".join(said + ["must hold"] * (self.rule.weight is None))


def rule_rows(ward: Ward) -> list[RuleRow]:
    """The workbook's own rules, and then the default ones."""
    table = ward.workbook.table(schema.RULES)
    cells = {r.number: {c: r.text(c) for c in table.columns if r.has(c)} for r in table.rows()}
    own = [RuleRow(rule, cells[rule.place.row]) for rule in ward.problem.rules if rule.place.row]
    return own + [
        RuleRow(rule, {column: as_text(value) for column, value in row.items() if value != ""})
        for rule, row in ward.workbook.defaults
    ]


def with_limits(ward: Ward, row: RuleRow, texts: Mapping[str, str]) -> Amendment:
    changed = {column: text for column, text in texts.items() if text != row.cells.get(column, "")}
    if not changed:
        raise Misread("No number is changed.")
    what = listed(f"{column} to {text or 'blank'}" for column, text in changed.items())
    workbook, table = ward.workbook, ward.workbook.table(schema.RULES)
    if row.is_default:
        edits = edits_towards(workbook, stating_defaults(workbook, _stating(ward, row, changed)))
    else:
        edits = retyped_cells(table, row_cells(table, {row.rule.place.row: changed}))
    return Amendment(f"Set {what} for {row.rule.name} ({row.rule.place})", edits)


def adding_rule_set(ward: Ward, name: str) -> list[Retyped]:
    """No edits, if the workbook has all of its rules."""
    return edits_towards(ward.workbook, with_rule_sets(ward.workbook.book, [name]))


def _stating(ward: Ward, row: RuleRow, changed: RowTexts) -> dict[int, RowTexts]:
    """The rows to write, by number."""
    rows, free = rule_rows(ward), max(ward.workbook.table(schema.RULES).texts, default=1) + 1
    own = [each for each in rows if not each.is_default]
    if not own:  # the first row would put an end to all the default rules
        return dict(enumerate((e.cells | changed if e == row else e.cells for e in rows), free))
    # Later rows override earlier ones, so the workbook's own rows of this rule move down.
    kin = [each for each in own if each.rule.name == row.rule.name]
    numbers = [*(each.rule.place.row for each in kin), free]
    blank = {column: "" for each in kin for column in each.cells}
    moved = (blank | cells for cells in (row.cells | changed, *(each.cells for each in kin)))
    return dict(zip(numbers, moved, strict=True))
