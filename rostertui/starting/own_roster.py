"""Our workbook, from the rosters that a ward already keeps."""

import datetime as dt
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

import polars as pl

from rostertui.model.calendar import Calendar, month_end
from rostertui.model.faults import Fault, Misread, Place, refuse, refuse_argument
from rostertui.model.names import Names, identity
from rostertui.model.words import counted, listed
from rostertui.sheets import limits, schema
from rostertui.sheets.book import RawBook, Sheet
from rostertui.sheets.layout import usual_weekdays
from rostertui.sheets.like.titles import main_month
from rostertui.starting import following
from rostertui.starting.kept_layout import layout_sheet
from rostertui.starting.learning.past import DAY, Past
from rostertui.starting.learning.shifts import overlapping
from rostertui.starting.learning.workbook import Wording, learnt_sheets, worked_grid
from rostertui.starting.meanings import (
    Meaning,
    absences,
    by_parts,
    code_names,
    read_meaning,
    suggest_meanings,
)
from rostertui.starting.reading import sides
from rostertui.starting.reading.checking import check_corrections
from rostertui.starting.reading.corrections import Corrections, Question
from rostertui.starting.reading.guessing import Reading, describe, guess
from rostertui.starting.reading.merging import JoinedFiles
from rostertui.starting.reading.vocabulary import is_entry
from rostertui.starting.templates import period_from

_LEARNT_DAYS = 183
_WEEK = 7


