"""How a result compares with those published for a TSPLIB or TSPTW file, whose tours may not pass through a site."""

from decimal import Decimal
from itertools import groupby, pairwise, permutations

import numpy as np

from routeshop._judged import Judged
from routeshop_checker._internal import ABSENT, IN_STEPS, Findings, Ints, read_starts

_MOST_SUMS = 3 * 10**8
_MOST_TIED = 7


def beside_verdict(judged: Judged, scale: int) -> list[str]:
    """`scale` steps are one of the file's own units."""
    verdict, matrix, lines = judged.verdict, judged.problem.matrix, []
    if verdict.makespan is None or verdict.violations or matrix is None:
        return []
    if scale > 1:
        makespan, bound = (Decimal(steps) / scale for steps in (verdict.makespan, verdict.certified_bound))
        lines.append(f"  in the file's own units: makespan {makespan:f}, certified lower bound {bound:f}")
    direct, shortcut = _fits_direct_roads(judged, matrix, verdict.makespan), _has_shortcut(matrix)
    if shortcut or (shortcut is None and not direct):
        metric = "is not metric" if shortcut else "may not be metric"
        lines.append(f"  the matrix {metric}: machines may pass through a site, which published optima forbid")
        if direct:
            standing = "optimal" if verdict.optimal else "feasible"
            lines.append(f"  this schedule uses only direct roads, so it is {standing} under that rule too")
        else:
            lines.append("  under that rule the optimum may be longer")
    return lines


def _has_shortcut(matrix: Ints) -> bool | None:
    """Whether some way through a third vertex beats the direct road. None if there are too many to try."""
    tried = max(1, _MOST_SUMS // matrix.size)
    if any((matrix[:, via, None] + row < matrix).any() for via, row in enumerate(matrix[:tried])):
        return True
    return False if tried >= len(matrix) else None


def _fits_direct_roads(judged: Judged, matrix: Ints, makespan: int) -> bool:
    """Whether the start times leave room for the direct road on every trip. Breaks and nights get no such claim."""
    problem = judged.problem
    shifts = [shift.within for shift in problem.day.shifts]
    if judged.solution.starts is None or problem.day.breaks or any(len(w) != 1 or w[0][1] < makespan for w in shifts):
        return False
    leaves = max((within[0][0] for within in shifts), default=0)
    table, starts = problem.table, read_starts(judged.solution.starts, problem.table, Findings(IN_STEPS))
    for machine, depot in enumerate(problem.depots.tolist()):
        jobs = np.flatnonzero(starts[:, machine] != ABSENT)
        begins = starts[jobs, machine]
        stops = np.column_stack([begins, begins + table.times[jobs, machine], table.vertex[jobs]]).tolist()
        places, free = {depot}, leaves
        for (begin, end), tied in groupby(sorted(stops), key=lambda stop: stop[:2]):
            places, free = _left_from(places, begin - free, {stop[2] for stop in tied}, matrix), end
        if len(jobs) and not any(free + matrix.item(place, depot) <= makespan for place in places):
            return False
    return True


def _left_from(places: set[int], room: int, tied: set[int], matrix: Ints) -> set[int]:
    """Where a machine can be after jobs of time 0 that start together, and so may be done in any order."""
    return {
        order[-1]
        for order in (permutations(tied) if len(tied) <= _MOST_TIED else [tuple(tied)])
        if any(matrix.item(place, order[0]) <= room for place in places)
        and not any(matrix.item(*road) for road in pairwise(order))
    }
