"""The route that is drawn for a machine: the solution's own, right or wrong, else one along shortest paths."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise

import numpy as np

from routeshop._day.itinerary import Stop, drives
from routeshop._day.roads import Roads
from routeshop_checker._internal import MAX_START, Intervals, Ints, Paths

MOST_LEGS = 5000  # of a route, that are traced through the network


@dataclass(frozen=True)
class Operations:
    """Those of one machine, by start. `free` is the latest end so far, which differs from `end` after an overlap."""

    job: Ints
    vertex: Ints
    start: Ints
    end: Ints
    free: Ints

    @property
    def work(self) -> int:
        return int((self.end - self.start).sum())


@dataclass(frozen=True)
class Route:
    """The stays in which a machine stops. `passes` has the vertices on the way from each to the next.

    A leg lasts longer by the `breaks` that interrupt it.
    """

    arrival: Ints
    vertex: Ints
    departure: Ints
    passes: Sequence[tuple[int, ...]]
    breaks: Intervals = field(default_factory=list)

    @property
    def end(self) -> int:
        return int(self.departure[-1])

    @property
    def travel(self) -> int:
        return int(sum(self.driving.tolist()))

    @cached_property
    def driving(self) -> Ints:
        """The time of each leg."""
        return np.maximum(
            self.arrival[1:] - self.departure[:-1] - self.paused(self.departure[:-1], self.arrival[1:]), 0
        )

    def paused(self, begins: Ints, ends: Ints) -> Ints:
        """How much of each of these stretches is a break."""
        overlaps = (np.maximum(np.minimum(ends, end) - np.maximum(begins, start), 0) for start, end in self.breaks)
        return sum(overlaps, np.zeros_like(begins))

    def place_at(self, time: int) -> int | None:
        """The vertex in which the machine stays from that time on. None on the road."""
        stay = max(int(np.maximum.accumulate(self.arrival).searchsorted(time, "right")) - 1, 0)
        return int(self.vertex[stay]) if time < self.departure[stay] or stay == len(self.vertex) - 1 else None

    def via(self, leg: int) -> tuple[int, ...]:
        return self.passes[leg] if leg < len(self.passes) else ()


def given_route(
    stays: Sequence[tuple[int, str, int]], operations: Operations, index: Mapping[str, int]
) -> Route | None:
    """None if there are no stays, or one that has no place in the network or on the time axis."""
    if not stays or any(name not in index or max(abs(a), abs(b)) > 2 * MAX_START for a, name, b in stays):
        return None
    arrival, vertex, departure = np.array([(a, index[name], b) for a, name, b in stays], dtype=np.int64).T
    stopping = arrival != departure
    stopping[[0, -1]] = True
    instant = operations.start == operations.end
    if instant.any():
        visits = set(zip(operations.start[instant].tolist(), operations.vertex[instant].tolist(), strict=True))
        stopping |= [visit in visits for visit in zip(arrival.tolist(), vertex.tolist(), strict=True)]
    stops = np.flatnonzero(stopping)
    passes = [tuple(vertex[stop + 1 : following].tolist()) for stop, following in pairwise(stops.tolist())]
    return Route(arrival[stops], vertex[stops], departure[stops], passes)


def shortest_routes(machines: Sequence[Operations], paths: Paths, roads: Roads) -> list[Route]:
    """A machine leaves when its work is done, and waits where it works next. Travel times are the checker's.

    Where the start times leave too little time to travel, it arrives after its work has begun.
    """
    stops = [_stops(operations) for operations in machines]
    routes = []
    for (vertex, departure), (length, passes) in zip(
        stops, _legs([own for own, _ in stops], paths, roads), strict=True
    ):
        arrival = np.append(0, departure[:-1] + length)
        departure[-1] = max(departure[-1], arrival[-1])
        routes.append(Route(arrival, vertex, departure, passes))
    return routes


def day_routes(crews: Sequence[tuple[list[Stop], Intervals]], paths: Paths, roads: Roads) -> list[Route]:
    """For crews with these stops and breaks, as their itineraries say."""
    vertices = [np.array([stop.vertex for stop in stops]) for stops, _ in crews]
    routes = []
    for (stops, breaks), vertex, (length, passes) in zip(crews, vertices, _legs(vertices, paths, roads), strict=True):
        legs = drives(stops, length.tolist(), breaks)
        arrival = [0, *(end for _, end in legs)]
        departure = [*(begin for begin, _ in legs), max(arrival[-1], stops[-1].end)]
        routes.append(Route(np.array(arrival), vertex, np.array(departure), passes, breaks))
    return routes


def _legs(stops: Sequence[Ints], paths: Paths, roads: Roads) -> list[tuple[Ints, list[tuple[int, ...]]]]:
    """For each machine with these stops, the lengths of its legs and the vertices that they pass."""
    if not stops:
        return []
    tails, heads = np.concatenate([vertex[:-1] for vertex in stops]), np.concatenate([vertex[1:] for vertex in stops])
    lengths = np.split(paths.between(tails, heads), np.cumsum([len(vertex) - 1 for vertex in stops[:-1]], dtype=int))
    legs = [list(pairwise(vertex[: MOST_LEGS + 1].tolist())) for vertex in stops]
    ways = roads.ways(
        leg
        for pairs, length in zip(legs, lengths, strict=True)
        for leg in zip(pairs, length[:MOST_LEGS].tolist(), strict=True)
    )
    return [(length, [ways[pair] for pair in pairs]) for length, pairs in zip(lengths, legs, strict=True)]


def _stops(operations: Operations) -> tuple[Ints, Ints]:
    """The vertices from the depot to the depot, and when the work in each is done."""
    vertex = np.concatenate([[0], operations.vertex, [0]])
    done = np.concatenate([[0], operations.free, operations.free[-1:] if len(operations.free) else [0]])
    last = np.flatnonzero(np.diff(vertex, append=-1))
    return vertex[last], done[last]
