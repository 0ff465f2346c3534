"""The best order of operations so far, which all searches start from and report to."""

import threading
from dataclasses import dataclass, field

from routeshop_solver._general.shop import Shop, Timing
from routeshop_solver._incumbent import Incumbent, Schedule


@dataclass
class Record:
    shop: Shop
    incumbent: Incumbent
    order: list[int]
    makespan: int
    _lock: threading.Lock = field(default_factory=threading.Lock)

    def offer(self, order: list[int], step: str) -> None:
        """An order that is only as good is taken too, which lets a search drift."""
        timing = Timing.of(self.shop, order)
        with self._lock:
            if timing.makespan <= self.makespan:
                self.order, self.makespan = order, timing.makespan
                self.incumbent.offer(Schedule(timing.makespan, timing.table, step))
