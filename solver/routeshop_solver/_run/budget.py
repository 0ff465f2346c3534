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
    reserved: dict[str, float] = field(default_factory=dict)
    stopped: threading.Event = field(default_factory=threading.Event)
    interrupts: list[Callable[[], object]] = field(default_factory=list)


@dataclass(frozen=True)
class Budget:
    """A deadline on the monotonic clock. Its parts share one stop switch."""

    deadline: float
    _whole: _Whole
    _done: tuple[Callable[[], bool], ...] = ()

    @classmethod
    def of(cls, seconds: float) -> "Budget":
        limit = time.monotonic() + seconds
        return cls(limit, _Whole(limit))

    @property
    def left(self) -> float:
        """Seconds that remain: 0 once stopped, infinite without a limit."""
        whole = self._whole
        if whole.stopped.is_set() or (self._done and any(done() for done in self._done)):
            return 0.0
        return max(0.0, min(self.deadline, whole.limit - sum(whole.reserved.values())) - time.monotonic())

    def check(self) -> None:
        if self.left <= 0:
            raise OutOfTimeError

    def part(self, share: float = 1.0, *, at_most: float = float("inf")) -> "Budget":
        """A budget for one step: a share of what is left, and at most so many seconds."""
        return Budget(time.monotonic() + min(self.left * share, at_most), self._whole, self._done)

    def until(self, done: Callable[[], bool]) -> "Budget":
        """The same budget, except that nothing is left of it once `done` says so."""
        return Budget(self.deadline, self._whole, (*self._done, done))

    def reserve(self, seconds: float, purpose: str = "certificate") -> bool:
        """End every part so long before the limit, for work that follows the search. False if it is too late.

        The times for different purposes add up. For one purpose the longest counts.
        """
        whole = self._whole
        reserved = whole.reserved | {purpose: max(seconds, whole.reserved.get(purpose, 0.0))}
        if time.monotonic() + seconds > whole.limit + _OVERRUN:
            return False
        whole.reserved = reserved
        return True

    def release(self, purpose: str, *, at_most: float) -> "Budget":
        """Once the search has been stopped: a new budget for this purpose, which leaves the others their time."""
        whole = self._whole
        whole.reserved = {other: seconds for other, seconds in whole.reserved.items() if other != purpose}
        return Budget.of(min(at_most, whole.limit - sum(whole.reserved.values()) - time.monotonic()))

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
