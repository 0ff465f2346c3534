"""Numba's compiler and cache, such that a broken cache costs only time."""

import copy
import os
from collections.abc import Callable
from contextlib import suppress
from typing import Any, TypeVar, cast

import numba

from routeshop_solver._engines.compilers import private_folder
from routeshop_solver._engines.readiness import before_compiling

_Function = TypeVar("_Function", bound=Callable[..., Any])
_config: Any = numba.config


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
        if found is None:
            before_compiling()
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
