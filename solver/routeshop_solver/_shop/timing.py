"""From an order of operations to their start times."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from routeshop_solver._run.incumbent import Ints
from routeshop_solver._shop.calendar import arcs, calendar_arrays
from routeshop_solver._shop.placing import Calendar, begin_day, go_home, place
from routeshop_solver._shop.shop import Shop


@dataclass(frozen=True)
class Timing:
    """Operations done in a given order, each as early as it can be, and when each machine is home after them.

    `starts` has -1 for the operations that are not in the order. Only a day's constraints can make it infeasible.
    """

    starts: list[int]
    homes: list[int]
    travel: int = 0
    """Counted only for a day, where it includes the ways home for the nights."""
    is_feasible: bool = True

    @classmethod
    def of(cls, shop: Shop, order: Iterable[int], not_before: Ints | None = None) -> "Timing":
        """A feasible schedule as `not_before`, in its own order, comes out as it is."""
        floor = [-1] * shop.times.size if not_before is None else not_before.ravel().tolist()
        return _on_a_day(shop, order, floor) if shop.day.features else _plainly(shop, order, floor)

    @property
    def makespan(self) -> int:
        return max(self.homes)

    def table(self) -> Ints:
        return np.array(self.starts, dtype=np.int64).reshape(-1, len(self.homes))


def makespan_of(shop: Shop, starts: Ints) -> int:
    """Of feasible start times. On shortest paths, no end plus the way home exceeds that of the machine's last."""
    if shop.day.breaks:
        return Timing.of(shop, shop.order_of(starts), starts).makespan
    home = shop.distance[shop.place[:, None], shop.depot if shop.day.has_own_depots else [0]]
    return int((starts + shop.times + home).max(initial=0, where=(shop.times >= 0) & (starts >= 0)))


def _plainly(shop: Shop, order: Iterable[int], starts: list[int]) -> Timing:
    """What `place` comes to without features. It is five times as quick, and schedules may have millions of starts."""
    machines, duration, site, way = shop.machines, shop.duration, shop.site, shop.way
    job_free, machine_free, position = [0] * len(site), [0] * machines, [0] * machines
    for operation in order:
        job, machine = divmod(operation, machines)
        arrival = machine_free[machine] + way[position[machine]][site[job]]
        starts[operation] = start = max(starts[operation], job_free[job], arrival)
        job_free[job] = machine_free[machine] = start + duration[operation]
        position[machine] = site[job]
    return Timing(starts, [free + way[place][0] for free, place in zip(machine_free, position, strict=True)])


def _on_a_day(shop: Shop, order: Iterable[int], floor: list[int]) -> Timing:
    c = Calendar(**{name: array.data for name, array in calendar_arrays(shop).items()})
    duration, before, starts, job_free = shop.duration, arcs(shop), [-1] * len(floor), [0] * len(shop.place)

    def release(operation: int) -> int:
        done = ((first, lag) for first, lag in before.get(operation, ()) if starts[first] >= 0)
        return max((starts[first] + duration[first] + lag for first, lag in done), default=0)

    working = set()
    for machine in range(shop.machines):
        begin_day(c, machine)
    for operation in order:
        job, machine = divmod(operation, shop.machines)
        starts[operation] = place(c, machine, operation, max(floor[operation], job_free[job], release(operation)))
        job_free[job] = c.free[machine]
        working.add(machine)
    for machine in working:
        go_home(c, machine)
    in_order = all(starts[then] < 0 or release(then) <= starts[then] for then in before)
    return Timing(starts, c.free.tolist(), sum(c.driven), in_order and not any(c.late))
