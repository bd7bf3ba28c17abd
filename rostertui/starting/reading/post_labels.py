"""Which post each line of names is for, by the headings around it."""

from collections import Counter
from collections.abc import Mapping, Sequence
from itertools import pairwise

from rostertui.model.names import fold
from rostertui.starting.reading import vocabulary as words
from rostertui.starting.reading.days import is_date
from rostertui.starting.reading.frames import Frame
from rostertui.starting.reading.name_grid import NameGrid
from rostertui.starting.reading.spelling import names_in
from rostertui.starting.reading.titles import title_in, without_dates
from rostertui.starting.reading.vocabulary import says, says_only

_HEADING_DEPTH, _FEWEST_NOTES = 3, 4


def _is_title(text: str) -> bool:
    title = title_in(text)
    is_month = title and title.months and (title.years or not without_dates(text))
    return bool(is_month) or is_date(text)


def _heading(texts: Sequence[str]) -> str:
    """A sentence further up, or the sheet's title, is no part of it."""
    parts = list(dict.fromkeys(filter(None, texts)))
    upper = (part for part in parts[:-1] if not (words.is_prose(part) or _is_title(part)))
    return " ".join([*upper, *parts[-1:]])


def _table_headings(frames: Sequence[Frame]) -> dict[Frame, str]:
    """Of tables side by side, each of which has its post over its dates and none over its names."""
    found = {
        frame: heading
        for frame in frames
        if frame.body
        and (heading := frame.view.text(frame.axis.line, at := min(frame.dates) - 1))
        and frame.view.text(frame.body[0], at) in ("", heading)
        and words.has_letters(heading)
        and not (title_in(heading) or says_only(heading, words.DATE_HEADING) or is_date(heading))
    }
    return found if len(set(found.values())) > 1 else {}


