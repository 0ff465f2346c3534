"""The JSON answers of routers: OSRM, OpenRouteService, Valhalla, GraphHopper, Google and HERE. All are in seconds."""

import math
import re
from collections.abc import Callable
from decimal import Decimal
from typing import Any

import numpy as np

from routeshop._formats import durations, travel
from routeshop._formats.names import quoted
from routeshop._formats.source import Source
from routeshop_checker import InputError
from routeshop_checker._internal import MAX_MATRIX_VERTICES, exact

FARTHEST_KM = 5
"""A router moves each site to the nearest road. From further away than this, the site was not on its map."""
PAIRS = "originIndex"
"""The answer of Google's Routes API is a bare list. It is read as if it stood under this key."""

_FAR_KM = 0.5


def is_answer(document: dict[str, Any]) -> bool:
    failed = ("code" in document and "message" in document) or "error" in document or "error_message" in document
    return "depot" not in document and (failed or "distances" in document or _key(_unwrapped(document)) is not None)


def _unwrapped(document: dict[str, Any]) -> dict[str, Any]:
    inner = document.get("matrix")
    return inner if isinstance(inner, dict) and "travelTimes" in inner else document


def _key(document: dict[str, Any]) -> str | None:
    needs = {"rows": "origin_addresses", "times": "info" if "info" in document else "distances"}
    return next((key for key in _FORMS if key in document and needs.get(key, key) in document), None)


def router_fields(document: dict[str, Any], source: Source) -> dict[str, Any]:
    document = _unwrapped(document)
    is_refused = "origin_addresses" in document and document.get("status", "OK") != "OK"
    if document.get("code", "Ok") != "Ok" or "error" in document or "error_message" in document or is_refused:
        cause = next(filter(None, map(document.get, ("message", "error_message", "error", "code", "status"))), "")
        raise InputError(f"this is a router's answer, but it reports a failure: {str(cause)[:200]!r}")
    if (key := _key(document)) is None:
        raise InputError("this is a router's answer with distances only; ask it for durations")
    router, rows_of = _FORMS[key]
    try:
        rows = _square(rows_of(document), key)
    except (TypeError, KeyError, AttributeError):
        raise InputError(f"{key}: this is not what {router} answers") from None
    _check_points(document, source)
    grid, known = np.zeros((len(rows), len(rows)), dtype=np.int64), {None: travel.CLOSED}
    for tail, row in enumerate(rows):
        for head, time in enumerate(row):
            if time not in known and tail != head:
                with source.ledger.collecting():
                    known[time] = durations.steps(time, "s", f"{key}[{tail}][{head}]", source, travel=True)
        grid[tail] = [known.get(time, 1) for time in row]
    np.fill_diagonal(grid, 0)
    names, named_by = document.get("origin_addresses"), "their addresses"
    if not (
        isinstance(names, list)
        and len({name for name in names if name and type(name) is str}) == len(names) == len(rows)
    ):
        names, named_by = [str(position) for position in range(len(rows))], "their positions, counted from 0"
    source.ledger.unnamed = names
    source.ledger.read.append(
        f"a matrix from {'OpenRouteService' if 'metadata' in document else router}: {key!r} as travel times in seconds "
        f"between {len(rows)} vertices, named by {named_by}"
    )
    if others := [other for other in document if other not in (key, "code", "origin_addresses")]:
        source.ledger.ignored.append(f"the keys {quoted(others)}")
    if (grid < 0).any():
        source.ledger.note("null was read as no road" if key == "durations" else "a pair without a time has no road")
    return travel.matrix_fields(names, grid, source)


def _valhalla(document: dict[str, Any]) -> object:
    """Its short form has `durations`. The long one has an object for each pair, in rows or in one list."""
    answer = document["sources_to_targets"]
    if isinstance(answer, dict):
        return answer.get("durations")
    pairs = [pair for row in answer for pair in (row if isinstance(row, list) else [row])]
    if not all(isinstance(pair, dict) and "time" in pair for pair in pairs):
        raise InputError("sources_to_targets: each pair must be an object with the key 'time'")
    if not all(type(pair.get(key)) is int for pair in pairs for key in ("from_index", "to_index")):
        return [[pair["time"] for pair in row] if isinstance(row, list) else None for row in answer]
    return _from_pairs([(pair["from_index"], pair["to_index"], pair["time"]) for pair in pairs])


def _google(document: dict[str, Any]) -> object:
    def time(pair: dict[str, Any]) -> object:
        return pair.get("duration_in_traffic", pair["duration"])["value"] if pair.get("status", "OK") == "OK" else None

    return [list(map(time, row["elements"])) for row in document["rows"]]


