"""Tabu search on the critical path of the disjunctive graph, with the moves of Zhang, Li, Guan and Rao's N7.

An operation lies on two *lines*, its machine (side 0) and its job (side 1). Everything exists in two directions: 0 is
forward in time and 1 backward, and operation `a` has the *node* `2a + direction`. One further operation, which takes
no time, stands before and after every line.
"""

from dataclasses import dataclass

from routeshop_solver._engines.kernel import Cells

# The entries of `State.n`.
SIZE, ITERATION, LAST_GAIN, PATIENCE, BEST, TENURE, RANDOM, WORK, PAUSE_AT, COUNTERS = range(10)
# The entries of `State.move`.
MOVED, PAST, SIDE, DIRECTION, ESTIMATE, TIES, MOVE = range(7)

PAUSED, ENDED = range(2)
_TABU = 2**62
"""The estimate of all moves that are tabu, so that one is drawn at random if there is no other."""


@dataclass(slots=True)
class State:
    n: Cells
    move: Cells
    duration: Cells
    is_free: Cells
    """At `2a + side`: whether the line's sequence may change."""
    previous: Cells
    """At `2 * node + side`: the operation that comes just before on that line, in that direction."""
    arcs_from: Cells
    arc_first: Cells
    arc_lag: Cells
    """By node: the orders that no fixed line covers."""
    length: Cells
    """By node: the longest path up to the operation and through it."""
    order: Cells
    """A topological order. `rank` is its inverse."""
    rank: Cells
    tabu: Cells
    """At `a * size + b`: the iteration up to which a may not come before b again."""
    best_end: Cells
    best_order: Cells
    path: Cells
    scratch: Cells
    is_marked: Cells


def run(s: State) -> int:
    """Until it has found nothing better for PATIENCE iterations."""
    if not s.n[ITERATION]:
        _measure(s, 0, 0)
        _measure(s, 1, s.n[SIZE] - 1)
    while s.n[WORK] < s.n[PAUSE_AT]:
        s.n[ITERATION] += 1
        last = _last(s)
        if s.length[2 * last] < s.n[BEST]:
            s.n[BEST], s.n[LAST_GAIN] = s.length[2 * last], s.n[ITERATION]
            for operation in range(s.n[SIZE]):
                s.best_end[operation], s.best_order[operation] = s.length[2 * operation], s.order[operation]
        s.move[TIES] = 0
        _weigh_blocks(s, last)
        if not s.move[TIES] or s.n[ITERATION] - s.n[LAST_GAIN] > s.n[PATIENCE]:
            return ENDED
        _make(s, s.move[MOVED], s.move[PAST], s.move[SIDE], s.move[DIRECTION])
        s.n[WORK] += s.n[SIZE] + 100
    return PAUSED


def _below(s: State, count: int) -> int:
    s.n[RANDOM] = s.n[RANDOM] * 48271 % (2**31 - 1)
    number: int = s.n[RANDOM] * count >> 31
    return number


def _by_orders(s: State, node: int) -> int:
    longest = 0
    for arc in range(s.arcs_from[node], s.arcs_from[node + 1]):
        longest = max(longest, s.length[2 * s.arc_first[arc] + node % 2] + s.arc_lag[arc])
    return longest


def _by_line(s: State, node: int, side: int) -> int:
    length: int = s.length[2 * s.previous[2 * node + side] + (node & 1)]
    return length


def _measure(s: State, direction: int, rank: int) -> None:
    """The lengths from this rank on."""
    for step in range(rank + 1 if direction else s.n[SIZE] - rank):
        operation = s.order[rank - step if direction else rank + step]
        node = 2 * operation + direction
        s.length[node] = max(_by_line(s, node, 0), _by_line(s, node, 1), _by_orders(s, node)) + s.duration[operation]


def _last(s: State) -> int:
    """One of the operations that end last."""
    last, ties = 0, 1
    for operation in range(1, s.n[SIZE]):
        if s.length[2 * operation] >= s.length[2 * last]:
            ties = ties + 1 if s.length[2 * operation] == s.length[2 * last] else 1
            last = operation if ties == 1 or not _below(s, ties) else last
    return last


def _weigh_blocks(s: State, operation: int) -> None:
    """Walks back along a critical path. A *block* is a stretch of it on one line."""
    count, side = 0, 0
    while operation != s.n[SIZE]:
        s.path[count] = operation
        count += 1
        operation, next_side = _critical_before(s, operation)
        if next_side != side or operation == s.n[SIZE]:
            if count > 1 and s.is_free[2 * s.path[0] + side]:
                _weigh_block(s, count - 1, side)
            s.path[0], count, side = s.path[count - 1], int(next_side >= 0), max(0, next_side)


