"""Prices under which the machines do not fit on the paths of a graph. They are the leaves of a certificate's tree.

No floating-point price is believed. It is rounded to an integer, and only a lightest path under those refutes anything.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Generic, NamedTuple, Protocol, TypeVar

import numpy as np

from routeshop_solver._crowding.half import Floats
from routeshop_solver._crowding.question import Node
from routeshop_solver._run.incumbent import Ints

TOLERANCE = 1e-6
_SMALL_SCALES, _FINEST_SCALE = (1, 6, 1000, 10**6), 10**9


class _HasEvents(Protocol):
    @property
    def events(self) -> Ints: ...


AnyPath = TypeVar("AnyPath", bound=_HasEvents)


class Case(NamedTuple):
    """The `counts` of all machines' events add up to at most `limit`. To say "at least", both are negative."""

    counts: Ints
    limit: int


@dataclass(frozen=True, eq=False)
class Plans(Generic[AnyPath]):
    """What prices need to know of a graph. A path is a list of events, and each event takes a slot.

    Slot 0 stands for all work that has no price. Prices come as one array: those of the slots, then those of the cases.
    """

    machines: int
    slot: Ints  # of each event
    slots: Ints  # [slot, (place, time)]
    capacity: Ints
    lightest_by_events: Callable[[Floats], tuple[float, AnyPath | None]]
    largest_exact: float  # up to this price of an event, the weight of a path is exact

    def lightest(self, prices: Floats, cases: Sequence[Case] = ()) -> tuple[float, AnyPath | None]:
        """None, of infinite weight, if the graph has no path."""
        of_events = prices[self.slot]
        for price, case in zip(prices[len(self.slots) :], cases, strict=True):
            of_events += price * case.counts
        return self.lightest_by_events(of_events)

    def refutation(self, prices: Floats, cases: Sequence[Case] = ()) -> Node | None:
        """A leaf with the prices as small integers, if the machines do not fit under those."""
        finest = min(self.largest_exact / (1 + len(cases)), _FINEST_SCALE)
        if (leaf := self._leaf(prices, cases, finest)) is None:
            return None
        smaller = (self._leaf(prices, cases, scale) for scale in _SMALL_SCALES if scale < finest)
        return next(filter(None, smaller), leaf)

    def _leaf(self, prices: Floats, cases: Sequence[Case], scale: float) -> Node | None:
        rounded = np.rint(prices * (scale / max(prices.max(), TOLERANCE)))
        weight, path = self.lightest(rounded, cases)
        slots, splits = np.split(rounded.astype(np.int64), [len(self.slots)])
        total = int(slots @ self.capacity) + sum(int(p) * case.limit for p, case in zip(splits, cases, strict=True))
        if path is not None and self.machines * int(weight) <= total:
            return None
        return {"slots": np.column_stack([self.slots, slots])[slots > 0].tolist(), "splits": splits.tolist()}
