"""Room for names on a map. No label covers another, or a vertex."""

import math
from collections.abc import Iterator

import numpy as np

from routeshop._plot import measure
from routeshop._plot.shapes import WHITE, Box, Line, Point, Shape, Text

_SIDES = ((0, -1), (0, 1), (1, 0), (-1, 0), (1, -1), (-1, -1), (1, 1), (-1, 1))
_ANGLES = np.linspace(0, 2 * math.pi, 24, endpoint=False)
_REACHES = (12, 20, 30, 42, 56, 72, 90, 112)


class Labels:
    def __init__(self, frame: Box) -> None:
        self._frame = frame
        self._taken = np.zeros((0, 4))

    def keep_clear(self, x: float, y: float, wide: float, high: float) -> None:
        """The rectangle that reaches so far from the point to each side."""
        self._taken = np.vstack([self._taken, (x - wide, y - high, x + wide, y + high)])

    def beside(self, point: Point, radius: float, text: str, size: float, colour: str) -> list[Shape]:
        """The text on the first side of the point where it covers nothing, if there is one."""
        wide, high = _half_size(text, size)
        frame = self._frame
        for across, down in _SIDES:
            gap = radius * (0.7 if across and down else 1) + 1.5
            x = min(max(point[0] + across * (gap + wide), frame.x + wide + 2), frame.x + frame.width - wide - 2)
            y = point[1] + down * (gap + high)
            if self._is_free(x, y, wide, high):
                return [self._put(x, y, text, size, colour)]
        return []

    def over(self, point: Point, text: str, size: float, colour: str) -> list[Shape]:
        """The text on a white patch around the point, if there is room."""
        (x, y), (wide, high) = point, _half_size(text, size)
        if not self._is_free(x, y, wide, high):
            return []
        return [Box(x - wide, y - high, 2 * wide, 2 * high, WHITE), self._put(x, y, text, size, colour)]

    def apart(self, point: Point, radius: float, text: str, size: float, colour: str) -> list[Shape]:
        """The text in the nearest free room, with a line to its point that runs through nothing else if it can."""
        wide, high = _half_size(text, size)
        best: tuple[float, Point, Point] | None = None
        for reach, (across, down) in _offsets():
            if best and best[0] <= reach:
                break
            end = point[0] + across * (radius + reach), point[1] + down * (radius + reach)
            centre = end[0] + wide * _side(across), end[1] + high * _side(down)
            if self._is_free(*centre, wide, high):
                start = point[0] + 1.5 * across * radius, point[1] + 1.5 * down * radius
                cost = reach + 40 * self._crossed(start, end)
                best = min(best or (math.inf, end, centre), (cost, end, centre))
        if best is None:
            return []
        _, end, centre = best
        share = radius / math.dist(point, end)
        start = point[0] + share * (end[0] - point[0]), point[1] + share * (end[1] - point[1])
        for x, y in np.linspace(start, end, 2 + int(math.dist(start, end) / 9))[1:-1]:
            self.keep_clear(x, y, 0.5, 0.5)
        return [Line([start, end], colour, 0.7), self._put(*centre, text, size, colour)]

    def _put(self, x: float, y: float, text: str, size: float, colour: str) -> Text:
        self.keep_clear(x, y, *_half_size(text, size))
        return Text(x, y + 0.36 * size, text, size, colour, "middle", halo=True)

    def _is_free(self, x: float, y: float, wide: float, high: float) -> bool:
        frame, (left, top, right, bottom) = self._frame, self._taken.T
        inside = wide <= x - frame.x <= frame.width - wide and high <= y - frame.y <= frame.height - high
        return inside and not ((x - wide < right) & (left < x + wide) & (y - high < bottom) & (top < y + high)).any()

    def _crossed(self, start: Point, end: Point) -> int:
        x, y = np.linspace(start, end, 12).T[:, :, None]
        left, top, right, bottom = self._taken.T
        return int(((left < x) & (x < right) & (top < y) & (y < bottom)).any(axis=0).sum())


def _half_size(text: str, size: float) -> tuple[float, float]:
    return measure.width(text, size) / 2 + 1, size / 2 + 1


def _offsets() -> Iterator[tuple[float, Point]]:
    return ((reach, (math.cos(angle), math.sin(angle))) for reach in _REACHES for angle in _ANGLES)


def _side(direction: float) -> float:
    """A line that arrives nearly sideways meets the label's end; a steep one meets its middle."""
    return min(max(2.5 * direction, -1), 1)
