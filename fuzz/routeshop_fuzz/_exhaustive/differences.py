"""Moments in time, and demands on their differences that can each be met in several ways.

Once a way is fixed for some demands, there is one earliest time for every moment. If those times meet all other demands
too, nothing ends sooner. Otherwise every way of a demand that they miss is tried, first of one that was often a dead
end. So no horizon is needed, and the size of the numbers does not matter.
"""

from collections import Counter
from collections.abc import Iterator
from math import inf

from routeshop_fuzz._exhaustive.results import States

ZERO, END = 0, 1
"""Two of the moments: time 0, and the one that is to be early."""

Gap = tuple[int, int, int]
"""Two moments, and a number that the second minus the first is at least."""
Way = list[Gap]
Demand = list[Way]

_Least = list[list[float]]
"""For any two moments, the largest such number that follows. It is an exact integer, or minus infinity."""

_WAYS_IN_A_STATE = 30
"""Looking at so many takes as long as a state of the search for shops."""


def ever_earlier(moments: int, demands: list[Demand], before: float, states: States) -> Iterator[list[int]]:
    """Times from 0 up that meet all demands, each with END earlier than the last. After the last there are none."""
    nothing: _Least = [[0 if one in (ZERO, other) else -inf for other in range(moments)] for one in range(moments)]
    pending: list[tuple[_Least, Way, dict[int, Demand]]] = [(nothing, [], dict(enumerate(demands)))]
    dead_ends: Counter[int] = Counter()
    while pending:
        least, way, left = pending.pop()
        least = list(least)
        in_time = [] if before == inf else [(END, ZERO, 1 - int(before))]
        if not _fix(least, [*way, *in_time]) or (still := _narrowed(least, left, dead_ends, states)) is None:
            continue
        times = least[ZERO]
        if missed := [key for key, ways in still.items() if not any(_holds(way, times) for way in ways)]:
            worst = max(missed, key=lambda key: (dead_ends[key], min(_end_with(way, least) for way in still[key])))
            ways = sorted(still.pop(worst), key=lambda way: _end_with(way, least))
            pending += [(least, way, still) for way in _disjoint(ways, least)][::-1]
        else:
            before = times[END]
            yield [int(time) for time in times]


def _disjoint(ways: Demand, least: _Least) -> Iterator[Way]:
    """Where a way adds only one gap, those after it may assume the opposite."""
    denied: Way = []
    for way in ways:
        yield way + denied
        if len(new := [(first, second, gap) for first, second, gap in way if least[first][second] < gap]) == 1:
            denied += [(second, first, 1 - gap) for first, second, gap in new]


def _holds(way: Way, times: list[float]) -> bool:
    return all(times[second] - times[first] >= gap for first, second, gap in way)


def _end_with(way: Way, least: _Least) -> float:
    """A guess, which only orders the search."""
    return max([least[ZERO][first] + gap + max(least[second][END], 0) for first, second, gap in way])


def _fix(least: _Least, way: Way) -> bool:
    """Add these gaps, or return False if a moment would come after itself. Rows are replaced, and never changed."""
    for first, second, gap in way:
        if least[second][first] + gap > 0:
            return False
        onward = least[second]
        for moment, row in enumerate(least):
            if (reach := row[first] + gap) > row[second]:
                least[moment] = [max(old, reach + more) for old, more in zip(row, onward, strict=True)]
    return True


def _narrowed(
    least: _Least, demands: dict[int, Demand], dead_ends: Counter[int], states: States
) -> dict[int, Demand] | None:
    """The demands without the ways that are ruled out. Where only one is left, it is fixed."""
    while True:
        states.count(1 + sum(map(len, demands.values())) // _WAYS_IN_A_STATE)
        still = {}
        for key, demand in demands.items():
            ways = [way for way in demand if all(least[second][first] + gap <= 0 for first, second, gap in way)]
            if len(ways) > 1:
                still[key] = ways
            elif not ways or not _fix(least, ways[0]):
                dead_ends[key] += 1
                return None
        if len(still) == len(demands):
            return still
        demands = still
