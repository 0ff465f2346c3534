"""The optimum of a tiny instance, by searching everything that Definitions 1 and 2 let the machines do.

A machine may cross an edge, take a job of its vertex as soon as that is free, or queue for the job behind a machine
that has yet to take it. Every schedule in which nothing can start earlier arises so. States are tried in order of the
time that the machines and the jobs would still need if none were in another's way, so the first to finish is optimal.
"""

import heapq
import itertools
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from routeshop_checker import Instance
from routeshop_fuzz._plain import Plain, Starts

MAX_STATES = 30_000
_MAX_JOBS = 10
_NONE = -1


class OutOfReachError(Exception):
    """The search would take too long. That says nothing about the instance."""


@dataclass(frozen=True)
class Optimum:
    makespan: int
    starts: Starts


class _Machine(NamedTuple):
    time: int
    vertex: str
    left: int  # a bit for each job
    wants: int  # the job that it has queued for
    queued: bool  # until another machine takes that job
    kind: int  # machines of one kind have the same times
    number: int


class _State(NamedTuple):
    machines: tuple[_Machine, ...]  # sorted
    job_free: tuple[int, ...]
    history: "tuple[int, int, int, _State] | None"  # the last job taken, by whom, when, and the state before


def optimum(instance: Instance, *, max_states: int = MAX_STATES, single_visits: bool = False) -> Optimum:
    """With `single_visits`, a machine must finish the jobs of a vertex, the depot apart, before it begins others."""
    if (sum(instance.jobs.values()) if isinstance(instance.jobs, dict) else len(instance.jobs)) > _MAX_JOBS:
        raise OutOfReachError
    return _Search(Plain.of(instance), single_visits).run(max_states)


class _Search:
    def __init__(self, plain: Plain, single_visits: bool) -> None:
        self.plain, self.single_visits = plain, single_visits
        self.neighbours = plain.neighbours()
        self.columns = [tuple(job.times[number] for job in plain.jobs) for number in range(len(plain.machines))]
        self.here = {
            vertex: [j for j, job in enumerate(plain.jobs) if job.vertex == vertex] for vertex in self.neighbours
        }
        self.alone = {self.columns.index(times): self._alone(times) for times in set(self.columns)}

    def _alone(self, times: tuple[int | None, ...]) -> dict[tuple[str, int], int]:
        """How long one machine by itself needs to finish from each vertex and set of jobs left. Searches backwards."""
        needed: dict[tuple[str, int], int] = {}
        queue = [(0, self.plain.depot, 0)]
        while queue:
            time, vertex, left = heapq.heappop(queue)
            if needed.setdefault((vertex, left), time) < time:
                continue
            earlier = [(time + travel, other, left) for other, travel in self.neighbours[vertex]]
            earlier += [(time + t, vertex, left | 1 << j) for j in self.here[vertex] if (t := times[j]) is not None]
            for entry in earlier:
                if entry[1:] not in needed:
                    heapq.heappush(queue, entry)
        return needed

    def run(self, max_states: int) -> Optimum:
        machines = (
            _Machine(
                0, self.plain.depot, sum(1 << j for j, t in enumerate(times) if t is not None), _NONE, False, kind, q
            )
            for q, times in enumerate(self.columns)
            for kind in [self.columns.index(times)]
        )
        start = _State(tuple(sorted(machines)), (0,) * len(self.plain.jobs), None)
        queue, seen, newest_first = [(self._least_end(start), 0, start)], set[object](), itertools.count(-1, -1)
        while len(seen) < max_states:
            end, _, state = heapq.heappop(queue)
            if not any(machine.left for machine in state.machines):
                return Optimum(end, self._starts(state))
            for successor in self._successors(state):
                now = min((machine.time for machine in successor.machines if machine.left), default=0)
                key = (
                    tuple(machine[:-1] for machine in successor.machines),
                    tuple(max(t, now) for t in successor.job_free),
                )
                if key not in seen:
                    seen.add(key)
                    heapq.heappush(queue, (max(end, self._least_end(successor)), next(newest_first), successor))
        raise OutOfReachError

    def _least_end(self, state: _State) -> int:
        end, way_home = 0, self.alone[0]
        for machine in state.machines:
            end = max(end, machine.time + self.alone[machine.kind][machine.vertex, machine.left])
        for j, job in enumerate(self.plain.jobs):
            # Even if each waiting machine came straight here, they would have to take the job one after another.
            free = None
            for machine in state.machines:
                if machine.left >> j & 1:
                    free = max(state.job_free[j] if free is None else free, machine.time) + (
                        job.times[machine.number] or 0
                    )
            if free is not None:
                end = max(end, free + way_home[job.vertex, 0])
        return end

    def _successors(self, state: _State) -> Iterator[_State]:
        """The earliest machine that can act does so. If all are queueing, the state is a dead end."""
        for machine in state.machines:
            if machine.left and not machine.queued:
                others = [other for other in state.machines if other is not machine]
                for moved in self._moves(machine, others, state):
                    yield _State(tuple(sorted([*others, moved])), state.job_free, state.history)
                for j in self._choices(machine, state):
                    yield self._taken(machine, others, j, state)
                return

    def _moves(self, machine: _Machine, others: list[_Machine], state: _State) -> Iterator[_Machine]:
        if machine.wants == _NONE:
            for vertex, travel in self.neighbours[machine.vertex]:
                yield machine._replace(time=machine.time + travel, vertex=vertex)
        for j in self._choices(machine, state):
            ahead = [other for other in others if other.left >> j & 1 and not (other.queued and other.wants == j)]
            if ahead:
                free = max(state.job_free[j], min(other.time for other in ahead))
                yield machine._replace(time=max(machine.time, free), wants=j, queued=True)

    def _choices(self, machine: _Machine, state: _State) -> Iterator[int]:
        """The jobs that the machine can turn to where it is. Of jobs that are alike in every way, only the first."""
        if machine.wants != _NONE:
            yield machine.wants
        elif not (self.single_visits and self._has_begun_elsewhere(machine)):
            alike = set()
            for j in self.here[machine.vertex]:
                fate = tuple((other.left >> j & 1, other.wants == j) for other in state.machines)
                key = self.plain.jobs[j].times, state.job_free[j], fate
                if machine.left >> j & 1 and key not in alike:
                    alike.add(key)
                    yield j

    def _has_begun_elsewhere(self, machine: _Machine) -> bool:
        elsewhere = (jobs for vertex, jobs in self.here.items() if vertex not in (machine.vertex, self.plain.depot))
        return any(len({machine.left >> j & 1 for j in jobs}) == 2 for jobs in elsewhere)

    def _taken(self, machine: _Machine, others: list[_Machine], j: int, state: _State) -> _State:
        start = max(machine.time, state.job_free[j])
        end = start + (self.plain.jobs[j].times[machine.number] or 0)
        machines = [
            other._replace(time=max(other.time, end), queued=False) if other.wants == j else other for other in others
        ]
        machines.append(machine._replace(time=end, left=machine.left & ~(1 << j), wants=_NONE))
        job_free = (*state.job_free[:j], end, *state.job_free[j + 1 :])
        return _State(tuple(sorted(machines)), job_free, (j, machine.number, start, state))

    def _starts(self, state: _State) -> Starts:
        starts: Starts = {job.name: [None] * len(self.columns) for job in self.plain.jobs}
        while state.history is not None:
            j, number, start, state = state.history
            starts[self.plain.jobs[j].name][number] = start
        return starts
