"""The metric closure over depots and vertices with jobs (`lem:metric`), and the way back to the user's edges."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from routeshop_checker import InputError
from routeshop_checker._internal import JobTable, Problem
from routeshop_solver._paths import shortest_paths
from routeshop_solver._run.incumbent import Ints

MAX_SITES = 10_000


@dataclass(frozen=True)
class Network:
    """A *place* is a depot or a vertex with jobs, together with all others at distance 0 from it both ways.

    `distance[u, v]` is from place u to place v. It may differ from the way back, and be 0 in one direction.
    """

    names: tuple[str, ...]
    distance: Ints
    place_of: Ints
    """The place of each vertex of the problem, or -1."""
    depot: Ints
    """The place of each machine's depot. The instance's own depot is place 0."""
    path: Callable[[int, int], list[tuple[int, int]]]
    """The vertices of a shortest path after its first, each with the time from the start."""

    @cached_property
    def directed(self) -> bool:
        return not np.array_equal(self.distance, self.distance.T)

    def places_of(self, table: JobTable) -> Ints:
        """The place of each job."""
        return self.place_of[table.vertex]


def metric_network(problem: Problem) -> Network:
    depots = problem.depots if "depots" in problem.features else np.zeros(len(problem.machines), np.int64)
    sites = sorted({0, *problem.jobs_at, *depots.tolist()})
    if len(sites) > MAX_SITES:
        raise InputError(f"jobs: they lie in {len(sites) - 1} vertices, and the solver's limit is {MAX_SITES}")
    distance, path = shortest_paths(problem, sites)
    zero = distance == 0
    firsts, place = np.unique((zero & zero.T).argmax(axis=1), return_inverse=True)
    place_of = np.full(len(problem.vertices), -1)
    place_of[sites] = place
    names = tuple(problem.vertices[sites[first]] for first in firsts)
    return Network(names, distance[np.ix_(firsts, firsts)], place_of, place_of[depots], path)
