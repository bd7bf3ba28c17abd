"""The layout with a row for each duty: a date, a name and a shift, in any order."""

import datetime as dt
import re
from collections import Counter
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import count
from statistics import fmean

from rostertui.model.faults import Fault
from rostertui.sheets.languages import may_be_weekday, weekday_readings
from rostertui.sheets.layout import (
    AREA,
    CODE,
    END,
    LAST_DAY,
    NAME,
    NAME_END,
    STAND_IN,
    START,
    Block,
    Layout,
)
from rostertui.starting.reading import vocabulary as words
from rostertui.starting.reading.axes import MONTH
from rostertui.starting.reading.corrections import Corrections, Question
from rostertui.starting.reading.dating import Clues
from rostertui.starting.reading.days import (
    DayHeading,
    days_meant,
    is_date,
    nearest_date,
    nearest_dates,
)
from rostertui.starting.reading.frames import Frame, spread
from rostertui.starting.reading.periods import (
    LONGEST_PERIOD,
    DatedPeriods,
    dated_periods,
    is_range,
    numbered_weeks,
    titles_over,
    week_number,
)
from rostertui.starting.reading.proposal import Candidate
from rostertui.starting.reading.times import is_clock, span_in, time_of
from rostertui.starting.reading.titles import Title, title_in
from rostertui.starting.reading.view import View, line_name
from rostertui.starting.reading.vocabulary import has_letters, name_likeness, says, says_only

_FEWEST_ROWS = 7
_MOST_PARTS = 4
_NAME_ALONE = frozenset(("name", "nom", "nome", "nombre"))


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


def _heading_row(view: View, first: int) -> int:
    """The first group's caption may be merged across the columns, under their headings."""
    texts = list(view.rows.get(first - 1, {}).values())
    return first - 2 if len(texts) > 2 and len(set(texts)) == 1 else first - 1


def _has_list_headings(frame: Frame) -> bool:
    above = count(min(frame.dates), -1)  # a list that is not by date has its longest run anywhere
    first = next(n for n in above if not is_date(frame.view.text(frame.axis.line, n - 1)))
    row = frame.view.rows.get(_heading_row(frame.view, first), {})
    headings = [text for line, text in row.items() if line in frame.entries]
    fields = any(says_only(text, words.SHIFT | _NAME_ALONE) for text in headings)
    repeated = len(frame.dates) > 1.2 * len(set(frame.dates.values()))
    kinds = words.NAME_HEADING | {"id"}, (words.SHIFT | words.START_HEADING) - {"duty"}
    both = all(any(says_only(text, kind) for text in headings) for kind in kinds)
    before = (text for line, text in row.items() if line < frame.axis.line)
    return both or (fields and repeated) or any(says_only(t, words.NAME_HEADING) for t in before)


def name_heads(view: View, column: int, rows: Collection[int]) -> dict[int, int]:
    """Where each name is given once, over or beside its first duty, the row of each row's name."""
    cells = view.lines.get(column, {})
    typed = {row: text for row, text in cells.items() if row in rows}
    headed = says(view.text(column, _heading_row(view, min(rows))), words.NAME_HEADING)
    once = len(set(typed.values())) == len(typed) and 3 * len(typed) < len(rows)
    if not (headed and once and min(rows) in typed):
        return {}
    return {row: max(head for head in typed if head <= row) for row in rows}


class _Columns:
    def __init__(self, view: View, date_column: int, dates: Mapping[int, dt.date]) -> None:
        self.dates = dates
        top = _heading_row(view, min(dates))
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
        headed = says(self.headings[column], words.NAME_HEADING)
        other = says(self.headings[column], words.SHIFT | words.PLACE | words.REMARK | words.DAY)
        likeness = self.share(column, name_likeness) + 0.5 * headed - 0.5 * (other and not headed)
        if self.share(column, lambda text: text.isdecimal() and len(text) > 2) == 1:
            likeness = 0.5  # staff numbers
        people = len(set(texts.values()))
        return likeness * once_a_day * (people < len(texts) and (people > 1 or headed))

    def name_parts(self, column: int) -> list[int]:
        """This column, with the one beside it if they hold a first name and a surname."""

        def is_part(at: int, headings: frozenset[str]) -> bool:
            return says(self.headings[at], headings) and self.share(at, name_likeness) > 0.25

        for other in (at for at in (column + 1, column - 1) if at in self.texts):
            pair = sorted((column, other))
            if all(is_part(at, words.NAME_PART | _NAME_ALONE) for at in pair) and any(
                is_part(at, words.NAME_PART) for at in pair
            ):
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


