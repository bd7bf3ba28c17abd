"""The best reading of a whole file, and what is doubtful about it."""

import datetime as dt
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import chain

from rostertui.model.faults import Fault, InputError, Misread, Place, refuse_argument
from rostertui.model.names import Names, identity
from rostertui.sheets.book import Address, RawBook, Sheet, Unreadable
from rostertui.sheets.files.saved import last_saved
from rostertui.sheets.layout import Block, Holds, Layout
from rostertui.starting.reading import doubts
from rostertui.starting.reading.corrections import Corrections, Question
from rostertui.starting.reading.dating import Clues
from rostertui.starting.reading.day_lists import propose_day_lists
from rostertui.starting.reading.day_sheets import find_day_frames
from rostertui.starting.reading.duties import Entries
from rostertui.starting.reading.duty import Duty
from rostertui.starting.reading.duty_list import propose_list
from rostertui.starting.reading.frames import Frame, find_frames
from rostertui.starting.reading.leftovers import ask_about_leftovers, holds_more
from rostertui.starting.reading.people_lines import propose_people
from rostertui.starting.reading.period_frames import find_period_frames
from rostertui.starting.reading.post_lines import propose_posts
from rostertui.starting.reading.proposal import Candidate, best_first
from rostertui.starting.reading.struck import without_struck
from rostertui.starting.reading.titles import title_in
from rostertui.starting.reading.undated import DayHeadings
from rostertui.starting.reading.view import View, both_ways
from rostertui.starting.reading.vocabulary import (
    TEMPLATE,
    has_letters,
    heads_absences,
    is_nobody,
    says_only,
)
from rostertui.starting.reading.week_lines import find_week_frames

_SURE, _HOPELESS = 0.55, 0.08
_CLOSE = 0.8
_BARELY_DATED = 0.7
"""The best fit that a few bare numbers can give."""
_SPARSE = 20
"""A sheet with so many times fewer entries a day is yet to be filled in."""
_BAREST = 3
"""The fewest dates that are read where a file has nothing better."""
_DESCRIPTIONS = {
    "codes": "a {} for each person, with codes in the cells",
    "names": "a {} for each post, with names in the cells",
    "list": "a row for each duty",
}


@dataclass(frozen=True, eq=False)
class Reading:
    """`views` has each sheet that was read, and `others` the other ways to read the main one.
    `other_rosters` names the sheets that seem to hold a roster but were not read.
    """

    layout: Layout
    duties: Sequence[Duty]
    questions: Sequence[Question]
    views: Mapping[str, View]
    others: Sequence[Layout]
    other_rosters: Sequence[str]
    fit: float


def describe(layout: Layout) -> str:
    block = layout.blocks[0]
    line = "row" if block.across else "column"
    if block.in_weeks and layout.holds != "list":
        return f"a {line} for each week, with {layout.holds} in the cells"
    if layout.has_day_lists:
        return "a list of names and shifts under each date"
    by_day = "" if block.date_line or block.in_weeks else "a sheet for each day and "
    return by_day + _DESCRIPTIONS[layout.holds].format(line)


def _grids(
    frames: Sequence[Frame], questions: Sequence[Question], corrections: Corrections
) -> Iterator[Candidate]:
    if frames:
        of_names = propose_day_lists(frames, corrections) or propose_posts(frames, corrections)
        dated = 1 if any(frame.is_plainly_dated for frame in frames) else _BARELY_DATED
        for each in filter(None, (propose_people(frames, corrections), of_names)):
            yield replace(each, fit=dated * each.fit, questions=[*questions, *each.questions])


def _date_cells(candidate: Candidate) -> set[Address]:
    return {b.cell(b.date_line, at) for b in candidate.layout.blocks for at in b.dates}


