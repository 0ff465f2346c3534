"""The standard lower bound, and the published ratios of the optimum to it. Worked out without the solver."""

from fractions import Fraction
from functools import cache

from routeshop_fuzz._plain import Plain


def shortest_tour(plain: Plain, vertices: set[str]) -> int:
    """From the depot through all of these vertices and back."""

    @cache
    def rest(at: str, left: frozenset[str]) -> int:
        ways = [plain.distance[at, vertex] + rest(vertex, left - {vertex}) for vertex in left]
        return min(ways, default=plain.distance[at, plain.depot])

    return rest(plain.depot, frozenset(vertices - {plain.depot}))


def standard_bound(plain: Plain) -> int:
    """A machine's load plus the shortest tour of its own jobs, or a job's length plus the round trip to it."""
    distance, depot, bounds = plain.distance, plain.depot, [0]
    for times in {tuple(job.times[machine] for job in plain.jobs) for machine in range(len(plain.machines))}:
        stops = {job.vertex for job, time in zip(plain.jobs, times, strict=True) if time is not None}
        bounds.append(shortest_tour(plain, stops) + sum(filter(None, times)))
    for job in plain.jobs:
        if any(time is not None for time in job.times):
            bounds.append(distance[depot, job.vertex] + sum(filter(None, job.times)) + distance[job.vertex, depot])
    return max(bounds)


def published_ratio(plain: Plain) -> Fraction | None:
    """6/5 for two machines on two vertices, a triangle or a tree; 4/3 for three on two.

    They are proved for the paper's problem on two-way roads, where no machine skips a job.
    """
    vertices, machines = len(plain.neighbours), len(plain.machines)
    if plain.directed or plain.is_day or any(None in job.times for job in plain.jobs):
        return None
    if machines == 2 and (vertices <= 3 or len(plain.edges) == vertices - 1):
        return Fraction(6, 5)
    return Fraction(4, 3) if machines == 3 and vertices <= 2 else None
