"""A graph of plans laid out for passes over all delays at once.

A *cell* is a node with a delay. The cells lie in one flat array, node after node, and all of them can be reached.
Waiting leads from a cell to the later ones of its node. One running minimum or sum over a layer does that for all its
nodes, once each node has been moved far from the last by its `rank` times a large offset.
"""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from routeshop_solver._run.incumbent import Ints
from routeshop_solver._unit.graphs.graph import PlanGraph


class Layer(NamedTuple):
    """The first arc into a node reaches all its cells. The other arcs are few, and reach those from their shift on."""

    cells: slice
    source: Ints
    other_source: Ints
    other_target: Ints  # counted from the layer's first cell


class Cells:
    def __init__(self, graph: PlanGraph) -> None:
        (tail, head, shift), delays = graph.arcs, graph.nodes.room + 1
        self.first_cell = first_cell = np.append(0, delays.cumsum())
        self.first_arc = np.searchsorted(head, np.arange(len(delays) + 1))
        self.node, delay = _ragged(delays)
        self.event = graph.events.at[self.node, delay]
        self.rank = self.node - np.append(0, graph.layers)[np.searchsorted(graph.layers, self.node, side="right")]
        source = first_cell[np.append(0, tail[self.first_arc[1:-1]])[self.node]] + delay
        others = np.flatnonzero(head[1:] == head[:-1]) + 1
        arc, delay = _ragged(delays[head[others]] - shift[others])
        other_source = first_cell[tail[others]][arc] + delay
        other_target = (first_cell[head] + shift)[others][arc] + delay
        cuts, other_cuts = first_cell[graph.layers], np.searchsorted(head[others][arc], graph.layers)
        self.layers = [
            Layer(slice(low, high), source[low:high], other_source[a:b], other_target[a:b] - low)
            for (low, high), (a, b) in zip(pairwise(cuts.tolist()), pairwise(other_cuts.tolist()), strict=True)
        ]

    def links(self) -> tuple[Ints, Ints]:
        """The source and the target of every move from cell to cell."""
        sources = [part for layer in self.layers for part in (layer.source, layer.other_source)]
        targets = [
            part
            for cells, *_, other_target in self.layers
            for part in (np.arange(cells.start, cells.stop), other_target + cells.start)
        ]
        return np.concatenate(sources), np.concatenate(targets)


def _ragged(lengths: Ints) -> tuple[Ints, Ints]:
    """The row and the column of each entry, for rows of these lengths."""
    row = np.arange(len(lengths)).repeat(lengths)
    return row, np.arange(len(row)) - (lengths.cumsum() - lengths)[row]
