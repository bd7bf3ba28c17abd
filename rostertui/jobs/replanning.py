"""Mending a posted roster with few changes."""

import datetime as dt
import threading
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from rostertui.jobs.solving import Options, Search
from rostertui.jobs.ward import Scored, Ward
from rostertui.model.faults import Misread, Place, refuse
from rostertui.model.problem import Posts, Problem, Roster, Spot, differences
from rostertui.model.words import counted
from rostertui.rules.lower import Rulebook
from rostertui.sheets.editing import with_availability
from rostertui.sheets.read.context import SICK, Context
from rostertui.sheets.table import Report

if TYPE_CHECKING:
    from moea.archive import Point

_MOST_CHOICES = 5
_WORTHWHILE = 0.01  # the share of the whole cost that further changes must save


def _days_meant(context: Context, text: str) -> tuple[Spot, ...]:
    calendar = context.problem.calendar
    if any(term.is_ambiguous for term in context.periods.read(text)):
        example = f"{calendar.end - dt.timedelta(2)}..{calendar.end}"
        raise Misread(f'"{text}" fits more than one stretch of days.', f"Write dates: {example}.")
    if not (spots := context.spots(text, Place())):
        cure = f"It runs {calendar.start} to {calendar.end}."
        raise Misread(f'"{text}" is outside the period.', cure)
    return spots


def absence_entries(ward: Ward, absences: Sequence[str]) -> dict[tuple[int, int], str]:
    """What to enter in Availability for each "NAME: PERIOD". Leave already entered stays."""
    problem = ward.problem
    context = Context(problem, ward.workbook.dates, Report())
    barred: dict[tuple[int, int], Posts] = defaultdict(frozenset)
    for text in absences:
        name, colon, period = map(str.strip, text.rpartition(":"))
        try:
            if not colon or not period:
                raise Misread(
                    f'"{text}" does not say who and when.', 'Write it like "Ada: 14..16".'
                )
            person = context.people.one(name)
            for day, posts in _days_meant(context, period):
                barred[person, day] |= posts
        except Misread as error:
            raise refuse("--absent", error.message, error.cure) from None
    sick = SICK.code if SICK.code in context.absence_codes else "X"
    shifts = list(zip(problem.shifts, problem.shift_posts, strict=True))
    return {
        cell: sick
        if posts == problem.all_posts
        else "; ".join(f"no {shift.code}" for shift, on in shifts if on <= posts)
        for cell, posts in barred.items()
        if cell not in problem.absences
    }


def with_absences(ward: Ward, absences: Sequence[str]) -> tuple[Ward, int | None]:
    """The ward with the absences entered, and the first day that they name."""
    if not (entries := absence_entries(ward, absences)):
        return ward, None
    return Ward(with_availability(ward.workbook, entries), ward.path), min(
        day for _, day in entries
    )


def read_first_day(ward: Ward, text: str) -> int:
    try:
        return _days_meant(Context(ward.problem, ward.workbook.dates, Report()), text)[0].day
    except Misread as error:
        raise refuse("--from", error.message, error.cure) from None


def first_open_day(posted: Scored, first_absence: int | None, today: dt.date) -> int:
    """Where the past ends, if the user does not say: at the absence, or else where trouble
    starts.
    """
    calendar = posted.ward.problem.calendar
    broken = posted.verdict.broken
    if first_absence is not None:
        # The night before runs into the absence, so it must be open too.
        eve = any(
            f.term.source.rule == "runs into absence" and f.miss.days[0] == first_absence - 1
            for f in broken
        )
        return first_absence - (eve and calendar.day(today) < first_absence)
    if calendar.day(today) in calendar.days:
        return calendar.day(today)
    return max(0, min((min(finding.miss.days) for finding in broken), default=0))


class Replan(Search):
    """Keeps the days before `first_day`. Its rosters go from the fewest changes to the best."""

    def __init__(
        self, posted: Scored, first_day: int, options: Options, stop: threading.Event | None = None
    ):
        past = {
            (p, day): line[day] for p, line in enumerate(posted.roster) for day in range(first_day)
        }
        options = replace(
            options,
            pins={**options.pins, **past},
            start=posted.roster,
            weights=None,
            objectives=None,
        )
        super().__init__(posted.ward, options, stop)
        self.method = "replan"
        self.posted = posted
        self.weights = [1, *self.weights]

    def rulebook(self) -> Rulebook:
        return super().rulebook().counting_changes(self.posted.roster)

    def wants_front(self, rulebook: Rulebook) -> bool:
        return True

    def choose(self, points: "tuple[Point, ...]") -> "list[Point]":
        weights = np.array(self.weights[1:]) / np.maximum(self.posted.verdict.values, 1)
        chosen: list[Point] = []
        for point in sorted(points, key=lambda p: (p.values[0], weights @ p.values[1:])):
            bar = weights @ chosen[-1].values[1:] * (1 - _WORTHWHILE) if chosen else np.inf
            if weights @ point.values[1:] < bar and (
                not chosen or point.values[0] <= 2 * chosen[0].values[0] + 12
            ):
                chosen.append(point)
        spaced = np.linspace(0, len(chosen) - 1, min(len(chosen), _MOST_CHOICES, self.options.keep))
        return [chosen[round(position)] for position in spaced]

    def origin(self, point: "Point") -> str:
        return f"replan, {counted(point.values[0], 'change')}"

    def finish(self, rosters: list[Scored]) -> list[Scored]:
        return rosters


def changes_by_person(problem: Problem, before: Roster, after: Roster) -> dict[str, list[str]]:
    changes = defaultdict(list)
    for person, day in differences(before, after):
        old, new = (problem.duties_code(roster[person][day]) or "off" for roster in (before, after))
        changes[problem.people[person].name].append(
            f"{problem.calendar.label(day)}: {old} -> {new}"
        )
    return dict(changes)
