"""The states that the head of a plan can pass through, or in the mirror image its tail.

States that differ only in `spent` are kept as one, with the least and the most that they can have spent. Each event
leads from one layer of states to the next, and the last layer holds the ends of all paths.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from routeshop_checker._certificate.crowding import costs
from routeshop_checker._certificate.crowding.claim import Claim
from routeshop_checker._certificate.crowding.lightest import Moves
from routeshop_checker._certificate.crowding.walks import Bound, Sets, Walks, sets_of
from routeshop_checker._problem import Ints


@dataclass(frozen=True)
class Followed:
    """`events` has e for every place. The others are lists of places."""

    events: Ints
    tracked: list[int]
    near: Ints
    far: Ints


class States(NamedTuple):
    done: Ints  # [state, near place]
    left: Sets  # the places with events left
    begun: Sets
    position: Ints
    least: Ints
    most: Ints


class Head:
    """States are numbered through all layers. `moves[k]` leads into layer k + 1."""

    def __init__(self, claim: Claim, followed: Followed, bound: Bound, depth: int, *, mirrored: bool) -> None:
        self._claim, self._followed, self._bound, self.mirrored = claim, followed, bound, mirrored
        self._distance = claim.places.distance.T if mirrored else claim.places.distance
        costs.head(claim.meter, depth=depth, places=len(followed.events))
        self._only = sets_of(np.eye(len(followed.events), dtype=bool))
        self._sizes = {"near": len(followed.near), "words": self._only.shape[1]}
        self._gates: dict[int, Ints] = {}
        zero, left = np.zeros(1, dtype=np.int64), sets_of(followed.events[None] > 0)
        layer = States(np.zeros((1, len(followed.near)), dtype=np.int64), left, 0 * left, zero, zero, zero)
        self.layers, self._first = [layer], 0
        self.moves: list[Moves] = []
        ends = []
        for _ in range(depth):
            if len(followed.far):
                ends.append(self._exits(layer))
            with claim.meter.scope():
                layer = self._add_layer(*self._events(layer))
            costs.kept_layer(claim.meter, size=sum(part.nbytes for part in (*layer, *self.moves[-1])))
        ends.append((np.arange(len(layer.position)) + self._first, layer))
        costs.states(claim.meter, len(layer.position), **self._sizes)
        sources, arrivals = zip(*ends, strict=True)
        self.ends = self._add_layer(np.concatenate(sources), States(*map(np.concatenate, zip(*arrivals, strict=True))))

    def _events(self, layer: States) -> tuple[Ints, States]:
        """The state that each event is done from, and the state right after it."""
        costs.moves(self._claim.meter, layer.done.size, **self._sizes)
        remaining = self._followed.events[self._followed.near] - layer.done
        row, column = remaining.nonzero()
        place = self._followed.near[column]
        left = layer.left[row] ^ (self._only[place] * (remaining[row, column] == 1)[:, None])
        kept, after = self._arrive(layer, row, place, left, layer.begun[row] | self._only[place])
        after.done[np.arange(len(kept)), column[kept]] += 1
        return row[kept] + self._first, after

    def _exits(self, layer: States) -> tuple[Ints, States]:
        costs.exits(self._claim.meter, states=len(layer.position))
        gates = [self._gates_of(place) for place in layer.position.tolist()]
        costs.moves(self._claim.meter, sum(map(len, gates)), **self._sizes)
        row = np.arange(len(gates)).repeat(list(map(len, gates)))
        kept, after = self._arrive(layer, row, np.concatenate([row[:0], *gates]), layer.left[row], layer.begun[row])
        return row[kept] + self._first, after

    def _gates_of(self, place: int) -> Ints:
        if place not in self._gates:
            far = self._followed.far
            costs.gates(self._claim.meter, far=len(far))
            direct = self._distance[place, far]
            is_on_the_way = direct[:, None] + self._distance[np.ix_(far, far)] == direct
            np.fill_diagonal(is_on_the_way, False)
            self._gates[place] = far[~is_on_the_way.any(axis=0)]
        return self._gates[place]

    def _arrive(self, layer: States, row: Ints, place: Ints, left: Sets, begun: Sets) -> tuple[Ints, States]:
        """Which of the moves from these rows to these places end in a live state, and those states."""
        spent, depot = layer.least[row] + self._distance[layer.position[row], place], np.zeros_like(place)
        rest = Walks(depot, left, place, begun) if self.mirrored else Walks(place, left, depot, begun)
        most = self._claim.allowance - self._bound.length(rest, self._claim.allowance - spent)
        (kept,) = (spent <= most).nonzero()
        costs.states(self._claim.meter, len(kept), **self._sizes)
        return kept, States(layer.done[row[kept]], left[kept], begun[kept], place[kept], spent[kept], most[kept])

    def _add_layer(self, source: Ints, arrivals: States) -> States:
        """Merge the arrivals that have the same events done and the same position."""
        keys = np.concatenate([arrivals.done, arrivals.position[:, None]], axis=1)
        order = np.lexsort((arrivals.least, *keys.T))
        keys, is_first = keys[order], np.ones(len(order), dtype=bool)
        is_first[1:] = (keys[1:] != keys[:-1]).any(axis=1)
        fastest = order[is_first]
        layer = States._make(part[fastest] for part in arrivals)
        delay = arrivals.least[order] - layer.least[is_first.cumsum() - 1]
        self.moves.append(Moves(source[order], delay, is_first.nonzero()[0]))
        self._first += len(self.layers[-1].position)
        self.layers.append(layer)
        return layer
