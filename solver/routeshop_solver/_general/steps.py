"""The steps that look for better schedules. Each begins with the incumbent's, and does work in proportion to `effort`.

Work is counted and not timed, so that a step gives the same result on any machine. Effort 1 takes at most about a
quarter of a second, and far less on tiny instances. A step returns at once from an instance that does not suit it, and
loads its engine only after that.
"""

import math
from functools import partial
from random import Random

from routeshop_solver._general.beam import beam_search, widest
from routeshop_solver._general.opening import CONVOY
from routeshop_solver._general.record import Record
from routeshop_solver._general.replanning import Planner
from routeshop_solver._general.spreading import first_come_first_served, spread
from routeshop_solver._general.timetable import SECONDS_AN_OPERATION, Timetable, starts_of
from routeshop_solver._general.tours import jobs_along_tours
from routeshop_solver._run.budget import Budget
from routeshop_solver._run.incumbent import Schedule
from routeshop_solver._run.task import Task
from routeshop_solver._shop import Shop, Timing

_MOST_TO_REPLAN = 3_000_000
"""Operations. A timetable takes about 200 bytes for each."""
_MOST_TO_ANNEAL, _MOST_JOBS_TO_ANNEAL = 200_000, 3000
"""Every move dispatches all operations, and the lists of near jobs take quadratic time."""


def _random(task: Task, effort: int) -> Random:
    return Random(f"{task.seed} {effort}")


def spread_out(task: Task, budget: Budget) -> None:
    shop = Shop.of(task)
    if 0 < shop.size <= min(_MOST_TO_REPLAN, budget.left / SECONDS_AN_OPERATION):
        timing = Timing.of(shop, first_come_first_served(shop, spread(jobs_along_tours(task, shop)), budget))
        task.incumbent.offer(Schedule(timing.makespan, timing.table, "machines spread round their tours"))


def replan(task: Task, budget: Budget, effort: int = 1) -> None:
    """Improve the incumbent, unless it is only the convoy. Then plan anew, and improve that if it is promising."""
    shop, incumbent = Shop.of(task), task.incumbent
    if not 0 < shop.size <= min(_MOST_TO_REPLAN, budget.left / SECONDS_AN_OPERATION):
        return
    work = effort * min(2 * shop.size**3, 700_000 if shop.has_travel else 50_000)
    tours, random, given = jobs_along_tours(task, shop), _random(task, effort), incumbent.schedule

    def improve(planner: Planner) -> None:
        for routes in planner.improvements(work, work):
            starts = partial(starts_of, shop, routes)
            incumbent.offer(Schedule(planner.timetable.makespan, starts, "planning machine by machine"))
            if incumbent.closed:
                return

    to_beat = math.inf
    if given is not None and given.step != CONVOY:
        timetable = Timetable(shop, shop.order_of(given.starts()))
        improve(Planner(timetable, tours, incumbent.lower_bound, random, budget))
        to_beat = timetable.makespan
    if not incumbent.closed:
        planner = Planner(Timetable(shop), tours, incumbent.lower_bound, random, budget)
        planner.fill(work / 4)
        if planner.timetable.makespan < to_beat:
            improve(planner)


def anneal_routes(task: Task, budget: Budget, effort: int = 1) -> None:
    """Where there is no time to compile the annealing, replanning takes its place."""
    shop = Shop.of(task)
    if not 0 < shop.size <= _MOST_TO_ANNEAL or len(shop.place) > _MOST_JOBS_TO_ANNEAL or shop.dispatching > 10**8:
        return
    from routeshop_solver._general import annealing

    if not annealing.load(budget):
        replan(task, budget, effort)
        return
    record, seed = Record.of(task, shop), _random(task, effort).getrandbits(60)
    moves = effort * min(2000 * shop.size, 400_000_000 // shop.dispatching + 1)
    for order in annealing.annealed(shop, jobs_along_tours(task, shop), record.routes(), moves, seed, budget.part(0.7)):
        record.offer(order, "annealing")
        if task.incumbent.closed:
            return


def widen_beam(task: Task, budget: Budget, effort: int = 1) -> None:
    """Ever wider beams, where all jobs lie in one place."""
    shop, random = Shop.of(task), _random(task, effort)
    width = effort * max(4, min(shop.size, 600 // max(1, shop.size)))
    most = min(widest(shop), shop.size**2, 3 * width - 1)
    record = Record.of(task, shop) if width <= most else None
    while record and width <= most and not task.incumbent.closed:
        if order := beam_search(shop, width, record.makespan, random.getrandbits(30), budget):
            record.offer(order, "beam search")
        width += width // 2