def _critical_before(s: State, operation: int) -> tuple[int, int]:
    """With the side on which it lies, or -1 for an order."""
    start, first = s.length[2 * operation] - s.duration[operation], _below(s, 2)
    for turn in range(2):
        side = first ^ turn
        if start and _by_line(s, 2 * operation, side) == start:
            return s.previous[4 * operation + side], side
    for arc in range(s.arcs_from[2 * operation], s.arcs_from[2 * operation + 1]):
        if s.length[2 * s.arc_first[arc]] + s.arc_lag[arc] == start:
            return s.arc_first[arc], -1
    return s.n[SIZE], -1


def _weigh_block(s: State, end: int, side: int) -> None:
    """`path` has the block backwards. Only a move that changes its first or last operation can shorten the path."""
    for index in range(1, end + 1):
        _weigh(s, index, 0, side)
        if index < end:
            _weigh(s, end, index, side)
        if index > 1:
            _weigh(s, 0, index, side)
        if index < end - 1:
            _weigh(s, index, end, side)


def _weigh(s: State, index: int, target: int, side: int) -> None:
    """Balas and Vazacopoulos's estimate of the makespan, if the operation at `index` moves past the one at `target`."""
    direction, step = (0, -1) if target < index else (1, 1)
    moved, past, back, size = s.path[index], s.path[target], 1 - direction, s.n[SIZE]
    beside = s.previous[2 * (2 * moved + back) + 1 - side]
    if (
        max(s.length[2 * beside + back] - s.duration[beside], _by_orders(s, 2 * moved + back))
        >= s.length[2 * past + back]
    ):
        return  # there may be a path from the one to the other, and so a cycle
    head, is_tabu, count = _by_line(s, 2 * moved + direction, side), False, abs(target - index)
    for passed in range(count + 1):
        operation = s.path[index + step * (passed + 1)] if passed < count else moved
        node = 2 * operation + direction
        s.scratch[passed] = head = max(head, _by_line(s, node, 1 - side), _by_orders(s, node))
        head += s.duration[operation]
        is_tabu |= s.tabu[moved * size + operation if direction else operation * size + moved] >= s.n[ITERATION]
    tail, estimate = _by_line(s, 2 * past + back, side), 0
    for passed in range(count, -1, -1):
        operation = s.path[index + step * (passed + 1)] if passed < count else moved
        node = 2 * operation + back
        tail = max(tail, _by_line(s, node, 1 - side), _by_orders(s, node)) + s.duration[operation]
        estimate = max(estimate, s.scratch[passed] + tail)
    s.n[WORK] += 2 * count
    estimate = _TABU if is_tabu and estimate >= s.n[BEST] else estimate
    if not s.move[TIES] or estimate <= s.move[ESTIMATE]:
        s.move[TIES] = s.move[TIES] + 1 if estimate == s.move[ESTIMATE] else 1
        if not _below(s, s.move[TIES]):
            s.move[MOVED], s.move[PAST], s.move[SIDE], s.move[DIRECTION] = moved, past, side, direction
            s.move[ESTIMATE] = estimate


def _link(s: State, first: int, then: int, side: int, direction: int) -> None:
    s.previous[2 * (2 * then + direction) + side] = first
    s.previous[2 * (2 * first + 1 - direction) + side] = then


def _make(s: State, moved: int, past: int, side: int, direction: int) -> None:
    back, size, operation = 1 - direction, s.n[SIZE], moved
    until = s.n[ITERATION] + s.n[TENURE] + _below(s, s.n[TENURE] + 1)
    while operation != past:
        operation = s.previous[2 * (2 * operation + back) + side]
        s.tabu[operation * size + moved if direction else moved * size + operation] = until
    _link(s, s.previous[2 * (2 * moved + direction) + side], s.previous[2 * (2 * moved + back) + side], side, direction)
    _link(s, moved, s.previous[2 * (2 * past + back) + side], side, direction)
    _link(s, past, moved, side, direction)
    begin, end = s.rank[moved], s.rank[past]
    _reorder(s, begin, end, direction)
    _measure(s, 0, min(begin, end))
    _measure(s, 1, max(begin, end))


def _reorder(s: State, begin: int, end: int, direction: int) -> None:
    """The operation of rank `begin` goes behind that of rank `end`, with all between that depend on it."""
    step, free, waiting = 1 - 2 * direction, begin, 0
    for passed in range(abs(end - begin) + 1):
        operation = s.order[begin + step * passed]
        node = 2 * operation + direction
        depends = not passed or s.is_marked[s.previous[2 * node]] or s.is_marked[s.previous[2 * node + 1]]
        for arc in range(s.arcs_from[node], s.arcs_from[node + 1]):
            depends = depends or s.is_marked[s.arc_first[arc]]
        if depends:
            s.is_marked[operation], s.scratch[waiting] = 1, operation
            waiting += 1
        else:
            s.order[free], s.rank[operation] = operation, free
            free += step
    for index in range(waiting):
        operation = s.scratch[index]
        s.order[free], s.rank[operation], s.is_marked[operation] = operation, free, 0
        free += step
