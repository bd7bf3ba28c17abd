"""Sorting one frame's lines into people, their second lines, posts, and the rest."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import count, groupby, takewhile
from statistics import fmean

from rostertui.model.faults import Fault
from rostertui.model.names import distinct, identity
from rostertui.sheets.languages import may_be_weekday
from rostertui.sheets.layout import Block
from rostertui.sheets.like.day_parts import PARTS
from rostertui.starting.reading import vocabulary as words
from rostertui.starting.reading.code_grid import CodeGrid
from rostertui.starting.reading.corrections import Question
from rostertui.starting.reading.frames import Frame
from rostertui.starting.reading.line_reasons import (
    COUNTS,
    NAMES,
    adds_duties,
    are_counts,
    is_vacant,
    may_be_post,
    reason_against,
)
from rostertui.starting.reading.shift_headings import TICKS, names_parts, sections
from rostertui.starting.reading.times import is_clock, span_in
from rostertui.starting.reading.view import line_name
from rostertui.starting.reading.vocabulary import (
    has_letters,
    is_entry,
    name_likeness,
    says,
    says_only,
)

_MOST_LINES, _TEAM = 6, 3
_EMPTY = "no entries"
_DOUBTS = {
    "no name": "These entries have no name, and are left out.",
    "listed twice": "This name is listed twice, and the second is left out.",
    "other entries": '"{}" has none of the usual codes, and is left out.',
    "an empty name": '"{}" has no entries, and is left out.',
    NAMES: '"{}" holds names in place of codes, and is left out.',
    "a vacancy": '"{}" is taken for a vacancy, and its entries are left out.',
    "an example": '"{}" is taken for an example, and is left out.',
    "hidden": '"{}" is hidden, and is left out.',
    "another table": "These lines are taken for another table, and are left out.",
    "figures": '"{}" has only figures, and is left out.',
    "unlike the rest": '"{}" does not seem to be a person, and is left out.',
    "no codes": '"{}" does not seem to hold codes, and is left out.',
}
_FIELDS = words.START_HEADING | words.END_HEADING | words.HOURS
_HOURS = {f"{quarters / 4:g}" for quarters in range(4 * 4, 4 * 24 + 1)}


def _heads_times(texts: Sequence[str]) -> bool:
    """As Start, End and Hours do under each date."""
    fields = [text for text in texts if says_only(text, _FIELDS)]
    return len(set(fields)) > 1 and 2 * len(fields) >= len(texts)


class SortedLines:
    def __init__(self, grid: CodeGrid, frame: Frame) -> None:
        self.grid, self.frame, self.view = grid, frame, frame.view
        self.position, typed = grid.labels[frame]
        self.given = self._given_names(typed)
        self.labels = typed | self.given
        self.cells = grid.cells[frame]
        self.label_uses = Counter(self.labels.values())
        self.people: dict[int, str] = {}
        self.seconds: dict[int, int] = {}
        self.posts: dict[int, str] = {}
        self.again: list[int] = []
        self.passed: dict[int, str] = {}
        self.questions: list[Question] = []
        self.areas: frozenset[int] = frozenset()
        self._fills_gaps = self._has_only_new_days()
        for line in frame.body:
            self._sort(line)
        self._settle_second_table()
        self._settle_figures()
        self._settle_strangers()
        self._settle_centred_names()
        self._settle_second_lines()
        self._settle_late_lines()
        self._settle_signatures()
        self._settle_empty_lines()
        self._ask_about_odd_people()
        for line, reason in self.passed.items():
            if reason in _DOUBTS:
                self._ask(line, _DOUBTS[reason].format(self.labels.get(line)))
        self.questions.sort(key=lambda each: (each.fault.place.row, each.fault.place.column))

    def _has_only_new_days(self) -> bool:
        """Whether this table has shifts for people of an earlier one, all on days they had free."""
        taken = [
            (bool(seen.get(self.frame.dates[at])), text)
            for line, label in self.labels.items()
            if (seen := self.grid.seen.get(identity(label)))
            for at, text in self.cells[line].items()
        ]
        return len(taken) > 6 and all(self.grid.is_code(t) and not clash for clash, t in taken)

    def _ask_about_odd_people(self) -> None:
        for line, name in list(self.grid.in_full[self.frame].items())[:1]:
            self._ask(line, f'This is taken for "{name}", as in the table beside it, and so on.')
        for line, label in self.people.items():
            if self.seconds.get(line) or self._said(line) or line in self.given:
                continue
            if label in self.grid.odd_names:
                self._ask(line, f'"{label}" is unlike the other names, but is taken for a person.')
            elif label in self.grid.odd_entries:
                self._ask(
                    line, f'"{label}" has entries that nobody else has, but is taken for a person.'
                )

    def _given_names(self, typed: Mapping[int, str]) -> dict[int, str]:
        """Those that the user has given to lines that have none."""
        nameless = {n: line_name(self.view.across, n) for n in self.frame.body if not typed.get(n)}
        meant = {line: self.grid.corrections.meant(name) for line, name in nameless.items()}
        return {line: name for line, name in meant.items() if name != nameless[line]}

    def _said(self, line: int) -> bool | None:
        name = line_name(self.view.across, line)
        table = line_name(self.view.across, self.frame.axis.line)
        if self.grid.corrections.verdict(table) is False:
            return False
        label = self.labels.get(line, "")
        return self.grid.corrections.verdict(name, label, label.rstrip(" :"), self._caption(line))

    def _caption(self, line: int) -> str:
        """What a person's second line is called, as with `Actual` under `Planned`."""
        label = self.labels.get(line, "")
        if label and self.view.is_own(line, self.position) and name_likeness(label) > 0.7:
            return ""
        beside = (self.view.text(line, at) for at in sorted(self._details(line)))
        return next(filter(has_letters, beside), "")

    def _ask(self, line: int, message: str) -> None:
        fault = Fault(
            self.view.place(line, self.position or min(self.frame.dates)),
            f"{message} Is that right?",
        )
        self.questions.append(Question("lines", fault))

    def _sort(self, line: int) -> None:
        label, texts = self.labels.get(line, ""), list(self.cells[line].values())
        first = self.seconds.get(line - 1, line - 1)
        said = self._said(line)
        if said is False:
            self.passed[line] = "left out"
        elif line in self.given:
            self.people[line] = label
            self.grid.codes.update(self.cells[line].values())
        elif post := self._post(line):
            self.posts[line] = post
        elif said and label:
            self._add(line, label)
        elif self._is_in_another_table(line):
            self.passed[line] = "another table"
        elif self._is_banner(line):
            self.passed[line] = "remarks"
        elif (
            texts
            and not self.people
            and (name_likeness(label) < 0.7 or self._is_under_the_heading(line))
            and names_parts(self.frame, line)
        ):
            self.passed[line] = PARTS
        elif _heads_times(texts) or self._is_under_the_heading(line):
            self.passed[line] = "headings"
        elif first in self.people and self._continues(line, first):
            self.seconds[line] = first
        elif label and texts and self._holds_starts(line):
            self._add(line, label)
        elif self.passed.get(line - 1) == "key" and len(texts) < 3 and name_likeness(label) <= 0.7:
            self.passed[line] = "key"  # a code that nobody had
        elif reason := reason_against(self.grid, self.frame, line, label) if label or texts else "":
            self.passed[line] = reason
        elif label and line in self.view.hidden_lines:
            self.passed[line] = "hidden"
        elif label:
            self._add(line, label)

    def _post(self, line: int) -> str:
        """Among the people, a line such as `On call` may say who holds that post each day."""
        label = self.labels.get(line, "").rstrip(" :")
        texts = list(self.cells[line].values())
        if self.position - 1 in self.frame.margin and (not label or label in texts):
            before = self.view.text(line, self.position - 1).rstrip(" :")
            label = before if says(before, words.CALL) else label
        if not label:
            post = self.posts.get(line - 1, "")
            return post if post and may_be_post(self.grid, texts, post) else ""
        if label in self.people.values() or not may_be_post(self.grid, texts, label):
            return ""
        if not self._said(line):
            if not adds_duties(self.grid, self.frame, line, label):
                return ""
            self._ask(line, f'"{label}" holds names, and is taken for a post.')
        return label

    def _is_under_the_heading(self, line: int) -> bool:
        """Whether its label is only the names' heading, merged down from beside the dates."""
        heading = self.view.text(self.frame.axis.line, self.position)
        is_merged = self.labels.get(line) == heading and not self.view.is_own(line, self.position)
        return bool(heading) and is_merged and line < self.frame.axis.line + 3

    def _is_in_another_table(self, line: int) -> bool:
        """Below the people, Name may head their totals, with other words in place of the days."""
        if self.passed.get(line - 1) == "another table":
            return bool(self.labels.get(line))
        texts = set(filter(has_letters, self.cells[line].values()))
        is_heading = says_only(self.labels.get(line, ""), words.NAME_HEADING) and len(texts) > 1
        are_days = any(map(may_be_weekday, texts)) or all(map(self.grid.is_code, texts))
        return bool(self.people) and is_heading and not (are_days or _heads_times(list(texts)))

    def _is_banner(self, line: int) -> bool:
        """Whether the label is merged over more lines than one person has."""
        row, column = self.view.cell(line, self.position)
        label = self.labels.get(line, "")
        return (
            bool(label)
            and self.label_uses[label] > _MOST_LINES
            and any(
                top <= row <= bottom
                and left <= column <= right
                and (bottom - top if self.view.across else right - left) >= _MOST_LINES
                for top, left, bottom, right in self.view.sheet.merges
            )
        )

    def _holds_starts(self, line: int) -> bool:
        """Whether it is headed as the start times, so that the next line has the ends."""
        between = (at for at in self.frame.margin if self.position < at < min(self.frame.dates))
        return any(says_only(self.view.text(line, at), words.START_HEADING) for at in between)

    def _continues(self, line: int, first: int) -> bool:
        """A second line has no name of its own, or a label that everyone's second line has."""
        label = self.labels.get(line, "")
        if not label:
            named = max(n for n in range(first, line) if self.labels.get(n))
            return bool(self.cells[line]) and line - named < 3
        if identity(label) == identity(self.labels[first]):
            return True
        if is_vacant(label):
            return False
        follows = {self.labels.get(n - 1) for n, each in self.labels.items() if each == label}
        return len(follows) > 2 and name_likeness(label) <= 0.7 and line == first + 1

    def _add(self, line: int, label: str) -> None:
        """A name that comes again on the same days is a namesake, or in another table."""
        seen, cells = self.grid.seen[identity(label)], self.cells[line]
        mine = {date: cells.get(at, "") for at, date in self.frame.dates.items()}
        again = 2 * len(mine.keys() & seen.keys()) > len(mine)
        clash = any(text and seen.get(date) for date, text in mine.items())
        in_one_table = again and self._is_in_one_table(line, label)
        alike = in_one_table or self._fills_gaps or self.grid.codes.issuperset(cells.values())
        if again and self._is_for_another_shift(line, label):
            self.people[line] = label
            return
        if not again or (alike and not clash):
            self.people[line] = label
            if again and cells and not in_one_table and not self._said(line):
                self.again.append(line)
            self.grid.codes.update(cells.values())
            seen |= {date: text or seen.get(date, "") for date, text in mine.items()}
            return
        (namesake,) = distinct([label], [label, *self.people.values()])
        said = self.grid.corrections.verdict(line_name(self.view.across, line), namesake)
        if said or (said is None and in_one_table):
            self.people[line] = namesake
            if not self.grid.corrections.speaks_of(namesake) and not said:
                self._ask(line, f'"{label}" is listed again, and is taken for a second person.')
        else:
            self.passed[line] = "listed twice" if said is None else "left out"

    def _is_for_another_shift(self, line: int, label: str) -> bool:
        """Whether it has ticks under a shift's heading, and their earlier lines under others."""
        mine = [n for n, name in self.people.items() if name == label]
        if not mine or not TICKS.issuperset(self.cells[line].values()):
            return False
        rest = self.frame.axis.line, *self.passed
        shifts = sections(self.view, self.position, [*self.people, line], rest)
        return all(shifts.get(n) not in (None, shifts.get(line)) for n in mine)

    def _is_in_one_table(self, line: int, label: str) -> bool:
        """Whether the people just before this line have its label, or are a team of new people. A
        second table for the same people starts with old ones.
        """
        listed = (*self.people, *self.seconds, *(n for n, r in self.passed.items() if r == _EMPTY))
        team = [n for n in takewhile(listed.__contains__, count(line - 1, -1)) if n in self.people]
        firsts = {name: n for n, name in sorted(self.people.items(), reverse=True)}
        new = [n for n in team if firsts[self.people[n]] == n]
        is_known = label in firsts and not all(map(may_be_weekday, firsts))
        return is_known and (firsts[label] in team or len(new) >= _TEAM)

    def _settle_second_table(self) -> None:
        """If most of it is left out, so are the few lines that happen not to clash."""
        if len(self.again) < Counter(self.passed.values())["listed twice"]:
            for line in self.again:
                del self.people[line]
                self.passed[line] = "listed twice"
            self.seconds = {n: first for n, first in self.seconds.items() if first in self.people}

    def _settle_figures(self) -> None:
        """Among people with codes, someone may have only their hours, on the days they work."""
        dated = len(set(self.frame.dates.values()))
        figures = [line for line, reason in self.passed.items() if reason == "figures"]
        for line in figures:
            hours = [text.replace(",", ".") for text in self.cells[line].values()]
            are_hours = all(not re.fullmatch(r"[\d.]+", t) or t in _HOURS for t in hours)
            nearest = next((n for n in count(line) if n not in figures), 0)
            beside = line - 1 in self.people or nearest in self.people
            if are_hours and beside and len(hours) < 0.9 * dated:
                del self.passed[line]
                self._add(line, self.labels[line])

    def _usual_details(self) -> set[int]:
        filled = Counter(at for line in self.people for at in self._details(line))
        return {at for at, lines in filled.items() if lines > 0.9 * len(self.people)}

    def _settle_strangers(self) -> None:
        """Between two people, and with their details, someone may have entries of their own."""
        details = self._usual_details()
        for line in [n for n, why in self.passed.items() if why in ("no codes", "other entries")]:
            among = {line - 1, line + 1} <= self.people.keys() and details <= self._details(line)
            if details and among and name_likeness(self.labels[line]) > 0.5:
                del self.passed[line]
                self._add(line, self.labels[line])

    def _settle_centred_names(self) -> None:
        """A name may stand amid its lines, on one of its own or wrapped over two."""
        if 2 * len(set(self.seconds.values())) >= len(self.people):  # the lines follow the names
            return
        passed = (n for n, why in self.passed.items() if why in ("no name", _EMPTY))
        loose = sorted({*passed, *(n for n in self.seconds if not self._said(n))})
        for _, run in groupby(enumerate(loose), lambda pair: pair[1] - pair[0]):
            lines = [line for _, line in run]
            filled = [line for line in lines if self.cells[line]]
            named = [line for line in lines if self.labels.get(line)]
            name = " ".join(self.labels[line] for line in named)
            is_amid = named and filled and filled[0] < named[0] < filled[-1]
            is_one = len(named) == 1 or len(named) == len(name.split()) == 2
            if is_amid and is_one and name_likeness(name) == 1 and not {*named} & {*filled}:
                self.people |= dict.fromkeys(filled, name)
                self.seconds = {n: first for n, first in self.seconds.items() if n not in lines}
                self.passed = {n: why for n, why in self.passed.items() if n not in lines}
                self._ask(filled[0], f'These entries have no name, and are taken for "{name}".')

    def _settle_second_lines(self) -> None:
        """They hold more duties, or say where, or give the hours of the line above."""
        followed = set(self.seconds.values())
        regular = 2 * len(followed) >= len(self.people) > 1
        pairs = [
            (self.cells[first].get(at, ""), text)
            for line, first in self.seconds.items()
            for at, text in self.cells[line].items()
            if self.view.is_own(line, at) and text != "0"
        ]
        above = {identity(t) for line in self.people for t in self.cells[line].values()}
        glosses = sum(is_entry(first) and identity(text) not in above for first, text in pairs)
        is_gloss = 5 * glosses > 4 * len(pairs) and not all(is_clock(a or b) for a, b in pairs)
        timed = any(map(self._holds_starts, self.people))
        for line in self.seconds:
            texts, name = list(self.cells[line].values()), self.people[self.seconds[line]]
            caption = self._caption(line) or self.labels.get(line, "").removeprefix(name)
            unfilled = self.cells[line].keys() - self.cells[self.seconds[line]].keys()
            are_changes = above.issuperset(texts) and 2 * len(unfilled) >= len(texts)
            if self._holds_starts(line - 1):
                self.people[line] = name
            elif are_counts(texts) and (timed or not self.grid.numeric) and not are_changes:
                self.passed[line] = COUNTS
            elif says(caption, words.REQUEST | words.ACTUAL) and not self._said(line):
                self.passed[line] = "another version"
                self._ask(line, f'The lines called "{caption}" are left out.')
            elif self.seconds[line] in self.given:
                self.people[line] = name
            elif not (regular or self.labels.get(line) or self._said(line)):
                usual = all(identity(text) in above for text in texts)
                if usual and len(followed) > 2 and line < max(self.people):
                    self.people[line] = name
                    self._ask(line, "Entries with no name are taken for the person before.")
                else:
                    self.passed[line] = reason_against(self.grid, self.frame, line, "")
            elif is_gloss and any(span_in(t) or not has_letters(t) for t in texts):
                self.passed[line] = "times"
            elif is_gloss and 2 * sum(map(self.grid.is_code, texts)) < len(texts):
                self.passed[line] = "remarks"
            else:
                self.people[line] = name
                self.areas |= {line} if is_gloss and pairs else set()

    def _fill(self, line: int) -> str | None:
        return self.view.sheet.colours.get(self.view.cell(line, self.position))

    def _details(self, line: int) -> set[int]:
        """The positions beside the name that hold something, such as a grade or a number."""
        beside = (at for at in self.frame.margin if at != self.position)
        return {at for at in beside if self.view.is_own(line, at)}

    def _settle_empty_lines(self) -> None:
        """A name with no entries is a person's if it stands among people and looks like theirs."""
        if not self.people:
            return
        usual = fmean(map(name_likeness, self.people.values()))
        hidden = self.view.hidden_lines
        fills = Counter(self._fill(line) for line in self.passed if not self.cells[line])
        of_headings = {fill for fill, uses in fills.items() if fill and uses > 1}
        of_headings -= set(map(self._fill, self.people))
        details = self._usual_details()
        capitals = fmean(name.isupper() for name in self.people.values()) > 0.5
        named = {
            line: label
            for line, reason in sorted(self.passed.items())
            if reason == _EMPTY
            and name_likeness(label := self.labels[line]) >= 0.6
            and (capitals or not label.isupper())
        }
        for line, label in named.items():
            follows = self.seconds.get(line - 1, line - 1) in self.people
            alike = (
                follows
                and name_likeness(label.title() if label.islower() else label) > usual - 0.1
                and self._fill(line) not in of_headings
            )
            detailed = bool(details) and details <= self._details(line)
            if (alike or detailed or label in self.grid.uses) and line not in hidden:
                self._add(line, label)
                if not detailed and label not in self.grid.uses:
                    self._ask(line, f'"{label}" has no entries, but is taken for a person.')
                self.passed = {n: why for n, why in self.passed.items() if n not in self.people}
            elif follows or next(n for n in count(line) if n not in named) in self.people:
                self.passed[line] = "an empty name"

    def _settle_late_lines(self) -> None:
        """Where most people have several lines, someone's first may be empty and a later not."""
        if 2 * sum(n in self.people for n in self.seconds) < len(set(self.people.values())):
            return
        for line, reason in sorted(self.passed.items()):
            if self.labels.get(line) or reason not in ("no name", "remarks"):
                continue
            above = (n for n in (line - 1, line - 2) if self.labels.get(n))
            first = next(above, 0)
            label = self.labels.get(first, "")
            is_free = first in self.people or self.passed.get(first) == _EMPTY
            are_codes = all(map(self.grid.is_code, self.cells[line].values()))
            is_person = label in self.grid.uses or name_likeness(label) == 1
            if is_free and is_person and are_codes:
                self.people[line] = self.people.setdefault(first, label)
                self.passed = {n: why for n, why in self.passed.items() if n not in self.people}

    def _settle_signatures(self) -> None:
        """Well below the people, a name may have only a word or two beside it, and no code."""

        def is_bare(line: int) -> bool:
            texts = set(self.cells[line].values())
            is_coded = any(map(self.grid.is_code, texts))
            return 0 < len(texts) < 3 and not (is_coded or self._said(line))

        last = max((line for line in self.people if not is_bare(line)), default=0)
        rest = [line for line in self.people if line > last]
        for line in rest if last and min(rest, default=0) > last + 2 else ():
            del self.people[line]
            self.passed[line] = "no codes"

    def block(self) -> Block:
        lines = dict(sorted(self.people.items()))
        block = self.frame.block(self.position, lines, self.passed, self.areas)
        return replace(block, posts=self.posts)

    def entries(self) -> Iterator[tuple[object, str]]:
        for line in self.people.keys() - self.areas:
            for at, text in self.cells[line].items():
                if text[-1] != ":" and not says_only(text, words.VACANT):
                    yield self.frame.dates[at], text
