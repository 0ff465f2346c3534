"""An instance over its places, and the timing of operations that come in a given order.

Operation `job * m + machine` is the entry of that number in the flattened table of times.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from routeshop_solver._incumbent import Ints


@dataclass(frozen=True)
class Shop:
    """`times` has a row per job, with -1 where a machine skips it. `distance` is a metric, and place 0 the depot."""

    times: Ints
    place: Ints
    distance: Ints

    @cached_property
    def machines(self) -> int:
        return int(self.times.shape[1])

    @cached_property
    def size(self) -> int:
        """The number of operations."""
        return int(np.count_nonzero(self.times >= 0))

    @cached_property
    def loads(self) -> list[int]:
        return list(self.times.sum(axis=0, where=self.times > 0).tolist())

    @cached_property
    def has_travel(self) -> bool:
        """Whether the order of jobs can change a machine's travel."""
        return len(np.unique(self.place[(self.times >= 0).any(axis=1)])) > 1

    @cached_property
    def duration(self) -> list[int]:
        """By operation. This and the next two are for Python's loops, in which arrays are slow."""
        return list(self.times.ravel().tolist())

    @cached_property
    def site(self) -> list[int]:
        return list(self.place.tolist())

    @cached_property
    def way(self) -> list[Sequence[int]]:
        return [row.data for row in np.ascontiguousarray(self.distance)]

    def jobs_of(self, machine: int) -> Ints:
        return np.flatnonzero(self.times[:, machine] >= 0)

    def makespan(self, starts: Ints) -> int:
        """In a metric, no operation's end plus the way home exceeds that of its machine's last one."""
        home = self.distance[0, self.place][:, None]
        return int((starts + self.times + home).max(initial=0, where=self.times >= 0))

    def order_of(self, starts: Ints) -> list[int]:
        """The operations by start. One of time 0 comes before a longer one that starts with it."""
        operations = np.flatnonzero(self.times >= 0)
        return list(operations[np.lexsort((self.times.ravel()[operations], starts.ravel()[operations]))].tolist())

    def coarsened(self, grain: int) -> "Shop":
        """All times in units of `grain`, rounded up, which keeps the triangle inequality."""
        return Shop(np.where(self.times < 0, -1, -(-self.times // grain)), self.place, -(-self.distance // grain))


@dataclass(frozen=True)
class Timing:
    """Operations done in a given order, each as early as it can be, and the state in which that leaves the shop.

    Travel is symmetric, so the reverse order has the same makespan, and its timing counts back from the end.
    """

    starts: list[int]
    job_free: list[int]
    machine_free: list[int]
    position: list[int]
    makespan: int

    @classmethod
    def of(cls, shop: Shop, order: Iterable[int]) -> "Timing":
        machines, duration, site, way = shop.machines, shop.duration, shop.site, shop.way
        starts = [-1] * len(duration)
        job_free, machine_free, position = [0] * len(site), [0] * machines, [0] * machines
        for operation in order:
            job, machine = divmod(operation, machines)
            starts[operation] = start = max(job_free[job], machine_free[machine] + way[position[machine]][site[job]])
            job_free[job] = machine_free[machine] = start + duration[operation]
            position[machine] = site[job]
        makespan = max(free + way[0][place] for free, place in zip(machine_free, position, strict=True))
        return cls(starts, job_free, machine_free, position, makespan)

    def table(self) -> Ints:
        return np.array(self.starts, dtype=np.int64).reshape(len(self.job_free), len(self.machine_free))
