"""The network with the roads in use, and beside it a small copy for each of the commonest routes."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from routeshop._plot import words
from routeshop._plot.layout import lay_out
from routeshop._plot.plan import Plan
from routeshop._plot.routes import MOST_LEGS
from routeshop._plot.schedule import Schedule
from routeshop._plot.shapes import GRID, MARGIN, MUTED, WIDTH, Box, Group, Panel, Shape, Text
from routeshop._plot.walks import Walk

_MAP = Box(MARGIN, 40, 560, 420, stroke=GRID, radius=6)
_USED = "#9aa5b1"
_GAP = 10
_MOST_COPIES = 6
_MOST_ROADS = 2500  # for those that no machine uses to be drawn
_MOST_TIMES = 24
_MOST_POINTS = 40_000  # of all routes together


class Network:
    """The part of the network that is drawn: all of a sparse one, else the sites and the roads in use."""

    def __init__(self, schedule: Schedule, walks: Sequence[Walk], colours: Mapping[int, str]) -> None:
        self._schedule, self._colours, self._count = schedule, colours, len(walks)
        sizes = np.cumsum([len(walk.vertices) for walk in walks])
        self._walks = walks[: max(1, int(np.searchsorted(sizes, _MOST_POINTS)))]
        roads = schedule.roads
        self._whole = len(roads.tails) <= min(_MOST_ROADS, max(70, 4 * len(roads.names)))
        wanted = np.full(len(roads.names), self._whole)
        wanted[[0, *schedule.sites, *(vertex for walk in self._walks for vertex in walk.vertices)]] = True
        wanted &= np.isfinite(roads.distances(0))
        self._shown = np.flatnonzero(wanted).tolist()
        self._points = lay_out(roads, np.flatnonzero(wanted))
        self._edges = roads.edges(wanted) if self._whole else {}

    def panel(self, faulty: set[int]) -> Panel:
        """`faulty` holds the vertices at which a violation happens."""
        plan = Plan(self._schedule, self._shown, self._points, replace(_MAP, height=_MAP.height - 12), 34)
        routes = (
            Group("route", list(plan.walk(walk, 2.5)), {"route": str(number)}, hidden=True)
            for number, walk in enumerate(self._walks)
        )
        key = "■ depot, ● site (jobs)" + ", ringed at a violation" * bool(faulty)
        shapes = [
            Text(MARGIN, 28, "Network", 15, bold=True),
            Text(MARGIN + 82, 28, f"laid out from travel times; {key}", 11, MUTED),
            Text(MARGIN + 8, _MAP.y + _MAP.height - 7, self._caption(), 10, MUTED),
            _MAP,
            *(plan.line(edge, GRID, 1.2) for edge in self._edges),
            *(
                plan.line(walk.vertices, _USED, 2 if len(self._shown) < 100 else 1.2)
                for walk in self._walks
                if walk.legs
            ),
            *routes,
            *plan.vertices(self._colours, faulty, detailed=True),
            *plan.names(),
            *(shape for edge in self._timed_edges() for shape in plan.travel_time(*edge, self._edges[edge])),
            *self._copies(),
        ]
        return Panel("The network and the machines' routes", _MAP.y + _MAP.height + MARGIN, shapes)

    def _caption(self) -> str:
        roads = self._schedule.roads
        size = f"{words.counted(len(roads.names), 'vertex', 'vertices')}, {words.counted(len(roads.tails), 'road')}"
        if not len(roads.tails):
            return size
        return f"{size}; " + ("those in use are darker" if self._whole else "only those in use are drawn")

    def _timed_edges(self) -> list[tuple[int, int]]:
        """The edges that are labelled with their travel times: all, those in use, or none, as there is room."""
        if len(self._edges) <= _MOST_TIMES:
            return list(self._edges)
        used = {(min(pair), max(pair)) for walk in self._walks for pair in pairwise(walk.vertices)} & self._edges.keys()
        return sorted(used) if len(used) <= _MOST_TIMES else []

    def _copies(self) -> Iterator[Shape]:
        walks = self._walks[:_MOST_COPIES]
        if not any(walk.legs for walk in walks):
            return
        left = _MAP.x + _MAP.width + 2 * _GAP
        which = f"{len(walks)} of {self._count} different ones" if self._count > len(walks) else "stops in their order"
        yield Text(left, 28, "Routes", 15, bold=True)
        yield Text(left + 68, 28, which, 11, MUTED)
        columns, rows = (1, 1) if len(walks) == 1 else (2, 1) if len(walks) == 2 else (-(-len(walks) // 2), 2)
        width, height = (WIDTH - MARGIN - left + _GAP) / columns - _GAP, (_MAP.height + _GAP) / rows - _GAP
        for number, walk in enumerate(walks):
            x, y = left + number % columns * (width + _GAP), _MAP.y + number // columns * (height + _GAP)
            yield Box(x, y, width, height, stroke=GRID, radius=6)
            yield Text(x + 8, y + 16, _followers(walk, width - 16), 11, tip=words.listed(walk.machines, 40))
            plan = Plan(self._schedule, self._shown, self._points, Box(x, y + 18, width, height - 18), 18)
            yield from plan.walk(walk, 1.3)
            yield from plan.vertices(self._colours, set(), detailed=False)
            yield from plan.order(walk, 10)


def _followers(walk: Walk, room: float) -> str:
    """As many of the machines' names as fit."""
    names = [words.fitted(name, room / 2, 11) for name in walk.machines]
    note = f" (first {MOST_LEGS:,} legs)" if len(walk.legs) == MOST_LEGS else ""
    texts = (words.listed(names, count) + note for count in range(min(len(names), 20), 0, -1))
    fitting = next((text for text in texts if words.width(text, 11) <= room), words.listed(names, 1) + note)
    return words.fitted(fitting, room, 11)
