"""Sheets with a line for each person: whose each line is, and what its cells say."""

import pytest
from own_sheets import (
    APRIL,
    MARCH,
    PEOPLE,
    asked,
    code,
    grid,
    line,
    read,
    sheet,
    truth,
    turned,
    worked,
)


def entries_of(theirs, person):
    return dict(theirs.duties.filter(person=person).select("date", "code").iter_rows())


def test_someone_with_a_number_like_the_others_may_have_a_code_of_their_own():
    rows = [[100 + n if n else "No", *row] for n, row in enumerate(grid())]
    rows.insert(3, [120, "Hazel", *["Outreach"] * 31])
    assert set(entries_of(read(rows), "Hazel").values()) == {"Outreach"}


def test_a_name_in_small_letters_with_no_entries():
    rows = grid()
    rows.insert(3, ["hal hazel"])
    assert "hal hazel" in read(rows).people


def test_a_name_may_stand_amid_its_lines():
    own = line(PEOPLE[0])
    amid = [[None, *own[:15]], ["Hal"], ["Hazel"], [None, *[None] * 15, *own[15:]]]
    theirs = read([*grid()[:4], *amid, *grid()[4:]])
    assert entries_of(theirs, "Hal Hazel") == entries_of(theirs, PEOPLE[0])
    assert 'A5: These entries have no name, and are taken for "Hal Hazel"' in asked(theirs)


def test_a_line_of_someones_notes_is_no_other_person():
    notes = [[f"{person} notes", *["Regular day"] * 31] for person in PEOPLE]
    theirs = read(
        [grid()[0], *(row for pair in zip(grid()[1:], notes, strict=True) for row in pair)]
    )
    assert theirs.people == PEOPLE and '"Ada Alder notes" does not' in asked(theirs)


def test_a_name_with_a_note_and_without_is_asked_about():
    theirs = read([*grid(), ["Ada Alder (cover)", *line(PEOPLE[1])]])
    assert '"Ada Alder (cover)" and "Ada Alder" are taken for two people' in asked(theirs)


def test_first_names_and_surnames_beat_a_column_of_units():
    units = ["Pear", "Plum", "Peach", "Grape", "Bramley", "Orange", "Cherry"]
    names = ["Ada Oak", "Ada Ash", "Bea Oak", "Cyd Elm", "Dot Yew", "Flo Fir", "Gus Gorse"]
    rows = [[*n.split(), u, *line(p)] for n, u, p in zip(names, units, PEOPLE, strict=True)]
    assert read([["First", "Surname", "Unit", *MARCH], *rows]).people == names


def test_the_names_over_their_totals_are_no_post():
    rows = turned(grid())
    for row, person in zip(rows, PEOPLE, strict=False):
        row += [None, person.split()[0], 17]
    rows[0][1:8] = [person.split()[0] for person in PEOPLE]
    assert set(read(rows).uses) == {"E", "L", "N"}


def test_a_table_with_other_people_and_codes_is_asked_about():
    codes = {"E": "A", "L": "B", "N": "C"}
    other = [[f"Team {n}", *line(person, codes=codes)] for n, person in enumerate(PEOPLE)]
    rows = [*grid(), [], *([None, None, *row] for row in [grid()[0], *other])]
    assert "D10: This table has other people, and other codes or days" in asked(read(rows))


def test_a_code_twice_over_is_a_code_of_its_own():
    rows = grid()
    rows[1][1] = "L/L"
    assert entries_of(read(rows), PEOPLE[0])[MARCH[0]] == "L/L"


def test_a_code_may_be_typed_over_someones_two_lines():
    rows = [grid()[0]]
    for n, person in enumerate(PEOPLE):
        first, second = {"E": "E", "N": "SHIFT"}, {"L": "L", "N": "LEAD"}
        rows += [[person, *(first.get(code(person, date)) for date in MARCH)]]
        rows += [[f"0770090012{n}", *(second.get(code(person, date)) for date in MARCH)]]
    assert worked(read(rows)) == truth(codes={"N": "SHIFT LEAD"})


