"""Sheets with a line for each post: which lines are posts, and which texts are people."""

import pytest
from own_sheets import (
    FEBRUARY,
    MARCH,
    PEOPLE,
    POSTS,
    asked,
    on,
    posts,
    read,
    sheet,
    truth,
    turned,
    worked,
)

INITIALS = dict(zip(PEOPLE, ["AB", "SL", "CC", "DD", "EE", "FF", "GG"], strict=True))


def by_initials(rows):
    def short(cell):
        return "/".join(map(INITIALS.get, cell.split(", "))) if isinstance(cell, str) else cell

    return [rows[0], *([*map(short, row)] for row in rows[1:])]


def on_leave(theirs):
    return {r[:2] for r in theirs.duties.iter_rows() if theirs.suggestions[r[2]].kind == "leave"}


def test_someone_whose_initials_are_those_of_sick_leave():
    theirs = read(by_initials(posts()))
    assert worked(theirs) == {(INITIALS[p], d, c) for p, d, c in truth(codes=POSTS)}


def test_a_column_of_leave_may_have_someone_who_never_works():
    head, *days = posts()
    theirs = read([[*head, "Leave"], *([*day, "Hal Hazel"] for day in days)])
    assert on_leave(theirs) == {("Hal Hazel", date) for date in MARCH}


def test_a_column_of_leave_that_is_not_read_is_asked_about():
    head, *days = posts()
    theirs = read([[*head, "Leave"], [*days[0], "Hazel"], *days[1:]])
    assert not on_leave(theirs) and '"Leave" does not seem to hold names' in asked(theirs)


def test_the_date_of_a_draft_is_no_part_of_the_heading_under_it():
    theirs = read([[None, "The rota is drawn up by the office staff", None, "29.1.27"], *posts()])
    assert worked(theirs) == truth(codes=POSTS)


def test_a_posts_column_may_come_before_the_dates():
    rows = [[night, "-", date, *rest] for date, *rest, night in posts()]
    assert worked(read(rows)) == truth(codes=POSTS)


def test_a_caption_among_the_names_is_nobody():
    rows = turned(posts())
    rows[-1][-1] = "Date updated:"
    assert set(read(rows).people) == set(PEOPLE)


def test_a_post_with_only_notes_is_asked_about():
    note = "Ring Hal on 07700900123 or Ivy on 07700900456"
    assert '"Second call" does not' in asked(read([*turned(posts()), ["Second call", note]]))


def test_an_initial_may_be_commoner_than_the_surname():
    head, *days = posts()
    rows = [[*day, "Hal Hazel" if n % 5 == 0 else "Hal H"] for n, day in enumerate(days)]
    theirs = read([[*head, "Clinic"], *rows])
    assert {p for p, _, post in worked(theirs) if post == "Clinic"} == {"Hal Hazel"}


def test_only_weekends_may_be_split_into_day_and_night():
    rows, expected = [["Date", "Part", "Senior", "Junior"]], set()
    for date in MARCH:
        parts = {"Day": "L", "Night": "N"} if date.weekday() > 4 else {None: "N"}
        for n, (part, shift) in enumerate(parts.items()):
            pair = on(shift, date), on("E", date).split(", ")[n]
            rows.append([None if n else date, part, *pair])
            names = (f"{post} {part}" if part else post for post in rows[0][2:])
            expected |= {(person, date, post) for person, post in zip(pair, names, strict=True)}
    assert worked(read(rows)) == expected


def test_posts_with_capitals_and_a_dash_are_no_people():
    sites = [
        f"{site} - {grade}"
        for site in ["ABC", "DEF", "GHI", "JKL", "MNO"]
        for grade in ("MD", "PM", "NP")
    ]
    rows = [[site, *(on("NL"[n % 2], d) for d in MARCH)] for n, site in enumerate(sites)]
    assert set(read([[None, *MARCH], *rows]).uses) == set(sites)


def test_a_second_row_under_a_merged_site_is_the_same_post():
    early = [[on("E", date).split(", ")[n] for date in MARCH] for n in (0, 1)]
    rows = [["Site", "Shift", *MARCH], ["North", "Early", *early[0]], [None, None, *early[1]]]
    rows += [["South", post, *(on(post[0], date) for date in MARCH)] for post in ("Late", "Night")]
    names = {"E": "North Early", "L": "South Late", "N": "South Night"}
    assert worked(read(sheet(rows, merges=[(2, 1, 3, 1)]))) == truth(codes=names)


def test_a_row_of_leave_with_one_first_name():
    theirs = read([*turned(posts()), ["Leave", *["Hazel"] * 14]])
    assert on_leave(theirs) == {("Hazel", date) for date in MARCH[:14]}


def test_initials_under_posts_in_a_language_that_is_not_known():
    names = {"E": "Dagjour", "L": "Bakjour", "N": "Nattjour"}
    early = [[INITIALS[on("E", date).split(", ")[n]] for date in MARCH] for n in (0, 1)]
    rows = [[None, *MARCH], ["Dagjour", *early[0]], ["Jourkomp", *early[1]]]
    rows += [[names[shift], *(INITIALS[on(shift, date)] for date in MARCH)] for shift in "LN"]
    assert set(read(rows).uses) == {*names.values(), "Jourkomp"}


def test_a_day_with_fewer_rows_has_the_parts_that_are_typed():
    rows, expected = [["Date", "Part", "Doctor", "Nurse"]], set()
    for date in MARCH:
        parts = ["Day", "Night"] if date.day % 14 == 0 else ["Day", "Day", "Night"]
        for n, part in enumerate(parts):
            pair = PEOPLE[(date.day + n) % 7], PEOPLE[(date.day + n + 3) % 7]
            rows.append([date, part, *pair])
            expected |= {(pair[0], date, f"Doctor {part}"), (pair[1], date, f"Nurse {part}")}
    assert worked(read(rows)) == expected


