"""The network in a frame, with a small copy for each of the commonest routes. A crowded area gets a view of its own."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from string import ascii_uppercase

import numpy as np

from routeshop._day.routes import MOST_LEGS
from routeshop._plot import measure
from routeshop._plot.geography import scale_bar
from routeshop._plot.layout import Floats
from routeshop._plot.network import Network
from routeshop._plot.plan import Plan
from routeshop._plot.shapes import FAINT, GRID, MARGIN, MUTED, WIDTH, Box, Group, Line, Panel, Shape, Text
from routeshop._plot.walks import Walk
from routeshop._words import counted, listed

_USED = "#9aa5b1"
_GAP = 10
_ROOM = WIDTH - 2 * MARGIN
_FEW_SITES = 16  # of more, the frame takes the whole width and the routes stand below it
_MOST_BESIDE, _MOST_BELOW = 6, 12
_MOST_TIMES = 24
_MOST_ONE_WAY = 400


def views(network: Network, faulty: set[int]) -> list[Panel]:
    """`faulty` holds the vertices at which a violation happens."""
    crowds = dict(zip(ascii_uppercase, network.crowds(), strict=False))
    whole = np.array([network.points.min(axis=0), network.points.max(axis=0)])
    overview = _View(network, whole, crowds).panel("Map" if network.is_map else "Network", faulty)
    return [overview, *(_View(network, area, {}).panel(f"Area {name}", faulty) for name, area in crowds.items())]


class _View:
    """What lies between the two corners of `area`. The sites in `crowds` are named in other views."""

    def __init__(self, network: Network, area: Floats, crowds: dict[str, Floats]) -> None:
        self._network, self._area, self._crowds = network, area, crowds
        self._elsewhere = {vertex for crowd in crowds.values() for vertex in self._within(crowd)}
        self._wide = len(network.schedule.sites.keys() & self._within(area) - self._elsewhere) > _FEW_SITES
        size = (_ROOM, self._height(_ROOM, 420, 900)) if self._wide else (560, 420)
        self._frame = Box(MARGIN, 40, *size, stroke=GRID, radius=6)

    def panel(self, title: str, faulty: set[int]) -> Panel:
        network, frame = self._network, self._frame
        plan = Plan(network, self._area, replace(frame, height=frame.height - 18), 34, self._elsewhere)
        routes = (
            Group("route", list(plan.walk(walk, 2.5)), {"route": str(number)}, hidden=True)
            for number, walk in enumerate(network.walks)
        )
        colour, weight = (_USED, 2) if len(network.used) <= 2 * _MOST_TIMES else (FAINT, 1.2)
        one_way = (network.edges or network.used)[:_MOST_ONE_WAY] if network.schedule.roads.one_way else []
        copies = list(self._copies())
        shapes = [
            *_title(MARGIN, 28, title, self._key(bool(faulty))),
            Text(MARGIN + 8, frame.y + frame.height - 7, self._caption(), 10, MUTED),
            frame,
            *(line for edge in network.edges for line in plan.lines(edge, GRID, 1.2)),
            *(line for walk in network.walks for line in plan.lines(walk.vertices, colour, weight)),
            Group("one-way", [arrow for edge in one_way for arrow in plan.one_way(*edge)]),
            *routes,
            *(self._scale(plan) if network.is_map else []),
            *(shape for name, crowd in self._crowds.items() for shape in plan.outline(crowd, f"Area {name}")),
            *plan.vertices(faulty, detailed=True),
            *plan.names(),
            *(shape for edge in self._timed_edges() for shape in plan.travel_time(*edge)),
            *copies,
        ]
        bottom = max(box.y + box.height for box in (frame, *copies) if isinstance(box, Box))
        return Panel(f"{title}, and the routes", bottom + MARGIN, shapes)

    def _within(self, area: Floats) -> set[int]:
        points = self._network.points
        return set(np.array(self._network.shown)[((area[0] <= points) & (points <= area[1])).all(axis=1)].tolist())

    def _height(self, width: float, least: int, most: int) -> int:
        """That of a frame in which the area fills the width, within bounds."""
        across, down = self._area[1] - self._area[0]
        return int(np.clip(width * down / max(across, 1e-9) + 60, least, most))

    def _key(self, faults: bool) -> str:
        schedule = self._network.schedule
        key = "north is up" if self._network.is_map else "laid out from travel times"
        key += "; ■ depot, ● site" + " (jobs)" * (max(schedule.sites.values(), default=0) > 1)
        return key + ", ▸ one way" * bool(schedule.roads.one_way) + ", ringed at a violation" * faults

    def _caption(self) -> str:
        network = self._network
        roads, coordinates = network.schedule.roads, network.schedule.coordinates
        text = f"{counted(len(roads.names), 'vertex', 'vertices')}, {counted(roads.count, 'road')}"
        if roads.count:
            text += "; those in use are darker" if network.whole else "; only those in use are drawn"
        if network.is_map and (guessed := sum(vertex not in coordinates for vertex in network.shown)):
            text += f"; {guessed:,} without coordinates placed by travel time"
        elif coordinates and not network.is_map:
            text += "; too few coordinates for a map"
        return text

    def _scale(self, plan: Plan) -> Iterator[Shape]:
        length, label = scale_bar(plan.scale)
        left, y = self._frame.x + 10, self._frame.y + 18
        plan.labels.keep_clear(left, y - 4, length + 60, 10)
        yield Line([(left, y - 5), (left, y), (left + length, y), (left + length, y - 5)], MUTED)
        yield Text(left + length + 6, y + 1, label, 10, MUTED)

    def _timed_edges(self) -> list[tuple[int, int]]:
        """The edges that are labelled with their travel times: all, those in use, or none, as there is room."""
        edges = self._network.edges
        if len(edges) > _MOST_TIMES:
            edges = sorted(set(self._network.used).intersection(edges))
        return edges if len(edges) <= _MOST_TIMES else []

    def _copies(self) -> Iterator[Shape]:
        walks, count = self._network.walks[: _MOST_BELOW if self._wide else _MOST_BESIDE], self._network.walk_count
        if not any(walk.legs for walk in walks):
            return
        frames = self._frames(len(walks))
        which = f"{len(walks)} of {count} different ones" if count > len(walks) else "stops in their order"
        yield from _title(frames[0].x, frames[0].y - 12, "Routes", which)
        for walk, box in zip(walks, frames, strict=True):
            yield replace(box, stroke=GRID, radius=6)
            yield Text(box.x + 8, box.y + 16, _followers(walk, box.width - 16), 11, tip=listed(walk.machines, 40))
            inner = Box(box.x, box.y + 18, box.width, box.height - 18)
            plan = Plan(self._network, self._area, inner, 18, self._elsewhere)
            yield from plan.walk(walk, 1.3)
            yield from plan.vertices(set(), detailed=False)
            yield from plan.order(walk, 9 if self._wide else 10)

    def _frames(self, count: int) -> Sequence[Box]:
        frame = self._frame
        if self._wide:
            columns, left, top = 2 if count in (1, 2, 4) else 3, frame.x, frame.y + frame.height + 44
            height: float = self._height(_ROOM / columns, 200, _ROOM // columns + 20)
        else:
            columns, rows = (count, 1) if count <= 2 else (-(-count // 2), 2)
            left, top, height = frame.x + frame.width + 2 * _GAP, frame.y, (frame.height + _GAP) / rows - _GAP
        across = (WIDTH - MARGIN - left + _GAP) / columns
        cells = (divmod(number, columns) for number in range(count))
        return [
            Box(left + column * across, top + row * (height + _GAP), across - _GAP, height) for row, column in cells
        ]


def _title(x: float, y: float, name: str, remark: str) -> list[Shape]:
    return [Text(x, y, name, 15, bold=True), Text(x + measure.width(name, 15, True) + 12, y, remark, 11, MUTED)]


def _followers(walk: Walk, room: float) -> str:
    """As many of the machines' names as fit."""
    names = [measure.fitted(name, room / 2, 11) for name in walk.machines]
    note = f" (first {MOST_LEGS:,} legs)" if len(walk.legs) == MOST_LEGS else ""
    texts = (listed(names, count) + note for count in range(min(len(names), 20), 0, -1))
    fitting = next((text for text in texts if measure.width(text, 11) <= room), listed(names, 1) + note)
    return measure.fitted(fitting, room, 11)