def _fields(columns: _Columns, corrections: Corrections) -> dict[int, str]:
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


def _proposal(view: View, block: Block, columns: _Columns, corrections: Corrections) -> Candidate:
    name_column = next(column for column, field in block.lines.items() if field == NAME)
    others = [
        column
        for column in block.passed
        if columns.may_be_names(column)
        and not columns.respells(column, name_column)
        and not says(columns.headings[column], words.NAME_PART)
        and corrections.verdict(line_name(False, column)) is None
    ]
    repeated = len(block.dates) > 1.2 * len(set(block.dates.values()))
    fit = min(1, 0.3 + columns.as_names(name_column)) * 0.75 ** len(others)
    fit *= (0.98 if repeated else 0.6) * (1 if len(block.lines) > 1 else 0.6)
    heading = columns.headings[name_column]
    fit *= 0.3 if name_likeness(heading) == 1 and not says(heading, words.NAME_HEADING) else 1
    message = "This column may hold names too, and is left out. Is that right?"
    places = (view.place(column, min(block.dates)) for column in others)
    questions = [Question("lines", Fault(place, message)) for place in places]
    for column in (column for column, field in block.lines.items() if field == LAST_DAY):
        block = replace(block, last_days=columns.last_days(column))
        message = "These are taken for last days, which are worked too. Is that right?"
        unsaid = not says(columns.headings[column], words.END_HEADING)
        place = view.place(column, min(block.dates))
        questions.append(Question("lines", Fault(place, message), grave=unsaid))
        for row in sorted(columns.texts[column].keys() - block.last_days.keys())[:1]:
            message = "This is not read as a last day, so its row is for one day. Is that right?"
            questions.append(Question("cells", Fault(view.place(column, row), message)))
    if len(times := [c for c in sorted(block.passed) if columns.holds_times(c)]) > 1:
        message = "These times are left out. Is that right?"
        questions.append(Question("lines", Fault(view.place(times[0], min(block.dates)), message)))
    for column in (c for c, field in block.lines.items() if field == CODE):
        if not (columns.holds_codes(column) or corrections.verdict(line_name(False, column))):
            message = "This column is taken for the shifts. Is that right?"
            questions.append(
                Question("lines", Fault(view.place(column, min(block.dates)), message))
            )
    if not {CODE, START} & set(block.lines.values()):
        message = "This column may hold the shifts, and is left out. Is that right?"
        questions += [
            Question("lines", Fault(view.place(column, min(block.dates)), message))
            for column in sorted(block.passed.keys() - others)
            if columns.may_be_shifts(column)
            and corrections.verdict(line_name(False, column)) is None
        ]
    return Candidate(Layout("list", (block,)), fit, len(block.dates), questions)


def _by_weekday(view: View, column: int, clues: Clues) -> DatedPeriods | None:
    """From a column that is headed as the week and holds its number, and one of weekdays."""
    heading, *_ = view.lines[column].values()
    if not says_only(heading, words.WEEK):
        return None
    numbers = {row: n for row, t in view.lines[column].items() if (n := week_number(t, True))}
    for cells in view.lines.values() if numbers else ():
        named = sorted({cells.get(row, "") for row in numbers})
        for reading in weekday_readings(tuple(named)) if 4 < len(named) < 8 else ():
            if all(len(options) == 1 for options in reading):
                weekdays = dict(zip(named, map(min, reading), strict=True))
                weeks = numbered_weeks(view, column, numbers, clues)
                days = weeks.first_days.items()
                dates = {row: day + dt.timedelta(weekdays[cells[row]]) for row, day in days}
                return weeks._replace(first_days=dates)
    return None


