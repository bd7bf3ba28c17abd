"""The sets of rules that ship with the program, as rows of the Rules sheet."""

import csv
from collections.abc import Sequence

from rostertui.model.faults import refuse_argument
from rostertui.model.names import fold, split_list, suggest
from rostertui.sheets import schema
from rostertui.sheets.book import RawBook, Sheet, as_text
from rostertui.sheets.editing import row_cells, stating_defaults
from rostertui.sheets.read.defaults import RuleRecord, rules_sheet
from rostertui.sheets.read.leftovers import with_own_columns
from rostertui.sheets.read.workbook import read_workbook
from rostertui.sheets.table import Report
from rostertui.starting.kinds import RULE_SETS, shelf
from rostertui.starting.templates import typed

_PRICE = ("Weight", "Objective", "Source")


def set_names(texts: Sequence[str]) -> list[str]:
    names = list(dict.fromkeys(fold(name) for text in texts for name in split_list(text)))
    for name in names:
        if name not in RULE_SETS:
            message = f'There is no rule set "{name}".'
            raise refuse_argument("rules", message, suggest(name, RULE_SETS))
    return names


def set_rows(name: str) -> list[RuleRecord]:
    """A row with a Source alone says what the set leaves unchecked."""
    with (shelf("templates") / "rule-sets" / f"{name}.csv").open(encoding="utf-8") as file:
        return [{k: typed(v) for k, v in row.items() if v} for row in csv.DictReader(file)]


def set_sheet(name: str) -> Sheet:
    return rules_sheet(name, set_rows(name))


def with_rule_sets(book: RawBook, names: Sequence[str]) -> RawBook:
    """A row that the workbook has already is not added again; it gains the Source."""
    rows = [row for name in set_names(names) for row in set_rows(name)]
    if not rows:
        return book
    sheet = _rules_of(book)
    if not any(row.has("Rule") for row in with_own_columns(sheet, schema.RULES, Report()).rows()):
        # The rules that applied while there were none must now be stated, or they would lapse.
        book = stating_defaults(read_workbook(book))
        sheet = _rules_of(book)
    for row in rows:
        sheet = _with_row(sheet, row)
    return book.putting(sheet)


def _rules_of(book: RawBook) -> Sheet:
    sheets = (sheet for sheet in book.sheets if schema.kind_of(sheet.name) is schema.RULES)
    return next(sheets, Sheet(schema.RULES.name, {}))


def _with_row(sheet: Sheet, new: RuleRecord) -> Sheet:
    table = with_own_columns(sheet, schema.RULES, Report())
    source = str(new["Source"])
    says = {name: fold(as_text(value)) for name, value in new.items() if name not in _PRICE}
    for row in table.rows():
        if source in row.text("Source"):
            if row.text("Rule") == new.get("Rule", "") and row.text("Per") == new.get("Per", ""):
                return sheet  # it is there, though its figures may have been edited
            continue
        theirs = {c: fold(row.text(c)) for c in table.columns if row.has(c) and c not in _PRICE}
        theirs.pop(schema.REVIEW.name, None)
        if theirs.get("How") == "strict":  # which asks all that the plain row does
            del theirs["How"]
        if says and theirs == says and row.has("Weight") == ("Weight" in new):
            both = "; ".join(filter(None, [row.text("Source"), source]))
            return sheet.changed(row_cells(table, {row.number: {"Source": both}}))
    return sheet.changed(row_cells(table, {max(table.texts) + 1: new}))
