"""Each machine's own tour: a shortest closed walk through the depot and the places of the jobs that it does."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from routeshop_solver._run.budget import Budget
from routeshop_solver._run.incumbent import Ints
from routeshop_solver._run.task import Task
from routeshop_solver._shop import Shop
from routeshop_solver._tours.heuristics import nearest_neighbour
from routeshop_solver._tours.shortest import Tour, shortest_tour

Places = tuple[int, ...]
Groups = dict[Places, list[int]]


def groups_of(shop: Shop) -> Groups:
    """The machines by the places that they visit. The busiest come first, both among the groups and within each."""
    visits = np.zeros((shop.machines, len(shop.distance)), dtype=bool)
    by_place = np.argsort(shop.place, kind="stable")
    places, firsts = np.unique(shop.place[by_place], return_index=True)
    visits[:, places] = np.logical_or.reduceat((shop.times >= 0)[by_place], firsts).T
    visits[:, 0] = True
    alike = defaultdict(list)
    for machine in sorted(range(shop.machines), key=lambda machine: -shop.loads[machine]):
        alike[visits[machine].tobytes()].append(machine)
    return {tuple(np.flatnonzero(visits[group[0]]).tolist()): group for group in alike.values()}


def seek_tours(task: Task, wanted: list[Places], budget: Budget) -> Iterator[tuple[Places, Tour]]:
    """As many of these tours as there is time for. The task keeps each, unless it knows a shorter one."""
    for done, places in enumerate(wanted):
        if budget.left <= 0:
            return
        share = budget.part(max(1 / (len(wanted) - done), 0.2))
        tour = shortest_tour(task.network.distance[np.ix_(places, places)], share)
        if places not in task.tours or tour.length <= task.tours[places].length:
            task.tours[places] = replace(tour, table=None)  # a table takes megabytes
        yield places, tour


def best_known(task: Task, groups: Groups) -> Iterator[tuple[list[int], Ints]]:
    """Each group's machines, and its places along its tour. One without a tour follows a tour of all places."""
    everywhere = None
    for places, machines in groups.items():
        if places in task.tours:
            yield machines, np.array(places)[list(task.tours[places].order)]
        else:
            if everywhere is None:
                everywhere = np.argsort(nearest_neighbour(task.network.distance))
            yield machines, np.array(places)[np.argsort(everywhere[list(places)])]


def jobs_along_tours(task: Task, shop: Shop, groups: Groups | None = None) -> list[list[int]]:
    """For each machine, its jobs along the best tour known."""
    rank, along = np.zeros(len(shop.distance), dtype=np.int64), {}
    for machines, places in best_known(task, groups or groups_of(shop)):
        rank[places] = np.arange(len(places))
        jobs = np.argsort(rank[shop.place], kind="stable")
        for machine in machines:
            along[machine] = jobs[shop.times[jobs, machine] >= 0].tolist()
    return [along[machine] for machine in range(shop.machines)]
