"""Holds BLAS to one thread. On a busy machine, its threads make our small products five to ten times slower."""

import sys
import threading
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from functools import cache
from typing import Any

_lock, _limits, _limited, _users = threading.Lock(), ExitStack(), set[Any](), 0


@cache
def _pools(with_scipy: bool) -> Any:
    """A controller knows only the libraries that were loaded when it was made, and SciPy brings a BLAS of its own."""
    from threadpoolctl import ThreadpoolController

    return ThreadpoolController()


@contextmanager
def one_thread() -> Iterator[None]:
    """The limit is the whole process's, so of searches that overlap, the last to leave lifts it."""
    global _users
    with _lock:
        if (pools := _pools("scipy.optimize" in sys.modules)) not in _limited:
            _limits.enter_context(pools.limit(limits=1, user_api="blas"))
            _limited.add(pools)
        _users += 1
    try:
        yield
    finally:
        with _lock:
            _users -= 1
            if not _users:
                _limits.close()
                _limited.clear()
