"""Makes a reason small by leaving out its parts: many at a time at first, and in the end each by itself."""

import math
from collections.abc import Callable
from typing import TypeVar

from routeshop_solver._run.budget import Budget

Part = TypeVar("Part")

_FIRST_SLICE, _GROWTH = 1.0, 3
"""Seconds for a question. Those that stay open are asked again with more, by when the reason has mostly shrunk."""


class SatisfiableError(Exception):
    """These parts are no reason: a schedule shows it."""


def irreducible(
    parts: list[Part], suffice: Callable[[list[Part], Budget], list[Part] | None], budget: Budget
) -> tuple[list[Part], bool]:
    """The parts that are left, and whether each of them is known to be needed. The first are the first to go.

    `suffice` gives those of some parts that its proof uses, or None if it cannot tell, or raises SatisfiableError.
    """
    needed: list[Part] = []
    seconds, groups = _FIRST_SLICE, _halves(parts)
    while groups and budget.left > 0:
        undecided = []
        while groups and budget.left > 0:
            if not (group := [part for part in groups.pop(0) if part in parts]):
                continue
            is_last = len(parts) - len(needed) == 1
            try:
                rest = [part for part in parts if part not in group]
                used = suffice(rest, budget.part(at_most=math.inf if is_last else seconds))
            except SatisfiableError:
                needed += group if len(group) == 1 else []
                groups[:0] = _halves(group) if len(group) > 1 else []
                continue
            if used is None:
                undecided += _halves(group)
            else:
                parts = [part for part in parts if part in used]
        seconds, groups = seconds * _GROWTH, groups + undecided
    return parts, all(part in needed for part in parts)


def _halves(parts: list[Part]) -> list[list[Part]]:
    """A few are tried one by one, which takes fewer questions where most are needed."""
    if len(parts) <= 4:
        return [[part] for part in parts]
    return [parts[: len(parts) // 2], parts[len(parts) // 2 :]]
