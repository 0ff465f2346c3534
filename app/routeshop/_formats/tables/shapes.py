"""Where a matrix lies in a table, and where the names of its rows and columns come from."""

import re
from dataclasses import dataclass, replace
from itertools import combinations, islice

from routeshop._formats.durations import NO_ROAD, is_time
from routeshop._formats.names import folded, quoted, tidy
from routeshop._formats.numbers import is_digits
from routeshop._formats.rows import HEADER_SEARCH, Row, header_candidates
from routeshop._formats.tables.body import Sieve, is_total_label
from routeshop._formats.tables.table import Table
from routeshop._formats.travel import LEAST_STAND_IN
from routeshop_checker._internal import MAX_MATRIX_VERTICES


@dataclass(frozen=True)
class Shape:
    """`rows` and `columns` have their vertex's name. `doubt` says why the reading cannot be trusted."""

    table: Table
    header: Row | None
    rows: list[tuple[str, Row]]
    columns: dict[int, str]
    sieve: Sieve
    names_from: str
    label_at: int
    """The column of the rows' labels, or the one to the left of a matrix that has none."""
    corner: str = ""
    doubt: str | None = None

    @property
    def is_labelled(self) -> bool:
        return self.names_from == _BOTH


_BOTH, POSITIONS = "its first row and column", "their positions, counted from 0"


def find_matrix(table: Table) -> Shape | None:
    """Row 1 and column 1 of a symmetric matrix look like labels, so both readings are tried."""
    if not any(len(row.filled) > 1 for row in table.head):
        return None
    rows = list(islice(table.rows, HEADER_SEARCH + MAX_MATRIX_VERTICES + 2))
    starts = range(min(len(rows) - 1, rows_of_titles(table) + 1))
    labelled = next(filter(None, (_labelled(table, rows, index) for index in starts)), None)
    if labelled and not all(_is_cell(name) for name, _ in labelled.rows):
        return labelled
    bare = next(filter(None, (_unlabelled(table, rows, index) for index in starts)), None)
    return _weigh(labelled, bare) if labelled and bare else labelled or bare


def rows_of_titles(table: Table) -> int:
    """The most rows that can be titles. Two that end in a number, after several cells, are part of a table."""
    rows = header_candidates(table.head)
    cells = ([part for cell in row.filled for part in re.split("[,;]", cell[:200])] for row in rows)
    numeric = [index for index, parts in enumerate(cells) if len(parts) > 2 and is_time(parts[-1])]
    return numeric[1] if len(numeric) > 1 else len(rows)


def _body(rows: list[Row], first: int, titles: int, labels: set[str]) -> tuple[list[Row], Sieve]:
    def is_entry(row: Row) -> bool:
        return is_time(row(row.margin)) or folded(row(row.margin)) in labels

    above = [(row, "title") for row in rows[:titles]]
    sieve = Sieve(is_entry, lambda cell: folded(cell) in labels, above, needs_numbers=True)
    return list(sieve.sift(rows[first:])), sieve


def _labelled(table: Table, rows: list[Row], index: int) -> Shape | None:
    """The header is a row that has about the same labels as one of the first columns below it."""
    header = rows[index]
    labels = {folded(cell) for cell in header.filled}
    if not any(folded(cell) in labels for row in rows[index + 1 : index + 6] for cell in row.filled):
        return None
    body, sieve = _body(rows, index + 1, index, labels)
    margin = min((row.margin for row in body), default=0)
    further = [at for row in body[:1] for at in range(margin + 1, row.width) if not _is_cell(row(at))]
    for at in [margin, *further[:3]]:
        names = [row.name(at) for row in body]
        corner, *cells = _column_labels(header, at, names)
        columns = {left: header.name(left) for left in range(margin, at)} | dict(enumerate(cells, at + 1))
        shared = len(set(columns.values()) & set(names) - {""})
        if shared and 2 * shared >= max(len(names), len(columns)) and (len(names) > 1 or not corner):
            if len(header.filled) == 3 and cells and is_time(cells[-1]) and _is_first_edge(corner, cells, body):
                return None
            return Shape(table, header, list(zip(names, body, strict=True)), columns, sieve, _BOTH, at, corner)
    return None


def _is_first_edge(corner: str, cells: list[str], body: list[Row]) -> bool:
    """`a,b,4` above `a,c,7` has labels in common with the first column, but begins an edge list without a header."""
    if corner:
        return len(cells) == 2 and (is_time(corner) or not is_time(cells[0]))
    return all(row.width - row.margin == 3 == len(row.filled) for row in body)


def _column_labels(header: Row, margin: int, labels: list[str]) -> list[str]:
    """The corner and then the labels, spelled as those of the rows."""
    exact, spelling = set(labels), {folded(label): label for label in labels}
    cells = [header.name(at) for at in range(margin, header.width)] or [""]
    cells = [cell if cell in exact else spelling.get(folded(cell), cell) for cell in cells]
    no_corner = cells[0] and cells[0] in labels[:1] and cells[0] not in cells[1:]
    return ["", *cells] if no_corner else cells


