"""A solution as the checker reads it, for some or all of its machines."""

from bisect import bisect_right
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from routeshop._day.hours import shifts_of
from routeshop._day.itinerary import Stop, stops_of
from routeshop._day.roads import Roads
from routeshop._day.routes import Operations, Route, day_routes, given_route, shortest_routes
from routeshop._judged import Judged
from routeshop._words import printable
from routeshop_checker._internal import (
    MAX_START,
    Findings,
    Intervals,
    Ints,
    Paths,
    judge_operations,
    of_machine,
    read_starts,
    working_days,
)

_MOST_MACHINES = 200


class Schedule:
    """`machines`, `operations`, `homes`, `shifts` and `routes` have a row for each machine in `columns`.

    `is_day` says that the instance has own depots, teams or constraints.
    """

    def __init__(
        self, judged: Judged, columns: Sequence[int], stays: Mapping[str, Sequence[tuple[int, str, int]]]
    ) -> None:
        problem, starts = judged.problem, judged.solution.starts
        self.judged, self.is_day = judged, bool(problem.features)
        self.roads = Roads(problem.vertices, *problem.arcs)
        self.sites = problem.jobs_at
        self.depots = {0, *problem.depots.tolist()}
        self.coordinates = {problem.index[name]: at for name, at in (problem.instance.coordinates or {}).items()}
        self.columns = [] if starts is None else columns
        self.row_of = {problem.machines[column]: row for row, column in enumerate(self.columns)}
        self.machines = [printable(name) for name in self.row_of]
        self.homes = [problem.depots.item(column) for column in self.columns]
        self.shifts = [shifts_of(problem.day, column) for column in self.columns]
        trade_of = {column: name for name, team in problem.day.teams.items() for column in team}
        stated = judged.background.findings.trades
        self.trades = [stated.get(problem.machines[column]) or trade_of.get(column, "") for column in self.columns]
        self.jobs: list[str] = []
        self.job_vertex = np.zeros(0, dtype=np.int64)
        self.operations: list[Operations] = []
        self.routes: list[Route] = []
        self.rerouted: list[int] = []
        if starts is not None:
            table, ignored = problem.table, Findings()
            read = judge_operations(problem, read_starts(starts, table, ignored), ignored)
            self.jobs, self.job_vertex = table.names, table.vertex
            for column in self.columns:
                own = of_machine(read, column)
                job, start, end = own.index, own.start, own.end
                self.operations.append(Operations(job, table.vertex[job], start, end, np.maximum.accumulate(end)))
            self._find_routes(read.starts, stays)

    @classmethod
    def drawn(cls, judged: Judged) -> "Schedule":
        """With the solution's own routes, but a valid day as its sheets have it.

        Of too many machines, those named in a violation and then the first.
        """
        names = judged.problem.machines
        faulty = {name for violation in judged.verdict.violations for name in violation.machines}
        ranked = sorted(range(len(names)), key=lambda column: names[column] not in faulty)
        stays = None if judged.problem.features and judged.verdict.valid else judged.solution.routes
        return cls(judged, sorted(ranked[:_MOST_MACHINES]), stays or {})

    @classmethod
    def whole(cls, judged: Judged) -> "Schedule":
        """Every machine, along shortest paths."""
        return cls(judged, range(len(judged.problem.machines)), {})

    def place(self, vertex: int) -> str:
        return printable(self.roads.names[vertex])

    def shift_at(self, row: int, time: int) -> int:
        """The position of the machine's last shift that has begun by then."""
        return bisect_right(self.shifts[row], time, key=lambda shift: shift[0]) - 1

    def breaks(self, row: int, *, at_home: bool = False) -> Intervals:
        """Those worth showing: in a shift with work, and only `at_home` also after the machine is back for good."""
        worked, route = {self.shift_at(row, start) for start in self.operations[row].start.tolist()}, self.routes[row]
        return [
            (start, end)
            for start, end in route.breaks
            if start < end
            and (shift := self.shift_at(row, start)) in worked
            and start < max(route.end, self.shifts[row][shift][1] if at_home and shift >= 0 else 0)
        ]

    def waiting(self, row: int) -> int:
        """On a day, only that away from the depot, as a crew need not leave early."""
        route, operations = self.routes[row], self.operations[row]
        if not self.is_day:
            return route.end - operations.work - route.travel
        away, stays = route.vertex != self.homes[row], route.departure - route.arrival
        work = (operations.end - operations.start)[operations.vertex != self.homes[row]]
        return int((stays - route.paused(route.arrival, route.departure))[away].sum() - work.sum())

    def _find_routes(self, starts: Ints, stays: Mapping[str, Sequence[tuple[int, str, int]]]) -> None:
        problem, paths = self.judged.problem, Paths(self.judged.problem)
        given = [
            given_route(stays.get(name, []), self.operations[row], problem.index) for name, row in self.row_of.items()
        ]
        self.rerouted = [row for row, route in enumerate(given) if route is None]
        if self.is_day:
            breaks = self._taken_breaks(starts, paths)
            given = [route and replace(route, breaks=own) for route, own in zip(given, breaks, strict=True)]
            found = iter(day_routes([(self._stops(row), breaks[row]) for row in self.rerouted], paths, self.roads))
        else:
            found = iter(shortest_routes([self.operations[row] for row in self.rerouted], paths, self.roads))
        self.routes = [route or next(found) for route in given]

    def _taken_breaks(self, starts: Ints, paths: Paths) -> list[Intervals]:
        """The solution's own, right or wrong, and otherwise those that the checker found room for."""
        problem, given = self.judged.problem, self.judged.solution.breaks or {}
        found = working_days(problem, starts, paths) if problem.day.breaks else None
        taken = (given.get(name, found[problem.machines.index(name)].breaks if found else []) for name in self.row_of)
        return [sorted((start, end) for start, end in own if 0 <= start <= end <= MAX_START) for own in taken]

    def _stops(self, row: int) -> list[Stop]:
        own, past = self.operations[row], self.judged.background.past
        visits = list(map(Stop, own.vertex.tolist(), own.start.tolist(), own.end.tolist()))
        if past is not None and self.judged.verdict.feasible:
            visits.insert(int(own.start.searchsorted(past.now)), past.positions[self.columns[row]])
        return stops_of(visits, self.homes[row], self.shifts[row])
