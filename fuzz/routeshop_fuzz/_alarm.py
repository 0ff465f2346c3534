"""Interrupts Python code that takes too long."""

import signal
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

_LONGEST_ALARM = 1e8


class Late(BaseException):
    """Not an Exception, so that the solver's own handlers let it through."""


@contextmanager
def alarm(seconds: float) -> Iterator[None]:
    """Only the main thread on Unix can be interrupted. An alarm that was already set is put back."""
    if not hasattr(signal, "setitimer") or threading.current_thread() is not threading.main_thread():
        yield
        return

    def ring(*_: object) -> None:
        raise Late

    began, handler = time.monotonic(), signal.signal(signal.SIGALRM, ring)
    delay, interval = signal.setitimer(signal.ITIMER_REAL, min(seconds, _LONGEST_ALARM), 0.5)
    try:
        yield
    finally:
        try:
            signal.setitimer(signal.ITIMER_REAL, 0)
        finally:
            signal.signal(signal.SIGALRM, signal.SIG_DFL if handler is None else handler)
            if delay:
                signal.setitimer(signal.ITIMER_REAL, max(delay - (time.monotonic() - began), 1e-3), interval)
