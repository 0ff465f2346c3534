"""Shapes as PNG. Pillow does not smooth edges, so each panel is painted large and then reduced."""

import io
from collections.abc import Sequence

from PIL import Image, ImageDraw

from routeshop._plot.fonts import Fonts
from routeshop._plot.measure import wrapped
from routeshop._plot.shapes import (
    HATCH,
    HATCH_STEP,
    MARGIN,
    MUTED,
    THINNEST,
    WHITE,
    WIDTH,
    Box,
    Dot,
    Line,
    Panel,
    Text,
    visible,
)

_SCALE = 3
_REDUCTION = 2
_BEFORE_ANCHOR = {"start": 0, "middle": 0.5, "end": 1}


def png(panels: Sequence[Panel]) -> tuple[bytes, list[str]]:
    """The panels one above the other, and any note on missing fonts, which the picture shows too.

    A palette takes a third of the bytes of true colour.
    """
    fonts = Fonts(shape.text for panel in panels for shape in visible(panel.shapes) if isinstance(shape, Text))
    notes = list(filter(None, [fonts.note()]))
    for line in (line for note in notes for line in wrapped(f"Note: {note}.", WIDTH - 2 * MARGIN, 11, 2)):
        panels = [*panels, Panel("A note on fonts", 22, [Text(MARGIN, 11, line, 11, MUTED)])]
    strips = [_Painter(panel, fonts).paint().reduce(_REDUCTION) for panel in panels]
    picture = Image.new("RGB", (strips[0].width, sum(strip.height for strip in strips)))
    top = 0
    for strip in strips:
        picture.paste(strip, (0, top))
        top += strip.height
    output = io.BytesIO()
    picture.quantize(method=Image.Quantize.MAXCOVERAGE, dither=Image.Dither.NONE).save(output, "PNG", dpi=(144, 144))
    return output.getvalue(), notes


def _pixels(length: float) -> int:
    return round(length * _SCALE)


class _Painter:
    def __init__(self, panel: Panel, fonts: Fonts) -> None:
        self._panel, self._fonts = panel, fonts
        self._image = Image.new("RGB", (_pixels(WIDTH), _pixels(panel.height)), WHITE)
        self._draw = ImageDraw.Draw(self._image)

    def paint(self) -> Image.Image:
        for shape in visible(self._panel.shapes):
            match shape:
                case Box():
                    self._box(shape)
                case Dot():
                    self._dot(shape)
                case Line():
                    self._line(shape)
                case Text():
                    self._text(shape)
        return self._image

    def _box(self, box: Box) -> None:
        left, top, bottom = _pixels(box.x), _pixels(box.y), _pixels(box.y + box.height)
        right = _pixels(box.x + max(box.width, THINNEST))
        if box.fill == HATCH:
            self._hatch(left, top, right, bottom)
        elif box.fill:
            self._draw.rounded_rectangle((left, top, right - 1, bottom - 1), _pixels(box.radius), box.fill)
        if box.stroke:
            pen = _pixels(box.weight)
            outline = (left - pen // 2, top - pen // 2, right - 1 + (pen + 1) // 2, bottom - 1 + (pen + 1) // 2)
            self._draw.rounded_rectangle(outline, _pixels(box.radius), outline=box.stroke, width=pen)

    def _hatch(self, left: int, top: int, right: int, bottom: int) -> None:
        height, step = bottom - top, _pixels(HATCH_STEP)
        patch = Image.new("RGB", (right - left, height), WHITE)
        draw = ImageDraw.Draw(patch)
        for x in range(-(left % step), right - left + height, step):
            draw.line((x, 0, x - height, height), MUTED, 2)
        self._image.paste(patch, (left, top))

    def _dot(self, dot: Dot) -> None:
        corners = [_pixels(centre + side * dot.radius) for side in (-1, 1) for centre in (dot.x, dot.y)]
        self._draw.ellipse(corners, dot.fill, dot.stroke, _SCALE)

    def _line(self, line: Line) -> None:
        points = [(_pixels(x), _pixels(y)) for x, y in line.points]
        if line.filled:
            self._draw.polygon(points, line.colour)
        elif points:
            self._draw.line(points, line.colour, _pixels(line.weight), joint="curve")

    def _text(self, text: Text) -> None:
        runs = list(self._fonts.runs(text.text, text.size * _SCALE, text.bold))
        widths = [face.getlength(run) for run, face in runs]
        x, halo = _pixels(text.x) - _BEFORE_ANCHOR[text.anchor] * sum(widths), _pixels(1.5) if text.halo else 0
        for (run, face), width in zip(runs, widths, strict=True):
            self._draw.text(
                (round(x), _pixels(text.y)), run, text.colour, face, "ls", stroke_width=halo, stroke_fill=WHITE
            )
            x += width
