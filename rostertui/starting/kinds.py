"""The kinds of ward that have a template, a sample and a generator."""

from pathlib import Path

from rostertui.model.faults import refuse
from rostertui.model.words import suggest

KINDS = {
    "ward": "earlies, lates and nights, with a senior on every night",
    "physicians": "steady weekly patterns, with several shifts a day",
    "large-hospital": "50 or more physicians in several areas, with weekend rules",
    "emergency": "firm limits for each person, and cover that may fall short",
    "night-duty-year": "a year of nights, shared evenly among groups on a rota",
    "nurses": "a small nursing ward on three 8-hour shifts",
}


def shipped(shelf: str, name: str) -> Path:
    """A wheel holds the shelves inside the package; a checkout, beside it."""
    if name not in KINDS:
        raise refuse(
            shelf.removesuffix("s"), f'There is none called "{name}".', suggest(name, KINDS)
        )
    package = Path(__file__).parents[1]
    return (package / "data" if (package / "data").is_dir() else package.parent) / shelf / name
