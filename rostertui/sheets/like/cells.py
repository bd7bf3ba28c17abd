"""What goes in the cells of the entries, for each of the three things that a layout may hold."""

import datetime as dt
import re
from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Hashable, Sequence
from itertools import product, zip_longest
from math import inf
from statistics import fmean
from typing import Protocol

from rostertui.sheets.book import Value, as_text, clock_text
from rostertui.sheets.layout import AREA, CODE, END, NAME, NAME_END, STAND_IN, START
from rostertui.sheets.like.entries import SheetEntry, Spelling
from rostertui.sheets.like.plane import LineRole, SheetGrid
from rostertui.sheets.like.wording import commonest

Values = tuple[Value | None, ...]
Roles = tuple[LineRole, ...]


class Scribe(Protocol):
    """An owner's cells for a day come as one tuple, line by line, with the role of each."""

    fewest: int
    """How often an entry must have had a look, for it to be taken for that entry's own."""

    def concerning(self, owner: str, entries: Sequence[SheetEntry]) -> list[SheetEntry]: ...

    def look(self, entries: Sequence[SheetEntry], values: Values) -> Hashable:
        """What decides their fill and font."""

    def learn(
        self, owner: str, roles: Roles, entries: Sequence[SheetEntry], values: Values
    ) -> None: ...

    def values(self, owner: str, roles: Roles, entries: Sequence[SheetEntry]) -> Values: ...


