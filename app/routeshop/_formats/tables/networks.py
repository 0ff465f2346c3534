"""A network from a table: an edge list or a matrix, whichever it is."""

from collections.abc import Callable
from typing import Any, NoReturn

from routeshop._formats import foreign, numbers
from routeshop._formats.durations import NO_ROAD, is_time
from routeshop._formats.rows import HEADER_SEARCH, Row
from routeshop._formats.source import Source
from routeshop._formats.spans import spans_in
from routeshop._formats.tables import edges, roles
from routeshop._formats.tables.columns import Columns, flag, headings, headless
from routeshop._formats.tables.matrices import matrix_fields
from routeshop._formats.tables.shapes import find_matrix, rows_of_titles
from routeshop._formats.tables.table import Reading, Table, choose, not_found, tables_of
from routeshop_checker import InputError

Fields = dict[str, Any]

_EXPECTED = (
    "an instance: JSON, TSPLIB, CVRPLIB, an open shop file, an edge list with the header from,to,time, or a matrix"
)
_NO_MATRIX = (
    "this is no edge list with the header from,to,time, and no matrix: that has the same labels on its rows and "
    "columns, or else is a square with 0 all along its diagonal and no other columns"
)
_COORDINATES = f"these are coordinates; {foreign.NEEDS_TIMES}"


def network_reader(source: Source) -> Callable[[], Fields] | InputError:
    """How to read the network, or the error that says why there is none."""
    tables = tables_of(source)
    reading = choose(tables, _find, "network") or choose(tables, _find_near_miss)
    if reading is None:
        return not_found(tables, _EXPECTED, f"; for an edge list, name its columns as in {_edge_flags(tables)}")
    return reading.read


def _edge_flags(tables: list[Table]) -> str:
    """With the table's own headers, if it has two columns of names and one of times."""
    for columns in (each for table in tables[:1] for each in headings(table, ())):
        below = columns.table.head[columns.first :]
        named = [each for each in columns.headers if each.text and not is_time(each.text)]
        timed = [each for each in named if any(is_time(row(each.at)) for row in below)]
        ends = [each for each in named if each not in timed]
        ends, timed = (ends, timed) if ends else (timed[:2], timed[2:])
        if len(ends) == 2 and len(timed) == 1:
            return " ".join(map(flag, ("from", "to", "time"), ends + timed))
    return "--column from=HEADER --column to=HEADER --column time=HEADER"


def _find(table: Table) -> Reading[Fields] | None:
    ends = [each for each in headings(table, edges.ROLES) if each.has("from", "to") and not _labels_rows_too(each)]
    if ends and _are_hours(ends[0]):
        return None
    columns = next((each for each in ends if each.has("time")), None)
    shape = None if columns and columns.is_clear("from") else find_matrix(table)
    if columns and (shape is None or shape.is_labelled or shape.header is None):
        return Reading(lambda: edges.edge_list_fields(columns))
    if shape:
        return Reading(lambda: matrix_fields(shape), weak=not shape.is_labelled)
    if clear := next((each for each in ends if each.is_clear("from") and each.is_clear("to")), None):
        return Reading(lambda: edges.edge_list_fields(clear), weak=True)
    first = _first_headless_edge(table)
    if first is None:
        return None
    if all(map(_is_point, table.head[first:])) or _are_numbered_points(table.head[first:]):
        return Reading(lambda: _refuse(f"{table.head[first].where}: {_COORDINATES}"), weak=True)
    return Reading(lambda: edges.edge_list_fields(headless(table, first, ["from", "to", "time"])), weak=True)


def _are_hours(columns: Columns) -> bool:
    """In the sheets of jobs and crews, `From` and `To` hold times of day."""
    at, below = columns.claims["from"].headers[0].at, columns.table.head[columns.first :]
    cells = {row(each.at) for row in below for role in ("from", "to") for each in columns.claims[role].headers}
    is_beside = at > min(each.at for each in columns.headers) and columns.table.sheet is not None
    return (
        is_beside
        and bool(below)
        and all(not cell or (not cell.isdigit() and spans_in(cell, "moment")) for cell in cells)
    )


