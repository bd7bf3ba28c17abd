"""What the user added to a workbook comes through export, convert and new --from."""

import datetime as dt
import shutil
import zipfile
from pathlib import Path

import openpyxl
import pytest
import xlsxwriter
from spreadsheets import assert_sound, logo, rewrite
from wards import FIXTURES, book, judge

from rostertui.jobs.saving import save_book, save_rosters
from rostertui.jobs.ward import Ward
from rostertui.sheets.book import Sheet
from rostertui.sheets.files.opening import open_book
from rostertui.sheets.package.seal import is_sealed
from rostertui.sheets.write.inputs import input_workbook

IN, OUT = Path("in.xlsx"), Path("out.xlsx")


def write_theirs(**options):
    book = xlsxwriter.Workbook(IN, options)
    date, red = book.add_format({"num_format": "d mmm"}), book.add_format({"bg_color": "#FF0000"})
    names = ["Settings", "Staff", "Shifts", "Demand", "Availability", "History", "Pay"]
    settings, staff, shifts, demand, leave, history, pay = map(book.add_worksheet, names)
    settings.write_column("A1", ["Setting", "Start", "End"])
    settings.write_column("B1", ["Value", dt.date(2027, 3, 1)], date)
    settings.write_formula("B3", "=EOMONTH(B2,0)", date, 46477 - 1462 * bool(options))
    staff.write_row("A1", ["Name", "Hours per week", "Share"])
    for row, (name, share) in enumerate([("Ada", 1), ("Bo", 0.5)], 2):
        staff.write(f"A{row}", name)
        staff.write_formula(f"B{row}", f"=40*C{row}", None, 40 * share)
        staff.write(f"C{row}", share, red)
    staff.write_comment("C3", "until May")
    staff.set_column("C:C", 33)
    shifts.write_row("A1", ["Code", "Hours"])
    shifts.write_row("A2", ["D", 8])
    demand.write_row("A1", ["Min", "Max"])
    demand.write_row("A2", [0, 9])
    leave.write_row("A1", ["Name", *(dt.date(2027, 3, n) for n in range(1, 32)), "Away"], date)
    leave.write_row("A2", ["Bo", "X"])
    leave.write_formula("AG2", '=COUNTIF(B2:AF2,"X")', red, 1)
    leave.write_comment("AG2", "days")
    leave.write_comment("B2", "dentist")
    history.write_row("A1", ["Name", dt.date(2027, 2, 28)], date)
    history.write_row("A2", ["Ada", "D"])
    pay.write_formula("A1", "=History!A2", red, "Ada")
    pay.write_formula("A2", '=INDIRECT("History!A2")&First', None, "AdaAda")
    pay.write_formula("A3", "=Availability!AG2*10", None, 10)
    pay.write_formula("A4", "=OURMACRO(Staff!B2)", None, 77)
    pay.insert_image("C3", "logo.png", {"image_data": logo()})
    pay.conditional_format("A3", {"type": "formula", "criteria": "=A3>5", "format": red})
    pay.hide()
    book.define_name("First", "=History!$A$2")
    book.close()


def opened(path):
    assert_sound(path)
    return openpyxl.load_workbook(path), openpyxl.load_workbook(path, data_only=True)


def export(source, target=OUT):
    save_rosters([judge(Ward.load(source), Ada="D D", Bo=". D")], target, force=True)


@pytest.mark.parametrize("how", ["export", "convert", "new", "1904"])
def test_formulas_comments_looks_and_pictures_stay(how, run):
    write_theirs(**({"date_1904": True} if how == "1904" else {}))
    if how in ("export", "1904"):
        export(IN)
        assert Ward.load(OUT).roster().roster[1][:2] == ((), (0,))
    else:
        assert (
            run(*(["convert", IN, OUT] if how == "convert" else ["new", OUT, "--from", IN]))[0] == 0
        )
    formulas, values = opened(OUT)
    staff, pay = formulas["Staff"], formulas["Pay"]
    assert (staff["B3"].value, values["Staff"]["B3"].value) == ("=40*C3", 20)
    assert (staff["C3"].comment.text, staff["C3"].fill.fgColor.rgb) == ("until May", "FFFF0000")
    assert round(staff.column_dimensions["C"].width) == 34
    assert "History" not in formulas.sheetnames
    assert pay["A1"].value == "='Earlier days'!A2"
    assert pay["A2"].value == "=INDIRECT(\"'Earlier days'!A2\")&First"
    assert formulas.defined_names["First"].value == "'Earlier days'!$A$2"
    assert [values["Pay"][at].value for at in ("A1", "A2", "A4")] == ["Ada", "AdaAda", 77]
    assert (pay.sheet_state, len(pay.conditional_formatting)) == ("hidden", 1)
    assert "xl/media/image1.png" in zipfile.ZipFile(OUT).namelist()
    assert formulas["Settings"]["B3"].value == "=EOMONTH(B2,0)"
    assert Ward.load(OUT).problem.calendar.length == (30 if how == "new" else 31)


