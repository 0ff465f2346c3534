"""What is known of the tours that fit in an allowance: the table of subsets, or a list with its proof."""

from functools import cached_property
from typing import Any, NamedTuple

from routeshop_solver._run.budget import Budget, UndecidedError
from routeshop_solver._tours.shortest import Tour
from routeshop_solver._tours.table import subset_table
from routeshop_solver._unit.graphs.ways_home import ListWays, TableWays, WaysHome
from routeshop_solver._unit.plans.problem import UnitProblem

_MOST_PLACES = 1500
"""A graph of plans takes places squared in memory."""
_BRANCHINGS = 8
"""To list the tours at effort 0. The `wide` tier needs at most 5. Where tours tie each wastes about 10 ms, so the
number only triples from round to round.
"""


class Tours(NamedTuple):
    ways: WaysHome
    proof: dict[str, Any] | None
    """A certificate's `tours`. The table needs none."""


class KnownTours:
    """Listing tours costs a branch and cut, so one list serves every smaller allowance too."""

    def __init__(self, problem: UnitProblem, tour: Tour) -> None:
        self._problem, self._tour = problem, tour
        self._listed: tuple[int, Tours] | None = None
        self._failed: set[tuple[int, int]] = set()

    @cached_property
    def tabled(self) -> TableWays | None:
        if (out := self._tour.table) is None:
            return None
        return TableWays(out, subset_table(self._problem.distance.T) if self._problem.directed else out)

    def within(self, allowance: int, effort: int, budget: Budget) -> Tours:
        if self.tabled is not None:
            return Tours(self.tabled, None)
        if self._listed is None or self._listed[0] < allowance:
            self._listed = allowance, self._list(allowance, effort, budget)
        return self._listed[1]

    def _list(self, allowance: int, effort: int, budget: Budget) -> Tours:
        from routeshop_solver._tours.near import MOST_TOURS, tours_within

        problem, tour = self._problem, self._tour
        hopeless = any(allowance >= limit and effort <= most for limit, most in self._failed)
        if hopeless or problem.places > _MOST_PLACES or tour.lower < tour.length:
            raise UndecidedError
        near = tours_within(problem.distance, tour, allowance, budget, branchings=_BRANCHINGS * 3**effort)
        if near.proof is None:
            self._failed.add((allowance, effort if len(near.tours) < MOST_TOURS else 2**31))
            raise UndecidedError
        backwards = [] if problem.directed else [(0, *order[:0:-1]) for order in near.tours]
        return Tours(ListWays(problem.distance, [*near.tours, *backwards]), near.proof)
