"""Rosters with a row for each week or for a run of days, or with a sheet for each day."""

import datetime as dt

import pytest
from own_sheets import (
    APRIL,
    MARCH,
    PEOPLE,
    POSTS,
    asked,
    code,
    line,
    on,
    posts,
    read,
    sheet,
    truth,
    turned,
    worked,
)

WEEKDAYS = ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"]
DAYS = MARCH[:28]
WEEKS = [DAYS[first : first + 7] for first in range(0, 28, 7)]
NIGHTS = {(person, date) for person, date, shift in truth(DAYS) if shift == "N"}
BY_POST = truth(DAYS, POSTS)


def days_worked(theirs):
    return {(person, date) for person, date, _ in worked(theirs)}


def nights(heading, label):
    return [[heading, *WEEKDAYS], *([label(w), *(on("N", d) for d in w)] for w in WEEKS)]


@pytest.mark.parametrize(
    ("heading", "label"),
    [
        ("Week commencing", lambda week: week[0]),
        (None, lambda week: f"w/c {week[0]:%d/%m/%y}"),
        ("W/C", lambda week: f"{week[0]:%m/%d}"),
        ("Week ending", lambda week: week[6]),
        ("Week", lambda week: f"{week[0].day}-{week[6].day} March"),
        ("Week", lambda week: week[0].isocalendar().week),
        (None, lambda week: f"KW {week[0].isocalendar().week}"),
    ],
)
def test_a_row_for_each_week(heading, label):
    theirs = read([["Nights 2027"], *nights(heading, label)])
    assert days_worked(theirs) == NIGHTS
    assert not any(question.grave for question in theirs.questions({}))


def test_a_column_for_each_week():
    assert days_worked(read(turned(nights("Week commencing", lambda week: week[0])))) == NIGHTS


def test_each_week_has_a_row_for_each_post():
    rows = [["Week", "Post", *WEEKDAYS]]
    for week in WEEKS:
        for post, name in POSTS.items():
            rows.append([week[0] if post == "E" else None, name, *(on(post, d) for d in week)])
    assert worked(read(rows)) == BY_POST


def test_a_block_of_weeks_for_each_post():
    rows = []
    for post, name in POSTS.items():
        rows += [
            [name],
            ["w/c", *WEEKDAYS],
            *([w[0], *(on(post, d) for d in w)] for w in WEEKS),
            [],
        ]
    assert worked(read(rows)) == BY_POST


@pytest.mark.parametrize("named", ["above", "above, one heading", "beside"])
def test_a_block_of_weeks_for_each_person(named):
    rows = {"above": [], "beside": [["Name", "w/c", *WEEKDAYS]]}.get(named, [["w/c", *WEEKDAYS]])
    for person in PEOPLE:
        weeks = [[week[0], *line(person, week)] for week in WEEKS]
        if named == "beside":
            rows += [[None if n else person, *week] for n, week in enumerate(weeks)]
        else:
            rows += [[person], *[["w/c", *WEEKDAYS]] * (named == "above"), *weeks]
    theirs = read(rows)
    assert (worked(theirs), theirs.people) == (truth(DAYS), PEOPLE)


def test_weeks_from_1_are_a_pattern_unless_a_month_is_named():
    rows = nights("Week", lambda week: 1 + WEEKS.index(week))
    undated = read(rows).questions({})[0]
    assert undated.grave and "No dates are given" in undated.fault.message
    assert days_worked(read(rows, month=MARCH[0])) == NIGHTS
    first = read([["March 2027"], *rows]).questions({})[0]
    assert first.grave and "Week 1 is taken to start on 1 March 2027" in first.fault.message


def test_week_numbers_run_on_into_the_next_year():
    rows = nights("Week", lambda week: [51, 52, 1, 2][WEEKS.index(week)])
    days = read([["Nights 2027"], *rows]).days
    assert (days[0], days[-1]) == (dt.date(2027, 12, 20), dt.date(2028, 1, 16))


def test_a_week_that_starts_on_another_day_or_has_no_date_is_asked_about():
    assert read(nights("w/c", lambda week: week[2])).questions({})[0].grave
    rows = nights("w/c", lambda week: "Easter" if week is WEEKS[3] else week[0])
    assert "A5: No week is given for these entries" in asked(read(rows))


def test_a_list_by_week_and_weekday():
    rows = [[p, f"S{d.isocalendar().week}", f"{d:%A}", c] for p, d, c in sorted(truth(DAYS))]
    theirs = read([["Name", "Semaine", "Day", "Shift"], *rows], file_name="2027")
    assert worked(theirs) == truth(DAYS)


LONG = [[MARCH[0] + dt.timedelta(7 * week + day) for day in range(7)] for week in range(10)]


def of_the_week(number):
    return {"Consultant": PEOPLE[number % 3], "Registrar": PEOPLE[3 + number % 4]}


