"""An instance in plain lists, for the oracles. They use nothing else of the checker's or the solver's."""

from dataclasses import dataclass
from itertools import combinations
from typing import NamedTuple

from routeshop_checker import Instance

Starts = dict[str, list[int | None]]


class Job(NamedTuple):
    name: str
    vertex: str
    times: tuple[int | None, ...]


@dataclass(frozen=True)
class Plain:
    depot: str
    edges: list[tuple[str, str, int]]
    machines: list[str]
    jobs: list[Job]

    @classmethod
    def of(cls, instance: Instance) -> "Plain":
        given = instance.machines
        machines = [f"M{number + 1}" for number in range(given)] if isinstance(given, int) else given
        ones = (1,) * len(machines)
        if isinstance(instance.jobs, dict):
            jobs = [Job(f"{at}#{k + 1}", at, ones) for at, count in instance.jobs.items() for k in range(count)]
        else:
            jobs = [Job(job.name, job.vertex, tuple(job.times or ones)) for job in instance.jobs]
        return cls(instance.depot, edges_of(instance), machines, jobs)

    @property
    def is_unit(self) -> bool:
        return all(time == 1 for job in self.jobs for time in job.times)

    def neighbours(self) -> dict[str, list[tuple[str, int]]]:
        found: dict[str, list[tuple[str, int]]] = {self.depot: []}
        for one, other, time in self.edges:
            found.setdefault(one, []).append((other, time))
            found.setdefault(other, []).append((one, time))
        return found


def edges_of(instance: Instance) -> list[tuple[str, str, int]]:
    names, rows = instance.vertices or [], instance.travel_times or []
    return [*(instance.edges or []), *((names[u], names[v], rows[u][v]) for u, v in combinations(range(len(names)), 2))]
