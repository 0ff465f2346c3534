"""What a crew or a team has to do in all, against the time that it has."""

from collections import defaultdict
from collections.abc import Container, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import product

import numpy as np

from routeshop._day.hours import shifts_of
from routeshop._explain.room import Room, Task, hull
from routeshop._words import counted, joined, named
from routeshop_checker._internal import NEVER, Context, Ints, SubsetTable

_MOST_PLACES, _SAMPLE = 17, 14
_MOST_TOURS, _MOST_MOMENTS = 12, 10


@dataclass(frozen=True)
class Load:
    """The tasks of one team, or of a crew that is in none."""

    room: Room
    team: tuple[int, ...]
    tasks: list[Task]

    @property
    def work(self) -> int:
        return sum(task.time for task in self.tasks)

    @cached_property
    def driving(self) -> int:
        """At least so much: the crews' rounds join into one. Of many sites, it goes through those far apart."""
        distance = self._distance
        if len(distance) > _MOST_PLACES:
            chosen, apart = [0], distance + distance.T
            while len(chosen) < _SAMPLE:
                chosen.append(int(apart[chosen].min(axis=0).argmax()))
            distance = distance[np.ix_(chosen, chosen)]
        return int(SubsetTable(distance, Context.of(self.room.problem).meter).shortest)

    @cached_property
    def between_sites(self) -> int:
        """The least driving from the first job to the last. Each site but a crew's first has to be driven to."""
        distance = self._distance[1:, 1:]
        nearest = np.where(np.eye(len(distance), dtype=bool), NEVER, distance).min(axis=0)
        return int(np.sort(nearest)[: -len(self.team)].sum())

    @cached_property
    def most_driving(self) -> int:
        """`driving` is no more than this, which is quick to find: a round that always goes to the nearest site."""
        left, here, total = set(range(1, len(self._distance))), 0, 0
        while left:
            length, here = min((self._distance.item(here, there), there) for there in left)
            total += length
            left.remove(here)
        return total + self._distance.item(here, 0)

    @cached_property
    def shifts(self) -> tuple[int, int]:
        """The time in all shifts up to the limit, and the part of it that breaks are sure to take."""
        day, available, breaks = self.room.problem.day, 0, 0
        for crew in self.team:
            for begin, end in ((begin, min(end, self.room.limit)) for begin, end in shifts_of(day, crew)):
                available += max(end - begin, 0)
                breaks += sum(r.duration for r in day.breaks_of.get(crew, ()) if begin <= r.begin and r.end <= end)
        return available, breaks

    @cached_property
    def _distance(self) -> Ints:
        """Among the sites, and first all the crews' depots as one place."""
        room = self.room
        homes, sites = [room.home(crew) for crew in self.team], sorted({room.site(task.job) for task in self.tasks})
        out, back = room.distance[np.ix_(homes, sites)].min(axis=0), room.distance[np.ix_(sites, homes)].min(axis=1)
        through = np.append(0, back)[:, None] + np.append(0, out)
        through[1:, 1:] = np.minimum(through[1:, 1:], room.distance[np.ix_(sites, sites)])
        return np.asarray(through)

    def needs(self, driving: int, breaks: int = 0, *, briefly: bool = False) -> str:
        """`Plumber needs 380 min of work, at least 147 min of driving and 30 min for breaks`."""
        room, span = self.room, self.room.times.span
        crews = joined([room.crew_name(crew) for crew in self.team])
        who = f"{crews} needs" if len(self.team) == 1 else f"{room.team_name(self.team)} ({crews}) needs"
        jobs = [room.problem.table.names[task.job] for task in self.tasks]
        parts = [f"{span(self.work)} of work at {counted(len(jobs), 'job') if briefly else named(jobs, 'job')}"]
        parts += [f"at least {span(driving)} of driving"] * bool(driving) + [f"{span(breaks)} for breaks"] * bool(
            breaks
        )
        return f"{who} {joined(parts)}"

    def against_time(self, driving: int, breaks: int, available: int, *, briefly: bool = False) -> str:
        """What is needed, what there is, and the difference."""
        room, span, needed = self.room, self.room.times.span, self.work + driving + breaks
        said = self.needs(driving, breaks, briefly=briefly) + f", {span(needed)} in all" * (needed > self.work) + "."
        if available >= NEVER // 2:
            return said + self._allowed_time()
        whose = "it has" if len(self.team) == 1 else "its crews have"
        source = room.shift_source(self.team)
        when = (
            f"by {room.times.at(room.limit)}" if room.limit < NEVER else "in the shift" + "s" * self.has_several_shifts
        )
        if needed > available:
            return f"{said} But {whose} only {span(available)} {when}{source}, {span(needed - available)} too little."
        return f"{said} {when.capitalize()}{source}, that leaves {span(available - needed)} for waiting and detours."

    def _allowed_time(self) -> str:
        """Where no shift bounds the work, its windows may."""
        times, (first, last) = self.room.times, hull([option for task in self.tasks for option in task.open])
        if last.time >= NEVER // 2:
            return ""
        each = f" for each of {len(self.team)} crews" * (len(self.team) > 1)
        between = f"between {times.at(first.time)} and {times.at(last.time)}"
        return f" The work must lie {between}, which is {times.span(last.time - first.time)}{each}."

    @property
    def has_several_shifts(self) -> bool:
        return sum(len(shifts_of(self.room.problem.day, crew)) for crew in self.team) > 1


