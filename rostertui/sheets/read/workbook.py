"""Reading a whole workbook, and reporting all that is wrong with it at once."""

from collections import defaultdict
from dataclasses import dataclass, replace

from rostertui.model.faults import Fault, InputError, Place
from rostertui.model.names import closest
from rostertui.model.problem import (
    Absence,
    Problem,
    Request,
    Roster,
    Rule,
    Spot,
    differences,
    edited,
)
from rostertui.rules.registry import Trait, has_trait
from rostertui.sheets import limits, schema
from rostertui.sheets.book import RawBook, Sheet
from rostertui.sheets.dates import Dates
from rostertui.sheets.read.availability import Absences, read_availability
from rostertui.sheets.read.away import Away
from rostertui.sheets.read.context import LEAVE, Context
from rostertui.sheets.read.defaults import DefaultRule, rules_and_objectives
from rostertui.sheets.read.demand import read_areas, read_demand
from rostertui.sheets.read.doubts import doubts
from rostertui.sheets.read.history import History
from rostertui.sheets.read.kept import KeptRoster, read_kept
from rostertui.sheets.read.leftovers import check_leftovers, with_own_columns
from rostertui.sheets.read.rosters import read_roster
from rostertui.sheets.read.rules import RuleReader, rule_kind
from rostertui.sheets.read.settings import Settings
from rostertui.sheets.read.shifts import read_shifts
from rostertui.sheets.read.staff import (
    away_after_end,
    clinic_appointments,
    named_rows,
    read_person,
    read_standing_requests,
)
from rostertui.sheets.stray_dates import stray_dates
from rostertui.sheets.table import Report, Row, Table
from rostertui.sheets.values import read_count, read_hours

_REQUIRED = (schema.SETTINGS, schema.STAFF, schema.SHIFTS, schema.DEMAND)
BY_HAND = "by hand"


@dataclass(frozen=True, eq=False)
class ParsedWorkbook:
    """A `book` in our own format, with what was read from it.

    `posted` is the position in `rosters` of the one on the Roster sheet.
    """

    book: RawBook
    problem: Problem
    rosters: tuple[KeptRoster, ...]
    posted: int | None
    notes: tuple[Fault, ...]
    tables: dict[str, Table]
    dates: Dates
    defaults: tuple[DefaultRule, ...]

    def context(self) -> Context:
        """For reading more text against the problem. Its notes go unheard."""
        return Context(self.problem, self.dates, Report())

    def table(self, kind: schema.SheetKind) -> Table:
        """An empty one, if the workbook lacks the sheet."""
        return self.tables.get(kind.name) or Table(Sheet(kind.name, {}), kind, Report())

    def settings(self) -> Settings:
        return Settings(Table(self.tables[schema.SETTINGS.name].sheet, schema.SETTINGS, Report()))


def is_generated(sheet: Sheet) -> bool:
    corner = (sheet.cells.get((row, column)) for row in (1, 2, 3) for column in (1, 2))
    return any(isinstance(text, str) and schema.GENERATED in text for text in corner)


def is_ours(book: RawBook) -> bool:
    """Whether the book is meant as one of our workbooks, however faulty."""
    return sum(schema.kind_of(sheet.name) in _REQUIRED for sheet in book.sheets) >= 2


def read_workbook(book: RawBook) -> ParsedWorkbook:
    return _Reader(book).read()


