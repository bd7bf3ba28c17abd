"""Small workbooks, written as CSV text. March 2027 starts on a Monday."""

import csv
import datetime as dt
import random
import textwrap
from pathlib import Path

import pytest

from rostertui import InputError
from rostertui.jobs.saving import save_rosters
from rostertui.jobs.solving import Options, Search
from rostertui.jobs.ward import Ward
from rostertui.sheets.book import RawBook, Sheet
from rostertui.sheets.dates import Dates
from rostertui.sheets.files.opening import open_book
from rostertui.sheets.read.context import Context
from rostertui.sheets.table import Report
from rostertui.starting.new import from_ours

ROOT = Path(__file__).parents[1]
FIXTURES = ROOT / "tests" / "fixtures"
USUAL = {
    "staff": "Name,Hours per week\nAda,40\nBo,40\nCy,20",
    "shifts": """
        Code,Name,Start,End,Hours,Kind
        D,Day,07:00,15:00,,
        L,Late,15:00,23:00,,
        N,Night,23:00,07:00,,
        AL,Annual leave,,,,leave
        ST,Study,,,6,leave
        OFF,Unpaid,,,,off""",
    "demand": "Min,Max\n0,9",
}
SMALL = {
    "demand": "Shift,Min\nD,1\nN,1",
    "availability": "Name,1,2,3\nAda,want off,want off,want off\nBo,want N,want N,want N",
    "staff": "Name,Hours per week,Avoids\nAda,45,weekends\nBo,45,\nCy,20,N",
}


def texts(days=14, start="2027-03-01", settings="", **sheets):
    end = dt.date.fromisoformat(start) + dt.timedelta(days - 1)
    every = {"settings": f"Setting,Value\nStart,{start}\nEnd,{end}\n{settings}", **USUAL, **sheets}
    return {
        name: textwrap.dedent(text).strip("\n") + "\n"
        for name, text in every.items()
        if text is not None
    }


def book(**options):
    return RawBook(
        tuple(
            Sheet.of(name.capitalize(), csv.reader(text.splitlines()))
            for name, text in texts(**options).items()
        )
    )


def ward(**options):
    return Ward(book(**options), Path("test.xlsx"))


def folder(path, **options):
    path = Path(path)
    path.mkdir(exist_ok=True)
    for name, text in texts(**options).items():
        (path / f"{name}.csv").write_text(text, encoding="utf-8")
    return path


def rules(*rows):
    """Each row is a dict of columns."""
    headings = list(dict.fromkeys(key for row in rows for key in row))
    return "\n".join(
        [",".join(headings), *(",".join(str(row.get(h, "")) for h in headings) for row in rows)]
    )


def faults(**options):
    with pytest.raises(InputError) as error:
        ward(**options)
    return [str(fault) for fault in error.value.faults]


def roster(ward, **lines):
    """`Ada="D D . N"`; the days and people left out are off."""
    context, days = Context(ward.problem, Dates(), Report()), ward.problem.calendar.length
    result = []
    for person, me in enumerate(ward.problem.people):
        line = [
            () if cell == "." else context.duties(cell, person)
            for cell in lines.get(me.name, "").split()
        ]
        result.append((*line, *[()] * (days - len(line))))
    return tuple(result)


def judge(ward, **lines):
    return ward.judge(roster(ward, **lines), "test")


def codes(scored):
    """Each person's days as text, for checks that share nothing with the explainer."""
    problem = scored.ward.problem
    return {
        me.name: [problem.duties_code(d) for d in line]
        for me, line in zip(problem.people, scored.roster, strict=True)
    }


def rolled(scored):
    """Next period's ward, by way of an export."""
    save_rosters([scored], Path("month.xlsx"), force=True)
    return Ward(from_ours(open_book(Path("month.xlsx")), None), Path("next.xlsx"))


def solve(ward, work=0.3, threads=1, **options):
    return Search(ward, Options(work=work, threads=threads, **options)).run()


def torn(combine="sum", hours_weight=1):
    """The wishes ask for less work than the contracts do."""
    rng = random.Random(1)
    entries = ["", "want off", "want off 2", "want D", "avoid N"]
    wishes = (f"P{n}," + ",".join(rng.choices(entries, k=14)) for n in range(8))
    return ward(
        staff="Name,Hours per week\n" + "\n".join(f"P{n},{32 + 4 * (n % 3)}" for n in range(8)),
        demand="Shift,Min,Max\nD,2,3\nL,1,2\nN,1,1",
        availability="\n".join(["Name," + ",".join(map(str, range(1, 15))), *wishes]),
        rules=rules(
            {"Rule": "rest hours", "Min": 11},
            {"Rule": "same day"},
            {"Rule": "days in a row", "Max": 5},
            {"Rule": "contract hours", "Weight": 1, "Objective": "hours"},
            {"Rule": "wishes", "Weight": 1, "Objective": "wishes"},
            {"Rule": "days in a row", "Min": 3, "Weight": 1, "Objective": "wishes"},
        ),
        objectives=f"Objective,Combine,Weight\nhours,{combine},{hours_weight}\nwishes,sum,1",
    )
