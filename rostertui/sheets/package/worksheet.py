"""One sheet's cells, rows and columns, lifted out of its XML and put back."""

import datetime as dt
import re
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping
from copy import deepcopy
from dataclasses import dataclass, field, replace
from itertools import groupby, product
from math import isfinite
from string import digits
from typing import Literal
from xml.sax.saxutils import escape, quoteattr

from lxml import etree
from openpyxl.utils.cell import column_index_from_string, get_column_letter
from openpyxl.utils.datetime import to_excel

from rostertui.model.faults import Place
from rostertui.sheets.book import Address, Merge, Unreadable, Value, as_text
from rostertui.sheets.package.parts import MAIN, Element, discard
from rostertui.sheets.package.references import LAST_COLUMN, Move, box_text, boxes, copied
from rostertui.sheets.package.styles import GENERAL, TEXT, Styles, insert_in_order

Attributes = dict[str, str]
Stored = str | float | bool | None
_ORDER = (
    *("sheetPr", "dimension", "sheetViews", "sheetFormatPr", "cols", "sheetData", "sheetCalcPr"),
    *("sheetProtection", "protectedRanges", "scenarios", "autoFilter", "sortState"),
    *("dataConsolidate", "customSheetViews", "mergeCells", "phoneticPr", "conditionalFormatting"),
    *("dataValidations", "hyperlinks", "printOptions", "pageMargins", "pageSetup", "headerFooter"),
    *("rowBreaks", "colBreaks", "customProperties", "cellWatches", "ignoredErrors", "smartTags"),
    *("drawing", "legacyDrawing", "legacyDrawingHF", "drawingHF", "picture", "oleObjects"),
    *("AlternateContent", "controls", "webPublishItems", "tableParts", "extLst"),
)
_LIFTED = ("dimension", "cols", "sheetData", "mergeCells")
_NO_CELLS = re.compile(rb"<(?:[\w.-]+:)?sheetData\b[^<>]*/>")
_CELL, _VALUE, _FORMULA, _INLINE = (MAIN + tag for tag in ("c", "v", "f", "is"))
_USUAL_WIDTH = "9.140625"  # Excel gives none at all to a column that states none
_UNSAFE = re.compile(r"[\x00-\x08\x0b-\x1f\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")


@dataclass(slots=True)
class XmlCell:
    """`kind` and `text` are as the file has them, but a string's `text` is the string itself.

    `rich` is the element of a string that has fonts of its own. `found` is a formula's place and
    value in the file that was opened. `standing` is that of its value now: as it was found,
    given by us, or one that the formula must yield if it is to stay.
    """

    style: int = 0
    kind: str = "n"
    text: str | None = None
    rich: Element = None
    formula: str | None = None
    formula_attributes: Attributes = field(default_factory=dict)
    attributes: Attributes = field(default_factory=dict)
    found: tuple[Place, Stored] | None = None
    standing: Literal["old", "given", "required"] = "old"

    @property
    def stored(self) -> Stored:
        if self.text is None or self.kind not in ("n", "b"):
            return self.text
        return float(self.text) if self.kind == "n" else self.text in ("1", "true")

    def store(self, value: Stored) -> None:
        self.rich = None
        if isinstance(value, str):
            self.kind, self.text = "s", _UNSAFE.sub(lambda m: f"_x{ord(m[0]):04X}_", value)
        elif isinstance(value, bool):
            self.kind, self.text = "b", str(int(value))
        else:
            self.kind, self.text = "n", None if value is None else f"{value:.16g}"

    def drop_formula(self) -> None:
        self.formula, self.formula_attributes, self.attributes = None, {}, {}


def string_of(item: Element) -> tuple[str, Element]:
    """The text of a string's element, and the element if there is more to it."""
    text = "".join(
        t.text or "" for t in (*item.findall(f"{MAIN}t"), *item.findall(f"{MAIN}r/{MAIN}t"))
    )
    return text, item if item.find(f"{MAIN}r") is not None else None


