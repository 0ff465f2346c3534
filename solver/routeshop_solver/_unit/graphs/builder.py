"""Builds the graph of all plans that end by a makespan, or of a sample of them, a layer at a time."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from routeshop_solver._run.budget import Budget, UndecidedError
from routeshop_solver._run.incumbent import Ints
from routeshop_solver._unit.graphs.graph import Arcs, Nodes, PlanGraph
from routeshop_solver._unit.graphs.ways_home import Flags, WaysHome
from routeshop_solver._unit.plans.problem import UnitProblem

MAX_CELLS = 12_000_000
"""Arcs times delays. A graph of this size takes about 1 GB."""
_TASTES, _FAVOURITES = 48, 16
"""With a third as many nodes, a sample misses the optimum of one more instance of the `medium` tier."""


class Size(NamedTuple):
    """The largest graph worth building: at most `width` nodes in each layer, or else `mean_width` on average."""

    width: int
    mean_width: int
    units: int  # the most jobs in a tracked place


class _Layer(NamedTuple):
    done: NDArray[np.int32]  # [node, place]: pieces done
    place: Ints
    travel: Ints  # the least with which the node is reached
    work: Ints


def build_graph(problem: UnitProblem, ways: WaysHome, makespan: int, size: Size, budget: Budget) -> PlanGraph:
    """Gives up if the graph is larger than `size`, or has no path.

    A place is *tracked*, and done unit by unit, if it is critical or a machine has time to leave it and come back.
    Any other place is done in one piece.
    """
    jobs = np.array(problem.jobs)
    tracked = (jobs > 0) & ((jobs < problem.machines) | ways.revisited(makespan - problem.work))
    if (jobs[tracked] > size.units).any():
        raise UndecidedError
    pieces = [[1] * count if own or not count else [count] for count, own in zip(problem.jobs, tracked, strict=True)]
    return _Builder(problem, ways, makespan - problem.work, pieces).build(size, budget)


def sample_graph(
    problem: UnitProblem, ways: WaysHome, makespan: int, rng: "np.random.Generator", budget: Budget
) -> PlanGraph:
    """Some of the plans, so it serves to find a schedule and never to refute one.

    Each of some random *tastes* ranks the nodes of a layer by the work done, and keeps its favourites. A taste is the
    same in all layers, so what it keeps in one leads on to what it keeps in the next.
    """
    few, pieces = problem.machines // 2 + 1, []
    for count, is_revisited in zip(problem.jobs, ways.revisited(makespan - problem.work), strict=True):
        if count < problem.machines or (is_revisited and count <= 2 * few):
            pieces.append([1] * count)
        else:
            pieces.append([*[1] * few, count - 2 * few, *[1] * few] if is_revisited else [count])
    tastes = rng.normal(size=(problem.places, _TASTES)) / np.maximum([[len(own)] for own in pieces], 1)

    def favourites(layer: _Layer) -> Flags:
        kept = np.full(len(layer.place), len(layer.place) <= _TASTES * _FAVOURITES)
        if not kept.all():
            ranks = np.einsum("np,pt->tn", layer.done, tastes) + 0.01 * rng.random(len(kept))
            kept[ranks.argpartition(_FAVOURITES)[:, :_FAVOURITES]] = True
        return kept

    size = Size(_TASTES * _FAVOURITES, 0, 0)
    return _Builder(problem, ways, makespan - problem.work, pieces).build(size, budget, favourites)


class _Builder:
    def __init__(self, problem: UnitProblem, ways: WaysHome, allowance: int, pieces: list[list[int]]) -> None:
        """`pieces` has the sizes of the pieces of work in each place, in the order in which they are done."""
        self._problem, self._ways, self._allowance = problem, ways, allowance
        self._pieces = np.array([len(own) for own in pieces])
        self._sizes = np.zeros((len(pieces), 1 + self._pieces.max()), dtype=np.int64)  # [place, pieces done with it]
        for row, own in zip(self._sizes, pieces, strict=True):
            row[1 : 1 + len(own)] = own

    def build(self, size: Size, budget: Budget, keep: Callable[[_Layer], Flags] | None = None) -> PlanGraph:
        zero, depth = np.zeros(1, dtype=np.int64), int(self._pieces.sum())
        layer = _Layer(np.zeros((1, self._problem.places), dtype=np.int32), zero, zero, zero)
        delays = 1 + self._allowance - int(self._ways.travel_left(*self._open(layer), budget)[0, 0])
        if depth * delays > MAX_CELLS:
            raise UndecidedError
        layers, arcs, cells, nodes, widest = [layer], [], 0, 0, 0
        for _ in range(depth):
            layer, into = self._next_layer(layer, budget)
            if keep is not None:
                layer, into = _thinned(layer, into, keep(layer))
            layers.append(layer)
            arcs.append(into)
            cells += len(into.tail) * delays
            nodes, widest = nodes + len(layer.place), max(widest, len(layer.place))
            too_wide = widest > size.width and nodes > size.mean_width * depth
            if too_wide or cells > MAX_CELLS or not len(into.tail):
                raise UndecidedError
        return self._assemble(layers, arcs)

    def _open(self, layer: _Layer) -> tuple[Flags, Flags]:
        """The places not yet visited, and those begun but not finished."""
        left, begun = layer.done < self._pieces, layer.done > 0
        return left & ~begun, left & begun

    def _next_layer(self, layer: _Layer, budget: Budget) -> tuple[_Layer, Arcs]:
        """Do one more piece, wherever that leaves time to finish. Moves that end in the same state share a node."""
        budget.check()
        unvisited, pending = self._open(layer)
        travel = layer.travel[:, None] + self._problem.distance[layer.place]
        in_time = self._ways.travel_left(unvisited, pending, budget) <= self._allowance - travel
        tail, place = np.nonzero(in_time & (unvisited | pending))
        travel = travel[tail, place]

        states = np.empty((len(tail), self._problem.places + 1), dtype=np.int32)
        states[:, :-1], states[:, -1] = layer.done[tail], place
        states[np.arange(len(tail)), place] += 1
        keys = states.view(f"V{states.shape[1] * states.itemsize}").ravel()
        order = np.lexsort((travel, keys))
        keys = keys[order]
        fresh = np.ones(len(keys), dtype=bool)
        fresh[1:] = keys[1:] != keys[:-1]
        head, best = fresh.cumsum() - 1, order[fresh]
        work = layer.work[tail[best]] + self._sizes[place[best], states[best, place[best]]]
        following = _Layer(states[best, :-1], place[best], travel[best], work)
        return following, Arcs(tail[order], head, travel[order] - travel[best][head])

    def _assemble(self, layers: list[_Layer], arcs: list[Arcs]) -> PlanGraph:
        """Number the nodes through, and drop what no path to the end uses."""
        first = np.cumsum([0, *(len(layer.place) for layer in layers)])
        every = _Layer(*map(np.concatenate, zip(*layers, strict=True)))
        room = np.full(first[-1], -1)
        room[first[-2] :] = self._allowance - layers[-1].travel - self._problem.distance[layers[-1].place, 0]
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
        priced = (unit > 0) & (np.array(self._problem.jobs) < self._problem.machines)[every.place]
        nodes = Nodes(every.place, unit, size, every.travel + every.work - size, room, priced)
        arcs_used = Arcs(number[tail[used]], number[head[used]], shift[used])
        tracked = np.flatnonzero(self._sizes.max(axis=1) == 1).tolist()
        return PlanGraph(self._problem, tracked, nodes, arcs_used, number[first[1:]].tolist())


def _thinned(layer: _Layer, into: Arcs, kept: Flags) -> tuple[_Layer, Arcs]:
    used = kept[into.head]
    arcs = Arcs(into.tail[used], (kept.cumsum() - 1)[into.head[used]], into.shift[used])
    return _Layer._make(column[kept] for column in layer), arcs
