"""Dates that are typed as text, in words that could mean something else."""

import datetime as dt

import pytest
from own_sheets import PEOPLE, asked, code, days_from, grid, read, sheet, truth, worked

from rostertui.sheets.book import RawBook
from rostertui.starting.own_roster import TheirRoster

JUNE = days_from(dt.date(2027, 6, 1), 30)
WEEKDAYS = ["lun", "mar", "mer", "jeu", "ven", "sam", "dim"]


def listed(heading):
    duties = sorted(truth(JUNE), key=lambda duty: duty[1])
    return [["Date", "Nom", "Poste"], *([heading(d), person, code] for person, d, code in duties)]


@pytest.mark.parametrize("layout", [listed, lambda heading: grid(JUNE, heading)])
@pytest.mark.parametrize(
    "form", ["{w} {d.day}", "{d.day} {w}", "{w}. {d:%d/%m}", "{w} {d:%d/%m/%y}", "{w} {d.day} juin"]
)
def test_mar_is_a_tuesday_among_french_weekdays(layout, form):
    rows = layout(lambda date: form.format(w=WEEKDAYS[date.weekday()], d=date))
    theirs = read([["Planning juin 2027"], *rows])
    assert worked(theirs) == truth(JUNE)
    assert not asked(theirs)


def test_a_rows_date_start_and_end_are_no_run_of_days():
    def row(person, family, date):
        given = person.split()[0]
        cells = [(given + family).lower(), given, family, date, f"{date:%A}"]
        if hour := {"E": 6, "L": 17, "N": 22}.get(code(person, date)):
            start = dt.datetime.combine(date, dt.time(hour))
            return [*cells, "No", start, start + dt.timedelta(hours=8)]
        return [*cells, "Yes"]

    head = ["Login", "Given", "Family", "Date", "Weekday", "Free", "Start", "Stop"]
    families = [person.split()[1] for person in PEOPLE]
    rows = (row(p, family, date) for date in JUNE[:10] for family in families for p in PEOPLE)
    book = RawBook((sheet([head, *rows]),))
    theirs = TheirRoster([("ours", book)], rostering=dt.date(2027, 7, 1))
    assert {*theirs.uses} == {"06:00-14:00", "17:00-01:00", "22:00-06:00"}
    assert "It seems" not in asked(theirs)


def test_dates_may_stand_a_cell_before_their_entries():
    days = JUNE[:14]
    rows = [["Date", *(cell for date in days for cell in (date, None))]]
    rows += [["Call", *(cell for date in days for cell in (PEOPLE[date.day % 7], None))]]
    rows += (["RN", p, *(code(p, date) or "OFF" for date in days for _ in "ap")] for p in PEOPLE)
    theirs = read(rows)
    assert worked(theirs) == truth(days) | {(PEOPLE[d.day % 7], d, "Call") for d in days}
    assert "one cell before" in asked(theirs)
