"""Weight vectors, and the scaling that makes objectives comparable."""

from collections import deque
from collections.abc import Iterator

import numpy as np

from moea.archive import Vector


def centroid_weights(objectives: int) -> Iterator[Vector]:
    """The unit vectors, then the centroids of ever smaller simplices, breadth first.

    From Cid, San Felice and Hokama, "Uma Abordagem Multiobjetivo para o Problema do
    Escalonamento de Médicos".
    """
    corners = np.eye(objectives)
    yield from corners
    simplices = deque([corners])
    while True:
        simplex = simplices.popleft()
        centroid = simplex.mean(axis=0)
        yield centroid
        for vertex in range(objectives):
            simplices.append(smaller := simplex.copy())
            smaller[vertex] = centroid


def spans(values: Vector) -> Vector:
    """Nadir less ideal for each objective. One that does not vary is scaled by its size."""
    span = np.ptp(values, axis=0)
    return np.asarray(np.where(span > 1e-9, span, np.maximum(0.1 * values.max(axis=0), 1)))
