"""Ordinary files read right, and doubtful ones are named."""

import datetime as dt
import io
import random
import shutil
import subprocess
import unicodedata
import zipfile
from pathlib import Path

import openpyxl
import pytest
from openpyxl.styles import PatternFill
from wards import FIXTURES, book, faults, folder, ward

from rostertui import InputError
from rostertui.jobs.saving import save_book
from rostertui.jobs.ward import Ward

STAFF = "Name,Hours per week,Unavailable\nZoë,37.5,Mon; 10\nJoão,20,\n"


def load(path):
    return Ward.load(Path(path)).problem


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        (STAFF, "utf-8-sig"),
        (STAFF, "utf-16"),
        (STAFF, "utf-16-le"),
        (STAFF, "cp1252"),
        (STAFF.replace("\n", "\r"), "utf-8"),
        (STAFF.replace(",", "\t").replace("\n", "\r\n"), "utf-8"),
        ('Name;Hours per week;Unavailable\nZoë;37,5;"Mon; 10"\nJoão;20;', "utf-8"),
        ("sep=|\n" + STAFF.replace(",", "|"), "utf-8"),
        (
            "Ward 4, March\n\n,Unavailable,,NAME ,hours  per week\n\n"
            ",Mon; 10,,Zoë,37:30\n, ,,\u00a0João ,20h\n,,,Total,57.5",
            "utf-8",
        ),
        (unicodedata.normalize("NFD", STAFF), "utf-8"),
        (
            "Nome,Horas semanais,Indisponível\nZoë,37h30,seg; D10\nJoão,+20.00,\n"
            "Nome,Horas semanais,Indisponível",
            "utf-8",
        ),
    ],
)
def test_csv_spellings_give_the_same_problem(text, encoding):
    clean, messy = folder("clean", staff=STAFF), folder("messy", staff=None)
    (messy / "Equipe.csv").write_bytes(text.encode(encoding))
    assert load(messy) == load(clean)
    assert [person.name for person in load(messy).people] == ["Zoë", "João"]


def test_other_code_page_needs_the_setting():
    polish = folder("pl", staff=None)
    (polish / "staff.csv").write_bytes("Name\nŁucja\n".encode("cp1250"))
    with pytest.raises(InputError, match="staff row 2: The text's encoding is not clear"):
        load(polish)
    folder("pl", staff=None, settings="Encoding,cp1250")
    assert load(polish).people[0].name == "Łucja"


@pytest.mark.parametrize(
    ("staff", "fault"),
    [
        ("Name,Hours per week\nAda,37,5\n", "staff!C2: This cell is under no heading"),
        ('Name\n"Ada\nBo\n', "staff row 2: A quotation mark"),
    ],
)
def test_shifted_csv_is_refused(staff, fault):
    with pytest.raises(InputError, match=fault):
        load(folder("w", staff=staff))


def test_all_faults_come_at_once_with_their_cells():
    found = faults(
        staff="Name,Hours per week,Unavailble,Only\nAda,lots,,\nBo,40,,Mnday\nada,30,,",
        demand="Shift,Min\nQ,1\nD,-1",
        availability="Name,1,2\nAda,ZZ,\nBoo,X,",
    )
    places = [
        "Staff!C1",
        "Staff!B2",
        "Staff!D3",
        "Staff!A4",
        "Demand!A2",
        "Demand!B3",
        "Availability!B2",
        "Availability!A3",
    ]
    assert [fault.split(":")[0] for fault in found] == places
    assert 'Did you mean "Unavailable"?' in found[0]
    assert "listed twice" in found[3]


def test_namesakes_need_an_id():
    staff = "Name,ID\nAna,1\nAna,2"
    named = ward(staff=staff, availability="Name,ID,1\nAna,2,X")
    assert [person.name for person in named.problem.people] == ["Ana (1)", "Ana (2)"]
    assert named.problem.requests[0].person == 1
    assert "Several people" in faults(staff=staff, availability="Name,1\nAna,X")[0]


@pytest.mark.parametrize(
    "heading",
    [
        "27,28,1,2",
        "SA 27,SU 28,MO 01,TU 02",
        "27/02/2027,28/02/2027,01/03/2027,02/03/2027",
        "46445,46446,46447,46448",
        "27 Feb,28 Feb,1 Mar,2 Mar",
    ],
)
def test_day_headings_and_dates_outside_the_period(heading):
    read = ward(availability=f"Name,{heading}\nAda,X,,,AL")
    assert list(read.problem.absences) == [(0, 1)]
    assert not read.problem.requests
    assert "outside the period" in str(read.workbook.notes[0])


@pytest.mark.parametrize(
    ("options", "fault"),
    [
        ({"availability": "Name,TU 01\nAda,X"}, 'Availability!B1: "TU 01" does not fit the period'),
        ({"availability": "Name,02/03/2027\nAda,X"}, "could be 2 March or 3 February"),
        ({"availability": "Name,1\nAda,X\nAda,X"}, "Ada is listed twice"),
        ({"availability": "Name,1\n,X"}, "entries but no name"),
        ({"history": "Name,2027-02-26,2027-02-27\nAda,D,D"}, "no column for Sun 28 Feb"),
        ({"settings": "Format,3"}, "Upgrade rostertui"),
        ({"settings": "Holidays,BR-XX"}, 'no region "XX"'),
        ({"settings": "Time zone,Europe/Londn"}, 'Did you mean "Europe/London"?'),
        ({"availabilty": "Name,1\nAda,X"}, 'Did you mean "Availability"?'),
        ({"demand": None}, "Demand: This sheet is missing"),
        ({"shifts": "Code,Hours\nD,"}, 'It is not known how long "D" is'),
        ({"days": 800}, "Use a period of 1 to 731 days"),
        ({"staff": "Name\n" + "\n".join(f"P{n}" for n in range(2001))}, "the limit is 2,000"),
    ],
)
def test_fault_is_named(options, fault):
    assert fault in faults(**options)[0]


