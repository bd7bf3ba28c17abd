"""Names that share their cell with a few words, such as `Ada until noon`."""

import re
from collections import Counter
from collections.abc import Iterable

from rostertui.model.names import identity
from rostertui.starting.reading import vocabulary as words
from rostertui.starting.reading.spelling import names_in
from rostertui.starting.reading.times import without_times
from rostertui.starting.reading.vocabulary import has_lower_word, is_full_name, name_likeness, says

_NOT_THERE = words.AWAY | words.SICK | words.CANCELLED | words.NEGATION


class NotedNames:
    """Knows those who are named in full or often in these cells, and their first names."""

    def __init__(self, texts: Iterable[str]) -> None:
        uses = Counter(name for text in texts for name in names_in(text))
        often = (name for name, times in uses.items() if times > 2 and not has_lower_word(name))
        usual = [*often, *filter(is_full_name, uses)]
        names = {*usual, *(name.split()[0] for name in usual)}
        plain = [name for name in names if name[0].isupper() and name_likeness(name) > 0.4]
        self._longest_first = sorted(plain, key=lambda name: (-len(name), name))
        self._known = set(map(identity, plain))

    def bare(self, text: str) -> str:
        """The name alone, unless the note has another in it or says that they are not there."""
        if identity(text) in self._known or not has_lower_word(without_times(text)):
            return text
        for name in (name for name in self._longest_first if name in text):
            noted = re.fullmatch(rf"{re.escape(name)} (.+)|\S(.*\d) {re.escape(name)}", text)
            if noted and (noted[1] or noted[2]).islower() and not says(text, _NOT_THERE):
                return name
        return text

    def typed_in(self, text: str) -> tuple[str, ...]:
        """The cell's names with their notes, even where a note is as long as a sentence."""
        return names_in(text) or (text,) * (self.bare(text) != text)
