"""Driving the UI as a user does, through Textual's pilot."""

import asyncio
import functools
from contextlib import asynccontextmanager
from dataclasses import replace
from pathlib import Path

from textual.events import Key

from rostertui.tui.app import RosterApp

_PATIENCE = 1000  # looks, so that a wrong screen fails and does not hang


def in_event_loop(test):
    @functools.wraps(test)
    def run(*arguments, **options):
        asyncio.run(test(*arguments, **options))

    return run


class User:
    def __init__(self, pilot):
        self.pilot, self.app = pilot, pilot.app

    @property
    def desk(self):
        return self.app.session.desk

    @property
    def screen(self):
        return "\n".join(strip.text for strip in self.app.screen._compositor.render_strips())

    def bound_by_work(self):
        self.desk.options = replace(self.desk.options, work=0.1, threads=1)

    def line(self, start):
        return next(line for line in self.screen.splitlines() if line.startswith(start))

    async def sees(self, text):
        for look in range(_PATIENCE):
            assert not self.app.crash, repr(self.app.crash)
            if text in " ".join(self.screen.split()):
                return
            await asyncio.sleep(0.01 if look < 5 else 0.05)  # looking slows what it waits for
        raise AssertionError(f"No {text!r} in:\n{self.screen}")

    async def press(self, keys, then=""):
        await self.pilot.press(*keys.split())
        await self.sees(then)

    async def type(self, text):
        """In one go, since the pilot rests after every key."""
        self.app.post_message(Key("ctrl+u", None))
        for letter in text:
            self.app.post_message(Key(letter, letter))
        await self.pilot.pause()


@asynccontextmanager
async def opened(path, size=(80, 24), first="Press s to search", **options):
    app = RosterApp(path and Path(path), **options)
    async with app.run_test(size=size) as pilot:
        user = User(pilot)
        await user.sees(first)
        if app.session:
            user.bound_by_work()
        yield user
    assert not app.crash, repr(app.crash)
