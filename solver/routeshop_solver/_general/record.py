"""The order of operations that a step works on. It begins as the incumbent's, and improvements go back there."""

from dataclasses import dataclass

from routeshop_solver._general.opening import send_convoy
from routeshop_solver._run.incumbent import Incumbent, Schedule
from routeshop_solver._run.task import Task
from routeshop_solver._shop import Shop, Timing


@dataclass
class Record:
    shop: Shop
    incumbent: Incumbent
    order: list[int]
    makespan: int

    @classmethod
    def of(cls, task: Task, shop: Shop) -> "Record":
        if task.incumbent.schedule is None:
            send_convoy(task)
        best = task.incumbent.schedule
        assert best is not None
        record = cls(shop, task.incumbent, shop.order_of(best.starts()), best.makespan)
        record.offer(record.order, "closing up idle time")
        return record

    def offer(self, order: list[int], step: str) -> None:

        timing = Timing.of(self.shop, order)
        if timing.makespan < self.makespan:
            self.order, self.makespan = order, timing.makespan
            self.incumbent.offer(Schedule(timing.makespan, timing.table, step))

    def routes(self) -> list[list[int]]:
        """Each machine's jobs in order."""
        return self.shop.routes_of(self.order)
