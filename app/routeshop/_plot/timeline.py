"""What one machine does when, as a bounded number of bars however many jobs it has."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Literal

import numpy as np

from routeshop._day.routes import Operations, Route
from routeshop._day.schedule import Schedule
from routeshop._words import Times, counted, printable
from routeshop_checker._internal import Ints

Kind = Literal["work", "mixed", "travel", "wait"]
ACTIVITY: dict[Kind, str] = {"work": "Work", "mixed": "Work with pauses", "travel": "Travel", "wait": "Waiting"}

_MOST_OPERATIONS = 4000  # in the whole chart, to be drawn one by one
_MOST_STAYS = 6000  # in the whole chart
_MOST_PAUSES = 30  # drawn within the stays of a machine, once operations are merged


@dataclass(frozen=True, slots=True)
class Bar:
    """`site` is the vertex of work and waiting, and None for travel and for work that spans several."""

    kind: Kind
    start: int
    end: int
    site: int | None
    place: str
    detail: str = ""
    label: str = ""


@dataclass(frozen=True)
class Timeline:
    machine: str
    bars: list[Bar]
    summary: str

    @property
    def work(self) -> list[Bar]:
        return [bar for bar in self.bars if bar.kind in ("work", "mixed")]


def timelines(schedule: Schedule, times: Times) -> list[Timeline]:
    one_by_one = sum(len(operations.job) for operations in schedule.operations) <= _MOST_OPERATIONS
    most = _MOST_STAYS // max(len(schedule.machines), 1)
    result = []
    for machine, operations, route in zip(schedule.machines, schedule.operations, schedule.routes, strict=True):
        cuts = np.arange(1, len(operations.job)) if one_by_one else _cuts(operations, most)
        work = [_work(schedule, operations, first, last) for first, last in _pieces(cuts, len(operations.job))]
        travel = list(_travel(schedule, route, work, max(most, len(work) + 1)))
        bars = [*work, *travel, *_waits(schedule, route, work + travel)]
        bars.sort(key=lambda bar: (bar.start, bar.end))
        result.append(Timeline(machine, bars, _summary(operations, route, times)))
    return result


def _pieces(cuts: Ints, count: int) -> Iterator[tuple[int, int]]:
    return pairwise([0, *cuts.tolist(), count] if count else [])


def _spread(values: Ints, most: int) -> Ints:
    """At most `most` of the values, evenly spaced."""
    return values[:: max(1, -(-len(values) // most))]


def _cuts(operations: Operations, most: int) -> Ints:
    """The operations that begin a bar: those that begin a stay, and those after the longest pauses."""
    moves = np.diff(operations.vertex) != 0
    stays = np.flatnonzero(moves) + 1
    if len(stays) >= most:
        return _spread(stays, most)
    pause = np.where(moves, 0, operations.start[1:] - operations.free[:-1])
    pauses = np.flatnonzero(pause > 0)
    if len(pauses) > _MOST_PAUSES:
        pauses = pauses[pause[pauses] > np.sort(pause[pauses])[-_MOST_PAUSES - 1]]
    return np.union1d(stays, pauses + 1)


def _work(schedule: Schedule, operations: Operations, first: int, last: int) -> Bar:
    start, end = int(operations.start[first]), int(operations.end[first:last].max())
    site = int(operations.vertex[first])
    name = printable(schedule.jobs[operations.job[first]])
    if last == first + 1:
        place = schedule.place(site)
        return Bar("work", start, end, site, place, name, name[len(place) :] if name.startswith(f"{place}#") else name)
    jobs = counted(last - first, "job")
    idle = end - start - int((operations.end[first:last] - operations.start[first:last]).sum())
    detail = f"{jobs}, first {name}, last {printable(schedule.jobs[operations.job[last - 1]])}"
    kind: Kind = "mixed" if idle > 0 else "work"
    if idle > 0:
        detail += f"; the pauses take {idle:,}"
    sites = len(np.unique(operations.vertex[first:last]))
    if sites > 1:
        return Bar(kind, start, end, None, counted(sites, "site"), detail, jobs)
    return Bar(kind, start, end, site, schedule.place(site), detail, jobs)


def _travel(schedule: Schedule, route: Route, work: Sequence[Bar], most: int) -> Iterator[Bar]:
    """A bar for each leg that takes time, but for those within a bar of work at several sites."""
    shown = route.arrival[1:] > route.departure[:-1]
    merged = [bar for bar in work if bar.site is None]
    if merged:
        after = np.searchsorted([bar.start for bar in merged], route.departure[:-1], side="right")
        shown &= (after == 0) | (route.arrival[1:] > np.array([bar.end for bar in merged])[after - 1])
    legs = np.flatnonzero(shown)
    for first, last in _pieces(_spread(np.arange(len(legs)), most)[1:], len(legs)):
        leg, final = int(legs[first]), int(legs[last - 1])
        start, end = int(route.departure[leg]), int(route.arrival[final + 1])
        place = f"{schedule.place(route.vertex[leg])} → {schedule.place(route.vertex[final + 1])}"
        detail = _via(schedule, route.via(leg)) if leg == final else f"{last - first:,} legs, with stops between"
        yield Bar("travel", start, max(start, end), None, place, detail)


def _via(schedule: Schedule, vertices: Sequence[int]) -> str:
    if len(vertices) > 5:
        return f"via {len(vertices):,} vertices"
    return "via " + ", ".join(map(schedule.place, vertices)) if vertices else ""


def _waits(schedule: Schedule, route: Route, busy: Sequence[Bar]) -> Iterator[Bar]:
    """What neither work nor travel covers, from time 0 to the end of the route."""
    arrivals = np.maximum.accumulate(route.arrival)
    free = 0
    for start, end in sorted([*((bar.start, bar.end) for bar in busy), (route.end, route.end)]):
        if start > free:
            site = int(route.vertex[max(int(arrivals.searchsorted(free, "right")) - 1, 0)])
            yield Bar("wait", free, start, site, schedule.place(site))
        free = max(free, end)


def _summary(operations: Operations, route: Route, times: Times) -> str:
    work, travel = operations.work, route.travel
    spans = {"work": work, "travel": travel, "waiting": route.end - work - travel}
    parts = [f"{name} {times.span(steps)}" for name, steps in spans.items() if steps >= 0]
    return " · ".join([counted(len(operations.job), "job"), *parts, f"ends at {times.at(route.end)}"])
