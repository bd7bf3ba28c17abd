"""Every rule, with every column that it takes, against the naive judge."""

import datetime as dt
import random

import pytest
from naive_judge import AREAS, SHIFTS, WHENS, WORK, Judge, Month
from wards import roster, rules, ward

from rostertui.rules.registry import rule_kinds
from rostertui.rules.terms import Sequential

PERS = ["", "day", "week", "month", "fortnight", "every 5 days", "3 days", "7 days"]
FILTERS = {
    "Shifts": ["", "", "N", "D; L", "nights", "long", "any"],
    "Areas": ["", "", "ICU"],
    "When": ["", "", *WHENS],
}
WEEKENDS = {"When": ["", "weekends", "Sun", "Fri N; weekends"], "Shifts": ["", "", "N", "D; L"]}
PAIR = {"Who": ["Ada; Bo"], "How": ["", "area"]}
ROWS = [
    ("hours", {"Per": PERS, "Min": ["", 8, 16], "Max": ["", 16, 31, 60]}),
    ("hours", {"Per": ["36 hours", "168 hours"], "Max": [16, 30, 45], "Shifts": ["work", "N"]}),
    (
        "hours",
        {"Per": ["", "fortnight", "10 days"], "Min": ["", 9], "Max": [20, 40], "How": ["average"]},
    ),
    ("shifts", {"Per": PERS, "Min": ["", 1, 2], "Max": ["", 2, 5]}),
    ("days worked", {"Per": PERS, "Min": ["", 1, 2], "Max": ["", 2, 5]}),
    ("contract hours", {"Per": ["", "week", "7 days"], "Min": ["", -20], "Max": [10, 40]}),
    (
        "balance",
        {
            "Shifts": ["D; L"],
            "Then": ["N"],
            "Per": ["", "week"],
            "Max": [8, 16],
            "When": ["", "Mon-Fri"],
        },
    ),
    ("days in a row", {"Min": ["", 2, 3], "Max": ["", 3, 4], "How": ["", "strict"]}),
    ("days in a row", {"Max": [0, 1]}),
    ("days off in a row", {"Min": ["", 2, 3], "Max": ["", 3, 5]}),
    ("days between", {"Then": ["", "", "D; L"], "Min": [1, 3]}),
    ("days between", {"Then": ["D", "L; N"], "Max": [2, 5]}),
    ("rest hours", {"Then": ["", "", "D; L"], "Min": [8, 9, 11, 40]}),
    ("rest after", {"Min": [16, 24, 46], "Count": ["", 2, 3]}),
    (
        "unbroken rest",
        {"Per": ["week", "fortnight", "7 days"], "Min": [35, 60], "How": ["", "adjoining"]},
    ),
    ("unbroken rest", {"Per": ["week", "10 days"], "Min": [24, 25], "Count": [2, 4]}),
    ("not after", {"Shifts": ["N", "L; LD", "any"], "Then": ["", "D; L", "OC"]}),
    ("forward rotation", {}),
    (
        "pattern",
        {
            "Shifts": ["N > off > work", "D/L > any > D/L", "off > work > off", "work > work"],
            "Per": PERS,
            "Max": ["", 0, 1, 2],
        },
    ),
    (
        "day in lieu",
        {"When": ["Sun", "weekends", "Fri N; weekends"], "Per": ["2 days", "6 days", "9 days"]},
    ),
    ("same area", {"Per": PERS, "Areas": [""]}),
    ("repeats", {"Per": ["3 days", "7 days", "14 days"], "How": ["", "area"]}),
    ("same weekly pattern", {}),
    ("same day", {"Max": [1], "Shifts": ["", "D; L", "any"]}),
    (
        "weekends",
        {
            **WEEKENDS,
            "Per": ["", "month", "14 days", "21 days"],
            "Max": [0, 1],
            "How": ["", "clock"],
        },
    ),
    ("weekends", {**WEEKENDS, "When": ["", "weekends"], "Min": [1], "How": ["", "free"]}),
    ("weekends in a row", {**WEEKENDS, "Max": [0, 1], "How": ["", "clock"]}),
    ("whole weekends", WEEKENDS),
    ("together", PAIR),
    ("apart", PAIR),
    ("only with", {"Then": ["Bo; Cy"], "How": ["", "area"]}),
    ("only", {"Shifts": ["D; L", "work"]}),
    ("reserved", {"Shifts": ["N", "LD"]}),
]
SHEETS = {
    "shifts": """
        Code,Start,End,Hours,Kind
        D,07:00,15:00
        L,15:00,23:00
        N,23:00,07:00
        LD,08:00,21:00
        C,07:00,13:00 +1
        OC,17:00,08:00,2,standby
        AL,,,,leave""",
    "demand": "Area,Min,Max\nICU; Ward,0,9",
}
WARDS, ROSTERS = 12, 8


