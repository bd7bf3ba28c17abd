"""Sheets with a list under each date, in which the shifts stand among the names."""

from pathlib import Path

import pytest
from own_sheets import (
    APRIL,
    MARCH,
    PEOPLE,
    POSTS,
    asked,
    code,
    on,
    read,
    sheet,
    truth,
    turned,
    worked,
)

FOUR_WEEKS = MARCH[:28]


def weeks(columns_of):
    """`columns_of` gives the columns under a date."""
    rows = []
    for start in range(0, 28, 7):
        columns = []
        for date in MARCH[start : start + 7]:
            first, *rest = columns_of(date)
            columns += [[date, *first], *([None, *column] for column in rest)]
        rows += [*turned(columns), []]
    return rows


def on_duty(date):
    return [person for person in PEOPLE if code(person, date)]


def pairs(date, spell=str):
    return [list(map(spell, on_duty(date))), [POSTS[code(p, date)] for p in on_duty(date)]]


def captioned(date):
    lists = ([post, *(p for p in PEOPLE if code(p, date) == c)] for c, post in POSTS.items())
    shifts = list(lists)
    return [[text for each in shifts[:: 1 if date.day % 2 else -1] for text in each]]


@pytest.mark.parametrize("columns_of", [pairs, lambda date: pairs(date)[::-1], captioned])
def test_the_shift_is_beside_each_name_or_over_it(columns_of):
    theirs = read(weeks(columns_of))
    assert (worked(theirs), asked(theirs)) == (truth(FOUR_WEEKS, POSTS), "")
    assert "a list of names and shifts under each date" in theirs.summary(theirs.suggestions)


def test_surnames_may_come_first():
    def surname_first(name):
        return ", ".join(name.upper().split()[::-1])

    theirs = read(weeks(lambda date: pairs(date, surname_first)))
    assert worked(theirs) == {(surname_first(p), *rest) for p, *rest in truth(FOUR_WEEKS, POSTS)}


def test_two_columns_of_people_are_no_pairs():
    def two_names(date):
        return [[PEOPLE[date.day % 3]], [PEOPLE[3 + date.day % 4]]]

    assert set(read(weeks(two_names)).people) == set(PEOPLE)


def test_a_shift_can_be_left_out():
    theirs = read(weeks(captioned), leave_out=frozenset({"Late"}))
    assert worked(theirs) == {each for each in truth(FOUR_WEEKS, POSTS) if each[2] != "Late"}


