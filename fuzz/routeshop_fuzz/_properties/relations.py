"""What must hold between the optima of related instances. These need no oracle, so they reach larger cases."""

from collections.abc import Callable
from itertools import product
from random import Random
from typing import Any

from routeshop_checker import Instance, Solution, check
from routeshop_fuzz._plain import Plain
from routeshop_fuzz._properties.case import Case, InapplicableError, ViolatedError, optimum_of, solved


def same_optimum(case: Case) -> None:
    """One change, chosen by the seed, that leaves the problem as it is."""
    random = case.random()
    name, change = random.choice(list(_EQUIVALENTS.items()))
    before, after = optimum_of(case.solved()), optimum_of(solved(change(case.plain, random)))
    if before != after:
        raise ViolatedError(name, f"{name} changes the optimum from {before} to {after}")


def less_is_no_longer(case: Case) -> None:
    plain, random = case.plain, case.random()
    if len(plain.machines) > 1 and random.random() < 0.5:
        gone, kind = random.choice(plain.machines), "machine"
        kept = [index for index, machine in enumerate(plain.machines) if machine != gone]
        jobs = [job._replace(times=tuple(job.times[index] for index in kept)) for job in plain.jobs]
        smaller = Plain(plain.depot, plain.edges, [plain.machines[index] for index in kept], jobs)
    elif plain.jobs:
        gone, kind = random.choice(plain.jobs).name, "job"
        smaller = Plain(plain.depot, plain.edges, plain.machines, [job for job in plain.jobs if job.name != gone])
    else:
        raise InapplicableError
    before, after = optimum_of(case.solved()), optimum_of(solved(_instance(smaller)))
    if after > before:
        raise ViolatedError(kind, f"removing the {kind} {gone!r} lengthens the optimum from {before} to {after}")


def reversible(case: Case) -> None:
    solution = case.solved()
    end, starts = solution.makespan or 0, solution.starts
    assert isinstance(starts, dict)
    backwards = [
        [
            None if start is None else end - start - (time or 0)
            for start, time in zip(starts[job.name], job.times, strict=True)
        ]
        for job in case.plain.jobs
    ]
    verdict = check(case.instance, Solution(starts=backwards))
    if verdict.makespan is None or verdict.makespan > end:
        reason = verdict.violations[0].message if verdict.violations else f"it ends at {verdict.makespan}"
        raise ViolatedError("backwards", f"a schedule that ends at {end} fails when run backwards: {reason}")


def closure_of(plain: Plain) -> dict[tuple[str, str], int]:
    """The distance for each pair of vertices that are connected."""
    vertices = list(plain.neighbours())
    distance = {(vertex, vertex): 0 for vertex in vertices}
    for one, other, time in plain.edges:
        distance[one, other] = distance[other, one] = min(time, distance.get((one, other), time))
    for via, one, other in product(vertices, repeat=3):
        if (one, via) in distance and (via, other) in distance:
            through = distance[one, via] + distance[via, other]
            distance[one, other] = min(through, distance.get((one, other), through))
    return distance


def _instance(plain: Plain, **network: Any) -> Instance:
    jobs = [job._asdict() for job in plain.jobs]
    fields = {"depot": plain.depot, "machines": plain.machines, "jobs": jobs}
    return Instance.model_validate(fields | (network or {"edges": plain.edges}))


def _renamed(plain: Plain, random: Random) -> Instance:
    vertices = list(plain.neighbours())
    name = dict(zip(vertices, random.sample(vertices, len(vertices)), strict=True))
    jobs = [job._replace(name=f"é {job.name}", vertex=name[job.vertex]) for job in plain.jobs]
    return _instance(
        Plain(name[plain.depot], [(name[u], name[v], time) for u, v, time in plain.edges], plain.machines[::-1], jobs)
    )


def _reordered(plain: Plain, random: Random) -> Instance:
    edges = [(v, u, time) for u, v, time in random.sample(plain.edges, len(plain.edges))]
    jobs = [job._replace(times=job.times[::-1]) for job in random.sample(plain.jobs, len(plain.jobs))]
    return _instance(Plain(plain.depot, edges, plain.machines[::-1], jobs))


def _subdivided(plain: Plain, random: Random) -> Instance:
    edges = random.sample(plain.edges, len(plain.edges))
    for one, other, time in edges[:1]:
        part, middle = random.randint(0, time), "+".join(plain.neighbours()) + "+"
        edges[:1] = [(one, middle, part), (middle, other, time - part)]
    return _instance(plain, edges=edges)


def _closed(plain: Plain, _: Random) -> Instance:
    distance = closure_of(plain)
    vertices = [vertex for vertex in plain.neighbours() if (plain.depot, vertex) in distance]
    return _instance(plain, vertices=vertices, travel_times=[[distance[u, v] for v in vertices] for u in vertices])


_EQUIVALENTS: dict[str, Callable[[Plain, Random], Instance]] = {
    "renaming": _renamed,
    "reordering": _reordered,
    "subdividing an edge": _subdivided,
    "taking the closure": _closed,
}
