"""Closes the gap from below with a method that decides one makespan at a time."""

from collections.abc import Callable

from routeshop_solver._run.budget import Budget
from routeshop_solver._unit.gap import Gap
from routeshop_solver._unit.plans.problem import Plan, UnitProblem

Decide = Callable[[UnitProblem, int, int, Budget], list[Plan] | None]
"""Takes a lower bound on the shortest tour and a makespan. Gives plans that end by then, or None if there are none."""


def ascend(gap: Gap, decide: Decide, step: str, budget: Budget) -> None:
    while not gap.incumbent.closed:
        budget.check()
        makespan = max(gap.incumbent.lower_bound, gap.tour.lower + gap.problem.work)
        plans = decide(gap.problem, gap.tour.lower, makespan, budget)
        if plans is not None:
            gap.offer(plans, step)
            return
        gap.incumbent.raise_bound(makespan + 1, step)
