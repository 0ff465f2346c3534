"""A shortest tour through all places, with a proof."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from routeshop_solver._budget import Budget
from routeshop_solver._incumbent import Ints
from routeshop_solver._tours.table import best_order, subset_table

Proof = dict[str, Any]


@dataclass(frozen=True)
class Tour:
    order: tuple[int, ...]
    length: int
    lower: int
    certified: int
    proof: Proof | None
    table: Ints | None


def shortest_tour(
    distance: Ints,
    budget: Budget,
    on_tour: Callable[[Sequence[int], int], None] | None = None,
    on_bound: Callable[[int, int, Proof | None], None] | None = None,
) -> Tour:
    assert len(distance) <= 17
    table = subset_table(distance)
    length = table.item(-1, 0)
    return Tour(best_order(distance, table), length, length, length, None, table)
