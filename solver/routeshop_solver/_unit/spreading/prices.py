"""Slot prices for many machines, where the simplex method is slow: those that spread the machines most evenly.

Let a path be as likely as exp(−its price). The prices y ≥ 0 that minimise m·log Z(y) + capacity·y, where Z sums over
all paths, keep each slot's expected load within its capacity, if any prices do. If none do, they grow without bound
in a direction that refutes the makespan. One pass each way through the graph gives Z and all loads.
"""

import math
from typing import Any

import numpy as np
from scipy.optimize import Bounds, minimize

from routeshop_solver._engines.blas import one_thread
from routeshop_solver._run.budget import Budget
from routeshop_solver._unit.graphs.graph import FREE, Floats, PlanGraph
from routeshop_solver._unit.spreading.lattice import Lattice

SETTLED = 0.5
"""Machines over capacity, in all slots together."""
_MOST_PRICE = 1e12
"""Keeps the exponent of a whole path within 64 bits."""


def spreading_prices(
    graph: PlanGraph, lattice: Lattice, start: Floats, rounds: int, budget: Budget
) -> tuple[Floats, float]:
    """The prices, and the overload that they leave. Stops early once the machines fit, or are shown not to."""
    capacity, machines = graph.capacity.astype(float), graph.problem.machines
    scale = np.sqrt(capacity)  # evens out the curvature
    overload, done = math.inf, 0

    def objective(scaled: Floats) -> tuple[float, Floats]:
        nonlocal overload
        budget.check()
        prices = (scaled / scale).clip(max=_MOST_PRICE)
        log_total, load = lattice.loads(prices)
        room = capacity - machines * load
        overload = -room.clip(max=0).sum()
        return machines * log_total + prices @ capacity, room / scale

    def refute(prices: Floats) -> bool:
        return bool(machines * lattice.least_price(prices) > 1.00001 * capacity @ prices)

    def stop_if_decided(intermediate_result: Any) -> None:
        nonlocal done
        done += 1
        if overload < SETTLED or (done % 4 == 0 and refute(intermediate_result.x / scale)):
            raise StopIteration

    bounds = Bounds(0, np.where(np.arange(len(scale)) == FREE, 0, np.inf))
    options = {"maxiter": rounds, "maxfun": 2 * rounds, "ftol": 0, "maxcor": 5}
    with one_thread():
        found = minimize(
            objective,
            start * scale,
            jac=True,
            method="L-BFGS-B",
            bounds=bounds,
            callback=stop_if_decided,
            options=options,
        )
    return (found.x / scale).clip(0, _MOST_PRICE), overload
