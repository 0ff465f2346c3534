"""Numba's compiler and cache, such that neither a broken cache nor a first use costs more than time."""

import gc
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import suppress
from typing import Any, TypeVar, cast

import numba

from routeshop_solver._engines.worker import Worker
from routeshop_solver._run.budget import Budget, UndecidedError

_Function = TypeVar("_Function", bound=Callable[..., Any])
_state = threading.local()
_ready: set[Callable[[], object]] = set()


class _NotCachedError(Exception):
    pass


class _Forgiving:
    """Stands in front of a function's cache. What cannot be read or written is a miss."""

    def __init__(self, cache: Any) -> None:
        self._cache = cache

    def __getattr__(self, name: str) -> Any:
        return getattr(self._cache, name)

    def load_overload(self, *arguments: Any) -> Any:
        found = None
        with suppress(Exception):
            found = self._cache.load_overload(*arguments)
        if found is None and getattr(_state, "only_cached", False):
            raise _NotCachedError
        return found

    def save_overload(self, *arguments: Any) -> None:
        try:
            self._cache.save_overload(*arguments)
        except Exception:
            with suppress(Exception):
                self._cache.flush()  # replaces a damaged index
                self._cache.save_overload(*arguments)


def compiled(function: _Function) -> _Function:
    """Compile at the first call, cached and without the GIL. The cache sees changes only in the function's own file."""
    dispatcher: Any = numba.njit(nogil=True)(function)
    if hasattr(dispatcher, "enable_caching"):  # not so with NUMBA_DISABLE_JIT
        with suppress(RuntimeError, OSError):  # there is no folder to write to
            dispatcher.enable_caching()
        dispatcher._cache = _Forgiving(dispatcher._cache)
    return cast(_Function, dispatcher)


def is_ready(warm_up: Callable[[], object]) -> bool:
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


def make_ready(warm_up: Callable[[], object], budget: Budget) -> None:
    """`warm_up` is a top-level function that calls compiled functions on tiny input of the types that they will get.

    Compiling cannot be interrupted, so a child process does it and leaves the result in the cache.
    """
    budget.check()
    if is_ready(warm_up):
        return
    began = time.monotonic()
    with Worker(_call, (warm_up,)) as worker:
        list(worker.results(budget))
    if is_ready(warm_up):
        return
    if budget.left < 2 * (time.monotonic() - began):
        raise UndecidedError("Numba's cache cannot be written, and there is no time to compile again")
    warm_up()
    _ready.add(warm_up)


def _call(warm_up: Callable[[], object]) -> Iterator[None]:
    gc.disable()  # the child is short-lived, and collecting takes a quarter of the compiler's time
    warm_up()
    yield None
