"""Lines cut to a frame, and arrowheads on them."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np

from routeshop._plot.shapes import Box, Line, Point


def holds(frame: Box, point: Point) -> bool:
    return frame.x <= point[0] <= frame.x + frame.width and frame.y <= point[1] <= frame.y + frame.height


def clipped(points: Sequence[Point], frame: Box) -> list[list[Point]]:
    """The pieces of the line through the points that lie within the frame."""
    pieces: list[list[Point]] = []
    for start, end in pairwise(points):
        ends = (start, end) if holds(frame, start) and holds(frame, end) else _inside(start, end, frame)
        if ends and pieces and pieces[-1][-1] == ends[0]:
            pieces[-1].append(ends[1])
        elif ends:
            pieces.append(list(ends))
    return pieces


def _inside(start: Point, end: Point, frame: Box) -> tuple[Point, Point] | None:
    first, last = 0.0, 1.0
    for origin, target, low, size in zip(start, end, (frame.x, frame.y), (frame.width, frame.height), strict=True):
        if origin != target:
            enters, leaves = sorted((side - origin) / (target - origin) for side in (low, low + size))
            first, last = max(first, enters), min(last, leaves)
        elif not low <= origin <= low + size:
            return None
    if first >= last:
        return None

    def at(share: float) -> Point:
        return start[0] + share * (end[0] - start[0]), start[1] + share * (end[1] - start[1])

    return at(first), end if last == 1 else at(last)


def arrow(points: Sequence[Point], size: float, colour: str, share: float = 0.62) -> Iterator[Line]:
    """An arrowhead at that share of a line's length, unless the line is too short for one."""
    along = np.cumsum([0, *(math.dist(*pair) for pair in pairwise(points))])
    if along[-1] < 3 * size:
        return
    back, tip = (
        complex(*(np.interp(share * along[-1] + step, along, values) for values in zip(*points, strict=True)))
        for step in (-size, size)
    )
    wing = (tip - back) * 0.36j
    yield Line([(corner.real, corner.imag) for corner in (tip, back + wing, back - wing)], colour, filled=True)
