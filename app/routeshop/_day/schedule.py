"""A solution as the checker reads it, for some or all of its machines."""

from collections.abc import Mapping, Sequence

import numpy as np

from routeshop._day.roads import Roads
from routeshop._day.routes import Operations, Route, given_route, shortest_routes
from routeshop._judged import Judged
from routeshop._words import printable
from routeshop_checker._internal import Findings, Paths, judge_operations, of_machine, read_starts

_MOST_MACHINES = 200


class Schedule:
    """`machines`, `operations` and `routes` have an entry for each of the machines whose numbers are `columns`."""

    def __init__(
        self, judged: Judged, columns: Sequence[int], stays: Mapping[str, Sequence[tuple[int, str, int]]]
    ) -> None:
        problem, starts = judged.problem, judged.solution.starts
        self.roads = Roads(problem.vertices, *problem.arcs)
        self.sites = problem.jobs_at
        self.coordinates = {problem.index[name]: at for name, at in (problem.instance.coordinates or {}).items()}
        self.columns = [] if starts is None else columns
        self.row_of = {problem.machines[column]: row for row, column in enumerate(self.columns)}
        self.machines = [printable(name) for name in self.row_of]
        self.jobs: list[str] = []
        self.job_vertex = np.zeros(0, dtype=np.int64)
        self.operations: list[Operations] = []
        if starts is not None:
            table, ignored = problem.table, Findings()
            read = judge_operations(problem, read_starts(starts, table, ignored), ignored)
            self.jobs, self.job_vertex = table.names, table.vertex
            for column in self.columns:
                own = of_machine(read, column)
                job, start, end = own.index, own.start, own.end
                self.operations.append(Operations(job, table.vertex[job], start, end, np.maximum.accumulate(end)))

        given = [
            given_route(stays.get(name, []), self.operations[row], problem.index) for name, row in self.row_of.items()
        ]
        self.rerouted = [row for row, route in enumerate(given) if route is None]
        found = iter(shortest_routes([self.operations[row] for row in self.rerouted], Paths(problem), self.roads))
        self.routes: list[Route] = [route or next(found) for route in given]

    @classmethod
    def drawn(cls, judged: Judged) -> "Schedule":
        """With the solution's own routes. Of too many machines, those named in a violation and then the first."""
        names = judged.problem.machines
        faulty = {name for violation in judged.verdict.violations for name in violation.machines}
        ranked = sorted(range(len(names)), key=lambda column: names[column] not in faulty)
        return cls(judged, sorted(ranked[:_MOST_MACHINES]), judged.solution.routes or {})

    @classmethod
    def whole(cls, judged: Judged) -> "Schedule":
        """Every machine, along shortest paths."""
        return cls(judged, range(len(judged.problem.machines)), {})

    def place(self, vertex: int) -> str:
        return printable(self.roads.names[vertex])
