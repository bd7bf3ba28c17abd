"""Sheets and workbooks that hold more than one table."""

import datetime as dt

from own_sheets import (
    APRIL,
    FEBRUARY,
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
    sheet,
    truth,
    turned,
    worked,
)

JANUARY = days_from(dt.date(2027, 1, 1), 31)


def test_months_side_by_side_go_by_their_own_names():
    def month(dates):
        columns = turned([[None, f"{dates[0]:%B}"], *grid(dates, lambda date: date.day)])
        return columns + [[]] * (33 - len(columns))

    rows = [*turned(month(JANUARY) + month(MARCH)), [], *turned(month(FEBRUARY) + month(APRIL))]
    theirs = read(sheet(rows, "Rota 2027"))
    assert worked(theirs) == truth(JANUARY + FEBRUARY + MARCH + APRIL)


def test_totals_under_the_days_are_another_table():
    totals = ([f"{person} (all)", 120 + n, "E", 50 + n] for n, person in enumerate(PEOPLE))
    theirs = read([*grid(), [], ["Name", "Attendance", "Mostly", "Balance"], *totals])
    assert (theirs.people, worked(theirs)) == (PEOPLE, truth())
    assert "A10: These lines are taken for another table" in asked(theirs)


def test_weekdays_that_come_again_over_other_people_are_the_same_days():
    head, *lines = grid(MARCH[:14], lambda date: f"{date:%a}")
    theirs = read([head, *lines[:3], [], head, *lines[3:]], month=MARCH[0])
    assert worked(theirs) == truth(MARCH[:14])


def test_a_tick_stands_for_the_shift_that_names_its_sheet():
    def ticks(shift):
        lines = ([p, *(1 if each == shift else None for each in line(p))] for p in PEOPLE)
        return sheet([grid()[0], *lines], POSTS[shift])

    assert worked(read(*map(ticks, POSTS), sheet="Early; Late; Night")) == truth(codes=POSTS)


def test_a_post_that_comes_again_in_another_group_is_another_post():
    def first(date):
        return next(person for person in PEOPLE if code(person, date) == "E")

    def free(date):
        return next(person for person in PEOPLE if not code(person, date))

    rows = [
        [None, *MARCH],
        ["Theatre", *map(first, MARCH)],
        ["Backup", *(on("L", date) for date in MARCH)],
        [],
        ["Clinic", *(on("N", date) for date in MARCH)],
        ["Backup", *map(free, MARCH)],
    ]
    assert set(read(rows).uses) == {"Theatre", "Backup", "Clinic", "Clinic Backup"}


def test_what_another_table_says_of_a_post_does_not_make_it_leave():
    rows = posts()
    rows[0][1] = "Lakeside"
    theirs = read([*rows, [], [], [None, None, None, None, None, "Lakeside", "off on Fridays"]])
    assert worked(theirs) == truth(codes=POSTS | {"E": "Lakeside"})


def test_a_months_name_over_its_posts_is_no_part_of_theirs():
    def month(dates):
        head, *days = posts(dates)
        rows = [[f"{dates[0]:%B}"], ["Day", *head], *([f"{d:%a}", d.day, *on] for d, *on in days)]
        return [*turned(rows), []]

    rows = [["Rota 2027"], *turned(month(MARCH) + month(APRIL))]
    theirs = read(sheet(rows, merges=[(2, 1, 2, 5), (2, 7, 2, 11)]))
    assert worked(theirs) == truth(MARCH + APRIL, POSTS)


def test_a_week_of_one_day_has_its_own_weekdays():
    dates = days_from(dt.date(2026, 11, 1), 30)
    rows, cells = [["November 2026"]], [None] * 6 + dates + [None] * 6
    for week in (cells[n : n + 7] for n in range(0, 42, 7)):
        rows += [
            ["1ª SEMANA", "SEGUNDA", "TERÇA", "QUARTA", "QUINTA", "SEXTA", "SÁBADO", "DOMINGO"]
        ]
        rows += [[None, *(date and date.day for date in week)]]
        rows += [*([name, *(d and on(post, d) for d in week)] for post, name in POSTS.items()), []]
    theirs = read(rows)
    assert (worked(theirs), asked(theirs)) == (truth(dates, POSTS), "")


def test_a_namesake_in_a_second_team_is_another_person():
    others = ["Hal Hazel", "Ivy Ilex", "Jo Juniper", PEOPLE[0]]
    team = [[name, *line(like)] for name, like in zip(others, PEOPLE[1:], strict=False)]
    theirs = read([*grid(), [], [], *team])
    assert theirs.people == [*PEOPLE, *others[:3], "Ada Alder (2)"]
    assert {d for p, d, _ in worked(theirs) if p == "Ada Alder (2)"} == {
        date for date in MARCH if code(PEOPLE[4], date)
    }
    assert 'A14: "Ada Alder" is listed again' in asked(theirs)


