"""A grid of people that has a line of names for a post, such as the on-call."""

import pytest
from own_sheets import MARCH, PEOPLE, asked, code, grid, read, truth, worked


def on_call(date):
    return PEOPLE[date.toordinal() % len(PEOPLE)]


def with_line(label, spell=str):
    return [*grid(), [label, *(spell(on_call(date)) for date in MARCH)]]


def calls(post):
    return {(on_call(date), date, post) for date in MARCH}


@pytest.mark.parametrize(
    "spell", [str, str.upper, lambda name: f"Dr {name.split()[1]}", lambda name: name.split()[1]]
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


def test_a_name_that_is_nobodys_is_asked_about_until_it_is_someones():
    rows = with_line("On call")
    rows[-1][1] = "Zed"
    assert 'Plan!B9: It is not clear who "Zed" is' in asked(read(rows))
    theirs = read(rows, same=(("Zed", on_call(MARCH[0])),))
    assert worked(theirs) == truth() | calls("On call") and "Zed" not in asked(theirs)
    theirs = read(rows, take_in=frozenset({"Zed"}))
    assert theirs.people == [*PEOPLE, "Zed"] and ("Zed", MARCH[0], "On call") in worked(theirs)


def test_a_change_is_followed_and_a_remark_is_asked_about():
    rows = with_line("On call")
    rows[-1][1:3] = f"Gus Gorse -> {rows[-1][1]}", "ring the desk and ask who it is"
    theirs = read(rows)
    assert truth() | calls("On call") == worked(theirs) | {(on_call(MARCH[1]), MARCH[1], "On call")}
    assert 'C9: It is not clear who "ring the desk' in asked(theirs)


def test_someone_who_names_the_other_side_of_a_swap_is_still_a_person():
    theirs = read([*grid(), ["Hal", "E", "Ada Alder", "Bo Birch"]])
    assert "Hal" in theirs.people
