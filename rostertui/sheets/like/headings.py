"""What names the period outside the grids: titles, the heading of each page, and print headers."""

import datetime as dt
from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from copy import deepcopy
from itertools import pairwise, product

from rostertui.model.faults import Place
from rostertui.sheets.book import Address, Value
from rostertui.sheets.languages import month_called
from rostertui.sheets.like.fitting import is_side_by_side, page_start
from rostertui.sheets.like.plane import Plane
from rostertui.sheets.like.titles import Retitler
from rostertui.sheets.like.wording import HAN_NUMBERS, DateWriter, Language, Stretch, learn_wording
from rostertui.sheets.package.parts import MAIN
from rostertui.sheets.package.references import references

_HAN_MONTHS = ["", *HAN_NUMBERS, "十一", "十二"]
_REACH = 3  # lines or positions before a page in which its heading may be


def _in_grids(plane: Plane) -> set[Address]:
    return {(line, at) for grid in plane.grids for line in grid.written for at in grid.positions}


class PageHeadings:
    """Such as `Week 3`, which each page has in the same place."""

    def __init__(self, plane: Plane, language: Language) -> None:
        self.plane, self.side_by_side = plane, is_side_by_side(plane)
        samples: dict[Address, list[tuple[Stretch, Value | None]]] = defaultdict(list)
        taken = _in_grids(plane)
        outside = [at for at in plane.filled() if at not in taken and not plane.formula(*at)]
        if len(plane.pages) > 1:
            for days, origin in self._pages():
                for at in outside:
                    offset = at[0] - origin[0], at[1] - origin[1]
                    if -_REACH <= offset[self.side_by_side] <= 0:
                        samples[offset].append((days, plane.value(*at)))
        self.wordings: dict[Address, tuple[int, DateWriter]] = {}
        """Each with the first page that has it: one that stands between the pages skips one."""
        for (offset, its), first in product(samples.items(), (2, 1)):
            later = [(days, value) for days, value in its if days.number >= first]
            is_regular = len(later) == len(plane.pages) + 1 - first
            is_regular &= len({value for _, value in later}) > first
            if is_regular and (wording := learn_wording(later, language, share=1)):
                self.wordings[offset] = first, wording

    def _pages(self) -> Iterator[tuple[Stretch, Address]]:
        for number, page in enumerate(self.plane.pages, 1):
            if dates := page[0].dates:
                line, position = page_start(self.plane, page)[0], page[0].positions[0]
                yield Stretch(dates[0], dates[-1], number), (line, position * self.side_by_side)

    def write(self) -> None:
        for days, (line, position) in self._pages():
            for (down, along), (first, wording) in self.wordings.items():
                if days.number >= first:
                    self.plane.put(line + down, position + along, wording(days))


def captions_over_days(plane: Plane, titles: Collection[Address]) -> Iterator[Place]:
    """Such as a holiday's name, alone on the line just over the grid."""
    if not plane.across:
        return
    grid = plane.grids[0]
    line = min(grid.written) - 1
    typed = (at for row, at in plane.values if row == line and not plane.formula(line, at))
    filled = {at for at in typed if str(plane.value(line, at)).strip()}
    is_merged = any(merge.top <= line <= merge.bottom for merge in plane.merges)
    is_sparse = filled <= set(grid.positions) and 2 * len(filled) < len(grid.days)
    if line > 1 and is_sparse and not is_merged:
        yield from (plane.place(line, at) for at in filled if plane.at(line, at) not in titles)


def titles_over_list(plane: Plane, retitler: Retitler) -> list[Address]:
    """Its rows date themselves, so the reader has not looked for any."""
    top = plane.grids[0].positions[0] - 1
    texts = ((at, value) for at, value in plane.values.items() if isinstance(value, str))
    return [at for at, text in texts if at[0] < top and retitler.text(text) != text]


