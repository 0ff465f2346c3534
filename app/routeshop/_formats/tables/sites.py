"""A table of sites, with their latitudes and longitudes if it has any. Their hours are read with the other wishes."""

import math
import re

from routeshop._formats import numbers
from routeshop._formats.durations import NO_VALUE
from routeshop._formats.names import Names, quoted
from routeshop._formats.routers import FARTHEST_KM
from routeshop._formats.rows import Row
from routeshop._formats.source import Source
from routeshop._formats.tables import roles, unread
from routeshop._formats.tables.body import Sieve, data_rows, is_total_label
from routeshop._formats.tables.columns import Claim, Columns, headings, headless
from routeshop._formats.tables.headers import Header
from routeshop._formats.tables.jobs import claim_vertices, settle_sites
from routeshop._formats.tables.listing import Line, Listing
from routeshop._formats.tables.table import Reading, Table, choose_all, lists_of, not_found
from routeshop._formats.tables.wish_columns import VISITS
from routeshop_checker import InputError

Points = dict[str, tuple[float, float]]

_ROLES = (roles.VERTEX, roles.LATITUDE, roles.LONGITUDE)
_SAME_KM = 0.05
_DEGREES = re.compile(r"([-+−]?[\d.,]+) ?°? ?([NSEW]?)")


def read_sites(source: Source, vertices: list[str], *, is_asked: bool) -> list[tuple[Points, Listing]]:
    """Sites that are vertices are spelled as in the network. Unless it `is_asked` for, the table may be missing."""
    known, tables = Names(vertices), lists_of(source, only_unused=not is_asked)

    def find(table: Table) -> Reading[tuple[Points, Listing]] | None:
        is_named = table.is_named("sites") or (is_asked and table.sheet is None)
        for columns in headings(table, (*_ROLES, roles.JOB), VISITS):
            has_jobs, is_told = columns.is_clear("job"), bool(columns.wishes) or is_named
            if not has_jobs or is_asked:
                columns.claims.pop("job", None)
            if (columns.has("lat", "lon") and not columns.has("job")) or (
                is_told and not has_jobs and len(columns.header.filled) > 1 and _has_sites(columns, known)
            ):
                return Reading(lambda columns=columns: _read(columns, known), weak=has_jobs)  # type: ignore[misc]
        if (
            is_asked
            and table.head
            and all(len(row.filled) == 3 and _has_point(row, row.width - 2, row.width - 1) for row in table.head)
        ):
            return Reading(lambda: _read(headless(table, 0, ["vertex", "lat", "lon"]), known), weak=True)
        return None

    readings = choose_all(tables, find, "sites")
    if is_asked and not readings:
        way_out = "; --column lat=HEADER and --column lon=HEADER name the columns"
        raise not_found(tables, "a table of sites with the header site,lat,lon, or with opening hours", way_out)
    return [reading.read() for reading in readings]


def _has_sites(columns: Columns, known: Names) -> bool:
    """A file without hours or texts was meant to give coordinates."""
    is_text = any(each.key.startswith(("address", "note")) for each in columns.headers)
    says_more = bool(columns.wishes) or is_text or columns.table.sheet is not None
    return says_more and (columns.has("vertex") or claim_vertices(columns, known))


def names_for(points: Points, router: list[tuple[float, float]]) -> list[str]:
    """The sites in the order of a matrix that has no names, by where the router had them."""
    names = list(points)
    nearest = [min(names, key=lambda name, point=point: _km(points[name], point)) for point in router]  # type: ignore[misc]
    if all(
        _km(points[name], at) <= _km(points[near], at) + _SAME_KM
        for name, near, at in zip(names, nearest, router, strict=True)
    ):
        nearest = names
    gaps = [_km(points[name], point) for name, point in zip(nearest, router, strict=True)]
    if len(set(nearest)) < len(names) or max(gaps) > FARTHEST_KM:
        worst = gaps.index(max(gaps))
        raise InputError(
            f"the sites are not those that the router was asked for: its point {worst} lies {gaps[worst]:.1f} km from "
            f"the nearest, {nearest[worst]!r}; list the same sites, with latitude and longitude in their columns"
        )
    return nearest


def _km(one: tuple[float, float], other: tuple[float, float]) -> float:
    return 111.2 * math.hypot(one[0] - other[0], (one[1] - other[1]) * math.cos(math.radians(one[0])))


def on_network(points: Points, vertices: list[str], source: Source) -> Points:
    known = set(vertices)
    if not known & points.keys():
        raise InputError(
            f"none of its sites is a vertex; it has {quoted(points, 3)}, the network {quoted(vertices, 3)}"
        )
    if strangers := [name for name in points if name not in known]:
        source.ledger.note(f"the sites {quoted(strangers, 5)} are not in the network, and were left out")
    if missing := [name for name in vertices if name not in points]:
        source.ledger.note(f"the vertices {quoted(missing, 5)} have no coordinates")
    return {name: point for name, point in points.items() if name in known}


def _has_point(row: Row, north: int, east: int) -> bool:
    return bool(_DEGREES.fullmatch(row(north)) and _DEGREES.fullmatch(row(east)))


def _read(columns: Columns, known: Names) -> tuple[Points, Listing]:
    if not columns.has("vertex") and not claim_vertices(columns, known):
        names = [each for each in columns.unclaimed() if each.key in ("name", "id", "label")]
        if not names:
            raise InputError(f"{columns.header.where}: no column names the sites; give --column vertex=HEADER")
        columns.claims["vertex"] = Claim([max(names, key=lambda each: each.key)], vague=True)
    sites, ledger = settle_sites(columns, known), columns.table.source.ledger
    has_points = columns.has("lat", "lon")
    axes = [columns.settle("lat", "latitude"), columns.settle("lon", "longitude")] if has_points else []
    points: Points = {}
    lines = []

    def is_entry(row: Row) -> bool:
        is_site = _has_point(row, axes[0].at, axes[1].at) if axes else row(sites.at) in known
        return is_site and not is_total_label(row(sites.at))

    for row in data_rows(columns, Sieve(is_entry, known.__contains__)):
        with ledger.collecting():
            name = columns.name(row, sites)
            lines.append(Line(row, name := name if (found := known.find(name)) is None else known.names[found]))
            if {columns.cell(row, axis).casefold() for axis in axes} <= NO_VALUE:
                continue
            point = _degrees(columns, row, axes[0], 90), _degrees(columns, row, axes[1], 180)
            if points.setdefault(name, point) != point:
                raise InputError(f"{row.where}: the site {name!r} is listed twice, with different coordinates")
    if has_points and not points and not columns.wishes and columns.table.sheet is None:
        raise InputError(f"{columns.header.where}: no site under the header has coordinates")
    unread.set_aside_times(columns, [line.row for line in lines])
    columns.account(f"{len({line.site for line in lines})} sites")
    return points, Listing(columns, lines)


def _degrees(columns: Columns, row: Row, column: Header, most: int) -> float:
    """No coordinate has thousands, so a comma is the decimal mark."""
    cell, where = columns.cell(row, column), columns.where(row, column)
    match = _DEGREES.fullmatch(cell)
    value = float(numbers.number(match[1] if match else cell, where, "," if "," in cell else "."))
    if abs(value) > most:
        raise InputError(f"{where}: {cell} is not between -{most} and {most}; give latitude and longitude in degrees")
    return -value if match and match[2] in ("S", "W") else value
