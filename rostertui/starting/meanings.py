"""What a ward's codes mean: as the user says, as their sheet says, or as such codes usually do."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from typing import Literal, NamedTuple

from rostertui.model.calendar import DAY_MINUTES
from rostertui.model.faults import Misread
from rostertui.model.names import fold
from rostertui.sheets.layout import Layout
from rostertui.sheets.read.shifts import KINDS
from rostertui.sheets.values import hours_up_to, read_choice
from rostertui.starting.reading import vocabulary as words
from rostertui.starting.reading.times import (
    Times,
    from_start,
    span_in,
    spans_in,
    whole_span,
    without_times,
)
from rostertui.starting.reading.vocabulary import has_letters, says, says_only

MEANING_HELP = "times (07:00-19:00), hours (8h), standby and its times, leave or off"
MeaningOrigin = Literal["given", "sheet", "guess"]

# D is a day shift on one ward and rest on the next, so a letter is read among its fellows.
_ALPHABETS = (
    "d:day n:night e:early l:late ld:long a:leave s:leave h:leave v:leave f:off o:off r:off",
    "d:early e:late n:night o:off v:leave 주:off 수면:off",
    "m:early t:late n:night mt:long p:long sd:long sn:night d:off l:off f:off s:off v:leave",
    "m:early p:late n:night r:off s:off f:leave",
    "m:early a:late e:late n:night g:day o:off l:leave",
    "f:early s:late n:night t:day u:leave k:leave fb:leave za:off",
    "r:early p:late d:day n:night rp:long dn:whole rpn:whole u:leave k:leave op:leave w:off",
    "a:early b:late c:night d:day g:day o:off l:leave",
    "m:early s:late j:day n:night r:off rh:off rtt:off ca:leave",
    "e:early m:day l:late n:night h:leave o:off",
)
_ANYWHERE = "d/o:off do:off r/d:off rd:off w/o:off c/o:off ph:leave bh:leave vl:leave cme:leave"
_WORDS = {
    "leave": words.LEAVE,
    "off": words.OFF,
    "standby": words.FROM_HOME,
    "night": words.NIGHT,
    "early": words.EARLY,
    "late": words.LATE,
    "long": frozenset({"long"}),
    "day": words.DAY,
    "whole": words.CALL,
}
_USUAL = {
    "early": "07:00-15:00",
    "late": "15:00-23:00",
    "night": "19:00-07:00",
    "day": "07:00-19:00",
    "long": "07:00-19:00",
    "whole": "24h",
    "standby": "standby 20:00-08:00",
    "leave": "leave",
    "off": "off",
    "": "8h",
}
_HALVES = {"early": "08:00-13:00", "late": "13:00-18:00"}
_SHIFTS = {"early", "late", "night", "day"}
_RIGHT_TO_LEFT = re.compile(r"[\u0590-\u06ff]")
_HALF_DAY = DAY_MINUTES // 2
_COMMON = 8
"""A code is common if it is more than one entry in so many."""
_ON_THREE_SHIFTS = {"night": "23:00-07:00", "day": "08:00-16:00"}


class Meaning(NamedTuple):
    """`kind` is as in the Shifts sheet. A shift has a `span`, or only its length."""

    kind: str
    span: Times | None = None
    minutes: int = 0
    source: MeaningOrigin = "given"

    @property
    def is_work(self) -> bool:
        return self.kind not in ("leave", "off")

    def __str__(self) -> str:
        if not self.is_work:
            return self.kind
        length = str(self.span) if self.span else f"{round(self.minutes / 60, 2):g}h"
        return length if self.kind == "work" else f"{self.kind} {length}"


def read_meaning(text: str, source: MeaningOrigin = "given") -> Meaning:
    kind, rest = "work", re.sub(r"(?i)^on[ -]?call\b", "standby", text.strip())
    first, _, others = rest.partition(" ")
    with suppress(Misread):
        kind, rest = read_choice(KINDS | {"rest|descanso": "off"}, first), others
    if kind in ("leave", "off") and not rest:
        return Meaning(kind, source=source)
    if span := whole_span(rest):
        if not span.sure:
            raise Misread(f'"{text}" could be by day or by night.', "Write it like 09:00-17:00.")
        return Meaning(kind, span, span.minutes, source)
    try:
        return Meaning(kind, None, round(60 * hours_up_to(48, rest)), source)
    except Misread:
        raise Misread(f'"{text}" is not understood.', f"Give {MEANING_HELP}.") from None


def _role(text: str) -> str:
    """`No call` is none. Chinese and Japanese have no spaces between their words."""
    if re.match(r"(?i)no[nt]? (?:on )?\w+$", text) and says(text, words.WORK | words.SHIFT):
        return "off"
    signs = set(() if words.is_unspaced_prose(text) else re.findall(r"[\u4e00-\u9fff]", text))
    roles = [role for role, known in _WORDS.items() if says(text, known) or signs & known]
    if "night" in roles and says(text, words.LATE) and not says(text, words.NIGHT):
        roles.remove("night")  # a word for the evening may hold the sign for night
    return next(iter(roles), "")


def _stated(texts: Iterable[str]) -> Meaning | None:
    """The commonest that the code's own spellings, or the key, give."""
    stated = Counter[Meaning]()
    for text in texts:
        span = span_in(text)
        if pair := re.fullmatch(r"(\d\d?) (\d\d?)", text):
            span = (span := whole_span(f"{pair[1]:0>2}-{pair[2]:0>2}")) and span._replace(
                sure=False
            )
        if (role := _role(text)) in ("leave", "off") and (not span or span.minutes > 23 * 60):
            stated[Meaning(role, source="sheet")] += 1
        elif role in ("leave", "off") and says(text.split()[-1], words.AWAY):
            stated[Meaning(role, source="guess")] += 1  # a shift that was called off
        elif span and span.start == 0 and span.end >= DAY_MINUTES - 1:
            stated[Meaning("off", source="guess")] += 1
        elif span:
            sure = span.sure and not words.is_prose(text) and len(set(spans_in(text))) < 2
            stated[Meaning("work", span, span.minutes, "sheet" if sure else "guess")] += 1
        elif hours := re.fullmatch(r"([1-3]?\d(?:[.,]\d\d?)?) ?h(?:rs?|ours)?", fold(text)):
            stated[read_meaning(hours[1], "sheet")] += 1
    return max(stated, key=stated.__getitem__, default=None)


