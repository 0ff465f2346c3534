"""The cells of a matrix of travel times, square or triangular."""

from collections import Counter
from itertools import combinations
from typing import Any

import numpy as np

from routeshop._formats import durations, numbers, travel
from routeshop._formats.names import quoted
from routeshop._formats.rows import HEADER_SEARCH, Row
from routeshop._formats.tables import vocabulary
from routeshop._formats.tables.body import check_header, is_total_label
from routeshop._formats.tables.columns import ignore_flag, ignoring
from routeshop._formats.tables.headers import Header
from routeshop._formats.tables.shapes import POSITIONS, Shape
from routeshop._formats.travel import CLOSED, LEAST_STAND_IN
from routeshop_checker import InputError
from routeshop_checker._internal import MAX_MATRIX_VERTICES, Ints

_BLANK, _REFUSED = -2, -3


def matrix_fields(shape: Shape) -> dict[str, Any]:
    source, where = shape.table.source, (shape.header or shape.rows[0][1]).where
    if max(len(shape.rows), len(shape.columns)) > MAX_MATRIX_VERTICES:
        raise InputError(f"{where}: the matrix has more than the limit of {MAX_MATRIX_VERTICES} vertices")
    if shape.doubt:
        raise InputError(f"{where}: {shape.doubt}")
    if shape.header:
        check_header(shape.header, [row for _, row in shape.rows[:HEADER_SEARCH]], source)
    rows, columns = _vertices(shape, where)
    heads = list(columns.values())
    names = list(dict.fromkeys([*rows, *heads] if heads[0] in rows else [*heads, *rows]))
    grid = _grid(shape, names, rows, columns)
    kind = _complete(shape, grid, names, rows, columns)
    description = f"a {kind} matrix of {len(names)} vertices, named by {shape.names_from}"
    source.ledger.read.insert(0, shape.table.describe(description))
    source.ledger.matched.update(_flags_for_labels(shape))
    source.ledger.unnamed = names if shape.names_from == POSITIONS else []
    if not shape.is_labelled:
        source.ledger.note(f"the matrix lacks labels, so its vertices were named by {shape.names_from}")
    if Header.of(0, shape.corner).words[:1] in (("to",), ("destination",), ("nach",)) and (grid != grid.T).any():
        source.ledger.note(f"the corner says {shape.corner!r}, but each row was read as the times from its vertex")
    shape.sieve.account(source.ledger)
    return travel.matrix_fields(names, grid, source)


def _flags_for_labels(shape: Shape) -> list[str]:
    """The values of --column which say that the first column holds labels, or times."""
    asked = shape.table.source.options.headers_for
    labels = (Header.of(shape.label_at, shape.corner), Header.of(shape.label_at, ""))
    times = [given for given, name in asked("time").items() if name == f"#{shape.label_at + 2}"]
    return times + [given for given, name in asked("vertex").items() if any(each.is_called(name) for each in labels)]


def _vertices(shape: Shape, where: str) -> tuple[dict[str, Row], dict[int, str]]:
    """The rows and columns that belong to vertices. A column without a row does if it holds times, as in a triangle."""
    ledger, options = shape.table.source.ledger, shape.table.source.options
    headers = [Header.of(at, label) for at, label in shape.columns.items()]
    labels = set(shape.columns.values())
    lone = [Header.of(-1, name) for name, _ in shape.rows if name not in labels]
    ledger.matched.update(ignoring(shape.table, headers + lone))
    dropped = {each.text for each in headers + lone if any(map(each.is_called, options.ignore_column))}
    dropped |= {each.text for each in lone if vocabulary.is_only_other(each)} | _totals(shape)
    rows: dict[str, Row] = {}
    end = max(*shape.columns, shape.label_at) + 1
    for name, row in shape.rows:
        if name in dropped:
            shape.sieve.aside.append((row, "total" if is_total_label(name) else "left out"))
        elif shape.is_labelled and (cause := (row.faults or {}).get(shape.label_at)):
            ledger.fault(f"{row.where}: {cause}")
        elif not name or rows.setdefault(name, row) is not row:
            ledger.fault(f"{row.where}: each row of the matrix needs a label of its own, and not {name!r}")
        elif numbers.looks_numeric(row(end)):
            ledger.fault(f"{row.where}: the row is longer than the header")
    columns = {
        each.at: each.text
        for each in headers
        if each.text in rows
        or (
            each.text
            and each.text not in dropped
            and not vocabulary.is_only_other(each)
            and any(durations.is_time(row(each.at)) for row in rows.values())
        )
    }
    if not columns:
        raise InputError(f"{where}: no column of the matrix is left")
    label, count = Counter(columns.values()).most_common(1)[0]
    if count > 1:
        raise InputError(f"{where}: {count} columns of the matrix have the label {label!r}")
    unread = [each for each in headers if each.at not in columns and any(row(each.at) for _, row in shape.rows)]
    past = {at for row in rows.values() for at in range(end, len(row.raw)) if row(at)}
    unread += [Header.of(at, "") for at in sorted(past)]
    if unread:
        ledger.ignored.append(f"the column{'s' * (len(unread) > 1)} {', '.join(map(str, unread[:30]))}")
        ledger.unused += [f"the column {each} of the travel times was not used" for each in unread[:30]]
    return rows, columns


