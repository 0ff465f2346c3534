"""The quickest bound on a small network: m machines need m different times in every place that has jobs."""

from functools import cached_property

import numpy as np

from routeshop_solver._crowding.half import Half
from routeshop_solver._crowding.question import Node, Question, TooLargeError, View
from routeshop_solver._crowding.walks.pool import Walks
from routeshop_solver._run.budget import Budget
from routeshop_solver._run.incumbent import Ints
from routeshop_solver._tours.table import subset_table


class Counting:
    """Both tables are indexed [set of places, place]: the shortest way `there` from the depot, and the way `home`."""

    def __init__(self, distance: Ints, jobs: Ints, machines: int, table: Ints | None) -> None:
        self._distance, self._jobs, self._machines = distance, jobs, machines
        self._there = subset_table(distance) if table is None else table
        self._home = self._there if np.array_equal(distance, distance.T) else subset_table(distance.T)
        self._bits = (1 << np.arange(len(jobs))) >> 1

    @cached_property
    def _work_in(self) -> Ints:
        work = np.zeros(1, dtype=np.int64)
        for count in self._jobs[1:]:
            work = np.concatenate([work, work + count])
        return work

    def best(self, lower: int, upper: int, budget: Budget) -> tuple[int, int] | None:
        """The best bound in lower+1..upper that counting proves, and the place that proves it."""
        best, jobs = None, self._jobs.tolist()
        for place in sorted((v for v, count in enumerate(jobs) if 0 < count < self._machines), key=jobs.__getitem__):
            high, makespan = upper, lower
            while lower < high and budget.left > 0:
                first, end = self._windows(place, makespan)
                if np.maximum(end - first, 0).sum() < self._machines:
                    lower = makespan + 1
                    best = lower, place
                else:
                    high = makespan
                makespan = high - 1 if high == upper else (lower + high) // 2  # the first schedule is often optimal
        return best

    def leaf(self, place: int, makespan: int) -> Node:
        """A price of 1 on every time at which a machine can work there."""
        windows = {(first, end) for first, end in np.transpose(self._windows(place, makespan)).tolist() if first < end}
        return {"slots": [[place, time, 1] for window in sorted(windows) for time in range(*window)], "splits": []}

    def is_checkable(self, question: Question, place: int, most_nodes: int, budget: Budget) -> bool:
        """Whether the checker gets by with so many states. Each other place is untouched, begun or done in them."""
        places, delays = len(self._jobs), max(1, question.allowance + 1 - self._there.item(-1, 0))
        if 3 ** (places - 1) * places * (1 + self._jobs.item(place)) * delays <= 100 * most_nodes:
            return True
        try:
            Half(View.whole(question, [place]), 0, self._way_home, most_nodes, budget)
        except TooLargeError:
            return False
        return True

    def _way_home(self, walks: Walks, _: Ints) -> Ints:
        return np.asarray(self._home[walks.through @ self._bits, walks.start])

    def _windows(self, place: int, makespan: int) -> tuple[Ints, Ints]:
        """Ranges of time that do not overlap, and hold all at which a machine can work in `place`.

        There is one for each set of places that it can have behind it. It has finished those that it has no time to go
        back to, and has all of the others ahead.
        """
        there, home, bits = self._there[:, place], self._home[:, place], self._bits
        allowance = makespan - int(self._jobs.sum())
        behind = np.flatnonzero(there + home[::-1] <= allowance)
        behind = behind[(behind & bits[place]) == 0]
        ahead = (len(there) - 1 - behind) & ~bits[place]
        can_return = (home[ahead[:, None] | bits] <= (allowance - there[behind])[:, None]) @ bits
        first = there[behind] + self._work_in[behind & ~can_return]
        order = first.argsort()
        first, end = first[order], np.maximum.accumulate((makespan - home[ahead] - self._work_in[ahead])[order])
        np.maximum(first[1:], end[:-1], out=first[1:])
        return first, end
