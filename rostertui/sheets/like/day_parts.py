"""Days that are cut into parts, such as a morning and an afternoon, each with its own names.

A post and a part together are one shift. The reader and the writer both find the parts here.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Mapping
from itertools import groupby

from rostertui.sheets.layout import Block

PARTS = "parts of the day"
"""Why a line that names the parts is not read as a post."""


def slots(dates: Mapping[int, object]) -> dict[int, int]:
    """Each position's place within its day, from 0."""
    days = (day for _, day in groupby(sorted(dates), dates.__getitem__))
    return {position: slot for day in days for slot, position in enumerate(day)}


def split_days(dates: Mapping[int, object]) -> dict[int, int]:
    """The slots of the days that have several. The rest are whole, as weekdays may be."""
    sizes = Counter(dates.values())
    return {position: slot for position, slot in slots(dates).items() if sizes[dates[position]] > 1}


def captions(texts: Iterable[tuple[int, str]]) -> dict[int, str]:
    """The text that each slot nearly always has, if two slots differ in that."""
    uses: dict[int, Counter[str]] = defaultdict(Counter)
    for slot, text in texts:
        uses[slot][text] += 1
    commonest = {slot: counts.most_common(1)[0] for slot, counts in uses.items()}
    found = {
        slot: text
        for slot, (text, times) in commonest.items()
        if text and times > 1 and 4 * times >= 3 * uses[slot].total()
    }
    return found if len(set(found.values())) > 1 else {}


def day_parts(block: Block, text: Callable[[int, int], str]) -> dict[int, str | None]:
    """The part that each slot is for, or nothing if the days are whole. A line may name the parts,
    or each post's line may have them before its names, as in `AM:`. Such a slot has None.
    """
    places = split_days(block.dates)
    for line in (line for line, reason in block.passed.items() if reason == PARTS):
        named = captions((slot, text(line, at)) for at, slot in places.items())
        return {slot: named[max(n for n in named if n <= slot)] for slot in _from(named, places)}
    for line in block.lines:
        named = captions((s, _caption(text(line, at))) for at, s in places.items())
        if named:
            return {
                slot: None if slot in named else named[max(n for n in named if n < slot)]
                for slot in _from(named, places)
            }
    return {}


def _from(named: Mapping[int, str], places: Mapping[int, int]) -> range:
    return range(min(named), max(places.values()) + 1) if named else range(0)


def _caption(text: str) -> str:
    return text[:-1].strip() if text.endswith(":") else ""
