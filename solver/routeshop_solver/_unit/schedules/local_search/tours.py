"""Short tours that differ much from the shortest, for the machines to copy.

On one-way roads the reverse of a short tour is long, and too many moves away from the short tours in that direction.
"""

import numpy as np

from routeshop_solver._engines.compiled import compiled
from routeshop_solver._run.budget import Budget
from routeshop_solver._run.incumbent import Ints
from routeshop_solver._unit.schedules.local_search.moves import below, rearrange, travel_of

_MOVES_A_PLACE = 60
_MOST_MOVES = 2_000_000
"""Times places, in one call: about 0.03 s."""


def short_tours(
    distance: Ints, shortest: Ints, longest: int, tries: int, rng: np.random.Generator, budget: Budget
) -> list[Ints]:
    """`shortest` and others of at most the `longest` length. Each begins and ends with the depot."""
    found, places = [shortest], len(distance)
    known, moves = {shortest.tobytes()}, min(_MOVES_A_PLACE * places, _MOST_MOVES // places)
    for attempt in range(tries):
        budget.check()
        tour = found[rng.integers(len(found))][:: 1 if attempt % 2 else -1].copy()
        if attempt % 4:
            a, b, c = np.sort(rng.integers(1, places + 1, 3))
            tour = np.concatenate([tour[:a], tour[b:c], tour[a:b], tour[c:]])
        if shorten(distance, tour, moves, int(rng.integers(2**31))) <= longest and tour.tobytes() not in known:
            known.add(tour.tobytes())
            found.append(tour)
    return found


@compiled
def shorten(distance: Ints, tour: Ints, moves: int, seed: int) -> int:
    """Make random moves that add no travel, and at first some that add a little. Gives the new length."""
    np.random.seed(seed)
    place, scratch = np.arange(len(distance)), np.zeros((4, len(tour)), dtype=np.int64)
    mean_leg = travel_of(distance, place, tour) // len(tour)
    for move in range(moves):
        spare = below(mean_leg // 4 + 2) if 2 * move < moves and move % 8 == 0 else 0
        if rearrange(distance, place, tour, spare, scratch):
            for entry in range(len(tour)):
                tour[entry] = scratch[0, entry]
    return travel_of(distance, place, tour)
