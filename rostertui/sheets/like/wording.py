"""New dates in the words and the form in which a sheet gave its old ones."""

import datetime as dt
import re
from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from functools import cache
from typing import NamedTuple, TypeVar

from rostertui.model.names import fold
from rostertui.sheets.book import Value, as_text
from rostertui.sheets.languages import LANGUAGES, month_called

T = TypeVar("T")
K = TypeVar("K", bound=Hashable)
MOSTLY = 0.8
TOKEN = re.compile(r"\d+|[^\W\d]+(?:-[^\W\d]+)?|\W+")
_EXCEL_EPOCH = dt.date(1899, 12, 30)


class Stretch(NamedTuple):
    """A day, or the days under a heading. `number` counts weeks or blocks, from 1."""

    first: dt.date
    last: dt.date
    number: int = 1


DateWriter = Callable[[Stretch], Value | None]


def commonest(items: Iterable[T]) -> T:
    return Counter(items).most_common(1)[0][0]


def usual(pairs: Iterable[tuple[K, T]]) -> dict[K, T]:
    """The commonest value for each key."""
    values = defaultdict(list)
    for key, value in pairs:
        values[key].append(value)
    return {key: commonest(its) for key, its in values.items()}


@cache
def _forms(language: str, unit: str) -> list[Mapping[int, str]]:
    from babel import Locale

    names = getattr(Locale.parse(language), unit)
    contexts = "stand-alone", "format"
    forms = [names[context][width] for width in ("wide", "abbreviated") for context in contexts]
    whole = [{n: name.rstrip(".") for n, name in form.items()} for form in forms]
    return whole + [{n: name[:cut] for n, name in whole[0].items()} for cut in (3, 4, 2)]


@cache
def _words(language: str) -> frozenset[str]:
    forms = (form for unit in ("months", "days") for form in _forms(language, unit))
    return frozenset(fold(name) for form in forms for name in form.values())


def _in_case_of(model: str, word: str) -> str:
    if model.isupper():
        return word.upper()
    return word.capitalize() if model[0].isupper() else word.lower()


class Language:
    """The languages in which a sheet may name its months, the likeliest first."""

    def __init__(self, texts: Iterable[str]) -> None:
        words = {fold(word) for text in texts for word in TOKEN.findall(text)}
        letters = {word for word in words if len(word) == 1}  # weekdays' initials break ties

        def evidence(language: str) -> tuple[int, int]:
            initials = {fold(name)[0] for name in _forms(language, "days")[0].values()}
            return len(_words(language) & words - letters), len(initials & letters) // 4

        self._ranked = sorted(LANGUAGES, key=evidence, reverse=True)

    def names_like(self, word: str, unit: str, number: int) -> Iterator[dict[int, str]]:
        """Each set of names of `months` or `days` in which this one is that word."""
        for language in self._ranked:
            for form in _forms(language, unit):
                if fold(form[number]) == fold(word):
                    yield {n: _in_case_of(word, name) for n, name in form.items()}

    def month(self, word: str, old: int, new: int) -> str:
        return next((names[new] for names in self.names_like(word, "months", old)), word)


def ordinal_ending(day: int) -> str:
    return "th" if day in (11, 12, 13) else {1: "st", 2: "nd", 3: "rd"}.get(day % 10, "th")


HAN_NUMBERS = "一二三四五六七八九十"
_HAN_NUMBER = re.compile(f"(?<=第)[{HAN_NUMBERS}]")
_NUMBERS: Sequence[Callable[[Stretch], int]] = (
    lambda days: days.first.day,
    lambda days: days.first.month,
    lambda days: days.first.year,
    lambda days: days.first.year % 100,
    lambda days: days.last.day,
    lambda days: days.last.month,
    lambda days: days.number,
    lambda days: days.first.isocalendar().week,
    lambda days: (days.first - _EXCEL_EPOCH).days,
    lambda days: days.first.day - 1,
)


def _number(field: Callable[[Stretch], int], width: int) -> DateWriter:
    return lambda days: f"{field(days):0{width}}"


def _looked_up(table: Mapping[int, Value | None], key: Callable[[Stretch], int]) -> DateWriter:
    return lambda days: table.get(key(days))


def _by_weekday(samples: Sequence[tuple[Stretch, Value | None]], language: Language) -> DateWriter:
    """Weekdays that the old sheet lacks are named as it names the others."""
    table = usual((days.first.weekday(), value) for days, value in samples)
    weekday, word = next(iter(table.items()))
    others = next(language.names_like(word, "days", weekday), {}) if isinstance(word, str) else {}
    return _looked_up({**others, **table}, lambda days: days.first.weekday())


def _ways(
    samples: Sequence[tuple[Stretch, Value | None]], language: Language, padded: bool
) -> Iterator[DateWriter]:
    """What one word or number of a heading may stand for, the likeliest first."""
    word = str(commonest(text for _, text in samples))
    if word.isdecimal():
        widths = (2, 1) if padded else (1, 2)
        yield from (_number(field, width) for field in _NUMBERS for width in widths)
    elif month := month_called(word):
        for names in language.names_like(word, "months", month):
            yield _looked_up(names, lambda days: days.first.month)
            yield _looked_up(names, lambda days: days.last.month)
    yield lambda days: word
    if _HAN_NUMBER.search(word):
        yield lambda days: _HAN_NUMBER.sub(HAN_NUMBERS[min(days.number, 10) - 1], word)
    if word[0].isalpha():
        yield lambda days: _in_case_of(word, ordinal_ending(days.first.day))
        yield lambda days: _in_case_of(word, ordinal_ending(days.last.day))
        yield _by_weekday(samples, language)


def _hits(wording: DateWriter, samples: Sequence[tuple[Stretch, Value | None]]) -> int:
    return sum(wording(days) == value for days, value in samples)


def _plain(value: Value) -> Value:
    if isinstance(value, dt.datetime) and value.year <= 1900:  # a day's number, formatted as a date
        return value.day
    if isinstance(value, float) and value.is_integer():
        return int(value)
    return value.date() if isinstance(value, dt.datetime) else value


def learn_wording(
    found: Sequence[tuple[Stretch, Value | None]], language: Language, share: float = MOSTLY
) -> DateWriter | None:
    """How a line's values follow from their dates, if that `share` of them do."""
    samples = [(days, _plain(value)) for days, value in found if value is not None]
    if not samples:
        return None
    kind = commonest(type(value) for _, value in samples)
    alike = [(days, as_text(value)) for days, value in samples if type(value) is kind]
    wording: DateWriter = (
        (lambda days: days.first) if kind is dt.date else _composed(alike, language)
    )
    if kind is int:
        wording = _as_number(wording)
    return wording if _hits(wording, samples) >= share * len(found) else None


def _as_number(wording: DateWriter) -> DateWriter:
    return lambda days: int(text) if (text := str(wording(days))).isdecimal() else text


def _composed(samples: Sequence[tuple[Stretch, str]], language: Language) -> DateWriter:
    split = [(days, TOKEN.findall(text)) for days, text in samples]
    length = commonest(len(tokens) for _, tokens in split)
    padded = any(re.search(r"(?<!\d)0\d", text) for _, text in samples)
    parts = []
    for index in range(length):
        column = [(days, tokens[index]) for days, tokens in split if len(tokens) == length]
        scored = [(way, _hits(way, column)) for way in _ways(column, language, padded)]
        parts.append(max(scored, key=lambda each: each[1])[0])
    return lambda days: "".join(str(part(days) or "") for part in parts)
