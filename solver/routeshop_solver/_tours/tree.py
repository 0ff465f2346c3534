"""Branch and cut, weakest case first. At any moment the tree's leaves prove a bound."""

import heapq
import itertools
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from routeshop_solver._run.budget import Budget, UndecidedError
from routeshop_solver._tours.cuts import Cut, Edge, Point, blossom_cuts, subtour_cuts
from routeshop_solver._tours.heuristics import Order
from routeshop_solver._tours.relaxation import Fixed, Multipliers, Relaxation

Proof = dict[str, Any]

_MAX_DEPTH = 150
_MAX_NUMBERS = 700_000
"""In the leaves, which keeps a certificate under 10 MB."""
_MAX_CHECKING = 3 * 10**9
"""Steps of the checker's meter, which leaves room for another rule."""
_CANDIDATES = 6


@dataclass
class _Case:
    fixed: Fixed
    multipliers: Multipliers
    point: Point | None = None
    branch: "tuple[Edge, _Case, _Case] | None" = None


class Tree:
    """Shows that no tour has a length of at most `limit`, but for those that are handed to `on_tour`.

    That may lower the limit below the tour's length. If it does not, the tour is listed, and cut off.
    """

    def __init__(self, relaxation: Relaxation, limit: int, on_tour: Callable[[Order], None]) -> None:
        self.limit, self._relaxation, self._on_tour = limit, relaxation, on_tour
        self.listed: dict[Order, int] = {}
        self._root = _Case({}, Multipliers(1, [0] * relaxation.degree_rows, [], 0))
        self._tie = itertools.count()
        self._leaves = [(0, 0, self._root)]
        self._checking = 0

    @property
    def bound(self) -> int:
        """No tour that is not listed is shorter."""
        return self._leaves[0][2].multipliers.bound

    @property
    def closed(self) -> bool:
        return self.bound > self.limit

    def grow(self, budget: Budget, branchings: float = float("inf")) -> None:
        """Raises UndecidedError when time or room is up. The tree stays whole, and can be grown further."""
        if self._root.point is None:
            self._tighten(self._root, budget, rounds=60)
        while not self.closed and branchings > 0:
            case = self._leaves[0][2]
            numbers = len(self._leaves) * (self._relaxation.degree_rows + 2 * len(case.multipliers.cuts))
            if len(case.fixed) == _MAX_DEPTH or numbers > _MAX_NUMBERS or self._checking > _MAX_CHECKING:
                raise UndecidedError
            edge = self._branching_edge(case, budget)
            without, within = (_Case(case.fixed | {edge: used}, case.multipliers) for used in (False, True))
            for child in (without, within):
                self._tighten(child, budget, rounds=3)
            self._checking += self._steps(without) + self._steps(within) - self._steps(case)
            case.branch = edge, without, within
            heapq.heapreplace(self._leaves, (without.multipliers.bound, -next(self._tie), without))
            heapq.heappush(self._leaves, (within.multipliers.bound, -next(self._tie), within))
            branchings -= 1

    def proof(self) -> Proof:
        """The `tours` of a certificate, as docs/tour-proofs.md defines it."""
        numbers: dict[Cut, int] = {}
        nodes: list[dict[str, Any]] = []
        stack = [self._root]
        while stack:
            case = stack.pop()
            if case.branch is not None and case.multipliers.bound < self.bound:
                nodes.append({"edge": list(case.branch[0])})
                stack += [case.branch[2], case.branch[1]]
            else:
                cuts = [[numbers.setdefault(cut, len(numbers)), weight] for cut, weight in case.multipliers.cuts]
                nodes.append({"scale": case.multipliers.scale, "degrees": case.multipliers.degrees, "cuts": cuts})
        proof = {"listed": list(map(list, self.listed)), "cuts": list(map(self._written, numbers)), "tree": nodes}
        return {"directed": True, **proof} if self._relaxation.directed else proof

    def _steps(self, case: _Case) -> int:
        return 8 * self._relaxation.places**2 + sum(3 * len(cut.inside) ** 2 for cut, _ in case.multipliers.cuts)

    def _written(self, cut: Cut) -> dict[str, Any]:
        if cut.tour is not None:
            return {"tour": self.listed[cut.tour]}
        return {"inside": list(cut.inside)} | ({"teeth": list(map(list, cut.edges))} if cut.edges else {})

    def _tighten(self, case: _Case, budget: Budget, rounds: int) -> None:
        """Add subtour cuts and edges until none is missing, and blossoms for so many rounds."""
        lp = self._relaxation
        lp.fix(case.fixed)
        while True:
            value = lp.value(budget)
            point = lp.point()
            cuts = [] if value > self.limit + 0.01 else subtour_cuts(point, budget) or self._tour_cuts(point)
            if cuts and (case.fixed or lp.places < 200) and lp.add_cuts(cuts):
                continue
            multipliers, more_edges = lp.price()
            if multipliers.bound >= case.multipliers.bound:
                case.multipliers = multipliers
            if case.multipliers.bound > self.limit:
                break
            if not more_edges and len(lp.cuts) > 1.5 * len(multipliers.cuts) + 30 and not cuts and rounds > 0:
                lp.drop_slack_cuts()
            if not cuts and not more_edges:
                cuts, rounds = blossom_cuts(point)[: lp.places // 4] if rounds > 0 else [], rounds - 1
            if not lp.add_cuts(cuts) and not more_edges:
                break
        case.point = point

    def _tour_cuts(self, point: Point) -> list[Cut]:
        """The point has no subtour. If it is whole, it is a tour."""
        if len(point.use) != point.places or point.use.min() < 0.99:
            return []
        neighbours: list[set[int]] = [set() for _ in range(point.places)]
        for tail, head in point.edges(np.arange(point.places)):
            neighbours[tail].add(head)
            if not point.directed:
                neighbours[head].add(tail)
        order = [0, min(neighbours[0])]
        while len(order) < point.places:
            order += neighbours[order[-1]] - {order[-2]}
        tour = tuple(order)
        self._on_tour(tour)
        if int(self._relaxation.distance[point.tails, point.heads].sum()) > self.limit:
            return []
        self.listed.setdefault(tour, len(self.listed))
        return [Cut.excluding(tour, point.directed)]

    def _branching_edge(self, case: _Case, budget: Budget) -> Edge:
        """Of the long edges that are used about half, the one whose two cases raise the LP's value most."""
        lp, point = self._relaxation, case.point
        assert point is not None
        promise = np.minimum(point.use, 1 - point.use) * np.sqrt(1 + lp.distance[point.tails, point.heads])
        fractional = np.argsort(-promise)[: max(1, np.count_nonzero(point.use < 0.999))]
        edges = [edge for edge in point.edges(fractional) if edge not in case.fixed][:_CANDIDATES]
        if not edges:
            raise UndecidedError  # the LP is too coarse for numbers of this size

        def gain(edge: Edge) -> float:
            product = 1.0
            for used in (False, True):
                lp.fix(case.fixed | {edge: used})
                product *= max(0, min(lp.value(budget), self.limit + 1) - case.multipliers.bound + 1) + 0.01
            return product

        return max(edges, key=gain)
