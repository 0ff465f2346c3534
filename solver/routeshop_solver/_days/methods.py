"""The search for days. It is over when a schedule is certified, it is proved that there is none, or time is up."""

from functools import partial

from routeshop_solver._clauses import prove
from routeshop_solver._run.budget import Budget
from routeshop_solver._run.step import Step
from routeshop_solver._run.task import Task
from routeshop_solver._run.threads import attempt

STEPS: dict[str, Step] = {}


def search(task: Task, budget: Budget, method: str) -> None:
    budget = budget.until(lambda: task.incumbent.certified)
    attempt(partial(prove, only_z3=method == "z3"), task, budget)
