"""An instance over its places.

Operation `job * m + machine` is the entry of that number in the flattened table of times.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from routeshop_checker._internal import Day, Problem
from routeshop_solver._network import Network
from routeshop_solver._run.incumbent import Ints
from routeshop_solver._run.task import Task

DEPOT = -1


@dataclass(frozen=True)
class Shop:
    """`times` has a row per job, with -1 where a machine skips it. Place 0 is the instance's depot.

    `distance[u, v]` is the time of a shortest path from u to v. It may differ from the way back, and be 0 one way.
    """

    times: Ints
    place: Ints
    distance: Ints
    depot: Ints
    """The place of each machine's own depot."""
    day: Day
    optional: NDArray[np.bool_]
    """By job and machine: whether another machine of the team may do the job instead."""

    @classmethod
    def of(cls, task: Task) -> "Shop":
        return cls.of_problem(task.problem, task.network)

    @classmethod
    def of_problem(cls, problem: Problem, network: Network) -> "Shop":
        times, place = problem.table.times, network.places_of(problem.table)
        if not problem.features:
            return cls.plain(times, place, network.distance)
        return cls(times, place, network.distance, network.depot, problem.day, problem.optional)

    @classmethod
    def plain(cls, times: Ints, place: Ints, distance: Ints) -> "Shop":
        """The paper's problem."""
        machines = times.shape[1]
        day = Day([""] * machines, has_own_depots=False, teams={})
        return cls(times, place, distance, np.zeros(machines, np.int64), day, np.broadcast_to(False, times.shape))

    @cached_property
    def machines(self) -> int:
        return int(self.times.shape[1])

    @cached_property
    def size(self) -> int:
        """The number of operations."""
        return int(np.count_nonzero(self.times >= 0))

    @property
    def dispatching(self) -> int:
        """About the nanoseconds that one move of the annealing takes. Each operation looks at every machine."""
        return self.size * (16 + self.machines)

    @cached_property
    def loads(self) -> list[int]:
        return list(self.times.sum(axis=0, where=self.times > 0).tolist())

    @cached_property
    def typical(self) -> float:
        """The mean processing time, at least 1. The searches measure their temperatures in it."""
        return max(1.0, sum(self.loads) / max(1, self.size))

    @cached_property
    def has_travel(self) -> bool:
        """Whether the order of jobs can change a machine's travel."""
        return len(np.unique(self.place[(self.times >= 0).any(axis=1)])) > 1

    @cached_property
    def duration(self) -> list[int]:
        """By operation. This and the next two are for Python's loops, in which arrays are slow."""
        return list(self.times.ravel().tolist())

    @cached_property
    def site(self) -> list[int]:
        return list(self.place.tolist())

    @cached_property
    def way(self) -> list[Sequence[int]]:
        return [row.data for row in np.ascontiguousarray(self.distance)]

    def travel(self, jobs: list[int]) -> int:
        """From the depot to each of the jobs in turn, and home."""
        site, way, here, total = self.site, self.way, 0, 0
        for job in jobs:
            there = site[job]
            total += way[here][there]
            here = there
        return total + way[here][0]

    def gap(self, first: int, second: int) -> int:
        """The least time from the start of one operation to that of a later one of the same machine or job."""
        return self.duration[first] + self.way[self.site[first // self.machines]][self.site[second // self.machines]]

    def nearest(self, jobs: Ints, index: int, count: int) -> list[int]:
        """Among the depot, as DEPOT, and the other jobs, those closest to `jobs[index]`. Ties go to the next listed."""
        others = np.roll(jobs, -index)
        here, places = self.place[others[0]], self.place[others]
        others[0], places[0] = DEPOT, 0
        away = self.distance[here, places] + self.distance[places, here]
        return list(others[np.argsort(away, kind="stable")[:count]].tolist())

    def routes_of(self, order: Iterable[int]) -> list[list[int]]:
        """Each machine's jobs in order."""
        machines = self.machines
        routes: list[list[int]] = [[] for _ in range(machines)]
        for operation in order:
            routes[operation % machines].append(operation // machines)
        return routes

    def order_of(self, starts: Ints) -> list[int]:
        """The operations that are done, by start."""
        operations = np.flatnonzero((self.times >= 0) & (starts >= 0))
        return self.in_order(operations, starts.ravel()[operations])

    def in_order(self, operations: Ints | Sequence[int], starts: Ints | Sequence[int]) -> list[int]:
        """Some operations by their starts, in an order that is feasible if the starts are."""
        operations = np.asarray(operations, dtype=np.int64)
        return list(operations[self.sorting(operations, np.asarray(starts))].tolist())

    def sorting(self, operations: Ints, starts: Ints) -> Ints:
        """The indices that put operations in that order.

        Of those that start together, the ones of time 0 come first. They lie along roads of time 0, which may be
        one-way, so a place that reaches more places at once comes before one that reaches fewer.
        """
        jobs, machines = np.divmod(operations, self.machines)
        lasting = self.times[jobs, machines] > 0
        if lasting.all():
            return starts.argsort(kind="stable")
        return np.lexsort((np.where(lasting, 0, -self._reached_at_once[self.place[jobs]]), starts))

    @cached_property
    def _reached_at_once(self) -> Ints:
        return np.asarray(np.count_nonzero(self.distance == 0, axis=1))
