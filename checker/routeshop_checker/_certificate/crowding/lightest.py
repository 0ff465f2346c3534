"""Lightest paths through layers of states, for all values of `spent` at once.

A *cell* is a state with a delay: how much more it has spent than the least that it can.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from routeshop_checker._certificate.crowding import costs
from routeshop_checker._meter import Meter
from routeshop_checker._problem import Ints

_DEAD = 4 * costs.HEAVIEST
"""Heavier than any path, even after all its costs are added."""


class Moves(NamedTuple):
    """The moves into one layer, in order of their targets. Every target has one that adds no delay."""

    source: Ints  # the number of a state in an earlier layer
    delay: Ints
    first: Ints  # for each target, its first move


class Lightest:
    """State 0 is the start. `room` has each state's largest delay."""

    def __init__(self, moves: list[Moves], room: Ints, meter: Meter) -> None:
        self.width = 1 + int(room.max())
        cells = self.width * (sum(len(layer.source) for layer in moves) + 2 * len(room))
        self.steps = costs.cells(meter, cells, layers=len(moves))
        """What a call of `weights` costs."""
        delays = np.arange(self.width)
        self._dead = delays > room[:, None]
        self._layers = []
        for source, delay, first in moves:
            before = delays - delay[:, None]
            self._layers.append((np.where(before >= 0, source[:, None] * self.width + before, -1), first))

    def weights(self, cost: Sequence[int], event_at: Ints) -> Ints:
        """[state, delay] for the last layer: the least cost of a path there with at most that delay.

        The move into a cell costs `cost[event_at[state, delay]]`. A state's cell without delay can always be reached
        and is alive, so waiting gives every cell a finite weight.
        """
        weight = np.append(np.where(self._dead, _DEAD, np.array(cost, dtype=np.int64)[event_at]), _DEAD)
        cells, low, high = weight[:-1].reshape(-1, self.width), 0, 1
        cells[0] = 0
        for sources, first in self._layers:
            low, high = high, high + len(first)
            if len(first):
                worked = np.minimum.reduceat(weight[sources], first) + cells[low:high]
                np.minimum.accumulate(worked, axis=1, out=cells[low:high])
        return cells[low:high]
