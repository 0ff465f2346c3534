"""A shop in the terms of docs/clause-proofs.md: operations and breaks, rivals, gaps and first ranges."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from routeshop_checker._internal import BreakRule, Problem
from routeshop_solver._run.incumbent import Ints
from routeshop_solver._shop import Shop

MOST_PAIRS = 30_000
MOST_OPERATIONS = 1_500
_MOST_GIVENS = 400_000

ENDLESS = 2**61
"""The makespan that is no limit. A slot without a bound has minus this, and nothing is derived from that."""


def fits(problem: Problem) -> bool:
    """Whether the instance has operations, and is small enough to have a variable for each pair of operations."""
    cells = problem.job_count * len(problem.machines)
    if len(problem.jobs_at) > MOST_OPERATIONS or cells > (1 if problem.unit else 100) * MOST_OPERATIONS:
        return False
    due, day = problem.table.times >= 0, problem.day
    own = due.sum(axis=0)
    breaks = np.array([len(day.breaks_of.get(machine, ())) for machine in range(len(own))]) * (own > 0)
    sizes = np.concatenate([own + breaks, due.sum(axis=1)])
    givens = (own**2 * breaks).sum() + sum(len(rule.within) * own[rule.machines].sum() for rule in day.shifts)
    givens += sum(len(rule.within) * len(rule.machines) for rule in day.windows)
    givens += sum(len(rule.first_machines) * len(rule.then_machines) for rule in day.orders)
    is_small = (sizes * (sizes - 1) // 2).sum() <= MOST_PAIRS and givens <= _MOST_GIVENS
    return bool(0 < (own + breaks).sum() <= MOST_OPERATIONS and is_small)


@dataclass(frozen=True)
class Model:
    """The operations that are not skipped are numbered in the order of the table, and then come the breaks."""

    shop: Shop

    @cached_property
    def cell(self) -> Ints:
        """Each operation's position in the flattened table, which is its number in a proof."""
        return np.flatnonzero(self.shop.times >= 0)

    @cached_property
    def breaks(self) -> list[tuple[BreakRule, int]]:
        """Those of each machine that may work, in order of time, each with its machine."""
        works = np.count_nonzero(self.shop.times >= 0, axis=0)
        return [(rule, at) for at, own in sorted(self.shop.day.breaks_of.items()) if works[at] for rule in own]

    @property
    def operations(self) -> int:
        return len(self.cell)

    @property
    def size(self) -> int:
        return len(self.cell) + len(self.breaks)

    @cached_property
    def job(self) -> Ints:
        """Each break has a number of its own here."""
        return np.append(self.cell // self.shop.machines, len(self.shop.place) + np.arange(len(self.breaks)))

    @cached_property
    def machine(self) -> Ints:
        return _joined(self.cell % self.shop.machines, [machine for _, machine in self.breaks])

    @cached_property
    def duration(self) -> Ints:
        return _joined(self.shop.times.take(self.cell), [rule.duration for rule, _ in self.breaks])

    @cached_property
    def optional(self) -> NDArray[np.bool]:
        return np.append(self.shop.optional.ravel()[self.cell], np.zeros(len(self.breaks), dtype=bool))

    @cached_property
    def site(self) -> Ints:
        """By operation only."""
        return np.asarray(self.shop.place[self.job[: self.operations]])

    @cached_property
    def way_out(self) -> Ints:
        return self._from_depot(self.shop.distance)

    @cached_property
    def way_home(self) -> Ints:
        return self._from_depot(self.shop.distance.T)

    def _from_depot(self, distance: Ints) -> Ints:
        """A break counts as far away as its machine's farthest operation."""
        machine = self.machine[: self.operations]
        way = distance[self.shop.depot[machine], self.site]
        return _joined(way, [way[machine == own].max() for _, own in self.breaks])

    @cached_property
    def earliest(self) -> Ints:
        first = np.where(self.optional, -ENDLESS, self.way_out)[: self.operations]
        return _joined(first, [rule.begin for rule, _ in self.breaks])

    def latest(self, makespan: int) -> Ints:
        last = makespan - (self.duration + self.way_home)[: self.operations] * (makespan < ENDLESS)
        return _joined(last, [rule.end - rule.duration for rule, _ in self.breaks])

    @cached_property
    def gap(self) -> Ints:
        """How long after the row's operation or break the column's can start."""
        ways = np.pad(self.shop.distance[np.ix_(self.site, self.site)], (0, len(self.breaks)))
        return np.asarray(self.duration[:, None] + ways)

    @cached_property
    def owners(self) -> Ints:
        """The job and the machine of each, as positions in `groups`."""
        job, machine = (np.unique(side, return_inverse=True)[1] for side in (self.job, self.machine))
        return np.column_stack([job, job.max() + 1 + machine])

    @cached_property
    def groups(self) -> list[Ints]:
        """The members of each job, and then those of each machine, that has any."""
        return [np.flatnonzero((self.owners == group).any(axis=1)) for group in range(self.owners.max() + 1)]

    @cached_property
    def rivals(self) -> Ints:
        """A row for each pair that must be ordered."""
        shares = (self.owners[:, None] == self.owners).any(axis=2)
        return np.argwhere(np.triu(shares & (self.gap + self.gap.T > 0), 1)[: self.operations])

    def table(self, starts: Ints) -> Ints:
        """Start times by number, as a row per job. Below 0 is what is not done."""
        table = np.full(self.shop.times.shape, -1, dtype=np.int64)
        table.ravel()[self.cell] = starts[: self.operations].clip(min=-1)
        return table

    def starts(self, table: Ints) -> Ints:
        """The other way round. Each break is guessed to lie in the first pause that is long enough."""
        starts = _joined(table.ravel()[self.cell], [rule.end - rule.duration for rule, _ in self.breaks])
        for number, (rule, machine) in enumerate(self.breaks, self.operations):
            own = np.flatnonzero(((self.machine == machine) & (starts >= 0))[: self.operations])
            own = own[np.argsort(starts[own], kind="stable")]
            free = np.append(0, starts[own] + self.duration[own]).clip(min=rule.begin)
            spare = starts[own] - np.append(self.way_out[own[:1]], starts[own[:-1]] + self.gap[own[:-1], own[1:]])
            room = np.append(np.minimum(spare, starts[own] - free[:-1]), ENDLESS)
            starts[number] = free[room >= rule.duration][0].clip(max=starts[number])
        return starts


def _joined(of_operations: Ints, of_breaks: list[int]) -> Ints:
    return np.append(of_operations, np.array(of_breaks, dtype=np.int64))
