"""What is known of the tours that fit in an allowance: the table of subsets, or a list with its proof."""

from dataclasses import dataclass
from typing import Any

from routeshop_solver._budget import Budget, UndecidedError
from routeshop_solver._incumbent import Ints
from routeshop_solver._tours.shortest import Tour
from routeshop_solver._unit.ways import ListWays, TableWays, Ways

_MOST_PLACES = 1500
"""A graph of plans takes places squared in memory."""
_SAMPLE = 32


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
        self._sample: KnownTours | None = None
        self._hopeless: dict[int, int] = {}  # effort: the least allowance that could not be listed with it

    def within(self, allowance: int, largest: int, effort: int, budget: Budget) -> KnownTours:
        """`largest` is the largest allowance that will be asked for."""
        if self._tour.table is not None:
            return KnownTours(TableWays(self._tour.table), complete=True)
        if len(self._distance) > _MOST_PLACES:
            raise UndecidedError
        if self._listed is not None and allowance <= self._listed[0]:
            return self._listed[1]
        # The first round tries the one known tour alone, which brings `largest` down before anything is listed.
        if effort > 0 and self._tour.lower == self._tour.length:
            for limit in (largest, allowance):
                if limit < self._hopeless.get(effort, limit + 1) and self._list(limit, effort, budget.part(0.7)):
                    return self.within(allowance, largest, effort, budget)
        self._sample = self._sample or KnownTours(ListWays(self._distance, [self._tour.order]), complete=False)
        return self._sample

    def _list(self, limit: int, effort: int, budget: Budget) -> bool:
        from routeshop_solver._tours.near import tours_within

        near = tours_within(self._distance, self._tour, limit, budget)
        if near.proof is not None:
            self._listed = limit, KnownTours(ListWays(self._distance, near.tours), True, near.proof)
        else:
            self._hopeless[effort] = limit
            self._sample = KnownTours(ListWays(self._distance, [self._tour.order, *near.tours[:_SAMPLE]]), False)
        return near.proof is not None
