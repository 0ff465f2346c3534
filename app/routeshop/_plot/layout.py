"""Where to draw vertices, when all that is known of them is travel times."""

import numpy as np
from numpy.typing import NDArray

from routeshop._day.roads import Roads
from routeshop_checker._internal import Ints

Floats = NDArray[np.float64]

_MOST_RELAXED = 250
_SEARCH_BUDGET = 10_000_000  # edges scanned to find all distances between the vertices shown
_LANDMARKS = 16
_ROUNDS = 150


def lay_out(roads: Roads, shown: Ints) -> Floats:
    """A point for each vertex of `shown`, all reachable from the first, with the widest spread from left to right."""
    if len(shown) < 3:
        return np.array([[0.0, 0.0], [1.0, 0.0]])[: len(shown)]
    if len(shown) <= _MOST_RELAXED and len(shown) * roads.count <= _SEARCH_BUDGET:
        distance = _softened(np.array([roads.distances(int(vertex))[shown] for vertex in shown]))
        points = _relaxed(_scaled(distance, list(range(len(shown)))), distance)
    else:
        points = _scaled(*_landmarks(roads, shown))
    points -= points.mean(axis=0)
    points = points @ np.linalg.eigh(points.T @ points)[1][:, ::-1]
    return np.asarray(points * np.where(points[0] > 0, -1, 1))  # an eigenvector's sign is arbitrary


def _softened(distance: Floats) -> Floats:
    """Distances with their extremes drawn together, so that neighbours stay apart beside a remote vertex."""
    soft = (distance / max(distance.max(), 1)) ** 0.8 + 0.5 / len(distance) ** 0.7
    np.fill_diagonal(soft, 0)
    return np.asarray(soft)


def _landmarks(roads: Roads, shown: Ints) -> tuple[Floats, list[int]]:
    """A few vertices, each as far as can be from those before, and their distances to all that are shown."""
    chosen, rows = [0], [roads.distances(int(shown[0]))[shown]]
    while len(chosen) < _LANDMARKS:
        chosen.append(int(np.min(rows, axis=0).argmax()))
        rows.append(roads.distances(int(shown[chosen[-1]]))[shown])
    return np.array(rows) / max(np.max(rows), 1), chosen


def _scaled(distance: Floats, landmarks: list[int]) -> Floats:
    """Landmark multidimensional scaling, from each landmark's row of distances."""
    squares = distance**2
    among = squares[:, landmarks]
    means = among.mean(axis=1, keepdims=True)
    values, vectors = np.linalg.eigh(-(among - means - means.T + means.mean()) / 2)
    axes = vectors[:, -2:] * np.where(values[-2:] > 1e-9, np.maximum(values[-2:], 1e-9) ** -0.5, 0)
    return np.asarray(-(squares - means).T @ axes / 2)


def _relaxed(points: Floats, distance: Floats) -> Floats:
    """Stress majorisation, which unfolds the trees and stars that scaling flattens. Near pairs weigh most."""
    weight = np.divide(1, distance**2, out=np.zeros_like(distance), where=distance > 0)
    inverse = np.linalg.pinv(np.diag(weight.sum(axis=1)) - weight, hermitian=True)
    turns = np.arange(len(points))
    points = points + 0.01 * np.column_stack([np.cos(turns), np.sin(turns)])  # coinciding points would never part
    for _ in range(_ROUNDS):
        apart = np.hypot(*(points.T[:, :, None] - points.T[:, None, :]))
        pull = weight * distance / np.maximum(apart, 1e-9)
        points = inverse @ (pull.sum(axis=1)[:, None] * points - pull @ points)
    return np.asarray(points)
