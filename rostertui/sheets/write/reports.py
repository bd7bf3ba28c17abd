"""The sheets beside the Roster: by day, by person, the front, problems and changes."""

from collections import Counter
from itertools import chain

import numpy as np

from moea.shortlist import normalised
from rostertui.model.problem import differences
from rostertui.model.words import counted
from rostertui.rules.contracts import period_target
from rostertui.rules.explainer import holders
from rostertui.rules.summary import clinics, minutes_worked, unfilled
from rostertui.sheets.book import Value
from rostertui.sheets.write import canvas as looks
from rostertui.sheets.write.canvas import Canvas, width_for
from rostertui.sheets.write.shown import Export
from rostertui.sheets.write.wall import Wall, shift_colour

_TOP = 3
_NUMBER = looks.CENTRED | {"num_format": "0.0"}
_MOST_CHARTED = 9


def write_by_day(canvas: Canvas, export: Export) -> None:
    problem, calendar = export.problem, export.problem.calendar
    page = canvas.report(
        "By day",
        export.title,
        "Who is on each shift. Edits to the Roster sheet show here after the next export.",
    )
    days = [holders(line[day] for line in export.roster) for day in calendar.days]
    gaps = unfilled(export.chosen.verdict)
    in_clinic = clinics(problem)
    posts = sorted({*chain(*days), *(post for _, post in gaps)})
    canvas.put(page, _TOP, 0, "Date", looks.HEADER)
    for column, post in enumerate(posts, 1):
        shift = problem.shifts[problem.shift_of(post)]
        heading = f"{shift.name or shift.code}\n{problem.areas[problem.area_of(post)]}".strip()
        canvas.put(
            page,
            _TOP,
            column,
            heading,
            looks.HEADER
            | {"bg_color": shift_colour(problem.shift_of(post)), "font_color": "black"},
        )
    if in_clinic:
        canvas.put(page, _TOP, len(posts) + 1, "Clinic", looks.HEADER)
    names = [person.name for person in problem.people]
    width = min(48, max(width_for(names, 16, 40), 130 / max(1, len(posts))))
    for day, on_duty in enumerate(days):
        look = (
            looks.BOX
            | {"text_wrap": True}
            | ({} if calendar.is_business(day) else {"bg_color": looks.WEEKEND})
        )
        canvas.put(
            page,
            _TOP + 1 + day,
            0,
            calendar.date(day),
            look | {"num_format": "ddd d\\ mmm", "bold": True, "align": "left"},
        )
        cells = [
            ", ".join([*(names[p] for p in on_duty.get(post, ())), *gaps.get((day, post), ())])
            for post in posts
        ]
        for column, (post, text) in enumerate(zip(posts, cells, strict=True), 1):
            canvas.put(
                page,
                _TOP + 1 + day,
                column,
                text,
                look | ({"font_color": looks.ALARM, "bold": True} if (day, post) in gaps else {}),
            )
        if in_clinic:
            cells.append(
                ", ".join(
                    f"{names[p]} ({codes})" for (p, d), codes in in_clinic.items() if d == day
                )
            )
            canvas.put(page, _TOP + 1 + day, len(cells), cells[-1], look)
        page.set_row(
            _TOP + 1 + day,
            min(400, 3 + 15 * (1 + int(max(map(len, cells), default=0) * 1.1 // width))),
        )
    page.set_row(_TOP, 32)
    page.set_column(0, 0, 13)
    page.set_column(1, len(posts) + 1, width)
    page.freeze_panes(_TOP + 1, 1)
    page.repeat_rows(_TOP)


def write_people(canvas: Canvas, export: Export, wall: Wall) -> None:
    problem, loads = export.problem, export.chosen.loads
    page = canvas.report(
        "People", export.title, "What the roster asks of each person. In the aims, lower is better."
    )
    headings = ["Name", "Hours", "Contract", "Over or under"]
    for each in export.fairness:
        headings += [
            f"{each.rule.label}: {what}"
            for what in ("worked", "fair share", "earlier total", "earlier share")
        ]
    headings += [
        f"{o.name} ({counted(2, load.unit)[2:]})"
        for o, load in zip(problem.objectives, loads, strict=True)
    ]
    canvas.put_row(page, _TOP, headings, looks.HEADER)
    for person, line in enumerate(export.roster):
        row = _TOP + 1 + person
        target = period_target(problem, person)
        hours = minutes_worked(problem, line) / 60
        values: list[Value | None] = [None if target is None else target / 60, None]
        for each in export.fairness:
            values += [each.count(line), *each.shares.get(person, (None,) * 3)]
        canvas.put(page, row, 0, problem.people[person].name, looks.BOX | {"bold": True})
        canvas.formula(page, row, 1, f"={wall.hours_cell(person)}", hours, _NUMBER)
        canvas.put_row(page, row, [*values, *(load.amounts[person] for load in loads)], _NUMBER, 2)
        if target is not None:
            canvas.formula(
                page,
                row,
                3,
                f"=B{row + 1}-C{row + 1}",
                hours - target / 60,
                _NUMBER | {"num_format": "+0.0;-0.0;0"},
            )
    page.set_row(_TOP, 62)
    page.set_column(0, 0, width_for((person.name for person in problem.people), 14, 32))
    page.set_column(1, len(headings), 13)
    page.freeze_panes(_TOP + 1, 1)
    page.repeat_rows(_TOP)


def write_front(canvas: Canvas, export: Export) -> None:
    names = [objective.name for objective in export.problem.objectives]
    rosters = export.rosters
    page = canvas.report(
        "Front",
        "The rosters to choose from",
        "Lower scores are better. For another: rostertui export FILE -o OUT --roster NUMBER.",
    )
    top, scaled_from = _TOP + 19, 4 + len(names)
    scaled = normalised(np.array([each.verdict.values for each in rosters]))
    canvas.put_row(
        page,
        top,
        [
            "Roster",
            "Good for",
            "Found by",
            "Hard rules",
            *names,
            *(f"{name} (0 best, 100 worst)" for name in names),
        ],
        looks.HEADER,
    )
    for position, each in enumerate(rosters):
        row = top + 1 + position
        look = looks.CENTRED | (
            {"bold": True, "bg_color": looks.REVIEW} if position == export.position else {}
        )
        canvas.put_row(page, row, [position + 1, each.label, each.origin, each.status], look)
        canvas.put_row(page, row, each.verdict.values, look | {"num_format": "0.00"}, 4)
        canvas.put_row(
            page,
            row,
            (100 * scaled[position]).tolist(),
            look | {"num_format": "0", "font_color": "#666666"},
            scaled_from,
        )
    chart = canvas.book.add_chart({"type": "column"})
    last = top + min(len(rosters), _MOST_CHARTED)
    varied = len(rosters) > 1
    for k in range(len(names)):
        column = scaled_from + k if varied else 4 + k
        chart.add_series(
            {
                "name": [page.name, top, 4 + k],
                "categories": [page.name, top + 1, 0, last, 0],
                "values": [page.name, top + 1, column, last, column],
                "gap": 80,
            }
        )
    chart.set_title(
        {"name": "What each roster gives up (shorter is better)", "name_font": {"size": 12}}
    )
    chart.set_x_axis({"name": "Roster"})
    chart.set_y_axis(
        {
            "name": "0 = best of all, 100 = worst" if varied else "Score",
            "min": 0,
            "max": 100 if varied else None,
            "major_gridlines": {"visible": True, "line": {"color": "#E0E0E0"}},
        }
    )
    chart.set_legend({"position": "bottom"})
    chart.set_size({"width": 900, "height": 355})
    page.insert_chart(_TOP, 0, chart)
    page.set_row(top, 62)
    page.set_column(1, 1, width_for((each.label for each in rosters), 12, 40))
    page.set_column(
        2, 3, width_for((text for each in rosters for text in (each.origin, each.status)), 11, 30)
    )
    page.set_column(4, scaled_from + len(names), 14)
    page.fit_to_pages(1, 1)


def write_problems(canvas: Canvas, export: Export) -> None:
    verdict = export.chosen.verdict
    page = canvas.report(
        "Problems",
        "This roster is not valid",
        "Mend the inputs and search again, or fill the gaps by hand.",
    )
    lines = [
        *export.trouble,
        "What this roster breaks:",
        *(f"- {verdict.tell(finding)}" for finding in verdict.broken),
    ]
    page.set_column(0, 0, 120)
    page.print_area(0, 0, _TOP + len(lines), 0)
    page.set_tab_color(looks.ALARM)
    for row, line in enumerate(lines, _TOP):
        canvas.put(
            page,
            row,
            0,
            line.removeprefix("- "),
            {"text_wrap": True, "valign": "top", "indent": 1} if line[0] == "-" else {"bold": True},
        )
        page.set_row(row, 3 + 15 * (1 + len(line) // 115))


def write_changes(canvas: Canvas, export: Export) -> None:
    problem = export.problem
    before = export.before or export.roster
    cells = differences(before, export.roster)
    people = counted(len(Counter(person for person, _ in cells)), "person")
    page = canvas.report(
        "Changes",
        export.title,
        f"{counted(len(cells), 'change')} to the posted roster, for {people}.",
    )
    canvas.put_row(page, _TOP, ["Name", "Date", "Was", "Now"], looks.HEADER)
    for row, (person, day) in enumerate(cells, _TOP + 1):
        was, now = (
            problem.duties_code(roster[person][day]) or "off" for roster in (before, export.roster)
        )
        if (absence := problem.absences.get((person, day))) and not export.roster[person][day]:
            now = absence.code.code
        canvas.put_row(
            page,
            row,
            [problem.people[person].name, problem.calendar.label(day), was, now],
            looks.BOX,
        )
    page.set_column(0, 3, 24)
