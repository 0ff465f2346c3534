"""Takes a few machines out of the timetable, and plans them anew, one after another, around those that stay.

The aim is first that every machine is home by a deadline, then little travel, and then that machines are home early.
With a lower bound as the deadline this looks for an optimal schedule; with the makespan it removes needless travel.
Trying a route touches one machine only, so plain Python is quick enough.
"""

import math
from collections.abc import Iterator
from random import Random

import numpy as np

from routeshop_solver._general.timetable import Route, Timetable
from routeshop_solver._run.budget import Budget
from routeshop_solver._shop import DEPOT

_LATE, _EARLY = 20.0, 0.01
"""What a step past the deadline costs, and any step before a machine is home, in steps of travel."""
_ROUTE_HEAT, _TIMETABLE_HEAT = 0.3, 0.5
"""How much worse a route, or the replanned routes together, may typically get, as a fraction of a mean leg."""
_NEIGHBOURS = 6
_WORK_BETWEEN_LOOKS = 10_000
_MOST_MOVES, _MOST_ENTRIES = 300, 4


class Planner:
    def __init__(
        self, timetable: Timetable, tours: list[list[int]], deadline: int, random: Random, budget: Budget
    ) -> None:
        """`tours` has each machine's jobs along a short tour. A machine that travels no more is left in peace."""
        self.timetable, self._tours, self._deadline = timetable, tours, deadline
        self._random, self._budget = random, budget
        self._least = [timetable.travel(jobs) for jobs in tours]
        self._scale = max(1.0, sum(self._least) / (timetable.shop.size + len(tours)))
        self._waiting, self._next_look = 0.0, 0
        self._nearest: dict[tuple[int, int], list[int]] = {}

    def rank(self) -> tuple[int, int, int]:
        """What is to be least, in order of importance."""
        routes = self.timetable.routes.values()
        homes = [route.home for route in routes]
        return max([self._deadline, *homes]), sum(route.travel for route in routes), sum(homes)

    def fill(self, work: float) -> None:
        """Plan all machines into an empty timetable."""
        machines = len(self._tours)
        for machine in sorted(range(machines), key=self._spare):
            self._plan(machine, self._tours[machine], self.timetable.work + work / machines)

    def improvements(self, work: float, patience: float) -> Iterator[dict[int, Route]]:
        """The present routes, and ever better ones.

        It ends when no machine is late or travels more than its tour, when `work` is done, or when so much work as
        `patience` has gained nothing.
        """
        timetable, random, best = self.timetable, self._random, self.rank()
        yield timetable.routes.copy()
        machines, end, gained = range(len(self._tours)), timetable.work + work, timetable.work
        while timetable.work < (until := min(end, gained + patience)):
            regrets = [self._regret(machine, timetable.routes[machine]) for machine in machines]
            if not any(regrets):
                return
            others = random.sample(machines, min(len(machines), random.choice((0, 0, 1, 1, 2, 3))))
            chosen = list(dict.fromkeys([*random.choices(machines, regrets), *others]))
            self._replan(sorted(chosen, key=self._spare) if random.random() < 0.6 else chosen, until)
            timetable.work += 4 * len(machines)
            if (rank := self.rank()) < best:
                gained = timetable.work if rank[:2] < best[:2] else gained
                best = rank
                yield timetable.routes.copy()

    def mind_waiting(self) -> None:
        """From now on, the machines that wait are planned anew, at a temperature that suits that smaller cost."""
        self._waiting, self._scale = _EARLY, _EARLY * self.timetable.shop.typical / 4

    def _spare(self, machine: int) -> int:
        """The time that a machine has for waiting and detours."""
        return self._deadline - self.timetable.shop.loads[machine] - self._least[machine]

    def _cost(self, route: Route) -> float:
        return route.travel + _LATE * max(0, route.home - self._deadline) + _EARLY * route.home

    def _regret(self, machine: int, route: Route) -> float:
        """What a machine's route may cost more than it must."""
        detours, lateness = max(0, route.travel - self._least[machine]), max(0, route.home - self._deadline)
        if self._waiting:
            return self._waiting * (route.home - route.travel - self.timetable.shop.loads[machine])
        return detours + _LATE * lateness

    def _replan(self, machines: list[int], until: float) -> None:
        """The old routes come back if the new ones are much worse, or miss a deadline that was met."""
        timetable = self.timetable
        on_time = timetable.makespan <= self._deadline
        old = {machine: timetable.remove(machine) for machine in machines}
        allowed = sum(map(self._cost, old.values())) + _TIMETABLE_HEAT * self._scale * self._random.expovariate(1)
        for machine in machines:
            allowed -= self._cost(self._plan(machine, old[machine].jobs, until))
        if allowed < 0 or (on_time and timetable.makespan > self._deadline):
            timetable.restore(old)

    def _plan(self, machine: int, jobs: list[int], until: float) -> Route:
        """Add the machine on the best route that a short annealing finds."""
        timetable, random = self.timetable, self._random
        best = route = self._beginning(machine, jobs)
        least = cost = self._cost(best)
        load, regret = timetable.shop.loads[machine], self._regret(machine, best)
        for _ in range(min(3 * len(jobs), _MOST_MOVES) if len(jobs) > 1 else 0):
            if not regret or timetable.work >= until:
                break
            if timetable.work >= self._next_look:
                self._next_look = timetable.work + _WORK_BETWEEN_LOOKS
                self._budget.check()
            changed = self._changed(machine, route.jobs)
            travel = timetable.travel(changed)
            allowed = cost + _ROUTE_HEAT * self._scale * random.expovariate(1)
            spare = allowed - travel
            latest = min(spare / _EARLY, (spare + _LATE * self._deadline) / (_LATE + _EARLY))
            if load + travel <= latest and (found := timetable.follow(machine, changed, travel, latest)):
                route, cost = found, self._cost(found)
                if cost < least:
                    best, least, regret = route, cost, self._regret(machine, route)
        timetable.add(machine, best)
        return best

    def _beginning(self, machine: int, jobs: list[int]) -> Route:
        """The best of `jobs` and the tour, either way round. A late machine also tries to join its tour midway."""
        random, tour = self._random, self._tours[machine]
        plain = [tour, tour[::-1], jobs[::-1], jobs]
        if random.random() < 0.3:
            del plain[random.randrange(4)]
        best = min(
            (self._follow(machine, own) for at, own in enumerate(plain) if own not in plain[:at]), key=self._cost
        )
        for _ in range(min(len(tour), _MOST_ENTRIES)):
            if best.home > self._deadline:
                cut = random.randrange(len(tour))
                best = min(
                    best, self._follow(machine, (tour[cut:] + tour[:cut])[:: random.choice((1, -1))]), key=self._cost
                )
        return best

    def _follow(self, machine: int, jobs: list[int]) -> Route:
        self._budget.check()
        route = self.timetable.follow(machine, jobs, self.timetable.travel(jobs), math.inf)
        assert route is not None
        return route

    def _changed(self, machine: int, jobs: list[int]) -> list[int]:
        """Put a job next to a near one or the depot, by reversing what lies between or by moving a run of jobs."""
        draw = self._random.random
        backwards, kind = draw() < 0.5, draw()
        if backwards:
            jobs = jobs[::-1]
        first = int(draw() * len(jobs))
        nearest = self._near(machine, jobs[first])
        near = nearest[int(draw() * len(nearest))]
        target = 0 if near == DEPOT else jobs.index(near) + 1
        if kind < 0.3:
            low, high = (target, first + 1) if target <= first else (first + 1, target)
            jobs = jobs[:low] + jobs[low:high][::-1] + jobs[high:]
        else:
            end = first + 1 + int(draw() ** 2 * (4 if kind < 0.85 else len(jobs)))
            if target <= first:
                jobs = jobs[:target] + jobs[first:end] + jobs[target:first] + jobs[end:]
            else:
                target = max(target, end + 1)
                jobs = jobs[:first] + jobs[end:target] + jobs[first:end] + jobs[target:]
        return jobs[::-1] if backwards else jobs

    def _near(self, machine: int, job: int) -> list[int]:
        if (machine, job) not in self._nearest:
            tour = self._tours[machine]
            self._nearest[machine, job] = self.timetable.shop.nearest(np.array(tour), tour.index(job), _NEIGHBOURS)
            self.timetable.work += 60 + len(tour) // 2
        return self._nearest[machine, job]