def test_the_times_under_a_code_are_its_meaning_and_leave_calls_a_shift_off():
    names = {"E": "Blue", "L": "Green", "N": "Gold"}
    times = {"E": "06:30-14:30", "L": "14:00-22:00", "N": "21:30-07:00"}
    rows = [grid()[0]]
    for person in PEOPLE:
        rows += [[person, *line(person, codes=names)], [None, *line(person, codes=times)]]
    rows[1][1], rows[2][1] = "09:00-17:00", "S/L"
    theirs = read(rows)
    assert str(theirs.suggestions["Blue"]) == times["E"]
    assert entries_of(theirs, PEOPLE[0])[MARCH[0]] == "S/L"


def test_a_long_count_of_leave_vouches_for_a_short_one():
    rows = grid()
    rows[1][1:9], rows[2][1:5] = range(1, 9), range(21, 25)
    assert [entries_of(read(rows), PEOPLE[1])[date] for date in MARCH[:4]] == ["Leave"] * 4


def test_a_word_for_a_gap_that_fills_the_sheet_is_a_shift():
    theirs = read(grid(codes={"E": "TBC", "L": "TBC"}))
    assert theirs.suggestions["TBC"].is_work


def test_codes_with_numbers_and_times_under_first_names():
    codes = {"E": "Matt1 (08:00-14:00)", "L": "Pom1 (14:00-20:00)", "N": "Int1 (10:00-16:00)"}
    cycle = [text.replace("1 ", f"{n} ") for n in (1, 2, 3) for text in codes.values()] + ["-"] * 3
    rows = [[date, *(cycle[(date.day + 4 * n) % 12] for n in range(3))] for date in MARCH]
    assert read([["Data", "Ada", "Bice", "Ciro"], *rows]).people == ["Ada", "Bice", "Ciro"]


def test_a_sheet_that_is_named_is_read_though_it_has_one_entry():
    april = [grid(APRIL)[0], [PEOPLE[0], "E"], *([person] for person in PEOPLE[1:])]
    theirs = read(sheet(grid(), "March"), sheet(april, "April"), sheet="March; April")
    assert worked(theirs) == truth() | {(PEOPLE[0], APRIL[0], "E")}


@pytest.mark.parametrize("heading", [["Carers"], grid()[0]])
def test_a_namesake_may_be_early_in_a_team_under_its_own_heading(heading):
    names = ["Hal Hazel", PEOPLE[0], "Ivy Ilex", "Jo Juniper"]
    team = [[name, *line(like)] for name, like in zip(names, PEOPLE[1:], strict=False)]
    assert "Ada Alder (2)" in read([*grid(), heading, *team]).people


def test_a_second_table_of_the_same_people_is_named_as_one():
    again = [[person, *line(like)] for person, like in zip(PEOPLE, PEOPLE[::-1], strict=True)]
    assert "A11: This second table" in asked(read([*grid(), [], grid()[0], *again]))


def test_an_example_may_have_a_name():
    assert read([grid()[0], ["e.g. Hal Hazel", *line(PEOPLE[0])], *grid()[1:]]).people == PEOPLE


def test_one_code_on_weekdays_and_two_odd_ones_are_no_weekdays():
    codes = ["D" if date.weekday() < 5 else None for date in MARCH]
    codes[0], codes[17] = "I", "V"
    assert "Hal Hazel" in read([*grid(), ["Hal Hazel", *codes]]).people


def test_ticks_in_two_cells_a_day_with_no_heading_are_two_shifts():
    rows = [["Name", *(date for date in MARCH for _ in "EL")]]
    rows += [[p, *("○" * (code(p, d) == c) or None for d in MARCH for c in "EL")] for p in PEOPLE]
    expected = {each for each in truth(codes={"E": "Shift 1", "L": "Shift 2"}) if each[2] != "N"}
    assert worked(theirs := read(rows)) == expected and "each is taken for a shift" in asked(theirs)


def test_a_sheet_that_is_named_but_not_read_is_asked_about():
    theirs = read(sheet(grid(), "March"), sheet([["To do"]], "April"), sheet="March; April")
    assert 'not "April"' in asked(theirs)