def _google_routes(document: dict[str, Any]) -> object:
    """It leaves out an index or a duration of 0."""

    def time(pair: dict[str, Any]) -> object:
        if pair.get("status", {}).get("code"):
            raise InputError(f"this is a router's answer, but it reports a failure: {str(pair['status'])[:200]!r}")
        if "duration" not in pair and pair.get("distanceMeters"):
            raise InputError("this is a router's answer with distances only; ask it for durations")
        seconds = re.fullmatch(r"(\d{1,15}(?:\.\d{1,9})?)s", pair.get("duration", "0s"))
        return None if pair.get("condition") == "ROUTE_NOT_FOUND" else exact(seconds[1]) if seconds else ""

    return _from_pairs([(pair.get(PAIRS, 0), pair.get("destinationIndex", 0), time(pair)) for pair in document[PAIRS]])


def _flat(document: dict[str, Any]) -> object:
    """Row after row in one list. An error code other than 0 marks a pair without a route."""
    times = document["travelTimes"]
    times = [
        None if code else time
        for time, code in zip(times, document.get("errorCodes") or [0] * len(times), strict=False)
    ]
    size = math.isqrt(len(times)) or 1
    is_square = document.get("numOrigins") == document.get("numDestinations")
    return [times[at : at + size] for at in range(0, len(times), size)] if is_square else None


def _from_pairs(pairs: list[tuple[int, int, object]]) -> object:
    times = {(tail, head): time for tail, head, time in pairs}
    span = range(len({tail for tail, _ in times}))
    if len(span) ** 2 != len(pairs) or times.keys() != {(tail, head) for tail in span for head in span}:
        return None
    return [[times[tail, head] for head in span] for tail in span]


_FORMS: dict[str, tuple[str, Callable[[dict[str, Any]], object]]] = {
    "durations": ("OSRM", lambda document: document["durations"]),
    "sources_to_targets": ("Valhalla", _valhalla),
    "times": ("GraphHopper", lambda document: document["times"]),
    "rows": ("Google", _google),
    PAIRS: ("Google", _google_routes),
    "travelTimes": ("a router", _flat),
}


def _square(rows: object, key: str) -> list[list[Any]]:
    if not (rows and isinstance(rows, list) and all(isinstance(row, list) and len(row) == len(rows) for row in rows)):
        raise InputError(f"{key}: the matrix must be square; ask the router for all pairs of one list of sites")
    if len(rows) > MAX_MATRIX_VERTICES:
        raise InputError(f"{key}: the matrix has more than the limit of {MAX_MATRIX_VERTICES} vertices")
    for index, row in enumerate(rows):
        if not set(map(type, row)) <= {int, Decimal, type(None)}:
            raise InputError(f"{key}[{index}]: each time must be a number, or null for no road")
    return rows


def _check_points(document: dict[str, Any], source: Source) -> None:
    """Two different lists of the same length give a square too, whose row 1 and column 1 are not one site."""
    sources, targets = (
        _points(document.get(key)) for key in ("sources", "destinations" if "destinations" in document else "targets")
    )
    places = [
        [point.get("location", [point.get("lon"), point.get("lat")]) for point in each] for each in (sources, targets)
    ]
    addresses = document.get("origin_addresses"), document.get("destination_addresses")
    if any(all(ends) and ends[0] != ends[1] for ends in (places, addresses)):
        raise InputError("the sources are not the destinations; ask the router for all pairs of one list of sites")
    moved = [point.get("distance", point.get("snapped_distance")) for point in sources]
    km, at = max(
        ((min(each, 10**9) / 1000, at) for at, each in enumerate(moved) if isinstance(each, int | Decimal)),
        default=(0, 0),
    )
    cause = f"the router moved site {at} by {km:,.1f} km to reach a road"
    if km > FARTHEST_KM:
        raise InputError(f"{cause}; is the site off its map, or are latitude and longitude swapped?")
    if km > _FAR_KM:
        source.ledger.warn(f"{cause}, and that way is not in the travel times")
    if all(
        isinstance(each, list)
        and len(each) == 2
        and {*map(type, each)} <= {int, Decimal}
        and max(map(abs, each)) <= 180
        for each in places[0]
    ):
        source.ledger.points = [(float(north), float(east)) for east, north in places[0]]


def _points(listed: object) -> list[dict[str, Any]]:
    items = listed if isinstance(listed, list) else []
    flat = [point for item in items for point in (item if isinstance(item, list) else [item])]
    return [point for point in flat if isinstance(point, dict)]
