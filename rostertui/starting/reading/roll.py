"""Who is meant, where a name is typed in a cell of a grid that has a line for each person."""

from collections.abc import Iterable

from rostertui.starting.reading.spelling import is_short_for, name_key, names_in, without_asides
from rostertui.starting.reading.vocabulary import name_likeness

_LEAST_LIKENESS = 0.2


class Roll:
    """The people, each by the label of their line."""

    def __init__(self, labels: Iterable[str]) -> None:
        self._bare = {label: without_asides(label) or label for label in labels}
        self._by_key = {name_key(label): label for label in self._bare}
        self._meant: dict[str, str] = {}

    def _only_one(self, name: str) -> str:
        alike = {
            name_key(bare): label
            for label, bare in self._bare.items()
            if name_key(name) == name_key(bare) or is_short_for(name, bare)
        }
        return alike.get(name_key(name)) or (alike.popitem()[1] if len(alike) == 1 else "")

    def label_of(self, name: str) -> str:
        """Nothing, unless the name is one person's in full, or short for only one."""
        if name not in self._meant:
            is_name = name_likeness(name) > _LEAST_LIKENESS
            self._meant[name] = is_name * (self._by_key.get(name_key(name)) or self._only_one(name))
        return self._meant[name]

    def names(self, text: str) -> tuple[str, ...]:
        """A label stays whole, though it has a comma or brackets."""
        return (text,) if name_key(text) in self._by_key else names_in(text)
