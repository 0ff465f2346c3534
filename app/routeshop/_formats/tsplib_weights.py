"""TSPLIB's distance functions and matrix layouts. Published optima depend on their exact rounding."""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from routeshop_checker import InputError
from routeshop_checker._internal import Ints

Floats = NDArray[np.float64]

_LARGEST_COORDINATE = 1e14


def _gaps(points: Floats) -> Floats:
    return np.abs(points.T[:, :, None] - points.T[:, None, :])


def _squares(points: Floats) -> Floats:
    return np.asarray((_gaps(points) ** 2).sum(axis=0))


def _geographical(points: Floats) -> Floats:
    """Coordinates are degrees.minutes, with the degrees truncated. The constants are TSPLIB's."""
    degrees = np.trunc(points)
    latitude, longitude = (3.141592 * (degrees + 5 * (points - degrees) / 3) / 180).T
    along = np.cos(longitude[:, None] - longitude)
    cosine = 0.5 * (
        (1 + along) * np.cos(latitude[:, None] - latitude) - (1 - along) * np.cos(latitude[:, None] + latitude)
    )
    return np.asarray(6378.388 * np.arccos(cosine.clip(-1, 1)) + 1)


_BEFORE_TRUNCATION: dict[str, Callable[[Floats], Floats]] = {
    **dict.fromkeys(("EUC_2D", "EUC_3D"), lambda points: np.sqrt(_squares(points)) + 0.5),
    **dict.fromkeys(("MAN_2D", "MAN_3D"), lambda points: _gaps(points).sum(axis=0) + 0.5),
    **dict.fromkeys(("MAX_2D", "MAX_3D"), lambda points: _gaps(points).max(axis=0) + 0.5),
    "CEIL_2D": lambda points: np.ceil(np.sqrt(_squares(points))),
    "ATT": lambda points: np.ceil(np.sqrt(_squares(points) / 10)),
    "GEO": _geographical,
}


def from_points(kind: str, points: Floats) -> Ints:
    if kind not in _BEFORE_TRUNCATION:
        raise InputError(f"EDGE_WEIGHT_TYPE: {kind!r} is none of EXPLICIT, {', '.join(_BEFORE_TRUNCATION)}")
    if np.abs(points).max() > _LARGEST_COORDINATE:
        raise InputError(f"NODE_COORD_SECTION: a coordinate is past the limit of {_LARGEST_COORDINATE:g}")
    upper = np.triu(_BEFORE_TRUNCATION[kind](points).astype(np.int64), 1)
    return upper + upper.T


def cells(layout: str, count: int) -> tuple[Ints, ...]:
    """The rows and columns that the numbers of a layout fill, in order. A triangle by columns mirrors one by rows."""
    diagonal = "_DIAG_" in layout
    if layout == "FULL_MATRIX":
        return tuple(np.divmod(np.arange(count**2), count))
    if layout in ("UPPER_ROW", "UPPER_DIAG_ROW", "LOWER_COL", "LOWER_DIAG_COL"):
        return np.triu_indices(count, 0 if diagonal else 1)
    if layout in ("LOWER_ROW", "LOWER_DIAG_ROW", "UPPER_COL", "UPPER_DIAG_COL"):
        return np.tril_indices(count, 0 if diagonal else -1)
    raise InputError(f"EDGE_WEIGHT_FORMAT: {layout!r} is not a format of TSPLIB's")
