"""Starting from a ward's own sheet, on the command line and on the screen."""

import datetime as dt
import io
import json
import sys
from collections import Counter
from pathlib import Path

import pytest
from driving import in_event_loop, opened
from own_sheets import APRIL, FEBRUARY, MARCH, PEOPLE, days_from, grid, posts, read, sheet, truth

from rostertui.jobs.saving import save_book
from rostertui.jobs.ward import Ward
from rostertui.sheets.book import RawBook
from rostertui.sheets.files.opening import open_book
from rostertui.starting.kept_layout import SHEET, their_file, their_reading

UNDATED = grid(heading=lambda date: date.day)


def saved(name, *sheets):
    save_book(
        RawBook(tuple(each if hasattr(each, "cells") else sheet(each) for each in sheets)),
        Path(name),
    )
    return name


def found(run, *arguments):
    status, out, _ = run("new", "next.xlsx", "--json", "--force", *arguments)
    return status, json.loads(out)["found"]


def test_json_says_what_was_found(run):
    files = [
        "--from",
        saved("march.xlsx", grid()),
        "--from",
        saved("february.xlsx", grid(FEBRUARY)),
    ]
    status, said = found(run, *files, "--code", "E=6-14", "--code", "L=off", "--rules", "eu")
    assert (status, said["people"], said["first"], said["last"]) == (
        0,
        PEOPLE,
        "2027-02-01",
        "2027-03-31",
    )
    assert (said["duties"], sorted(said["codes"])) == (3 * 59, ["E", "L", "N"])
    assert len(said["questions"]) == 1 and "guesses: N = " in said["questions"][0]
    made = Ward.load(Path("next.xlsx")).problem
    assert (made.calendar.start, len(made.history[0])) == (APRIL[0], 59)
    assert "unbroken rest" in {rule.name for rule in made.rules}


def test_a_grave_doubt_stops_it_until_it_is_settled(run):
    theirs = ["--from", saved("ours.xlsx", UNDATED)]
    status, said = found(run, *theirs)
    assert (status, said["people"], Path("next.xlsx").exists()) == (2, PEOPLE, False)
    assert "--from-month" in said["questions"][0]
    assert found(run, *theirs, "--yes")[0] == 0
    for settled in ["--from-month", "2027-03"], ["--month", "2027-04"]:
        status, said = found(run, *theirs, *settled)
        assert (status, said["first"], said["duties"]) == (0, "2027-03-01", len(truth()))


def test_json_is_printed_when_nothing_is_found(run):
    status, said = found(run, "--from", saved("ours.xlsx", [["Name"], ["Ada"]]))
    assert (status, said["people"], said["first"]) == (2, [], None)
    assert "No roster was found" in said["questions"][0]


@pytest.mark.parametrize(
    ("flags", "complaint"),
    [
        (["--sheet", "Plna"], '--sheet: There is no sheet "Plna". Did you mean "Plan"?'),
        (["--cells", "people"], "--cells:"),
        (["--from-month", "March"], "--from-month:"),
        (["--leave-out", "Ada Adler"], '--leave-out: There is no name, row or column "Ada Adler"'),
        (["--names-in", "7"], "--names-in:"),
        (["--code", "E"], "--code:"),
    ],
)
def test_a_wrong_flag_is_named(run, flags, complaint):
    status, _, errors = run("new", "next.xlsx", "--from", saved("ours.xlsx", grid()), *flags)
    assert status == 2 and complaint in errors


def test_at_a_terminal_it_asks(run, monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.StringIO("y\n9-5\n06:00-14:00\n\n\n"))
    monkeypatch.setattr("rostertui.cli.making.at_a_terminal", lambda: True)
    status, _, errors = run("new", "next.xlsx", "--from", saved("ours.xlsx", UNDATED))
    assert status == 0 and "which month" in errors and "by day or by night" in errors
    assert Ward.load(Path("next.xlsx")).problem.shifts[0].start == 6 * 60


def test_the_layout_outlives_export_and_the_next_month(run):
    rows = [*grid(), ["Bank", *"E" * 31]]
    theirs = saved("ours.xlsx", sheet([["Nothing here"]], "Notes"), rows)
    assert run("new", "april.xlsx", "--from", theirs, "--leave-out", "Bank")[0] == 0
    assert run("solve", "april.xlsx", "-o", "posted.xlsx", "--work", 0.3, "--threads", 1)[0] == 0
    assert run("new", "may.xlsx", "--from", "posted.xlsx")[0] == 0
    ours = open_book(Path("may.xlsx"))
    reading = their_reading(RawBook((sheet([["A new title"], *rows]),)), "ours", ours)
    assert (their_file(ours), list(reading.layout.blocks[0].lines.values())) == ("ours", PEOPLE)


