"""`route-invalid` and `route-incompatible`: Definition 1, and Definition 2 (iii) for the routes that are given."""

from collections.abc import Iterator, Mapping
from itertools import pairwise

import numpy as np

from routeshop_checker._limits import MAX_START
from routeshop_checker._paths import Paths
from routeshop_checker._rules.findings import Findings
from routeshop_checker._rules.operations import Operations
from routeshop_checker._rules.sequences import Sequence

Route = list[tuple[int, str, int]]


class Edges:
    """The travel times of the edges that join two vertices."""

    def __init__(self, paths: Paths) -> None:
        tails, heads, times = paths.edges
        self._index = paths.index
        codes = np.minimum(tails, heads) * len(self._index) + np.maximum(tails, heads)
        order = np.argsort(codes, kind="stable")
        self._codes, self._times = codes[order], times[order]
        self._known: dict[tuple[str, str], list[int]] = {}

    def times(self, one: str, other: str) -> list[int]:
        if (one, other) not in self._known:
            low, high = sorted((self._index[one], self._index[other]))
            code = low * len(self._index) + high
            first, end = self._codes.searchsorted([code, code + 1])
            self._known[one, other] = self._times[first:end].tolist()
        return self._known[one, other]


def valid_routes(
    routes: Mapping[str, Route], machines: list[str], paths: Paths, findings: Findings
) -> dict[str, Route]:
    """Judges the routes that are given, and returns those that keep to Definition 1."""
    for name in sorted(routes.keys() - set(machines)):
        findings.add("route-invalid", f"the instance has no machine {name!r}: remove its route", machines=[name])
    edges, valid = Edges(paths), {}
    for machine in filter(routes.__contains__, machines):
        faults = list(_faults(routes[machine], paths, edges))
        for time, fault in faults:
            findings.add("route-invalid", f"the route of machine {machine!r} {fault}", machines=[machine], times=[time])
        if not faults:
            valid[machine] = routes[machine]
    return valid


def _faults(route: Route, paths: Paths, edges: Edges) -> Iterator[tuple[int, str]]:
    depot = paths.names[0]
    if not route:
        yield 0, f"is empty: give it at least a stay in the depot {depot!r}"
        return
    if route[0][:2] != (0, depot):
        yield route[0][0], f"begins in {route[0][1]!r} at {route[0][0]}: begin in the depot {depot!r} at 0"
    if route[-1][1] != depot:
        yield route[-1][2], f"ends in {route[-1][1]!r}: lead it back to the depot {depot!r}"
    for arrival, vertex, departure in route:
        if vertex not in paths.index:
            yield arrival, f"stays in {vertex!r} at {arrival}, which is no vertex of the network: rename it"
        if departure < arrival:
            yield (
                arrival,
                f"leaves {vertex!r} at {departure}, but arrives at {arrival}: leave {arrival - departure} later",
            )
    for (_, tail, departure), (arrival, head, _) in pairwise(route):
        if tail not in paths.index or head not in paths.index:
            continue
        times = edges.times(tail, head)
        if not times:
            yield departure, f"goes from {tail!r} to {head!r} at {departure}, but no edge joins them: follow the edges"
        elif arrival - departure not in times:
            yield (
                departure,
                f"leaves {tail!r} at {departure} and reaches {head!r} at {arrival}, but the edge takes {min(times)}: "
                f"arrive at {departure + min(times)}",
            )


def judge_compatibility(
    operations: Operations, machine: str, sequence: Sequence, route: Route, paths: Paths, findings: Findings
) -> None:
    """The route is valid, so its times rise, and an operation can only lie in the last stay that began by its start.

    The exception is one of time 0 at the very end of an earlier stay.
    """
    stays = [
        (min(arrival, 2 * MAX_START), paths.index[name], min(left, 2 * MAX_START)) for arrival, name, left in route
    ]
    arrival, vertex, departure = np.array(stays).T
    stay = np.searchsorted(arrival, sequence.start, side="right") - 1
    due = operations.table.vertex[sequence.index]
    outside = (stay < 0) | (vertex[stay] != due) | (departure[stay] < sequence.end)
    ends = {(place, left) for _, place, left in stays}
    for position in np.flatnonzero(outside & (sequence.start == sequence.end)).tolist():
        outside[position] = (due.item(position), sequence.end.item(position)) not in ends
    for position in findings.first("route-incompatible", np.flatnonzero(outside)):
        job, place = operations.table.names[sequence.index[position]], paths.names[due[position]]
        start, end = sequence.start.item(position), sequence.end.item(position)
        message = (
            f"machine {machine!r} processes job {job!r} from {start} to {end}, but its route is not in {place!r} "
            "all that time: move the operation or the stay"
        )
        findings.add("route-incompatible", message, jobs=[job], machines=[machine], times=[start, end])
