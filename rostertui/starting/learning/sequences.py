"""The ward's stretches, the sequences that it never works, and its weekends."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from math import inf

import polars as pl

from rostertui.model.words import counted, listed
from rostertui.sheets.book import Value
from rostertui.sheets.build import Record
from rostertui.starting.learning.habits import weekday_workers
from rostertui.starting.learning.past import DAY, Past
from rostertui.starting.learning.rows import LOAD, STRETCHES, joined, rule

_FEW, _MANY = 5, 20
_MAIN_SHIFTS = 8
_DUTY_ASTRAY = 8
_LONGEST_STRETCH = 6
_SATURDAY = 5
_PATTERN_SIGN = re.compile("[>→/]")


def _who(past: Past, people: Sequence[str]) -> str:
    return "" if len(people) == len(past.people) else joined(people)


def _usual_least(lengths: Sequence[int]) -> int:
    """The shortest but for a tenth."""
    return sorted(lengths)[len(lengths) // 10] if len(lengths) >= _FEW else 1


def _usual_stretch(lengths: Sequence[int]) -> int:
    """Lone days are many among the stretches even where they are few among the days."""
    are_few = len(lengths) >= _FEW and 5 * lengths.count(1) < sum(lengths)
    return max(_usual_least(lengths), 2 if are_few else 1)


def _stretch_rule(past: Past, codes: Sequence[str], allowed: float = inf) -> Iterator[Record]:
    """`allowed` is the longest stretch that another row allows."""
    stretches = past.stretches(codes)
    least = _usual_stretch(stretches.filter("whole")["length"].to_list())
    longest = max(stretches["length"])
    is_shorter = longest < allowed and (allowed == inf or len(stretches) >= _MANY)
    if len(stretches) < _FEW or (least == 1 and not is_shorter):
        return
    cells: dict[str, Value] = {} if codes == past.codes else {"Shifts": joined(codes)}
    usual = len(stretches.filter(pl.col("length") >= least))
    lengths = counted(longest, "day") if least == longest else f"{least} to {longest} days"
    evidence = f"{usual} of {len(stretches)} stretches lasted {lengths}."
    if codes == past.codes and len(stretches) >= _MANY and longest <= _LONGEST_STRETCH:
        yield rule("days in a row", "Nobody worked longer.", None, Max=_LONGEST_STRETCH)
    cells |= {"Min": least} if least > 1 else {}
    yield rule("days in a row", evidence, (3 if cells else 1, STRETCHES), Max=longest, **cells)


def stretch_rules(past: Past) -> Iterator[Record]:
    yield from _stretch_rule(past, past.codes)
    if past.nights and past.nights != past.codes:
        yield from _stretch_rule(past, past.nights)
    if len(past.codes) > 1:
        longest = max(past.stretches(past.codes)["length"])
        for code in past.codes[:_MAIN_SHIFTS]:
            if [code] != past.nights:
                yield from _stretch_rule(past, [code], longest)
    breaks = past.stretches(past.codes)["before"].drop_nulls().to_list()
    if (least := min(2, _usual_least(breaks))) > 1:
        evidence = f"Of {len(breaks)} breaks, {breaks.count(1) or 'none'} lasted just a day."
        yield rule("days off in a row", evidence, (1, STRETCHES), Min=least)


def succession_rules(past: Past) -> Iterator[Record]:
    """A pair that chance would have brought several times, and that never came."""
    seen, expected = Counter[tuple[str, str]](), Counter[tuple[str, str]]()
    for line in past.lines.values():
        uses = Counter(code for codes in line.values() for code in codes)
        expected.update({(a, b): uses[a] * uses[b] for a in uses for b in uses if a != b})
        for date, codes in line.items():
            seen.update((a, b) for a in codes for b in line.get(date + DAY, ()))
    uses = Counter(past.duties["code"])
    for first in past.codes:
        never = {
            then: expected[first, then] / len(past.days)
            for then in past.codes
            if not seen[first, then]
        }
        if after := [then for then, times in never.items() if times >= 3]:
            evidence = f"In {uses[first]} shifts, {first} never led on to {listed(after, 'or')}."
            hard = first in past.nights and min(never[then] for then in after) >= _FEW
            aim = None if hard else (1, STRETCHES)
            yield rule("not after", evidence, aim, Shifts=first, Then=joined(after))


def _next_days(past: Past, code: str) -> dict[str, list[tuple[str, ...]]]:
    """For each person, what they worked on the day after each such shift."""
    known = set(past.days)
    return {
        person: [line.get(d + DAY, ()) for d in line if code in line[d] and d + DAY in known]
        for person, line in past.lines.items()
    }


def sequel_rules(past: Past) -> Iterator[Record]:
    """A shift that mostly leads on to another, as a long day may to a night."""
    for first in past.codes[:_MAIN_SHIFTS]:
        after = _next_days(past, first)
        sequels = Counter(c for days in after.values() for day in days for c in day if c != first)
        for then, times in sequels.most_common(1):
            people = [person for person, days in after.items() if any(then in d for d in days)]
            chances = sum(len(after[person]) for person in people)
            if chances >= _MANY and 2 * times > chances and not _PATTERN_SIGN.search(first):
                evidence = f"{first} led on to {then} {times} times in {chances}."
                steps, who = f"{first} > off/{first}", _who(past, people)
                yield rule("pattern", evidence, (2, STRETCHES), Who=who, Shifts=steps, Max=0)


def recovery_rules(past: Past) -> Iterator[Record]:
    nights, known = set(past.nights), set(past.days)
    ends = [
        date + 2 * DAY in line
        for line in past.lines.values()
        for date, codes in line.items()
        if nights.intersection(codes) and date + DAY not in line and date + 2 * DAY in known
    ]
    if len(ends) >= _FEW and 10 * sum(ends) <= len(ends):
        evidence = f"Two days off followed nights {ends.count(False)} times in {len(ends)}."
        yield rule("pattern", evidence, (3, STRETCHES), Shifts="nights > off > work", Max=0)


def weekend_rules(past: Past) -> Iterator[Record]:
    saturday = pl.col("date") - pl.duration(days=pl.col("weekday") - _SATURDAY)
    whole = [d for d in past.days if d.weekday() == _SATURDAY and d + DAY in past.days]
    weekends = (
        past.duties.filter(pl.col("weekday") >= _SATURDAY)
        .group_by("person", saturday=saturday)
        .agg(days=pl.col("date").n_unique())
        .filter(pl.col("saturday").is_in(whole))
        .sort("person", "saturday")
    )
    if len(weekends) < _FEW:
        return
    both = len(weekends.filter(pl.col("days") == 2))
    if 4 * both >= 3 * len(weekends):
        evidence = f"{both} of {len(weekends)} weekends were worked whole."
        yield rule("whole weekends", evidence, (2, STRETCHES))
    follows = pl.col("saturday").diff().over("person").dt.total_days().eq_missing(7)
    longest = max(weekends.group_by((~follows).cum_sum()).len()["len"])
    if longest < min(len(whole), 4):
        evidence = f"Nobody worked more than {counted(longest, 'weekend')} running."
        yield rule("weekends in a row", evidence, (2, STRETCHES), Max=longest)
    spared = weekday_workers(past)
    sharing = [each for each in dict.fromkeys(weekends["person"]) if each not in spared]
    yield from _shared(past, sharing, When="weekends")


def _shared(past: Past, people: Sequence[str], **cells: Value) -> Iterator[Record]:
    if len(people) > 1:
        evidence = "Those who have been sharing them."
        # Each duty astray then outweighs the few hours by which it could bring a contract nearer.
        price = round(_DUTY_ASTRAY / len(people), 2), LOAD
        yield rule(
            "even share", evidence, price, Who=_who(past, people), How="pairs", Max=1, **cells
        )


def night_share_rules(past: Past) -> Iterator[Record]:
    """Those who work nothing else have their share set by their hours."""
    at_night = pl.col("code").is_in(past.nights)
    shares = past.duties.group_by("person", maintain_order=True).agg(share=at_night.mean())
    mixed = shares.filter(pl.col("share").is_between(0, 0.8, closed="none"))
    yield from _shared(past, list(mixed["person"]), Shifts=joined(past.nights))
