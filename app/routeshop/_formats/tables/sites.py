"""Coordinates from a table of sites with latitude and longitude."""

import re

from routeshop._formats import numbers
from routeshop._formats.durations import NO_VALUE
from routeshop._formats.names import Names, quoted
from routeshop._formats.rows import Row
from routeshop._formats.source import Source
from routeshop._formats.tables import roles
from routeshop._formats.tables.body import Sieve, data_rows, is_total_label
from routeshop._formats.tables.columns import Claim, Columns, headings, headless
from routeshop._formats.tables.headers import Header
from routeshop._formats.tables.jobs import claim_vertices
from routeshop._formats.tables.table import Reading, Table, choose, not_found, tables_of
from routeshop_checker import InputError

Points = dict[str, tuple[float, float]]

_ROLES = (roles.VERTEX, roles.LATITUDE, roles.LONGITUDE)
_DEGREES = re.compile(r"([-+−]?[\d.,]+) ?°? ?([NSEW]?)")


def read_sites(source: Source, vertices: list[str]) -> Points:
    """All sites that the table lists, in its order. Those that are vertices are spelled as in the network."""
    known, tables = Names(vertices), tables_of(source)

    def find(table: Table) -> Reading[Points] | None:
        if columns := next((each for each in headings(table, _ROLES) if each.has("lat", "lon")), None):
            return Reading(lambda: _read(columns, known))
        if table.head and all(
            len(row.filled) == 3 and _has_point(row, row.width - 2, row.width - 1) for row in table.head
        ):
            return Reading(lambda: _read(headless(table, 0, ["vertex", "lat", "lon"]), known), weak=True)
        return None

    if (reading := choose(tables, find)) is None:
        way_out = "; --column lat=HEADER and --column lon=HEADER name the columns"
        raise not_found(tables, "a table of sites with the header site,lat,lon", way_out)
    return reading.read()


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


def _read(columns: Columns, known: Names) -> Points:
    if not columns.has("vertex") and not claim_vertices(columns, known):
        names = [each for each in columns.unclaimed() if each.key in ("name", "id", "label")]
        if not names:
            raise InputError(f"{columns.header.where}: no column names the sites; give --column vertex=HEADER")
        columns.claims["vertex"] = Claim([max(names, key=lambda each: each.key)], vague=True)
    sites, ledger = columns.settle("vertex", "site"), columns.table.source.ledger
    north, east = columns.settle("lat", "latitude"), columns.settle("lon", "longitude")
    points: Points = {}
    sieve = Sieve(
        lambda row: _has_point(row, north.at, east.at) and not is_total_label(row(sites.at)), known.__contains__
    )
    for row in data_rows(columns, sieve):
        with ledger.collecting():
            name = columns.name(row, sites)
            name = name if (found := known.find(name)) is None else known.names[found]
            if {columns.cell(row, north).casefold(), columns.cell(row, east).casefold()} <= NO_VALUE:
                continue
            point = _degrees(columns, row, north, 90), _degrees(columns, row, east, 180)
            if points.setdefault(name, point) != point:
                raise InputError(f"{row.where}: the site {name!r} is listed twice, with different coordinates")
    if not points:
        raise InputError(f"{columns.header.where}: no site under the header has coordinates")
    columns.account(f"{len(points)} sites")
    return points


def _degrees(columns: Columns, row: Row, column: Header, most: int) -> float:
    """No coordinate has thousands, so a comma is the decimal mark."""
    cell, where = columns.cell(row, column), columns.where(row, column)
    match = _DEGREES.fullmatch(cell)
    value = float(numbers.number(match[1] if match else cell, where, "," if "," in cell else "."))
    if abs(value) > most:
        raise InputError(f"{where}: {cell} is not between -{most} and {most}; give latitude and longitude in degrees")
    return -value if match and match[2] in ("S", "W") else value
