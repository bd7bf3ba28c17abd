"""What is attached to a sheet's cells: conditional formats, drop-downs, comments and pictures."""

from collections.abc import Callable, Iterator
from itertools import product

from openpyxl.utils.cell import coordinate_to_tuple

from rostertui.sheets.book import Address, Merge
from rostertui.sheets.package.parts import Element, Parts, discard, tag_of
from rostertui.sheets.package.references import Move, box_text, boxes, copied

_FORMULA_TAGS = ("{*}f", "{*}formula", "{*}formula1", "{*}formula2")
# Excel takes any of these for damage if it is empty.
_LISTS = (
    *("dataValidations", "hyperlinks", "ignoredErrors", "protectedRanges", "tableParts"),
    *("conditionalFormattings", "sparklines", "sparklineGroups", "ext", "extLst"),
)


def formula_elements(root: Element) -> list[Element]:
    return [each for each in root.iter(*_FORMULA_TAGS) if each.text and not len(each)]


def ranged(root: Element, *tags: str) -> list[Element]:
    """The elements that apply to ranges; those of these tags, if any are given."""
    found = root.xpath(".//*[@sqref or @ref or *[local-name()='sqref']]")
    return [e for e in found if tag_of(e) in tags or (not tags and tag_of(e) != "selection")]


def ranges_of(element: Element) -> list[Merge]:
    return boxes(element.get("sqref") or element.get("ref") or element.findtext("{*}sqref") or "")


def set_ranges(element: Element, ranges: list[Merge]) -> None:
    """With none, the element goes."""
    text = " ".join(map(box_text, ranges))
    if not ranges:
        take_out(element)
    elif element.get("sqref"):
        element.set("sqref", text)
    elif element.get("ref"):
        element.set("ref", box_text(ranges[0]))
    else:
        element.find("{*}sqref").text = text


def take_out(element: Element) -> None:
    parent = element.getparent()
    discard(element)
    if parent.get("count"):
        parent.set("count", str(len(parent)))
    is_needless = tag_of(element) == "sparklines" or (tag_of(parent) in _LISTS and not len(parent))
    if is_needless and parent.getparent() is not None:
        take_out(parent)


def keep_anchors(root: Element, move: Move) -> None:
    """A rule is written for its first cell. If that is to go, write it for one that stays."""
    for element in ranged(root, "conditionalFormatting", "dataValidation"):
        old = ranges_of(element)
        if staying := [box for box in old if move.boxes(box)]:
            top, left, bottom, right = staying[0]
            row = next(filter(move.rows.place, range(top, bottom + 1)), top)
            column = next(filter(move.columns.place, range(left, right + 1)), left)
            for each in formula_elements(element):
                each.text = copied(each.text, row - old[0].top, column - old[0].left)


def move_attachments(parts: Parts, part: str, move: Move) -> None:
    for element in reversed(ranged(parts.xml(part))):
        set_ranges(element, [new for old in ranges_of(element) for new in move.boxes(old)])
    for tag, axis in ("rowBreaks", move.rows), ("colBreaks", move.columns):
        for page_break in parts.xml(part).iterfind(f"{{*}}{tag}/*"):
            page_break.set("id", str(axis.near(int(page_break.get("id", 0)) + 1) - 1))
    for drawing in parts.linked(part, "drawing"):
        for corner in drawing.iter("{*}from"):
            _move_picture(corner, move)

    def place(at: Address) -> Address | None:
        row, column = move.rows.place(at[0]), move.columns.place(at[1])
        return (row, column) if row and column else None

    move_comments(parts, part, place)


def _move_picture(corner: Element, move: Move) -> None:
    """Both corners go as far, so that it keeps its size."""
    for tag, axis in ("{*}row", move.rows), ("{*}col", move.columns):
        old = int(corner.findtext(tag, "0")) + 1
        for end in corner.getparent().iterfind(f"*/{tag}"):
            end.text = str(int(end.text) + axis.near(old) - old)


def move_comments(parts: Parts, part: str, place: Callable[[Address], Address | None]) -> None:
    """A comment whose cell has no new place goes."""
    for root in parts.linked(part, "comments", "threadedComment"):
        for comment in ranged(root, "comment", "threadedComment"):
            at = place(coordinate_to_tuple(comment.get("ref").partition(":")[0]))
            set_ranges(comment, [Merge(*at, *at)] if at else [])
    for note in _note_boxes(parts, part):
        row, column = note.find("{*}Row"), note.find("{*}Column")
        old = int(row.text) + 1, int(column.text) + 1
        if not (at := place(old)):
            discard(note.getparent())
            continue
        row.text, column.text = str(at[0] - 1), str(at[1] - 1)
        for anchor in note.iterfind("{*}Anchor"):
            steps = [at[1] - old[1], 0, at[0] - old[0], 0] * 2
            ends = zip(map(int, anchor.text.split(",")), steps, strict=False)
            anchor.text = ", ".join(str(max(0, end + step)) for end, step in ends)


def _note_boxes(parts: Parts, part: str) -> Iterator[Element]:
    for drawing in parts.linked(part, "vmlDrawing"):
        yield from drawing.findall(".//{*}ClientData[@ObjectType='Note']")


def addresses(box: Merge) -> Iterator[Address]:
    return product(range(box.top, box.bottom + 1), range(box.left, box.right + 1))


def overlap(one: Merge, other: Merge) -> bool:
    down = one.top <= other.bottom and other.top <= one.bottom
    return down and one.left <= other.right and other.left <= one.right
