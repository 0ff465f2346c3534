"""Where in the chart and the network each violation happens."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from routeshop._day.schedule import Schedule
from routeshop._words import printable
from routeshop_checker import Solution, Violation
from routeshop_checker._internal import MAX_STATED

_MACHINE = re.compile(r"""\bmachine(?= ['"])""")


@dataclass(frozen=True)
class Spot:
    """An interval in a row of the chart, or across all rows."""

    row: int | None
    start: int
    end: int


@dataclass(frozen=True)
class Mark:
    """A violation with no time, such as a wrong certificate, has no spots and is only listed."""

    number: int
    rule: str
    message: str
    spots: list[Spot]
    sites: set[int]

    @property
    def tip(self) -> str:
        return f"Violation {self.number}: {self.rule}\n{self.message}"


def marks(schedule: Schedule, solution: Solution, violations: Sequence[Violation]) -> list[Mark]:
    named = {name for violation in violations for name in violation.jobs}
    number_of = {name: job for job, name in enumerate(schedule.jobs) if name in named} if named else {}
    found = []
    for number, violation in enumerate(violations, 1):
        jobs = [number_of[name] for name in violation.jobs if name in number_of]
        spots = list(_spots(schedule, violation, jobs) or _unknown_job(schedule, solution, violation, jobs))
        sites = {int(schedule.job_vertex[job]) for job in jobs[-1:]}
        message = _MACHINE.sub(lambda _: schedule.judged.background.word, violation.message)
        found.append(Mark(number, violation.rule, printable(message, 1000), spots, sites))
    return found


def _spots(schedule: Schedule, violation: Violation, jobs: Sequence[int]) -> list[Spot]:
    rows = [schedule.row_of[name] for name in violation.machines if name in schedule.row_of]
    times = violation.times
    if not times:
        return [_due(schedule, row, job) for row in rows for job in jobs]
    if violation.rule in ("travel", "negative-start") and violation.amount:
        times = [times[-1], times[-1] + violation.amount]  # the time by which the operation starts too early
    return [Spot(row, min(times), max(times)) for row in (rows if violation.machines else [None])]


def _due(schedule: Schedule, row: int, job: int) -> Spot:
    """The operation; if it is missing, the end of the machine's work at the job's site, or else of its route."""
    operations = schedule.operations[row]
    own = operations.job == job
    if own.any():
        return Spot(row, operations.start[own].item(), operations.end[own].item())
    ends = operations.end[operations.vertex == schedule.job_vertex[job]]
    time = int(ends.max()) if len(ends) else schedule.routes[row].end
    return Spot(row, time, time)


def _unknown_job(schedule: Schedule, solution: Solution, violation: Violation, jobs: Sequence[int]) -> Iterator[Spot]:
    """The start times of a job that the instance does not have."""
    if isinstance(solution.starts, dict) and violation.jobs and not jobs:
        starts = solution.starts.get(violation.jobs[0], [])
        for row, column in enumerate(schedule.columns):
            if column < len(starts) and (start := starts[column]) is not None and abs(start) <= MAX_STATED:
                yield Spot(row, start, start)
