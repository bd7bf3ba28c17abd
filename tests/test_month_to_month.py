"""Starting from the user's own roster, and rolling forward."""

import datetime as dt
from itertools import groupby, pairwise
from pathlib import Path

import pytest
from wards import codes, judge, solve, ward

from rostertui import InputError
from rostertui.jobs.saving import save_book, save_rosters
from rostertui.jobs.ward import Ward
from rostertui.sheets.book import Book, Merge, Sheet
from rostertui.starting.adopting import TheirRoster
from rostertui.starting.new import new_book

FEBRUARY = [dt.date(2027, 2, day) for day in range(1, 29)]
PEOPLE = ["Ada Alder", "Bo Birch", "Cy Cedar"]
MEANINGS = {"D": "7:00-19:00", "N": "19h-7h", "F": "off"}
MARCH = dt.date(2027, 3, 1)


def duty(person, date):
    return "DNF"[(person + date.toordinal()) % 3]


def one_header_row():
    header = [
        "Name",
        *(f"{date:%a}"[:2].upper() + f" {date:%d}" for date in FEBRUARY),
        "Target",
        "Balance",
    ]
    rows = [
        [name, *(duty(n, date) for date in FEBRUARY), 160, "+4.00"] for n, name in enumerate(PEOPLE)
    ]
    return Sheet.of("Plan", [["Ward 4, February 2027"], header, *rows, header])


def three_header_rows():
    weeks = [None, "Week", *(f"W{date:%V}" if date.weekday() == 0 else None for date in FEBRUARY)]
    numbers, weekdays = (
        [None, None, *(date.day for date in FEBRUARY)],
        ["No", "Staff", *(f"{date:%a}"[0] for date in FEBRUARY)],
    )
    rows = [
        row
        for n, name in enumerate(PEOPLE)
        for row in ([n + 1, name, *(duty(n, date) for date in FEBRUARY)], [])
    ]
    return Sheet.of("Fevereiro 2027", [weeks, numbers, weekdays, *rows, numbers, weekdays])


def lead_in_and_demand_rows():
    dates = [dt.date(2027, 1, day) for day in range(28, 32)] + FEBRUARY
    rows = [[name, *(duty(n, date) for date in dates)] for n, name in enumerate(PEOPLE)]
    demand = [[f"{code} needed", *[1] * len(dates)] for code in "DN"]
    sheet = Sheet.of(
        "Sheet1",
        [
            ["ESCALA FEVEREIRO/2027"],
            [None, *(date.day for date in dates)],
            *demand,
            *rows,
            ["Total", *[2] * 32],
        ],
    )
    return Sheet(sheet.name, sheet.cells, (Merge(1, 1, 1, 20),))


def dates_in_rows():
    rows = [["Duties 2027"], ["Day", None, "D", "N"]]
    for date in [dt.date(2027, 1, day) for day in range(1, 32)] + FEBRUARY:
        rows += [[f"{date:%B}"]] * (date.day == 1)
        rows.append(
            [
                date.day,
                f"{date:%a}",
                *(name for code in "DN" for n, name in enumerate(PEOPLE) if duty(n, date) == code),
            ]
        )
    return Sheet.of("Sheet1", rows)


@pytest.mark.parametrize(
    "layout", [one_header_row, three_header_rows, lead_in_and_demand_rows, dates_in_rows]
)
def test_their_layout_gives_staff_codes_demand_and_history(layout, run):
    save_book(Book((layout(),)), Path("theirs.xlsx"))
    given = [
        f"--code={code}={text}"
        for code, text in MEANINGS.items()
        if code != "F" or layout is not dates_in_rows
    ]
    assert run("new", "march.xlsx", "--from", "theirs.xlsx", *given)[0] == 0
    made = Ward.load(Path("march.xlsx"))
    problem = made.problem
    assert (problem.calendar.start, problem.calendar.length) == (MARCH, 31)
    assert {(problem.shifts[need.shift].code, need.low) for need in problem.demand} == {
        ("D", 1),
        ("N", 1),
    }
    history = {
        me.name: [problem.duties_code(d) or "F" for d in line]
        for me, line in zip(problem.people, problem.history, strict=True)
    }
    assert history == {
        name: [duty(n, date) for date in FEBRUARY[-14:]] for n, name in enumerate(PEOPLE)
    }
    assert any("Marked for review" in note.message for note in made.workbook.notes)
    assert solve(made).rosters[0].verdict.valid


def test_side_columns_are_inferred_and_codes_are_never_guessed():
    theirs = TheirRoster(Book((one_header_row(),)), "theirs")
    ada = Ward(theirs.book(MEANINGS), Path()).problem.people[0]
    assert (ada.weekly_minutes, ada.owed_minutes) == (40 * 60, -4 * 60)
    with pytest.raises(InputError, match='It is not known how long "D" is'):
        Ward(theirs.book({}), Path())


