"""The two passes over a lattice that nearly all the time goes to, compiled by Numba.

Numba notices a change only in the file of the function that it cached, so whatever these call stays in this file.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from routeshop_solver._engines.compiled import compiled
from routeshop_solver._run.incumbent import Ints
from routeshop_solver._unit.graphs.graph import Floats
from routeshop_solver._unit.graphs.ways_home import Flags

_WAITING = 0.02
"""How much less likely each wait makes a path. Most paths wait all over, but good schedules seldom do."""
_NEGLIGIBLE = 1e-30
_REACH = 512
_HALVINGS = np.append(0.5 ** np.arange(-_REACH, _REACH), 0)
_NOTHING = 1 << 60
"""The exponent of 0."""


class Links(NamedTuple):
    """Cell 0 is the start, and those from `last` on end a plan. Indices are unsigned, which saves Numba a test."""

    slot: NDArray[np.uint32]
    opens: Flags  # whether the cell is the first of its node
    first_source: NDArray[np.uint32]
    source: NDArray[np.uint32]
    last: int


def warm_up() -> None:
    """Run each pass on a lattice with one path."""
    zero, ends = np.zeros(2, dtype=np.uint32), np.array([0, 0, 1], dtype=np.uint32)
    links, sums, halvings = Links(zero, np.ones(2, dtype=bool), ends, zero, 1), np.zeros((2, 2)), np.zeros(1, np.int64)
    lightest_cells(links, np.ones(1), 0.0, sums, np.zeros(1, dtype=np.int64))
    arguments = links, np.ones(1), halvings, sums, np.zeros((2, 2), dtype=np.int64)
    share_out(*arguments, weigh(*arguments), np.zeros(2))


@compiled
def lightest_cells(links: Links, prices: Floats, wait: float, sums: Floats, path: Ints) -> None:
    """Fill `path` with a cell of each layer. There must be a path, since indices are not checked."""
    slot, opens, first_source, source, last = links
    worked, waited = sums[0], sums[1]
    so_far, link = 0.0, first_source[1]
    waited[0] = 0
    for cell in range(1, len(slot)):
        reached = math.inf
        while link < first_source[cell + 1]:
            reached = waited[source[link]] if waited[source[link]] < reached else reached
            link += np.uint32(1)
        worked[cell] = now = reached + prices[slot[cell]]
        before = math.inf if opens[cell] else so_far
        waited[cell], so_far = now if now < before + wait else before + wait, now if now < before else before
    for cell in range(last, len(slot)):
        if worked[cell] < worked[last]:
            last = cell
    for layer in range(len(path) - 1, -1, -1):
        path[layer] = cell = last
        last = _left_from(links, worked, waited, cell)


@compiled
def _left_from(links: Links, worked: Floats, waited: Floats, cell: int) -> int:
    """The cell that a lightest path works in before this one."""
    _, opens, first_source, source, _ = links
    best = np.int64(source[first_source[cell]])
    for link in range(first_source[cell], first_source[cell + 1]):
        if waited[source[link]] < waited[best]:
            best = np.int64(source[link])
    earlier = best
    if waited[best] < worked[best]:
        while not opens[earlier]:
            earlier -= 1
            best = earlier if worked[earlier] <= worked[best] else best
    return int(best)


@compiled
def _halved(times: int) -> float:
    return _HALVINGS[np.uint64(min(times, _REACH) + _REACH)]  # type: ignore[no-any-return]


@compiled
def weigh(links: Links, odds: Floats, halvings: Ints, sums: Floats, exponents: Ints) -> tuple[float, int]:
    """The sum over all paths of the product of their slots' odds.

    Prices grow to thousands, so a number is a pair (x, e) for x / 2^e. That is far quicker than logarithms. The first
    row of `sums` and `exponents` gets the paths that reach a cell, and the second those that can leave it.
    """
    slot, opens, first_source, source, last = links
    reached, waited, reached_exponent, waited_exponent = sums[0], sums[1], exponents[0], exponents[1]
    waited[0], waited_exponent[0] = 1, 0
    total, total_exponent, so_far, link = 0.0, _NOTHING, 0.0, first_source[1]
    for cell in range(1, len(slot)):
        x, e = 0.0, _NOTHING
        while link < first_source[cell + 1]:
            tail = source[link]
            least = min(e, waited_exponent[tail])
            x, e = x * _halved(e - least) + waited[tail] * _halved(waited_exponent[tail] - least), least
            link += np.uint32(1)
        if not _NEGLIGIBLE < x < 1 / _NEGLIGIBLE:
            x, doublings = math.frexp(x)
            e -= doublings
        reached[cell], reached_exponent[cell] = x, e
        x, e = x * odds[slot[cell]], e + halvings[slot[cell]]
        if cell >= last:
            least = min(e, total_exponent)
            total, total_exponent = total * _halved(total_exponent - least) + x * _halved(e - least), least
        before = _NOTHING if opens[cell] else waited_exponent[cell - 1]
        least = min(e, before)
        x, so_far = x * _halved(e - least), so_far * _halved(before - least)
        waited[cell], waited_exponent[cell] = x + _WAITING * so_far, least
        so_far += x
    return total, total_exponent


@compiled
def share_out(
    links: Links, odds: Floats, halvings: Ints, sums: Floats, exponents: Ints, total: tuple[float, int], chance: Floats
) -> Floats:
    """After `weigh`, fill in each cell's `chance` of lying on a path, and give each slot's."""
    slot, opens, first_source, source, last = links
    reached, reached_exponent, waited_exponent = sums[0], exponents[0], exponents[1]
    load, later = np.zeros(len(odds)), 0.0
    for cell in range(len(slot)):
        chance[cell] = 0  # until the cell's turn: the chance of leaving from it, over its sum in `weigh`
    for cell in range(len(slot) - 1, 0, -1):
        x, e = odds[slot[cell]], reached_exponent[cell] + halvings[slot[cell]]
        if cell >= last:
            x *= _halved(e - total[1]) / total[0]
        else:
            x *= _halved(e - waited_exponent[cell]) * (chance[cell] + _WAITING * later)
            later += chance[cell]
            later *= 0 if opens[cell] else _halved(waited_exponent[cell - 1] - waited_exponent[cell])
        chance[cell] = x * reached[cell]
        if chance[cell] > _NEGLIGIBLE:
            load[slot[cell]] += chance[cell]
            for link in range(first_source[cell], first_source[cell + 1]):
                chance[source[link]] += x * _halved(waited_exponent[source[link]] - reached_exponent[cell])
    return load
