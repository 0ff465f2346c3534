"""Numba's compiler and cache, such that neither a broken cache nor a first use costs more than time."""

import copy
import os
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from typing import Any, TypeVar, cast

import numba

from routeshop_solver._engines.compilers import is_running, private_folder, want
from routeshop_solver._engines.registry import WarmUp
from routeshop_solver._run.budget import Budget, UndecidedError

_Function = TypeVar("_Function", bound=Callable[..., Any])
_config: Any = numba.config
_state = threading.local()
_ready: set[WarmUp] = set()
_uncached: set[WarmUp] = set()
"""Their compiler has ended and left nothing in the cache."""
_POLL = 0.02
_SECONDS_TO_COMPILE = 25
"""With so much time left, this process may compile, which nothing can interrupt."""


class _NotCachedError(Exception):
    pass


class _Forgiving:
    """Stands in front of a function's cache. What cannot be read or written is a miss."""

    def __init__(self, cache: Any, source: str) -> None:
        self._cache, self._source = cache, source

    def __getattr__(self, name: str) -> Any:
        return getattr(self._cache, name)

    def load_overload(self, *arguments: Any) -> Any:
        found = None
        with suppress(Exception):
            found = self._cache.load_overload(*arguments)
        with suppress(Exception):
            found = found or self._first_choice().load_overload(*arguments)
        if found is None and getattr(_state, "only_cached", False):
            raise _NotCachedError
        return found

    def _first_choice(self) -> Any:
        """Numba passes over a folder that it cannot write, though it may have been filled, as in a container image."""
        given, cache = _config.CACHE_DIR, copy.copy(self._cache)
        folder = os.path.join(os.path.dirname(self._source), "__pycache__")
        if given:
            folder = os.path.join(given, cache._impl.locator.get_suitable_cache_subpath(self._source))
        cache._cache_file = index = copy.copy(cache._cache_file)
        index._cache_path, index._index_path = folder, os.path.join(folder, index._index_name)
        return cache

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
        try:
            dispatcher.enable_caching()
        except (RuntimeError, OSError):  # Numba knows no folder that it can write to
            _cache_privately(dispatcher)
        dispatcher._cache = _Forgiving(dispatcher._cache, function.__code__.co_filename)
    return cast(_Function, dispatcher)


def _cache_privately(dispatcher: Any) -> None:
    if (folder := private_folder()) is not None:
        given, _config.CACHE_DIR = _config.CACHE_DIR, str(folder)
        with suppress(RuntimeError, OSError):
            dispatcher.enable_caching()
        _config.CACHE_DIR = given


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
            raise UndecidedError("Numba's cache cannot be written, and there is no time to compile again")
        time.sleep(min(_POLL, budget.left))
        budget.check()
