"""What would resolve a conflict: the least change to one of its constraints for which a schedule is found."""

from bisect import bisect_left
from collections.abc import Callable, Iterator
from functools import partial
from itertools import pairwise
from typing import Literal

import numpy as np

from routeshop_checker import Solution
from routeshop_checker._internal import ABSENT, MAX_TIME, Break, Constraint, Order, Paths, Problem, Shift, Window, judge
from routeshop_solver._reasons.reason import Advice
from routeshop_solver._run.budget import Budget
from routeshop_solver._run.incumbent import Incumbent, Ints
from routeshop_solver._run.task import Task
from routeshop_solver._search import search

Change = Literal["end later", "begin earlier", "shorten"]

_SECONDS, _SECONDS_A_QUESTION = 10.0, 1.5
"""For all advice, and for one amount. The proof is there already, and the user is waiting for it."""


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
    """`makespans` are those of the schedules known for other sets of constraints. The last of the conflict go first."""
    budget, advice = budget.part(at_most=_SECONDS), []
    wanted = [(at, *change) for at in reversed(conflict) for change in _changes(task.problem, at)]
    for done, (position, change, most) in enumerate(wanted):
        eased = partial(_eased, task.problem, conflict, position, change)
        if found := _least(task, eased, most, budget.part(max(0.6, 1 / (len(wanted) - done))), method):
            advice.append(Advice(position, change, *found))
    for position in sorted(conflict):
        others = set(conflict) - {position}
        if known := [makespan for kept, makespan in makespans.items() if others <= kept]:
            advice.append(Advice(position, "drop", 0, min(known)))
    return advice


def _least(
    task: Task, eased: Callable[[int], Problem], most: int, budget: Budget, method: str
) -> tuple[int, int] | None:
    """The amount and a makespan, by bisection. An amount that stays open counts as too small.

    A schedule often needs less than it was given, which the checker tells at once.
    """
    low, amount, found, paths = 0, most, None, Paths(task.problem)

    def makespan_of(starts: Ints, amount: int) -> int | None:
        return judge(eased(amount), Solution.model_construct(), starts=starts, paths=paths).verdict.makespan

    def is_feasible(starts: Ints, amount: int) -> bool:
        return makespan_of(starts, amount) is not None

    while amount > low and budget.left > 0:
        schedule = first_answer(task, eased(amount), budget.part(0.5, at_most=_SECONDS_A_QUESTION), method).schedule
        if schedule is None:
            low = amount
        else:
            starts = np.where(schedule.starts() < 0, ABSENT, schedule.starts())
            least = bisect_left(range(amount), True, low + 1, key=partial(is_feasible, starts))
            found = least, makespan_of(starts, least) or 0
        amount = (low + found[0]) // 2 if found else 0
    return found


def _changes(problem: Problem, position: int) -> Iterator[tuple[Change, int]]:
    """Each with the most that it can be while intervals and breaks stay apart."""
    constraints, day = problem.instance.constraints or [], problem.day
    constraint, trips = constraints[position], 2 * len(problem.vertices) * problem.longest
    enough = min(
        MAX_TIME - day.last_moment, day.last_moment + day.all_waits + int((problem.table.times + trips + 1).sum())
    )
    if isinstance(constraint, Order):
        limits: dict[Change, int] = {"shorten": constraint.lag}
    elif isinstance(constraint, Break):
        breaks, (begin, end) = {rule.position: rule for rule in day.breaks}, constraint.between
        machines = set(breaks.pop(position).machines)
        others = [rule for at, rule in breaks.items() if machines & set(rule.machines)]
        limits = {
            "shorten": constraint.duration,
            "end later": min([enough, *(other.begin - end for other in others if other.begin >= end)]),
            "begin earlier": min([begin, *(begin - other.end for other in others if other.end <= begin)]),
        }
    else:
        within = constraint.within
        room = [begin - (end or 0) - isinstance(constraint, Shift) for (_, end), (begin, _) in pairwise(within)]
        limits = {
            "end later": min([enough, *room]) if within and within[0][1] is not None else 0,
            "begin earlier": min([within[-1][0], *room]) if within else 0,
        }
    return ((change, most) for change, most in limits.items() if most > 0)


def _changed(constraint: Constraint, change: Change, amount: int) -> Constraint:
    """Of several intervals, each is changed."""
    earlier, later, shorter = (amount * (change == kind) for kind in ("begin earlier", "end later", "shorten"))
    if isinstance(constraint, Window | Shift):
        within = [(max(0, begin - earlier), None if end is None else end + later) for begin, end in constraint.within]
        return constraint.model_copy(update={"within": within})
    if isinstance(constraint, Order):
        return constraint.model_copy(update={"lag": constraint.lag - shorter})
    between = constraint.between[0] - earlier, constraint.between[1] + later
    return constraint.model_copy(update={"between": between, "duration": constraint.duration - shorter})


def _eased(problem: Problem, conflict: list[int], position: int, change: Change, amount: int) -> Problem:
    constraints = list(problem.instance.constraints or ())
    constraints[position] = _changed(constraints[position], change, amount)
    return Problem(problem.instance.model_copy(update={"constraints": constraints}), kept=frozenset(conflict))
