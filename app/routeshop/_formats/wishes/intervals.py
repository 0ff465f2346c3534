"""Sets of moments, as rising lists of intervals."""

import math

Interval = tuple[float, float]
"""An end may be infinite."""

ALWAYS: list[Interval] = [(-math.inf, math.inf)]


def merged(intervals: list[Interval], *, touching: bool = True) -> list[Interval]:
    found: list[Interval] = []
    for begin, end in sorted(each for each in intervals if each[0] <= each[1]):
        if found and (begin < found[-1][1] or (touching and begin == found[-1][1])):
            found[-1] = found[-1][0], max(end, found[-1][1])
        else:
            found.append((begin, end))
    return found


def without(intervals: list[Interval], gaps: list[Interval]) -> list[Interval]:
    for shut, reopened in gaps:
        cut = [(begin, end) for begin, end in intervals if begin < reopened and shut < end]
        rest = [each for begin, end in cut for each in ((begin, shut), (reopened, end)) if each[0] < each[1]]
        intervals = sorted([*(each for each in intervals if each not in cut), *rest])
    return intervals
