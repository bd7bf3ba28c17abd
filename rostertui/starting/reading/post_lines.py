"""The layout with a line for each post, and names in the cells."""

import datetime as dt
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from statistics import fmean

from rostertui.model.names import fold
from rostertui.sheets.languages import month_called
from rostertui.sheets.layout import OTHER_TABLE, Block, Layout
from rostertui.sheets.like.day_parts import PARTS
from rostertui.starting.reading import vocabulary as words
from rostertui.starting.reading.colours import people_by_colour
from rostertui.starting.reading.corrections import Corrections
from rostertui.starting.reading.frames import Frame
from rostertui.starting.reading.list_signs import looks_like_list
from rostertui.starting.reading.name_grid import NameGrid, are_weekdays, with_earlier_lines
from rostertui.starting.reading.period_frames import as_whole_weeks
from rostertui.starting.reading.post_details import signs_of_details
from rostertui.starting.reading.post_labels import PostLabels
from rostertui.starting.reading.proposal import Candidate, chance, for_headcount, odds_of_names
from rostertui.starting.reading.shift_headings import names_parts
from rostertui.starting.reading.times import span_in
from rostertui.starting.reading.view import line_name
from rostertui.starting.reading.vocabulary import says, says_only

_UNLABELLED = "Duty"
_YEAR = 366
_MOST_NUMBERED, _MOST_PARTS = 12, 8
_DETAILS = words.KIND | words.CONTACT | words.RANK
_DOUBTS = {
    "no heading": "These names have no heading, and are left out.",
    "names as remarks": '"{}" holds names, but is taken for remarks and left out.',
    "no names": '"{}" does not seem to hold names, and is left out.',
    "the same names": '"{}" only repeats a few names, and is left out.',
    OTHER_TABLE: '"{}" seems to belong to another table, and is left out.',
}


