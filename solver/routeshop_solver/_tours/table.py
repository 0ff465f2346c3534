"""Held and Karp's table of subsets."""

import numpy as np

from routeshop_solver._run.incumbent import Ints

MAX_PLACES = 17
_UNKNOWN = 2**62


def subset_table(distance: Ints) -> Ints:
    """[U, v]: the shortest path from the depot through all of U, where bit i − 1 is place i, that ends in v.

    `distance` may have further columns, for more places to end in.
    """
    places = len(distance)
    sizes = np.bitwise_count(np.arange(1 << places - 1))
    table = np.full((len(sizes), distance.shape[1]), _UNKNOWN)
    table[0] = distance[0]
    last = np.arange(1, places)[:, None]
    bits, legs = 1 << last - 1, distance[1:, None]
    for size in range(1, places):
        layer = (sizes == size).nonzero()[0]
        # Where `last` is not in U, this looks up a larger set, which is still unknown.
        table[layer] = (table[layer ^ bits, last][:, :, None] + legs).min(axis=0)
    return table


def best_order(distance: Ints, table: Ints) -> tuple[int, ...]:
    """A shortest tour, read off the table from its end."""
    order, left = [0], len(table) - 1
    while left:
        members = [place for place in range(1, len(distance)) if left >> place - 1 & 1]
        order.append(min(members, key=lambda v: table.item(left ^ 1 << v - 1, v) + distance.item(v, order[-1])))
        left ^= 1 << order[-1] - 1
    return (0, *order[:0:-1])
