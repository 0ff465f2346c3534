"""Plans as the paths of an acyclic graph.

A node says what is done and where the machine stands. Every arc does one *piece* of work, so the nodes fall into
layers. Time is not part of a node: a machine reaches it with a *delay*, between 0 and the slack, behind the fastest
way there. An *event* is a unit of a critical place done at a given time, and a *path* is known by its nodes and delays.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from routeshop_solver._run.incumbent import Ints
from routeshop_solver._unit.plans.problem import Plan, Run, UnitProblem, plan_of

Floats = NDArray[np.float64]

FREE = 0
"""The event and the slot of all work in places that are not critical, which has no price."""


class Nodes(NamedTuple):
    """The last piece done, for each node in order of layers. Node 0 is the start."""

    place: Ints
    unit: Ints  # the number of pieces done in that place, with this one
    size: Ints
    start: Ints  # when the piece starts without delay
    room: Ints  # the largest delay with which the machine gets home in time
    priced: NDArray[np.bool_]  # whether the place is critical


class Arcs(NamedTuple):
    """In order of heads. `shift` is the delay that an arc adds, which is 0 for the first arc into each node."""

    tail: Ints
    head: Ints
    shift: Ints


class Path(NamedTuple):
    nodes: list[int]
    delays: list[int]
    events: Ints


@dataclass(frozen=True, eq=False)
class Events:
    """The priced events, and the slots that they take. Entry 0 of each array stands for FREE."""

    at: Ints  # [node, delay]; one past the last event where the delay is too large
    place: Ints
    unit: Ints
    time: Ints
    slot: Ints
    slot_event: Ints  # for each slot, one of its events


@dataclass(frozen=True, eq=False)
class PlanGraph:
    problem: UnitProblem
    tracked: list[int]  # the places that are done unit by unit
    nodes: Nodes
    arcs: Arcs
    layers: list[int]  # the first node of each layer after the start, and then the number of nodes

    @cached_property
    def events(self) -> Events:
        nodes = self.nodes
        delay = np.arange(nodes.room.max() + 1)
        in_time = delay <= nodes.room[:, None]
        node, late = np.nonzero(in_time & nodes.priced[:, None])
        times, time = np.unique(nodes.start[node] + late, return_inverse=True)
        units = int(nodes.unit.max()) + 1
        codes, event = np.unique(
            (nodes.place[node] * len(times) + time) * units + nodes.unit[node], return_inverse=True
        )
        _, slot_event, slot = np.unique(codes // units, return_index=True, return_inverse=True)
        at = np.where(in_time, FREE, len(codes) + 1)
        at[node, late] = event + 1
        place, time = np.divmod(codes // units, max(len(times), 1))
        columns = (place, codes % units, times[time], slot + 1, slot_event + 1)
        return Events(at, *(np.append(FREE, column) for column in columns))

    @cached_property
    def capacity(self) -> Ints:
        """How many machines each slot holds. FREE holds whatever comes."""
        capacity = np.array(self.problem.jobs)[self.events.place[self.events.slot_event]]
        capacity[FREE] = self.problem.machines * len(self.layers)
        return np.asarray(capacity)

    def slots(self, path: Path) -> Ints:
        return self.events.slot[path.events]

    def room(self, paths: Iterable[Path]) -> Ints:
        """What machines on these paths leave of each slot's capacity."""
        room = self.capacity.copy()
        for path in paths:
            room[self.slots(path)] -= 1
        return room

    def plan(self, path: Path) -> Plan:
        nodes = self.nodes
        pieces = nodes.place[path.nodes], nodes.start[path.nodes] + path.delays, nodes.size[path.nodes]
        return plan_of(map(Run, *(column.tolist() for column in pieces)))
