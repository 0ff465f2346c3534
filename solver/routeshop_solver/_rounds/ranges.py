"""When each operation can start in a schedule that ends by some makespan: steps 1 to 3 of docs/rounds.md."""

from collections import defaultdict
from collections.abc import Collection, Iterable

from routeshop_checker._internal import NEVER, Intervals, OrderRule
from routeshop_solver._shop import Shop

_PASSES = 6
"""Over all orders, forwards and backwards in turn. Orders in a cycle would never settle."""


def cut(times: Iterable[tuple[int, int]], first: int, last: int) -> Intervals:
    clipped = ((begin if begin > first else first, end if end < last else last) for begin, end in times)
    return [(begin, end) for begin, end in clipped if begin <= end]


def _both(one: Intervals, other: Intervals) -> Intervals:
    return [part for first, last in one for part in cut(other, first, last)]


class Ranges:
    def __init__(self, shop: Shop, makespan: int) -> None:
        self.shop, self.makespan = shop, makespan
        self._spans: dict[int, Intervals] = {}
        self._starts: dict[tuple[int, int], Intervals] = {}
        self._windows = defaultdict(list)
        for window in shop.day.windows:
            self._windows[window.job].append(window)
        self._followed: list[tuple[OrderRule, set[tuple[int, int]]]] = []
        """The orders that have cut something, each with the operations that it has cut."""
        for number in range(_PASSES):
            count = len(self._followed)
            for order in shop.day.orders[:: -1 if number % 2 else 1]:
                self._follow(order)
            if len(self._followed) == count:
                break

    def spans(self, machine: int) -> Intervals:
        if machine not in self._spans:
            spans = cut([(0, NEVER)], 0, self.makespan)
            for shift in self.shop.day.shifts_of.get(machine, ()):
                spans = _both(spans, shift.within)
            self._spans[machine] = spans
        return self._spans[machine]

    def starts(self, job: int, machine: int) -> Intervals:
        if (job, machine) not in self._starts:
            shop, work = self.shop, self._work(job, machine)
            depot, site = int(shop.depot[machine]), shop.site[job]
            out, back = shop.way[depot][site], shop.way[site][depot]
            times = [(begin + out, end - back - work) for begin, end in self.spans(machine) if work >= 0]
            for window in self._windows.get(job, ()):
                if machine in window.machines:
                    times = _both(times, [(begin, end - work) for begin, end in window.within])
            self._starts[job, machine] = cut(times, 0, NEVER)
        return self._starts[job, machine]

    def soonest_home(self, job: int, machine: int) -> int:
        """After doing this job alone. It is past NEVER if the machine cannot."""
        back = self.shop.way[self.shop.site[job]][int(self.shop.depot[machine])]
        return min(
            (begin + self._work(job, machine) + back for begin, _ in self.starts(job, machine)), default=NEVER + 1
        )

    def orders_for(self, jobs: Collection[int], machines: Collection[int]) -> list[int]:
        """The positions of the orders that the checker must follow to know as much about these operations."""
        needed, positions = {(job, machine) for job in jobs for machine in machines}, []
        for order, changed in reversed(self._followed):
            if needed & changed:
                needed.update((order.first_job, machine) for machine in order.first_machines)
                needed.update((order.then_job, machine) for machine in order.then_machines)
                positions.append(order.position)
        return positions[::-1]

    def _work(self, job: int, machine: int) -> int:
        return self.shop.duration[job * self.shop.machines + machine]

    def _follow(self, order: OrderRule) -> None:
        first, then, changed = order.first_job, order.then_job, set[tuple[int, int]]()

        def narrow(job: int, machine: int, earliest: int, latest: int) -> None:
            times = self.starts(job, machine)
            if times and (times[0][0] < earliest or max(end for _, end in times) > latest):
                self._starts[job, machine] = cut(times, earliest, latest)
                changed.add((job, machine))

        for team in self._certain(first, order.first_machines):
            ends = (begin + self._work(first, one) for one in team for begin, _ in self.starts(first, one))
            free = min(ends, default=NEVER + 1)
            for machine in order.then_machines:
                narrow(then, machine, free + order.lag, NEVER)
        for team in self._certain(then, order.then_machines):
            due = max((end for one in team for _, end in self.starts(then, one)), default=-1)
            for machine in order.first_machines:
                narrow(first, machine, 0, due - order.lag - self._work(first, machine))
        if changed:
            self._followed.append((order, changed))

    def _certain(self, job: int, machines: list[int]) -> list[list[int]]:
        """The sets of these machines of which one is sure to do the job."""
        teams = {team[0]: team for team in map(self.shop.day.team_of.__getitem__, machines)}.values()
        able = ([machine for machine in team if self._work(job, machine) >= 0] for team in teams)
        return [team for team in able if set(team) <= set(machines)]
