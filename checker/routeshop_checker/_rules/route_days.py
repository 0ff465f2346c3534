"""`route-invalid`, for a route that keeps to Definition 1 but not to its machine's shifts or breaks."""

from collections.abc import Container, Iterator
from itertools import pairwise

import numpy as np

from routeshop_checker._day import NEVER, BreakRule
from routeshop_checker._rules.findings import Findings
from routeshop_checker._rules.roads import Roads, Route
from routeshop_checker._rules.schedule import Schedule
from routeshop_checker._rules.sequences import Sequence


def judge_absences(route: Route, machine: int, schedule: Schedule, findings: Findings) -> None:
    """Each time away, from one stay in the depot to the next, lies within a shift."""
    problem, name = schedule.problem, schedule.problem.machines[machine]
    at_home = [stay for stay in route if stay[1] == problem.day.depots[machine]]
    away = [(leaves, back) for (_, _, leaves), (back, _, _) in pairwise(at_home)]
    leaves, back = np.array([[min(time, NEVER - 1) for time in times] for times in away], np.int64).reshape(-1, 2).T
    shift = schedule.nights[machine].around(back)
    for place in findings.first("route-invalid", np.flatnonzero(leaves < shift.opens)):
        position, (start, end) = shift.opened_by.item(place), away[place]
        message = (
            f"the route of machine {name!r} is away from its depot from {findings.at(start)} to {findings.at(end)}, "
            f"which is not within its shift ({problem.cited(position)}): keep it in the depot outside the shift"
        )
        findings.add("route-invalid", message, machines=[name], times=[start, end], constraint=position)


def judge_room(route: Route, machine: int, roads: Roads, schedule: Schedule, findings: Findings) -> None:
    """For a route that comes without its breaks: each lies where the machine stands idle, or wholly within a step.

    `taken` has each number of breaks that can be over by now, with the next still in time. As their periods do not
    overlap, those are at most two. A break of time 0 fits any route, if it fits the start times.
    """
    problem, name = schedule.problem, schedule.problem.machines[machine]
    rules, taken = [rule for rule in problem.day.breaks_of[machine] if rule.duration], {0}
    for begin, end, road_times in _pieces(route, schedule.sequence(machine), roads):
        counts = {count for first in taken for count in _counts(rules, first, begin, end, road_times)}
        taken = {count for count in counts if count == len(rules) or rules[count].end - rules[count].duration >= end}
        if taken:
            continue
        position = rules[max(counts)].position if counts else None
        if position is None:
            fault = (
                f"drives from {findings.at(begin)} to {findings.at(end)}, which is not the time of an edge and breaks"
            )
        else:
            fault = f"leaves no room for its break ({problem.cited(position)})"
        message = f"the route of machine {name!r} {fault}: a step takes longer by just the breaks that interrupt it"
        findings.add("route-invalid", message, machines=[name], times=[begin], constraint=position)
        return


def _pieces(route: Route, sequence: Sequence, roads: Roads) -> Iterator[tuple[int, int, Container[int] | None]]:
    """In order of time: each step that takes time, with the times of its roads, and each idle stretch, with None."""
    busy: list[tuple[int, int, Container[int] | None]] = [
        (departure, arrival, roads.times(tail, head))
        for (_, tail, departure), (arrival, head, _) in pairwise(route)
        if departure < arrival
    ]
    busy += [(start, end, None) for start, end in zip(sequence.start.tolist(), sequence.end.tolist(), strict=True)]
    idle_since = 0
    for begin, end, road_times in sorted(busy, key=lambda piece: piece[:2]):
        if idle_since < begin:
            yield idle_since, begin, None
        if road_times is not None:
            yield begin, end, road_times
        idle_since = max(idle_since, end)
    yield idle_since, max(idle_since, NEVER), None


def _counts(
    rules: list[BreakRule], count: int, begin: int, end: int, road_times: Container[int] | None
) -> Iterator[int]:
    """How many breaks can be over after this piece, if `count` were before it."""
    driving = end - begin
    while True:
        if road_times is None or driving in road_times:
            yield count
        if count == len(rules) or max(begin, rules[count].begin) + rules[count].duration > min(end, rules[count].end):
            return
        driving, count = driving - rules[count].duration, count + 1
