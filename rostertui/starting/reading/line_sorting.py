"""Sorting one frame's lines, each in turn, into people, their second lines, posts and the rest."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import count, takewhile

from rostertui.model.faults import Fault
from rostertui.model.names import distinct, identity
from rostertui.sheets.languages import may_be_weekday
from rostertui.sheets.layout import OTHER_TABLE, Block
from rostertui.sheets.like.day_parts import PARTS
from rostertui.starting.reading import vocabulary as words
from rostertui.starting.reading.code_grid import CodeGrid
from rostertui.starting.reading.corrections import Question
from rostertui.starting.reading.frames import Frame
from rostertui.starting.reading.line_reasons import (
    EMPTY,
    adds_duties,
    is_key_entry,
    is_vacant,
    may_be_post,
    reason_against,
)
from rostertui.starting.reading.shift_headings import TICKS, names_parts, sections
from rostertui.starting.reading.titles import title_in
from rostertui.starting.reading.view import line_name
from rostertui.starting.reading.vocabulary import has_letters, name_likeness, says, says_only

_MOST_LINES, _TEAM = 6, 2
_FIELDS = words.START_HEADING | words.END_HEADING | words.HOURS


def _heads_times(texts: Sequence[str]) -> bool:
    """As Start, End and Hours do under each date."""
    fields = [text for text in texts if says_only(text, _FIELDS)]
    return len(set(fields)) > 1 and 2 * len(fields) >= len(texts)


def holds_requests(frame: Frame) -> bool:
    lines = range(frame.axis.line - 2, frame.axis.line + 1)
    headings = (frame.view.text(line, at) for line in lines for at in frame.margin)
    return any(says(text, words.REQUEST) and not words.is_prose(text) for text in headings)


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
        self._met = {key for key, days in grid.seen.items() if days.keys() & frame.dates.values()}
        self._fills_gaps = self._has_only_new_days()
        met = [identity(label) in self._met for n, label in typed.items() if self.cells[n]]
        self._repeats_people = holds_requests(frame) and 2 * sum(met) > len(met)
        for line in frame.body:
            self._sort(line)

    def _has_only_new_days(self) -> bool:
        """Whether this table has shifts for people of an earlier one, all on days they had free."""
        taken = [
            (bool(seen.get(self.frame.dates[at])), text)
            for line, label in self.labels.items()
            if (seen := self.grid.seen.get(identity(label)))
            for at, text in self.cells[line].items()
        ]
        return len(taken) > 6 and all(self.grid.is_code(t) and not clash for clash, t in taken)

    def _given_names(self, typed: Mapping[int, str]) -> dict[int, str]:
        """Those that the user has given to lines that have none."""
        nameless = {n: line_name(self.view.across, n) for n in self.frame.body if not typed.get(n)}
        meant = {line: self.grid.corrections.meant(name) for line, name in nameless.items()}
        return {line: name for line, name in meant.items() if name != nameless[line]}

    def said(self, line: int) -> bool | None:
        name = line_name(self.view.across, line)
        table = line_name(self.view.across, self.frame.axis.line)
        if self.grid.corrections.verdict(table) is False:
            return False
        label = self.labels.get(line, "")
        return self.grid.corrections.verdict(name, label, label.rstrip(" :"), self.caption(line))

    def caption(self, line: int) -> str:
        """What a person's second line is called, as with `Actual` under `Planned`."""
        label = self.labels.get(line, "")
        if label and self.view.is_own(line, self.position) and name_likeness(label) > 0.7:
            return ""
        beside = (self.view.text(line, at) for at in sorted(self.details(line)))
        return next(filter(has_letters, beside), "")

    def ask(self, line: int, message: str) -> None:
        fault = Fault(
            self.view.place(line, self.position or min(self.frame.dates)),
            f"{message} Is that right?",
        )
        self.questions.append(Question("lines", fault))

    def _sort(self, line: int) -> None:
        label, texts = self.labels.get(line, ""), list(self.cells[line].values())
        first = self.seconds.get(line - 1, line - 1)
        said = self.said(line)
        if said is False:
            self.passed[line] = "left out"
        elif line in self.given:
            self.people[line] = label
            self.grid.codes.update(self.cells[line].values())
        elif post := self._post(line):
            self.posts[line] = post
        elif said and label:
            self.add(line, label)
        elif self._repeats_people and label and texts:
            self.passed[line] = "listed twice"
        elif self._is_in_another_table(line):
            self.passed[line] = OTHER_TABLE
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
        elif label and texts and self.holds_starts(line):
            self.add(line, label)
        elif self.passed.get(line - 1) == "key" and len(texts) < 3 and name_likeness(label) <= 0.7:
            self.passed[line] = "key"  # a code that nobody had
        elif reason := reason_against(self.grid, self.frame, line, label) if label or texts else "":
            self.passed[line] = reason
        elif label and line in self.view.hidden_lines:
            self.passed[line] = "hidden"
        elif label:
            self.add(line, label)

    def _post(self, line: int) -> str:
        """Among the people, a line such as `On call` may say who holds that post each day."""
        label = self.labels.get(line, "").rstrip(" :")
        texts = list(self.cells[line].values())
        if self.position - 1 in self.frame.margin and (not label or label in texts):
            before = self.view.text(line, self.position - 1).rstrip(" :")
            label = before if says(before, words.CALL) else label
        if is_key_entry(label):  # the key has taken the place of its label
            label = f"Duty {len(self.posts) + 1}"
        if not label:
            post = self.posts.get(line - 1, "")
            return post if post and may_be_post(self.grid, texts, post) else ""
        if label in self.people.values() or not may_be_post(self.grid, texts, label):
            return ""
        if not self.said(line):
            if not adds_duties(self.grid, self.frame, line, label):
                return ""
            self.ask(line, f'"{label}" holds names, and is taken for a post.')
        return label

    def _is_under_the_heading(self, line: int) -> bool:
        """Whether its label is only the names' heading, merged down from beside the dates."""
        heading = self.view.text(self.frame.axis.line, self.position)
        is_merged = self.labels.get(line) == heading and not self.view.is_own(line, self.position)
        return bool(heading) and is_merged and line < self.frame.axis.line + 3

    def _is_in_another_table(self, line: int) -> bool:
        """Below the people, Name may head their totals, with other words in place of the days."""
        if self.passed.get(line - 1) == OTHER_TABLE:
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

    def holds_starts(self, line: int) -> bool:
        """Whether it is headed as the start times, so that the next line has the ends."""
        between = (at for at in self.frame.margin if self.position < at < min(self.frame.dates))
        return any(says_only(self.view.text(line, at), words.START_HEADING) for at in between)

    def _continues(self, line: int, first: int) -> bool:
        """A second line has no name of its own, or a label that everyone's second line has."""
        label = self.labels.get(line, "")
        if not label:
            named = max(n for n in range(first, line) if self.labels.get(n))
            texts = set(self.cells[line].values())
            is_month = len(texts) == 1 and len(self.cells[line]) > 6 and title_in(min(texts))
            return bool(texts) and line - named < 3 and not is_month
        if identity(label) == identity(self.labels[first]):
            return True
        if is_vacant(label):
            return False
        follows = {self.labels.get(n - 1) for n, each in self.labels.items() if each == label}
        return len(follows) > 2 and name_likeness(label) <= 0.7 and line == first + 1

    def add(self, line: int, label: str) -> None:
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
            if again and cells and not in_one_table and not self.said(line):
                self.again.append(line)
            self.grid.codes.update(cells.values())
            seen |= {date: text or seen.get(date, "") for date, text in mine.items()}
            return
        (namesake,) = distinct([label], [label, *self.people.values()])
        said = self.grid.corrections.verdict(line_name(self.view.across, line), namesake)
        if said or (said is None and in_one_table):
            self.people[line] = namesake
            if not self.grid.corrections.speaks_of(namesake) and not said:
                self.ask(line, f'"{label}" is listed again, and is taken for a second person.')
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
        """Whether the people just before this line have its label, or those around it are a team
        of new people. A second table for the same people has old ones.
        """
        listed = (*self.people, *self.seconds, *(n for n, r in self.passed.items() if r == EMPTY))
        above = takewhile(listed.__contains__, count(line - 1, -1))
        before = [n for n in above if n in self.people]
        after = takewhile(lambda n: self.labels.get(n) and self._is_coded(n), count(line + 1))
        keys = {n: identity(self.labels[n]) for n in (*before, *after)}
        firsts = {identity(name): n for n, name in sorted(self.labels.items(), reverse=True)}
        new = [n for n, key in keys.items() if firsts[key] == n and key not in self._met]
        is_team = len(new) >= max(_TEAM, len(keys) / 4) and self._is_coded(line)
        is_near = any(self.people[n] == label for n in before)
        return (is_near or is_team) and not all(map(may_be_weekday, (label, *self.people.values())))

    def _is_coded(self, line: int) -> bool:
        texts = self.cells[line].values()
        return 2 * sum(map(self.grid.is_code, texts)) > len(texts)

    def details(self, line: int) -> set[int]:
        """The positions beside the name that hold something, such as a grade or a number."""
        beside = (at for at in self.frame.margin if at != self.position)
        return {at for at in beside if self.view.is_own(line, at)}

    def block(self) -> Block:
        lines = dict(sorted(self.people.items()))
        block = self.frame.block(self.position, lines, self.passed, self.areas)
        return replace(block, posts=self.posts)

    def entries(self) -> Iterator[tuple[object, str]]:
        for line in self.people.keys() - self.areas:
            for at, text in self.cells[line].items():
                if text[-1] != ":" and not says_only(text, words.VACANT):
                    yield self.frame.dates[at], text