def _month_in(titles: Iterable[Title | None]) -> dt.date | None:
    named = (title for title in titles if title and title.months and title.years)
    return next((dt.date(title.years[0], title.months[0], 1) for title in named), None)


def _by_number(view: View, column: int, clues: Clues) -> DatedPeriods | None:
    """From a column of days' numbers: headed so, or a month of them that come again. Their month is
    in the cell before each, or in a title. Only numbers that come again are put in a likely one.
    """
    cells = view.lines[column]
    days = {row: int(t.rstrip(".")) for row, t in cells.items() if re.fullmatch(r"\d\d?\.?", t)}
    numbers = list(days.values())
    are_days = numbers == sorted(numbers) and MONTH <= len(set(numbers)) <= min(31, len(days) / 1.5)
    if not (days and (are_days or says_only(cells.get(min(days) - 1, ""), words.DAY | words.DATE))):
        return None
    named = clues.month or _month_in(titles_over(view, column, min(days), clues))
    own = {row: _month_in([title_in(view.text(column - 1, row))]) for row in days}
    if (is_guess := not (named or all(own.values()))) and len(days) < 2 * len(set(days.values())):
        return None
    month, dates = named or clues.expected or clues.near, {}
    for row, number in days.items():
        within = own[row] or month
        if date := DayHeading(number, within.month, within.year).date:
            dates[row] = date
    place = view.place(column, min(days))
    doubts = [f"It is not clear which month this is. Is it {month:%B %Y}?"] * is_guess
    doubts += [f"{month:%B %Y} is too short for some rows. Is it right?"] * (len(dates) < len(days))
    grave = not (clues.month or clues.expected)
    questions = tuple(Question("month", Fault(place, doubt), grave) for doubt in doubts)
    return DatedPeriods(spread(view, column, dates), {}, questions)


def _by_date(view: View, column: int, clues: Clues) -> DatedPeriods:
    cells = view.lines[column]
    if 2 * sum(map(is_range, cells.values())) > len(cells):
        periods = dated_periods(view, column, cells, clues)
        if len(set(periods.first_days.values())) > 2 and not any(map(span_in, cells.values())):
            return periods
    if numbered := _by_number(view, column, clues):
        return numbered
    typed = nearest_dates(cells, clues.month or clues.near)
    if len(typed) < _FEWEST_ROWS:
        return DatedPeriods({}, {})
    found = DatedPeriods(spread(view, column, typed), {})
    if clues.month or any(days_meant(cells[row])[0].year for row in typed):
        return found
    message = f"No year is given. Is it {min(typed.values()):%B %Y}?"
    year = Question("month", Fault(view.place(column, min(typed)), message))
    return found._replace(questions=(year,))


def _datings(view: View, clues: Clues) -> Iterator[tuple[int, DatedPeriods, bool]]:
    """Each column that may date the rows, and whether it does so by weeks."""
    yield from ((column, _by_date(view, column, clues), False) for column in view.lines)
    for column in view.lines:
        if weeks := _by_weekday(view, column, clues):
            yield column, weeks, True


def propose_list(view: View, clues: Clues, corrections: Corrections) -> Candidate | None:
    """From the first column of dates."""
    for column, (dates, last_days, questions), in_weeks in _datings(view, clues):
        if len(dates) < _FEWEST_ROWS or len(set(dates.values())) < 3:
            continue
        columns = _Columns(view, column, dates)
        if fields := _fields(columns, corrections):
            passed = dict.fromkeys(columns.texts.keys() - fields.keys(), "not used")
            block = Block(view.sheet.name, False, column, dates, lines=fields, passed=passed)
            block = replace(block, last_days=last_days, in_weeks=in_weeks)
            proposal = _proposal(view, block, columns, corrections)
            is_bare = not (in_weeks or any(map(is_date, view.lines[column].values())))
            fit = proposal.fit * (0.85 if is_bare and not last_days else 1)
            return replace(proposal, fit=fit, questions=[*questions, *proposal.questions])
    return None
