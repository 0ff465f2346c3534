"""The times outside a machine's shifts. All of its shifts hold, so a night of one is a night for the machine."""

from typing import NamedTuple

import numpy as np

from routeshop_checker._day import NEVER, ShiftRule
from routeshop_checker._problem import Ints


class Around(NamedTuple):
    """For each stretch of time: when its shift `opens` and `closes`, and the constraints that say so.

    A stretch that starts before `opens` lies in no shift, and breaks the constraint `opened_by`.
    """

    opens: Ints
    opened_by: Ints
    closes: Ints
    closed_by: Ints


class Nights:
    """A night excludes both its ends. Before a shift's first interval is one, and after its last."""

    def __init__(self, shifts: list[ShiftRule]) -> None:
        nights = []
        for shift in shifts:
            dusks, dawns = [-NEVER, *(end for _, end in shift.within)], [*(begin for begin, _ in shift.within), NEVER]
            nights += [(dusk, dawn, shift.position) for dusk, dawn in zip(dusks, dawns, strict=True)]
        self._dusk, dawn, self._dusk_by = np.array(sorted(nights), dtype=np.int64).T
        self._dawn = np.maximum.accumulate(dawn)
        latest = np.maximum.accumulate(np.where(dawn == self._dawn, np.arange(len(dawn)), 0))
        self._dawn_by = self._dusk_by[latest]

    def around(self, ends: Ints) -> Around:
        """For stretches with these ends: the last dawn of the nights that have begun by then, and the next dusk."""
        begun = np.searchsorted(self._dusk, ends, side="left")
        coming = np.minimum(begun, len(self._dusk) - 1)  # past the last dusk, no stretch lies in a shift
        return Around(self._dawn[begun - 1], self._dawn_by[begun - 1], self._dusk[coming], self._dusk_by[coming])
