"""Tabu search with path relinking, for shops with orders and without travel, such as job shops.

A *pool* of good schedules that are far apart is kept. Each new tabu search begins between two of them.
"""

import math
from collections.abc import Generator, Iterator
from dataclasses import fields
from random import Random
from typing import NamedTuple

import numpy as np

from routeshop_checker._internal import NEVER
from routeshop_solver._days.draft import keeping_orders
from routeshop_solver._days.tabu import kernel
from routeshop_solver._days.tabu.graph import Graph
from routeshop_solver._engines.kernel import Engine, Kernel
from routeshop_solver._engines.loaded import Loaded
from routeshop_solver._run.budget import Budget
from routeshop_solver._run.incumbent import Ints, Schedule
from routeshop_solver._run.step import supports
from routeshop_solver._run.task import Task
from routeshop_solver._shop import Shop, makespan_of
from routeshop_solver._shop.calendar import arcs

KERNEL = Kernel("tabu", kernel.run, tuple(field.name for field in fields(kernel.State)), (kernel.__name__,))

_MOST_OPERATIONS = 3000
_WORK_AN_EFFORT = 20_000_000
_POOL = 16
_PATIENCE = 15
"""Iterations without a gain, for each operation, after which a tabu search ends."""
_TENURE = 5
"""A reversed pair stays so for this many iterations, or up to twice as many."""
_APART = 0.15
"""Members of the pool differ in at least so many pairs for each operation."""
_STALE = 25
"""After so many searches for each member have brought no better one, a new pool is begun."""


class _Member(NamedTuple):
    makespan: int
    rank: Ints
    """Of each operation, by the time at which it is half done."""
    sequences: Ints


class TabuSearch:
    """A search that goes on where it stopped."""

    def __init__(self, task: Task) -> None:
        self._task, self._shop, self._random = task, Shop.of(task), Random(task.seed)
        shop, self._engine, self._budget = self._shop, Engine(KERNEL), Budget.of(0)
        self.is_done = task.problem.features != {"order"} or shop.has_travel or not 0 < shop.size <= _MOST_OPERATIONS
        self._working = self._search()

    def run(self, budget: Budget, effort: float = math.inf) -> None:
        self._budget, left = budget, effort * min(_WORK_AN_EFFORT, 40 * self._shop.size**3 + 2000)
        self._engine.expect(left)
        while not self.is_done and left > 0 and budget.left > 0 and not self._task.incumbent.closed:
            work = next(self._working, None)
            self.is_done = work is None
            left -= work or 0

    def _search(self) -> Iterator[int]:
        """Yields the work that it has done. It gives up if the orders form a cycle."""
        shop, random = self._shop, self._random
        order = self._any_order()
        rank = {operation: number for number, operation in enumerate(order)}
        if any(rank[first] > rank[then] for then, own in arcs(shop).items() for first, _ in own):
            return
        graph = Graph(shop, order)
        while True:
            pool, stale = list[_Member](), 0
            while stale < _STALE * _POOL:
                if len(pool) < _POOL:
                    beginning = graph.cell.searchsorted(self._any_order())
                else:
                    one, other = random.sample(pool, 2)
                    beginning = _between(one, other, random)
                member = yield from self._descend(graph, beginning)
                stale = 0 if all(member.makespan < other.makespan for other in pool) else stale + 1
                pool = _joined(pool, member, _APART * graph.size)

    def _any_order(self) -> list[int]:
        operations = np.flatnonzero(self._shop.times >= 0).tolist()
        return keeping_orders(self._shop, self._random.sample(operations, len(operations)))

    def _descend(self, graph: Graph, order: Ints) -> Generator[int, None, _Member]:
        run, outcome = Loaded(KERNEL, kernel.State, graph.arrays(order)), kernel.PAUSED
        n = run["n"]
        n[[kernel.SIZE, kernel.PATIENCE, kernel.BEST, kernel.TENURE]] = (
            graph.size,
            _PATIENCE * graph.size,
            NEVER,
            _TENURE,
        )
        n[kernel.RANDOM] = 1 + self._random.getrandbits(30)
        while outcome == kernel.PAUSED:
            before, best = int(n[kernel.WORK]), n[kernel.BEST]
            n[kernel.PAUSE_AT] = before + self._engine.next_slice(self._budget)
            outcome = run.run(self._engine.compiled)
            if n[kernel.BEST] < best:
                self._offer(graph, run["best_end"])
            yield int(n[kernel.WORK]) - before + 100 * graph.size
        order = run["best_order"]
        rank = order[(2 * run["best_end"] - graph.duration)[order].argsort(kind="stable")].argsort()
        return _Member(int(n[kernel.BEST]), rank, graph.sequences(rank))

    def _offer(self, graph: Graph, ends: Ints) -> None:
        shop, starts = self._shop, np.full(self._shop.times.shape, -1)
        starts.put(graph.cell, ends - graph.duration + shop.distance[0, shop.place[graph.lines[1]]])
        self._task.incumbent.offer(Schedule(makespan_of(shop, starts), starts.copy, "tabu search"))


def _between(one: _Member, other: _Member, random: Random) -> Ints:
    """A weighted mean of two ranks keeps every pair on which they agree, and so the orders."""
    weight = random.uniform(0.3, 0.7)
    return np.asarray((weight * one.rank + (1 - weight) * other.rank).argsort(kind="stable"))


def _joined(pool: list[_Member], member: _Member, apart: float) -> list[_Member]:
    """It takes the place of those that are close to it, unless one of them is better, or else of the worst."""
    far = [other for other in pool if np.count_nonzero(other.sequences != member.sequences) >= apart]
    if sum(other.makespan < member.makespan for other in far) < sum(other.makespan < member.makespan for other in pool):
        return pool
    return sorted([member, *far], key=lambda own: own.makespan)[:_POOL]


@supports("order")
def search_tabu(task: Task, budget: Budget) -> None:
    """One run of a new search."""
    TabuSearch(task).run(budget, 1)
