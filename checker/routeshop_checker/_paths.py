"""Shortest paths on the network as given, in integers."""

from functools import cached_property
from heapq import heappop, heappush

import numpy as np

from routeshop_checker._instance import Instance
from routeshop_checker._layout import Ints, edge_arrays, vertex_names

_SCAN_COST = 6_000
"""Scanning a row of the matrix from Python costs about as much as this many additions inside NumPy."""


class Paths:
    """Distances between vertices. All pairs are worked out only for a dense network."""

    def __init__(self, instance: Instance) -> None:
        self.names = vertex_names(instance)
        self.index = {name: number for number, name in enumerate(self.names)}
        self.edges = edge_arrays(instance)
        self._far = len(self.names) * int(self.edges[2].max(initial=0)) + 1
        self._found: dict[tuple[int, int], int] = {}
        self._best = [self._far] * len(self.names)
        self._final = np.zeros(len(self.names), dtype=bool)

    def between(self, sources: Ints, targets: Ints) -> Ints:
        """The distance for each pair."""
        count = len(self.names)
        if count**2 <= 100 * len(self.edges[0]):
            return self._in_matrix(sources, targets)
        codes, pair = np.unique(
            np.minimum(sources, targets) * count + np.maximum(sources, targets), return_inverse=True
        )
        pairs = [divmod(code, count) for code in codes.tolist()]
        wanted: dict[int, set[int]] = {}
        for source, target in pairs:
            if (source, target) not in self._found:
                wanted.setdefault(source, set()).add(target)
        for source, others in wanted.items():
            self._dijkstra(source, others)
        return np.array([self._found.get(pair, self._far) for pair in pairs], dtype=np.int64)[pair]

    def reaches(self, vertex: int) -> bool:
        return self.between(np.array([0]), np.array([vertex])).item() < self._far

    def among(self, vertices: Ints) -> Ints:
        """The matrix of distances between these vertices."""
        count = len(vertices)
        return self.between(vertices.repeat(count), np.tile(vertices, count)).reshape(count, count)

    def _in_matrix(self, sources: Ints, targets: Ints) -> Ints:
        count = len(self.names)
        needed = np.flatnonzero(np.bincount(sources, minlength=count).astype(bool) & ~self._final)
        if len(needed) * _SCAN_COST < count**2:
            for source in needed.tolist():
                self._settle_row(source)
        else:
            self._settle_all()
        return self._matrix[sources, targets]

    @cached_property
    def _matrix(self) -> Ints:
        """Lengths of paths, which are shortest in the rows that are `_final`."""
        tails, heads, times = self.edges
        count = len(self.names)
        distance: Ints = np.full((count, count), self._far, dtype=np.int64)
        np.minimum.at(distance, (tails, heads), times)
        distance = np.minimum(distance, distance.T)
        np.fill_diagonal(distance, 0)
        return distance

    def _settle_row(self, source: int) -> None:
        """Dijkstra's algorithm, a row of the matrix a step."""
        row, settled = self._matrix[source], np.zeros(len(self.names), dtype=bool)
        for _ in self.names:
            nearest = np.where(settled, self._far + 1, row).argmin()
            settled[nearest] = True
            np.minimum(row, row[nearest] + self._matrix[nearest], out=row)
        self._final[source] = True

    def _settle_all(self) -> None:
        """Floyd and Warshall's algorithm. Entries only fall, so a type that holds twice the largest holds every sum."""
        distance = self._matrix.astype(np.min_scalar_type(2 * int(self._matrix.max())))
        through = np.empty_like(distance)
        for via in range(len(distance)):
            np.add(distance[:, via, None], distance[via], out=through)
            np.minimum(distance, through, out=distance)
        self._matrix[:] = distance
        self._final[:] = True

    @cached_property
    def _neighbours(self) -> list[list[tuple[int, int]]]:
        neighbours: list[list[tuple[int, int]]] = [[] for _ in self.names]
        for tail, head, time in zip(*(column.tolist() for column in self.edges), strict=True):
            neighbours[tail].append((head, time))
            neighbours[head].append((tail, time))
        return neighbours

    def _dijkstra(self, source: int, targets: set[int]) -> None:
        """Stops at the last target, and costs no more than the part of the network that it saw. Empties `targets`."""
        neighbours, best, count = self._neighbours, self._best, len(self.names)
        best[source], seen = 0, [source]
        queue = [source]  # distance * count + vertex, which compares faster than a pair
        while targets and queue:
            distance, vertex = divmod(heappop(queue), count)
            if distance > best[vertex]:
                continue
            if vertex in targets:
                targets.remove(vertex)
                self._found[source, vertex] = distance
            for head, time in neighbours[vertex]:
                if (further := distance + time) < best[head]:
                    best[head] = further
                    seen.append(head)
                    heappush(queue, further * count + head)
        for vertex in seen:
            best[vertex] = self._far
