"""Branch and price, for where the LP falls short. The tree of a refutation is the weights rule's."""

from typing import Any

import numpy as np

from routeshop_solver._budget import Budget, UndecidedError
from routeshop_solver._unit.graph import Floats, PlanGraph
from routeshop_solver._unit.packing import Packing, Shares, Split, Weights

Tree = list[dict[str, Any]]

_MAX_DEPTH = 40
_FRACTIONAL = 1e-4


def branch(packing: Packing, leaves: int, budget: Budget, hint: Floats | None = None) -> Tree | Shares:
    """A tree with at most so many leaves that refutes the graph, or shares that no split tells from whole machines."""
    tree: Tree = []

    def refute(depth: int, hint: Floats | None) -> Shares | None:
        outcome = packing.solve(budget, hint)
        if isinstance(outcome, Weights):
            tree.append(leaf(packing.graph, outcome))
            return None
        split = _split(packing.graph, outcome)
        if split is None:
            return outcome
        if depth == _MAX_DEPTH or len(tree) + 3 > 2 * leaves:
            raise UndecidedError
        tree.append({"place": split.place, "unit": split.unit, "by": split.by, "at_most": split.at_most})
        for sign in (1, -1):
            packing.push(split._replace(sign=sign))
            try:
                if (shares := refute(depth + 1, None)) is not None:
                    return shares
            finally:
                packing.pop()
        return None

    return refute(0, hint) or tree


def leaf(graph: PlanGraph, weights: Weights) -> dict[str, Any]:
    weighted = np.flatnonzero(weights.slots)
    event = graph.events.slot_event[weighted]
    slots = np.transpose([graph.events.place[event], graph.events.time[event], weights.slots[weighted]])
    return {"slots": slots.tolist(), "splits": weights.splits.tolist()}


def _split(graph: PlanGraph, shares: Shares) -> Split | None:
    """A fractional count. Those with a long pause after them come first: they count the machines on a whole route."""
    events, nodes = graph.events, graph.nodes
    flow = np.zeros(len(events.slot))
    for path, machines in zip(shares.paths, shares.machines, strict=True):
        flow[path.events] += machines
    vague_places = nodes.place[1:][nodes.priced_from[1:] > 0]
    used = np.flatnonzero((flow > 0) & ~np.isin(events.place, vague_places))
    used = used[np.lexsort((events.time[used], events.unit[used], events.place[used]))]
    # Each unit is done by all machines, so a running sum starts every unit at a multiple of their number.
    count = flow[used].cumsum() % graph.problem.machines
    doubt = np.abs(count - np.rint(count))[:-1]
    if not (doubt > _FRACTIONAL).any():
        return None
    pause = np.diff(events.time[used]).clip(1, 2 * events.at.shape[1])
    best = np.where(doubt > _FRACTIONAL, doubt * pause / graph.capacity[events.slot[used[:-1]]], 0).argmax()
    event = used[best]
    return Split(int(events.place[event]), int(events.unit[event]), int(events.time[event]), int(count[best]))
