"""The old binary .xls, by xlrd."""

import datetime as dt
import io
from collections.abc import Sequence
from itertools import pairwise
from typing import Any

import xlrd

from rostertui.sheets.book import Address, Merge, Sheet, Unreadable, Value


def read_xls(data: bytes) -> list[Sheet]:
    book = xlrd.open_workbook(
        file_contents=data, formatting_info=True, ragged_rows=True, logfile=io.StringIO()
    )
    return [_sheet(book, sheet) for sheet in book.sheets()]


def _sheet(book: Any, sheet: Any) -> Sheet:
    cells: dict[Address, Value] = {}
    colours: dict[Address, str] = {}
    struck: dict[Address, str] = {}
    for row in range(sheet.nrows):
        for column, cell in enumerate(sheet.row(row)):
            if cell.value != "":
                cells[row + 1, column + 1] = _value(book, cell)
                runs = sheet.rich_text_runlist_map.get((row, column), ())
                if (rest := _unstruck(book, cell, runs)) is not None:
                    struck[row + 1, column + 1] = rest
            fill = book.xf_list[cell.xf_index].background
            if fill.fill_pattern and (rgb := book.colour_map.get(fill.pattern_colour_index)):
                colours[row + 1, column + 1] = bytes(rgb).hex().upper()
    merges = tuple(
        Merge(top + 1, left + 1, bottom, right) for top, bottom, left, right in sheet.merged_cells
    )
    comments = tuple((row + 1, column + 1) for row, column in sheet.cell_note_map)
    return Sheet(
        sheet.name,
        cells,
        merges,
        colours,
        bool(sheet.visibility),
        comments=comments,
        hidden_rows=frozenset(n + 1 for n, row in sheet.rowinfo_map.items() if row.hidden),
        hidden_columns=frozenset(n + 1 for n, column in sheet.colinfo_map.items() if column.hidden),
        struck=struck,
    )


def _unstruck(book: Any, cell: Any, runs: Sequence[tuple[int, int]]) -> str | None:
    """The text that is left, if any is struck. `runs` say where each further font starts."""
    fonts, text = {0: book.xf_list[cell.xf_index].font_index, **dict(runs)}, str(cell.value)
    parts = pairwise([*fonts, len(text)])
    kept = [
        text[start:stop] for start, stop in parts if not book.font_list[fonts[start]].struck_out
    ]
    return "".join(kept).strip() if len(kept) < len(fonts) else None


def _value(book: Any, cell: Any) -> Value:
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return Unreadable(xlrd.error_text_from_code.get(cell.value, "#ERROR"))
    if cell.ctype == xlrd.XL_CELL_BOOLEAN:
        return bool(cell.value)
    if cell.ctype == xlrd.XL_CELL_DATE and cell.value < 366:
        return dt.timedelta(days=cell.value)
    value: Value = cell.value
    return (
        xlrd.xldate_as_datetime(value, book.datemode) if cell.ctype == xlrd.XL_CELL_DATE else value
    )
