"""Slot prices for many machines, where the simplex method is slow: those that spread the machines most evenly.

Let a path be as likely as exp(−its price). The prices y ≥ 0 that minimise m·log Z(y) + capacity·y, where Z sums over
all paths, keep each slot's expected load within its capacity, if any prices do. If none do, they grow without bound
in a direction that refutes the makespan. One pass each way through the graph gives Z and all loads.
"""

import math
from typing import Any

import numpy as np
from scipy.optimize import minimize

from routeshop_solver._budget import Budget
from routeshop_solver._unit.cells import Cells
from routeshop_solver._unit.graph import FREE, Floats, PlanGraph
from routeshop_solver._unit.pricing import Pricer

_WAITING = 0.02
"""How much less likely each wait makes a path. Most paths wait all over, but good schedules seldom do."""
_SETTLED = 0.5
"""Machines over capacity, in all slots together."""
_NEGLIGIBLE = 40
"""A term of exp(-40) adds nothing to 1 in doubles."""
_TINY = 1e-30


def spreading_prices(graph: PlanGraph, pricer: Pricer, rounds: int, budget: Budget) -> tuple[Floats, float]:
    """The prices, and the overload that they leave. Stops early once the machines fit, or are shown not to."""
    loads, capacity, machines = _Loads(graph, pricer.cells), graph.capacity.astype(float), graph.problem.machines
    scale = np.sqrt(capacity)  # evens out the curvature
    excess, done = math.inf, 0

    def objective(scaled: Floats) -> tuple[float, Floats]:
        nonlocal excess
        budget.check()
        log_total, load = loads.under(scaled / scale)
        room = capacity - machines * load
        excess = -room.clip(max=0).sum()
        return machines * log_total + scaled @ scale, room / scale

    def stop_if_decided(intermediate_result: Any) -> None:
        nonlocal done
        prices, done = intermediate_result.x / scale, done + 1
        if excess < _SETTLED or (
            done % 4 == 0 and machines * pricer.lightest(prices[graph.events.slot])[0] > 1.0001 * capacity @ prices
        ):
            raise StopIteration

    bounds = [(0, 0 if slot == FREE else None) for slot in range(len(capacity))]
    options = {"maxiter": rounds, "ftol": 0}
    with np.errstate(all="ignore"):
        found = minimize(
            objective, 0 * scale, jac=True, method="L-BFGS-B", bounds=bounds, callback=stop_if_decided, options=options
        )
    return np.asarray(found.x / scale), excess


class _Loads:
    """Prices grow to thousands, so the sums over paths are kept as logarithms."""

    def __init__(self, graph: PlanGraph, cells: Cells) -> None:
        self._cells, self._slot = cells, graph.events.slot[cells.event]

    def under(self, prices: Floats) -> tuple[float, Floats]:
        """log Z, and for each slot the chance that a path takes it."""
        layers, price = self._cells.layers, prices[self._slot]
        offset = self._cells.rank * (2 * len(layers) * (prices.max() + _NEGLIGIBLE))
        reached, worked, waited, leaving, chance = np.zeros((5, len(price)))
        for cells, source, other_source, other_target in layers:
            sums = waited[source]
            np.logaddexp.at(sums, other_target, waited[other_source])
            reached[cells], worked[cells] = sums, sums - price[cells]
            so_far = np.logaddexp.accumulate(worked[cells] + offset[cells]) - offset[cells]
            waited[cells] = so_far + np.log(_WAITING + (1 - _WAITING) * np.exp(worked[cells] - so_far))
        log_total = np.logaddexp.reduce(worked[cells])
        chance[cells] = np.exp(worked[cells] - log_total)
        for (cells, *_), (above, source, other_source, other_target) in zip(layers[-2::-1], layers[:0:-1], strict=True):
            np.add.at(leaving, source, chance[above] * np.exp(waited[source] - reached[above]))
            shares = np.exp(waited[other_source] - reached[above][other_target])
            np.add.at(leaving, other_source, chance[above][other_target] * shares)
            at_once = np.log(leaving[cells] + _TINY) - waited[cells]
            ever = np.logaddexp.accumulate((at_once - offset[cells])[::-1])[::-1] + offset[cells]
            chance[cells] = (1 - _WAITING) * np.exp(worked[cells] + at_once) + _WAITING * np.exp(worked[cells] + ever)
        return float(log_total), np.bincount(self._slot, chance, len(prices)).astype(float)
