"""Finds schedules by rerouting one machine at a time, with rising prices on overfull slots."""

from collections.abc import Sequence

import numpy as np

from routeshop_solver._budget import Budget
from routeshop_solver._unit.graph import FREE, Floats, Path, PlanGraph
from routeshop_solver._unit.pricing import Pricer

_MEMORY = 0.1
"""What a slot costs for each round in which it was overfull, even when it has room. Overfilling it costs 1 more."""
_NOISE = 0.01


class Rerouter:
    def __init__(self, graph: PlanGraph, pricer: Pricer, rng: np.random.Generator) -> None:
        self._graph, self._pricer, self._rng = graph, pricer, rng
        self.tried: list[Path] = []
        self.history: Floats = np.zeros(len(graph.capacity))
        """For each slot, the number of rounds of the last run that ended with it overfull."""

    def run(
        self, moves: int, budget: Budget, start: Sequence[Path] = (), base: Floats | float = 0
    ) -> list[Path] | None:
        """Paths for all machines that fit, if at most `moves` reroutings find them. `base` is added to all prices."""
        graph, paths = self._graph, list(start)
        room, self.history = graph.room(paths), np.zeros(len(graph.capacity))

        def place() -> Path:
            budget.check()
            prices = (1 + self.history) * (1 - room).clip(min=0) + _MEMORY * self.history + base
            if self.history.any():
                prices += _NOISE * self._rng.random(len(prices))
            prices[FREE] = 0
            self.tried.append(path := self._pricer.lightest(prices[graph.events.slot])[1])
            room[graph.slots(path)] -= 1
            return path

        paths += [place() for _ in range(graph.problem.machines - len(paths))]
        while moves > 0 and room.min() < 0:
            for machine in self._rng.permutation(len(paths)).tolist():
                slots = graph.slots(paths[machine])
                if (room[slots] < 0).any():
                    room[slots] += 1
                    paths[machine] = place()
                    moves -= 1
            self.history[room < 0] += 1
        return paths if room.min() >= 0 else None
