"""An instance laid out once, as arrays. Vertices are numbered with the depot as 0, and jobs in the instance's order."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from itertools import chain
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from routeshop_checker._day import Day, has_day, lay_out, machine_names
from routeshop_checker._documents import validated
from routeshop_checker._errors import InputError
from routeshop_checker._instance import Instance
from routeshop_checker._limits import CHARACTERS_A_NAME, MAX_NAME_CHARACTERS, MAX_OPERATIONS

Ints = NDArray[np.int64]

SKIPPED = -1
NO_ROAD = -1
_WITHOUT_CONSTRAINTS = {"vertices", "index", "matrix", "arcs", "directed", "jobs_at", "table", "optional"}
"""The large parts of a problem, which its constraints do not touch."""


class Arcs(NamedTuple):
    """One-way roads. A two-way road is two of them."""

    tails: Ints
    heads: Ints
    times: Ints


@dataclass(frozen=True)
class JobTable:
    """A row per job. `times` has a column per machine, and SKIPPED where the machine skips the job."""

    names: list[str]
    vertex: Ints
    times: Ints


def compile_problem(instance: Instance) -> "Problem":
    """For an instance that others have had in their hands: it is validated again, and later edits do not reach it."""
    return Problem(validated(Instance, dict(instance.__dict__)))


@dataclass(frozen=True, eq=False)
class Problem:
    """`instance` is valid, and nobody edits it. Each part is worked out once, when it is first needed.

    Every time here is the instance's divided by `factor`, which must be a divisor of `common_factor`.
    """

    instance: Instance
    factor: int = 1
    kept: frozenset[int] | None = None
    """The positions of the constraints that count, if not all do."""

    @cached_property
    def vertices(self) -> list[str]:
        others = self.instance.vertices or (vertex for edge in self.instance.edges or () for vertex in edge[:2])
        return list(dict.fromkeys([self.instance.depot, *others]))

    @cached_property
    def index(self) -> dict[str, int]:
        return {name: number for number, name in enumerate(self.vertices)}

    @cached_property
    def matrix(self) -> Ints | None:
        """The time from each vertex to each, or NO_ROAD, if the network was given that way."""
        names, rows = self.instance.vertices, self.instance.travel_times
        if names is None or rows is None:
            return None
        try:
            given = np.array(rows, dtype=np.int64)
        except TypeError:
            given = np.array([[NO_ROAD if time is None else time for time in row] for row in rows], dtype=np.int64)
        if names != self.vertices:
            order = np.argsort([self.index[name] for name in names])
            given = given[np.ix_(order, order)]
        np.fill_diagonal(given, 0)
        return self._divided(given)

    @cached_property
    def arcs(self) -> Arcs:
        if self.matrix is not None:
            tails, heads = np.nonzero((self.matrix != NO_ROAD) & ~np.eye(len(self.matrix), dtype=bool))
            return Arcs(tails, heads, self.matrix[tails, heads])
        index = self.index
        edges = [(index[tail], index[head], time) for tail, head, time in self.instance.edges or ()]
        columns = np.array(edges, dtype=np.int64).reshape(-1, 3).T
        if not self.instance.directed:
            columns = np.hstack([columns, columns[[1, 0, 2]]])
        return Arcs(columns[0], columns[1], self._divided(columns[2]))

    @cached_property
    def arc_count(self) -> int:
        if self.matrix is None:
            return len(self.arcs.times)
        return int(np.count_nonzero(self.matrix != NO_ROAD)) - len(self.matrix)

    @cached_property
    def longest(self) -> int:
        """The longest time of a road."""
        return int((self.arcs.times if self.matrix is None else self.matrix).max(initial=0))

    @cached_property
    def directed(self) -> bool:
        """Whether some road has no way back of the same time."""
        if self.matrix is not None:
            return not np.array_equal(self.matrix, self.matrix.T)
        if not self.instance.directed:
            return False
        arcs = np.array(self.arcs)
        return not np.array_equal(np.unique(arcs, axis=1), np.unique(arcs[[1, 0, 2]], axis=1))

    def quickest_roads(self, none: int) -> Ints:
        """A new matrix of the quickest road from each vertex to each, with `none` where there is no road."""
        if self.matrix is not None:
            return np.where(self.matrix == NO_ROAD, none, self.matrix)
        quickest = np.full((len(self.vertices),) * 2, none, dtype=np.int64)
        np.minimum.at(quickest, self.arcs[:2], self.arcs.times)
        np.fill_diagonal(quickest, 0)
        return quickest

    @cached_property
    def machines(self) -> list[str]:
        return machine_names(self.instance)

    @cached_property
    def day(self) -> Day:
        """The depots, teams and constraints, by number."""
        return lay_out(self.instance, self.kept)

    @cached_property
    def depots(self) -> Ints:
        """The vertex of each machine's depot."""
        return np.array([self.index[name] for name in self.day.depots], dtype=np.int64)

    @cached_property
    def features(self) -> frozenset[str]:
        """Which of FEATURES it has. Without any it is the paper's problem."""
        return self.day.features if has_day(self.instance) else frozenset()

    @cached_property
    def optional(self) -> NDArray[np.bool_]:
        """By job and machine: whether the machine can do the job, but another of its team can too."""
        can = self.table.times != SKIPPED
        optional = np.zeros(can.shape, dtype=np.bool_)
        if teams := list(self.day.teams.values()):
            optional[:, list(chain(*teams))] = (self.by_team(np.add, can) > 1).repeat(list(map(len, teams)), axis=1)
        optional &= can
        return optional

    def by_team(self, combine: np.ufunc, values: NDArray[Any]) -> NDArray[Any]:
        """From a column for each machine to one for each team, of which there must be any."""
        teams = list(self.day.teams.values())
        return combine.reduceat(values[:, list(chain(*teams))], np.cumsum([0, *map(len, teams[:-1])]), axis=1)

    def required(self) -> NDArray[np.bool_]:
        """By job and machine: whether the machine does the job in every schedule."""
        can: NDArray[np.bool_] = self.table.times != SKIPPED
        return can & ~self.optional if "teams" in self.features else can

    def cited(self, position: int) -> str:
        """A constraint as messages name it, within brackets."""
        name = (self.instance.constraints or [])[position].name
        return f"constraints[{position}]" + (f", {name}" if name else "")

    @cached_property
    def jobs_at(self) -> dict[int, int]:
        """The number of jobs in each vertex that has any. Compact jobs are not expanded for it."""
        jobs = self.instance.jobs
        counts = jobs if isinstance(jobs, dict) else Counter(job.vertex for job in jobs)
        return {self.index[vertex]: count for vertex, count in counts.items() if count}

    @cached_property
    def job_count(self) -> int:
        return sum(self.jobs_at.values())

    @cached_property
    def unit(self) -> bool:
        """Whether it is the paper's problem, and every machine takes exactly 1 for every job."""
        return not self.features and self._all_take_one

    @cached_property
    def _all_take_one(self) -> bool:
        jobs, one = self.instance.jobs, self.factor
        return isinstance(jobs, dict) or all(
            job.times is None or job.times.count(one) == len(job.times) for job in jobs
        )

    @cached_property
    def table(self) -> JobTable:
        shape = self.job_count, len(self.machines)
        if shape[0] * shape[1] > MAX_OPERATIONS:
            raise InputError(
                f"jobs: {shape[0]} jobs on {shape[1]} machines are over the limit of {MAX_OPERATIONS} operations for "
                "a schedule; --makespan-only has no such limit for unit times"
            )
        _refuse_past_memory(*shape)
        jobs, times = self.instance.jobs, np.broadcast_to(np.int64(1), shape)
        if isinstance(jobs, dict):
            _refuse_long_names(jobs)
            names = [f"{vertex}#{number}" for vertex, count in jobs.items() for number in range(1, count + 1)]
            vertices, counts = (np.array(list(part), dtype=np.int64) for part in (self.jobs_at, self.jobs_at.values()))
            return JobTable(names, vertices.repeat(counts), times)
        if not self._all_take_one:
            rows = [[SKIPPED if time is None else time for time in job.times] for job in jobs if job.times]
            times = times.copy()
            times[[job.times is not None for job in jobs]] = self._divided(np.array(rows, dtype=np.int64))
        vertices = np.array([self.index[job.vertex] for job in jobs], dtype=np.int64)
        return JobTable([job.name for job in jobs], vertices, times)

    @cached_property
    def common_factor(self) -> int:
        """The greatest divisor of all travel and processing times, or 0 if they are all 0. With features, 1."""
        if self.features or (self.unit and self.job_count):
            return 1
        times = self.table.times, self.arcs.times if self.matrix is None else self.matrix
        return int(np.gcd(*(np.gcd.reduce(np.maximum(part, 0), axis=None) for part in times)))

    def divided(self, factor: int) -> "Problem":
        return self if factor == 1 else Problem(self.instance, self.factor * factor, self.kept)

    def keeping(self, positions: Iterable[int]) -> "Problem":
        """With only these of its constraints, which keep their positions. It shares the arrays of the network."""
        kept = frozenset(positions)
        smaller = Problem(self.instance, self.factor, kept if self.kept is None else kept & self.kept)
        smaller.__dict__.update({name: self.__dict__[name] for name in _WITHOUT_CONSTRAINTS & self.__dict__.keys()})
        return smaller

    def _divided(self, times: Ints) -> Ints:
        """SKIPPED and NO_ROAD stay, since -1 // factor is -1."""
        return times if self.factor == 1 else times // self.factor


def _refuse_long_names(jobs: dict[str, int]) -> None:
    size = sum(len(vertex) * count for vertex, count in jobs.items())
    if size > (limit := max(MAX_NAME_CHARACTERS, CHARACTERS_A_NAME * sum(jobs.values()))):
        raise InputError(
            f"jobs: each is named after its vertex, which makes {size:,} characters, and the limit is {limit:,}: "
            "give the vertices shorter names"
        )


def _refuse_past_memory(jobs: int, machines: int) -> None:
    """Asking for memory without touching it costs nothing, and fails at once where filling it would fail late."""
    least = jobs * (100 + 16 * machines)
    try:
        np.empty(least, dtype=np.uint8)
    except MemoryError:
        raise InputError(
            f"jobs: a schedule of {jobs} jobs on {machines} machines needs more than {least // 10**6:,} MB, which is "
            "past the limit on this process's memory; --makespan-only needs none of it for unit times"
        ) from None
