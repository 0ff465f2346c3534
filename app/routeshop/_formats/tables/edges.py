"""An edge list: `from,to,time`, as people type it and as routers and GIS programs export it."""

from collections.abc import Callable
from typing import Any

from routeshop._formats import numbers, travel
from routeshop._formats.durations import NO_ROAD, NO_VALUE, is_time
from routeshop._formats.names import folded, look_alikes, tidy
from routeshop._formats.rows import Row
from routeshop._formats.spans import MENTION
from routeshop._formats.tables import roles, vocabulary
from routeshop._formats.tables.body import Sieve, data_rows
from routeshop._formats.tables.columns import Claim, Columns, flag, ignore_flag, ignoring
from routeshop._formats.tables.headers import Header
from routeshop._formats.tables.time_columns import time_column
from routeshop._formats.tables.wish_columns import VISITS, wish_role
from routeshop_checker import InputError
from routeshop_checker._internal import MAX_EDGES

ROLES = (roles.FROM, roles.TO, roles.WAY_BACK, roles.TRAVEL_TIME, roles.ONE_WAY)

_YES, _NO = {"yes", "y", "true", "t", "1", "x", "ja"}, {"no", "n", "false", "f", "0", "nein"}
_ONE_WAY, _TWO_WAY = {"one-way", "one way", "oneway"}, {"two-way", "two way", "twoway", "both", "both ways", "unknown"}

Road = tuple[str, str, int | None]
"""One direction of a row. Its time is None where there is no road."""


def edge_list_fields(columns: Columns) -> dict[str, Any]:
    source = columns.table.source
    _find_time(columns)
    _find_one_way(columns)
    tails, heads, timed = columns.settle("from"), columns.settle("to"), columns.settle("time", "travel time")
    back = columns.settle("back", "time of the way back") if columns.has("back") else None
    one_way = columns.settle("oneway", "one-way or not") if columns.has("oneway") else None
    first_seen: dict[str, str] = {}
    rows: list[tuple[Row, str, str]] = []
    sieve = Sieve(
        lambda row: row(tails.at) not in ("", "#") and bool(row(heads.at)) and is_time(row(timed.at)),
        lambda cell: tidy(cell) in first_seen,
    )
    for row in data_rows(columns, sieve, tails.at):
        if len(rows) == MAX_EDGES:
            raise InputError(f"{row.where}: there are more edges than the limit of {MAX_EDGES}")
        tail, head = row(tails.at), row(heads.at)
        if row.faults or tail not in first_seen or head not in first_seen:
            try:
                tail, head = columns.name(row, tails), columns.name(row, heads)
            except InputError as error:
                source.ledger.fault(error)
                continue
            first_seen.setdefault(tail, row.where)
            first_seen.setdefault(head, row.where)
        rows.append((row, tail, head))
    if not rows:
        raise InputError(f"{columns.header.where}: there are no edges under the header")
    _check_spellings(first_seen, columns)
    there = _time_reader(columns, timed, negative_closes=back is not None)
    home = back and _time_reader(columns, back, negative_closes=True)
    roads: list[Road] = []
    two_way: list[Road] = []
    for row, tail, head in rows:
        try:
            time = there(row)
            if home or one_way:
                forward, backward = _ways(columns, row, one_way, time, home(row) if home else time)
                if home or None in (forward, backward):
                    roads += [(tail, head, forward), (head, tail, backward)]
                else:
                    roads.append((tail, head, forward))
                    two_way.append(roads[-1])
            else:
                roads.append((tail, head, time))
        except InputError as error:
            source.ledger.fault(error)
    listed = {road[:2] for road in two_way}
    roads += [(head, tail, time) for tail, head, time in two_way if (head, tail) not in listed]
    _check_same_sites(roads, columns)
    _name_unused(columns, [row for row, _, _ in rows[:1000]])
    columns.account(f"an edge list of {len(rows)} row{'s' * (len(rows) > 1)}")
    return {"depot": rows[0][1]} | _fields(roads, list(first_seen), columns)


def _name_unused(columns: Columns, rows: list[Row]) -> None:
    """Roads have no opening hours."""
    ledger = columns.table.source.ledger
    for each in columns.unused():
        ledger.unused.append(f"{columns.place(each)} was not used")
        cell = next((row(each.at) for row in rows if MENTION.search(row(each.at).lower())), None)
        if cell and not ignoring(columns.table, [each]) and wish_role(each, VISITS, [cell].copy) not in (None, "day"):
            columns.doubt(f"the column {each} holds {cell[:40]!r}, but roads are always open; give {ignore_flag(each)}")


