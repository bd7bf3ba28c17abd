"""Seeded problems of each kind, with invented people. The rules are the template's."""

import datetime as dt
import random
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from itertools import product
from math import ceil

from rostertui.model.calendar import MONTHS, WEEKDAYS, Calendar
from rostertui.model.faults import refuse_argument
from rostertui.sheets import build, limits, schema
from rostertui.sheets.book import RawBook, Value
from rostertui.sheets.build import Record
from rostertui.starting.templates import period_from, records, template

_FIRST = (
    "Ada Bo Cy Dara Eli Femi Gus Hana Ivo Jun Kai Lia Mo Nia Otto Pia Quin Rui Sol Téo Uma "
    "Vik Wen Xan Yara Zoë"
)
_LAST = (
    "Alder Birch Cedar Damson Elm Fir Gorse Hazel Ipê Juniper Kauri Larch Maple Nettle Oak "
    "Pine Rowan Sedge Teak"
)


@dataclass(frozen=True)
class Recipe:
    """None takes the kind's own value. The last three are chances."""

    people: int | None = None
    areas: int | None = None
    days: int | None = None
    seed: int = 0
    start: dt.date = dt.date(2027, 3, 1)
    demand: float | None = None
    absence: float | None = None
    fixed: float | None = None
    dislike: float | None = None


def _invented_name(number: int) -> str:
    firsts, lasts = _FIRST.split(), _LAST.split()
    name = f"{firsts[number % len(firsts)]} {lasts[number % len(lasts)]}"
    repeats = number // (len(firsts) * len(lasts))
    return f"{name} {repeats + 1}" if repeats else name


class _Draft:
    def __init__(self, kind: str, recipe: Recipe, people: int, areas: int) -> None:
        self.recipe, self.rng = recipe, random.Random(recipe.seed)
        start = recipe.start.replace(month=1) if kind.endswith("year") else recipe.start
        self.calendar = Calendar(start, recipe.days) if recipe.days else period_from(start, kind)
        self.book = template(kind, self.calendar)
        self.codes = [
            str(s["Code"])
            for s in records(self.book, schema.SHIFTS)
            if s.get("Kind", "work") == "work"
        ]
        names = map(_invented_name, range(recipe.people or people))
        self.staff: list[dict[str, Value]] = [{"Name": name} for name in names]
        self.areas = recipe.areas or areas
        self.demand: list[Record] = []
        self.entries: dict[tuple[str, int], list[str]] = defaultdict(list)
        self.settings: dict[str, Value] = {}

    def given(self, name: str, usual: float) -> float:
        value: float | None = getattr(self.recipe, name)
        return usual if value is None else value

    def scatter(self, chance: float, entry: Callable[[], str]) -> None:
        for person, day in product(self.staff, self.calendar.days):
            if self.rng.random() < chance and (str(person["Name"]), day) not in self.entries:
                self.entries[str(person["Name"]), day].append(entry())

    def wish(self) -> str:
        return self.rng.choice(
            ["want off", "want off 2", *(f"{v} {c}" for v in ("want", "avoid") for c in self.codes)]
        )


def _ward(draft: _Draft) -> None:
    size, rng = len(draft.staff), draft.rng
    for n, person in enumerate(draft.staff):
        person |= {
            "Hours per week": 22.5 if n % 5 == 4 else 37.5,
            "Groups": "senior" if n % 3 == 0 else "",
        }
        if n % 7 == 2:
            first = rng.randrange(draft.calendar.length)
            draft.entries |= {(str(person["Name"]), day): ["AL"] for day in range(first, first + 7)}
        if n % 5 == 4 and n % 3:
            person["Unavailable"] = rng.choice(WEEKDAYS[:5])
    posts = size * draft.given("demand", 0.58)
    for code, share in zip(draft.codes, (0.42, 0.34, 0.24), strict=True):
        draft.demand.append({"Shift": code, "Min": max(1, round(posts * share))})
    draft.demand.append(
        {"Shift": "E", "When": "weekends; holidays", "Min": max(1, round(posts * 0.32))}
    )
    draft.demand.append({"Shift": "N", "Group": "senior", "Min": 1})
    draft.scatter(draft.given("absence", 0.01), lambda: "X")
    draft.scatter(draft.given("dislike", 0.12), draft.wish)


