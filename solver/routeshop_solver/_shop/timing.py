"""From an order of operations to their start times."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from routeshop_solver._run.incumbent import Ints
from routeshop_solver._shop.shop import Shop


@dataclass(frozen=True)
class Timing:
    """Operations done in a given order, each as early as it can be, and the state in which that leaves the shop."""

    starts: list[int]
    job_free: list[int]
    machine_free: list[int]
    position: list[int]
    makespan: int

    @classmethod
    def of(cls, shop: Shop, order: Iterable[int], not_before: Ints | None = None) -> "Timing":
        machines, duration, site, way = shop.machines, shop.duration, shop.site, shop.way
        starts = [-1] * len(duration) if not_before is None else not_before.ravel().tolist()
        job_free, machine_free, position = [0] * len(site), [0] * machines, [0] * machines
        for operation in order:
            job, machine = divmod(operation, machines)
            arrival = machine_free[machine] + way[position[machine]][site[job]]
            starts[operation] = start = max(starts[operation], job_free[job], arrival)
            job_free[job] = machine_free[machine] = start + duration[operation]
            position[machine] = site[job]
        makespan = max(free + way[place][0] for free, place in zip(machine_free, position, strict=True))
        return cls(starts, job_free, machine_free, position, makespan)

    def table(self) -> Ints:
        return np.array(self.starts, dtype=np.int64).reshape(len(self.job_free), len(self.machine_free))
