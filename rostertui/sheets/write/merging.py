"""Bringing a sheet of the user's file up to date with the same sheet as we would write it."""

from collections import defaultdict
from collections.abc import Collection
from copy import deepcopy

from rostertui.sheets import schema
from rostertui.sheets.book import Address, Sheet
from rostertui.sheets.package import attachments
from rostertui.sheets.package.attachments import overlap, ranged, ranges_of, set_ranges
from rostertui.sheets.package.axis import Axis, Copy
from rostertui.sheets.package.document import Tab
from rostertui.sheets.package.parts import MAIN, Element, tag_of
from rostertui.sheets.package.styles import GENERAL, TEXT
from rostertui.sheets.package.worksheet import Worksheet
from rostertui.sheets.read.grid import day_headings
from rostertui.sheets.read.workbook import is_generated
from rostertui.sheets.table import Report, Table
from rostertui.sheets.write import canvas as looks
from rostertui.sheets.write.columns import text_columns

_PRINTING = ("sheetPr", "printOptions", "pageMargins", "pageSetup", "headerFooter")
_HEADER_WITHIN = 30  # rows


def merge_same(theirs: Tab, ours: Tab, original: Sheet, sheet: Sheet) -> None:
    """For a sheet whose cells are where they were. Our look fills in where it has none."""
    kind, page = schema.kind_of(sheet.name), theirs.sheet
    table = Table(sheet, kind, Report()) if kind and kind is not schema.KEPT else None
    if table and table.header and not is_generated(sheet):
        theirs.document.restyle(ours.sheet)
        _dress(page, ours.sheet, table, original)
    if sheet.cells is original.cells:
        return
    before, after = original.unmerged(), sheet.unmerged()
    changed = {at for at in before.keys() | after.keys() if before.get(at) != after.get(at)}
    undone = page.unmerge(lambda merge: any(merge.holds(at) for at in changed))
    for at in changed | {at for merge in undone for at in after if merge.holds(at)}:
        page.put(at, after.get(at), keep_formula=at in after)


def _dress(page: Worksheet, ours: Worksheet, table: Table, original: Sheet) -> None:
    styles, as_typed = page.styles, text_columns(table)
    for at, cell in ours.cells.items():
        mine = page.cells.get(at)
        # Our mark on a row for review comes and goes with its Review cell.
        is_marked = original.colours.get(at) == looks.REVIEW[1:] and not (mine and mine.formula)
        is_plain = not page.style_at(at) or (mine is None and at[0] == table.header)
        if is_marked and schema.REVIEW.name in table.columns:
            fill = styles.aspects(cell.style)["fillId"]
            page.cell(at).style = styles.changed(page.style_at(at), fillId=fill)
        elif is_plain and not (mine and mine.formula):
            page.cell(at).style = cell.style
    for number, column in ours.columns.items():
        page.columns.setdefault(number, column)
    for number in as_typed & page.columns.keys():
        style = int(page.columns[number].get("style", 0))
        page.columns[number]["style"] = str(styles.formatted(style, TEXT))
    for (row, number), cell in page.cells.items():
        is_open = cell.text is None or styles.number_format(cell.style) == GENERAL
        if number in as_typed and row > table.header and is_open and not cell.formula:
            cell.style = styles.formatted(cell.style, TEXT)
    page.rows[table.header] = ours.rows.get(table.header, {}) | page.rows.get(table.header, {})
    if page.root.find(f".//{MAIN}pane") is None:
        _take(page, ours, "sheetViews")
    if page.root.find(f"{MAIN}pageSetup") is None:
        _take(page, ours, *_PRINTING)
    _renew_choices(page, ours)


def _take(page: Worksheet, ours: Worksheet, *tags: str) -> None:
    page.remove(*tags)
    for element in ours.root:
        if tag_of(element) in tags:
            page.insert(deepcopy(element))


def _overlapping(one: Element, others: Collection[Element]) -> bool:
    theirs = [box for other in others for box in ranges_of(other)]
    return any(overlap(box, other) for box in ranges_of(one) for other in theirs)


def _renew_choices(page: Worksheet, ours: Worksheet) -> None:
    """Our drop-downs refuse nothing, which tells them from the user's. Theirs take precedence."""
    fresh = ranged(ours.root, "dataValidation")
    for old in ranged(page.root, "dataValidation"):
        if old.get("showErrorMessage") not in ("1", "true") and _overlapping(old, fresh):
            attachments.take_out(old)
    theirs = ranged(page.root, "dataValidation")
    if fresh := [each for each in fresh if not _overlapping(each, theirs)]:
        if (choices := page.root.find(f"{MAIN}dataValidations")) is None:
            choices = page.insert(page.root.makeelement(f"{MAIN}dataValidations"))
        choices.extend(map(deepcopy, fresh))
        choices.set("count", str(len(choices)))