def _physicians(draft: _Draft) -> None:
    rng = draft.rng
    for person in draft.staff:
        periods = [
            rng.choice(
                [f"{rng.choice(WEEKDAYS)} {rng.choice(draft.codes)}", str(rng.randint(1, 28))]
            )
            for _ in range(3)
        ]
        person |= {
            "Hours per week": rng.choice([12, 20, 20, 24, 30, 36, 40]),
            "Hours owed": rng.choice([0, 0, 6, -6]),
        }
        person["Unavailable"] = "; ".join(
            p for p in periods if rng.random() < draft.given("absence", 0.5)
        )
    hours = sum(float(str(person["Hours per week"])) for person in draft.staff)
    posts = max(1, round(hours * draft.given("demand", 1) / 168))
    for area, code in product(range(min(draft.areas, posts)), draft.codes):
        draft.demand.append(
            {"Area": f"Area {area + 1}", "Shift": code, "Min": len(range(area, posts, draft.areas))}
        )


def _large_hospital(draft: _Draft) -> None:
    rng = draft.rng
    areas = [f"Area {n + 1}" for n in range(draft.areas)]
    share = draft.given("demand", 0.6) * len(draft.staff) / (len(areas) * len(draft.codes))
    for area, (days, part) in product(areas, (("", 1), ("non-business days", 0.5))):
        draft.demand.append(
            {"Area": area, "When": days, "Min": int(share * part), "Max": int(share * part) + 6}
        )
    dislike = draft.given("dislike", 0.3)
    months = draft.calendar.length / 31
    for person in draft.staff:
        hours, ideal = (200, 48) if rng.random() < 0.8 else (150, 24)
        person |= {
            "Hours in period": round(hours * months),
            "Hours on non-business days": round(ideal * months),
        }
        person["Avoids areas"] = "; ".join(area for area in areas if rng.random() < dislike)
        for day in draft.calendar.days:
            entries = draft.entries[str(person["Name"]), day]
            if (
                rng.random() < draft.given("fixed", 0.002)
                and day % 2
                and draft.calendar.is_business(day)
            ):
                entries.append(f"{rng.choice(draft.codes)}@{rng.choice(areas)}")
                continue
            for code in draft.codes:
                if rng.random() < draft.given("absence", 0.1):
                    entries.append(f"no {code}")
                elif rng.random() < dislike:
                    entries.append(f"avoid {code}")


def _emergency(draft: _Draft) -> None:
    weeks = draft.calendar.length / 7
    for n, person in enumerate(draft.staff):
        weekly = 20 if n % 5 == 4 else 34
        person |= {
            "Hours per week": weekly,
            "Fewest hours": round((weekly - 4) * weeks),
            "Most hours": round((weekly + 4) * weeks),
        }
        person |= {
            "Most nights": draft.rng.choice([0, ceil(weeks), ceil(2 * weeks), ceil(2 * weeks)]),
            "Most weekends": ceil(weeks / 2),
        }
    posts = len(draft.staff) * draft.given("demand", 0.56)
    for code, share in zip(draft.codes, (0.45, 0.37, 0.18), strict=True):
        for days, part in ("", 1), ("Mon; Fri", 1.15), ("weekends", 0.9):
            draft.demand.append(
                {"Shift": code, "When": days, "Min": max(1, round(posts * share * part))}
            )
    draft.scatter(draft.given("absence", 0.05), lambda: "X")
    draft.scatter(draft.given("dislike", 0.15), draft.wish)


