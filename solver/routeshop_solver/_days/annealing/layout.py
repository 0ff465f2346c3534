"""The arrays with which an annealing begins."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from routeshop_checker._internal import NEVER
from routeshop_solver._days.annealing import state, tuning
from routeshop_solver._run.incumbent import Ints
from routeshop_solver._shop import Shop
from routeshop_solver._shop.calendar import calendar_arrays

Arrays = dict[str, NDArray[Any]]


def fixed_arrays(shop: Shop) -> Arrays:
    """Those that all annealings of one shop start from."""
    arrays: Arrays = calendar_arrays(shop)
    teams = shop.day.team_of
    arrays["job"], arrays["machine"] = np.divmod(np.arange(shop.times.size), shop.machines)
    arrays["mates_from"], arrays["mates"] = np.cumsum([0, *map(len, teams)]), np.concatenate(teams)
    arrays["night"], arrays["near"] = _nights(arrays["shift_begin"], arrays["shift_end"]), _near(shop).ravel()
    return arrays


def first_arrays(shop: Shop, fixed: Arrays, order: list[int], seed: int) -> Arrays:
    operations, machines, width = shop.times.size, shop.machines, int((shop.times >= 0).sum(axis=0).max())
    routes, count, position = np.zeros((machines, width), np.int64), [0] * machines, np.full(operations, state.NOWHERE)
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


def shift_time(fixed: Arrays, moment: int) -> int:
    """Of a moment within some machine's shift."""
    return moment - int(fixed["night"].max(initial=0, where=fixed["shift_begin"] <= moment))


def _nights(begins: Ints, ends: Ints) -> Ints:
    """A night counts as one step, so that shift time still tells an evening from the next morning."""
    order = np.argsort(begins, kind="stable")
    open_until = np.append(0, np.maximum.accumulate(ends[order].clip(0, NEVER))[:-1])
    nights = np.empty_like(begins)
    nights[order] = (begins[order] - open_until - 1).clip(min=0).cumsum()
    return nights


def _near(shop: Shop) -> Ints:
    count, jobs = max(1, min(tuning.NEIGHBOURS, len(shop.place) - 1)), np.arange(len(shop.place))
    near = np.empty((len(jobs), count), np.int64)
    for job, place in enumerate(shop.site):
        others = np.roll(jobs, -job - 1)[: max(1, len(jobs) - 1)]
        away = shop.distance[place, shop.place[others]] + shop.distance[shop.place[others], place]
        near[job] = others[np.argsort(away, kind="stable")[:count]]
    return near