def _totals(shape: Shape) -> set[str]:
    """A site may be called Total too. It has a row and a column, and 0 where they meet."""
    meeting = {name: row for name, row in shape.rows if is_total_label(name) or name == "All"}
    labels = {name for name in shape.columns.values() if is_total_label(name)} | meeting.keys()
    own = {name: meeting[name](at) for at, name in shape.columns.items() if name in meeting}
    return labels - {
        name for name, cell in own.items() if not durations.rough_minutes(cell) and (cell or name == "All")
    }


def _grid(shape: Shape, names: list[str], rows: dict[str, Row], columns: dict[int, str]) -> Ints:
    source, index = shape.table.source, {name: number for number, name in enumerate(names)}
    units = set(filter(None, [Header.of(0, shape.corner).unit])) or shape.sieve.stated_units()
    if len(units) > 1:
        source.ledger.fault("the titles or footnotes name several units; write that of the matrix in its corner")
    unit = min(units, default=None)
    grid, heads = np.full((len(names), len(names)), _BLANK), [index[label] for label in columns.values()]
    times = {"": _BLANK} | _stand_in(shape, rows, columns)
    for name, row in rows.items():
        cells = [row(at) for at in columns]
        for (at, label), cell in zip(columns.items(), cells, strict=True):
            if cell not in times or (row.faults and at in row.faults) or (row.doubts and at in row.doubts):
                where = f"{row.where}, column {label!r}"
                with source.ledger.collecting():
                    if row.trusted(at, where).casefold() in durations.NO_ROAD:
                        times[cell] = CLOSED
                    else:
                        row.check_duration(at, where)
                        mark = shape.table.mark(cell)
                        times[cell] = durations.cell_steps(cell, unit, where, source, mark, travel=True)
        grid[index[name], heads] = [times.get(cell, _REFUSED) for cell in cells]
        if (own := grid[index[name], index[name]]) > 0:
            cause = f"the time from a vertex to itself must be 0, not {own}; is the row shifted?"
            source.ledger.fault(f"{row.where}, column {name!r}: {cause}")
    grid[grid == _REFUSED] = 1  # the file is refused, but its shape may have faults to name too
    np.fill_diagonal(grid, 0)
    return grid


def _stand_in(shape: Shape, rows: dict[str, Row], columns: dict[int, str]) -> dict[str, int]:
    """A large number all along the diagonal stands for no road, there and elsewhere."""
    diagonal = {rows[label](at) for at, label in columns.items() if label in rows}
    cell = diagonal.pop() if len(diagonal) == 1 else ""
    if not numbers.looks_numeric(cell) or numbers.number(cell, "the diagonal", ".") < LEAST_STAND_IN:
        return {}
    shape.table.source.ledger.note(f"{cell} fills the diagonal, and was read as no road")
    return {cell: CLOSED}