@pytest.mark.parametrize("name", ["Dias Ferreira", "Day, Ana", "Soma", "Key Osei", "May Teak"])
def test_name_that_looks_like_a_heading_is_still_a_person(name):
    sheet = one_header_row().changed({(4, 1): name})
    assert list(TheirRoster(Book((sheet,)), "theirs").cells) == ["Ada Alder", name, "Cy Cedar"]


def test_month_that_is_unknown_or_does_not_fit_is_refused():
    for title, fault in ("Ward 4", "not clear which month"), ("April 2027", "do not fit the month"):
        with pytest.raises(InputError, match=fault):
            TheirRoster(Book((one_header_row().changed({(1, 1): title}),)), "theirs")


def rolled(scored):
    save_rosters([scored], Path("month.xlsx"), force=True)
    return Ward(new_book(None, None, Path("month.xlsx"), {}), Path("next.xlsx"))


def test_rolling_forward():
    march = ward(
        days=31,
        staff=(
            "Name,Hours per week,Hours owed,Unavailable,Phone\n"
            "Ada,7,2,Mon; 14; D15T1; 2nd Sat; 2027-03-20; 2027-04-20,123\nBo,7,,,"
        ),
        demand="Shift,When,Min,Max\nN,,0,1\nD,10..12,0,2",
        availability="Name,2027-03-30,2027-04-02\nBo,AL,X",
        rules="Rule,Shifts,Min,Weight\nrest hours,,11,\neven share,N,,1",
        history="Name,N total,N share\nAda,3,4\nBo,5,4",
    )
    april = rolled(judge(march, Ada=". " * 29 + "N N"))
    problem = april.problem
    assert (problem.calendar.start, problem.calendar.length) == (dt.date(2027, 4, 1), 30)
    assert [me.owed_minutes / 60 for me in problem.people] == [31 + 2 - 16, 31 - 1]
    assert problem.history[0] == ((),) * 12 + ((2,), (2,))
    assert april.workbook.tables["Staff"].texts[2] == {
        1: "Ada",
        2: "7",
        3: "17",
        4: "Mon; 2nd Sat; 2027-04-20",
        5: "123",
    }
    assert {need.shift for need in problem.demand} == {2}
    assert [(r.person, r.spots[0].day) for r in problem.requests if r.person] == [(1, 1)]
    assert [carried.total for carried in problem.carried.values()] == [5, 5]
    assert sum(carried.share for carried in problem.carried.values()) == pytest.approx(10)
    assert april.rosters == []


def test_a_year_of_rolled_months_keeps_the_rules_and_the_shares():
    contracts = {"Ada": 40, "Bo": 40, "Cy": 40, "Di": 40, "Ed": 20, "Flo": 30, "Gus": 40}
    joins = {"Gus": dt.date(2027, 4, 1)}
    month = ward(
        start="2027-01-01",
        days=31,
        staff="Name,Hours per week,From\n"
        + "\n".join(f"{n},{h},{joins.get(n, '')}" for n, h in contracts.items()),
        demand="Shift,Min\nD,2\nL,1\nN,1",
        rules="""
            Rule,Shifts,When,Per,Min,Max,How,Weight,Objective
            rest hours,,,,11,,,,
            days in a row,,,,,5,,,
            days in a row,N,,,,3,,,
            hours,,,7 days,,48,,,
            even share,N,,,,,share,1,fair
            even share,,weekends,,,,share,1,fair""",
        objectives="Objective,Combine\nfair,squares",
    )
    year = {name: [] for name in contracts}
    for _ in range(12):
        (scored,) = solve(month, 0.25).rosters
        for name, line in codes(scored).items():
            year[name] += line
        month = rolled(scored)
    dates = [dt.date(2027, 1, 1) + dt.timedelta(day) for day in range(365)]
    present = [[name for name in contracts if date >= joins.get(name, date)] for date in dates]
    for name, line in year.items():
        assert not {("L", "D"), ("N", "D"), ("N", "L")} & set(pairwise(line))
        assert max(len(list(run)) for works, run in groupby(line, bool) if works) <= 5
        assert "NNNN" not in "".join(code or "." for code in line)
        part = [
            contracts[name] / sum(map(contracts.get, there)) * (name in there) for there in present
        ]
        weekend = [day for day, date in enumerate(dates) if date.weekday() >= 5]
        assert line.count("N") == pytest.approx(sum(part), abs=2)
        assert sum(bool(line[day]) for day in weekend) == pytest.approx(
            4 * sum(part[day] for day in weekend), abs=2
        )
    assert all(
        sorted(filter(None, day)) == ["D", "D", "L", "N"]
        for day in zip(*year.values(), strict=True)
    )
