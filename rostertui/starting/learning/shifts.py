"""The Shifts sheet, and the rules that follow from the clock."""

from collections import Counter
from collections.abc import Collection, Iterator, Mapping
from itertools import combinations

import polars as pl

from rostertui.model.calendar import DAY_MINUTES
from rostertui.model.words import counted, listed
from rostertui.sheets import build
from rostertui.sheets.book import clock_text
from rostertui.sheets.build import Record
from rostertui.starting.learning.past import DAY, Past
from rostertui.starting.learning.rows import REVIEW, STRETCHES, joined, rule
from rostertui.starting.meanings import Meaning

_REST_HOURS = 11
_REVIEWS = {
    "given": "",
    "sheet": "As your sheet says.",
    "guess": "A guess. Give Start and End, or Hours; or set Kind to leave or off.",
}


def _gaps(past: Past) -> Iterator[tuple[str, str, int, int]]:
    """Two timed shifts of one person, the days between their starts, and the minutes of rest."""
    spans = {code: m.span for code, m in past.meanings.items() if m.span and m.kind == "work"}
    pairs = set()
    for line in past.lines.values():
        for date, codes in line.items():
            pairs |= {(one, other, 0) for one, other in combinations(codes, 2)}
            pairs |= {
                (a, b, n) for n in (1, 2) for a in codes for b in line.get(date + n * DAY, ())
            }
    for one, other, days in sorted(pairs):
        if one in spans and other in spans:
            if not days and spans[other].start < spans[one].start:
                one, other = other, one
            end = spans[one].start + spans[one].minutes
            yield one, other, days, days * DAY_MINUTES + spans[other].start - end


def overlapping(past: Past) -> list[tuple[str, str]]:
    return [(one, other) for one, other, _, rest in _gaps(past) if rest < 0]


def untimed_shifts(past: Past, fixed: Collection[str]) -> dict[str, str]:
    """Shifts whose times cannot be kept, since people held them along with another that overlaps.

    Of each pair it is the rarer, unless its times are `fixed`.
    """
    dropped: dict[str, str] = {}
    for one, other in overlapping(past):
        free = sorted({one, other} - set(fixed), key=past.codes.index)
        if free and not dropped.keys() & {one, other}:
            dropped[free[-1]] = other if free[-1] == one else one
    return dropped


def shift_rows(
    meanings: Mapping[str, Meaning], names: Mapping[str, str], untimed: Mapping[str, str]
) -> Iterator[Record]:
    for code, meaning in meanings.items():
        row: Record = {
            "Code": code,
            "Name": names.get(code),
            "Kind": meaning.kind,
            REVIEW: _REVIEWS[meaning.source],
        }
        if code in untimed:
            review = f'It has no times, since people worked it along with "{untimed[code]}".'
            yield {**row, "Hours": build.hours(meaning.minutes), REVIEW: review}
        elif meaning.span:
            start, end = (clock_text(60 * time) for time in meaning.span[:2])
            yield {**row, "Start": start, "End": end}
        else:
            yield {**row, "Hours": build.hours(meaning.minutes) if meaning.is_work else None}


def rest_rules(past: Past) -> Iterator[Record]:
    if not any(meaning.span and meaning.kind == "work" for meaning in past.meanings.values()):
        return
    least = min((rest for _, _, days, rest in _gaps(past) if days), default=DAY_MINUTES) / 60
    if least >= _REST_HOURS:
        yield rule("rest hours", "Nobody had less.", None, Min=_REST_HOURS)
        return
    evidence = f"The shortest rest was {counted(max(0, least), 'hour')}."
    if least >= 1:
        yield rule("rest hours", evidence, None, Min=int(least))
    yield rule("rest hours", evidence, (1, STRETCHES), Min=_REST_HOURS)


def same_day_rules(past: Past) -> Iterator[Record]:
    """Shifts that shared a day may do so again. If that was rare it has a price, and is only for
    those who work them.
    """
    days = [codes for line in past.lines.values() for codes in line.values()]
    together = Counter(frozenset(codes) for codes in days if len(codes) > 1)
    rare = 10 * together.total() < len(days)
    for codes, uses in together.most_common():
        if not any(codes < others for others in together):
            evidence = f"{listed(sorted(codes))} shared a day {counted(uses, 'time')}."
            row = rule(
                "same day", evidence, (3, STRETCHES) if rare else None, Shifts=joined(sorted(codes))
            )
            who = past.duties.filter(pl.col("code").is_in(codes))["person"].unique(
                maintain_order=True
            )
            yield {**row, "Who": joined(who)} if rare and 2 * len(who) < len(past.people) else row