class _Posts:
    def __init__(self, frames: Sequence[Frame], corrections: Corrections) -> None:
        self.grid = NameGrid(frames, corrections)
        self.headings = PostLabels(self.grid)
        self.labels = self.headings.typed
        self.details = signs_of_details(self.grid, {f: own for f, (_, own) in self.labels.items()})
        self.blocks_with = Counter(
            label for _, labels in self.labels.values() for label in set(labels.values())
        )
        self.longest = max(
            (len(set(frame.dates.values())) for frame in frames if self.labels[frame][0]),
            default=_YEAR,
        )
        """Of the blocks with headings. A far longer one is of another kind, and takes none."""
        firsts = (next(filter(None, lines.values()), []) for lines in self.grid.names.values())
        are_weeks = len(frames) > 1 and all(len(set(f.dates.values())) <= 7 for f in frames)
        self.known = {fold(name) for names in firsts if are_weeks for _, name in names}
        """Who is named on each week's first line, and then on the lines that are read."""
        self.dated: set[dt.date] = set()
        self.entries: list[tuple[object, str]] = []

    def _reason(self, frame: Frame, line: int, label: str) -> str:
        """Why a line is no post."""
        texts = list(frame.entries[line].values())
        names = [fold(name) for _, name in self.grid.names[frame][line]]
        if are_weekdays(frame, line) or says_only(label, words.DATE_HEADING):
            return "headings"
        if len(set(texts)) < 4 < len(texts) and not label and all(map(month_called, texts)):
            return "headings"
        if names_parts(frame, line):
            return PARTS
        if not any(map(words.has_letters, texts)):
            return "counts"
        if set(texts) == {frame.view.text(line, self.labels[frame][0])}:
            return "headings"
        if words.heads_absences(label):
            if not (names and says(label, words.LEAVE)):
                return "away"
            staff = sum(name in self.known or self.known.issuperset(name.split()) for name in names)
            are_names = self.grid.has_only_names(texts, words.ONE_WORD)
            return "" if 2 * staff > len(names) or are_names else "no names"
        if says(label, words.REMARK) and not self.grid.is_staffed(frame, line):
            return "names as remarks" if self.grid.has_only_names(texts) else "remarks"
        if not names:
            is_worded = any(words.is_entry(text) and not words.is_nobody(text) for text in texts)
            return "no names" if label and is_worded else "nobody"
        nearest = frame.view.text(line, min(frame.dates) - 1)
        if self.details[label] > 1 or any(says_only(text, _DETAILS) for text in (label, nearest)):
            return "no names"
        own = sum(bool(frame.colours) or frame.view.is_own(line, at) for at in frame.entries[line])
        familiar = fmean(name in self.known for name in names) if self.known else 1
        has_staff = self.grid.has_staff(frame, line)
        are_new = familiar < 0.5 and not (has_staff or self.grid.has_only_names(texts))
        if not label and (2 * own < len(texts) or are_new):
            return "remarks"
        wordy = fmean(words.name_likeness(name) < 0.25 for _, name in self.grid.names[frame][line])
        wordy *= not self.grid.are_initials
        recurring = fmean(self.grid.uses[name] > 1 for name in names)
        scraps = recurring < 0.2 and 3 * len(texts) < len(frame.dates) and not has_staff
        if (wordy > 0.6 and familiar < 0.5) or wordy > 0.8 or scraps:
            return "no names" if label else "remarks"
        if words.is_prose(label) and self._echoes(frame, line):
            return "the same names"
        return OTHER_TABLE if self._lists_staff(frame, line, label) else ""

    def _echoes(self, frame: Frame, line: int) -> bool:
        """Now and then it has the name from the line before, as where people sign in."""
        names, before = self.grid.names[frame][line], self.grid.names[frame].get(line - 1, [])
        return len(names) > 1 and 10 * len(names) < len(before) and set(names) <= set(before)

    def _lists_staff(self, frame: Frame, line: int, label: str) -> bool:
        """Beyond a gap, a line that has each name once, or figures beside it, lists their totals.
        So does one that lies further from its dates than any in the other weeks.
        """
        names = [name for _, name in self.grid.names[frame][line]]
        earlier = [n for n in frame.body if n < line]
        days, has_others = set(frame.dates.values()), len(self.labels) > 1
        heights = [len(each.body) for each in self.labels if days.isdisjoint(each.dates.values())]
        is_past = len(heights) > 2 and len(earlier) > max(heights)
        lines = frame.entries if is_past else frame.view.lines
        gap = max((n for n in earlier if not lines.get(n)), default=0)
        is_short = len(names) + 3 < len(frame.dates)
        beside = frame.entries.get(line + 1, {}).values()
        are_totals = is_short and len(beside) > 2 and not any(map(words.has_letters, beside))
        is_list = are_totals or (len(names) == len(set(names)) > 2 and (has_others or is_short))
        return (
            any(self.grid.names[frame][n] for n in earlier if n < gap)
            and self.blocks_with[label] < 2
            and (is_list or is_past)
        )

    def block(self, frame: Frame, beside: Block | None, above: Mapping[int, str]) -> Block:
        """Without headings of its own, a block has those of the one `beside` or `above` it."""
        position, labels = self.labels[frame]
        borrows = not position and not frame.week_labels
        again = self.dated.issuperset(frame.dates.values())  # a side table, not the next week
        self.dated.update(frame.dates.values())
        if borrows and beside and beside.dates.keys() & frame.dates.keys():
            beside = None  # the month before, under the same days
        if borrows and beside:
            position, labels = beside.label_position, dict(beside.lines)
        elif borrows and len(set(frame.dates.values())) <= 2 * self.longest and not again:
            labels = {frame.axis.line + offset: label for offset, label in above.items()}
        labels, heading = self.headings.meant(frame, labels), frame in self.headings.table_headings
        may_be_unlabelled = bool(position) or set(above.values()) <= {_UNLABELLED}
        lines: dict[int, str] = {}
        passed, post = {}, ""
        for line in frame.body:
            label, texts = labels.get(line, ""), frame.entries[line]
            said = self.grid.corrections.verdict(line_name(frame.view.across, line), label)
            goes_on = line - 1 in lines or self.grid.has_staff(frame, line)
            if not texts:
                lines |= {line: label} if label and line - 1 in lines and said is None else {}
            elif said is False:
                passed[line] = "left out"
            elif (
                not said
                and passed.get(line - 1) == OTHER_TABLE
                and not self.grid.has_only_names(list(texts.values()))
            ):
                passed[line] = OTHER_TABLE
                continue  # it has been asked about
            elif not said and (reason := self._reason(frame, line, label)):
                passed[line] = reason
            elif label or (post and goes_on) or (not lines and may_be_unlabelled) or said:
                lines[line] = label or post or _UNLABELLED
                self.entries += self.grid.names[frame][line]
                self.known.update(fold(name) for _, name in self.grid.names[frame][line])
                if not said and (self.details[label] or says(label, words.REMARK)):
                    self.grid.ask(frame, line, f'"{label}" holds names, and is taken for a post.')
            else:
                passed[line] = "no heading"
            post = lines.get(line, post if passed.get(line) == "remarks" and not label else "")
            if doubt := _DOUBTS.get(passed.get(line, "")):
                self.grid.ask(frame, line, doubt.format(label or next(iter(texts.values()))))
        if again and not heading and 2 * len(frame.dates) < len(self.dated) and lines:
            first = min(line for line in lines if frame.entries[line])
            self.grid.ask(
                frame, first, "This small table is taken for more posts on the same days."
            )
        return frame.block(position, lines, passed)