def test_own_column_of_a_grid_follows_its_person_into_a_shorter_month(run):
    write_theirs()
    run("new", OUT, "--from", IN)
    formulas, values = opened(OUT)
    grid = formulas["Availability"]
    assert [grid[at].value for at in ("AF1", "AF2", "A3", "AF3")] == [
        "Away",
        '=COUNTIF(B2:AE2,"X")',
        "Bo",
        '=COUNTIF(B3:AE3,"X")',
    ]
    assert [cell.coordinate for row in grid for cell in row if cell.comment] == ["AF3"]
    assert formulas["Pay"]["A3"].value == "=Availability!AF3*10"
    assert values["Pay"]["A3"].value == 0


@pytest.mark.parametrize("rows", [[], [["Leave"], [], ["Note", "Name", 3], ["far", "Bo", "X"]]])
def test_grid_that_is_empty_or_has_a_title_rolls_on(rows, run):
    save_book(book(days=31).putting(Sheet.of("Availability", rows)), IN)
    assert run("new", OUT, "--from", IN)[0] == 0
    grid = opened(OUT)[0]["Availability"]
    assert [grid["A3"].value, grid["AE1"].value.day, grid["AF3"].value] == [
        "Bo",
        30,
        "far" if rows else None,
    ]


def test_formula_gives_way_to_a_value_that_was_changed():
    write_theirs()
    book = open_book(IN)
    save_book(book.putting(book.sheets[1].changed({(2, 2): 12})), OUT)
    staff = opened(OUT)[0]["Staff"]
    assert [staff["B2"].value, staff["B3"].value] == [12, "=40*C3"]


def test_formulas_on_the_roster_follow_the_next_export_and_are_noted_when_it_is_gone():
    write_theirs()
    export(IN)
    workbook = openpyxl.load_workbook(OUT)
    own = workbook["Roster"].max_column + 1
    workbook["Roster"].cell(4, own, "First two")
    workbook["Roster"].cell(5, own, '=COUNTIF(B5:C5,"D")')
    workbook["Pay"]["A9"] = '=COUNTIF(Roster!B5:AF5,"D")'
    workbook["Staff"]["B2"], workbook["Staff"]["B3"], workbook["Settings"]["B3"] = (
        9,
        9,
        "2027-03-31",
    )
    workbook.save(IN)
    save_rosters([judge(Ward.load(IN), Ada="D . D D")], OUT, force=True)
    formulas, values = opened(OUT)
    assert formulas["Roster"].cell(5, own).value == '=COUNTIF(B5:C5,"D")'
    assert (values["Roster"].cell(5, own).value, values["Pay"]["A9"].value) == (1, 3)
    notes = []
    IN.write_bytes(input_workbook(open_book(OUT).without(["Roster", "People"]), notes.append))
    assert opened(IN)[0]["Pay"]["A9"].value == 3
    assert [str(note.place) for note in notes] == ["Pay!A9"]


def test_exporting_again_and_again_adds_nothing():
    write_theirs()
    export(IN)
    export(OUT)
    once = zipfile.ZipFile(OUT)
    sizes = len(once.namelist()), len(once.read("xl/styles.xml"))
    export(OUT)
    again = zipfile.ZipFile(OUT)
    assert (len(again.namelist()), len(again.read("xl/styles.xml"))) == sizes


def test_what_cannot_be_carried_is_named(monkeypatch):
    monkeypatch.setattr(shutil, "which", lambda _: None)
    write_theirs()
    link = '<Relationship Id="m" Type="http://x/vbaProject" Target="vbaProject.bin"/>'
    rewrite(IN, "xl/_rels/workbook.xml.rels", "</Rel", f"{link}</Rel", {"xl/vbaProject.bin": ""})
    notes = []
    input_workbook(open_book(FIXTURES / "libreoffice.ods"), notes.append)
    OUT.write_bytes(input_workbook(open_book(IN), notes.append))
    assert ["Only its values" in notes[0].message, "macros" in notes[1].message] == [True, True]
    assert "xl/vbaProject.bin" not in zipfile.ZipFile(OUT).namelist()


def test_only_a_file_that_nobody_has_saved_since_is_written_afresh():
    save_book(book(), IN)
    export(IN)
    assert is_sealed(IN.read_bytes())
    assert is_sealed(OUT.read_bytes())
    rewrite(IN, "xl/styles.xml", "1F3864", "123456")
    export(IN)
    assert not is_sealed(OUT.read_bytes())
    assert opened(OUT)[0]["Staff"]["A1"].fill.fgColor.rgb == "FF123456"
