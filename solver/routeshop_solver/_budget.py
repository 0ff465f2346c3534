"""How long a search may go on, and the switch that stops it early."""

import os
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field


class UndecidedError(Exception):
    """A step gave up. That is never a proof, and never "infeasible"."""


class OutOfTimeError(UndecidedError):
    """The budget ran out, or was stopped."""


def usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@dataclass(frozen=True)
class Budget:
    """A deadline on the monotonic clock. Its parts share one stop switch."""

    deadline: float
    _stopped: threading.Event = field(default_factory=threading.Event)
    _interrupts: list[Callable[[], object]] = field(default_factory=list)

    @classmethod
    def of(cls, seconds: float) -> "Budget":
        return cls(time.monotonic() + seconds)

    @property
    def left(self) -> float:
        """Seconds that remain: 0 once stopped, infinite without a limit."""
        return 0.0 if self._stopped.is_set() else max(0.0, self.deadline - time.monotonic())

    def check(self) -> None:
        if self.left <= 0:
            raise OutOfTimeError

    def part(self, share: float = 1.0, *, at_most: float = float("inf")) -> "Budget":
        """A budget for one step: a share of what is left, and at most so many seconds."""
        return Budget(time.monotonic() + min(self.left * share, at_most), self._stopped, self._interrupts)

    def stop(self) -> None:
        """End the search from any thread. May be repeated, since an engine can miss an interrupt as it starts."""
        self._stopped.set()
        for interrupt in list(self._interrupts):
            interrupt()

    @contextmanager
    def interrupting(self, interrupt: Callable[[], object]) -> Iterator[None]:
        """Wrap a call into an engine, so that `stop` reaches it through `interrupt`."""
        self._interrupts.append(interrupt)
        try:
            self.check()
            yield
        finally:
            self._interrupts.remove(interrupt)
