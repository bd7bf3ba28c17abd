"""A workbook's cell styles, which cells name by number. They are only added to."""

from copy import deepcopy
from functools import cache

from lxml import etree
from openpyxl.styles.numbers import BUILTIN_FORMATS, BUILTIN_FORMATS_REVERSE, is_date_format

from rostertui.sheets.package.parts import MAIN, Element, tag_of

GENERAL, TEXT = "General", "@"
_LISTS = (
    *("numFmts", "fonts", "fills", "borders", "cellStyleXfs", "cellXfs", "cellStyles", "dxfs"),
    *("tableStyles", "colors", "extLst"),
)
_ASPECTS = {"fontId": "fonts", "fillId": "fills", "borderId": "borders"}
_FIRST_CUSTOM_FORMAT = 164


def insert_in_order(parent: Element, child: Element, order: tuple[str, ...]) -> Element:
    """Excel refuses a file whose elements are out of their order."""
    later = order[order.index(tag_of(child)) + 1 :]
    position = next((n for n, each in enumerate(parent) if tag_of(each) in later), len(parent))
    parent.insert(position, child)
    return child


def _content(element: Element) -> object:
    return element.tag, tuple(sorted(element.items())), tuple(map(_content, element))


def _is_black(colour: Element) -> bool:
    if colour.get("rgb"):
        return bool(colour.get("rgb")[-6:] == "000000")
    is_named = colour.get("theme") == "1" or colour.get("indexed") in ("0", "8")
    return is_named and float(colour.get("tint", 0)) < 0.1


class Styles:
    def __init__(self, root: Element) -> None:
        self._root = root
        self._numbers: dict[str, dict[object, int]] = {}
        self.number_format = cache(self._number_format)
        self.aspects = cache(self._aspects)
        self.changed = cache(self._changed)
        self.legible = cache(self._legible)
        self.taken_from = cache(self._taken_from)

    def _list(self, name: str) -> Element:
        if (found := self._root.find(MAIN + name)) is None:
            return insert_in_order(self._root, etree.Element(MAIN + name), _LISTS)
        return found

    def _number(self, name: str, element: Element) -> int:
        """Its place in a list, to which it is added if it is new."""
        items = self._list(name)
        if name not in self._numbers:
            self._numbers[name] = {_content(e): n for n, e in reversed(list(enumerate(items)))}
        number = self._numbers[name].setdefault(_content(element), len(items))
        if number == len(items):
            items.append(deepcopy(element))
            items.set("count", str(len(items)))
        return number

    def _style(self, number: int) -> Element:
        styles = self._list("cellXfs")
        return styles[number if number < len(styles) else 0]

    def _formats(self) -> dict[int, str]:
        custom = self._root.iterfind(f"{MAIN}numFmts/*")
        return {int(each.get("numFmtId")): each.get("formatCode") for each in custom}

    def _number_format(self, style: int) -> str:
        number = int(self._style(style).get("numFmtId", 0))
        return str((BUILTIN_FORMATS | self._formats()).get(number, GENERAL))

    def is_date(self, style: int) -> bool:
        return bool(is_date_format(self.number_format(style)))

    def _format_number(self, code: str) -> int:
        custom = self._formats()
        known = BUILTIN_FORMATS_REVERSE | {text: number for number, text in custom.items()}
        if code not in known:
            known[code] = max([_FIRST_CUSTOM_FORMAT - 1, *custom]) + 1
            attributes = {"numFmtId": str(known[code]), "formatCode": code}
            self._number("numFmts", etree.Element(f"{MAIN}numFmt", attributes))
        return int(known[code])

    def _aspects(self, style: int) -> dict[str, int]:
        """The numbers of its font, fill, border and number format."""
        return {key: int(self._style(style).get(key, 0)) for key in (*_ASPECTS, "numFmtId")}

    def _changed(self, style: int, **aspects: int) -> int:
        if aspects.items() <= self.aspects(style).items():
            return style
        new = deepcopy(self._style(style))
        for key, number in aspects.items():
            new.set(key, str(number))
            aspect = "NumberFormat" if key == "numFmtId" else key.removesuffix("Id").title()
            new.set(f"apply{aspect}", "1")
        return self._number("cellXfs", new)

    def _legible(self, style: int) -> int:
        """Without its fill, if that is black under black letters, as for a post that is closed."""
        aspects = self.aspects(style)
        fills, fonts = self._list("fills"), self._list("fonts")
        if aspects["fillId"] >= len(fills) or aspects["fontId"] >= len(fonts):
            return style
        fill = fills[aspects["fillId"]].find(f"*[@patternType='solid']/{MAIN}fgColor")
        ink = fonts[aspects["fontId"]].find(f"{MAIN}color")
        is_hidden = fill is not None and _is_black(fill) and (ink is None or _is_black(ink))
        return self.changed(style, fillId=0) if is_hidden else style

    def formatted(self, style: int, code: str) -> int:
        if self.number_format(style) == code:
            return style
        return self.changed(style, numFmtId=self._format_number(code))

    def _taken_from(self, other: "Styles", style: int) -> int:
        """The number here of a style of another workbook."""
        if not style:
            return 0
        new = deepcopy(other._style(style))
        for key, name in _ASPECTS.items():
            new.set(key, str(self._number(name, other._list(name)[int(new.get(key, 0))])))
        new.set("numFmtId", str(self._format_number(other.number_format(style))))
        return self._number("cellXfs", new)

    def conditional_from(self, other: "Styles", number: int) -> int:
        return self._number("dxfs", other._list("dxfs")[number])
