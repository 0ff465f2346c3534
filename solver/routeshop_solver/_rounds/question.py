"""Can one team's rounds do all its jobs by some makespan? The question, and the parts of a proof that they cannot."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from routeshop_checker._internal import NEVER, Intervals, Problem
from routeshop_solver._certificate import certificate
from routeshop_solver._rounds.ranges import Ranges, cut
from routeshop_solver._run.incumbent import Certificate, Ints

Flags = NDArray[np.bool_]
Walk = tuple[int, ...]
"""Jobs, the last one first."""
_CLOSED = NEVER + 1, -1


@dataclass(frozen=True, eq=False)
class Round:
    """On the clock that stands still during breaks. Jobs are the question's, and the depot is one more.

    `begins` and `ends` have a row for each interval of start times. `gap[later, job]` is the job's time and the drive.
    """

    crew: int
    until: int
    """The end of its span, on the real clock."""
    leave: int
    home: int
    work: Ints
    drive: Ints
    begins: Ints
    ends: Ints
    is_listed: Flags
    """The jobs that the checker calls open. It does not look at the way home, so they may be more."""

    @cached_property
    def gap(self) -> Ints:
        return np.ascontiguousarray(self.drive[:-1].T + self.work)

    @cached_property
    def is_open(self) -> Flags:
        return np.asarray(self.begins[0] <= NEVER)

    @cached_property
    def likeness(self) -> tuple[object, ...]:
        parts = self.work, self.drive[-1], self.drive[:, -1], self.begins, self.ends
        return self.leave, self.home, *(part.tobytes() for part in parts)


@dataclass(frozen=True)
class Split:
    job: int
    round: Round


@dataclass(frozen=True)
class Leaf:
    prices: Ints
    most: list[int]
    near: Flags | None = None
    steps: int = 0
    """About what the checker's meter will count."""


@dataclass(frozen=True)
class Fit:
    """The rounds can do all jobs on these `walks`, each with the position of its round, so there is no proof.

    Without walks there is just no proof of the kind that was sought.
    """

    walks: list[tuple[int, Walk]] | None


Cases = list[Split | Leaf]
Answer = Cases | Fit | None
"""None if it is too costly to find or to check."""


class Question:
    def __init__(self, ranges: Ranges, crews: list[int], jobs: list[int]) -> None:
        self.ranges, self.crews, self.jobs = ranges, crews, jobs
        self.rounds = [self._round(crew, span) for crew, machine in enumerate(crews) for span in ranges.spans(machine)]
        self.is_open: Flags = np.array([one.is_open for one in self.rounds], np.bool_).reshape(-1, len(self.jobs))

    def _round(self, crew: int, span: tuple[int, int]) -> Round:
        shop, machine, (begin, end) = self.ranges.shop, self.crews[crew], span
        places = np.append(shop.place[self.jobs], shop.depot[machine])
        drive, work = shop.distance[places[:, None], places], np.maximum(0, shop.times[self.jobs, machine])
        leave, home, paused, after, phases = begin, end, 0, begin, []
        for rule in shop.day.breaks_of.get(machine, ()):
            leave -= min(max(0, begin - rule.begin), rule.duration)
            home -= min(max(0, end - rule.end + rule.duration), rule.duration)
            phases.append((paused, after, min(end, rule.end - rule.duration)))
            paused, after = paused + rule.duration, max(begin, rule.begin + rule.duration)
        phases = [phase for phase in (*phases, (paused, after, end)) if phase[1] <= phase[2]]
        rows = []
        for job, time, out in zip(self.jobs, work.tolist(), drive[-1].tolist(), strict=False):
            times = self.ranges.starts(job, machine)
            moved = [(x - by, y - by) for by, first, last in phases for x, y in cut(times, first, last - time)]
            rows.append(_merged(cut(moved, leave + out, NEVER)) or [_CLOSED])
        width = max(map(len, rows))
        begins, ends = np.array([row + row[-1:] * (width - len(row)) for row in rows]).T.copy()
        is_listed = begins[0] <= NEVER
        ends = np.minimum(ends, home - drive[:-1, -1] - work)
        begins[:, begins[0] > ends[0]] = _CLOSED[0]
        return Round(crew, end, leave, home, work, drive, begins, ends, is_listed)

    def plain_leaf(self) -> Leaf | None:
        """For a job that no round can do, or for more work and drives to it than the rounds have time for."""
        if not (is_served := self.is_open.any(axis=0)).all():
            return Leaf((np.arange(len(self.jobs)) == is_served.argmin()).astype(np.int64), [0] * len(self.rounds))
        prices, most = self.plain_prices, []
        for one in self.rounds:
            back = one.drive[:-1, -1][one.is_listed]
            most.append(max(0, one.home - one.leave - int(back.min(initial=NEVER))))
        return Leaf(prices, most) if sum(most) < int(prices.sum()) else None

    @cached_property
    def plain_prices(self) -> Ints:
        """Each job's least time, with the shortest drive to it."""
        prices = np.full(len(self.jobs), 10**9)
        for one in self.rounds:
            nearest = np.where(np.eye(len(one.drive), dtype=np.bool_), NEVER, one.drive).min(axis=0)[:-1]
            prices = np.where(one.is_listed, np.minimum(prices, one.work + nearest), prices)
        return prices

    def certificate(self, problem: Problem, cases: Cases) -> Certificate:
        """It names only the jobs that have a price or are split on."""
        is_used = np.any([case.prices > 0 for case in cases if isinstance(case, Leaf)], axis=0)
        is_used[[case.job for case in cases if isinstance(case, Split)]] = True
        jobs = np.array(self.jobs)[is_used].tolist()
        rounds: dict[str, Any] = {
            "machine": problem.machines[self.crews[0]],
            "jobs": [problem.table.names[job] for job in jobs],
        }
        if orders := self.ranges.orders_for(jobs, self.crews):
            rounds["orders"] = orders
        rounds["cases"] = [_written(case, is_used) for case in cases]
        bound = None if self.ranges.makespan == NEVER else self.ranges.makespan + 1
        return certificate(bound, constraints=problem.kept, rounds=rounds)


def _written(case: Split | Leaf, is_used: Flags) -> dict[str, Any]:
    if isinstance(case, Split):
        return {"job": int(is_used[: case.job].sum()), "crews": [case.round.crew], "by": case.round.until}
    leaf = {"prices": case.prices[is_used].tolist(), "most": case.most}
    if case.near is not None:
        leaf["neighbours"] = [np.flatnonzero(row).tolist() for row in case.near[np.ix_(is_used, is_used)]]
    return leaf


def _merged(times: Intervals) -> Intervals:
    merged: Intervals = []
    for begin, end in sorted(times):
        if merged and begin <= merged[-1][1] + 1:
            earlier = merged.pop()
            merged.append((earlier[0], max(end, earlier[1])))
        else:
            merged.append((begin, end))
    return merged
