"""What every reader of a network does with its travel times, once they are whole numbers."""

import re
from collections.abc import Sequence
from typing import Any

import numpy as np

from routeshop._formats.source import Source
from routeshop_checker._internal import Ints

CLOSED = -1
"""No road, in a grid of times."""

LEAST_STAND_IN = 999
"""A number from here up may stand for no road."""

Edge = tuple[str, str, int]


def agreed(there: int | None, back: int | None, source: Source) -> int | None:
    """One time for both directions under --symmetrise. No road, which is None, is longer than any time."""
    if there == back:
        return there
    longer = source.options.symmetrise == "max"
    flag = f"(--symmetrise {source.options.symmetrise})"
    if there is None or back is None:
        source.ledger.note(f"one-way roads were {'closed' if longer else 'opened both ways'} {flag}")
        return None if longer else back if there is None else there
    source.ledger.note(f"asymmetric travel times were symmetrised to the {'longer' if longer else 'shorter'} {flag}")
    return max(there, back) if longer else min(there, back)


def symmetrise(rows: list[list[int | None]], source: Source) -> None:
    """Make a square matrix symmetric in place, if the option says so."""
    if source.options.symmetrise is None:
        return
    for index, column in enumerate(list(zip(*rows, strict=True))):
        if tuple(row := rows[index]) != column:
            for other in range(index):
                row[other] = rows[other][index] = agreed(row[other], column[other], source)


def matrix_fields(names: list[str], grid: Ints, source: Source) -> dict[str, Any]:
    """A symmetric matrix with missing roads becomes edges, which version 1 of the format can hold."""
    note_free_travel(names, grid, source, "inf")
    if (longest := int(grid.max())) >= LEAST_STAND_IN:
        warn_of_stand_in({longest, int(grid[grid < longest].max())}, source)
    closed = grid < 0
    rows = (np.where(closed, np.array(None), grid) if closed.any() else grid).tolist()
    symmetrise(rows, source)
    if source.options.symmetrise is None and (grid != grid.T).any():
        source.ledger.read.append("times differ by direction, and run from the row to the column")
    elif closed.any() and any(None in row for row in rows) and all(row.count(None) < len(row) - 1 for row in rows):
        roads = ((tail, head, row[head]) for tail, row in enumerate(rows) for head in range(tail + 1, len(names)))
        return {"depot": names[0], "edges": [(names[u], names[v], time) for u, v, time in roads if time is not None]}
    return {"depot": names[0], "vertices": names, "travel_times": rows}


def warn_of_stand_in(times: set[int], source: Source) -> None:
    """The longest time, if it is all nines or a power of ten, and far above the next."""
    second, longest = sorted([0, 0, *times])[-2:]
    if longest >= max(LEAST_STAND_IN, 3 * second) and re.fullmatch("9+|10+", str(longest)):
        source.ledger.warn(f"{longest} was read as a travel time, but may mean no road; write inf where there is none")


def note_free_travel(names: Sequence[str], grid: Ints, source: Source, no_road: str) -> None:
    """Adjacency matrices have 0 for no road. A true 0 makes no other road shorter, unless it is a rare rounding."""
    free = grid == 0
    np.fill_diagonal(free, False)
    if count := int(free.sum()):
        source.ledger.read.append(f"0 between two vertices as travel that takes no time, in {count} of the pairs")
    rounding = 2 if 10 * count < free.size else 0
    for tail, head in np.argwhere(free)[:2000].tolist():
        gain = np.where((grid[tail] >= 0) & (grid[head] >= 0), grid[tail] - grid[head], 0)
        if gain[far := int(gain.argmax())] > rounding:
            source.ledger.note(
                f"0 was read as travel that takes no time, although that contradicts other cells: from {names[tail]!r} "
                f"to {names[head]!r} takes 0 and on to {names[far]!r} {grid[head, far]}, but the direct road takes "
                f"{grid[tail, far]}; write {no_road} where there is no road"
            )
            return


def note_free_edges(edges: list[Edge], names: list[str], source: Source) -> None:
    """A list of about all pairs may be an adjacency matrix that was written cell by cell."""
    if 3 * len(edges) >= len(names) ** 2 and any(time == 0 and tail != head for tail, head, time in edges):
        index, grid = {name: at for at, name in enumerate(names)}, np.full((len(names), len(names)), CLOSED)
        for tail, head, time in edges:
            grid[index[tail], index[head]] = time
        note_free_travel(names, grid if source.options.directed else np.where(grid < 0, grid.T, grid), source, "inf")


def edge_fields(edges: list[Edge], one_way: set[tuple[str, str]], source: Source) -> dict[str, Any]:
    """A pair listed once is two-way, unless it is in `one_way`. A pair listed in both directions has those two times.

    Listed twice in one direction, it is parallel roads.
    """
    quickest: dict[tuple[str, str], int] = {}
    for tail, head, time in edges:
        quickest[tail, head] = min(time, quickest.get((tail, head), time))
    if slower := next((edge for edge in edges if edge[2] > quickest[edge[:2]]), None):
        source.ledger.note(f"{slower[0]!r} to {slower[1]!r} is listed with several times; the shortest counts")
    uneven = {
        (tail, head): back
        for (tail, head), time in quickest.items()
        if (back := quickest.get((head, tail), None if (tail, head) in one_way else time)) != time
    }
    if not uneven:
        return {"edges": edges}
    if source.options.symmetrise is not None:
        times = {pair: agreed(quickest[pair], back, source) for pair, back in uneven.items()}
        mended = [(tail, head, times.get((tail, head), time)) for tail, head, time in edges]
        kept = [(tail, head, time) for tail, head, time in mended if time is not None]
        return {"edges": with_vertices(kept, [end for edge in edges for end in edge[:2]])}
    source.ledger.read.append("times differ by direction")
    returns = [(v, u, time) for u, v, time in edges if (v, u) not in quickest and (u, v) not in one_way]
    if returns:
        (head, tail, _), more = returns[0], f" and {len(returns) - 1} more" * (len(returns) > 1)
        source.ledger.note(
            f"pairs that are listed once, {tail!r} to {head!r}{more}, were read as two-way; "
            "--directed reads each row as one-way"
        )
    return {"edges": edges + returns, "directed": True}


def with_vertices(edges: list[Edge], vertices: Sequence[str]) -> list[Edge]:
    """A vertex without any road stays in the network as a loop, so that a job there is refused and not lost."""
    ends = {end for edge in edges for end in edge[:2]}
    return edges + [(vertex, vertex, 0) for vertex in dict.fromkeys(vertices) if vertex not in ends]
