"""The LP over edges on HiGHS, with cuts as rows and only the promising edges as columns.

HiGHS is never believed: every bound is worked out again in integers, from its rounded duals, over all edges.
"""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from routeshop_solver._engines.lp import new_lp, solve_lp
from routeshop_solver._run.budget import Budget, UndecidedError
from routeshop_solver._run.incumbent import Ints
from routeshop_solver._tours.cuts import Cut, Edge, Floats, Point
from routeshop_solver._tours.heuristics import Order, length_of

Fixed = dict[Edge, bool]

_NEIGHBOURS = 6


@dataclass(frozen=True)
class Multipliers:
    """They prove that no tour of a case is shorter than `bound`."""

    scale: int
    degrees: list[int]
    cuts: list[tuple[Cut, int]]
    bound: int


class Relaxation:
    """Always feasible: column 0 satisfies every row alone at a high cost, and an edge is forced in by a reward.

    If the distances are not symmetric, edges are directed, and each place has one row for leaving and one for entering.
    """

    def __init__(self, distance: Ints, order: Order) -> None:
        self.distance, self.places = distance, len(distance)
        self.directed = not np.array_equal(distance, distance.T)
        self._ends = 1 if self.directed else 2  # by how many of its ends an edge can leave a set
        self.degree_rows = 2 * self.places // self._ends
        self.cuts: list[Cut] = []
        self._fixed: Fixed = {}
        self._column: dict[Edge, int] = {}
        self._tails = self._heads = np.zeros(0, dtype=np.int64)
        longest = length_of(distance, order) + int(distance.max())
        self._unit = max(1.0, longest / self.places / 1000)  # HiGHS's tolerances suit costs of moderate size
        self._high = 8 * longest / self._unit
        self._scale = max(1, min(1000 * self.places, 2**52 // longest))
        self._highs = new_lp(primal=False)
        rows, degree = np.arange(self.degree_rows, dtype=np.int32), np.full(self.degree_rows, float(self._ends))
        self._highs.addRows(self.degree_rows, degree, degree, 0, rows[:0], rows[:0], degree[:0])
        self._highs.addCol(self._high, 0, 1, self.degree_rows, rows, degree)
        count = min(_NEIGHBOURS + 1, self.places)
        every, near = np.arange(self.places).repeat(count), np.argpartition(distance, count - 1, axis=1)[:, :count]
        self._add_edges(np.append(every, order), np.append(near, (*order[1:], 0)))
        if self.directed:
            self._add_edges(np.argpartition(distance.T, count - 1, axis=1)[:, :count].ravel(), every)

    def add_cuts(self, cuts: Iterable[Cut]) -> bool:
        """Says whether any of them was new."""
        known = set(self.cuts)
        new = [cut for cut in dict.fromkeys(cuts) if cut not in known]
        for cut in new:
            values = np.append(cut.least, cut.coefficients(self.places, self._tails, self._heads, self.directed))
            used = np.flatnonzero(values).astype(np.int32)
            self._highs.addRow(cut.least, np.inf, len(used), used, values[used].astype(float))
        self.cuts += new
        return bool(new)

    def drop_slack_cuts(self) -> None:
        activity = np.array(self._highs.getSolution().row_value[self.degree_rows :])
        slack = activity > np.array([cut.least for cut in self.cuts]) + 0.01
        self._highs.deleteRows(int(slack.sum()), (self.degree_rows + np.flatnonzero(slack)).astype(np.int32))
        self.cuts = [cut for cut, drop in zip(self.cuts, slack, strict=True) if not drop]

    def fix(self, fixed: Fixed) -> None:
        for edge in {edge for edge, _ in fixed.items() ^ self._fixed.items()}:
            cost = self.distance.item(edge) / self._unit - self._high * fixed.get(edge, False)
            self._highs.changeColCost(self._column[edge], cost)
            self._highs.changeColBounds(self._column[edge], 0, float(fixed.get(edge, True)))
        self._fixed = fixed

    def value(self, budget: Budget) -> float:
        """Solve over the present rows and columns."""
        solve_lp(self._highs, budget)
        return float(self._highs.getObjectiveValue() + self._high * sum(self._fixed.values())) * self._unit

    def point(self) -> Point:
        use = np.array(self._highs.getSolution().col_value[1:])
        used = use > 1e-7
        return Point(self.places, self._tails[used], self._heads[used], use[used], self.directed)

    def price(self) -> tuple[Multipliers, bool]:
        """The proof that the last solution gives, and whether edges were added that could improve on it."""
        duals: Floats = np.rint(np.array(self._highs.getSolution().row_dual) * self._unit * self._scale)
        if np.abs(duals).sum() > 2.0**60:
            raise UndecidedError
        degrees, weights = np.split(duals.astype(np.int64), [self.degree_rows])
        cuts = [(cut, weight) for cut, weight in zip(self.cuts, weights.tolist(), strict=True) if weight > 0]
        reduced, ends = self._scale * self.distance, degrees.copy()
        for cut, weight in cuts:
            ends[cut.members] += weight
            reduced[cut.members[:, None], cut.members] += self._ends * weight
            reduced[cut.ends[0], cut.ends[1]] += cut.penalty * weight
        reduced -= ends[: self.places, None] + ends[-self.places :]
        tails, heads = np.nonzero(reduced < 0)
        is_edge = tails != heads if self.directed else tails < heads
        tails, heads = tails[is_edge], heads[is_edge]
        total = self._ends * sum(degrees.tolist()) + sum(cut.least * weight for cut, weight in cuts)
        total += sum(reduced[tails, heads].tolist())
        total += sum(used * reduced.item(edge) - min(reduced.item(edge), 0) for edge, used in self._fixed.items())
        multipliers = Multipliers(self._scale, degrees.tolist(), cuts, -(-total // self._scale))
        reduced[self._tails, self._heads] = 0
        best = np.argsort(reduced[tails, heads])[: 2 * self.places]
        return multipliers, self._add_edges(tails[best], heads[best])

    def _add_edges(self, tails: Ints, heads: Ints) -> bool:
        if not self.directed:
            tails, heads = np.minimum(tails, heads), np.maximum(tails, heads)
        pairs = zip(tails.tolist(), heads.tolist(), strict=True)
        new = [edge for edge in dict.fromkeys(pairs) if edge not in self._column and edge[0] != edge[1]]
        if not new:
            return False
        tails, heads = np.array(new).T
        in_cuts = np.array([cut.coefficients(self.places, tails, heads, self.directed) for cut in self.cuts])
        entering = self.degree_rows - self.places  # the row for entering place 0
        for edge, values in zip(new, in_cuts.reshape(-1, len(new)).T, strict=True):
            self._column[edge] = 1 + len(self._column)
            rows = np.array([edge[0], entering + edge[1], *(self.degree_rows + np.flatnonzero(values))], np.int32)
            entries = np.append([1.0, 1.0], values[values != 0])
            self._highs.addCol(self.distance.item(edge) / self._unit, 0, 1, len(rows), rows, entries)
        self._tails, self._heads = np.append(self._tails, tails), np.append(self._heads, heads)
        return True
