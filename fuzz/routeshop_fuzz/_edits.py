"""Changes to an instance that its depots, teams and constraints must follow."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from typing import TypeVar

from pydantic import ValidationError

from routeshop_checker import Instance
from routeshop_checker._internal import Break, Constraint, Order, Shift, Side, Window
from routeshop_fuzz._plain import Job, Plain, Span

_Part = TypeVar("_Part", bound=Side | Constraint)


def changed(part: _Part, **keys: object) -> _Part:
    """Not validated until it is part of an instance."""
    return part.model_copy(update=keys)  # type: ignore[return-value]


def is_valid(plain: Plain) -> bool:
    try:
        plain.instance()
    except ValidationError:
        return False
    return True


def with_rule(plain: Plain, position: int, rule: Constraint) -> Plain:
    """In place of the one at this position, or after the last."""
    return replace(plain, constraints=[*plain.constraints[:position], rule, *plain.constraints[position + 1 :]])


def with_time(plain: Plain, index: int, machine: int, time: int | None) -> Plain:
    job = plain.jobs[index]
    other = job._replace(times=(*job.times[:machine], time, *job.times[machine + 1 :]))
    return replace(plain, jobs=[*plain.jobs[:index], other, *plain.jobs[index + 1 :]])


def with_machines(plain: Plain, numbers: Iterable[int]) -> Plain:
    kept = list(numbers)
    jobs = [Job(job.name, job.vertex, tuple(job.times[q] for q in kept)) for job in plain.jobs]
    return tidied(replace(plain, machines=[plain.machines[q] for q in kept], jobs=jobs))


def tidied(plain: Plain) -> Plain:
    """Without what names only machines, teams, jobs or operations that are gone."""
    teams = {name: [one for one in team if one in plain.machines] for name, team in plain.teams.items()}
    depots = {machine: vertex for machine, vertex in plain.depots.items() if machine in plain.machines}
    plain = replace(plain, depots=depots, teams={name: team for name, team in teams.items() if team})
    able = {
        (job.name, machine)
        for job in plain.jobs
        for machine, time in zip(plain.machines, job.times, strict=True)
        if time is not None
    }

    def exists(part: Side | Constraint) -> bool:
        if isinstance(part, Order):
            return exists(part.first) and exists(part.then)
        if isinstance(part, Side | Window):
            return any((part.job, machine) in able for machine in plain.named(part.machine))
        return plain.named(part.machine)[0] in plain.machines

    return replace(plain, constraints=list(filter(exists, plain.constraints)))


def with_names(part: _Part, machines: Mapping[str, str], jobs: Mapping[str, str]) -> _Part:
    if isinstance(part, Order):
        return changed(part, first=with_names(part.first, machines, jobs), then=with_names(part.then, machines, jobs))
    job = {"job": jobs.get(part.job, part.job)} if isinstance(part, Side | Window) else {}
    return changed(part, machine=part.machine and machines.get(part.machine, part.machine), **job)


def renamed(plain: Plain, machines: Mapping[str, str], jobs: Mapping[str, str]) -> Plain:
    """Both mappings have every name. Teams keep theirs."""
    return replace(
        plain,
        machines=[machines[machine] for machine in plain.machines],
        jobs=[job._replace(name=jobs[job.name]) for job in plain.jobs],
        depots={machines[machine]: vertex for machine, vertex in plain.depots.items()},
        teams={name: [machines[machine] for machine in team] for name, team in plain.teams.items()},
        constraints=[with_names(rule, machines, jobs) for rule in plain.constraints],
    )


def counted(plain: Plain, *, jobs_too: bool) -> Instance:
    """With a count of machines, and perhaps one of jobs for each vertex: the form that other solvers are promised."""
    machines = {machine: f"M{number + 1}" for number, machine in enumerate(plain.machines)}
    counts, jobs = Counter[str](), {}
    for job in plain.jobs:
        counts[job.vertex] += 1
        jobs[job.name] = f"{job.vertex}#{counts[job.vertex]}" if jobs_too else job.name
    return renamed(plain, machines, jobs).instance(machines=len(machines), **{"jobs": dict(counts)} if jobs_too else {})


def moments(plain: Plain) -> list[int]:
    """Those at which a constraint's intervals begin or end."""
    spans: list[tuple[int, int | None]] = [rule.between for rule in plain.constraints if isinstance(rule, Break)]
    spans += [span for rule in plain.constraints if isinstance(rule, Window | Shift) for span in rule.within]
    return [moment for span in spans for moment in span if moment is not None]


def numbers_of(rule: Constraint) -> list[int | None]:
    match rule:
        case Window() | Shift():
            return [moment for span in rule.within for moment in span]
        case Order():
            return [rule.lag]
        case Break():
            return [*rule.between, rule.duration]


def with_number(rule: Constraint, index: int, number: int) -> Constraint:
    """In place of that one of `numbers_of`."""
    numbers = numbers_of(rule)
    numbers[index] = number
    match rule:
        case Window() | Shift():
            return changed(rule, within=list(zip(numbers[::2], numbers[1::2], strict=True)))
        case Order():
            return changed(rule, lag=number)
        case Break():
            return changed(rule, between=tuple(numbers[:2]), duration=numbers[2])


def with_other_machine(rule: Constraint, name: str | None) -> Iterator[Constraint]:
    if isinstance(rule, Order):
        yield changed(rule, first=changed(rule.first, machine=name))
        yield changed(rule, then=changed(rule.then, machine=name))
    else:
        yield changed(rule, machine=name)


def mirrored(plain: Plain, end: int) -> Plain:
    """Time runs backwards from `end`, which is past all `moments`, and every road leads the other way."""

    def span(begin: int, last: int | None) -> Span:
        return 0 if last is None else end - last, end - begin

    def mirror(rule: Constraint) -> Constraint:
        match rule:
            case Window() | Shift():
                return changed(rule, within=[span(*interval) for interval in reversed(rule.within)])
            case Order():
                return changed(rule, first=rule.then, then=rule.first)
            case Break():
                return changed(rule, between=span(*rule.between))

    return replace(plain.backwards(), constraints=[mirror(rule) for rule in plain.constraints])
