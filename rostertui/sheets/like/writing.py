"""Writing the days, the entries and their shading into grids that have been fitted."""

import datetime as dt
from collections.abc import Collection, Hashable, Mapping
from itertools import chain

from rostertui.sheets.book import Address
from rostertui.sheets.like.entries import Diary
from rostertui.sheets.like.habits import Habits, covered_cells, owned_cells
from rostertui.sheets.like.plane import SheetGrid
from rostertui.sheets.like.shading import Seen


class Writer:
    def __init__(self, habits: Habits, diary: Diary) -> None:
        self.habits, self.plane, self.diary = habits, habits.plane, diary
        self._covered: set[Address] = set()
        self._entered: set[tuple[Hashable, str]] = set()

    def everything(self) -> None:
        self.habits.page_headings.write()
        for grid in self.plane.grids:
            self._write_days(grid)
            self._size_days(grid)
        self._covered = covered_cells(self.plane)
        for grid in self.plane.grids:
            for index in range(len(grid.days)):
                self._write_entries(grid, index)
            self._write_tallies(grid)
        self.habits.side_totals.write(self.diary.everything)

    def only(self, dates: Collection[dt.date]) -> None:
        """The entries of these days, and what counts them."""
        self._covered = covered_cells(self.plane)
        for grid in self.plane.grids:
            for index, day in enumerate(grid.days):
                if day.shown and day.date in dates:
                    self._write_entries(grid, index)
                    self.habits.by_day.recount(grid, day, self.diary)
            self._write_tallies(grid)
        self.habits.side_totals.write(self.diary.everything)

    def _write_days(self, grid: SheetGrid) -> None:
        for number, line in grid.lines.items():
            if line.owner:
                continue
            if line.role != "shaded":
                self.habits.by_day.write(grid, number, self.diary)
            for index in range(len(grid.days)):
                self._shade(grid, number, index, {})

    def _size_days(self, grid: SheetGrid) -> None:
        """Days that were hidden as they went by are shown again."""
        sizes = self.plane.sizes
        for day in grid.days:
            for slot, position in enumerate(day.positions):
                usual = self.habits.sizes.get((day.date.weekday(), slot), {})
                size = {**sizes.pop(position, {}), "hidden": None, **usual}
                if kept := {name: text for name, text in size.items() if text is not None}:
                    sizes[position] = kept

    def _write_entries(self, grid: SheetGrid, index: int) -> None:
        """Someone who is in two teams' grids is entered in the first."""
        plane, cells, day = self.plane, self.habits.cells, grid.days[index]
        looks: dict[Address, Hashable] = {}
        for owner, roles, places, every in owned_cells(
            grid, day, self._covered, self.habits.spelling
        ):
            key = (self.diary.key(day) if day.shown else None), owner
            entries = [] if key in self._entered else cells.concerning(owner, self.diary.on(day))
            self._entered.add(key)
            values = cells.values(owner, roles, entries) if day.shown else (None,) * len(roles)
            for at, role, value in zip(places, roles, values, strict=True):
                if at[0] == grid.date_line and day.shown:
                    plane.put(*at, self.habits.with_day(day.date, value))
                elif role != "second" or not plane.formula(*at):
                    plane.put(*at, value)
            looks |= dict.fromkeys(every, cells.look(entries, values))
        for number in chain(*grid.owned(with_posts=True).values()):
            self._shade(grid, number, index, looks)

    def _shade(
        self, grid: SheetGrid, number: int, index: int, looks: Mapping[Address, Hashable]
    ) -> None:
        plane, shading = self.plane, self.habits.shading
        day, line = grid.days[index], grid.lines[number]
        is_last = {grid.days[0].positions[0]: False, grid.days[-1].positions[-1]: True}
        for slot, position in enumerate(day.positions):
            cell, entry = plane.cell(number, position), looks.get((number, position))
            style = shading.style(Seen(line.key, slot, day.date, index % 2, entry, cell.style))
            if line.owner and cell.text:
                style = plane.tab.sheet.styles.legible(style)
            if position in is_last and len(plane.pages) == 1:
                style = shading.framed(style, self.habits.edges[line.key, is_last[position]])
            if line.role == "shaded" and (cell.text or cell.formula):
                fill = shading.styles.aspects(style)["fillId"]
                style = shading.styles.changed(cell.style, fillId=fill)
            cell.style = style

    def _write_tallies(self, grid: SheetGrid) -> None:
        for position, tally in grid.tallies.items():
            for owner, lines in grid.owned().items():
                entries = self.habits.in_grid(grid, owner, self.diary)
                self.plane.put(lines[0], position, tally(entries))