class Worksheet:
    """`rows` and `columns` hold heights, widths and styles. The rest stays under `root`."""

    def __init__(
        self, root: Element, strings: list[tuple[str, Element]], styles: Styles, epoch: dt.datetime
    ) -> None:
        self.root, self.styles, self.epoch = root, styles, epoch
        self.cells: dict[Address, XmlCell] = {}
        self.rows: dict[int, Attributes] = {}
        self.columns: dict[int, Attributes] = {
            number: {key: text for key, text in span.items() if key not in ("min", "max")}
            for span in root.iterfind(f"{MAIN}cols/*")
            for number in range(int(span.get("min")), int(span.get("max")) + 1)
        }
        self.merges = [m for e in root.iterfind(f"{MAIN}mergeCells/*") for m in boxes(e.get("ref"))]
        self._read_cells(strings)
        self.remove(*_LIFTED)

    def _read_cells(self, strings: list[tuple[str, Element]]) -> None:
        row, shared = 0, dict[str, tuple[str, int, int]]()
        for line in self.root.iterfind(f"{MAIN}sheetData/*"):
            row, column = int(line.get("r", row + 1)), 0
            self.rows[row] = {key: text for key, text in line.items() if key not in ("r", "spans")}
            for element in line.iterchildren(_CELL):
                attributes = dict(element.items())
                letters = attributes.pop("r", "").rstrip(digits)
                column = column_index_from_string(letters) if letters else column + 1
                style, kind = int(attributes.pop("s", 0)), attributes.pop("t", "n")
                cell = self.cells[row, column] = XmlCell(style, kind, attributes=attributes)
                for child in element:
                    if child.tag == _FORMULA:
                        cell.formula, cell.formula_attributes = (
                            child.text or "",
                            dict(child.items()),
                        )
                    elif child.tag == _INLINE:
                        cell.kind, (cell.text, cell.rich) = "s", string_of(child)
                    elif child.tag == _VALUE and cell.kind == "s" and child.text:
                        cell.text, cell.rich = strings[int(child.text)]
                    elif child.tag == _VALUE:
                        cell.text = child.text or ("" if cell.kind == "str" else None)
                if cell.formula_attributes.get("t") == "shared":  # spelt out in its first cell only
                    group = cell.formula_attributes["si"]
                    formula, top, left = shared.setdefault(group, (cell.formula or "", row, column))
                    cell.formula = copied(formula, row - top, column - left)
                    cell.formula_attributes = {}

    def remove(self, *tags: str) -> None:
        for element in [each for tag in tags for each in self.root.findall(MAIN + tag)]:
            discard(element)

    def insert(self, element: Element) -> Element:
        return insert_in_order(self.root, element, _ORDER)

    def formulas(self) -> Iterator[tuple[Address, XmlCell]]:
        return ((at, cell) for at, cell in self.cells.items() if cell.formula)

    def style_at(self, at: Address) -> int:
        """A cell that is not in the file has the style of its row, or else of its column."""
        if at in self.cells:
            return self.cells[at].style
        row = self.rows.get(at[0], {})
        if row.get("customFormat") in ("1", "true"):
            return int(row.get("s", 0))
        return int(self.columns.get(at[1], {}).get("style", 0))

    def cell(self, at: Address) -> XmlCell:
        if at not in self.cells:
            self.cells[at] = XmlCell(self.style_at(at))
        return self.cells[at]

    def put(self, at: Address, value: Value | None, keep_formula: bool = False) -> None:
        """Text is stored as text, whatever it looks like. A kept formula must yield the value."""
        cell = self.cell(at)
        cell.standing = "required"
        fills_others = ":" in cell.formula_attributes.get("ref", "")
        if fills_others or not keep_formula:
            cell.drop_formula()
        if isinstance(value, dt.date | dt.time | dt.timedelta):
            self._put_moment(cell, value)
        elif isinstance(value, Unreadable):
            cell.store(value.text)
        elif isinstance(value, float) and not isfinite(value):
            cell.store(str(value))
        else:
            cell.store(None if value == "" and not cell.formula else value)

    def _put_moment(self, cell: XmlCell, value: dt.date | dt.time | dt.timedelta) -> None:
        if self.styles.number_format(cell.style) == TEXT:
            cell.store(as_text(value))
            return
        cell.store(to_excel(value, self.epoch))
        if self.styles.number_format(cell.style) == GENERAL:
            code = "yyyy-mm-dd" if isinstance(value, dt.date) else "[hh]:mm"
            cell.style = self.styles.formatted(cell.style, code)

    def unmerge(self, is_undone: Callable[[Merge], bool]) -> list[Merge]:
        undone = list(filter(is_undone, self.merges))
        self.merges = [merge for merge in self.merges if merge not in undone]
        return undone

    def move(self, move: Move) -> None:
        """Its formulas must have been rewritten first."""
        cells = {}
        for (row, column), cell in self.cells.items():
            top, left = move.rows.near(row), move.columns.near(column)
            for at in product(move.rows.places(row), move.columns.places(column)):
                cells[at] = _carried(cell, move, at[0] - top, at[1] - left)
        self.cells = cells
        self.rows = {n: dict(a) for row, a in self.rows.items() for n in move.rows.places(row)}
        self.columns = {
            new: dict(attributes)
            for column, attributes in self.columns.items()
            for new in move.columns.places(column)
            if new <= LAST_COLUMN
        }
        merges = (new for old in self.merges for new in move.boxes(old))
        self.merges = [merge for merge in merges if merge[:2] != merge[2:]]

    def to_bytes(self, string_number: Callable[[XmlCell], int]) -> bytes:
        """The cells are put in as text, since an element for each takes several times as long."""
        bottom, right = (max((at[axis] for at in self.cells), default=1) for axis in (0, 1))
        self.insert(etree.Element(f"{MAIN}dimension", ref=box_text(Merge(1, 1, bottom, right))))
        self._store_columns()
        self.insert(etree.Element(f"{MAIN}sheetData"))
        if self.merges:
            merges = self.insert(etree.Element(f"{MAIN}mergeCells", count=str(len(self.merges))))
            for merge in self.merges:
                etree.SubElement(merges, f"{MAIN}mergeCell", ref=box_text(merge))
        xml = etree.tostring(self.root, encoding="UTF-8", xml_declaration=True)
        self.remove(*_LIFTED)
        before, after = _NO_CELLS.split(xml, maxsplit=1)
        return b"".join((before, self._cells_text(string_number).encode(), after))

    def _cells_text(self, string_number: Callable[[XmlCell], int]) -> str:
        prefixes = {f"{{{space}": prefix for prefix, space in self.root.nsmap.items() if prefix}
        lines: dict[int, list[str]] = defaultdict(list, {row: [] for row in self.rows})
        for (row, column), cell in sorted(self.cells.items()):
            address = f"{get_column_letter(column)}{row}"
            lines[row].append(_cell_text(address, cell, string_number, prefixes))
        rows = (
            f'<row r="{row}"{_spelt(self.rows.get(row, {}), prefixes)}>{"".join(cells)}</row>'
            for row, cells in sorted(lines.items())
        )
        space = "" if self.root.nsmap.get(None) == MAIN[1:-1] else f' xmlns="{MAIN[1:-1]}"'
        return f"<sheetData{space}>{''.join(rows)}</sheetData>"

    def _store_columns(self) -> None:
        if not self.columns:
            return
        spans = self.insert(etree.Element(f"{MAIN}cols"))
        usual_width = self.root.xpath("string(*/@defaultColWidth)") or _USUAL_WIDTH
        numbered = enumerate(sorted(self.columns))
        for (_, attributes), run in groupby(numbered, lambda n: (n[1] - n[0], self.columns[n[1]])):
            numbers = [number for _, number in run]
            ends = {"min": str(numbers[0]), "max": str(numbers[-1])}
            etree.SubElement(spans, f"{MAIN}col", ends | {"width": usual_width} | attributes)