def _night_duty_year(draft: _Draft) -> None:
    size = len(draft.staff)
    for n, person in enumerate(draft.staff):
        seat, group = divmod(n, 12)
        foreign = group % 2 == 0 and seat == group // 2 % ceil(
            size / 12
        )  # one in every other group
        person["Groups"] = f"G{group + 1}; foreign" if foreign else f"G{group + 1}"
    nightly = max(draft.areas, round(size * draft.given("demand", 5 / 48)))
    sectors = ["Special", *(f"Sector {n}" for n in range(1, draft.areas))]
    for position, sector in enumerate(sectors):
        count = len(range(position - 1, nightly - 1, draft.areas - 1)) if position else 1
        draft.demand.append({"Area": sector, "Shift": "N", "Min": count})
    draft.demand.append({"Shift": "N", "Group": "foreign", "Min": 0, "Max": 1})
    rota: list[Record] = []
    for month, name in enumerate(MONTHS):
        on_special = {"Who": f"G{(month + 6) % 12 + 1}", "Areas": "Special", "When": name}
        rota += [
            {"Rule": "on leave", "Who": f"G{month + 1}", "When": name},
            {"Rule": "only", **on_special},
            {"Rule": "reserved", **on_special},
        ]
    # The template's rows for single groups only show what a rota looks like.
    usual = [row for row in records(draft.book, schema.RULES) if not row.get("Who")]
    # The template's rows for its two sectors are repeated for however many there are.
    areas = {
        "Sector 1; Sector 2": ["; ".join(sectors[1:])],
        "Sector 1": sectors[1:],
        "Sector 2": [],
    }
    rows = [
        {**r, "Areas": a} for r in usual for a in areas.get(str(r.get("Areas")), [r.get("Areas")])
    ]
    draft.book = draft.book.putting(build.table(schema.RULES, [*rows, *rota]))
    draft.settings["Holidays"] = "BR-SP"
    draft.scatter(
        draft.given("dislike", 0.04), lambda: draft.rng.choice(["want off", "want off", "want N"])
    )


def _nurses(draft: _Draft) -> None:
    for person in draft.staff:
        person["Hours in period"] = 8 * (draft.calendar.length - 2 * (draft.calendar.length // 7))
    least = max(1, round(len(draft.staff) * draft.given("demand", 0.2)))
    draft.demand += [
        {"Shift": code, "Min": max(least, 2 * (len(draft.staff) >= 7)), "Max": least + 4}
        for code in draft.codes
    ]
    draft.scatter(draft.given("dislike", 0.1), draft.wish)


_GENERATORS = {
    "ward": (_ward, 20, 1, 6),
    "physicians": (_physicians, 20, 2, 4),
    "large-hospital": (_large_hospital, 50, 3, 1),
    "emergency": (_emergency, 20, 1, 1),
    "night-duty-year": (_night_duty_year, 48, 3, 12),
    "nurses": (_nurses, 12, 1, 1),
}
"""Each kind's generator, its usual people and areas, and the fewest people that it can take."""


def generate(kind: str, recipe: Recipe) -> RawBook:
    template(kind, Calendar(recipe.start, 1))  # refuses an unknown kind
    fill, people, areas, fewest = _GENERATORS[kind]
    ranges = {
        "people": (fewest, limits.PEOPLE),
        "areas": (1 + kind.endswith("year"), 50),
        "days": (1, limits.DAYS),
    }
    for name, (least, most) in (
        ranges | dict.fromkeys(("demand", "absence", "fixed", "dislike"), (0, 1))
    ).items():
        if (value := getattr(recipe, name)) is not None and not least <= value <= most:
            raise refuse_argument(
                name, f"{value} is out of range for {kind}.", f"Use {least} to {most}."
            )
    draft = _Draft(kind, recipe, people, areas)
    fill(draft)
    names = [str(person["Name"]) for person in draft.staff]
    book = draft.book.without([schema.HISTORY.name])
    for sheet in (
        build.settings(kind.replace("-", " ").capitalize(), draft.calendar, draft.settings),
        build.table(schema.STAFF, draft.staff),
        build.table(schema.DEMAND, draft.demand),
        build.availability(names, draft.calendar, draft.entries),
    ):
        book = book.putting(sheet)
    return book
