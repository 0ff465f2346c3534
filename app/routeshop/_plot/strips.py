"""A still picture cannot be zoomed, so a crowded chart is continued in strips, like lines of text."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from routeshop._plot.shapes import Box, Dot, Group, Shape, Text


@dataclass(frozen=True)
class Strip:
    """Number `part` of the strips from `left` to `right` that a chart fills when magnified `zoom` times."""

    left: float
    right: float
    zoom: float
    part: int

    def show(self, shapes: Sequence[Shape]) -> Iterator[Shape]:
        for shape in shapes:
            match shape:
                case Group(hidden=False):
                    yield from self.show(shape.shapes)
                case Box():
                    start, end = max(self._at(shape.x), self.left), min(self._at(shape.x + shape.width), self.right)
                    if start < end or (shape.width == 0 and self._holds(shape.x)):
                        yield replace(shape, x=start, width=max(end - start, 0))
                case Dot() if self._holds(shape.x):
                    yield replace(shape, x=self._at(shape.x))
                case Text() if self._holds(shape.x) and shape.zoom <= self.zoom:
                    yield replace(shape, x=self._at(shape.x), zoom=1)

    def _at(self, x: float) -> float:
        return self.left + (x - self.left) * self.zoom - self.part * (self.right - self.left)

    def _holds(self, x: float) -> bool:
        return self.left - 0.5 <= self._at(x) <= self.right + 0.5
