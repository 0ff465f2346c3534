"""Simulated annealing over all routes at once, which settles who goes which way round and who makes a detour.

Importing this module loads Numba, which takes over half a second.
"""

import math
import threading
from collections.abc import Iterator
from contextlib import suppress

import numpy as np

from routeshop_solver._engines.readiness import make_ready, try_ready
from routeshop_solver._general import kernel
from routeshop_solver._general.spreading import spread
from routeshop_solver._run.budget import Budget, UndecidedError
from routeshop_solver._run.incumbent import Ints
from routeshop_solver._shop import Shop

_SOFTNESS, _HOT, _COLD = 0.6, 0.03, 0.007
"""Fractions of a typical processing time. Halving or doubling any of them changed the gaps by less than the seed."""
_THRIFT = 0.15
"""The weight of the machines' mean travel beside the makespan. It gave less travel and no longer makespans."""
_NEIGHBOURS = 8
_WORK_A_CALL = 6_000_000
"""About 5 ms of compiled work, between two looks at the budget."""
_SECONDS_TO_COMPILE = 7
"""It took 4 s on our machine. With less time left, the other steps make better use of it."""
_loading = threading.Lock()


def load(budget: Budget) -> bool:
    """Whether the compiled loop is there. This waits for its compiler if there is time."""
    with _loading, suppress(UndecidedError):
        if budget.left >= _SECONDS_TO_COMPILE:
            make_ready(_warm_up, budget)
        return try_ready(_warm_up, budget)
    return False


def _warm_up() -> None:
    shop = Shop.plain(np.ones((2, 1), np.int64), np.zeros(2, np.int64), np.zeros((1, 1), np.int64))
    list(annealed(shop, [[0, 1]], [[0, 1]], 1, 0, Budget.of(math.inf)))


def annealed(
    shop: Shop, tours: list[list[int]], routes: list[list[int]], moves: int, seed: int, budget: Budget
) -> Iterator[list[int]]:
    """Ever better orders of the operations, while the routes cool down over so many moves.

    It begins with `routes`, or with the machines spread round their tours if that is better, as it is with many
    machines. If the budget is too short for all moves, it cools down by the clock.
    """
    given, random = _given(shop, tours, budget), np.random.default_rng(seed)
    if not len(given.movable):
        return
    beginnings = [_first_state(shop, own) for own in (routes, spread(tours))]
    for state, scratch in beginnings:
        kernel.anneal(given, state, scratch, np.zeros((1, kernel.DRAWS)), 0.0)  # the first move only dispatches
    state, scratch = min(beginnings, key=lambda beginning: beginning[0].cost[0])
    yield state.best_order.tolist()
    chunk, seconds = max(1, min(moves // 50, _WORK_A_CALL // shop.dispatching)), budget.left
    for done in range(0, moves, chunk):
        budget.check()
        by_clock = 1.25 * (1 - budget.left / seconds) - 0.25 if seconds < math.inf else 0
        heat = shop.typical * _HOT * (_COLD / _HOT) ** max(done / moves, by_clock)
        best = state.best[0]
        kernel.anneal(given, state, scratch, random.random((chunk, kernel.DRAWS)), heat)
        if state.best[0] < best:
            yield state.best_order.tolist()


def _first_state(shop: Shop, routes: list[list[int]]) -> tuple[kernel.State, kernel.Scratch]:
    """The busier machines have the right of way."""
    plan, loads = _rows(routes), np.array(shop.loads)
    if shop.has_travel:
        plan[np.argsort(-loads, kind="stable"), -1] = np.arange(shop.machines) * (shop.typical / shop.machines)
    lengths, order = loads + [shop.travel(jobs) for jobs in routes], np.zeros(shop.size, np.int64)
    queues, job_free = plan.copy(), np.zeros(len(shop.place), np.int64)
    turns, arrivals, steps, homes = np.zeros((4, shop.machines), np.int64)
    return (
        kernel.State(plan, plan.copy(), lengths, np.array([math.inf]), np.array([kernel.NEVER]), order),
        kernel.Scratch(queues, job_free, turns, arrivals, steps, homes, order.copy()),
    )


def _rows(routes: list[list[int]]) -> Ints:
    rows = np.zeros((len(routes), max(map(len, routes)) + 1), np.int64)
    for row, jobs in zip(rows, routes, strict=True):
        row[: len(jobs)] = jobs
    return rows


def _given(shop: Shop, tours: list[list[int]], budget: Budget) -> kernel.Given:
    """Every array is a writable copy in C order, since Numba would compile anew for any other kind."""
    counts, jobs, near = np.array([len(jobs) for jobs in tours]), np.arange(len(shop.place)), []
    for job in range(len(jobs)):
        budget.check()
        near.append(shop.nearest(jobs, job, _NEIGHBOURS))
    return kernel.Given(
        times=np.array(shop.times.T, np.int64, order="C"),
        place=np.array(shop.place, np.int64),
        distance=np.array(shop.distance, np.int64, order="C"),
        counts=counts,
        loads=np.array(shop.loads),
        tours=_rows(tours),
        near=np.array(near),
        movable=np.flatnonzero(counts > 1).copy(),
        typical=shop.typical,
        softness=shop.typical * _SOFTNESS,
        thrift=_THRIFT / shop.machines,
    )
