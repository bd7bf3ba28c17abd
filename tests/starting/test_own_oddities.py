"""What wards do to their sheets is read as they mean it, or else is asked about."""

import datetime as dt
import random
from itertools import product

import pytest
import xlsxwriter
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
from rostertui.sheets.files.opening import open_book
from rostertui.sheets.layout import Layout
from rostertui.starting.meanings import suggest_meanings
from rostertui.starting.own_roster import TheirRoster
from rostertui.starting.reading.proposal import Candidate, best_first

TITLE = ["Ward 4 March 2027"]
WEEKDAYS = ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"]
WEEKS = [MARCH[n : n + 7] for n in range(0, 31, 7)]
DUTIES = [[day, p, POSTS[code(p, day)]] for day in MARCH for p in PEOPLE if code(p, day)]


def number(date):
    return date.day


def weekday(date):
    return f"{date:%a}"


def captioned(date):
    return "\n".join(f"{post}: {on(letter, date)}" for letter, post in POSTS.items())


def ticks(letter):
    return [[p, *("x" if code(p, day) == letter else None for day in MARCH)] for p in PEOPLE]


def with_column(heading, text):
    return [[*row, text(row[0]) if n else heading] for n, row in enumerate(posts())]


def free(date):
    return next(person for person in PEOPLE if not code(person, date))


@pytest.mark.parametrize(
    "rows",
    [
        grid(heading=lambda day: f"116/03/{day.day:02}"),
        grid(heading=lambda day: f"{day.day}/3/2570"),
        grid(heading=lambda day: f"R9.3.{day.day}"),
        [["116年3月班表"], *grid(heading=number)],
        [["令和9年3月"], *grid(heading=number)],
    ],
)
def test_years_of_another_era(rows):
    assert (worked(theirs := read(rows)), asked(theirs)) == (truth(), "")


@pytest.mark.parametrize(
    ("first", "title", "heading"),
    [
        (dt.date(2026, 9, 23), "", "1405/07/{:02}"),
        (dt.date(2026, 9, 23), "برنامه مهر ۱۴۰۵", "{}"),
        (dt.date(2025, 2, 19), "", "{} اسفند 1403"),  # which has a leap day
        (dt.date(2025, 3, 21), "", "{}/1/1404"),
    ],
)
def test_solar_hijri_dates(first, title, heading):
    days = days_from(first, 30)
    theirs = read([[title], *grid(days, lambda day: heading.format((day - first).days + 1))])
    assert (worked(theirs), asked(theirs)) == (truth(days), "")


@pytest.mark.parametrize("heading", [weekday, lambda day: f"Day {day.day}"])
def test_days_with_no_dates_are_given_some_aloud(heading):
    assert read(grid(heading=heading)).questions({})[0].grave
    theirs = read(grid(heading=heading), month=MARCH[0])
    assert worked(theirs) == truth()
    assert "taken to start on 1 March 2027" in asked(theirs)


def test_a_title_dates_a_week_of_weekdays():
    weeks = [[[f"Week commencing {w[0]:%d/%m/%Y}"], *grid(w, weekday)] for w in WEEKS[:4]]
    on_one = read([row for week in weeks for row in week])
    on_several = read(*(sheet(week, f"Part {n}") for n, week in enumerate(weeks)))
    assert worked(on_one) == worked(on_several) == truth(MARCH[:28])
    assert asked(on_one) == asked(on_several) == ""


def test_the_last_sheet_may_have_only_a_few_days():
    assert worked(read(*(sheet(grid(w), f"Part {n}") for n, w in enumerate(WEEKS)))) == truth()


def test_several_months_under_one_line_of_days():
    months = FEBRUARY, MARCH, APRIL
    rows = [row for days in months for row in ([f"{days[0]:%B %Y}"], *grid(days)[1:])]
    assert worked(read([["Name", *range(1, 32)], *rows])) == truth(FEBRUARY + MARCH + APRIL)
    nights = {each[:2] for each in truth(FEBRUARY + MARCH + APRIL) if each[2] == "N"}
    planner = [[2027, *range(1, 32)], *([f"{m[0]:%B}", *(on("N", d) for d in m)] for m in months)]
    for way in planner, turned(planner):
        assert {each[:2] for each in worked(read(way))} == nights


