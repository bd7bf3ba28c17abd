"""Telling which texts in the cells are one name, or one code."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from functools import lru_cache
from itertools import pairwise

from rostertui.model.calendar import WEEKDAYS
from rostertui.model.names import fold, identity
from rostertui.sheets.read.rosters import CLINIC
from rostertui.starting.reading.times import span_in, without_times
from rostertui.starting.reading.vocabulary import (
    AWAY,
    STAND_IN,
    TRAINEE,
    WEEK,
    WORK,
    is_entry,
    is_nobody,
    is_prose,
    is_unspaced_prose,
    name_likeness,
    says,
    says_only,
)

NAME_JOINER = re.compile(r"\s*[,;/+&\n、，；]\s*|\s+(?:and|e|y|et|und|en|og|och)\s+")
_ASIDE = re.compile(r"\s*[(\[][^)\]]*[)\]]?|[*?!]+")
_CAPTION = re.compile(r"[^\s:：]*[^\W\d][^\s:：]*[:：](?!\d\d)")
_TELEPHONE = re.compile(r"\d{7}.*\d{7}")
"""Two such numbers make a note of whom to ring, unless each stands right after a name."""
_OWN_NUMBER = re.compile(r"([A-Z][a-z]+ |[\u4e00-\u9fff])\d{7,}")
_DAY_NUMBER = re.compile(r"^\d\d?[.:)]? +(?:[-–] )?(?=[^\W\d])")
_TITLE = re.compile(r"^(?:dra?|dott|prof|mrs?|ms|sr|sra)\b\.? ?(?=\w\w)", re.IGNORECASE)
_TALLY = re.compile(r"(?<=\S) \(?\d+(?:[.,]\d+)? ?h(?:\d\d|rs?)?\)?$")
_INITIALS = re.compile(r"[A-WYZ]{2}")
"""Among others', `SL` is someone, and no sick leave."""
_DATED_CODE = re.compile(r"([A-Z][A-Za-z]{0,3}) (\d\d?[/.]\d\d?)")
_LONGEST_CODE, _LONGEST_INITIALS = 24, 3
_AWAY = AWAY - {"al"}


def _is_away(text: str) -> bool:
    """`Ada off`, as against Ada Free."""
    return any(
        word in _AWAY or word.endswith("off") for word in re.findall(r"(?<=[ -])[a-z]+", text)
    ) or says_only(text.partition(" - ")[2], _AWAY)


def caption_in(text: str) -> str:
    """One that stands before a name."""
    match = _CAPTION.search(text)
    return match[0] if match and any(map(name_likeness, _CAPTION.split(text)[1:])) else ""


def _without_captions(text: str) -> list[str]:
    """`1st: Ada 2nd: Bo` is Ada and Bo, but `Ada: 7-19` is Ada."""
    return _CAPTION.split(text) if caption_in(text) or _CAPTION.fullmatch(text.strip()) else [text]


@lru_cache(maxsize=65536)
def names_in(text: str) -> tuple[str, ...]:
    """Without placeholders, times, remarks, those marked as away, and whatever is in brackets."""
    if _TELEPHONE.search(text):
        text = _OWN_NUMBER.sub(r"\1 ", text).strip()
    if is_nobody(text) or is_unspaced_prose(text) or _TELEPHONE.search(text) or text[-1:] == ":":
        return ()
    if text[0] in "[{" and text[-1] in "]}" and text[1] in "'\"":  # a list, as programs print it
        text = re.sub(r"[][{}'\"]", "", text)
    present = _ASIDE.sub(lambda aside: " off " if says(aside[0], _AWAY) else " ", text)
    listed = (part for part in NAME_JOINER.split(present) if not _is_away(part))
    listed = (name for part in listed for name in _without_captions(part))
    parts = (_DAY_NUMBER.sub("", without_times(part)).strip(" -.:") for part in listed)
    names = [name for part in parts for name in _parted_initials(part)]
    are_initials = len(names) > 1 and all(len(name) <= _LONGEST_INITIALS for name in names)
    kept = (n for n in names if _may_name(n) or (are_initials and _INITIALS.fullmatch(n)))
    return tuple(" ".join(name.split()) for name in kept)


def _parted_initials(text: str) -> list[str]:
    """More short words than a name such as `NG KA WAI` has."""
    parts = text.split()
    initials = [part for part in parts if len(part) <= _LONGEST_INITIALS and part[0].isupper()]
    return parts if len(initials) > max(3, len(parts) - 2) else [text]


def _may_name(text: str) -> bool:
    is_week = says_only(text, WEEK) and text[-1].isdecimal()
    return not (is_nobody(text) or is_week or is_prose(text))


def _is_shift(tag: str) -> bool:
    return bool(span_in(tag)) or says(tag, WORK) or (len(tag) < 3 and tag.isupper())