class PostLabels:
    """`typed` has each frame's position of labels, and the labels as they stand."""

    def __init__(self, grid: NameGrid) -> None:
        self.grid = grid
        self.typed = {frame: self._labels(frame) for frame in grid.names}
        self.table_headings = _table_headings(list(grid.names))

    def meant(self, frame: Frame, labels: Mapping[int, str]) -> dict[int, str]:
        """From these, which are its own or borrowed."""
        if heading := self.table_headings.get(frame):
            labels = {**labels, frame.body[0]: heading}
        return self._by_section(frame, self._without_notes(frame, self._unslipped(frame, labels)))

    def _labels(self, frame: Frame) -> tuple[int, dict[int, str]]:
        """Headings may be several deep, as with a site over its shifts, or times under them."""
        if frame.week_labels:
            return max(frame.margin, default=0), dict(frame.week_labels)
        view = frame.view
        live = [line for line, names in self.grid.names[frame].items() if names]

        def is_heading(position: int) -> bool:
            texts = {view.text(line, position) for line in live} - {""}
            named = sum(any(self.grid.uses[fold(n)] > 1 for n in names_in(text)) for text in texts)
            banner = len(texts) == 1 and (len(live) > 1 or any(map(title_in, texts)))
            return 2 * named < len(texts) and not banner

        def is_widened(position: int) -> bool:
            same = sum(view.text(n, position) == view.text(n, position - 1) != "" for n in live)
            return 2 * same > len(live)

        told = [at for at in range(1, 200) if self.grid.corrections.names_at(view.across, at)]
        before = [at for at in frame.margin if at < min(frame.dates)] or frame.margin
        headings = list(filter(is_heading, before))
        gaps = [at for at in before if not any(view.text(line, at) for line in view.lines)]
        top = max((at for at in gaps if at < max(headings, default=0)), default=0)
        headings = [at for at in headings if at > top]  # what lies beyond a gap is another table
        positions = told or headings[-_HEADING_DEPTH - sum(map(is_widened, headings)) :]
        labels = {
            line: self._label([view.text(line, at) for at in positions]) for line in frame.body
        }
        labels |= self._under_headings_typed_once(frame, positions, labels)
        for line in frame.body if len(positions) > 1 else ():  # only the site, merged from above
            is_bare = not any(view.is_own(line, at) for at in positions)
            if is_bare and not view.text(line, positions[-1]) and labels.get(line - 1):
                labels[line] = labels[line] and labels[line - 1]
        named = {labels[line] for line in live}
        if all(says_only(t, words.NAME_HEADING) for t in named) and says(
            view.sheet.name, words.WORK
        ):
            labels = {line: label and view.sheet.name for line, label in labels.items()}
        variety = {at: len({view.text(line, at) for line in live}) for at in positions}
        return max(positions, key=variety.__getitem__, default=0), labels

    def _under_headings_typed_once(
        self, frame: Frame, positions: Sequence[int], labels: Mapping[int, str]
    ) -> dict[int, str]:
        """A heading that is not merged over its lines still parts the labels that come again."""
        found, over = dict[int, str](), list[str]()
        for line in frame.body if len(positions) > 1 else ():
            *upper, own = (frame.view.text(line, at) for at in positions)
            over = upper if any(upper) or not own else over
            if own and not any(upper):
                found[line] = self._label([*over, own])
        kinds = Counter(own for own, _ in {(labels[line], label) for line, label in found.items()})
        return {line: label for line, label in found.items() if kinds[labels[line]] > 1}

    def _label(self, texts: Sequence[str]) -> str:
        """A post that is taken in by its own heading does without those over it."""
        headings = [_heading(texts[start:]) for start in range(len(texts) + 1)]
        return next((each for each in headings if self.grid.corrections.verdict(each)), headings[0])

    def _unslipped(self, frame: Frame, labels: Mapping[int, str]) -> dict[int, str]:
        """Names that are headed as remarks, just before a remark that is headed as a post, have
        changed headings with it.
        """
        mended = dict(labels)
        for line, after in pairwise(frame.body):
            post, remarks = labels.get(after, ""), set(frame.entries[after].values())
            is_remark = len(remarks) == 1 and not self.grid.names[frame][after]
            crossed = says(labels.get(line, ""), words.REMARK) and not says(post, words.REMARK)
            if is_remark and post and crossed and self.grid.is_staffed(frame, line):
                mended[line], mended[after] = post, labels[line]
                self.grid.ask(frame, line, f'These names are taken for "{post}", the next heading.')
        return mended

    def _without_notes(self, frame: Frame, labels: Mapping[int, str]) -> dict[int, str]:
        """Where each post has a few lines, its label may have a note under it, such as who leads
        it. Such notes come again here and there, where a second post would come under each.
        """
        names, uses = self.grid.names[frame], Counter(labels.values())
        firsts = [n for n in frame.body if labels.get(n) and not labels.get(n - 1) and names[n]]
        under = [labels[n + 1] for n in firsts if labels.get(n + 1) and uses[labels[n]] == 1]
        notes = [t for t in under if 1 < uses[t] < len(firsts) / 2 and words.name_likeness(t) > 0.5]
        posts = dict(labels)
        if len(notes) < max(_FEWEST_NOTES, len(firsts) / 2):
            return posts
        for line in frame.body:
            label, post = labels.get(line, ""), posts.get(line - 1)
            is_note = label and post and (uses[label] > 1 or names.get(line - 1))
            if is_note and post and not self.grid.corrections.verdict(label):
                posts[line] = post
        for line in [n + 1 for n in firsts if posts.get(n + 1) != labels.get(n + 1)][:1]:
            message = "Labels such as this are taken for notes on the post above."
            self.grid.ask(frame, line, message, self.typed[frame][0])
        return posts

    def _by_section(self, frame: Frame, labels: Mapping[int, str]) -> dict[int, str]:
        """A post that comes again under another caption, or in another group, is another."""
        named, sections, section = dict(labels), dict[str, str](), ""
        uses = Counter(labels.values())
        for line in frame.body:
            label, own = labels.get(line, ""), self.grid.names[frame][line]
            is_caption = not any(frame.view.is_own(line, at) for at in frame.entries[line])
            heads_group = not (labels.get(line - 1) or frame.entries.get(line - 1))
            if label and (is_caption or (heads_group and uses[label] == 1)):
                section = label if uses[label] == 1 else section
            elif (
                not is_caption and label and own and sections.setdefault(label, section) != section
            ):
                named[line] = f"{section} {label}"
                if named[line] != named.get(line - 1):
                    self.grid.ask(
                        frame, line, f'"{label}" comes again, and is taken for another post.'
                    )
        return named
