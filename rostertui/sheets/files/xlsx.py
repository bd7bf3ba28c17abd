""".xlsx and .xlsm. openpyxl opens the workbook, but its cells are read here, in half the time."""

import datetime as dt
import io
import re
import warnings
import zipfile
from collections.abc import Callable, Iterator, Mapping
from functools import partial
from string import digits
from typing import Any, cast

import openpyxl
from lxml import etree
from openpyxl.packaging.relationship import get_dependents, get_rels_path
from openpyxl.utils.cell import column_index_from_string, coordinate_to_tuple, range_boundaries
from openpyxl.utils.datetime import MAC_EPOCH, from_excel, from_ISO8601
from openpyxl.xml.constants import COMMENTS_NS, SHEET_MAIN_NS

from rostertui.sheets import limits
from rostertui.sheets.book import Address, Merge, Sheet, Unreadable, Value
from rostertui.sheets.files.colours import Palette
from rostertui.sheets.files.strikes import Strikes

_COMMENT = re.compile(rb'comment [^<>]*?ref="([A-Z]+\d+)"')
_MERGE = re.compile(rb'mergeCell ref="([A-Z]+\d+:[A-Z]+\d+)"')
_ROW, _CELL, _VALUE, _FORMULA, _INLINE, _RUN, _TEXT = (
    f"{{{SHEET_MAIN_NS}}}{tag}" for tag in ("row", "c", "v", "f", "is", "r", "t")
)
_HIDDEN = re.compile(rb'<(?:\w+:)?(row|col) ([^<>]*\bhidden="(?:1|true)"[^<>]*)>')
_STRICT = b"http://purl.oclc.org/ooxml/"
_STRICT_NAME = re.compile(rb'(?<=")' + re.escape(_STRICT) + rb"(\w+)/")


def _repacked(data: bytes, change: Callable[[str, bytes], bytes]) -> bytes:
    archive, packed = zipfile.ZipFile(io.BytesIO(data)), io.BytesIO()
    with zipfile.ZipFile(packed, "w") as copy:
        for name in archive.namelist():
            copy.writestr(name, change(name, archive.read(name)))
    return packed.getvalue()


def transitional(data: bytes) -> bytes:
    """Strict Open XML as the usual kind, from which it differs in little but its namespaces."""

    def usual(name: str, part: bytes) -> bytes:
        if not name.endswith((".xml", ".rels")):
            return part
        part = _STRICT_NAME.sub(rb"http://schemas.openxmlformats.org/\1/2006/", part)
        part = re.sub(rb'(/extended|/custom)Properties"', rb'\1-properties"', part)
        return part.replace(b' conformance="strict"', b"")

    archive = zipfile.ZipFile(io.BytesIO(data))
    is_strict = any(_STRICT in archive.read(n) for n in archive.namelist() if n.endswith(".rels"))
    return _repacked(data, usual) if is_strict else data


def _with_plain_styles(name: str, part: bytes) -> bytes:
    """Only what we read. openpyxl refuses much that other programs put in the rest."""
    if not name.endswith("styles.xml"):
        return part
    root = etree.fromstring(part, etree.XMLParser(resolve_entities=False))
    etree.strip_elements(root, "{*}extLst", "{*}dxfs", "{*}alignment", "{*}tableStyles")
    for each in root.findall("{*}fonts/*") + root.findall("{*}borders/*"):
        strikes = each.findall("{*}strike")
        each.clear()
        each.extend(strikes)
    for fill in root.iterfind("{*}fills/*"):
        if not len(fill):
            etree.SubElement(fill, fill.tag.replace("}fill", "}patternFill"))
    return etree.tostring(root)


def _load(data: bytes) -> Any:
    load = partial(openpyxl.load_workbook, read_only=True, data_only=True, keep_links=False)
    try:
        return load(io.BytesIO(data))
    except (TypeError, ValueError):
        return load(io.BytesIO(_repacked(data, _with_plain_styles)))


def read_xlsx(data: bytes) -> list[Sheet]:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        book = _load(transitional(data))
        palette = Palette(book.loaded_theme, book._colors)
        fills = [palette.of_fill(fill) for fill in book._fills]
        by_style = {n: c for n, style in enumerate(book._cell_styles) if (c := fills[style.fillId])}
        by_style.pop(0, None)  # the style of every cell that has none
        strikes = Strikes(book)
        return [_sheet(sheet, by_style, strikes) for sheet in book.worksheets]