def dated_remarks(plane: Plane, titles: Collection[Address], retitler: Retitler) -> list[Place]:
    """Outside the grids' lines: what names a day that is past, and is not retitled."""
    lines = {line for grid in plane.grids for line in grid.written if plane.across}
    taken = _in_grids(plane)
    return [
        Place(plane.tab.read_as, *at)
        for at, value in plane.values.items()
        if at[0] not in lines and plane.at(*at) not in taken and not plane.formula(*plane.at(*at))
        if retitler.is_dated(value)
        if retitler.value(value) == value or (isinstance(value, str) and at not in titles)
    ]


def _before_month_signs(plane: Plane) -> Iterator[Address]:
    """Chinese, Japanese and Korean forms give the month's number a cell of its own."""
    for at, after in pairwise(sorted(plane.values)):
        if at[0] == after[0] and str(plane.values[after]).lstrip().startswith(("月", "월")):
            yield at


def retitle(plane: Plane, titles: Collection[Address], retitler: Retitler) -> None:
    """Also the cells from which the first date is calculated, such as a month's number."""
    sheet, (old, new) = plane.tab.sheet, retitler.main
    taken = {plane.at(*at) for at in _in_grids(plane)}
    sources = set(_sources(plane))
    top, owned = (
        min(taken)[0],
        {n for g in plane.grids for n, line in g.lines.items() if line.owner},
    )
    above = {
        at
        for at, value in plane.values.items()
        if at[0] < top and plane.at(*at)[0] not in owned
        if isinstance(value, dt.date) or month_called(str(value))
    }
    numerals = {old.month: new.month, _HAN_MONTHS[old.month]: _HAN_MONTHS[new.month]}
    for at in [at for at in _before_month_signs(plane) if at[0] < top]:
        if plane.values[at] in numerals and not plane.formula(*plane.at(*at)):
            sheet.put(at, numerals[plane.values[at]])
            taken.add(at)
    for at in {*titles, *sources, *above} - taken:
        follows = plane.formula(*plane.at(*at)) and not plane.looks_elsewhere(*plane.at(*at))
        if (value := plane.values.get(at)) is None or follows:
            continue
        is_month = at in sources and value == old.month
        changed = new.month if is_month else retitler.value(value)
        if isinstance(value, str) and sheet.cell(at).rich is not None:
            _retitle_runs(plane, at, retitler)
        elif changed != value:
            sheet.put(at, changed, keep_formula=True)
    for text in sheet.root.iterfind(f"{MAIN}headerFooter/*"):
        text.text = retitler.coded(text.text or "")
    for drawing in plane.tab.document.parts.linked(plane.tab.part, "drawing"):
        for text in drawing.iterfind(".//{*}t"):
            text.text = retitler.text(text.text or "")


def _retitle_runs(plane: Plane, at: Address, retitler: Retitler) -> None:
    """A title in several fonts keeps them, unless they cut through its words."""
    cell = plane.tab.sheet.cell(at)
    rich, wanted = deepcopy(cell.rich), retitler.text(cell.text or "")
    runs = rich.findall(f"{MAIN}r/{MAIN}t")
    for run in runs:
        run.text = retitler.text(run.text or "")
    cell.store(wanted)
    cell.rich = rich if "".join(run.text for run in runs) == wanted else None


def _sources(plane: Plane) -> Iterator[Address]:
    grid = plane.grids[0]
    waiting: list[str] = [plane.formula(grid.date_line, grid.positions[0]) or ""]
    seen = set[Address]()
    while waiting:
        for reference in references(waiting.pop()):
            at = reference.box[:2]
            if not reference.sheet and len(reference.rows) == 1 and at not in seen:
                seen.add(at)
                waiting.append(plane.formula(*plane.at(*at)) or "")
                yield at


def texts_about(plane: Plane, titles: Sequence[Address]) -> Iterator[str]:
    """Those that tell in which language the sheet names its days and months."""
    yield plane.tab.read_as
    yield from (str(plane.values.get(at, "")) for at in titles)
    grid = plane.grids[0]
    owned = {number for number, line in grid.lines.items() if line.owner}
    for line in set(range(grid.date_line - _REACH, grid.date_line + _REACH)) - owned:
        for position in {at for each in plane.grids[:2] for at in each.positions[:14]}:
            yield str(plane.value(line, position) or "")
