"""Holds BLAS to one thread. On a busy machine, its threads make L-BFGS ten times slower."""

import threading
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager

import scipy.linalg  # noqa: F401  # only a library that is loaded can be limited
from threadpoolctl import ThreadpoolController

_POOLS = ThreadpoolController()
_lock, _limit, _users = threading.Lock(), ExitStack(), 0


@contextmanager
def one_thread() -> Iterator[None]:
    """The limit is the whole process's, so of searches that overlap, the last to leave lifts it."""
    global _users
    with _lock:
        if not _users:
            _limit.enter_context(_POOLS.limit(limits=1, user_api="blas"))
        _users += 1
    try:
        yield
    finally:
        with _lock:
            _users -= 1
            if not _users:
                _limit.close()
