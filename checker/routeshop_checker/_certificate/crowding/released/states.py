"""The states of the weights rule, without `spent`. Each step does one unit or one loose place, so they form layers.

`W` is the weight of a lightest path through the following states, and infinite if there is no path. A state has a
position, the units done in each tracked place, the set of loose places visited, and `spent`, the time used on travel
and waiting. It starts at the depot with nothing done or visited, and `spent = 0`. The clock is `spent`, plus the
tracked units done, plus `n_u` for each loose `u` visited. From a state a path may

- wait: `spent` grows by 1;
- go to a tracked place with units left, which may be the position itself, and do its next unit;
- go to a loose place `w` not yet visited, unless another unvisited loose place `u` lies on a shortest path there, that
  is `d(position, u) + d(u, w) = d(position, w)`. The same restriction holds for going to a tracked place. A loose depot
  counts as visited from the start.

It ends when all is done and visited, with `spent + d(position, depot) ≤ A`.

Let `F(X, v)`, defined below, bound the travel from `v` through all of `X` to the depot, and let `X` be the places that
are unvisited or have tracked units left. A state with `spent + F(X, position) > A` is dropped. A unit is vague if, in
the state after it, some visited loose place `u` has `spent + F(X ∪ {u}, position) ≤ A`; so with a loose depot that has
jobs, every unit is vague. A unit that is not vague costs its price at the clock on arrival. A vague one costs the sum
of the negative terms `σ·λ` of its place and unit, which no price undercuts.

With the table, `F(X, v) = P(X, v)`. With a list of tours, `F` also depends on the set `S` of the depot and the places
visited or worked in. It is the least, over the listed tours in both directions whose first places are exactly `S`, of
the way from the position along the rest of that tour to the depot, plus the largest over `u ∈ X ∩ S` of the cheapest
detour that inserts `u` into that way. It is infinite if there is no such tour.

Proof that no plan weighs less than `W`. Turn the plan into a path that weighs no more.

1. Keep its tracked units and its first unit in each loose place, as stops. While an unvisited loose place lies on a
   shortest way between two consecutive stops, move that place's stop there. A loose depot is no stop. This adds no
   travel. It ends, since each move makes one leg shorter and leaves those before it alone, so the sequence of the legs'
   lengths falls lexicographically. Now every step is allowed.
2. Before each tracked unit, wait until `spent` equals the plan's travel and waiting up to that unit. This is possible
   because leaving out stops never lengthens a way. In the same way the path gets home within `A`.
3. Call a walk from a state's position through a set `X` to the depot a completion if `spent` plus its length is at most
   `A`. Then `F(X, position)` is at most its length. For the table, that is the definition of `P`. For a list, the first
   visits of the path so far and then of the completion form a tour of length at most `A`, which is listed and begins
   with `S`. The completion passes the rest of that tour in order, and each `u ∈ X ∩ S` somewhere on the way.
4. The rest of the path is a completion, so none of its states is dropped.
5. At a tracked unit, the clock is the plan's time plus the work that the plan has left in visited loose places. If some
   such `u` has work left, the rest of the plan is a completion through `X ∪ {u}`, so the unit is vague, and costs no
   more than its price at any time. Otherwise the clock is the true time, and the unit costs its price.
"""

from dataclasses import dataclass
from typing import NamedTuple

from routeshop_checker._certificate.crowding.claim import WHAT, Claim
from routeshop_checker._certificate.crowding.listed import ListedTours
from routeshop_checker._certificate.crowding.table import Table
from routeshop_checker._certificate.tours.table import NEVER


class Key(NamedTuple):
    position: int
    done: tuple[int, ...]  # units in each place; all of them in a loose place that was visited


@dataclass(slots=True)
class State:
    """Reached with `least` ≤ spent ≤ `most`. The unit that led here is vague if spent ≤ `vague_until`."""

    unvisited: int
    unfinished: int  # visited, with units left
    least: int
    most: int
    vague_until: int
    arrivals: list[tuple[int, int]]  # a state of the layer before, by its number there, and the travel from it


def layers_of(claim: Claim, tours: Table | ListedTours, tracked: set[int]) -> list[dict[Key, State]]:
    """The first layer holds the start. If no plan fits in the allowance, the last is empty."""
    jobs, meter = claim.places.jobs, claim.meter
    meter.spend(40 * len(jobs) ** 2 + 5_000 * sum(jobs[place] for place in tracked), WHAT)
    meter.hold(40 * len(jobs) ** 2, WHAT)
    distance = claim.places.distance.tolist()
    loose = [place for place, count in enumerate(jobs) if count and place not in tracked]
    start = Key(0, tuple(count if place == 0 and place in loose else 0 for place, count in enumerate(jobs)))
    unvisited = sum(1 << place for place in range(1, len(jobs)))
    layers = [{start: State(unvisited, int(0 in tracked), 0, claim.allowance - tours.shortest, -1, [])}]
    while layers[-1] and next(iter(layers[-1])).done != tuple(jobs):
        layer: dict[Key, State] = {}
        for number, (key, state) in enumerate(layers[-1].items()):
            left = [place for place in range(len(jobs)) if key.done[place] < jobs[place]]
            meter.spend(2_000 + 50 * len(jobs) + len(left) * (700 + len(jobs) // 4), WHAT)
            travel = distance[key.position]
            for place in left:
                unvisited, spent = state.unvisited & ~(1 << place), state.least + travel[place]
                units = key.done[place] + 1 if place in tracked else jobs[place]
                unfinished = state.unfinished & ~(1 << place) | (units < jobs[place]) << place
                most = claim.allowance - tours.finish(unvisited, unfinished, place)
                if spent > most:
                    continue
                meter.spend(2_000 + 20 * len(jobs) + 120 * len(loose), WHAT)
                if loose and any(
                    unvisited >> other & 1 and travel[other] + distance[other][place] == travel[place]
                    for other in loose
                ):
                    continue
                target = Key(place, (*key.done[:place], units, *key.done[place + 1 :]))
                reached = layer.get(target)
                meter.hold(100 if reached else 700 + 9 * len(jobs), WHAT)
                if reached is None:
                    meter.spend(2_000 + 400 * len(loose) * (place in tracked), WHAT)
                    behind = (other for other in loose if place in tracked and not unvisited >> other & 1)
                    back = min(
                        (tours.finish(unvisited, unfinished | 1 << other, place) for other in behind), default=NEVER
                    )
                    reached = layer[target] = State(unvisited, unfinished, spent, most, claim.allowance - back, [])
                reached.least = min(reached.least, spent)
                reached.arrivals.append((number, travel[place]))
        layers.append(layer)
    return layers