def _spread(texts: Sequence[str], roles: Roles, joiner: str) -> list[Value | None]:
    """Evenly over the cells for entries, the earlier ones first."""
    size = -(-len(texts) // max(1, roles.count("entries")))
    parts = (joiner.join(texts[n : n + size]) for n in range(0, len(texts), size or 1))
    return [next(parts, None) if role == "entries" else None for role in roles]


class CodeScribe:
    """A day is written as the same duties were before, be it in one cell or in several."""

    fewest = 1

    def __init__(self, spelling: Spelling) -> None:
        self.spelling = spelling
        self.seen: dict[Hashable, Counter[Values]] = defaultdict(Counter)

    def concerning(self, owner: str, entries: Sequence[SheetEntry]) -> list[SheetEntry]:
        return [entry for entry in entries if entry.person == owner]

    def look(self, entries: Sequence[SheetEntry], values: Values) -> Hashable:
        return (
            values[:1]
            if all(map(self.spelling.is_day_off, entries)) and any(values[:1])
            else self.key(entries)
        )

    def key(self, entries: Sequence[SheetEntry]) -> Hashable:
        return frozenset((entry.code, entry.area) for entry in entries)

    def _has_remark(self, entries: Sequence[SheetEntry], values: Values) -> bool:
        """`L swap`, and the number of a day of leave, held for that one day alone."""
        texts = [as_text(value) for value in values if value is not None]
        if len(entries) != 1 or len(texts) != 1 or texts[0] in self.spelling.layout.codes:
            return False
        code, is_work = entries[0].code, entries[0].code in self.spelling.hours
        has_code = self.spelling.their_code(code) in re.split(r"[\s()>]+", texts[0])
        return has_code and not entries[0].area or (texts[0].isdecimal() and not is_work)

    def learn(
        self, owner: str, roles: Roles, entries: Sequence[SheetEntry], values: Values
    ) -> None:
        if not self._has_remark(entries, values):
            self.seen[roles, self.key(entries)][values] += 1
        if entries and all(map(self.spelling.is_day_off, entries)):
            self.seen[roles, self.key(())][values] += 1
        if all(map(self.spelling.is_day_off, entries)):
            self.seen[roles, owner][values] += 1

    def values(self, owner: str, roles: Roles, entries: Sequence[SheetEntry]) -> Values:
        own = None if entries else self.seen.get((roles, owner))  # how their days off are written
        if seen := own or self.seen.get((roles, self.key(entries))):
            values, times = seen.most_common(1)[0]
            # What was added under an entry just once is a remark.
            return tuple(
                None if role == "second" and times == 1 else value
                for role, value in zip(roles, values, strict=True)
            )
        layout = self.spelling.layout
        sessions = [layout.without_part(self.spelling.their_code(e.code)) for e in entries]
        by_part = {part: text for text, part in sessions if part}
        if by_part and len(by_part) == len(entries) and len(roles) >= len(layout.parts):
            return tuple(by_part.get(part) for _, part in zip_longest(roles, layout.parts))
        areas = list(dict.fromkeys(entry.area for entry in entries))
        below = areas[0] if "areas" in roles and len(areas) == 1 else ""
        texts = [
            self.spelling.their_code(entry.code)
            + f"@{entry.area}" * (entry.area not in ("", below))
            for entry in entries
        ]
        spread = _spread(texts, roles, self.spelling.layout.joiner)
        return tuple(
            below or None if r == "areas" else v for r, v in zip(roles, spread, strict=True)
        )


class NameScribe:
    fewest = 3

    def __init__(self, spelling: Spelling) -> None:
        self.spelling = spelling
        self.nobody: dict[str, list[Value | None]] = defaultdict(list)
        self.has_breaks = Counter[bool]()

    @property
    def joiner(self) -> str:
        """A line break, if the cells with several names mostly have one."""
        is_usual = self.has_breaks[True] > self.has_breaks[False]
        return "\n" if is_usual else self.spelling.layout.joiner

    def concerning(self, owner: str, entries: Sequence[SheetEntry]) -> list[SheetEntry]:
        return [entry for entry in entries if entry.code == owner]

    def look(self, entries: Sequence[SheetEntry], values: Values) -> Hashable:
        return entries[0].person if len(entries) == 1 else bool(entries)

    def learn(
        self, owner: str, roles: Roles, entries: Sequence[SheetEntry], values: Values
    ) -> None:
        if not entries:
            blank = self.spelling.layout.blank
            self.nobody[owner] += (value if value == blank else None for value in values[:1])
        elif len(entries) > len(texts := list(filter(None, values))):
            self.has_breaks[any("\n" in as_text(text) for text in texts)] += 1

    def values(self, owner: str, roles: Roles, entries: Sequence[SheetEntry]) -> Values:
        if not entries:
            return (commonest(self.nobody.get(owner) or [None]),) * len(roles)
        names = [self.spelling.their_name(entry.person) for entry in entries]
        return tuple(_spread(names, roles, self.joiner))


class CaptionScribe(NameScribe):
    """Each name has its shift beside it, as in `Night: Ada`, in the words and order of before."""

    def __init__(self, spelling: Spelling) -> None:
        super().__init__(spelling)
        self.forms: dict[str, Counter[tuple[str, str]]] = defaultdict(Counter)
        self.turns: dict[str, list[int]] = defaultdict(list)

    def concerning(self, owner: str, entries: Sequence[SheetEntry]) -> list[SheetEntry]:
        return list(entries)

    def learn(
        self, owner: str, roles: Roles, entries: Sequence[SheetEntry], values: Values
    ) -> None:
        super().learn(owner, roles, entries, values)
        pieces = [p.strip() for v in values if v for p in re.split(r"[\n,;/]", as_text(v))]
        for entry, (turn, piece) in product(entries, enumerate(pieces)):
            names = [name for name in self.spelling.their_names(entry.person) if name in piece]
            if names and sum(each.person == entry.person for each in entries) == 1:
                before, _, after = piece.partition(max(names, key=len))
                self.forms[entry.code][before, after] += bool(before or after)
                self.turns[entry.code].append(turn)

    def _text(self, entry: SheetEntry) -> str:
        usual = (+self.forms[entry.code]).most_common(1)
        before, after = usual[0][0] if usual else (f"{self.spelling.their_code(entry.code)}: ", "")
        return f"{before}{self.spelling.their_name(entry.person)}{after}"

    def values(self, owner: str, roles: Roles, entries: Sequence[SheetEntry]) -> Values:
        if not entries:
            return super().values(owner, roles, entries)
        in_turn = sorted(entries, key=lambda entry: fmean(self.turns[entry.code] or [inf]))
        return tuple(_spread(list(map(self._text, in_turn)), roles, self.joiner))


class MixedScribe:
    """In a grid of people, the duties of these `posts` go in lines of their own. A name is spelt
    there as it was before.
    """

    fewest = CodeScribe.fewest

    def __init__(self, spelling: Spelling, posts: Collection[str]) -> None:
        self.codes, self.posts = CodeScribe(spelling), posts
        self.spelling, self.called, self.joiner = spelling, dict[str, str](), ", "

    def concerning(self, owner: str, entries: Sequence[SheetEntry]) -> list[SheetEntry]:
        if owner in self.posts:
            return [entry for entry in entries if entry.code == owner]
        return self.codes.concerning(owner, [e for e in entries if e.code not in self.posts])

    def look(self, entries: Sequence[SheetEntry], values: Values) -> Hashable:
        return self.codes.look(entries, values)

    def learn(
        self, owner: str, roles: Roles, entries: Sequence[SheetEntry], values: Values
    ) -> None:
        if owner not in self.posts:
            self.codes.learn(owner, roles, entries, values)
            return
        for rest in (value for value in values if isinstance(value, str)):
            for entry in entries:
                if found := [t for t in self.spelling.their_names(entry.person) if t in rest]:
                    name = self.called[entry.person] = max(found, key=len)
                    rest = rest.replace(name, "")
            if len(entries) == 2 and re.fullmatch(r" ?[,;/+&] ?|\n", rest):
                self.joiner = rest

    def values(self, owner: str, roles: Roles, entries: Sequence[SheetEntry]) -> Values:
        if owner not in self.posts:
            return self.codes.values(owner, roles, entries)
        names = [self.called.get(e.person) or self.spelling.their_name(e.person) for e in entries]
        return tuple(_spread(names, roles, self.joiner))


class FieldScribe:
    """A list's lines are the fields of one duty."""

    fewest = 3

    def __init__(self, spelling: Spelling) -> None:
        self.spelling = spelling
        self.seen: dict[tuple[str, str], list[tuple[dt.date, Value | None]]] = defaultdict(list)

    def concerning(self, owner: str, entries: Sequence[SheetEntry]) -> list[SheetEntry]:
        return list(entries)

    def look(self, entries: Sequence[SheetEntry], values: Values) -> Hashable:
        return entries[0].code if entries else ""

    def learn(
        self, owner: str, roles: Roles, entries: Sequence[SheetEntry], values: Values
    ) -> None:
        is_shared = owner == NAME and len({entry.person for entry in entries}) > 1
        if len(values) == 1 and not is_shared:
            for entry in entries:
                self.seen[owner, _telling(owner, entry)].append((entry.date, values[0]))

    def values(self, owner: str, roles: Roles, entries: Sequence[SheetEntry]) -> Values:
        """A row may have several columns of names. Its other fields go for them all."""
        by_slot = {entry.cell[1] if owner == NAME else 0: entry for entry in entries}
        return tuple(self._field(owner, by_slot.get(slot)) for slot in range(len(roles)))

    def _field(self, field: str, entry: SheetEntry | None) -> Value | None:
        if not entry or field == STAND_IN:
            return None
        spelling = self.spelling
        if before := self.seen.get((field, _telling(field, entry))):
            return commonest([_moved(value, entry.date - date) for date, value in before])
        shift = next((s for s in spelling.problem.shifts if s.code == entry.code), None)
        minute = shift and {START: shift.start, END: shift.end}.get(field)
        fresh = {NAME: spelling.their_name(entry.person), CODE: spelling.their_code(entry.code)}
        time = None if minute is None else clock_text(60 * (minute % 1440))  # type: ignore[operator]
        return (fresh | {AREA: entry.area}).get(field, time)


def _moved(value: Value | None, by: dt.timedelta) -> Value | None:
    """A start or an end may have its date with it. A day of 1900 is a time past 24:00."""
    return value + by if isinstance(value, dt.date) and value.year > 1900 else value


def _telling(field: str, entry: SheetEntry) -> str:
    return {NAME: entry.person, NAME_END: entry.person, AREA: entry.area}.get(field, entry.code)


def scribe_for(spelling: Spelling, grids: Sequence[SheetGrid]) -> Scribe:
    if posts := {line.owner for grid in grids for line in grid.lines.values() if line.is_post}:
        return MixedScribe(spelling, posts)
    if spelling.cells_give_shifts:
        return CaptionScribe(spelling)
    kinds: dict[str, Callable[[Spelling], Scribe]]
    kinds = {"codes": CodeScribe, "names": NameScribe, "list": FieldScribe}
    return kinds[spelling.layout.holds](spelling)
