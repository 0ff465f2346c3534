"""A smaller network with the same distances among some of the vertices.

A vertex can be taken out if each way through it becomes a road. Most junctions of a road graph have so few roads that
this leaves the network no larger.
"""

import numpy as np
from numpy.typing import NDArray

from routeshop_checker._meter import Meter
from routeshop_checker._problem import Arcs, Ints

_MOST_WAYS = 64
"""Roads in times roads out, of a vertex that may be taken out."""
_LEAST_SHARE = 0.02
"""A round that takes out fewer of the vertices is not worth its time."""
_SCRAMBLE = 2_654_435_761


def contracted(count: int, arcs: Arcs, kept: Ints, meter: Meter) -> tuple[int, Arcs, Ints]:
    """The new number of vertices, the new roads, and the new numbers of the `kept` vertices."""
    most_roads = 2 * len(arcs.times)
    while True:
        meter.search(300 * len(arcs.times) + 100 * count)
        tails, heads, times = arcs = _quickest(count, arcs)
        leaving = np.bincount(tails, minlength=count)
        ways = leaving * np.bincount(heads, minlength=count)
        gone = _apart(arcs, ways, kept)
        if gone.sum() < _LEAST_SHARE * count or ways[gone].sum() > most_roads or len(times) > most_roads:
            return count, arcs, kept
        meter.search(50 * int(ways[gone].sum()))
        into, staying = np.flatnonzero(gone[heads]), ~gone[tails] & ~gone[heads]
        onward = leaving[heads[into]]
        first = (leaving.cumsum() - leaving)[heads[into]]
        into, out = into.repeat(onward), np.arange(onward.sum()) + (first - onward.cumsum() + onward).repeat(onward)
        number = np.cumsum(~gone) - 1
        arcs = Arcs(
            number[np.append(tails[staying], tails[into])],
            number[np.append(heads[staying], heads[out])],
            np.append(times[staying], times[into] + times[out]),
        )
        count, kept = count - int(gone.sum()), number[kept]


def _quickest(count: int, arcs: Arcs) -> Arcs:
    """Sorted by tail, without loops, and with one of any parallel roads. So each road is a path without a cycle."""
    tails, heads, times = (part[arcs.tails != arcs.heads] for part in arcs)
    order = np.argsort(pairs := tails * count + heads)
    firsts = np.flatnonzero(np.diff(pairs[order], prepend=-1))
    return Arcs(tails[order[firsts]], heads[order[firsts]], np.minimum.reduceat(times[order], firsts))


def _apart(arcs: Arcs, ways: Ints, kept: Ints) -> NDArray[np.bool_]:
    """Vertices with few ways, of which no two share a road: of the two ends of each, one stays."""
    gone = ways <= _MOST_WAYS
    gone[kept] = False
    rank = np.where(gone, ways, _MOST_WAYS + 1) * 2**32 + np.arange(len(ways)) * _SCRAMBLE % 2**32
    gone[np.where(rank[arcs.tails] > rank[arcs.heads], arcs.tails, arcs.heads)] = False
    return gone
