"""OpenDocument .ods. Read from the XML, since the libraries drop error values and colours."""

import datetime as dt
import re
from collections.abc import Iterator
from itertools import chain, islice, product, repeat
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from rostertui.sheets import limits
from rostertui.sheets.book import ERROR_TEXT, Address, Merge, Sheet, Unreadable, Value

_OFFICE, _TABLE, _TEXT, _STYLE, _FO = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}"
    for name in ("office", "table", "text", "style", "xsl-fo-compatible")
)
_CALC = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}"
_DURATION = re.compile(r"(-?)P(?:(\d+)D)?T?(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?")
_UNSEEN = ("collapse", "filter")
_MOST_SHADED = 62  # more repeats than this shade a whole row or column, which marks nothing
_Strikes = dict[str | None, bool]
"""Whether each style that says so either way strikes its text through."""


def read_ods(content: bytes) -> list[Sheet]:
    root = ElementTree.fromstring(content)
    colours = {
        style.get(f"{_STYLE}name"): colour.lstrip("#").upper()
        for style in root.iter(f"{_STYLE}style")
        for look in style.iter(f"{_STYLE}table-cell-properties")
        if (colour := look.get(f"{_FO}background-color", "transparent")) != "transparent"
    }
    hiding = {
        style.get(f"{_STYLE}name")
        for style in root.iter(f"{_STYLE}style")
        for look in style.iter(f"{_STYLE}table-properties")
        if look.get(f"{_TABLE}display") == "false"
    }
    strikes = {
        style.get(f"{_STYLE}name"): line != "none"
        for style in root.iter(f"{_STYLE}style")
        for look in style.iter(f"{_STYLE}text-properties")
        for aspect in ("style", "type")
        if (line := look.get(f"{_STYLE}text-line-through-{aspect}"))
    }
    return [
        _sheet(table, colours, strikes, hidden=table.get(f"{_TABLE}style-name") in hiding)
        for table in root.iter(f"{_TABLE}table")
    ]


def _numbered(table: Element, what: str, most: int) -> Iterator[tuple[int, Element]]:
    """The first rows or columns, with their repeats spelt out."""
    lines = table.iter(f"{_TABLE}table-{what}")
    every = chain.from_iterable(repeat(line, _count(line, f"{what}s-repeated")) for line in lines)
    return enumerate(islice(every, most), 1)


def _hidden(table: Element, what: str, most: int) -> frozenset[int]:
    lines = _numbered(table, what, most)
    return frozenset(n for n, line in lines if line.get(f"{_TABLE}visibility") in _UNSEEN)


def _count(element: Element, what: str) -> int:
    return int(element.get(f"{_TABLE}number-{what}", "1"))


def _sheet(
    table: Element, colours: dict[str | None, str], strikes: _Strikes, hidden: bool
) -> Sheet:
    name, row = table.get(f"{_TABLE}name", ""), 1
    cells: dict[Address, Value] = {}
    fills: dict[Address, str] = {}
    struck: dict[Address, str] = {}
    merges, comments, has_strikes = [], [], any(strikes.values())
    column_styles = {
        number: column.get(f"{_TABLE}default-cell-style-name")
        for number, column in _numbered(table, "column", limits.COLUMNS)
    }
    for line in table.iter(f"{_TABLE}table-row"):
        rows = range(row, row + _count(line, "rows-repeated"))
        column = 1
        for cell in line:
            columns = range(column, column + _count(cell, "columns-repeated"))
            value = _value(cell)
            style = cell.get(f"{_TABLE}style-name") or column_styles.get(column)
            colour = colours.get(style)
            if value != "":
                if len(cells) + len(rows) * len(columns) > limits.CELLS:
                    raise limits.too_large(name)
                cells |= dict.fromkeys(product(rows, columns), value)
                if has_strikes and (rest := _unstruck(cell, strikes, style)) is not None:
                    struck |= dict.fromkeys(product(rows, columns), rest)
            if colour and max(len(rows), len(columns)) <= _MOST_SHADED:
                fills |= dict.fromkeys(product(rows, columns), colour)
            if cell.find(f"{_OFFICE}annotation") is not None:
                comments.append((row, column))
            down = _count(cell, "rows-spanned")
            across = _count(cell, "columns-spanned")
            if down * across > 1:
                merges.append(Merge(row, column, row + down - 1, column + across - 1))
            column = columns.stop
        row = rows.stop
    height, width = (max((at[axis] for at in cells), default=0) for axis in (0, 1))
    return Sheet(
        name,
        cells,
        tuple(merges),
        fills,
        hidden,
        comments=tuple(comments),
        hidden_rows=_hidden(table, "row", min(height, limits.ROWS)),
        hidden_columns=_hidden(table, "column", min(width, limits.COLUMNS)),
        struck=struck,
    )


def _runs(element: Element, strikes: _Strikes, struck: bool) -> Iterator[tuple[str, bool]]:
    """Its text in parts, each with whether it is struck through."""
    struck = strikes.get(element.get(f"{_TEXT}style-name"), struck)
    if element.tag == f"{_TEXT}s":
        yield " " * min(1000, int(element.get(f"{_TEXT}c", "1"))), struck
    elif element.tag in (f"{_TEXT}tab", f"{_TEXT}line-break"):
        yield "\t" if element.tag.endswith("tab") else "\n", struck
    yield element.text or "", struck
    for child in element:
        yield from _runs(child, strikes, struck)
        yield child.tail or "", struck


def _text(paragraph: Element) -> str:
    return "".join(text for text, _ in _runs(paragraph, {}, False))


def _unstruck(cell: Element, strikes: _Strikes, style: str | None) -> str | None:
    """The text that is left, if any is struck."""
    lines = [list(_runs(p, strikes, strikes.get(style, False))) for p in cell.findall(f"{_TEXT}p")]
    if not any(text and struck for runs in lines for text, struck in runs):
        return None
    return "\n".join("".join(text for text, struck in runs if not struck) for runs in lines).strip()


def _value(cell: Element) -> Value:
    kind = cell.get(f"{_OFFICE}value-type")
    formula = cell.get(f"{_TABLE}formula")
    paragraphs = cell.findall(f"{_TEXT}p")
    text = "\n".join(map(_text, paragraphs))
    # Excel stores an error as the number 0, and only its text tells.
    shows_error = (formula or kind != "string") and ERROR_TEXT.fullmatch(text) and text.strip("#")
    if shows_error or cell.get(f"{_CALC}value-type") == "error":
        return Unreadable(text)
    if formula and not kind and not paragraphs:
        return Unreadable("=" + formula.partition("=")[2])
    if kind in ("float", "percentage", "currency"):
        return float(cell.attrib[f"{_OFFICE}value"])
    if kind == "date":
        return dt.datetime.fromisoformat(cell.attrib[f"{_OFFICE}date-value"])
    if kind == "boolean":
        return cell.get(f"{_OFFICE}boolean-value") == "true"
    if time := _DURATION.fullmatch(cell.get(f"{_OFFICE}time-value", "")):
        days, hours, minutes, seconds = (float(part or 0) for part in time.groups()[1:])
        length = dt.timedelta(days, hours=hours, minutes=minutes, seconds=seconds)
        return -length if time[1] else length
    return text
