"""Runs a search in a thread, so that the deadline and Ctrl-C can interrupt its engines."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from routeshop_solver._run.budget import Budget
from routeshop_solver._run.incumbent import Incumbent
from routeshop_solver._run.step import Step
from routeshop_solver._run.task import Task

_POLL, _BETWEEN_REPORTS = 0.05, 0.5


def supervise(search: Step, task: Task, budget: Budget) -> bool:
    """Wait until the search has ended, stopping it when time is up. Says whether Ctrl-C was pressed.

    A search that fails after its first schedule has that schedule for its result. With features there may be none.
    """
    ended = threading.Event()
    faults: list[BaseException] = []

    def run() -> None:
        try:
            with task.optional():
                search(task, budget)
        except BaseException as fault:
            faults.append(fault)
        finally:
            ended.set()

    thread, interrupted = threading.Thread(target=run, name="routeshop-search", daemon=True), False
    try:
        thread.start()
        while budget.left > 0 and not ended.wait(min(budget.left, _POLL)):
            pass
    except KeyboardInterrupt:
        interrupted = True
    budget.stop()
    while thread.is_alive():
        thread.join(_POLL)
        budget.stop()
    if faults or (task.failures and task.incumbent.schedule is None and not task.problem.features):
        raise (faults or task.failures)[0]
    return interrupted


@contextmanager
def reminding(incumbent: Incumbent) -> Iterator[None]:
    """Reports the progress at short intervals, so that a watcher can tell a slow step from one that hangs."""
    ended = threading.Event()

    def remind() -> None:
        with suppress(Exception):  # a callback that fails is noted when a step reports to it
            while not ended.wait(_BETWEEN_REPORTS):
                incumbent.remind()

    thread = threading.Thread(target=remind, daemon=True)
    thread.start()
    try:
        yield
    finally:
        ended.set()
        thread.join()