def test_the_next_months_name_is_nobodys_second_line():
    rows = [grid()[0]]
    for person in PEOPLE:
        rows += [[person, *line(person, codes={"N": "-"})], [None, *line(person, codes={"E": "-"})]]
    rows[-1] = [None, "April"]
    theirs = read(sheet([*rows, *grid(APRIL)], merges=[(len(rows), 2, len(rows), 32)]))
    assert "April" not in theirs.uses


def test_someone_whose_surname_is_a_heading():
    rows = grid()
    rows[3][0] = "Day"
    assert worked(read(rows)) == {(p.replace("Cy Cedar", "Day"), d, c) for p, d, c in truth()}


def test_leave_goes_on_as_far_as_its_colour():
    rows = grid()
    rows[1][1:8] = ["Annual leave", *[None] * 6]
    theirs = read(sheet(rows, colours={(2, column): "CCFFCC" for column in range(2, 8)}))
    on_leave = theirs.duties.filter(code="Annual leave")
    assert on_leave["date"].to_list() == MARCH[:6]
    assert "as far as its colour" in asked(theirs)


def test_leave_does_not_go_on_over_the_weekends_shading():
    rows = grid()
    rows[1][6:8] = ["Annual leave", None]
    theirs = read(sheet(rows, colours={(r, c): "CCCCCC" for r in range(2, 9) for c in (7, 8)}))
    assert theirs.uses["Annual leave"] == 1


def test_a_letter_means_absence_on_second_lines_that_hold_absences():
    rows = [grid()[0]]
    for person in PEOPLE:
        free = [n for n, entry in enumerate(line(person)) if not entry]
        reasons = dict(zip(free, ["f", "v", "k", "e"], strict=False))
        rows += [[person, *line(person)], [None, *map(reasons.get, range(31))]]
    theirs = read(rows)
    assert (theirs.uses["E"], theirs.uses["e away"]) == (62, 7)
    assert not theirs.suggestions["e away"].is_work


def test_someone_among_the_people_may_have_the_same_number_every_day():
    rows = [[team, *row] for team, row in zip(["Team", *"AAABBBB"], grid(), strict=True)]
    rows.insert(3, ["A", "Hal Hazel", *[120] * 31])
    rows.insert(5, ["A", "Ivy", "Away on a course all month"])
    assert {"Hal Hazel", "Ivy"} < {*read(rows).people}


def test_a_key_may_stand_beside_a_posts_line():
    theirs = read([*grid(), ["AL - annual leave", *(PEOPLE * 5)[:31]], ["S - sick"]])
    assert (theirs.people, theirs.uses["Duty 1"]) == (PEOPLE, 31)


def test_a_second_table_adds_nothing_for_someone_whose_own_line_is_empty():
    rows = [*grid(), ["Hal Hazel"], [], *([person, "T"] for person in PEOPLE[:4])]
    rows += [["Hal Hazel", "T2"], *([person, "T"] for person in PEOPLE[4:])]
    assert worked(read(rows)) == truth()


def test_a_key_of_colours_may_stand_between_two_teams():
    head, *people = grid()
    rows = [head, *people[:4], ["exam leave", "Ask the office about these days"], *people[4:]]
    day = line(PEOPLE[0]).index(None)
    theirs = read(sheet(rows, colours={(6, 1): "00B0F0", (2, day + 2): "00B0F0"}))
    assert theirs.duties.filter(code="exam leave")["date"].to_list() == [MARCH[day]]


def test_a_name_on_two_full_lines_running_is_asked_about():
    rows = grid()
    rows[2][0] = PEOPLE[0]
    assert '"Ada Alder" has two lines' in asked(read(rows))


def test_someone_whose_only_entry_is_a_sentence_about_leave():
    theirs = read([*grid(), ["Hal Hazel (ED)", *["Conference leave x 4 shifts this week"] * 7]])
    assert theirs.duties.filter(person="Hal Hazel (ED)")["date"].to_list() == MARCH[:7]
