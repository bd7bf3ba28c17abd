"""The old binary .xls, by xlrd."""

import datetime as dt
import io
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
    fills: dict[Address, str] = {}
    for row in range(sheet.nrows):
        for column, cell in enumerate(sheet.row(row)):
            if cell.value != "":
                cells[row + 1, column + 1] = _value(book, cell)
            elif (background := book.xf_list[cell.xf_index].background).fill_pattern:
                fills[row + 1, column + 1] = str(background.pattern_colour_index)
    merges = tuple(
        Merge(top + 1, left + 1, bottom, right) for top, bottom, left, right in sheet.merged_cells
    )
    comments = tuple((row + 1, column + 1) for row, column in sheet.cell_note_map)
    return Sheet(sheet.name, cells, merges, fills, bool(sheet.visibility), comments=comments)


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
