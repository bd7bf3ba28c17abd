"""What Excel, LibreOffice, Windows and macOS do to files."""

import datetime as dt
import errno
import sys
import zipfile
from pathlib import Path

import openpyxl
import pytest
from openpyxl.styles import Color, PatternFill
from openpyxl.utils.datetime import MAC_EPOCH
from spreadsheets import rewrite
from wards import FIXTURES, book, folder, ward

from rostertui import InputError
from rostertui.cli.printing import shell_word
from rostertui.jobs.saving import save_book
from rostertui.jobs.ward import Ward
from rostertui.model.calendar import Calendar
from rostertui.model.names import file_names
from rostertui.sheets import schema
from rostertui.sheets.book import Sheet, Unreadable
from rostertui.sheets.dates import Dates
from rostertui.sheets.files.opening import open_book
from rostertui.sheets.read.holidays import read_holidays
from rostertui.sheets.stray_dates import stray_dates
from rostertui.sheets.table import Report, Table
from rostertui.sheets.write.csv_out import write_folder

OUT = Path("out.xlsx")


def ods(tables):
    names = ("office", "table", "text", "style")
    spaces = " ".join(f'xmlns:{n}="urn:oasis:names:tc:opendocument:xmlns:{n}:1.0"' for n in names)
    hiding = '<style:table-properties table:display="false"/>'
    with zipfile.ZipFile("in.ods", "w") as archive:
        archive.writestr("META-INF/manifest.xml", "")
        archive.writestr(
            "content.xml",
            f'<office:document-content {spaces}><style:style style:name="unseen">{hiding}'
            f"</style:style>{tables}</office:document-content>",
        )
    return open_book(Path("in.ods"))


def ods_row(text, attributes="", row=""):
    cell = f"<table:table-cell {attributes}><text:p>{text}</text:p></table:table-cell>"
    return f"<table:table-row {row}>{cell}</table:table-row>"


def typed(name, cells, **options):
    """The usual workbook, with cells of one sheet as a spreadsheet would have stored them."""
    usual = book(**options)
    return usual.putting(next(s for s in usual.sheets if s.name == name).changed(cells))


@pytest.mark.parametrize(
    ("text", "value"),
    [("#N/A", Unreadable("#N/A")), ("#WERT!", Unreadable("#WERT!")), ("###", 0), ("0", 0)],
)
def test_error_that_excel_stores_in_ods_is_no_zero(text, value):
    row = ods_row(text, 'office:value-type="float" office:value="0" table:formula="of:=A9"')
    assert ods(f"<table:table>{row}</table:table>").sheets[0].cells == {(1, 1): value}


@pytest.mark.parametrize("error", ["#N/A", "#REF!", "#NOME?", "#¡VALOR!", "Err:502", "#####"])
def test_error_in_csv_is_no_name_but_text_like_one_stays_text(error):
    with pytest.raises(InputError, match=r"staff!A2: The cell holds the error"):
        Ward.load(folder("in", staff=f"Name\n{error}"))
    save_book(book(staff=f"Name\n{error}"), Path("out"))
    assert Ward.load(Path("out")).problem.people[0].name == error


def test_code_fence_around_csv_is_no_person():
    people = Ward.load(folder("in", staff="```csv\nName\nAda\n```")).problem.people
    assert [(person.name, person.place.row) for person in people] == [("Ada", 3)]


def test_what_was_hidden_in_ods_stays_hidden(monkeypatch):
    monkeypatch.setenv("PATH", "")
    column = '<table:table-column table:visibility="collapse"/>'
    rows = ods_row("a") + ods_row("b", row='table:visibility="collapse"')
    pay = f'<table:table table:name="Pay" table:style-name="unseen">{column}{rows}</table:table>'
    save_book(ods(f'<table:table table:name="Seen">{rows}</table:table>{pay}'), OUT)
    *_, seen, pay = open_book(OUT).sheets
    assert (seen.hidden, seen.hidden_rows, seen.hidden_columns) == (False, {2}, set())
    assert (pay.hidden, pay.hidden_rows, pay.hidden_columns) == (True, {2}, {1})
    notes = []
    write_folder(open_book(OUT), Path("csv"), False, notes.append)
    assert [note.place.sheet for note in notes] == ["Seen", "Pay"]


