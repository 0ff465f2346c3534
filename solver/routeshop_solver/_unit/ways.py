"""How much travel is left at least, from any point of a plan. This is what keeps the graph of plans small."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import Any, Protocol

import numpy as np
from numpy.typing import NDArray

from routeshop_solver._incumbent import Ints

Flags = NDArray[np.bool_]

NO_WAY = 2**62 - 1
"""Longer than any walk, and still safe to add one to."""


class Ways(Protocol):
    """Sets of places are rows of flags, a row for each state. The depot's flag is ignored."""

    def home(self, unvisited: Flags, pending: Flags) -> Ints:
        """[i, w]: travel home from `w`, if state i goes there next, through its unvisited and pending places."""

    def again(self, unvisited: Flags, pending: Flags, here: Ints) -> Ints:
        """[i, u]: travel home from `here[i]` through the same places and also `u`, which it has visited before."""

    def revisited(self, allowance: int) -> Flags:
        """The places that a closed walk of at most `allowance` through all places can leave and come back to."""


class TableWays:
    """Exact answers from the table of subsets. Travel is symmetric, so a path from the depot is also a way home."""

    def __init__(self, table: Ints) -> None:
        self.table = table
        self.bits = (1 << np.arange(table.shape[1])) >> 1

    def home(self, unvisited: Flags, pending: Flags) -> Ints:
        return np.asarray(self.table[(unvisited | pending) @ self.bits])

    def again(self, unvisited: Flags, pending: Flags, here: Ints) -> Ints:
        ahead = (unvisited | pending) @ self.bits
        return np.asarray(self.table[ahead[:, None] | self.bits, here[:, None]])

    def revisited(self, allowance: int) -> Flags:
        found = np.zeros(len(self.bits), dtype=bool)
        for place in range(len(self.bits)):
            found |= (np.bitwise_or.reduce(self.moments(place, allowance)[1]) & self.bits) > 0
        found[0] = True
        return found

    def moments(self, place: int, allowance: int) -> tuple[Ints, Ints]:
        """The sets of other places that a walk may have behind it in `place`, and those of each it may come back to."""
        there = self.table[:, place]
        behind = np.flatnonzero(there + there[::-1] <= allowance)
        behind = behind[(behind & self.bits[place]) == 0]
        ahead, left = len(there) - 1 - behind, allowance - there[behind]
        reachable = there[ahead[:, None] | self.bits] <= left[:, None]
        return behind, (reachable @ self.bits) & behind


class ListWays:
    """Bounds from a list of tours. A plan's order of first visits is a tour no longer than its walk."""

    def __init__(self, distance: Ints, tours: Iterable[Sequence[int]]) -> None:
        self.distance = distance
        self.cycles = [np.array([*order, 0]) for tour in tours for order in (tour, [0, *tour[:0:-1]])]
        self._rests: dict[bytes, list[Ints]] = defaultdict(list)
        self._home: dict[tuple[bytes, bytes], Ints] = {}
        endings: dict[int, Any] = {}  # a trie, since tours share most of their rests
        for cycle in self.cycles:
            unvisited, ending = np.zeros(len(distance), dtype=bool), endings
            for step, place in reversed(list(enumerate(cycle.tolist()))[1:]):
                unvisited[place] = True
                if place not in ending:
                    self._rests[unvisited[1:].tobytes()].append(cycle[step:])
                ending = ending.setdefault(place, {})

    def home(self, unvisited: Flags, pending: Flags) -> Ints:
        return np.array([self._home_row(*flags) for flags in zip(unvisited, pending, strict=True)])

    def again(self, unvisited: Flags, pending: Flags, here: Ints) -> Ints:
        found = np.full(unvisited.shape, NO_WAY)
        for row, flags, place in zip(found, unvisited, here, strict=True):
            for rest in self._rests[flags[1:].tobytes()]:
                way = np.append(place, rest)
                np.minimum(row, self._length(way) + self._detours(way).min(axis=0), out=row)
        return found

    def revisited(self, allowance: int) -> Flags:
        found = np.zeros(len(self.distance), dtype=bool)
        for cycle in self.cycles:
            spare = allowance - self._length(cycle)
            found[cycle[:-1]] |= np.tril(self._detours(cycle)[:, cycle[:-1]] <= spare, -1).any(axis=0)
            found |= 2 * self.distance[0] <= spare  # to the depot and straight back, which no tour shows
        return found

    def _home_row(self, unvisited: Flags, pending: Flags) -> Ints:
        key = (unvisited[1:].tobytes(), pending.tobytes())
        if key not in self._home:
            row = self._home[key] = np.full(len(unvisited), NO_WAY)
            due = np.flatnonzero(pending)
            for rest in self._rests[key[0]]:
                for way in (rest, *(np.append(place, rest) for place in due)):
                    detour = self._detours(way, due).min(axis=0).max(initial=0) if len(way) > 1 else 0
                    row[way[0]] = min(row[way[0]], self._length(way) + detour)
                row[0] = min(row[0], self._length(np.append(0, rest)))
        return self._home[key]

    def _length(self, way: Ints) -> int:
        return int(self.distance[way[:-1], way[1:]].sum())

    def _detours(self, way: Ints, places: Ints | slice = slice(None)) -> Ints:
        """[leg, u]: what it costs to insert `u` into that leg of the way."""
        to_place = self.distance[way][:, places]
        return np.asarray(to_place[:-1] + to_place[1:] - self.distance[way[:-1], way[1:], None])
