"""A labelled matrix of travel times, square or triangular."""

from collections import Counter
from itertools import combinations
from typing import Any

from routeshop._formats import numbers
from routeshop._formats.source import Source
from routeshop._formats.tables import HEADER_SEARCH, Row, Table
from routeshop._formats.travel import one_way, travel_time
from routeshop_checker import InputError
from routeshop_checker._limits import MAX_MATRIX_VERTICES

_NO_ROAD = {"inf", "infinity", "∞", "-", "–", "—", "x", "n/a", "na"}

Cells = dict[tuple[str, str], tuple[int | None, str]]
"""By row and column label: the time, or None for no road, and where it stands."""


def matrix_fields(table: Table, source: Source) -> dict[str, Any] | None:
    for index, header in enumerate(table.rows[:HEADER_SEARCH]):
        body = [row for row in table.rows[index + 1 : index + 3 + MAX_MATRIX_VERTICES] if not row(0).startswith("#")]
        labels = {row.name(0).casefold(): row.name(0) for row in body}
        cells = [labels.get(name.casefold(), name) for name in map(header.name, range(header.width))]
        if cells[0] and cells[0] == (body[0].name(0) if body else None) and cells[0] not in cells[1:]:
            cells.insert(0, "")  # there is no corner cell
        shared = len(set(cells[1:]) & set(labels.values()) - {""})
        if shared and 2 * shared >= max(len(body), len(cells) - 1) and (len(body) > 1 or not cells[0]):
            if numbers.looks_numeric(cells[0]) and len(cells) == 3:
                return None  # the first row of an edge list with numbered vertices
            return _fields(header, cells, body, table, source)
    return None


def _fields(header: Row, columns: list[str], body: list[Row], table: Table, source: Source) -> dict[str, Any]:
    if len(body) > MAX_MATRIX_VERTICES:
        raise InputError(f"{header.where}: the matrix has more than the limit of {MAX_MATRIX_VERTICES} vertices")
    rows = [row.name(0) for row in body]
    for labels, kind in ((rows, "row"), ([label for label in columns[1:] if label], "column")):
        label, count = Counter(labels).most_common(1)[0]
        if count > 1 or not label:
            raise InputError(f"{header.where}: each {kind} of the matrix needs a label of its own, but {label!r} is not one")
    known = set(rows)
    # A column without a row is a vertex of a triangle if it holds times, and else a remark.
    used = {
        at: label
        for at, label in enumerate(columns)
        if at and label and (label in known or any(numbers.looks_numeric(row(at)) for row in body))
    }
    names = list(dict.fromkeys([*used.values(), *rows] if columns[1] not in known else [*rows, *used.values()]))
    cells: Cells = {}
    for row in body:
        if row.width > len(columns) and numbers.looks_numeric(row(len(columns))):
            raise InputError(f"{row.where}: the row is longer than the header")
        for at, label in used.items():
            if text := row(at):
                where = f"{row.where}, column {label!r}"
                cells[row.name(0), label] = _time(text, where, table, source), where
    return _network(names, cells, {row.name(0): row.where for row in body}, header, source)


def _time(text: str, where: str, table: Table, source: Source) -> int | None:
    return None if text.casefold() in _NO_ROAD else travel_time(numbers.number(text, where, table.decimal), where, source)


def _network(names: list[str], cells: Cells, lines: dict[str, str], header: Row, source: Source) -> dict[str, Any]:
    for name in names:
        time, where = cells.get((name, name), (0, ""))
        if time:
            raise InputError(f"{where}: the time from a vertex to itself must be 0, not {time}; is the row shifted?")
    square = any(
        cells.get(pair, (None,))[0] and cells.get(pair[::-1], (None,))[0] for pair in combinations(names, 2)
    )
    times: dict[tuple[str, str], int] = {}
    for one, other in combinations(names, 2):
        blank = [pair for pair in ((other, one), (one, other)) if pair not in cells]
        if len(blank) > (not square):
            raise InputError(
                f"{lines.get(blank[0][0], header.where)}: the time from {blank[0][0]!r} to {blank[0][1]!r} is missing, "
                "so the matrix is neither square nor triangular; write inf where there is no road"
            )
        given = [cells[pair] for pair in ((other, one), (one, other)) if pair in cells]
        known = [time for time, _ in given if time is not None]
        if square and len(known) == 1:
            raise InputError(f"{given[0][1]}: the road between {one!r} and {other!r} has a time in one direction only")
        if known:
            times[one, other] = times[other, one] = one_way(known[0], known[-1], given[0][1], (other, one), source)
    if len(times) < len(names) * (len(names) - 1):
        return {"depot": names[0], "edges": [(*pair, times[pair]) for pair in combinations(names, 2) if pair in times]}
    matrix = [[times.get((one, other), 0) for other in names] for one in names]
    return {"depot": names[0], "vertices": names, "travel_times": matrix}
