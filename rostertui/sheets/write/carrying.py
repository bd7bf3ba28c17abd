"""Carrying the user's formulas, comments, formatting and pictures into a workbook that we write.

Their file is the base. Our reports are put into it, and its sheets get the values that changed.
A file of ours that nobody has saved since has nothing to carry.
"""

import os
from collections.abc import Callable

from rostertui.model.faults import Fault, Place
from rostertui.model.names import identity
from rostertui.model.words import counted, listed
from rostertui.sheets import schema
from rostertui.sheets.book import Original, RawBook, Sheet
from rostertui.sheets.package.calculation import calculated
from rostertui.sheets.package.document import Document, Tab
from rostertui.sheets.package.seal import is_sealed, sealed
from rostertui.sheets.package.sources import as_xlsx
from rostertui.sheets.write.canvas import sheet_name
from rostertui.sheets.write.merging import merge_rebuilt, merge_same

Note = Callable[[Fault], None]
ONLY_VALUES = "Only its values are carried, not its formulas, comments or formatting."
SAVE_AS_XLSX = "To keep those, open it in Excel or LibreOffice and save it as .xlsx."
NO_MACROS = "Its macros are not carried, since an .xlsx cannot hold them."


def carried(plain: bytes, book: RawBook, note: Note) -> bytes:
    """`plain` is the workbook as we wrote it, and `book` its sheets, bar the reports."""
    if not (source := book.source):
        return sealed(plain)
    try:
        if is_sealed(source.data):
            return sealed(plain)
        if data := as_xlsx(source):
            return _Carrier(data, plain, book, source).file(note)
    except Exception:  # an odd file must not cost the user their roster
        if os.environ.get("ROSTERTUI_DEBUG"):
            raise
    note(Fault(Place(source.name), ONLY_VALUES, SAVE_AS_XLSX))
    return sealed(plain)


class _Carrier:
    def __init__(self, data: bytes, plain: bytes, book: RawBook, source: Original) -> None:
        self.source = source
        self.theirs, self.ours = Document(data), Document(plain)
        self.sheets = {sheet_name(sheet.name, ()): sheet for sheet in book.sheets}
        self.originals = self._originals()

    def _originals(self) -> dict[Tab, Sheet]:
        """For each sheet of ours that has one, the sheet that it comes from."""
        known = {tab.name for tab in self.theirs.worksheets}
        left = [sheet for sheet in self.source.sheets if sheet.name in known]
        found = {}
        for is_original in self._is_same, self._is_rebuilt:
            for tab in (tab for tab in self.ours.tabs if tab not in found):
                if original := next((old for old in left if is_original(tab, old)), None):
                    found[tab] = original
                    left = [old for old in left if old is not original]
        return found

    def _is_same(self, tab: Tab, old: Sheet) -> bool:
        sheet = self.sheets.get(tab.name)
        return sheet is not None and (sheet.source, sheet.read_as) == (self.source, old.name)

    def _is_rebuilt(self, tab: Tab, old: Sheet) -> bool:
        kind = schema.kind_of(tab.name)
        return kind in schema.GRIDS and kind is schema.kind_of(old.name)

    def file(self, note: Note) -> bytes:
        theirs = self.theirs
        kept = {tab: theirs.tab(old.name) for tab, old in self.originals.items()}
        dropped = [tab for tab in theirs.worksheets if tab not in kept.values()]
        for tab in dropped:
            theirs.remove(tab)
        charts = [tab for tab in theirs.tabs if not tab.has_cells]
        names = {old: tab.name for tab, old in kept.items()}
        taken = [tab.name for tab in self.ours.tabs]
        theirs.rename(names | {chart: sheet_name(chart.name, taken) for chart in charts})
        for tab, old in kept.items():
            original, sheet = self.originals[tab], self.sheets.get(tab.name)
            if sheet and self._is_same(tab, original):
                merge_same(old, tab, original, sheet)
            else:
                merge_rebuilt(old, tab, original, sheet)
        gone = [tab.name for tab in dropped if identity(tab.name) not in map(identity, taken)]
        if frozen := theirs.freeze(gone):
            note(_frozen(frozen))
        theirs.tabs = [kept.get(tab) or theirs.adopt(tab) for tab in self.ours.tabs] + charts
        theirs.open_at(theirs.tabs[0])
        if theirs.has_macros:
            note(Fault(Place(self.source.name), NO_MACROS))
        theirs.set_macros(kept=False)
        return calculated(theirs, [name for name in taken if name not in self.sheets])


def _frozen(places: list[Place]) -> Fault:
    sheets = listed(dict.fromkeys(place.sheet for place in places))
    return Fault(
        places[0],
        f"This formula needs a sheet that only an export has, so only its last value is kept "
        f"({counted(len(places), 'such formula')} in all, on {sheets}).",
        "Copy them from the earlier file into the next export.",
    )
