"""A new workbook, from whichever starting point the user has."""

import datetime as dt
import re
from collections.abc import Mapping
from pathlib import Path

from rostertui.formats.detect import open_any
from rostertui.model.calendar import month_end
from rostertui.model.faults import refuse
from rostertui.sheets.book import Book
from rostertui.sheets.read.workbook import is_ours, read_workbook
from rostertui.starting.adopting import TheirRoster
from rostertui.starting.rolling import roll_forward
from rostertui.starting.templates import period_from, template


def read_month(text: str) -> dt.date:
    match = re.fullmatch(r"(19[5-9]\d|2[01]\d\d)-(0?[1-9]|1[0-2])", text.strip())
    if not match:
        raise refuse("--month", f'"{text}" is not a month.', "Write it like 2027-03.")
    return dt.date(int(match[1]), int(match[2]), 1)


def new_book(
    kind: str | None, month: dt.date | None, earlier: Path | None, meanings: Mapping[str, str]
) -> Book:
    if earlier is None:
        next_month = month_end(dt.date.today()) + dt.timedelta(1)
        return template(kind or "ward", period_from(month or next_month, kind or "ward"))
    if kind:
        raise refuse(
            "--template",
            "A workbook starts from a template or from an earlier file.",
            "Give one of the two.",
        )
    book = open_any(earlier)
    if is_ours(book):
        return roll_forward(read_workbook(book), period_from(month) if month else None)
    return TheirRoster(book, earlier.stem, month).book(meanings)
