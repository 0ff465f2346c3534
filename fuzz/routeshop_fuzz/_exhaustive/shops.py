"""The optimum of a tiny shop, by trying every order that Definitions 1 and 2 let the machines and the jobs have.

A route that is compatible with a schedule does the machine's jobs in some order. Each starts at least the least travel
after the end of the one before, and the last is followed by the way home. Conversely, such start times have a route.
So the search alternates between two kinds of choice:

1. A machine that has finished a job chooses its next one.
2. Once all have chosen, look at the operation that can end first. Its job is next taken either by that machine, or
   by another that has chosen the job and can start before that end. In any other schedule the job is idle until that
   end, so the operation can be moved to the front, and nothing gets later.

A state is dropped if a machine alone could not get home in time, or if the operations of a job do not fit.
"""

from collections.abc import Iterator
from typing import NamedTuple

from routeshop_fuzz._exhaustive.alone import Alone, members
from routeshop_fuzz._exhaustive.results import Optimum, States
from routeshop_fuzz._plain import Plain, Starts


class _Machine(NamedTuple):
    chosen: bool
    time: int  # when it could start the chosen job; otherwise when it ended the last
    job: int  # the chosen job; otherwise the last, or the depot
    left: int  # a bit for each job that it has neither done nor chosen
    kind: int  # machines of one kind have the same times


_Machines = dict[int, _Machine]
"""By number, those that still have work."""
_Taken = list[tuple[int, int, int]]
"""Job, machine and start time, the last operation first."""


class Search:
    """With `single_visits`, a machine must finish the jobs of a vertex, the depot apart, before it begins others."""

    def __init__(self, plain: Plain, max_states: int, *, single_visits: bool = False) -> None:
        assert not plain.is_day
        self._plain, self._states, self._single_visits = plain, States(max_states), single_visits
        columns = [tuple(job.times[number] for job in plain.jobs) for number in range(len(plain.machines))]
        self._alone = {columns.index(times): Alone(plain, times) for times in dict.fromkeys(columns)}
        self._at_first = {
            number: _Machine(False, 0, len(plain.jobs), self._alone[kind].jobs, kind)
            for number, kind in enumerate(map(columns.index, columns))
            if self._alone[kind].jobs
        }
        self._twins = [[k for k in range(j) if plain.jobs[k][1:] == job[1:]] for j, job in enumerate(plain.jobs)]
        self._failed: dict[object, int] = {}
        self._limit = 0

    def optimum(self) -> Optimum:
        """Raise the limit in growing steps until a schedule fits, and then lower it until none does."""
        lower = max((self._alone[m.kind].needs(m.job, m.left) for m in self._at_first.values()), default=0)
        step = 0
        while (best := self.within(lower + step)) is None:
            lower, step = lower + step + 1, 2 * step + 1 if step < 16 else step**2
        while best.makespan > lower and (better := self.within(best.makespan - 1)) is not None:
            best = better
        return best

    def within(self, limit: int) -> Optimum | None:
        """A schedule that ends by `limit`, or None if there is none."""
        self._limit, jobs = limit, self._plain.jobs
        if (taken := self._complete(self._at_first, (0,) * len(jobs))) is None:
            return None
        starts: Starts = {job.name: [None] * len(job.times) for job in jobs}
        home = [0]
        for j, number, start in taken:
            job = jobs[j]
            starts[job.name][number] = start
            home.append(start + (job.times[number] or 0) + self._plain.distance[job.vertex, self._plain.depot])
        return Optimum(max(home), starts)

    def _complete(self, machines: _Machines, free: tuple[int, ...]) -> _Taken | None:
        """The rest of a schedule. `free` says when each job ends the operations that it has had."""
        if not machines:
            return []
        now = min([machine.time for machine in machines.values()])
        key = tuple(sorted(machines.values())), tuple([time if time > now else 0 for time in free])
        if self._failed.get(key, -1) >= self._limit:
            return None
        self._states.count()
        taken = self._branch(machines, free) if self._may_fit(machines, free) else None
        if taken is None:
            self._failed[key] = self._limit
        return taken

    def _branch(self, machines: _Machines, free: tuple[int, ...]) -> _Taken | None:
        for number, machine in machines.items():
            if not machine.chosen:
                for _, decided in sorted(self._choices(machine, machines, free)):
                    if (taken := self._complete(machines | {number: decided}, free)) is not None:
                        return taken
                return None
        ends = {number: m.time + self._alone[m.kind].times[m.job] for number, m in machines.items()}
        first = min(ends, key=ends.__getitem__)
        job = machines[first].job
        rivals = {m: n for n, m in machines.items() if n == first or (m.job == job and m.time < ends[first])}
        for machine in sorted(rivals, key=lambda m: -self._alone[m.kind].needs(job, m.left)):
            number = rivals[machine]
            end = ends[number]
            after = {n: _Machine(True, max(m.time, end), *m[2:]) if m.job == job else m for n, m in machines.items()}
            after[number] = _Machine(False, end, *machine[2:])
            if not machine.left:
                del after[number]
            if (taken := self._complete(after, (*free[:job], end, *free[job + 1 :]))) is not None:
                return [*taken, (job, number, machine.time)]
        return None

    def _choices(self, machine: _Machine, machines: _Machines, free: tuple[int, ...]) -> Iterator[tuple[int, _Machine]]:
        """The machine with each next job, and a guess of when it is home then. Of jobs that are alike, the first."""
        alone = self._alone[machine.kind]

        def fate(job: int) -> list[object]:
            return [free[job], *((m.left >> job & 1, m.chosen and m.job == job) for m in machines.values())]

        for job in members(self._allowed(machine)):
            start, left = max(machine.time + alone.travel[machine.job][job], free[job]), machine.left ^ 1 << job
            home = start + alone.times[job] + alone.needs(job, left)
            if home <= self._limit and not any(fate(twin) == fate(job) for twin in self._twins[job]):
                queue = sum([m.chosen and m.job == job for m in machines.values()])
                yield home + queue * alone.times[job], _Machine(True, start, job, left, machine.kind)

    def _allowed(self, machine: _Machine) -> int:
        jobs = self._plain.jobs
        if not self._single_visits or machine.job == len(jobs) or jobs[machine.job].vertex == self._plain.depot:
            return machine.left
        return sum(1 << j for j in members(machine.left) if jobs[j].vertex == jobs[machine.job].vertex) or machine.left

    def _may_fit(self, machines: _Machines, free: tuple[int, ...]) -> bool:
        """No span of time may have to hold more of a job's operations than fit in it."""
        limit = self._limit
        operations: list[list[tuple[int, int, int]]] = [[] for _ in free]
        for chosen, time, at, left, kind in machines.values():
            alone = self._alone[kind]
            needs = alone.needs(at, left)
            if chosen:
                operations[at].append((limit - needs, time, alone.times[at]))
                time += alone.times[at]
            if time + needs > limit:
                return False
            for job, before, duration, behind in alone.windows(at, left, limit - time):
                operations[job].append((limit - behind, max(time + before, free[job]), duration))
        for windows in operations:
            windows.sort()
            for opening in {earliest for _, earliest, _ in windows}:
                end = opening
                for deadline, earliest, duration in windows:
                    if earliest >= opening and (end := end + duration) > deadline:
                        return False
        return True
