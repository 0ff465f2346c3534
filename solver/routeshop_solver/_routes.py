"""Routes along the user's own edges for given start times: a shortest path from each operation to the next."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from routeshop_checker._internal import Intervals, Problem
from routeshop_solver._network import Network
from routeshop_solver._run.incumbent import Ints
from routeshop_solver._shop import Shop
from routeshop_solver._shop.calendar import shifts

Stay = tuple[int, str, int]


class _Stop(NamedTuple):
    """A vertex in which a machine works from `start` to `end`. In the depot, it may also just be home for the night."""

    vertex: int
    start: int
    end: int


def routes(
    problem: Problem, network: Network, starts: Ints, factor: int, breaks: Sequence[Intervals] = ()
) -> dict[str, list[Stay]]:
    """A machine leaves as soon as its work is done, and does any waiting where it works next.

    On a day it leaves its depot as late as it can, goes home for the nights, and stands still in its `breaks`. The
    times of `network` are those of `problem` and `starts`, divided by `factor`.
    """
    shop, found = Shop.of_problem(problem, network), {}
    for machine, name in enumerate(problem.machines):
        depot = problem.depots.item(machine) if problem.features else 0
        stops = _stops(problem, shop, machine, starts[:, machine].copy(), depot)
        found[name] = _route(problem, network, stops, depot, factor, breaks[machine] if breaks else [])
    return found


def _stops(problem: Problem, shop: Shop, machine: int, starts: Ints, depot: int) -> list[_Stop]:
    jobs = np.flatnonzero(starts >= 0)
    jobs = jobs[shop.sorting(jobs * shop.machines + machine, starts[jobs])]
    vertex, start = problem.table.vertex[jobs], starts[jobs]
    end, is_last_of_day = start + shop.times[jobs, machine], np.zeros(len(jobs), bool)
    if machine in shop.day.shifts_of:
        day = np.searchsorted([begin for begin, _ in shifts(shop, machine)], start, side="right")
        is_last_of_day[:-1] = day[:-1] != day[1:]
    last = np.flatnonzero(is_last_of_day | (vertex != np.append(vertex[1:], -1)))
    first = np.append(0, last + 1)[:-1]
    stops = list(map(_Stop, vertex[last].tolist(), start[first].tolist(), end[last].tolist()))
    for index in np.flatnonzero(is_last_of_day[last])[::-1]:
        stops.insert(index + 1, _Stop(depot, 0, 0))
    return [*stops, _Stop(depot, 0, 0)]


def _route(
    problem: Problem, network: Network, stops: list[_Stop], depot: int, factor: int, breaks: Intervals
) -> list[Stay]:
    stays: list[Stay] = []
    names, here, arrival, departure = problem.vertices, depot, 0, 0
    for there, start, end in stops:
        path, driven = network.path(here, there), 0
        if path and here == depot and problem.features:
            departure = _setting_out(start, path[-1][1], breaks)
        for step, elapsed in path:
            left, reached = _driving(departure, factor * (elapsed - driven), breaks)
            stays.append((arrival, names[here], left))
            here, arrival, departure, driven = step, reached, reached, elapsed
        departure = max(departure, end)
    return [*stays, (arrival, names[depot], departure)]


def _driving(departure: int, time: int, breaks: Intervals) -> tuple[int, int]:
    """When a machine that is free to leave does so, and when it arrives."""
    arrival = departure + time
    for begin, end in breaks if time else ():
        if begin < arrival and end > departure:
            arrival += end - max(begin, departure)
            departure = end if begin <= departure else departure
    return departure, arrival


def _setting_out(arrival: int, time: int, breaks: Intervals) -> int:
    departure = arrival - time
    for begin, end in reversed(breaks):
        if departure < end <= arrival:
            departure -= end - begin
    return departure
