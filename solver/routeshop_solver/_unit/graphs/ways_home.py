"""How much travel is left at least, from any point of a plan. This is what keeps the graph of plans small."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import Any, Protocol

import numpy as np
from numpy.typing import NDArray

from routeshop_solver._run.budget import Budget
from routeshop_solver._run.incumbent import Ints

Flags = NDArray[np.bool_]

NO_WAY = 2**62 - 1
"""Longer than any walk, and still safe to add one to."""


class WaysHome(Protocol):
    """Sets of places are rows of flags, a row for each state. The depot's flag is ignored."""

    def travel_left(self, unvisited: Flags, pending: Flags, budget: Budget) -> Ints:
        """[i, w]: travel home from `w`, if state i goes there next, through its unvisited and unfinished places."""

    def revisited(self, allowance: int) -> Flags:
        """The places that a closed walk of at most `allowance` through all places can leave and come back to."""


class TableWays:
    """Exact answers from two tables of subsets: the shortest paths out of the depot, and those `home` to it."""

    def __init__(self, out: Ints, home: Ints) -> None:
        self._out, self.home = out, home
        self._bits = (1 << np.arange(home.shape[1])) >> 1

    def travel_left(self, unvisited: Flags, pending: Flags, budget: Budget) -> Ints:
        return np.asarray(self.home[(unvisited | pending) @ self._bits])

    def revisited(self, allowance: int) -> Flags:
        """A walk comes back to u if it stands in some other place with u both behind it and ahead of it."""
        found = np.zeros(len(self._bits), dtype=bool)
        for place, bit in enumerate(self._bits):
            out, home = self._out[:, place], self.home[:, place]
            behind = np.flatnonzero(out + home[::-1] <= allowance)
            behind = behind[(behind & bit) == 0]
            ahead = len(home) - 1 - behind
            in_time = home[ahead[:, None] | self._bits] <= allowance - out[behind, None]
            found |= (in_time & ((behind[:, None] & self._bits) > 0)).any(axis=0)
        found[0] = True
        return found


class ListWays:
    """Bounds from a list of all short tours. A plan's order of first visits is a tour no longer than its walk."""

    def __init__(self, distance: Ints, tours: Iterable[Sequence[int]]) -> None:
        """A tour stands only for the direction in which it is listed."""
        self._distance = distance
        self._cycles = [np.array([*tour, 0]) for tour in tours]
        self._rests: dict[bytes, list[Ints]] = defaultdict(list)
        self._known: dict[tuple[bytes, bytes], Ints] = {}
        endings: dict[int, Any] = {}  # a trie, since tours share most of their rests
        for cycle in self._cycles:
            unvisited, ending = np.zeros(len(distance), dtype=bool), endings
            for step, place in reversed(list(enumerate(cycle.tolist()))[1:]):
                unvisited[place] = True
                if place not in ending:
                    self._rests[unvisited[1:].tobytes()].append(cycle[step:])
                ending = ending.setdefault(place, {})

    def travel_left(self, unvisited: Flags, pending: Flags, budget: Budget) -> Ints:
        return np.array([self._row(*flags, budget) for flags in zip(unvisited, pending, strict=True)])

    def revisited(self, allowance: int) -> Flags:
        found = np.zeros(len(self._distance), dtype=bool)
        for cycle in self._cycles:
            spare = allowance - self._length(cycle)
            found[cycle[:-1]] |= np.tril(self._detours(cycle, cycle[:-1]) <= spare, -1).any(axis=0)
            found |= self._distance[0] + self._distance[:, 0] <= spare  # to the depot and back, which no tour shows
        return found

    def _row(self, unvisited: Flags, pending: Flags, budget: Budget) -> Ints:
        """The rest of a listed tour, and the largest detour that one of the unfinished places adds to it."""
        key = (unvisited[1:].tobytes(), pending.tobytes())
        if key not in self._known:
            budget.check()
            row = self._known[key] = np.full(len(unvisited), NO_WAY)
            due = np.flatnonzero(pending)
            for rest in self._rests[key[0]]:
                for way in (rest, *(np.append(place, rest) for place in due)):
                    detour = self._detours(way, due).min(axis=0).max(initial=0) if len(way) > 1 else 0
                    row[way[0]] = min(row[way[0]], self._length(way) + detour)
                row[0] = min(row[0], self._length(np.append(0, rest)))
        return self._known[key]

    def _length(self, way: Ints) -> int:
        return int(self._distance[way[:-1], way[1:]].sum())

    def _detours(self, way: Ints, places: Ints) -> Ints:
        """[leg, i]: what it costs to insert `places[i]` into that leg of the way."""
        tails, heads, distance = way[:-1, None], way[1:, None], self._distance
        return np.asarray(distance[tails, places] + distance[places, heads] - distance[tails, heads])
