"""A row for each person, and a morning and an afternoon under each date."""

import csv
from pathlib import Path

from own_sheets import MARCH, PEOPLE, code, read, sheet, truth, worked

from rostertui.jobs.saving import save_book
from rostertui.jobs.ward import Ward
from rostertui.sheets.book import RawBook
from rostertui.sheets.files.opening import open_book
from rostertui.starting.kept_layout import SHEET, their_reading

ROOMS = {"E": "MRI", "L": "CT", "N": "Lab"}
DAYS = MARCH[:28]


def rooms(person, date):
    return [ROOMS.get(code(person, day)) for day in (date, MARCH[date.day])]


def sessions(*below):
    dates = [cell for date in DAYS for cell in (date, None)]
    lines = ([p, *(room for date in DAYS for room in rooms(p, date))] for p in PEOPLE)
    return [["Name", *dates], [None, *["am", "pm"] * len(DAYS)], *lines, *below]


def meanings(theirs, given=None):
    return {code: str(meaning) for code, meaning in theirs.meanings(given or {}).items()}


def test_each_half_of_the_day_is_a_shift_of_its_own():
    theirs = read(sessions())
    assert worked(theirs) == {
        (person, date, f"{room} {part}")
        for person in PEOPLE
        for date in DAYS
        for room, part in zip(rooms(person, date), ("am", "pm"), strict=True)
        if room
    }
    assert (meanings(theirs)["CT am"], meanings(theirs)["CT pm"]) == ("08:00-13:00", "13:00-18:00")


def test_the_key_may_give_the_halves_times_and_an_absence():
    theirs = read(sessions([], [], ["am 08:30-12:30, pm 13:30-17:30"], ["Lab = leave"]))
    found = meanings(theirs)
    assert (found["CT am"], found["MRI pm"]) == ("08:30-12:30", "13:30-17:30")
    assert (found["Lab am"], found["Lab pm"]) == ("leave", "leave")


def test_leave_is_for_the_day_and_a_meaning_for_both_halves():
    rows = sessions()
    rows[2][1:3] = "A/L", "A/L"
    found = meanings(read(rows), {"lab": "off", "CT pm": "4h"})
    assert [found[c] for c in ("A/L", "Lab am", "Lab pm", "CT pm")] == ["leave", "off", "off", "4h"]


def test_each_session_is_written_in_its_half(run):
    with Path("ours.csv").open("w", newline="") as file:
        csv.writer(file).writerows(sessions())
    assert run("new", "april.xlsx", "--from", "ours.csv")[0] == 0
    assert run("solve", "april.xlsx", "-o", "roster.xlsx", "--work", "0.2")[0] == 0
    assert run("export", "roster.xlsx", "-o", "out.csv", "--like", "ours.csv")[0] == 0
    ward = Ward.load(Path("roster.xlsx"))
    _, parts, ada, *_ = csv.reader(Path("out.csv").read_text("utf-8-sig").splitlines())
    written = [f"{room} {part}" for room, part in zip(ada[1:], parts[1:], strict=True) if room]
    held = [ward.problem.post_code(post) for day in ward.roster().roster[0] for post in day]
    assert sorted(written) == sorted(held) != []


def test_a_workbook_that_has_the_codes_without_their_halves_is_read_as_it_was():
    save_book(RawBook((sheet(sessions()),)), Path("ours.xlsx"))
    ours = RawBook((sheet([["Code", room, room] for room in ROOMS.values()], SHEET),))
    reading = their_reading(open_book(Path("ours.xlsx")), "ours", ours)
    assert {duty.code for duty in reading.duties} == set(ROOMS.values())


def ticks(parts):
    dates = [cell for date in DAYS for cell in (date, None)]
    lines = ([p, *("X" * (code(p, d) == c) for d in DAYS for c in "EN")] for p in PEOPLE)
    return sheet([["Midwife", *dates], [None, *parts * len(DAYS)], *lines], merges=[(1, 1, 2, 1)])


def test_ticks_have_their_shifts_under_a_heading_that_is_merged_down():
    assert worked(read(ticks(["E", "N"]))) == {each for each in truth(DAYS) if each[2] != "L"}


def test_leave_that_was_merged_over_both_halves_gives_way_to_sessions(run):
    rows = sessions()
    rows[2][1:] = ["A/L", None] * 24 + rows[2][49:]
    merges = [(3, column, 3, column + 1) for column in range(2, 50, 2)]
    save_book(RawBook((sheet(rows, merges=merges),)), Path("ours.xlsx"))
    assert run("new", "april.xlsx", "--from", "ours.xlsx")[0] == 0
    assert run("solve", "april.xlsx", "-o", "roster.xlsx", "--work", "0.2")[0] == 0
    assert run("export", "roster.xlsx", "-o", "out.xlsx", "--like", "ours.xlsx")[0] == 0
    (plan,) = (each for each in open_book(Path("out.xlsx")).sheets if each.name == "Plan")
    assert [merge for merge in plan.merges if merge.top == 3] == []