def shifts_in(text: str) -> dict[str, str]:
    """The shift that a cell itself gives each name: `Night: Ada`, `Ada (N)` or `Ada 7-19`."""
    shifts, caption = dict[str, str](), ""
    for part in NAME_JOINER.split(text):
        for piece in re.split(rf"(?<!\S)(?={_CAPTION.pattern})", part):
            caption = caption_in(piece)[:-1] or caption
            asides = (aside.strip(" ()[]") for aside in _ASIDE.findall(piece))
            tag = next(filter(_is_shift, asides), "") or str(span_in(piece) or "") or caption
            shifts |= dict.fromkeys(names_in(piece) if piece and tag else (), tag)
    return shifts


def surnames_first(cells: Iterable[Sequence[str]]) -> bool:
    """Whether the names, cell by cell, go in fixed pairs, as in `Alder, Ada`."""
    filled = [names for names in cells if names]
    pairs = {pair for names in filled for pair in zip(names[::2], names[1::2], strict=False)}
    surnames, given = ({pair[side] for pair in pairs} for side in (0, 1))
    odd = {tuple(names) for names in filled if len(names) % 2 or " " in names[0]}
    are_surnames = len(surnames) >= 0.8 * len(pairs) > 8 * (len(odd) + len(surnames & given))
    return are_surnames and len(filled) > 2 * len(pairs)


def inseparable(texts: Counter[str]) -> dict[str, str]:
    """The given name of each `Alder, Ada`, by surname, where people are mostly parted otherwise."""
    joiners = Counter(j.strip() for text in texts.elements() for j in NAME_JOINER.findall(text))
    uses = Counter(name for text in texts.elements() for name in names_in(text))
    pairs = Counter(
        pair
        for text in texts.elements()
        for pair in pairwise(names_in(text))
        if ", ".join(pair) in text or ",".join(pair) in text
    )
    whole = {pair: n for pair, n in pairs.items() if 2 < n == uses[pair[0]] == uses[pair[1]]}
    others = joiners.total() - joiners[","]
    return dict(whole.keys()) if others > 2 + joiners[","] - sum(whole.values()) else {}


@lru_cache(maxsize=65536)
def name_key(name: str) -> str:
    return re.sub(r"[\s.]", "", fold(_TITLE.sub("", name)))


@lru_cache(maxsize=65536)
def _name_words(name: str) -> tuple[str, ...]:
    """Without van and von, which are as often `v.`."""
    return tuple(
        re.findall(r"[\w-]+", fold(re.sub(r" v(?:\.|an|on)? ", " ", _TITLE.sub("", name))))
    )


def is_short_for(rare: str, usual: str) -> bool:
    """`Ada`, `A. Alder` and `Alder Ada` may all be Ada Alder."""
    mine, theirs = _name_words(rare), _name_words(usual)
    rest = [word for word in mine if word not in theirs]
    if len(rest) == len(mine) or says_only(rare, STAND_IN | TRAINEE):
        return False
    initials = {word[0] for word in theirs if word not in mine}
    whole = len(theirs) > 1 and min(map(len, theirs)) > 1 and not re.search(r"\d", usual)
    return whole and initials.issuperset(rest)


def grouped_by(uses: Counter[str], key: Callable[[str], str]) -> dict[str, str]:
    """Each spelling with the commonest of its kind, the commonest first."""
    usual: dict[str, str] = {}
    return {text: usual.setdefault(key(text), text) for text, _ in uses.most_common()}


def without_asides(name: str) -> str:
    """`(ED) Ada Alder - locum` is Ada Alder."""
    return " ".join(_ASIDE.sub(" ", re.sub(r" [-–*] .*", "", name)).split())


def tidy_name(name: str) -> str:
    return " ".join(name.replace(";", ",").split())


def without_tallies(names: Mapping[str, str]) -> dict[str, str]:
    """Where nearly every name ends with its hours, which are others next month."""
    bare = {text: _TALLY.sub("", name) for text, name in names.items()}
    tallied = sum(bare[text] != name for text, name in names.items())
    are_apart = len(set(bare.values())) == len(set(names.values()))
    return bare if are_apart and 5 * tallied > 4 * len(names) else dict(names)


def same_names(uses: Counter[str], retyped: bool) -> dict[str, str]:
    """Names that are `retyped` in each cell also lose their accents and spaces."""
    grouped = grouped_by(uses, name_key if retyped else identity)
    return {text: tidy_name(name) for text, name in grouped.items()}


