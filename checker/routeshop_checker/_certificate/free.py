"""The free rule: bounds that need no certificate."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from routeshop_checker._certificate.context import Context
from routeshop_checker._day import NEVER
from routeshop_checker._problem import SKIPPED, Ints, Problem

_Mask = NDArray[np.bool_]
_WHAT = "the ways between the depots and the jobs"
_STEPS_A_WAY, _BYTES_A_WAY = 1_000, 300


@dataclass(frozen=True)
class RoundTrip:
    """The `work` of one `job`, or else of one `machine`, and the `trip` from a depot to `vertex` and home."""

    work: int
    trip: int
    vertex: str
    job: str | None = None
    machine: str | None = None

    @property
    def bound(self) -> int:
        return self.work + self.trip


def free_bound(context: Context) -> RoundTrip:
    """A job's total time plus the round trip to it, or a machine's load plus the round trip to its farthest job."""
    problem = context.problem
    names, machines = problem.vertices, problem.machines
    if not problem.job_count:
        return RoundTrip(0, 0, names[0], machine=machines[0])
    if problem.unit:
        sites = np.array(list(problem.jobs_at), dtype=np.int64)
        trips = context.paths.from_depot(sites) + context.paths.to_depot(sites)
        far, trip = names[sites.item(trips.argmax())], int(trips.max())
        if problem.job_count >= len(machines):
            return RoundTrip(problem.job_count, trip, far, machine=machines[0])
        return RoundTrip(len(machines), trip, far, job=_first_job(problem, far))
    out, home = _ways(context)
    can, must = problem.table.times != SKIPPED, problem.required()
    by_machine, by_job = _of_machines(problem, must, out + home), _of_jobs(problem, can, must, out, home)
    return by_job if by_job.bound > by_machine.bound else by_machine


def _of_machines(problem: Problem, must: _Mask, trip: Ints) -> RoundTrip:
    """Only those operations count that no other machine can take over."""
    table, trips = problem.table, trip * must
    loads = table.times.sum(axis=0, where=must)
    machine = int((loads + trips.max(axis=0)).argmax())
    far = problem.vertices[table.vertex.item(trips[:, machine].argmax())]
    return RoundTrip(loads.item(machine), int(trips[:, machine].max()), far, machine=problem.machines[machine])


def _of_jobs(problem: Problem, can: _Mask, must: _Mask, out: Ints, home: Ints) -> RoundTrip:
    """Any machine that can do a job may be the first there, any the last, and of each team the quickest may do it."""
    table = problem.table
    work, trip = table.times.sum(axis=1, where=must), _least(out, can) + _least(home, can)
    if "teams" in problem.features:
        quickest = problem.by_team(np.minimum, np.where(problem.optional, table.times, NEVER))
        work += quickest.sum(axis=1, where=quickest < NEVER)
    job = int((work + trip).argmax())
    return RoundTrip(work.item(job), trip.item(job), problem.vertices[table.vertex.item(job)], job=table.names[job])


def _least(values: Ints, among: _Mask) -> Ints:
    """For each row, or 0 where there is none to choose from."""
    if values.shape[1] > 1:
        values = values.min(axis=1, where=among, initial=NEVER, keepdims=True)
    return np.where(among.any(axis=1), values[:, 0], 0)


def _ways(context: Context) -> tuple[Ints, Ints]:
    """By job and machine, the way out from its depot and the way home. One column serves all, if it can."""
    problem, paths, meter = context.problem, context.paths, context.meter
    sites, site = np.unique(problem.table.vertex, return_inverse=True)
    if "depots" not in problem.features:
        return paths.from_depot(sites)[site, None], paths.to_depot(sites)[site, None]
    depots, depot = np.unique(problem.depots, return_inverse=True)
    meter.spend(_STEPS_A_WAY * len(sites) * len(depots), _WHAT)
    with meter.scope():
        meter.hold(_BYTES_A_WAY * len(sites) * len(depots), _WHAT)
    sources, targets = np.tile(depots, len(sites)), sites.repeat(len(depots))
    out = paths.between(sources, targets, meter)
    home = paths.between(targets, sources, meter) if problem.directed else out
    cells = site[:, None] * len(depots) + depot
    return out[cells], home[cells]


def _first_job(problem: Problem, vertex: str) -> str:
    jobs = problem.instance.jobs
    return f"{vertex}#1" if isinstance(jobs, dict) else next(job.name for job in jobs if job.vertex == vertex)
