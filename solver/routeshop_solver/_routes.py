"""Routes along the user's own edges for given start times: a shortest path from each operation to the next."""

import numpy as np

from routeshop_checker import Instance
from routeshop_checker._layout import JobTable, machine_names
from routeshop_solver._incumbent import Ints
from routeshop_solver._network import Network

Stay = tuple[int, str, int]


def routes(instance: Instance, network: Network, table: JobTable, starts: Ints) -> dict[str, list[Stay]]:
    """A machine leaves as soon as its work is done, and does any waiting where it works next."""
    return {
        name: _route(network, table.vertex, np.ascontiguousarray(starts[:, machine]), table.times[:, machine])
        for machine, name in enumerate(machine_names(instance))
    }


def _route(network: Network, vertex: Ints, start: Ints, time: Ints) -> list[Stay]:
    if (time < 0).any():
        vertex, start, time = vertex[time >= 0], start[time >= 0], time[time >= 0]
    # An operation of time 0 comes before a longer one with the same start.
    order = (2 * start + (time > 0)).argsort(kind="stable")
    vertex = vertex[order]
    last = (vertex != np.concatenate([vertex[1:], [-1]])).nonzero()[0]
    ends = start[order[last]] + time[order[last]]
    stays: list[Stay] = []
    here = arrival = departure = 0
    for there, end in [*zip(vertex[last].tolist(), ends.tolist(), strict=True), (0, 0)]:
        left = departure
        for step, elapsed in network.path(here, there):
            stays.append((arrival, network.vertices[here], departure))
            here, arrival, departure = step, left + elapsed, left + elapsed
        departure = max(departure, end)
    return [*stays, (arrival, network.vertices[0], departure)]
