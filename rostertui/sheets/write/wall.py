"""The Roster sheet: people by days, for the wall. Its totals are formulas, so they follow edits."""

from collections import Counter
from typing import Any

from xlsxwriter.utility import xl_range, xl_rowcol_to_cell

from rostertui.model.calendar import DAY_MINUTES, MONTHS, WEEKDAYS
from rostertui.model.problem import Duties, Problem, Shift, differences
from rostertui.rules.contracts import minutes_credited, period_target
from rostertui.rules.marks import clinics
from rostertui.rules.terms import Cover
from rostertui.sheets import schema
from rostertui.sheets.book import Value, clock_text
from rostertui.sheets.read.grid import day_columns, person_rows
from rostertui.sheets.read.rosters import CLINIC, FOOTER
from rostertui.sheets.table import Report, Table
from rostertui.sheets.write import canvas as looks
from rostertui.sheets.write.canvas import Canvas, Look, width_for
from rostertui.sheets.write.shown import Export

_HEADER_ROW, _FIRST_ROW = 3, 4
_CHANGED: Look = {"border": 5, "border_color": looks.ALARM, "bold": True}
_ABSENT: Look = {"bg_color": "#F2F2F2", "font_color": "#666666", "italic": True}
_TOTAL = looks.CENTRED | {"bg_color": "#F7F7F7"}
_DAYS_A_PAGE = 31
_WIDTH_A_PAGE = 170  # in characters
_POINTS_DOWN_PER_WIDTH = 3.7  # the shape of a landscape page, for a character's width


def shift_colour(shift: int) -> str:
    return looks.SHIFT_COLOURS[shift % len(looks.SHIFT_COLOURS)]


def _stacked(problem: Problem, duties: Duties) -> str:
    """A long code on several lines, which keeps the columns narrow and the print large."""
    if len(code := problem.duties_code(duties)) <= 5:
        return code
    return "+\n".join(problem.post_code(post).replace("@", "\n@", 1) for post in duties)


def _finds(code: str, cells: str) -> str:
    """True where a cell such as `M@ICU+T` holds the shift."""
    needle = "+" + code.replace(" ", "").replace("(", "@").replace('"', '""') + "@"
    unspaced = f'SUBSTITUTE(CLEAN({cells})," ","")'
    spelt = f'SUBSTITUTE(SUBSTITUTE({unspaced},"+","@+"),"(","@")'
    return f'ISNUMBER(FIND(UPPER("{needle}"),UPPER("+"&{spelt}&"@")))'


def times_text(start: int, end: int) -> str:
    """`21:30–07:30`, and `07:00–13:00 +1` where the times alone would mislead."""
    text = "–".join(clock_text(60 * (minute % DAY_MINUTES)) for minute in (start, end))
    return f"{text} +{end // DAY_MINUTES}" if end - start >= DAY_MINUTES else text


def _times(shift: Shift) -> str:
    if shift.start is None or shift.end is None:
        return ""
    return times_text(shift.start, shift.end)


