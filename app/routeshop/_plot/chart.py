"""The Gantt chart."""

import json
import math
from collections.abc import Iterator, Mapping, Sequence
from itertools import groupby, pairwise

from routeshop._plot import measure
from routeshop._plot.axis import TICK_SIZE, Axis
from routeshop._plot.glyphs import badge, glyph, legend
from routeshop._plot.hours import Hours
from routeshop._plot.marks import Mark
from routeshop._plot.shapes import (
    CLOSED,
    FAINT,
    MARGIN,
    MUTED,
    RED,
    THINNEST,
    WASH,
    WHITE,
    WIDTH,
    Box,
    Group,
    Panel,
    Shape,
    Text,
)
from routeshop._plot.strips import Strip
from routeshop._plot.timeline import ACTIVITY, Bar, Timeline
from routeshop._words import Times

_DEEPEST_ZOOM = 256
_TOP = 26
_RIGHT = WIDTH - MARGIN - 8
_NAME_ROOM, _SITE_ROOM = 150, 110
_TIER, _MOST_TIERS = 11, 3  # the height of a line of site names above a row, and how many lines there may be
_MOST_STRIPS, _MOST_STRIP_ROWS = 4, 30


class Chart:
    """A row for each timeline. `colours` are those of the sites."""

    def __init__(
        self, lines: Sequence[Timeline], marks: Sequence[Mark], colours: Mapping[int, str], times: Times, hours: Hours
    ) -> None:
        self._hours = hours
        self._lines, self._marks, self._colours, self._times = lines, marks, colours, times
        self._roomy = len(lines) <= 12
        self._crowding = math.ceil(max(map(_name_widths, lines)) / 1000) if self._roomy else 1
        self._tiers = min(max(self._crowding, 1), _MOST_TIERS)
        self._row = 35 + _TIER * self._tiers if self._roomy else max(14, min(28, 760 // len(lines)))
        self._bar = 24 if self._roomy else self._row - 4
        self._size = 12 if self._row >= 18 else 10
        self._below_rows = _TOP + self._row * len(lines) + 2
        self._bottom = self._below_rows + hours.height + 4
        self._foot = 14 * (hours.has_days + (hours.now is not None))
        names = [*((line.machine, self._size) for line in lines), *((line.trade, 10) for line in lines)]
        widest = max(measure.width(*name) for name in [*names, *((each.name, 10) for each in hours.openings)])
        self._left = MARGIN + round(min(widest, _NAME_ROOM)) + 14
        work = [(bar.start, bar.end) for line in lines for bar in line.work]
        others = [time for line in lines for bar in line.bars for time in (bar.start, bar.end)]
        others += [time for mark in marks for spot in mark.spots for time in (spot.start, spot.end)]
        others += [] if hours.now is None else [hours.now]
        self.axis = Axis(work, others, self._left, _RIGHT, times, hours.nights)

    def panel(self, route_of: Sequence[int]) -> Panel:
        """`route_of` numbers each row's route as the network does."""
        rows = [Group("machine", list(self._machine(row)), {"shows": str(route)}) for row, route in enumerate(route_of)]
        frame = json.dumps([self._left, _RIGHT, _DEEPEST_ZOOM, THINNEST])
        shapes = [
            Group("timed", [*self._behind(), self._ticks(), *rows, *self._in_front()], {"frame": frame}),
            # The margins cover what zooming pushes out of the frame.
            Box(0, _TOP - 5, self._left - 9, self._bottom - _TOP + 12, WHITE),
            Box(_RIGHT + 9, _TOP - 5, WIDTH - _RIGHT - 9, self._bottom - _TOP + 12, WHITE),
            *self._names(),
            *self._legend(self._bottom + self._foot + 42),
        ]
        return Panel("Gantt chart", self._bottom + self._foot + 58, shapes)

    def strips(self) -> list[Panel]:
        """The chart for a still picture: in as many strips as it takes to name the sites, within limits."""
        count = min(-(-self._crowding // _MOST_TIERS), _MOST_STRIPS, _MOST_STRIP_ROWS // len(self._lines))
        if count <= 1:
            return [self.panel(range(len(self._lines)))]
        rows = [shape for row in range(len(self._lines)) for shape in self._machine(row)]
        right = WIDTH - _SITE_ROOM - 4  # the last stay's name needs room too
        zoom = count * (right - self._left) / (_RIGHT - self._left)
        timed = [*self._behind(), *self._grid(self.axis.ticks(zoom), zoom), *rows, *self._in_front()]
        strips = [[*Strip(self._left, right, zoom, part).show(timed), *self._names()] for part in range(count)]
        panels = [Panel("Part of the Gantt chart", self._bottom + self._foot + 34, shapes) for shapes in strips]
        return [*panels, Panel("The key to the chart", 24, list(self._legend(12)))]

    def _legend(self, y: float) -> Iterator[Shape]:
        bands = [(CLOSED, "Off shift or closed")] * self._hours.has_bands
        bands += [(WASH, "Compressed time, not to scale")] * bool(self.axis.breaks())
        return legend(self._lines, self._marks, bands, self._left, y)

    def _behind(self) -> Iterator[Shape]:
        for row in range(len(self._lines)):
            yield from self._hours.off_shift(row, self.axis, self._middle(row) - self._bar / 2, self._bar)
        yield from self._hours.rows(self.axis, self._below_rows, self._colours)
        yield from self._breaks()

    def _in_front(self) -> Iterator[Shape]:
        yield from self._hours.moments(self.axis, _TOP, self._bottom)
        yield from self._violations()

    def _middle(self, row: int) -> float:
        return _TOP + self._row * (row + 1) - self._bar / 2 - 2

    def _box(self, start: int, end: int) -> tuple[float, float]:
        x = self.axis(start)
        return x, self.axis(end) - x

    def _breaks(self) -> Iterator[Shape]:
        for start, end in self.axis.breaks():
            x, width = self._box(start, end)
            tip = f"Compressed time\n{self._when(start, end)}"
            yield Box(x, _TOP, width, self._bottom - _TOP, WASH, tip=tip)
            for y in (_TOP + 4, self._bottom + 3):
                yield Text(x + width / 2, y, "//", 11, MUTED, "middle", bold=True, zoom=8 / max(width, 0.01))

    def _ticks(self) -> Group:
        levels = [self.axis.ticks(1)]
        while 2 ** len(levels) < _DEEPEST_ZOOM and (len(levels) < 4 or levels[-1] != levels[-3]):
            levels.append(self.axis.ticks(2 ** len(levels)))
        rounded = [[(round(x, 3), label) for x, label in level] for level in levels]
        return Group("ticks", list(self._grid(levels[0], 1)), {"levels": json.dumps(rounded, separators=(",", ":"))})

    def _grid(self, ticks: Sequence[tuple[float, str]], zoom: float) -> Iterator[Shape]:
        for x, label in ticks:
            texts = (Text(x, y, label, TICK_SIZE, MUTED, "middle") for y in (_TOP - 8, self._bottom + 17))
            yield Group("tick", [Box(x, _TOP - 3, THINNEST / zoom, self._bottom - _TOP + 6, FAINT), *texts])

    def _tip(self, line: Timeline, bar: Bar) -> str:
        parts = [f"{line.machine}: {ACTIVITY[bar.kind]}", bar.place, bar.detail, self._when(bar.start, bar.end)]
        return "\n".join(filter(None, parts))

    def _when(self, start: int, end: int) -> str:
        return f"{self._times.at(start)} to {self._times.at(end)} (takes {self._times.span(end - start)})"

    def _names(self) -> Iterator[Shape]:
        for row, line in enumerate(self._lines):
            name = measure.fitted(line.machine, _NAME_ROOM, self._size)
            y = self._middle(row) + 0.36 * self._size
            yield Text(self._left - 13, y, name, self._size, anchor="end", tip=f"{line.machine}\n{line.summary}")
            if self._roomy and line.trade and not line.machine.startswith(line.trade):
                yield Text(self._left - 13, y + 13, measure.fitted(line.trade, _NAME_ROOM, 10), 10, MUTED, "end")
        yield from self._hours.names(self._left - 13, self._below_rows, _NAME_ROOM)

    def _machine(self, row: int) -> Iterator[Shape]:
        line, middle = self._lines[row], self._middle(row)
        for kind in ("travel", "wait", "break"):
            boxes = [
                glyph(bar.kind, *self._box(bar.start, bar.end), middle, self._bar, MUTED, self._tip(line, bar))
                for bar in line.bars
                if bar.kind == kind
            ]
            if boxes or kind != "break":
                yield Group(kind, boxes)
        yield Group("work", list(self._work(line, middle)))
        if self._roomy:
            yield from self._sites(line, middle - self._bar / 2 - 4)

    def _work(self, line: Timeline, middle: float) -> Iterator[Shape]:
        """Bars that overlap share the row's height, so that neither hides the other."""
        work = line.work
        lanes = [0] * len(work)
        for index, (bar, later) in enumerate(pairwise(work)):
            if later.start < bar.end:
                lanes[index] = lanes[index] or -1
                lanes[index + 1] = -lanes[index]
        for bar, lane in zip(work, lanes, strict=True):
            x, width = self._box(bar.start, bar.end)
            y, height = middle + lane * self._bar / 4, self._bar / (1 + abs(lane))
            colour = self._colours.get(-1 if bar.site is None else bar.site, MUTED)
            yield glyph(bar.kind, x, width, y, height, colour, self._tip(line, bar))
            size = min(10, height - 1)
            label = measure.fitted(bar.label, width - 6 if width >= 56 else 140, size)
            zoom = (measure.width(label, size) + 4) / max(width, 1e-9)
            if zoom <= _DEEPEST_ZOOM and size >= 8:
                yield Text(x + width / 2, y + 0.36 * size, label, size, WHITE, "middle", zoom=zoom)

    def _sites(self, line: Timeline, y: float) -> Iterator[Shape]:
        """The name of its site above each stay with work. Crowded names take turns on several lines."""
        firsts = _stays(line)
        edges = [
            *(self.axis(bar.start) for bar in firsts),
            *[_RIGHT + 8 if self._crowding <= _MOST_TIERS else WIDTH] * self._tiers,
        ]
        for number, bar in enumerate(firsts):
            x, limit = edges[number], edges[number + self._tiers]
            room = limit - x - 6
            name = measure.fitted(bar.place, room if room >= 44 and self._crowding <= _MOST_TIERS else _SITE_ROOM, 10)
            zoom = (measure.width(name, 10) + 5) / max(limit - x, 1e-9)
            colour = MUTED if self._tiers == 1 or bar.site is None else self._colours[bar.site]
            if zoom <= _DEEPEST_ZOOM:
                yield Text(x, y - _TIER * ((-1 - number) % self._tiers), name, 10, colour, zoom=zoom)

    def _violations(self) -> Iterator[Shape]:
        badges: list[Shape] = []
        taken: set[tuple[int | None, int]] = set()
        for mark in self._marks:
            for spot in mark.spots:
                x, width = self._box(spot.start, spot.end)
                top = _TOP if spot.row is None else self._middle(spot.row) - self._bar / 2 - 1
                height = self._bottom - _TOP if spot.row is None else self._bar + 2
                yield Box(x, top, width, height, stroke=RED, weight=2, tip=mark.tip)
                centre, step = x + width / 2, -15 if x > (self._left + _RIGHT) / 2 else 15
                for _ in range(4):  # a few badges step aside for each other; in a flood they pile up
                    if not any((spot.row, round(centre) + near) in taken for near in range(-13, 14)):
                        break
                    centre += step
                taken.add((spot.row, round(centre)))
                y = top + 8 if spot.row is None else top + height if self._roomy else top + height / 2
                badges += badge(centre, y, mark)
        yield Group("badges", badges)


def _stays(line: Timeline) -> list[Bar]:
    """The first bar of work at each site in turn."""
    return [next(bars) for _, bars in groupby(line.work, key=lambda bar: bar.site)]


def _name_widths(line: Timeline) -> float:
    """The pixels that the names of the row's sites want. Stays are unevenly spaced, so that is more than their sum."""
    return sum(1.25 * min(measure.width(bar.place, 10), _SITE_ROOM) + 8 for bar in _stays(line))
