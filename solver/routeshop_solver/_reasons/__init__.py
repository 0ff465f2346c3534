"""Why there is no schedule, or no shorter one, in as few of the instance's parts as can be found."""

from routeshop_solver._reasons.reason import Advice, Reason
from routeshop_solver._run.budget import Budget
from routeshop_solver._run.task import Task

__all__ = ["Advice", "Reason", "find_reason"]


def find_reason(task: Task, budget: Budget, method: str, *, explain: bool, advise: bool) -> Reason | None:
    """After the search. Each smaller proof goes to the task's incumbent, so this can be stopped at any moment.

    A conflict is always made small. The reason for a bound is made small only to `explain` it.
    """
    if task.incumbent.refutations:
        from routeshop_solver._reasons.conflict import smallest_conflict

        return smallest_conflict(task, budget, method, advise=advise)
    if explain and task.incumbent.certificate is not None:
        from routeshop_solver._reasons.bound import smallest_reason

        return smallest_reason(task, budget)
    return None