def _carried(cell: XmlCell, move: Move, down: int, across: int) -> XmlCell:
    """`down` and `across` part a copy from its original."""
    if not cell.formula:
        return replace(cell)
    attributes = dict(cell.formula_attributes)
    if "ref" in attributes:  # the cells that an array formula fills
        attributes["ref"] = copied(move.formula(attributes["ref"], is_home=True), down, across)
    return replace(cell, formula=copied(cell.formula, down, across), formula_attributes=attributes)


def _spelt(attributes: Attributes, prefixes: Mapping[str, str]) -> str:
    """Those of a namespace that the sheet does not declare are only hints, and are left out."""
    text = ""
    for key, value in attributes.items():
        space, _, name = key.rpartition("}")
        if not space or space in prefixes:
            text += f" {f'{prefixes[space]}:' if space else ''}{name}={quoteattr(value)}"
    return text


def _cell_text(
    address: str, cell: XmlCell, number: Callable[[XmlCell], int], prefixes: Mapping[str, str]
) -> str:
    start, inside = f'<c r="{address}" s="{cell.style}"', ""
    if cell.attributes:
        start += _spelt(cell.attributes, prefixes)
    if cell.formula is not None:
        inside = f"<f{_spelt(cell.formula_attributes, prefixes)}>{escape(cell.formula)}</f>"
    if cell.text is None:
        return f"{start}>{inside}</c>" if inside else f"{start}/>"
    if cell.kind in ("s", "str") and cell.formula is None:
        return f'{start} t="s"><v>{number(cell)}</v></c>'
    kind = "" if cell.kind == "n" else f" t={quoteattr('str' if cell.kind == 's' else cell.kind)}"
    return f"{start}{kind}>{inside}<v>{escape(cell.text)}</v></c>"


def string_element(cell: XmlCell) -> Element:
    item = etree.Element(f"{MAIN}si")
    if cell.rich is not None:
        item.extend(map(deepcopy, cell.rich))
    else:
        space = {"{http://www.w3.org/XML/1998/namespace}space": "preserve"}
        etree.SubElement(item, f"{MAIN}t", space).text = cell.text
    return item
