"""Names that are typed again in each cell: who they are, and which are no names at all."""

import re
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from statistics import median

from rostertui.model.faults import Fault, Place
from rostertui.model.names import identity
from rostertui.model.words import listed
from rostertui.starting.reading import spelling
from rostertui.starting.reading.corrections import Corrections, Question
from rostertui.starting.reading.duty import Duty
from rostertui.starting.reading.slips import copied_slips, lookalikes, rare_slips
from rostertui.starting.reading.view import View
from rostertui.starting.reading.vocabulary import TRAINEE, has_lower_word, name_likeness, says_only

_LONGEST_INITIALS = 3
_KEY_ENTRY = re.compile(r"\(?([^\W\d]{1,3})\)? ?[:：=–-] ?([^:：=]+)")


def key_of_initials(views: Iterable[View], texts: Collection[str]) -> dict[str, str]:
    """The names that a key gives, in the same cell or the next, if it has most of these texts."""
    found: dict[str, set[str]] = defaultdict(set)
    for cells in (cells for view in views for cells in view.rows.values()):
        for column, text in cells.items():
            entry = _KEY_ENTRY.fullmatch(text)
            short, name = entry.groups() if entry else (text, cells.get(column + 1, ""))
            is_name = name not in texts and len(name) > len(short) and name_likeness(name) > 0.4
            if short in texts and len(short) <= _LONGEST_INITIALS and is_name:
                found[short].add(name)
    key = {short: names.pop() for short, names in found.items() if len(names) == 1}
    return key if 3 * len(texts) <= 4 * len(set(key.values())) == 4 * len(key) else {}


class RetypedNames:
    """`names` gives the person for each text that is one."""

    def __init__(self, duties: Sequence[Duty], key: Mapping[str, str], told: Corrections) -> None:
        self.duties, self.told = duties, told
        self.questions: list[Question] = []
        self.uses = Counter(duty.person for duty in duties)
        self.first = {duty.person: duty for duty in reversed(duties)}
        self.names = self._from_key(key) if key else spelling.same_names(self.uses, retyped=True)
        self._drop_remarks()
        self._join_slips()
        self._ask_about_lookalikes()
        self._ask_about_odd_names()
        self._ask_about_rare_names()

    def _ask(self, text: str, message: str) -> None:
        place = Place(self.first[text].sheet, *self.first[text].cell)
        self.questions.append(Question("names", Fault(place, f"{message} Is that right?")))

    def _ask_about_all(self, texts: Sequence[str], message: str) -> None:
        if texts:
            quoted = listed((f'"{text}"' for text in texts), most=5)
            self._ask(texts[0], f"{message}: {quoted}.")

    def _by_person(self) -> Counter[str]:
        return Counter(self.names[text] for text in self.uses.elements() if text in self.names)

    def _from_key(self, key: Mapping[str, str]) -> dict[str, str]:
        unlisted = [t for t in self.uses if t not in key and not self.told.speaks_of(t)]
        self._ask_about_all(unlisted, "Not in the key, and left out")
        kept = (text for text, _ in self.uses.most_common() if text not in unlisted)
        return {text: spelling.tidy_name(key.get(text, text)) for text in kept}

    def _join_slips(self) -> None:
        days = defaultdict(set)
        for duty in (each for each in self.duties if each.person in self.names):
            days[self.names[duty.person]].add(duty.date)
        slips = copied_slips(days) | rare_slips(self._by_person())
        slips = {rare: usual for rare, usual in slips.items() if not self.told.speaks_of(rare)}
        for text, name in self.names.items():
            if name in slips:
                self._ask(text, f'"{name}" is taken for "{slips[name]}".')
        self.names = {text: slips.get(name, name) for text, name in self.names.items()}

    def _drop_remarks(self) -> None:
        """Where the usual names have their capitals, a rare phrase with none is a remark. So is
        `Victoria Day`, once.
        """
        uses = self._by_person()
        rare = max(2, median(uses.values() or [0]) / 4)
        usual = [name for name, times in uses.items() if times > rare and not name[0].isdecimal()]
        if len(usual) < 4 or any(map(has_lower_word, usual)):
            return
        firsts = Counter(name.split()[0] for name in uses.elements())

        def is_remark(name: str) -> bool:
            is_known = name[0].isupper() and name.count(" ") < 2 and firsts[name.split()[0]] > 1
            is_holiday = name.endswith(" Day") and uses[name] == 1
            is_nameless = says_only(name, TRAINEE)
            return is_holiday or is_nameless or (has_lower_word(name) and not is_known)

        remarks = [
            text
            for text, name in self.names.items()
            if is_remark(name) and not self.told.speaks_of(text)
        ]
        self._ask_about_all(remarks, "Taken for remarks, and left out")
        self.names = {text: name for text, name in self.names.items() if text not in remarks}

    def _ask_about_lookalikes(self) -> None:
        texts = {name: text for text, name in self.names.items() if not self.told.speaks_of(text)}
        for name, other in lookalikes(texts):
            self._ask(texts[name], f'"{name}" and "{other}" are taken for two people.')

    def _ask_about_odd_names(self) -> None:
        """The first with signs that no name has, and each that is also a word of a post."""
        signed = [text for text in self.names if re.search(r"[{}<>=:\\]", text)]
        posts = {duty.code for duty in self.duties}
        words = {identity(word) for post in posts for word in post.split() if len(word) > 1}
        for text in *signed[:1], *(text for text in self.names if identity(text) in words):
            if not self.told.speaks_of(text):
                self._ask(text, f'"{text}" is taken for a name.')

    def _ask_about_rare_names(self) -> None:
        names: Mapping[str, str] = self.names
        days = {(names[d.person], d.date): d.person for d in self.duties if d.person in names}
        uses = Counter(name for name, _ in days)
        once = [
            t for (name, _), t in days.items() if uses[name] == 1 and not self.told.speaks_of(t)
        ]
        if uses and median(uses.values()) > 3:
            self._ask_about_all(once, "Named on only one day, and taken for staff")
