"""The lightest path of a graph of plans under given prices, found a layer at a time for all delays at once."""

from itertools import pairwise

import numpy as np

from routeshop_solver._incumbent import Ints
from routeshop_solver._unit.graph import FREE, Floats, Path, PlanGraph


class Pricer:
    """A *cell* is a node with a delay. The cells lie in one flat array, node after node, and all can be reached."""

    def __init__(self, graph: PlanGraph) -> None:
        (tail, head, shift), delays = graph.arcs, graph.nodes.room + 1
        first_cell = np.append(0, delays.cumsum())
        first_arc = np.searchsorted(head, np.arange(len(delays) + 1))
        node, delay = _ragged(delays)
        self._event = graph.events.at[node, delay]
        self._rank = node - np.append(0, graph.layers)[np.searchsorted(graph.layers, node, side="right")]
        self._worked, self._waited, self._offset = np.zeros((3, len(node)))
        # The first arc into a node reaches all its cells. The others are few, and reach those from their shift on.
        source = first_cell[np.append(0, tail[first_arc[1:-1]])[node]] + delay
        others = np.flatnonzero(head[1:] == head[:-1]) + 1
        arc, delay = _ragged(delays[head[others]] - shift[others])
        other_source = first_cell[tail[others]][arc] + delay
        other_target = (first_cell[head] + shift)[others][arc] + delay
        cuts = first_cell[graph.layers]
        self._layers = [
            (source[low:high], other_source[a:b], other_target[a:b] - low, slice(low, high))
            for (low, high), (a, b) in zip(pairwise(cuts.tolist()), pairwise(_cuts(other_target, cuts)), strict=True)
        ]
        self._node, self._first_cell, self._first_arc = node, first_cell.tolist(), first_arc.tolist()
        self._tail, self._shift = tail.tolist(), shift.tolist()

    def lightest(self, prices: Floats) -> tuple[float, Path]:
        """`prices` has one for each event. The weight is exact if they are integers of up to about 10**7."""
        worked, waited = self._worked, self._waited
        # Waiting is a running minimum within each node. With each node far below the last, one pass does them all.
        offset = np.multiply(self._rank, -2 * len(self._layers) * np.abs(prices).max(), out=self._offset)
        np.add(prices.take(self._event), offset, out=worked)
        for source, other_source, other_target, cells in self._layers:
            reached = waited.take(source)
            if len(other_source):
                np.minimum.at(reached, other_target, waited.take(other_source))
            worked[cells] += reached
            np.subtract(np.minimum.accumulate(worked[cells]), offset[cells], out=waited[cells])
        end = cells.start + int(waited[cells].argmin())
        return waited.item(end), self._trace(end)

    def _trace(self, cell: int) -> Path:
        nodes, delays, cells = [], [], []
        waited, first_cell, tail, shift = self._waited.item, self._first_cell, self._tail, self._shift
        node = self._node.item(cell)
        delay = cell - first_cell[node]
        while node:
            first = first_cell[node]
            if delay and waited(first + delay - 1) == waited(first + delay):
                delay = int(self._worked[first : first + delay + 1].argmin())
            nodes.append(node)
            delays.append(delay)
            cells.append(first + delay)
            arc, end = self._first_arc[node], self._first_arc[node + 1]
            if end > arc + 1:
                possible = (a for a in range(arc, end) if shift[a] <= delay)
                arc = min((waited(first_cell[tail[a]] + delay - shift[a]), a) for a in possible)[1]
            node, delay = tail[arc], delay - shift[arc]
        events = self._event[cells]
        return Path(nodes[::-1], delays[::-1], events[events != FREE])


def _ragged(lengths: Ints) -> tuple[Ints, Ints]:
    """The row and the column of each entry, for rows of these lengths."""
    row = np.arange(len(lengths)).repeat(lengths)
    return row, np.arange(len(row)) - (lengths.cumsum() - lengths)[row]


def _cuts(targets: Ints, cuts: Ints) -> list[int]:
    """Where each layer begins among targets that are in order of their nodes."""
    return list(np.searchsorted(np.maximum.accumulate(targets), cuts).tolist())
