"""Opening a file that holds a problem, in any format that is read."""

from pathlib import Path

from rostertui.formats.detect import open_any
from rostertui.model.faults import Fault, InputError, Place
from rostertui.sheets.book import RawBook
from rostertui.sheets.read.workbook import is_ours


class NotOurs(InputError):
    """The file is a spreadsheet, but not one of our workbooks."""


def open_ours(path: Path, fairness: str | None = None) -> RawBook:
    book = open_any(path, fairness)
    if not is_ours(book) and not path.is_dir():
        cure = (
            f'If it is a roster of your own, start from it: rostertui new NEXT.xlsx --from "{path}"'
        )
        raise NotOurs(
            [Fault(Place(str(path)), "This has no Staff, Shifts and Demand sheets.", cure)]
        )
    return book
