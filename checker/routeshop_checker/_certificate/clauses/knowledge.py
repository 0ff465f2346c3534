"""What the checker knows about a schedule: a least value for each of some differences of two times.

Each difference has a *slot*, and its negative has the slot `slot ^ 1`. Slot `2a` is the start of operation `a` less
time 0. Two get their slots when a proof first compares them: that of `a<b` is the start of `b` less that of `a`.
"""

from routeshop_checker._certificate.clauses.shop import WHAT, Shop
from routeshop_checker._meter import Meter

_UNKNOWN = -(10**30)
"""No bound. Within the limits, nothing that is worked out from it comes near a number that a proof can name."""

Literal = tuple[int, int]
"""`(slot, k)` says that the slot's difference is at most `k`. It is refuted once the least value is above `k`."""


def at_most(number: int, time: int) -> Literal:
    return 2 * number, time


def at_least(number: int, time: int) -> Literal:
    return 2 * number + 1, -time


class ContradictionError(Exception):
    """No schedule agrees with all that is known."""


class StepError(Exception):
    """A word is not well formed, or a hint's condition does not hold. The message says which."""


class Knowledge:
    def __init__(self, shop: Shop, makespan: int | None, meter: Meter) -> None:
        self.shop, self.makespan, self._meter = shop, makespan, meter
        self.least: list[int] = []
        for operation, (way_out, way_home) in enumerate(zip(shop.way_out, shop.way_home, strict=True)):
            self.least.append(_UNKNOWN if shop.optional[operation] else way_out)
            self.least.append(_UNKNOWN if makespan is None else shop.duration[operation] + way_home - makespan)
        for rule, _ in shop.breaks.values():
            self.least += [rule.begin, rule.duration - rule.end]
        self.is_absurd = any(
            shop.exists(operation) and self.earliest(operation) > self.latest(operation)
            for operation in range(shop.size)
        )
        """Whether what is known for good is a contradiction already."""
        self.gaps: dict[int, int] = {}
        """By the slot of an order: the least value of its difference if the order holds."""
        self._slots: dict[tuple[int, int], int] = {}
        self._for_good = self.least.copy()
        self._changed: list[int] = []

    def earliest(self, operation: int) -> int:
        return self.least[2 * operation]

    def latest(self, operation: int) -> int:
        return -self.least[2 * operation + 1]

    def difference(self, early: int, late: int) -> int:
        """The slot of the start of `late` less that of `early`."""
        if (early, late) not in self._slots:
            if early == late:
                raise StepError(f"{early} is compared with itself")
            self._meter.spend(6_000, WHAT)
            self._meter.hold(600, WHAT)
            slot = len(self.least)
            self.least += [_UNKNOWN, _UNKNOWN]
            self._for_good += [_UNKNOWN, _UNKNOWN]
            self._slots |= {(early, late): slot, (late, early): slot + 1}
            if self.shop.are_rivals(early, late):
                self.gaps |= {slot: self.shop.gap(early, late), slot + 1: self.shop.gap(late, early)}
        return self._slots[early, late]

    def order(self, early: int, late: int) -> int:
        """The slot of `early<late`."""
        if early == late or (slot := self.difference(early, late)) not in self.gaps:
            raise StepError(f"operations {early} and {late} are not rivals")
        return slot

    def before(self, early: int, late: int) -> Literal:
        slot = self.order(early, late)
        return slot ^ 1, -self.gaps[slot]

    def apart(self, early: int, late: int, least: int) -> Literal:
        return self.difference(early, late) ^ 1, -least

    def require(self, orders: list[int]) -> None:
        for order in orders:
            if self.least[order] < self.gaps[order]:
                early, late = next(pair for pair, slot in self._slots.items() if slot == order)
                raise StepError(f"{early}<{late} is not known")

    def learn(self, slot: int, value: int) -> None:
        """The slot's difference is at least `value`."""
        least = self.least
        if value > least[slot]:
            if value + least[slot ^ 1] > 0:
                raise ContradictionError
            self._changed.append(slot)
            least[slot] = value

    def learn_order(self, order: int) -> None:
        self.learn(order, self.gaps[order])

    def deny(self, literals: list[Literal]) -> None:
        """Learn their opposites. If one order of two rivals does not hold, the other does."""
        for slot, most in literals:
            self.learn(slot, self.gaps[slot] if self.gaps.get(slot ^ 1) == -most else most + 1)

    def forget(self) -> None:
        """Go back to what is known for good."""
        least, for_good = self.least, self._for_good
        for slot in self._changed:
            least[slot] = for_good[slot]
        self._changed.clear()

    def learn_for_good(self, literal: Literal) -> None:
        slot, most = literal
        self.is_absurd |= self.least[slot] > most
        self.least[slot ^ 1] = self._for_good[slot ^ 1] = max(self.least[slot ^ 1], -most)
