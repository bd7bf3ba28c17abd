"""Rolling forward."""

import datetime as dt
from itertools import groupby, pairwise

import pytest
from wards import codes, judge, rolled, solve, ward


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
        (scored,) = solve(month, 0.1).rosters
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
