"""What shows that a dated part of a sheet is a list, and no table."""

from collections import Counter
from collections.abc import Sequence
from itertools import count

from rostertui.sheets.languages import may_be_weekday
from rostertui.starting.reading import vocabulary as words
from rostertui.starting.reading.days import is_date
from rostertui.starting.reading.frames import Frame
from rostertui.starting.reading.list_columns import NAME_ALONE, heading_row
from rostertui.starting.reading.times import span_in
from rostertui.starting.reading.vocabulary import has_letters, says_only

_MOST_PARTS = 4
_QUALIFIERS = words.NAME_PART | {"time"}
"""As in `First name` and `Start time`."""


def looks_like_list(frames: Sequence[Frame]) -> bool:
    """Each date is typed again and again; or it comes several times, and a column says which shift
    or is headed Name; or columns are headed as both the name and the shift; or the names stand
    before the dates.
    """
    return not frames[0].view.across and (
        any(map(_has_list_headings, frames)) or _retypes_dates(frames)
    )


def _retypes_dates(frames: Sequence[Frame]) -> bool:
    """In one column. A table gives each date once, or once for each part of the day. A date
    that is merged over many rows, each with its times, counts as typed in each.
    """
    typed = [
        (frame.axis.line, date)
        for frame in frames
        for at, date in frame.dates.items()
        if frame.view.is_own(frame.axis.line, at)
    ]
    rows = sum(len(frame.dates) for frame in frames)
    timed = (sum(map(bool, map(span_in, c.values()))) for f in frames for c in f.entries.values())
    by_the_hour = rows > 2 * _MOST_PARTS * len(set(typed)) and 2 * max(timed, default=0) > rows
    is_retyped = len(typed) > 1.5 * len(set(typed)) and any(map(_has_one_varied_line, frames))
    return by_the_hour or is_retyped or len(typed) > _MOST_PARTS * len(set(typed))


def _has_one_varied_line(frame: Frame) -> bool:
    """Beside one that has the same few words day after day, as the names are beside the shifts."""
    lines = [{at: frame.view.text(n, at) for at in frame.dates} for n in frame.view.lines]
    full = [Counter(t for t in line.values() if has_letters(t)) for line in lines]
    full = [uses for uses in full if uses.total() > 0.9 * len(frame.dates)]
    days = len(set(frame.dates.values()))
    few = [uses for uses in full if len(uses) > 1 and 4 * min(uses.values()) > 3 * days]
    varied = [uses for uses in full if uses not in few and not all(map(may_be_weekday, uses))]
    return bool(few) and len(varied) == 1


def _has_list_headings(frame: Frame) -> bool:
    above = count(min(frame.dates), -1)  # a list that is not by date has its longest run anywhere
    first = next(n for n in above if not is_date(frame.view.text(frame.axis.line, n - 1)))
    row = frame.view.rows.get(heading_row(frame.view, first), {})
    headings = [text for line, text in row.items() if line in frame.entries]
    fields = any(says_only(text, words.SHIFT | NAME_ALONE) for text in headings)
    repeated = len(frame.dates) > 1.2 * len(set(frame.dates.values()))
    plain = [" ".join(w for w in words.words_of(t) if w not in _QUALIFIERS) for t in headings]
    kinds = words.NAME_HEADING | {"id"}, (words.SHIFT | words.START_HEADING) - {"duty"}
    both = all(any(says_only(text, kind) for text in plain) for kind in kinds)
    before = (text for line, text in row.items() if line < frame.axis.line)
    return both or (fields and repeated) or any(says_only(t, words.NAME_HEADING) for t in before)
