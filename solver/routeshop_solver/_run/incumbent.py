"""The best schedule and the best bounds so far, which every method reports to."""

import threading
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from routeshop_solver._run.gate import Gate

Ints = NDArray[np.int64]
Certificate = dict[str, Any]


@dataclass(frozen=True)
class Schedule:
    """`starts()` has a row per job in the instance's order, a column per machine, and -1 where that does not do it.

    It is called only for a schedule that is kept, so a method may offer many schedules without expanding any.
    """

    makespan: int
    starts: Callable[[], Ints]
    step: str


@dataclass(frozen=True)
class Progress:
    """Both bounds, and the steps that gave them, in words for a summary."""

    lower_bound: int
    bound_step: str
    makespan: int | None
    schedule_step: str


class Incumbent:
    """Keeps the best of what it is told, from any thread. `gate` raises for a schedule that is wrong."""

    def __init__(self, on_progress: Callable[[Progress], None] | None = None, gate: Gate | None = None) -> None:
        self.schedule: Schedule | None = None
        self.lower_bound = 0
        self.bound_step = "no work"
        self.certificates: list[Certificate] = []
        """In rising order of bounds. The weaker ones are kept in case the checker finds the last too costly."""
        self.refuted_by: str | None = None
        """The step that says that there is no schedule."""
        self.refutations: list[Certificate] = []
        """The proofs of that. The last one is tried first."""
        self._on_progress, self.gate = on_progress, gate
        self._lock = threading.Lock()

    @property
    def closed(self) -> bool:
        """Whether no better schedule is worth seeking."""
        return self.refuted_by is not None if self.schedule is None else self.schedule.makespan <= self.lower_bound

    @property
    def certified(self) -> bool:
        """Whether the task is settled: there is a proof that the schedule is optimal, or that there is none."""
        return bool(self.refutations) if self.schedule is None else self.schedule.makespan <= self.certified_bound

    @property
    def certificate(self) -> Certificate | None:
        return self.certificates[-1] if self.certificates else None

    @property
    def certified_bound(self) -> int:
        return 0 if self.certificate is None else int(self.certificate["bound"])

    @property
    def progress(self) -> Progress:
        best = self.schedule
        return Progress(self.lower_bound, self.bound_step, best.makespan if best else None, best.step if best else "")

    def offer(self, schedule: Schedule) -> None:
        with self._lock:
            if self.schedule is None or schedule.makespan < self.schedule.makespan:
                self.schedule = schedule if self.gate is None else self.gate.admit(schedule)
                self._report()

    def raise_bound(self, bound: int, step: str, certificate: Certificate | None = None) -> None:
        """No schedule ends before `bound`. Without a certificate that is the solver's word."""
        with self._lock:
            if certificate is not None and (not self.certificates or certificate["bound"] > self.certified_bound):
                self.certificates.append(certificate)
                if certificate["bound"] == self.lower_bound:
                    self.bound_step = step  # the summary names the step whose proof the solution holds
            if bound > self.lower_bound:
                self.lower_bound, self.bound_step = bound, step
                self._report()

    def refute(self, step: str, certificate: Certificate | None = None) -> None:
        """There is no schedule at all. Without a certificate that is the solver's word."""
        with self._lock:
            if self.schedule is not None:
                raise AssertionError(f"{step} found no schedule possible, but {self.schedule.step} gave one")
            if certificate is not None or not self.refutations:
                self.refuted_by = step
            if certificate is not None:
                self.refutations.append(certificate)

    def remind(self) -> None:
        """Report the progress again, though there is nothing new."""
        with self._lock:
            self._report()

    def _report(self) -> None:
        if self._on_progress is not None:
            self._on_progress(self.progress)
