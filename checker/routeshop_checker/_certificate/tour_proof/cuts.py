"""Inequalities that hold for every tour that is not listed. There are at least four places."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from routeshop_checker._certificate.errors import ProofError
from routeshop_checker._certificate.shape import Natural, Shape
from routeshop_checker._layout import Ints


class Subtour(Shape):
    inside: list[Natural]


class Blossom(Shape):
    inside: list[Natural]
    teeth: list[tuple[Natural, Natural]]


class Unlisted(Shape):
    tour: Natural


@dataclass(frozen=True)
class Inequality:
    """A tour's edges that leave `inside`, less `penalty` for each of `edges` that it uses, are at least `least`."""

    inside: Ints
    edges: Ints  # a row of lower ends and a row of higher ends
    penalty: int
    least: int


def edge_of(ends: tuple[int, int], count: int, where: str) -> tuple[int, int]:
    low, high = sorted(ends)
    if low == high or high >= count:
        raise ProofError(f"{where}: {list(ends)} is no edge")
    return low, high


def inequality(cut: Subtour | Blossom | Unlisted, count: int, listed: list[list[int]], where: str) -> Inequality:
    if isinstance(cut, Unlisted):
        if cut.tour >= len(listed):
            raise ProofError(f"{where}: it names a tour that is not listed")
        # Two different tours differ in at least two edges.
        return _inequality(
            set(), {edge_of(ends, count, where) for ends in pairwise([*listed[cut.tour], 0])}, 1, 2 - count
        )
    inside = set(cut.inside)
    if not inside or not inside < set(range(count)):
        raise ProofError(f"{where}: the set must hold some of the places, and not all")
    if isinstance(cut, Subtour):
        return _inequality(inside, set(), 0, 2)
    teeth = {edge_of(ends, count, where) for ends in cut.teeth}
    if len(teeth) % 2 == 0 or any((low in inside) == (high in inside) for low, high in teeth):
        raise ProofError(f"{where}: the teeth must be an odd number of edges that leave the set")
    # A tour leaves the set an even number of times, so it misses a tooth or leaves by another edge too.
    return _inequality(inside, teeth, 2, 1 - len(teeth))


def _inequality(inside: set[int], edges: set[tuple[int, int]], penalty: int, least: int) -> Inequality:
    ends = np.array(list(edges), dtype=np.int64).reshape(len(edges), 2).T
    return Inequality(np.array(list(inside), dtype=np.int64), ends, penalty, least)
