"""Some of the tours within a limit, quickly and without proof."""

import numpy as np

from routeshop_solver._budget import Budget
from routeshop_solver._incumbent import Ints
from routeshop_solver._tours.heuristics import Order, length_of

_PATIENCE = 2
"""Steps for each place without a new tour, after which the walk ends."""


def wander(distance: Ints, order: Order, limit: int, most: int, budget: Budget) -> list[Order]:
    """Up to `most` tours, `order` first, from a walk that moves a place or reverses a stretch, whichever fits."""
    rng, found, idle = np.random.default_rng(0), {order: None}, 0
    while len(found) < most and idle < _PATIENCE * len(order) and budget.left > 0:
        spare, turn = limit - length_of(distance, order), int(rng.integers(len(order)))
        rest = [*order[turn + 1 :], *order[:turn]]
        rest, place = rest[:: rng.choice([1, -1])], order[turn]
        tails, heads = np.array(rest[:-1]), np.array(rest[1:])
        # Both moves cut the edge from `place` to the first of the rest, and another further on.
        cut = distance[place, rest[0]] + distance[tails, heads]
        reversals = np.flatnonzero(distance[place, tails] + distance[rest[0], heads] - cut <= spare)
        closing = distance[rest[-1], rest[0]] - distance[rest[-1], place]
        moves = np.flatnonzero(distance[tails, place] + distance[place, heads] + closing - cut <= spare)
        pick = int(rng.integers(len(reversals) + len(moves)))  # reversing a single place always fits
        if pick < len(reversals):
            cycle = [place, *rest[reversals[pick] :: -1], *rest[reversals[pick] + 1 :]]
        else:
            after = moves[pick - len(reversals)] + 1
            cycle = [*rest[:after], place, *rest[after:]]
        visits = (*cycle[cycle.index(0) + 1 :], *cycle[: cycle.index(0)])
        order = (0, *min(visits, visits[::-1]))
        idle = idle + 1 if order in found else 0
        found[order] = None
    return list(found)