def _proposals(rows: View, columns: View, clues: Clues, told: Corrections) -> list[Candidate]:
    """Cells that date whole weeks or runs of days are not also read as single days."""
    weeks, periods, days = list[Candidate](), list[Candidate](), list[Candidate]()
    for view, turned in (rows, columns), (columns, rows):
        weeks += _grids(*find_week_frames(view, turned, clues, told), told)
        periods += _grids(*find_period_frames(view, clues), told)
        days += _grids(*find_frames(view, clues), told)
    for block in (each.layout.blocks[0] for each in periods):
        ends = {block.cell(block.date_line + n, at) for at in block.dates for n in (0, 1)}
        days = [each for each in days if ends.isdisjoint(_date_cells(each))]
    rest = [*periods, *days, *filter(None, [propose_list(columns, clues, told)])]
    taken = {at for each in weeks for block in each.layout.blocks for at in block.titles}
    return [*weeks, *(each for each in rest if taken.isdisjoint(_date_cells(each)))]


class _SheetReading:
    """A sheet's proposals, ranked, and the best of those that the corrections allow."""

    def __init__(
        self, views: tuple[View, View], proposals: Sequence[Candidate], corrections: Corrections
    ) -> None:
        self.name, self.views, self.ranked = views[0].sheet.name, views, best_first(proposals)
        self.allowed = [
            each
            for each in self.ranked
            if corrections.holds in (None, each.layout.holds)
            and corrections.across in (None, each.layout.blocks[0].across)
            and (each.fit > _HOPELESS or corrections.holds)
        ]

    @property
    def best(self) -> Candidate:
        return self.allowed[0]

    def prefer(self, holds: Holds) -> None:
        self.allowed.sort(key=lambda each: each.layout.holds != holds)

    @property
    def is_found(self) -> bool:
        """Whether it has more than a scrap, which a cell or two beside any few numbers make."""
        return bool(self.allowed) and self.best.size >= _BAREST

    @property
    def is_sure(self) -> bool:
        return self.best.fit >= _SURE and not any(each.grave for each in self.best.questions)

    @property
    def view(self) -> View:
        return self.views[not self.best.layout.blocks[0].across]

    @property
    def dates(self) -> set[dt.date]:
        return {date for block in self.best.layout.blocks for date in block.days}

    @property
    def is_for_a_month(self) -> bool:
        """By its name."""
        return bool((title := title_in(self.name)) and title.months)

    @property
    def is_of_weeks(self) -> bool:
        return self.best.layout.holds == "codes" and doubts.are_weekly(self.dates)

    @property
    def merit(self) -> float:
        """Less, if the sheet's name says that it holds something else, or it goes by the week."""
        is_aside = says_only(self.name, TEMPLATE) or heads_absences(self.name)
        headed = {date for block in self.best.layout.blocks for date in block.dates.values()}
        return self.best.merit * (0.6 if is_aside or doubts.are_weekly(headed) else 1)

    @property
    def density(self) -> float:
        return self.best.size / len(self.dates)

    @property
    def period(self) -> set[dt.date]:
        """With the days between its dates."""
        first, last = min(self.dates), max(self.dates)
        return {first + dt.timedelta(n) for n in range((last - first).days + 1)}

    @cached_property
    def _spelt(self) -> Layout:
        return Entries(self.best.layout, {self.name: self.view}, Corrections()).layout

    def people(self) -> set[str]:
        return set(map(identity, self._spelt.names.values()))

    @property
    def is_unfilled(self) -> bool:
        """Whether it has nothing but a mark such as `X`, which on a sheet alone is a tick."""
        return all(is_nobody(code) and has_letters(code) for code in self._spelt.codes)

    def doubts(self) -> Iterator[Question]:
        close = any(each.merit > _CLOSE * self.best.merit for each in self.allowed[1:])
        if close or self.best.fit < _SURE:
            message = f"It seems to have {describe(self.best.layout)}. Is that right?"
            yield Question("holds", Fault(Place(self.name), message), grave=True)


def _read(sheet: Sheet, clues: Clues, corrections: Corrections) -> _SheetReading:
    views = both_ways(sheet)
    return _SheetReading(views, _proposals(*views, clues, corrections.on(sheet.name)), corrections)


