"""The routes so far, with the times at which each job is taken, so that one more machine can be planned around them."""

from bisect import bisect_right, insort
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from routeshop_solver._run.incumbent import Ints
from routeshop_solver._shop import Shop, Timing

SECONDS_AN_OPERATION = 5e-6
"""To set up a timetable and read it out again, neither of which can be interrupted."""
_LOOK_AHEAD = 64
"""How many further jobs of a stay a machine considers when its next one is taken."""


class Route(NamedTuple):
    """One machine's jobs in order, when it starts each, how long it travels, and when it is home."""

    jobs: list[int]
    starts: list[int]
    travel: int
    home: int


class Timetable:
    """Always a feasible schedule of the machines in `routes`. `work` is counted in jobs looked at, of about 0.4 µs."""

    def __init__(self, shop: Shop, order: Iterable[int] = ()) -> None:
        """Begins with the operations in `order`, each as early as it can be."""
        self.shop, self.work = shop, 0
        self.routes: dict[int, Route] = {}
        self._times: list[list[int]] = shop.times.T.tolist()
        self._taken: list[list[int]] = [[] for _ in shop.site]
        self._freed: list[list[int]] = [[] for _ in shop.site]
        if order := list(order):
            self._fill(order)

    def _fill(self, order: list[int]) -> None:
        shop = self.shop
        timing, machines = Timing.of(shop, order), shop.machines
        for machine, jobs in enumerate(shop.routes_of(order)):
            starts = [timing.starts[job * machines + machine] for job in jobs]
            self.add(machine, Route(jobs, starts, self.travel(jobs), timing.homes[machine]))

    def add(self, machine: int, route: Route) -> None:
        self.routes[machine], times = route, self._times[machine]
        self.work += 2 * len(route.jobs)
        for job, start in zip(route.jobs, route.starts, strict=True):
            insort(self._taken[job], start)
            insort(self._freed[job], start + times[job])

    def remove(self, machine: int) -> Route:
        route, times = self.routes.pop(machine), self._times[machine]
        for job, start in zip(route.jobs, route.starts, strict=True):
            self._taken[job].remove(start)
            self._freed[job].remove(start + times[job])
        return route

    def restore(self, routes: dict[int, Route]) -> None:
        """Give these machines back routes that they had beside the others' present ones."""
        for machine in routes:
            self.remove(machine)
        for machine, route in routes.items():
            self.add(machine, route)

    @property
    def makespan(self) -> int:
        return max(route.home for route in self.routes.values())

    def travel(self, jobs: list[int]) -> int:
        self.work += 12 + len(jobs) // 3
        return self.shop.travel(jobs)

    def follow(self, machine: int, jobs: list[int], travel: int, latest: float) -> Route | None:
        """A route for a machine that is not in the timetable, or None if it would not be home by `latest`.

        Each job is done in the first gap that the others leave. If the machine would have to wait for a job, it turns
        to the job of the same stay that it can start soonest.
        """
        site, way, times, freed, taken = self.shop.site, self.shop.way, self._times[machine], self._freed, self._taken
        jobs, starts = jobs.copy(), []
        home = self.shop.loads[machine] + travel
        here = now = 0
        for index, job in enumerate(jobs):
            there = site[job]
            now += way[here][there]
            here = there
            gap = bisect_right(freed[job], now)
            if gap < len(freed[job]) and taken[job][gap] < now + times[job]:
                start = self._bring_forward(jobs, index, now, times)
                job, home, now = jobs[index], home + start - now, start
                if home > latest:
                    break
            starts.append(now)
            now += times[job]
        self.work += 4 + len(starts)
        return Route(jobs, starts, travel, home) if home <= latest else None

    def _bring_forward(self, jobs: list[int], index: int, now: int, times: list[int]) -> int:
        """Swap the job of this stay that can start soonest to `index`, and give its start."""
        site = self.shop.site
        best, soonest = index, -1
        for other in range(index, min(len(jobs), index + _LOOK_AHEAD)):
            job = jobs[other]
            if soonest == now or site[job] != site[jobs[index]]:
                break
            taken, freed, start = self._taken[job], self._freed[job], now
            gap = bisect_right(freed, now)
            while gap < len(taken) and taken[gap] < start + times[job]:
                start, gap = freed[gap], gap + 1
                self.work += 1
            if other == index or start < soonest:
                best, soonest = other, start
            self.work += 2
        jobs[index], jobs[best] = jobs[best], jobs[index]
        return soonest


def starts_of(shop: Shop, routes: dict[int, Route]) -> Ints:
    starts = np.full(shop.times.shape, -1, dtype=np.int64)
    for machine, route in routes.items():
        starts[route.jobs, machine] = route.starts
    return starts
