"""A re-plan changes little, and answers only for the days that it may change."""

import datetime as dt
import json
import random
from dataclasses import replace
from itertools import combinations, product
from pathlib import Path

import numpy as np
import openpyxl
import pytest
from odd_terms import with_odd_terms
from random_wards import tight_ward
from wards import codes, judge, rules, ward

from moea.budget import Budget
from rostertui.jobs import entering, replanning
from rostertui.jobs.amendments import Inputs
from rostertui.jobs.replanning import Replan, first_open_day, prepare
from rostertui.jobs.saving import save_rosters
from rostertui.jobs.solving import Options
from rostertui.jobs.ward import Ward
from rostertui.model.problem import differences, edited
from rostertui.rules.explainer import Explainer
from rostertui.search.kernel.memory import Style
from rostertui.search.kernel.model import Model
from rostertui.search.kernel.moves import MOVE_COUNT
from rostertui.search.kernel.walker import Walker


@pytest.fixture(autouse=True)
def set_today(monkeypatch):
    def set_today(day):
        monkeypatch.setattr(replanning, "today", lambda: dt.date(2027, 2, 28) + dt.timedelta(day))

    set_today(0)
    return set_today


def mended(before, *absences, first_day=None):
    posted = prepare(before, absences, first_day)
    options = Options(work=0.3, threads=1)
    return Replan(posted, posted.ward.problem.first_open_day, options).run().rosters[0]


def short_on_the_first():
    week = ward(days=7, staff="Name\nAda\nBo\nCy", demand="Shift,Min\nD,2")
    return judge(week, Ada="D D D D D D D", Bo=". D D D D D D")


def test_a_gap_in_the_past_is_reported_and_the_export_checks(run):
    save_rosters([short_on_the_first()], Path("posted.xlsx"))
    code, out, _ = run("replan", "posted.xlsx", "-o", "new.xlsx", "--absent", "Ada: 6", "--work", 1)
    assert code == 0
    assert "past mending:\n- Mon 1 Mar: the roster needs 2 on D and has 1" in out
    assert "Sat 6 Mar: off -> D" in out
    assert run("check", "posted.xlsx")[0] == 1
    assert run("check", "new.xlsx")[0] == 0
    assert len(Ward.load(Path("new.xlsx")).roster().verdict.bygone) == 1


def test_asking_for_the_first_day_reopens_it():
    after = mended(short_on_the_first(), first_day=0)
    assert after.verdict.valid
    assert not after.verdict.bygone


def test_sickness_entered_late_changes_nobody_else_on_days_already_worked(set_today):
    set_today(5)
    after = mended(short_on_the_first(), "Ada: 3..6")
    assert after.verdict.valid
    assert codes(after)["Ada"] == ["D", "D", "", "", "", "", "D"]
    assert codes(after)["Cy"] == ["", "", "", "", "D", "D", ""]
    assert [finding.miss.days for finding in after.verdict.bygone] == [(0,), (2,), (3,)]


def test_after_the_period_sickness_is_only_recorded(set_today, run):
    set_today(9)
    save_rosters([short_on_the_first()], Path("posted.xlsx"))
    code, out, _ = run("replan", "posted.xlsx", "-o", "new.xlsx", "--absent", "Ada: 7", "--json")
    assert code == 0
    assert json.loads(out)["rosters"][0]["changes"] == {"Ada": ["Sun 7 Mar: D -> off"]}
    assert run("check", "new.xlsx")[0] == 0


@pytest.mark.parametrize(
    ("rule", "line", "absence", "expected"),
    [
        # What is over its limit gets no further over.
        ({"Rule": "shifts", "Max": 2}, "D D D . D . .", [], "D D D . . . ."),
        ({"Rule": "days in a row", "Max": 2}, "D D D D . D .", [], "D D D . . D ."),
        # What can still be reached must be.
        ({"Rule": "shifts", "Min": 5, "Shifts": "D"}, "D . . . . . .", [], "D . . D D D D"),
        # What cannot is given up.
        ({"Rule": "shifts", "Min": 6}, "D . . . . . .", [], "D . . . . . ."),
        ({"Rule": "days in a row", "Min": 3}, ". . D D D . .", ["Ada: 4..5"], ". . D . . . ."),
    ],
)
def test_rules_that_straddle_the_first_open_day(rule, line, absence, expected):
    alone = ward(days=7, staff="Name\nAda", rules=rules(rule))
    after = mended(judge(alone, Ada=line), *absence, first_day=3)
    assert after.verdict.valid
    assert " ".join(code or "." for code in codes(after)["Ada"]) == expected


