"""Attempts at single makespans, each on its own graph of plans."""

import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import numpy as np

from routeshop_solver._run.budget import Budget, UndecidedError
from routeshop_solver._run.task import Task
from routeshop_solver._unit.gap import Gap
from routeshop_solver._unit.graphs.builder import Size, build_graph
from routeshop_solver._unit.graphs.graph import Floats, Path
from routeshop_solver._unit.graphs.lightest import Pricer

MANY_MACHINES = 30
"""From here on, spreading prices come before the LP, and they cope with larger graphs."""
_LARGE = 3_000_000
"""Cells times machines. Past this, NumPy's passes and the simplex method cost more than loading Numba does."""
_CELLS_A_SLOT = 30
"""A row of the LP costs as much as this many cells."""
_CHECKING = 3
"""How many times as long the checker takes to follow a graph as it took to build."""


class Attempt:
    """Is there a schedule that ends by `makespan`? Each method leaves its `prices` and `tried` paths to the next."""

    def __init__(self, gap: Gap, makespan: int, effort: int, budget: Budget) -> None:
        problem, self.many = gap.problem, gap.problem.machines >= MANY_MACHINES
        self._gap, self._makespan, self.effort, self.workers = gap, makespan, effort, gap.task.workers
        self._tours = gap.known_tours.within(makespan - problem.work, effort, budget)
        width = max(64, 4 * problem.machines) * 4**effort
        size = Size(width, 2 * width * self.many, units=2 * problem.machines * (1 + effort) + 2)
        began = time.thread_time()
        self.graph = build_graph(problem, self._tours.ways, makespan, size, budget)
        self.pricer = Pricer(self.graph)
        self._seconds = time.thread_time() - began
        self.rng = np.random.default_rng([gap.task.seed, effort, gap.upper - makespan])
        self.prices: Floats = np.zeros(len(self.graph.capacity))
        self.tried: list[Path] = []
        cells = max(len(self.pricer.cells.node), _CELLS_A_SLOT * len(self.graph.capacity))
        self.is_large = self.many and cells * problem.machines > _LARGE

    def is_decided(self) -> bool:
        return not self._gap.unproved <= self._makespan < self._gap.upper

    def found(self, paths: list[Path] | None, step: str) -> None:
        if paths is not None:
            self._gap.offer([self.graph.plan(path) for path in paths], step)

    def refuted(self, tree: list[dict[str, Any]], step: str, budget: Budget) -> None:
        from routeshop_solver._crowding import plans_rule

        proof = {"tours": self._tours.proof, "crowding": plans_rule(self.graph.tracked, tree)}
        self._gap.prove_in_time(self._makespan + 1, step, _CHECKING * self._seconds, budget, **proof)


@dataclass(frozen=True)
class OnGraphs:
    """The step that tries its `methods` in turn on the graph of each open makespan, while the graphs are small."""

    methods: tuple[Callable[[Attempt, Budget], None], ...]

    def __call__(self, task: Task, budget: Budget, effort: int = 0) -> None:
        """With a table, the bound from counting is usually the optimum: start there, go up in strides, and bisect.

        A list of tours comes with no such bound, and costs a search of its own, so come down from the best schedule.
        """
        gap = Gap.of(task)
        low, stride = gap.unproved, 0
        pace = 2 + gap.problem.machines // 16  # the more machines, the further counting can be off
        downwards = gap.tour.table is None and gap.problem.machines < MANY_MACHINES
        while low < gap.upper:
            makespan = gap.upper - 1 if downwards else min(low + stride // 2, (low + gap.upper - 1) // 2)
            stride = pace * stride or pace // 2
            attempt = Attempt(gap, makespan, effort, budget)
            for method in self.methods:
                if not attempt.is_decided():
                    with suppress(UndecidedError):
                        method(attempt, budget.until(attempt.is_decided))
            if gap.upper > makespan:
                low = makespan + 1
