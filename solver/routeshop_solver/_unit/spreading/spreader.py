"""Spreading prices on one graph: they refute it, or they show the machines where to go."""

import numpy as np

from routeshop_solver._budget import Budget
from routeshop_solver._unit.graph import Floats, Path, PlanGraph
from routeshop_solver._unit.packing import Packing, Weights
from routeshop_solver._unit.pricing import Pricer
from routeshop_solver._unit.rerouting import PATIENT, Rerouter
from routeshop_solver._unit.spreading.lattice import Lattice
from routeshop_solver._unit.spreading.prices import spreading_prices

_ROUNDS = 700
_LIKELY = 1e-5
"""Rerouting leaves out the cells with less chance, about half of them. Leaving out more loses schedules."""
_FIRST_TOLL = 0.3


class Spreader:
    def __init__(self, graph: PlanGraph, pricer: Pricer) -> None:
        self._graph, self._pricer, self._lattice = graph, pricer, Lattice(graph, pricer.cells)
        self.prices: Floats = np.zeros(len(graph.capacity))
        self.tried: list[Path] = []
        self._hopeful = False

    def refute(self, budget: Budget) -> Weights | None:
        """Each call goes on from the prices of the last."""
        self.prices, overload = spreading_prices(self._graph, self._lattice, self.prices, _ROUNDS, budget)
        self._hopeful = overload < self._graph.problem.machines / 5
        return Packing(self._graph, self._pricer).refutation(self.prices)

    def reroute(self, moves: int, rng: np.random.Generator, budget: Budget) -> list[Path] | None:
        """Only once the prices have made the machines nearly fit."""
        if not self._hopeful:
            return None
        likely = self._lattice.likely(self.prices, _LIKELY)
        rerouter = Rerouter(self._graph, likely.lightest, _FIRST_TOLL * self.prices, rng)
        self.tried = rerouter.tried
        return rerouter.run(PATIENT, moves, budget)