class TheirRoster:
    """`files` pairs each file's name, without its ending, with its sheets. A sheet that names no
    month is taken for the one before `rostering`.
    """

    def __init__(
        self,
        files: Sequence[tuple[str, RawBook]],
        corrections: Corrections | None = None,
        rostering: dt.date | None = None,
    ) -> None:
        self.files, self.corrections = files, corrections or Corrections()
        self.readings = list(self._read(rostering and (rostering - DAY).replace(day=1)))
        check_corrections(self.corrections, self.readings)
        self.merged = merged = JoinedFiles(self.readings)
        self.people, self.duties, self.days = merged.people, merged.entries, merged.days
        self.uses = dict(Counter(self.duties["code"]).most_common())
        self.keyed = list(self._keyed())
        said = [*((code, text) for text, code in self._spellings(self.readings)), *self.keyed]
        suggestions = suggest_meanings(self.uses, said, self._lasting())
        self.suggestions = by_parts(suggestions, self.latest.layout, self.keyed)

    def _read(self, last_month: dt.date | None) -> Iterator[Reading]:
        """A month that is given is the first file's, and those that follow probably run on."""
        corrections, after = self.corrections, None
        for number, (name, book) in enumerate(self.files, 1):
            expected = after or (last_month if number == len(self.files) else None)
            yield (reading := guess(book, name, corrections, expected))
            if self.corrections.month:
                after = month_end(main_month([duty.date for duty in reading.duties])) + DAY
                corrections = replace(corrections, month=None)

    @property
    def latest(self) -> Reading:
        return self.merged.readings[-1]

    @property
    def next_month(self) -> dt.date:
        return following.next_month(self.days)

    @property
    def next_weeks(self) -> Calendar | None:
        """After their latest sheet, if that is for whole weeks."""
        blocks = self.latest.layout.blocks
        days = [day for block in blocks if block.sheet == blocks[-1].sheet for day in block.days]
        return following.next_weeks(days) if max(days) == self.days[-1] else None

    def _spellings(self, readings: Sequence[Reading]) -> list[tuple[str, str]]:
        """Each text with its code."""
        layouts = (reading.layout for reading in readings)
        return [(t, self.merged.codes[code]) for each in layouts for t, code in each.codes.items()]

    def _keyed(self) -> Iterator[tuple[str, str]]:
        """What any key says of each code, whether or not it was used."""
        for (_, book), reading in zip(self.files, self.readings, strict=True):
            yield from ((self.merged.codes[code], text) for code, text in sides.glosses(reading))
            yield from sides.keyed(book, reading, dict(self._spellings([reading])))

    def _lasting(self) -> list[str]:
        """The codes that run on for over a week at a time, as leave does."""
        if self.latest.layout.holds != "codes":
            return []
        starts = pl.col("date").diff().over("person", "code").dt.total_days().ne_missing(1)
        marked = self.duties.sort("date").with_columns(starts=starts)
        runs = marked.group_by("code").agg(length=pl.len() / pl.col("starts").sum())
        posts = self.merged.layout.post_codes
        return [code for code in runs.filter(pl.col("length") > _WEEK)["code"] if code not in posts]

    def _for_each_part(self, given: Mapping[str, str]) -> dict[str, str]:
        """What is said of `MRI` holds for `MRI am` and `MRI pm`, unless they have their own."""
        wholes = {code: identity(self.latest.layout.without_part(code)[0]) for code in self.uses}
        said = {identity(code): text for code, text in given.items()}
        spread = {code: said[whole] for code, whole in wholes.items() if whole in said}
        return spread | {c: t for c, t in given.items() if identity(c) not in wholes.values()}

    def meanings(self, given: Mapping[str, str]) -> dict[str, Meaning]:
        """The suggestions, but for those `given` under a code or any of its spellings."""
        codes = Names("code", {code: code for code in self.uses})
        aliases = Names("code", dict(self._spellings(self.readings)))
        given = self._for_each_part(given)
        try:
            for code, text in given.items():
                if not is_entry(code) and text.strip() and read_meaning(text).is_work:
                    cure = "Put a letter in its place on your sheet."
                    raise Misread(f'"{code}" is read as an empty cell, so it is no shift.', cure)
            return self.suggestions | {
                (aliases if code in aliases else codes).one(code): read_meaning(text)
                for code, text in given.items()
                if text.strip() and is_entry(code)
            }
        except Misread as error:
            raise refuse_argument("code", error.message, error.cure) from None

    def questions(self, meanings: Mapping[str, Meaning]) -> list[Question]:
        """The grave ones first."""
        questions = [question for reading in self.readings for question in reading.questions]
        questions += self.merged.questions
        if guesses := [f"{c} = {m}" for c, m in meanings.items() if m.source == "guess"]:
            message = f"These are guesses: {listed(guesses, most=12)}. Are they right?"
            questions.append(Question("codes", Fault(Place(schema.SHIFTS.name), message)))
        return sorted(questions, key=lambda question: not question.grave)

    def count(self, meanings: Mapping[str, Meaning]) -> int:
        """Of duties, without leave and days off."""
        return sum(uses for code, uses in self.uses.items() if meanings[code].is_work)

    def summary(self, meanings: Mapping[str, Meaning]) -> str:
        people, duties = counted(len(self.people), "person"), self.count(meanings)
        first, last = (f"{day.day} {day:%b %Y}" for day in (self.days[0], self.days[-1]))
        return (
            f"{people} and {duties} {'duty' if duties == 1 else 'duties'} from {first} to {last}, "
            f"with {describe(self.latest.layout)}"
        )

    def _past(self, meanings: Mapping[str, Meaning], days: Sequence[dt.date]) -> Past:
        days = days[-_LEARNT_DAYS:]
        entries = self.duties.filter(pl.col("date").is_in(days))
        used = {code: meanings[code] for code, _ in Counter(entries["code"]).most_common()}
        if not any(meaning.is_work for meaning in used.values()):
            raise refuse_argument("code", "No code is a shift.", "Give one its times or hours.")
        shifts = sum(meaning.is_work for meaning in used.values())
        if shifts > limits.POSTS or len(self.people) > limits.PEOPLE:
            message = f"The limits are {limits.PEOPLE:,} people and {limits.POSTS} shifts."
            raise refuse(self.files[-1][0], message, "Start a workbook for each ward.")
        if shifts * entries["area"].n_unique() > limits.POSTS:
            entries = entries.with_columns(area=pl.lit(""))
        gone = set(self.duties["person"]) - set(entries["person"])
        return Past([each for each in self.people if each not in gone], days, entries, used)

    def _odd_days(self) -> set[dt.date]:
        """Those on a weekday that the sheet otherwise has no place for."""
        dated = {day for each in self.readings for b in each.layout.blocks for day in b.days}
        weekdays = usual_weekdays(dated)
        return {day for day in dated if day.weekday() not in weekdays}

    def _fixed(self, past: Past) -> set[str]:
        """The codes whose meaning the user has changed."""
        return {code for code, m in past.meanings.items() if str(m) != str(self.suggestions[code])}

    def _learnt(self, past: Past, period: Calendar, history: int) -> list[Sheet]:
        merged = self.merged
        facts = {merged.names.get(name, ""): f for name, f in sides.facts(self.latest).items()}
        needs = {
            (merged.codes[code], date): number
            for reading in self.readings
            for code, date, number in sides.needs(reading)
        }
        names = {} if self.latest.layout.holds == "names" else code_names(self.keyed)
        used = set(map(identity, past.meanings))
        unused = {c: m for c, m in absences(names).items() if identity(c) not in used}
        wording = Wording(sides.title(self.latest), names, unused)
        return learnt_sheets(past, period, facts, needs, self._fixed(past), history, wording)

    def book(
        self, given: Mapping[str, str], period: Calendar | None = None, long_memory: bool = False
    ) -> RawBook:
        """Learnt from the days before that period or, if there are too few, from its own. With
        `long_memory` all of them are kept as History, for rules that look far back.
        """
        period = period or period_from(self.next_month)
        days = [day for day in self.days if day < period.start]
        if len(days) < 2 * _WEEK:
            days = [day for day in self.days if day <= period.end]
        if len(days) < min(_WEEK, len(self.days)):
            message = f"That roster starts on {self.days[0]}."
            raise refuse_argument("month", message, "Choose a later month.")
        days = sorted(set(days) - self._odd_days())
        past, layout = self._past(self.meanings(given), days), self.merged.layout
        theirs = self.latest.views[layout.blocks[-1].sheet].sheet
        month = main_month([date for block in layout.blocks for date in block.days])
        file_name, _ = self.files[self.readings.index(self.latest)]
        sheets = (
            *self._learnt(past, period, len(days) if long_memory else 2 * _WEEK),
            layout_sheet(layout, self.corrections, file_name, month),
            Sheet("Your earlier roster", theirs.cells, theirs.merges),
        )
        return RawBook(sheets, tuple(self._notes(past, period)))

    def as_worked(self, given: Mapping[str, str]) -> RawBook:
        """A workbook for their own last unbroken run of days, with their roster in it."""
        past = self._past(self.meanings(given), self.days)
        days = [
            day for back, day in enumerate(past.days[::-1]) if day + back * DAY == past.days[-1]
        ]
        sheets = self._learnt(past, Calendar(days[-1], len(days)), history=0)
        return RawBook((*sheets, worked_grid(schema.ROSTER.name, past, days[::-1])))

    def _notes(self, past: Past, period: Calendar) -> Iterator[Fault]:
        history = Place(schema.HISTORY.name)
        if period.date(-1) not in self.days:
            yield Fault(history, f"Left blank, since your roster has no {period.date(-1)}.")
        if again := [day for day in self.days if period.start <= day <= period.end]:
            message = (
                f"Your roster already has {again[0]} to {again[-1]}; they are rostered afresh."
            )
            yield Fault(Place(schema.SETTINGS.name), message)
        if odd := sorted(day for day in self._odd_days() if past.days[0] < day < period.start):
            message = f"Days such as {odd[0]} are taken for holidays, and are not learnt from."
            yield Fault(Place(schema.DEMAND.name), message, "Add rows for any in the new period.")
        if past.still_away:
            message = f"Their leave is taken to go on: {listed(past.still_away)}."
            yield Fault(Place(schema.AVAILABILITY.name), message, "Clear it where they are back.")
        if clashes := [listed(pair) for pair in overlapping(past) if {*pair} <= self._fixed(past)]:
            message = f"People held {clashes[0]} at once, which the times that you gave rule out."
            cure = "For call from home, set Kind to standby; or give only its Hours."
            yield Fault(Place(schema.SHIFTS.name), message, cure)
        if any(self.duties["area"]) and not any(past.entries["area"]):
            message = f"Areas are left out: with the shifts, they make over {limits.POSTS} posts."
            yield Fault(Place(schema.DEMAND.name), message)
        if gone := [person for person in self.people if person not in past.people]:
            message = f"Left out, with no entry since {past.days[0]}: {listed(gone)}."
            yield Fault(Place(schema.STAFF.name), message)
