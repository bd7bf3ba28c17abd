"""New absences change the problem, and the cells that are written for them say the same."""

import random
from pathlib import Path

import pytest
from random_wards import random_ward
from wards import book, judge, ward

from rostertui import InputError
from rostertui.jobs.absences import absence_entries
from rostertui.jobs.amendments import Inputs
from rostertui.jobs.entering import absence
from rostertui.jobs.replanning import prepare
from rostertui.jobs.ward import Ward
from rostertui.sheets.editing import for_conversion, unwritten_entries


def test_absences_add_up_and_leave_alone_what_is_entered():
    entries = absence_entries(
        ward(availability="Name,2,3\nAda,OFF,AL"), ["Ada: 1..3", "Bo: 4 D", "Bo: 4 N"]
    )
    assert entries == {(0, 0): "sick", (1, 3): "no D; no N"}


@pytest.mark.parametrize(("days", "when"), [(31, "30..2"), (365, "14..16")])
def test_days_that_fit_twice_are_refused(days, when):
    with pytest.raises(InputError, match="more than one stretch"):
        absence_entries(ward(days=days), [f"Ada: {when}"])


def barred(problem):
    """An absence from two shifts is one request, and comes back from its cell as two."""
    return {
        (request.person, request.kind, request.weight, day, post)
        for request in problem.requests
        for day, posts in request.spots
        for post in posts
    }


def assert_reads_back_the_same(posted):
    changed = posted.ward.problem
    read = Ward(for_conversion(posted.ward.workbook), Path("new.xlsx"))
    for part in "absences", "appointments", "first_open_day":
        assert getattr(read.problem, part) == getattr(changed, part)
    assert barred(read.problem) == barred(changed)
    again = read.judge(posted.roster, "").verdict
    assert again.valid == posted.verdict.valid
    assert sum(again.values) == pytest.approx(sum(posted.verdict.values))


@pytest.mark.parametrize("seed", range(30))
def test_the_changed_problem_and_the_cells_written_for_it_agree(seed):
    rng, month = random.Random(seed), random_ward(seed, days=8)
    choices = [(), *((post,) for post in month.problem.all_posts)]
    before = month.judge(tuple(tuple(rng.choices(choices, k=8)) for _ in range(4)), "")
    days = [month.problem.calendar.date(day) for day in sorted(rng.sample(range(8), 3))]
    absences = [f"Ada: {days[0]}..{days[2]}", f"Bo: {days[1]} L", f"Cy: {days[1]} D+N"]
    posted = prepare(before, absences, rng.choice([None, 0, 5]))
    assert posted.ward.problem != month.problem
    assert posted.ward.workbook.book is month.workbook.book
    assert_reads_back_the_same(posted)


@pytest.mark.parametrize(
    ("sheets", "cell"),
    [
        ({"availability": "Name,2\nAda,D"}, "sick (D)"),
        ({"shifts": "Code,Hours\nD,8\nsick,8", "availability": "Name,2\nAda,D"}, "X"),
        (
            {
                "shifts": "Code,Start,End,Kind\nD,13:00,19:00,\nHL,08:00,12:00,leave",
                "availability": "Name,2\nAda,HL",
                "settings": "Replanned from,2027-03-05",
            },
            "HL; sick (D)",
        ),
    ],
)
def test_a_day_away_takes_its_cell_over(sheets, cell):
    posted = prepare(judge(ward(**sheets), Ada=". D"), ["Ada: 2"], 0)
    assert unwritten_entries(posted.ward.workbook) == {(0, 1): cell}
    assert_reads_back_the_same(posted)


def test_an_absence_entered_in_the_ui_gives_the_problem_that_the_command_line_does():
    inputs = Inputs(Path("week.xlsx"), book(availability="Name,2,4\nAda,want off,\nBo,,avoid D"))
    before, absences = judge(inputs.read()[0], Ada="N D D", Bo=". . . N"), ["Ada: 2..3", "Bo: 4 N"]
    entered = inputs.adding(absence(before, absences, None), before.ward).read()[0]
    changed = prepare(before, absences).ward
    assert unwritten_entries(entered.workbook) == {}
    assert [entered.problem.away_entry(0, day) for day in (1, 2)] == ["sick (D+N)", "sick (D)"]
    for part in "absences", "first_open_day":
        assert getattr(entered.problem, part) == getattr(changed.problem, part)
    assert barred(entered.problem) == barred(changed.problem)
