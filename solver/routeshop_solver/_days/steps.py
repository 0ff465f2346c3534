"""The steps that look for a day's schedules. Each does work in proportion to its `effort`, which is counted."""

import math
from itertools import cycle, islice
from random import Random

from routeshop_solver._days.annealing import Annealing, suits, tuning
from routeshop_solver._days.draft import by_wanted_times, draft, keeping_orders
from routeshop_solver._run.budget import Budget
from routeshop_solver._run.incumbent import Ints, Schedule
from routeshop_solver._run.step import DAYS, supports
from routeshop_solver._run.task import Task
from routeshop_solver._shop import Shop, Timing

_WORK_AN_EFFORT = 20_000_000
"""About 0.15 s, compiled."""


@supports(*DAYS)
def send_out(task: Task, _budget: Budget | None = None) -> None:
    """The draft as it is. It ignores the budget, so that a loose day has a schedule at any time limit."""
    shop = Shop.of(task)
    task.note_tried("each crew along a tour")
    _offer(task, Timing.of(shop, draft(shop, Random(task.seed))), "each crew along a tour")


@supports(*DAYS)
def mend(task: Task, budget: Budget, given: Ints, step: str) -> None:
    """Keeps the crews and the order of `given`, and its times as far as they can be kept. Negative ones are missing.

    If that breaks a constraint, a cool annealing changes the routes until it does not.
    """
    shop, random = Shop.of(task), Random(task.seed)
    as_given = by_wanted_times(shop, random, given)
    order = keeping_orders(shop, as_given)
    for tried, not_before in ((as_given, given), (order, given), (order, None)):
        if _offer(task, Timing.of(shop, tried, not_before), step):
            return
    if suits(shop) and budget.left > 0:
        for found in Annealing(task, random).cool(order, _work(shop, 1), tuning.TIDYING, budget):
            task.incumbent.offer(Schedule(found.makespan, found.starts.copy, step))
            return


@supports(*DAYS)
def anneal_day(task: Task, budget: Budget, effort: float = 1) -> None:
    """More effort gives both more coolings and longer ones. Every third begins with the best schedule."""
    shop, incumbent = Shop.of(task), task.incumbent
    if not suits(shop):
        return
    task.note_tried("simulated annealing")
    random, work = Random(f"{task.seed} {effort}"), _work(shop, effort)
    annealing, budget = Annealing(task, random), budget.until(lambda: incumbent.closed)
    count = max(2, min(int(3 * math.sqrt(effort)), work // (tuning.SHORTEST * shop.size**2)))
    for style in islice(cycle((tuning.FRESH, tuning.AGAIN, tuning.BOLD)), count):
        if budget.left <= 0:
            return
        if style is tuning.AGAIN:
            order = annealing.order if (best := incumbent.schedule) is None else shop.order_of(best.starts())
        else:
            order = draft(shop, random)
        varied = style._replace(hot=style.hot * tuning.SPREAD ** random.uniform(-1, 1))
        for found in annealing.cool(order, work // count, varied, budget) if order else ():
            incumbent.offer(Schedule(found.makespan, found.starts.copy, "annealing"))


def _work(shop: Shop, effort: float) -> int:
    return int(min(effort * _WORK_AN_EFFORT, max(1, effort) * (40 * shop.size**3 + 2000)))


def _offer(task: Task, timing: Timing, step: str) -> bool:
    if timing.is_feasible:
        task.incumbent.offer(Schedule(timing.makespan, timing.table, step))
    return timing.is_feasible