def test_a_table_beside_another_may_repeat_the_names_in_short():
    names = [f"{name.split()[0]} Oak" for name in PEOPLE[:2]] + PEOPLE[2:]
    rows = [grid()[0] + [None, *grid(APRIL)[0]]] + [
        [name, *line(person), None, name.split()[1], *line(person, APRIL)]
        for name, person in zip(names, PEOPLE, strict=True)
    ]
    theirs = read(rows)
    assert worked(theirs) == {(names[PEOPLE.index(p)], d, c) for p, d, c in truth(MARCH + APRIL)}
    assert 'AH2: This is taken for "Ada Oak", as in the table beside it' in asked(theirs)


def test_a_plan_by_blocks_of_weeks_does_not_beat_the_roster_by_days():
    starts = days_from(JANUARY[3], 364)[::14]
    spans = [f"{day:%d %b %Y} - {day + dt.timedelta(13):%d %b %Y}" for day in starts]
    wards = ["Cardiology", "Renal", "Stroke", "Oncology", "Frailty", "Gastro", "Chest"]
    plan = [[ward, *(PEOPLE * 5)[n : n + len(spans)]] for n, ward in enumerate(wards)]
    days = [["Date", *MARCH[:14]], *([person, *line(person, MARCH[:14])] for person in PEOPLE)]
    theirs = read(sheet([["Ward", *spans], *plan], "Year"), sheet(days, "Days"))
    assert worked(theirs) == truth(MARCH[:14])


def test_next_months_sheet_with_only_a_few_wishes_is_not_read():
    blank = [grid(APRIL)[0], *([person] for person in PEOPLE)]
    blank[1] += ["E"]
    blank[2] += [None, "E", "E"]
    theirs = read(sheet(grid(), "March"), sheet(blank, "April"))
    assert theirs.days == MARCH and 'not "April"' in asked(theirs)


def test_a_scrap_beside_a_few_numbers_does_not_hide_a_roster_with_no_dates():
    scrap = [["No", "Ada Alder"], [1, "Clinic"], [2], [3], [4], [5], [6], [7]]
    week = sheet(grid(MARCH[:7], lambda date: f"{date:%A}"), "Week")
    assert read(sheet(scrap, "Notes"), week).people == PEOPLE


def test_requests_under_the_roster_may_name_newcomers():
    names = [*PEOPLE[:6], "Hal Hazel", "Ivy Ilex"]
    wishes = ([name, *line(PEOPLE[n % 7], APRIL)] for n, name in enumerate(names))
    theirs = read([*grid(), [], [], ["Requests", *MARCH], *wishes])
    assert (theirs.people, worked(theirs)) == (PEOPLE, truth())
    assert "second table" in asked(theirs)


def test_a_row_may_be_left_out_of_one_sheet_alone():
    months = sheet(grid(FEBRUARY), "February"), sheet(grid(), "March")
    theirs = read(*months, leave_out=frozenset({"march!2"}))
    assert worked(theirs) == truth(FEBRUARY) | {duty for duty in truth() if duty[0] != PEOPLE[0]}


def test_a_small_table_of_other_people_is_asked_about():
    scrap = [[None, None, *MARCH[:7]], *([None, name, *"ELNELNE"] for name in ("Hal", "Ivy", "Jo"))]
    assert "This table has other people" in asked(read([*grid(), [], [], *scrap]))


def test_an_entry_that_the_next_months_sheet_lacks_is_left_out_and_asked_about():
    march = grid(FEBRUARY[-3:] + MARCH)
    changed = next(row for row in march[1:] if row[1])
    gone, changed[1] = (changed[0], FEBRUARY[-3], changed[1]), None
    theirs = read(sheet(grid(FEBRUARY), "February"), sheet(march, "March"))
    assert worked(theirs) == truth(FEBRUARY + MARCH) - {gone}
    assert "The next sheet has this day without" in asked(theirs)


def test_a_lead_in_of_only_the_nights_takes_nothing_from_the_month_before():
    march = grid(FEBRUARY[-3:] + MARCH)
    for row in march[1:]:
        row[1:4] = [entry if entry == "N" else None for entry in row[1:4]]
    theirs = read(sheet(grid(FEBRUARY), "February"), sheet(march, "March"))
    assert worked(theirs) == truth(FEBRUARY + MARCH)
