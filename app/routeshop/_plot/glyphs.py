"""The chart's signs. Work is a tall bar, travel a thin line and waiting a hatched bar, so colour is not needed."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from routeshop._plot import measure
from routeshop._plot.marks import Mark
from routeshop._plot.shapes import GRID, HATCH, INK, MUTED, RED, REST, WASH, WHITE, Box, Dot, Shape, Text
from routeshop._plot.timeline import ACTIVITY, Kind, Timeline


def badge(x: float, y: float, mark: Mark) -> list[Shape]:
    """The violation's number, by which the list below the chart explains it."""
    size = 9 if mark.number < 100 else 7
    return [
        Dot(x, y, 7.5, RED, WHITE, mark.tip),
        Text(x, y + 0.36 * size, str(mark.number), size, WHITE, "middle", True),
    ]


def glyph(kind: Kind, x: float, width: float, middle: float, height: float, colour: str, tip: str = "") -> Box:
    if kind == "travel":
        return Box(x, middle - 1, width, 2, colour, tip=tip)
    if kind == "wait":
        return Box(x, middle - height / 4, width, height / 2, HATCH, colour, 0.7, tip=tip)
    if kind == "break":
        return Box(x, middle - height / 3, width, height / 1.5, REST, INK, 0.8, radius=3, tip=tip)
    height *= 0.7 if kind == "mixed" else 1
    return Box(x, middle - height / 2, width, height, colour, WHITE if width > 3 else None, 0.7, tip=tip)


def legend(
    lines: Sequence[Timeline], marks: Sequence[Mark], bands: Sequence[tuple[str, str]], x: float, y: float
) -> Iterator[Shape]:
    """`bands` are the colours and the meanings of what lies behind the bars."""
    kinds = {bar.kind for line in lines for bar in line.bars} | {"work", "travel", "wait"}
    keys = [(glyph(kind, 0, 26, y - 4, 16, MUTED), name) for kind, name in ACTIVITY.items() if kind in kinds]
    keys += [(Box(0, y - 12, 26, 16, colour, GRID), meaning) for colour, meaning in bands]
    if any(mark.spots for mark in marks):
        keys.append((Box(0, y - 12, 26, 16, stroke=RED, weight=2), "Violation"))
    for box, name in keys:
        yield replace(box, x=x)
        if box.fill == WASH:
            yield Text(x + 13, y, "//", 11, MUTED, "middle", bold=True)
        yield Text(x + 32, y, name, 11, INK)
        x += 54 + measure.width(name, 11)