def _find_time(columns: Columns) -> None:
    """Where no header clearly says time, any other column of numbers that we know nothing about may be the time."""
    if columns.is_clear("time"):
        return
    sample = columns.table.head[columns.first :]
    others = [each for each in columns.unclaimed() if each.text and not vocabulary.is_other(each)]
    rivals = [each for each in others if any(is_time(row(each.at)) for row in sample)]
    if not columns.has("time") and not rivals:
        raise InputError(
            f"{columns.header.where}: the edge list has no column of travel times; name it with --column time=HEADER"
        )
    claimed = columns.claims["time"].headers if columns.has("time") else []
    columns.claims["time"] = Claim(claimed + rivals, vague=True)


def _find_one_way(columns: Columns) -> None:
    """A column such as `direction` is known by its cells."""
    sample = columns.table.head[columns.first :]
    found = [each for each in columns.unclaimed() if any(row(each.at).casefold() in _ONE_WAY for row in sample)]
    if found and not columns.has("oneway"):
        columns.claims["oneway"] = Claim(found, vague=True)


def _check_same_sites(roads: list[Road], columns: Columns) -> None:
    """GIS programs may number origins 1 to 4, and the same sites as destinations 5 to 8."""
    free = {tail for tail, _, time in roads if time == 0}
    if len(free) > 1 and len(free) ** 2 == len(roads) and free.isdisjoint(head for _, head, _ in roads):
        columns.doubt(
            "origins and destinations seem to be the same sites under different names; name the columns in which "
            "they agree with --column from=HEADER and --column to=HEADER, or export them with one name a site"
        )


def _time_reader(columns: Columns, column: Header, *, negative_closes: bool) -> Callable[[Row], int | None]:
    """Beside a column for the way back, as in pgRouting, a negative time means no road."""
    time, ledger = time_column(columns, column, travel=True), columns.table.source.ledger
    noted: set[str] = set()

    def read(row: Row) -> int | None:
        cell = columns.cell(row, column)
        if not (cell.casefold() in NO_ROAD or (negative_closes and cell[0] == "-" and numbers.looks_numeric(cell))):
            return time(row)
        if columns.table.delimiter is not None and column.at >= len(row.raw):
            raise InputError(f"{columns.where(row, column)}: a number is missing; write inf where there is no road")
        if cell not in noted:
            noted.add(cell)
            ledger.note(f"{repr(cell) if cell else 'an empty cell'} was read as no road, first in {row.where}")
        return None

    return read


def _ways(columns: Columns, row: Row, one_way: Header | None, there: int | None, back: int | None) -> list[int | None]:
    """The times in both directions."""
    word = columns.cell(row, one_way).casefold() if one_way else "no"
    forward, both = (_NO | {""}, _YES) if one_way and roles.says_two_way(one_way) else (_YES, _NO)
    if word in forward or word in _ONE_WAY or word == "ft":
        return [there, None]
    if word in ("-1", "tf"):
        return [None, back]
    if one_way and word not in both | _TWO_WAY | NO_VALUE:
        way_out = f"write yes or no, or give {ignore_flag(one_way)}"
        raise InputError(f"{columns.where(row, one_way)}: {word[:60]!r} does not say if the road is one-way; {way_out}")
    return [there, back]


def _fields(roads: list[Road], vertices: list[str], columns: Columns) -> dict[str, Any]:
    source = columns.table.source
    edges = [(tail, head, time) for tail, head, time in roads if time is not None]
    if roads and not edges:
        timed = columns.claims["time"].headers[0]
        columns.doubt(f"the column {timed} holds no travel time; name another as in {flag('time', timed)}")
    travel.warn_of_stand_in({time for _, _, time in edges}, source)
    travel.note_free_edges(edges, vertices, source)
    if source.options.directed:
        source.ledger.read.append("each row is one-way")
        return {"edges": travel.with_vertices(edges, vertices), "directed": True}
    one_way = {(head, tail) for tail, head, time in roads if time is None}
    return travel.edge_fields(travel.with_vertices(edges, vertices), one_way, source)


def _check_spellings(first_seen: dict[str, str], columns: Columns) -> None:
    """A slip in a name makes a new vertex, and so cuts a road without a trace."""
    ledger = columns.table.source.ledger
    alike: dict[str, str] = {}
    for name, where in first_seen.items():
        if (first := alike.setdefault(folded(name), name)) != name:
            ledger.fault(f"{where}: {name!r} and {first!r} differ only in letter case; spell them alike or apart")
    if pair := look_alikes(first_seen):
        ledger.note(f"{first_seen[pair[0]]}: {pair[0]!r} and {pair[1]!r} look alike, but were read as two vertices")
