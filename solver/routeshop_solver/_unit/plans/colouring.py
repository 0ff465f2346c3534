"""Give the plans' slots their jobs: an edge colouring of machines against times, in O(mn) plus a term free of n."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from routeshop_solver._run.incumbent import Ints
from routeshop_solver._unit.plans.capacity import fits
from routeshop_solver._unit.plans.problem import Plan, UnitProblem

Spans = list[tuple[int, int]]
"""The runs of one machine in one place, in order of time, each as (length, start)."""

_CACHED_CELLS = 1 << 15


def starts(problem: UnitProblem, plans: list[Plan], job_place: Ints) -> Ints:
    """Start times, with a row for each job of `job_place` and a column for each plan.

    No slot is over capacity, so König's theorem applies in every place.
    """
    if not fits(problem, plans):
        raise ValueError("the plans miss work, cannot be travelled, or put too many machines in a slot")
    if tuple(np.bincount(job_place, minlength=problem.places).tolist()) != problem.jobs:
        raise ValueError("the jobs are not in the problem's places")
    rows = np.argsort(job_place, kind="stable")
    result = np.empty((len(rows), problem.machines), dtype=np.int64)
    done = 0
    for count, spans in zip(problem.jobs, _spans_by_place(problem, plans), strict=True):
        for block in _blocks(count, spans):
            result[rows[done : done + len(block)]] = block
            done += len(block)
    return result


def _spans_by_place(problem: UnitProblem, plans: list[Plan]) -> list[list[Spans]]:
    by_place: list[list[Spans]] = [[[] for _ in plans] for _ in problem.jobs]
    for machine, plan in enumerate(plans):
        for place, start, length in plan:
            spans = by_place[place][machine]
            if spans and sum(spans[-1]) == start:
                before, start = spans.pop()
                length += before
            spans.append((length, start))
    return by_place


def _blocks(count: int, spans: list[Spans]) -> Iterator[Ints]:
    """Start times for the `count` jobs of one place, some rows at a time.

    A block of at least m jobs is cut from each machine's longest run. What stays is nothing or at least m jobs, so
    it is within capacity too. The cutting ends when fewer than m jobs are left per run.
    """
    machines = len(spans)
    if sum(map(len, spans)) > machines and _can_go_in_order(spans):
        yield np.array([np.concatenate([start + np.arange(length) for length, start in own[::-1]]) for own in spans]).T
        return
    while count:
        longest = [max(own) for own in spans]
        size = min(longest)[0]
        if size == count:
            yield from _rotations(size, [start for _, start in longest])
            return
        size = min(size, count - machines)
        if size < machines:
            yield _alternating_paths(count, spans)
            return
        yield from _rotations(size, [start for _, start in longest])
        for own, (length, start) in zip(spans, longest, strict=True):
            own.remove((length, start))
            if length > size:
                own.append((length - size, start + size))
        count -= size


def _can_go_in_order(spans: list[Spans]) -> bool:
    """Whether each machine can take the jobs in order, its last run first, as in the paper's `thm:artem`.

    A run then does job j at time j + offset. Two runs clash if they have the same offset and a job in common.
    """
    stretches = []
    for own in spans:
        job = 0
        for length, start in own[::-1]:
            stretches.append((start - job, job, job + length))
            job += length
    return not any(one[0] == other[0] and other[1] < one[2] for one, other in pairwise(sorted(stretches)))


def _rotations(size: int, firsts: list[int]) -> Iterator[Ints]:
    """Each machine has one run of `size` slots. The machine with the r-th start does job (t + r) mod size at time t.

    The runs that share a slot are at most `size` and have consecutive ranks, so they are at different jobs.
    """
    first = np.array(firsts, dtype=np.int64)
    rank = first.argsort().argsort()
    first_job = (first + rank) % size
    step = max(1, _CACHED_CELLS // len(firsts))
    for row in range(0, size, step):
        block = np.arange(row, min(row + step, size), dtype=np.int64)[:, None] - first_job
        block += np.where(block < 0, first + size, first)
        yield block


def _alternating_paths(count: int, spans: list[Spans]) -> Ints:
    """König's proof: where no job is free for both a machine and a time, swapping two jobs along a path frees one."""
    colouring = _Colouring(count, len(spans))
    runs = sorted((start, length, machine) for machine, own in enumerate(spans) for length, start in own)
    for start, length, machine in runs:
        for time in range(start, start + length):
            colouring.add(machine, time)
    return np.array(colouring.time_of, dtype=np.int64).T


class _Colouring:
    """A partial colouring, looked up from either side. Sets of free jobs are bit masks, and -1 stands for none."""

    def __init__(self, jobs: int, machines: int) -> None:
        every_job = (1 << jobs) - 1
        self.time_of = [[-1] * jobs for _ in range(machines)]
        self.machine_of: defaultdict[int, dict[int, int]] = defaultdict(dict)
        self.free_for = [every_job] * machines
        self.free_at: defaultdict[int, int] = defaultdict(lambda: every_job)

    def add(self, machine: int, time: int) -> None:
        wanted, free = self.free_for[machine], self.free_at[time]
        job = ((wanted & free) or wanted).bit_length() - 1
        if not wanted & free:
            self._swap(time, job, free.bit_length() - 1)
        self.time_of[machine][job] = time
        self.machine_of[time][job] = machine
        self.free_for[machine] ^= 1 << job
        self.free_at[time] ^= 1 << job

    def _swap(self, time: int, taken: int, free: int) -> None:
        """Free `taken` at `time`. The path enters machines by `taken`, so it never meets one that lacks that job."""
        both = (1 << taken) | (1 << free)
        self.free_at[time] ^= both
        while True:
            at_time = self.machine_of[time]
            machine = at_time.get(taken, -1)
            at_time[taken], at_time[free] = at_time.get(free, -1), machine
            if machine < 0:
                self.free_at[time] ^= both
                return
            times = self.time_of[machine]
            time = times[free]
            times[taken], times[free] = time, times[taken]
            if time < 0:
                self.free_for[machine] ^= both
                return