def test_a_code_renamed_in_the_layout_sheet_is_followed():
    ours = read(grid()).book({})
    kept = next(each for each in ours.sheets if each.name == SHEET)
    renamed = kept.changed(
        {at: "Nacht" for at, text in kept.cells.items() if (at[1], text) == (3, "N")}
    )
    reading = their_reading(RawBook((sheet(grid()),)), "ours", ours.putting(renamed))
    assert {duty[:3] for duty in reading.duties} == truth(codes={"N": "Nacht"})


@in_event_loop
async def test_the_screen_shows_the_guess_and_takes_corrections():
    rows = [*UNDATED[:2], ["[/]Bank", *"E" * 31], *UNDATED[2:]]
    async with opened(saved("ours.xlsx", rows), first="8 people") as user:
        await user.sees("not clear which month")
        await user.press("m", "Which month")
        await user.type("2027-03")
        await user.press("enter", "from 1 Mar 2027")
        await user.press("down", "is a person: [/]Bank")
        await user.press("x", "7 people and 124 duties")
        await user.press("u", "8 people")
        await user.press("x", "7 people")
        assert user.line("2 ").split()[-1] == str(sum(p == PEOPLE[0] for p, _, _ in truth()))
        await user.press("enter", "What the codes mean")
        await user.type("9-5")
        await user.press("enter", "by day or by night")
        await user.type("06:00-14:00")
        await user.press("enter", "Press s to search")
    made = Ward.load(Path("ours-2027-04.xlsx")).problem
    assert ([me.name for me in made.people], made.shifts[0].start) == (PEOPLE, 6 * 60)


@in_event_loop
async def test_a_post_among_the_people_is_shown_as_one_and_can_be_corrected():
    rows = [*grid(), ["On call", "Zed", *(PEOPLE * 5)[:30]]]
    async with opened(saved("ours.xlsx", rows), first="8 people and 155 duties") as user:
        await user.press("down " * 7 + "left", "is a post: On call")
        await user.press("x", "7 people and 124 duties")
        await user.press("x", "8 people and 155 duties")
        await user.press("right x", "Zed is not a person")
        await user.press("enter", "7 people and 154 duties")


@in_event_loop
async def test_one_key_ends_the_table():
    rows = [*grid(), *([name, *grid()[1][1:]] for name in ("Hal Hazel", "Ivy Ilex", "Jo Juniper"))]
    async with opened(saved("ours.xlsx", rows), first="10 people") as user:
        await user.press("down " * 7 + "X", "7 people and 124 duties")
        await user.press("u", "10 people")


@in_event_loop
async def test_the_screen_asks_whose_a_line_with_no_name_is():
    head, ada, bo, *rest = grid()
    rows = [head, ada, [None, *bo[1:]], bo[:1], *rest]
    async with opened(saved("ours.xlsx", rows), first="These entries have no name") as user:
        await user.press("down", "Press = to say whose")
        await user.press("x", "Whose entries")
        await user.press("escape", "Press = to say whose")
        await user.press("=", "Whose entries")
        await user.press("down enter", "7 people and 124 duties")


@in_event_loop
async def test_one_key_leaves_out_a_table_or_everyones_second_line():
    people = grid()[1:]
    pairs = (([p, "Plan", *cells], [None, "Other", *cells[::-1]]) for p, *cells in people)
    rows = [["Name", None, *MARCH], *(row for pair in pairs for row in pair)]
    rows += [[], ["Name", None, *MARCH], ["Hal Hazel", None, *people[0][1:]]]
    async with opened(saved("ours.xlsx", rows), first="several entries a day") as user:
        await user.press("down x", "8 people and 14")
        await user.press("down " * 14 + "x", "7 people and 124 duties")


@in_event_loop
async def test_the_screen_reads_another_sheet_or_the_other_way_round():
    rows = posts(MARCH)
    rows[1][3] = "Locum"
    ours = saved("ours.xlsx", grid(MARCH[:14]), sheet(rows, "Posts"))
    async with opened(ours, first="8 people") as user:
        await user.sees(f"{max(Counter(p for p, _, _ in truth()).values())},")
        await user.press("d x", "Locum is not a person")
        await user.press("enter", "7 people and 123 duties")
        await user.press("u =", "Locum is Cy Cedar")
        await user.press("enter", "7 people and 12")
        await user.press("o", "It has a column for each person")
        await user.press("enter", "2027, with a column for each person")
        await user.press("s", "Which sheet")
        await user.sees("Plan")
        await user.press("p enter", "a row for each person")


