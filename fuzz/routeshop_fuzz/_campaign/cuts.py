"""Smaller versions of an instance. None has a feature that the solver under test was not promised to meet."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import permutations

from pydantic import ValidationError

from routeshop_checker import Instance
from routeshop_fuzz._campaign import day_cuts
from routeshop_fuzz._campaign.day_cuts import less
from routeshop_fuzz._edits import counted, numbers_of, tidied, with_machines, with_time
from routeshop_fuzz._plain import Plain

Cut = Callable[[Plain], Iterator[Plain]]


def size_of(instance: Instance) -> tuple[int, ...]:
    plain = Plain.of(instance)
    times = [*(time for _, _, time in plain.edges), *(time or 0 for job in plain.jobs for time in job.times)]
    parts = len(plain.machines) + len(plain.jobs) + len(plain.neighbours) + sum(map(len, plain.day.values()))
    return parts, len(plain.edges), plain.directed, sum(times) + (_details(plain) if plain.is_day else 0)


def _details(plain: Plain) -> int:
    """Its operations, and the numbers and names in its constraints."""
    numbers = sum(1 + (number or 0) for rule in plain.constraints for number in numbers_of(rule))
    names = sum(rule.model_dump_json().count('"machine":') for rule in plain.constraints)
    return numbers + names + sum(time is not None for job in plain.jobs for time in job.times)


def smaller(instance: Instance, cut: Cut) -> Iterator[Instance]:
    """With edges, a count of machines, and the jobs in the form that they had."""
    for plain in cut(Plain.of(instance)):
        try:
            yield counted(tidied(plain), jobs_too=isinstance(instance.jobs, dict))
        except ValidationError:
            continue  # a job was cut off, or a constraint makes no sense any more


def _everything(plain: Plain) -> Iterator[Plain]:
    """Machines, jobs, vertices and times at once. Most faults show on two machines and two jobs."""
    for machines, jobs, longest in ((1, 1, 1), (2, 2, 1), (3, max(3, len(plain.jobs) // 2), 9)):
        spread = (
            plain.jobs if len(plain.jobs) <= jobs else [plain.jobs[k * len(plain.jobs) // jobs] for k in range(jobs)]
        )
        few = with_machines(replace(plain, jobs=spread), range(min(machines, len(plain.machines))))
        yield _capped(_without_idle_vertices(few), longest)


def _most_machines(plain: Plain) -> Iterator[Plain]:
    count = len(plain.machines)
    if count > 1:
        yield with_machines(plain, range((count + 1) // 2))
        yield with_machines(plain, range(count // 2, count))


def _most_jobs(plain: Plain) -> Iterator[Plain]:
    jobs = plain.jobs
    if len(jobs) > 1:
        for half in (jobs[::2], jobs[: len(jobs) // 2], jobs[len(jobs) // 2 :]):
            yield _without_idle_vertices(replace(plain, jobs=half))


def _most_of_the_network(plain: Plain) -> Iterator[Plain]:
    yield _capped(_without_idle_vertices(plain), 1)
    yield _without_idle_vertices(plain)
    yield from (_capped(plain, longest) for longest in (1, 9, 99))


def _a_machine(plain: Plain) -> Iterator[Plain]:
    numbers = range(len(plain.machines))
    if len(numbers) > 1:
        yield from (with_machines(plain, [q for q in numbers if q != gone]) for gone in reversed(numbers))


def _some_jobs(plain: Plain) -> Iterator[Plain]:
    """All of a vertex, then half of them, then one job."""
    groups = [[job for job in plain.jobs if job.vertex == vertex] for vertex in plain.neighbours]
    for gone in (*groups, *(group[1::2] for group in groups), *([job] for job in plain.jobs)):
        yield replace(plain, jobs=[job for job in plain.jobs if job not in gone])


def _an_edge(plain: Plain) -> Iterator[Plain]:
    """Merge its ends, or drop it."""
    for one, other, _ in plain.edges:
        kept, gone = (other, one) if other == plain.depot else (one, other)
        edges = [(kept if u == gone else u, kept if v == gone else v, time) for u, v, time in plain.edges]
        jobs = [job._replace(vertex=kept) if job.vertex == gone else job for job in plain.jobs]
        depots = {machine: kept if vertex == gone else vertex for machine, vertex in plain.depots.items()}
        yield replace(plain, edges=[edge for edge in edges if edge[0] != edge[1]], jobs=jobs, depots=depots)
    for index in range(len(plain.edges)):
        yield replace(plain, edges=plain.edges[:index] + plain.edges[index + 1 :])
    yield replace(plain, directed=False)


def _a_travel_time(plain: Plain) -> Iterator[Plain]:
    edges = plain.edges
    for index, (u, v, time) in enumerate(edges):
        for other in filter(None, less(time)):
            yield replace(plain, edges=[*edges[:index], (u, v, other), *edges[index + 1 :]])


def _a_processing_time(plain: Plain) -> Iterator[Plain]:
    for index, job in enumerate([] if plain.is_unit else plain.jobs):
        for machine, time in enumerate(job.times):
            yield from (with_time(plain, index, machine, other) for other in less(time or 0))


CUTS: list[Cut] = [
    day_cuts.some_of_the_day,
    _everything,
    _most_jobs,
    _most_machines,
    _most_of_the_network,
    _a_machine,
    _some_jobs,
    _an_edge,
    day_cuts.an_operation,
    day_cuts.all_moments,
    _a_travel_time,
    _a_processing_time,
    day_cuts.a_constraint,
]
"""The largest first."""


def _without_idle_vertices(plain: Plain) -> Plain:
    """Only the depots and the jobs' vertices, at the distances that they had."""
    kept = sorted({plain.depot, *plain.depots.values(), *(job.vertex for job in plain.jobs)})
    if len(kept) == len(plain.neighbours):
        return plain
    pairs = [(u, v) for u, v in permutations(kept, 2) if plain.directed or u < v]
    return replace(plain, edges=[(u, v, plain.distance[u, v]) for u, v in pairs])


def _capped(plain: Plain, longest: int) -> Plain:
    jobs = [job._replace(times=tuple(time and min(time, longest) for time in job.times)) for job in plain.jobs]
    return replace(plain, edges=[(u, v, min(time, longest)) for u, v, time in plain.edges], jobs=jobs)
