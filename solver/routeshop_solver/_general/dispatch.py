"""Turns an itinerary for each machine into a schedule, by letting the machines compete for the jobs."""

from dataclasses import dataclass
from heapq import heapify, heappop, heapreplace
from itertools import pairwise

from routeshop_solver._budget import Budget
from routeshop_solver._general.shop import Shop

_STEPS_PER_CHECK = 20_000


@dataclass(frozen=True)
class Itinerary:
    """A machine's jobs in order, with the travel before each and after the last. `length` allows for no waiting.

    The machine lets another go first that reaches the same job less than their difference in `patience` later.
    """

    jobs: list[int]
    legs: list[int]
    length: int
    patience: int

    @classmethod
    def of(cls, shop: Shop, machine: int, jobs: list[int], patience: int) -> "Itinerary":
        site, way = shop.site, shop.way
        legs = [way[here][there] for here, there in pairwise([0, *[site[job] for job in jobs], 0])]
        return cls(jobs, legs, shop.loads[machine] + sum(legs), patience)


def dispatch(shop: Shop, plan: list[Itinerary], cutoff: float, budget: Budget) -> tuple[list[int], list[int]] | None:
    """The order of operations and the time at which each machine is home, or None if one cannot be by `cutoff`.

    A machine that finds its next job taken turns to another of the same stay, if one is free sooner.
    """
    machines, duration = shop.machines, shop.duration
    queues = [itinerary.jobs.copy() for itinerary in plan]
    legs = [itinerary.legs for itinerary in plan]
    ends = [itinerary.length for itinerary in plan]
    job_free = [0] * len(shop.site)
    arrivals = [(own.legs[0] + own.patience, machine, own.legs[0], 0) for machine, own in enumerate(plan) if own.jobs]
    heapify(arrivals)
    order = []
    for done in range(0, shop.size, _STEPS_PER_CHECK):
        budget.check()
        for _ in range(min(_STEPS_PER_CHECK, shop.size - done)):
            turn, machine, arrival, index = arrivals[0]
            queue, start = queues[machine], arrival
            job = queue[index]
            if job_free[job] > arrival:
                if legs[machine][index + 1] == 0:
                    job = _bring_forward(queue, legs[machine], index, job_free, arrival)
                start = max(arrival, job_free[job])
                ends[machine] += start - arrival
                if ends[machine] > cutoff:
                    return None
            operation = job * machines + machine
            order.append(operation)
            job_free[job] = end = start + duration[operation]
            index += 1
            if index < len(queue):
                end += legs[machine][index]
                heapreplace(arrivals, (turn - arrival + end, machine, end, index))
            else:
                heappop(arrivals)
    return order, ends


def _bring_forward(queue: list[int], legs: list[int], index: int, job_free: list[int], now: int) -> int:
    """Swap the stay's first job that is free now, or else the one free soonest, to `index`."""
    best, soonest = index, job_free[queue[index]]
    for other in range(index + 1, len(queue)):
        if legs[other] or soonest <= now:
            break
        if job_free[queue[other]] < soonest:
            best, soonest = other, job_free[queue[other]]
    queue[index], queue[best] = queue[best], queue[index]
    return queue[index]
