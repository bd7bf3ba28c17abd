"""Changes to the inputs mean what they say, or lapse; they never land in another cell."""

import datetime as dt
from dataclasses import replace
from pathlib import Path

import pytest
from wards import book, rules, solve

from rostertui import InputError
from rostertui.jobs import entering
from rostertui.jobs.amendments import Amendment, Entered, Inputs
from rostertui.jobs.remedying import carrying_out
from rostertui.jobs.rule_rows import rule_rows, with_limits
from rostertui.jobs.spelling import Speller
from rostertui.model.faults import Misread

WEEK = {"days": 7, "demand": "Shift,Min\nD,2", "availability": "Name,1,2\nAda,want D,\nBo,,"}
REST, RUNS = {"Rule": "rest hours", "Min": 11}, {"Rule": "days in a row", "Max": 5}


def inputs(**sheets):
    return Inputs(Path("week.xlsx"), book(**WEEK | sheets))


def amended(given, make):
    ward, _ = given.read()
    return given.adding(make(ward), ward)


def away(ward):
    return {(ward.problem.people[p].name, day) for p, day in ward.problem.absences}


def leave_for_ada(ward):
    return entering.availability(ward, 0, entering.read_days(ward, "1; 5..6"), "AL")


def test_leave_takes_the_place_of_a_wish_and_is_undone_and_redone():
    with_leave = amended(inputs(), leave_for_ada)
    ward, _ = with_leave.read()
    assert (away(ward), ward.problem.requests) == ({("Ada", 0), ("Ada", 4), ("Ada", 5)}, ())
    undone, told = with_leave.stepped(back=True)
    assert told == 'Undone: Entered "AL" for Ada on Mon 1 Mar and Fri 5 Mar to Sat 6 Mar'
    assert [request.kind for request in undone.read()[0].problem.requests] == ["want"]
    assert away(undone.stepped(back=False)[0].read()[0]) == away(ward)


@pytest.mark.parametrize(
    ("changed", "stays"),
    [
        ({"availability": "Name,2027-03-02,2027-03-01\nCy,,\nBo,,\nAda,,want D"}, True),
        ({"availability": "Name,1\nAda,AL"}, True),
        ({"availability": "Name,1\nAda,N"}, False),
        ({"staff": "Name\nBo\nCy", "availability": None}, False),
        ({"start": "2027-04-01"}, False),
        ({"shifts": "Code,Hours\nD,8"}, False),
    ],
)
def test_an_entry_follows_its_person_and_day_or_lapses(changed, stays):
    later = replace(amended(inputs(), leave_for_ada), book=book(**WEEK | changed))
    kept, ward, lapsed = later.reread()
    assert (len(kept.amendments), len(lapsed)) == (stays, not stays)
    assert away(ward) == ({("Ada", 0), ("Ada", 4), ("Ada", 5)} if stays else set())


def test_demand_changes_on_the_days_named_alone():
    given = amended(inputs(), lambda ward: entering.demand(ward, 0, ["1-3"], [0, 2]))
    needs = [(need.low, need.high) for need in given.read()[0].problem.demand]
    assert needs == [(1, 3), (2, 2), (1, 3), *[(2, 2)] * 4]


@pytest.mark.parametrize("text", ["few", "3-1", "2", "-1", "1.5"])
def test_demand_that_cannot_be_meant_is_refused(text):
    with pytest.raises(Misread):
        entering.demand(inputs().read()[0], 0, [text], [0])


def test_a_limit_follows_its_row_or_lapses():
    def eased(most):
        return lambda ward: with_limits(ward, rule_rows(ward)[-1], {"Max": most})

    def limits(*rows):
        ward = replace(given, book=book(**WEEK, rules=rules(*rows))).reread()[1]
        return [rule.high[0] for rule in ward.problem.rules if rule.name == RUNS["Rule"]]

    wishes = {"Rule": "wishes", "Weight": 1}
    given = amended(amended(inputs(rules=rules(wishes, REST, RUNS)), eased("6")), eased("7"))
    assert limits(wishes, REST, RUNS) == [7]
    assert limits(wishes, REST, RUNS | {"Max": 3}, RUNS) == [3, 7]
    assert limits(wishes, REST, RUNS | {"Max": 4}) == [4]


def speller(given):
    with pytest.raises(InputError) as error:
        given.read()
    return Speller(given.retyped()[0], error.value.faults)


@pytest.mark.parametrize(
    ("sheets", "title"),
    [
        ({"availability": "Name,1\nAdda,AL"}, '"Ada" for "Adda" (Availability!A2)'),
        ({"availability": "Name,1,2\nAda,ALL,X; ALL"}, '"AL" for "ALL" (2 cells)'),
        ({"availability": "Name,1\nAda,want Nigth"}, '"Night" for "Nigth" (Availability!B2)'),
        ({"rules": "Rule,Min\nrest huors,11"}, '"rest hours" for "rest huors" (Rules!A2)'),
        ({"staff": "Name,Unavailible\nAda,\nBo,"}, '"Unavailable" for "Unavailible" (Staff!B1)'),
        ({"availability": None, "availabilty": "Name"}, '"Availability" for "Availabilty"'),
    ],
)
def test_a_suggested_spelling_mends_the_fault(sheets, title):
    given = inputs(**sheets)
    suggestion = speller(given).first_suggestion()
    assert suggestion.title.startswith(f"Wrote {title}")
    assert given.adding(suggestion).read()[1] == []


def test_a_doubtful_spelling_is_not_suggested():
    given = inputs(staff="Name\nAda Ash\nAda Birch", availability="Name,1\nAda,AL")
    assert speller(given).first_suggestion() is None


@pytest.mark.parametrize(
    ("sheets", "titles"),
    [
        (
            {"availability": "Name,2\nAda,AL\nBo,X"},
            {"Asked for 1 on D on Tue 2 Mar", 'Cleared "AL" for Ada on Tue 2 Mar'},
        ),
        (
            {
                "staff": "Name\nAda",
                "availability": None,
                "demand": "Shift,When,Min\nD,1..6,1",
                "rules": rules(RUNS),
            },
            {"Set Max to 6 for days in a row (Rules row 2)"},
        ),
    ],
)
def test_a_remedy_becomes_an_amendment_under_which_its_roster_holds(sheets, titles):
    given = inputs(**sheets)
    ward, _ = given.read()
    made = {}
    for remedy in solve(ward, work=0.2).diagnosis.checked:
        if amendment := carrying_out(remedy, given, ward):
            judged = given.adding(amendment, ward).read()[0].judge(remedy.roster, "")
            made[amendment.title] = len(judged.verdict.broken) <= remedy.left
    assert made.keys() >= titles
    assert all(made.values())


def test_an_entry_for_the_day_after_the_period_lapses():
    late = Amendment("Entered", [Entered("Ada", dt.date(2027, 3, 15), "AL")])
    assert Inputs(Path("fortnight.xlsx"), book(days=14), (late,)).read()[1] == [late]
