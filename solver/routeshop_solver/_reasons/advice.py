"""What would resolve a conflict: the least change to one of its constraints for which a schedule is found."""

from bisect import bisect_left

import numpy as np

from routeshop_checker import Solution
from routeshop_checker._internal import ABSENT, Paths, Problem, judge
from routeshop_solver._reasons.changes import as_advised, changes, further_days
from routeshop_solver._reasons.reason import Advice
from routeshop_solver._run.budget import Budget
from routeshop_solver._run.incumbent import Incumbent, Schedule
from routeshop_solver._run.task import Task
from routeshop_solver._search import search

_SECONDS, _SECONDS_A_QUESTION = 10.0, 1.5
"""For all advice, and for one amount. The proof is there already, and the user is waiting for it."""
_MOST_INTERVALS = 16


def first_answer(task: Task, problem: Problem, budget: Budget, method: str) -> Incumbent:
    """Searches a problem with other constraints until it has any schedule, or a proof that there is none."""
    sub = task.on(problem)
    with sub.optional():
        search(sub, budget.until(lambda: sub.incumbent.schedule is not None), method)
    task.failures.extend(sub.failures)
    return sub.incumbent


def advice_for(
    task: Task, conflict: list[int], makespans: dict[frozenset[int], int], budget: Budget, method: str
) -> list[Advice]:
    """`makespans` are those of the schedules known for other sets of constraints. The last of the conflict go first.

    What has happened holds throughout. What time is left goes to trying each piece of advice on the whole day.
    """
    budget, kept, found = budget.part(at_most=_SECONDS), task.facts.union(conflict), []
    wishes = [position for position in reversed(conflict) if position not in task.facts]
    wanted = [(Advice(at, change, most, 0), most) for at in wishes for change, most in changes(task.problem, at)]
    for done, (advice, most) in enumerate(wanted):
        if least := _least(task, kept, advice, 0, budget.part(max(0.6, 1 / (len(wanted) - done))), method):
            found.append((least, most))
    for position in wishes:
        for advice in further_days(task.problem, position, task.steps_a_day):
            if schedule := _ask(task, kept, advice, budget, method).schedule:
                found.append((advice._replace(makespan=schedule.makespan), advice.amount))
                break
    for position in sorted(wishes):
        if known := [makespan for others, makespan in makespans.items() if kept - {position} <= others]:
            found.append((Advice(position, "drop", 0, min(known)), 0))
    if kept >= task.problem.day.rules.keys():
        return [advice._replace(is_enough=True) for advice, _ in found]
    return [_for_the_whole_day(task, advice, most, budget, method) for advice, most in found]


def _for_the_whole_day(task: Task, advice: Advice, most: int, budget: Budget, method: str) -> Advice:
    """With a larger amount, if the other constraints are proved to need one. As it was, if none is found."""
    everything = frozenset(task.problem.day.rules)
    answer = _ask(task, everything, advice, budget, method)
    if answer.schedule is not None:
        if advice.change in ("drop", "repeat"):
            return advice._replace(makespan=answer.schedule.makespan, is_enough=True)
        return _needed(task, everything, advice, answer.schedule)._replace(is_enough=True)
    if not answer.refutations:
        return advice
    larger = _least(task, everything, advice._replace(amount=most), advice.amount, budget.part(0.5), method)
    return larger._replace(is_enough=True) if larger else advice


def _ask(task: Task, kept: frozenset[int], advice: Advice, budget: Budget, method: str) -> Incumbent:
    if budget.left <= 0:
        return task.on(task.problem).incumbent
    eased = as_advised(task.problem, kept, advice._replace(only=advice.only if advice.change == "repeat" else None))
    return first_answer(task, eased, budget.part(0.5, at_most=_SECONDS_A_QUESTION), method)


def _least(task: Task, kept: frozenset[int], most: Advice, low: int, budget: Budget, method: str) -> Advice | None:
    """By bisection of the amount, which is more than `low`. One that stays open counts as too small."""
    amount, found = most.amount, None
    while amount > low and budget.left > 0:
        advice = most._replace(amount=amount)
        if (schedule := _ask(task, kept, advice, budget, method).schedule) is None:
            low = amount
        else:
            found = _needed(task, kept, advice, schedule)
        amount = (low + found.amount) // 2 if found else 0
    return found


def _needed(task: Task, kept: frozenset[int], given: Advice, schedule: Schedule) -> Advice:
    """A schedule often needs less than it was given, which the checker tells at once."""
    starts, paths = np.where(schedule.starts() < 0, ABSENT, schedule.starts()), Paths(task.problem)

    def makespan_with(amount: int, only: int | None = None) -> int | None:
        eased = as_advised(task.problem, kept, given._replace(amount=amount, only=only))
        return judge(eased, Solution.model_construct(), starts=starts, paths=paths).verdict.makespan

    least = bisect_left(range(given.amount), True, 1, key=lambda amount: makespan_with(amount) is not None)
    count = len(getattr(task.problem.day.rules[given.constraint], "within", ()))
    singles = range(count if 1 < count <= _MOST_INTERVALS else 0)
    only = next((number for number in singles if makespan_with(least, number) is not None), None)
    return given._replace(amount=least, makespan=makespan_with(least, only) or 0, only=only)
