"""A shortest tour through all places, or a good one with a proved bound."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

from routeshop_solver._run.budget import Budget, UndecidedError
from routeshop_solver._run.incumbent import Ints
from routeshop_solver._tours.cuts import Cut
from routeshop_solver._tours.heuristics import Order, length_of, nearest_neighbour, shortened, strong_tour
from routeshop_solver._tours.table import MAX_PLACES, best_order, subset_table

_BRANCHINGS_BEFORE_PYVRP = 10
_MOST_PLACES_FOR_LP = 4000


@dataclass(frozen=True)
class Tour:
    """No tour is shorter than `lower`. That follows from the `table`, or else from `proof`, a certificate's `tours`."""

    order: Order
    length: int
    lower: int = 0
    proof: dict[str, Any] | None = None
    table: Ints | None = None
    cuts: tuple[Cut, ...] = ()


def shortest_tour(
    distance: Ints, budget: Budget, report: Callable[[Tour], None] = lambda _: None, *, tabled: int = MAX_PLACES
) -> Tour:
    """Reports each improvement, the last included, and never fails for lack of time. Tables up to `tabled` places."""
    if len(distance) <= max(tabled, 3):
        table = subset_table(distance)
        tour = Tour(best_order(distance, table), table.item(-1, 0), table.item(-1, 0), table=table)
        report(tour)
        return tour
    search = _Search(distance, report)
    search.offer(shortened(distance, search.tour.order, budget))
    if len(distance) <= _MOST_PLACES_FOR_LP and budget.left > 0:
        search.branch_and_cut(budget)
    if search.tour.lower < search.tour.length:
        search.improve(len(distance) ** 2, budget)
    return search.tour


class _Search:
    def __init__(self, distance: Ints, report: Callable[[Tour], None]) -> None:
        self._distance, self._report = distance, report
        order = nearest_neighbour(distance)
        self.tour = Tour(order, length_of(distance, order))
        report(self.tour)

    def offer(self, order: Order) -> None:
        if (length := length_of(self._distance, order)) < self.tour.length:
            self.tour = replace(self.tour, order=order, length=length)
            self._report(self.tour)

    def improve(self, iterations: float, budget: Budget) -> None:
        if budget.left > len(self._distance) ** 2 / 2e6:  # what PyVRP needs to set itself up
            self.offer(strong_tour(self._distance, self.tour.order, iterations, budget, seed=self.tour.lower % 1000))

    def branch_and_cut(self, budget: Budget) -> None:
        """Easy cases end before PyVRP is loaded. In large ones the tour gains more from time than the bound does."""
        from routeshop_solver._tours.relaxation import Relaxation
        from routeshop_solver._tours.tree import Tree

        def found(order: Order) -> None:
            self.offer(order)
            tree.limit = self.tour.length - 1

        def grow(budget: Budget, branchings: float) -> None:
            tree.limit = self.tour.length - 1
            with suppress(UndecidedError):
                tree.grow(budget, branchings)
            if (lower := min(tree.bound, self.tour.length)) > self.tour.lower:
                self.tour = replace(self.tour, lower=lower, proof=tree.proof(), cuts=tuple(relaxation.cuts))
                self._report(self.tour)

        places = len(self._distance)
        relaxation = Relaxation(self._distance, self.tour.order)
        tree = Tree(relaxation, self.tour.length - 1, found)
        is_small = places <= 150  # then the first two phases are short, and end by their work rather than by the clock
        grow(budget if is_small else budget.part(0.35), _BRANCHINGS_BEFORE_PYVRP if is_small else 0)
        if not tree.closed:
            self.improve(places**2 / 10, budget if is_small else budget.part(0.2 if places <= 300 else 0.9))
            grow(budget.part(0.97), float("inf"))
