"""`missing-operation`, `unknown-operation` and `negative-start`: every operation starts at a natural number."""

from dataclasses import dataclass
from functools import cached_property
from itertools import chain

import numpy as np
from numpy.typing import NDArray

from routeshop_checker._errors import InputError
from routeshop_checker._limits import MAX_MISSING, MAX_OPERATIONS, MAX_START
from routeshop_checker._paths.zeros import zero_ranks
from routeshop_checker._problem import SKIPPED, Ints, JobTable, Problem
from routeshop_checker._rules.findings import Findings

Row = list[int | None]

ABSENT = -MAX_START - 1
"""Stands where a solution gives no start time."""


@dataclass(frozen=True)
class Operations:
    """The operations that the instance has and the solution starts: those where `present`, by job and machine."""

    problem: Problem
    starts: Ints
    present: NDArray[np.bool_]

    @property
    def table(self) -> JobTable:
        return self.problem.table

    def done(self, job: int, machines: list[int]) -> list[tuple[int, int, int]]:
        """The machine, the start and the end for each of these machines that does the job."""
        starts = ((one, self.starts.item(job, one)) for one in machines if self.present.item(job, one))
        return [(one, start, start + self.table.times.item(job, one)) for one, start in starts]

    @cached_property
    def rank(self) -> Ints | None:
        """The order in which a machine can pass the jobs' vertices in no time, if one-way roads make that matter."""
        if not (self.problem.directed and (self.table.times == 0).any()):
            return None
        return zero_ranks(self.problem)[self.table.vertex]


def too_few(problem: Problem, given: int) -> str | None:
    """Why so many start times are not worth reading, if they are not: a short file can name millions of operations."""
    jobs, operations = problem.instance.jobs, problem.job_count * len(problem.machines)
    if operations > MAX_OPERATIONS:
        return None  # the instance itself is refused
    if operations > MAX_MISSING + 2 * given:
        teams = [team[0] for team in problem.day.team_of]
        listed = [job.times for job in jobs if job.times] if isinstance(jobs, list) else []
        operations = (problem.job_count - len(listed)) * len(set(teams))
        operations += sum(
            len({team for team, time in zip(teams, row, strict=True) if time is not None}) for row in listed
        )
    if operations <= MAX_MISSING + 2 * given:
        return None
    return (
        f"the instance has {operations:,} operations, and the solution at most {given:,} start times; "
        f"past the limit of {MAX_MISSING:,}, the missing ones are not named"
    )


def read_starts(starts: dict[str, Row] | list[Row], table: JobTable, findings: Findings) -> Ints:
    """The start times by job and machine, with ABSENT for those not given. Any beyond these are reported."""
    jobs, machines = table.times.shape
    rows = _rows_in_order(starts, table.names, findings)
    lengths = np.fromiter(map(len, rows), dtype=np.int64, count=jobs)
    for job in findings.first("unknown-operation", np.flatnonzero(lengths > machines)):
        name = table.names[job]
        message = f"job {name!r} has {len(rows[job])} start times for {machines} machines: remove the extra ones"
        findings.add("unknown-operation", message, jobs=[name])
    if (lengths == machines).all():
        return _in_a_row(rows, jobs * machines, table.names).reshape(jobs, machines)
    if (lengths > machines).any():
        rows = [row[:machines] for row in rows]
    result = np.full((jobs, machines), ABSENT, dtype=np.int64)
    given = np.arange(machines) < lengths[:, None]
    result[given] = _in_a_row(rows, int(given.sum()), table.names)
    return result


def _in_a_row(rows: list[Row], count: int, names: list[str]) -> Ints:
    try:
        flat = np.fromiter(chain.from_iterable(rows), dtype=np.int64, count=count)
        if flat.min(initial=0) >= -MAX_START and flat.max(initial=0) <= MAX_START:
            return flat
    except (TypeError, OverflowError):  # there is a None, or a number past 64 bits
        pass
    for name, row in zip(names, rows, strict=True):
        if any(start and abs(start) > MAX_START for start in row):
            raise InputError(f"starts[{name!r}]: a start time is past the limit of {MAX_START}")
    return np.array([ABSENT if start is None else start for start in chain.from_iterable(rows)], dtype=np.int64)


def _rows_in_order(starts: dict[str, Row] | list[Row], names: list[str], findings: Findings) -> list[Row]:
    if isinstance(starts, list):
        for index in findings.first("unknown-operation", range(len(names), len(starts))):
            message = f"row {index + 1} of the start times has no job, as the instance has {len(names)}: remove it"
            findings.add("unknown-operation", message)
        return starts[: len(names)] + [[]] * (len(names) - len(starts))
    if list(starts) == names:
        return list(starts.values())
    known = set(names)
    for name in findings.first("unknown-operation", [name for name in starts if name not in known]):
        message = f"the instance has no job {name!r}: remove or rename its start times"
        findings.add("unknown-operation", message, jobs=[name])
    return [starts.get(name, []) for name in names]


def judge_operations(problem: Problem, starts: Ints, findings: Findings) -> Operations:
    table, machines = problem.table, problem.machines
    due, given = table.times != SKIPPED, starts != ABSENT
    for cell in findings.first("missing-operation", np.flatnonzero(problem.required() & ~given)):
        job, machine = table.names[cell // len(machines)], machines[cell % len(machines)]
        message = f"job {job!r} has no start time on machine {machine!r}: give it one"
        findings.add("missing-operation", message, jobs=[job], machines=[machine])
    for cell in findings.first("unknown-operation", np.flatnonzero(given & ~due)):
        job, machine, start = table.names[cell // len(machines)], machines[cell % len(machines)], starts.item(cell)
        message = f"machine {machine!r} skips job {job!r}, but starts it at {findings.at(start)}: write null there"
        findings.add("unknown-operation", message, jobs=[job], machines=[machine], times=[start])
    present = due & given
    for cell in findings.first("negative-start", np.flatnonzero(present & (starts < 0))):
        job, machine, start = table.names[cell // len(machines)], machines[cell % len(machines)], starts.item(cell)
        message = f"machine {machine!r} starts job {job!r} at {findings.at(start)}, before {findings.at(0)}"
        findings.add(
            "negative-start", message, jobs=[job], machines=[machine], times=[start], amount=-start, too_early=True
        )
    return Operations(problem, starts, present)