def coloured_calendar():
    colours = dict(zip(PEOPLE, ["FF0000", "00FF00", "0000FF", "FFFF00"], strict=False))
    rows, fills = [["March 2027"], ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"]], {}
    for start in range(0, 28, 7):
        rows += [[date.day for date in MARCH[start : start + 7]], []]
        fills |= {(len(rows), n + 1): colours[PEOPLE[(start + n) % 4]] for n in range(7)}
    for row, (person, colour) in enumerate(colours.items(), 3):
        rows[row - 1] += [None] * (9 - len(rows[row - 1])) + [person]
        fills[row, 10] = colour
    return sheet(rows, colours=fills)


def test_a_key_may_give_each_person_a_colour():
    theirs = read(coloured_calendar())
    assert worked(theirs) == {(PEOPLE[n % 4], d, "Duty") for n, d in enumerate(FOUR_WEEKS)}
    assert 'Empty cells of this colour are taken for "Ada Alder"' in asked(theirs)


def test_such_a_sheet_is_not_filled_in(run):
    lines = (",".join("" if v is None else str(v) for v in row) for row in weeks(captioned))
    Path("ours.csv").write_text("\n".join(lines))
    assert run("new", "april.xlsx", "--from", "ours.csv")[0] == 0
    assert run("solve", "april.xlsx", "-o", "roster.xlsx", "--work", "0.1")[0] == 0
    status, _, errors = run("export", "roster.xlsx", "-o", "out.xlsx", "--like", "ours.csv")
    assert (status, Path("out.xlsx").exists()) == (2, False)
    assert "has a list under each date. It can be read, but not filled in." in errors


def test_a_line_that_is_empty_on_every_day_does_not_end_the_lists():
    rows = weeks(lambda date: [[*side[:2], None, *side[2:]] for side in pairs(date)])
    assert worked(read(rows)) == truth(FOUR_WEEKS, POSTS)


def test_initials_beside_posts_are_taken_for_the_names_and_asked_about():
    rooms = dict(
        zip(PEOPLE, ["North", "South", "East", "West", "Upper", "Lower", "Inner"], strict=True)
    )
    initials = {person: f"{person[0]}Q{person[0]}" for person in PEOPLE}

    def rooms_first(date):
        return [[f"{rooms[p]} Court" for p in on_duty(date)], [initials[p] for p in on_duty(date)]]

    rows = weeks(rooms_first)
    theirs = read(rows)
    assert "is taken for a name, and" in asked(theirs)
    assert set(theirs.people) == set(initials.values())
    assert "North Court" in read(rows, labels_in="A").people
    rows[1][:2] = [" ".join(rows[1][:2]), None]
    assert worked(read(sheet(rows, merges=[(2, 1, 2, 2)]))) == worked(theirs)


def numbered_list(month=lambda date: None):
    duties = sorted(truth(MARCH + APRIL if month(MARCH[0]) else MARCH), key=lambda duty: duty[1])
    rows = ([month(date), date.day, shift, person] for person, date, shift in duties)
    return [[None, "日付", "シフト", "担当者"], *rows]


def test_a_list_may_give_each_rows_month_before_its_day():
    theirs = read(numbered_list(lambda date: f"{date:%Y-%m}"))
    assert (worked(theirs), asked(theirs)) == (truth(MARCH + APRIL), "")


def test_a_list_with_only_the_days_numbers_asks_for_the_month():
    first = read(numbered_list()).questions({})[0]
    assert first.grave and "not clear which month" in first.fault.message
    assert worked(read(numbered_list(), month=MARCH[0])) == truth()


def test_rows_of_a_list_that_the_month_is_too_short_for_are_asked_about():
    assert "April 2027 is too short" in asked(read(numbered_list(), month=APRIL[0]))


def test_a_list_by_person_is_a_list_wherever_its_longest_run_of_dates_is():
    duties = sorted(duty for duty in truth() if duty[2] == "N")
    rows = [[date, person.split()[0].lower(), "OR", "final"] for person, date, _ in duties]
    theirs = read([["date", "clinician_id", "shift_type", "status"], *rows])
    assert worked(theirs) == {(row[1], row[0], "OR") for row in rows}


def test_a_row_of_a_list_with_no_shift_may_say_leave_in_another_column():
    rows = [
        [p, d, code(p, d) or "-", "Office" if code(p, d) else "Leave"]
        for d in MARCH
        for p in PEOPLE
    ]
    theirs = read([["Name", "Date", "Shift", "Status"], *rows])
    assert worked(theirs) == truth() and theirs.uses["Leave"] == 3 * len(MARCH)


def test_a_log_by_the_hour_is_a_list_and_its_remarks_are_no_posts():
    rows, merges = [[None, "Owner", "Client", "Time"]], []
    for date in MARCH[:7]:
        merges.append((len(rows) + 1, 1, len(rows) + 10, 1))
        for hour in range(9, 19):
            client = ["Acme", "Globex", None, None][hour % 4]
            name = PEOPLE[(date.day + hour // 14) % 7]
            rows.append([date if hour == 9 else None, name, client, f"{hour}:00-{hour + 1}:00"])
    assert set(read(sheet(rows, merges=merges)).people) == set(PEOPLE)


def test_under_each_date_people_may_keep_their_lines():
    codes = {"E": "ED", "L": "LD", "N": "ND", None: "DO"}
    rows = [[cell for date in MARCH[:7] for cell in (date, None)]]
    rows += [[cell for d in MARCH[:7] for cell in (p, codes[code(p, d)])] for p in PEOPLE]
    assert set(read(rows).people) == set(PEOPLE)


def test_a_list_of_days_numbers_in_a_language_that_is_not_known():
    shifts = {"L": "Ügyelet", "N": "Készenlét"}
    rows = [[on(c, d), f"{d.day}.", shift] for d in MARCH for c, shift in shifts.items()]
    theirs = read([["2027-03"], ["Név", "Nap", "Műszak"], *rows])
    assert worked(theirs) == {each for each in truth(codes=shifts) if each[2] != "E"}


def test_a_list_under_a_row_of_the_staffs_names():
    staff = ["Hal", "Ivy", "Jules", "Kit", "Lena"]
    rows = [[date, staff[n % 5], "N" if n < 4 else "WE"] for n, date in enumerate(MARCH[:7])]
    theirs = read([staff[1:], *rows])
    assert {each[:2] for each in worked(theirs)} == {(row[1], row[0]) for row in rows}
