"""The JSON answers of routers: OSRM's table, OpenRouteService's matrix and Valhalla's matrix. All are in seconds."""

from decimal import Decimal
from typing import Any

import numpy as np

from routeshop._formats import durations, travel
from routeshop._formats.names import quoted
from routeshop._formats.source import Source
from routeshop_checker import InputError
from routeshop_checker._internal import MAX_MATRIX_VERTICES

_ANSWER_KEYS = {"durations", "sources_to_targets"}


def is_answer(document: dict[str, Any]) -> bool:
    failed = ("code" in document and "message" in document) or "error" in document
    return "depot" not in document and (failed or bool(document.keys() & {*_ANSWER_KEYS, "distances"}))


def router_fields(document: dict[str, Any], source: Source) -> dict[str, Any]:
    if document.get("code", "Ok") != "Ok" or "error" in document:
        cause = str(document.get("message") or document.get("error") or document["code"])[:200]
        raise InputError(f"this is a router's answer, but it reports a failure: {cause!r}")
    if not document.keys() & _ANSWER_KEYS:
        raise InputError("this is a router's answer with distances only; ask it for durations")
    key = "durations" if "durations" in document else "sources_to_targets"
    rows = _square(_valhalla(document[key]) if key == "sources_to_targets" else document[key], key)
    _check_same_points(document)
    grid, known = np.zeros((len(rows), len(rows)), dtype=np.int64), {None: travel.CLOSED}
    for tail, row in enumerate(rows):
        for head, time in enumerate(row):
            if time not in known and tail != head:
                with source.ledger.collecting():
                    known[time] = durations.steps(time, "s", f"{key}[{tail}][{head}]", source, travel=True)
        grid[tail] = [known.get(time, 1) for time in row]
    np.fill_diagonal(grid, 0)
    router = "Valhalla" if key != "durations" else "OpenRouteService" if "metadata" in document else "OSRM"
    source.ledger.unnamed = True
    source.ledger.read.append(
        f"a matrix from {router}: {key!r} as travel times in seconds between {len(rows)} vertices, "
        "named by their positions, counted from 0"
    )
    if others := [other for other in document if other not in (key, "code")]:
        source.ledger.ignored.append(f"the keys {quoted(others)}")
    if (grid < 0).any():
        source.ledger.note("null was read as no road")
    return travel.matrix_fields([str(position) for position in range(len(rows))], grid, source)


def _valhalla(answer: object) -> object:
    """Its short form has `durations`. The long one has an object for each pair, in rows or in one list."""
    if isinstance(answer, dict):
        return answer.get("durations")
    if not isinstance(answer, list):
        return None
    pairs = [pair for row in answer for pair in (row if isinstance(row, list) else [row])]
    if not all(isinstance(pair, dict) and "time" in pair for pair in pairs):
        raise InputError("sources_to_targets: each pair must be an object with the key 'time'")
    if not all(type(pair.get(key)) is int for pair in pairs for key in ("from_index", "to_index")):
        return [[pair["time"] for pair in row] if isinstance(row, list) else None for row in answer]
    times = {(pair["from_index"], pair["to_index"]): pair["time"] for pair in pairs}
    span = range(len({tail for tail, _ in times}))
    if len(span) ** 2 != len(pairs) or times.keys() != {(tail, head) for tail in span for head in span}:
        return None
    return [[times[tail, head] for head in span] for tail in span]


def _square(rows: object, key: str) -> list[list[Any]]:
    if not (rows and isinstance(rows, list) and all(isinstance(row, list) and len(row) == len(rows) for row in rows)):
        raise InputError(f"{key}: the matrix must be square; ask the router for all pairs of one list of sites")
    if len(rows) > MAX_MATRIX_VERTICES:
        raise InputError(f"{key}: the matrix has more than the limit of {MAX_MATRIX_VERTICES} vertices")
    for index, row in enumerate(rows):
        if not set(map(type, row)) <= {int, Decimal, type(None)}:
            raise InputError(f"{key}[{index}]: each time must be a number, or null for no road")
    return rows


def _check_same_points(document: dict[str, Any]) -> None:
    """Two different lists of the same length give a square too, whose row 1 and column 1 are not one site."""
    ends = [
        _points(document.get(key)) for key in ("sources", "destinations" if "destinations" in document else "targets")
    ]
    if all(ends) and ends[0] != ends[1]:
        raise InputError("the sources are not the destinations; ask the router for all pairs of one list of sites")


def _points(listed: object) -> list[object]:
    items = listed if isinstance(listed, list) else []
    flat = [point for item in items for point in (item if isinstance(item, list) else [item])]
    return [point.get("location", (point.get("lon"), point.get("lat"))) for point in flat if isinstance(point, dict)]
