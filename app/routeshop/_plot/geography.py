"""Where to draw vertices that have a latitude and a longitude."""

import math
from collections.abc import Mapping, Sequence

import numpy as np

from routeshop._day.roads import Roads
from routeshop._plot.layout import Floats

_KM_A_DEGREE = 111.2
_NEIGHBOURS = 3
_MOST_ESTIMATES = 500


def located(roads: Roads, shown: Sequence[int], coordinates: Mapping[int, Sequence[float]]) -> Floats | None:
    """A point for each vertex of `shown`, in kilometres east and south. None if the coordinates give no map.

    A vertex without coordinates is put among those that are nearest to it in travel time.
    """
    known = np.array([vertex in coordinates for vertex in shown])
    if known.sum() < 2 or (~known).sum() > _MOST_ESTIMATES:
        return None
    points = np.zeros((len(shown), 2))
    points[known] = _projected(np.array([coordinates[vertex] for vertex in shown if vertex in coordinates], float))
    anchors = points[known]
    extent = np.ptp(anchors, axis=0).max()
    if extent < 1e-6:
        return None
    for turn, row in enumerate(np.flatnonzero(~known).tolist()):
        times = roads.distances(shown[row])[np.asarray(shown)[known]]
        nearest = np.argsort(times, kind="stable")[:_NEIGHBOURS]
        aside = 0.03 * extent * np.array([math.cos(2.4 * turn), math.sin(2.4 * turn)])  # or it may hide a neighbour
        points[row] = np.average(anchors[nearest], axis=0, weights=(times[nearest] + 1) ** -2.0) + aside
    return points


def _projected(degrees: Floats) -> Floats:
    """True to scale at the middle latitude. Sites on both sides of the date line stay together."""
    latitude, longitude = degrees.T
    east = (longitude - longitude[0] + 180) % 360 - 180
    narrowing = max(math.cos(math.radians((latitude.min() + latitude.max()) / 2)), 0.01)
    return np.column_stack([_KM_A_DEGREE * east * narrowing, -_KM_A_DEGREE * latitude])


def scale_bar(pixels_a_km: float) -> tuple[float, str]:
    """The length in pixels, from 40 to 100, and the label of a round distance."""
    power = 10.0 ** math.floor(math.log10(100 / pixels_a_km))
    km = next(power * factor for factor in (5, 2, 1) if power * factor * pixels_a_km <= 100.001)
    return km * pixels_a_km, f"{km:,.0f} km" if km >= 1 else f"{1000 * km:g} m"
