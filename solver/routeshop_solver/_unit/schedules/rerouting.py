"""Finds schedules by rerouting one machine at a time, under prices that rise on overfull slots.

Chip design knows this as rip-up and reroute with negotiated congestion.
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from routeshop_solver._run.budget import Budget
from routeshop_solver._run.task import Task
from routeshop_solver._unit.gap import Gap
from routeshop_solver._unit.graphs.attempt import MANY_MACHINES, Attempt
from routeshop_solver._unit.graphs.builder import sample_graph
from routeshop_solver._unit.graphs.graph import FREE, Floats, Path, PlanGraph
from routeshop_solver._unit.graphs.lightest import Pricer

_NOISE = 0.01


class StepSizes(NamedTuple):
    """A slot has a *toll* that every machine pays, and a *fine*, at first 1, for one that overfills it."""

    toll_up: float  # after a round that leaves the slot overfull
    toll_down: float  # after one that leaves room in it
    fine_up: float
    forgetting: float  # the share of its rise that the fine loses in a round
    restless: float  # the chance that a machine is rerouted though it is in nobody's way


RISING_TOLLS = StepSizes(toll_up=0.1, toll_down=0, fine_up=1, forgetting=0, restless=0)
SMALL_STEPS = StepSizes(toll_up=0.05, toll_down=0.02, fine_up=0.3, forgetting=0.03, restless=0.1)
"""For a tight fit, in which a slot with a toll must not stay empty either."""
LARGE_STEPS = StepSizes(toll_up=0.1, toll_down=0.1, fine_up=1, forgetting=0.1, restless=0.05)


def reroute(attempt: Attempt, budget: Budget) -> None:
    """A few moves for each machine, from no prices at all. On a large graph that is seldom enough."""
    if not attempt.is_large:
        rerouter = Rerouter.without_tolls(attempt.graph, attempt.pricer, attempt.rng)
        moves = min(3 * attempt.graph.problem.machines, MANY_MACHINES) * 2**attempt.effort
        attempt.found(rerouter.run(RISING_TOLLS, moves, budget), "rerouting machines")
        attempt.prices, attempt.tried = rerouter.tolls, rerouter.tried


def reroute_on_a_sample(task: Task, budget: Budget, effort: int = 0) -> None:
    """Where the graph of all plans is too large. This takes a tenth of the time that loading the local search does."""
    gap = Gap.of(task)
    problem, ways = gap.problem, gap.known_tours.tabled
    if gap.lowest < gap.upper and ways is not None and problem.machines < MANY_MACHINES:
        rng = np.random.default_rng([task.seed, effort])
        graph = sample_graph(problem, ways, gap.lowest, rng, budget)
        if paths := Rerouter.without_tolls(graph, Pricer(graph), rng).run(RISING_TOLLS, 6 * problem.machines, budget):
            gap.offer([graph.plan(path) for path in paths], "rerouting machines")


class Rerouter:
    def __init__(
        self, graph: PlanGraph, lightest: Callable[[Floats], Path], tolls: Floats, rng: "np.random.Generator"
    ) -> None:
        """`lightest` takes a price for each slot."""
        self._graph, self._lightest, self._rng = graph, lightest, rng
        self.tolls, self._fines = tolls.copy(), np.ones(len(tolls))
        self.tried: list[Path] = []
        """The latest paths, a few for each machine."""

    @classmethod
    def without_tolls(cls, graph: PlanGraph, pricer: Pricer, rng: "np.random.Generator") -> "Rerouter":
        tolls = np.zeros(len(graph.capacity))
        return cls(graph, lambda prices: pricer.lightest(prices[graph.events.slot])[1], tolls, rng)

    def run(self, sizes: StepSizes, moves: int, budget: Budget, start: Sequence[Path] = ()) -> list[Path] | None:
        """Paths for all machines that fit, if at most `moves` reroutings find them."""
        graph, rng, paths = self._graph, self._rng, list(start)
        machines, room, noise = graph.problem.machines, graph.room(paths), np.zeros(2 * len(self.tolls))

        def place() -> Path:
            budget.check()
            prices = self.tolls + self._fines * (room <= 0) + noise[(len(self.tried) * 37) % len(room) :][: len(room)]
            prices[FREE] = 0
            self.tried.append(path := self._lightest(prices))
            room[graph.slots(path)] -= 1
            return path

        paths += [place() for _ in range(machines - len(paths))]
        slots = [graph.slots(path) for path in paths]
        while moves > 0 and room.min() < 0:
            noise = _NOISE * rng.random(len(noise))
            for machine, luck in zip(rng.permutation(machines).tolist(), rng.random(machines).tolist(), strict=True):
                if luck < sizes.restless or room[slots[machine]].min(initial=0) < 0:
                    room[slots[machine]] += 1
                    paths[machine] = place()
                    slots[machine] = graph.slots(paths[machine])
                    moves -= 1
            self.tolls = (self.tolls + sizes.toll_up * (room < 0) - sizes.toll_down * (room > 0)).clip(min=0)
            self._fines += sizes.fine_up * (room < 0) + sizes.forgetting * (1 - self._fines)
            del self.tried[: -3 * machines]
        return paths if room.min() >= 0 else None