def merge_rebuilt(theirs: Tab, ours: Tab, original: Sheet, sheet: Sheet | None) -> None:
    """For a grid with other days and people. It is ours, but for the columns that the user added.

    `sheet` is None for the Roster of an export, which only hands those columns on.
    """
    document, page, fresh = theirs.document, theirs.sheet, ours.sheet
    old, new = _outline(ours.name, page), _outline(ours.name, fresh)
    rows, columns = _rows(old, new), _columns(old, new)
    days = day_headings(old)
    own = {
        place
        for column, heading in old.others.items()
        if column not in days and (place := columns.place(column))
        if not schema.heads_totals(heading)
    }
    page.cells = {at: cell for at, cell in page.cells.items() if columns.place(at[1]) in own}
    same_days = {n for n, text in new.others.items() if text == old.others.get(n)}
    document.drop_tables(theirs)
    document.move(theirs, rows, columns)
    document.restyle(fresh)
    staying = own | same_days | set(new.columns.values())
    attachments.move_comments(
        document.parts, theirs.part, lambda at: at if at[1] in staying else None
    )
    kept = {at: c for at, c in page.cells.items() if at[0] >= new.header}
    page.cells = fresh.cells | kept
    page.columns = fresh.columns | {n: each for n, each in page.columns.items() if n in own}
    page.rows, page.merges = fresh.rows, fresh.merges
    _renew_values(page, kept, _moved(original, rows, columns) if kept else {}, sheet)
    for element in reversed(ranged(page.root)):
        set_ranges(element, [box for box in ranges_of(element) if {box.left, box.right} <= own])
    _take(page, fresh, "sheetViews", "rowBreaks", "colBreaks", *_PRINTING)
    for rule in fresh.root.findall(f"{MAIN}conditionalFormatting"):
        page.insert(deepcopy(rule))
    _renew_choices(page, fresh)
    theirs.names = ours.names


def _moved(original: Sheet, rows: Axis, columns: Axis) -> dict[Address, object]:
    return {
        (rows.place(row) or 0, columns.place(column) or 0): value
        for (row, column), value in original.cells.items()
    }


def _renew_values(
    page: Worksheet, kept: Collection[Address], before: dict[Address, object], sheet: Sheet | None
) -> None:
    """A newcomer's row is a copy of another, of which only the formulas are wanted."""
    columns = {column for _, column in kept}
    after = {at: v for at, v in sheet.cells.items() if at[1] in columns} if sheet else before
    for at in {*kept, *(after if sheet else ())}:
        if sheet and at in after and after[at] != before.get(at):
            page.put(at, sheet.cells[at], keep_formula=True)
        elif at not in after and not page.cells[at].formula:
            page.put(at, None)


def _outline(name: str, page: Worksheet) -> Table:
    """Just the headings and the names."""
    kind = schema.kind_of(name) or schema.ROSTER

    def table(is_wanted: Collection[int]) -> Table:
        cells = {
            at: value
            for at, cell in page.cells.items()
            if (at[0] <= _HEADER_WITHIN or at[1] in is_wanted) and (value := cell.stored)
        }
        return Table(Sheet(name, cells), kind, Report())

    return table(list(table(()).columns.values()))


def _rows(old: Table, new: Table) -> Axis:
    def labels(table: Table) -> dict[int, str | None]:
        column = table.columns.get("Name", 0)
        below = range(table.header + 1, table.sheet.height + 1)
        return {row: table.texts.get(row, {}).get(column) for row in below}

    unused: dict[str | None, list[int]] = defaultdict(list)
    for number, label in labels(old).items():
        if label:
            unused[label].append(number)
    order: list[int | Copy | None] = [
        row if row > 0 else None for row in range(old.header - new.header + 1, old.header + 1)
    ]
    model, among_people = old.header + 1, True
    for label in labels(new).values():
        among_people = among_people and label is not None
        row = unused[label].pop(0) if unused[label] else None
        order.append(row or (Copy(model) if among_people else None))
        model = row or model
    return Axis(order, max(old.sheet.height, old.header + 1))


def _columns(old: Table, new: Table) -> Axis:
    """Days go by their place in the period, and other columns by their headings."""
    old_days, new_days = day_headings(old), day_headings(new)
    spare = [Copy(day) for day in old_days[-1:]] * len(new_days)
    days: dict[int, int | Copy] = dict(zip(new_days, [*old_days, *spare], strict=False))
    named = {**{t: n for n, t in old.others.items() if n not in old_days}, **old.columns}
    headings = {**new.others, **{n: name for name, n in new.columns.items()}}
    order = [
        days.get(n) or named.pop(headings.get(n, ""), None)
        for n in range(1, max(headings, default=0) + 1)
    ]
    return Axis(order, old.sheet.width)
