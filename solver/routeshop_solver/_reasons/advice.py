"""What would resolve a conflict: the least change to one of its constraints for which a schedule is found."""

from collections.abc import Callable, Iterator
from functools import partial
from itertools import pairwise
from typing import Literal

from routeshop_checker._internal import MAX_TIME, Break, Constraint, Order, Problem, Shift, Window
from routeshop_solver._reasons.reason import Advice
from routeshop_solver._run.budget import Budget
from routeshop_solver._run.incumbent import Incumbent
from routeshop_solver._run.task import Task
from routeshop_solver._search import search

Change = Literal["end later", "begin earlier", "shorten"]

_SECONDS, _SECONDS_A_QUESTION = 8.0, 1.5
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
        try_amount = partial(_makespan_with, task, conflict, position, change, method)
        share = budget.part(max(0.4, 1 / (len(wanted) - done)))
        if found := _least(try_amount, most, share):
            advice.append(Advice(position, change, *found))
    for position in sorted(conflict):
        others = set(conflict) - {position}
        if known := [makespan for kept, makespan in makespans.items() if others <= kept]:
            advice.append(Advice(position, "drop", 0, min(known)))
    return advice


def _least(makespan_with: Callable[[int, Budget], int | None], most: int, budget: Budget) -> tuple[int, int] | None:
    """Bisection between the orders of magnitude, and then within one. An amount that stays open counts as too small."""
    low, high = 0, most
    if (makespan := makespan_with(most, budget.part(at_most=_SECONDS_A_QUESTION))) is None:
        return None
    while high - low > 1 and budget.left > 0:
        middle = (low + high) // 2 if high < 4 * (low + 1) else 1 << (low.bit_length() + high.bit_length() - 1) // 2
        found = makespan_with(middle, budget.part(0.4, at_most=_SECONDS_A_QUESTION))
        low, high, makespan = (middle, high, makespan) if found is None else (low, middle, found)
    return high, makespan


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


def _makespan_with(
    task: Task, conflict: list[int], position: int, change: Change, method: str, amount: int, budget: Budget
) -> int | None:
    if budget.left <= 0:
        return None
    constraints = list(task.problem.instance.constraints or ())
    constraints[position] = _changed(constraints[position], change, amount)
    problem = Problem(task.problem.instance.model_copy(update={"constraints": constraints}), kept=frozenset(conflict))
    schedule = first_answer(task, problem, budget, method).schedule
    return None if schedule is None else schedule.makespan
