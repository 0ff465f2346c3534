"""Simulated annealing over the routes of a day, with a penalty for lateness. `loop.py` has the moves' acceptance.

It aims at a *target*, one step below its best makespan, and otherwise at little travel and early returns, which make
room. Times are counted in shift time, so that a return on the next morning is not a whole night worse.
"""

import math
from collections.abc import Iterator
from dataclasses import fields
from functools import cached_property
from random import Random
from typing import NamedTuple

from routeshop_checker._internal import NEVER
from routeshop_solver._days.annealing import decoding, loop, moves, state, tuning
from routeshop_solver._days.annealing.layout import Arrays, first_arrays, fixed_arrays, shift_time
from routeshop_solver._engines.kernel import Engine, Kernel
from routeshop_solver._engines.loaded import Loaded
from routeshop_solver._run.budget import Budget
from routeshop_solver._run.incumbent import Ints
from routeshop_solver._shop import Shop, placing

__all__ = ["KERNEL", "Annealing", "Found", "suits", "tuning"]

KERNEL = Kernel(
    "days",
    loop.run,
    tuple(field.name for field in fields(state.State)),
    tuple(module.__name__ for module in (placing, state, tuning, decoding, moves, loop)),
    state.KINDS,
)


_MOST_OPERATIONS, _MOST_JOBS = 2_000_000, 10_000
"""Cells of the table of times, each of which takes 200 bytes; and the lists of near jobs take quadratic time."""


class Found(NamedTuple):
    starts: Ints
    makespan: int
    travel: int


def suits(shop: Shop) -> bool:
    return shop.size > 0 and shop.times.size <= _MOST_OPERATIONS and len(shop.place) <= _MOST_JOBS


class Annealing:
    def __init__(self, shop: Shop, random: Random) -> None:
        self.shop, self._random = shop, random
        self.order: list[int] = []
        """Where the last cooling ended, feasible or not."""

    @cached_property
    def _fixed(self) -> Arrays:
        return fixed_arrays(self.shop)

    @cached_property
    def _scale(self) -> float:
        """What a small change to a route may cost: a drive to a close job, and a little of a job's time."""
        shop, near = self.shop, self._fixed["near"].reshape(len(self.shop.place), -1)
        leg = shop.distance[shop.place[:, None], shop.place[near]].mean()
        return max(1.0, float(leg) + tuning.WORK_IN_SCALE * shop.typical)

    def cool(
        self, order: list[int], work: int, style: tuning.Style, budget: Budget, deadline: int | None = None
    ) -> Iterator[Found]:
        """Feasible schedules: ever shorter ones or, with a deadline, ones that keep it with ever less travel.

        If the budget is too short for all the work, it cools down by the clock.
        """
        arrays = first_arrays(self.shop, self._fixed, order, self._random.getrandbits(30))
        run, seconds = Loaded(KERNEL, state.State, arrays), budget.left
        n, weights, engine = run["n"], run["weights"], Engine(KERNEL)
        engine.expect(work)
        n[state.TYPICAL], n[state.TIGHTENS] = self._scale + self.shop.typical, deadline is None
        n[state.TARGET] = NEVER if deadline is None else shift_time(self._fixed, deadline)
        weights[[state.LATENESS, state.OVERRUN]] = style.lateness, style.overrun
        weights[[state.HOME, state.TRAVEL]] = style.home, style.travel
        while n[state.WORK] < work:
            by_clock = 1 - budget.left / seconds if 0 < seconds < math.inf else 0
            cooled = max(n[state.WORK] / work, (by_clock - tuning.CLOCK_WAITS) / (1 - tuning.CLOCK_WAITS))
            weights[state.HEAT] = self._scale * style.hot * (style.cold / style.hot) ** cooled
            if deadline is None:
                weights[state.OVERRUN] = style.overrun * tuning.URGENCY**cooled
            if n[state.WORK]:
                n[state.PAUSE_AT] = n[state.WORK] + min(engine.next_slice(budget), work // tuning.STAGES + 1)
            outcome = run.run(engine.compiled)
            if outcome == state.DEADLOCK:
                return
            self.order = run["order"].tolist()
            if outcome == state.IMPROVED:
                starts = run["best_start"].reshape(self.shop.times.shape).copy()
                yield Found(starts, int(n[state.BEST_MAKESPAN]), int(n[state.BEST_TRAVEL]))
            if budget.left <= 0:
                return
            _adapt(run, state.LATENESS, bool(run["lateness"].any()))
            if deadline is not None:
                _adapt(run, state.OVERRUN, bool(run["home"].max() > n[state.TARGET]))


def _adapt(run: Loaded, weight: int, is_broken: bool) -> None:
    least, most = tuning.PENALTIES
    run["weights"][weight] = min(max(run["weights"][weight] * (tuning.RISE if is_broken else tuning.FALL), least), most)
