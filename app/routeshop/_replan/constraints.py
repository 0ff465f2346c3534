"""The past as constraints, each with a name that says where it came from."""

from collections.abc import Iterator

import numpy as np

from routeshop._replan.crews import Crew
from routeshop._replan.past import Planned
from routeshop._words import Times
from routeshop_checker._internal import SKIPPED, Break, BreakRule, Constraint, Paths, Problem, Window


def with_the_past(
    now: int, begun: list[Planned], crews: list[Crew], problem: Problem, paths: Paths, times: Times
) -> tuple[list[Constraint], set[int]]:
    """All constraints, and the positions of those that only say what has happened. The instance's own stay in place."""
    constraints, fixed = list(problem.instance.constraints or ()), set()
    is_open = problem.table.times != SKIPPED
    for each in begun:
        is_open[each.job, problem.day.team_of[each.crew]] = False
    outlooks = [_Outlook(crew, np.flatnonzero(is_open[:, crew.number]).tolist(), problem, paths) for crew in crews]
    for rule in problem.day.breaks:
        if any(
            rule.position in crews[at].taken or outlooks[at].begins[rule.position] > rule.begin for at in rule.machines
        ):
            name = constraints[rule.position].name or f"constraints[{rule.position}]"
            positions = [rule.position, *range(len(constraints), len(constraints) + len(rule.machines) - 1)]
            fixed |= {
                at for at, crew in zip(positions, rule.machines, strict=True) if rule.position in crews[crew].taken
            }
            constraints[rule.position], *others = (
                outlooks[crew].own_break(rule, name, times) for crew in rule.machines
            )
            constraints += others
    windows = [*_kept(now, begun, problem, times), *(each for own in outlooks for each in own.windows(times))]
    return [*constraints, *windows], fixed | set(range(len(constraints), len(constraints) + len(windows)))


def _kept(now: int, begun: list[Planned], problem: Problem, times: Times) -> Iterator[Window]:
    """An appointment for the crew, and no time at all for the others of its team."""
    for each in begun:
        name = f"{problem.machines[each.crew]} began it before {times.at(now)}"
        for crew in problem.day.team_of[each.crew]:
            if problem.table.times[each.job, crew] != SKIPPED:
                within: list[tuple[int, int | None]] = [(each.start, each.end)] if crew == each.crew else []
                yield Window(job=each.name, machine=problem.machines[crew], within=within, name=name)


class _Outlook:
    """The `earliest` start of each of a crew's open jobs, and when each break that it has not taken `begins` at first.

    It sets out from where it is, when it is free. But the checker knows only its last job, and may take it to have
    driven from there in the past, which leaves room for a break that is not there. So no break may begin during such
    a drive: either the break waits, if the earlier plan has that job first, or else the job waits for the break.
    """

    def __init__(self, crew: Crew, jobs: list[int], problem: Problem, paths: Paths) -> None:
        self._crew, self._problem, self._name = crew, problem, problem.machines[crew.number]
        (place, _, free), last, sites = crew.position, crew.last, problem.table.vertex[jobs]
        real, supposed = (paths.between(np.full_like(sites, start), sites).tolist() for start in (place, last.vertex))
        left = last.end + sum(end - start for start, end in crew.taken.values() if start >= last.end)
        self._reached = {job: free + drive for job, drive in zip(jobs, real, strict=True)}
        self.earliest: dict[int, int] = dict(self._reached)
        self.begins: dict[int, int] = {}
        misjudged = [job for job, way in zip(jobs, supposed, strict=True) if max(free, left + way) < self._reached[job]]
        for rule in problem.day.breaks_of.get(crew.number, ()):
            if rule.position not in crew.taken:
                first = [self.earliest[job] for job in misjudged if self._is_planned_before(job, rule)]
                begin = max([rule.begin, *(time for time in (free, *first) if time + rule.duration <= rule.end)])
                self.begins[rule.position] = begin
                for job in misjudged:
                    self.earliest[job] += rule.duration * (begin < self.earliest[job])

    def _is_planned_before(self, job: int, rule: BreakRule) -> bool:
        return 0 <= self._crew.starts.get(job, -1) - self.earliest[job] < rule.duration

    def own_break(self, rule: BreakRule, name: str, times: Times) -> Break:
        """One that was taken stays where it was."""
        if rule.position in self._crew.taken:
            between, name = self._crew.taken[rule.position], f"{name}; taken already"
        else:
            between = self.begins[rule.position], rule.end
            name += f"; not possible before {times.at(between[0])} any more" * (between[0] > rule.begin)
        return Break(machine=self._name, duration=rule.duration, between=between, name=name)

    def windows(self, times: Times) -> Iterator[Window]:
        place, _, free = self._crew.position
        for job, earliest in self.earliest.items():
            name = f"{self._name} can set out from {self._problem.vertices[place]} at {times.at(free)}"
            name += ", and has a break to take" * (earliest > self._reached[job])
            yield Window(job=self._problem.table.names[job], machine=self._name, within=[(earliest, None)], name=name)
