"""One drawing of the network within a frame: its roads, its vertices and a walk along them."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import groupby

import numpy as np

from routeshop._plot import measure
from routeshop._plot.labels import Labels
from routeshop._plot.layout import Floats
from routeshop._plot.network import Network
from routeshop._plot.shapes import BLUE, INK, MUTED, RED, WHITE, Box, Dot, Line, Shape
from routeshop._plot.strokes import arrow, clipped, holds
from routeshop._plot.walks import Walk
from routeshop._words import counted, listed

_MOST_ARROWS = 80
_MOST_NAMES = 160
_MOST_JUNCTION_NAMES = 60
_MOST_JUNCTIONS = 300
_COMPASS = "→↘↓↙←↖↑↗"


class Plan:
    """The `area` scaled to fill `frame`. `scale` is pixels for one of its units. `unnamed` vertices are small dots."""

    def __init__(self, network: Network, area: Floats, frame: Box, padding: float, unnamed: set[int]) -> None:
        self._schedule, self._colours, self._unnamed = network.schedule, network.colours, unnamed
        self._depots = network.schedule.depots
        self._frame, self.labels = frame, Labels(frame)
        size = np.array([frame.width, frame.height])
        self.scale = float(((size - 2 * padding) / np.maximum(area[1] - area[0], 1e-9)).min())
        self._centre, self._middle = area.mean(axis=0), (frame.x, frame.y) + size / 2
        placed = self._placed(network.points).round(1).tolist()
        self._at = {vertex: (x, y) for vertex, (x, y) in zip(network.shown, placed, strict=True)}
        self._seen = [vertex for vertex, point in self._at.items() if holds(frame, point)]
        self._sites = {vertex: self._schedule.sites[vertex] for vertex in self._seen if vertex in self._schedule.sites}
        self._named = {
            vertex
            for vertex in self._seen
            if vertex in self._depots or (vertex in self._sites and vertex not in unnamed)
        }
        self._largest = min(padding / 3, max(1.2, min(frame.width, 560) / 14 / math.sqrt(len(self._sites) + 1)))
        self._most_jobs = max(self._schedule.sites.values(), default=1)

    def lines(self, vertices: Iterable[int], colour: str, weight: float) -> list[Line]:
        """Of consecutive vertices that fall close together, the first stands for all."""
        points = [self._at[vertex] for vertex in vertices if vertex in self._at]
        kept = [next(near) for _, near in groupby(points, key=lambda point: (point[0] // 3, point[1] // 3))]
        return [Line(piece, colour, weight) for piece in clipped(kept + points[-1:], self._frame)]

    def walk(self, walk: Walk, weight: float) -> Iterator[Shape]:
        """The line, with arrows past the middle of its legs so that those of a return trip stand apart."""
        yield from self.lines(walk.vertices, BLUE, weight)
        for leg in walk.legs[:: max(1, -(-len(walk.legs) // _MOST_ARROWS))]:
            for line in self.lines(leg, BLUE, weight):
                yield from arrow(line.points, 2 + 1.3 * weight, BLUE)

    def order(self, walk: Walk, size: float) -> Iterator[Shape]:
        """Beside each stop, its place in the walk."""
        numbers = defaultdict(list)
        for number, leg in enumerate(walk.legs[:-1] if len(walk.legs) <= _MOST_NAMES else [], 1):
            numbers[leg[-1]].append(str(number))
        for vertex, visits in numbers.items():
            if vertex in self._named:
                yield from self.labels.beside(self._at[vertex], self._radius(vertex), ",".join(visits), size, INK)

    def vertices(self, faulty: set[int], detailed: bool) -> Iterator[Shape]:
        """Depots as squares, and sites as discs that grow with their jobs."""
        sites = self._sites
        junctions = detailed and len(self._seen) - len(sites) <= _MOST_JUNCTIONS
        for vertex in (
            vertex for vertex in reversed(self._seen) if vertex in self._depots or vertex in sites or junctions
        ):
            (x, y), radius = self._at[vertex], self._radius(vertex)
            if len(sites) <= _MOST_NAMES:
                self.labels.keep_clear(x, y, 0.85 * radius, 0.85 * radius)
            jobs = counted(sites.get(vertex, 0), "job")
            tip = f"{self._schedule.place(vertex)}\n{self._depot_of(vertex)}{jobs}" if detailed else ""
            if vertex in faulty:
                yield Dot(x, y, radius * (1.4 if vertex in self._depots else 1) + 4, WHITE, RED)
            if vertex in self._depots:
                yield Box(
                    x - radius, y - radius, 2 * radius, 2 * radius, self._colours.get(vertex, WHITE), INK, 1.5, tip=tip
                )
            elif vertex in sites:
                yield Dot(x, y, radius, self._colours[vertex], WHITE if radius > 3 else None, tip)
            else:
                yield Dot(x, y, radius, WHITE, MUTED, tip)

    def names(self) -> Iterator[Shape]:
        """The depot's name, then those of the busiest sites. One with no room beside its vertex gets a line to it."""
        sites, crowded = self._sites, []
        named = self._named if len(self._named) <= _MOST_NAMES else self._named & self._depots
        for vertex in sorted(named, key=lambda vertex: (vertex not in self._depots, -sites.get(vertex, 0), vertex)):
            jobs = f" ({sites[vertex]:,})" if vertex in sites and self._most_jobs > 1 else ""
            label = (
                self._at[vertex],
                self._radius(vertex),
                self._name(vertex) + jobs,
                11,
                self._colours.get(vertex, INK),
            )
            yield from (placed := self.labels.beside(*label))
            crowded += [] if placed else [label]
        for label in crowded:
            yield from self.labels.apart(*label)
        for vertex in self._seen if len(self._seen) <= _MOST_JUNCTION_NAMES else []:
            if vertex not in self._depots and vertex not in sites and vertex not in self._unnamed:
                yield from self.labels.beside(self._at[vertex], self._radius(vertex), self._name(vertex), 11, MUTED)

    def outline(self, area: Floats, name: str) -> Iterator[Shape]:
        (left, top), (right, bottom) = (self._placed(area) + np.array([[-6], [6]])).tolist()
        yield Box(left, top, right - left, bottom - top, stroke=INK, weight=0.8)
        yield from self.labels.beside(((left + right) / 2, top), 0, name, 11, INK)

    def one_way(self, tail: int, head: int) -> Iterator[Shape]:
        """An arrowhead, if the road can be taken in one direction only."""
        there, back = self._schedule.roads.time(tail, head), self._schedule.roads.time(head, tail)
        if (there is None) != (back is None):
            for line in self.lines((head, tail) if there is None else (tail, head), INK, 1):
                for shape in arrow(line.points, 4.5, INK, share=0.7):
                    x, y = np.mean(shape.points, axis=0)
                    self.labels.keep_clear(x, y, 3, 3)
                    yield shape

    def travel_time(self, tail: int, head: int) -> Iterator[Shape]:
        """Where a road's two directions differ, each time has an arrow."""
        (x, y), (other_x, other_y) = self._at[tail], self._at[head]
        there, back = self._schedule.roads.time(tail, head), self._schedule.roads.time(head, tail)
        text = f"{back if there is None else there:,}"
        if there is not None and back is not None and there != back:
            bearing = round(math.atan2(other_y - y, other_x - x) / (math.pi / 4))
            text = f"{_COMPASS[bearing % 8]}{there:,} {_COMPASS[(bearing + 4) % 8]}{back:,}"
        spots = ((x + share * (other_x - x), y + share * (other_y - y)) for share in (0.5, 0.38, 0.62, 0.28))
        yield from next(filter(None, (self.labels.over(spot, text, 9, MUTED) for spot in spots)), [])

    def _depot_of(self, vertex: int) -> str:
        schedule = self._schedule
        crews = [crew for crew, home in zip(schedule.machines, schedule.homes, strict=True) if home == vertex]
        return ("Depot" + f" of {listed(crews, 6)}" * bool(vertex and crews) + ", ") * (vertex in self._depots)

    def _placed(self, points: Floats) -> Floats:
        return np.asarray(self._middle + self.scale * (points - self._centre))

    def _name(self, vertex: int) -> str:
        return measure.fitted(self._schedule.place(vertex), 130, 11)

    def _radius(self, vertex: int) -> float:
        jobs = self._schedule.sites.get(vertex, 0)
        radius = self._largest * (0.5 + 0.5 * math.sqrt(jobs / self._most_jobs))
        if vertex in self._depots:
            return max(radius, min(1.1 * self._largest, 7), 3.5)
        return min(radius, 1.6) if vertex in self._unnamed else radius if jobs else min(radius, 3)
