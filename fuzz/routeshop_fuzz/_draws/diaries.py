"""A careless schedule, with breaks and nights at awkward moments, around which constraints can be laid."""

from random import Random
from typing import NamedTuple

from routeshop_fuzz._plain import Job, Plain, Span

_MOST_BREAKS, _MOST_NIGHTS = 3, 2


class Done(NamedTuple):
    job: str
    machine: str
    span: Span


class Diary:
    """What one machine did. Its `days` run from leaving the depot until it is back."""

    def __init__(self, random: Random, plain: Plain, machine: str, *, breaks: bool) -> None:
        self.machine, self._random, self._plain = machine, random, plain
        self.done: list[Done] = []
        self.days: list[Span] = []
        self.breaks: list[Span] = []
        self._restless = random.choice([0.15, 0.3, 0.6]) if breaks else 0
        self._vertex, self._time = plain.home(machine), 0
        self._dawn = self._night(random.choice([0, 0, 2, 4, 7]))

    def work(self, job: Job, time: int, not_before: int) -> int:
        self._drive(job.vertex)
        start = max(self._time, not_before)
        self._time = start + time
        self.done.append(Done(job.name, self.machine, (start, self._time)))
        return self._time

    def go_home(self) -> None:
        self._drive(self._plain.home(self.machine))
        self.days.append((self._dawn, self._time))
        self._dawn = self._night(self._random.choice([1, 1, 2, 4]))

    def _night(self, length: int) -> int:
        """A break may begin in it and end after it."""
        dawn = self._time + length
        self._time += self._random.randint(0, length)
        self._rest()
        self._time = max(self._time, dawn)
        return dawn

    def _drive(self, vertex: str) -> None:
        left, self._vertex = self._plain.distance[self._vertex, vertex], vertex
        for _ in range(2):
            part = self._random.randint(0, left)
            self._time, left = self._time + part, left - part
            self._rest()
        self._time += left

    def _rest(self) -> None:
        if len(self.breaks) < _MOST_BREAKS and self._random.random() > 1 - self._restless:
            start, self._time = self._time, self._time + self._random.choice([1, 2, 2, 3, 4, 0])
            self.breaks.append((start, self._time))


def diaries(random: Random, plain: Plain, *, nights: bool, breaks: bool) -> list[Diary]:
    written = {machine: Diary(random, plain, machine, breaks=breaks) for machine in plain.machines}
    operations = []
    for job in plain.jobs:
        times = {name: time for name, time in zip(plain.machines, job.times, strict=True) if time is not None}
        for crews in plain.teams.values():
            able = [machine for machine in crews if machine in times]
            for idle in random.sample(able, len(able))[1:]:
                del times[idle]
        operations += [(job, machine, time) for machine, time in times.items()]
    free = dict.fromkeys(plain.jobs, 0)
    for job, machine, time in random.sample(operations, len(operations)):
        diary = written[machine]
        if nights and diary.done and len(diary.days) < _MOST_NIGHTS and random.random() > 0.6:
            diary.go_home()
        free[job] = diary.work(job, time, free[job])
    for diary in written.values():
        diary.go_home()
    return list(written.values())