def test_shares_that_the_past_left_uneven_may_get_no_worse():
    even = ward(
        days=5,
        staff="Name\nAda\nBo",
        demand="Shift,Min\nD,1",
        rules="Rule,How,Max\neven share,gap,1",
    )
    after = mended(judge(even, Ada="D D D D D"), first_day=4)
    assert after.verdict.valid
    assert codes(after)["Bo"] == ["", "", "", "", "D"]
    assert len(after.verdict.bygone) == 1


@pytest.mark.parametrize("seed", range(24))
def test_the_search_and_the_explainer_excuse_the_same(seed):
    rng = random.Random(seed)
    whole = with_odd_terms(tight_ward(seed, people=3, days=8).explainer.rulebook, seed)
    problem = replace(whole.problem, first_open_day=rng.randint(1, 8))
    choices = [(), (), *((post,) for post in problem.all_posts)]
    posted = tuple(tuple(rng.choices(choices, k=8)) for _ in range(3))
    explainer = Explainer(replace(whole, problem=problem))
    rest = explainer.rulebook.keeping_past(posted)
    model = Model(rest)
    walker = Walker(model, model.encode(posted), np.zeros(len(rest.names)), seed)
    for temperature in 1, 0.3, 0.1, 0.01:
        walker.walk(range(MOVE_COUNT), 3000, Budget(1), Style(temperature, 1))
        roster = model.decode(walker.current().solution)
        verdict, first = explainer.judge(roster), problem.first_open_day
        assert [line[:first] for line in roster] == [line[:first] for line in posted]
        assert (walker.current().violation == 0) == verdict.valid
        assert Explainer(rest).judge(roster).valid == verdict.valid
        assert all(max(finding.miss.days) >= first - 1 for finding in verdict.broken)
        assert all(
            min(finding.miss.days) < first
            for finding in verdict.bygone
            if finding.term.source.rule != "odd"
        )


def sick_on_long_days():
    hours = ward(
        days=7,
        staff="Name,Hours per week\nAda,36\nBo,0",
        shifts="Code,Start,End\nD,07:00,19:00",
        rules="Rule,Weight\ncontract hours,1",
    )
    return judge(hours, Ada=". D D D . . .")


def test_sickness_is_credited_as_the_shifts_posted_through_exports_and_later_replans(run):
    save_rosters([sick_on_long_days()], Path("a.xlsx"))
    for source, out, absence in ("a", "b", "Ada: 1..3"), ("b", "c", "Ada: 3..5"):
        run("replan", f"{source}.xlsx", "-o", f"{out}.xlsx", "--absent", absence, "--work", 0.3)
        assert Ward.load(Path(f"{out}.xlsx")).roster().verdict.values == (0,)
    assert not any(Ward.load(Path("c.xlsx")).roster().roster[0])
    assert run("new", "next.xlsx", "--from", "c.xlsx")[0] == 0
    problem = Ward.load(Path("next.xlsx")).problem
    assert (problem.people[0].owed_minutes, problem.first_open_day) == (0, 0)


def test_sickness_typed_into_the_workbook_is_credited_alike():
    typed = ward(
        days=7,
        staff="Name,Hours per week\nAda,36\nBo,0",
        shifts="Code,Start,End\nD,07:00,19:00",
        availability="Name,1,2,3,4\nAda,sick,sick,sick,sick",
        roster="Name,1,2,3,4,5,6,7\nAda,,D,D,D,,,\nBo,,,,,,,",
        rules="Rule,Weight\ncontract hours,1",
    )
    after = mended(typed.roster())
    assert not any(after.roster[0])
    save_rosters([after], Path("new.xlsx"))
    assert Ward.load(Path("new.xlsx")).roster().verdict.values == (0,)


def test_an_earlier_edit_by_hand_does_not_reopen_the_days_before_an_absence(run):
    save_rosters([short_on_the_first()], Path("posted.xlsx"))
    workbook = openpyxl.load_workbook("posted.xlsx")
    workbook["Roster"]["C6"] = None  # Bo, on the 2nd
    workbook.save("posted.xlsx")
    _, out, _ = run(
        "replan", "posted.xlsx", "-o", "new.xlsx", "--absent", "Ada: 6", "--work", 0.3, "--json"
    )
    assert json.loads(out)["from"] == "2027-03-06"
    assert json.loads(out)["rosters"][0]["change_count"] == 2
    assert run("check", "new.xlsx")[0] == 0
    before = Ward.load(Path("posted.xlsx")).roster()
    inputs = Inputs(before.ward.path, before.ward.workbook.book)
    in_the_ui, _ = inputs.adding(entering.absence(before, ["Ada: 6"], None)).read()
    assert in_the_ui.problem.first_open_day == 5


