"""Chooses the nodes to keep where the graph of plans is too wide.

Scouts walk through the graph, and the nodes they step on are kept. Each has lasting likes and dislikes, because the
plans that a schedule cannot do without are extreme ones: a scarce place first of all, or last of all.
"""

from collections.abc import Sequence

import numpy as np

from routeshop_solver._incumbent import Ints
from routeshop_solver._unit.ways import Flags

_STRONG = 30.0


class Scouts:
    def __init__(self, count: int, pieces: Ints, scarce: Sequence[int], rng: np.random.Generator) -> None:
        """`scarce` has the places that are short of slots, the shortest first."""
        self._rng, self._all = rng, np.arange(count)
        self._node = np.zeros(count, dtype=np.int64)
        self._keen = np.full(len(pieces), 0.05)
        self._keen[list(scarce)] = np.maximum(0.9 / np.arange(1, len(scarce) + 1), 0.05)
        self._taste = self._draw(np.broadcast_to(np.arange(len(pieces)), (count, len(pieces))))
        self._fickle = rng.random((count, len(pieces))) * 3 / (pieces + 1)
        self._thrift = rng.choice([0.1, 0.5, 2, 100], size=(count, 1)) * _STRONG

    def choose(self, heads: Ints, spare: Ints) -> Flags:
        """Which nodes of the next layer to keep. `heads[node, place]` is where an arc leads, or -1 if there is none."""
        heads, spare = heads[self._node], spare[self._node].clip(min=0)
        merit = self._taste + self._thrift * spare / (spare.max() + 1)
        place = np.where(heads >= 0, merit, -np.inf).argmax(axis=1)
        self._node = heads[self._all, place].clip(min=0)  # from a dead end, a scout jumps to any node
        changed = np.flatnonzero(self._rng.random(len(place)) < self._fickle[self._all, place])
        self._taste[changed, place[changed]] = self._draw(place[changed])
        return self._node

    def keep(self, heads: Ints, spare: Ints) -> Flags:
        nodes = heads.max() + 1
        self.choose(heads, spare)
        kept = self._rng.random(nodes) * nodes < len(self._all) / 2
        kept[self._node] = True
        self._node = (kept.cumsum() - 1)[self._node]
        return kept

    def _draw(self, places: Ints) -> "np.ndarray":
        keen = self._rng.random(places.shape) < self._keen[places]
        return self._rng.normal(size=places.shape) * np.where(keen, _STRONG, 1)
