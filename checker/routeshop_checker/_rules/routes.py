"""`route-invalid` and `route-incompatible`: Definition 1, and Definition 2 (iii) for the routes that are given."""

from collections.abc import Iterator, Mapping
from itertools import pairwise

import numpy as np

from routeshop_checker._day import Intervals
from routeshop_checker._limits import MAX_START
from routeshop_checker._meter import Meter
from routeshop_checker._problem import Problem
from routeshop_checker._rules import route_days
from routeshop_checker._rules.findings import Findings
from routeshop_checker._rules.operations import Operations
from routeshop_checker._rules.pauses import Pauses
from routeshop_checker._rules.roads import Roads, Route
from routeshop_checker._rules.schedule import Schedule
from routeshop_checker._rules.sequences import Sequence


def judge_routes(
    routes: Mapping[str, Route], breaks: Mapping[str, Intervals], schedule: Schedule, findings: Findings
) -> dict[str, Route]:
    """Judges the routes that are given, and returns those that keep to Definition 1. `breaks` were found right."""
    problem, roads, meter, valid = schedule.problem, Roads(schedule.problem), Meter(), {}
    for name in sorted(routes.keys() - set(problem.machines)):
        findings.add("route-invalid", f"the instance has no machine {name!r}: remove its route", machines=[name])
    given = [(machine, name, routes[name]) for machine, name in enumerate(problem.machines) if name in routes]
    for machine, name, route in given:
        pauses = Pauses(breaks.get(name, [])) if name in breaks or machine not in problem.day.breaks_of else None
        faults = list(_faults(route, problem.day.depots[machine], pauses, problem, roads, findings))
        for time, fault in findings.first("route-invalid", faults):
            findings.add("route-invalid", f"the route of machine {name!r} {fault}", machines=[name], times=[time])
        if faults:
            continue
        valid[name] = route
        if machine in schedule.nights:
            route_days.judge_absences(route, machine, schedule, findings)
        if pauses is None:
            route_days.judge_room(route, machine, roads, meter, schedule, findings)
    for machine, name, route in given:
        if name in valid:
            _judge_compatibility(schedule.operations, name, schedule.sequence(machine), route, findings)
    return valid


def _faults(
    route: Route, depot: str, pauses: Pauses | None, problem: Problem, roads: Roads, findings: Findings
) -> Iterator[tuple[int, str]]:
    """Where the `pauses` are not known, a step that takes too long is left to `judge_room`."""
    known, at = problem.index, findings.at
    if not route:
        yield 0, f"is empty: give it at least a stay in the depot {depot!r}"
        return
    if route[0][:2] != (0, depot):
        yield route[0][0], f"begins in {route[0][1]!r} at {at(route[0][0])}: begin in the depot {depot!r} at {at(0)}"
    if route[-1][1] != depot:
        yield route[-1][2], f"ends in {route[-1][1]!r}: lead it back to the depot {depot!r}"
    for arrival, vertex, departure in route:
        if vertex not in known:
            yield arrival, f"stays in {vertex!r} at {at(arrival)}, which is no vertex of the network: rename it"
        if departure < arrival:
            late = findings.span(arrival - departure)
            yield arrival, f"leaves {vertex!r} at {at(departure)}, but arrives at {at(arrival)}: leave {late} later"
    for (_, tail, departure), (arrival, head, _) in pairwise(route):
        if tail not in known or head not in known:
            continue
        times, paused = roads.times(tail, head), 0 if pauses is None else pauses.during(departure, arrival)
        if arrival - departure - paused in times:
            continue
        if (quickest := next(iter(times), None)) is not None:
            if pauses is None and arrival - departure > quickest:
                continue
            besides = f", and breaks take {findings.span(paused)}" if paused else ""
            fault = (
                f"leaves {tail!r} at {at(departure)} and reaches {head!r} at {at(arrival)}, "
                f"but the edge takes {findings.span(quickest)}{besides}: arrive at {at(departure + quickest + paused)}"
            )
        else:
            cause = "the edge is one-way, in the other direction" if roads.times(head, tail) else "no edge joins them"
            fault = f"goes from {tail!r} to {head!r} at {at(departure)}, but {cause}: follow the edges"
        yield departure, fault


def _judge_compatibility(
    operations: Operations, machine: str, sequence: Sequence, route: Route, findings: Findings
) -> None:
    """The route is valid, so its times rise, and an operation can only lie in the last stay that began by its start.

    The exception is one of time 0 at the very end of an earlier stay.
    """
    stays = [
        (min(arrival, 2 * MAX_START), operations.problem.index[name], min(left, 2 * MAX_START))
        for arrival, name, left in route
    ]
    arrival, vertex, departure = np.array(stays).T
    stay = np.searchsorted(arrival, sequence.start, side="right") - 1
    due = operations.table.vertex[sequence.index]
    outside = (stay < 0) | (vertex[stay] != due) | (departure[stay] < sequence.end)
    ends = {(place, left) for _, place, left in stays}
    for position in np.flatnonzero(outside & (sequence.start == sequence.end)).tolist():
        outside[position] = (due.item(position), sequence.end.item(position)) not in ends
    for position in findings.first("route-incompatible", np.flatnonzero(outside)):
        job, place = operations.table.names[sequence.index[position]], operations.problem.vertices[due[position]]
        start, end = sequence.start.item(position), sequence.end.item(position)
        message = (
            f"machine {machine!r} processes job {job!r} from {findings.at(start)} to {findings.at(end)}, "
            f"but its route is not in {place!r} all that time: move the operation or the stay"
        )
        findings.add("route-incompatible", message, jobs=[job], machines=[machine], times=[start, end])
