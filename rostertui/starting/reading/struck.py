"""What is struck through on a sheet no longer holds."""

import datetime as dt
import io
import re
import warnings
import zipfile
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache
from typing import Any

import openpyxl
from openpyxl.cell.rich_text import CellRichText, TextBlock

from rostertui.sheets.book import Address, Sheet
from rostertui.starting.reading.days import length, runs_in
from rostertui.starting.reading.view import both_ways

_SHORTEST_COUNT = 5
_STRIKE = re.compile(rb'<(?:\w+:)?strike\b(?! val="(?:0|false)")')


def _rest(cell: Any) -> str | None:
    """The text that is left, if any is struck."""
    whole = bool(cell.font and cell.font.strike)
    if not isinstance(cell.value, CellRichText):
        return "" if whole else None
    runs = [(str(r), r.font.strike if isinstance(r, TextBlock) else whole) for r in cell.value]
    kept = [text for text, struck in runs if not struck]
    return "".join(kept).strip() if len(kept) < len(runs) else None


@lru_cache(maxsize=4)
def _struck(data: bytes) -> Mapping[str, Mapping[Address, str]]:
    """By sheet. Only .xlsx is looked into, and only if its fonts can be read."""
    with suppress(zipfile.BadZipFile, OSError, KeyError, TypeError, ValueError, IndexError):
        archive = zipfile.ZipFile(io.BytesIO(data))
        parts = (name for name in archive.namelist() if re.fullmatch(r"xl/.*\.xml", name))
        if any(_STRIKE.search(archive.read(name)) for name in parts):
            with warnings.catch_warnings(action="ignore"):
                book = openpyxl.load_workbook(io.BytesIO(data), data_only=True, rich_text=True)
            return {
                sheet.title: {
                    at: rest
                    for at, cell in sheet._cells.items()
                    if cell.value is not None and (rest := _rest(cell)) is not None
                }
                for sheet in book.worksheets
            }
    return {}


def struck_cells(sheet: Sheet) -> Mapping[Address, str]:
    return _struck(sheet.source.data).get(sheet.read_as, {}) if sheet.source else {}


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
    if not (found := struck_cells(sheet)):
        return sheet
    staying = _dating_cells(sheet, found)
    struck = {at: text for at, text in found.items() if at not in staying}
    cells = {at: value for at, value in {**sheet.cells, **struck}.items() if value != ""}
    return replace(sheet, cells=cells) if struck else sheet