def _labels_rows_too(columns: Columns) -> bool:
    """The header of a matrix with vertices such as u, v and w looks like that of an edge list."""
    read = [each for role in ("from", "to") for each in columns.claims[role].headers]
    left = range(min(each.at for each in read))
    below = {row.name(at) for row in columns.table.head[columns.first :] for at in left}
    return sum(each.text in below for each in read) > 1


def _first_headless_edge(table: Table) -> int | None:
    """Rows of two names and a time. Above them may stand a title, or the numbers of vertices and edges."""
    first = next((index for index, row in enumerate(table.head) if len(row.filled) == 3), None)
    if first is None:
        return None
    body = [row for row in table.head[first:] if len(row.filled) > 1]
    margin = body[0].margin
    if not all((row.margin, row.width) == (margin, margin + 3) for row in body):
        return None
    if table.delimiter == "," and all(";" in row(margin) for row in body):
        return None  # the commas are decimal marks
    times = [row(margin + 2) for row in body if row(margin + 2).casefold() not in NO_ROAD]
    if not times or not all(map(is_time, times)) or first > rows_of_titles(table):
        return None
    for title in (row.filled for row in table.head[:first] if len(row.filled) > 1):
        counts = len(title) == 2 and all(map(numbers.is_digits, title))
        if not title[0].startswith("#") and not (counts and int(title[1]) == sum(1 for _ in table.rows) - first):
            return None
    return first


def _is_point(row: Row) -> bool:
    """A name and two numbers, where an edge would have two names of one kind."""
    name, *point = row.filled
    return all(map(numbers.looks_numeric, point)) and (
        not any(map(str.isdigit, name)) or not row.name(row.margin + 1).isdigit()
    )


def _are_numbered_points(rows: list[Row]) -> bool:
    """`1 10 20`, `2 30 40`, ...: as edges, these would lead away from each other and join nothing."""
    tails, heads = ([row(row.margin + at) for row in rows] for at in (0, 1))
    apart = len(set(heads) - set(tails)) > 0.7 * len(rows) and all(map(numbers.looks_numeric, heads))
    return 2 < len(rows) < HEADER_SEARCH and apart and tails[1:] == [str(number) for number in range(2, len(rows) + 1)]


def _find_near_miss(table: Table) -> Reading[Fields] | None:
    """A table that is no network, but of which we can say what it is or what it lacks."""
    for columns in headings(table, (roles.LATITUDE, roles.LONGITUDE, *edges.ROLES)):
        where, ends = columns.header.where, [role for role in ("from", "to") if columns.is_clear(role)]
        if len(ends) == 1 and columns.has("time"):
            missing = "to" if ends == ["from"] else "from"
            cause = f"{where}: the edge list has no column {missing!r}; name it with --column {missing}=HEADER"
        elif columns.has("lat", "lon"):
            cause = f"{where}: {_COORDINATES}"
        else:
            continue
        return Reading(lambda cause=cause: _refuse(cause))  # type: ignore[misc]
    for columns in headings(table, (roles.JOB, roles.VERTEX, roles.COUNT, roles.START)):
        if columns.is_clear("job") and columns.is_clear("start"):
            return Reading(lambda: _refuse("this is a schedule, which comes after the instance"))
        if columns.has("vertex") and (columns.is_clear("job") or columns.is_clear("count")):
            return Reading(lambda: _refuse("this is a table of jobs; give the network first, and this with --jobs"))
    headers = [row for row in table.head if len(row.filled) > 2 and not any(map(is_time, row.filled))]
    if again := [row for row in headers[1:] if row.filled == headers[0].filled]:
        return Reading(lambda: _refuse(f"{again[0].where}: a second table begins here; give each a file or a sheet"))
    numeric = [row for row in table.head if sum(map(is_time, row.filled)) > 2 or all(map(is_time, row.filled))]
    if len(numeric) > 1:
        return Reading(lambda: _refuse(f"{numeric[0].where}: {_NO_MATRIX}"))
    return None


def _refuse(cause: str) -> NoReturn:
    raise InputError(cause)
