"""Runs a search in a thread, so that the deadline and Ctrl-C can interrupt its engines."""

import threading

from routeshop_solver._run.budget import Budget
from routeshop_solver._run.task import Step, Task

_POLL = 0.05


def supervise(search: Step, task: Task, budget: Budget) -> bool:
    """Wait until the search has ended, stopping it when time is up. Says whether Ctrl-C was pressed.

    A search that fails after its first schedule has that schedule for its result.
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
    if faults or (task.failures and task.incumbent.schedule is None):
        raise (faults or task.failures)[0]
    return interrupted
