"""The entries and the labels of a sheet, taken as codes and people."""

import datetime as dt
from collections import Counter, defaultdict
from collections.abc import Collection, Mapping, Sequence
from itertools import product
from statistics import fmean

from rostertui.model.names import identity
from rostertui.starting.reading import vocabulary as words
from rostertui.starting.reading.colours import telling_colours
from rostertui.starting.reading.corrections import Corrections
from rostertui.starting.reading.frames import Frame
from rostertui.starting.reading.roll import Roll
from rostertui.starting.reading.spelling import without_asides
from rostertui.starting.reading.times import is_clock, span_in, without_times
from rostertui.starting.reading.vocabulary import (
    has_letters,
    is_entry,
    name_likeness,
    says,
    says_only,
)

TextsByLine = Mapping[int, Mapping[int, str]]
_FEWEST_MARKED = 5


def are_numbers(texts: Collection[str]) -> bool:
    figures = sum(not has_letters(t) and not is_clock(t) and not span_in(t) for t in texts)
    return 5 * figures > 4 * len(texts) and any(map(words.is_number, texts))


def _headed(frame: Frame, position: int, heading: frozenset[str]) -> bool:
    around = range(frame.axis.line - 2, frame.axis.line + 3)
    texts = (frame.view.text(line, position) for line in around)
    return any(says_only(t, heading) or says(t, heading) and name_likeness(t) < 0.7 for t in texts)


def is_aside(label: str) -> bool:
    """All in brackets and no name, or nothing but a kind of call."""
    is_call = says(label, words.CALL) and says_only(label, words.CALL | words.POST)
    return is_call or (not without_asides(label) and name_likeness(label) < 1)


def _is_odd_name(label: str) -> bool:
    """`Locum 2` is, and so is a label that is mostly figures. `Ada Alder locum` is not."""
    name = without_asides(label)
    rest = [word for word in words.words_of(name) if word not in words.STAND_IN]
    stands_in = says(name, words.STAND_IN) and sum(map(str.isalpha, rest)) < 2
    figures = sum(map(str.isdecimal, name)) > max(3, 2 * sum(map(str.isalpha, name)))
    return stands_in or figures or is_aside(label) or "_" in name


def _is_number(label: str) -> bool:
    figures = sum(map(str.isdecimal, label))
    return figures > max(4, sum(map(str.isalpha, label))) and not span_in(label)


def _without_numbers_between(labels: dict[int, str]) -> dict[int, str]:
    """Each person's second line may have their telephone or staff number under their name."""
    numbered = {
        line
        for line, label in labels.items()
        if _is_number(label) and has_letters(above := labels.get(line - 1, ""))
        if not _is_number(above)
    }
    are_usual = 3 * len(numbered) > sum(map(bool, labels.values()))
    return labels | dict.fromkeys(numbered if are_usual else (), "")


def _in_full(labels: Mapping[int, str], before: Mapping[int, str]) -> dict[int, str]:
    """A table beside another may repeat its names in short, so that only the line tells who."""
    named = {n: label for n, label in labels.items() if has_letters(label)}
    short = {n: before[n] for n, label in named.items() if label in before.get(n, "") != label}
    return short if len(short) > max(2, 0.75 * len(named)) else {}


def _day_marks(lines: TextsByLine) -> set[tuple[int, str]]:
    """The words that most lines have on some day, such as `W` down a weekend, by position."""
    uses = Counter(cell for cells in lines.values() for cell in cells.items())
    most = max(_FEWEST_MARKED, sum(map(bool, lines.values())) / 2)
    return {(at, text) for (at, text), times in uses.items() if times > most and has_letters(text)}


