"""Step 5 of the rule: a round on the clock that stands still during its crew's breaks."""

from itertools import accumulate
from typing import NamedTuple

from routeshop_checker._certificate.rounds.proof import WHAT
from routeshop_checker._certificate.rounds.starts import Starts
from routeshop_checker._day import NEVER, BreakRule, Intervals
from routeshop_checker._meter import Meter
from routeshop_checker._times import joined, within


class Stop(NamedTuple):
    """An open job. `job` is its position in the proof, `site` its row of the distances, and `starts` the page's W."""

    job: int
    site: int
    work: int
    starts: tuple[tuple[int, int], ...]


class Round(NamedTuple):
    """All that the tests of a round depend on, besides the leaf. So equal rounds need only one check."""

    depot: int
    leave: int
    home: int
    stops: tuple[Stop, ...]


def ends_on_clock(span: tuple[int, int], breaks: list[BreakRule]) -> tuple[int, int]:
    """As much of the breaks as possible lies before the round, and as little as possible before its end."""
    begin, end = span
    before = sum(max(0, min(begin - rule.begin, rule.duration)) for rule in breaks)
    by_end = sum(max(0, min(end - rule.end + rule.duration, rule.duration)) for rule in breaks)
    return begin - before, end - by_end


def on_clock(
    starts: Starts,
    machine: int,
    span: tuple[int, int],
    breaks: list[BreakRule],
    jobs: dict[int, tuple[int, Intervals]],
    meter: Meter,
) -> Round:
    """`jobs` gives, by position in the proof, each job's number and the times at which this machine can start it."""
    meter.spend(5000 * (1 + len(breaks) + len(jobs)), WHAT)
    leave, home = ends_on_clock(span, breaks)
    paused = accumulate((rule.duration for rule in breaks), initial=0)
    after = [span[0], *(max(span[0], rule.begin + rule.duration) for rule in breaks)]
    before = [*(min(span[1], rule.end - rule.duration) for rule in breaks), span[1]]
    phases = [phase for phase in zip(paused, after, before, strict=True) if phase[1] <= phase[2]]
    depot, stops = starts.depot[machine], []
    for position, (job, times) in jobs.items():
        meter.spend(2000 * len(times) * len(phases), WHAT)
        site, work = starts.site[job], starts.work(job, machine)
        shifted = [
            (begin - pause, end - pause)
            for pause, first, last in phases
            for begin, end in within(times, first, last - work)
        ]
        if reached := within(joined(shifted), leave + int(starts.distance[depot, site]), NEVER):
            meter.hold(200 + 150 * len(reached), WHAT)
            stops.append(Stop(position, site, work, tuple(reached)))
    return Round(depot, leave, home, tuple(stops))
