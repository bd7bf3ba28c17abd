"""Changing the rules in place, with or without rows for them."""

from dataclasses import replace
from pathlib import Path

import pytest
from wards import book, judge, rules

from rostertui.jobs.amendments import Amendment, Inputs
from rostertui.jobs.rule_rows import adding_rule_set, rule_rows, with_limits
from rostertui.jobs.saving import save_rosters
from rostertui.jobs.ward import Ward

WEEK = {"days": 7, "demand": "Min,Max\n0,9", "availability": "Name,1\nAda,want off\nBo,want off"}
LINES = {"Ada": "L D . N", "Bo": "D D D D D D D"}
RUNS = {"Rule": "days in a row", "Max": 5}


def changed(name, texts, **sheets):
    """The inputs with a default rule changed, and the ward before."""
    inputs = Inputs(Path("week.xlsx"), book(**WEEK | sheets))
    ward, _ = inputs.read()
    row = next(row for row in rule_rows(ward) if row.is_default and row.rule.name == name)
    return inputs.adding(with_limits(ward, row, texts), ward), ward


@pytest.mark.parametrize("sheet", [None, "Rule,Notes"])
def test_a_default_limit_changes_and_the_other_defaults_stay_through_an_export(sheet):
    inputs, before = changed("rest hours", {"Min": "8"}, rules=sheet)
    save_rosters([judge(inputs.read()[0], **LINES)], Path("out.xlsx"))
    old, new = judge(before, **LINES), Ward.load(Path("out.xlsx")).roster()
    assert [f.term.source.rule for f in old.verdict.broken] == ["rest hours"]
    assert new.verdict.valid
    assert new.ward.problem.objectives == before.problem.objectives
    assert new.verdict.values == old.verdict.values
    assert inputs.stepped(back=True)[0].read()[0].problem.rules == before.problem.rules


def test_a_default_weight_does_not_override_the_workbooks_own_row():
    own = rules({"Rule": "wishes", "Who": "Ada", "Weight": 5}, RUNS)
    inputs, before = changed("wishes", {"Weight": "2"}, rules=own)
    assert judge(before, **LINES).verdict.values == (5 + 1,)
    assert judge(inputs.read()[0], **LINES).verdict.values == (5 + 2,)


def test_a_share_that_stands_in_for_contracts_is_changed_through_their_row():
    sheets = {"staff": "Name\nAda\nBo", "rules": rules({"Rule": "contract hours", "Weight": 3})}
    ward = Ward(book(**sheets), Path("week.xlsx"))
    assert len(ward.problem.rules) == 2
    assert [row.rule.name for row in rule_rows(ward)] == ["contract hours"]


@pytest.mark.parametrize("since", ["Rule,Max\nshifts,4", "Notes,Rule"])
def test_stated_defaults_give_way_to_a_rules_sheet_that_has_changed(since):
    inputs, _ = changed("rest hours", {"Min": "8"}, rules="Rule,Notes")
    assert replace(inputs, book=book(**WEEK, rules=since)).reread()[2] == [*inputs.amendments]


def test_an_added_set_of_rules_hides_no_later_change_to_the_file():
    inputs = Inputs(Path("week.xlsx"), book(**WEEK, rules=rules(RUNS)))
    inputs = inputs.adding(Amendment("Added", adding_rule_set(inputs.read()[0], "eu")))
    ward, lapsed = replace(inputs, book=book(**WEEK, rules=rules(RUNS | {"Max": 3}))).read()
    assert not lapsed
    assert rule_rows(ward)[0].cells["Max"] == "3"
    assert any(row.rule.citation for row in rule_rows(ward))
    assert adding_rule_set(ward, "eu") == []


def test_a_first_set_of_rules_keeps_the_aims_and_what_else_the_sheet_held():
    inputs = Inputs(Path("week.xlsx"), book(**WEEK, rules="Rule,Ours\n,Ask Bo first"))
    before, _ = inputs.read()
    after, lapsed = inputs.adding(Amendment("Added", adding_rule_set(before, "eu"))).read()
    assert not lapsed
    assert after.problem.objectives == before.problem.objectives
    assert "Ask Bo first" in after.workbook.tables["Rules"].sheet.cells.values()
    stated = [row.rule.name for row in rule_rows(after) if not row.is_default]
    assert {each.rule.name for each in before.workbook.defaults} <= set(stated)
