"""Whether compiled code is there, and how a search gets it without losing control of its time."""

import threading
import time

from routeshop_solver._engines.compilers import is_running, want
from routeshop_solver._engines.registry import WarmUp
from routeshop_solver._run.budget import Budget, UndecidedError

_state = threading.local()
_ready: set[WarmUp] = set()
_uncached: set[WarmUp] = set()
"""Their compiler has ended and left nothing in the cache."""
_POLL = 0.02
_SECONDS_TO_COMPILE = 25
"""With so much time left, this process may compile, which nothing can interrupt."""


class _NotCachedError(Exception):
    pass


def before_compiling() -> None:
    """To be called on a miss in a cache. It ends a warm-up that may only load."""
    if getattr(_state, "only_cached", False):
        raise _NotCachedError


def is_ready(warm_up: WarmUp) -> bool:
    """Load what `warm_up` calls, if it is all in the cache. This never compiles."""
    if warm_up not in _ready:
        _state.only_cached = True
        try:
            warm_up()
            _ready.add(warm_up)
        except _NotCachedError:
            return False
        finally:
            _state.only_cached = False
    return True


def try_ready(warm_up: WarmUp, budget: Budget) -> bool:
    """Load it, or else have a child process compile it. This does not wait, and is cheap to ask again and again."""
    running = is_running(warm_up)
    if warm_up in _ready or (not running and warm_up not in _uncached and is_ready(warm_up)):
        return True
    if running is False:
        _uncached.add(warm_up)
    want(warm_up)
    if warm_up in _uncached and budget.left > _SECONDS_TO_COMPILE:
        warm_up()
        _ready.add(warm_up)
    return warm_up in _ready


def make_ready(warm_up: WarmUp, budget: Budget) -> None:
    """Wait for it. Raises UndecidedError if the budget ends first."""
    budget.check()
    while not try_ready(warm_up, budget):
        if warm_up in _uncached:
            raise UndecidedError("the cache of compiled code cannot be written, and there is no time to compile again")
        time.sleep(min(_POLL, budget.left))
        budget.check()
