"""The text of an .xlsx that is struck through, in a whole cell or in part of one."""

import re
from collections.abc import Sequence
from typing import Any

from lxml import etree
from openpyxl.xml.constants import ARC_SHARED_STRINGS

_STRIKE = re.compile(rb'<(?:\w+:)?strike\b(?! val="(?:0|false)")')


def _is_struck(run: Any, whole: bool) -> bool:
    """A run with no font of its own has the cell's."""
    if (font := run.find("{*}rPr")) is None:
        return whole
    return any(each.get("val") not in ("0", "false") for each in font.iterfind("{*}strike"))


class Strikes:
    def __init__(self, book: Any) -> None:
        styles, archive = enumerate(book._cell_styles), book._archive
        fonts = {n for n, font in enumerate(book._fonts) if font.strike}
        self._styles = {n for n, style in styles if style.fontId in fonts}
        shared = (
            archive.read(ARC_SHARED_STRINGS) if ARC_SHARED_STRINGS in archive.namelist() else b""
        )
        self._texts: Sequence[Any] = ()
        if shared and (self._styles or _STRIKE.search(shared)):
            self._texts = list(etree.fromstring(shared, etree.XMLParser(resolve_entities=False)))

    def may_be_in(self, sheet_xml: bytes) -> bool:
        return bool(self._styles or self._texts or _STRIKE.search(sheet_xml))

    def rest(self, cell: Any, style: int) -> str | None:
        """The text that is left, if any is struck."""
        whole, text = style in self._styles, cell.find("{*}is")
        if cell.get("t") == "s" and self._texts:
            text = self._texts[int(cell.findtext("{*}v"))]
        if text is None or not (runs := text.findall("{*}r")):
            return "" if whole else None
        kept = [run.findtext("{*}t", "") for run in runs if not _is_struck(run, whole)]
        return "".join(kept).strip() if len(kept) < len(runs) else None
