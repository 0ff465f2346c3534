"""One drawing of the network within a frame: its roads, its vertices and a walk along them."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import groupby, pairwise

import numpy as np

from routeshop._plot import words
from routeshop._plot.layout import Floats
from routeshop._plot.schedule import Schedule
from routeshop._plot.shapes import BLUE, INK, MUTED, RED, WHITE, Box, Dot, Line, Point, Shape, Text
from routeshop._plot.walks import Walk

_MOST_ARROWS = 30
_MOST_NAMES = 60
_MOST_JUNCTIONS = 300
_MOST_NUMBERS = 20


class Plan:
    """The vertices `shown`, with their `points` scaled to fill `frame`."""

    def __init__(self, schedule: Schedule, shown: Sequence[int], points: Floats, frame: Box, padding: float) -> None:
        self._schedule, self._frame = schedule, frame
        low, high = points.min(axis=0), points.max(axis=0)
        size = np.array([frame.width, frame.height])
        scale = ((size - 2 * padding) / np.maximum(high - low, 1e-9)).min()
        placed = (frame.x, frame.y) + size / 2 + scale * (points - (low + high) / 2)
        self._at = {vertex: (x, y) for vertex, (x, y) in zip(shown, placed.round(1).tolist(), strict=True)}
        self._largest = min(padding / 3, max(1.2, frame.width / 12 / math.sqrt(len(schedule.sites) + 1)))
        self._most_jobs = max(schedule.sites.values(), default=1)
        self._taken: list[tuple[float, float, float, float]] = []

    def line(self, vertices: Iterable[int], colour: str, weight: float) -> Line:
        """Of consecutive vertices that fall close together, the first stands for all."""
        points = [self._at[vertex] for vertex in vertices if vertex in self._at]
        kept = [next(near) for _, near in groupby(points, key=lambda point: (point[0] // 3, point[1] // 3))]
        return Line(kept + points[-1:], colour, weight)

    def walk(self, walk: Walk, weight: float) -> Iterator[Shape]:
        """The line, with arrows past the middle of its legs so that those of a return trip stand apart."""
        if walk.legs:
            yield self.line(walk.vertices, BLUE, weight)
        for leg in walk.legs[:: max(1, -(-len(walk.legs) // _MOST_ARROWS))]:
            yield from _arrow(self.line(leg, BLUE, weight).points, 2.5 + 1.3 * weight)

    def order(self, walk: Walk, size: float) -> Iterator[Shape]:
        """Beside each stop, its place in the walk."""
        numbers = defaultdict(list)
        for number, leg in enumerate(walk.legs[:-1] if len(walk.legs) <= _MOST_NUMBERS else [], 1):
            numbers[leg[-1]].append(str(number))
        for vertex, visits in numbers.items():
            if vertex in self._at:
                yield from self._label(self._at[vertex], self._radius(vertex), ",".join(visits), size, INK)

    def vertices(self, colours: Mapping[int, str], faulty: set[int], detailed: bool) -> Iterator[Shape]:
        """The depot as a square, and sites as discs that grow with their jobs."""
        sites = self._schedule.sites
        junctions = detailed and len(self._at) - len(sites) <= _MOST_JUNCTIONS
        for vertex, (x, y) in reversed(self._at.items()):
            if not (vertex == 0 or vertex in sites or junctions):
                continue
            radius = self._radius(vertex)
            self._taken.append((x - radius, y - radius, x + radius, y + radius))
            jobs = words.counted(sites.get(vertex, 0), "job")
            tip = f"{self._schedule.place(vertex)}\n{'Depot, ' * (vertex == 0)}{jobs}" if detailed else ""
            if vertex in faulty:
                yield Dot(x, y, radius * (1.4 if vertex == 0 else 1) + 4, WHITE, RED)
            if vertex == 0:
                yield Box(x - radius, y - radius, 2 * radius, 2 * radius, colours.get(0, WHITE), INK, 1.5, tip=tip)
            elif vertex in sites:
                yield Dot(x, y, radius, colours[vertex], WHITE if radius > 3 else None, tip)
            else:
                yield Dot(x, y, radius, WHITE, MUTED, tip)

    def names(self) -> Iterator[Shape]:
        """The depot's name, then those of the busiest sites, where there is room."""
        sites = self._schedule.sites
        ranked = sorted(self._at, key=lambda vertex: (vertex != 0, -sites.get(vertex, 0)))
        few = len(ranked) <= _MOST_NAMES
        for vertex in ranked[: _MOST_NAMES if len(sites) <= _MOST_NAMES else 1]:
            name = words.fitted(self._schedule.place(vertex), 130, 11)
            if vertex in sites:
                yield from self._label(self._at[vertex], self._radius(vertex), f"{name} ({sites[vertex]:,})", 11, INK)
            elif vertex == 0 or few:
                yield from self._label(self._at[vertex], self._radius(vertex), name, 11, MUTED if vertex else INK)

    def travel_time(self, tail: int, head: int, time: int) -> Iterator[Shape]:
        (x, y), (other_x, other_y) = self._at[tail], self._at[head]
        yield from self._label(((x + other_x) / 2, (y + other_y) / 2), -8, f"{time:,}", 9, MUTED)

    def _radius(self, vertex: int) -> float:
        jobs = self._schedule.sites.get(vertex, 0)
        radius = self._largest * (0.5 + 0.5 * math.sqrt(jobs / self._most_jobs))
        return max(radius, 3.5) if vertex == 0 else radius if jobs else min(radius, 3)

    def _label(self, point: Point, radius: float, text: str, size: float, colour: str) -> Iterator[Shape]:
        """The text on the first side of the point where it covers nothing, if there is one."""
        wide, high = words.width(text, size) / 2 + 1, size / 2 + 1
        frame = self._frame
        for across, down in ((0, -1), (0, 1), (1, 0), (-1, 0), (1, -1), (-1, -1), (1, 1), (-1, 1)):
            x = point[0] + across * (radius + wide + 2)
            x = min(max(x, frame.x + wide + 2), frame.x + frame.width - wide - 2)
            y = point[1] + down * (radius + high + 2)
            if not any(x - wide < c and a < x + wide and y - high < d and b < y + high for a, b, c, d in self._taken):
                self._taken.append((x - wide, y - high, x + wide, y + high))
                yield Text(x, y + 0.36 * size, text, size, colour, "middle", halo=True)
                return


def _arrow(points: Sequence[Point], size: float) -> Iterator[Line]:
    """An arrowhead three fifths along a line, unless the line is too short for one."""
    along = np.cumsum([0, *(math.dist(*pair) for pair in pairwise(points))])
    if along[-1] < 3 * size:
        return
    back, tip = (
        complex(*(np.interp(0.62 * along[-1] + step, along, values) for values in zip(*points, strict=True)))
        for step in (-size, size)
    )
    wing = (tip - back) * 0.36j
    yield Line([(corner.real, corner.imag) for corner in (tip, back + wing, back - wing)], BLUE, filled=True)
