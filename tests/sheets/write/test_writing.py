"""Exports, round trips and calendars."""

import datetime as dt
import errno
import os
import shutil
import subprocess
import zipfile
from pathlib import Path

import openpyxl
import pytest
from random_wards import random_ward
from wards import FIXTURES, book, judge, solve, ward

from rostertui import InputError
from rostertui.jobs.saving import save_book, save_rosters
from rostertui.jobs.ward import Ward
from rostertui.sheets.book import Sheet
from rostertui.sheets.files.opening import open_book
from rostertui.sheets.read.assignments import read_assignments

OUT = Path("out.xlsx")
AWKWARD = [
    "=1+1",
    "+55 11 5555",
    "@x",
    "-a",
    "'=b",
    "Ann [bank]",
    "<r>x</r>",
    "Silva, Ana",
    'O"Neil',
    "007",
    "山田",
    "_x0041_",
    "http://a.b",
]


@pytest.mark.parametrize("seed", range(12))
def test_write_then_read_is_the_identity(seed):
    original = random_ward(seed)
    rosters = solve(original, 0.05).rosters
    save_rosters(rosters, OUT, chosen=len(rosters) - 1)
    again = Ward.load(OUT)
    assert again.problem == original.problem
    assert [(r.roster, r.verdict.values) for r in again.rosters] == [
        (r.roster, r.verdict.values) for r in rosters
    ]
    assert again.workbook.posted == len(rosters) - 1
    for target in Path("plain.xlsx"), Path("folder"):
        save_book(again.workbook.book, target)
        assert Ward.load(target).problem == original.problem
        assert Ward.load(target).workbook.rosters == again.workbook.rosters


def test_text_stays_text_everywhere():
    staff = Sheet.of("Staff", [["Name"], *([name] for name in AWKWARD)])
    odd = Ward(book().putting(staff), Path("odd"))
    scored = judge(odd, **dict.fromkeys(AWKWARD, "D"))
    for target in OUT, Path("r.csv"):
        save_rosters([scored], target)
    save_book(odd.workbook.book, Path("folder"))
    for target in OUT, Path("folder"):
        assert [person.name for person in Ward.load(target).problem.people] == AWKWARD
    assert read_assignments(open_book(Path("r.csv")).sheets[0], odd.problem) == [scored.roster]
    assert "1,'=1+1,2027-03-01,D," in Path("r.csv").read_text(encoding="utf-8")
    cells = openpyxl.load_workbook(OUT)["Roster"]["A5:A17"]
    assert {(cell.data_type, cell.hyperlink) for (cell,) in cells} == {("s", None)}


@pytest.mark.parametrize("code", ["1", "07", "7-15", "09:40-18:40", "845", "1 May", "AM 1", "NV"])
def test_an_export_opens_again_whatever_its_codes(code):
    odd = ward(shifts=f"Code,Start,End\n{code},07:00,15:00")
    scored = solve(odd, 0.01).rosters[0]
    save_rosters([scored], OUT)
    save_rosters(Ward.load(OUT).rosters, OUT, force=True)
    assert Ward.load(OUT).roster().roster == scored.roster
    headings = [cell.value for cell in openpyxl.load_workbook(OUT)["Roster"][4]]
    assert headings.count(f"#{code}") == 1


def test_extra_columns_and_sheets_come_back():
    extras = ward(
        staff="Name,Phone\nAda,0123", people="My own,list", roster="Name,1,Remark\nAda,D,mine"
    )
    save_rosters([judge(extras, Ada="L")], OUT)
    workbook = openpyxl.load_workbook(OUT)
    workbook["Roster"]["W4"], workbook["Roster"]["W5"] = "Swaps", "asked for Friday"
    workbook.save(OUT)
    save_rosters(Ward.load(OUT).rosters, OUT, force=True)
    workbook = openpyxl.load_workbook(OUT)
    assert [
        workbook["Staff"]["B2"].value,
        workbook["People"]["B1"].value,
        workbook["Your roster"]["C2"].value,
    ] == ["0123", "list", "mine"]
    assert "asked for Friday" in [cell.value for cell in workbook["Roster"][5]]
    assert [name for name in workbook.sheetnames if name.startswith("People")] == [
        "People (2)",
        "People",
    ]


def two_areas():
    return ward(days=3, demand="Area,Min,Max\nA+E,0,9\nICU,0,9", rules="Rule\nsame day")


def totals(path):
    sheet = openpyxl.load_workbook(path, data_only=True)["Roster"]
    return [cell.value for cell in sheet[5][4:8]], [cell.value for cell in sheet[10][1:4]]


