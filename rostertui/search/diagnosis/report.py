"""What is said when no valid roster was found."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Diagnosis:
    """`proved` tells "impossible" from "none found in this time"."""

    proved: bool
    reasons: tuple[str, ...] = ()
    remedies: tuple[str, ...] = ()

    @property
    def status(self) -> str:
        return "impossible" if self.proved else "none found"

    @property
    def headline(self) -> str:
        if self.proved:
            return "Proved impossible: the hard rules cannot all be met."
        return "No valid roster was found in this time. One may still exist: try a longer search."

    def lines(self) -> list[str]:
        why = ["Why:", *(f"- {reason}" for reason in self.reasons)] if self.reasons else []
        helps = (
            ["Any one of these would help:", *(f"- {each}" for each in self.remedies)]
            if self.remedies
            else []
        )
        return [self.headline, *why, *helps]
