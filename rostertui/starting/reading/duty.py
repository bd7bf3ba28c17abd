"""One entry of a ward's own sheet, whatever its layout."""

import datetime as dt
from typing import NamedTuple

from rostertui.sheets.book import Address


class Duty(NamedTuple):
    """It may also be leave or a day off. `cell` is where it is."""

    person: str
    date: dt.date
    code: str
    area: str
    sheet: str
    cell: Address
