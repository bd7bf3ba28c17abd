"""Bounds well above real use, so that a wrong file is refused quickly."""

from rostertui.model.faults import InputError, refuse

PEOPLE = 2000
DAYS = 731
POSTS = 500
UNPACKED_BYTES = 200 * 2**20
CELLS = 5_000_000
ROWS = 200_000
COLUMNS = 2000


def too_large(where: object) -> InputError:
    return refuse(
        where,
        f"This is too large: the limits are {UNPACKED_BYTES >> 20} MB unpacked, {CELLS:,} cells, "
        f"and {ROWS:,} rows and {COLUMNS:,} columns a sheet.",
        "Copy the roster's sheets into a new workbook.",
    )
