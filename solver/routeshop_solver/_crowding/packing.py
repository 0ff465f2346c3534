"""How many machines fit on the paths of a graph, in fractions, and cases on their counts where that is not enough.

The LP has a column for each path, and gains them by column generation on HiGHS. Its duals are the prices.
"""

import math
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from itertools import compress
from typing import Generic, NamedTuple

import numpy as np

from routeshop_solver._crowding.half import Floats
from routeshop_solver._crowding.prices import TOLERANCE, AnyPath, Case, Plans
from routeshop_solver._crowding.question import Node
from routeshop_solver._crowding.walks.pool import Flags
from routeshop_solver._engines.lp import new_lp, solve_lp
from routeshop_solver._run.budget import Budget, UndecidedError

FRACTIONAL = 1e-4
"""A count of machines that is further than this from an integer is worth a split."""
_SMOOTHING = 0.7
_COLUMNS_A_ROUND = 5
_BUMP = 0.05
_MOST_CASES = 40


@dataclass(frozen=True)
class Shares(Generic[AnyPath]):
    """Fractions of machines on each path. They fit, and add up to all machines."""

    paths: list[AnyPath]
    machines: Floats

    def flow(self, events: int) -> Floats:
        """How many machines do each of so many events."""
        flow = np.zeros(events)
        for path, machines in zip(self.paths, self.machines, strict=True):
            flow[path.events] += machines
        return flow


class Split(NamedTuple):
    """An inner node of a certificate's tree, and the events that it counts."""

    node: Node
    counted: Flags


