"""Changing the inputs, steering and looking, without leaving the terminal."""

from pathlib import Path

from driving import in_event_loop, opened
from textual.events import Key
from wards import codes, folder, judge, rules, ward

from rostertui.jobs.saving import save_rosters
from rostertui.jobs.ward import Ward
from rostertui.sheets.read.changes import posted_before

WEEK = {"days": 7, "staff": "Name\nAda\nBo\nCy", "demand": "Shift,Min\nD,2"}
LINES = {"Ada": "D D D D D", "Bo": "D D . . . D D", "Cy": ". . D D D D D"}
RULES = rules({"Rule": "days in a row", "Max": 5}, {"Rule": "wishes", "Weight": 1})


def exported(lines=LINES, **sheets):
    save_rosters([judge(ward(**WEEK | {"rules": RULES} | sheets), **lines)], Path("week.xlsx"))
    return "week.xlsx"


@in_event_loop
async def test_a_typo_an_impossible_day_and_a_late_request_reach_the_export():
    sheets = {"demand": "Shift,When,Min\nD,,2\nD,3,4", "availability": "Name,1\nCyy,X"}
    month = folder("week", **WEEK | sheets, rules=RULES)
    as_typed = {path: path.read_bytes() for path in month.iterdir()}
    async with opened(month, first='Press Enter to write "Cy" for "Cyy"') as user:
        await user.press("enter", "cannot all be met")
        user.bound_by_work()
        await user.press("s", "Ask for 3 in place of 4")
        await user.press("enter", "Done:")
        await user.press("enter right right right right", "Fri 5 Mar")
        line = codes(user.app.page.entry.scored)
        name = next(name for name in line if line[name][4])
        await user.press("down " * list(line).index(name) + "a", "Wants the day off")
        await user.press("enter", "g shows what it would take")
        await user.press("g", "Who pays")
        await user.press("enter", "Changed: 1 more wish met")
        await user.press("e", "week-roster.xlsx")
        await user.press("enter", "Exported")
    again = Ward.load(Path("week-roster.xlsx"))
    assert again.roster().verdict.valid
    assert codes(again.roster())[name][4] == codes(again.roster())["Cy"][0] == ""
    assert sorted(request.kind for request in again.problem.requests) == ["avoid", "unavailable"]
    assert [need.low for need in again.problem.demand] == [2, 2, 3, 2, 2, 2, 2]
    assert as_typed == {path: path.read_bytes() for path in month.iterdir()}


@in_event_loop
async def test_edits_and_amendments_are_undone_in_turn_and_saved():
    async with opened(exported()) as user:
        await user.press("f enter w", "ok Cy")
        await user.press("enter d", "Demand on Mon 1 Mar")
        await user.type("3")
        await user.press("enter", "now breaks a rule")
        await user.press("u", "Undone: Asked for 3 on D on Mon 1 Mar")
        await user.press("u", "Undone")
        assert codes(user.app.page.entry.scored)["Ada"][0] == "D"
        await user.press("y y", "Redone: Asked for 3")
        await user.press("L", "Max 5, must hold")
        await user.press("enter", "days in a row (Rules row 2)")
        await user.type("soon")
        await user.press("enter", "Nothing was changed")
    async with opened("week.xlsx", first="Asked for 3 on D on Mon 1 Mar.") as user:
        assert user.desk.ward.problem.demand[0].low == 3
        await user.press("u", "Undone")
        assert user.desk.ward.problem.demand[0].low == 2


@in_event_loop
async def test_a_mended_cell_is_saved_while_other_faults_remain():
    month = folder("week", **WEEK, availability="Name,1\nCyy,X\nBo,?!")
    async with opened(month, first="2 problems") as user:
        await user.press("enter", "1 problem must")
    async with opened(month, first="1 problem must") as user:
        await user.press("u", "2 problems")
        await user.press("y", "1 problem must")
        await user.press("m", "Retype")
        await user.type("AL")
        await user.press("enter", "1 day of absence")
        await user.press("a down", "Bo, Mon 1 Mar: Annual leave")


@in_event_loop
async def test_steering_gives_a_roster_that_is_better_on_the_aim():
    async with opened(exported(availability="Name,1\nAda,want off")) as user:
        await user.press("f i", "wishes met: 0 of 1")
        await user.press("enter", 'Set one aim to "better"')
        await user.press("space enter", "1 more wish met")
        assert codes(user.app.page.in_hand().scored)["Ada"][0] == ""


@in_event_loop
async def test_a_month_fits_80_columns_and_one_person_is_a_calendar():
    lines = {"Ada": "D " * 31, "Bo": "D " * 30 + "N"}
    staff = "Name,Hours per week,Hours owed\nAda,35,3\nBo,40,\nChristabel Cedar-Cypress,8,"
    month = exported(lines, days=31, staff=staff, availability="Name,2\nAda,want off")
    async with opened(month) as user:
        await user.press("f enter", "Roster 1")
        assert user.line("Bo").split()[-3:] == ["D", "N", "+71"]
        await user.press("m", "248 worked - 155 contract - 3 owed = +90 h")
        await user.sees("0 of 1 met. Not met: off on Tue 2 Mar")
        await user.sees("29 D 30 D 31 D")
        await user.press("right", "31 N")


@in_event_loop
async def test_one_sickness_follows_another_and_the_export_marks_both():
    async with opened(exported(staff="Name\nAda\nBo\nCy\nDi")) as user:
        await user.press("f enter right r", "2027-03-02")
        await user.press("enter", "2 changes to the posted roster")
        await user.press("r", "Who is absent")
        await user.type("Bo")
        await user.press("down 7 enter", "4 changes to the posted roster")
        await user.press("e", "week-roster.xlsx")
        await user.press("enter", "Exported")
    again = Ward.load(Path("week-roster.xlsx"))
    assert sorted(again.problem.absences) == [(0, 1), (1, 6)]
    assert again.roster().verdict.valid
    assert posted_before(again.workbook) == judge(again, **LINES).roster


@in_event_loop
async def test_a_first_wish_adds_an_aim_and_the_roster_stays_in_view():
    async with opened(exported(rules=rules({"Rule": "shifts", "Max": 4, "Weight": 1}))) as user:
        await user.press("f enter a", "Wants the day off")
        await user.press("enter", "It is not met")
        await user.sees("0 of 1")
        assert user.desk.ward.names == ["shifts", "wishes"]


@in_event_loop
async def test_a_default_rule_is_changed_by_keys_that_arrive_together():
    async with opened(exported(rules=None)) as user:
        await user.press("L", "Min 11, must hold (default)")
        await user.press("enter", "rest hours (default rules)")
        for key in "1", "backspace", "9", "enter":
            user.app.post_message(Key(key, key if key.isdigit() else None))
        await user.sees("Set Min to 9 for rest hours")
        assert user.desk.ward.problem.rules[0].low[0] == 9


@in_event_loop
async def test_keys_that_arrive_together_go_to_the_fields_that_tab_reaches():
    async with opened(exported(rules=None)) as user:
        await user.press("o", "settings")
        for key in "space", "tab", "7", "tab", "3", "enter":
            user.app.post_message(Key(key, key if key.isdigit() else None))
        await user.sees("rosters (7 seconds")
        assert user.desk.options.method != "auto"
        assert user.desk.options.seed == 3
