"""One way to read a sheet, with how well the evidence bears it out."""

import math
import re
from collections import Counter
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass, field
from statistics import fmean

from rostertui.sheets.layout import Layout
from rostertui.starting.reading.corrections import Question
from rostertui.starting.reading.vocabulary import ONE_WORD, WORK, name_likeness, says

_MOST_CODES = 20
_PLAUSIBLE, _SCRAP = 0.25, 0.05


@dataclass(frozen=True)
class Candidate:
    """`fit` runs from 0 to 1, and `size` is the number of entries."""

    layout: Layout
    fit: float
    size: int
    questions: Sequence[Question] = field(default_factory=tuple)

    @property
    def merit(self) -> float:
        undated = any(each.grave and each.subject == "month" for each in self.questions)
        return self.fit * math.log(1 + self.size) * (0.6 if undated else 1)


def best_first(candidates: Sequence[Candidate]) -> list[Candidate]:
    """A few cells may fit well by chance, so a scrap of a plausible reading's size ranks last."""
    most = max((each.size for each in candidates if each.fit >= _PLAUSIBLE), default=0)
    return sorted(candidates, key=lambda each: (each.size < _SCRAP * most, -each.merit))


def is_crowd(texts: Sequence[str]) -> bool:
    """Whether many texts come again and none is common, as some of many codes would be."""
    uses = Counter(texts).values()
    return sum(times > 1 for times in uses) > _MOST_CODES and 10 * max(uses) < len(texts)


def are_initials(entries: Sequence[tuple[Hashable, str]]) -> bool:
    """Unlike codes of two or three letters, they seldom come twice on a day that has several."""
    brief = [(d, t) for d, t in entries if re.fullmatch(r"[^\W\d]{2,3}", t) and t.isupper()]
    apart = {(day, text) for day, text in brief if not says(text, WORK)}
    several = len(apart) > 2 * len({day for day, _ in apart})
    return several and 10 * len(apart) > max(7 * len(entries), 8 * len(brief))


def odds_of_names(
    labels: Iterable[str], entries: Sequence[tuple[Hashable, str]], headed: bool = False
) -> float:
    """The log odds that the entries, each with its day, are people and the labels posts.

    People have names. A person is seldom in two places on a day, while a code often is. There are
    more people than posts, and fewer codes than people. Posts are seldom `headed` as names.
    """
    labels = set(labels)
    texts = [text for _, text in entries]
    repeats = 1 - len(set(entries)) / len(entries)
    of_texts = ONE_WORD if are_initials(entries) else fmean(map(name_likeness, texts))
    likeness = of_texts - fmean(map(name_likeness, labels))
    common = sum(uses > 1 for uses in Counter(texts).values())
    variety = max(-1.5, min(1.5, math.log2(max(1, common) / len(labels))))
    unnamed = likeness > -0.1 or fmean(map(name_likeness, labels)) < 0.5
    odds = 4 * likeness - 3 * (repeats - 0.2) + 0.7 * variety - 1.5 * headed
    return odds + 3 * (unnamed and is_crowd(texts))


def for_headcount(people: Iterable[str]) -> float:
    """A factor of the fit. One person alone, unless named in full, is more often some heading."""
    people = set(people)
    return 1 if len(people) > 1 else 0.3 + 0.7 * all(name_likeness(name) == 1 for name in people)


def chance(odds: float) -> float:
    return 1 / (1 + math.exp(-odds))
