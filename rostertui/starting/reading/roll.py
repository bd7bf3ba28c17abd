"""The people of a grid, and which of them a typed name may mean."""

from collections.abc import Iterable

from rostertui.model.names import distinct
from rostertui.starting.reading.spelling import is_short_for, name_key, names_in, without_asides


class Roll:
    """The people, each by the label of their line."""

    def __init__(self, labels: Iterable[str]) -> None:
        self._bare = {label: without_asides(label) or label for label in labels}
        self._by_key = {name_key(label): label for label in self._bare}
        self._fitting: dict[str, list[str]] = {}

    def _short_for(self, name: str) -> list[str]:
        alike = {
            name_key(bare): label
            for label, bare in self._bare.items()
            if name_key(name) == name_key(bare) or is_short_for(name, bare)
        }
        return [alike[name_key(name)]] if name_key(name) in alike else list(alike.values())

    def fitting(self, name: str) -> list[str]:
        """Those whose name it is in full, or else all for whom it may be short."""
        if name not in self._fitting:
            keys = (name_key(each) for each in (name, *distinct([name], [name])))
            labels = [self._by_key[key] for key in keys if key in self._by_key]
            self._fitting[name] = labels or self._short_for(name)
        return self._fitting[name]

    def with_initials(self, text: str) -> list[str]:
        """Only for a post's line: elsewhere such letters are more often a code."""
        letters = name_key(text) if text.isupper() else ""
        return [
            label
            for label, bare in self._bare.items()
            if len(letters) > 1 and name_key("".join(word[0] for word in bare.split())) == letters
        ]

    def names(self, text: str) -> tuple[str, ...]:
        """A label stays whole, though it has a comma or brackets."""
        return (text,) if name_key(text) in self._by_key else names_in(text)
