"""Beam search for shops whose jobs all lie in one place. It keeps the partial schedules that have idled least."""

from dataclasses import dataclass

import numpy as np

from routeshop_solver._run.budget import Budget
from routeshop_solver._run.incumbent import Ints
from routeshop_solver._shop import Shop

_DONE = 2**61
_MOST_CELLS = 8_000_000
_LARGEST_TABLE = 2500


@dataclass(frozen=True)
class _Beam:
    """Partial schedules, along the first axis. The *lines* are the jobs and then the machines."""

    earliest: Ints
    """By job and machine; `_DONE` for what is scheduled or skipped."""
    left: Ints
    """The work that each line has left."""
    ends: Ints
    """No line ends before its next possible start plus its work left."""

    def __getitem__(self, rows: Ints) -> "_Beam":
        return _Beam(self.earliest[rows], self.left[rows], self.ends[rows])


def widest(shop: Shop) -> int:
    """The widest beam whose extensions fit in memory, or 0 if the search does not suit this shop."""
    if not 0 < shop.times.size <= _LARGEST_TABLE or shop.has_travel:
        return 0
    return _MOST_CELLS // (shop.times.size * sum(shop.times.shape))


def beam_search(shop: Shop, width: int, cutoff: int, seed: int, budget: Budget) -> list[int] | None:
    """An order of the operations with a makespan below `cutoff`, if the beam finds one."""
    random, times = np.random.default_rng(seed), shop.times.clip(min=0)
    cutoff -= shop.travel([int((shop.times >= 0).any(axis=1).argmax())])
    softness = max(1.0, times.sum() / shop.size / 2)
    work = np.append(times.sum(axis=1), times.sum(axis=0))[None]
    beam = _Beam(np.where(shop.times < 0, _DONE, 0)[None], work, work)
    fingerprint = random.integers(2**62, size=2 * work.size)
    history = []
    for _ in range(shop.size):
        budget.check()
        parents, jobs, machines = _rivals(beam, times)
        beam = _extended(beam[parents], jobs, machines, times)
        rows = np.unique(np.hstack([beam.left, beam.ends]) @ fingerprint, return_index=True)[1]
        rows = rows[beam.ends[rows].max(axis=1) < cutoff]
        if not len(rows):
            return None
        lateness = np.exp((beam.ends[rows] - cutoff) / softness).sum(axis=1)
        rows = rows[np.argsort(lateness * random.uniform(1, 1.02, len(rows)))[:width]]
        beam = beam[rows]
        history.append((parents[rows], (jobs * shop.machines + machines)[rows]))
    row, order = beam.ends.max(axis=1).argmin(), []
    for parents, operations in reversed(history):
        order.append(int(operations[row]))
        row = parents[row]
    return order[::-1]


def _rivals(beam: _Beam, times: Ints) -> tuple[Ints, Ints, Ints]:
    """For each row, the operation that can start first, and those of its job or machine that can start soon after."""
    rows = np.arange(len(beam.earliest))
    job, machine = np.divmod(beam.earliest.reshape(len(rows), -1).argmin(axis=1), times.shape[1])
    soon = (beam.earliest[rows, job, machine] + times[job, machine] // 3)[:, None]
    by_machine, jobs = np.nonzero(beam.earliest[rows, :, machine] <= soon)
    by_job, machines = np.nonzero((beam.earliest[rows, job] <= soon) & (np.arange(times.shape[1]) != machine[:, None]))
    return np.append(by_machine, by_job), np.append(jobs, job[by_job]), np.append(machine[by_machine], machines)


def _extended(beam: _Beam, jobs: Ints, machines: Ints, times: Ints) -> _Beam:
    """Schedule one operation in each row, in place."""
    rows, earliest, time = np.arange(len(jobs)), beam.earliest, times[jobs, machines]
    end = earliest[rows, jobs, machines] + time
    earliest[rows, jobs] = np.maximum(earliest[rows, jobs], end[:, None])
    earliest[rows, :, machines] = np.maximum(earliest[rows, :, machines], end[:, None])
    earliest[rows, jobs, machines] = _DONE
    for line in (jobs, len(times) + machines):
        beam.left[rows, line] -= time
        beam.ends[rows, line] = end + beam.left[rows, line]
    rows_last = np.ascontiguousarray(earliest.transpose(1, 2, 0))  # NumPy is slow to reduce short inner axes
    first = np.vstack([rows_last.min(axis=1), rows_last.min(axis=0)]).T
    np.copyto(beam.ends, first + beam.left, where=first < _DONE)
    return beam