def edited_workbook(edit):
    save_book(
        book(availability="Name,2027-03-01,2027-03-02,2027-03-03\nAda,,,\nBo,,,\nCy,,,"),
        Path("w.xlsx"),
        force=True,
    )
    workbook = openpyxl.load_workbook("w.xlsx")
    edit(workbook)
    workbook.save("w.xlsx")
    return Path("w.xlsx")


def test_merged_hidden_typed_and_padded_cells():
    def edit(workbook):
        staff, grid = workbook["Staff"], workbook["Availability"]
        staff["B2"], staff["A900"] = dt.timedelta(hours=40), "  "
        staff["A1000"].fill = PatternFill("solid", fgColor="FFFF00")
        staff.row_dimensions[3].hidden, staff.sheet_state = True, "hidden"
        workbook["Shifts"]["C2"] = dt.time(7)
        grid["B2"] = "AL"
        grid.merge_cells("B2:C2")

    assert load(edited_workbook(edit)) == ward(availability="Name,1,2\nAda,AL,AL").problem


@pytest.mark.parametrize(
    ("value", "fault"),
    [
        ("=20*2", "The formula =20\\*2 has no calculated value"),
        ("#REF!", "The cell holds the error #REF!"),
    ],
)
def test_unreadable_cell_is_named(value, fault):
    with pytest.raises(InputError, match=f"Staff!B2: {fault}"):
        load(edited_workbook(lambda workbook: workbook["Staff"].cell(2, 2, value)))


def test_colours_without_text_are_named():
    def edit(workbook):
        workbook["Availability"]["C3"].fill = PatternFill("solid", fgColor="FF0000")

    with pytest.raises(InputError, match="Availability!C3: This cell is coloured but empty"):
        load(edited_workbook(edit))


@pytest.mark.parametrize("ending", ["xlsx", "xls", "ods"])
def test_stored_copies_saved_by_libreoffice(ending):
    saved, original = (
        Ward.load(FIXTURES / f"libreoffice.{ending}"),
        Ward.load(FIXTURES / "format-1.xlsx"),
    )
    assert saved.problem == original.problem
    assert saved.workbook.rosters == original.workbook.rosters


@pytest.mark.skipif(not shutil.which("soffice"), reason="needs LibreOffice")
@pytest.mark.parametrize("ending", ["xlsx", "xls", "ods"])
def test_workbook_saved_again_by_libreoffice(ending, run, tmp_path_factory):
    run("export", FIXTURES / "format-1.xlsx", "-o", "ours.xlsx")
    broken = edited_workbook(lambda workbook: workbook["Staff"].cell(2, 2, "=1/0"))
    profile = f"-env:UserInstallation={(tmp_path_factory.getbasetemp() / 'libreoffice').as_uri()}"
    subprocess.run(
        ["soffice", profile, "--convert-to", ending, "--outdir", "out", "ours.xlsx", broken],
        check=True,
        capture_output=True,
    )
    assert load(f"out/ours.{ending}") == load("ours.xlsx")
    with pytest.raises(InputError, match="Staff!B2: The cell holds the error #DIV/0!"):
        load(f"out/w.{ending}")


def test_locked_and_oversized_files_are_refused():
    Path("locked.xlsx").write_bytes(
        b"\xd0\xcf\x11\xe0" + bytes(600) + "EncryptedPackage".encode("utf-16-le")
    )
    with zipfile.ZipFile("huge.xlsx", "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("xl/worksheets/sheet1.xml", bytes(201 * 2**20))
    for name, fault in ("locked.xlsx", "protected by a password"), ("huge.xlsx", "too large"):
        with pytest.raises(InputError, match=fault):
            load(name)


def damage(data, rng):
    data = bytearray(data)
    for _ in range(rng.randint(1, 4)):
        at = rng.randrange(len(data) or 1)
        data[at : at + rng.choice([0, 1, 1, 9, 10**6])] = rng.choice(
            [b"", b"\0", b"9", b'"', b",", b"\n", b"\xff", b"-", b"99999", b"@", b"+"]
        )
    return bytes(data)


@pytest.mark.parametrize(
    "source",
    [
        "format-1.xlsx",
        "libreoffice.xls",
        "libreoffice.ods",
        "format-1",
        "nrp.txt",
        "hcpa.txt",
        "unesp.json",
        "ufscar",
    ],
)
def test_damaged_files_never_give_a_traceback(source, run):
    rng, original, codes = random.Random(source), FIXTURES / source, set()
    for _ in range(15 if original.suffix.startswith((".x", ".o")) else 40):
        if original.is_dir():
            shutil.copytree(original, source, dirs_exist_ok=True)
            victim = rng.choice(sorted(Path(source).iterdir()))
            victim.write_bytes(damage(victim.read_bytes(), rng))
        elif zipfile.is_zipfile(original) and rng.random() < 0.8:
            with (
                zipfile.ZipFile(io.BytesIO(original.read_bytes())) as old,
                zipfile.ZipFile(source, "w") as new,
            ):
                victim = rng.choice([name for name in old.namelist() if name.endswith(".xml")])
                for name in old.namelist():
                    new.writestr(
                        name, damage(old.read(name), rng) if name == victim else old.read(name)
                    )
        else:
            Path(source).write_bytes(damage(original.read_bytes(), rng))
        codes.add(run("check", source)[0])
    assert 2 in codes
    assert codes <= {0, 1, 2}