class CodeGrid:
    """What all the frames have in common: the codes, and whether those are numbers."""

    def __init__(self, frames: Sequence[Frame], corrections: Corrections) -> None:
        self.corrections = corrections
        self.colours = telling_colours(frames)
        typed = sum(len(frame.entries[line]) for frame in frames for line in frame.labelled)
        self.by_colour = 4 * typed < self.colours.total()
        self.cells = {frame: self._cells(frame) for frame in frames}
        self.lines_with = Counter(
            text
            for lines in self.cells.values()
            for cells in lines.values()
            for text in set(map(identity, cells.values()))
        )
        self.seen: dict[str, dict[dt.date, str]] = defaultdict(dict)
        self.codes: set[str] = set()
        self.labels: dict[Frame, tuple[int, dict[int, str]]] = {}
        self.in_full: dict[Frame, dict[int, str]] = defaultdict(dict)
        for before, frame in zip([None, *frames], frames, strict=False):
            beside = before if before and before.body == frame.body else None
            self.labels[frame] = self._labels(frame, beside)
        for frame in frames:
            self.cells[frame] = self._without_boxes(frame)
        self._day_marks = {frame: _day_marks(self.cells[frame]) for frame in frames}
        named = [
            are_numbers(self.telling(frame, line).values())
            for frame, (_, labels) in self.labels.items()
            for line, label in labels.items()
            if self.cells[frame].get(line) and name_likeness(label) > 0.5
        ]
        self.worded = 2 * len(named) > sum(
            bool(self.cells[frame].get(line) and label) and not has_letters(label)
            for frame, (_, labels) in self.labels.items()
            for line, label in labels.items()
        )
        self.numeric = bool(named) and fmean(named) > 0.6
        self.uses = self._uses()
        self.users = Counter(text for mine in self.uses.values() for text in mine)
        self.usual_codes = set(self.users)
        self.strangers = self._strangers()
        every = (label for _, labels in self.labels.values() for label in labels.values())
        odd = set(filter(_is_odd_name, filter(None, every)))
        self.odd_names = self._if_rare(odd & self.uses.keys()) | (odd - self.uses.keys())
        self.odd_names |= self._unlike_the_names()
        self.odd_entries = self._odd_entries()
        self.roll = Roll(self.uses)
        self.label_words = {" ".join(words.words_of(label)) for label in self.uses} - {""}

    def telling(self, frame: Frame, line: int) -> dict[int, str]:
        """A line's texts without those that mark the day, which even a line of counts may have."""
        cells = self.cells[frame][line].items()
        return {at: text for at, text in cells if (at, text) not in self._day_marks[frame]}

    def _uses(self) -> dict[str, Counter[str]]:
        """The entries under each label that has any, other than counts."""
        uses: dict[str, Counter[str]] = defaultdict(Counter)
        for frame, (_, labels) in self.labels.items():
            for line, label in labels.items():
                texts = list(filter(is_entry, self.cells[frame].get(line, {}).values()))
                if (
                    label
                    and texts
                    and label not in texts
                    and (self.numeric or not are_numbers(self.telling(frame, line).values()))
                ):
                    uses[label].update(map(identity, texts))
        return dict(uses)

    def _strangers(self) -> set[str]:
        """The labels with sundry entries that are not the others' codes, where most share them."""

        def is_usual(text: str) -> bool:
            return (
                self.users[text] > 2 or bool(span_in(text)) or says(text, words.WORK | words.AWAY)
            )

        strangers = {
            label
            for label, mine in self.uses.items()
            if len(mine) > 1
            and 4 * sum(map(is_usual, mine.elements())) < mine.total() < 3 * len(mine)
        }
        return strangers if 4 * len(strangers) <= len(self.uses) else set()

    def _unlike_the_names(self) -> set[str]:
        """Where most people have full names, the labels that are none, such as `Open shifts`. In a
        script without capitals, one word may well be a whole name.
        """
        unlike = {label for label in self.uses if not words.is_full_name(without_asides(label))}
        cased = {each for each in unlike if not each.isalpha() or each.lower() != each.upper()}
        return cased if 4 * len(unlike) <= len(self.uses) else set()

    def _if_rare(self, labels: set[str]) -> set[str]:
        return labels if 5 * len(labels) <= len(self.uses) else set()

    def _odd_entries(self) -> set[str]:
        """The labels whose entries are mostly sundry words that nobody else has."""

        def is_odd(mine: Counter[str]) -> bool:
            own = [
                text
                for text in mine.elements()
                if self.users[text] == 1
                and has_letters(without_times(text))
                and not says(text, words.AWAY)
            ]
            return len(set(own)) > 2 and 2 * len(own) > mine.total()

        return self._if_rare({label for label, mine in self.uses.items() if is_odd(mine)})

    def _cells(self, frame: Frame) -> TextsByLine:
        if not self.by_colour:
            return frame.entries
        view = frame.view
        return {
            line: {
                at: f"#{colour}"
                for at in frame.dates
                if (colour := view.sheet.colours.get(view.cell(line, at))) in self.colours
            }
            | cells
            for line, cells in frame.entries.items()
        }

    def _without_boxes(self, frame: Frame) -> TextsByLine:
        """A text that is merged over several days and several labels is no one's entry."""
        view, (_, labels), boxed = frame.view, self.labels[frame], set[tuple[int, int]]()
        for merge in view.sheet.merges:
            (top, left), (bottom, right) = view.cell(*merge[:2]), view.cell(*merge[2:])
            lines, positions = range(top, bottom + 1), range(left, right + 1)
            whose = {labels.get(line) for line in lines} - {"", None}
            if len(whose) > 1 and len({frame.dates.get(at) for at in positions} - {None}) > 1:
                boxed.update(product(lines, positions))
        return {
            line: {at: text for at, text in cells.items() if (line, at) not in boxed}
            for line, cells in self.cells[frame].items()
        }

    def is_code(self, text: str) -> bool:
        return (
            self.lines_with[identity(text)] > 1
            or len(text) <= (4 if text.isupper() else 2)
            or bool(span_in(text))
            or says(text, words.WORK | words.AWAY)
        ) and not words.is_prose(text)

    def _labels(self, frame: Frame, beside: Frame | None) -> tuple[int, dict[int, str]]:
        """From the position with the most different names."""
        if frame.week_labels:
            return max(frame.margin, default=0), dict(frame.week_labels)
        view = frame.view
        live = [line for line, cells in self.cells[frame].items() if cells]

        def merit(position: int) -> float:
            labels = {view.text(line, position) for line in live} - {""}
            worth = sum(
                0.05 + name_likeness(label) + 0.1 * has_letters(label)
                for label in labels
                if self.lines_with[identity(label)] <= len(self.cells)  # a post's line in each
            )
            is_headed = _headed(frame, position, words.NAME_HEADING | words.NAME_PART)
            return worth * (1.5 if is_headed else 1)

        told = [at for at in range(1, 200) if self.corrections.names_at(view.across, at)]
        position = max(told or frame.margin, key=merit, default=0)
        if beside and (told or 2 * merit(position) < merit(self.labels[beside][0])):
            return self.labels[beside]
        halves = [at for at in (position - 1, position + 1) if _headed(frame, at, words.NAME_PART)]
        positions = sorted({position, *halves[:1]})
        labels = {
            line: " ".join(dict.fromkeys(view.text(line, at) for at in positions)).strip()
            for line in frame.body
        }
        labels = _without_numbers_between(labels)
        self.in_full[frame] = _in_full(labels, self.labels[beside][1]) if beside else {}
        return position, labels | self.in_full[frame]
