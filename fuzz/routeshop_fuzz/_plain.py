"""An instance in plain lists, for the oracles. Of the checker and the solver they use only the data model."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import product
from typing import Any, NamedTuple

from routeshop_checker import Instance
from routeshop_checker._internal import Break, Constraint, Order, Shift, Window

Starts = dict[str, list[int | None]]
Edge = tuple[str, str, int]
Span = tuple[int, int]


class Job(NamedTuple):
    name: str
    vertex: str
    times: tuple[int | None, ...]


@dataclass(frozen=True)
class Plain:
    """If `directed`, an edge leads only from its first vertex to its second."""

    depot: str
    edges: list[Edge]
    directed: bool
    machines: list[str]
    jobs: list[Job]
    depots: dict[str, str] = field(default_factory=dict)
    teams: dict[str, list[str]] = field(default_factory=dict)
    constraints: list[Constraint] = field(default_factory=list)

    @classmethod
    def of(cls, instance: Instance) -> "Plain":
        given = instance.machines
        machines = [f"M{number + 1}" for number in range(given)] if isinstance(given, int) else given
        ones = (1,) * len(machines)
        if isinstance(instance.jobs, dict):
            jobs = [Job(f"{at}#{k + 1}", at, ones) for at, count in instance.jobs.items() for k in range(count)]
        else:
            jobs = [Job(job.name, job.vertex, tuple(job.times or ones)) for job in instance.jobs]
        day = instance.depots or {}, instance.teams or {}, instance.constraints or []
        edges, directed = _network(instance)
        return cls(instance.depot, edges, directed, machines, jobs, *day)

    def instance(self, **changes: Any) -> Instance:
        """With listed jobs, and with the keys of `changes` in place of its own."""
        fields = {"depot": self.depot, "machines": self.machines, "jobs": [job._asdict() for job in self.jobs]}
        fields |= self.day
        return Instance.model_validate(fields | (self.network if "vertices" not in changes else {}) | changes)

    @property
    def network(self) -> dict[str, Any]:
        """As the keys of an instance."""
        return {"edges": self.edges} | ({"directed": True} if self.directed else {})

    @property
    def day(self) -> dict[str, Any]:
        """The keys that go beyond the paper's problem, of which a shop has none."""
        keys = {"depots": self.depots, "teams": self.teams, "constraints": self.constraints}
        return {key: value for key, value in keys.items() if value}

    @property
    def is_day(self) -> bool:
        return bool(self.day)

    def home(self, machine: str) -> str:
        return self.depots.get(machine, self.depot)

    def named(self, name: str | None) -> list[str]:
        """The machines that a constraint means by this name."""
        return self.machines if name is None else self.teams.get(name, [name])

    def shifts(self, machine: str) -> list[Shift]:
        return [rule for rule in self.constraints if isinstance(rule, Shift) and machine in self.named(rule.machine)]

    def breaks(self, machine: str) -> list[Break]:
        """In the order of time."""
        own = [rule for rule in self.constraints if isinstance(rule, Break) and machine in self.named(rule.machine)]
        return sorted(own, key=lambda rule: rule.between)

    def keeping(self, positions: Iterable[int]) -> "Plain":
        return replace(self, constraints=[self.constraints[position] for position in sorted(set(positions))])

    @cached_property
    def is_unit(self) -> bool:
        return all(time == 1 for job in self.jobs for time in job.times)

    @cached_property
    def arcs(self) -> list[Edge]:
        return self.edges if self.directed else self.edges + self.backwards().edges

    def backwards(self) -> "Plain":
        return replace(self, edges=[(head, tail, time) for tail, head, time in self.edges])

    def stretched(self, factor: int) -> "Plain":
        """With every time multiplied."""
        jobs = [job._replace(times=tuple(time and factor * time for time in job.times)) for job in self.jobs]
        edges = [(tail, head, factor * time) for tail, head, time in self.edges]
        return replace(self, edges=edges, jobs=jobs, constraints=[retimed(rule, factor) for rule in self.constraints])

    @cached_property
    def neighbours(self) -> dict[str, list[tuple[str, int]]]:
        """For each vertex, where one edge leads and how long it takes."""
        found: dict[str, list[tuple[str, int]]] = {self.depot: []}
        for tail, head, time in self.arcs:
            found.setdefault(tail, []).append((head, time))
            found.setdefault(head, [])
        return found

    @cached_property
    def distance(self) -> dict[tuple[str, str], int]:
        """The least travel from one vertex to another, where there is a way. Walks grow until none gets shorter."""
        least: dict[tuple[str, str], int] = {}
        walks = [(vertex, vertex, 0) for vertex in self.neighbours]
        for start, end, length in walks:
            if length < least.get((start, end), length + 1):
                least[start, end] = length
                walks += [(start, onward, length + time) for onward, time in self.neighbours[end]]
        return least

    @property
    def closure(self) -> dict[str, Any]:
        """The distances as the matrix of an instance."""
        names = list(self.neighbours)
        return {"vertices": names, "travel_times": [[self.distance.get((u, v)) for v in names] for u in names]}


def retimed(rule: Constraint, factor: int = 1, later: int = 0) -> Constraint:
    """With every time multiplied, and then every moment moved."""

    def moved(span: tuple[int, int | None]) -> tuple[int | None, ...]:
        return tuple(None if moment is None else factor * moment + later for moment in span)

    match rule:
        case Window() | Shift():
            return rule.model_copy(update={"within": [moved(span) for span in rule.within]})
        case Order():
            return rule.model_copy(update={"lag": factor * rule.lag})
        case Break():
            return rule.model_copy(update={"duration": factor * rule.duration, "between": moved(rule.between)})


def _network(instance: Instance) -> tuple[list[Edge], bool]:
    names, rows = instance.vertices, instance.travel_times
    if names is None or rows is None:
        return list(instance.edges or []), instance.directed
    pairs = list(product(range(len(names)), repeat=2))
    directed = any(rows[u][v] != rows[v][u] for u, v in pairs)
    kept = [(u, v) for u, v in pairs if u < v or (directed and u > v)]
    return [(names[u], names[v], time) for u, v in kept if (time := rows[u][v]) is not None], directed
