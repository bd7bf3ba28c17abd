"""Our workbook, from a roster that the user already keeps."""

import datetime as dt
import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from contextlib import suppress
from statistics import median_low

from rostertui.model.calendar import WEEKDAYS, month_end
from rostertui.model.faults import Fault, InputError, Misread, Place, refuse
from rostertui.model.words import Names, counted, fold, identity, listed
from rostertui.sheets import build, schema
from rostertui.sheets.book import Book, Sheet, Value, clock_text
from rostertui.sheets.build import Record
from rostertui.sheets.read.shifts import KINDS
from rostertui.sheets.values import hours_up_to, read_choice, read_hours, read_time
from rostertui.starting.finding import find_grid
from rostertui.starting.templates import period_from

_HISTORY_DAYS = 14
_REVIEW = schema.REVIEW.name
_TIMES = re.compile(
    r"(\d\d?(?:[:h]\d\d|h)?(?: ?[ap]m)?) ?(?:-|–|to|as|às) ?(\d\d?(?:[:h]\d\d|h)?(?: ?[ap]m)?)",
    re.IGNORECASE,
)
_TWELVE_HOUR = re.compile(r"([1-9]|1[0-2])(:[0-5]\d)?")
_TARGET = re.compile(r"target|contract|soll|meta|carga|due|^ch\b")
_BALANCE = re.compile(r"balance|saldo|banco|\+/-")
MEANING_HELP = "times such as 07:00-19:00, hours such as 8h, or leave, or off"


def read_meaning(text: str) -> dict[str, Value]:
    """What a code means, as cells of its row in Shifts."""
    with suppress(Misread):
        return (
            {"Kind": read_choice(KINDS | {"rest|descanso": "off"}, text)}
            if fold(text) not in ("work", "trabalho")
            else {}
        )
    times = _TIMES.fullmatch(text.strip())
    twelve_hour = times and all(map(_TWELVE_HOUR.fullmatch, times.groups()))
    if times and twelve_hour and read_time(times[2]) <= read_time(times[1]):
        raise Misread(f'"{text}" could be by day or by night.', "Write it like 09:00-17:00.")
    try:
        if times:
            start, end = (clock_text(60 * read_time(time)) for time in times.groups())
            return {"Start": start, "End": end, "Kind": "work"}
        return {"Hours": hours_up_to(48, text), "Kind": "work"}
    except Misread:
        raise Misread(f'"{text}" is not understood.', f"Give {MEANING_HELP}.") from None


