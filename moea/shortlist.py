"""Choosing a few points from a front."""

import numpy as np
from numpy.typing import NDArray

Matrix = NDArray[np.float64]
_SAMPLES = 4096


def normalised(values: Matrix) -> Matrix:
    """Each objective from 0 at its best to 1 at its worst."""
    span = np.ptp(values, axis=0)
    return (values - values.min(axis=0)) / np.where(span > 0, span, 1)


def balanced(values: Matrix) -> int:
    """The point nearest to being best at everything."""
    return int(np.argmin((normalised(values) ** 2).sum(axis=1)))


def champions(values: Matrix) -> list[int]:
    """The best point for each objective; among equals, the best at the rest."""
    rest = normalised(values).sum(axis=1)
    return [int(np.lexsort((rest, column))[0]) for column in values.T]


def _farthest(values: Matrix, chosen: list[int], most: int, least_distance: float) -> list[int]:
    scaled = normalised(values)
    distance = np.min([np.abs(scaled - scaled[i]).max(axis=1) for i in chosen], axis=0)
    while len(chosen) < most and distance.max() > least_distance:
        chosen.append(int(np.argmax(distance)))
        distance = np.minimum(distance, np.abs(scaled - scaled[chosen[-1]]).max(axis=1))
    return chosen


def shortlist(values: Matrix, most: int, least_distance: float = 0.15) -> list[int]:
    """The balanced point, the champions, then whatever differs clearly from all of those."""
    chosen = list(dict.fromkeys([balanced(values), *champions(values)]))[:most]
    return _farthest(values, chosen, most, least_distance)


def thin(values: Matrix, most: int) -> list[int]:
    """The champions, then the points that add the most hypervolume, estimated by sampling."""
    if len(values) <= most:
        return list(range(len(values)))
    chosen = list(dict.fromkeys([balanced(values), *champions(values)]))[:most]
    # Sampling by rank keeps one far-off champion from squeezing the rest into a corner.
    levels = np.random.default_rng(0).random((values.shape[1], _SAMPLES)) * 1.2
    covers = np.ones((len(values), _SAMPLES), dtype=bool)
    for column, level in zip(values.T, levels, strict=True):
        covers &= column[:, None] <= np.quantile(column, np.minimum(level, 1))
    covers = covers[:, ~covers[chosen].any(axis=0)]
    gains = covers.sum(axis=1)
    while len(chosen) < most and gains.max() > 0:
        chosen.append(int(np.argmax(gains)))
        taken = covers[chosen[-1]].copy()
        gains -= covers[:, taken].sum(axis=1)
        covers[chosen[-1]] = False
        covers &= ~taken
    return _farthest(values, chosen, most, 0)
