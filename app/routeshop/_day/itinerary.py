"""When a crew drives, given its start times and its breaks. Sheets, pictures and replanning all go by this.

It leaves its depot as late as it can, and any other place as soon as it can, but waits for the end of a break that
would only interrupt the drive. Between two shifts it goes home.
"""

from bisect import bisect_right
from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import NamedTuple

from routeshop_checker._internal import Intervals


class Stop(NamedTuple):
    """The crew has to be in the vertex from `begin` until `end`."""

    vertex: int
    begin: int
    end: int


def stops_of(visits: Iterable[Stop], home: int, shifts: Intervals) -> list[Stop]:
    """From home to home, with no vertex twice in a row. `visits` are in order of time."""
    dawns, stops, shift = [begin for begin, _ in shifts], [Stop(home, 0, 0)], None

    def go_to(stop: Stop) -> None:
        last = stops[-1]
        stop = stop._replace(end=max(stop.end, last.end))
        stops[-1:] = [last._replace(end=stop.end)] if stop.vertex == last.vertex else [last, stop]

    for visit in visits:
        if shift != (shift := bisect_right(dawns, visit.begin)):
            go_to(Stop(home, 0, 0))
        go_to(visit)
    go_to(Stop(home, 0, 0))
    return stops


def drives(stops: Sequence[Stop], lengths: Sequence[int], breaks: Intervals) -> Intervals:
    """The departure and the arrival of each leg. With too little time, the crew arrives after its work has begun."""
    home, pauses, legs = stops[0].vertex, [(start, end) for start, end in breaks if start < end], []
    mirrored, arrived = [(-end, -start) for start, end in reversed(pauses)], 0
    for (here, there), length in zip(pairwise(stops), lengths, strict=True):
        leg = _soonest(max(here.end, arrived), length, pauses)
        if here.vertex == home:
            arrival, departure = _soonest(-there.begin, length, mirrored)
            leg = max(leg, (-departure, -arrival))
        elif there.vertex != home and leg[1] - leg[0] > length:
            later = _soonest(max(end for _, end in pauses if end < leg[1]), length, pauses)
            leg = later if later[1] <= there.begin else leg
        legs.append(leg)
        arrived = leg[1]
    return legs


def _soonest(free: int, length: int, pauses: Intervals) -> tuple[int, int]:
    departure, arrival = free, free + length
    for start, end in pauses:
        if length and start <= departure < end:
            departure, arrival = end, end + length
        elif departure < start < arrival:
            arrival += end - start
    return departure, arrival
