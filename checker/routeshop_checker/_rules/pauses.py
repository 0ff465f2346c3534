"""How long a machine has paused by some moment. As its breaks come in turn, that says how far it is with each."""

from bisect import bisect_right
from collections.abc import Iterator
from itertools import accumulate

from routeshop_checker._day import BreakRule, Intervals
from routeshop_checker._times import joined, within


class Pauses:
    """A machine's breaks, which rise and do not overlap."""

    def __init__(self, breaks: Intervals) -> None:
        self._breaks = sorted(breaks)
        self._starts = [start for start, _ in self._breaks]
        self._totals = list(accumulate(end - start for start, end in self._breaks))

    def during(self, begin: int, end: int) -> int:
        return self.until(end) - self.until(begin) if self._breaks and begin < end else 0

    def until(self, moment: int) -> int:
        last = bisect_right(self._starts, moment) - 1
        return 0 if last < 0 else self._totals[last] - max(0, self._breaks[last][1] - moment)


class Unplaced:
    """For breaks that take time, and whose places are not known. `paused` has all that is possible `now`."""

    def __init__(self, rules: list[BreakRule]) -> None:
        self._rules, self._totals = rules, list(accumulate((rule.duration for rule in rules), initial=0))
        self._earliest = Pauses([(rule.begin, rule.begin + rule.duration) for rule in rules])
        self._latest = Pauses([(rule.end - rule.duration, rule.end) for rule in rules])
        self.now, self.paused = 0, [(0, 0)]
        self.overdue: BreakRule | None = None
        """Once `paused` is empty: the break that found no room, unless the last stretch needed too long a pause."""

    def advance(self, end: int, amounts: Intervals, *, is_work: bool) -> None:
        """Until `end` it pauses for one of the `amounts`."""
        throughout = None if is_work else end - self.now
        reached = [found for part in self._parts() for found in _onward(*part, amounts, throughout)]
        reached = joined(within(reached, 0, self._earliest.until(end)))
        possible = within(reached, self._latest.until(end), self._totals[-1])
        if not possible and (reached or any(least == 0 for least, _ in amounts)):
            self.overdue = self._rules[bisect_right(self._totals, (reached or self.paused)[-1][1]) - 1]
        self.now, self.paused = end, possible

    def _parts(self) -> Iterator[tuple[int, int, int]]:
        """Parts of `paused`, each with the total at which it is between breaks again. At most one break is open."""
        done = bisect_right(self._totals, self.paused[0][0]) - 1
        totals = self._totals[done : done + 2]
        yield from ((total, total, total) for total in totals if within(self.paused, total, total))
        yield from ((*part, totals[-1]) for part in within(self.paused, totals[0] + 1, totals[-1] - 1))


def _onward(first: int, last: int, full: int, amounts: Intervals, throughout: int | None) -> Iterator[tuple[int, int]]:
    """A break is in one piece: one that has begun is finished, unless it fills the whole stretch."""
    for least, most in amounts:
        yield max(first + least, full), last + most
        if most == throughout:
            yield first + most, last + most
