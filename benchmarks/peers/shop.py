"""An instance as a user would prepare it for a general-purpose solver, and the aids that a careful one would add."""

import math
import time
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise, permutations

import numpy as np
from ortools.sat.python import cp_model

from routeshop_checker import Instance
from routeshop_checker._internal import Problem

Operation = tuple[int, int]
"""A job and a machine."""


@dataclass(frozen=True)
class Answer:
    """The best schedule found, if any, and the lower bound that the solver claims: infinity if there is none."""

    starts: dict[Operation, int] | None
    lower_bound: float


@dataclass(frozen=True)
class Shop:
    """Shortest travel times from row to column, with the depot as 0, and the time of each operation not skipped."""

    distance: list[list[int]]
    vertex: list[int]
    machines: int
    times: dict[Operation, int]

    @classmethod
    def of(cls, instance: Instance) -> "Shop":
        problem = Problem(instance)
        size, distance = len(problem.vertices), problem.quickest_roads(2**61)
        for middle in range(size):
            distance = np.minimum(distance, distance[:, middle, None] + distance[middle])
        table = problem.table
        times = {(j, q): time for j, row in enumerate(table.times.tolist()) for q, time in enumerate(row) if time >= 0}
        return cls(distance.tolist(), table.vertex.tolist(), table.times.shape[1], times)

    def on_machine(self, machine: int) -> list[Operation]:
        return [(job, machine) for job in range(len(self.vertex)) if (job, machine) in self.times]

    def of_job(self, job: int) -> list[Operation]:
        return [(job, machine) for machine in range(self.machines) if (job, machine) in self.times]

    def travel(self, one: Operation, other: Operation) -> int:
        return self.distance[self.vertex[one[0]]][self.vertex[other[0]]]

    def from_depot(self, operation: Operation) -> int:
        return self.distance[0][self.vertex[operation[0]]]

    def to_depot(self, operation: Operation) -> int:
        return self.distance[self.vertex[operation[0]]][0]

    def load(self, operations: list[Operation]) -> int:
        return sum(self.times[operation] for operation in operations)

    def rows(self, starts: dict[Operation, int]) -> list[list[int | None]]:
        return [[starts.get((job, machine)) for machine in range(self.machines)] for job in range(len(self.vertex))]

    def makespan(self, starts: dict[Operation, int]) -> int:
        return max((start + self.times[one] + self.to_depot(one) for one, start in starts.items()), default=0)


def standard_bound(shop: Shop, deadline: float, cores: int) -> int:
    """The longest job with its round trip, or a machine's load with its tour. Tours get a fifth of the time left."""
    deadline = time.perf_counter() + (deadline - time.perf_counter()) / 5
    jobs = filter(None, map(shop.of_job, range(len(shop.vertex))))
    bounds = [shop.load(job) + shop.from_depot(job[0]) + shop.to_depot(job[0]) for job in jobs]
    tours: dict[frozenset[int], int] = {}
    for operations in map(shop.on_machine, range(shop.machines)):
        vertices = frozenset({0, *(shop.vertex[job] for job, _ in operations)})
        if vertices not in tours:
            tours[vertices] = tour_bound(shop, sorted(vertices), deadline, cores)
        bounds.append(shop.load(operations) + tours[vertices])
    return max(bounds)


def tour_bound(shop: Shop, vertices: list[int], deadline: float, cores: int) -> int:
    if len(vertices) == 1:
        return 0
    model = cp_model.CpModel()
    arcs = [(u, v, model.new_bool_var("")) for u, v in permutations(range(len(vertices)), 2)]
    model.add_circuit(arcs)
    model.minimize(sum(shop.distance[vertices[u]][vertices[v]] * used for u, v, used in arcs))
    solver = cp_solver(deadline, cores)
    solver.parameters.linearization_level = 2
    solver.solve(model)
    return max(0, math.ceil(solver.best_objective_bound - 1e-6))


def cp_solver(deadline: float, cores: int) -> cp_model.CpSolver:
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = max(0.0, deadline - time.perf_counter())
    solver.parameters.num_workers = cores
    return solver


def symmetry_orders(shop: Shop) -> Iterator[tuple[Operation, Operation]]:
    """Pairs of operations such that some optimal schedule starts the first of each no later than the second.

    Equal machines are sorted by when they do one job, and equal jobs by when machine 0 does them. The two orders
    agree once the earliest operation among the equals of that job and of machine 0 is renamed to be theirs.
    """
    equal_jobs, equal_machines = defaultdict(list), defaultdict(list)
    for job, vertex in enumerate(shop.vertex):
        equal_jobs[vertex, *(shop.times.get((job, q)) for q in range(shop.machines))].append(job)
    for machine in range(shop.machines):
        equal_machines[*(shop.times.get((j, machine)) for j in range(len(shop.vertex)))].append(machine)
    rarest = min(equal_jobs.values(), key=len, default=[0])[0]
    chains = [[(rarest, machine) for machine in group] for group in equal_machines.values()]
    chains += [[(job, 0) for job in group] for group in equal_jobs.values()]
    for chain in chains:
        if chain[0] in shop.times:
            yield from pairwise(chain)


def first_schedule(shop: Shop) -> dict[Operation, int]:
    """The machines follow one another round a nearest-neighbour tour. It keeps to `symmetry_orders`."""
    tour, left = [0], set(shop.vertex) - {0}
    while left:
        tour.append(min(left, key=shop.distance[tour[-1]].__getitem__))
        left.remove(tour[-1])
    starts = {}
    job_free = [0] * len(shop.vertex)
    for machine in range(shop.machines):
        here = now = 0
        for job, _ in sorted(shop.on_machine(machine), key=lambda operation: tour.index(shop.vertex[operation[0]])):
            starts[job, machine] = max(now + shop.distance[here][shop.vertex[job]], job_free[job])
            here = shop.vertex[job]
            now = job_free[job] = starts[job, machine] + shop.times[job, machine]
    return starts
