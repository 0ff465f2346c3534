"""The earlier plan against today's instance: which of its operations have begun."""

from collections import defaultdict

import numpy as np

from routeshop._replan.past import Planned
from routeshop._words import Times
from routeshop_checker import InputError, Solution
from routeshop_checker._internal import MAX_START, NEVER, SKIPPED, Paths, Problem

_MOST_LATE = 20


def planned_in(solution: Solution, problem: Problem, now: int, times: Times) -> list[Planned]:
    """In order of time. What has been cancelled is among them, as a crew may be on its way there."""
    table, crews = problem.table, {name: number for number, name in enumerate(problem.machines)}
    jobs = {name: number for number, name in enumerate(table.names)}
    listed: dict[tuple[str, str], tuple[int, str | None]] = {}
    for name, row in _rows(solution, problem).items():
        listed |= {(name, crew): (start, None) for crew, start in zip(crews, row, strict=True) if start is not None}
    for each in solution.listed_rows or ():
        if listed.setdefault((each.job, each.machine), (each.start, each.vertex))[0] != each.start:
            raise InputError(f"{each.where}: job {each.job!r} on machine {each.machine!r} is listed twice")
    planned = []
    for (name, crew), (start, vertex) in listed.items():
        job, subject = jobs.get(name), f"job {name!r} on machine {crew!r} starts at {times.at(start)}"
        time = SKIPPED if job is None or crew not in crews else table.times.item(job, crews[crew])
        if not 0 <= start <= MAX_START:
            raise InputError(f"{subject}, which is outside the day")
        if time == SKIPPED and start < now:
            raise InputError(f"{subject}, but the instance no longer has it; what has begun must stay in the tables")
        if crew in crews:
            place = problem.index.get(vertex or "") if job is None else table.vertex.item(job)
            planned.append(Planned(start, crews[crew], name, None if time == SKIPPED else job, place, max(time, 0)))
    return sorted(planned, key=lambda each: (each.start, each.time))


def _rows(solution: Solution, problem: Problem) -> dict[str, list[int | None]]:
    starts, names = solution.starts, problem.table.names
    if starts is None:
        raise InputError("it has no start times, so there is nothing to keep")
    if isinstance(starts, list) and len(starts) != len(names):
        raise InputError(f"it has {len(starts)} rows without names for {len(names)} jobs; give the start times by name")
    rows = dict(zip(names, starts, strict=True)) if isinstance(starts, list) else starts
    known = list(solution.routes or ())
    is_reordered = known != problem.machines and sorted(known) == sorted(problem.machines) and solution.schedule_step
    if is_reordered or any(len(row) != len(problem.machines) for row in rows.values()):
        raise InputError(
            "its start times are for other machines, or for these in another order; keep the plan's .xlsx or .csv, "
            "which name them"
        )
    return rows


def begun_by(now: int, planned: list[Planned], problem: Problem, paths: Paths, times: Times) -> list[Planned]:
    """Those that were to start before now, but for any that an overrun holds up until now or later.

    If one cannot have started as planned, but may have since, then nobody here can know, and the plan is refused.
    """
    begun: list[Planned] = []
    last: dict[int, Planned] = {}
    ends: dict[int, dict[int, int]] = defaultdict(dict)  # by job and crew; NEVER for what is held up
    held: set[int] = set()
    late: list[str] = []
    orders = defaultdict(list)
    for rule in problem.day.orders:
        orders[rule.then_job].append(rule)
    for each in (each for each in planned if each.start < now):
        assert each.job is not None
        before = last.get(each.crew)
        place, free = (before.vertex, before.end) if before else (problem.depots.item(each.crew), 0)
        waits = [free + paths.between(np.array([place]), np.array([each.vertex])).item()]
        waits += [end for end in ends[each.job].values() if end < NEVER]
        for rule in (rule for rule in orders[each.job] if each.crew in rule.then_machines):
            waits += [end + rule.lag for crew, end in ends[rule.first_job].items() if crew in rule.first_machines]
        if each.crew in held or max(waits) >= now:
            held.add(each.crew)
            ends[each.job][each.crew] = NEVER
            continue
        if max(waits) > each.start:
            late.append(
                f"  the work of {problem.machines[each.crew]!r} at {each.name!r} was to start at "
                f"{times.at(each.start)}, but cannot have started before {times.at(max(waits))}"
            )
        begun.append(kept := each._replace(start=max(each.start, *waits)))
        last[each.crew], ends[each.job][each.crew] = kept, kept.end
    if late:
        ask = f"write the true starts into the plan, or {times.at(now)} for what has not begun"
        raise InputError("\n".join([f"with today's times, the past was not as planned; {ask}:", *late[:_MOST_LATE]]))
    return begun
