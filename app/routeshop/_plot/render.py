"""A solution as a picture. The same input gives the same bytes, and nothing is printed or kept."""

from html import escape
from typing import Literal

from routeshop._judged import Judged
from routeshop._plot import svg
from routeshop._plot.page import page
from routeshop._plot.picture import Picture
from routeshop._plot.png import png
from routeshop._words import Times, counted, printable
from routeshop_checker import InputError, Solution
from routeshop_checker._internal import compile_problem, revalidated

_MOST_ROUTES = 20
_MOST_STAYS = 12


def render(judged: Judged, kind: Literal["svg", "png", "html"]) -> tuple[bytes, list[str]]:
    """The file's bytes, and notes on what it cannot show."""
    picture = Picture(judged)
    if kind == "png":
        return png(picture.panels())
    return (page(picture) if kind == "html" else svg.still(picture.panels()) + "\n").encode(), []


def notebook_html(solution: Solution, times: Times | None = None) -> str:
    """The picture, without scripts or styles. It is checked afresh, as a solution may have been edited."""
    instance = solution._instance
    if instance is None:
        return _claims(solution, "To check and draw it, pass it with its instance to routeshop.plot.")
    try:
        judged = Judged.of(compile_problem(instance), revalidated(solution), times)
    except InputError as error:
        return _claims(solution, str(error))
    return _cell(svg.still(Picture(judged).panels()))


def _claims(solution: Solution, reason: str) -> str:
    """What a solution says of itself. Without its instance even the lengths of its operations are unknown."""
    rows = [
        ("Jobs", "no start times" if solution.starts is None else len(solution.starts)),
        ("Claimed status", solution.status),
        ("Claimed makespan", solution.makespan),
        ("Claimed lower bound", solution.lower_bound),
    ]
    routes = list((solution.routes or {}).items())
    for machine, stays in routes[:_MOST_ROUTES]:
        names = [printable(vertex, 30) for _, vertex, _ in stays[:_MOST_STAYS]]
        rows.append((printable(machine), " → ".join(names + ["…"] * (len(stays) > _MOST_STAYS))))
    if len(routes) > _MOST_ROUTES:
        rows.append(("…", counted(len(routes) - _MOST_ROUTES, "more route")))
    cells = "".join(
        f'<tr><th>{escape(name)}</th><td style="text-align:left">{escape(str(value))}</td></tr>'
        for name, value in rows
        if value is not None
    )
    note = f"<b>Solution, not checked.</b> {escape(printable(reason, 400))}"
    return _cell(f"<p>{note}</p><table>{cells}</table>")


def _cell(content: str) -> str:
    """The classes keep a notebook from reading dollar signs in names as mathematics."""
    return f'<div class="tex2jax_ignore mathjax_ignore">{content}</div>'
