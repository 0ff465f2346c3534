"""The places of a certificate: they must stand for exactly the depot and the jobs of one machine."""

from collections import Counter
from dataclasses import dataclass

import numpy as np

from routeshop_checker._certificate.errors import ProofError, TooCostlyError
from routeshop_checker._instance import Instance
from routeshop_checker._layout import Ints, jobs_per_vertex, machine_names
from routeshop_checker._limits import MAX_PLACES
from routeshop_checker._paths import Paths


@dataclass(frozen=True)
class Places:
    """`jobs` counts the machine's jobs in each place, and `load` is its total processing time."""

    distance: Ints
    jobs: list[int]
    load: int


def verified_places(instance: Instance, paths: Paths, machine: str | None, names: list[str]) -> Places:
    counts, load = _work(instance, machine)
    if names[:1] != [instance.depot]:
        raise ProofError(f"places: the first must be the depot {instance.depot!r}")
    sites = list(dict.fromkeys([instance.depot, *counts, *names]))
    if len(sites) > MAX_PLACES:
        raise TooCostlyError(f"it is about {len(sites)} vertices, and the limit is {MAX_PLACES}")
    for name in names:
        if name not in paths.index or not paths.reaches(paths.index[name]):
            raise ProofError(f"places: {name!r} is no vertex that the depot reaches")
    distance = paths.among(np.array([paths.index[name] for name in sites]))
    row = {name: number for number, name in enumerate(sites)}
    chosen = [row[name] for name in names]
    if len(set(names)) < len(names) or np.count_nonzero(distance[np.ix_(chosen, chosen)] == 0) > len(names):
        raise ProofError("places: two of them are at distance 0")
    jobs = [0] * len(names)
    for name, count in counts.items():
        here = np.flatnonzero(distance[row[name], chosen] == 0)
        if not len(here):
            raise ProofError(f"places: the jobs in {name!r} are in none of them")
        jobs[here[0]] += count
    if 0 in jobs[1:]:
        raise ProofError(f"places: the machine has no job in {names[jobs.index(0, 1)]!r}")
    return Places(distance[np.ix_(chosen, chosen)], jobs, load)


def _work(instance: Instance, machine: str | None) -> tuple[dict[str, int], int]:
    """The number of the machine's jobs in each vertex, and its load."""
    machines = machine_names(instance)
    if machine is not None and machine not in machines:
        raise ProofError(f"machine: the instance has no machine {machine!r}")
    if isinstance(instance.jobs, dict):
        return jobs_per_vertex(instance), sum(instance.jobs.values())
    column = 0 if machine is None else machines.index(machine)
    times = [(job.vertex, 1 if job.times is None else job.times[column]) for job in instance.jobs]
    return Counter(vertex for vertex, time in times if time is not None), sum(time or 0 for _, time in times)
