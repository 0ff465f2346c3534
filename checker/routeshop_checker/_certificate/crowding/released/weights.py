"""The weights rule. It differs from `plans` in its states, and in what a unit costs whose time is not known.

Its form is `{"rule": "weights", "tracked": [v, ...], "tree": [node, ...]}`. `states.py` defines `W`.

Work in tracked places (each with `n_v > 0`) is followed unit by unit. The other places with jobs are loose.

`tree` is a binary tree in prefix order. An inner node `{"place": v, "unit": k, "by": t, "at_most": x}`, with `v`
tracked and `1 ≤ k ≤ n_v`, splits on the number `N` of machines whose `k`-th slot in `v` has a time of at most `t`. Its
first subtree has `N ≤ x`, its second `N ≥ x + 1`. A leaf is `{"slots": [[v, t, y], ...], "splits": [λ, ...]}`: weights
`y ≥ 0` on distinct slots of tracked places, and a multiplier `λ ≥ 0` for each split on the way from the root, in that
order. Let `σ` be `+1` for a split whose first subtree holds the leaf, with `r = x`, and `−1` otherwise, with
`r = x + 1`.

The price of doing the `k`-th unit of `v` at time `t` is `y(v, t)`, plus `σ·λ` for each split on the way with this place
and unit and `by ≥ t`. A plan's weight is the sum of the prices of its tracked units. Every leaf must have `m·W > C`,
where `C = Σ n_v·y(v, t) + Σ σ·λ·r` is the capacity and `W` is a lower bound on the weight of a plan.

Proof. `N` is an integer, so every schedule falls under some leaf. The weights of its `m` plans add up to
`Σ y(v, t)·(machines in the slot) + Σ σ·λ·N`. A slot holds at most `n_v`, and `σ·N ≤ σ·r` under the leaf, so the sum is
at most `C`. It is also at least `m·W`.
"""

from itertools import pairwise

import numpy as np

from routeshop_checker._certificate.crowding.claim import WHAT, Claim, Crowding
from routeshop_checker._certificate.crowding.lightest import Lightest, Moves
from routeshop_checker._certificate.crowding.listed import ListedTours
from routeshop_checker._certificate.crowding.prices import Event, Prices, prices_of, verify_prices
from routeshop_checker._certificate.crowding.released.states import Key, State, layers_of
from routeshop_checker._certificate.crowding.shape import Leaf, Split
from routeshop_checker._certificate.crowding.table import Table


def verify_weights(claim: Claim, tours: Table | ListedTours, tracked: list[int], tree: list[Leaf | Split]) -> Crowding:
    leaves, paths = prices_of(claim, tracked, tree), LightestPath(claim, tours, set(tracked))
    claim.meter.spend(sum(paths.lightest.steps + leaf.steps(len(paths.events), 0) for leaf in leaves), WHAT)
    return verify_prices(claim, leaves, paths.weight)


class LightestPath:
    def __init__(self, claim: Claim, tours: Table | ListedTours, tracked: set[int]) -> None:
        layers = layers_of(claim, tours, tracked)
        states = [entry for layer in layers for entry in layer.items()]
        room = np.array([max(0, state.most - state.least) for _, state in states])
        self.lightest = Lightest(_moves(layers, claim), room, claim.meter)
        self._event_at = np.zeros((len(states), self.lightest.width), dtype=np.int64)
        self.events: dict[tuple[int, int, int | None], int] = {}
        """Each is a place, a unit and a time, which is None if the unit is vague."""
        for numbers, (key, state) in zip(self._event_at[1:], states[1:], strict=True):
            if key.position in tracked:
                spents, known = range(state.least, state.most + 1), len(self.events)
                claim.meter.spend(3_000 + 10 * len(key.done) + 250 * len(spents), WHAT)
                place, unit, work = key.position, key.done[key.position], sum(key.done) - 1
                events = ((place, unit, None if spent <= state.vague_until else spent + work) for spent in spents)
                numbers[: len(spents)] = [self.events.setdefault(event, len(self.events) + 1) for event in events]
                claim.meter.hold(600 * (len(self.events) - known), WHAT)

    def weight(self, prices: Prices) -> int | None:
        """W, or None if there is no path."""
        costs = (
            sum(min(term, 0) for _, term in prices.terms.get((False, place, unit), ()))
            if time is None
            else prices.cost(Event(False, place, unit, time, 0))
            for place, unit, time in self.events
        )
        weights = self.lightest.weights([0, *costs], self._event_at)
        return int(weights.min()) if weights.size else None


def _moves(layers: list[dict[Key, State]], claim: Claim) -> list[Moves]:
    claim.meter.spend(15_000 * len(layers), WHAT)
    moves, first = [], 0
    for earlier, layer in pairwise(layers):
        before = list(earlier.values())
        arrivals = [
            (first + number, before[number].least + travel - state.least)
            for state in layer.values()
            for number, travel in state.arrivals
        ]
        source, delay = np.array(arrivals, dtype=np.int64).reshape(-1, 2).T
        moves.append(Moves(source, delay, np.cumsum([0, *(len(state.arrivals) for state in layer.values())])[:-1]))
        first += len(before)
    return moves
