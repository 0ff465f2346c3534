"""Chooses the nodes to keep where the graph of plans is too wide.

Scouts walk through the graph, and the nodes that they step on are kept. Each has lasting likes and dislikes, because
the plans that a schedule cannot do without are extreme ones: a scarce place first of all, or last of all.
"""

from collections.abc import Sequence

import numpy as np

from routeshop_solver._incumbent import Ints
from routeshop_solver._unit.graph import Floats
from routeshop_solver._unit.ways import Flags

_STRONG = 30.0


class Scouts:
    def __init__(self, count: int, pieces: Sequence[int], scarce: Sequence[int], rng: np.random.Generator) -> None:
        """`pieces` has their number in each place, and `scarce` the places that are short of slots, the worst first."""
        self._rng, self._all = rng, np.arange(count)
        self._node = np.zeros(count, dtype=np.int64)
        self._keen = np.full(len(pieces), 0.05)  # the chance of a strong like or dislike
        self._keen[list(scarce)] = np.maximum(0.9 / np.arange(1, len(scarce) + 1), 0.05)
        self._taste = self._draw(np.broadcast_to(np.arange(len(pieces)), (count, len(pieces))))
        self._fickle = rng.random((count, len(pieces))) * 3 / (np.array(pieces) + 1)  # of a new taste after a piece
        self._thrift = rng.choice([0.1, 0.5, 2, 100], size=(count, 1)) * _STRONG  # the dislike of detours

    def step(self, heads: Ints, spare: Ints) -> Flags:
        """Which nodes of the next layer to keep: those that the scouts go to, and some others to connect their ways.

        `heads[node, place]` is where an arc leads, or -1 if there is none, and `spare` the slack that is left there.
        """
        nodes, heads, spare = heads.max() + 1, heads[self._node], spare[self._node].clip(min=0)
        merit = self._taste + self._thrift * spare / (spare.max() + 1)
        place = np.where(heads >= 0, merit, -np.inf).argmax(axis=1)
        reached = heads[self._all, place].clip(min=0)  # from a dead end, a scout jumps to any node
        changed = np.flatnonzero(self._rng.random(len(place)) < self._fickle[self._all, place])
        self._taste[changed, place[changed]] = self._draw(place[changed])
        kept = self._rng.random(nodes) * nodes < len(self._all) / 2
        kept[reached] = True
        self._node = (kept.cumsum() - 1)[reached]
        return np.asarray(kept)

    def _draw(self, places: Ints) -> Floats:
        keen = self._rng.random(places.shape) < self._keen[places]
        return self._rng.normal(size=places.shape) * np.where(keen, _STRONG, 1)
