"""Shapes as SVG. All text passes through `element`'s attributes or `escape`."""

from collections.abc import Iterable, Sequence
from html import escape

from routeshop._plot.shapes import (
    HATCH,
    HATCH_STEP,
    MUTED,
    THINNEST,
    WHITE,
    WIDTH,
    Box,
    Dot,
    Group,
    Line,
    Panel,
    Shape,
    Text,
    visible,
)

_FONTS = "'DejaVu Sans', Verdana, sans-serif"
_HATCH_ID = "routeshop-hatch"
_HATCH = (
    f'<defs><pattern id="{_HATCH_ID}" width="{HATCH_STEP}" height="{HATCH_STEP}" patternUnits="userSpaceOnUse">'
    f'<rect width="{HATCH_STEP}" height="{HATCH_STEP}" fill="{WHITE}"/>'
    f'<path d="M-1 1L1 -1M0 {HATCH_STEP}L{HATCH_STEP} 0M{HATCH_STEP - 1} {HATCH_STEP + 1}l2 -2" '
    f'stroke="{MUTED}" stroke-width="0.7"/></pattern></defs>'
)


def still(panels: Sequence[Panel]) -> str:
    """The panels one above the other."""
    parts, top = [], 0.0
    for panel in panels:
        parts.append(_element("g", _markup(visible(panel.shapes)), transform=f"translate(0 {top:g})"))
        top += panel.height
    paper = _element("rect", width=WIDTH, height=top, fill=WHITE)
    return _root(panels[0].name, top, paper + "\n".join(parts))


def live(panel: Panel) -> str:
    """One panel, with the groups and hidden shapes that the page's script works on."""
    return _root(panel.name, panel.height, _markup(panel.shapes))


def _root(name: str, height: float, content: str) -> str:
    return _element(
        "svg",
        _HATCH + content,
        xmlns="http://www.w3.org/2000/svg",
        width=WIDTH,
        height=height,
        viewBox=f"0 0 {WIDTH} {height:g}",
        style="max-width:100%;height:auto",
        font_family=_FONTS,
        role="img",
        aria_label=name,
    )


def _markup(shapes: Iterable[Shape]) -> str:
    return "\n".join(map(_shape, shapes))


def _shape(shape: Shape) -> str:
    if isinstance(shape, Group):
        data = {f"data_{key}": value for key, value in shape.data.items()}
        return _element("g", _markup(shape.shapes), class_=shape.role, display="none" if shape.hidden else None, **data)
    tip = f"<title>{escape(shape.tip)}</title>" if shape.tip else ""
    match shape:
        case Box():
            return _box(shape, tip)
        case Dot():
            return _element("circle", tip, cx=shape.x, cy=shape.y, r=shape.radius, fill=shape.fill, stroke=shape.stroke)
        case Line():
            return _line(shape, tip)
        case Text():
            return _text(shape, tip)


def _box(box: Box, tip: str) -> str:
    return _element(
        "rect",
        tip,
        x=box.x,
        y=box.y,
        width=max(box.width, THINNEST),
        height=box.height,
        rx=box.radius or None,
        fill=f"url(#{_HATCH_ID})" if box.fill == HATCH else box.fill or "none",
        stroke=box.stroke,
        stroke_width=box.weight if box.stroke else None,
        data_width=box.width if box.width < THINNEST else None,
    )


def _line(line: Line, tip: str) -> str:
    points = " ".join(f"{x:.1f},{y:.1f}" for x, y in line.points)
    if line.filled:
        return _element("polygon", tip, points=points, fill=line.colour)
    return _element(
        "polyline",
        tip,
        points=points,
        fill="none",
        stroke=line.colour,
        stroke_width=line.weight,
        stroke_linejoin="round",
    )


def _text(text: Text, tip: str) -> str:
    halo = {"stroke": WHITE, "stroke_width": "3", "stroke_linejoin": "round", "paint_order": "stroke"}
    return _element(
        "text",
        tip + escape(text.text),
        x=text.x,
        y=text.y,
        font_size=text.size,
        fill=text.colour,
        text_anchor=None if text.anchor == "start" else text.anchor,
        font_weight="bold" if text.bold else None,
        pointer_events=None if tip else "none",
        data_zoom=text.zoom if text.zoom > 1 else None,
        display="none" if text.zoom > 1 else None,
        **(halo if text.halo else {}),
    )


def _element(tag: str, content: str = "", /, **attributes: str | float | None) -> str:
    """Numbers keep seven digits, which is a quarter of a pixel at the deepest zoom."""
    settings = "".join(
        f' {key.rstrip("_").replace("_", "-")}="{escape(value) if isinstance(value, str) else format(value, ".7g")}"'
        for key, value in attributes.items()
        if value is not None
    )
    return f"<{tag}{settings}>{content}</{tag}>" if content else f"<{tag}{settings}/>"
