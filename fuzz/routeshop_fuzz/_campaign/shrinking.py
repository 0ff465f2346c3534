"""Makes a failing instance small enough to read, within a bounded time."""

from collections.abc import Iterator
from time import monotonic
from typing import Any

from pydantic import ValidationError

from routeshop_checker import Instance
from routeshop_fuzz._failure import Failure
from routeshop_fuzz._plain import edges_of
from routeshop_fuzz._properties import Foreign, judge

Fields = dict[str, Any]


def shrink(failure: Failure, solver: Foreign | None, seconds: float) -> Failure:
    """Take any smaller instance that fails in the same way, until none does or the time is up."""
    deadline, tried = monotonic() + seconds, set()
    while True:
        for instance in _smaller(failure.instance):
            if monotonic() > deadline:
                return failure
            if (key := instance.model_dump_json()) not in tried:
                tried.add(key)
                found = judge(instance, failure.seed, solver, only=failure.property).failures
                if found and found[0].group() == failure.group():
                    failure = found[0]
                    break
        else:
            return failure


def _smaller(instance: Instance) -> Iterator[Instance]:
    """The boldest changes first."""
    fields = instance.model_dump(include={"depot", "machines", "jobs"}) | {"edges": edges_of(instance)}
    for changes in (_trivial, _fewer_machines, _fewer_jobs, _fewer_edges, _shorter_travel, _shorter_jobs):
        for change in changes(fields):
            try:
                if fields | change != fields:
                    yield Instance.model_validate(fields | change)
            except ValidationError:
                continue  # a job was cut off


def _trivial(fields: Fields) -> Iterator[Fields]:
    if fields["jobs"] and (fields["edges"] or fields["machines"] != 1):
        yield {"edges": [], "machines": 1, "jobs": {fields["depot"]: 1}}


def _fewer_machines(fields: Fields) -> Iterator[Fields]:
    count, jobs = fields["machines"], fields["jobs"]
    if isinstance(jobs, dict):
        yield from ({"machines": fewer} for fewer in _less(count) if fewer)
    elif count > 1:
        for gone in range(count):
            rest = [job | {"times": job["times"][:gone] + job["times"][gone + 1 :]} for job in jobs]
            yield {"machines": count - 1, "jobs": rest}


def _fewer_jobs(fields: Fields) -> Iterator[Fields]:
    jobs = fields["jobs"]
    if isinstance(jobs, list):
        yield from ({"jobs": jobs[:gone] + jobs[gone + 1 :]} for gone in range(len(jobs)))
        return
    for vertex, count in jobs.items():
        for fewer in _less(count):
            yield {"jobs": {at: left for at, left in (jobs | {vertex: fewer}).items() if left}}


def _fewer_edges(fields: Fields) -> Iterator[Fields]:
    """Drop an edge, or merge its ends."""
    edges, jobs = fields["edges"], fields["jobs"]
    for index, (one, other, _) in enumerate(edges):
        yield {"edges": edges[:index] + edges[index + 1 :]}
        kept, gone = (other, one) if other == fields["depot"] else (one, other)
        merged = [(kept if u == gone else u, kept if v == gone else v, time) for u, v, time in edges]
        if isinstance(jobs, list):
            moved: Any = [job | {"vertex": kept} if job["vertex"] == gone else job for job in jobs]
        else:
            counts = jobs | {kept: jobs.get(kept, 0) + jobs.get(gone, 0), gone: 0}
            moved = {vertex: count for vertex, count in counts.items() if count}
        yield {"edges": [edge for edge in merged if edge[0] != edge[1]], "jobs": moved}


def _shorter_travel(fields: Fields) -> Iterator[Fields]:
    edges = fields["edges"]
    for cap in (1, 9, 99):
        yield {"edges": [(u, v, min(time, cap)) for u, v, time in edges]}
    for index, (u, v, time) in enumerate(edges):
        yield from ({"edges": [*edges[:index], (u, v, less), *edges[index + 1 :]]} for less in _less(time) if less)


def _shorter_jobs(fields: Fields) -> Iterator[Fields]:
    jobs = fields["jobs"]
    for index, job in enumerate(jobs if isinstance(jobs, list) else []):
        for machine, time in enumerate(job["times"]):
            for less in _less(time or 0):
                times = [*job["times"][:machine], less, *job["times"][machine + 1 :]]
                yield {"jobs": [*jobs[:index], job | {"times": times}, *jobs[index + 1 :]]}


def _less(value: int) -> list[int]:
    return sorted({less for less in (0, 1, 10, value // 2, value - 1) if 0 <= less < value})
