"""Simulated annealing over itineraries, which settles who goes which way round and who makes a detour."""

import math
from collections.abc import Callable
from dataclasses import replace
from itertools import groupby
from random import Random

import numpy as np

from routeshop_solver._budget import Budget
from routeshop_solver._general.dispatch import Itinerary, dispatch
from routeshop_solver._general.shop import Shop

_NEIGHBOURS = 8
# These three are fractions of a typical processing time.
_SOFTNESS = 0.6
_HOT = 0.05
_COLD = 0.007
_DEPOT = -1


class Annealer:
    """Its cost is a soft maximum of the machines' ends, so that it gains from relieving any late machine."""

    def __init__(self, shop: Shop, tours: list[list[int]], random: Random) -> None:
        """`tours` has each machine's jobs along a short tour."""
        self._shop, self._tours, self._random = shop, tours, random
        self._typical = max(1.0, sum(shop.loads) / shop.size)
        self._movable = [machine for machine, jobs in enumerate(tours) if len(jobs) > 1]
        self._nearest: dict[int, list[int]] = {}

    def run(self, moves: int, budget: Budget, on_best: Callable[[list[int], int], bool]) -> None:
        """Cools down over so many moves or the budget, whichever ends first, or until `on_best` says to stop."""
        budget.check()
        plan = self._both_ways()
        cost, best = math.inf, math.inf
        seconds = max(budget.left, 1e-9)
        for move in range(moves if self._movable else 1):
            budget.check()
            progress = max(move / moves, 1 - budget.left / seconds if seconds < math.inf else 0)
            heat = self._typical * _HOT * (_COLD / _HOT) ** progress
            cutoff = cost + heat * self._random.expovariate(1)
            changed = self._changed(plan) if move else plan
            if self._cost([itinerary.length for itinerary in changed]) > cutoff:
                continue
            outcome = dispatch(self._shop, changed, cutoff, budget)
            if outcome is None:
                continue
            order, ends = outcome
            if max(ends) < best:
                best = max(ends)
                if on_best(order, best):
                    return
            if (new_cost := self._cost(ends)) <= cutoff:
                plan, cost = changed, new_cost

    def _cost(self, ends: list[int]) -> float:
        last, softness = max(ends), self._typical * _SOFTNESS
        return last + softness * math.log(sum([math.exp((end - last) / softness) for end in ends]))

    def _both_ways(self) -> list[Itinerary]:
        """The machines take the two directions in turn, by load, and the busier ones have the right of way."""
        shop, plan = self._shop, {}
        for rank, machine in enumerate(sorted(range(shop.machines), key=lambda machine: -shop.loads[machine])):
            jobs = self._shuffled_in_stays(self._tours[machine])
            patience = round(self._typical * rank / shop.machines) if shop.has_travel else 0
            plan[machine] = Itinerary.of(shop, machine, jobs[::-1] if rank % 2 else jobs, patience)
        return [plan[machine] for machine in range(shop.machines)]

    def _shuffled_in_stays(self, jobs: list[int]) -> list[int]:
        stays = [list(stay) for _, stay in groupby(jobs, self._shop.site.__getitem__)]
        return [job for stay in stays for job in self._random.sample(stay, len(stay))]

    def _changed(self, plan: list[Itinerary]) -> list[Itinerary]:
        random, changed = self._random, plan.copy()
        machine = random.choice(self._movable)
        own, draw = plan[machine], random.random()
        if draw < 0.04:
            changed[machine] = replace(own, patience=round(self._typical * 1.5 * random.random()))
            return changed
        if draw < 0.07:
            other = random.choice(self._movable)
            if self._tours[other] == self._tours[machine]:
                changed[other] = Itinerary.of(self._shop, other, own.jobs, plan[other].patience)
                changed[machine] = Itinerary.of(self._shop, machine, plan[other].jobs, own.patience)
                return changed
        if draw < 0.12:
            jobs = random.choice((own.jobs, self._tours[machine]))
            cut = random.choice((0, random.randrange(len(jobs))))
            jobs = (jobs[cut:] + jobs[:cut])[:: random.choice((1, -1))]
        else:
            jobs = self._rejoined(own.jobs)
        changed[machine] = Itinerary.of(self._shop, machine, jobs, own.patience)
        return changed

    def _rejoined(self, jobs: list[int]) -> list[int]:
        """Put a job next to a near one or the depot, by reversing what lies between or by moving a short run."""
        random = self._random
        if random.random() < 0.5:
            return self._rejoined_ahead(jobs)
        return self._rejoined_ahead(jobs[::-1])[::-1]

    def _rejoined_ahead(self, jobs: list[int]) -> list[int]:
        random = self._random
        first = random.randrange(len(jobs))
        near = random.choice(self._near(jobs[first]))
        try:
            target = 0 if near == _DEPOT else jobs.index(near) + 1
        except ValueError:
            target = random.randrange(len(jobs))
        if random.random() < 0.35:
            low, high = (target, first + 1) if target <= first else (first + 1, target)
            return jobs[:low] + jobs[low:high][::-1] + jobs[high:]
        end = first + random.choice((1, 1, 1, 2, 2, 3, 4))
        if target <= first:
            return jobs[:target] + jobs[first:end] + jobs[target:first] + jobs[end:]
        target = max(target, end + 1)
        return jobs[:first] + jobs[end:target] + jobs[first:end] + jobs[target:]

    def _near(self, job: int) -> list[int]:
        if job not in self._nearest:
            shop = self._shop
            away = shop.distance[shop.place[job], np.append(0, np.roll(shop.place, -job)[1:])]
            nearest = np.argsort(away, kind="stable")[:_NEIGHBOURS].tolist()
            self._nearest[job] = [(job + step) % len(shop.place) if step else _DEPOT for step in nearest]
        return self._nearest[job]