def are_teams(names: Collection[str]) -> bool:
    """Whether spaces part people: a word of one person's name seldom changes its place."""
    names = [_TITLE.sub("", name) for name in names]
    places: dict[str, set[int]] = defaultdict(set)
    for name in names:
        for place, word in enumerate(name.split() if " " in name else ()):
            places[name_key(word)].add(place)
    pairs = {frozenset(name.split()) for name in names if " " in name}
    partners = Counter(name_key(word) for pair in pairs for word in pair)
    roaming = sum(len(places[word]) > 1 and partners[word] > 1 for word in places)
    return len(places) > 3 and 2 * roaming > len(places)


def split_names(name: str, uses: Counter[str]) -> list[str]:
    """Two people with nothing but a space between them."""
    known = (n for n in range(2, len(name) - 1) if uses[name[:n]] and uses[name[n:]])
    cut = 0 if name.isascii() else next(known, 0)  # Chinese needs not even that
    parts = [name[:cut], name[cut:]] if cut else name.split()
    alone = [uses[name_key(part)] for part in parts]
    if max(map(len, parts)) <= _LONGEST_INITIALS and sum(times > 4 for times in alone) > 1:
        return parts
    return parts if uses[name_key(name)] <= 2 and min(alone) > 0 and max(alone) > 4 else [name]


def name_uses(names: list[str]) -> Counter[str]:
    return Counter(map(name_key, names))


def without_remark(text: str, uses: Mapping[str, int]) -> str:
    """A rare entry may be a common code with a remark: `L swap`, `(L)`, or `E>L` after a change."""
    match = re.fullmatch(r"(\w+)\W*? \W*[a-z]{3}.*|\((\w+)\)|\w+ ?(?:-*>|→) ?(\w+)", text)
    code = next(filter(None, match.groups())) if match else text
    is_rare = 10 * uses.get(identity(text), 0) < uses.get(identity(code), 0)
    return code if is_rare and code.isupper() and not says(text, _AWAY | WORK) else text


def dated_codes(uses: Counter[str]) -> dict[str, str]:
    """`RF 4/1` is `RF`, such as a rest day that names the day it is owed for, if many are so."""
    found = {
        t: match[1].upper() for t in uses if (match := _DATED_CODE.fullmatch(t)) and uses[t] <= 4
    }
    kinds = Counter(found.values())
    return {text: code for text, code in found.items() if kinds[code] > 5}


def after_change(text: str) -> str:
    """Who works, in `Ada -> Bo` or `Bo covering Ada`, and without a number to ring."""
    text = re.sub(r"[^,;/+&\n]*\w ?(?:-+>|=>|→) ?(?=[^\W\d])", "", text)
    return re.sub(r" (?:covering|instead of) [^,;/+&\n]*| (?:x|ext\.? ?|#)\d{3,}", "", text)


def as_typed(text: str) -> str:
    """Excel turns `7-3` into a date, in either order. The shift is the one nearer eight hours."""
    if not (date := re.fullmatch(r"20\d\d-0?(\d+)-0?(\d+)", text)):
        return text
    spans = {t: span_in(t) for t in (f"{date[1]}-{date[2]}", f"{date[2]}-{date[1]}")}
    gaps = {t: abs(span.minutes - 8 * 60) for t, span in spans.items() if span}
    return min(gaps, key=gaps.__getitem__, default=text)


def split_codes(text: str, uses: Mapping[str, int]) -> list[str]:
    """`+` always joins two codes. Other marks do when the parts are different codes."""
    parts = [part.strip() for part in re.split(r"\+(?! ?1\b)", text)]
    pieces = [piece.strip() for piece in re.split(r"[/,;&]", text)]
    if len(set(pieces)) > 1 and all(
        uses.get(identity(piece)) or span_in(piece) for piece in pieces
    ):
        parts = pieces
    bare = [_ASIDE.sub("", part) for part in parts]
    return [
        plain if uses.get(identity(plain), 0) > uses.get(identity(part), 0) else part
        for part, plain in zip(parts, bare, strict=True)
        if is_entry(part)
    ]


def as_code(text: str) -> str:
    """Without the marks that join codes in our own cells, and unlike the name of a day."""
    text = re.sub(r"(?<=\d),(?=\d)", ".", text)
    text = " ".join(re.sub(r"[+@;,|]", " ", text.replace(CLINIC, CLINIC[1:-1])).split())
    return f"{text} shift" if text.title() in WEEKDAYS else text


def same_codes(uses: Counter[str], shorten: bool) -> dict[str, str]:
    """With `shorten`, a heading loses its times if it is still unlike the others."""
    grouped = grouped_by(uses, lambda text: identity(as_code(text)).replace(" ", ""))
    short = {text: without_times(text) for text in grouped.values()}
    bearers = Counter(map(identity, short.values()))
    return {
        spelling: as_code(
            short[text]
            if (shorten or len(text) > _LONGEST_CODE)
            and short[text]
            and bearers[identity(short[text])] == 1
            else text
        )
        for spelling, text in grouped.items()
    }