def _unlabelled(table: Table, rows: list[Row], first: int) -> Shape | None:
    """A square with an empty diagonal from this row down. Names may stand above it, or to its left."""
    if 2 * sum(map(_is_cell, beginning := rows[first].filled[1:9])) < len(beginning):
        return None
    if any(len(row.filled) > 2 and all(map(is_time, row.filled[1:9])) for row in rows[: max(first - 1, 0)]):
        return None
    sieve = Sieve(
        lambda row: any(map(is_time, row.filled[:9])) and not is_total_label(row(row.margin)) and row(0) != "#",
        lambda _: False,
    )
    body = list(sieve.sift(rows[first:]))
    if len(body) < 2:
        return None
    margin, count = min(row.margin for row in body), len(body)
    left = max(row.width for row in body) - count
    if left not in (margin, margin + 1) or not _is_diagonal([row(left + at) for at, row in enumerate(body)]):
        return None
    labels = [row.name(margin) for row in body] if left > margin else []
    above = [tidy(cell) for cell in rows[first - 1].filled] if first else []
    above = above[1:] if above[:1] == ["#"] or (labels and len(above) == count + 1) else above
    above = above if len(above) == count else []
    if not labels and not all(_is_cell(row(left)) for row in body):
        return None
    below = [row.name(left) for row in body[1:]]
    is_index = _are_positions(below) and (count > 3 or below[0] == "0") and below != body[0].filled
    if not labels and not body[0](left) and is_index:
        return None  # an index under a header of numbers, which is found a row further down
    names, names_from, doubt = _names(above, labels, count)
    if labels and all(map(is_time, labels)) and not _is_told(table, left):
        indexed = _are_positions(labels) and (not is_time(rows[first - 1](margin)) if above else count > 2)
        doubt = None if indexed else _may_be_labels(labels[0], left, "add the row that is missing")
    sieve.aside[:0] = [(row, "title") for row in rows[: first - bool(above)]]
    header = rows[first - 1] if above else None
    pairs = list(zip(names, body, strict=True))
    return Shape(table, header, pairs, dict(enumerate(names, left)), sieve, names_from, left - 1, doubt=doubt)


def _names(above: list[str], labels: list[str], count: int) -> tuple[list[str], str, str | None]:
    if above and (not labels or _are_positions(labels)):
        return [above[0].removeprefix("# "), *above[1:]], "its header", None
    if labels:
        clash = above and not _are_positions([name.lstrip("VX") for name in above])
        cause = f"the rows of the matrix are labelled {quoted(labels, 3)}, but its columns {quoted(above, 3)}"
        return labels, "its first column", f"{cause}; spell them alike" if clash else None
    return [str(position) for position in range(count)], POSITIONS, None


def _is_diagonal(cells: list[str]) -> bool:
    """Alike all along: 0, a word for no road, or a large number that stands for that."""
    if all(is_time(cell) and not set(cell.lower().partition("e")[0]) & set("123456789") for cell in cells):
        return True
    cell, *others = {tidy(cell).casefold() for cell in cells}
    return not others and (cell in NO_ROAD or (is_digits(cell) and int(cell) >= LEAST_STAND_IN))


def _is_cell(cell: str) -> bool:
    return is_time(cell) or cell.casefold() in NO_ROAD or cell == "=..."


def _are_positions(names: list[str]) -> bool:
    return any(names == [str(number) for number in range(first, first + len(names))] for first in (0, 1))


def _weigh(labelled: Shape, bare: Shape) -> Shape:
    """The table reads as a matrix with numbers for labels, and also as one without, which has a site more."""
    names = [name for name, _ in labelled.rows]
    if set(names) != set(labelled.columns.values()) or not all(map(is_time, names)) or len(set(names)) < len(names):
        return bare
    if len(bare.rows) <= len(names) or _is_told(labelled.table, labelled.label_at + 1):
        return labelled
    if _is_told(labelled.table, labelled.label_at + 1, "time"):
        return bare
    if bare.header or names != list(labelled.columns.values()) or not all(map(is_digits, names)):
        return bare
    in_scale, metric = _fit_as_times(labelled)
    as_times = in_scale and metric
    ids = list(map(int, names))
    counted = _are_positions(names) or (len(ids) > 2 and ids == list(range(ids[0], ids[0] + len(ids))))
    ordered = counted or (len(ids) > 4 and ids == sorted(ids))
    like_labels = (ordered and not as_times) or not (in_scale or metric)
    if is_time(labelled.corner):
        if not like_labels or len(names) < 3:
            return bare
    elif like_labels or _is_half_empty(labelled):
        return labelled
    elif as_times and (ids != sorted(ids) or (labelled.corner and not counted)):
        return bare
    position = labelled.label_at + 1
    return replace(labelled, doubt=_may_be_labels(names[0], position, f"--column 'time=#{position}'"))


def _may_be_labels(number: str, position: int, otherwise: str) -> str:
    return (
        f"the matrix may have no labels, or numbers such as {number} for labels; if these are labels, give "
        f"--column 'vertex=#{position}', and if they are times, {otherwise}"
    )


def _is_told(table: Table, position: int, role: str = "vertex") -> bool:
    return f"#{position}" in table.source.options.headers_for(role).values()


def _is_half_empty(shape: Shape) -> bool:
    """A triangle has no full first row and column, so those are its labels."""
    cells = [[row(at) for at in shape.columns] for _, row in shape.rows[:40]]
    sides = {(bool(cells[u][v]), bool(cells[v][u])) for u, v in combinations(range(len(cells)), 2)}
    return sides in ({(True, False)}, {(False, True)})


def _fit_as_times(shape: Shape) -> tuple[bool, bool]:
    """Whether the labels, as times from one more site, keep the scale of the others, and the triangle inequality."""
    first = list(zip(shape.rows, shape.columns, strict=True))[:40]
    pairs = ((int(u), int(v), row.name(at)) for ((u, row), _), ((v, _), at) in combinations(first, 2))
    times = [(u, v, int(cell)) for u, v, cell in pairs if is_digits(cell)]
    in_scale = not times or min(min(u, v) for u, v, _ in times) <= 2 * max(time for _, _, time in times)
    return in_scale, all(abs(u - v) <= time <= u + v for u, v, time in times)
