"""Spreading prices on one graph: they refute it, or they show the machines where to go."""

import math
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from functools import partial

import numpy as np

from routeshop_solver._crowding.question import Node
from routeshop_solver._engines.readiness import make_ready
from routeshop_solver._run.budget import Budget, OutOfTimeError
from routeshop_solver._unit.graphs.attempt import Attempt
from routeshop_solver._unit.graphs.graph import Floats, Path, PlanGraph
from routeshop_solver._unit.graphs.lightest import Pricer
from routeshop_solver._unit.schedules.rerouting import LARGE_STEPS, SMALL_STEPS, Rerouter, StepSizes
from routeshop_solver._unit.spreading.lattice import Lattice
from routeshop_solver._unit.spreading.passes import warm_up
from routeshop_solver._unit.spreading.prices import SETTLED, spreading_prices

_PATIENCE = 100
"""Reroutings of each machine, at effort 0."""
_ROUNDS = 700
_LIKELY = 1e-5
"""Rerouting leaves out the cells with less chance, about half of them. Leaving out more loses schedules."""
_STYLES = ((0.3, SMALL_STEPS), (1.0, LARGE_STEPS))
"""The share of the prices that are the first tolls, and the step sizes. Each fits cases that the other misses."""
_MOST_PRICE_AS_TOLL = 60
_TOLL_FOR_WAITING = 0.4
_SHARPER, _CLOSING_IN = 3, 0.8


def spread(attempt: Attempt, budget: Budget) -> None:
    make_ready(warm_up, budget)
    graph, spreader = attempt.graph, Spreader(attempt.graph, attempt.pricer, attempt.workers > 1 and attempt.is_large)
    patience = _PATIENCE if attempt.is_large else _PATIENCE // 5  # on a small graph, the LP is the better bet
    moves = patience * graph.problem.machines * 2**attempt.effort
    outcome = spreader.decide(2 * 3**attempt.effort, moves, attempt.rng, budget)
    attempt.prices, attempt.tried = spreader.prices, spreader.tried or attempt.tried
    if isinstance(outcome, dict):
        attempt.refuted([outcome], "the LP over plans", budget)
    else:
        attempt.found(outcome, "rerouting under spreading prices")


class Spreader:
    def __init__(self, graph: PlanGraph, pricer: Pricer, on_two_cores: bool) -> None:
        self._on_two_cores = on_two_cores
        self._graph, self._lattice, self._plans = graph, Lattice(graph, pricer.cells), pricer.plans()
        self._overload = math.inf
        self.prices: Floats = np.zeros(len(graph.capacity))
        self.tried: list[Path] = []

    def decide(self, turns: int, moves: int, rng: np.random.Generator, budget: Budget) -> Node | list[Path] | None:
        """Each turn improves the prices, and then reroutes afresh if they make the machines nearly fit."""
        for turn in range(turns):
            if leaf := self._refute(budget) or (self._sharpen(budget) if turn % 2 else None):
                return leaf
            if self._overload < self._graph.problem.machines / 5:
                styles = _STYLES if self._on_two_cores else [_STYLES[turn % len(_STYLES)]]
                if paths := self._race(styles, moves, rng, budget):
                    return paths
        return None

    def _race(
        self, styles: Sequence[tuple[float, StepSizes]], moves: int, rng: np.random.Generator, budget: Budget
    ) -> list[Path] | None:
        """Reroute in each style on a thread of its own, until one fits. The compiled pass releases the GIL."""
        found: list[list[Path]] = []

        def run(rerouter: Rerouter, sizes: StepSizes) -> None:
            with suppress(OutOfTimeError):
                if paths := rerouter.run(sizes, moves, budget.until(lambda: bool(found))):
                    found.append(paths)

        rerouters = [self._rerouter(share, own) for (share, _), own in zip(styles, rng.spawn(len(styles)), strict=True)]
        with ThreadPoolExecutor(len(styles), "routeshop-rerouting") as pool:
            list(pool.map(run, rerouters, [sizes for _, sizes in styles]))
        self.tried = rerouters[0].tried
        return found[0] if found else None

    def _rerouter(self, share: float, rng: np.random.Generator) -> Rerouter:
        tolls = share * self.prices / max(1, self.prices.max() / _MOST_PRICE_AS_TOLL)
        lightest = partial(self._lattice.likely(self.prices, _LIKELY).lightest, wait=_TOLL_FOR_WAITING)
        return Rerouter(self._graph, lightest, tolls, rng)

    def _refute(self, budget: Budget) -> Node | None:
        """Each call goes on from the prices of the last."""
        self.prices, self._overload = spreading_prices(self._graph, self._lattice, self.prices, _ROUNDS, budget)
        return self._plans.refutation(self.prices)

    def _sharpen(self, budget: Budget) -> Node | None:
        """Where 99.99 of 100 machines fit, the prices creep towards a refutation. Scaling them up gets there sooner."""
        graph, prices, overload, before = self._graph, self.prices, self._overload, math.inf
        while overload >= SETTLED:
            least = max(self._lattice.least_price(prices), 1e-9)
            margin = abs(float(prices @ graph.capacity) / least - graph.problem.machines)
            if margin >= _CLOSING_IN * before:
                break
            before = margin
            prices, overload = spreading_prices(graph, self._lattice, _SHARPER * prices, _ROUNDS, budget)
            if leaf := self._plans.refutation(prices):
                return leaf
        return None
