"""Tells the incumbent about plans and proofs in the terms of the user's instance."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from routeshop_checker import Instance
from routeshop_checker._layout import JobTable, jobs_per_vertex, machine_count
from routeshop_solver._budget import Budget
from routeshop_solver._certificate import certificate
from routeshop_solver._incumbent import Incumbent, Ints, Schedule
from routeshop_solver._network import Network
from routeshop_solver._unit import colouring
from routeshop_solver._unit.capacity import fits
from routeshop_solver._unit.problem import Plan, Problem

Decide = Callable[[Problem, int, int, Budget], list[Plan] | None]


@dataclass(frozen=True)
class Ledger:
    """`job_place` is None when only the makespan is asked for."""

    problem: Problem
    names: Sequence[str]
    job_place: Ints | None
    incumbent: Incumbent

    @classmethod
    def of(cls, instance: Instance, network: Network, table: JobTable | None, incumbent: Incumbent) -> "Ledger":
        jobs = [0] * len(network.names)
        for vertex, count in jobs_per_vertex(instance).items():
            jobs[network.place_of[vertex]] += count
        job_place = None if table is None else network.places_of(table)
        return cls(Problem(network.distance, tuple(jobs), machine_count(instance)), network.names, job_place, incumbent)

    @property
    def upper(self) -> int:
        assert self.incumbent.schedule is not None, "a construction comes before any search"
        return self.incumbent.schedule.makespan

    def offer(self, plans: list[Plan], step: str) -> None:
        def starts() -> Ints:
            assert self.job_place is not None
            return colouring.starts(self.problem, plans, self.job_place)

        if self.job_place is None and not fits(self.problem, plans):  # there will be no schedule for the checker
            raise AssertionError(f"the plans from {step} are no schedule")
        self.incumbent.offer(Schedule(self.problem.makespan(plans), starts, step))

    def prove(
        self, bound: int, step: str, tours: dict[str, Any] | None, crowding: dict[str, Any] | None = None
    ) -> None:
        self.incumbent.raise_bound(bound, step, certificate(bound, places=self.names, tours=tours, crowding=crowding))

    def ascend(self, decide: Decide, tour_length: int, step: str, budget: Budget) -> None:
        """Close the gap from below with a complete method. Its "no" comes without a certificate."""
        while not self.incumbent.closed:
            budget.check()
            makespan = max(self.incumbent.lower_bound, tour_length + self.problem.work)
            plans = decide(self.problem, tour_length, makespan, budget)
            if plans is None:
                self.incumbent.raise_bound(makespan + 1, step)
            else:
                self.offer(plans, step)
                return