class TheirRoster:
    def __init__(self, book: Book, name: str, month: dt.date | None = None) -> None:
        expected = month and (month - dt.timedelta(15))
        found = [
            (sheet, find_grid(sheet, name, expected)) for sheet in book.sheets if not sheet.hidden
        ]
        grids = [(sheet, each) for sheet, each in found if each.dates and any(each.codes.values())]
        earlier = [(sheet, each) for sheet, each in grids if not month or each.dates[0] < month]
        if not grids:
            raise InputError(
                [fault for _, each in found for fault in each.report.faults]
                or [_no_grid(book, name)]
            )
        if not earlier:
            raise refuse(
                "--month", f"That roster starts on {grids[0][1].dates[0]}.", "Choose a later month."
            )
        self.sheet, self.found = max(earlier, key=lambda pair: pair[1].dates[-1])
        if self.found.report.faults:
            raise InputError(self.found.report.faults)
        main_month = Counter(date.replace(day=1) for date in self.found.dates).most_common()
        self.months = [first for first, days in main_month if days > 14] or [main_month[0][0]]
        self.period = period_from(month or month_end(max(self.months)) + dt.timedelta(1))
        self.legend: dict[str, str] = {}
        self.cells = {
            name: {date: self._split(text) for date, text in mine.items()}
            for name, mine in self.found.codes.items()
        }
        self.uses = Counter(
            code for mine in self.cells.values() for codes in mine.values() for code in codes
        )

    def _split(self, text: str) -> list[str]:
        parts = (re.sub(r"[@;,|]", " ", part).strip() for part in text.split("+"))
        return [
            self.legend.setdefault(identity(part), part) for part in parts if part.strip("-.·–— ")
        ]

    def stated_meaning(self, code: str) -> str:
        """Times that the code itself, or a legend on the sheet, gives."""
        lines = [
            " ".join(cells.values())
            for cells in self.found.texts.values()
            if len(set(cells.values())) < 7
        ]
        explained = re.compile(
            rf"(?:^|[;,|] ?|  ){re.escape(code)}\b[^\d;|]{{0,25}}?({_TIMES.pattern})", re.IGNORECASE
        )
        stated = [m[0] for m in [_TIMES.search(code)] if m] + [
            m[1] for line in lines if (m := explained.search(line))
        ]
        for text in stated:
            with suppress(Misread):
                read_meaning(text)
                return text
        return ""

    def book(self, meanings: Mapping[str, str]) -> Book:
        """Codes without a meaning are left for the user to fill in: D is a day shift on one ward
        and rest on the next.
        """
        codes = Names("code", {code: code for code in self.uses})
        given = {}
        try:
            given = {
                codes.one(code): read_meaning(text)
                for code, text in meanings.items()
                if text.strip()
            }
        except Misread as error:
            raise refuse("--code", error.message, error.cure) from None
        known = {
            code: read_meaning(text) for code in self.uses if (text := self.stated_meaning(code))
        } | given
        shifts: list[Record] = [
            {
                "Code": code,
                **known.get(code, {}),
                _REVIEW: "" if code in given else _review(code in known, uses),
            }
            for code, uses in self.uses.most_common()
        ]
        work = [
            code
            for code, _ in self.uses.most_common()
            if known.get(code, {}).get("Kind", "work") == "work"
        ]
        sheets = (
            build.settings("", self.period),
            build.table(schema.STAFF, map(self._person, self.cells)),
            build.table(schema.SHIFTS, shifts),
            build.table(schema.DEMAND, (row for code in work for row in self._demand(code))),
            build.availability(self.cells, self.period, {}),
            build.table(schema.RULES, []),
            self._history(),
            Sheet("Your earlier roster", self.sheet.cells, self.sheet.merges),
        )
        return Book(sheets, tuple(self._notes([code for code in self.uses if code not in known])))

    def _notes(self, unknown: list[str]) -> Iterator[Fault]:
        first, last = self.found.dates[0], self.found.dates[-1]
        yield Fault(
            Place(self.sheet.name),
            f"Found {counted(len(self.cells), 'person')} and "
            f"{counted(len(self.uses), 'code')}, from {first} to {last}.",
        )
        yield from self.found.report.notes
        if self.period.date(-1) not in self.found.dates:
            yield Fault(
                Place("History"),
                f"Left blank, since that roster does not reach {self.period.date(-1)}.",
            )
        if any(len(codes) > 1 for mine in self.cells.values() for codes in mine.values()):
            yield Fault(
                Place("Rules"),
                "Some people worked two shifts in a day.",
                'To allow that, add a "same day" rule.',
            )
        if unknown:
            yield Fault(
                Place("Shifts"),
                f"Say what {listed(unknown, most=20)} {'means' if len(unknown) == 1 else 'mean'}.",
                "Fill in the yellow rows.",
            )

    def _person(self, name: str) -> Record:
        person: dict[str, Value] = {"Name": name}
        days = sum(month_end(month).day for month in self.months)
        reviews = []
        for heading, text in self.found.side[name].items():
            with suppress(Misread):
                hours, word = read_hours(text), fold(heading)
                if _BALANCE.search(word):
                    person["Hours owed"] = -round(hours, 2) + 0.0
                    reviews.append(f'Hours owed is the opposite of "{heading}".')
                elif re.search(r"week|seman|woche", word) and 0 < hours <= 80:
                    person["Hours per week"] = round(hours, 2)
                    reviews.append(f'Hours per week is from "{heading}".')
                elif _TARGET.search(word) and hours > 0:
                    # No month's target is as low as a week's, save for the smallest of contracts.
                    weekly = all(
                        _hours_or_zero(side.get(heading, "")) <= 60
                        for side in self.found.side.values()
                    )
                    person.setdefault(
                        "Hours per week", min(168, round(hours if weekly else hours * 7 / days, 1))
                    )
                    reviews.append(f'Hours per week is from "{heading}".')
            person[f"Earlier {heading}"] = text
        if "Hours per week" not in person:
            reviews.append("Add Hours per week.")
        return person | {_REVIEW: " ".join(dict.fromkeys(reviews))}

    def _demand(self, code: str) -> Iterator[Record]:
        """The usual count for each weekday: as the sheet's own row for the code asks, or as was
        worked.
        """
        rows = (
            row
            for label, row in self.found.asked.items()
            if identity(code) in (identity(label), *re.findall(r"\w+", identity(label)))
        )
        asked = next(rows, None)
        counts = asked or {
            date: sum(code in mine.get(date, ()) for mine in self.cells.values())
            for date in self.found.dates
        }
        by_weekday, weekdays = defaultdict(list), defaultdict(list)
        for date, count in counts.items():
            by_weekday[date.weekday()].append(count)
        for weekday, these in sorted(by_weekday.items()):
            weekdays[median_low(these)].append(WEEKDAYS[weekday])
        review = (
            "From your demand row."
            if asked
            else (
                f"The usual count; it ranged from {min(counts.values())} to {max(counts.values())}."
            )
        )
        for count, names in weekdays.items():
            yield {
                "Shift": code,
                "When": "" if len(weekdays) == 1 else "; ".join(names),
                "Min": count,
                _REVIEW: review,
            }

    def _history(self) -> Sheet:
        dates: list[dt.date] = []
        while (
            len(dates) < _HISTORY_DAYS
            and (date := self.period.date(-1 - len(dates))) in self.found.dates
        ):
            dates.insert(0, date)
        entries = {
            (name, date): ["+".join(mine.get(date, ()))]
            for name, mine in self.cells.items()
            for date in dates
        }
        return build.grid(schema.HISTORY.name, self.cells, dates or [self.period.date(-1)], entries)


def _review(times_found: bool, uses: int) -> str:
    if times_found:
        return "Times found in your roster."
    return (
        f"Used {counted(uses, 'time')}. Give Start and End, or Hours; or set Kind to leave or off."
    )


def _hours_or_zero(text: str) -> float:
    with suppress(Misread):
        return read_hours(text)
    return 0


def _no_grid(book: Book, name: str) -> Fault:
    for sheet in book.sheets:
        if len(set(sheet.fills.values())) > 1 or len(sheet.fills) > len(sheet.cells) / 4:
            return Fault(
                Place(sheet.name, *min(sheet.fills)),
                "The grid has colours but no text, and colours are not read.",
                "Type a code in each cell.",
            )
    cure = "It needs a row or a column of at least seven days, with codes or names beside them."
    return Fault(Place(name), "No roster was found in this file.", cure)
