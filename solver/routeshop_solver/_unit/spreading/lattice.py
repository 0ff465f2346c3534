"""The cells of a graph of plans, or some of them, each linked to the cells that it is reached from."""

import math

import numpy as np

from routeshop_solver._run.incumbent import Ints
from routeshop_solver._unit.graphs.cells import Cells
from routeshop_solver._unit.graphs.graph import FREE, Floats, Path, PlanGraph
from routeshop_solver._unit.spreading.passes import Links, lightest_cells, share_out, weigh


class Lattice:
    def __init__(self, graph: PlanGraph, cells: Cells, some: Ints | None = None) -> None:
        """`some` cells must hold a whole path. Of the start's cells, the first stands for all."""
        self._graph, self._cells = graph, cells
        kept = np.zeros(len(cells.node), dtype=bool)
        kept[0] = kept[slice(cells.first_cell[1], None) if some is None else some] = True
        number, self._chosen = kept.cumsum() - 1, (chosen := np.flatnonzero(kept))
        self._node, self._event = cells.node[chosen], cells.event[chosen]
        self._delay = chosen - cells.first_cell[self._node]
        source, target = cells.links()
        # For a source that is not kept, the machine works in the node's last kept cell before it, and waits.
        linked = kept[target] & (self._node[number[source]] == cells.node[source])
        source, target = number[source[linked]], number[target[linked]]
        self._links = Links(
            graph.events.slot[self._event].astype(np.uint32),
            np.diff(self._node, prepend=-1) > 0,
            np.append(0, np.bincount(target, minlength=len(chosen)).cumsum()).astype(np.uint32),
            source[target.argsort(kind="stable")].astype(np.uint32),
            int(np.searchsorted(self._node, graph.layers[-2])),
        )
        self._sums, self._exponents = np.zeros((2, len(chosen))), np.zeros((2, len(chosen)), dtype=np.int64)
        self._chance = np.zeros(len(chosen))

    def lightest(self, prices: Floats, wait: float = 0.0) -> Path:
        """`prices` has one for each slot, and `wait` is that of each wait between two pieces of work."""
        cells = self._lightest_cells(prices, wait)
        events = self._event[cells]
        return Path(self._node[cells].tolist(), self._delay[cells].tolist(), events[events != FREE])

    def least_price(self, prices: Floats) -> float:
        return float(prices[self._graph.slots(self.lightest(prices))].sum())

    def loads(self, prices: Floats) -> tuple[float, Floats]:
        """Let a path be as likely as exp(−its price). Gives log Z, their sum, and the chance of taking each slot."""
        bits = prices / math.log(2)
        halvings = np.rint(bits)
        arguments = self._links, np.exp2(halvings - bits), halvings.astype(np.int64), self._sums, self._exponents
        total = weigh(*arguments)
        return math.log(total[0]) - total[1] * math.log(2), share_out(*arguments, total, self._chance)

    def likely(self, prices: Floats, least: float) -> "Lattice":
        """The cells with more than the `least` chance under these prices, and a lightest path."""
        self.loads(prices)
        kept = self._chance > least
        kept[self._lightest_cells(prices, 0.0)] = True
        return Lattice(self._graph, self._cells, self._chosen[kept])

    def _lightest_cells(self, prices: Floats, wait: float) -> Ints:
        if not np.isfinite(prices.sum()):
            raise ValueError("a price is not finite")
        cells = np.empty(len(self._cells.layers), dtype=np.int64)
        lightest_cells(self._links, prices, wait, self._sums, cells)
        return cells