def _complete(shape: Shape, grid: Ints, names: list[str], rows: dict[str, Row], columns: dict[int, str]) -> str:
    """Mirror a triangle. In a square, a blank cell is no road. Gives which of the two the matrix is."""
    ledger, options = shape.table.source.ledger, shape.table.source.options
    where = (shape.header or shape.rows[0][1]).where
    index = {name: number for number, name in enumerate(names)}
    by_columns = [index[name] for name in dict.fromkeys([*columns.values(), *names])]
    triangle = _is_triangle(grid >= 0) or _is_triangle((grid >= 0)[np.ix_(by_columns, by_columns)])
    told = options.directed or options.symmetrise is not None
    odd = [name for name in names if (name in rows) != (name in columns.values())]
    once_each = not odd and ((grid >= 0) != (grid.T >= 0)).sum() == len(names) * (len(names) - 1)
    if triangle or (once_each and options.symmetrise):
        grid[:] = np.where((grid >= 0) | (grid.T == _BLANK), grid, grid.T)
    elif once_each and not told and (grid == _BLANK).any():
        ledger.fault(
            f"{where}: each pair has a time in one direction only, but they form no triangle; "
            "--directed reads them as one-way roads, and --symmetrise max as two-way"
        )
    elif len(names) > 2 and not told and (grid >= 0).all() and grid.any() and _is_triangle(grid > 0):
        ledger.fault(
            f"{where}: half of the matrix is 0; --symmetrise max mirrors the other half, "
            "and --directed reads the zeros as travel that takes no time"
        )
    only_rows, only_columns = [name for name in odd if name in rows], [name for name in odd if name not in rows]
    is_broken = bool(odd) and (not triangle or (grid == _BLANK).any())
    if is_broken and len(only_rows) == len(only_columns):
        cause = f"has a row for {quoted(only_rows, 6)}, but a column for {quoted(only_columns, 6)}"
        ledger.fault(f"{where}: the matrix {cause}; spell each site alike in both")
    elif is_broken:
        way_out = f"; if they are no vertices, give {' '.join(ignore_flag(Header.of(0, name)) for name in odd)}"
        way_out *= not (only_rows and only_columns) and len(odd) < 30
        cause = f"rows and columns do not share the labels {quoted(odd, 6)}{way_out}"
        ledger.fault(f"{where}: the matrix is neither square nor triangular: {cause}")
    elif len(odd) == 1:
        has, lacks = ("row", "column") if odd[0] in rows else ("column", "row")
        ledger.note(f"{odd[0]!r} has only a {has}, and was read as a vertex")
        if _is_misfit(grid, index[odd[0]]):
            ledger.fault(
                f"{where}: {odd[0]!r} has only a {has}, and its numbers do not fit the other times; leave it out with "
                f"{ignore_flag(Header.of(0, odd[0]))}, or if it is a vertex, give it an empty {lacks}"
            )
    elif not triangle and shape.table.delimiter is not None:
        for name, row in rows.items():
            if missing := [label for at, label in columns.items() if at >= len(row.raw) and label != name]:
                cause = f"the time from {name!r} to {missing[0]!r} is missing, so the matrix is neither square nor"
                ledger.fault(f"{row.where}: {cause} triangular; write inf where there is no road")
    if count := int((grid < 0).sum()):
        tail, head = (names[at] for at in divmod(int((grid < 0).argmax()), len(grid)))
        ledger.note(f"cells without a time were read as no road: from {tail!r} to {head!r}, and {count - 1} more")
    return "triangular" if triangle else "square"


def _is_misfit(grid: Ints, vertex: int) -> bool:
    """Whether the vertex forms, with most pairs of others, a triangle that has one side far too long."""
    others = [at for at in range(min(len(grid), 40)) if at != vertex]
    sides = [sorted([grid[u, v], grid[u, vertex], grid[v, vertex]]) for u, v in combinations(others, 2)]
    return 2 * sum(short >= 0 and long > 2 * (short + middle) for short, middle, long in sides) > len(sides)


def _is_triangle(filled: "np.ndarray[Any, np.dtype[np.bool_]]") -> bool:
    return len(filled) > 1 and not (np.triu(filled, 1).any() and np.tril(filled, -1).any())