def code_names(said: Iterable[tuple[str, str]]) -> dict[str, str]:
    """What a key calls each code: a few words that name a kind of shift, or stand with its times.
    One such alone is chance, and no key.
    """
    names: dict[str, str] = {}
    for code, text in said:
        name = without_times(text)
        brief = re.fullmatch(r"\w[^\s(]+(?: [^\s(]+){0,2}", name) and len(name) > len(code)
        if brief and has_letters(name) and (span_in(text) or _role(text)):
            names.setdefault(code, name)
    return names if len(names) > 1 else {}


def absences(names: Mapping[str, str]) -> dict[str, Meaning]:
    """The codes that are named as leave or a day off."""
    stated = {code: _stated([name]) for code, name in names.items()}
    return {code: meaning for code, meaning in stated.items() if meaning and not meaning.is_work}


def _looks_like_leave(code: str) -> bool:
    """`E/L` may as well be two shifts."""
    return says(code, words.PUBLIC_HOLIDAY) or (words.is_leave(code) and len(code) > 3)


def _is_filler(code: str, uses: Mapping[str, int]) -> bool:
    """A word for a gap, such as TBC, means something else if most of the entries are that."""
    is_usual = says(code, words.VACANT) and 2 * uses[code] > sum(uses.values())
    return (says_only(code, words.NOBODY) and not is_usual) or code in "*#"


def _stem(code: str) -> str:
    return re.sub(r"[\d\W]+$", "", fold(code))


def _alphabet(uses: Mapping[str, int]) -> dict[str, str]:
    spelt = (fold(f"{each} {_ANYWHERE}") for each in _ALPHABETS)
    alphabets = [dict(pair.split(":") for pair in each.split()) for each in spelt]

    def merit(letters: Mapping[str, str]) -> tuple[int, bool, int]:
        known = {code: letters[_stem(code)] for code in uses if _stem(code) in letters}
        offered = set(letters.values()) & _SHIFTS
        shifts = offered & set(known.values())
        return len(shifts), shifts == offered, sum(uses[code] for code in known)

    letters = max(alphabets, key=merit)
    on_leave = sum(count for code, count in uses.items() if letters.get(_stem(code)) == "leave")
    return letters if 2 * on_leave < sum(uses.values()) else {}


def _are_far_apart(one: Meaning, other: Meaning) -> bool:
    if not (one.span and other.span):
        return False
    apart = (one.span.start - other.span.start) % DAY_MINUTES
    return min(apart, DAY_MINUTES - apart) > 7 * 60


def _settled(keyed: Meaning, is_night: bool, hours: float) -> Meaning:
    """Times such as `1:00-8:00` are by night for a night, and last as long as the code says."""
    if not keyed.span or keyed.span.sure:
        return keyed
    start, minutes = keyed.span.start, keyed.minutes
    if is_night and start + minutes <= DAY_MINUTES:
        start = (start + _HALF_DAY) % DAY_MINUTES
    if 60 * hours == minutes + _HALF_DAY:
        minutes += _HALF_DAY
    return keyed._replace(span=Times(start, (start + minutes) % DAY_MINUTES), minutes=minutes)