def small_posted():
    small = ward(
        days=6,
        staff="Name\nAda\nBo\nCy",
        demand="Shift,Min\nD,1\nL,1",
        rules="Rule,Min,Max\nrest hours,11,\nshifts,,5",
    )
    return judge(small, Ada="D D D D D .", Bo="L L L . . D", Cy=". . . L L L")


def fewest_by_brute_force(posted, first_day):
    cells = [(person, day) for person in range(3) for day in range(first_day, 6)]
    for size in range(6):
        for chosen in combinations(cells, size):
            for duties in product([(), (0,), (1,)], repeat=size):
                if posted.ward.explainer.judge(
                    edited(posted.roster, dict(zip(chosen, duties, strict=True))), posted.verdict
                ).valid:
                    return size
    raise AssertionError("no mending was found")


@pytest.mark.parametrize("absence", ["Ada: 3", "Ada: 4", "Ada: 5", "Cy: 4 L", "Bo: 6", "Bo: 3"])
def test_replan_makes_the_proved_fewest_changes_and_keeps_the_past(absence):
    before = small_posted()
    posted = prepare(before, [absence], 2)
    outcome = Replan(posted, 2, Options(work=1, threads=2)).run()
    changes = differences(before.roster, outcome.rosters[0].roster)
    assert outcome.rosters[0].verdict.valid
    assert len(changes) == round(outcome.bound) == fewest_by_brute_force(posted, 2)
    assert all(
        line[:2] == codes(before)[name][:2]
        for each in outcome.rosters
        for name, line in codes(each).items()
    )


def test_night_before_an_absence_is_open_only_if_it_is_still_to_come():
    before = judge(ward(), Ada=". . N")
    posted = prepare(before, ["Ada: 4"], 0)
    assert [first_open_day(posted, 3, dt.date(2027, 3, day)) for day in (1, 4)] == [2, 3]


def test_replan_lists_and_marks_the_changes(run):
    save_rosters([small_posted()], Path("posted.xlsx"))
    code, out, _ = run(
        "replan", "posted.xlsx", "-o", "new.xlsx", "--absent", "Cy: 6", "--from", 3, "--work", 1
    )
    assert code == 0
    assert "Sat 6 Mar: L -> off" in out
    assert run("replan", "posted.xlsx", "-o", "x.xlsx", "--absent", "Cyy: 6")[0] == 2
    workbook = openpyxl.load_workbook("new.xlsx")
    assert (workbook["Roster"]["G7"].value, workbook["Roster"]["G7"].border.left.style) == (
        "sick",
        "thick",
    )
    assert workbook["Roster"]["B7"].border.left.style == "thin"
    assert ("Cy", "Sat 6 Mar", "L", "sick") in list(workbook["Changes"].values)


def test_replan_that_cannot_be_valid_still_changes_little():
    small = ward(days=7, staff="Name\nAda\nBo\nCy", demand="Shift,Min\nD,2")
    before = judge(small, Ada="D D D D D D D", Bo="D D D D . . .", Cy=". . . . D D D")
    posted = prepare(before, ["Ada: 6", "Cy: 6"], 0)
    (least_bad,) = Replan(posted, 0, Options(work=1)).run().rosters[:1]
    assert differences(before.roster, least_bad.roster) == [(0, 5), (1, 5), (2, 5)]
    assert len(least_bad.violations) == 1


def test_an_export_does_not_excuse_an_edit_by_hand_to_a_day_that_a_replan_closed(run):
    closed = ward(days=3, settings="Replanned from,2027-03-03", demand="Shift,Min\nD,1")
    save_rosters([judge(closed, Ada="D D D")], Path("posted.xlsx"))
    workbook = openpyxl.load_workbook("posted.xlsx")
    workbook["Roster"]["C5"] = None
    workbook.save("posted.xlsx")
    assert run("export", "posted.xlsx", "-o", "again.xlsx")[0] == 1
    assert run("check", "again.xlsx")[0] == 1
