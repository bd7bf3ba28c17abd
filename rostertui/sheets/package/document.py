"""A whole workbook: its sheets, and every formula that a change to one of them bears on."""

import re
from collections.abc import Callable, Collection, Iterator, Mapping
from copy import deepcopy
from dataclasses import dataclass
from functools import cached_property

from lxml import etree
from openpyxl.utils.datetime import MAC_EPOCH, WINDOWS_EPOCH

from rostertui.model.faults import Place
from rostertui.model.names import distinct
from rostertui.sheets.package import attachments, tables
from rostertui.sheets.package.axis import Axis
from rostertui.sheets.package.parts import LINK_ID, MAIN, Element, Parts, discard
from rostertui.sheets.package.references import Move, box_text, renamed, sheets_named
from rostertui.sheets.package.styles import Styles, insert_in_order
from rostertui.sheets.package.worksheet import Worksheet, XmlCell, string_element, string_of

_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.{}+xml"
_ORDER = (
    *("bookViews", "sheets", "functionGroups", "externalReferences", "definedNames", "calcPr"),
    *("oleSize", "customWorkbookViews", "pivotCaches", "smartTagPr", "smartTagTypes"),
    *("webPublishing", "fileRecoveryPr", "webPublishObjects", "extLst"),
)
_DAYS_TO_1904 = 1462


@dataclass(eq=False)
class Tab:
    """A sheet of any kind. `names` are those that hold on it alone, such as its print area."""

    document: "Document"
    entry: Element
    part: str
    names: list[Element]

    def __post_init__(self) -> None:
        self.read_as = self.name

    @property
    def name(self) -> str:
        return str(self.entry.get("name"))

    @cached_property
    def has_cells(self) -> bool:
        return self.document.parts.type_of(self.part) == _TYPE.format("worksheet")

    @cached_property
    def sheet(self) -> Worksheet:
        document = self.document
        root = document.parts.xml(self.part)
        sheet = Worksheet(root, document.strings, document.styles, document.epoch)
        for at, cell in sheet.formulas():
            cell.found = Place(self.read_as, *at), cell.stored
        return sheet

    @property
    def tables(self) -> list[Element]:
        return self.document.parts.linked(self.part, "table")


