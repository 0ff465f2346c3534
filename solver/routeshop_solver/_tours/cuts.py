"""Inequalities for tours, and how to find those that a fractional tour breaks."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from routeshop_solver._run.budget import Budget
from routeshop_solver._run.incumbent import Ints
from routeshop_solver._tours.heuristics import Order

Edge = tuple[int, int]
Floats = NDArray[np.float64]

_VIOLATION = 1e-3


@dataclass(frozen=True)
class Cut:
    """The edges that leave `inside`, less `penalty` for each of `edges` that is used, are at least `least`."""

    inside: tuple[int, ...]
    edges: tuple[Edge, ...] = ()
    penalty: int = 0
    least: int = 2
    tour: Order | None = None

    @classmethod
    def excluding(cls, tour: Order, directed: bool) -> "Cut":
        edges = tuple(ends if directed else (min(ends), max(ends)) for ends in pairwise((*tour, 0)))
        return cls((), edges, 1, 2 - len(tour), tour)

    @cached_property
    def members(self) -> Ints:
        return np.array(self.inside, dtype=np.int64)

    @cached_property
    def ends(self) -> Ints:
        return np.array(self.edges, dtype=np.int64).reshape(-1, 2).T

    def coefficients(self, places: int, tails: Ints, heads: Ints, directed: bool) -> Ints:
        inside = np.zeros(places, dtype=bool)
        inside[self.members] = True
        values = (inside[tails] > inside[heads] if directed else inside[tails] != inside[heads]).astype(np.int64)
        if self.edges:
            values -= self.penalty * np.isin(tails * places + heads, self.ends[0] * places + self.ends[1])
        return np.asarray(values)


@dataclass(frozen=True)
class Point:
    """The edges that an LP solution uses, and how much. Unless they are `directed`, the lower end is first."""

    places: int
    tails: Ints
    heads: Ints
    use: Floats
    directed: bool

    def edges(self, order: Ints) -> Iterator[Edge]:
        return zip(self.tails[order].tolist(), self.heads[order].tolist(), strict=True)


def subtour_cuts(point: Point, budget: Budget) -> list[Cut]:
    """Exact: the components if there are several, and else the light cuts that Stoer and Wagner's algorithm meets.

    Directed edges leave a set as often as they enter it, so the search can ignore their directions.
    """
    least = 1 if point.directed else 2
    components = _groups(point, np.arange(len(point.use)))
    if len(components) > 1:
        return [Cut(_smaller_side(group, point.places), least=least) for group in components]
    # Some light cut, if there is any, splits no edge that is used fully.
    groups = _groups(point, np.flatnonzero(point.use > 1 - 1e-9))
    group_of = np.empty(point.places, dtype=np.int64)
    for number, group in enumerate(groups):
        group_of[group] = number
    weight = np.zeros((len(groups), len(groups)))
    np.add.at(weight, (group_of[point.tails], group_of[point.heads]), point.use)
    found = (group for group, value in _phases(weight + weight.T, groups, budget) if value < 2 - _VIOLATION)
    return [Cut(_smaller_side(group, point.places), least=least) for group in found]


def blossom_cuts(point: Point) -> list[Cut]:
    """A heuristic: the handles tried are the clusters that form as edges are joined, the most fractional first."""
    if point.directed:
        return []
    fractionality = np.minimum(point.use, 1 - point.use)
    order = np.argsort(-fractionality)[: np.count_nonzero(fractionality > 1e-6)]
    found = []
    for handle in _merges(point, order, [[place] for place in range(point.places)]):
        inside = np.zeros(point.places, dtype=bool)
        inside[handle] = True
        leaving = np.flatnonzero(inside[point.tails] != inside[point.heads])
        teeth, spent = point.use[leaving] > 0.5, fractionality[leaving].sum()
        if teeth.sum() % 2 == 0 and len(leaving):
            turned = fractionality[leaving].argmax()
            teeth[turned] ^= True
            spent += 1 - 2 * fractionality[leaving[turned]]
        if spent < 1 - 20 * _VIOLATION and teeth.sum() >= 3:
            edges = tuple(sorted(point.edges(leaving[teeth])))
            found.append((spent, Cut(_smaller_side(handle, point.places), edges, 2, 1 - len(edges))))
    return [cut for _, cut in sorted(found, key=lambda entry: entry[0])]


def _merges(point: Point, order: Ints, group_of: list[list[int]]) -> Iterator[list[int]]:
    """Join the groups along these edges, and yield each new group."""
    for tail, head in point.edges(order):
        if group_of[tail] is not group_of[head]:
            small, large = sorted((group_of[tail], group_of[head]), key=len)
            large += small
            for place in small:
                group_of[place] = large
            yield large


def _groups(point: Point, edges: Ints) -> list[list[int]]:
    group_of = [[place] for place in range(point.places)]
    for _ in _merges(point, edges, group_of):
        pass
    return [group for place, group in enumerate(group_of) if group[0] == place]


def _phases(weight: Floats, groups: list[list[int]], budget: Budget) -> Iterator[tuple[list[int], float]]:
    np.fill_diagonal(weight, 0)
    while len(groups) > 1:
        budget.check()
        pull, before, last = np.zeros(len(groups)), 0, 0
        for _ in range(len(groups) - 1):
            pull += weight[last]
            pull[last] = -np.inf
            before, last = last, int(pull.argmax())
        yield groups[last], pull[last]
        groups[before] = groups[before] + groups[last]
        weight[before] += weight[last]
        weight[:, before] = weight[before]
        weight[before, before] = 0
        weight = np.delete(np.delete(weight, last, axis=0), last, axis=1)
        del groups[last]


def _smaller_side(group: list[int], places: int) -> tuple[int, ...]:
    return tuple(sorted(group if 2 * len(group) <= places else set(range(places)).difference(group)))
