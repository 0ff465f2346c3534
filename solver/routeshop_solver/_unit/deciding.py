"""One makespan, cheapest step first: rerouting, the LP over plans, Z3 on its candidates, branching."""

from contextlib import suppress
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from routeshop_solver._budget import Budget, UndecidedError
from routeshop_solver._unit.graph import Path, PlanGraph, Pricer
from routeshop_solver._unit.growing import Grower, Question
from routeshop_solver._unit.problem import Plan
from routeshop_solver._unit.rerouting import Rerouter

from routeshop_solver._unit.scouts import Scouts
from routeshop_solver._unit.assembling import complete, dive
from routeshop_solver._unit.branching import Tree, branch, leaf
from routeshop_solver._unit.packing import Packing, Shares, Weights


@dataclass(frozen=True)
class Found:
    plans: list[Plan]
    step: str


@dataclass(frozen=True)
class Refuted:
    """`crowding` is that part of a certificate."""

    crowding: dict[str, Any]
    step: str


class Attempt:
    """A try at a question. Each step of `effort` allows about four times the work."""

    def __init__(self, question: Question, effort: int, rng: np.random.Generator, scarce: list[int], *, provable: bool) -> None:
        self.scarce = scarce
        self.provable = provable
        self.question, self.effort, self.rng = question, effort, rng
        self.problem = question.problem

    def decide(self, budget: Budget) -> Found | Refuted:
        grower = self._sample()
        try:
            graph = grower.grow(budget)
        except UndecidedError:
            grower.scouts = Scouts(grower.width, np.array([len(s) for s in grower.pieces]), self.scarce, self.rng)
            graph = grower.grow(budget)
        pricer = Pricer(graph)
        rerouter = Rerouter(graph, pricer, self.rng)
        if rerouter.run(self.problem.machines * 2**self.effort, budget):
            return _found(graph, rerouter.paths, "rerouting machines")
        packing = Packing(graph, pricer)
        packing.add(rerouter.tried)
        outcome = packing.solve(budget, rerouter.history)
        tracked = [place for place, sizes in enumerate(grower.pieces) if sizes and max(sizes) == 1]
        whole = self.provable and not grower.scouts and all(len(s) < 2 or max(s) == 1 for s in grower.pieces)
        pressure = rerouter.history
        if isinstance(outcome, Weights):
            if whole:
                return _refuted(tracked, [leaf(graph, outcome)])
            pressure = outcome.slots
        else:
            with suppress(UndecidedError):
                fixed, candidates = dive(packing, outcome, budget)
                rerouter.restart(fixed)
                if rerouter.run(self.problem.machines * 2**self.effort, budget):
                    return _found(graph, rerouter.paths, "rerouting machines")
                if paths := complete(graph, fixed, candidates, budget.part(at_most=0.2 * 4**self.effort)):
                    return _found(graph, paths, "Z3 on the LP's plans")
            if whole:
                result = branch(packing, 16 * 4**self.effort, budget)
                if not isinstance(result, Shares):
                    return _refuted(tracked, result)
                if paths := complete(graph, [], result.paths, budget.part(at_most=0.2 * 4**self.effort)):
                    return _found(graph, paths, "Z3 after branching")
                raise UndecidedError
        place = graph.events.place[graph.events.slot_event]
        mass = np.bincount(place[1:], (pressure * graph.capacity)[1:], self.problem.places)
        slots = np.bincount(place[1:], minlength=self.problem.places)
        ranked = sorted(self.problem.critical, key=lambda v: (-mass[v] / max(slots[v], 1), slots[v]))
        self.scarce[:] = ranked
        if not self.provable:
            raise UndecidedError
        return self._relax(ranked, budget)

    def _sample(self) -> Grower:
        revisited = self.question.ways.revisited(self.question.allowance)
        most = self.problem.machines * (1 + self.effort) + 1
        pieces = []
        for count, split in zip(self.problem.jobs, revisited, strict=True):
            if count < self.problem.machines or (split and count <= 2 * most):
                pieces.append([1] * count)
            elif split:
                ones = most // 2
                middle = int(self.rng.integers(1, count - 2 * ones))
                pieces.append([1] * ones + [middle, count - 2 * ones - middle] + [1] * ones)
            else:
                pieces.append([count])
        return Grower(self.question, pieces, self.problem.critical, 64 * 4**self.effort)

    def _relax(self, ranked: list[int], budget: Budget) -> Refuted:
        jobs = self.problem.jobs
        priced, tracked = ranked[:2], {0} if jobs[0] else set()
        while True:
            tracked |= set(priced)
            loose = [v for v, count in enumerate(jobs) if count and v not in tracked]
            pieces = [[count] if v in loose else [1] * count for v, count in enumerate(jobs)]
            grower = Grower(self.question, pieces, tracked & set(ranked), 256 * 4**self.effort, loose=loose)
            graph = grower.grow(budget)
            with suppress(UndecidedError):
                result = branch(Packing(graph, Pricer(graph)), 4 * 4**self.effort, budget)
                if not isinstance(result, Shares):
                    return _refuted(sorted(tracked), result)
            if small := {v for v in grower.blurring if jobs[v] <= 2 * self.problem.machines * (1 + self.effort)}:
                tracked |= small
            elif tracked >= set(ranked):
                raise UndecidedError
            else:
                priced = priced + [v for v in ranked if v not in tracked][: len(priced)]


def _found(graph: PlanGraph, paths: list[Path], step: str) -> Found:
    return Found([graph.plan(path) for path in paths], step)


def _refuted(tracked: list[int], tree: Tree) -> Refuted:
    step = "the LP over plans" if len(tree) == 1 else "branching on the LP over plans"
    return Refuted({"rule": "weights", "tracked": tracked, "tree": tree}, step)
