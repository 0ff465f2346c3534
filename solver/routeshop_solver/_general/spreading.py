"""A quick schedule for many machines, which would mostly wait for each other if they set out along the same tour."""

from heapq import heapify, heappop, heapreplace
from itertools import groupby

from routeshop_solver._run.budget import Budget
from routeshop_solver._shop import Shop


def spread(tours: list[list[int]]) -> list[list[int]]:
    """The machines join their tours at even distances, and take the two directions in turn."""
    cuts = [len(jobs) * machine // len(tours) for machine, jobs in enumerate(tours)]
    turned = [jobs[cut:] + jobs[:cut] for jobs, cut in zip(tours, cuts, strict=True)]
    return [jobs[::-1] if machine % 2 else jobs for machine, jobs in enumerate(turned)]


def first_come_first_served(shop: Shop, routes: list[list[int]], budget: Budget) -> list[int]:
    """The order of operations if each machine, once it is ready, takes the job of its stay that is free soonest."""
    site, way, free, order = shop.site, shop.way, [0] * len(shop.site), list[int]()
    stays = [[list(stay) for _, stay in groupby(reversed(jobs), site.__getitem__)] for jobs in routes]
    ready = [(way[0][site[jobs[0]]], machine) for machine, jobs in enumerate(routes) if jobs]
    heapify(ready)
    while ready:
        if len(order) % 1024 == 0:
            budget.check()
        now, machine = ready[0]
        left = stays[machine]
        job = left[-1].pop(_free_soonest(left[-1], free, now))
        order.append(job * shop.machines + machine)
        free[job] = max(now, free[job]) + shop.duration[order[-1]]
        if not left[-1]:
            left.pop()
        if left:
            heapreplace(ready, (free[job] + way[site[job]][site[left[-1][0]]], machine))
        else:
            heappop(ready)
    return order


def _free_soonest(stay: list[int], free: list[int], now: int) -> int:
    """A stay lists its next job last."""
    best = len(stay) - 1
    for index in range(best - 1, -1, -1):
        if free[stay[best]] <= now:
            break
        if free[stay[index]] < free[stay[best]]:
            best = index
    return best