class _Reader:
    def __init__(self, book: RawBook) -> None:
        self.book = book
        self.report = Report(notes=list(book.notes))
        self.tables: dict[str, Table] = {}
        self.columns_used: dict[str, set[int]] = defaultdict(set)
        for sheet in book.sheets:
            kind = schema.kind_of(sheet.name)
            if kind and kind.name in self.tables:
                message = f'This and "{self.tables[kind.name].name}" are both {kind.name} sheets.'
                self.report.fault(Place(sheet.name), message, "Rename or remove one.")
            elif kind:
                self.tables[kind.name] = with_own_columns(sheet, kind, self.report)
        self._check_sheet_names()

    def _check_sheet_names(self) -> None:
        absent = [kind.name for kind in schema.INPUTS if kind.name not in self.tables]
        for sheet in self.book.sheets:
            spellings = {"History": schema.HISTORY.name} | {name: name for name in absent}
            like = closest(sheet.name, spellings, 0.8)
            if not schema.kind_of(sheet.name) and like and (match := spellings[like]) in absent:
                cure = f'Did you mean "{match}"? If not, give it a name less like it.'
                self.report.fault(Place(sheet.name), "No sheet of this name is read.", cure)
                absent.remove(match)
        for kind in _REQUIRED:
            if kind.name in absent:
                cure = "Add it; `rostertui new FILE` writes a workbook with every sheet."
                self.report.fault(Place(kind.name), "This sheet is missing.", cure)

    def _table(self, kind: schema.SheetKind) -> Table:
        """A missing sheet reads as an empty one, whose complaints go unheard."""
        return self.tables.get(kind.name) or Table(Sheet(kind.name, {}), kind, Report())

    def _failure(self) -> InputError:
        order = {table.name: position for position, table in enumerate(self.tables.values())}
        faults = dict.fromkeys(self.report.faults)
        return InputError(
            sorted(
                faults, key=lambda f: (order.get(f.place.sheet, -1), f.place.row, f.place.column)
            )
        )

    def read(self) -> ParsedWorkbook:
        settings = Settings(self._table(schema.SETTINGS))
        if settings.is_newer():
            raise self._failure()
        texts = {
            t
            for table in self.tables.values()
            for row in table.texts.values()
            for t in row.values()
        }
        self.dates = settings.dates(texts)
        calendar = settings.calendar(self.dates)
        shifts, codes = read_shifts(self._table(schema.SHIFTS))
        areas = read_areas(self._table(schema.DEMAND))
        staff = named_rows(self._table(schema.STAFF))
        if len(shifts) * len(areas) > limits.POSTS:
            message = (
                f"{len(shifts)} shifts in {len(areas)} areas pass the limit of {limits.POSTS} "
                "posts."
            )
            self.report.fault(
                Place(self._table(schema.DEMAND).name), message, "Make a workbook for each ward."
            )
            raise self._failure()
        if not calendar or not shifts or not staff:
            self._check_what_needs_no_calendar(staff)
            raise self._failure()
        problem = settings.apply(Problem("", calendar, (), shifts, codes, areas))
        context = self._context(problem)
        problem = replace(
            problem, people=tuple(read_person(n, row, context) for n, row in staff.items())
        )
        problem = replace(
            problem, demand=read_demand(self._table(schema.DEMAND), self._context(problem))
        )
        rosters = read_kept(self._table(schema.KEPT), self._context(problem))
        problem, posted = self._with_grids_and_rules(problem, list(staff.values()), rosters)
        if first_open := settings.first_open_day(calendar, self.dates):
            if posted and rosters:  # an edit by hand is judged, however early its day
                edits = differences(_nearest(rosters, posted), posted)
                first_open = min([first_open, *(day for _, day in edits)])
            problem = replace(problem, first_open_day=first_open)
        if posted is not None and all(kept.roster != posted for kept in rosters):
            rosters.append(KeptRoster(posted, BY_HAND))
        self.tables = {
            name: table.without(columns=self.columns_used[name])
            for name, table in self.tables.items()
        }
        for kind in (*schema.INPUTS, schema.ROSTER):
            table = self._table(kind)
            check_leftovers(table, kind is schema.ROSTER and is_generated(table.sheet))
        self.report.notes += doubts(problem, list(staff.values()), self._table(schema.SHIFTS))
        self.report.notes += stray_dates(self.tables.values(), calendar)
        if self.report.faults:
            raise self._failure()
        position = next((i for i, kept in enumerate(rosters) if kept.roster == posted), None)
        notes = tuple(dict.fromkeys(self.report.notes))
        return ParsedWorkbook(
            self.book,
            problem,
            tuple(rosters),
            position,
            notes,
            self.tables,
            self.dates,
            self.defaults,
        )

    def _context(self, problem: Problem, lookback: int = 0) -> Context:
        return Context(problem, self.dates, self.report, lookback)

    def _check_what_needs_no_calendar(self, staff: dict[str, Row]) -> None:
        """So that a bad date does not hide the slips in plain numbers."""
        for row in staff.values():
            for column in "Hours per week", "Hours in period", "Hours owed":
                row.read(column, read_hours)
        for row in self._table(schema.DEMAND).rows():
            row.read("Min", read_count)
        for row in self._table(schema.RULES).rows():
            row.read("Rule", rule_kind)

    def _with_grids_and_rules(
        self, problem: Problem, staff: list[Row], kept: list[KeptRoster]
    ) -> tuple[Problem, Roster | None]:
        context = self._context(problem)
        requests = [
            r
            for person, row in enumerate(staff)
            for r in read_standing_requests(person, row, context)
        ]
        dated, absences = read_availability(self._table(schema.AVAILABILITY), context)
        history = History(self._table(schema.HISTORY), context)
        problem = replace(
            problem,
            requests=tuple(_whole(problem, r) for r in (*requests, *dated)),
            history=history.lines,
        )
        context = self._context(problem, max(map(len, history.lines)))
        reader = RuleReader(context, staff)
        rules, objectives, self.defaults = rules_and_objectives(
            reader, self._table(schema.RULES), self.tables.get(schema.OBJECTIVES.name)
        )
        if any(rule.areas or has_trait(rule, Trait.BY_AREA) for rule in rules):
            history.note_guessed_areas()
        away = Away()
        for entries in (
            away_after_end(staff, context),
            _rota_leave(problem, rules),
            history.absences,
            absences,
        ):
            away.update(entries)
        for cell, clinic in clinic_appointments(staff, context):
            away.add_part(cell, clinic)
        posted = self._posted(self._context(problem), away, kept)
        problem = replace(
            problem,
            absences=away.whole,
            appointments=away.appointments(),
            rules=tuple(rules),
            objectives=objectives,
            carried=history.carried(rules),
            wishes_refused=history.refused(),
        )
        self.columns_used |= {
            schema.STAFF.name: reader.limit_columns,
            schema.HISTORY.name: history.used,
        }
        return problem, posted

    def _posted(self, context: Context, away: Away, kept: list[KeptRoster]) -> Roster | None:
        """The Roster sheet. Leave that is typed on it joins `away`."""
        sheet = self._table(schema.ROSTER)
        posted, marked = read_roster(sheet, context, is_generated(sheet.sheet))
        # An off code there is an ordinary day off, but leave changes the hours due.
        typed = [(c, a) for c, a in marked if a.code.minutes != 0 and not away.has(c, a)]
        for cell, absence in typed:
            away.add(cell, absence)
            message = f'"{absence.code.code}" is not in Availability, but counts as an absence.'
            self.report.note(absence.place, message)
        if posted:
            # What the typed leave took the place of is in the roster that was exported.
            exported = _nearest(kept, posted) if kept and typed else posted
            away.credit_posted(edited(posted, {(p, d): exported[p][d] for (p, d), _ in typed}))
        return posted


def _rota_leave(problem: Problem, rules: list[Rule]) -> Absences:
    code = next((c for c in problem.absence_codes if c.minutes is None), LEAVE)
    return [
        ((person, day), Absence(code, rule.place))
        for rule in rules
        if has_trait(rule, Trait.ABSENCE) and rule.weight is None
        for person in rule.people
        for day, posts in rule.spots
        if posts == problem.all_posts
    ]


def _nearest(kept: list[KeptRoster], posted: Roster) -> Roster:
    """The roster that the Roster sheet held before any edits by hand."""
    return min((each.roster for each in kept), key=lambda roster: len(differences(roster, posted)))


def _whole(problem: Problem, request: Request) -> Request:
    """Who cannot, or would rather not, work a late does not want a long day that holds one."""
    if request.kind not in ("unavailable", "avoid") or not any(s.counts_as for s in problem.shifts):
        return request
    return replace(request, spots=tuple(Spot(d, problem.filling(on)) for d, on in request.spots))
