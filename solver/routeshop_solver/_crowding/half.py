"""The ways in which a plan can begin, as a graph in layers. With time reversed, they are the ways it can end.

A *node* has the events done in each near place and a position. A *cell* is a node with a delay behind the fastest way
there. The last nodes are the *gates*, at which a plan is no longer followed.
"""

from collections.abc import Callable
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from routeshop_solver._crowding.question import TooLargeError, View
from routeshop_solver._crowding.walks.pool import Flags, Walks
from routeshop_solver._run.budget import Budget
from routeshop_solver._run.incumbent import Ints

Floats = NDArray[np.float64]
Bound = Callable[[Walks, Ints], Ints]
"""Lower bounds on walks, given the limit past which each is of no interest."""


class Nodes(NamedTuple):
    done: Ints  # [node, near place]
    place: Ints
    least: Ints  # travel on the fastest way here
    room: Ints  # the largest delay that still gets home in time


class Half:
    def __init__(self, view: View, side: int, bound: Bound, most_nodes: int, budget: Budget) -> None:
        self._view, self._side, self._bound, self._most_nodes = view, side, bound, most_nodes
        self._distance = view.question.distance.T if side else view.question.distance
        self._near = np.array(view.near, dtype=np.int64)
        # States are told apart by a hash of 64 bits. Were two ever confused, the checker would refuse the proof.
        self._hashes = np.random.default_rng(0).integers(2**63, size=len(view.near) + 1)
        zero = np.zeros(1, dtype=np.int64)
        self._layers = [Nodes(np.zeros((1, len(view.near)), dtype=np.int64), zero, zero, zero)]
        self._arcs: list[tuple[Ints, Ints, Ints]] = []  # source, target within its layer, delay added
        self._first = [0, 1]
        if view.depths[side] > most_nodes // 4:
            raise TooLargeError
        for _ in range(view.depths[side]):
            budget.check()
            layer = self._layers[-1]
            row, column = np.nonzero(layer.done < view.events[self._near])
            self._add_layer(layer, self._first[-2], row, self._near[column], column)
        inner = Nodes(*map(np.concatenate, zip(*self._layers, strict=True)))
        self._add_layer(inner, 0, *self._exits(inner.place), None)
        self.gates = self._layers[-1]
        self.nodes = Nodes(*map(np.concatenate, zip(inner, self.gates, strict=True)))
        self.width = 1 + int(self.nodes.room.max())
        self.cells = self.width * sum(len(source) for source, _, _ in self._arcs)
        if self.cells > 100 * most_nodes or self.width * len(self.nodes.place) > 2_000_000:
            raise TooLargeError
        self._steps = [self._step(*arcs) for arcs in self._arcs]
        self._weights = np.zeros((len(self.nodes.place) + 1, self.width))
        self._weights[-1] = np.inf

    def _exits(self, position: Ints) -> tuple[Ints, Ints]:
        """Pairs of a node and a gate. At full depth that is its own place, and else a far place with none before it."""
        is_far, deepest = self._view.events > 0, self._first[-2]
        is_far[self._near] = False
        far, (here, number) = np.flatnonzero(is_far), np.unique(position[:deepest], return_inverse=True)
        direct, between = self._distance[here][:, far], self._distance[np.ix_(far, far)]
        ways = np.array([(first[:, None] + between == first).sum(axis=0) for first in direct]).reshape(direct.shape)
        row, column = np.nonzero((ways == 1)[number])
        return np.append(row, np.arange(deepest, len(position))), np.append(far[column], position[deepest:])

    def _add_layer(self, before: Nodes, first: int, row: Ints, place: Ints, column: Ints | None) -> None:
        """Move from these rows of `before` to these places, and do an event in each if its `column` is given."""
        if len(row) > 10 * self._most_nodes:
            raise TooLargeError
        spent = before.least[row] + self._distance[before.place[row], place]
        key = (before.done @ self._hashes[:-1])[row] + place * self._hashes[-1]
        if column is not None:
            key += self._hashes[column]
        order = np.lexsort((spent, key))
        source, spent, fresh = first + row[order], spent[order], np.ones(len(order), dtype=bool)
        fresh[1:] = key[order[1:]] != key[order[:-1]]
        target, fastest, least = fresh.cumsum() - 1, order[fresh], spent[fresh]
        if len(fastest) * len(self._near) > 100 * self._most_nodes:
            raise TooLargeError
        done, place = before.done[row[fastest]], place[fastest]
        if column is not None:
            done[np.arange(len(done)), column[fastest]] += 1
        left = (self._view.events > 0)[None].repeat(len(done), axis=0)
        left[:, self._near] = done < self._view.events[self._near]
        walks, limit = Walks(place, left, np.zeros_like(place)), self._view.question.allowance - least
        room = limit - self._bound(Walks(walks.end, walks.through, walks.start) if self._side else walks, limit)
        alive, shift = room >= 0, spent - least[target]
        used = shift <= room[target]
        self._arcs.append((source[used], (alive.cumsum() - 1)[target[used]], shift[used]))
        self._layers.append(Nodes(done[alive], place[alive], least[alive], room[alive]))
        self._first.append(self._first[-1] + int(alive.sum()))
        if self._first[-1] > self._most_nodes:
            raise TooLargeError

    def _step(self, source: Ints, target: Ints, shift: Ints) -> tuple[Ints, Ints]:
        """For each arc and delay the cell that it comes from, and for each node its first arc."""
        delay = np.arange(self.width) - shift[:, None]
        cells = np.where(delay >= 0, source[:, None] * self.width + delay, -1)
        return cells, np.append(np.flatnonzero(np.diff(target, prepend=-1)), len(target))

    def events(self) -> tuple[Flags, Ints]:
        """Which cells do an operation in a tracked place, and for each of those its place, unit, time and leeway.

        The time is the earliest, and it may be later by the leeway: the work that is left in untracked places begun.
        """
        view, nodes = self._view, self.nodes
        priced = np.isin(nodes.place, view.tracked)[:, None] & (np.arange(self.width) <= nodes.room[:, None])
        priced[0] = priced[self._first[-2] :] = False
        node, delay = np.nonzero(priced)
        hidden, events = (view.question.jobs - view.events)[self._near], view.events[self._near]
        work = nodes.done.sum(axis=1) + (nodes.done == events) @ hidden
        leeway = ((nodes.done > 0) & (nodes.done < events)) @ hidden
        unit = (nodes.done * (self._near == nodes.place[:, None])).sum(axis=1)
        return priced, np.transpose(
            [nodes.place[node], unit[node], (nodes.least + work - 1)[node] + delay, leeway[node]]
        )

    def lightest(self, prices: Floats) -> Floats:
        """[gate, delay]: the least weight of a way there with at most that delay. `prices` has one for each cell."""
        weights = self._weights
        for (low, high), (cells, first) in zip(pairwise(self._first[1:]), self._steps, strict=True):
            if high > low:
                arrived = np.minimum.reduceat(weights.take(cells), first[:-1]) + prices[low:high]
                np.minimum.accumulate(arrived, axis=1, out=weights[low:high])
        return weights[self._first[-2] : -1]

    def trace(self, gate_cell: int) -> list[int]:
        """The cells of the way that `lightest` has found to this cell of the gates, with the gate's first."""
        weights, cell, way = self._weights.ravel(), gate_cell + self._first[-2] * self.width, []
        layer = len(self._steps)
        while cell >= self.width:
            while cell % self.width and weights[cell - 1] == weights[cell]:
                cell -= 1
            way.append(cell)
            node, delay = divmod(cell, self.width)
            while node < self._first[layer]:
                layer -= 1
            cells, first = self._steps[layer - 1]
            node -= self._first[layer]
            sources = cells[first[node] : first[node + 1], delay]
            cell = sources.item(weights[sources].argmin())
        return way
