"""A roster by person, and by date, shift and area."""

from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from functools import cache, partial

from rich.cells import cell_len
from rich.text import Text

from rostertui.jobs.ward import Scored, Ward
from rostertui.model.calendar import MONTHS, WEEKDAYS
from rostertui.model.problem import Duties, Roster
from rostertui.model.words import number
from rostertui.rules.contracts import period_target
from rostertui.rules.explainer import Finding, holders
from rostertui.rules.summary import clinics, minutes_worked, unfilled
from rostertui.rules.terms import Cover
from rostertui.tui import palette
from rostertui.tui.widgets.grid import BLANK, GridView, Piece, fitted

MARKS = "! broken  ~ wish unmet  * pinned  + changed  x away  c clinic  : weekend"
MARKS_IN_FULL = (
    "! a hard rule is broken; ~ a wish or soft cover is not met; * pinned; + changed; "
    "x unavailable; c in clinic; : a weekend or holiday off. A digit after a shift is its area."
)
_LONGEST_MARKED = 8  # a rule broken over more days than this marks the name alone


def _mark(findings: Sequence[Finding]) -> str:
    if not findings:
        return ""
    return "!" if any(finding.hard for finding in findings) else "~"


def _line_marks(scored: Scored, person: int) -> dict[int, str]:
    """The days on which a wish is unmet or a rule is broken."""
    line = scored.verdict.lines[person]
    marks = {f.miss.days[0]: "~" for f in line.findings if f.term.source.rule == "wishes"}
    brief = (f for f in line.broken if len(f.miss.days) <= _LONGEST_MARKED)
    return marks | {day: "!" for finding in brief for day in finding.miss.days}


class Legend:
    """Short forms and facts that hold for every roster of a ward, worked out once."""

    def __init__(self, ward: Ward) -> None:
        self.problem = problem = ward.problem
        codes = [shift.code for shift in problem.shifts]
        length = next(n for n in range(1, 999) if len({code[:n] for code in codes}) == len(codes))
        self.codes = codes if max(map(cell_len, codes)) <= 3 else [code[:length] for code in codes]
        self.targets = [period_target(problem, person) for person in range(len(problem.people))]
        self.clinics = clinics(problem)
        self.blocked = {
            (request.person, day)
            for request in problem.requests
            if request.kind in ("unavailable", "only")
            for day, posts in request.spots
            if posts == problem.all_posts
        }
        self.name_width = max(cell_len(person.name) for person in problem.people)
        self.absence_width = min(
            3, max((cell_len(a.code.code) for a in problem.absences.values()), default=0)
        )
        self.rest_days = {
            day for day in problem.calendar.days if not problem.calendar.is_business(day)
        }
        self.short = cache(self._short)

    def _short(self, duties: Duties) -> str:
        """`M2T1`: each shift, with its area's number where it has a choice."""
        problem, parts = self.problem, []
        for post in duties:
            shift, area = problem.shift_of(post), problem.area_of(post)
            joint = "@" if self.codes[shift][-1].isdigit() else ""
            parts.append(
                self.codes[shift]
                + ("" if problem.usual_area[shift] == area else f"{joint}{area + 1}")
            )
        return ("" if max(map(len, self.codes)) == 1 else "+").join(parts)

    def cell_width(self, roster: Roster) -> int:
        return 1 + max(
            2,
            self.absence_width,
            *(cell_len(self.short(duties)) for duties in set().union(*roster)),
        )

    def text(self) -> Text:
        text = Text()
        for position, (code, shift) in enumerate(zip(self.codes, self.problem.shifts, strict=True)):
            text.append(code, palette.shift_style(position)).append(
                f" {shift.name or shift.code}  " if shift.name or code != shift.code else " "
            )
        if None in self.problem.usual_area:
            text.append(
                "  ".join(f"{n} {area}" for n, area in enumerate(self.problem.areas, 1)) + "  "
            )
        return text