def loads(room: Room, jobs: Container[str] | None = None, crews: Container[str] | None = None) -> list[Load]:
    """Of these jobs and the teams of these crews, or of all. Those with the most to do come first."""
    problem, tasks = room.problem, defaultdict(list)
    for task in room.tasks:
        if jobs is None or problem.table.names[task.job] in jobs:
            tasks[task.team].append(task)
    found = [Load(room, *item) for item in tasks.items()]
    found = [load for load in found if crews is None or any(problem.machines[crew] in crews for crew in load.team)]
    return sorted(found, key=lambda load: -(load.work + load.most_driving) / len(load.team))[:_MOST_TOURS]


def overload(room: Room) -> list[str]:
    """The argument that some crew or team has too much to do, if there is one."""
    for load in loads(room):
        available, breaks = load.shifts
        if load.work + breaks + load.most_driving > available and load.work + breaks + load.driving > available:
            waits = " Waiting comes on top, as when a job cannot be over before a break." * bool(breaks)
            return [load.against_time(load.driving, breaks, available) + waits]
    return []


def crowded_hours(room: Room) -> list[str]:
    """The argument that too much work of one crew or team is tied to some part of the day, if there is one."""
    at, span = room.times.at, room.times.span
    for load in loads(room):
        hulls = [(task, task.hull.begin.time, task.hull.end) for task in load.tasks]
        ends = sorted({end.time for _, _, end in hulls if end.window})[:_MOST_MOMENTS]
        for end, begin in product(ends, sorted({begin for _, begin, _ in hulls})[-_MOST_MOMENTS:]):
            part = Load(room, load.team, [task for task, first, last in hulls if begin <= first and last.time <= end])
            available = len(load.team) * (end - begin)
            if len(part.tasks) > 1 and (needed := part.work + part.between_sites) > available:
                each = f" for each of {len(load.team)} crews" * (len(load.team) > 1)
                return [
                    f"{part.needs(part.between_sites)}. All of that must lie between {at(begin)} and {at(end)}, which "
                    f"is {span(end - begin)}{each}. That is {span(needed - available)} too little."
                ]
    return []


def longest_day(found: Sequence[Load], to_beat: int) -> tuple[int, str] | None:
    """The latest end that work and driving alone force upon one of them, if it is past `to_beat`, and why."""
    best = None
    for load in found:
        crews = len(load.team)
        if load.work + load.most_driving > to_beat * crews and load.work + load.driving > to_beat * crews:
            to_beat = -(-(load.work + load.driving) // crews)
            best = (
                to_beat,
                load.needs(load.driving, briefly=True) + f", shared among {counted(crews, 'crew')}" * (crews > 1),
            )
    return best