def test_strict_open_xml_reads_as_the_usual_kind():
    save_book(book(), OUT)
    with zipfile.ZipFile(OUT) as usual, zipfile.ZipFile("strict.xlsx", "w") as strict:
        for name in usual.namelist():
            part = usual.read(name)
            for kind in b"spreadsheetml", b"officeDocument":
                old = b"schemas.openxmlformats.org/%s/2006" % kind
                part = part.replace(old, b"purl.oclc.org/ooxml/" + kind)
            strict.writestr(name, part)
    assert open_book(Path("strict.xlsx")) == open_book(OUT)


@pytest.mark.parametrize(
    ("old", "new"),
    [('"gray125"/>', '"gray125"><extLst/></patternFill>'), ('<family val="2"', '<family val="99"')],
)
def test_styles_that_openpyxl_refuses_do_not_stop_the_reading(old, new):
    save_book(book(), OUT)
    usual = open_book(OUT)
    rewrite(OUT, "xl/styles.xml", old, new)
    assert open_book(OUT) == usual


def test_colours_are_read_however_they_are_named():
    workbook = openpyxl.Workbook()
    colours = Color("ffcc00"), Color(indexed=10), Color(theme=0, tint=-0.5), Color(theme=4)
    for row, colour in enumerate(colours, 1):
        workbook.active.cell(row, 1, "N").fill = PatternFill("solid", colour)
    workbook.save(OUT)
    (sheet,) = open_book(OUT).sheets
    assert list(sheet.colours.values()) == ["FFCC00", "FF0000", "808080", "4F81BD"]


def test_times_and_dates_of_a_1904_workbook():
    workbook = openpyxl.Workbook()
    workbook.epoch = MAC_EPOCH
    for row, (serial, form) in enumerate([(1, "h:mm"), (-0.25, "h:mm"), (44985, "d-mmm")], 1):
        workbook.active.cell(row, 1, serial).number_format = form
    workbook.save(OUT)
    assert list(open_book(OUT).sheets[0].cells.values()) == [
        dt.timedelta(hours=24),
        dt.timedelta(hours=-6),
        dt.datetime(2027, 3, 1),
    ]


@pytest.mark.parametrize(
    ("cell", "value", "told"),
    [
        ((2, 1), dt.datetime(2026, 7, 15), 'probably "7-15", into the date 2026-07-15'),
        ((2, 1), 7, 'probably "07", into the number 7'),
        ((2, 2), dt.datetime(2026, 1, 2), "Excel makes a date of text"),
    ],
)
def test_code_that_excel_changed_has_its_cause_named(cell, value, told):
    sheets = {"shifts": "Code,Hours\n7-15,8\n07,8", "demand": "Shift,Min\n07,1"}
    with pytest.raises(InputError) as error:
        Ward(typed("Demand", {cell: value}, **sheets), OUT)
    (fault,) = error.value.faults
    assert told in str(fault)
    assert "Format the cell as Text" in fault.cure


def test_dates_that_excel_gave_a_year_or_made_of_a_code_are_noted():
    rows = [
        ["Name", "From", "Groups"],
        ["Ada", dt.datetime(2026, 3, 10)],
        ["Bo", dt.datetime(2027, 3, 10), dt.datetime(2026, 1, 2)],
        ["Cy", dt.datetime(2026, 9, 1)],
        ["Di", "2026-03-10"],
    ]
    staff = Table(Sheet.of("Staff", rows), schema.STAFF, Report())
    notes = list(stray_dates([staff], Calendar(dt.date(2027, 3, 1), 31)))
    assert [str(note.place) for note in notes] == ["Staff!B2", "Staff!C3"]
    assert notes[0].cure == "If 2027 is meant, type 2027-03-10."


