"""`machine-overlap` and `job-overlap`: Definition 2 (i) and (ii).

Of two operations in a sequence, the later cannot end before the earlier starts unless both have time 0 and the same
start. So the pair is in order exactly if the earlier has ended when the later starts.
"""

import numpy as np

from routeshop_checker._problem import Ints
from routeshop_checker._rules.findings import Findings
from routeshop_checker._rules.operations import ABSENT, Operations
from routeshop_checker._rules.schedule import Schedule
from routeshop_checker._rules.sequences import Sequence, of_job

_OPERATIONS_AT_ONCE = 2**18
"""Jobs are judged in blocks, so that the copies of their start times stay small."""


def judge_machines(schedule: Schedule, findings: Findings) -> None:
    for number, machine in enumerate(schedule.problem.machines):
        _judge_machine(schedule.operations, machine, schedule.sequence(number), findings)


def _judge_machine(operations: Operations, machine: str, sequence: Sequence, findings: Findings) -> None:
    for later in findings.first("machine-overlap", _too_early(sequence.start, sequence.end)):
        first, second, start, end = _clash(sequence, later, operations.table.names)
        message = (
            f"machine {machine!r} starts job {second!r} at {findings.at(start)}, "
            f"but is busy with job {first!r} until {findings.at(end)}"
        )
        findings.add(
            "machine-overlap",
            message,
            jobs=[first, second],
            machines=[machine],
            times=[start, end],
            amount=end - start,
            too_early=True,
        )


def judge_jobs(schedule: Schedule, findings: Findings) -> None:
    operations = schedule.operations
    jobs, machines = operations.starts.shape
    size = max(1, _OPERATIONS_AT_ONCE // machines)
    for first in range(0, jobs, size):
        _judge_block(operations, slice(first, first + size), findings)


def _judge_block(operations: Operations, jobs: slice, findings: Findings) -> None:
    times = operations.table.times
    # Only a job with two starts closer than the longest time can break the rule.
    starts = np.sort(operations.starts[jobs], axis=1)
    near = (np.diff(starts, axis=1) < times[jobs].max()) & (starts[:, :-1] != ABSENT)
    close = jobs.start + np.flatnonzero(near.any(axis=1))
    if not len(close):
        return
    # An operation that is not there is put before all others, with time 0, where it is in nobody's way.
    present = operations.present[close]
    start = np.where(present, operations.starts[close], ABSENT)
    time = np.where(present, times[close], 0)
    order = np.argsort(2 * start + (time > 0), axis=1)
    start, end = np.take_along_axis(start, order, axis=1), np.take_along_axis(start + time, order, axis=1)
    rows = np.nonzero(start[:, 1:] < np.maximum.accumulate(end, axis=1)[:, :-1])[0]
    for job, count in zip(*np.unique([*findings.first("job-overlap", close[rows])], return_counts=True), strict=True):
        name, sequence = operations.table.names[job], of_job(operations, job)
        for later in _too_early(sequence.start, sequence.end)[:count]:
            _report_job(name, *_clash(sequence, later, operations.problem.machines), findings)


def _report_job(job: str, first: str, second: str, start: int, end: int, findings: Findings) -> None:
    message = (
        f"machine {second!r} starts job {job!r} at {findings.at(start)}, "
        f"but machine {first!r} has it until {findings.at(end)}"
    )
    findings.add(
        "job-overlap",
        message,
        jobs=[job],
        machines=[first, second],
        times=[start, end],
        amount=end - start,
        too_early=True,
    )


def _too_early(start: Ints, end: Ints) -> Ints:
    """The positions of the operations that start before an earlier one has ended."""
    return 1 + np.flatnonzero(start[1:] < np.maximum.accumulate(end)[:-1])


def _clash(sequence: Sequence, later: int, names: list[str]) -> tuple[str, str, int, int]:
    """The earlier operation that ends last and this one, by name; this one's start; and the earlier one's end."""
    earlier = int(sequence.end[:later].argmax())
    first, second = names[sequence.index[earlier]], names[sequence.index[later]]
    return first, second, sequence.start.item(later), sequence.end.item(earlier)
