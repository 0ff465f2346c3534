"""The counting bound: m machines need m different times in every place that has jobs."""

import numpy as np

from routeshop_solver._unit.problem import Problem
from routeshop_solver._unit.ways import TableWays


def reachable_slots(problem: Problem, ways: TableWays, place: int, makespan: int) -> int:
    """At how many times a machine that is home by `makespan` can work in `place`: the count rule's windows."""
    behind, open_behind = ways.moments(place, makespan - problem.work)
    there = ways.table[:, place]
    ahead = (len(there) - 1 - behind) & ~ways.bits[place]
    work_in = problem.work_in
    first = there[behind] + work_in[behind & ~open_behind]
    end = makespan - there[ahead] - work_in[ahead]
    order = first.argsort()
    first, end = first[order], np.maximum.accumulate(end[order])
    np.maximum(first[1:], end[:-1], out=first[1:])
    return int(np.maximum(end - first, 0).sum())


def counting_bound(problem: Problem, ways: TableWays, lower: int, upper: int) -> tuple[int, int] | None:
    """The best bound in lower+1..upper that counting proves, and the place that proves it."""
    best = None
    for place in sorted(problem.critical, key=lambda place: problem.jobs[place]):
        high, makespan = upper, lower
        while lower < high:
            if reachable_slots(problem, ways, place, makespan) < problem.machines:
                lower = makespan + 1
                best = lower, place
            else:
                high = makespan
            makespan = high - 1 if high == upper else (lower + high) // 2  # the constructions are often optimal
    return best