def test_cells_that_take_codes_or_dates_are_text(run):
    run("new", OUT, "--month", "2027-03")
    workbook = openpyxl.load_workbook(OUT)
    for sheet, headings in {
        "Settings": ["Value"],
        "Staff": ["ID", "From", "Until", "Areas", "Groups", "Unavailable"],
        "Shifts": ["Code"],
        "Demand": ["Area", "Shift", "When"],
        "Rules": ["Shifts", "Then", "When"],
        "Availability": [dt.datetime(2027, 3, 1)],
    }.items():
        columns = {column[0].value: column for column in workbook[sheet].iter_cols()}
        for top, *cells in map(columns.get, headings):
            spans = workbook[sheet].column_dimensions.values()
            (whole,) = (span for span in spans if span.min <= top.column <= span.max)
            filled = [cell for cell in cells if cell.value is not None]
            assert {each.number_format for each in (whole, *filled)} == {"@"}, top.value


def holidays(text, month=2):
    notes = []
    period = Calendar(dt.date(2027, month, 1), 28)
    return read_holidays(period, Dates(), text, lambda *told: notes.append(" ".join(told))), notes


@pytest.mark.parametrize(
    ("code", "date"),
    [
        ("DE-Augsburg", dt.date(2027, 8, 8)),
        ("de-AUGSBURG", dt.date(2027, 8, 8)),
        ("GB-Scotland", dt.date(2027, 11, 30)),
        ("BR-sao paulo capital", dt.date(2027, 1, 25)),
    ],
)
def test_region_with_a_long_name(code, date):
    assert date in holidays(code)[0]
    assert date not in holidays(code[:2])[0]


def test_holidays_that_a_list_leaves_out_are_named():
    assert "Easter Monday (2027-03-29)" in holidays("GB")[1][0]
    assert "Good Friday" not in holidays("GB", month=8)[1][0]
    assert "Carnival (2027-02-08, 2027-02-09)" in holidays("BR-RS")[1][0]
    assert holidays("GB-ENG")[1] == holidays("BR-RS; 8..10")[1] == []


def test_names_that_windows_refuses():
    names = ["Con", "nul.x", "COM1 ", "Conor"]
    assert file_names(names, ".ics") == ["Con_.ics", "nul_.x.ics", "COM1_.ics", "Conor.ics"]


def test_name_is_quoted_as_the_shell_wants(monkeypatch):
    monkeypatch.setattr(sys, "platform", "linux")
    assert shell_word("my ward.xlsx") == "'my ward.xlsx'"
    monkeypatch.setattr(sys, "platform", "win32")
    assert [shell_word("my ward.xlsx"), shell_word(r"C:\a.xlsx")] == [
        '"my ward.xlsx"',
        r"C:\a.xlsx",
    ]


def test_sheet_whose_file_keeps_its_capitals_is_not_set_aside():
    """A link stands in for a disk on which Staff.csv and staff.csv are one file."""
    save_book(book(), Path("out"))
    if not Path("out/Staff.csv").exists():
        Path("out/Staff.csv").symlink_to("staff.csv")
    Path("out/rules.csv").write_text("Rule")
    save_book(ward().workbook.book, Path("out"), force=True)
    assert [path.name for path in Path("out").glob("*.old")] == ["rules.csv.old"]


def test_workbook_that_excel_holds_open(monkeypatch):
    def refused(_):
        raise PermissionError(errno.EACCES, "Permission denied")

    OUT.touch()
    monkeypatch.setattr(Path, "read_bytes", refused)
    with pytest.raises(InputError, match="open in Excel, close it"):
        open_book(OUT)


@pytest.mark.parametrize("ending", ["xlsx", "xls", "ods"])
def test_what_is_struck_through_is_known_in_every_kind_of_file(ending):
    (sheet,) = open_book(FIXTURES / f"struck.{ending}").sheets
    assert list(sheet.cells.values()) == ["E", "L", 7, "N E", "N E"]
    assert sheet.struck == {(1, 2): "", (1, 3): "", (1, 4): "E"}
