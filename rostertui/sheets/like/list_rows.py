"""The rows of a list of duties: their order, and who shares one."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from itertools import pairwise

from rostertui.sheets.like.entries import SheetEntry

ListRow = dict[int, SheetEntry]
"""The duties of one row, by the number of the name's column among the columns of names."""


def list_rows(
    entries: Sequence[SheetEntry],
    old: Sequence[SheetEntry],
    codes: Iterable[str],
    name_columns: Sequence[int],
) -> list[ListRow]:
    """In the old list's order. Whoever kept to one column, as doctors beside nurses do, stays."""
    uses = Counter((entry.person, entry.cell[1]) for entry in old)
    every = range(len(name_columns))
    rows: list[ListRow] = []
    alike: dict[object, list[ListRow]] = defaultdict(list)
    for entry in _ordered(entries, old, codes):
        own = [n for n in every if uses[entry.person, name_columns[n]]] or every
        shared = alike[entry.date, entry.code, entry.area]
        free = ((row, n) for row in shared for n in own if n not in row)
        row, slot = next(free, ({}, own[0]))
        if not row:
            shared.append(row)
            rows.append(row)
        row[slot] = entry
    return rows


def _ordered(
    entries: Sequence[SheetEntry], old: Sequence[SheetEntry], codes: Iterable[str]
) -> list[SheetEntry]:
    """By person or by date."""
    names = [entry.person for entry in sorted(old, key=lambda entry: entry.cell)]
    turns = sum(one != other for one, other in pairwise(names))
    people = {name: n for n, name in enumerate(dict.fromkeys(names))}
    rank = {code: n for n, code in enumerate(codes)}
    ordered = sorted(entries, key=lambda entry: (entry.date, rank.get(entry.code, len(rank))))
    if turns < len(people):
        ordered.sort(key=lambda entry: (people.get(entry.person, len(people)), entry.person))
    return ordered
