"""No needless travel: among the schedules of a makespan, one with little travel and with the machines home early."""

from contextlib import suppress
from random import Random
from typing import NamedTuple

from routeshop_solver._general.replanning import Planner
from routeshop_solver._general.timetable import SECONDS_AN_OPERATION, Timetable, starts_of
from routeshop_solver._general.tours import Groups, best_known, groups_of, jobs_along_tours, seek_tours
from routeshop_solver._run.budget import Budget, UndecidedError
from routeshop_solver._run.incumbent import Ints
from routeshop_solver._run.task import Task
from routeshop_solver._shop import Shop, Timing

_MOST_OPERATIONS, _MOST_UNIT_OPERATIONS = 150_000, 5000
"""Larger schedules are left as they are. Past these, merely reading one takes much of a second, or of the search."""
_WORK = 1_400_000
"""About 0.6 s."""


class OwnTours(NamedTuple):
    """The sum of the machines' own tours. If they are `proved` shortest, no schedule travels less."""

    length: int
    proved: bool


def own_tours(task: Task, budget: Budget) -> OwnTours:
    """Only the tours that the search did not need take any time."""
    return _own_tours(task, _groups(task), budget)


def shorten(task: Task, starts: Ints, makespan: int, budget: Budget) -> Ints:
    """Start times that end by `makespan` and travel no more. When the budget ends, the best so far."""
    unit = task.problem.unit
    most = min(_MOST_UNIT_OPERATIONS if unit else _MOST_OPERATIONS, budget.left / SECONDS_AN_OPERATION)
    if not 0 < starts.size <= most:
        return starts
    shop, groups = Shop.of(task), _groups(task)
    budget = budget.part(at_most=budget.left - starts.size * SECONDS_AN_OPERATION / 2)
    order, least = shop.order_of(starts), _own_tours(task, groups, budget.part(0.4)).length
    if unit and sum(map(shop.travel, shop.routes_of(order))) <= least:
        return Timing.of(shop, order).table()
    timetable = Timetable(shop, order)
    best, work = timetable.routes.copy(), _work(task, shop)
    tours, random = jobs_along_tours(task, shop, groups), Random(task.seed)
    with suppress(UndecidedError):
        for routes in Planner(timetable, tours, makespan, random, budget).improvements(work, work / 2):
            best = routes
        if not unit:
            timetable.restore(best)
            planner = Planner(timetable, tours, makespan, random, budget)
            planner.mind_waiting()
            for routes in planner.improvements(work / 8, work / 8):
                best = routes
    return Timing.of(shop, shop.order_of(starts_of(shop, best))).table()


def _work(task: Task, shop: Shop) -> int:
    """With unit times a machine has fewer steps to spare than there are machines, so there is little to gain."""
    if task.problem.unit:
        return min(_WORK, 40 * len(shop.distance) ** 2 + 2 * shop.size)
    return min(_WORK, 5 * shop.size**3)


def _groups(task: Task) -> Groups:
    """With unit times every machine visits every place, and the jobs need not be listed."""
    if task.problem.unit:
        return {tuple(range(len(task.network.names))): list(range(len(task.problem.machines)))}
    return groups_of(Shop.of(task))


def _own_tours(task: Task, groups: Groups, budget: Budget) -> OwnTours:
    for _ in seek_tours(task, [places for places in groups if places not in task.tours], budget):
        pass
    distance, tours = task.network.distance, best_known(task, groups)
    length = sum(len(machines) * int(distance[tour, [*tour[1:], 0]].sum()) for machines, tour in tours)
    known = [task.tours.get(places) for places in groups]
    return OwnTours(length, all(tour is not None and tour.lower >= tour.length for tour in known))
