"""Ways to run a step that the search can do without: alone, beside the search, or on every core."""

import threading
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import replace

from routeshop_solver._run.budget import Budget
from routeshop_solver._run.step import Step, suits
from routeshop_solver._run.task import Task


def attempt(step: Step, task: Task, budget: Budget) -> None:
    """Every step is run through here, so none ever meets a feature that it does not support."""
    if budget.left > 0 and suits(step, task.problem):
        with task.optional():
            step(task, budget)


@contextmanager
def beside(step: Step, task: Task, budget: Budget) -> Iterator[threading.Thread]:
    """Run a step in a thread of its own. Leaving the block waits for it, and on an error stops it first."""
    abandoned = threading.Event()
    thread = threading.Thread(target=attempt, args=(step, task, budget.until(abandoned.is_set)), daemon=True)
    thread.start()
    try:
        yield thread
    except BaseException:
        abandoned.set()
        raise
    finally:
        thread.join()


def on_every_core(step: Step, task: Task, budget: Budget) -> None:
    """A copy of the step for each worker, each with its own seed. The engines release Python's lock."""
    with ExitStack() as others:
        for number in range(1, task.workers if budget.left > 0 else 0):
            others.enter_context(beside(step, replace(task, seed=task.seed + (number << 32), workers=1), budget))
        attempt(step, replace(task, workers=1), budget)
