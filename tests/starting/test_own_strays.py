"""What stands in and around a roster, and must not be taken for its dates, names or codes."""

import datetime as dt

import pytest
from own_sheets import (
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


def test_days_of_leave_may_be_numbered():
    rows = grid(heading=lambda date: date.day)
    rows[3][1:13] = [*range(11, 16), None, None, *range(16, 21)]
    theirs = read([["March 2027"], *rows])
    assert worked(theirs) == {e for e in truth() if e[0] != PEOPLE[2] or e[1].day > 12}
    assert (theirs.uses["Leave"], theirs.suggestions["Leave"].kind) == (10, "leave")
    assert '"11" is taken for "Leave"' in asked(theirs)


def test_figures_below_the_dates_are_no_days():
    others = [[16, "Ada Alder", "Bo Birch"], [18, "Cy Cedar"]]
    rows = [["March 2027"], *posts(MARCH[:14]), [], [], [], *others]
    for row in rows[2:16]:
        row[0] = row[0].day
    assert worked(read(rows)) == truth(MARCH[:14], POSTS)


def test_dates_that_all_name_one_weekday_are_dates():
    sundays = [dt.date(2027, 3, 7) + dt.timedelta(7 * n) for n in range(8)]
    rows = posts(sundays)
    for row in rows[1:]:
        row[0] = f"{row[0]:%A %d/%m/%Y}"
    assert worked(read(rows)) == truth(sundays, POSTS)


def test_a_day_may_have_a_second_row_with_no_date():
    rows, expected = posts()[:1], truth(codes=POSTS)
    for date, row in zip(MARCH, posts()[1:], strict=True):
        rows.append(row)
        if date.weekday() == 6:
            free = [person for person in PEOPLE if not code(person, date)]
            rows.append([None, None, *free[:2]])
            expected |= {(free[0], date, "Late"), (free[1], date, "Night")}
    rows.append([dt.date(2027, 4, 1), None, "Ada Alder"])
    assert worked(read(rows)) == expected | {("Ada Alder", dt.date(2027, 4, 1), "Late")}


def test_a_column_of_ranks_is_no_post():
    rows = [[None, "Day", None, "Night", None], ["Date", "Rank", "Name", "Rank", "Name"]]
    for date in MARCH:
        ranks = ["Captain", "Major", "Colonel"][date.day % 3], ["Major", "Captain"][date.day % 2]
        rows.append([date, ranks[0], on("L", date), ranks[1], on("N", date)])
    assert set(read(sheet(rows, merges=[(1, 2, 1, 3), (1, 4, 1, 5)])).people) == set(PEOPLE)


def test_grey_bands_are_no_code():
    hues = {"E": "FF0000", "L": "00FF00", "N": "0000FF"}
    fills = {
        (row, column): colour
        for row, person in enumerate(PEOPLE, 2)
        for column, entry in enumerate(line(person), 2)
        if (colour := hues.get(entry, "DDDDDD" * (row % 2)))
    }
    theirs = read(sheet([["Name", *MARCH], *([person] for person in PEOPLE)], colours=fills))
    assert set(theirs.uses) == {"red", "green", "blue"}


def test_a_telephone_number_under_each_name_is_no_person():
    rows = grid()[:1]
    for number, person in enumerate(PEOPLE):
        rows.append([person, *(entry if entry == "E" else None for entry in line(person))])
        rows.append([f"555-010-{number:04}", *(e if e != "E" else None for e in line(person))])
    theirs = read(rows)
    assert (theirs.people, worked(theirs), asked(theirs)) == (PEOPLE, truth(), "")


def test_a_comma_may_be_inside_one_name_where_others_are_parted_by_strokes():
    def spelt(text):
        return text.replace(", ", " / ").replace("Ada Alder", "Alder, Ada")

    theirs = read([[row[0], *map(spelt, row[1:])] for row in posts()])
    assert worked(theirs) == {(spelt(person), *rest) for person, *rest in truth(codes=POSTS)}
    assert '"Alder, Ada" is taken for one person' in asked(theirs)


def test_a_name_with_leave_after_a_dash_has_no_duty():
    rows = posts()
    rows[3][3] += "\nHal Hazel - Leave"
    assert worked(read(rows)) == truth(codes=POSTS)


def test_ticks_a_week_apart_are_no_pattern():
    saturdays = [dt.date(2027, 3, 6) + dt.timedelta(7 * n) for n in range(12)]
    rows = [["Name", *saturdays]]
    rows += ([p, *("x" * (n % 3 == k) for n in range(12))] for k, p in enumerate(PEOPLE[:3]))
    theirs = read(rows)
    assert {each[:2] for each in worked(theirs)} == {
        (PEOPLE[n % 3], date) for n, date in enumerate(saturdays)
    }
    assert "Is each duty for that one day?" in asked(theirs)


def calendar(dates, beside=()):
    """Weeks of numbers, with a row for each post."""
    rows = [[f"{dates[0]:%B %Y}", "Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"]]
    cells = [None] * dates[0].weekday() + dates
    for week in ((cells[n : n + 7] + [None] * 6)[:7] for n in range(0, len(cells), 7)):
        rows.append([None, *(date and date.day for date in week), *beside])
        rows += ([name, *(d and on(post, d) for d in week)] for post, name in POSTS.items())
    return rows


JUNE = days_from(dt.date(2025, 6, 1), 30)
"""It starts on a Sunday and ends on a Monday."""


def test_a_lone_day_is_found_beside_another_tables_figures():
    rows = calendar(JUNE)
    rows[-4] += [None, 1, 1, 1]
    assert worked(read(rows)) == truth(JUNE, POSTS)


def test_the_first_day_may_be_numbered_twice():
    rows = calendar(JUNE)
    rows[1][6] = 1
    assert worked(read(rows)) == truth(JUNE, POSTS)


def test_a_day_whose_number_is_missing_is_asked_about():
    rows = calendar(JUNE)
    rows[1][7] = None
    assert "Plan!H3: The roster's names also stand here" in asked(read(rows))


def test_a_line_for_signatures_does_not_outweigh_the_colours():
    fills = {(2 + n % 3, 2 + n): "000000" for n in range(14)}
    signatures = [["Seen:", "Bo Birch", "____"], [None, "Cy Cedar", "____"], [None, "Al", "____"]]
    rows = [["Name", *MARCH[:14]], *([person] for person in PEOPLE[:3]), [], [], *signatures]
    theirs = read(sheet(rows, colours=fills))
    assert worked(theirs) == {(PEOPLE[n % 3], MARCH[n], "black") for n in range(14)}


def test_a_day_ends_with_its_headings():
    rows = [["Name"], [None], *([person] for person in PEOPLE)]
    for date in MARCH[:7]:
        rows[0] += [None, date, None, None]
        rows[1] += [None, "Start", "End", "Hrs"]
        for row, person in zip(rows[2:], PEOPLE, strict=True):
            shift = code(person, date)
            row += ["Ward", *TIMES[shift], 8] if shift else ["Holiday", None, None, None]
    spans = {shift: "-".join(times) for shift, times in TIMES.items()}
    assert worked(read(rows)) == truth(MARCH[:7], spans)


def test_a_post_that_is_uncovered_has_nobody():
    rows = posts()
    rows[0] += [f"Site {name} - PM" for name in "ABCDEFGH"]
    for row in rows[1:]:
        row += ["UNCOVERED"] * 8
    assert worked(read(rows)) == truth(codes=POSTS)


def test_a_sheet_of_leave_is_not_taken_for_duties_in_silence():
    rows = [["Person", "Date"], *([PEOPLE[date.day % 3], date] for date in MARCH)]
    assert "By its name, this sheet is about time away" in asked(read(sheet(rows, "Vacation")))


def test_full_names_are_not_taken_for_shifts_in_silence():
    systems = ["Billing Portal", "Storage Array", "Message Bus", "Customer Cabinet", "Data Lake"]
    rows = [[None, *MARCH[:7]], *([s, *[PEOPLE[n // 3]] * 7] for n, s in enumerate(systems))]
    assert 'Entries such as "Ada Alder" are taken for shifts' in asked(read(rows))


def test_a_crowd_of_names_that_come_once_is_asked_about():
    rows = posts()
    rows[0].append("Client")
    for number, row in enumerate(rows[1:]):
        given = ("Ash", "Yew", "Oak", "Elm")[number % 4]
        row.append(f"{given} {chr(65 + number // 4)}rook, Bo Birch")
    assert "come only once. Are they people?" in asked(read(rows))


def test_a_number_that_is_merged_over_the_names_is_no_day():
    rows = [[row[0], "R3", "RN", *row[1:]] for row in grid(MARCH[11:])]
    rows[0][1:3] = 9, None
    theirs = read(sheet(rows, merges=[(1, 2, 1, 3)]))
    assert (theirs.days, worked(theirs)) == (MARCH[11:], truth(MARCH[11:]))


def test_a_title_over_one_post_is_no_part_of_its_name():
    assert worked(read([[None, None, "Ward 3 March 2027", "Beds"], *posts()])) == truth(
        codes=POSTS | {"N": "Beds Night"}
    )


def timed_list():
    rows = [["Date", "Start", "End", "Employee", "Hours"]]
    for person, date, shift in sorted(truth()):
        rows.append([date, *TIMES[shift], person, {"E": 8, "L": 7, "N": 9}[shift]])
    return rows, truth(codes={shift: "-".join(times) for shift, times in TIMES.items()})


def test_a_lists_hours_are_no_shift_beside_its_times():
    rows, expected = timed_list()
    assert worked(read(rows)) == expected


def test_a_caption_may_stand_between_a_lists_headings_and_its_rows():
    (headings, *rows), expected = timed_list()
    assert worked(read(sheet([headings, ["Ward 3"], *rows], merges=[(2, 1, 2, 5)]))) == expected


def test_a_sheet_called_template_gives_way_to_a_smaller_one():
    lines = [[f"Rotation {name}", *line(p)] for name in ("Ash", "Yew") for p in PEOPLE]
    for number, row in enumerate(lines):
        row[0] += f" {chr(65 + number)}rook"
    theirs = read(sheet(grid()), sheet([grid()[0], *lines], "Templates"))
    assert worked(theirs) == truth()


def test_a_time_among_the_names_is_nobody():
    rows = posts()
    rows[3][2] += ", 900AM"
    rows[4][2] += ", 10:30pm"
    assert set(read(rows).people) == set(PEOPLE)


def test_a_slip_that_is_copied_from_week_to_week_is_the_same_person():
    rows = posts()
    for row in [row for row in rows if "Di Dogwood" in str(row)][:7]:
        row[1:] = [text.replace("Di Dogwood", "Di Dogwod") for text in row[1:]]
    assert worked(read(rows)) == truth(codes=POSTS)


def test_names_that_are_a_letter_apart_are_two_people_with_a_question():
    rows = posts()
    for row in rows[1:]:
        row[1:] = [text.replace("Bo Birch", "Adi Alder") for text in row[1:]]
    theirs = read(rows)
    assert len(theirs.people) == len(PEOPLE)
    assert "are taken for two people" in asked(theirs)


def test_a_line_of_weekdays_with_more_to_each_word_is_no_post():
    mornings = [f"{name}ochtend" for name in ("Maandag", "Dinsdag", "Woensdag", "Donderdag")]
    rows = turned(posts(MARCH[:4] + MARCH[7:11]))
    rows.insert(3, ["Groep 3", *mornings * 2])
    assert set(read(rows).people) == set(PEOPLE)


SITES = ["Hill House", "Mill Lane", "Seaview", "The Elms", "Old Forge", "Brookside"]
STAFF = [f"{a.split()[0]} {b.split()[1]}" for a in PEOPLE[:2] for b in PEOPLE[:6]]


def sites(under):
    """Two lines of names for each, and the second has the label given."""
    rows = [["Site", *MARCH]]
    for n, (site, label) in enumerate(zip(SITES, under, strict=True)):
        rows += [[site, *[STAFF[2 * n]] * 31], [label, *[STAFF[2 * n + 1]] * 31], []]
    return rows


def test_who_leads_a_post_may_be_noted_under_its_label():
    theirs = read(sites(["Hazel", "Hazel", "Ivy/Jo", "Ivy/Jo", "Juniper", "Juniper"]))
    assert worked(theirs) == {(p, d, SITES[n // 2]) for n, p in enumerate(STAFF) for d in MARCH}
    assert "A3: Labels such as this are taken for notes" in asked(theirs)


def test_a_label_that_comes_under_every_post_is_a_post_too():
    assert len(read(sites(["Runner"] * 6)).uses) == 12


def test_a_note_under_a_label_can_be_taken_for_a_post():
    rows = sites(["Hazel", "Hazel", "Ivy", "Ivy", "Juniper", "Juniper"])
    assert "Ivy" in read(rows, take_in=frozenset(["Ivy"])).uses


@pytest.mark.parametrize("times", [1, 5])
def test_someone_who_is_only_on_the_second_line_of_a_post(times):
    theirs = read([*turned(posts()), [None, *["Hal Hazel"] * times]])
    extra = {("Hal Hazel", date, "Night") for date in MARCH[:times]}
    assert worked(theirs) == truth(codes=POSTS) | extra


def test_a_post_goes_on_past_a_line_of_remarks():
    rows = [*turned(posts()), [None, "no cover is needed on this day"], [None, None, "Ada Alder"]]
    assert worked(read(rows)) == truth(codes=POSTS) | {("Ada Alder", MARCH[1], "Night")}


def test_a_posts_second_line_may_have_first_names_and_remarks():
    rows = [*turned(posts()), [None, "few patients", "Trainee", "shut at noon", "Ada"]]
    rows += [["Clinic", *["Trainee Hal Hazel"] * 31]]
    theirs = read(rows)
    assert ("Ada Alder", MARCH[3], "Night") in worked(theirs) and '"Trainee"' in asked(theirs)
    assert "Trainee" not in theirs.people


def test_a_remark_that_comes_a_few_times_in_a_long_roster_is_still_one():
    rows = turned(posts(days_from(MARCH[0], 92)))
    rows[2][1:4] = ["No cover needed"] * 3
    assert set(read(rows).people) == set(PEOPLE)


def test_a_holiday_under_the_posts_is_no_person():
    assert worked(read([*turned(posts()), [None, "Good Friday"]])) == truth(codes=POSTS)
