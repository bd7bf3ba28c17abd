"""Each way of laying out a roster gives the same duties, and doubt becomes a question."""

import calendar
import datetime as dt
from dataclasses import replace
from pathlib import Path

import pytest
import xlsxwriter
from babel.dates import format_date
from own_sheets import (
    APRIL,
    FEBRUARY,
    MARCH,
    PEOPLE,
    POSTS,
    TIMES,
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

from rostertui import InputError
from rostertui.sheets.book import Unreadable
from rostertui.sheets.files.opening import open_book
from rostertui.starting.own_roster import TheirRoster
from rostertui.starting.reading.spelling import names_in

SPANS = {post: "-".join(times) for post, times in TIMES.items()}


def numbered(dates=MARCH, title="Ward 4, March 2027"):
    return [[title], *grid(dates, lambda date: date.day)]


def with_clutter():
    rows = [
        ["Draft, 12.01.2027", None, "March 2027"],
        [None, "Week", *(date.isocalendar().week for date in MARCH)],
        [None, None, *(date.day for date in MARCH), "Hours"],
        ["No", "Staff", *(f"{date:%a}"[0] for date in MARCH)],
        [None, "Children", *[24] * 31],
        [None, "SENIORS"],
        *([n, person, *line(person), 160] for n, person in enumerate(PEOPLE, 1)),
        [None, "Vacant"],
        [None, "On duty", *[4] * 31],
        [None, "Remarks", None, "Audit in the morning", None, "Fire drill"],
        [None, None, *(date.day for date in MARCH)],
        [],
        [None, "Key", "E", "Early", "L", "Late"],
        [None, None, "Entitled", "Taken"],
        *([None, person, 9, 2] for person in PEOPLE),
    ]
    return [rows]


def blocks_of_weeks():
    weeks = [MARCH[first : first + 7] for first in range(0, 31, 7)]
    return [[["March 2027"], *(r for week in weeks for r in [*grid(week, lambda d: d.day), []])]]


def hours_under_each():
    rows = [["Name", None, *MARCH]]
    for person in PEOPLE:
        rows += [
            [person, "shift", *line(person)],
            [None, "hours", *(c and 8 for c in line(person))],
        ]
    return [rows]


def a_row_for_days_and_one_for_nights():
    rows = [["Name", *MARCH]]
    for person in PEOPLE:
        rows += [
            [person, *line(person, codes={"N": ""})],
            [None, *line(person, codes={"E": "", "L": ""})],
        ]
    return [sheet(rows, merges=[(row, 1, row + 1, 1) for row in range(2, len(rows), 2)])]


def names_in_two_columns():
    return [[["First name", "Surname", *MARCH], *([*p.split(), *line(p)] for p in PEOPLE)]]


def names_on_the_right():
    return [[[*MARCH, "Name"], *([*line(person), person] for person in PEOPLE)]]


def weekly_totals():
    rows = grid()
    for at in 29, 22, 15, 8:
        for row in rows:
            row.insert(at, "Total" if row is rows[0] else 32)
    return [rows]


def two_teams():
    rows = numbered()
    return [[*rows[:5], [], ["Team B"], rows[1], *rows[5:]]]


def swapped_by_excel():
    def typed(date):
        return dt.date(2027, date.day, 3) if date.day <= 12 else f"{date:%d/%m/%Y}"

    return [grid(heading=typed)]


def one_mistyped_day():
    return [[["March 2027"], *grid(heading=lambda date: 0 if date.day == 10 else date.day)]]


PEOPLE_BY_DAYS = {
    "plain": lambda: [grid()],
    "dates down": lambda: [turned(grid())],
    "grades under the names": lambda: [
        [turned(grid())[0], [None, *"AABBBCC"], *turned(grid())[1:]]
    ],
    "day numbers": lambda: [numbered()],
    "the month in the sheet's name": lambda: [sheet(numbered(title="Ward 4"), "Mar-27")],
    "ordinals": lambda: [[["2027"], *grid(heading=lambda date: f"{date.day}th March")]],
    "month first": lambda: [grid(heading=lambda date: f"{date:%a %m/%d/%y}")],
    "serial numbers": lambda: [grid(heading=lambda date: (date - dt.date(1899, 12, 30)).days)],
    "clutter": with_clutter,
    "blocks of weeks": blocks_of_weeks,
    "hours under each": hours_under_each,
    "two rows a person": a_row_for_days_and_one_for_nights,
    "names in two columns": names_in_two_columns,
    "names on the right": names_on_the_right,
    "weekly totals": weekly_totals,
    "two teams": two_teams,
    "swapped by Excel": swapped_by_excel,
    "a mistyped day": one_mistyped_day,
    "beside an undated pattern": lambda: [
        sheet([[None, *range(1, 9)], *([f"{d:%a}", *"ELNEELN-"] for d in MARCH)], "Pattern"),
        grid(),
    ],
}


@pytest.mark.parametrize("layout", PEOPLE_BY_DAYS)
def test_people_by_days(layout):
    theirs = read(*PEOPLE_BY_DAYS[layout]())
    assert (theirs.people, worked(theirs), theirs.days) == (PEOPLE, truth(), MARCH)
    assert asked(theirs) == ""


def calendar_of_weeks(dates=APRIL):
    rows = [
        ["Abril 2027", "Lunes", "Martes", "Miércoles", "Jueves", "Viernes", "Sábado", "Domingo"]
    ]
    for week in calendar.monthcalendar(2027, 4):
        rows.append([None, *(day or None for day in week)])
        for post, label in POSTS.items():
            names = (on(post, dates[day - 1], " / ") if day else None for day in week)
            rows.append([f"{label} ({SPANS[post]})", *names])
    return rows


def a_column_for_each_place():
    rows = [["Date", "Day", "Early", None, "Late", "Night", "Spare", "Notes"]]
    for date in APRIL:
        earlies = on("E", date).split(", ")
        rows.append(
            [date, f"{date:%A}", *earlies, on("L", date), on("N", date), "x", "Ask Bo first"]
        )
    return rows


def headings_each_week():
    return [
        row
        for first in range(0, 30, 7)
        for row in [[f"Week {first}"], *posts(APRIL[first : first + 7])]
    ]


def a_row_for_each_duty():
    duties = sorted(truth(APRIL, POSTS))
    return [["Who", "Shift", "When"], *([p, post, f"{d:%d/%m/%Y}"] for p, d, post in duties)]


def dates_given_once():
    rows = [["Date", "Shift", "Doctor"]]
    for date in APRIL:
        duties = sorted(truth([date], POSTS))
        rows += [[None if n else date, post, person] for n, (person, _, post) in enumerate(duties)]
    return rows


@pytest.mark.parametrize(
    "layout",
    [
        lambda: posts(APRIL),
        lambda: turned(posts(APRIL)),
        calendar_of_weeks,
        a_column_for_each_place,
        headings_each_week,
        a_row_for_each_duty,
        dates_given_once,
    ],
)
def test_names_in_the_cells(layout):
    theirs = read(layout())
    assert (sorted(theirs.people), worked(theirs)) == (PEOPLE, truth(APRIL, POSTS))
    assert asked(theirs) == ""


@pytest.mark.parametrize("language", ["pl", "de", "fr", "tr", "ru", "ja", "ko", "fi"])
def test_months_and_weekdays_in_any_language(language):
    title = format_date(MARCH[0], "LLLL", language)
    weekdays = [None, *(format_date(date, "EEE", language) for date in MARCH)]
    rows = numbered(title=title)
    theirs = read([*rows[:2], weekdays, *rows[2:]], file_name="2027")
    assert (worked(theirs), asked(theirs)) == (truth(), "")


def test_days_that_lead_in_from_the_month_before():
    dates = FEBRUARY[-4:] + MARCH + APRIL[:2]
    theirs = read(numbered(dates))
    assert (worked(theirs), theirs.next_month) == (truth(dates), APRIL[0])


@pytest.mark.parametrize("side_by_side", [False, True])
def test_a_block_a_month(side_by_side):
    one, other = numbered(FEBRUARY, "February 2027"), numbered(title="March")
    beside = [[*a, *[None] * (30 - len(a)), *b] for a, b in zip(one, other, strict=True)]
    assert worked(read(beside if side_by_side else one + other)) == truth(FEBRUARY + MARCH)


def test_a_sheet_a_month_is_read_whole_and_another_wards_is_asked_about():
    other = [[f"Nurse {row[0]}", *row[1:]] if n else row for n, row in enumerate(grid(FEBRUARY))]
    sheets = [
        sheet(numbered(FEBRUARY, "Ward 4"), "February"),
        sheet(numbered(title="Ward 4"), "March"),
    ]
    theirs = read(*sheets, sheet(other[:4], "Ward 5"), file_name="rota 2027")
    assert worked(theirs) == truth(FEBRUARY + MARCH)
    assert 'not "Ward 5"' in asked(theirs)
    assert len(read(*sheets, sheet(other[:4], "Ward 5"), sheet="ward 5").people) == 3


def test_a_grid_of_31_days_in_a_short_month():
    rows = numbered(APRIL, "April 2027")
    rows[1].append(31)
    assert (worked(read(rows)), asked(read(rows))) == (truth(APRIL), "")
    assert "has no day 31" in asked(read(numbered(title="April 2027")))


def test_weekdays_alone():
    dates = [date for date in MARCH if date.weekday() < 5]
    assert worked(read(numbered(dates))) == truth(dates)


@pytest.mark.parametrize("across", [True, False])
def test_a_start_and_an_end_in_two_cells(across):
    rows = [
        ["Name", *(cell for date in MARCH for cell in (date, None))],
        [None, *["in", "out"] * 31],
    ]
    rows += [[p, *(t for c in line(p) for t in TIMES.get(c, ("", "")))] for p in PEOPLE]
    if not across:
        rows = [["Name", *MARCH]]
        for person in PEOPLE:
            starts, ends = zip(*(TIMES.get(c, ("", "")) for c in line(person)), strict=True)
            rows += [[person, *starts], [None, *ends]]
    assert worked(read(rows)) == truth(codes=SPANS)


def test_a_second_row_says_where():
    rows = [["Name", *MARCH]]
    for number, person in enumerate(PEOPLE):
        rows += [
            [person, *line(person)],
            [None, *(c and ["ICU", "Ward"][number % 2] for c in line(person))],
        ]
    theirs = read(rows)
    assert worked(theirs) == truth()
    assert {(p, area) for p, _, _, area in theirs.duties.iter_rows()} == set(
        zip(PEOPLE, ["ICU", "Ward"] * 4, strict=False)
    )


@pytest.mark.parametrize("keyed", [True, False])
def test_colour_alone_is_the_code(keyed):
    fills = {"E": "FFFF00", "L": "00B050", "N": "0070C0"}
    colours = {
        (row, date.day + 1): "D9D9D9" for row in range(1, 9) for date in MARCH if date.weekday() > 4
    }
    colours |= {(PEOPLE.index(p) + 2, d.day + 1): fills[c] for p, d, c in truth()}
    rows = [["Name", *MARCH], *([person] for person in PEOPLE), []]
    if keyed:
        rows += [[None, None, label] for label in POSTS.values()]
        colours |= {(10 + n, 2): fill for n, fill in enumerate(fills.values())}
    names = POSTS if keyed else {"E": "yellow", "L": "green", "N": "blue"}
    assert worked(read(sheet(rows, colours=colours))) == truth(codes=names)


def test_codes_that_are_digits():
    digits = {"E": "1", "L": "2", "N": "3"}
    theirs = read([*grid(codes=digits), ["Nights needed", *[1] * 31], ["Total", *[4] * 31]])
    assert (theirs.people, worked(theirs)) == (PEOPLE, truth(codes=digits))


def test_ones_and_noughts():
    theirs = read([grid()[0], *([p, *(int(bool(c)) for c in line(p))] for p in PEOPLE)])
    assert worked(theirs) == truth(codes=dict.fromkeys(POSTS, "1"))


@pytest.mark.parametrize(
    "name", ["Dias Ferreira", "Day, Ana", "Soma", "Key Osei", "May Teak", "Tom Ward"]
)
@pytest.mark.parametrize("turn", [list, turned])
def test_a_name_that_looks_like_a_heading_is_still_a_person(name, turn):
    rows = numbered()
    rows[4][0] = name
    assert read([rows[0], *turn(rows[1:])]).people == [*PEOPLE[:2], name, *PEOPLE[3:]]


def test_someone_with_no_entries_is_kept_and_a_namesake_is_asked_about():
    rows = grid()
    rows.insert(3, ["Hal Hazel"])
    rows.append(["Ada Alder", *line("Bo Birch")])
    assert "Hal Hazel" in read(rows).people
    assert read(rows).people[-1] == "Ada Alder (2)"
    assert 'A10: "Ada Alder" is listed again' in asked(read(rows))
    assert "Ada Alder (2)" not in read(rows, leave_out=frozenset({"Ada Alder (2)"})).people
    assert "Ada Alder (2)" not in read(rows, same=(("Ada Alder (2)", "Ada Alder"),)).people


def test_slips_in_retyped_names_are_joined_aloud():
    rows = posts()
    rows[1][3], rows[2][3], rows[3][3] = "ADA  ÁLDER (till 8)", "Bo Burch", "Hal Hazel"
    theirs = read(rows)
    assert sorted(theirs.people) == [*PEOPLE, "Hal Hazel"]
    assert '"Bo Burch" is taken for "Bo Birch"' in asked(theirs)
    assert 'only one day, and taken for staff: "Hal Hazel"' in asked(theirs)
    corrected = read(rows, take_in=frozenset({"Bo Burch"}), leave_out=frozenset({"hal hazel"}))
    assert sorted(corrected.people) == sorted([*PEOPLE, "Bo Burch"])
    assert sorted(read(rows, same=(("hal hazel", "cy cedar"),)).people) == PEOPLE


@pytest.mark.parametrize(
    ("rows", "doubt"),
    [
        (numbered(title="Ward 4"), "not clear which month"),
        (
            [["June 2027"], *grid(heading=lambda date: f"{date:%a} {date.day}")],
            "weekdays do not fit",
        ),
        ([grid()[0], ["Ada Alder", Unreadable("#REF!")], *grid()[2:]], "the error #REF!"),
    ],
)
def test_a_grave_doubt(rows, doubt):
    first = read(rows).questions({})[0]
    assert first.grave and doubt in first.fault.message


def test_the_month_can_be_given():
    theirs = read(numbered(title="June 2026"), month=MARCH[0])
    assert (worked(theirs), asked(theirs)) == (truth(), "")


def test_initials_under_unknown_headings_are_asked_about_and_can_be_turned():
    initials = {person: "".join(word[0] for word in person.split()) for person in PEOPLE}
    rows = [
        ["Date", "Oak", "Yew"],
        *([d, initials[on("L", d)], initials[on("N", d)]] for d in MARCH),
    ]
    assert [question.subject for question in read(rows).questions({}) if question.grave] == [
        "holds"
    ]
    assert sorted(read(rows, holds="names").people) == sorted(initials.values())
    assert read(rows, holds="codes").people == ["Oak", "Yew"]


def test_the_names_can_be_pointed_at():
    rows = [[None, None, *MARCH], *([p, p.split()[0], *line(p)] for p in PEOPLE)]
    assert read(rows, labels_in="b").people == [person.split()[0] for person in PEOPLE]


def test_weeks_of_a_pattern_are_refused_and_so_is_what_is_no_roster():
    mondays = days_from(MARCH[0], 70)[::7]
    rows = [
        ["Doctor", *mondays],
        *([p, *(1 + (n + w) % 5 for w in range(10))] for n, p in enumerate(PEOPLE)),
    ]
    with pytest.raises(InputError, match="a week apart"):
        read(rows)
    with pytest.raises(InputError, match="No roster was found"):
        read([["Name", "Grade"], *([person, "F1"] for person in PEOPLE)])


def test_a_row_of_names_among_the_people_is_no_person():
    theirs = read([*grid(), ["Key Holder", *(on("N", date) for date in MARCH)]])
    assert theirs.people == PEOPLE and "holds names in place of codes" in asked(theirs)


def test_someone_marked_as_away_in_a_post_is_not_on_duty():
    rows = posts()
    for row, mark in zip(rows[1:], ["Hal off", "Hal (leave)", "Hal-compoff"], strict=False):
        row[1] += f", {mark}"
    assert worked(read(rows)) == truth(codes=POSTS)


def test_a_table_beside_the_days_and_a_hidden_row_are_left_out():
    rows = turned(grid())
    for row, cells in zip(rows, [["Leave", "Left"], ["Entitled", 25], ["Taken", 4]], strict=False):
        row += [None, *cells]
    assert read(rows).people == PEOPLE
    theirs = read(replace(sheet(grid()), hidden_rows=frozenset({2})))
    assert theirs.people == PEOPLE[1:] and '"Ada Alder" is hidden' in asked(theirs)


def test_a_comma_inside_every_name_parts_nobody():
    listed = {person: ", ".join(person.split()[::-1]) for person in PEOPLE}
    rows = [
        ["Date", "Late", "Night"],
        *([d, listed[on("L", d)], listed[on("N", d)]] for d in MARCH),
    ]
    assert sorted(read(rows).people) == sorted(listed.values())
    assert "is taken for one person" in asked(read(rows))
    assert len(read(rows, take_in=frozenset({"Alder"})).people) == 14


def test_weeks_numbered_over_the_totals_are_no_days():
    rows = numbered()
    for row in rows[1:]:
        row += [None] * 4 + ([1, 2, 3] if row is rows[1] else [5, 4, 5])
    assert (worked(read(rows)), read(rows).days) == (truth(), MARCH)


@pytest.mark.parametrize(
    "title", ["01/03/2027 - 31/03/2027", "3/1/27 to 3/31/27", "2027.03.01.~27.03.31."]
)
def test_a_title_gives_the_month_by_its_first_and_last_dates(title):
    theirs = read(numbered(title=title))
    assert (worked(theirs), asked(theirs)) == (truth(), "")


def test_a_remark_in_a_teams_dates_loses_no_day():
    week = MARCH[:7]
    again = ["Juniors", *(f"{date:%a} {date.day} Mar" for date in week)]
    again[1] += " induction"
    theirs = read([*grid(week)[:5], again, *grid(week)[5:]])
    assert (worked(theirs), asked(theirs)) == (truth(week), "")


def test_the_same_count_each_day_leads_into_no_week():
    week = MARCH[7:14]
    weekdays = [None, *(f"{date:%A}" for date in week)]
    theirs = read([["Nights", *[6] * 7], ["Lates", "x", "y"], weekdays, *grid(week)])
    assert (worked(theirs), asked(theirs)) == (truth(week), "")


def test_spaces_alone_may_part_the_names():
    short = {person: person.split()[1] for person in PEOPLE}
    rows = [["Date", "Early"]]
    for date in MARCH:
        names = [short[person] for person in on("E", date).split(", ")]
        rows.append([date, " ".join(names[:: 1 if date.day % 2 else -1])])
    assert worked(read(rows)) == {(short[p], d, "Early") for p, d, c in truth() if c == "E"}


def test_a_sentence_over_a_heading_is_no_part_of_it():
    rows = [[None, "Swaps must be agreed with the ward sister", "Ring the desk if you are ill"]]
    assert worked(read(rows + posts())) == truth(codes=POSTS)


@pytest.mark.parametrize("scale", [1, 100])
@pytest.mark.parametrize("across", [True, False])
def test_plain_numbers_under_start_and_end_are_times(across, scale):
    def cells(person, date):
        times = TIMES.get(code(person, date))
        return [*(scale * int(time[:2]) for time in times), 7.5] if times else [None, None, 0]

    headings = ["Start", "End", "Hours"]
    if across:
        rows = [["Name", *(c for d in MARCH for c in (d, None, None))], [None, *headings * 31]]
        rows += [[p, *(c for d in MARCH for c in cells(p, d))] for p in PEOPLE]
    else:
        rows = [["Date", *(c for p in PEOPLE for c in (p, None, None))], [None, *headings * 7]]
        rows += [[d, *(c for p in PEOPLE for c in cells(p, d))] for d in MARCH]
    assert worked(read(rows)) == truth(codes=SPANS)


def test_headings_in_their_own_colour_and_a_banner_are_no_people():
    rows = grid()
    rows.insert(1, ["Ward Sisters"])
    rows.insert(4, ["Float Pool"])
    theirs = read(sheet(rows, colours={(2, 1): "FFCC00", (5, 1): "FFCC00"}))
    assert theirs.people == PEOPLE and '"Float Pool" has no entries' in asked(theirs)
    rows = [*grid(), ["Spare Lines", *line(PEOPLE[0])], *[[None, *line(PEOPLE[1])]] * 7]
    assert read(sheet(rows, merges=[(9, 1, 16, 1)])).people == PEOPLE


def test_a_list_with_dated_times_and_a_column_of_yes_and_no():
    rows = [["Name", "Date", "Agency", "Start", "Stop"]]
    for person, date, span in sorted(truth(codes=SPANS)):
        start, end = (dt.datetime.combine(date, dt.time.fromisoformat(t)) for t in span.split("-"))
        rows.append([person, date, "No", start, end + dt.timedelta(end < start)])
    assert worked(read(rows)) == truth(codes=SPANS)


def test_a_lists_posts_are_its_shifts_and_an_unknown_column_is_asked_about():
    desks = {"E": "Clinic", "L": "Ward", "N": "Theatre"}
    rows = [[*duty] for duty in sorted(truth(codes=desks))]
    assert worked(read([["Doctor", "Date", "Post"], *rows])) == truth(codes=desks)
    theirs = read([["Doctor", "Date", "What"], *rows])
    assert worked(theirs) == truth(codes=desks) and "taken for the shifts" in asked(theirs)
    rows[0][2] = "Outreach"
    assert "may hold the shifts" in asked(read([["Doctor", "Date", "What"], *rows]))


def test_a_department_heads_its_posts_however_wide_they_are_merged():
    labels = {"E": ("Surgery", "First"), "L": ("Surgery", "Second"), "N": ("Medicine", "First")}
    rows = [[None] * 4 + MARCH]
    rows += [[*labels[post], None, None, *(on(post, d) for d in MARCH)] for post in POSTS]
    rows.append(["Medicine", "Phone", None, None, *["一线、二线为电话值班。"] * 31])
    theirs = read(sheet(rows, merges=[(row, 2, row, 4) for row in range(2, 6)]))
    assert worked(theirs) == truth(codes={post: " ".join(each) for post, each in labels.items()})


def test_what_is_no_name_is_asked_about():
    rows = [[*row, "holiday_rate" if n else "Type"] for n, row in enumerate(posts())]
    assert worked(read(rows)) == truth(codes=POSTS)
    rows[1][1] = rows[2][1] = "Swap=Hal"
    assert '"Swap=Hal" is taken for a name' in asked(read(rows))


def test_underscores_part_the_words_of_a_files_name():
    theirs = read(numbered(title="Ward 4"), file_name="rota_march_2027")
    assert (worked(theirs), asked(theirs)) == (truth(), "")


def test_each_name_without_entries_above_the_first_person_is_asked_about():
    rows = grid()
    rows[1:1] = [["Una Yarrow"], ["Vic Zelkova"]]
    told = asked(read(rows))
    assert '"Una Yarrow" has no entries' in told and '"Vic Zelkova" has no entries' in told


def test_a_name_that_is_also_a_post_is_asked_about():
    rows = posts()
    rows[2][1] = rows[3][1] = rows[0][2]
    assert f'"{rows[0][2]}" is taken for a name' in asked(read(rows))


def test_a_namesake_in_another_table_is_left_out_until_taken_in():
    rows = [*grid(), [], ["On call"], ["Ada Alder", *line("Bo Birch")]]
    assert read(rows).people == PEOPLE
    assert "A11: This name is listed twice" in asked(read(rows))
    assert read(rows, take_in=frozenset({"11"})).people[-1] == "Ada Alder (2)"


def test_someone_with_only_hours_is_a_person_and_a_full_row_of_figures_is_asked_about():
    hours = [8 if date.weekday() < 5 else None for date in MARCH]
    theirs = read([*grid(), ["Hal Hazel", *hours], ["Ivy Ironwood", *[12] * 31]])
    assert theirs.people == [*PEOPLE, "Hal Hazel"]
    assert theirs.uses["8"] == 23
    assert '"Ivy Ironwood" has only figures' in asked(theirs)


def test_a_key_under_the_names_and_a_vacancy_are_no_people():
    rows = [*grid(), ["Reliever TBA", *line("Bo Birch")], ["AL - annual leave"]]
    rows.append(["S - sick", *(on("N", date).upper() for date in MARCH)])
    assert read(rows).people == PEOPLE


def test_someone_with_details_but_no_entries_is_kept_even_at_the_top():
    head, *body = ([row[0], "Band 5", *row[1:]] for row in grid())
    assert read([head, ["NURSES"], ["Hal Hazel", "Band 6"], *body]).people == ["Hal Hazel", *PEOPLE]


def test_a_line_with_no_name_can_be_given_one():
    head, *body = grid()
    rows = [head, *body[:3], [None, *body[3][1:]], [PEOPLE[3]], *body[4:]]
    assert "A5: These entries have no name" in asked(read(rows))
    assert worked(read(rows, same=(("5", PEOPLE[3]),))) == truth()


def test_a_note_in_brackets_may_change_from_sheet_to_sheet():
    later = grid()
    later[1][0] += " (0.8)"
    theirs = read(sheet(grid(FEBRUARY), "Feb"), sheet(later, "Mar"))
    assert len(theirs.people) == len(PEOPLE)


def test_a_year_that_excel_added_wrongly_is_mended_aloud():
    rows = grid(heading=lambda date: date.replace(year=2026))
    theirs = read([["Term 1, 2027", *(f"{date:%a}" for date in MARCH)], *rows])
    assert worked(theirs) == truth()
    assert "The weekdays fit 2027, and not 2026" in asked(theirs)


def test_dates_typed_in_december_for_the_spring_are_put_in_the_year_that_fits(tmp_path):
    path, rows = tmp_path / "ours.xlsx", grid(heading=lambda date: date.replace(year=2026))
    with xlsxwriter.Workbook(path, {"default_date_format": "d mmm"}) as book:
        book.set_properties({"created": dt.datetime(2026, 12, 15)})
        page = book.add_worksheet()
        for number, row in enumerate([[None, *(f"{date:%a}" for date in MARCH)], *rows]):
            page.write_row(number, 0, row)
    theirs = TheirRoster([("ours", open_book(path))])
    assert worked(theirs) == truth() and "The weekdays fit 2027" in asked(theirs)


def test_a_column_next_to_the_dates_with_their_codes_is_asked_about():
    head, *body = numbered()[1:]
    rows = [
        ["March 2027"],
        ["Name", 0, *head[1:]],
        *([row[0], *row[1:2], *row[1:]] for row in body),
    ]
    assert "B2: This is not read as a date" in asked(read(rows))


@pytest.mark.parametrize(
    ("cells", "codes"),
    [
        (["07:00", "11:00", "16:00", "20:00"], {"07:00-11:00", "16:00-20:00"}),
        (["07:00\n13:00", "13:00\n15:00", None, None], {"07:00-15:00"}),
        (["07:00", "15:00", "08:00", None], {"07:00-15:00"}),
        (["07:00", "15:00", None, "Holiday"], {"Holiday"}),
    ],
)
def test_the_times_of_one_day(cells, codes):
    week = MARCH[:7]
    rows = [["Name", *(each for date in week for each in (date, None, None, None))]]
    rows += [[person, *cells, *["09:00", "17:00", None, None] * 6] for person in PEOPLE]
    first = (duty for duty in read(rows).latest.duties if duty.date == week[0])
    assert {duty.code for duty in first} == codes


@pytest.mark.parametrize("form", ["1st: {} 2nd: {}", "['{}', '{}']", "{{'R1': ['{}', '{}']}}"])
def test_captions_and_a_programs_brackets_are_no_names(form):
    rows = posts()
    for row in rows[1:]:
        row[1] = form.format(*row[1].split(", "))
    theirs = read(rows)
    assert worked(theirs) == truth(codes=POSTS)
    assert ("Notes such as" in asked(theirs)) == (":" in form)


def test_a_holiday_and_a_table_of_totals_are_no_duties():
    rows = posts()
    rows[1][1:] = ["Feiertag"] * 3
    for row, name in zip(rows, ["Staff", *PEOPLE], strict=False):
        row += [None, name]
    theirs = read(rows)
    assert worked(theirs) == truth(MARCH[1:], POSTS)
    assert '"Staff" seems to belong to another table' in asked(theirs)


def test_a_table_above_is_no_part_of_the_headings():
    rows = [["Away", "Red", "Blue", "Gold"], [], *posts()]
    assert worked(read(rows)) == truth(codes=POSTS)


@pytest.mark.parametrize("captions", [False, True])
def test_each_part_of_a_day_is_a_shift(captions):
    def cells(shift, part, date):
        return [f"{part}:"] * captions + [on(shift, date)]

    width = 4 if captions else 2
    rows = [[None, *(each for date in MARCH for each in [date, *[None] * (width - 1)])]]
    rows += [] if captions else [[None, *["AM", "PM"] * 31]]
    rows.append(["Ward", *(c for d in MARCH for c in cells("E", "AM", d) + cells("L", "PM", d))])
    rows.append(["Theatre", *(c for d in MARCH for c in cells("", "AM", d) + cells("N", "PM", d))])
    assert worked(read(rows)) == truth(codes={"E": "Ward AM", "L": "Ward PM", "N": "Theatre PM"})


def test_later_dates_that_are_not_headed_as_last_days_are_a_grave_doubt():
    rows = [[PEOPLE[n % 7], date, date + dt.timedelta(4)] for n, date in enumerate(MARCH)]
    questions = read([["Name", "Date", "Checked"], *rows]).questions({})
    assert any(each.grave and "last days" in each.fault.message for each in questions)


@pytest.mark.parametrize(
    ("text", "meaning"),
    [
        ("3:30-8", "15:30-20:00"),
        ("6:00-8:00pm", "18:00-20:00"),
        ("9-5pm", "09:00-17:00"),
        ("03:30-08:00", "03:30-08:00"),
        ("0800-1730 sick", "leave"),
        ("00:00-23:59", "off"),
        ("D/O", "off"),
    ],
)
def test_what_a_code_says_of_itself(text, meaning):
    assert str(read(grid(codes={"L": text})).suggestions[text]) == meaning


def test_a_key_of_absences_does_not_make_a_common_shift_leave():
    theirs = read([*grid(), [], [None, "N = sick leave"]])
    assert theirs.suggestions["N"].is_work
    assert theirs.suggestions["N"].source == "guess"


def test_a_column_of_shifts_cuts_each_day_into_parts():
    rows = [["Date", "Shift", "Ward", "Theatre"]]
    for date in MARCH:
        rows += [[date, "Day", on("E", date), on("L", date)], [date, "Night", on("N", date)]]
    assert worked(read(rows)) == truth(
        codes={"E": "Ward Day", "L": "Theatre Day", "N": "Ward Night"}
    )


def test_a_title_with_two_months_covers_both():
    dates = days_from(dt.date(2027, 3, 21), 31)
    assert worked(read(numbered(dates, "2027年3月21日至2027年4月20日"))) == truth(dates)


def test_one_column_of_initials_holds_people_and_not_one_persons_codes():
    theirs = read([["date", "oncall"], *([date, on("N", date)[0].lower()] for date in MARCH)])
    assert sorted(theirs.people) == [person[0].lower() for person in PEOPLE]


def test_a_column_of_months_holds_no_names():
    head, *body = posts()
    rows = [["Date", None, *head[1:]], *([d.day, f"{d:%b}", *rest] for d, *rest in body)]
    assert worked(read(rows, month=MARCH[0])) == truth(codes=POSTS)


@pytest.mark.parametrize("title", ["ตารางเวร มีนาคม 2570", "मार्च 2027"])
def test_a_title_in_a_script_with_vowel_marks(title):
    assert worked(read(numbered(title=title))) == truth()


def ticks_by_column():
    rows = [["Name", *(each for date in MARCH for each in (date, None, None))]]
    rows.append([None, *list(POSTS.values()) * 31])
    return rows + [[p, *("x" * (code(p, d) == s) for d in MARCH for s in POSTS)] for p in PEOPLE]


def ticks_by_row():
    ticks = {(p, s): ["x" * (code(p, d) == s) for d in MARCH] for p in PEOPLE for s in POSTS}
    rows = ([person * (s == "E"), POSTS[s], *line] for (person, s), line in ticks.items())
    return [["Name", "Shift", *MARCH], *rows]


@pytest.mark.parametrize("layout", [ticks_by_column, ticks_by_row])
def test_a_tick_stands_for_the_shift_that_heads_it(layout):
    assert worked(read(layout())) == truth(codes=POSTS)


def test_a_lists_second_column_of_names_is_asked_about_though_none_repeats():
    rows = [
        [date, f"Hal {tree}", PEOPLE[n % 3]]
        for n, (date, tree) in enumerate(
            zip(MARCH[:3] * 3, (p.split()[1] for p in PEOPLE), strict=False)
        )
    ]
    theirs = read([["Date", "Doctor", "Nurse"], *rows], holds="list")
    assert "B2: This column may hold names too" in asked(theirs)


def test_a_list_joins_first_names_and_surnames():
    namesakes = {person: person.replace("Bo ", "Ada ") for person in PEOPLE}
    rows = [[date, *namesakes[person].split(), shift] for person, date, shift in sorted(truth())]
    theirs = read([["Date", "First name", "Surname", "Shift"], *rows])
    assert worked(theirs) == {(namesakes[person], date, shift) for person, date, shift in truth()}


def test_a_list_whose_rows_are_mostly_days_off():
    rows = [
        [d, p, *(TIMES["N"] if code(p, d) in ("L", "N") else ())] for p in PEOPLE for d in MARCH
    ]
    theirs = read([["Date", "Name", "Start", "End"], *rows])
    assert worked(theirs) == {(p, d, "22:00-06:00") for p, d, shift in truth() if shift != "E"}


def test_a_list_of_one_person():
    rows = [[date, PEOPLE[0], code(PEOPLE[0], date) or "off"] for date in MARCH]
    theirs = read([["date", "user_id", "shift_code"], *rows])
    assert worked(theirs) == {duty for duty in truth() if duty[0] == PEOPLE[0]}


@pytest.mark.parametrize(
    ("label", "noted", "kept"),
    [
        ("(Physio)", True, False),
        ("Locum", False, True),
        ("cover_shift_9", False, True),
        ("Hal Hazel", True, True),
    ],
)
def test_a_row_unlike_the_others_is_named_in_a_question(label, noted, kept):
    notes = [f"0900-1700 {('Oak', 'Yew', 'Ash')[date.day % 3]}" for date in MARCH]
    rows = [*grid(), [label, *(notes if noted else line(PEOPLE[0]))]]
    theirs = read(rows)
    assert (label in theirs.people, f'"{label}"' in asked(theirs)) == (kept, True)
    told = read(rows, take_in=frozenset({label}))
    assert label in (told.people if kept else told.uses)  # names in the cells make it a post
    assert label not in asked(told)


def test_names_under_a_heading_for_remarks_are_asked_about():
    head, *days = posts()
    theirs = read([[*head, "Notes"], *([*r, PEOPLE[0] * (r[0].day < 6)] for r in days)])
    assert worked(theirs) == truth(codes=POSTS)
    assert '"Notes" holds names, but is taken for remarks' in asked(theirs)


def test_days_numbered_from_0():
    theirs = read([["March 2027"], *grid(heading=lambda date: date.day - 1)])
    assert worked(theirs) == truth() and "numbered from 0" in asked(theirs)


def saved_on(date, sheets, in_view=0):
    with xlsxwriter.Workbook("ours.xlsx") as book:
        book.set_properties({"created": dt.datetime.combine(date, dt.time())})
        for name, rows in sheets.items():
            tab = book.add_worksheet(name)
            for number, row in enumerate(rows):
                tab.write_row(number, 0, row)
        book.worksheets()[in_view].activate()
    return TheirRoster([("ours", open_book(Path("ours.xlsx")))])


@pytest.mark.parametrize(
    ("saved", "grave"), [(dt.date(2021, 2, 20), False), (dt.date(2021, 6, 1), True)]
)
def test_the_month_is_guessed_from_the_weekdays_and_when_the_file_was_saved(saved, grave):
    theirs = saved_on(saved, {"Plan": grid(heading=lambda date: f"{date:%a} {date.day}")})
    (question,) = theirs.questions({})
    assert "Is it March 2021?" in question.fault.message and question.grave == grave


@pytest.mark.parametrize(("in_view", "name"), [(0, "One"), (1, "R&D"), (2, "One")])
def test_of_two_versions_the_sheet_in_view_is_read(in_view, name):
    rows = grid(heading=str)
    theirs = saved_on(MARCH[0], {"One": rows, "R&D": rows, "Week": [r[:8] for r in rows]}, in_view)
    assert list(theirs.latest.views) == [name] and "This sheet is read" in asked(theirs)


def test_the_heading_beside_a_post_is_not_its_meaning():
    head, *days = posts()
    theirs = read([[*head[:3], "Oak", "Vacation"], *([*row, PEOPLE[0]] for row in days)])
    assert theirs.suggestions["Oak"].is_work


def test_one_persons_own_roster_is_not_a_post():
    tasks = ["Oak AM", "Yew PM", "Ash AM", "Oak PM", "Yew AM"]
    theirs = read([[None, *MARCH], [PEOPLE[0], *(tasks[date.day % 5] for date in MARCH)]])
    assert theirs.people == PEOPLE[:1]


def test_a_row_unlike_the_others_is_asked_about_though_it_is_empty():
    assert '"Medical Student" is unlike the other' in asked(read([*grid(), ["Medical Student"]]))


def test_a_caption_with_nobody_after_it_is_no_name():
    assert names_in("{'R1': ['Ada Alder'], 'R9': []}") == ("Ada Alder",)


def test_a_list_may_have_a_task_name_beside_a_last_name():
    head = ["Date", "First Name", "Last Name", "Task Name", "Start Time", "End Time"]
    duties = sorted(truth(), key=lambda duty: duty[1])
    tasks = {"L": "Mercy Desk", "N": "Mercy Scans"}
    rows = [[d, *p.split(), tasks[c], *TIMES[c]] for p, d, c in duties if c in tasks]
    rows.append([MARCH[-1], "Ada", "Alder", None, None, None, "Vacation unplanned"])
    theirs = read([head, *rows])
    assert {row[:2] for row in worked(theirs)} == {(p, d) for p, d, c in duties if c in tasks}
    assert theirs.uses["Vacation unplanned"] == 1
