"""What each column of a list holds."""

import datetime as dt
import re
from collections import Counter
from collections.abc import Callable, Collection, Mapping, Sequence
from functools import cached_property
from statistics import fmean

from rostertui.sheets.languages import may_be_weekday
from rostertui.sheets.layout import AREA, CODE, END, LAST_DAY, NAME, NAME_END, STAND_IN, START
from rostertui.starting.reading import vocabulary as words
from rostertui.starting.reading.corrections import Corrections
from rostertui.starting.reading.days import days_meant, is_date, nearest_date
from rostertui.starting.reading.periods import LONGEST_PERIOD
from rostertui.starting.reading.times import is_clock, span_in, time_of
from rostertui.starting.reading.view import View, line_name
from rostertui.starting.reading.vocabulary import has_letters, name_likeness, says, says_only

NAME_ALONE = frozenset(("name", "nom", "nome", "nombre"))


def heading_row(view: View, first: int) -> int:
    """The first group's caption may be merged across the columns, under their headings."""
    texts = list(view.rows.get(first - 1, {}).values())
    return first - 2 if len(texts) > 2 and len(set(texts)) == 1 else first - 1


def name_heads(view: View, column: int, rows: Collection[int]) -> dict[int, int]:
    """Where each name is given once, over or beside its first duty, the row of each row's name."""
    cells = view.lines.get(column, {})
    typed = {row: text for row, text in cells.items() if row in rows}
    headed = says(view.text(column, heading_row(view, min(rows))), words.NAME_HEADING)
    once = len(set(typed.values())) == len(typed) and 3 * len(typed) < len(rows)
    if not (headed and once and min(rows) in typed):
        return {}
    return {row: max(head for head in typed if head <= row) for row in rows}