class Document:
    def __init__(self, data: bytes) -> None:
        self.opened = data
        self.parts = parts = Parts(data)
        self._part = parts.links("", "officeDocument")[0].target
        self._root = root = parts.xml(self._part)
        self.styles = Styles(parts.linked(self._part, "styles")[0])
        lists = parts.linked(self._part, "sharedStrings")
        self.strings = [string_of(item) for each in lists for item in each.iter(f"{MAIN}si")]
        is_mac = root.xpath("*[@date1904='1' or @date1904='true']")
        self.epoch = MAC_EPOCH if is_mac else WINDOWS_EPOCH
        names = root.findall(f"{MAIN}definedNames/*")
        self._names = [name for name in names if name.get("localSheetId") is None]
        targets = {link.id: link.target for link in parts.links(self._part)}
        self.tabs = [
            Tab(
                self,
                e,
                targets[e.get(LINK_ID)],
                [n for n in names if n.get("localSheetId") == str(i)],
            )
            for i, e in enumerate(root.find(f"{MAIN}sheets"))
        ]
        for link in parts.links(self._part, "calcChain"):  # Excel makes it again
            parts.unlink(self._part, link.id)

    def tab(self, name: str) -> Tab:
        return next(tab for tab in self.tabs if name in (tab.name, tab.read_as))

    @property
    def worksheets(self) -> list[Tab]:
        return [tab for tab in self.tabs if tab.has_cells]

    def formulas(self) -> Iterator[tuple[Place, XmlCell]]:
        for tab in self.worksheets:
            yield from ((Place(tab.name, *at), cell) for at, cell in tab.sheet.formulas())

    @property
    def has_macros(self) -> bool:
        return bool(self.parts.links(self._part, "vbaProject"))

    def set_macros(self, kept: bool) -> None:
        """Excel refuses a file whose type is not that of its name's ending."""
        if not (kept):
            for link in self.parts.links(self._part, "vbaProject"):
                self.parts.unlink(self._part, link.id)
        with_macros = "application/vnd.ms-excel.sheet.macroEnabled.main+xml"
        self.parts.set_type(self._part, with_macros if kept else _TYPE.format("sheet.main"))

    def _rewrite(self, change: Callable[[str, Tab | None, int], str]) -> None:
        """`change` gets each formula, with the sheet and the row that it is on, if any."""
        for name in *self._names, *(name for tab in self.tabs for name in tab.names):
            name.text = change(name.text or "", None, 0)
        for tab in self.tabs:
            if tab.has_cells:
                for (row, _), cell in tab.sheet.formulas():
                    cell.formula = change(cell.formula or "", tab, row)
            root, parts = self.parts.xml(tab.part), self.parts
            charts = (link for link in parts.reachable([tab.part]) if link.kind == "chart")
            for each in root, *(parts.xml(link.target) for link in charts):
                for element in attachments.formula_elements(each):
                    element.text = change(element.text, tab, 0)
            for link in root.iterfind(f"{MAIN}hyperlinks/*[@location]"):
                link.set("location", change(link.get("location"), tab, 0))

    def _pivot_sources(self) -> Iterator[Element]:
        for cache in self.parts.linked(self._part, "pivotCacheDefinition"):
            yield from cache.iterfind(f".//{MAIN}worksheetSource[@sheet]")

    def rename(self, names: Mapping[Tab, str]) -> None:
        new = {tab.name.lower(): name for tab, name in names.items() if tab.name != name}
        if new:
            self._rewrite(lambda formula, *_: renamed(formula, new))
        for source in self._pivot_sources():
            source.set("sheet", new.get(source.get("sheet").lower(), source.get("sheet")))
        for tab, name in names.items():
            tab.entry.set("name", name)

    def remove(self, tab: Tab) -> None:
        """Formulas that name it are left, for a sheet that takes its name, or for `freeze`."""
        self.tabs.remove(tab)
        self.parts.unlink(self._part, tab.entry.get(LINK_ID))

    def freeze(self, gone: Collection[str]) -> list[Place]:
        """Cells whose formulas need these sheets keep only their values. Returns those cells."""
        names, frozen = {name.lower() for name in gone}, []
        lost = [n.get("name") for n in self._names if sheets_named(n.text or "") & names]
        lost_name = re.compile(rf"(?<![\w.])({'|'.join(map(re.escape, lost))})(?![\w.(])", re.I)
        if names:
            for place, cell in list(self.formulas()):
                formula = cell.formula or ""
                if sheets_named(formula) & names or (lost and lost_name.search(formula)):
                    cell.drop_formula()
                    frozen.append(place)
        if names:
            self._rewrite(lambda formula, *_: renamed(formula, dict.fromkeys(names)))
        return frozen

    def move(self, tab: Tab, rows: Axis, columns: Axis) -> None:
        """Remove, copy or move rows and columns, as a spreadsheet would."""
        move = Move(tab.name, rows, columns)
        attachments.keep_anchors(tab.sheet.root, move)
        self._rewrite(lambda formula, home, _: move.formula(formula, home is tab))
        tab.sheet.move(move)
        attachments.move_attachments(self.parts, tab.part, move)
        for link in self.parts.links(tab.part, "table"):
            if not tables.move_table(self.parts.xml(link.target), move):
                self._drop_table(tab, link.id)
        for source in self._pivot_sources():
            if source.get("sheet") == tab.name and source.get("ref"):
                for box in move.boxes(attachments.ranges_of(source)[0])[:1]:
                    source.set("ref", box_text(box))

    def _drop_table(self, tab: Tab, link_id: str) -> None:
        self.parts.unlink(tab.part, link_id)
        (entry,) = (each for each in tab.sheet.root.iter() if each.get(LINK_ID) == link_id)
        attachments.take_out(entry)

    def drop_tables(self, tab: Tab) -> None:
        """Their cells stay."""
        self.spell_out_tables(tab)
        for link in self.parts.links(tab.part, "table"):
            self._drop_table(tab, link.id)

    def spell_out_tables(self, tab: Tab) -> None:
        """Make formulas independent of the headings of a sheet's tables, which are to change."""
        for table in tab.tables:

            def plain(formula: str, home: Tab | None, row: int, table: Element = table) -> str:
                return tables.spelt_out(formula, table, None if home is tab else tab.name, row)

            self._rewrite(plain)
            tables.forget_column_formulas(table)

    def restyle(self, foreign: Worksheet) -> None:
        """Put a sheet of another workbook into this one's styles and count of days."""
        theirs = foreign.styles
        for cell in foreign.cells.values():
            if self.epoch != foreign.epoch and cell.kind == "n" and theirs.is_date(cell.style):
                days = float(cell.text or 0)
                cell.store(days - _DAYS_TO_1904 if days > _DAYS_TO_1904 else cell.stored)
            cell.style = self.styles.taken_from(theirs, cell.style)
            cell.found, cell.standing = None, "given"
        for lines, key in (foreign.rows, "s"), (foreign.columns, "style"):
            for line in (line for line in lines.values() if key in line):
                line[key] = str(self.styles.taken_from(theirs, int(line[key])))
        for rule in foreign.root.iterfind(".//*[@dxfId]"):
            rule.set("dxfId", str(self.styles.conditional_from(theirs, int(rule.get("dxfId")))))
        foreign.styles, foreign.epoch = self.styles, self.epoch

    def _add(self, parts: Parts, model: Tab, names: list[Element]) -> Tab:
        part = self.parts.copy_from(parts, model.part)
        number = 1 + max((int(tab.entry.get("sheetId")) for tab in self.tabs), default=0)
        entry = etree.Element(f"{MAIN}sheet", dict(model.entry.items()), sheetId=str(number))
        entry.set(LINK_ID, self.parts.link(self._part, "worksheet", part))
        self.tabs.append(Tab(self, entry, part, names))
        return self.tabs[-1]

    def adopt(self, foreign: Tab) -> Tab:
        """Take over a sheet of another workbook, with its charts."""
        other = foreign.document
        tab = self._add(other.parts, foreign, foreign.names)
        tab.sheet = Worksheet(self.parts.xml(tab.part), other.strings, other.styles, other.epoch)
        self.restyle(tab.sheet)
        return tab

    def duplicate(self, tab: Tab) -> Tab:
        """A copy, after it, of a sheet as it was when the file was opened."""
        name = distinct([tab.name], (each.name for each in self.tabs), longest=31)[0]
        copy = self._add(self.parts, tab, list(map(deepcopy, tab.names)))
        copy.entry.set("name", name)
        self.tabs.insert(self.tabs.index(tab) + 1, self.tabs.pop())
        for properties in copy.sheet.root.iterfind(f"{MAIN}sheetPr"):
            properties.attrib.pop("codeName", None)
        for each in copy.names:
            each.text = renamed(each.text or "", {tab.name.lower(): name})

        def own(formula: str, home: Tab | None, row: int) -> str:
            if home is copy:
                for table in copy.tables:
                    formula = tables.spelt_out(formula, table, None, row)
            return renamed(formula, {tab.name.lower(): name}) if home is copy else formula

        self._rewrite(own)
        for table in copy.tables:  # their names and numbers must be the workbook's only ones
            number = 1 + max(int(t.get("id")) for each in self.tabs for t in each.tables)
            fresh = f"{table.get('displayName')}_{number}"
            table.attrib.update({"id": str(number), "name": fresh, "displayName": fresh})
            tables.forget_column_formulas(table)
        return copy

    def open_at(self, first: Tab) -> None:
        for view in self._root.iterfind(f"{MAIN}bookViews/*"):
            view.set("activeTab", str(self.tabs.index(first)))
            view.attrib.pop("firstSheet", None)
        for tab in self.tabs:  # sheets that are selected together are edited together
            for view in self.parts.xml(tab.part).iterfind(f"{MAIN}sheetViews/*"):
                view.set("tabSelected", str(int(tab is first)))

    def to_bytes(self) -> bytes:
        for tab in self.worksheets:
            for table in tab.tables:
                tables.follow_headings(table, tab.sheet)
        sheets = self._written_sheets()
        self._store_contents()
        for summary in self.parts.linked("", "extended-properties"):  # which lists the old sheets
            for stale in summary.findall("{*}HeadingPairs") + summary.findall("{*}TitlesOfParts"):
                discard(stale)
        return self.parts.to_bytes(sheets)

    def _written_sheets(self) -> dict[str, bytes]:
        """The strings are listed afresh, so that none lingers from a cell that is gone."""
        if not self.parts.links(self._part, "sharedStrings"):
            empty = f'<sst xmlns="{MAIN[1:-1]}"/>'.encode()
            part = self.parts.add("xl/sharedStrings.xml", _TYPE.format("sharedStrings"), empty)
            self.parts.link(self._part, "sharedStrings", part)
        strings, numbers = self.parts.linked(self._part, "sharedStrings")[0], dict[object, int]()
        strings.clear()

        def number(cell: XmlCell) -> int:
            if (key := (cell.text, cell.rich)) not in numbers:
                numbers[key] = len(numbers)
                strings.append(string_element(cell))
            return numbers[key]

        return {tab.part: tab.sheet.to_bytes(number) for tab in self.worksheets}

    def _store_contents(self) -> None:
        self._root.find(f"{MAIN}sheets")[:] = [tab.entry for tab in self.tabs]
        for old in self._root.findall(f"{MAIN}definedNames"):
            discard(old)
        for position, tab in enumerate(self.tabs):
            for name in tab.names:
                name.set("localSheetId", str(position))
        if names := [*self._names, *(name for tab in self.tabs for name in tab.names)]:
            insert_in_order(self._root, etree.Element(f"{MAIN}definedNames"), _ORDER).extend(names)
        if (calculation := self._root.find(f"{MAIN}calcPr")) is None:
            calculation = insert_in_order(self._root, etree.Element(f"{MAIN}calcPr"), _ORDER)
        calculation.set("fullCalcOnLoad", "1")
