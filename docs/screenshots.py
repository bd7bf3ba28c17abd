"""Draw the manual's pictures, by driving the UI on the ward sample."""

import asyncio
import io
import os
import re
import tempfile
from dataclasses import replace
from pathlib import Path

from rich.console import Console
from rich.terminal_theme import TerminalTheme
from textual.pilot import Pilot

from rostertui.tui.app import RosterApp

IMAGES = Path(__file__).with_name("images")
SIZE = 140, 36
KEYS_BEFORE = {"front": [], "roster": ["enter"], "compare": ["escape", "down", "c"]}
_COLOURS = "000000 f87171 6ad07a e5c555 2d5fb8 d48be0 56c8d8 d0d0d0"
_BRIGHT = "7a7f88 ff9c9c a4eab0 fbe79a 8ab4f8 ebb8f3 a0e6f0 ffffff"
THEME = TerminalTheme(
    (24, 26, 31),
    (222, 222, 222),
    *([tuple(bytes.fromhex(each)) for each in row.split()] for row in (_COLOURS, _BRIGHT)),
)


def picture(app: RosterApp) -> str:
    """Textual's own export has colours that no terminal has, and fetches a font."""
    console = Console(
        width=SIZE[0], height=SIZE[1], file=io.StringIO(), force_terminal=True, record=True
    )
    console.print(app.screen._compositor.render_update(full=True, simplify=True))
    svg = console.export_svg(title="rostertui", theme=THEME)
    svg = re.sub(r"@font-face \{.*?\}", "", svg, flags=re.DOTALL)
    return svg.replace("<text ", '<text xml:space="preserve" ')


async def search(app: RosterApp, pilot: Pilot[None]) -> None:
    while not app.session:
        await pilot.pause(0.1)
    desk = app.session.desk
    desk.options = replace(desk.options, work=10, threads=2)
    await pilot.press("s")
    while app.session.busy:
        await pilot.pause(0.1)


async def draw() -> None:
    app = RosterApp(sample="ward")
    async with app.run_test(size=SIZE) as pilot:
        await search(app, pilot)
        for name, keys in KEYS_BEFORE.items():
            await pilot.press(*keys)
            await pilot.pause(0.3)
            (IMAGES / f"{name}.svg").write_text(picture(app), encoding="utf-8")


with tempfile.TemporaryDirectory() as state:
    os.environ["ROSTERTUI_STATE"] = state
    IMAGES.mkdir(exist_ok=True)
    asyncio.run(draw())
