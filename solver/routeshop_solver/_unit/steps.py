"""The steps that load a large library. They do so only when their turn comes."""

from functools import partial

from routeshop_solver._run.budget import Budget
from routeshop_solver._run.task import Task
from routeshop_solver._unit.exact.ascent import ascend
from routeshop_solver._unit.gap import Gap
from routeshop_solver._unit.graphs.attempt import Attempt

_Z3_WORK = 100_000
"""Units of Z3's `rlimit` at effort 0, about 0.02 s."""
_FEW_OPERATIONS = 150
"""Past this, clause proofs get little of the work. They were best at up to about 64."""


def spread(attempt: Attempt, budget: Budget) -> None:
    if attempt.many:
        from routeshop_solver._unit.spreading.spreader import spread

        spread(attempt, budget)


def branch_and_price(attempt: Attempt, budget: Budget) -> None:
    if attempt.effort or not attempt.is_large:
        from routeshop_solver._unit.bounds.branching import branch_and_price

        branch_and_price(attempt, budget)


def local_search(task: Task, budget: Budget, effort: int = 0) -> None:
    gap = Gap.of(task)
    if gap.lowest < gap.upper:
        from routeshop_solver._unit.schedules.local_search.descent import descend

        descend(gap, effort, budget)


def model_of_stays(task: Task, budget: Budget, effort: int | None = 0) -> None:
    """Without an effort, Z3 works until it has the answer."""
    from routeshop_solver._unit.exact import stays

    work = None if effort is None else _Z3_WORK * 4**effort
    ascend(Gap.of(task), partial(stays.decide, work=work), stays.STEP, budget)


def papers_algorithm(task: Task, budget: Budget) -> None:
    from routeshop_solver._unit.exact.paper import outline

    ascend(Gap.of(task), outline.decide, "the paper's algorithm", budget)


def clauses(task: Task, budget: Budget, effort: int = 0) -> None:
    """The last resort: it knows nothing of unit times, but can in the end certify any small instance."""
    from routeshop_solver._clauses import prove

    is_small = task.problem.job_count * len(task.problem.machines) <= _FEW_OPERATIONS
    prove(task, budget, 4.0**effort / (1 if is_small else 64))
