"""Slot prices for many machines, where the simplex method is slow: those that spread the machines most evenly.

Let a path be as likely as exp(−its price). The prices y ≥ 0 that minimise m·log Z(y) + capacity·y, where Z sums over
all paths, keep each slot's expected load within its capacity, if any prices do. If none do, they grow without bound
in a direction that refutes the makespan. One pass each way through the graph gives Z and all loads.
"""

import math
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from scipy.optimize import minimize
from scipy.sparse import csr_array

from routeshop_solver._budget import Budget
from routeshop_solver._incumbent import Ints
from routeshop_solver._unit.graph import FREE, Floats, PlanGraph
from routeshop_solver._unit.pricing import Pricer

_WAITING = 0.02
"""How much less likely each wait makes a path. Most paths wait all over, but good schedules seldom do."""
_SETTLED = 0.5
"""Machines over capacity, in all slots together."""


def spreading_prices(graph: PlanGraph, pricer: Pricer, rounds: int, budget: Budget) -> tuple[Floats, float]:
    """The prices, and the overload that they leave. Stops early once the machines fit, or are shown not to."""
    loads, capacity, machines = _Loads(graph), graph.capacity.astype(float), graph.problem.machines
    scale = np.sqrt(capacity)  # evens out the curvature
    excess, done = math.inf, 0

    def objective(scaled: Floats) -> tuple[float, Floats]:
        nonlocal excess
        budget.check()
        log_total, load = loads.under(scaled / scale)
        room = capacity - machines * load
        if not np.isfinite(log_total + room.sum()):  # the prices have outgrown the range of doubles
            return math.inf, np.zeros(len(room))
        excess = -room.clip(max=0).sum()
        return machines * log_total + scaled @ scale, room / scale

    def stop_if_decided(intermediate_result: Any) -> None:
        nonlocal done
        prices, done = intermediate_result.x / scale, done + 1
        if excess < _SETTLED or (
            done % 10 == 0 and machines * pricer.lightest(prices[graph.events.slot])[0] > 1.0001 * capacity @ prices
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
    """Sums over paths, rescaled in each layer. A window of a padded row is that row shifted by an arc."""

    def __init__(self, graph: PlanGraph) -> None:
        count, delays = graph.events.at.shape
        self._slot = np.append(graph.events.slot, len(graph.capacity))[graph.events.at]
        self._wait = np.eye(delays) + _WAITING * np.triu(np.ones((delays, delays)), 1)
        before, after = np.zeros((2, count, 2 * delays))
        self._ready, self._onward = before[:, delays:], after[:, :delays]
        self._ready[0] = 1
        self._before, self._after = (sliding_window_view(padded.reshape(-1), delays) for padded in (before, after))
        tail, head, shift = graph.arcs
        by_tail = np.argsort(tail, kind="stable")
        self._forward = _by_layer(graph.layers, head, tail * 2 * delays + delays - shift)
        self._backward = _by_layer(graph.layers[:-1], tail[by_tail], (head * 2 * delays + shift)[by_tail])[::-1]

    def under(self, prices: Floats) -> tuple[float, Floats]:
        """log Z, and for each slot the chance that a path takes it."""
        likely = np.append(np.exp(-prices), 0)[self._slot]
        chance, log_total = np.zeros(likely.shape), 0.0
        for nodes, windows, groups in self._forward:
            here = (groups @ self._before[windows]) * likely[nodes]
            total = here.sum()
            log_total += np.log(total)
            chance[nodes] = here / total
            self._ready[nodes] = chance[nodes] @ self._wait
        last = self._forward[-1][0]
        self._onward[last] = likely[last]
        for nodes, windows, groups in self._backward:
            rest = groups @ self._after[windows] @ self._wait.T
            rest /= np.vdot(rest, chance[nodes])
            chance[nodes] *= rest
            self._onward[nodes] = rest * likely[nodes]
        return log_total, np.bincount(self._slot.ravel(), chance.ravel(), len(prices) + 1)[:-1].astype(float)


def _by_layer(layers: list[int], node: Ints, windows: Ints) -> list[tuple[slice, Ints, Any]]:
    """For arcs sorted by `node`: each layer's nodes, its arcs' windows, and the matrix that sums those by node."""
    first, found = np.searchsorted(node, np.arange(layers[-1] + 1)), []
    for low, high in pairwise(layers):
        arcs = first[high] - first[low]
        groups = csr_array((np.ones(arcs), np.arange(arcs), first[low : high + 1] - first[low]))
        found.append((slice(low, high), windows[first[low] : first[high]], groups))
    return found
