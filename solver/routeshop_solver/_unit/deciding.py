"""One makespan, cheapest step first: rerouting, spreading prices, the LP over plans, Z3 on its plans, branching."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from routeshop_solver._budget import Budget, UndecidedError
from routeshop_solver._unit.assembling import complete, dive
from routeshop_solver._unit.branching import Tree, branch, leaf
from routeshop_solver._unit.graph import Floats, Path, PlanGraph
from routeshop_solver._unit.graphs import MANY_MACHINES, Tracked, relaxations, search_graph
from routeshop_solver._unit.growing import Question
from routeshop_solver._unit.packing import Packing, Shares, Weights
from routeshop_solver._unit.pricing import Pricer
from routeshop_solver._unit.problem import Plan
from routeshop_solver._unit.rerouting import HASTY, Rerouter

if TYPE_CHECKING:
    from routeshop_solver._unit.spreading.spreader import Spreader

_LARGE = 3_000_000
"""Cells times machines. Past this, NumPy's passes and the simplex method cost more than loading Numba does."""
_CELLS_A_SLOT = 30
"""A row of the LP costs as much as this many cells."""
_PATIENCE = 100
"""Reroutings of each machine under spreading prices."""
_SECONDS_A_MOVE, _SECONDS_A_CELL = 3e-6, 5e-7
"""What the checker takes to follow a graph, on a slow machine."""


@dataclass(frozen=True)
class Found:
    plans: list[Plan]
    step: str


@dataclass(frozen=True)
class Refuted:
    """`crowding` is that part of a certificate, which the checker verifies in about so many `seconds`."""

    crowding: dict[str, Any]
    step: str
    seconds: float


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
        for step in search.steps():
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
                if refuted := Search(relaxation, self.effort, self.rng).refute(budget):
                    return refuted
        raise UndecidedError


class Search:
    """The steps on one graph. Each gives None where it decides nothing, and leaves its paths and prices to the next."""

    def __init__(self, plans: Tracked | PlanGraph, effort: int, rng: np.random.Generator) -> None:
        self._graph = plans.graph if isinstance(plans, Tracked) else plans
        self._tracked = plans.places if isinstance(plans, Tracked) else None
        self._effort, self._moves, self._rng = effort, self._graph.problem.machines * 2**effort, rng
        self._pricer = Pricer(self._graph)
        self._prices: Floats = np.zeros(len(self._graph.capacity))
        self._tried: list[Path] = []
        size = max(len(self._pricer.cells.node), _CELLS_A_SLOT * len(self._graph.capacity))
        self._many = self._graph.problem.machines >= MANY_MACHINES
        self._is_large = self._many and size * self._graph.problem.machines > _LARGE

    def steps(self) -> list[Callable[[Budget], Found | Refuted | None]]:
        if self._is_large:
            return [self.spread, self.pack] if self._effort else [self.spread]
        return [self.reroute, self.spread, self.pack] if self._many else [self.reroute, self.pack]

    def reroute(self, budget: Budget) -> Found | None:
        rerouter = self._rerouter()
        paths = rerouter.run(HASTY, min(3 * self._moves, MANY_MACHINES * 2**self._effort), budget)
        self._prices, self._tried = rerouter.tolls, rerouter.tried
        return self._found(paths, "rerouting machines")

    def spread(self, budget: Budget) -> Found | Refuted | None:
        spreader = self._spreader()
        patience = _PATIENCE if self._is_large else _PATIENCE // 5  # on a small graph, the LP is the better bet
        outcome = spreader.decide(2 * 3**self._effort, patience * self._moves, self._rng, budget)
        self._prices, self._tried = spreader.prices, spreader.tried or self._tried
        if isinstance(outcome, Weights):
            return self._refuted([leaf(self._graph, outcome)])
        return self._found(outcome, "rerouting under spreading prices")

    def refute(self, budget: Budget) -> Refuted | None:
        """The one step for a relaxation, whose paths need not be plans."""
        if self._is_large and (weights := self._spreader().refute(budget)):
            return self._refuted([leaf(self._graph, weights)])
        if self._is_large and self._effort < 2:
            return None
        tree = branch(Packing(self._graph, self._pricer), 4 * 4**self._effort, budget)
        return None if isinstance(tree, Shares) else self._refuted(tree)

    def pack(self, budget: Budget) -> Found | Refuted | None:
        packing = Packing(self._graph, self._pricer)
        packing.add(self._tried)
        outcome = packing.solve(budget, self._prices)
        if isinstance(outcome, Weights):
            self._prices = outcome.slots.astype(float)
            return self._refuted([leaf(self._graph, outcome)])
        fixed, candidates = dive(packing, outcome, budget)
        if found := self._count(fixed, candidates, budget):
            return found
        if paths := self._rerouter().run(HASTY, self._moves * (1 + len(fixed) // 8), budget, fixed):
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

    def _rerouter(self) -> Rerouter:
        slot = self._graph.events.slot
        tolls = np.zeros(len(self._graph.capacity))
        return Rerouter(self._graph, lambda prices: self._pricer.lightest(prices[slot])[1], tolls, self._rng)

    def _spreader(self) -> "Spreader":
        from routeshop_solver._unit.spreading.spreader import Spreader

        return Spreader(self._graph, self._pricer)

    def _count(self, fixed: list[Path], candidates: list[Path], budget: Budget) -> Found | None:
        with suppress(UndecidedError):
            paths = complete(self._graph, fixed, candidates, budget.part(at_most=0.2 * 4**self._effort))
            return self._found(paths, "Z3 on the LP's plans")
        return None

    def _found(self, paths: list[Path] | None, step: str) -> Found | None:
        return None if paths is None else Found([self._graph.plan(path) for path in paths], step)

    def _refuted(self, tree: Tree) -> Refuted | None:
        """That the machines do not fit on a sample of the plans proves nothing."""
        if self._tracked is None:
            return None
        step = "the LP over plans" if len(tree) == 1 else "branching on the LP over plans"
        moves = len(self._graph.nodes.room) * self._graph.problem.places
        seconds = _SECONDS_A_MOVE * moves + _SECONDS_A_CELL * len(self._pricer.cells.node)
        return Refuted({"rule": "weights", "tracked": self._tracked, "tree": tree}, step, seconds)