class Packing(Generic[AnyPath]):
    """Maximises the number of machines. Row 0 counts them, the slots have the next rows, and the cases the last.

    It gives up once the simplex method has run `solves` times. `recheck` looks at paths on which the machines fit.
    If it tightens the graph so as to lose any of them, it returns a test for the paths that are left.
    """

    def __init__(
        self,
        plans: Plans[AnyPath],
        solves: float = math.inf,
        recheck: Callable[[list[AnyPath]], Callable[[AnyPath], bool] | None] = lambda _: None,
    ) -> None:
        self._plans, self._solves, self._recheck = plans, solves, recheck
        self._paths: dict[bytes, AnyPath] = {}  # by their events, in the order of the columns
        self._cases: list[Case] = []
        self._capacity = np.append(plans.machines, plans.capacity[1:])
        self._highs, self.work = new_lp(primal=True), 0
        rows, none = len(self._capacity), np.zeros(0, dtype=np.int32)
        self._highs.addRows(rows, np.full(rows, -np.inf), self._capacity.astype(float), 0, none, none, np.zeros(0))

    def add(self, paths: Iterable[AnyPath]) -> bool:
        """Add columns for the paths that are new, and say whether any was."""
        before = len(self._paths)
        for path in paths:
            if (key := path.events.tobytes()) not in self._paths:
                self._paths[key], column = path, self._column(path)
                rows = np.flatnonzero(column).astype(np.int32)
                self._highs.addCol(-1, 0, np.inf, len(rows), rows, column[rows])
        return len(self._paths) > before

    def branch(
        self, split_of: Callable[[Shares[AnyPath]], Split | None], leaves: int, budget: Budget
    ) -> list[Node] | Shares[AnyPath]:
        """A tree of at most so many leaves that refutes the graph, or the shares of the case where it was given up."""
        outcome = self.solve(budget)
        if not isinstance(outcome, Shares):
            return [outcome]
        if leaves < 2 or len(self._cases) == _MOST_CASES or (split := split_of(outcome)) is None:
            return outcome
        tree, counts, at_most = [split.node], split.counted.astype(np.int64), split.node["at_most"]
        for case in (Case(counts, at_most), Case(-counts, -at_most - 1)):
            self._cases.append(case)
            values = np.array([self._entry(path, case) for path in self._paths.values()])
            self._highs.addRow(-np.inf, 0, len(values), np.arange(len(values), dtype=np.int32), values)
            below = self.branch(split_of, leaves - max(1, len(tree) // 2), budget)
            self._cases.pop()
            self._highs.deleteRows(1, np.array([len(self._capacity) + len(self._cases)], dtype=np.int32))
            if isinstance(below, Shares):
                return below
            tree += below
        return tree

    def solve(self, budget: Budget, hint: Floats | None = None) -> Node | Shares[AnyPath]:
        """A leaf, or shares. `hint` has prices to begin with. The duals are smoothed towards the best seen."""
        plans, enough = self._plans, self._plans.machines - TOLERANCE
        most, centre = (np.inf, None) if hint is None else self._bound(hint)[:2]
        if centre is not None and most < enough and (leaf := plans.refutation(centre, self._cases)):
            return leaf
        while True:
            shares, duals = self._optimum(budget)
            if shares.sum() >= enough:
                used = list(compress(self._paths.values(), shares > TOLERANCE))
                if (is_left := self._recheck(used)) is None:
                    return Shares(used, shares[shares > TOLERANCE])
                self._keep(is_left)
                continue
            for prices in [duals] if centre is None else [_SMOOTHING * centre + (1 - _SMOOTHING) * duals, duals]:
                bound, scaled, path = self._bound(prices)
                if bound < most:
                    most, centre = bound, scaled
                    if most < enough and (leaf := plans.refutation(centre, self._cases)):
                        return leaf
                if self.add(self._improving(path, prices, duals)):
                    break
            else:
                raise UndecidedError

    def _entry(self, path: AnyPath, case: Case) -> float:
        """A case's row is made homogeneous, so that no machines at all is always feasible."""
        return int(case.counts[path.events].sum()) - case.limit / self._plans.machines

    def _column(self, path: AnyPath) -> Floats:
        slots = np.bincount(self._plans.slot[path.events], minlength=len(self._capacity))
        return np.concatenate([[1.0], slots[1:], [self._entry(path, case) for case in self._cases]])

    def _keep(self, is_left: Callable[[AnyPath], bool]) -> None:
        lost = {key: column for column, (key, path) in enumerate(self._paths.items()) if not is_left(path)}
        self._highs.deleteCols(len(lost), np.array(list(lost.values()), dtype=np.int32))
        for key in lost:
            del self._paths[key]

    def _optimum(self, budget: Budget) -> tuple[Floats, Floats]:
        """The machines on each path at hand, and the duals."""
        budget.check()
        if not self._paths:
            return np.zeros(0), np.zeros(len(self._capacity) + len(self._cases))
        if self._solves < 1:
            raise UndecidedError
        self._solves -= 1
        solve_lp(self._highs, budget)
        self.work += 200 + self._highs.getNumNz() // 4
        solution = self._highs.getSolution()
        duals = (-np.array(solution.row_dual)).clip(min=0)
        duals[0] = 0
        return np.array(solution.col_value), duals

    def _bound(self, prices: Floats) -> tuple[float, Floats, AnyPath | None]:
        """How many machines fit at most by these prices, the prices scaled to a lightest path of 1, and that path."""
        weight, path = self._plans.lightest(prices, self._cases)
        weight -= float(prices[len(self._capacity) :] @ [case.limit for case in self._cases]) / self._plans.machines
        if weight < TOLERANCE:
            return np.inf, prices, path
        return float(prices[: len(self._capacity)] @ self._capacity) / weight, prices / weight, path

    def _improving(self, path: AnyPath | None, prices: Floats, duals: Floats) -> Iterator[AnyPath]:
        """This path and more, each pushed off the slots of those before it, for as long as they are worth a column."""
        prices = prices.copy()
        for left in reversed(range(_COLUMNS_A_ROUND)):
            if path is None or self._column(path) @ duals > 1 - TOLERANCE:
                return
            yield path
            if left:
                prices[self._plans.slot[path.events]] += _BUMP / max(len(path.events), 1)
                prices[0] = 0
                path = self._plans.lightest(prices, self._cases)[1]