def test_export_is_ready_to_print_and_totals_are_cached_formulas():
    save_rosters([judge(two_areas(), Ada="D@A+E+L@ICU . N@ICU", Bo="D@ICU")], OUT)
    sheet = openpyxl.load_workbook(OUT)["Roster"]
    assert (sheet["B5"].value, sheet.page_setup.orientation, sheet.freeze_panes) == (
        "D\n@A+E+\nL\n@ICU",
        "landscape",
        "B5",
    )
    assert sheet["H5"].data_type == sheet["B10"].data_type == "f"
    assert totals(OUT) == ([1, 1, 1, 24], [2, 0, 0])
    assert "xl/charts/chart1.xml" in zipfile.ZipFile(OUT).namelist()
    assert openpyxl.load_workbook(OUT)["By day"]["B5"].value == "Ada"


@pytest.mark.skipif(not shutil.which("soffice"), reason="needs LibreOffice")
def test_totals_follow_a_hand_edit(tmp_path):
    save_rosters([judge(two_areas(), Ada="D@A+E+L@ICU . N@ICU", Bo="D@ICU")], OUT)
    workbook = openpyxl.load_workbook(OUT)
    workbook["Roster"]["C5"] = "d@icu + n@icu"
    workbook.save(OUT)
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    subprocess.run(
        ["soffice", profile, "--convert-to", "xlsx", "--outdir", "lo", OUT],
        check=True,
        capture_output=True,
    )
    assert totals("lo/out.xlsx") == ([2, 1, 2, 40], [2, 1, 0])


def test_check_judges_hand_edits(run):
    save_rosters([judge(ward(), Ada="L")], OUT)
    assert run("check", OUT)[0] == 0
    workbook = openpyxl.load_workbook(OUT)
    workbook["Roster"]["C5"] = "d"
    workbook.save(OUT)
    code, out, _ = run("check", OUT)
    assert code == 1
    assert "Roster 2 (by hand) is NOT valid" in out
    assert "works L and then D, 3 hours too soon" in out


@pytest.mark.parametrize(
    ("number", "cause"),
    [(errno.ENOSPC, "disk is full"), (errno.EROFS, "read-only"), (errno.EACCES, "locked")],
)
def test_failed_write_leaves_the_old_file(number, cause, monkeypatch):
    def fail(_):
        raise OSError(number, "")

    OUT.write_text("old")
    monkeypatch.setattr(os, "fsync", fail)
    with pytest.raises(InputError, match=cause):
        save_rosters([judge(ward())], OUT, force=True)
    assert [(path.name, path.read_text()) for path in Path().iterdir()] == [("out.xlsx", "old")]


def test_existing_or_open_file_is_not_replaced():
    OUT.write_text("old")
    with pytest.raises(InputError, match="already exists"):
        save_rosters([judge(ward())], OUT)
    Path("~$out.xlsx").touch()
    with pytest.raises(InputError, match="open in Excel"):
        save_rosters([judge(ward())], OUT, force=True)


def test_template_guides_the_user(run):
    assert run("new", "t.xlsx", "--month", "2027-03")[0] == 0
    workbook = openpyxl.load_workbook("t.xlsx")
    grid = workbook["Availability"]
    assert workbook.sheetnames[:3] == ["Help", "Settings", "Staff"]
    assert (grid["B1"].value, grid["AF1"].value, grid.freeze_panes) == (
        dt.datetime(2027, 3, 1),
        dt.datetime(2027, 3, 31),
        "B2",
    )
    assert grid.column_dimensions["G"].fill.fill_type == "solid"
    assert any("want off" in (rule.formula1 or "") for rule in grid.data_validations.dataValidation)
    assert "Staff!A2: There is nobody on the staff" in run("check", "t.xlsx")[2]


@pytest.mark.parametrize("name", ["format-1.xlsx", "format-1"])
def test_stored_format_1_opens_whole(name):
    stored = Ward.load(FIXTURES / name)
    assert [person.name for person in stored.problem.people] == ["Ada", "Bo", "Zoë"]
    assert [scored.verdict.values for scored in stored.rosters] == [(8, 1), (24, 0)]
    assert stored.roster().verdict.valid


def test_the_drop_down_offers_no_wish_about_leave_however_its_kind_is_spelt():
    shifts = "Code,Hours,Kind\nD,8,\nAL,,Leave\nF,,férias"
    save_book(book(shifts=shifts, availability="Name,1\nAda,X"), Path("month.xlsx"))
    lists = openpyxl.load_workbook("month.xlsx")["Availability"].data_validations.dataValidation
    assert '"X,D,AL,F,want off,no D,want D,avoid D"' in [each.formula1 for each in lists]