def random_row(rng, name, choices):
    kind = rule_kinds()[name]
    while True:
        every = {"Who": ["Ada"]} | {c: v for c, v in FILTERS.items() if c in kind.takes} | choices
        row = {
            column: value for column, values in every.items() if (value := rng.choice(values)) != ""
        }
        if all(any(column in row for column in choice) for choice in kind.needs):
            return {"Rule": name, **row}


def random_line(rng, days, leave):
    """Shifts and areas come in runs, as in real rosters, and a line may be sparse or full."""
    line, duty, share = {}, None, rng.choice([0.15, 0.4, 0.7, 0.9])
    for day in days:
        if duty is None or rng.random() < 0.5:
            shift = rng.choice(["D", "L", "N", "N", *WORK])
            duty = [(shift, rng.choice([*AREAS, "ICU"]))] * (rng.random() < share)
        extra = [("L", "ICU")] * (duty[:1] == [("D", "ICU")] and rng.random() < 0.2)
        extra += [("OC", "ICU")] * (rng.random() < 0.1)
        line[day] = [] if day in leave else duty + extra
    return line


def spelt(duties):
    return "+".join(f"{shift}@{area}" for shift, area in duties)


def random_ward(rng, row):
    start = dt.date(2027, 3, 15) + dt.timedelta(rng.randrange(14))
    length, earlier = rng.randint(7, 22), rng.choice([0, 1, 3, 9])
    first = rng.randrange(-earlier, length)
    leave = set(range(first, min(length, first + rng.choice([0, 0, 1, 4]))))
    month = Month(start, length, earlier, rng.choice(["", "Europe/London"]), {}, leave, set())
    clinic = rng.choice([None, None, "D", "N"])
    month.clinics = {
        (day, clinic)
        for day in range(-max(4, earlier), length + 4)
        if clinic and month.weekday(day) == 1 and day not in leave
    }
    past, standing = range(-earlier, 0), f"Tue {clinic}" if clinic else ""
    month.lines = {
        name: random_line(rng, past, leave if name == "Ada" else ()) for name in ("Ada", "Bo", "Cy")
    }

    def grid(days, cell):
        rows = ([name, *(cell(name, day) for day in days)] for name in month.lines)
        return "\n".join(map(",".join, [["Name", *(str(month.date(day)) for day in days)], *rows]))

    def away(name, day):
        return "AL" if name == "Ada" and day in leave else ""

    return month, ward(
        days=length,
        start=str(start),
        settings=f"Time zone,{month.zone}",
        staff=f"Name,Hours per week,Clinic\nBo,35\nCy,35\nAda,35,{standing}",
        availability=grid(range(length), away),
        history=grid(past, lambda n, d: away(n, d) or spelt(month.lines[n][d]) or "-")
        if past
        else None,
        rules=rules(row),
        **SHEETS,
    )


def read_by_automaton(term, line):
    state, total = term.start, 0
    for day in term.days:
        state, amount = term.automaton.step(state, term.reading.letter(day, line[day]))
        total += amount
    return total


def verdicts(name, choices, seed):
    rng = random.Random(f"{name} {seed}")
    row = random_row(rng, name, choices)
    month, ours = random_ward(rng, row)
    for _ in range(ROSTERS):
        days = range(month.length)
        for person, line in month.lines.items():
            line |= random_line(rng, days, month.leave if person == "Ada" else ())
        texts = {
            p: " ".join(spelt(line[d]) or "." for d in days) for p, line in month.lines.items()
        }
        verdict = ours.judge(roster(ours, **texts), "test").verdict
        told = [verdict.tell(each) for each in verdict.broken if each.term.source.rule == name]
        assert Judge(month, row).kept() == (not told), (seed, row, month, told)
        for term in verdict.rulebook.terms:
            if isinstance(term, Sequential):
                line = verdict.roster[term.person]
                plainly = sum(miss.amount for miss in term.measure(line))
                assert read_by_automaton(term, line) == pytest.approx(plainly), (seed, row, month)
        yield not told


@pytest.mark.parametrize(("name", "choices"), ROWS, ids=[name for name, _ in ROWS])
def test_rule_means_what_its_sentence_says(name, choices):
    found = [kept for seed in range(WARDS) for kept in verdicts(name, choices, seed)]
    assert set(found) == {True, False}


def test_the_judge_covers_the_catalogue():
    """Demand and shares are judged in test_naive_shares.py; the other two only price a cell."""
    covered = {name for name, _ in ROWS}
    assert set(rule_kinds()) - covered == {"cover", "wishes", "even share", "on leave"}
    assert set(SHIFTS) == {*WORK, "OC"}
