"""Runs a search in a thread, so that neither the deadline nor Ctrl-C has to wait for an engine."""

import threading
import time
from collections.abc import Callable

from routeshop_solver._budget import Budget, UndecidedError
from routeshop_solver._incumbent import Incumbent

_POLL = 0.05
_GRACE = 0.4


def supervise(search: Callable[[], None], incumbent: Incumbent, budget: Budget) -> bool:
    """Wait until the search ends, or time is up and there is a schedule. Says whether Ctrl-C was pressed.

    A search that does not react to being stopped is left behind, to end at its next look at the budget.
    """
    ended = threading.Event()
    faults: list[BaseException] = []

    def run() -> None:
        try:
            search()
        except UndecidedError:
            pass
        except BaseException as fault:
            faults.append(fault)
        finally:
            ended.set()

    interrupted = False
    try:
        threading.Thread(target=run, name="routeshop-search", daemon=True).start()
        while budget.left > 0 and not ended.wait(min(budget.left, _POLL)):
            pass
    except KeyboardInterrupt:
        interrupted = True
    patience = time.monotonic() + _GRACE
    while not ended.is_set() and (incumbent.schedule is None or time.monotonic() < patience):
        budget.stop()
        ended.wait(_POLL)
    incumbent.freeze()
    if faults:
        raise faults[0]
    return interrupted
