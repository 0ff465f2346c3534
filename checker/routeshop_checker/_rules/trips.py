"""The trips that start times force on a machine.

The start times fix the order of a machine's operations, but for ties of time 0. A machine must pass those in no time,
and if any order does that, the order of `zero_ranks` does. A night between two operations is a stop in the depot.
"""

from typing import NamedTuple

import numpy as np

from routeshop_checker._day import NEVER
from routeshop_checker._problem import Ints
from routeshop_checker._rules.nights import Nights
from routeshop_checker._rules.sequences import Sequence

DEPOT = -1
"""Stands for a job where a trip begins or ends in the machine's depot."""

_NOWHERE = -1
"""Differs from every vertex, so that the last trip home is there even if it has length 0."""


class Trips(NamedTuple):
    """Changes of vertex, between two jobs or a job and the depot. The last trip goes home."""

    from_job: Ints
    to_job: Ints
    leaves: Ints
    deadline: Ints


def trips_of(sequence: Sequence, vertices: Ints, depot: int, nights: Nights | None) -> Trips:
    """`vertices` has that of each job. If an operation lies outside the shifts, only the direct trips are given."""
    jobs, start, end, sets_out, back_by = sequence.index, sequence.start, sequence.end, 0, NEVER
    vertex = vertices[jobs]
    if nights is not None and len(jobs) and ((shift := nights.around(end)).opens <= start).all():
        sets_out, back_by = shift.opens.item(0), shift.closes.item(-1)
        night = 1 + np.flatnonzero(shift.closes[:-1] < start[1:])
        jobs, vertex = np.insert(jobs, night, DEPOT), np.insert(vertex, night, depot)
        start, end = np.insert(start, night, shift.closes[night - 1]), np.insert(end, night, shift.opens[night])
    jobs, vertex = np.concatenate([[DEPOT], jobs, [DEPOT]]), np.concatenate([[depot], vertex, [_NOWHERE]])
    (moves,) = (vertex[1:] != vertex[:-1]).nonzero()
    leaves, deadline = np.concatenate([[sets_out], end]), np.concatenate([start, [back_by]])
    return Trips(jobs[moves], jobs[moves + 1], leaves[moves], deadline[moves])
