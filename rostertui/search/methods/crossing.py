"""Ways to mix two rosters that keep each day's cover."""

import numpy as np

from rostertui.search.kernel.arrays import Array


def some_days(days: int, longest: int, rng: np.random.Generator) -> Array:
    """A block of days, or else the same weekdays throughout, which keeps a weekly pattern."""
    first = int(rng.integers(days))
    block = np.arange(first, min(days, first + int(rng.integers(longest)) + 1))
    if rng.random() < 0.5:
        return np.flatnonzero(np.isin(np.arange(days) % 7, block[:2] % 7))
    return block


def trading_groups(one: Array, other: Array) -> list[Array]:
    """The people whose lines differ, in groups that only traded among themselves. A group's lines
    can be taken from either roster, which keeps both cover and every line's rules.
    """
    people, days = np.nonzero(one != other)
    groups = {person: {person} for person in people.tolist()}
    first_with: dict[tuple[int, int], int] = {}
    for roster in one, other:
        # Whoever gave up or took on the same option on the same day is in the same group.
        for person, day, option in np.stack([people, days, roster[people, days]], 1).tolist():
            partner = first_with.setdefault((day, option), person) if option else person
            if groups[partner] is not groups[person]:
                merged = groups[partner] | groups[person]
                groups.update(dict.fromkeys(merged, merged))
    return [np.array(sorted(group)) for person, group in groups.items() if person == min(group)]


def cross(mother: Array, father: Array, rng: np.random.Generator) -> Array:
    """By people where those who differ are in several groups, and else by days."""
    child, days = mother.copy(), mother.shape[1]
    if len(groups := trading_groups(mother, father)) > 1:
        sizes = np.array(list(map(len, groups)))
        people = groups[rng.choice(len(groups), p=sizes / sizes.sum())]
        child[people] = father[people]
    else:
        block = some_days(days, max(1, days // 3), rng)
        child[:, block] = father[:, block]
    return child
