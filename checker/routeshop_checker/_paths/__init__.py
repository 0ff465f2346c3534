"""Shortest paths on the network as given, in integers. Nothing here assumes that the way back takes the same time."""

from functools import cached_property

import numpy as np

from routeshop_checker._meter import Meter, Unmetered
from routeshop_checker._paths.contraction import contracted
from routeshop_checker._paths.dense import Dense
from routeshop_checker._paths.sparse import Sparse
from routeshop_checker._problem import Arcs, Ints, Problem

_FREE = Unmetered()
_MANY_SEARCHES, _FEW_KEPT = 6, 4
"""Contracting the network pays from so many searches on, if at most one vertex in so many has to stay."""


class Paths:
    """Distances between vertices: `far` where there is no path. All pairs are worked out only for a dense network."""

    def __init__(self, problem: Problem) -> None:
        self._problem, self._count = problem, len(problem.vertices)
        self.far = self._count * problem.longest + 1
        self._dense = Dense(problem.quickest_roads(self.far)) if self._count**2 <= 50 * problem.arc_count else None
        self._known = np.full(self._count, -1), np.zeros((0, 0), dtype=np.int64)
        """The last answer of `among`: each vertex's row in it or -1, and the matrix."""

    def between(self, sources: Ints, targets: Ints, meter: Meter = _FREE) -> Ints:
        """The distance from each source to its target."""
        if self._dense is not None:
            return self._dense.rows_final(sources, meter)[sources, targets]
        row, known = self._known
        if len(known) and (row[sources] >= 0).all() and (row[targets] >= 0).all():
            return np.asarray(known[row[sources], row[targets]])
        codes, pair = np.unique(sources * self._count + targets, return_inverse=True)
        sources, targets = np.divmod(codes, self._count)
        distance, home = np.zeros_like(codes), targets == 0
        distance[home] = self.to_depot(sources[home])
        ends = np.array([sources[~home], targets[~home]])
        network, ends = self._holding(ends, len(np.unique(ends[0])), meter)
        distance[~home] = network.pairs(ends[0], ends[1], meter)
        return np.asarray(distance[pair])

    def from_depot(self, vertices: Ints) -> Ints:
        return self.between(np.zeros_like(vertices), vertices)

    def to_depot(self, vertices: Ints) -> Ints:
        """One search against the direction of the roads serves all vertices."""
        if not self._problem.directed and self._dense is not None:
            return self.from_depot(vertices)
        if self._dense is not None:
            return self._dense.column(0)[vertices]
        return self._behind.pairs(np.zeros_like(vertices), vertices, _FREE)

    def among(self, vertices: Ints, meter: Meter = _FREE) -> Ints:
        """The matrix of distances from each of these vertices to each. It must not be written to."""
        meter.hold(8 * len(vertices) ** 2, "the distances")
        meter.search(5 * len(vertices) ** 2)
        if self._dense is not None:
            return self._dense.rows_final(vertices, meter)[vertices[:, None], vertices]
        row, known = self._known
        if (row[vertices] >= 0).all():
            return np.asarray(known[row[vertices, None], row[vertices]])
        network, numbers = self._holding(vertices, len(vertices), meter)
        distance = network.among(numbers, meter)
        row[:] = -1
        row[vertices] = np.arange(len(vertices))
        self._known = row, distance
        return distance

    def _holding(self, vertices: Ints, searches: int, meter: Meter) -> tuple[Sparse, Ints]:
        """A network for so many searches among these vertices, and their numbers in it."""
        if searches < _MANY_SEARCHES or self._count < _FEW_KEPT * len(np.unique(vertices)):
            return self._ahead, vertices
        count, arcs, numbers = contracted(self._count, self._problem.arcs, vertices, meter)
        return Sparse(count, arcs, self.far), numbers

    @cached_property
    def _ahead(self) -> Sparse:
        return Sparse(self._count, self._problem.arcs, self.far)

    @cached_property
    def _behind(self) -> Sparse:
        tails, heads, times = self._problem.arcs
        return Sparse(self._count, Arcs(heads, tails, times), self.far) if self._problem.directed else self._ahead