def _read_by_day(
    unread: Sequence[_SheetReading], clues: Clues, corrections: Corrections
) -> list[_SheetReading]:
    """One day says too little of a layout, so the sheets are judged together."""
    ways = (
        find_day_frames([each.views[side] for each in unread], clues, corrections)
        for side in (0, 1)
    )
    proposals = [each for frames in ways for each in _grids(frames, (), corrections)]

    def on(sheet: str) -> Iterator[Candidate]:
        for each in proposals:
            if blocks := tuple(block for block in each.layout.blocks if block.sheet == sheet):
                yield replace(each, layout=replace(each.layout, blocks=blocks))

    return [_SheetReading(each.views, list(on(each.name)), corrections) for each in unread]


def _sheets(book: RawBook, corrections: Corrections) -> list[Sheet]:
    if not corrections.sheet:
        return [sheet for sheet in book.sheets if not sheet.hidden and sheet.cells]
    try:
        return Names("sheet", {s.name: s for s in book.sheets}).many(corrections.sheet)
    except Misread as error:
        raise refuse_argument("sheet", error.message, error.cure) from None


def _is_version_of(best: _SheetReading, other: _SheetReading) -> bool:
    """Whether it has the same people for much the same days, as a draft and a final copy do."""
    if (
        other.best.layout.holds != best.best.layout.holds
        or other.best.merit < _CLOSE * best.best.merit
    ):
        return False
    people, others = best.people(), other.people()
    same_days = len(best.dates) <= 2 * len(other.dates) and len(other.dates - best.dates) < 7
    return same_days and 4 * len(people & others) > 3 * len(people | others)


def _together(
    readings: Sequence[_SheetReading], asked_for: bool, in_view: str
) -> list[_SheetReading]:
    """The best sheet, then those with the same people on other dates, as with a sheet a month.
    Of two versions, the one that was `in_view` when the file was saved is the better.
    """
    if len(readings) == 1:
        return list(readings)
    holds = max(readings, key=lambda each: each.merit).best.layout.holds
    for each in readings if asked_for else ():
        each.prefer(holds)
    ranked = sorted(readings, key=lambda e: (e.is_of_weeks, e.is_unfilled, -e.merit))
    versions = (e for e in ranked[1:] if e.name == in_view and _is_version_of(ranked[0], e))
    first = next(versions, ranked[0])
    rest = [each for each in ranked if each is not first]
    chosen, dates, people = [first], first.period, first.people()
    for each in rest:
        fresh = 2 * len(each.dates - dates) > len(each.dates)
        if each.best.layout.holds != first.best.layout.holds:
            continue
        named = each.best.fit >= _SURE and each.is_for_a_month
        is_sparse = _SPARSE * each.density < first.density
        unfilled = fresh and (is_sparse or (each.is_unfilled and not first.is_unfilled))
        own = each.people() if fresh and (each.is_sure or named) and not unfilled else set()
        if asked_for or 3 * len(people & own) > len(own):
            chosen.append(each)
            dates |= each.period
            people |= own
    return chosen


def _nothing_found(sheets: Sequence[Sheet], file_name: str) -> InputError:
    for sheet in sheets:
        for at, value in sheet.cells.items():
            if isinstance(value, Unreadable) and value.text.startswith("="):
                message = "No roster was found, and formulas such as this have no value."
                cure = "Open the file in Excel or LibreOffice and save it."
                return InputError([Fault(Place(sheet.name, *at), message, cure)])
    cure = "It needs a row or a column of at least three dates, with codes or names beside them."
    return InputError([Fault(Place(file_name), "No roster was found in this file.", cure)])


def _read_each(
    sheets: Sequence[Sheet], clues: Clues, corrections: Corrections
) -> Iterator[_SheetReading]:
    for sheet in sheets:
        reading = _read(sheet, clues, corrections)
        if not reading.allowed and (dated := DayHeadings(reading.views).from_titles(clues)):
            reading = _read(dated, clues, corrections)
        yield reading
        if reading.allowed and reading.is_sure:  # the next sheet is the next month, or another team
            expected = clues.month or clues.expected
            clues = clues._replace(month=None, expected=expected, near=max(reading.dates))


def _read_undated(unread: _SheetReading, clues: Clues, corrections: Corrections) -> _SheetReading:
    """The last resort: numbered weeks, weekdays or counted days are put in a likely month."""
    told = clues._replace(month=clues.month or clues.expected or clues.near.replace(day=1))
    by_weeks = _read(unread.views[0].sheet, told, corrections)
    if by_weeks.is_found:
        return by_weeks
    return _read(DayHeadings(unread.views).guessed(clues), clues, corrections)


