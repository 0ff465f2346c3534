"""A shop with orders and without travel, as the arrays of the tabu search."""

from collections import defaultdict
from itertools import pairwise

import numpy as np

from routeshop_solver._days.tabu import kernel
from routeshop_solver._run.incumbent import Ints
from routeshop_solver._shop import Shop
from routeshop_solver._shop.calendar import arcs, lists


class Graph:
    """The operations are numbered without gaps here. `cell` has each one's number in the shop."""

    def __init__(self, shop: Shop, order: list[int]) -> None:
        """`order` keeps the orders."""
        self.cell = np.flatnonzero(shop.times >= 0)
        self.size, self.duration = len(self.cell), shop.times.take(self.cell)
        job, machine = np.divmod(self.cell, shop.machines)
        self.lines = machine, job
        number = dict(zip(self.cell.tolist(), range(self.size), strict=True))
        orders = {(number[first], number[then], lag) for then, own in arcs(shop).items() for first, lag in own}
        pairs, is_free = {(first, then) for first, then, _ in orders}, np.ones((self.size, 2), np.int64)
        by_job = defaultdict(list)
        for operation in map(number.__getitem__, order):
            by_job[job[operation]].append(operation)
        for chain in by_job.values():
            if pairs.issuperset(pairwise(chain)):
                is_free[chain, 1] = 0
                orders -= {(first, then, 0) for first, then in pairwise(chain)}
        by_node = defaultdict(list)
        for first, then, lag in sorted(orders):
            by_node[2 * then].append((first, lag))
            by_node[2 * first + 1].append((then, lag))
        arcs_from, (arc_first, arc_lag) = lists(by_node, 2 * self.size)
        self._fixed = {"arcs_from": arcs_from, "arc_first": arc_first, "arc_lag": arc_lag}
        self._fixed |= {"duration": np.append(self.duration, 0), "is_free": is_free.ravel()}
        shares = (machine[:, None] == machine) | ((job[:, None] == job) & (is_free[:, 1] > 0))
        self._rivals = np.nonzero(np.triu(shares, 1))

    def arrays(self, order: Ints) -> dict[str, Ints]:
        size = self.size
        previous = np.full((size + 1, 2, 2), size)
        for side, line in enumerate(self.lines):
            along = order[line[order].argsort(kind="stable")]
            is_linked = line[along[:-1]] == line[along[1:]]
            first, then = along[:-1][is_linked], along[1:][is_linked]
            previous[then, 0, side], previous[first, 1, side] = first, then
        blank = {"n": kernel.COUNTERS, "move": kernel.MOVE, "length": 2 * size + 2, "tabu": size * size}
        blank |= {"best_end": size, "best_order": size, "path": size, "scratch": size, "is_marked": size + 1}
        return {
            **self._fixed,
            **{name: np.zeros(length, np.int64) for name, length in blank.items()},
            "previous": previous.ravel(),
            "order": order.copy(),
            "rank": order.argsort(),
        }

    def sequences(self, rank: Ints) -> Ints:
        """For each pair on a free line, which comes first. Two schedules are as far apart as these differ."""
        return np.asarray(rank[self._rivals[0]] < rank[self._rivals[1]])