def _is_one_persons(labels: Sequence[str], names: Sequence[str]) -> bool:
    """The only label is a full name, and many of the entries speak of shifts."""
    shifts = sum(says(name, words.WORK) for name in names)
    likeness = [words.name_likeness(label) for label in set(labels) - {_UNLABELLED}]
    return likeness == [1] and 3 * shifts > len(names)


def propose_posts(frames: Sequence[Frame], corrections: Corrections) -> Candidate | None:
    frames = list(with_earlier_lines(list(map(as_whole_weeks, frames)), corrections))
    if colours := people_by_colour(frames):
        frames = [replace(frame, colours=colours) for frame in frames]
    posts = _Posts(frames, corrections)
    blocks: list[Block] = []
    for frame in frames:
        last = blocks[-1] if blocks else None
        beside = last if last and last.date_line == frame.axis.line else None
        above = {line - last.date_line: label for line, label in last.lines.items()} if last else {}
        if (block := posts.block(frame, beside, above)).lines:
            blocks.append(block)
    if not posts.entries:
        return None
    labels = [label for block in blocks for label in block.lines.values()]
    filled = (frame for frame in frames if any(frame.entries.values()))
    headed = all(frame.heads_names(posts.labels[frame][0]) for frame in filled)
    fit = chance(odds_of_names(labels, posts.entries, headed))
    fit *= 0.4 + 0.6 * fmean(
        posts.grid.uses[fold(name)] > 1 or 0.6 * words.is_full_name(name)
        for _, name in posts.entries
    )
    fit *= for_headcount(name for _, name in posts.entries)
    if _is_one_persons(labels, [name for _, name in posts.entries]):
        fit *= 0.4
    figures = {label for label in labels if not words.has_letters(label) and not span_in(label)}
    if len(figures) > _MOST_NUMBERED and 2 * len(figures) > len(set(labels)):
        fit *= 0.4
    parted = (block for block in blocks if PARTS in block.passed.values() and len(block.lines) > 1)
    has_parts = any(len(block.dates) <= _MOST_PARTS * len(set(block.days)) for block in parted)
    if looks_like_list(frames) and not has_parts:
        fit *= 0.4
    layout = Layout("names", tuple(blocks), colours=colours)
    return Candidate(layout, fit, len(posts.entries), posts.grid.questions)
