"""Sets of times, as lists of intervals that include both ends."""

from routeshop_checker._day import Intervals


def within(times: Intervals, first: int, last: int) -> Intervals:
    return [(max(begin, first), min(end, last)) for begin, end in times if max(begin, first) <= min(end, last)]


def joined(times: Intervals) -> Intervals:
    """The same set of times, as rising intervals that have none in common."""
    found: Intervals = []
    for begin, end in sorted((begin, end) for begin, end in times if begin <= end):
        if found and begin <= found[-1][1]:
            found[-1] = found[-1][0], max(end, found[-1][1])
        else:
            found.append((begin, end))
    return found
