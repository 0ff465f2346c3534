"""`travel`: Definition 2 (iii). And `shift`, where a trip would begin before a shift or end after it.

Compatible routes exist exactly if there is time for a shortest path on each trip, and the shortest of them ends with a
shortest path home.
"""

from typing import NamedTuple

import numpy as np

from routeshop_checker._rules.findings import Findings
from routeshop_checker._rules.schedule import Schedule
from routeshop_checker._rules.trips import DEPOT
from routeshop_checker._verdict import Rule


class _Late(NamedTuple):
    """A trip, in names. `jobs` has those at its ends."""

    machine: str
    jobs: list[str]
    origin: str
    goal: str
    leaves: int
    length: int
    deadline: int

    @property
    def amount(self) -> int:
        return self.leaves + self.length - self.deadline


def judge_travel(schedule: Schedule, findings: Findings) -> None:
    for machine, (trips, lengths) in enumerate(zip(schedule.trips, schedule.lengths, strict=True)):
        late = np.flatnonzero((trips.leaves + lengths > trips.deadline) & (lengths > 0))
        if not len(late):
            continue
        goes_home = trips.to_job[late] == DEPOT
        is_shift = goes_home | ((trips.from_job[late] == DEPOT) & (trips.leaves[late] > 0))
        for trip in findings.first("travel", late[~is_shift]):
            _report_travel(_named(schedule, machine, trip), findings)
        for trip in findings.first("shift", late[is_shift]):
            report = _report_evening if trips.to_job[trip] == DEPOT else _report_morning
            report(schedule, machine, _named(schedule, machine, trip), findings)


def _named(schedule: Schedule, machine: int, trip: int) -> _Late:
    problem, trips = schedule.problem, schedule.trips[machine]
    ends = np.array([trips.from_job[trip], trips.to_job[trip]])
    origin, goal = (problem.vertices[vertex] for vertex in schedule.vertices(ends, np.full(2, machine)))
    jobs = [problem.table.names[job] for job in ends if job != DEPOT]
    times = trips.leaves.item(trip), schedule.lengths[machine].item(trip), trips.deadline.item(trip)
    return _Late(problem.machines[machine], jobs, origin, goal, *times)


def _report_travel(trip: _Late, findings: Findings) -> None:
    after = f"after job {trip.jobs[0]!r}" if len(trip.jobs) == 2 else "(the depot)"
    message = (
        f"machine {trip.machine!r} starts job {trip.jobs[-1]!r} in {trip.goal!r} at {findings.at(trip.deadline)}, but "
        f"leaves {trip.origin!r} {after} at {findings.at(trip.leaves)} and travels {findings.span(trip.length)}"
    )
    _add("travel", message, trip, None, findings, too_early=True)


def _report_morning(schedule: Schedule, machine: int, trip: _Late, findings: Findings) -> None:
    position = schedule.nights[machine].around(np.array([trip.deadline])).opened_by.item()
    message = (
        f"machine {trip.machine!r} starts job {trip.jobs[0]!r} in {trip.goal!r} at {findings.at(trip.deadline)}, but "
        f"its shift ({schedule.problem.cited(position)}) begins at {findings.at(trip.leaves)}, and it travels "
        f"{findings.span(trip.length)} from its depot {trip.origin!r}"
    )
    _add("shift", message, trip, position, findings, too_early=True)


def _report_evening(schedule: Schedule, machine: int, trip: _Late, findings: Findings) -> None:
    position = schedule.nights[machine].around(np.array([trip.leaves])).closed_by.item()
    message = (
        f"machine {trip.machine!r} ends job {trip.jobs[0]!r} at {findings.at(trip.leaves)} and is back in its depot "
        f"{trip.goal!r} at {findings.at(trip.leaves + trip.length)}, but its shift "
        f"({schedule.problem.cited(position)}) ends at {findings.at(trip.deadline)}: "
        f"start the job {findings.span(trip.amount)} earlier"
    )
    _add("shift", message, trip, position, findings, too_early=False)


def _add(rule: Rule, message: str, trip: _Late, position: int | None, findings: Findings, *, too_early: bool) -> None:
    findings.add(
        rule,
        message,
        jobs=trip.jobs,
        machines=[trip.machine],
        times=[trip.leaves, trip.deadline],
        amount=trip.amount,
        constraint=position,
        too_early=too_early,
    )
