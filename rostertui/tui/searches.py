"""The searches that run beside the screen, and what becomes of their rosters."""

import threading
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from time import monotonic

from textual.message import Message

from rostertui.jobs.alternatives import ShortlistSearch
from rostertui.jobs.desk import Desk, Entry
from rostertui.jobs.solving import SEARCHING, NearbySearch, Options, Outcome, Progress, Search
from rostertui.jobs.ward import Scored
from rostertui.model.faults import InputError
from rostertui.model.words import counted
from rostertui.tui.shell import Shell
from rostertui.tui.views.charts import meter

_SECONDS_BETWEEN_DRAWS = 0.5
_SECONDS_BETWEEN_SAVES = 2
Prepare = Callable[[threading.Event], Search]
TakeIn = Callable[[Outcome], tuple[Entry | None, str]]
"""Puts a search's rosters on the desk. Gives the one to point out, and what to say."""


@dataclass
class SearchBegan(Message):
    pass


@dataclass
class RostersCame(Message):
    """`wanted` is the one to point out. `failed` says that the search ended with none valid."""

    wanted: Entry | None = None
    failed: bool = False


def work_out_figures(rosters: Iterable[Scored]) -> None:
    """In a worker, so that the screen need not."""
    for each in rosters:
        each.figures  # noqa: B018


class Searches:
    """One at a time. `save` stores the desk as it stands, and `again` repeats the last search."""

    def __init__(self, shell: Shell, desk: Desk, save: Callable[[], None]) -> None:
        self.shell, self.desk, self.save = shell, desk, save
        self._stop: threading.Event | None = None
        self._drawn = self._saved = 0.0
        self._closed = False
        self.again: Callable[[], None] = lambda: self.afresh(None)

    @property
    def busy(self) -> bool:
        return self._stop is not None

    def stop(self) -> None:
        if self._stop:
            self._stop.set()

    def close(self) -> None:
        self._closed = True
        self.stop()

    def next_options(self, near: Entry | None = None) -> Options:
        """Each search gets the next seed, so that a second one finds something new."""
        pins = self.desk.held(near.scored.roster) if near else dict(self.desk.pins)
        options = replace(self.desk.options, pins=pins)
        self.desk.options = replace(self.desk.options, seed=options.seed + 1)
        return options

    def afresh(self, start: Entry | None) -> None:
        self.again = lambda: self.afresh(start)
        has_past = self.desk.ward.problem.first_open_day
        if has_past and not start:  # the days already worked are taken from a roster
            start = next(iter(self.desk.listing(whole=False)), None)
        keeps = self.desk.pins or has_past
        pinned = start.scored.roster if start and keeps else None
        options = replace(self.next_options(), start=pinned)

        def take_in(outcome: Outcome) -> tuple[Entry | None, str]:
            entry, text = self.merge(outcome)
            first = outcome.rosters and self.desk.find(outcome.rosters[0].roster)
            if first and not (keeps or options.objectives):  # else it proves something less
                first.assurance = outcome.assurance
            return entry if outcome.diagnosis else None, " ".join([text, *outcome.notes])

        self.run(lambda stop: ShortlistSearch(self.desk.ward, options, stop), take_in, live=True)

    def near(self, entry: Entry) -> None:
        entry.seen, options = True, self.next_options(entry)
        options = replace(options, time=min(5, options.time), keep=12, start=entry.scored.roster)
        name = f"near {entry.number}"
        self.run(lambda stop: NearbySearch(self.desk.ward, options, name, stop), self.merge, True)

    def merge(self, outcome: Outcome) -> tuple[Entry | None, str]:
        fresh = self.desk.merge(outcome.rosters)
        self.desk.diagnosis = outcome.diagnosis if outcome.rosters else None
        if not outcome.rosters:
            return None, "Stopped before any roster was found."
        if not fresh:
            return None, "That search found nothing better than what you have."
        ending = f"{'Stopped' if outcome.stopped else 'Done'}: {counted(len(fresh), 'new roster')}."
        return fresh[0], f"{ending} Enter shows one; c compares; e exports."

    def run(self, prepare: Prepare, take_in: TakeIn, live: bool = False) -> None:
        """With `live`, rosters are shown as they are found."""
        stop = self._stop = threading.Event()

        def report(progress: Progress) -> None:
            work_out_figures(progress.rosters if live else [])
            self.shell.soon(self._progress, progress, live)

        def job() -> None:
            try:
                outcome = prepare(stop).run(report)
            except InputError as error:
                self.shell.soon(self._finish, Outcome([]), lambda _, told=str(error): (None, told))
            else:
                work_out_figures(outcome.rosters)
                self.shell.soon(self._finish, outcome, take_in)

        self.shell.show_activity(f"{SEARCHING} {meter(0, 10)}  Esc stops")
        self.shell.post_message(SearchBegan())
        self.shell.in_background(job)

    def _progress(self, progress: Progress, live: bool) -> None:
        if self._closed:
            return
        self.shell.show_activity(
            f"{SEARCHING} {meter(progress.fraction, 10)}  Esc stops"
            if progress.stage == SEARCHING
            else "Compiling, first use only: up to a minute"
        )
        if live and progress.rosters and monotonic() - self._drawn > _SECONDS_BETWEEN_DRAWS:
            self._drawn = monotonic()
            self.desk.show_arrivals(progress.rosters)
            self.shell.post_message(RostersCame())
            if monotonic() - self._saved > _SECONDS_BETWEEN_SAVES:
                self._saved = monotonic()
                self.save()

    def _finish(self, outcome: Outcome, take_in: TakeIn) -> None:
        if self._closed:
            return
        self._stop = None
        wanted, text = take_in(outcome)
        trouble = outcome.diagnosis if outcome.diagnosis is self.desk.diagnosis else None
        self.save()
        self.shell.show_activity("")
        self.shell.tell(trouble.headline if trouble else text, bad=bool(trouble))
        self.shell.post_message(RostersCame(wanted, bool(trouble) and not outcome.stopped))
