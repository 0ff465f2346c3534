"""Makes a reason small by leaving out its parts: many at a time at first, and in the end each by itself."""

from collections.abc import Callable
from typing import TypeVar

from routeshop_solver._run.budget import Budget

Part = TypeVar("Part")

_GLANCE = 1.0
"""Seconds for a question at first. A schedule is found sooner than a proof, so the parts that this leaves open can
mostly all go, and one long proof shows it."""


class SatisfiableError(Exception):
    """These parts are no reason: a schedule shows it."""


def irreducible(
    parts: list[Part], suffice: Callable[[list[Part], Budget], list[Part] | None], budget: Budget
) -> tuple[list[Part], bool]:
    """The parts that are left, and whether each of them is known to be needed. The first are the first to go.

    `suffice` gives those of some parts that its proof uses, or None if it cannot tell, or raises SatisfiableError.
    """
    needed: list[Part] = []
    for is_glance in (True, False):
        groups = _halves(parts) if is_glance else [[part for part in parts if part not in needed]]
        while groups and budget.left > 0:
            if not (group := [part for part in groups.pop(0) if part in parts]):
                continue
            share = budget.part(at_most=_GLANCE) if is_glance else budget.part(0.7 if len(group) > 1 or groups else 1)
            try:
                used = suffice([part for part in parts if part not in group], share)
            except SatisfiableError:
                needed += group if len(group) == 1 else []
                used = None
            if used is not None:
                parts = [part for part in parts if part in used]
            elif len(group) > 1:
                groups[:0] = _halves(group)
    return parts, all(part in needed for part in parts)


def _halves(parts: list[Part]) -> list[list[Part]]:
    """A few are tried one by one, which takes fewer questions where most are needed."""
    if len(parts) <= 4:
        return [[part] for part in parts]
    return [parts[: len(parts) // 2], parts[len(parts) // 2 :]]
