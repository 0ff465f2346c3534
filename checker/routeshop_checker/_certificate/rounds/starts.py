"""Steps 1 to 3 of the rule: when each operation can start, if it is done in a schedule that ends by the makespan."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from routeshop_checker._certificate.context import Context
from routeshop_checker._certificate.rounds.proof import WHAT, Proof
from routeshop_checker._day import NEVER, Intervals, OrderRule, WindowRule
from routeshop_checker._problem import SKIPPED
from routeshop_checker._times import joined, within


def _common(one: Intervals, other: Intervals) -> Intervals:
    """Both lists rise, and their intervals have no time in common. The same holds for the result."""
    found, at = [], 0
    for begin, end in one:
        while at < len(other) and other[at][0] <= end:
            found += within([other[at]], begin, end)
            if other[at][1] > end:
                break
            at += 1
    return found


class Starts:
    """`self[job, machine]` is the page's S. `read` gathers the positions of the constraints that went into it."""

    def __init__(self, context: Context, proof: Proof, makespan: int) -> None:
        self._problem, self._meter, self._makespan = context.problem, context.meter, makespan
        problem, orders = context.problem, {order.position: order for order in proof.orders}.values()
        jobs = {*proof.jobs, *(job for order in orders for job in (order.first_job, order.then_job))}
        machines = {*proof.crews, *(one for order in orders for one in order.first_machines + order.then_machines)}
        vertices = np.union1d(problem.table.vertex[list(jobs)], problem.depots[list(machines)])
        self.distance = context.paths.among(vertices, self._meter)
        self.site = {job: int(np.searchsorted(vertices, problem.table.vertex[job])) for job in jobs}
        self.depot = {machine: int(np.searchsorted(vertices, problem.depots[machine])) for machine in machines}
        self.read: set[int] = set()
        self.spans = {machine: self._spans(machine) for machine in machines}
        self._windows: dict[int, list[WindowRule]] = defaultdict(list)
        for window in problem.day.windows:
            self._windows[window.job].append(window)
        self._known: dict[tuple[int, int], Intervals] = {}
        for order in proof.orders:
            self._follow(order)

    def __getitem__(self, operation: tuple[int, int]) -> Intervals:
        if operation not in self._known:
            self._known[operation] = self._at_first(*operation)
            self._meter.hold(300 + 150 * len(self._known[operation]), WHAT)
        self._meter.spend(2000 + 1000 * len(self._known[operation]), WHAT)
        return self._known[operation]

    def work(self, job: int, machine: int) -> int:
        return int(self._problem.table.times[job, machine])

    def _spans(self, machine: int) -> Intervals:
        spans = within([(0, NEVER)], 0, self._makespan)
        for shift in self._problem.day.shifts_of.get(machine, ()):
            self._meter.spend(2000 * (len(spans) + len(shift.within)), WHAT)
            spans = _common(spans, shift.within)
            self.read.add(shift.position)
        return spans

    def _at_first(self, job: int, machine: int) -> Intervals:
        if (work := self.work(job, machine)) == SKIPPED:
            return []
        site, depot = self.site[job], self.depot[machine]
        out, back = int(self.distance[depot, site]), int(self.distance[site, depot])
        self._meter.spend(1000 * len(self.spans[machine]), WHAT)
        times = joined([(begin + out, end - back - work) for begin, end in self.spans[machine]])
        for window in self._windows[job]:
            self._meter.spend(2000 * (len(times) + len(window.within)) + 100 * len(window.machines), WHAT)
            if machine in window.machines:
                times = _common(times, joined([(begin, end - work) for begin, end in window.within]))
                self.read.add(window.position)
        return times

    def _follow(self, order: OrderRule) -> None:
        """One machine of a whole group does the job, so the group's extremes bound the other side."""
        first, then = order.first_job, order.then_job
        self.read.add(order.position)
        for group in self._whole_groups(first, order.first_machines):
            ends = [begin + self.work(first, one) for one in group for begin, _ in self[first, one][:1]]
            earliest = min(ends, default=NEVER + 1) + order.lag
            for machine in order.then_machines:
                self._known[then, machine] = within(self[then, machine], earliest, NEVER)
        for group in self._whole_groups(then, order.then_machines):
            latest = max((end for one in group for _, end in self[then, one][-1:]), default=-1) - order.lag
            for machine in order.first_machines:
                self._known[first, machine] = within(self[first, machine], 0, latest - self.work(first, machine))

    def _whole_groups(self, job: int, machines: list[int]) -> Iterator[list[int]]:
        team_of, named = self._problem.day.team_of, set(machines)
        self._meter.spend(1000 * len(machines), WHAT)
        for leader in sorted({team_of[machine][0] for machine in machines}):
            self._meter.spend(500 * len(team_of[leader]), WHAT)
            group = [machine for machine in team_of[leader] if self.work(job, machine) != SKIPPED]
            if named.issuperset(group):
                yield group
