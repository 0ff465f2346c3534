"""The LP of a walk: a flow from its start to its end that enters every cut that it has to.

Another walk changes only the bounds of rows, so one LP serves all and restarts from its last basis. HiGHS is never
believed: its duals are rounded to integers, which are tested against every arc.
"""

import numpy as np
from numpy.typing import NDArray

from routeshop_solver._crowding.walks.pool import Flags, Leaf, Pool, Walks, entries_needed
from routeshop_solver._crowding.walks.separation import light_cuts
from routeshop_solver._engines.lp import new_lp, solve_lp
from routeshop_solver._run.budget import Budget, UndecidedError
from routeshop_solver._run.incumbent import Ints

Floats = NDArray[np.float64]

_NEIGHBOURS = 6
_SCALES = (1, 2, 4, 12, 120, 5040)
_TOLERANCE = 1e-6
_IDLE_SOLVES = 60
_PATIENCE = 3
"""Rounds of new cuts that may leave the value as it is. Where walks tie, there could be hundreds."""


class Relaxation:
    """The rows are the places and then the cuts. Each cut has a costly column by which it may pass its upper bound."""

    def __init__(self, pool: Pool) -> None:
        self._pool, self._distance, self._places = pool, pool.distance, len(pool.distance)
        self._unit = max(1.0, self._distance.max() / 10**6)  # HiGHS's tolerances suit costs of moderate size
        self._highs = new_lp(primal=False)
        self.work = 0
        self._rows: list[int] = []
        self._solved, self._last_used = 0, np.zeros(0, dtype=np.int64)
        self._inside: Flags = np.zeros((self._places, 0), dtype=bool)
        self._tails = self._heads = np.zeros(0, dtype=np.int64)  # a column that is no arc is a loop at the depot
        self._bounds: Floats = np.zeros((2, self._places))
        none = np.zeros(0, dtype=np.int32)
        self._highs.addRows(self._places, self._bounds[0], self._bounds[1], 0, none, none, np.zeros(0))
        near = np.zeros(self._distance.shape, dtype=bool)
        np.put_along_axis(near, self._distance.argsort(axis=1, kind="stable")[:, : _NEIGHBOURS + 1], True, axis=1)
        near[0] = True
        np.fill_diagonal(near, False)
        self._add_arcs(*np.nonzero(near | near.T))
        self.add_cuts([pool.cut([place]) for place in range(self._places)])

    def add_cuts(self, cuts: list[int]) -> bool:
        """Says whether any of them was new."""
        known = set(self._rows)
        new = [cut for cut in dict.fromkeys(cuts) if cut not in known]
        for cut in new:
            inside = self._pool.cuts[cut]
            arcs = np.flatnonzero(inside[self._heads] & ~inside[self._tails]).astype(np.int32)
            self._highs.addRow(0, np.inf, len(arcs), arcs, np.ones(len(arcs)))
            row = np.array([self._places + len(self._rows)], dtype=np.int32)
            self._highs.addCol(4 * self._distance.max() / self._unit, 0, np.inf, 1, row, -np.ones(1))
            self._rows.append(cut)
        if new:
            self._inside = np.column_stack([self._inside, *(self._pool.cuts[cut] for cut in new)])
            self._tails, self._heads = (np.append(ends, [0] * len(new)) for ends in (self._tails, self._heads))
            self._bounds = np.hstack([self._bounds, np.tile([[0], [np.inf]], len(new))])
            self._last_used = np.append(self._last_used, [self._solved] * len(new))
        return bool(new)

    def drop_idle_cuts(self) -> None:
        """Keep the LP small. Every place keeps its own cut."""
        idle = np.flatnonzero(self._last_used < self._solved - _IDLE_SOLVES)
        idle = idle[idle >= self._places]
        if len(idle) > self._places // 2:
            rows, columns = self._places + idle, np.flatnonzero(self._tails == self._heads)[idle]
            self._highs.deleteRows(len(rows), rows.astype(np.int32))
            self._highs.deleteCols(len(columns), columns.astype(np.int32))
            self._rows, self._last_used = np.delete(self._rows, idle).tolist(), np.delete(self._last_used, idle)
            self._inside, self._bounds = np.delete(self._inside, idle, axis=1), np.delete(self._bounds, rows, axis=1)
            self._tails, self._heads = np.delete(self._tails, columns), np.delete(self._heads, columns)

    def value(self, walk: Walks, forced: dict[int, int], budget: Budget) -> float:
        """Solve over the present rows and columns. `forced` is as in a leaf."""
        bounds = np.zeros_like(self._bounds)
        bounds[:, walk.end[0]] += 1
        bounds[:, walk.start[0]] -= 1
        bounds[0, self._places :], bounds[1, self._places :] = entries_needed(self._inside, walk)[0], np.inf
        for cut, entries in forced.items():
            bounds[int(entries == 1), self._places + self._rows.index(cut)] = entries
        for row in np.flatnonzero((bounds != self._bounds).any(axis=0)).tolist():
            self._highs.changeRowBounds(row, bounds.item(0, row), bounds.item(1, row))
        self._bounds = bounds
        solve_lp(self._highs, budget)
        size = len(self._tails) + self._highs.getNumNz() // 20
        self.work += 200 + size * (15 + self._highs.getInfo().simplex_iteration_count) // 30
        return float(self._highs.getObjectiveValue() * self._unit)

    def solve(self, walk: Walks, forced: dict[int, int], budget: Budget) -> tuple[int, Floats]:
        """The least length of the walk in this case, rounded up, and the flow between each two places."""
        required = walk.through[0].copy()
        required[[walk.start[0], walk.end[0]]] = True
        best, patience = -np.inf, _PATIENCE
        while True:
            value, solution = self.value(walk, forced, budget), self._highs.getSolution()
            flow = np.zeros(self._distance.shape)
            flow[self._tails, self._heads] = solution.col_value
            flow[0, 0] = 0
            closed = flow.copy()
            closed[walk.end[0], walk.start[0]] += 1
            duals = np.array(solution.row_dual) * self._unit
            self._solved += 1
            self._last_used[duals[self._places :] != 0] = self._solved
            best, patience = max(best, value), _PATIENCE if value > best + _TOLERANCE else patience - 1
            self.work += 15 * self._places
            if patience > 0 and self.add_cuts([self._pool.cut(places) for places in light_cuts(closed, required)]):
                continue
            reduced = self._reduced(1, duals[: self._places], duals[self._places :])
            reduced[self._tails, self._heads] = 0
            cheap = np.flatnonzero(reduced < -_TOLERANCE * self._unit)
            if not len(cheap):
                return int(np.ceil(value - 10 * _TOLERANCE * self._unit)), flow
            self._add_arcs(
                *np.divmod(cheap[reduced.flat[cheap].argsort(kind="stable")[: 2 * self._places]], self._places)
            )

    def leaf(self, forced: dict[int, int]) -> Leaf:
        """The duals of the last solution as integers, at the least scale that loses nothing, or else a large one."""
        duals = np.array(self._highs.getSolution().row_dual) * self._unit
        noise = 1e-4 + 1e-13 * np.abs(duals).max()
        scale = next((s for s in _SCALES if np.abs(s * duals - np.rint(s * duals)).max() < noise), _SCALES[-1])
        if scale * (self._distance.max() + 2 * np.abs(duals).sum()) > 2.0**51:
            raise UndecidedError  # the pool adds in doubles
        potentials, weights = np.split(np.floor(scale * duals + noise).astype(np.int64), [self._places])
        weights[(weights < 0) & np.isinf(self._bounds[1, self._places :])] = 0
        length = self._reduced(scale, np.zeros_like(potentials), weights).astype(np.int64)
        for _ in range(self._places + 1):  # rounding can break an arc's inequality, and lower potentials mend it
            lowered = (potentials[:, None] + length).min(axis=0)
            if (lowered == potentials).all():
                used = {self._rows[row]: weights.item(row) for row in np.flatnonzero(weights)}
                return Leaf(scale, potentials - potentials[0], used, forced)
            potentials = lowered
        raise UndecidedError

    def _reduced(self, scale: int, potentials: Floats | Ints, weights: Floats | Ints) -> Floats:
        inside = self._inside[:, weights != 0].astype(float)
        tolls = (1 - inside) @ (inside * weights[weights != 0]).T
        return np.asarray(scale * self._distance + potentials[:, None] - potentials - tolls)

    def _add_arcs(self, tails: Ints, heads: Ints) -> None:
        for tail, head in zip(tails.tolist(), heads.tolist(), strict=True):
            entered = self._places + np.flatnonzero(self._inside[head] & ~self._inside[tail])
            rows, values = np.append([tail, head], entered).astype(np.int32), np.ones(2 + len(entered))
            values[0] = -1
            self._highs.addCol(self._distance.item(tail, head) / self._unit, 0, np.inf, len(rows), rows, values)
        self._tails, self._heads = np.append(self._tails, tails), np.append(self._heads, heads)
