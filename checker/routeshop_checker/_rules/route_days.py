"""`route-invalid`, for a route that keeps to Definition 1 but not to its machine's shifts or breaks."""

from collections.abc import Iterable, Iterator
from itertools import pairwise, takewhile

import numpy as np

from routeshop_checker._day import NEVER, Intervals
from routeshop_checker._errors import InputError
from routeshop_checker._meter import Meter, TooCostlyError
from routeshop_checker._rules.findings import Findings
from routeshop_checker._rules.pauses import Unplaced
from routeshop_checker._rules.roads import Roads, Route
from routeshop_checker._rules.schedule import Schedule
from routeshop_checker._rules.sequences import Sequence

_STEPS_A_CHOICE, _FREE_CHOICES = 3_000, 8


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


def judge_room(route: Route, machine: int, roads: Roads, meter: Meter, schedule: Schedule, findings: Findings) -> None:
    """For a route that comes without its breaks: they can be placed so that it is right with them.

    A break of time 0 fits any route, if it fits the start times.
    """
    problem, name = schedule.problem, schedule.problem.machines[machine]
    breaks = Unplaced([rule for rule in problem.day.breaks_of[machine] if rule.duration])
    for begin, end, amounts, is_work in _stretches(route, schedule.sequence(machine), roads):
        try:  # parallel roads can make this a question of subset sums
            meter.spend(_STEPS_A_CHOICE * max(0, len(breaks.paused) * len(amounts) - _FREE_CHOICES), "placing them")
        except TooCostlyError as error:
            raise InputError(f"routes[{name!r}]: it comes without breaks, and {error}: give its 'breaks'") from None
        breaks.advance(end, amounts, is_work=is_work)
        if breaks.paused:
            continue
        position = None if breaks.overdue is None else breaks.overdue.position
        if position is None:
            fault = (
                f"drives from {findings.at(begin)} to {findings.at(end)}, which is not the time of an edge and breaks"
            )
        else:
            fault = f"leaves no room for its break ({problem.cited(position)})"
        message = f"the route of machine {name!r} {fault}: a step takes longer by just the breaks that interrupt it"
        findings.add("route-invalid", message, machines=[name], times=[begin], constraint=position)
        return


def _stretches(route: Route, sequence: Sequence, roads: Roads) -> Iterator[tuple[int, int, Intervals, bool]]:
    """Each step, operation and idle time in turn: its ends, how long the machine may pause in it, and if it is work."""
    busy: list[tuple[int, int, Iterable[int] | None]] = [
        (departure, arrival, roads.times(tail, head))
        for (_, tail, departure), (arrival, head, _) in pairwise(route)
        if departure < arrival
    ]
    busy += [(start, end, None) for start, end in zip(sequence.start.tolist(), sequence.end.tolist(), strict=True)]
    now = 0
    for begin, end, road_times in sorted(busy, key=lambda stretch: stretch[:2]):
        if begin < now:  # an overlap, which another rule reports
            return
        if now < begin:
            yield now, begin, [(0, begin - now)], False
        if road_times is None:
            yield begin, end, [(0, 0)], True
        else:
            spares = (end - begin - time for time in road_times)  # they fall
            yield begin, end, [(spare, spare) for spare in takewhile(lambda spare: spare >= 0, spares)], False
        now = end
