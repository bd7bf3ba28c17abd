"""The layout with a row for each date, a column for each shift, and names in the cells."""

import re
from itertools import pairwise

from rostertui.model.words import fold
from rostertui.starting.finding.days import DayFinder, Days, names_weekdays, with_weekdays
from rostertui.starting.finding.found import Found

_REMARKS = re.compile(r"(notes?|remarks?|comments?|obs|observac\w+|week|semana)\b")


def _weekday_column(found: Found, days: Days) -> int:
    rows = [row for row, after in pairwise([*days, 0]) if days[row] != days.get(after)]
    for column in found.texts[min(days)]:
        if names_weekdays([found.texts[row].get(column, "") for row in rows]):
            return column
    return 0


def read_dates_in_rows(found: Found, finder: DayFinder, date_column: int, days: Days) -> None:
    texts, first = found.texts, min(days)
    if weekday_column := _weekday_column(found, days):
        days = with_weekdays(days, {row: texts[row].get(weekday_column, "") for row in days})
    dated = finder.dated(days, found.place(first, date_column))
    found.dates += dated.values()
    above = [cells for row, cells in texts.items() if row < first and len(set(cells.values())) > 1]
    headings = above[-1] if above else {}
    for row, date in dated.items():
        for column in texts[row]:
            heading = headings.get(column, "Duty")
            if column in (date_column, weekday_column) or _REMARKS.match(fold(heading)):
                continue
            # The cell as typed, since a line break parts names too.
            text = found.readable(row, column)
            typed = str(found.sheet.cells.get((row, column), text)) if text else ""
            for name in re.split(r"[,;/+&\n]| and | e ", typed):
                if re.search(r"[^\W\d]", name):
                    mine = found.codes[found.person(" ".join(name.split()))]
                    mine[date] = f"{mine[date]}+{heading}" if date in mine else heading
