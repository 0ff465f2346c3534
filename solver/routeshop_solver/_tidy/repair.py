"""Makes any start times feasible, such as those of a schedule that was edited or whose instance has changed."""

from dataclasses import dataclass, field

import numpy as np

from routeshop_solver._run.budget import Budget
from routeshop_solver._run.incumbent import Ints, Schedule
from routeshop_solver._run.step import DAYS, supports
from routeshop_solver._run.task import Task
from routeshop_solver._shop import Shop, Timing, makespan_of

_STEP = "the schedule to start from"


@supports(*DAYS)
def start_from(task: Task, budget: Budget, given: Ints) -> None:
    """Offers the given start times, mended. Without features that always succeeds, and at any time limit."""
    if not task.problem.features:
        starts = repair(task, given)
        task.incumbent.offer(Schedule(makespan_of(Shop.of(task), starts), starts.copy, _STEP))
        return

    from routeshop_solver._days.steps import mend

    with task.optional():
        mend(task, budget, given, "the earlier plan, mended" if task.facts else _STEP)
    if task.incumbent.schedule is None and not task.facts:  # nobody asked to start from an earlier plan
        task.notes.append("the schedule to start from could not be made to keep the constraints, and was not used")


def repair(task: Task, starts: Ints) -> Ints:
    """Keeps the order of the operations, and starts each as given, or as little later as it must.

    An operation with a negative start is missing. It goes where it adds the least travel to its machine's route.
    """
    shop = Shop.of(task)
    starts = np.where(shop.times < 0, -1, np.maximum(starts, -1))
    given = np.flatnonzero(starts >= 0)
    order = np.array(shop.in_order(given, starts.ravel()[given]), dtype=np.int64)
    missing = (starts < 0) & (shop.times >= 0)
    insertions: list[tuple[int, int, int]] = []
    for machine in np.flatnonzero(missing.any(axis=0)).tolist():
        own = np.flatnonzero(order % shop.machines == machine)
        route = _with_jobs(shop, order[own] // shop.machines, own, np.flatnonzero(missing[:, machine]))
        insertions += _insertions(shop, machine, route, order, starts.ravel()[order])
    if insertions:
        positions, _, operations = zip(*sorted(insertions, key=lambda insertion: insertion[:2]), strict=True)
        order = np.insert(order, positions, operations)
    return Timing.of(shop, order.tolist(), not_before=starts).table()


@dataclass
class _Stop:
    """A given operation, by its `position` in the order, or else the missing jobs of one place."""

    position: int | None
    jobs: list[int] = field(default_factory=list)


def _with_jobs(shop: Shop, jobs: Ints, positions: Ints, missing: Ints) -> list[_Stop]:
    """A machine's route with the missing jobs in it, a place at a time. Of equal detours the last disturbs least."""
    stops, places = [_Stop(position) for position in positions.tolist()], np.concatenate([[0], shop.place[jobs], [0]])
    new: dict[int, _Stop] = {}
    for job in missing.tolist():
        new.setdefault(shop.site[job], _Stop(None)).jobs.append(job)
    for place, stop in new.items():
        before, after = places[:-1], places[1:]
        detours = shop.distance[before, place] + shop.distance[place, after] - shop.distance[before, after]
        index = len(stops) - int(detours[::-1].argmin())
        stops.insert(index, stop)
        places = np.insert(places, index + 1, place)
    return stops


def _insertions(shop: Shop, machine: int, route: list[_Stop], order: Ints, starts: Ints) -> list[tuple[int, int, int]]:
    """For each missing operation: its position in the order, when the machine would reach it, and its number.

    It comes behind all that starts by then, but before the machine's next given operation.
    """
    bounds = iter([*(stop.position for stop in route if stop.position is not None), len(order)])
    found, upcoming, now, here = [], next(bounds), 0, 0
    for stop in route:
        if stop.position is not None:
            operation, upcoming = order.item(stop.position), next(bounds)
            now, here = starts.item(stop.position) + shop.duration[operation], shop.site[operation // shop.machines]
        for job in stop.jobs:
            operation, now = job * shop.machines + machine, now + shop.way[here][shop.site[job]]
            found.append((min(int(starts.searchsorted(now, "right")), upcoming), now, operation))
            now, here = now + shop.duration[operation], shop.site[job]
    return found