class ByPerson(GridView):
    """`people` are the rows. Cells that differ from `other` are marked as changed."""

    headers = 3

    def __init__(
        self,
        scored: Scored,
        legend: Legend,
        room: tuple[int, int],
        pins: Mapping[tuple[int, int], Duties],
        other: Roster | None = None,
        people: Sequence[int] | None = None,
    ) -> None:
        self.scored, self.legend, self.pins, self.other = scored, legend, pins, other
        self.problem = problem = scored.ward.problem
        self.people = range(len(problem.people)) if people is None else people
        (width, height), days = room, problem.calendar.length
        self.rows = len(self.people)
        self.left_width = 2 + min(max(8, legend.name_width), max(12, width // 6))
        self.right_width = 10 + 2 * (days > 150) if any(legend.targets) else 6
        roomy = (width - self.left_width - self.right_width - 1) // days
        least = legend.cell_width(scored.roster) + (other is not None)  # room for the +
        self.widths = [max(least, min(5, roomy))] * days
        self.footers = len(problem.shifts) if len(problem.shifts) <= height // 5 else 1
        self._marks = cache(partial(_line_marks, scored))
        self._counts = cache(self._count)
        self._hours = cache(self._sum_hours)

    def _count(self, day: int) -> Counter[int]:
        return Counter(
            self.problem.shift_of(post) for line in self.scored.roster for post in line[day]
        )

    def _sum_hours(self, person: int) -> str:
        worked = number(minutes_worked(self.problem, self.scored.roster[person]) / 60, 0)
        target = self.legend.targets[person]
        return worked if target is None else f"{worked}/{number(target / 60, 0)}"

    def heading(self, row: int, column: int, first_shown: int) -> Piece:
        calendar = self.problem.calendar
        date = calendar.date(column)
        style = palette.ACCENT if column in self.legend.rest_days else palette.BOLD
        if row == -3:
            if date.day == 1 or (column == first_shown and calendar.date(column + 1).day > 1):
                return MONTHS[date.month - 1], style
            return "Hol" if calendar.is_holiday(column) else "", style
        return WEEKDAYS[date.weekday()][:2] if row == -2 else str(date.day), style

    def cell(self, row: int, column: int) -> Piece:
        if row >= self.rows:
            return self._total(row - self.rows, column)
        legend = self.legend
        person = self.people[row]
        width = self.widths[column]
        duties = self.scored.roster[person][column]
        cell = (person, column)
        text = ":" if column in legend.rest_days else "·"
        style = palette.QUIET
        if duties:
            text = legend.short(duties)
            style = palette.shift_style(self.problem.shift_of(duties[0]))
        elif absence := self.problem.absences.get(cell):
            text = absence.code.code[: max(2, legend.absence_width)]
            style = palette.PLAIN
        elif cell in legend.blocked or column not in self.problem.people[person].employed:
            text, style = "x", palette.PLAIN
        elif cell in legend.clinics:
            text, style = "c", palette.PLAIN
        changed = self.other is not None and self.other[person][column] != duties
        missed = self._marks(person).get(column)
        applies = {
            "!": missed == "!",
            "+": changed,
            "*": self.pins.get(cell) == duties,
            "~": missed == "~",
        }
        marks = "".join(mark for mark in applies if applies[mark])
        if missed == "!":
            style = palette.ALARM
        elif changed:
            style = (style if duties else palette.PLAIN) + palette.HEADING
        elif self.other is not None:  # only what differs is coloured
            style = palette.PLAIN if duties else palette.QUIET
        elif marks:
            style = (style if duties else palette.PLAIN) + palette.BOLD
        return text + marks[: max(1, width - cell_len(text))], style

    def _total(self, shift: int, day: int) -> Piece:
        every = self.footers < len(self.problem.shifts)
        counts = self._counts(day)
        posts = self.problem.all_posts if every else self.problem.shift_posts[shift]
        findings = [
            f
            for f in self.scored.verdict.days[day].findings
            if isinstance(f.term, Cover) and f.term.posts & posts
        ]
        mark = _mark(findings)
        return (
            f"{counts.total() if every else counts[shift]}{mark}",
            palette.ALARM if mark == "!" else palette.BOLD,
        )

    def left(self, row: int) -> Piece:
        if row < 0:
            return BLANK
        if row >= self.rows:
            shifts = self.problem.shifts
            title = "duty" if self.footers < len(shifts) else shifts[row - self.rows].code
            return f"on {title}".rjust(self.left_width - 1), palette.BOLD
        person = self.people[row]
        name = fitted(self.problem.people[person].name, self.left_width - 2)
        if self.scored.verdict.lines[person].broken:
            return f"{name}!", palette.BAD
        return name, palette.PLAIN

    def right(self, row: int) -> Piece:
        if row < 0:
            words = ("", "hours/", "contract") if any(self.legend.targets) else ("", "", "hours")
            return words[row].rjust(self.right_width - 1), palette.BOLD
        return (
            BLANK
            if row >= self.rows
            else (self._hours(self.people[row]).rjust(self.right_width - 1), palette.PLAIN)
        )


class ByDate(GridView):
    """A column for each post, and for each date as many rows as its fullest post needs."""

    headers, left_width = 2, 13

    def __init__(
        self, scored: Scored, legend: Legend, width: int, pins: Collection[tuple[int, int]]
    ) -> None:
        self.scored, self.legend, self.pins = scored, legend, pins
        self.problem = problem = scored.ward.problem
        self.on_duty = [holders(column) for column in zip(*scored.roster, strict=True)]
        self.gaps = unfilled(scored.verdict)
        asked = (
            problem.post(n.shift, n.area)
            for n in problem.demand
            if n.area is not None and n.high != 0
        )
        self.posts = sorted({*asked, *(post for day in self.on_duty for post in day)}) or [0]
        self.lines = [
            (day, depth)
            for day, held in enumerate(self.on_duty)
            for depth in range(
                max(
                    1,
                    *(
                        len(held.get(post, ())) + len(self.gaps.get((day, post), ()))
                        for post in self.posts
                    ),
                )
            )
        ]
        self.rows = len(self.lines)
        self.widths = [
            max(12, min(legend.name_width + 4, (width - self.left_width - 1) // len(self.posts)))
        ] * len(self.posts)

    def at(self, row: int, column: int) -> tuple[int | None, int, int]:
        """The person, if any, the day and the post."""
        (day, depth), post = self.lines[row], self.posts[column]
        people = self.on_duty[day].get(post, [])
        return people[depth] if depth < len(people) else None, day, post

    def cell(self, row: int, column: int) -> Piece:
        problem = self.problem
        post = self.posts[column]
        width = self.widths[column]
        if row < 0:
            shift = problem.shifts[problem.shift_of(post)]
            titles = shift.name or shift.code, problem.areas[problem.area_of(post)]
            return titles[row], palette.shift_style(problem.shift_of(post))
        person, day, _ = self.at(row, column)
        if person is None:
            gaps = self.gaps.get((day, post), [])[
                self.lines[row][1] - len(self.on_duty[day].get(post, ())) :
            ]
            return (f"{gaps[0]}!", palette.ALARM) if gaps else BLANK
        mark = _line_marks(self.scored, person).get(day, "")
        if mark != "!" and (person, day) in self.pins:
            mark = "*"
        name = fitted(problem.people[person].name, width - 2).rstrip()
        return name + mark, palette.ALARM if mark == "!" else palette.PLAIN

    def left(self, row: int) -> Piece:
        if row < 0 or self.lines[row][1]:
            return BLANK
        day = self.lines[row][0]
        label = self.problem.calendar.label(day)
        return (
            (f"{label}:", palette.ACCENT) if day in self.legend.rest_days else (label, palette.BOLD)
        )
