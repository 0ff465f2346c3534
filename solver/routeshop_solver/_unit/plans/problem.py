"""A unit-time instance with its jobs forgotten, and the plans that solve it.

A machine *works* in slot (place, time). A schedule exists exactly when every machine works n_v slots in each place v
along a route, and no slot of v has more than n_v machines: König's theorem then assigns the jobs.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from routeshop_solver._run.incumbent import Ints


class Run(NamedTuple):
    """A machine works in `place` during the `length` > 0 slots from `start` on."""

    place: int
    start: int
    length: int


Plan = tuple[Run, ...]
"""All the work of one machine, in order of time. It travels on shortest paths between its runs."""


@dataclass(frozen=True, eq=False)
class UnitProblem:
    """Place 0 is the depot and every other place has jobs.

    `distance[u, v]` is the time from u to v. It obeys the triangle inequality, and is 0 in at most one direction.
    """

    distance: Ints
    jobs: tuple[int, ...]
    machines: int

    @property
    def places(self) -> int:
        return len(self.jobs)

    @cached_property
    def directed(self) -> bool:
        return not np.array_equal(self.distance, self.distance.T)

    @cached_property
    def work(self) -> int:
        return sum(self.jobs)

    @cached_property
    def critical(self) -> tuple[int, ...]:
        return tuple(place for place, count in enumerate(self.jobs) if 0 < count < self.machines)

    def makespan(self, plans: "list[Plan]") -> int:
        """When the last machine is home."""
        last_runs = (plan[-1] for plan in plans if plan)
        return max((run.start + run.length + int(self.distance[run.place, 0]) for run in last_runs), default=0)


def plan_of(pieces: Iterable[Run]) -> Plan:
    """One machine's pieces of work in order of time, with empty ones dropped and touching ones joined."""
    runs: list[Run] = []
    for place, start, length in sorted((piece for piece in pieces if piece.length), key=lambda piece: piece.start):
        if runs and runs[-1].place == place and runs[-1].start + runs[-1].length == start:
            runs[-1] = Run(place, runs[-1].start, runs[-1].length + length)
        else:
            runs.append(Run(place, start, length))
    return tuple(runs)
