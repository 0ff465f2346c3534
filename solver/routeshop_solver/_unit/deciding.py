"""One makespan, cheapest step first: rerouting, the LP over plans, Z3 on the LP's plans, branching."""

from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import numpy as np

from routeshop_solver._budget import Budget, UndecidedError
from routeshop_solver._unit.assembling import complete, dive
from routeshop_solver._unit.branching import Tree, branch, leaf
from routeshop_solver._unit.graph import Floats, Path, PlanGraph
from routeshop_solver._unit.graphs import Tracked, relaxations, search_graph
from routeshop_solver._unit.growing import Question
from routeshop_solver._unit.packing import Packing, Shares, Weights
from routeshop_solver._unit.pricing import Pricer
from routeshop_solver._unit.problem import Plan
from routeshop_solver._unit.rerouting import Rerouter

MANY_MACHINES = 30
"""From here on, spreading prices come before the LP."""

_SPREADING_WEIGHTS = (0.3, 1.0)


@dataclass(frozen=True)
class Found:
    plans: list[Plan]
    step: str


@dataclass(frozen=True)
class Refuted:
    """`crowding` is that part of a certificate."""

    crowding: dict[str, Any]
    step: str


@dataclass
class Attempt:
    """Each step of `effort` allows about four times the work. `scarce` is reordered by what the attempt learns."""

    question: Question
    effort: int
    scarce: list[int]
    rng: np.random.Generator

    @property
    def width(self) -> int:
        return int(max(64, 4 * self.question.problem.machines) * 4**self.effort)

    def decide(self, budget: Budget) -> Found | Refuted:
        plans = search_graph(self.question, self.width, self.scarce, self.rng, budget)
        search = Search(plans, self.effort, self.rng)
        many = self.question.problem.machines >= MANY_MACHINES
        for step in [search.reroute, search.spread, search.pack] if many else [search.reroute, search.pack]:
            if outcome := step(budget):
                return outcome
        self.scarce[:] = search.scarce_places()
        if isinstance(plans, Tracked):
            raise UndecidedError
        return self.relax(budget)

    def relax(self, budget: Budget) -> Refuted:
        for relaxation in (
            relaxations(self.question, 4 * self.width, self.scarce, budget) if self.question.provable else ()
        ):
            with suppress(UndecidedError):
                tree = branch(Packing(relaxation.graph, Pricer(relaxation.graph)), 4 * 4**self.effort, budget)
                if not isinstance(tree, Shares):
                    return _refuted(relaxation.places, tree)
        raise UndecidedError


class Search:
    """The steps on one graph. Each gives None where it decides nothing, and leaves its paths and prices to the next."""

    def __init__(self, plans: Tracked | PlanGraph, effort: int, rng: np.random.Generator) -> None:
        self._graph = plans.graph if isinstance(plans, Tracked) else plans
        self._tracked = plans.places if isinstance(plans, Tracked) else None
        self._effort, self._moves = effort, self._graph.problem.machines * 2**effort
        self._pricer = Pricer(self._graph)
        self._rerouter = Rerouter(self._graph, self._pricer, rng)
        self._prices: Floats = np.zeros(len(self._graph.capacity))
        self._spread: Floats | float = 0

    def reroute(self, budget: Budget) -> Found | None:
        paths = self._rerouter.run(min(3 * self._moves, MANY_MACHINES * 2**self._effort), budget)
        self._prices = self._rerouter.history
        return self._found(paths, "rerouting machines")

    def spread(self, budget: Budget) -> Found | Refuted | None:
        from routeshop_solver._unit.spreading import spreading_prices

        self._prices, overload = spreading_prices(self._graph, self._pricer, 200 * 2**self._effort, budget)
        self._spread = self._prices
        if weights := Packing(self._graph, self._pricer).refutation(self._prices):
            return self._refuted([leaf(self._graph, weights)])
        # Prices that leave much overload mean that the machines probably do not fit. Then only the LP needs paths.
        hopeful = overload < self._graph.problem.machines
        for weight in _SPREADING_WEIGHTS[: 1 + hopeful]:
            if paths := self._rerouter.run((8 if hopeful else 2) * self._moves, budget, base=weight * self._spread):
                return self._found(paths, "rerouting under spreading prices")
        return None

    def pack(self, budget: Budget) -> Found | Refuted | None:
        packing = Packing(self._graph, self._pricer)
        packing.add(self._rerouter.tried[-3 * self._graph.problem.machines :])
        outcome = packing.solve(budget, self._prices)
        if isinstance(outcome, Weights):
            self._prices = outcome.slots.astype(float)
            return self._refuted([leaf(self._graph, outcome)])
        fixed, candidates = dive(packing, outcome, budget)
        if found := self._count(fixed, candidates, budget):
            return found
        if paths := self._rerouter.run(self._moves * (1 + len(fixed) // 8), budget, fixed, 0.3 * self._spread):
            return self._found(paths, "rerouting from the LP's plans")
        if self._tracked is None:
            return None
        tree = branch(packing, 16 * 4**self._effort, budget)
        return self._count([], tree.paths, budget) if isinstance(tree, Shares) else self._refuted(tree)

    def scarce_places(self) -> list[int]:
        """The critical places, by the mean price of their slots and then by how few they are."""
        graph = self._graph
        place = graph.events.place[graph.events.slot_event[1:]]
        slots = np.bincount(place, minlength=graph.problem.places)
        price = np.bincount(place, (self._prices * graph.capacity)[1:], graph.problem.places) / slots.clip(min=1)
        return sorted(graph.problem.critical, key=lambda place: (-price[place], slots[place]))

    def _count(self, fixed: list[Path], candidates: list[Path], budget: Budget) -> Found | None:
        with suppress(UndecidedError):
            paths = complete(self._graph, fixed, candidates, budget.part(at_most=0.2 * 4**self._effort))
            return self._found(paths, "Z3 on the LP's plans")
        return None

    def _found(self, paths: list[Path] | None, step: str) -> Found | None:
        return None if paths is None else Found([self._graph.plan(path) for path in paths], step)

    def _refuted(self, tree: Tree) -> Refuted | None:
        """That the machines do not fit on a sample of the plans proves nothing."""
        return None if self._tracked is None else _refuted(self._tracked, tree)


def _refuted(tracked: list[int], tree: Tree) -> Refuted:
    step = "the LP over plans" if len(tree) == 1 else "branching on the LP over plans"
    return Refuted({"rule": "weights", "tracked": tracked, "tree": tree}, step)
