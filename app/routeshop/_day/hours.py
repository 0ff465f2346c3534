"""Sets of moments, as rising lists of intervals: when a crew is on shift, and when a job may be done."""

from collections.abc import Iterable
from functools import reduce

from routeshop_checker._internal import NEVER, Day, Intervals

ALWAYS: Intervals = [(0, NEVER)]


def shifts_of(day: Day, crew: int) -> Intervals:
    return common(rule.within for rule in day.shifts_of.get(crew, ()))


def common(sets: Iterable[Intervals]) -> Intervals:
    return reduce(_both, sets, ALWAYS)


def outside(intervals: Iterable[tuple[int, int]], begin: int, end: int) -> Intervals:
    """The stretches from `begin` to `end` that none of the intervals covers. These may overlap."""
    gaps = []
    for first, last in sorted([*intervals, (end, end)]):
        if begin < min(first, end):
            gaps.append((begin, min(first, end)))
        begin = max(begin, last)
    return gaps


def _both(first: Intervals, second: Intervals) -> Intervals:
    met, i, j = [], 0, 0
    while i < len(first) and j < len(second):
        if (begin := max(first[i][0], second[j][0])) <= (end := min(first[i][1], second[j][1])):
            met.append((begin, end))
        i, j = (i + 1, j) if first[i][1] < second[j][1] else (i, j + 1)
    return met
