"""Dates that are typed as text, in words that could mean something else."""

import datetime as dt

import pytest
from own_sheets import asked, days_from, grid, read, truth, worked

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
