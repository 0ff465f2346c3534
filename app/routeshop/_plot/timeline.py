"""What one machine does when, as a bounded number of bars however many jobs it has."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise
from typing import Literal

import numpy as np

from routeshop._day.details import Details
from routeshop._day.hours import ALWAYS, outside
from routeshop._day.routes import Operations, Route
from routeshop._day.schedule import Schedule
from routeshop._words import Times, counted, printable
from routeshop_checker._internal import Intervals, Ints

Kind = Literal["work", "mixed", "travel", "wait", "break"]
ACTIVITY: dict[Kind, str] = {
    "work": "Work",
    "mixed": "Work with pauses",
    "travel": "Travel",
    "wait": "Waiting",
    "break": "Break",
}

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
    trade: str = ""
    shifts: Intervals = field(default_factory=lambda: ALWAYS)

    @property
    def work(self) -> list[Bar]:
        return [bar for bar in self.bars if bar.kind in ("work", "mixed")]


def timelines(schedule: Schedule, times: Times) -> list[Timeline]:
    one_by_one = sum(len(operations.job) for operations in schedule.operations) <= _MOST_OPERATIONS
    most = _MOST_STAYS // max(len(schedule.machines), 1)
    result, details = [], Details(schedule)
    for row, (operations, route) in enumerate(zip(schedule.operations, schedule.routes, strict=True)):
        cuts = np.arange(1, len(operations.job)) if one_by_one else _cuts(operations, most)
        work = [_work(schedule, operations, first, last) for first, last in _pieces(cuts, len(operations.job))]
        if one_by_one:
            work = [_detailed(bar, row, job, details) for bar, job in zip(work, operations.job.tolist(), strict=True)]
        travel = [
            part for leg in _travel(schedule, route, work, max(most, len(work) + 1)) for part in _parts(leg, route)
        ]
        breaks = [_break(schedule, route, start, end) for start, end in schedule.breaks(row)]
        waits = _waits(schedule, route, work + travel + breaks)
        bars = [
            *work,
            *travel,
            *breaks,
            *(bar for bar in waits if not schedule.is_day or bar.site != schedule.homes[row]),
        ]
        bars.sort(key=lambda bar: (bar.start, bar.end))
        trade, summary = printable(schedule.trades[row]), _summary(schedule, row, times)
        result.append(Timeline(schedule.machines[row], bars, summary, trade, schedule.shifts[row]))
    return result


def _detailed(bar: Bar, row: int, job: int, details: Details) -> Bar:
    more = filter(None, [details.change(row, job, bar.start, bar.end), *details.of(row, job, bar.start, bar.end)])
    return replace(bar, detail=" · ".join([bar.detail, *more]))


def _parts(leg: Bar, route: Route) -> list[Bar]:
    """A drive, without the breaks that interrupt it."""
    return [replace(leg, start=start, end=end) for start, end in outside(route.breaks, leg.start, leg.end)] or [leg]


def _break(schedule: Schedule, route: Route, start: int, end: int) -> Bar:
    place = route.place_at(start)
    return Bar("break", start, end, None, "on the way" if place is None else schedule.place(place))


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


def _summary(schedule: Schedule, row: int, times: Times) -> str:
    operations, route, home = schedule.operations[row], schedule.routes[row], schedule.homes[row]
    spans = {"work": operations.work, "travel": route.travel, "waiting": schedule.waiting(row)}
    parts = [f"{name} {times.span(steps)}" for name, steps in spans.items() if steps >= 0]
    about = [printable(schedule.trades[row]), f"from {schedule.place(home)}" * (len(schedule.depots) > 1)]
    return " · ".join(
        [*filter(None, about), counted(len(operations.job), "job"), *parts, f"ends at {times.at(route.end)}"]
    )
