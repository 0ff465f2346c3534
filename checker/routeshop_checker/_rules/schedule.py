"""What follows from start times. The rules share it, so that each part is worked out once."""

from functools import cached_property

import numpy as np

from routeshop_checker._day import BreakRule
from routeshop_checker._meter import STEPS_FOR_TRAVEL, Meter, TooCostlyError
from routeshop_checker._paths import Paths
from routeshop_checker._problem import Ints
from routeshop_checker._rules.nights import Nights
from routeshop_checker._rules.operations import Operations
from routeshop_checker._rules.room import WorkingDay, place_breaks
from routeshop_checker._rules.sequences import Sequence, of_machine
from routeshop_checker._rules.trips import DEPOT, Trips, trips_of


class Schedule:
    """Machines are given by number."""

    def __init__(self, operations: Operations, paths: Paths, meter: Meter) -> None:
        self.operations, self.problem, self._paths, self._meter = operations, operations.problem, paths, meter
        self._trips: dict[int, Trips] = {}
        self.past_limit: str | None = None
        """The limit that the shortest paths are past, if they are. Each of `lengths` is then 0."""

    def sequence(self, machine: int) -> Sequence:
        """All sequences would take much memory, so only their trips are kept."""
        sequence = of_machine(self.operations, machine)
        if machine not in self._trips:
            depot = self.problem.depots.item(machine)
            self._trips[machine] = trips_of(sequence, self.problem.table.vertex, depot, self.nights.get(machine))
        return sequence

    @cached_property
    def nights(self) -> dict[int, Nights]:
        return {machine: Nights(shifts) for machine, shifts in self.problem.day.shifts_of.items()}

    @cached_property
    def trips(self) -> list[Trips]:
        machines = range(len(self.problem.machines))
        for machine in set(machines) - self._trips.keys():
            self.sequence(machine)
        return [self._trips[machine] for machine in machines]

    @cached_property
    def lengths(self) -> list[Ints]:
        """Of a shortest path for each of `trips`."""
        counts = [len(own.leaves) for own in self.trips]
        machines = np.arange(len(counts)).repeat(counts)
        sources = self.vertices(np.concatenate([own.from_job for own in self.trips]), machines)
        targets = self.vertices(np.concatenate([own.to_job for own in self.trips]), machines)
        try:
            lengths = self._paths.between(sources, targets, self._meter)
        except TooCostlyError as error:
            self.past_limit, lengths = str(error), np.zeros_like(sources)
        return np.split(lengths, np.cumsum(counts[:-1], dtype=int))

    def vertices(self, jobs: Ints, machines: Ints) -> Ints:
        """Of these jobs, or of the machine's depot for DEPOT."""
        vertices, at_home = self._vertex[jobs], jobs == DEPOT
        vertices[at_home] = self.problem.depots[machines[at_home]]
        return vertices

    @cached_property
    def _vertex(self) -> Ints:
        return np.append(self.problem.table.vertex, 0)

    @cached_property
    def days(self) -> list[WorkingDay]:
        """For each machine, with its breaks where they bring it home first."""
        breaks = self.problem.day.breaks_of
        return [self.day_with(machine, breaks.get(machine, [])) for machine in range(len(self.problem.machines))]

    def day_with(self, machine: int, breaks: list[BreakRule]) -> WorkingDay:
        trips, lengths = self.trips[machine], self.lengths[machine]
        if not breaks:
            return WorkingDay([], trips.leaves.item(-1) + lengths.item(-1), [])
        return place_breaks(breaks, self.sequence(machine), trips, lengths)

    def home_without_breaks(self) -> int:
        """When the last machine can be home. It needs only the last trips: with one depot, that is one search."""
        jobs, leaves = np.array([(own.from_job[-1], own.leaves[-1]) for own in self.trips]).T
        last = self.vertices(jobs, np.arange(len(jobs)))
        if "depots" not in self.problem.features:
            return int((leaves + self._paths.to_depot(last)).max())
        self._meter.leave(STEPS_FOR_TRAVEL)
        return int((leaves + self._paths.between(last, self.problem.depots, self._meter)).max())
