"""How much a missed term counts in the kernel."""

from rostertui.rules.terms import Source

SHORTFALL = 0.2
"""An unfilled post or missing hours, beside 1 for breaking someone's rest or limits. So the
least bad roster leaves a post open before it overworks anyone."""
PINNED = 1000.0
BANNED = 100.0


class Channels:
    def __init__(self, objectives: list[str]) -> None:
        self.hard = len(objectives)
        self._number = {name: k for k, name in enumerate(objectives)}

    def of(self, source: Source) -> int:
        return self.hard if source.weight is None else self._number[source.objective]


def weight(source: Source) -> float:
    return 1.0 if source.weight is None else source.weight
