"""How long a search may go on, and the switch that stops it early."""

import os
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field

_OVERRUN = 0.5
"""Seconds past the limit that are still within its promise."""


class UndecidedError(Exception):
    """A step gave up. That is never a proof, and never "infeasible"."""


class OutOfTimeError(UndecidedError):
    """The budget ran out, or was stopped."""


def usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@dataclass
class _Whole:
    """What all parts of a budget share."""

    limit: float
    reserved: float = 0.0
    stopped: threading.Event = field(default_factory=threading.Event)
    interrupts: list[Callable[[], object]] = field(default_factory=list)


@dataclass(frozen=True)
class Budget:
    """A deadline on the monotonic clock. Its parts share one stop switch."""

    deadline: float
    _whole: _Whole

    @classmethod
    def of(cls, seconds: float) -> "Budget":
        limit = time.monotonic() + seconds
        return cls(limit, _Whole(limit))

    @property
    def left(self) -> float:
        """Seconds that remain: 0 once stopped, infinite without a limit."""
        whole = self._whole
        end = min(self.deadline, whole.limit - whole.reserved)
        return 0.0 if whole.stopped.is_set() else max(0.0, end - time.monotonic())

    def check(self) -> None:
        if self.left <= 0:
            raise OutOfTimeError

    def part(self, share: float = 1.0, *, at_most: float = float("inf")) -> "Budget":
        """A budget for one step: a share of what is left, and at most so many seconds."""
        return Budget(time.monotonic() + min(self.left * share, at_most), self._whole)

    def reserve(self, seconds: float) -> bool:
        """End every part so long before the limit, for work that follows the search. False if it is too late."""
        if time.monotonic() + seconds > self._whole.limit + _OVERRUN:
            return False
        self._whole.reserved = max(self._whole.reserved, seconds)
        return True

    def stop(self) -> None:
        """End the search from any thread. May be repeated, since an engine can miss an interrupt as it starts."""
        self._whole.stopped.set()
        for interrupt in list(self._whole.interrupts):
            interrupt()

    @contextmanager
    def interrupting(self, interrupt: Callable[[], object]) -> Iterator[None]:
        """Wrap a call into an engine, so that `stop` reaches it through `interrupt`."""
        self._whole.interrupts.append(interrupt)
        try:
            self.check()
            yield
        finally:
            self._whole.interrupts.remove(interrupt)
