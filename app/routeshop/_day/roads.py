"""The network as a graph to draw. Searches here are in floating point, and never yield a time that is shown."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import cached_property

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_matrix
from scipy.sparse.csgraph import dijkstra

from routeshop_checker._internal import Ints

Pair = tuple[int, int]


class Roads:
    """A road joins two vertices by one arc or by two. Of parallel arcs only the shortest is kept."""

    def __init__(self, names: Sequence[str], tails: Ints, heads: Ints, times: Ints) -> None:
        self.names = names
        count = len(names)
        codes = tails * count + heads
        order = np.lexsort((times, codes))
        order = order[(np.diff(codes[order], prepend=-1) > 0) & (tails != heads)[order]]
        self._codes, self._times = codes[order], times[order]
        tails, heads = tails[order], heads[order]
        self._graph = csr_matrix((self._times.astype(float), (tails, heads)), shape=(count, count))
        back = self._find(heads * count + tails)
        self.one_way = int((back < 0).sum())
        self.count = (len(back) + self.one_way) // 2
        self.symmetric = not self.one_way and bool((self._times[back] == self._times).all())

    def time(self, tail: int, head: int) -> int | None:
        """None if no road leads straight from the one vertex to the other."""
        found = self._find(np.array([tail * len(self.names) + head])).item()
        return None if found < 0 else int(self._times[found])

    def pairs(self, among: NDArray[np.bool_]) -> list[Pair]:
        """The roads that join two of these vertices, each from its lower to its higher end."""
        tails, heads = np.divmod(self._codes, len(self.names))
        kept = among[tails] & among[heads]
        return sorted({(min(pair), max(pair)) for pair in zip(tails[kept].tolist(), heads[kept].tolist(), strict=True)})

    def distances(self, source: int) -> NDArray[np.float64]:
        """How far apart vertices lie, if every road could be taken both ways at the shorter of its times."""
        return np.asarray(dijkstra(self._both_ways, indices=source))

    def ways(self, lengths: Iterable[tuple[Pair, int]]) -> dict[Pair, tuple[int, ...]]:
        """The inner vertices of a shortest path from the first to the second. Its known length bounds the search."""
        targets: dict[int, dict[int, int]] = defaultdict(dict)
        for (source, target), length in lengths:
            targets[source][target] = length
        ways = {}
        for source, wanted in targets.items():
            limit = max(wanted.values()) * (1 + 1e-9) + 1
            before = dijkstra(self._graph, indices=source, return_predecessors=True, limit=limit)[1]
            for target in wanted:
                inner, vertex = [], before.item(target)
                while vertex >= 0 and vertex != source:
                    inner.append(vertex)
                    vertex = before.item(vertex)
                ways[source, target] = tuple(reversed(inner))
        return ways

    @cached_property
    def _both_ways(self) -> csr_matrix:
        if self.symmetric:
            return self._graph
        tails, heads = np.divmod(self._codes, len(self.names))
        return Roads(self.names, np.append(tails, heads), np.append(heads, tails), np.tile(self._times, 2))._graph

    def _find(self, codes: Ints) -> Ints:
        """The number of each arc, or −1."""
        if not len(self._codes):
            return np.full(len(codes), -1)
        at = np.minimum(np.searchsorted(self._codes, codes), len(self._codes) - 1)
        return np.where(self._codes[at] == codes, at, -1)
