"""The places of a certificate: they must stand for exactly one machine's depot and the jobs that it must do."""

from collections import Counter
from dataclasses import dataclass

import numpy as np

from routeshop_checker._certificate.context import Context, ProofError
from routeshop_checker._problem import Ints, Problem


@dataclass(frozen=True)
class Places:
    """`jobs` counts the machine's jobs in each place, and `load` is its total processing time.

    `distance[u, v]` is from u to v. It may differ from the way back, and be 0 in one of the two directions.
    """

    machine: str
    names: list[str]
    distance: Ints
    jobs: list[int]
    load: int

    def require_symmetry(self, rule: str) -> None:
        if not np.array_equal(self.distance, self.distance.T):
            one, other = (self.names[place] for place in np.argwhere(self.distance != self.distance.T)[0])
            raise ProofError(
                f"{rule} holds only for symmetric travel times, but from {one!r} to {other!r} and back they differ"
            )


def verified_places(context: Context, machine: str | None, names: list[str]) -> Places:
    problem, meter = context.problem, context.meter
    machine = problem.machines[0] if machine is None else machine
    if machine not in problem.machines:
        raise ProofError(f"machine: the instance has no machine {machine!r}")
    number = problem.machines.index(machine)
    if names[:1] != [depot := problem.day.depots[number]]:
        raise ProofError(f"places: the first must be the depot {depot!r}")
    for name in names:
        if name not in problem.index:
            raise ProofError(f"places: {name!r} is no vertex that the depot reaches")
    if len(set(names)) < len(names):
        raise ProofError("places: two of them are at distance 0")
    meter.spend(1000 * len(names) + 50 * min(problem.job_count, len(problem.instance.jobs)), "the places")
    counts, load = _work(problem, number)
    sites = list(dict.fromkeys([*(problem.index[name] for name in names), *counts]))
    distance, count = context.paths.among(np.array(sites), meter), len(names)
    if (unreached := np.flatnonzero(distance[0, :count] == context.paths.far)).size:
        raise ProofError(f"places: {names[unreached[0]]!r} is no vertex that the depot reaches")
    meter.hold(3 * distance.size, "the places")
    same = (distance[:, :count] == 0) & (distance[:count] == 0).T
    if np.count_nonzero(same[:count]) > count:
        raise ProofError("places: two of them are at distance 0")
    jobs = [0] * count
    for vertex, place, found in zip(sites, same.argmax(axis=1).tolist(), same.any(axis=1).tolist(), strict=True):
        if not found:
            raise ProofError(f"places: the jobs in {problem.vertices[vertex]!r} are in none of them")
        jobs[place] += counts.get(vertex, 0)
    if 0 in jobs[1:]:
        raise ProofError(f"places: the machine has no job in {names[jobs.index(0, 1)]!r}")
    return Places(machine, names, distance[:count, :count], jobs, load)


def _work(problem: Problem, machine: int) -> tuple[dict[int, int], int]:
    """The number of the machine's jobs in each vertex, and its load. What another can take over does not count."""
    if problem.unit:
        return problem.jobs_at, problem.job_count
    times = problem.table.times[:, machine]
    must = problem.required()[:, machine]
    return Counter(problem.table.vertex[must].tolist()), int(times[must].sum())
