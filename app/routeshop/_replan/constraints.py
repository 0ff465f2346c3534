"""The past as constraints, each with a name that says where it came from."""

from collections.abc import Iterator

import numpy as np

from routeshop._replan.crews import Crew
from routeshop._replan.past import Planned
from routeshop._words import Times
from routeshop_checker._internal import SKIPPED, Break, BreakRule, Constraint, Paths, Problem, Window

_TAKEN = "; taken already"


def with_the_past(
    now: int, begun: list[Planned], crews: list[Crew], problem: Problem, paths: Paths, times: Times
) -> tuple[list[Constraint], set[int]]:
    """All constraints, and the positions of those that only say what has happened. The instance's own stay in place."""
    own, added = list(problem.instance.constraints or ()), list[Constraint]()
    for rule in problem.day.breaks:
        if rule.machines and any(rule.begin < crews[crew].position.end for crew in rule.machines):
            name = own[rule.position].name or f"constraints[{rule.position}]"
            own[rule.position], *others = (
                _break(rule, name, crew, crews[crew], problem, times) for crew in rule.machines
            )
            added += others
    fixed = {
        at for at, each in enumerate([*own, *added]) if isinstance(each, Break) and (each.name or "").endswith(_TAKEN)
    }
    first_window, settled = len(own) + len(added), set()
    for each in begun:
        assert each.job is not None
        name = f"{problem.machines[each.crew]} began it before {times.at(now)}"
        for crew in problem.day.team_of[each.crew]:
            settled.add((each.job, crew))
            if problem.table.times[each.job, crew] != SKIPPED:
                within = [(each.start, each.end)] * (crew == each.crew)
                added.append(Window(job=each.name, machine=problem.machines[crew], within=[*within], name=name))
    for number, state in enumerate(crews):
        jobs = np.flatnonzero(problem.table.times[:, number] != SKIPPED).tolist()
        added += _not_before(
            [job for job in jobs if (job, number) not in settled], number, state, problem, paths, times
        )
    return [*own, *added], fixed | set(range(first_window, len(own) + len(added)))


def _break(rule: BreakRule, name: str, number: int, crew: Crew, problem: Problem, times: Times) -> Break:
    """One that was taken stays where it was. Any other is still to come, unless it is too late for that."""
    between, free = (rule.begin, rule.end), crew.position.end
    if rule.position in crew.taken:
        between, name = crew.taken[rule.position], name + _TAKEN
    elif rule.begin < free <= rule.end - rule.duration:
        between, name = (free, rule.end), f"{name}; not taken before {times.at(free)}"
    return Break(machine=problem.machines[number], duration=rule.duration, between=between, name=name)


def _not_before(
    jobs: list[int], number: int, crew: Crew, problem: Problem, paths: Paths, times: Times
) -> Iterator[Window]:
    """The crew sets out from where it is, when it is free.

    The checker knows only its last job, and might take it to have driven from there in the past, which would leave
    room for a break that is not there. So where a break could fall into this drive, the break comes first.
    """
    (place, _, free), last, sites = crew.position, crew.last, problem.table.vertex[jobs]
    real, supposed = (paths.between(np.full_like(sites, start), sites).tolist() for start in (place, last.vertex))
    coming = [rule for rule in problem.day.breaks_of.get(number, ()) if rule.position not in crew.taken]
    rested = sum(end - start for start, end in crew.taken.values() if start >= last.end)
    machine = problem.machines[number]
    for job, drive, shortcut in zip(jobs, real, supposed, strict=True):
        earliest = free + drive
        if drive and last.end + rested + shortcut < earliest:
            for rule in coming:
                if rule.begin < earliest:
                    earliest += rule.duration
        name = f"{machine} is at {problem.vertices[place]} until {times.at(free)}"
        name += ", and has a break to take" * (earliest > free + drive)
        yield Window(job=problem.table.names[job], machine=machine, within=[(earliest, None)], name=name)
