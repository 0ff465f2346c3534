"""A day without needless travel, and without crews that set out only to wait."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Sequence
from random import Random

from routeshop_checker._internal import NEVER, Intervals
from routeshop_solver._days.annealing import Annealing, suits, tuning
from routeshop_solver._run.budget import Budget
from routeshop_solver._run.incumbent import Ints, Schedule
from routeshop_solver._run.task import Task
from routeshop_solver._shop import Shop, Timing, makespan_of
from routeshop_solver._shop.calendar import arcs, shifts, windows

_MOST_WORK = 60_000_000
"""About half a second, compiled."""


def tidy_day(task: Task, starts: Ints, makespan: int, budget: Budget) -> Ints:
    """Start times that end by `makespan` and travel no more. The checker has found them feasible."""
    shop, gate = Shop.of(task), task.incumbent.gate
    if gate is None or not shop.size or not shop.distance.any() or not suits(shop):
        return starts
    order = shop.order_of(starts)
    least, work = Timing.of(shop, order, starts).travel, min(_MOST_WORK, 60 * shop.size**3)
    if task.problem.features == {"order"} and not shop.has_travel:
        work = 0  # every machine drives there and back once
    for found in Annealing(task, Random(task.seed)).cool(order, work, tuning.TIDYING, budget.part(0.8), makespan):
        if found.travel < least:
            starts, least = found.starts, found.travel
    starts = _setting_out_late(shop, starts, gate.breaks(starts))
    return gate.admit(Schedule(makespan_of(shop, starts), starts.copy, "cutting travel")).starts()


def _setting_out_late(shop: Shop, starts: Ints, breaks: Sequence[Intervals]) -> Ints:
    """Each round from the depot begins as late as it can without any ending later, and then goes on promptly."""
    order = shop.order_of(starts)
    latest, firsts = _latest(shop, order, starts, breaks)
    floor = starts.copy()
    away = [first for first in firsts if shop.site[first // shop.machines] != shop.depot[first % shop.machines]]
    floor.put(away, latest.take(away))
    prompt = Timing.of(shop, order, floor)
    return prompt.table() if prompt.is_feasible and (prompt.table() <= latest).all() else latest


def _latest(shop: Shop, order: list[int], starts: Ints, breaks: Sequence[Intervals]) -> tuple[Ints, list[int]]:
    """The latest starts, and the first operation of each round. Its last one stays, and so does each break's gap."""
    latest, within, after = starts.ravel().tolist(), windows(shop), defaultdict(list)
    for then, earlier in arcs(shop).items():
        for first, lag in earlier if latest[then] >= 0 else ():
            after[first].append((then, lag))
    begins = [[begin for begin, _ in shifts(shop, machine)] for machine in range(shop.machines)]
    left = [list(zip(own, shop.day.breaks_of.get(machine, []), strict=True)) for machine, own in enumerate(breaks)]
    job_taken, following = [NEVER] * len(shop.place), dict[tuple[int, int], int]()
    for operation in reversed(order):
        (job, machine), time = divmod(operation, shop.machines), shop.duration[operation]
        round_, rules = (machine, bisect_right(begins[machine], latest[operation])), []
        while left[machine] and left[machine][-1][0][0] >= latest[operation] + time:
            rules.append(left[machine].pop()[1])
        if (successor := following.get(round_)) is not None:
            drive, end = shop.way[shop.site[job]][shop.site[successor // shop.machines]], latest[successor]
            for rule in rules:
                drive, end = drive + rule.duration, min(end, rule.end) - rule.duration
            end = min(
                end, latest[successor] - drive, job_taken[job], *(latest[one] - lag for one, lag in after[operation])
            )
            ends = (min(end, close) for begin, close in within.get(operation, [(0, NEVER)]) if begin + time <= end)
            latest[operation] = max(latest[operation] + time, *ends, 0) - time
        job_taken[job], following[round_] = latest[operation], operation
    table = starts.copy()
    table.ravel()[:] = latest
    return table, list(following.values())