def _round_the_clock(meanings: Mapping[str, Meaning]) -> dict[str, Meaning]:
    """Beside `7-3` and `3-11`, and few others, `11-7` is the night."""
    spans = {code: m.span for code, m in meanings.items() if m.span}
    starts, ends = ({span[side] for span in spans.values()} for side in (0, 1))
    turned = {
        code: Times((span.start + _HALF_DAY) % DAY_MINUTES, (span.end + _HALF_DAY) % DAY_MINUTES)
        for code, span in spans.items()
        if not span.sure and span.start not in ends and len(spans) < 6
    }
    fitting = {c: span for c, span in turned.items() if span.start in ends and span.end in starts}
    return {code: meanings[code]._replace(span=span) for code, span in fitting.items()}


def _shorter_way(span: Times) -> Meaning:
    """Those who write from the right may put the end first."""
    span = min(span, Times(span.end % DAY_MINUTES, span.start), key=lambda each: each.minutes)
    return Meaning("work", span, span.minutes, "guess")


def by_parts(
    meanings: Mapping[str, Meaning], layout: Layout, keyed: Sequence[tuple[str, str]]
) -> dict[str, Meaning]:
    """A code such as `MRI am` is what the key makes of `MRI`, if that is time away, or of `am`."""
    are_halves = list(map(_role, layout.parts)) == list(_HALVES)
    found = dict(meanings)
    for code, meaning in meanings.items():
        whole, part = layout.without_part(code)
        if part and meaning.source == "guess":
            own, parts = (_stated(t for c, t in keyed if c == each) for each in (whole, part))
            half = read_meaning(_HALVES[_role(part)], "guess") if are_halves else meaning
            found[code] = own if own and not own.is_work else parts or half
    return found


def suggest_meanings(
    uses: Mapping[str, int], said: Iterable[tuple[str, str]], lasting: Iterable[str]
) -> dict[str, Meaning]:
    """`said` pairs a code with words about it. `lasting` codes run for weeks on end."""
    about: dict[str, list[str]] = defaultdict(list)
    for code, text in said:
        about[code].append(text)
    letters, lasting = _alphabet(uses), set(lasting)
    roles = {
        code: _role(" ".join([code, *about[code]]))
        or ("off" if _is_filler(code, uses) else letters.get(_stem(code), ""))
        or ("leave" if code in lasting or _looks_like_leave(code) else "")
        for code in uses
    }
    by_role = Counter[str]()
    for code, role in roles.items():
        by_role[role] += uses[code]
    three_shifts = 3 * min(by_role["early"], by_role["late"]) > by_role["night"]
    usual = _USUAL | (_ON_THREE_SHIFTS if three_shifts else {})
    has_fellows = sum(letters.get(_stem(code)) in _SHIFTS for code in uses) > 1
    starts = sorted(span.start for code in uses if (span := from_start(code, 1)))
    on_two_shifts = len(starts) == 2 and starts[1] - starts[0] == _HALF_DAY
    meanings = {}
    for code, role in roles.items():
        hours = re.fullmatch(r"([4-9]|1\d|2[0-4])(\.\d+)?", code)
        guess = read_meaning(code if hours else usual[role], "guess")
        if span := from_start(code, _HALF_DAY if on_two_shifts else guess.minutes):
            guess = guess._replace(span=span, minutes=span.minutes)
        keyed = _stated(about[code])
        plain = _role(code) or (letters.get(_stem(code), "") if has_fellows else "")
        keyed = keyed and _settled(keyed, plain == "night", float(code) if hours else 0)
        if keyed and plain in _SHIFTS:
            as_shift = read_meaning(usual[plain], "guess")
            if not keyed.is_work and _COMMON * uses[code] > sum(uses.values()):
                keyed = as_shift  # a key of absences may use a shift's letter again
            elif _role(code) and _are_far_apart(keyed, as_shift):
                keyed = as_shift
        if keyed and keyed.span and _RIGHT_TO_LEFT.search(code):
            keyed = _shorter_way(keyed.span)
        meanings[code] = _stated([code]) or keyed or guess
    meanings |= _round_the_clock(meanings)
    if not any(meaning.is_work for meaning in meanings.values()):  # a mark for each day worked
        meanings[max(uses, key=uses.__getitem__)] = read_meaning(_USUAL[""], "guess")
    return meanings
