"""Ways of typing a roster that must not change what is read."""

import datetime as dt
import json
from pathlib import Path

import pytest
from own_sheets import (
    MARCH,
    PEOPLE,
    POSTS,
    asked,
    code,
    days_from,
    grid,
    line,
    on,
    posts,
    read,
    truth,
    turned,
    worked,
)

from rostertui.jobs.ward import Ward


def test_a_long_list_with_columns_that_name_no_field():
    rows = [["day_key", "assigned", "login", "slot_label"]]
    for date in MARCH:
        for person in PEOPLE:
            login = person.lower().replace(" ", "_")
            rows.append([date, person, login, POSTS.get(code(person, date), "Off")])
    theirs = read(rows)
    assert worked(theirs) == truth(codes=POSTS)
    assert "may hold names too" not in asked(theirs)


def test_tables_side_by_side_have_their_posts_over_their_dates():
    tables = {"Early": MARCH, "Late": MARCH, "Night": MARCH[5:20:7]}
    columns = [
        column
        for post, dates in tables.items()
        for column in ([post, *dates], [None, *(on(post[0], date) for date in dates)], [])
    ]
    expected = {each for each in truth(codes=POSTS) if each[1] in tables[each[2]]}
    assert worked(read(turned(columns))) == expected


def test_many_initials_in_a_cell_are_so_many_people():
    initials = {person: "".join(word[0] for word in person.split()) for person in PEOPLE}

    def team(date, is_on):
        return " ".join(initials[p] for p in PEOPLE if bool(code(p, date)) == is_on)

    rows = [["Date", "Ward", "Clinic"], *([d, team(d, True), team(d, False)] for d in MARCH)]
    rows[7][2] += ", Week 10"
    assert worked(read(rows)) == {
        (initials[p], d, "Ward" if code(p, d) else "Clinic") for p in PEOPLE for d in MARCH
    }


def test_a_sentence_among_the_names_is_asked_about():
    rows = posts()
    rows[5][2] = "to be covered by whoever is free that day"
    assert "C6: Cells such as this are taken for remarks" in asked(read(rows))


def test_a_year_that_only_the_weekdays_give_may_be_the_one_after_next():
    year = dt.date.today().year + 2
    dates = days_from(dt.date(year, 1, 1), 90)
    theirs = read(grid(dates, lambda date: f"{date:%a %d/%m}"))
    assert [day.weekday() for day in theirs.days] == [day.weekday() for day in dates]
    assert len({day.year for day in theirs.days}) == 1


def test_hours_after_every_name_are_no_part_of_it():
    rows = grid()
    for number, row in enumerate(rows[1:]):
        row[0] += f"\n{120 + 6 * number}h00"
    assert worked(read(rows)) == truth()


def test_a_name_may_be_spaced_out():
    rows = grid()
    rows[1][0] = "A d e l e"
    assert read(rows).people[0] == "Adele"


def test_a_code_may_name_the_day_that_it_is_owed_for():
    rows = grid()
    free = [n for n, entry in enumerate(rows[1]) if entry is None][:7]
    for n in free:
        rows[1][n] = f"RD {n}/2"
    theirs = read(rows)
    assert (set(theirs.uses), theirs.uses["RD"]) == ({*POSTS, "RD"}, 7)


def test_the_first_date_may_stand_over_the_names():
    halves = MARCH[:14], MARCH[14:28]
    rows = [[c for half in halves for c in ("Date", *(c for d in half for c in (d, None)))]]
    for person in PEOPLE:
        days = ([c for entry in line(person, half) for c in (None, entry)] for half in halves)
        rows.append([c for cells in days for c in ("RN", person, *cells[1:])])
    assert worked(read(rows)) == truth(MARCH[:28])


def test_ticks_stand_for_the_shift_that_heads_a_run_of_the_people():
    columns = [[None, None, *MARCH]]
    for shift, post in POSTS.items():
        for person in PEOPLE:
            ticks = ("x" if code(person, date) == shift else None for date in MARCH)
            columns.append([post if person == PEOPLE[0] else None, person, *ticks])
    assert worked(read(turned(columns))) == truth(codes=POSTS)


def test_a_calendar_month_may_start_with_two_days():
    rows = []
    for month in "April", "May":
        dates = [d for d in days_from(dt.date(2027, 4, 1), 61) if f"{d:%B}" == month]
        rows += [[f"{month} 2027"], ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"]]
        cells = [None] * dates[0].weekday() + dates
        for week in (cells[n : n + 7] for n in range(0, len(cells), 7)):
            rows += [[d and d.day for d in week], [d and on("N", d) for d in week]]
    nights = {each[:2] for each in truth(days_from(dt.date(2027, 4, 1), 61)) if each[2] == "N"}
    assert {each[:2] for each in worked(read(rows))} == nights


def test_four_days_are_read_with_a_question_and_stand_for_every_weekday():
    theirs = read(grid(MARCH[:4]))
    assert worked(theirs) == truth(MARCH[:4])
    assert [str(q.fault) for q in theirs.questions({}) if q.grave] == [
        "Plan: Only 4 days were found, which is little to learn from. Is that all?"
    ]
    problem = Ward(theirs.book({}), Path()).problem
    assert {need.day for need in problem.demand if need.low} == set(problem.calendar.days)


@pytest.mark.parametrize(
    ("page", "names"),
    [
        ("cp1251", ["Анна Ольхова", "Борис Березин", "Вера Кедрова"]),
        ("cp932", ["青木 さくら", "松本 一郎", "杉山 花子"]),
        ("cp1250", ["Łucja Olszyńska", "Michał Brzózka", "Małgorzata Dąb"]),
    ],
)
def test_the_code_page_of_a_lone_csv_is_guessed_and_named(run, page, names):
    rows = [["Name", *MARCH], *([n, *line(p)] for n, p in zip(names, PEOPLE, strict=False))]
    text = "\n".join(",".join(str(cell or "") for cell in row) for row in rows)
    Path("ours.csv").write_bytes(text.encode(page))
    found = json.loads(run("new", "april.xlsx", "--from", "ours.csv", "--json")[1])["found"]
    assert found["people"] == names
    assert any(f"in the code page {page}" in question for question in found["questions"])


def test_a_time_alone_is_guessed_to_start_eight_hours():
    theirs = read(grid(codes={"E": "7:30", "L": "3pm", "N": "22:00"}))
    assert {code: (str(m), m.source) for code, m in theirs.suggestions.items()} == {
        "7:30": ("07:30-15:30", "guess"),
        "3pm": ("15:00-23:00", "guess"),
        "22:00": ("22:00-06:00", "guess"),
    }


@pytest.mark.parametrize(
    ("usual", "other", "times", "is_one"),
    [
        ("Kimberly Kale", "Kimbely Kale", 7, True),
        ("Daniela Kale", "Daniel Kale", 7, False),
        ("Stephanie Kale", "Stefanie Kale", 2, True),
        ("Nel v. Kale", "Nel", 2, True),
    ],
)
def test_a_name_that_is_typed_another_way_on_a_day_when_it_is_also_typed_right(
    usual, other, times, is_one
):
    rows = [*turned(posts()), ["Clinic", *[usual] * 31], ["Desk", *[other] * times]]
    theirs = read(rows)
    assert (other not in theirs.people) == is_one
    assert other in asked(theirs)
