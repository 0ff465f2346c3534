"""The rule `plans`: W is the least cost of a head and a tail that join."""

import numpy as np

from routeshop_checker._certificate.context import ProofError
from routeshop_checker._certificate.crowding import costs
from routeshop_checker._certificate.crowding.claim import WHAT, Claim, Crowding
from routeshop_checker._certificate.crowding.heads import Followed, Head, States
from routeshop_checker._certificate.crowding.join import Join
from routeshop_checker._certificate.crowding.lightest import Lightest
from routeshop_checker._certificate.crowding.prices import Event, Prices, prices_of, verify_prices
from routeshop_checker._certificate.crowding.shape import Ends, Plans
from routeshop_checker._certificate.crowding.walks import Bound
from routeshop_checker._problem import Ints


def verify_plans(claim: Claim, tours: Bound | None, rule: Plans) -> Crowding:
    """`tours` is the table or the list, which gives H unless the rule has `walks`."""
    tracked = claim.with_jobs(rule.tracked, "crowding.tracked")
    leaves = prices_of(claim, tracked, rule.tree)
    if rule.walks is not None:
        from routeshop_checker._certificate.crowding.cuts import CutBounds

        plans = LightestPlan(claim, tracked, CutBounds(claim, rule.walks), rule.ends)
    elif tours is not None and rule.ends is None:
        plans = LightestPlan(claim, tracked, tours, None)
    else:
        raise ProofError("crowding.ends: they need walks")
    claim.meter.spend(sum(map(plans.steps, leaves)), WHAT)
    return verify_prices(claim, leaves, plans.weight)


class LightestPlan:
    def __init__(self, claim: Claim, tracked: list[int], bound: Bound, ends: Ends | None) -> None:
        jobs = np.array(claim.places.jobs, dtype=np.int64)
        events, with_jobs = np.minimum(jobs, 2), np.flatnonzero(jobs)
        events[tracked] = jobs[tracked]
        total = int(events.sum())
        self._join = None
        if ends is None:
            followed = Followed(events, tracked, with_jobs, with_jobs[:0])
            self._sides = [_Side(claim, followed, Head(claim, followed, bound, total, mirrored=False))]
            return
        if ends.first + ends.last > total:
            raise ProofError(f"crowding.ends: a plan has only {total} events, so its head and tail would overlap")
        near = np.array(claim.with_jobs(ends.near, "crowding.ends.near"), dtype=np.int64)
        followed = Followed(events, tracked, near, np.setdiff1d(with_jobs, near))
        head = Head(claim, followed, bound, ends.first, mirrored=False)
        tail = Head(claim, followed, bound, ends.last, mirrored=True)
        self._sides = [_Side(claim, followed, head), _Side(claim, followed, tail)]
        self._join = Join(claim, followed, bound, (head.ends, tail.ends), self._sides[0].lightest.width)

    def steps(self, prices: Prices) -> int:
        """What a call of `weight` costs."""
        steps = sum(side.lightest.steps + prices.steps(len(side.events), side.with_leeway) for side in self._sides)
        return steps + (self._join.steps if self._join else 0)

    def weight(self, prices: Prices) -> int | None:
        """W, or None if there is no plan."""
        heads, *tails = (side.weights(prices) for side in self._sides)
        if self._join:
            return self._join.weight(heads, *tails)
        return int(heads.min()) if heads.size else None


class _Side:
    """The cells of a head, each with the number of the event that leads there. Number 0 has no cost."""

    def __init__(self, claim: Claim, followed: Followed, head: Head) -> None:
        states = States(*map(np.concatenate, zip(*head.layers, strict=True)))
        self.lightest = Lightest(head.moves, states.most - states.least, claim.meter)
        costs.events_of_states(claim.meter, len(states.position), near=len(followed.near))
        is_priced = np.isin(states.position, followed.tracked)
        is_priced[0] = is_priced[len(is_priced) - len(head.ends.position) :] = False
        done, place, least = states.done[is_priced], states.position[is_priced], states.least[is_priced]
        events = followed.events[followed.near]
        hidden = np.array(claim.places.jobs, dtype=np.int64)[followed.near] - events
        unit = done[np.arange(len(place)), followed.near.searchsorted(place)]
        earliest = least + done.sum(axis=1) - 1 + (done == events) @ hidden
        leeway = ((done > 0) & (done < events)) @ hidden
        # Many states have the same event when they have no delay, and so also with each delay.
        kinds: dict[tuple[int, ...], int] = {}
        columns = (column.tolist() for column in (place, unit, earliest, leeway))
        kind = [kinds.setdefault(first, len(kinds)) for first in zip(*columns, strict=True)]
        costs.events(claim.meter, len(kinds) * self.lightest.width)
        self.events: dict[Event, int] = {}
        delays = range(self.lightest.width)
        numbers = [
            [
                self.events.setdefault(Event(head.mirrored, v, k, time + late, span), len(self.events) + 1)
                for late in delays
            ]
            for v, k, time, span in kinds
        ]
        self._event_at = np.zeros((len(is_priced), len(delays)), dtype=np.int64)
        self._event_at[is_priced] = np.array(numbers, dtype=np.int64).reshape(-1, len(delays))[kind]
        self.with_leeway = sum(event.leeway > 0 for event in self.events)

    def weights(self, prices: Prices) -> Ints:
        return self.lightest.weights([0, *map(prices.cost, self.events)], self._event_at)