LAYOUTS = {
    "a calendar": [TITLE, WEEKDAYS, *([f"{d.day}\n{captioned(d)}" for d in w] for w in WEEKS)],
    "captions": [["Date", "On duty"], *([day, captioned(day)] for day in MARCH)],
    "brackets": [
        ["Date", "On duty"],
        *([d, ", ".join(f"{p} ({s})" for day, p, s in DUTIES if day == d)] for d in MARCH),
    ],
    "several names a row": [
        ["Date", "Shift", "Staff"],
        *([day, post, on(letter, day)] for day in MARCH for letter, post in POSTS.items()),
    ],
    "each name once": [
        ["Name", "Date", "Shift"],
        *(
            [None if n else person, day, shift]
            for person in PEOPLE
            for n, (day, _, shift) in enumerate(row for row in DUTIES if row[1] == person)
        ),
    ],
    "days' numbers": [TITLE, ["Day", "Name", "Shift"], *([d.day, *rest] for d, *rest in DUTIES)],
    "sections": [grid()[0], *(row for c, post in POSTS.items() for row in ([post], *ticks(c)))],
    "tables": [row for c, post in POSTS.items() for row in ([post, *MARCH], *ticks(c), [])],
    "nights apart": [
        *grid(codes=POSTS | {"N": None}),
        [],
        *grid(codes=POSTS | {"E": None, "L": None}),
    ],
    "holidays": [
        [f"{row[0]:%d %b %Y} (Bank holiday)" if n in (1, 26) else row[0], *row[1:]]
        for n, row in enumerate(posts())
    ],
    "the month as a date": [
        [MARCH[0], *map(number, MARCH)],
        *grid(codes=POSTS)[1:],
    ],
    "titles": [[*r[:3], f"Dr {r[3]}"] if n % 3 == 2 else r for n, r in enumerate(posts())],
    "not available": with_column("Not available", free),
    "post-call": with_column("Post-call", free),
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_read_with_no_question(layout):
    assert (worked(theirs := read(LAYOUTS[layout])), asked(theirs)) == (truth(codes=POSTS), "")


def changed(rows, row, column, text):
    return [
        [text if (r, c) == (row, column) else t for c, t in enumerate(cells)]
        for r, cells in enumerate(rows)
    ]


def dittoed(cells):
    return [
        '"' if text and text == before else text
        for before, text in zip([None, *cells], cells, strict=False)
    ]


def second_lines(caption):
    pairs = (([p, "Plan", *line(p, codes=POSTS)], [None, caption, *line(p, APRIL)]) for p in PEOPLE)
    return [["Name", None, *MARCH], *(row for pair in pairs for row in pair)]


def slipped_headings():
    rows = turned(posts())
    return [
        *rows[:3],
        ["Notes", *rows[3][1:]],
        ["Night", *["Ring the switchboard if nobody answers the bleep"] * 31],
    ]


EARLY = next(n for n, day in enumerate(MARCH, 1) if code(PEOPLE[0], day) == "E")
MENDS = {
    "repeat the entry before": [grid()[0], *map(dittoed, grid(codes=POSTS)[1:])],
    'lines called "Actual" are left out': second_lines("Actual"),
    "second table": [["Requests"], grid()[0], *grid(APRIL[:6])[1:], [], *grid(codes=POSTS)],
    "comes twice, and is taken for 12 March": changed(posts(), 12, 0, MARCH[10]),
    f'is taken for "{on("N", MARCH[4])}"': changed(posts(), 5, 3, on("N", MARCH[4]).split()[1]),
    'left out: "moved to Friday"': changed(posts(), 5, 3, f"{on('N', MARCH[4])}, moved to Friday"),
    '"Ada Aldr" is taken for "Ada Alder"': changed(
        [row for week in WEEKS for row in grid(week, codes=POSTS)], 9, 0, "Ada Aldr"
    ),
    ", and so on": changed(posts(), 5, 3, f"{free(MARCH[4])} -> {on('N', MARCH[4])} x4412"),
    "taken for a vacancy": [*grid(codes=POSTS), ["Line 8 (gap)", *line(PEOPLE[0])]],
    "are called off": [
        ["Date", "Name", "Shift", "Status"],
        *DUTIES,
        [MARCH[3], free(MARCH[3]), "Late", "Cancelled"],
    ],
    '"Bleep" does not seem to hold names': with_column("Bleep", lambda _: "ext 1234"),
    'taken for "Night", the next heading': slipped_headings(),
    "only repeats a few names": with_column(
        "Sign here when you come on duty", lambda day: on("N", day) if day.day < 3 else None
    ),
    f'"{free(DUTIES[0][0])}" is taken for "{DUTIES[0][1]}"': [
        ["Date", "Name", "Shift", "Replaced by"],
        [DUTIES[0][0], free(DUTIES[0][0]), DUTIES[0][2], DUTIES[0][1]],
        *DUTIES[1:],
    ],
}


@pytest.mark.parametrize("question", MENDS)
def test_mended_aloud(question):
    assert worked(theirs := read(MENDS[question])) == truth(codes=POSTS)
    assert question in asked(theirs)


DOUBTS = {
    "codes also stand here": [*grid()[1:4], grid()[0], *grid()[4:]],
    "not read as a date, so": changed(changed(posts(), 12, 0, "?"), 13, 0, "tbc"),
    "names also stand here": [*posts(), [], *([None, *row[1:]] for row in posts(APRIL)[1:5])],
    "is not read as a date": [
        ["Date", "Name", "Shift"],
        *(["9.3.2O27" if d.day == 9 else d, *r] for d, *r in DUTIES),
    ],
    '"Open shifts" is unlike the other names': [*grid(), ["Open shifts", *line(PEOPLE[0])]],
    "several entries a day": second_lines("Other"),
    "small table is taken for more posts": [
        *posts(),
        [],
        ["Date", "Reserve"],
        *([day, free(day)] for day in MARCH[:7]),
    ],
    "is rostered as one": [
        grid()[0],
        *([f"Team {c}", *line(p)] for c, p in zip("ABCDEFG", PEOPLE, strict=True)),
    ],
    "Different months are named": sheet([["January 2027"], *grid(heading=number)], "March"),
}


@pytest.mark.parametrize("question", DOUBTS)
def test_what_is_not_understood_is_asked_about(question):
    assert question in asked(read(DOUBTS[question]))


def test_a_sheet_with_the_same_people_and_no_dates_is_named():
    assert 'and not "More"' in asked(read(grid(), sheet(grid(APRIL)[1:], "More")))


def test_a_caption_or_a_tables_dates_leave_out_all_their_lines():
    assert worked(read(second_lines("Other"), leave_out={"Other"})) == truth(codes=POSTS)
    two = [grid()[0], *grid(APRIL)[1:], [], *grid()]
    assert worked(read(two, leave_out={"1"})) == truth()


def test_a_code_with_a_remark_is_that_code():
    for text in "E swap", "(E)", "L>E", "E - swapped with Bo for the week":
        theirs = read(changed(grid(), 1, EARLY, text))
        assert worked(theirs) == truth()
        assert 'is taken for "E"' in asked(theirs)


def test_times_that_excel_made_dates_of():
    dates = {"E": dt.date(2027, 7, 3), "L": dt.date(2027, 11, 3), "N": "23-7"}
    assert worked(read(grid(codes=dates))) == truth(codes={"E": "7-3", "L": "3-11", "N": "23-7"})


def test_a_keyed_colour_tells_the_same_hours_apart():
    rows = [*grid(codes=dict.fromkeys(POSTS, 12)), [], [], [None, "Night"]]
    nights = [(2 + PEOPLE.index(p), 1 + day.day) for p, day, c in truth() if c == "N"]
    theirs = read(sheet(rows, colours=dict.fromkeys([*nights, (11, 1)], "0000FF")))
    assert worked(theirs) == truth(codes={"E": "12", "L": "12", "N": "12 Night"})


@pytest.mark.parametrize("is_among_people", [False, True])
def test_empty_cells_take_a_colours_meaning_only_from_a_key_and_ask(is_among_people):
    rows, key_row = grid(), 4 if is_among_people else 10
    rows += [[], []]
    rows.insert(key_row - 1, [None, None, "Annual leave"])
    free = [(2, day.day + 1) for day in MARCH[:9] if not code(PEOPLE[0], day)]
    theirs = read(sheet(rows, colours=dict.fromkeys([*free, (key_row, 3)], "00FF00")))
    assert theirs.uses.get("Annual leave", 0) == (0 if is_among_people else len(free))
    assert ("Empty cells of this colour" in asked(theirs)) != is_among_people


def test_where_all_have_several_lines_the_first_may_be_empty():
    def week(dates, late):
        rows = [["Name", *dates]]
        for person in PEOPLE:
            own = line(person, dates)
            morning, later = (
                [c if (c == "E") == am else None for c in own] for am in (True, False)
            )
            rows += (
                [[person], [], [None, *own]]
                if person == late
                else [[person, *morning], [None, *later], []]
            )
        return rows

    rows = [*week(MARCH[:14], None), *week(MARCH[14:28], PEOPLE[2])]
    assert worked(read(rows)) == truth(MARCH[:28])


def test_times_need_no_colour_to_tell_them_apart():
    spans = {letter: "-".join(times) for letter, times in TIMES.items()}
    rows = [*grid(codes=spans), [], [], [None, "AM clinic"]]
    theirs = read(sheet(rows, colours={(2, 1 + EARLY): "0000FF", (11, 1): "0000FF"}))
    assert worked(theirs) == truth(codes=spans)


@pytest.mark.parametrize(
    ("text", "meaning", "source"),
    [
        ("0800-1730 AM clinic", "08:00-17:30", "sheet"),
        ("17:00-次日9:00", "17:00-09:00", "sheet"),
        ("Ref (9-15 / 15-21)", "09:00-15:00", "guess"),
        ("CME/L", "leave", "guess"),
        ("住院 (小夜)", "15:00-23:00", "guess"),
    ],
)
def test_what_a_code_says_of_itself(text, meaning, source):
    found = suggest_meanings({"E": 9, text: 2}, [], [])[text]
    assert (str(found), found.source) == (meaning, source)


@pytest.mark.parametrize(
    "key",
    [
        [
            [*[None] * 34, "Shift", "E", "L", "N"],
            [*[None] * 34, "Timing", "06:10-14:00", "14:00-22:00", "22:00-06:10"],
        ],
        [["「E」6:10-14:00 / 「L」14:00-22:00 / 「N」22:00-6:10"]],
    ],
)
def test_a_key_may_run_across(key):
    meanings = read([*grid(), [], [], *key]).suggestions
    assert (str(meanings["E"]), str(meanings["N"])) == ("06:10-14:00", "22:00-06:10")


def test_leave_among_the_noughts_of_a_second_line():
    pairs = (
        ([p, *(t or "-" for t in line(p))], [None, *(0 if t else "V" for t in line(p))])
        for p in PEOPLE
    )
    theirs = read([grid()[0], *(row for pair in pairs for row in pair)])
    assert theirs.uses["V"] == len(PEOPLE) * len(MARCH) - len(truth())


def test_numbered_people_may_be_written_short():
    numbers = {person: n for n, person in enumerate(PEOPLE, 1)}
    heading, *rows = posts()
    for row, (person, number) in product(rows, numbers.items()):
        short = f"N{number}" if row[0].day % 2 else f"Nurse {number}"
        row[1:] = (text and text.replace(person, short) for text in row[1:])
    rows = [heading, *rows]
    assert sorted((theirs := read(rows)).people) == [f"Nurse {n}" for n in numbers.values()]
    assert 'is taken for "Nurse' in asked(theirs)


def test_a_second_table_is_left_out_whole():
    extra = [[p, *(["E"] if not code(p, MARCH[0]) else line(p))] for p in PEOPLE]
    assert worked(theirs := read([*grid(), [], ["Payroll"], *extra])) == truth()
    assert "listed twice" in asked(theirs)


def test_lines_that_are_given_one_name_are_one_person():
    first, *rest = grid()[1:]
    rows = [grid()[0], [None, *first[1:]], first[:1], [None, *first[1:]], *rest]
    assert sorted(read(rows, same=(("2", PEOPLE[0]), ("4", PEOPLE[0]))).people) == sorted(PEOPLE)


def test_a_column_of_a_list_may_say_what_its_codes_mean():
    said = {"E": ("1", "Morning"), "L": ("2", "Evening"), "N": ("3", "Night"), None: ("D", "Rest")}
    rows = [[day, p, *said[code(p, day)], day.day] for day in MARCH for p in PEOPLE]
    theirs = read([["Date", "Name", "Shift", "Meaning", "Row"], *rows])
    assert worked(theirs) == truth(codes={"E": "1", "L": "2", "N": "3"})


def test_a_weekend_may_have_one_row():
    rows = [row for row in posts()[1:] if row[0].weekday() < 6]
    dated = [[f"{d.day}-{d.day + 1} Mar" if d.weekday() == 5 else d, *rest] for d, *rest in rows]
    saturday = {day: day - dt.timedelta(day.weekday() == 6) for day in MARCH}
    expected = {(p, day, c) for day in MARCH for p, _, c in truth([saturday[day]], POSTS)}
    assert worked(read([posts()[0], *dated])) == expected


def test_a_key_names_the_initials_whatever_their_case():
    letters, deal = "AaBbCcDdEeFfGgHhJjKkLlXx", random.Random(1)
    names = {
        letter: f"Pat {'Ash' if letter.isupper() else 'Yew'}{letter.lower()}" for letter in letters
    }
    days = {day: deal.sample(letters, 8) for day in MARCH}
    rows = [["Post", *MARCH], *([f"Clinic {n}", *(days[d][n] for d in MARCH)] for n in range(8))]
    key = [[None, f"({letter}): {name}"] for letter, name in names.items()]
    expected = {(names[c], d, f"Clinic {n}") for d in MARCH for n, c in enumerate(days[d])}
    assert worked(read([*rows, [], *key])) == expected


def test_a_column_of_each_day_says_where():
    rows = [
        ["Name", *(text for day in MARCH for text in (day, None))],
        [None, *["Shift", "Ward"] * 31],
        *([p, *(text for c in line(p) for text in (c, c and "ICU"))] for p in PEOPLE),
    ]
    assert set(read(rows).duties.iter_rows()) == {(*each, "ICU") for each in truth()}


def test_no_hours_are_no_shift():
    rows = [
        ["Name", *(text for day in MARCH for text in (day, None, None))],
        [None, *["Start", "End", "Hours"] * 31],
        *(
            [
                p,
                *(
                    t
                    for c in line(p)
                    for t in ((*TIMES[c], "08:00") if c else (None, None, "00:00"))
                ),
            ]
            for p in PEOPLE
        ),
    ]
    assert worked(read(rows)) == truth(codes={c: "-".join(times) for c, times in TIMES.items()})


def test_a_list_is_read_by_its_planned_times_and_not_its_clocked_ones():
    rows = [["Date", "Name", "In", "Out", "Start", "End"]]
    for n, (day, person, _) in enumerate(DUTIES):
        times = TIMES[code(person, day)]
        rows += [[day, person, *(f"{time[:3]}{n % 50:02}" for time in times), *times]]
    assert worked(theirs := read(rows)) == truth(codes={c: "-".join(t) for c, t in TIMES.items()})
    assert "These times are left out" in asked(theirs)


def test_what_is_struck_through_is_left_out(tmp_path):
    with xlsxwriter.Workbook(path := tmp_path / "ours.xlsx") as book:
        page, struck = book.add_worksheet(), book.add_format({"font_strikeout": True})
        for n, row in enumerate(grid(heading=str)):
            page.write_row(n, 0, row)
        page.write_row(8, 0, ["Hal Hazel", *line(PEOPLE[0])], struck)
        page.write_rich_string(1, EARLY, struck, "N", " E")
    theirs = TheirRoster([("ours", open_book(path))])
    assert (worked(theirs), theirs.people) == (truth(), PEOPLE)
    assert "struck through" in asked(theirs)


def test_a_struck_number_gives_way_to_the_one_below_but_a_struck_day_stays(tmp_path):
    numbers = {"E": 1, "L": 2, "N": 3}
    with xlsxwriter.Workbook(path := tmp_path / "ours.xlsx") as book:
        page, struck = book.add_worksheet(), book.add_format({"font_strikeout": True})
        page.write_row(0, 0, TITLE)
        page.write_row(1, 1, map(number, MARCH), struck)
        for n, person in enumerate(PEOPLE, 1):
            page.write_row(2 * n, 0, [person, *(t or "off" for t in line(person, codes=numbers))])
            day = next(day.day for day in MARCH if code(person, day) == "E")
            page.write(2 * n, day, 3, struck)
            page.write(2 * n + 1, day, 1)
    duties = {each for each in worked(TheirRoster([("ours", open_book(path))])) if each[2] != "off"}
    assert duties == truth(codes={letter: str(n) for letter, n in numbers.items()})


def test_days_that_a_program_wrote_with_a_decimal():
    assert worked(read([TITLE, *grid(heading=lambda day: f"{day.day}.0")])) == truth()


def test_the_numbers_of_many_staff_are_no_days():
    facts = [f"Fact {letter}" for letter in "BCDEFGHJK"]
    rows = [["ID", "Name", *facts, *(f"{day:%A}" for day in WEEKS[0])]]
    for n, (first, last) in enumerate(product(PEOPLE * 2, PEOPLE), 1):
        name = f"{first.split()[n // 50]} {last.split()[1]}"
        rows += [[n, name, *[None] * len(facts), *line(first, WEEKS[0])]]
    assert len((theirs := read(rows)).days) == 7
    assert len(theirs.people) == len(rows) - 1


def test_two_long_codes_are_no_remark():
    codes = {"E": "FD: ward round (from 7:30)", "L": "Stocking up", "N": "N"}
    rows = changed(grid(codes=codes), 1, EARLY, f"{codes['E']} + {codes['L']}")
    assert len(worked(read(rows))) == len(truth()) + 1


def test_someone_with_a_code_of_their_own():
    own = ["HAZEL", *(t and ("TAR" if n % 3 else t) for n, t in enumerate(line(PEOPLE[0])))]
    assert "HAZEL" in read([*grid(), own]).people


def test_the_same_posts_at_a_second_site_are_other_posts():
    dates, *lines = turned(posts())
    theirs = read([dates, ["North"], *lines, ["South"], *turned(posts(APRIL))[1:]])
    assert set(theirs.uses) == {*POSTS.values(), *(f"South {post}" for post in POSTS.values())}
    assert "taken for another post" in asked(theirs)


def test_someone_whose_only_code_is_a_number():
    ones = ["Hazel", *(text and 1 for text in line(PEOPLE[0]))]
    assert "Hazel" in read([*grid(codes={"E": 1}), ones]).people


def test_days_before_the_month_that_count_up_to_it():
    heading, *rows = grid(heading=lambda day: f"{day:%a} {day.day}")
    rows = [[name, "N", "N", *cells] for name, *cells in rows]
    theirs = read([TITLE, [heading[0], "Sat (-2)", "Sun (-1)", *heading[1:]], *rows])
    assert worked(theirs) == truth()


def test_a_double_surname_turned_round():
    def spelt(text, day):
        return text.replace("Alder", "Öak-Ash" if day.day % 2 else "Ash-Oeak")

    heading, *rows = posts()
    theirs = read([heading, *([day, *(t and spelt(t, day) for t in row)] for day, *row in rows)])
    assert len(theirs.people) == len(PEOPLE)
    assert "is taken for" in asked(theirs)


def test_a_later_sheet_with_nothing_but_crosses_is_not_read():
    crosses = [grid(APRIL)[0], *([person, *"X" * len(APRIL)] for person in PEOPLE)]
    assert read(grid(), sheet(crosses, "April")).days == MARCH


def test_a_list_of_one_persons_duties():
    times = {"E": "6-14", "L": "14-22", "N": "22-6"}
    rows = [["date", "user_id", "shift_code", "work_time"]]
    rows += [[day, "user_001", c, times[c]] for day in MARCH if (c := code(PEOPLE[0], day) or "E")]
    assert read(rows).people == ["user_001"]


def test_an_empty_mark_cannot_be_made_a_shift():
    theirs = read(grid())
    assert theirs.meanings({"0": "off"}) == theirs.suggestions
    with pytest.raises(InputError, match="read as an empty cell"):
        theirs.meanings({"0": "8h"})


def test_a_scrap_that_fits_well_does_not_beat_the_whole_table():
    layout = Layout("names", ())
    scrap, table, noise = (Candidate(layout, *it) for it in [(0.85, 13), (0.3, 700), (0.1, 700)])
    assert scrap.merit > table.merit
    assert best_first([scrap, table]) == [table, scrap]
    assert best_first([noise, scrap]) == [scrap, noise]


def test_counts_are_counts_though_they_mark_the_weekends_as_everyone_does():
    def marked(cells):
        return ["W" if day.weekday() > 4 else c for day, c in zip(MARCH, cells, strict=True)]

    rows = [grid()[0], *([person, *marked(line(person))] for person in PEOPLE)]
    rows += [[None, *marked([None] * 31)], ["Screeners", *marked([3, 4, 2] * 10 + [5])]]
    theirs = read(rows)
    assert theirs.people == PEOPLE and "no name" not in asked(theirs)


def test_codes_that_spell_weekdays_in_some_language_are_still_codes():
    codes = ["D"] * 9 + ["V"] + ["D"] * 7 + ["T", "T", "I"] + ["D"] * 3
    theirs = read([*grid(), ["Hal Hazel", *codes]])
    assert theirs.duties.filter(person="Hal Hazel")["code"].to_list() == codes


def test_someone_known_by_a_letter_may_have_a_code_of_their_own():
    assert "O" in read([*grid(), ["O", *["IMW"] * 31]]).people


def test_a_line_that_shows_how_to_fill_in_the_sheet_is_no_person():
    theirs = read([grid()[0], ["Example", *line(PEOPLE[0])], *grid()[1:]])
    assert worked(theirs) == truth() and 'A2: "Example" is taken for an example' in asked(theirs)


def test_each_line_with_no_name_is_asked_about():
    nameless = [[], [], [], [None, *line(PEOPLE[0])]]
    questions = asked(read([*grid(), *nameless, *nameless]))
    assert "A12: These entries have no name" in questions and "A16: These entries" in questions


def test_japanese_names_in_one_word_and_counts_with_no_space():
    names = ["山川 一郎", "山川 二郎", "山川 三郎", "山川 四郎", "山川 五郎", "山川 六郎", "アダ"]
    rows = [grid()[0], *([name, *line(p)] for name, p in zip(names, PEOPLE, strict=True))]
    theirs = read([*rows, ["早合計"], ["夜合計"]])
    assert (theirs.people, asked(theirs)) == (names, "")


def test_no_call_is_no_duty():
    assert str(read(grid(codes={"L": "No Call"})).suggestions["No Call"]) == "off"


def test_what_is_headed_name_is_no_post():
    codes = ["CLIN", "NF", "FMIT-PG", "LV-AM", "ADMIN"]
    rows = [[f"Test Resident {n}", *(codes * 8)[n : n + 31]] for n in range(1, 6)]
    theirs = read([[None, *MARCH], [], [], ["Name", *MARCH], *rows])
    assert theirs.people == [row[0] for row in rows]
