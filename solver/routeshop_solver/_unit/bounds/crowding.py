"""The bounds that `_crowding` finds. They need no graph of all plans, so ties do not stop them."""

import time
from typing import TYPE_CHECKING

from routeshop_solver._run.budget import Budget
from routeshop_solver._run.task import Task
from routeshop_solver._unit.gap import Gap

if TYPE_CHECKING:
    from routeshop_solver._crowding import Proof

_LONGEST_CHECK = 5.0
"""Seconds. The checker refuses a proof that would take longer, and else takes less time than finding it did."""


def count_slots(task: Task, budget: Budget, effort: int = 0) -> None:
    """m machines need m different times in every place that has jobs."""
    gap = Gap.of(task)
    if gap.tour.table is not None:
        _report(gap, gap.prover.count(gap.unproved, gap.upper, budget), 0.0, budget)


def refute(task: Task, budget: Budget, effort: int = 0) -> None:
    """Climb from the bound, since what one proof learns about walks serves the next. A wide gap is taken in strides."""
    gap = Gap.of(task)
    parts = 8
    while not gap.is_settled():
        stride = (gap.upper - gap.unproved) // parts
        if not _refutes(gap, gap.unproved + stride, effort, budget):
            if not stride:
                return
            parts *= 4


def _refutes(gap: Gap, makespan: int, effort: int, budget: Budget) -> bool:
    began = time.monotonic()
    proof = gap.prover.refute(makespan, effort, budget.until(lambda: gap.upper <= makespan))
    _report(gap, proof, min(time.monotonic() - began, _LONGEST_CHECK), budget)
    return proof is not None


def _report(gap: Gap, proof: "Proof | None", seconds: float, budget: Budget) -> None:
    if proof is not None and proof.crowding is None:
        gap.incumbent.raise_bound(proof.bound, proof.step)
    elif proof is not None:
        gap.prove_in_time(proof.bound, proof.step, seconds, budget, crowding=proof.crowding)
