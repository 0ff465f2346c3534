"""Held and Karp's table of subsets."""

import numpy as np

from routeshop_solver._incumbent import Ints

MAX_PLACES = 17


def subset_table(distance: Ints) -> Ints:
    """[U, v]: the shortest path from the depot through all of U, where bit i − 1 is place i, that ends in v."""
    places = len(distance)
    subsets = np.arange(1 << places - 1)
    table = np.empty((len(subsets), places), dtype=np.int64)
    table[0] = distance[0]
    sizes = np.bitwise_count(subsets)
    for size in range(1, places):
        layer = rest = subsets[sizes == size]
        best = np.full((len(layer), places), np.iinfo(np.int64).max)
        for _ in range(size):
            bit = rest & -rest
            last = np.bitwise_count(bit - 1) + 1
            np.minimum(best, table[layer ^ bit, last][:, None] + distance[last], out=best)
            rest = rest ^ bit
        table[layer] = best
    return table


def best_order(distance: Ints, table: Ints) -> tuple[int, ...]:
    """A shortest tour, read off the table from its end."""
    order, left = [0], len(table) - 1
    while left:
        members = [place for place in range(1, len(distance)) if left >> place - 1 & 1]
        order.append(min(members, key=lambda v: table.item(left ^ 1 << v - 1, v) + distance.item(v, order[-1])))
        left ^= 1 << order[-1] - 1
    return tuple(order)
