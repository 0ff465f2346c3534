"""The whole search, as a plain function. Each kind of problem loads only its own methods."""

from routeshop_solver._run.budget import Budget
from routeshop_solver._run.incumbent import Ints
from routeshop_solver._run.task import Task
from routeshop_solver._tidy import start_from

_SHARE_FOR_MENDING = 0.3


def search(task: Task, budget: Budget, method: str = "auto", given: Ints | None = None) -> None:
    """Returns once the task is settled or the budget ends, which `budget.until` can make it do at a first schedule.

    It begins with the `given` start times, once they are mended.
    """
    if given is not None:
        start_from(task, budget.part(_SHARE_FOR_MENDING), given)
    if task.problem.features:
        from routeshop_solver._days import search
    elif task.problem.unit:
        from routeshop_solver._unit import search
    else:
        from routeshop_solver._general.methods import search

    search(task, budget, method)
