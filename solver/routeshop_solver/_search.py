"""The whole search, as a plain function. Each kind of problem loads only its own methods."""

from routeshop_solver._run.budget import Budget
from routeshop_solver._run.task import Task


def search(task: Task, budget: Budget, method: str = "auto") -> None:
    """Returns once the task is settled or the budget ends, which `budget.until` can make it do at a first schedule."""
    if task.problem.features:
        from routeshop_solver._days import search
    elif task.problem.unit:
        from routeshop_solver._unit import search
    else:
        from routeshop_solver._general.methods import search

    search(task, budget, method)
