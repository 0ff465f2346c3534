"""What the steps share: the problem, its shortest tour, and the gap between the best bound and the best schedule."""

from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from routeshop_solver._certificate import certificate
from routeshop_solver._run.budget import Budget
from routeshop_solver._run.incumbent import Ints, Schedule
from routeshop_solver._run.task import Task
from routeshop_solver._tours.shortest import Tour
from routeshop_solver._unit.plans import colouring
from routeshop_solver._unit.plans.capacity import fits
from routeshop_solver._unit.plans.problem import Plan, Run, UnitProblem, plan_of

if TYPE_CHECKING:
    from routeshop_solver._crowding import Prover
    from routeshop_solver._unit.graphs.known_tours import KnownTours

_MOST_OPERATIONS_TO_READ = 500_000
"""Turning start times into plans takes about 2 µs for each."""


class Gap:
    """Steps report here in terms of plans and places, and the incumbent hears it in terms of the user's instance."""

    tour: Tour
    """The best one so far. It is set before any step runs."""

    @classmethod
    def of(cls, task: Task) -> "Gap":
        return task.share(cls, lambda: cls(task))

    def __init__(self, task: Task) -> None:
        jobs = [0] * len(task.network.names)
        for vertex, count in task.problem.jobs_at.items():
            jobs[task.network.place_of[vertex]] += count
        self.task, self.incumbent = task, task.incumbent
        self.problem = UnitProblem(task.network.distance, tuple(jobs), len(task.problem.machines))

    @property
    def upper(self) -> int:
        """Only a schedule that ends earlier is news."""
        if (best := self.incumbent.schedule) is not None:
            return best.makespan
        return self.tour.length + self.problem.work + self.problem.machines

    @property
    def lowest(self) -> int:
        """The least makespan at which a schedule is worth seeking."""
        return max(self.tour.length + self.problem.work, self.incumbent.lower_bound)

    @property
    def unproved(self) -> int:
        """The least makespan that is worth refuting. A bound without a certificate still wants one."""
        word = min(self.incumbent.lower_bound, self.upper - 1)
        return max(self.tour.length + self.problem.work, self.incumbent.certified_bound, word)

    def is_settled(self) -> bool:
        """The best schedule is certified, or only a shorter tour could beat it."""
        return self.unproved >= self.upper

    @cached_property
    def known_tours(self) -> "KnownTours":
        from routeshop_solver._unit.graphs.known_tours import KnownTours

        return KnownTours(self.problem, self.tour)

    @cached_property
    def prover(self) -> "Prover":
        from routeshop_solver._crowding import Prover

        return Prover(self.problem.distance, self.problem.jobs, self.problem.machines, self.tour.table)

    def offer(self, plans: list[Plan], step: str) -> None:
        makespan, best = self.problem.makespan(plans), self.incumbent.schedule
        if best is None or makespan < best.makespan:
            if not fits(self.problem, plans):  # with --makespan-only there will be no schedule for the checker
                raise AssertionError(f"the plans from {step} are no schedule")
            self.incumbent.offer(Schedule(makespan, _Starts(self, plans), step))

    def prove(self, bound: int, step: str, **proof: Any) -> None:
        """`proof` holds a certificate's `tours` and `crowding`."""
        self.incumbent.raise_bound(bound, step, certificate(bound, places=self.task.network.names, **proof))

    def prove_in_time(self, bound: int, step: str, seconds: float, budget: Budget, **proof: Any) -> None:
        """The checker needs so many `seconds`. If the time limit leaves fewer, the bound is only the solver's word."""
        if budget.reserve(seconds):
            self.prove(bound, step, **proof)
        else:
            self.incumbent.raise_bound(bound, step)

    def job_places(self) -> Ints:
        return self.task.network.places_of(self.task.problem.table)

    def best_plans(self) -> list[Plan] | None:
        """Those of the best schedule, which may be the user's."""
        best = self.incumbent.schedule
        if best is not None and isinstance(best.starts, _Starts):
            return best.starts.plans
        if best is None or self.problem.work * self.problem.machines > _MOST_OPERATIONS_TO_READ:
            return None
        places = self.job_places().tolist()
        return [plan_of(map(Run, places, own, [1] * len(own))) for own in np.transpose(best.starts()).tolist()]


@dataclass(frozen=True)
class _Starts:
    """Names the jobs only when called, which is for the last schedule alone."""

    gap: Gap
    plans: list[Plan]

    def __call__(self) -> Ints:
        return colouring.starts(self.gap.problem, self.plans, self.gap.job_places())
