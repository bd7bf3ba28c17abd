"""A grid of people that has a line of names for a post, such as the on-call."""

import pytest
from own_sheets import MARCH, PEOPLE, asked, code, grid, line, read, sheet, truth, worked


def on_call(date):
    return PEOPLE[date.toordinal() % len(PEOPLE)]


def with_line(label, spell=str):
    return [*grid(), [label, *(spell(on_call(date)) for date in MARCH)]]


def calls(post):
    return {(on_call(date), date, post) for date in MARCH}


@pytest.mark.parametrize(
    "spell",
    [
        str,
        str.upper,
        lambda name: f"Dr {name.split()[1]}",
        lambda name: name.split()[1],
        lambda name: "".join(filter(str.isupper, name)),
    ],
)
def test_a_line_of_names_is_a_post_however_they_are_shortened(spell):
    theirs = read(with_line("On call:", spell))
    assert theirs.people == PEOPLE and worked(theirs) == truth() | calls("On call")
    assert '"On call" holds names, and is taken for a post' in asked(theirs)


def test_it_may_be_left_out():
    assert worked(read(with_line("On call:"), leave_out=frozenset({"On call"}))) == truth()


def test_one_holder_for_the_month_is_not_on_leave():
    theirs = read([*grid(), ["Third line", *(PEOPLE[0] for _ in MARCH)]])
    assert worked(theirs) == truth() | {(PEOPLE[0], date, "Third line") for date in MARCH}


def test_those_away_hold_no_post():
    assert worked(read(with_line("On leave"))) == truth()


def test_a_line_that_repeats_the_codes_adds_no_duty_until_it_is_taken_in():
    nights = {date: next(p for p in PEOPLE if code(p, date) == "N") for date in MARCH}
    rows = [*grid(), ["In charge", *nights.values()]]
    assert worked(read(rows)) == truth()
    theirs = read(rows, take_in=frozenset({"In charge"}))
    assert worked(theirs) == truth() | {(p, date, "In charge") for date, p in nights.items()}


def test_a_name_with_no_line_is_a_person_until_it_is_someone_or_nobody():
    rows = with_line("On call")
    rows[-1][1] = "Zed"
    theirs = read(rows)
    assert theirs.people == [*PEOPLE, "Zed"] and ("Zed", MARCH[0], "On call") in worked(theirs)
    assert 'Plan!B9: "Zed" has no line of their own' in asked(theirs)
    theirs = read(rows, same=(("Zed", on_call(MARCH[0])),))
    assert worked(theirs) == truth() | calls("On call") and "Zed" not in asked(theirs)
    assert read(rows, leave_out=frozenset({"Zed"})).people == PEOPLE


def test_a_name_that_fits_two_people_is_given_to_neither():
    rows = [*grid(), ["Ada Ash", *"EL" * 15], with_line("On call")[-1]]
    rows[-1][1] = "Ada"
    theirs = read(rows)
    assert not [duty for duty in worked(theirs) if duty[1:] == (MARCH[0], "On call")]
    assert 'It is not clear who "Ada" is' in asked(theirs)


def test_of_two_whom_a_name_fits_it_is_the_one_in_that_table():
    rows = with_line("On call", lambda name: name.split()[0])
    theirs = read([*rows, [], rows[0], ["Ada Ash", *"EL" * 15], ["Hal Hazel", *"LE" * 15]])
    assert {duty for duty in worked(theirs) if duty[2] == "On call"} == calls("On call")


def test_consultants_who_have_no_lines_hold_their_post_for_a_week_each():
    names = ["Dr Hazel", "Dr Ilex", "Dr Juniper", "Dr Larch"]
    weeks = [(2, 2 + 7 * n, 2, 8 + 7 * n) for n in range(4)]
    head, *people = grid()
    consultants = ["Consultant", *(cell for name in names for cell in (name, *[None] * 6))]
    theirs = read(sheet([head, consultants, *people], merges=weeks))
    held = {(names[n // 7], date, "Consultant") for n, date in enumerate(MARCH[:28])}
    assert worked(theirs) == truth() | held


def test_someone_who_goes_by_their_grade_is_still_a_person():
    head, first, *rest = grid()
    assert read([head, ["Registrar", *first[1:]], *rest]).people == ["Registrar", *PEOPLE[1:]]


def test_a_change_is_followed_and_a_remark_is_asked_about():
    rows = with_line("On call")
    rows[-1][1:3] = f"Gus Gorse -> {rows[-1][1]}", "ring the desk and ask who it is"
    theirs = read(rows)
    assert truth() | calls("On call") == worked(theirs) | {(on_call(MARCH[1]), MARCH[1], "On call")}
    assert 'C9: It is not clear who "ring the desk' in asked(theirs)


def test_someone_who_names_the_other_side_of_a_swap_is_still_a_person():
    theirs = read([*grid(), ["Hal", "E", "Ada Alder", "Bo Birch"]])
    assert "Hal" in theirs.people


def test_a_post_does_not_choose_between_namesakes():
    rows = [*grid(), [PEOPLE[0], *line(PEOPLE[1])], ["On call", *(PEOPLE * 5)[:31]]]
    theirs = read(rows)
    assert {person for person, _, code in worked(theirs) if code == "On call"} == set(PEOPLE[1:])
    assert 'B10: It is not clear who "Ada Alder" is' in asked(theirs)


def test_a_kind_of_call_with_only_remarks_is_no_person():
    theirs = read([*grid(), ["Resident call", "E", "E", "Retreat", "Retreat", "E"]])
    assert worked(theirs) == truth()
    assert '"Resident call" does not seem to be a person' in asked(theirs)