class ListColumns:
    def __init__(self, view: View, date_column: int, dates: Mapping[int, dt.date]) -> None:
        self.dates = dates
        top = heading_row(view, min(dates))
        self.headings = {column: view.text(column, top) for column in view.lines}
        self.texts: dict[int, dict[int, str]] = {}
        for column, cells in view.lines.items():
            heads = name_heads(view, column, dates)
            texts = {row: cells[at] for row in dates if (at := heads.get(row, row)) in cells}
            # Days off may have rows too, with no shift or times in them.
            of_duties = says_only(self.headings[column], words.SHIFT | words.NAME_HEADING) or all(
                map(is_clock, texts.values())
            )
            if column != date_column and len(texts) > len(dates) / (6 if of_duties else 2):
                self.texts[column] = texts

    @cached_property
    def timed(self) -> bool:
        return sum(map(self.holds_times, self.texts)) > 1

    def share(self, column: int, test: Callable[[str], float]) -> float:
        uses = Counter(self.texts[column].values())
        return fmean(map(test, uses), uses.values())

    def as_names(self, column: int) -> float:
        """Each person comes up again, but seldom twice on a day."""
        texts = self.texts[column]
        if self.share(column, may_be_weekday) == 1:
            return 0
        once_a_day = len({(self.dates[row], text) for row, text in texts.items()}) / len(texts)
        heading = self.headings[column]
        other = says(heading, words.SHIFT | words.TASK | words.PLACE | words.REMARK | words.DAY)
        headed = says(heading, words.NAME_HEADING - NAME_ALONE if other else words.NAME_HEADING)
        likeness = self.share(column, name_likeness) + 0.5 * headed - 0.5 * (other and not headed)
        if self.share(column, lambda text: text.isdecimal() and len(text) > 2) == 1:
            likeness = 0.5  # staff numbers
        people = len(set(texts.values()))
        return likeness * once_a_day * (people < len(texts) and (people > 1 or headed))

    def name_parts(self, column: int) -> list[int]:
        """This column, with the one beside it if they hold a first name and a surname."""

        def is_part(at: int) -> bool:
            heading = self.headings[at]
            is_headed = says(heading, words.NAME_PART) or says_only(heading, NAME_ALONE)
            return is_headed and self.share(at, name_likeness) > 0.25

        for other in (at for at in (column + 1, column - 1) if at in self.texts):
            pair = sorted((column, other))
            is_split = any(says(self.headings[at], words.NAME_PART) for at in pair)
            if is_split and all(map(is_part, pair)):
                return pair
        return [column]

    def may_be_names(self, column: int) -> bool:
        """In a short list, nobody need come up twice."""
        headed = says(self.headings[column], words.NAME_HEADING)
        return self.as_names(column) > 0.5 or (headed and self.share(column, name_likeness) > 0.5)

    def respells(self, column: int, name_column: int) -> bool:
        """Whether it has the same people over again, as their short names or logins."""

        def stems(text: str) -> set[str]:
            return {word[:4] for word in words.words_of(text) if len(word) > 2}

        names = self.texts[name_column]
        pairs = [(text, names.get(row, "")) for row, text in self.texts[column].items()]
        return fmean(not stems(one).isdisjoint(stems(other)) for one, other in pairs) > 0.8

    def as_codes(self, column: int) -> float:
        def is_shift(text: str) -> bool:
            return says(text, words.WORK | words.AWAY) or bool(span_in(text)) or len(text) <= 2

        if self.share(column, lambda text: is_clock(text) or is_date(text)) > 0.5:
            return 0
        if self.share(column, lambda text: says_only(text, words.YES_OR_NO)) == 1:
            return 0
        heading = self.headings[column]
        kinds = len(set(self.texts[column].values()))
        if self.share(column, str.isdecimal) == 1 and not 1 < kinds <= 12:
            return 0  # the rows' numbers, or a mere mark
        if says_only(heading, words.DATE_HEADING) or (
            says_only(heading, words.HOURS) and self.timed
        ):
            return 0
        headed = says(heading, words.SHIFT) or 0.7 * says(heading, words.TASK)
        return self.share(column, is_shift) + headed

    def holds_codes(self, column: int) -> bool:
        return self.as_codes(column) > 0.6

    def holds_times(self, column: int) -> bool:
        timed = self.share(column, lambda text: is_clock(time_of(text)))
        return timed > 0.7 and self.share(column, lambda text: ":" in text) > 0.3

    def last_days(self, column: int) -> dict[int, dt.date]:
        """Each row's, where the cell is a date that is not long after its first."""
        headed, found = says(self.headings[column], words.END_HEADING), {}
        for row, text in self.texts[column].items():
            days = (day for day in days_meant(text) if day.year or (headed and day.month))
            first = self.dates[row]
            ends = filter(None, (nearest_date(day, first) for day in days))
            if near := [end for end in ends if first <= end <= first + LONGEST_PERIOD]:
                found[row] = min(near)
        return found

    def holds_last_days(self, column: int, timed: bool) -> bool:
        """Later than the morning after, so that a row stands for a run of days."""
        ends = self.last_days(column)
        later = sum((end - self.dates[row]).days > 1 for row, end in ends.items())
        headed = says(self.headings[column], words.END_HEADING) and not timed
        return 2 * (len(ends) if headed and later else later) > len(self.texts[column])

    def may_be_shifts(self, column: int) -> bool:
        """A few words that come again and again, and do not merely follow the date."""
        texts = self.texts[column]
        pairs = {(self.dates[row], text) for row, text in texts.items()}
        varies = len(pairs) > len({date for date, _ in pairs})
        few = 3 * len(set(texts.values())) < len(texts)
        return varies and few and self.share(column, has_letters) > 0.8

    def comes_daily(self, column: int) -> bool:
        """Whether each of its few words comes on most days, as shifts do in any language."""
        days = Counter(
            text for _, text in {(self.dates[r], t) for r, t in self.texts[column].items()}
        )
        daily = 4 * min(days.values()) > 3 * len(set(self.dates.values()))
        return daily and self.may_be_shifts(column) and not says(self.headings[column], words.PLACE)

    def _is_numbered(self, column: int) -> bool:
        """As `Nurse 1` is, beside `Nurse 2`."""
        return any(map(str.isdecimal, self.headings[column]))

    def fields(self, name_column: int, kept: Sequence[int]) -> dict[int, str]:
        parts = [column for column in self.name_parts(name_column) if column in kept]
        fields = dict(zip(parts, (NAME, NAME_END), strict=False))
        stems = {c: re.sub(r"[\d\W]", "", self.headings[c]) for c in kept}
        twins = (c for c in kept if stems[c] == stems[name_column] != "" and c not in fields)
        if len(parts) == 1 and self._is_numbered(name_column):
            fields |= dict.fromkeys(twins, NAME)
        rest = [column for column in kept if column not in fields]
        clocks = [column for column in rest if self.holds_times(column)]
        clocks = [c for c in clocks if not self.holds_last_days(c, True)]
        if pairs := list(zip(clocks[::2], clocks[1::2], strict=False)):  # planned, not clocked
            planned = min(pairs, key=lambda pair: len(set(self.texts[pair[0]].values())))
            fields |= dict(zip(planned, (START, END), strict=True))
        ends = [c for c in rest if self.holds_last_days(c, bool(clocks))]
        fields |= dict.fromkeys(ends[:1], LAST_DAY)
        code = max(rest, key=self.as_codes, default=0)
        if not (code and self.holds_codes(code)):
            code = next((c for c in rest if not pairs and self.comes_daily(c)), 0)
        fields |= {code: CODE} if code else {}
        places = (c for c in rest if c not in fields and says(self.headings[c], words.PLACE))
        return fields | dict.fromkeys(list(places)[:1], AREA)


def list_fields(columns: ListColumns, corrections: Corrections) -> dict[int, str]:
    """A column that is taken in holds more names if it is headed so, or else the shift or, if there
    is one, the area.
    """
    said = {c: corrections.verdict(line_name(False, c)) for c in columns.texts}
    kept = [column for column, verdict in said.items() if verdict is not False]
    told = [column for column in kept if corrections.names_at(True, column)]
    if not kept:
        return {}
    fields = columns.fields(max(told or kept, key=columns.as_names), kept)
    more = (c for c in kept if said[c] and says(columns.headings[c], words.NAME_HEADING))
    fields |= dict.fromkeys(more, NAME)
    vacant = [field for field in (CODE, AREA) if field not in fields.values()]
    taken_in = dict(zip((c for c in kept if said[c] and c not in fields), vacant, strict=False))
    stand_ins = (c for c, heading in columns.headings.items() if says(heading, words.REPLACED))
    wanted = [c for c in stand_ins if corrections.verdict(line_name(False, c)) is not False]
    return fields | {c: STAND_IN for c in wanted[:1] if c not in fields} | taken_in
