"""A workbook with a sheet for each day, which the sheet's name gives."""

from collections.abc import Sequence

from rostertui.starting.reading.dating import Clues, DateAxis
from rostertui.starting.reading.days import DayHeading, nearest_dates
from rostertui.starting.reading.frames import Frame
from rostertui.starting.reading.view import View

_FEWEST_DAYS = 5


def find_day_frames(views: Sequence[View], clues: Clues) -> list[Frame]:
    """Each line has its label first, and all the rest of it is for that day."""
    names = {number: view.sheet.name for number, view in enumerate(views) if view.lines}
    dates = nearest_dates(names, clues.month or clues.near)
    frames = []
    for number, date in dates.items() if len(set(dates.values())) >= _FEWEST_DAYS else ():
        view = views[number]
        filled = [texts for texts in view.lines.values() if len(texts) > 1]
        if positions := sorted({at for texts in filled for at in texts}):
            label, *rest = positions
            axis = DateAxis(0, {rest[0]: DayHeading(date.day, date.month, date.year)})
            frames.append(
                Frame(view, axis, dict.fromkeys(rest, date), list(view.lines), [label], ())
            )
    return frames
