"""What `check` and the first screen say of a workbook."""

from wards import ward

from rostertui.jobs.overview import overview


def test_the_hours_add_up_as_they_are_shown():
    week = ward(days=7, staff="Name,Hours in period\nAda,50.5", demand="Shift,Min\nD,1")
    assert overview(week)["Hours"] == "56 needed; 50 on contract after leave (6 short)"
    week = ward(
        days=7,
        staff="Name,Hours in period\nAda,40.4",
        shifts="Code,Hours\nD,7.5\nL,8.1",
        demand="Shift,Min\nL,1",
    )
    assert overview(week)["Hours"] == "57 needed; 40 on contract after leave (17 short)"
