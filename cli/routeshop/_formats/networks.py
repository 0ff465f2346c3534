"""A network from a table: an edge list, or a labelled matrix."""

from typing import Any

from routeshop._formats import numbers
from routeshop._formats.matrices import matrix_fields
from routeshop._formats.source import Source
from routeshop._formats.tables import Columns, Row, Table, read_table
from routeshop._formats.travel import one_way, travel_time
from routeshop_checker import InputError

_WORDS = {
    "from": "from source origin src von fromvertex fromnode fromsite fromlocation | start tail u vertex1 node1 site1 de",
    "to": "to target destination dest dst nach tovertex tonode tosite tolocation | end head v vertex2 node2 site2 vers",
    "time": "time traveltime traveltimes travel duration minutes min mins timemin timeminutes drivetime hours seconds "
    "zeit fahrzeit dauer temps duree | weight cost w | distance dist length km",
}
_EXPECTED = (
    "an instance: JSON, TSPLIB, CVRPLIB, an open shop file, an edge list with the header from,to,time, "
    "or a matrix with the same labels on its rows and columns"
)


def network_fields(source: Source) -> dict[str, Any]:
    def read(table: Table) -> dict[str, Any] | None:
        if (columns := table.columns(_WORDS, "from", "to", "time")) is not None:
            return _edge_fields(columns, source)
        if (fields := matrix_fields(table, source)) is not None:
            return fields
        if table.rows and all(row.width == 3 and row(0) and numbers.looks_numeric(row(2)) for row in table.rows):
            source.note("the table has no header, so its columns were read as from,to,time")
            at = {name: column for column, name in enumerate(_WORDS)}
            return _edge_fields(Columns(table, Row("", list(_WORDS)), table.rows, at), source)
        return None

    return read_table(source, read, _EXPECTED)


def _edge_fields(columns: Columns, source: Source) -> dict[str, Any]:
    """A pair listed in both directions is one road. Listed twice in the same direction, it is parallel roads."""
    edges: list[tuple[str, str, int]] = []
    quickest: dict[tuple[str, str], tuple[int, str]] = {}
    spellings: dict[str, str] = {}
    for row in columns:
        tail, head, where = columns.name(row, "from"), columns.name(row, "to"), columns.where(row, columns.at["time"])
        for name in (tail, head):
            if (first := spellings.setdefault(name.casefold(), name)) != name:
                raise InputError(f"{row.where}: {name!r} and {first!r} differ only in letter case; spell them alike or apart")
        time = travel_time(numbers.number(row(columns.at["time"]), where, columns.table.decimal), where, source)
        edges.append((tail, head, time))
        quickest[tail, head] = min(quickest.get((tail, head), (time, where)), (time, where))
    if not edges:
        raise InputError(f"{columns.header.where}: there are no edges under the header")
    agreed: dict[tuple[str, str], int] = {}
    for (tail, head), (time, where) in reversed(quickest.items()):
        if (back := quickest.get((head, tail), (time,))[0]) != time:
            agreed[tail, head] = one_way(time, back, where, (tail, head), source)
    return {"depot": edges[0][0], "edges": [(tail, head, agreed.get((tail, head), time)) for tail, head, time in edges]}