class Wall:
    def __init__(self, canvas: Canvas, export: Export, posted: str = "") -> None:
        """A sheet for the staff has a `posted` remark, and leaves out everyone's hours."""
        self.canvas = canvas
        self.accounts = () if posted else schema.ROSTER_TOTALS
        self.export = export
        self.problem = export.problem
        people = len(self.problem.people)
        self.days = self.problem.calendar.length
        self.last_row = _FIRST_ROW + people - 1
        self.footer = _FIRST_ROW + people + 1
        self.hours_column = 1 + self.days + len(self.problem.shifts)
        self.legend = self.footer + len(self.problem.shifts) + 2
        remark = posted or (
            f"Roster {export.position + 1}, {export.chosen.status} when exported. "
            "After edits, run: rostertui check."
        )
        self.page: Any = canvas.report(schema.ROSTER.name, export.title, remark)
        self._header()
        self._cells()
        self._live_colours()
        self._shift_counts()
        if self.accounts:
            self._hours()
        self._day_totals()
        self._legend()
        self._users_columns()
        self._page_set_up()

    def hours_cell(self, person: int) -> str:
        return f"{self.page.name}!{xl_rowcol_to_cell(_FIRST_ROW + person, self.hours_column)}"

    def _header(self) -> None:
        calendar, put = self.problem.calendar, self.canvas.put
        put(self.page, _HEADER_ROW, 0, "Name", looks.HEADER | {"align": "left"})
        for day in calendar.days:
            look = looks.HEADER if calendar.is_business(day) else looks.WEEKEND_HEADER
            date = calendar.date(day)
            weekday = WEEKDAYS[calendar.weekday(day)] + ("*" if calendar.is_holiday(day) else "")
            month = f"{MONTHS[date.month - 1]}\n" if date.day == 1 or not day % _DAYS_A_PAGE else ""
            put(
                self.page,
                _HEADER_ROW - 1,
                1 + day,
                month + weekday,
                look | {"font_size": 8, "valign": "bottom"},
            )
            put(self.page, _HEADER_ROW, 1 + day, date, look | {"num_format": "d"})
        counts = [schema.COUNT_MARK + shift.code for shift in self.problem.shifts]
        totals = [*counts, *self.accounts]
        self.canvas.put_row(
            self.page, _HEADER_ROW, totals, looks.HEADER | {"font_size": 9}, 1 + self.days
        )
        self.page.set_row(_HEADER_ROW - 1, 24)
        self.page.set_column(
            0, 0, 1.1 * width_for((person.name for person in self.problem.people), 13, 32)
        )
        self.page.set_column(1 + self.days, self.hours_column - 1, width_for(counts, 4, 10))
        self.page.set_column(self.hours_column, self.hours_column + 2, 8)

    def _cells(self) -> None:
        problem, export, longest, heights = self.problem, self.export, 1, []
        changed = set(differences(export.before, export.roster)) if export.before else set()
        in_clinic = clinics(problem)
        for person, line in enumerate(export.roster):
            self.canvas.put(
                self.page,
                _FIRST_ROW + person,
                0,
                problem.people[person].name,
                looks.BOX | {"bold": True},
            )
            most_lines = 1
            for day, duties in enumerate(line):
                look = looks.CENTRED | looks.TEXT | {"font_size": 9, "text_wrap": True}
                text = _stacked(problem, duties)
                if duties:
                    look["bg_color"] = shift_colour(problem.shift_of(duties[0]))
                elif absence := problem.absences.get((person, day)):
                    look, text = look | _ABSENT, absence.code.code
                elif not problem.calendar.is_business(day):
                    look["bg_color"] = looks.WEEKEND
                leave = [code.code for code in problem.part_day_leave(person, day)]
                text = "+\n".join(filter(None, [*leave, text]))
                text = f"{text}\n{CLINIC}".strip() if (person, day) in in_clinic else text
                self.canvas.put(
                    self.page,
                    _FIRST_ROW + person,
                    1 + day,
                    text,
                    look | _CHANGED if (person, day) in changed else look,
                )
                longest = max(longest, *map(len, text.split("\n")))
                most_lines = max(most_lines, 1 + text.count("\n"))
            heights.append(5 + 12.5 * most_lines)
        width = min(16, max(4.3, 0.9 * longest + 1))
        self.page.set_column(1, self.days, width)
        self._fill_page(width, heights)

    def _fill_page(self, day_width: float, heights: list[float]) -> None:
        """As many pages across as keep the print legible, and rows tall enough to fill them."""
        fixed = 50 + 5 * len(self.problem.shifts)
        across = max(1, round(self.days * day_width / _WIDTH_A_PAGE))
        page_height = _POINTS_DOWN_PER_WIDTH * (fixed + self.days * day_width) / across
        room = page_height - 15 * (2 * len(self.problem.shifts) + 12)
        for row, height in enumerate(heights, _FIRST_ROW):
            self.page.set_row(row, height * min(1.8, max(1, room / sum(heights))))
        self.page.fit_to_pages(across, 1 if sum(heights) <= 1.35 * room else 0)

    def _live_colours(self) -> None:
        """The cells' own fills suit any viewer; these keep the colours right after an edit."""
        problem = self.problem
        area = (_FIRST_ROW, 1, self.last_row, self.days)
        corner = xl_rowcol_to_cell(_FIRST_ROW, 1)
        rules = [
            (_finds(shift.code, corner), shift_colour(number))
            for number, shift in enumerate(problem.shifts)
        ]
        weekend = [
            f"WEEKDAY(B${_HEADER_ROW + 1},2)={day + 1}" for day in sorted(problem.calendar.weekend)
        ]
        rest_day = ",".join([*weekend, f'RIGHT(B${_HEADER_ROW})="*"'])
        rules += [(f'AND({corner}="",OR({rest_day}))', looks.WEEKEND), (f'{corner}=""', "#FFFFFF")]
        for criteria, colour in rules:
            shade = self.canvas.book.add_format({"bg_color": colour})
            self.page.conditional_format(
                *area,
                {
                    "type": "formula",
                    "criteria": f"={criteria}",
                    "format": shade,
                    "stop_if_true": True,
                },
            )

    def _shift_counts(self) -> None:
        problem, formula = self.problem, self.canvas.formula
        for person, line in enumerate(self.export.roster):
            row = _FIRST_ROW + person
            counts = Counter(
                shift for duties in line for shift in set(map(problem.shift_of, duties))
            )
            for number, shift in enumerate(problem.shifts):
                column = 1 + self.days + number
                formula(
                    self.page,
                    row,
                    column,
                    f"=SUMPRODUCT(--{_finds(shift.code, xl_range(row, 1, row, self.days))})",
                    counts[number],
                    _TOTAL,
                )

    def _hours(self) -> None:
        """As credited towards the contract, by the counts of shifts and the legend's hours."""
        problem, formula = self.problem, self.canvas.formula
        for person, line in enumerate(self.export.roster):
            row = _FIRST_ROW + person
            products = [
                xl_rowcol_to_cell(row, 1 + self.days + number)
                + "*"
                + xl_rowcol_to_cell(self.legend + 1 + number, 2, True, True)
                for number in range(len(problem.shifts))
            ]
            hours = minutes_credited(problem, line) / 60
            target = period_target(problem, person)
            formula(
                self.page,
                row,
                self.hours_column,
                "=" + "+".join(products),
                hours,
                _TOTAL | {"bold": True},
            )
            self.canvas.put_row(self.page, row, [None, None], _TOTAL, self.hours_column + 1)
            if target is not None:
                worked, due = (xl_rowcol_to_cell(row, self.hours_column + step) for step in (0, 1))
                self.canvas.put(
                    self.page,
                    row,
                    self.hours_column + 1,
                    target / 60,
                    _TOTAL | {"num_format": "0.0"},
                )
                formula(
                    self.page,
                    row,
                    self.hours_column + 2,
                    f"={worked}-{due}",
                    hours - target / 60,
                    _TOTAL | {"num_format": "+0.0;-0.0;0"},
                )

    def _day_totals(self) -> None:
        problem = self.problem
        self.canvas.put(self.page, self.footer, 0, FOOTER, {"bold": True})
        short = {
            (term.day, problem.shift_of(min(term.own_posts)))
            for term, _ in self.export.chosen.verdict.broken
            if isinstance(term, Cover) and not term.whole and not term.escorts
        }
        for day in problem.calendar.days:
            counts = Counter(
                s
                for line in self.export.roster
                if line[day]
                for s in set(map(problem.shift_of, line[day]))
            )
            cells = xl_range(_FIRST_ROW, 1 + day, self.last_row, 1 + day)
            for number, shift in enumerate(problem.shifts):
                look = _TOTAL | (
                    {"bg_color": looks.ALARM, "font_color": "white", "bold": True}
                    if (day, number) in short
                    else {}
                )
                self.canvas.formula(
                    self.page,
                    self.footer + 1 + number,
                    1 + day,
                    f"=SUMPRODUCT(--{_finds(shift.code, cells)})",
                    counts[number],
                    look,
                )
        for number, shift in enumerate(problem.shifts):
            self.canvas.put(
                self.page,
                self.footer + 1 + number,
                0,
                shift.name or shift.code,
                looks.BOX | {"bg_color": shift_colour(number)},
            )

    def _legend(self) -> None:
        problem = self.problem
        put = self.canvas.put
        small = {"font_size": 9}
        self.canvas.put_row(
            self.page, self.legend, ["Legend", "code", "hours"], small | {"bold": True}
        )
        entries: list[tuple[Value, Value, Value | None, str, Look]] = [
            (s.name or s.code, s.code, s.credited / 60, _times(s), {"bg_color": shift_colour(n)})
            for n, s in enumerate(problem.shifts)
        ]
        away = [(day, absence.code) for (_, day), absence in problem.absences.items()]
        away += [
            (at[1], code) for at in problem.appointments for code in problem.part_day_leave(*at)
        ]
        codes = dict.fromkeys(code for day, code in away if day in problem.calendar.days)
        entries += [(code.name or code.code, code.code, None, "", _ABSENT) for code in codes]
        if any(map(problem.calendar.is_holiday, problem.calendar.days)):
            entries.append(("Public holiday", "*", None, "", {}))
        if self.export.before:
            entries.append(("Changed", "", None, "since the posted roster", _CHANGED))
        for row, (name, code, hours, remark, look) in enumerate(entries, self.legend + 1):
            put(self.page, row, 0, name, looks.BOX)
            put(self.page, row, 1, code, looks.CENTRED | small | look)
            put(self.page, row, 2, hours, small | {"align": "center"})
            put(self.page, row, 3, remark, small)

    def _users_columns(self) -> None:
        """Columns that the user added to an earlier export's Roster sheet come along."""
        workbook = self.export.workbook
        old = workbook.tables.get(schema.ROSTER.name)
        if not old or not old.usable:
            return
        table = Table(old.sheet, old.kind, Report())
        days = day_columns(table, self.problem.calendar, workbook.dates)
        extra = [
            c for c, text in table.others.items() if c not in days and not schema.heads_totals(text)
        ]
        people = person_rows(table, workbook.context(), []) if extra else ()
        rows = {_FIRST_ROW + person: row.number for person, row in reversed(list(people))} | {
            _HEADER_ROW: table.header
        }
        for row, old_row in rows.items():
            values = [old.sheet.cells.get((old_row, column)) for column in extra]
            self.canvas.put_row(
                self.page,
                row,
                values,
                looks.HEADER if row == _HEADER_ROW else looks.BOX,
                self.hours_column + 3,
            )

    def _page_set_up(self) -> None:
        self.page.freeze_panes(_FIRST_ROW, 1)
        self.page.repeat_rows(_HEADER_ROW - 1, _HEADER_ROW)
        self.page.repeat_columns(0)
