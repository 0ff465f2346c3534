"""Simulated annealing over the routes of a day, with a penalty for lateness. `loop.py` has the moves' acceptance.

It aims at a *target*, one step below its best makespan, and otherwise at little travel and early returns, which make
room. Times are counted in shift time, so that a return on the next morning is not a whole night worse.
"""

import math
from collections.abc import Iterator
from dataclasses import fields
from random import Random
from typing import NamedTuple

from routeshop_checker._internal import NEVER
from routeshop_solver._days.annealing import decoding, loop, moves, state, tuning
from routeshop_solver._days.annealing.layout import Layout
from routeshop_solver._engines.kernel import Engine, Kernel
from routeshop_solver._engines.loaded import Loaded
from routeshop_solver._run.budget import Budget
from routeshop_solver._run.incumbent import Ints
from routeshop_solver._run.task import Task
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
_WORK_BETWEEN_REPORTS = 600_000
"""For each machine. It is about ten times what the checker takes to judge a schedule."""


class Found(NamedTuple):
    starts: Ints
    makespan: int
    travel: int


def suits(shop: Shop) -> bool:
    return shop.size > 0 and shop.times.size <= _MOST_OPERATIONS and len(shop.place) <= _MOST_JOBS


class Annealing:
    def __init__(self, task: Task, random: Random) -> None:
        self._task, self._random = task, random
        self.order: list[int] = []
        """Where the last cooling ended, feasible or not."""

    def cool(
        self, order: list[int], work: int, style: tuning.Style, budget: Budget, deadline: int | None = None
    ) -> Iterator[Found]:
        """Feasible schedules: ever shorter ones or, with a deadline, ones that keep it with ever less travel.

        If the budget is too short for all the work, it cools down by the clock.
        """
        if work <= 0 or budget.left <= 0:
            return
        layout = Layout.of(self._task)
        arrays = layout.first_arrays(order, self._random.getrandbits(30))
        run, seconds = Loaded(KERNEL, state.State, arrays), budget.left
        n, weights, engine = run["n"], run["weights"], Engine(KERNEL)
        engine.expect(work)
        n[state.TYPICAL], n[state.TIGHTENS] = layout.scale + layout.shop.typical, deadline is None
        n[state.TARGET] = NEVER if deadline is None else layout.shift_time(deadline)
        weights[[state.LATENESS, state.OVERRUN]] = style.lateness, style.overrun
        weights[[state.HOME, state.TRAVEL]] = style.home, style.travel
        has_news, report_at = False, 0
        while True:
            by_clock = 1 - budget.left / seconds if 0 < seconds < math.inf else 0
            cooled = max(n[state.WORK] / work, (by_clock - tuning.CLOCK_WAITS) / (1 - tuning.CLOCK_WAITS))
            weights[state.HEAT] = layout.scale * style.hot * (style.cold / style.hot) ** cooled
            if deadline is None:
                weights[state.OVERRUN] = style.overrun * tuning.URGENCY**cooled
            stage = min(engine.next_slice(budget), work // tuning.STAGES + 1)
            n[state.PAUSE_AT] = n[state.WORK] + stage if n[state.WORK] else 0
            outcome = run.run(engine.compiled)
            if outcome == state.DEADLOCK:
                return
            self.order = run["order"].tolist()
            has_news, is_over = has_news or outcome == state.IMPROVED, budget.left <= 0 or n[state.WORK] >= work
            if has_news and (is_over or n[state.WORK] >= report_at):
                has_news, report_at = False, n[state.WORK] + _WORK_BETWEEN_REPORTS * layout.shop.machines
                yield _best(run, layout.shop)
            if is_over:
                return
            _adapt(run, state.LATENESS, bool(run["lateness"].any()))
            if deadline is not None:
                _adapt(run, state.OVERRUN, bool(run["home"].max() > n[state.TARGET]))


def _best(run: Loaded, shop: Shop) -> Found:
    starts, n = run["best_start"].reshape(shop.times.shape).copy(), run["n"]
    return Found(starts, int(n[state.BEST_MAKESPAN]), int(n[state.BEST_TRAVEL]))


def _adapt(run: Loaded, weight: int, is_broken: bool) -> None:
    least, most = tuning.PENALTIES
    run["weights"][weight] = min(max(run["weights"][weight] * (tuning.RISE if is_broken else tuning.FALL), least), most)
