"""What a picture is made of. Lengths are CSS pixels from the top left corner, and later shapes lie on top."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal, TypeAlias

Point: TypeAlias = tuple[float, float]
Anchor: TypeAlias = Literal["start", "middle", "end"]

WIDTH = 1200
MARGIN = 28
THINNEST = 0.8  # a box is never drawn narrower, so that no operation vanishes
HATCH = "hatch"  # a fill of diagonal lines
HATCH_STEP = 5

INK = "#1f2933"
MUTED = "#616e7c"
FAINT = "#cbd2d9"
GRID = "#e4e7eb"
WASH = "#f1f3f5"
CLOSED = "#d5dae0"
REST = "#fbe7a1"
WHITE = "#ffffff"
RED = "#c81e1e"  # violations, and nothing else
GREEN = "#17753f"
BLUE = "#1d5fa7"


@dataclass(frozen=True, slots=True)
class Box:
    x: float
    y: float
    width: float
    height: float
    fill: str | None = None
    stroke: str | None = None
    weight: float = 1
    radius: float = 0
    tip: str = ""


@dataclass(frozen=True, slots=True)
class Dot:
    x: float
    y: float
    radius: float
    fill: str
    stroke: str | None = None
    tip: str = ""


@dataclass(frozen=True, slots=True)
class Line:
    """A line through the points; a polygon if it is filled."""

    points: Sequence[Point]
    colour: str
    weight: float = 1
    filled: bool = False
    tip: str = ""


@dataclass(frozen=True, slots=True)
class Text:
    """One line of printable text on the baseline `y`, seen only once the chart is magnified `zoom` times."""

    x: float
    y: float
    text: str
    size: float = 12
    colour: str = INK
    anchor: Anchor = "start"
    bold: bool = False
    halo: bool = False
    zoom: float = 1
    tip: str = ""


@dataclass(frozen=True, slots=True)
class Group:
    """Shapes that the page's script finds by `role`. Only the page holds a hidden group."""

    role: str
    shapes: Sequence["Shape"]
    data: Mapping[str, str] = field(default_factory=dict)
    hidden: bool = False


Shape: TypeAlias = Box | Dot | Line | Text | Group


@dataclass(frozen=True)
class Panel:
    """A strip of the picture, `WIDTH` wide. `name` describes it to a screen reader."""

    name: str
    height: float
    shapes: Sequence[Shape]


def visible(shapes: Sequence[Shape]) -> Iterator[Box | Dot | Line | Text]:
    """The shapes of a still picture, in drawing order."""
    for shape in shapes:
        if isinstance(shape, Group):
            yield from visible([] if shape.hidden else shape.shapes)
        elif not isinstance(shape, Text) or shape.zoom <= 1:
            yield shape
