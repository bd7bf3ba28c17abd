"""Finding the grid in a roster that was not made by us."""

import datetime as dt
from collections import defaultdict

from rostertui.sheets.book import Sheet
from rostertui.sheets.table import Texts, tidy
from rostertui.starting.finding.dates_in_rows import read_dates_in_rows
from rostertui.starting.finding.days import DayFinder
from rostertui.starting.finding.found import Found
from rostertui.starting.finding.people_in_rows import PeopleInRows


def find_grid(sheet: Sheet, file_name: str, expected: dt.date | None) -> Found:
    """`expected` is a day in the month that the roster is probably for."""
    found = Found(sheet, tidy(sheet))
    finder = DayFinder(found, file_name, expected)
    columns: Texts = defaultdict(dict)
    for row, cells in found.texts.items():
        for column, text in cells.items():
            columns[column][row] = text
    # A column of staff numbers counts up too, so a row of days is preferred.
    if across := {row: days for row, cells in found.texts.items() if (days := finder.run(cells))}:
        PeopleInRows(found, finder, across).read()
    elif down := {at: days for at in sorted(columns) if (days := finder.run(columns[at]))}:
        column = max(down, key=lambda each: len(down[each]))
        read_dates_in_rows(found, finder, column, down[column])
    found.dates = sorted(set(found.dates))
    return found
