"""The first schedule, from a few passes over the table of times."""

import numpy as np

from routeshop_solver._run.budget import Budget
from routeshop_solver._run.incumbent import Ints, Schedule
from routeshop_solver._run.task import Task
from routeshop_solver._shop import Shop, makespan_of
from routeshop_solver._tours.heuristics import nearest_neighbour

CONVOY = "all machines in convoy"


def send_convoy(task: Task, _budget: Budget | None = None) -> None:
    """All machines follow one quick tour. It ignores the budget, so that there is a schedule at any time limit."""
    shop = Shop.of(task)
    rank = np.argsort(nearest_neighbour(shop.distance))
    starts = convoy(shop, np.argsort(rank[shop.place], kind="stable"))
    task.incumbent.offer(Schedule(makespan_of(shop, starts), starts.copy, CONVOY))


def convoy(shop: Shop, jobs: Ints) -> Ints:
    """Start times when every machine takes the jobs in the given order, and every job the machines in theirs.

    The recurrence can be filled by rows or by columns, so Python loops over whichever are fewer.
    """
    starts = np.full(shop.times.shape, -1, dtype=np.int64)
    if len(jobs) >= shop.machines:
        job_free = np.zeros(len(jobs), dtype=np.int64)
        for machine in range(shop.machines):
            own = jobs[shop.times[jobs, machine] >= 0]
            times, stops = shop.times[own, machine], np.append(0, shop.place[own])
            starts[own, machine] = _in_turn(job_free[own], times, shop.distance[stops[:-1], stops[1:]])
            job_free[own] = starts[own, machine] + times
        return starts
    machine_free, position = np.zeros((2, shop.machines), dtype=np.int64)
    for job in jobs:
        own = np.flatnonzero(shop.times[job] >= 0)
        times, arrivals = shop.times[job, own], machine_free[own] + shop.distance[position[own], shop.place[job]]
        starts[job, own] = _in_turn(arrivals, times, np.zeros_like(times))
        machine_free[own], position[own] = starts[job, own] + times, shop.place[job]
    return starts


def _in_turn(releases: Ints, times: Ints, gaps: Ints) -> Ints:
    """The earliest starts of operations in a row, none before its release, each with a gap before it."""
    unhindered = np.cumsum(times + gaps) - times
    return unhindered + np.maximum.accumulate(np.maximum(releases - unhindered, 0))