def _ask_for_dates(block: Block, clues: Clues) -> Question:
    first = min(block.dates.values())
    message = f"No dates are given, so it is taken to start on {first.day} {first:%B %Y}."
    place = Place(block.sheet, *block.cell(block.date_line, min(block.dates)))
    grave = not (clues.month or clues.expected)
    return Question("month", Fault(place, f"{message} Is that right?"), grave)


def _ask_if_all(main: _SheetReading) -> Question:
    message = f"Only {len(main.dates)} days were found, which is little to learn from. Is that all?"
    return Question("sheet", Fault(Place(main.name), message), grave=True)


def _joined(layouts: Sequence[Layout]) -> Layout:
    blocks = (block for layout in layouts for block in layout.blocks)
    return replace(
        layouts[0],
        blocks=tuple(sorted(blocks, key=lambda block: min(block.dates.values()))),
        colours={c: code for layout in layouts[::-1] for c, code in layout.colours.items()},
    )


def guess(
    book: RawBook, file_name: str, corrections: Corrections, expected: dt.date | None = None
) -> Reading:
    """`expected` is the month that the roster is probably for."""
    sheets = list(map(without_struck, _sheets(book, corrections)))
    saved = last_saved(book)
    near = expected or saved.date or dt.date.today()
    clues = Clues(file_name, corrections.month, expected, near, saved.date)
    tried = list(_read_each(sheets, clues, corrections))
    if is_by_day := not any(each.is_found for each in tried):
        tried = _read_by_day(tried, clues, corrections)
    if not (dated := any(each.is_found for each in tried)):
        tried = [_read_undated(each, clues, corrections) for each in tried]
    if is_brief := not any(each.is_found for each in tried):
        tried = list(_read_each(sheets, clues._replace(fewest_dates=_BAREST), corrections))
    if not (readings := [each for each in tried if each.allowed]):
        raise _nothing_found(sheets, file_name)
    chosen = _together(readings, bool(corrections.sheet) or (is_by_day and dated), saved.sheet)
    main, views = chosen[0], {each.name: each.view for each in chosen}
    entries = Entries(_joined([each.best.layout for each in chosen]), views, corrections)
    if not entries.duties:
        raise _nothing_found(sheets, file_name)
    as_good = min(_BARELY_DATED, _CLOSE * main.best.fit)
    rivals = (each for each in readings if each.is_sure or each.best.fit > as_good)
    months = (each for each in readings if each.is_for_a_month and main.is_for_a_month)
    left = list(dict.fromkeys(each.name for each in (*rivals, *months) if each not in chosen))
    passed = (each.views[0] for each in tried if each not in chosen and each.name not in left)
    unread = [v.sheet.name for v in passed if corrections.sheet or holds_more(entries.layout, v)]
    of_layout = (
        main.doubts(),
        doubts.check_variety(entries.duties),
        doubts.check_sides(entries.layout, entries.duties),
    )
    questions = [
        *(Question("file", note) for note in book.notes),
        *(() if dated or is_brief else [_ask_for_dates(entries.layout.blocks[0], clues)]),
        *([_ask_if_all(main)] if is_brief and main.is_found else ()),
        *doubts.check_days(entries.layout, entries.duties),
        *(() if corrections.holds else chain(*of_layout)),
        *(question for each in chosen for question in each.best.questions),
        *doubts.check_sheets(main.name, [*left, *unread]),
        *entries.questions,
        *doubts.check_struck(each.sheet for each in views.values()),
        *doubts.check_tables(entries.layout, entries.duties),
        *doubts.check_people(entries.layout, entries.duties),
    ]
    questions += list(ask_about_leftovers(entries.layout, views, questions, corrections))
    others = sorted(
        (each.layout for each in main.ranked if each is not main.best),
        key=lambda layout: layout.holds == "list",
    )
    return Reading(
        entries.layout,
        entries.duties,
        doubts.once_each(questions),
        views,
        others,
        left,
        main.best.fit,
    )
