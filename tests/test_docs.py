"""The manual's examples run, and its tables match the product."""

import re
import shlex

import pytest
from wards import ROOT, codes, judge, rules, solve, ward

import rostertui
from rostertui.rules import registry
from rostertui.sheets import schema

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def page(name):
    return (ROOT / "docs" / f"{name}.md").read_text(encoding="utf-8")


def section(name, heading):
    return page(name).split(f"\n## {heading}\n")[1].split("\n## ")[0]


def blocks(name, language):
    return re.findall(f"```{language}\n(.*?)```", page(name), re.DOTALL)


def table(text):
    lines = [line for line in text.splitlines() if line.startswith("|") and "---" not in line]
    return [[cell.strip() for cell in line[1:-1].split("|")] for line in lines]


def first_column(text):
    return {word for row in table(text) for word in re.findall("`(.+?)`", row[0])}


@pytest.mark.parametrize("name", ["first-month", "command-line", "laws"])
def test_commands_run_in_order(run, name):
    commands = [shlex.split(line)[1:] for line in "".join(blocks(name, "sh")).splitlines()]
    assert len(commands) > 5
    for words in commands:
        if words[0] == "open":  # it needs a terminal; `check` reads the file the same way
            words[0] = "check"
        work = ["--work", "0.25", "--threads", "1"] * (words[0] in ("solve", "replan"))
        code, _, errors = run(*words, *work)
        assert code == 0, (words, errors)


def test_api_example_runs(run, capsys):
    run("generate", "ward", "march.xlsx")
    exec(blocks("api", "python")[0], {})
    *rosters, violations = capsys.readouterr().out.splitlines()
    assert all(line.startswith("True {") for line in rosters)
    assert len(rostertui.load("march-roster.xlsx").rosters) == len(rosters) > 1
    assert "Demand row" in violations


def test_api_page_lists_the_public_names():
    assert {name.partition("(")[0] for name in first_column(page("api"))} == set(rostertui.__all__)


def test_example_of_a_new_rule_works(monkeypatch):
    monkeypatch.setattr(registry, "_KINDS", dict(registry.rule_kinds()))
    exec(blocks("architecture", "python")[0], {})
    registry.rule_kinds.cache_clear()
    try:
        limited = ward(rules=rules({"Rule": "days on", "Max": 2, "Weight": 1}))
        assert judge(limited, Ada="D . N D D", Bo="D").verdict.values == (2,)
    finally:
        registry.rule_kinds.cache_clear()


HEADINGS, *ROWS = (row[:-1] for row in table(section("rules", "Rows to copy")))
CLINIC = {
    "days": 28,
    "staff": "Name,Hours per week,Groups,Most nights,Wants\n"
    + "\n".join(
        f"{name},24,{'junior' if n < 3 else 'senior'},6,Mon L"
        for n, name in enumerate(["Ada", "Bo", "Cy", "Di", "Ed", "Flo", "Gus", "Hal", "Ivy", "Jo"])
    ),
    "shifts": "Code,Start,End\nE,07:00,15:00\nL,15:00,23:00\nN,23:00,07:00",
    "demand": "Area,Shift,Min\nWard,E; L,1\nICU,N,1\nWard,N,1",
}


def test_rows_to_copy_cover_the_catalogue_in_the_sheets_own_order():
    assert [column.name for column in schema.RULES.columns] == [*HEADINGS, "Source"]
    assert {row[0] for row in ROWS} == set(registry.rule_kinds())


@pytest.mark.parametrize("row", ROWS, ids=[row[0] for row in ROWS])
def test_row_to_copy_bites_and_can_be_kept(row):
    clinic = ward(**CLINIC, rules=rules(dict(zip(HEADINGS, row, strict=True))))
    careless = judge(
        clinic,
        Ada="N@ICU E@Ward E@Ward N@ICU N@ICU N@ICU N@ICU " * 4,
        Bo="N@Ward L@Ward L@Ward . . E@Ward . " * 4,
        Cy="L@Ward",
    )
    told = " ".join(careless.violations)
    assert "Rules row 2" in told or (row[-2] and careless.verdict.values[0] > 0)
    best = solve(clinic, 0.1).rosters[0]
    assert best.verdict.valid
    assert sum("N@ICU" in line[day] for line in codes(best).values() for day in range(28)) == 28


@pytest.mark.parametrize(
    ("name", "heading", "columns"),
    [
        ("workbook", "Settings", schema.SETTING_NAMES),
        ("workbook", "Staff", schema.STAFF.columns),
        ("workbook", "Shifts", schema.SHIFTS.columns),
        ("workbook", "Demand", schema.DEMAND.columns),
        ("rules", "Objectives", schema.OBJECTIVES.columns),
    ],
)
def test_every_column_is_described(name, heading, columns):
    assert first_column(section(name, heading)) == {column.name for column in columns}


@pytest.mark.parametrize("path", PAGES, ids=lambda path: path.name)
def test_links_lead_somewhere(path):
    for target, anchor in re.findall(r"\]\(([^)#:]*)(?:#([^)]+))?\)", path.read_text("utf-8")):
        text = (path.parent / target if target else path).read_text("utf-8")
        headings = [h.lower().replace(" ", "-") for h in re.findall("^#+ (.+)", text, re.MULTILINE)]
        assert not anchor or anchor in headings
