"""The arrays with which an annealing begins."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from routeshop_checker._internal import NEVER
from routeshop_solver._days.annealing import state, tuning
from routeshop_solver._run.incumbent import Ints
from routeshop_solver._run.task import Task
from routeshop_solver._shop import Shop
from routeshop_solver._shop.calendar import calendar_arrays

Arrays = dict[str, NDArray[Any]]


class Layout:
    """What all annealings of one task start from."""

    @classmethod
    def of(cls, task: Task) -> "Layout":
        return task.share(cls, lambda: cls(Shop.of(task)))

    def __init__(self, shop: Shop) -> None:
        arrays: Arrays = calendar_arrays(shop)
        teams, near = shop.day.team_of, _near(shop)
        arrays["job"], arrays["machine"] = np.divmod(np.arange(shop.times.size), shop.machines)
        arrays["mates_from"], arrays["mates"] = np.cumsum([0, *map(len, teams)]), np.concatenate(teams)
        arrays["night"], arrays["near"] = _nights(arrays["shift_begin"], arrays["shift_end"]), near.ravel()
        self.shop, self._fixed = shop, arrays
        leg = float(shop.distance[shop.place[:, None], shop.place[near]].mean())
        self.scale = max(1.0, leg + tuning.WORK_IN_SCALE * shop.typical)
        """What a small change to a route may cost."""

    def first_arrays(self, order: list[int], seed: int) -> Arrays:
        shop, fixed = self.shop, self._fixed
        operations, machines, width = shop.times.size, shop.machines, int((shop.times >= 0).sum(axis=0).max())
        routes, count, position = (
            np.zeros((machines, width), np.int64),
            [0] * machines,
            np.full(operations, state.NOWHERE),
        )
        for operation in order:
            machine = operation % machines
            routes[machine, count[machine]], position[operation] = operation, count[machine]
            count[machine] += 1
        n = np.zeros(state.COUNTERS, np.int64)
        n[[state.MACHINES, state.JOBS, state.SIZE, state.WIDTH]] = machines, len(shop.place), len(order), width
        n[[state.NEIGHBOURS, state.RANDOM]] = len(fixed["near"]) // len(shop.place), 1 + seed % 2**30
        by_machine = "free at shift next_break late driven placed home lateness travel cost waiting_for"
        blank = dict.fromkeys(by_machine.split(), machines)
        blank |= dict.fromkeys(["turn", "start", "trial_start", "best_start"], operations)
        blank |= {"after": 4 * operations, "trial_after": 4 * operations, "trial_order": len(order)}
        blank |= {"job_free": len(shop.place), "weights": state.WEIGHTS}
        return {
            **fixed,
            **{name: np.zeros(length, np.int64) for name, length in blank.items()},
            "n": n,
            "patience": fixed["break_time"] // 2,
            "order": np.array(order),
            "position": position,
            "route": routes.ravel(),
            "trial_route": routes.ravel().copy(),
            "count": np.array(count),
            "trial_count": np.array(count),
            "changed_from": np.full(machines, state.UNCHANGED),
        }

    def shift_time(self, moment: int) -> int:
        """Of a moment within some machine's shift."""
        return moment - int(self._fixed["night"].max(initial=0, where=self._fixed["shift_begin"] <= moment))


def _nights(begins: Ints, ends: Ints) -> Ints:
    """A night counts as one step, so that shift time still tells an evening from the next morning."""
    order = np.argsort(begins, kind="stable")
    open_until = np.append(0, np.maximum.accumulate(ends[order].clip(0, NEVER))[:-1])
    nights = np.empty_like(begins)
    nights[order] = (begins[order] - open_until - 1).clip(min=0).cumsum()
    return nights


def _near(shop: Shop) -> Ints:
    """Of jobs that are equally close, each job gets those that follow it in the list."""
    count, jobs = max(1, min(tuning.NEIGHBOURS, len(shop.place) - 1)), np.arange(len(shop.place))
    near = np.empty((len(jobs), count), np.int64)
    for job, place in enumerate(shop.site):
        away = (shop.distance[place] + shop.distance[:, place])[shop.place] + (jobs - job) % len(jobs) / len(jobs)
        away[job] = np.inf
        near[job] = np.sort(away.argpartition(count - 1)[:count])
    return near
