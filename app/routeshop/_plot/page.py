"""The HTML page. Names never enter its script or style, and its policy lets nothing else run or load."""

from base64 import b64encode
from bisect import bisect_left
from hashlib import sha256
from html import escape
from importlib.resources import files

from routeshop._explain import explanation
from routeshop._plot import svg
from routeshop._plot.chart import Chart
from routeshop._plot.heading import tally
from routeshop._plot.marks import Mark
from routeshop._plot.picture import Picture
from routeshop._plot.timeline import ACTIVITY, Bar, Timeline
from routeshop._words import Times, printable

_CONTROLS = """<div id="controls" hidden>
<button id="zoom-in">Zoom in</button><button id="zoom-out">Zoom out</button><button id="zoom-reset">Show all</button>
<output id="zoom"></output><input id="pan" type="range" min="0" max="1" step="0.0001" aria-label="Move in time">
<span>Point for details · Ctrl + wheel or double-click to zoom · drag to move</span>
</div>"""
_COLUMNS = "".join(f"<th>{name}</th>" for name in ("From", "To", "Takes", "Activity", "Place", "Details"))


def page(picture: Picture) -> str:
    style, script = (files(__package__).joinpath(name).read_text("utf-8") for name in ("page.css", "page.js"))
    digest = b64encode(sha256(script.encode()).digest()).decode()
    policy = f"default-src 'none'; style-src 'unsafe-inline'; script-src 'sha256-{digest}'"
    chart = picture.chart
    parts = [
        '<!DOCTYPE html>\n<html lang="en">\n<head>\n<meta charset="utf-8">',
        f'<meta http-equiv="Content-Security-Policy" content="{policy}">',
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        f"<title>{escape(picture.title)}</title>\n<style>{style}</style>\n</head>\n<body>",
        f"<header>{svg.live(picture.heading)}</header>",
        f'{_CONTROLS}\n<div id="chart">{svg.live(chart.panel(picture.walk_of))}</div>' if chart else "",
        _violations(picture),
        _why(picture),
        f'<div id="network">{"".join(map(svg.live, picture.network))}</div>',
        _itineraries(picture),
        _reading(picture),
        f'<div id="tip" role="tooltip" hidden></div>\n<script>{script}</script>\n</body>\n</html>\n',
    ]
    return "\n".join(filter(None, parts))


def _violations(picture: Picture) -> str:
    if not picture.marks:
        return ""
    items = "\n".join(
        f"<li><b>{mark.rule}</b> {escape(mark.message)}{_finder(mark, picture.chart)}</li>" for mark in picture.marks
    )
    return (
        f'<section id="violations"><h2>Violations</h2><p>{tally(picture.judged.verdict)}</p><ol>{items}</ol></section>'
    )


def _why(picture: Picture) -> str:
    title, *reasons = map(escape, explanation(picture.judged))
    return f'<section id="why"><h2>{title}</h2><ul>{"".join(f"<li>{reason}</li>" for reason in reasons)}</ul></section>'


def _reading(picture: Picture) -> str:
    meanings = picture.judged.background.findings.meanings
    items = "".join(f"<li>{escape(printable(line, 1000))}</li>" for line in meanings)
    return f'<section id="reading"><h2>How the tables were read</h2><ul>{items}</ul></section>' if meanings else ""


def _finder(mark: Mark, chart: Chart | None) -> str:
    """A button that zooms to the violation."""
    if not (chart and mark.spots):
        return ""
    spot = mark.spots[0]
    return f'<button data-focus="[{chart.axis(spot.start):.3f},{chart.axis(spot.end):.3f}]">Show</button>'


def _itineraries(picture: Picture) -> str:
    if not picture.timelines:
        return ""
    warning = "" if picture.judged.verdict.valid else ' <b class="fault">The solution is invalid.</b>'
    tables = "\n".join(
        f'<details{" open" * (row == 0)} data-shows="{picture.walk_of[row]}">'
        f"<summary><b>{escape(line.machine)}</b> <span>{escape(line.summary)}</span></summary>"
        f"<button>Print this itinerary</button>{warning}<table><thead><tr>{_COLUMNS}</tr></thead>"
        f"<tbody>{_steps(line, row, picture.marks, picture.judged.times)}</tbody></table></details>"
        for row, line in enumerate(picture.timelines)
    )
    title = f"Itinerary of each {escape(picture.judged.background.word)}"
    return f'<section id="itineraries"><h2>{title}</h2>{tables}</section>'


def _steps(line: Timeline, row: int, marks: list[Mark], times: Times) -> str:
    """A violation is noted at the last step that has begun by then."""
    faults: dict[int, list[int]] = {}
    starts = [bar.start for bar in line.bars]
    for mark in marks:
        for spot in mark.spots:
            if spot.row == row:
                faults.setdefault(max(bisect_left(starts, spot.start + 1) - 1, 0), []).append(mark.number)
    return "\n".join(_step(bar, faults.get(index, []), times) for index, bar in enumerate(line.bars))


def _step(bar: Bar, faults: list[int], times: Times) -> str:
    when = times.at(bar.start), times.at(bar.end), times.span(bar.end - bar.start)
    note = f' <b class="fault">violation {", ".join(map(str, faults))}</b>' if faults else ""
    cells = "</td><td>".join([*when, ACTIVITY[bar.kind], escape(bar.place), escape(bar.detail) + note])
    return f'<tr class="{bar.kind}"><td>{cells}</td></tr>'
