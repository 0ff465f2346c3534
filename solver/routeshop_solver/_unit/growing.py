"""Builds graphs of plans: all of them, a sample to search in, or the relaxation that a certificate is about."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from routeshop_solver._budget import Budget, UndecidedError
from routeshop_solver._incumbent import Ints
from routeshop_solver._unit.graph import Arcs, Nodes, PlanGraph
from routeshop_solver._unit.problem import Problem
from routeshop_solver._unit.scouts import Scouts
from routeshop_solver._unit.ways import NO_WAY, Flags, Ways

MAX_CELLS = 12_000_000
"""Arcs times delays. Past this a graph takes too much memory, and pricing too long."""


@dataclass(frozen=True)
class Question:
    """Is there a schedule that ends by `makespan`? It is `provable` if `ways` knows of every tour that matters."""

    problem: Problem
    ways: Ways
    makespan: int
    provable: bool

    @property
    def allowance(self) -> int:
        """The time that a machine has for travel and waiting."""
        return self.makespan - self.problem.work


class _Layer(NamedTuple):
    done: NDArray[np.int32]  # [node, place]: pieces done
    place: Ints
    travel: Ints  # the least with which the node is reached
    work: Ints


@dataclass
class Grower:
    """Grows a graph layer by layer.

    `pieces` has the sizes of each place's pieces. Those of `priced` places must be units. `scouts` thin each layer;
    without them, one of more than `width` nodes is given up on, unless the graph stays within `most_nodes`. `loose`
    places follow the weights rule of certificates.
    """

    question: Question
    pieces: Sequence[Sequence[int]]
    priced: Collection[int]
    width: int
    scouts: Scouts | None = None
    loose: Collection[int] = ()
    most_nodes: int = 0
    blurring: set[int] = field(default_factory=set, init=False)
    """The loose places that made some unit vague."""

    def __post_init__(self) -> None:
        places = self.question.problem.places
        self._distance = self.question.problem.distance
        self._counts = np.array([len(sizes) for sizes in self.pieces])
        self._sizes = np.zeros((places, self._counts.max() + 1), dtype=np.int64)
        for place, sizes in enumerate(self.pieces):
            self._sizes[place, 1 : len(sizes) + 1] = sizes
        self._is_priced, self._is_loose = np.zeros((2, places), dtype=bool)
        self._is_priced[list(self.priced)] = self._is_loose[list(self.loose)] = True

    def grow(self, budget: Budget) -> PlanGraph:
        zero = np.zeros(1, dtype=np.int64)
        layer = _Layer(np.zeros((1, len(self.pieces)), dtype=np.int32), zero, zero, zero)
        delays = 1 + self.question.allowance - int(self.question.ways.home(*self._open(layer))[0, 0])
        if self._counts.sum() * delays > MAX_CELLS:
            raise UndecidedError
        layers, arcs, cells, nodes, widest = [layer], [], 0, 0, 0
        for _ in range(self._counts.sum()):
            budget.check()
            layer, into = self._step(layer)
            layers.append(layer)
            arcs.append(into)
            cells += len(into.tail) * delays
            nodes, widest = nodes + len(layer.place), max(widest, len(layer.place))
            too_wide = self.scouts is None and widest > self.width and nodes > self.most_nodes
            if too_wide or cells > MAX_CELLS or not len(into.tail):
                raise UndecidedError
        return self._assemble(layers, arcs)

    def _open(self, layer: _Layer) -> tuple[Flags, Flags]:
        """The places not yet visited, and those begun but not finished."""
        left, begun = layer.done < self._counts, layer.done > 0
        return left & ~begun, left & begun

    def _step(self, layer: _Layer) -> tuple[_Layer, Arcs]:
        unvisited, pending = self._open(layer)
        travel = layer.travel[:, None] + self._distance[layer.place]
        spare = self.question.allowance - travel - self.question.ways.home(unvisited, pending)
        tail, place = np.nonzero((spare >= 0) & (unvisited | pending))
        if self.loose:
            here = layer.place[tail]
            passed = self._distance[here] + self._distance[place] == self._distance[here, place, None]
            passed[np.arange(len(place)), place] = False
            direct = ~(passed & unvisited[tail] & self._is_loose).any(axis=1)
            tail, place = tail[direct], place[direct]
        travel = travel[tail, place]

        states = np.empty((len(tail), len(self.pieces) + 1), dtype=np.int32)
        states[:, :-1], states[:, -1] = layer.done[tail], place
        states[np.arange(len(tail)), place] += 1
        keys = states.view(f"V{states.shape[1] * states.itemsize}").ravel()
        order = np.lexsort((travel, keys))
        keys = keys[order]
        fresh = np.ones(len(keys), dtype=bool)
        fresh[1:] = keys[1:] != keys[:-1]
        if self.scouts is not None and len(tail):
            head, heads = fresh.cumsum() - 1, np.full(spare.shape, -1)
            heads[tail[order], place[order]] = head
            kept = self.scouts.step(heads, spare)[head]
            order, fresh = order[kept], fresh[kept]
        head, best = fresh.cumsum() - 1, order[fresh]
        done, place = states[best, :-1], place[best]
        work = layer.work[tail[best]] + self._sizes[place, done[np.arange(len(best)), place]]
        return _Layer(done, place, travel[best], work), Arcs(tail[order], head, travel[order] - travel[best][head])

    def _assemble(self, layers: list[_Layer], arcs: list[Arcs]) -> PlanGraph:
        """Number the nodes through, and drop what no path to the end uses."""
        first = np.cumsum([0, *(len(layer.place) for layer in layers)])
        every = _Layer(*map(np.concatenate, zip(*layers, strict=True)))
        room = np.full(first[-1], -1)
        room[first[-2] :] = self.question.allowance - layers[-1].travel - self._distance[layers[-1].place, 0]
        arcs = [Arcs(into.tail + first[k], into.head + first[k + 1], into.shift) for k, into in enumerate(arcs)]
        for into in reversed(arcs):
            np.maximum.at(room, into.tail, room[into.head] - into.shift)
        if room[0] < 0:
            raise UndecidedError
        tail, head, shift = map(np.concatenate, zip(*arcs, strict=True))
        used, alive = room[head] >= shift, room >= 0
        number = np.append(0, alive.cumsum())
        every, room = _Layer._make(column[alive] for column in every), room[alive]
        unit = every.done[np.arange(len(room)), every.place].astype(np.int64)
        size = self._sizes[every.place, unit]
        nodes = Nodes(every.place, unit, size, every.travel + every.work - size, room, self._priced_from(every, room))
        arcs_used = Arcs(number[tail[used]], number[head[used]], shift[used])
        return PlanGraph(self.question.problem, nodes, arcs_used, number[first[1:]].tolist())

    def _priced_from(self, every: _Layer, room: Ints) -> Ints:
        """While a machine could still go back to a loose place, its clock is unsure, so its work has no price."""
        least = np.where(self._is_priced[every.place], 0, NO_WAY)
        least[0] = NO_WAY
        if self.loose:
            priced = np.flatnonzero(least == 0)
            layer = _Layer._make(column[priced] for column in every)
            again = self.question.ways.again(*self._open(layer), layer.place)
            spare = self.question.allowance - layer.travel[:, None] - again
            blurs = (spare >= 0) & (layer.done > 0) & self._is_loose
            least[priced] = np.where(blurs, spare + 1, 0).max(axis=1)
            self.blurring = set(np.flatnonzero(blurs.any(axis=0)).tolist())
        return least
