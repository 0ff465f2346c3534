"""The counting bound: m machines need m different times in every place that has jobs."""

import numpy as np

from routeshop_solver._unit.problem import Problem
from routeshop_solver._unit.ways import TableWays


def reachable_slots(problem: Problem, ways: TableWays, place: int, makespan: int) -> int:
    """At how many times a machine that is home by `makespan` can work in `place`: the count rule's windows."""
    behind, open_behind = ways.moments(place, makespan - problem.work)
    there = ways.table[:, place]
    ahead = (len(there) - 1 - behind) & ~ways.bits[place]
    work_in = np.zeros(1, dtype=np.int64)
    for count in problem.jobs[1:]:
        work_in = np.concatenate([work_in, work_in + count])
    first = there[behind] + work_in[behind & ~open_behind]
    end = makespan - there[ahead] - work_in[ahead]
    order = np.argsort(first)
    first, end = first[order], np.maximum.accumulate(end[order])
    return int((end - np.maximum(first, np.append(0, end[:-1]))).clip(min=0).sum())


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
            makespan = (lower + high) // 2
    return best