def test_the_names_of_holidays_are_no_people():
    rows = posts()
    rows[5][1:], rows[9][2] = ["Koningsdag", None, None], "Victoria Day"
    theirs = read(sheet(rows, merges=[(6, 2, 6, 4)]))
    assert set(theirs.people) == set(PEOPLE)
    assert '"Koningsdag"' in asked(theirs) and '"Victoria Day"' in asked(theirs)


def test_a_name_in_the_colour_of_sickness_did_not_work():
    rows = [[None, "Sick"], [], *turned(posts())]
    ours = sheet(rows, colours={(1, 2): "00B0F0", (6, 2): "00B0F0"})
    sick = on("N", MARCH[0]), MARCH[0], "Night"
    assert worked(theirs := read(ours)) == truth(codes=POSTS) - {sick}
    assert 'B6: Names in the colour of "Sick" are left out' in asked(theirs)
    assert sick in worked(read(ours, take_in=frozenset(["Sick"])))


def beside(rows, more):
    """Past an empty column."""
    return [[*row, None, *(more[n] if n < len(more) else [])] for n, row in enumerate(rows)]


@pytest.mark.parametrize(
    "table",
    [
        [["Staff", "Total"], *([person, 4] for person in PEOPLE)],
        [["Weekdays"], *([p, 4] for p in PEOPLE[:4]), ["Weekends"], *([p, 1] for p in PEOPLE[:4])],
    ],
)
def test_a_table_of_totals_may_be_most_of_the_dates_long(table):
    theirs = read(beside(posts(MARCH[:14]), table))
    assert worked(theirs) == truth(MARCH[:14], POSTS)
    assert "another table" in asked(theirs)


def test_headings_that_are_not_merged_part_the_posts_under_them():
    heads = [["Date", "Medicine", None, "Surgery"], [None, *["1st on", "2nd on"] * 2]]
    days = ([d, *on("E", d).split(", "), on("L", d), on("N", d)] for d in MARCH)
    theirs = read([*heads, *days])
    assert theirs.uses == {
        f"{team} {post} on": 31 for team in ("Medicine", "Surgery") for post in ("1st", "2nd")
    }


@pytest.mark.parametrize(
    ("heading", "texts"),
    [
        ("Status", ["Confirmed", "Pending"]),
        ("Site", ["Northfield Road", "River Side"]),
        ("Fachgebiet", ["Innere", "Chirurgie"]),
        ("Diary", ["Grand Round", None, "Journal Club"]),
    ],
)
def test_a_detail_beside_each_days_name_is_no_post(heading, texts):
    days = ([d, on("N", d), texts[d.day % len(texts)]] for d in MARCH)
    theirs = read([["Date", "Name", heading], *days])
    assert worked(theirs) == {(on("N", d), d, "Name") for d in MARCH}
    assert f'"{heading}" does not seem to hold names' in asked(theirs)


def test_a_post_whose_holders_are_written_unlike_the_rest_is_asked_about():
    head, *days = posts()
    theirs = read([[*head, "Chef"], *([*day, ["Hazel", "Ilex"][day[0].day % 2]] for day in days)])
    assert theirs.uses["Chef"] == 31
    assert '"Chef" holds names' in asked(theirs)


def test_an_empty_post_does_not_end_a_table_whose_dates_are_typed_again_beside_it():
    head = ["Date", "Early", "Late", "Clinic", "Night", *["Date", "Reserve"] * 3]
    days = ([d, on("E", d), on("L", d), None, on("N", d), *[d, None] * 3] for d in MARCH)
    assert worked(read([head, *days])) == truth(codes=POSTS)


@pytest.mark.parametrize("noted", ["{} until noon", "From half past 9 {}", "{} extra"])
def test_a_name_may_have_a_note_beside_it(noted):
    rows = posts()
    rows[3][2] = noted.format(rows[3][2])
    theirs = read(rows)
    assert worked(theirs) == truth(codes=POSTS)
    assert f'"{rows[3][2]}" is taken for' in asked(theirs)


def test_a_note_may_say_that_someone_does_not_come():
    rows = posts()
    rows[3][2] += " cannot come"
    assert truth(codes=POSTS) - worked(read(rows)) == {(on("L", MARCH[2]), MARCH[2], "Late")}


def test_the_next_months_sheet_says_who_holds_a_post_on_a_day_that_both_have():
    february = posts(FEBRUARY + MARCH[:2])
    february[-1][2] = "Hal Hazel"
    theirs = read(sheet(february, "February"), sheet(posts(), "March"))
    assert worked(theirs) == truth(FEBRUARY + MARCH, POSTS)


def test_the_last_day_may_have_a_second_row_as_other_sundays_do():
    rows = [["Date", "Doctor", "Nurse"]]
    for date in FEBRUARY:
        rows.append([date, on("L", date), on("N", date)])
        rows += [[None, *on("E", date).split(", ")]] * (date.weekday() == 6)
    assert sum(read(rows).uses.values()) == 2 * (28 + 4)


def test_a_name_that_starts_a_longer_one_is_asked_about():
    days = ([d, ["Alexandrina", "Alex", "Bo", "Cyrus"][d.day % 4], "Dinah"] for d in MARCH)
    assert '"Alex" and "Alexandrina"' in asked(read([["Date", "Late", "Night"], *days]))


def test_each_name_may_have_a_telephone_number_after_it():
    both = "Hal Hazel 07700900123 / Ivy Ilex 07700900456"
    theirs = read([*turned(posts()), ["Call", *[both] * 31]])
    assert {p for p, _, post in worked(theirs) if post == "Call"} == {"Hal Hazel", "Ivy Ilex"}