def _cell_elements(xml: bytes) -> Iterator[tuple[Address, Any]]:
    """A row or a cell that does not state its place follows the one before."""
    row = 0
    for _, line in etree.iterparse(io.BytesIO(xml), tag=_ROW, resolve_entities=False):
        row, column = int(float(line.get("r", row + 1))), 0
        for cell in line.iterchildren(_CELL):
            if address := cell.get("r"):
                letters = address.rstrip(digits)
                row, column = int(address[len(letters) :]), column_index_from_string(letters)
            else:
                column += 1
            yield (row, column), cell
        line.clear()


def _sheet(sheet: Any, fills: Mapping[int, str], strikes: Strikes) -> Sheet:
    """`fills` has the colour of each style that has one."""
    cells: dict[Address, Value] = {}
    colours: dict[Address, str] = {}
    struck: dict[Address, str] = {}
    with sheet._get_source() as source:
        xml = source.read()
    has_strikes = strikes.may_be_in(xml)
    for at, cell in _cell_elements(xml):
        style = int(cell.get("s") or 0)
        if style in fills:
            colours[at] = fills[style]
        if len(cell) and (value := _value(cell, style, sheet)) is not None:
            cells[at] = _unescaped(value) if isinstance(value, str) else value
            if has_strikes and (rest := strikes.rest(cell, style)) is not None:
                struck[at] = _unescaped(rest)
            if len(cells) > limits.CELLS:
                raise limits.too_large(sheet.title)
    bounds: Any = (range_boundaries(found.decode()) for found in _MERGE.findall(xml))
    merges = tuple(Merge(top, left, bottom, right) for left, top, right, bottom in bounds)
    return Sheet(
        sheet.title,
        cells,
        merges,
        colours,
        hidden=sheet.sheet_state != "visible",
        comments=_comments(sheet),
        hidden_rows=_hidden(xml, b"row"),
        hidden_columns=_hidden(xml, b"col"),
        struck=struck,
    )


def _value(cell: Any, style: int, sheet: Any) -> Value | None:
    kind, children = cell.get("t", "n"), {child.tag: child for child in cell}
    if kind == "inlineStr" and _INLINE in children:
        runs = children[_INLINE], *children[_INLINE].iterchildren(_RUN)
        return "".join(run.findtext(_TEXT, "") for run in runs)
    text: str | None = children[_VALUE].text if _VALUE in children else None
    if not text:
        is_empty_text = kind == "str" and _VALUE in children
        is_uncalculated = _FORMULA in children and not is_empty_text
        return Unreadable(f"={children[_FORMULA].text or ''}") if is_uncalculated else None
    match kind:
        case "s":
            return str(sheet._shared_strings[int(text)])
        case "n":
            return _number(text, style, sheet.parent)
        case "b":
            return bool(int(text))
        case "d":
            return cast(Value, from_ISO8601(text))
    return Unreadable(text) if kind == "e" else text


def _number(text: str, style: int, book: Any) -> Value:
    """Or the date or time that its style makes of it."""
    number = int(text) if text.lstrip("-").isdigit() else float(text)
    if style not in book._date_formats:
        return number
    try:
        moment: Value = from_excel(number, book.epoch, timedelta=style in book._timedelta_formats)
    except (OverflowError, ValueError):
        return Unreadable("#VALUE!")
    epoch: dt.datetime = book.epoch
    if epoch == MAC_EPOCH and isinstance(moment, dt.datetime) and moment.year <= epoch.year:
        return moment - epoch  # a time of 24 hours or more, or below zero
    return moment


def _hidden(xml: bytes, tag: bytes) -> frozenset[int]:
    hidden = set[int]()
    if b"hidden=" in xml:
        for found, attributes in _HIDDEN.findall(xml):
            ends = [int(n) for n in re.findall(rb'\b(?:r|min|max)="(\d+)"', attributes)]
            if found == tag and ends:
                hidden.update(range(min(ends), min(max(ends), min(ends) + limits.COLUMNS) + 1))
    return frozenset(hidden)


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
