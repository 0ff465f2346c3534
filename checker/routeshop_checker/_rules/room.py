"""Finds room for one machine's breaks, exactly.

Its time is taken by *tasks*: operations, and trips, each from the time that it may leave to its deadline. A break may
overlap no operation. It may overlap a trip for as long as the trip has *slack*, since a drive can be interrupted. So
it lies within one trip, or else between two tasks, reaching into each by no more than its slack.

Each break is put as early as it can go, which loses nothing. The breaks' periods do not overlap, so a break matters to
later ones, and to the time of coming home, only by the slack that it takes from a trip which outlasts its period. An
earlier start never takes more from such a trip.
"""

from typing import NamedTuple

import numpy as np

from routeshop_checker._day import NEVER, BreakRule
from routeshop_checker._problem import Ints
from routeshop_checker._rules.sequences import Sequence
from routeshop_checker._rules.trips import Trips


class Miss(NamedTuple):
    """A break without room. The longest that fits would last `longest` from `start`; that is negative if none does."""

    rule: BreakRule
    start: int
    longest: int


class WorkingDay(NamedTuple):
    """A machine's `breaks` as (start, end) in order of time, when it is `home` at last, and the breaks it `missed`."""

    breaks: list[tuple[int, int]]
    home: int
    missed: list[Miss]


def place_breaks(rules: list[BreakRule], sequence: Sequence, trips: Trips, lengths: Ints) -> WorkingDay:
    """`rules` are in order of time. Where operations overlap or start before 0, nothing is placed or missed."""
    done, home = trips.leaves.item(-1), trips.leaves.item(-1) + lengths.item(-1)
    if (sequence.start < np.append(0, sequence.end[:-1])).any():
        return WorkingDay([], home, [])
    tasks, breaks, missed = _Tasks(sequence, trips, lengths), [], []
    for rule in rules:
        start, longest = tasks.room_for(rule)
        if longest < rule.duration:
            missed.append(Miss(rule, start, longest))
            continue
        if start >= done and rule.end - rule.duration >= home:  # it can wait until the machine is home
            start = max(start, home)
        elif start >= done:
            home += rule.duration
        tasks.take(start, start + rule.duration)
        breaks.append((start, start + rule.duration))
    return WorkingDay(breaks, home, missed)


class _Tasks:
    """In order of time, between an operation of time 0 at 0 and one that never comes."""

    def __init__(self, sequence: Sequence, trips: Trips, lengths: Ints) -> None:
        leaves, deadline, lengths = (part[lengths > 0] for part in (trips.leaves, trips.deadline, lengths))
        begin = np.concatenate([leaves, [0, NEVER], sequence.start])
        end = np.concatenate([deadline, [0, NEVER], sequence.end])
        slack = np.zeros_like(begin)
        slack[: len(leaves)] = np.maximum(deadline - leaves - lengths, 0)
        order = np.lexsort((end, begin))
        self._begin, self._end, self._slack, self._is_trip = begin[order], end[order], slack[order], order < len(leaves)

    def room_for(self, rule: BreakRule) -> tuple[int, int]:
        """The start and the length of the first room that is long enough, or else of the longest."""
        near = self._near(rule.begin, rule.end)
        begin, end, slack, trip = self._begin[near], self._end[near], self._slack[near], self._is_trip[near]
        starts = np.maximum(np.concatenate([(end - slack)[:-1], begin[trip]]), rule.begin)
        ends = np.minimum(np.concatenate([(begin + slack)[1:], end[trip]]), rule.end)
        lengths = ends - starts
        lengths[len(begin) - 1 :] = np.minimum(lengths[len(begin) - 1 :], slack[trip])
        fits = lengths >= rule.duration
        room = np.where(fits, starts, NEVER).argmin() if fits.any() else lengths.argmax()
        return starts.item(room), lengths.item(room)

    def take(self, start: int, end: int) -> None:
        near = self._near(start, end)
        self._slack[near] -= np.maximum(np.minimum(self._end[near], end) - np.maximum(self._begin[near], start), 0)

    def _near(self, start: int, end: int) -> slice:
        """From the last task that is over by `start` to the first after it that begins at `end` or later."""
        first = int(self._end.searchsorted(start, side="right")) - 1
        return slice(first, max(first + 1, int(self._begin.searchsorted(end, side="left"))) + 1)