@pytest.mark.parametrize(
    ("headings", "cells", "length"),
    [
        (["Dates"], lambda week: [f"{week[0]:%m/%d}-{week[4]:%m/%d}"], 5),
        (["Dates"], lambda week: [f"{week[0]:%d %b} to {week[6]:%d %b %Y}"], 7),
        (["Dates"], lambda week: [f"{week[0]:%d.%m} - {week[6] + dt.timedelta(1):%d.%m}"], 7),
        (["From", "To"], lambda week: [week[0], week[4]], 5),
        (["Week commencing"], lambda week: [week[0]], 7),
    ],
)
def test_a_row_for_a_run_of_days(headings, cells, length):
    rows = [[*cells(week), *of_the_week(n).values()] for n, week in enumerate(LONG)]
    theirs = read([[*headings, *of_the_week(0)], *rows], file_name="2027")
    assert worked(theirs) == {
        (person, day, post)
        for n, week in enumerate(LONG)
        for post, person in of_the_week(n).items()
        for day in week[:length]
    }


def test_a_list_of_first_and_last_days():
    rows = []
    for person, date, shift in sorted(truth()):
        if (
            rows
            and rows[-1][:2] == [person, shift]
            and code(person, date - dt.timedelta(1)) == shift
        ):
            rows[-1][3] = date
        else:
            rows.append([person, shift, date, date])
    rows.append([PEOPLE[0], "E", dt.date(2027, 4, 1), dt.date(2027, 4, 3)])
    april = {(PEOPLE[0], dt.date(2027, 4, day), "E") for day in (1, 2, 3)}
    theirs = read([["Name", "Shift", "From", "To"], *rows])
    assert worked(theirs) == truth() | april and "taken for last days" in asked(theirs)


def _by_post(date):
    return [[post, *on(letter, date).split(", ")] for letter, post in POSTS.items()]


@pytest.mark.parametrize(
    ("day", "codes"),
    [
        (lambda date: [[f"Allocation, {date:%A}"], *_by_post(date)], POSTS),
        (lambda date: turned(_by_post(date)), POSTS),
        (lambda date: [["Ward 3"], ["Shift", "Nurse 1", "Nurse 2"], *_by_post(date)], POSTS),
        (lambda date: [["Name", "Shift"], *([p, code(p, date)] for p in PEOPLE)], None),
        (
            lambda date: [["Name", "Shift", "Note"], *([p, code(p, date), "Keys"] for p in PEOPLE)],
            None,
        ),
    ],
)
def test_a_sheet_for_each_day(day, codes):
    theirs = read(*(sheet(day(date), f"{date:%d %b %Y}") for date in MARCH[:14]), sheet([["Key"]]))
    assert worked(theirs) == truth(MARCH[:14], codes)
    assert "a sheet for each day" in theirs.summary(theirs.suggestions)


def test_a_single_run_of_days_is_read_where_there_is_nothing_else():
    rows = [
        [None, "01.03.2027 - 07.03.2027"],
        *zip(["Ward", "Clinic", "Theatre"], PEOPLE[:3], strict=True),
    ]
    theirs = read(rows, holds="names")
    assert worked(theirs) == {(name, date, post) for post, name in rows[1:] for date in MARCH[:7]}
    assert "Only 7 days were found" in asked(theirs)
    assert "a row for each post" in theirs.summary(theirs.suggestions)


def calendar_weeks(days=MARCH):
    """Each has its days' numbers over a line for each post."""
    weeks = [days[n : n + 7] for n in range(0, len(days), 7)]
    lines = ([[None, *(d.day for d in w)], *turned(posts(w))[1:]] for w in weeks)
    return [["March 2027", *(f"{d:%a}" for d in weeks[0])], *(row for w in lines for row in w)]


def test_a_days_number_may_have_a_note():
    rows = calendar_weeks()
    rows[5][1] = "8 (double pay)"
    assert worked(read(rows)) == truth(codes=POSTS)


def test_figures_beside_the_last_week_are_no_more_days():
    rows = calendar_weeks(MARCH + APRIL)
    rows[-4] += [None] * 3 + ["Cy Cedar", 1, 1]
    rows[-3] += [None] * 3 + ["Di Dogwood", "Bo Birch"]
    assert worked(read(rows)) == truth(MARCH + APRIL, POSTS)


def test_a_table_under_the_last_week_is_no_more_posts():
    rows = [*calendar_weeks(), [], ["Owes a duty", "Ada Alder", "Ada Alder"]]
    theirs = read(rows)
    assert worked(theirs) == truth(codes=POSTS) and "another table" in asked(theirs)


def test_the_first_and_last_day_of_a_week_may_have_words_after_the_number():
    rows = calendar_weeks()
    rows[5][1], rows[9][7] = "8 Women's Day", "21 - clocks change"
    assert worked(read(rows)) == truth(codes=POSTS)


def test_a_note_may_follow_the_number_in_a_calendars_cell():
    notes = {7: "- clocks change", 29: "(bank holiday)"}
    cells = [f"{d.day} {notes.get(d.day, '')}\n{on('N', d)}" for d in MARCH]
    rows = [["March 2027"], [f"{d:%a}" for d in MARCH[:7]]]
    theirs = read([*rows, *(cells[n : n + 7] for n in range(0, 31, 7))])
    assert {each[:2] for each in worked(theirs)} == {d[:2] for d in truth() if d[2] == "N"}
