"""Finds schedules by rerouting one machine at a time, with rising prices on overfull slots."""

import numpy as np

from routeshop_solver._budget import Budget
from routeshop_solver._unit.graph import FREE, Floats, Path, PlanGraph, Pricer

import os
A, B, C = map(float, os.environ.get("ABC", "1,0.3,0.01").split(","))

class Rerouter:
    """Holds a path for each machine. They are a schedule once no slot is overfull."""

    def __init__(self, graph: PlanGraph, pricer: Pricer, rng: np.random.Generator) -> None:
        self._graph, self._pricer, self._rng = graph, pricer, rng
        self.paths: list[Path] = []
        self.tried: list[Path] = []
        self.history: Floats = np.zeros(len(graph.capacity))
        """How often each slot has been fought over."""
        self._room = graph.capacity.copy()

    def restart(self, paths: list[Path]) -> None:
        self.paths = list(paths)
        self._room = self._graph.room(paths)

    def run(self, moves: int, budget: Budget) -> bool:
        """Place the machines that have no path yet, and then reroute at most `moves` times."""
        while len(self.paths) < self._graph.problem.machines:
            budget.check()
            self.paths.append(self._place())
        while moves > 0 and (self._room < 0).any():
            for machine in self._rng.permutation(len(self.paths)).tolist():
                slots = self._graph.slots(self.paths[machine])
                if (self._room[slots] < 0).any():
                    budget.check()
                    self._room[slots] += 1
                    self.paths[machine] = self._place()
                    moves -= 1
            self.history[self._room < 0] += 1
        return bool((self._room >= 0).all())

    def _place(self) -> Path:
        prices = (1 + A * self.history) * (1 - self._room).clip(min=0) + B * self.history
        if self.history.any():
            prices += C * self._rng.random(len(prices))
        prices[FREE] = 0
        _, path = self._pricer.lightest(prices[self._graph.events.slot])
        self._room[self._graph.slots(path)] -= 1
        self.tried.append(path)
        return path
