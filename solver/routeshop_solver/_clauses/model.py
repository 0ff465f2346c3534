"""An instance in the terms of docs/clause-proofs.md: operations, rivals, gaps and the tables of walks."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from routeshop_checker._internal import Problem
from routeshop_solver._run.incumbent import Ints

MOST_PAIRS = 30_000
MOST_OPERATIONS = 1_500
_ALL_STOPS, _SOME_STOPS = 15, 10
"""Up to 15 places are all tabled. A table of only some places is worth much less, so it is kept small."""
_FAR = 2**62


def fits(problem: Problem) -> bool:
    """Whether the instance has operations, and is small enough to have a variable for each pair of operations."""
    cells = problem.job_count * len(problem.machines)
    if len(problem.jobs_at) > MOST_OPERATIONS or cells > (1 if problem.unit else 100) * MOST_OPERATIONS:
        return False
    due = problem.table.times >= 0
    sizes = np.concatenate([due.sum(axis=0), due.sum(axis=1)])
    return bool(0 < due.sum() <= MOST_OPERATIONS and (sizes * (sizes - 1) // 2).sum() <= MOST_PAIRS)


@dataclass(frozen=True)
class Model:
    """`times` has a row per job, with -1 for a skip. `place` indexes `distance` for each job, and 0 is the depot.

    The operations that are not skipped are numbered in the order of the table.
    """

    times: Ints
    place: Ints
    distance: Ints
    has_table: bool = True

    @cached_property
    def cell(self) -> Ints:
        """Each operation's position in the flattened table, which is its number in a proof."""
        return np.flatnonzero(self.times >= 0)

    @property
    def size(self) -> int:
        return len(self.cell)

    @cached_property
    def duration(self) -> Ints:
        return self.times.take(self.cell)

    @cached_property
    def site(self) -> Ints:
        return np.asarray(self.place[self.cell // self.times.shape[1]])

    @cached_property
    def earliest(self) -> Ints:
        return np.asarray(self.distance[0, self.site])

    @cached_property
    def rest(self) -> Ints:
        """The least time from an operation's start to the makespan."""
        return np.asarray(self.duration + self.distance[self.site, 0])

    @cached_property
    def gap(self) -> Ints:
        """How long after the row's operation the column's can start."""
        return np.asarray(self.duration[:, None] + self.distance[np.ix_(self.site, self.site)])

    @cached_property
    def owners(self) -> Ints:
        """Each operation's job and machine, as positions in `groups`."""
        job, machine = (np.unique(side, return_inverse=True)[1] for side in np.divmod(self.cell, self.times.shape[1]))
        return np.column_stack([job, job.max() + 1 + machine])

    @cached_property
    def groups(self) -> list[Ints]:
        """The operations of each job, and then those of each machine, that has any."""
        return [np.flatnonzero((self.owners == group).any(axis=1)) for group in range(self.owners.max() + 1)]

    @cached_property
    def shares(self) -> NDArray[np.bool]:
        """Whether two operations have a job or a machine in common."""
        return np.asarray((self.owners[:, None] == self.owners).any(axis=2))

    @cached_property
    def rivals(self) -> Ints:
        """A row for each pair that must be ordered."""
        return np.argwhere(np.triu(self.shares & (self.gap + self.gap.T > 0), 1))

    @cached_property
    def stops(self) -> list[int]:
        """The places whose walks are tabled: all of them, or a few that lie far from each other."""
        places = np.setdiff1d(self.site if self.has_table else self.site[:0], 0)
        if len(places) <= _ALL_STOPS:
            return list(places.tolist())
        chosen, apart = [0], self.distance + self.distance.T
        for _ in range(_SOME_STOPS):
            chosen.append(int(places[apart[chosen][:, places].min(axis=0).argmax()]))
        return chosen[1:]

    @cached_property
    def walks(self) -> Ints:
        """`[0, U, v]` is the shortest walk from the depot through the set `U` of stops to `v`, `[1, U, v]` back."""
        return np.stack([_walks(self.distance, self.stops), _walks(self.distance.T, self.stops)])

    def packed(self, starts: Ints) -> Ints:
        """The operations in the same order, each as early as it can be.

        Of those that start together, the ones of time 0 come first, and of these the ones that reach more places in 0.
        """
        reached = np.count_nonzero(self.distance == 0, axis=1)[self.site]
        packed, is_done = self.earliest.copy(), np.zeros(self.size, dtype=bool)
        for operation in np.lexsort((-reached, self.duration, starts)):
            earlier = is_done & self.shares[operation]
            packed[operation] = (packed[earlier] + self.gap[earlier, operation]).max(initial=packed[operation])
            is_done[operation] = True
        return packed

    def makespan(self, starts: Ints) -> int:
        return int((starts + self.rest).max(initial=0))

    def table(self, starts: Ints) -> Ints:
        """Start times by operation, as a row per job."""
        table = np.full(self.times.shape, -1, dtype=np.int64)
        table.ravel()[self.cell] = starts
        return table


def _walks(distance: Ints, stops: list[int]) -> Ints:
    table = np.full((1 << len(stops), len(distance)), _FAR, dtype=np.int64)
    table[0] = distance[0]
    sets = np.arange(len(table))
    for size in range(len(stops)):
        layer = sets[np.bitwise_count(sets) == size]
        for bit, stop in enumerate(stops):
            without = layer[layer >> bit & 1 == 0]
            wider = without | 1 << bit
            table[wider] = np.minimum(table[wider], table[without, stop, None] + distance[stop])
    return table