@in_event_loop
async def test_the_screen_adds_one_more_sheet_and_drops_one():
    head, *lines = grid()
    teams = {"East": lines[:3], "West": lines[3:5], "Upper": lines[5:]}
    ours = saved("ours.xlsx", *(sheet([head, *own], name) for name, own in teams.items()))
    async with opened(ours, first="3 people") as user:
        await user.press("s", "West as well")
        await user.press("w w enter", "5 people")
        await user.press("s", "All of")
        await user.press("a enter", "7 people")
        await user.press("s", "Not East")
        await user.press("n enter", "4 people")


def calendar_of(path):
    calendar = Ward.load(Path(path)).problem.calendar
    return str(calendar.start), str(calendar.end)


def test_whole_weeks_may_be_followed_by_as_many(run):
    ours = saved("ours.xlsx", grid(MARCH[7:21]))
    status, _, said = run("new", "month.xlsx", "--from", ours)
    assert (status, calendar_of("month.xlsx")) == (0, ("2027-04-01", "2027-04-30"))
    assert "add --period 2027-03-22..2027-04-04" in said
    assert run("new", "weeks.xlsx", "--from", ours, "--period", "2027-03-22..2027-04-04")[0] == 0
    assert calendar_of("weeks.xlsx") == ("2027-03-22", "2027-04-04")


@pytest.mark.parametrize("first, count", [((2027, 2, 1), 28), ((2027, 3, 29), 35)])
def test_a_month_that_fills_whole_weeks_is_followed_by_a_month(first, count):
    assert read(grid(days_from(dt.date(*first), count))).next_weeks is None


@pytest.mark.parametrize(
    "period", ["soon", "2027-03-22..2027-03-01", "2027-02-30..2027-03-01", "2027-01-01..2031-01-01"]
)
def test_a_period_that_is_none_is_refused_with_an_example(run, period):
    status, _, errors = run("new", "next.xlsx", "--period", period)
    assert (status, "like 2027-03-08..2027-04-04" in errors) == (2, True)


@in_event_loop
async def test_the_screen_offers_as_many_weeks_again():
    async with opened(saved("ours.xlsx", grid(MARCH[7:21])), first="7 people") as user:
        await user.press("enter", "2027-03-22..2027-04-04")
        await user.press("enter", "Press s to search")
    assert calendar_of("ours-2027-03-22.xlsx") == ("2027-03-22", "2027-04-04")


@in_event_loop
async def test_the_screen_takes_a_note_under_a_label_for_a_post():
    rows = [["Site", *MARCH]]
    for n, note in enumerate(["Hazel", "Hazel", "Ivy", "Ivy", "Juniper", "Juniper"]):
        names = [[f"{first} {PEOPLE[n].split()[1]}"] * 31 for first in ("Ada", "Bea")]
        rows += [[f"House {'ABCDEF'[n]}", *names[0]], [note, *names[1]], []]
    async with opened(saved("ours.xlsx", rows), first="taken for notes") as user:
        await user.press("d", "This row is a post: House A")
        await user.press("x", "Hazel is a post of its own")
        await user.press("enter", "This row is a post: Hazel")


@in_event_loop
async def test_after_a_correction_the_screen_goes_on_to_the_next_doubt():
    codes = grid()[1][1:]
    others = ([f"{first} {last}", *codes] for first in ("Hal", "Ivy") for last in PEOPLE)
    rows = [*grid(), *others, ["Locum", *codes], ["Agency", *codes], ["Bank", *codes]]
    async with opened(saved("ours.xlsx", rows), first="Doubt 1 of 3") as user:
        await user.press("d d", '"Agency" is unlike')
        await user.press("x", "Doubt 2 of 2")


@in_event_loop
async def test_ending_a_table_spares_other_people_on_those_rows_of_other_sheets():
    february = sheet([[], *grid(FEBRUARY)], "February")
    march = sheet([*grid(), ["Hal Hazel", *grid()[1][1:]]], "March")
    async with opened(saved("ours.xlsx", february, march), first="8 people") as user:
        await user.press("down " * 7 + "X", f"7 people and {len(truth(FEBRUARY + MARCH))} duties")


@in_event_loop
async def test_x_on_the_only_dates_asks_before_it_leaves_out_the_table():
    async with opened(saved("ours.xlsx", grid()), first="7 people") as user:
        await user.press("up x", "Leave out this whole table")
        await user.press("escape", "7 people and 124 duties")
