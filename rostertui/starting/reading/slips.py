"""Names that are probably one person's, though they are typed differently."""

import re
from collections import Counter
from collections.abc import Collection, Mapping
from difflib import SequenceMatcher
from itertools import combinations, permutations

from rostertui.model.names import fold
from rostertui.starting.reading.spelling import grouped_by, is_short_for, name_key

_LONG_NAME = 10


def _is_slip(rare: str, usual: str) -> bool:
    """Cut short or one letter out, but not in an initial or a number, which tell people apart. In
    a long name that letter may be spelt with two, as f is with ph.
    """
    one, other = name_key(rare), name_key(usual)
    if len(one) > 2 and other.startswith(one) and " " not in usual and len(other) > len(one) + 2:
        return True
    if min(len(one), len(other)) < 4 or one[0] != other[0] or one[-1] != other[-1]:
        return False
    edits = [op for op in SequenceMatcher(None, one, other).get_opcodes() if op[0] != "equal"]
    if len(edits) != 1:
        return False
    _, a, b, c, d = edits[0]
    sizes = [{0, 1}, {1}, *[{1, 2}] * (len(one) > _LONG_NAME)]
    return {b - a, d - c} in sizes and (one[a:b] + other[c:d]).isalpha()


def _numbered_short_forms(names: Collection[str]) -> dict[str, str]:
    """`N5` for `Nurse 5`, where most people are written in both ways."""
    numbered = filter(None, (re.fullmatch(r"([^\W\d])[^\W\d]+ ?(\d+)", name) for name in names))
    found = {short: each[0] for each in numbered if (short := each[1] + each[2]) in names}
    return found if 3 * len(found) > len(names) else {}


def _reordered(uses: Counter[str]) -> dict[str, str]:
    """`Ada Göbel-Ash` and `Ada Ash-Goebel`, however often each comes."""

    def words(name: str) -> str:
        return " ".join(sorted(re.findall(r"\w+", re.sub(r"(?<=[aou])e", "", fold(name)))))

    long = Counter({name: n for name, n in uses.items() if words(name).count(" ") > 1})
    return {name: usual for name, usual in grouped_by(long, words).items() if name != usual}


def _last_letters(name: str) -> list[str]:
    """These tell Daniel from Daniela."""
    return [word[-1] for word in name.split()]


def rare_slips(uses: Counter[str]) -> dict[str, str]:
    """Each rare name that is probably a slip for a common one, or short for only one. A full name
    that has lost a letter need only be far the rarer.
    """
    found = _numbered_short_forms(uses) | _reordered(uses)
    for rare, usual in permutations((name for name in uses if " " in name), 2):
        is_cut = uses[usual] >= 4 * uses[rare] and len(rare) == len(usual) - 1
        if is_cut and _is_slip(rare, usual) and _last_letters(rare) == _last_letters(usual):
            found[rare] = usual
    for rare, few in (pair for pair in uses.items() if pair[1] <= 6):
        common = [name for name, many in uses.items() if many >= 4 * few]
        longer = [name for name in uses if uses[name] >= 2 * few and is_short_for(rare, name)]
        if meant := [name for name in common if _is_slip(rare, name)]:
            found[rare] = meant[-1]
        elif len(longer) == 1:
            found[rare] = longer[0]
    return found


def copied_slips(days: Mapping[str, Collection[object]]) -> dict[str, str]:
    """A slip that is copied from week to week is not rare, but never meets the right name. Only a
    dropped letter or word counts: Maria and Mario Rossi are two people.
    """
    found = {}
    full = [name for name in days if " " in name]
    for name, own in days.items():
        has_initial = len(name.split()[-1].rstrip(".")) == 1
        longer = [each for each in full if len(name_key(name)) < len(name_key(each))]
        usual = [each for each in longer if len(days[each]) >= len(own)]
        meant = [each for each in (longer if has_initial else usual) if is_short_for(name, each)]
        meant += [each for each in usual if each not in meant and _is_slip(name, each)]
        if len(meant) == 1 and not any(day in days[meant[0]] for day in own):
            found[name] = meant[0]
    return found


def lookalikes(names: Collection[str]) -> list[tuple[str, str]]:
    """Full names that are one letter apart, a lone word of just one full name, and a name that is
    the start of a far longer one.
    """
    full = [name for name in names if " " in name]
    found = [pair for pair in combinations(full, 2) if _is_slip(*pair)]
    pairs = permutations((name for name in names if name.isalpha()), 2)
    found += [(a, b) for a, b in pairs if 3 < len(a) < len(b) - 3 and _is_slip(a, b)]
    for name in (name for name in names if " " not in name and 2 * len(full) > len(names)):
        longer = [each for each in full if is_short_for(name, each)]
        found += [(name, longer[0])] if len(longer) == 1 else []
    return found
