"""Routes along the user's own edges for given start times: a shortest path from each operation to the next."""

import numpy as np

from routeshop_checker._internal import Problem
from routeshop_solver._network import Network
from routeshop_solver._run.incumbent import Ints

Stay = tuple[int, str, int]


def routes(problem: Problem, network: Network, starts: Ints, factor: int) -> dict[str, list[Stay]]:
    """A machine leaves as soon as its work is done, and does any waiting where it works next.

    The times of `network` are those of `problem` and `starts`, divided by `factor`.
    """
    vertex, times = problem.table.vertex, problem.table.times
    if network.directed and not times.all():  # operations of time 0 at one moment must follow the roads of time 0
        order = network.zero_rank[network.place_of[vertex]].argsort(kind="stable")
        vertex, times, starts = vertex[order], times[order], starts[order]
    return {
        name: _route(problem.vertices, network, _stops(vertex, starts[:, machine].copy(), times[:, machine]), factor)
        for machine, name in enumerate(problem.machines)
    }


def _stops(vertex: Ints, start: Ints, time: Ints) -> list[tuple[int, int]]:
    """The vertices in which a machine works, one after another, each with the time at which it is done there."""
    if (time < 0).any():
        vertex, start, time = vertex[time >= 0], start[time >= 0], time[time >= 0]
    # An operation of time 0 comes before a longer one with the same start.
    order = (2 * start + (time > 0)).argsort(kind="stable")
    vertex = vertex[order]
    last = (vertex != np.concatenate([vertex[1:], [-1]])).nonzero()[0]
    ends = start[order[last]] + time[order[last]]
    return list(zip(vertex[last].tolist(), ends.tolist(), strict=True))


def _route(names: list[str], network: Network, stops: list[tuple[int, int]], factor: int) -> list[Stay]:
    stays: list[Stay] = []
    here = arrival = departure = 0
    for there, end in [*stops, (0, 0)]:
        left = departure
        for step, elapsed in network.path(here, there):
            stays.append((arrival, names[here], departure))
            here, arrival, departure = step, left + factor * elapsed, left + factor * elapsed
        departure = max(departure, end)
    return [*stays, (arrival, names[0], departure)]
