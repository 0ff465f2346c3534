"""The tree of prices: in each of its cases, m plans must weigh more than any schedule can."""

from collections import defaultdict
from collections.abc import Callable, Collection
from itertools import pairwise
from typing import NamedTuple

from routeshop_checker._certificate.context import ProofError
from routeshop_checker._certificate.crowding import costs
from routeshop_checker._certificate.crowding.claim import Bottleneck, Claim, Crowding
from routeshop_checker._certificate.crowding.shape import Leaf, Split
from routeshop_checker._certificate.crowding.trees import leaves_of


class Event(NamedTuple):
    """Work in a tracked place, at a time from `earliest` to `earliest + leeway`. In the tail these are mirrored."""

    in_tail: bool
    place: int
    unit: int
    earliest: int
    leeway: int


class Prices:
    """Those of one leaf. `case` has the splits above it, each with σ."""

    def __init__(self, claim: Claim, tracked: Collection[int], where: str, leaf: Leaf, case: list[tuple[Split, int]]):
        self.where, self._makespan, jobs = where, claim.makespan, claim.places.jobs
        costs.prices(claim.meter, len(leaf.slots) + len(case))
        if len(leaf.splits) != len(case):
            raise ProofError(f"{where}: {len(leaf.splits)} multipliers for {len(case)} splits")
        if any(place not in tracked for place, _, _ in leaf.slots):
            raise ProofError(f"{where}: a slot is in a place that is not tracked")
        if any(one[:2] == other[:2] for one, other in pairwise(sorted(leaf.slots))):
            raise ProofError(f"{where}: a slot has two weights")
        self.slots = {(place, time): price for place, time, price in leaf.slots if time < claim.makespan}
        """Those that a plan can work in. Later times are of any size, and could be chosen to have one hash."""
        self.capacity = sum(jobs[place] * price for place, _, price in leaf.slots)
        self.terms: dict[tuple[bool, int, int], list[tuple[int, int]]] = defaultdict(list)
        """For a side, a place and a unit: `by` and σ·λ of each split on it."""
        for (split, sign), multiplier in zip(case, leaf.splits, strict=True):
            if split.place not in tracked or not 1 <= split.unit <= jobs[split.place]:
                raise ProofError(f"{where}: unit {split.unit} of place {split.place} is split on, but not tracked")
            self.terms[split.last, split.place, split.unit].append((split.by, sign * multiplier))
            self.capacity += sign * multiplier * (split.at_most if sign > 0 else split.at_most + 1)
        largest, units = max((price for _, _, price in leaf.slots), default=0), sum(jobs[v] for v in tracked)
        costs.require_small_prices(where, largest=largest, units=units, multipliers=sum(leaf.splits))

    def cost(self, event: Event) -> int:
        in_tail, place, unit, earliest, leeway = event
        first = self._makespan - 1 - earliest - leeway if in_tail else earliest
        price = self.slots.get((place, first), 0)
        if price and leeway:  # among more times than there are slots, one has no price
            price = min(self.slots.get((place, first + late), 0) for late in range(min(leeway, len(self.slots)) + 1))
        terms = self.terms.get((in_tail, place, unit))
        return price + sum(term for by, term in terms if earliest <= by) if terms else price

    def steps(self, events: int, with_leeway: int) -> int:
        """What the costs of so many events take, if so many of them have a leeway."""
        most_terms = max(map(len, self.terms.values()), default=0)
        return events * (500 + 60 * most_terms) + 150 * min(with_leeway, events) * len(self.slots)


def prices_of(claim: Claim, tracked: list[int], tree: list[Leaf | Split]) -> list[Prices]:
    """Every schedule falls under the case of one of these."""
    known = set(tracked)
    costs.tree(claim.meter, nodes=len(tree), tracked=len(tracked))
    return [Prices(claim, known, *leaf) for leaf in leaves_of(tree, Leaf, Split, "crowding.tree", claim.meter)]


def verify_prices(claim: Claim, leaves: list[Prices], lightest: Callable[[Prices], int | None]) -> Crowding:
    """`lightest` gives W, or None if there is no plan."""
    weights = []
    for leaf in leaves:
        weights.append(weight := lightest(leaf))
        if weight is not None and claim.machines * weight <= leaf.capacity:
            raise ProofError(
                f"{leaf.where}: {claim.machines} plans of weight {weight} fit in the capacity {leaf.capacity}"
            )
    times = defaultdict(list)
    for place, time in sorted({slot for leaf in leaves for slot, price in leaf.slots.items() if price}):
        times[place].append(time)
    names, jobs, first = claim.places.names, claim.places.jobs, leaves[0]
    found = [Bottleneck(names[place], jobs[place], times[place]) for place in times]
    by_counting = len(leaves) == len(found) == 1 and weights[0] == found[0].jobs * max(first.slots.values())
    by_counting = by_counting and len(found[0].times) < claim.machines
    return Crowding(
        claim.machines, claim.makespan, claim.allowance, found, len(leaves), weights[0], first.capacity, by_counting
    )
