""".xlsx and .xlsm, streamed by openpyxl."""

import io
import re
import warnings
from html import unescape
from typing import Any

import openpyxl
from openpyxl.packaging.relationship import get_dependents, get_rels_path
from openpyxl.utils.cell import coordinate_to_tuple, range_boundaries
from openpyxl.xml.constants import COMMENTS_NS

from rostertui.sheets import limits
from rostertui.sheets.book import Address, Merge, Sheet, Unreadable, Value

_COMMENT = re.compile(rb'comment [^<>]*?ref="([A-Z]+\d+)"')
_MERGE = re.compile(rb'mergeCell ref="([A-Z]+\d+:[A-Z]+\d+)"')
# openpyxl gives None for a formula without a value, just as for an empty cell.
_UNCALCULATED = re.compile(
    rb"<c ([^<>]*)>\s*<f\b[^<>]*(?:/>|>([^<]*)</f>)\s*(<v ?/>|<v></v>)?\s*</c>"
)


def read_xlsx(data: bytes) -> list[Sheet]:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        book = openpyxl.load_workbook(
            io.BytesIO(data), read_only=True, data_only=True, keep_links=False
        )
        return [_sheet(sheet) for sheet in book.worksheets]


def _sheet(sheet: Any) -> Sheet:
    cells: dict[Address, Value] = {}
    fills: dict[Address, str] = {}
    sheet.reset_dimensions()  # files misstate their size
    for row in sheet.iter_rows():
        for cell in row:
            if cell.value is not None:
                value = Unreadable(str(cell.value)) if cell.data_type == "e" else cell.value
                cells[cell.row, cell.column] = (
                    _unescaped(value) if isinstance(value, str) else value
                )
            elif getattr(cell, "has_style", False) and getattr(cell.fill, "fill_type", None):
                fills[cell.row, cell.column] = str(cell.fill.fgColor.value)
        if len(cells) > limits.CELLS:
            raise limits.too_large(sheet.title)
    with sheet._get_source() as source:
        xml = source.read()
    for attributes, formula, empty_value in _UNCALCULATED.findall(xml):
        address = re.search(rb'\br="(\w+)"', attributes)
        if address and not (empty_value and b't="str"' in attributes):  # which is a calculated ""
            cells[coordinate_to_tuple(address[1].decode())] = Unreadable(
                f"={unescape(formula.decode())}"
            )
    bounds: Any = (range_boundaries(found.decode()) for found in _MERGE.findall(xml))
    merges = tuple(Merge(top, left, bottom, right) for left, top, right, bottom in bounds)
    hidden = sheet.sheet_state != "visible"
    return Sheet(sheet.title, cells, merges, fills, hidden, comments=_comments(sheet))


def _comments(sheet: Any) -> tuple[Address, ...]:
    """openpyxl leaves them out when it streams."""
    archive, links = sheet.parent._archive, get_rels_path(sheet._worksheet_path)
    parts = get_dependents(archive, links).find(COMMENTS_NS) if links in archive.namelist() else ()
    found = (ref for part in parts for ref in _COMMENT.findall(archive.read(part.target)))
    return tuple(coordinate_to_tuple(ref.decode()) for ref in found)


def _unescaped(text: str) -> str:
    """The format spells a control character as _x000D_."""
    return (
        re.sub(r"_x00([01][0-9A-F])_", lambda m: chr(int(m[1], 16)), text)
        if "_x00" in text
        else text
    )
