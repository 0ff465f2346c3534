"""What is known of the tours that fit in an allowance: the table of subsets, or a list with its proof."""

from dataclasses import dataclass
from typing import Any

from routeshop_solver._budget import Budget, UndecidedError
from routeshop_solver._incumbent import Ints
from routeshop_solver._tours.heuristics import Order
from routeshop_solver._tours.near import MOST_TOURS, tours_within
from routeshop_solver._tours.shortest import Tour
from routeshop_solver._tours.wandering import wander
from routeshop_solver._unit.ways import ListWays, TableWays, Ways

_MOST_PLACES = 1500
"""A graph of plans takes places squared in memory."""
_PLACES_IN_SAMPLE = 600


@dataclass(frozen=True)
class KnownTours:
    """Only a `complete` set of tours can refute anything. `proof` is then a certificate's `tours`."""

    ways: Ways
    complete: bool
    proof: dict[str, Any] | None = None


class TourLists:
    """Listing tours costs a branch and cut, so one list serves every smaller allowance too."""

    def __init__(self, distance: Ints, tour: Tour) -> None:
        self._distance, self._tour = distance, tour
        self._listed: tuple[int, KnownTours] | None = None
        self._met: dict[int, list[Order]] = {}
        self._failed: set[tuple[int, int]] = set()

    def within(self, allowance: int, largest: int, effort: int, budget: Budget) -> KnownTours:
        """`largest` is the largest allowance that will be asked for."""
        if self._tour.table is not None:
            return KnownTours(TableWays(self._tour.table), complete=True)
        if len(self._distance) > _MOST_PLACES:
            raise UndecidedError
        # The first round lists nothing, since a schedule that it finds brings `largest` down.
        for limit in (largest, allowance) if effort and self._tour.lower == self._tour.length else ():
            if self._listed is None or self._listed[0] < allowance:
                self._list(limit, effort, budget.part(0.7))
        if self._listed is not None and allowance <= self._listed[0]:
            return self._listed[1]
        met = self._tours_met(allowance, budget)
        sample = met[:: 1 + len(met) * len(self._distance) // (_PLACES_IN_SAMPLE * (1 + effort))]
        return KnownTours(ListWays(self._distance, sample), complete=False)

    def _tours_met(self, limit: int, budget: Budget) -> list[Order]:
        if limit not in self._met:
            self._met[limit] = wander(self._distance, self._tour.order, limit, MOST_TOURS, budget.part(0.3))
        return self._met[limit]

    def _list(self, limit: int, effort: int, budget: Budget) -> None:
        if (limit, effort) in self._failed or len(self._tours_met(limit, budget)) >= MOST_TOURS:
            return
        near = tours_within(self._distance, self._tour, limit, budget)
        if near.proof is None:
            self._failed.add((limit, effort))
            self._met[limit] = list(dict.fromkeys([*self._met[limit], *near.tours]))
        else:
            self._listed = limit, KnownTours(ListWays(self._distance, near.tours), True, near.proof)
