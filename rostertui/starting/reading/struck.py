"""What is struck through on a sheet no longer holds."""

import datetime as dt
from collections.abc import Iterable
from dataclasses import replace

from rostertui.sheets.book import Address, Sheet
from rostertui.starting.reading.days import length, runs_in
from rostertui.starting.reading.view import both_ways

_SHORTEST_COUNT = 5


def _dating_cells(sheet: Sheet, among: Iterable[Address]) -> set[Address]:
    """Dates, and numbers that count through the days or, unlike a code, come once in their row."""
    rows, _ = views = both_ways(sheet)
    runs = ((v, n, run) for v in views for n, texts in v.lines.items() for run in runs_in(texts))
    counting = {
        view.cell(n, at) for view, n, run in runs if length(run) >= _SHORTEST_COUNT for at in run
    }
    return {
        at
        for at in among
        if isinstance(value := sheet.cells.get(at), dt.date)
        or isinstance(value, int | float)
        and (at in counting or [*rows.lines[at[0]].values()].count(rows.text(*at)) == 1)
    }


def without_struck(sheet: Sheet) -> Sheet:
    """Dates stay: people cross off the days that have passed."""
    if not sheet.struck:
        return sheet
    staying = _dating_cells(sheet, sheet.struck)
    struck = {at: text for at, text in sheet.struck.items() if at not in staying}
    cells = {at: value for at, value in {**sheet.cells, **struck}.items() if value != ""}
    return replace(sheet, cells=cells) if struck else sheet
