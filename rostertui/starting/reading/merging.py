"""Several files' readings as one table of duties."""

import datetime as dt
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby

import polars as pl

from rostertui.model.faults import Fault, Place
from rostertui.model.names import identity
from rostertui.sheets.layout import Layout
from rostertui.starting.reading.corrections import Question
from rostertui.starting.reading.guessing import Reading
from rostertui.starting.reading.spelling import name_key

_WEEK = 7
_NO_AREA = "Ward"


def _known_days(readings: Sequence[Reading], filled: set[dt.date]) -> list[dt.date]:
    """A day with no entry is a day off for all if it is a short gap, or on a weekday that is
    usually so. Otherwise it has not been filled in.
    """
    dated = {date for r in readings for block in r.layout.blocks for date in block.days}
    first, last = min(dated), max(dated)
    days = [first + dt.timedelta(n) for n in range((last - first).days + 1)]
    span = [day for day in days if min(filled) <= day <= max(filled)]
    closed = Counter(day.weekday() for day in span if day not in filled)
    closed.subtract(day.weekday() for day in filled)

    def known() -> Iterator[dt.date]:
        for is_filled, group in groupby(days, filled.__contains__):
            run = list(group)
            inner = len(run) < _WEEK and first < run[0] and run[-1] < last
            if (
                is_filled
                or inner
                or (len(run) < _WEEK and all(closed[d.weekday()] > 0 for d in run))
            ):
                yield from run

    return list(known())


def _with_outdated(entries: pl.DataFrame, of_posts: bool) -> pl.DataFrame:
    """Marks the entries whose post, or whose day and person, the next month's sheet has too. A day
    with only a few entries there is a mere lead-in. Another team's sheet has much the same days.
    """
    middle, size = pl.col("middle"), pl.col("size")
    newest = middle.max().over("date")
    is_full = 2 * size.sort_by(middle).last().over("date") >= size
    is_retold = (newest - middle >= 2 * _WEEK) & is_full & (middle.max().over("person") >= newest)
    is_refilled = middle.max().over("date", "code") - middle >= 2 * _WEEK
    measured = entries.with_columns(
        middle=pl.col("date").to_physical().median().over("source"),
        size=pl.len().over("source", "date"),
    )
    return measured.with_columns(outdated=is_retold | (is_refilled & of_posts))


class JoinedFiles:
    """`names` and `codes` give the spelling that is used for each reading's own.

    Where two sheets have a person on the same day, as when a month's sheet starts with the last
    days of the month before, the later one holds.
    """

    def __init__(self, readings: Sequence[Reading]) -> None:
        self.readings = sorted(readings, key=lambda each: max(duty.date for duty in each.duties))
        latest_first = [reading.layout for reading in reversed(self.readings)]
        key = identity if latest_first[0].holds == "codes" else name_key
        usual: dict[str, str] = {}
        self.names = {
            n: usual.setdefault(key(n), n) for x in latest_first for n in x.names.values()
        }
        usual = {}
        self.codes = {
            c: usual.setdefault(identity(c), c) for x in latest_first for c in x.codes.values()
        }
        self.people = list(dict.fromkeys(self.names.values()))
        self.questions: list[Question] = []
        self.entries = self._entries()
        self.days = _known_days(readings, set(self.entries["date"]))

    def _entries(self) -> pl.DataFrame:
        duties = [(number, duty) for number, r in enumerate(self.readings) for duty in r.duties]
        sources: dict[object, int] = {}
        areas: dict[str, str] = {}
        unplaced = _NO_AREA if any(duty.area for _, duty in duties) else ""
        rows = [
            (
                self.names[duty.person],
                duty.date,
                self.codes[duty.code],
                areas.setdefault(identity(duty.area), duty.area or unplaced),
                sources.setdefault((number, duty.sheet), len(sources)),
            )
            for number, duty in duties
        ]
        schema = {"person": pl.String, "date": pl.Date, "code": pl.String, "area": pl.String}
        table = pl.DataFrame(rows, schema=[*schema.items(), ("source", pl.Int64)], orient="row")
        source = pl.col("source")
        table = _with_outdated(table.with_row_index(), self.readings[-1].layout.holds == "names")
        table = table.filter(source == source.max().over("person", "date"))
        for _, duty in (duties[index] for index in table.filter("outdated")["index"][:1]):
            message = "The next sheet has this day without this entry, so it is left out."
            fault = Fault(Place(duty.sheet, *duty.cell), f"{message} Is that right?")
            self.questions.append(Question("cells", fault))
        kept = table.filter(outdated=False).select(list(schema))
        return kept.unique(["person", "date", "code"], keep="first", maintain_order=True)

    @property
    def layout(self) -> Layout:
        """The latest file's, with the spellings of all."""
        layouts = [reading.layout for reading in self.readings]
        return replace(
            layouts[-1],
            names={t: self.names[n] for each in layouts[::-1] for t, n in each.names.items()},
            codes={t: self.codes[c] for each in layouts[::-1] for t, c in each.codes.items()},
        )
