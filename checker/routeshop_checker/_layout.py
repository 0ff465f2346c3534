"""An instance as arrays. Vertices are numbered with the depot as 0, and jobs in the instance's order."""

from collections import Counter
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from routeshop_checker._errors import InputError
from routeshop_checker._instance import Instance
from routeshop_checker._limits import MAX_OPERATIONS

Ints = NDArray[np.int64]

SKIPPED = -1


@dataclass(frozen=True)
class JobTable:
    """A row per job. `times` has a column per machine, and SKIPPED where the machine skips the job."""

    names: list[str]
    vertex: Ints
    times: Ints


def vertex_names(instance: Instance) -> list[str]:
    others = instance.vertices or (vertex for edge in instance.edges or () for vertex in edge[:2])
    return list(dict.fromkeys([instance.depot, *others]))


def edge_arrays(instance: Instance) -> tuple[Ints, Ints, Ints]:
    """Tails, heads and times, each edge once."""
    index = {name: number for number, name in enumerate(vertex_names(instance))}
    if instance.vertices is not None:
        number = np.array([index[name] for name in instance.vertices], dtype=np.int64)
        tails, heads = np.triu_indices(len(number), 1)
        return number[tails], number[heads], np.array(instance.travel_times, dtype=np.int64)[tails, heads]
    edges = [(index[tail], index[head], time) for tail, head, time in instance.edges or ()]
    columns = np.array(edges, dtype=np.int64).reshape(-1, 3).T
    return columns[0], columns[1], columns[2]


def machine_count(instance: Instance) -> int:
    return instance.machines if isinstance(instance.machines, int) else len(instance.machines)


def machine_names(instance: Instance) -> list[str]:
    if isinstance(instance.machines, int):
        return [f"M{number}" for number in range(1, instance.machines + 1)]
    return list(instance.machines)


def job_count(instance: Instance) -> int:
    return sum(instance.jobs.values()) if isinstance(instance.jobs, dict) else len(instance.jobs)


def is_unit(instance: Instance) -> bool:
    """Whether every machine takes exactly 1 for every job."""
    jobs = instance.jobs
    return isinstance(jobs, dict) or all(job.times is None or job.times.count(1) == len(job.times) for job in jobs)


def jobs_per_vertex(instance: Instance) -> dict[str, int]:
    if isinstance(instance.jobs, dict):
        return {vertex: count for vertex, count in instance.jobs.items() if count}
    return Counter(job.vertex for job in instance.jobs)


def job_table(instance: Instance) -> JobTable:
    shape = job_count(instance), machine_count(instance)
    if shape[0] * shape[1] > MAX_OPERATIONS:
        raise InputError(
            f"jobs: {shape[0]} jobs on {shape[1]} machines are over the limit of {MAX_OPERATIONS} operations for a "
            "schedule; --makespan-only has no such limit for unit times"
        )
    index = {name: number for number, name in enumerate(vertex_names(instance))}
    jobs, times = instance.jobs, np.broadcast_to(np.int64(1), shape)
    if isinstance(jobs, dict):
        names = [f"{vertex}#{number}" for vertex, count in jobs.items() for number in range(1, count + 1)]
        vertices = np.array([index[vertex] for vertex in jobs], dtype=np.int64)
        return JobTable(names, vertices.repeat(np.array(list(jobs.values()), dtype=np.int64)), times)
    if not is_unit(instance):
        rows = [[SKIPPED if time is None else time for time in job.times or [1] * shape[1]] for job in jobs]
        times = np.array(rows, dtype=np.int64)
    return JobTable([job.name for job in jobs], np.array([index[job.vertex] for job in jobs], dtype=np.int64), times)
