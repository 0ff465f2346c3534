"""The ways in which advice may change a constraint."""

from collections.abc import Iterator
from itertools import pairwise
from typing import Literal

from routeshop_checker._internal import MAX_TIME, Break, Constraint, Order, Problem, Shift, Window
from routeshop_solver._reasons.reason import Advice

Change = Literal["end later", "begin earlier", "shorten"]

_WEEK = 7


def changes(problem: Problem, position: int) -> Iterator[tuple[Change, int]]:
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


def further_days(problem: Problem, position: int, day: int | None) -> Iterator[Advice]:
    """A shift once more, on each day that has none, up to a week from its first or to the day after its last."""
    shift = (problem.instance.constraints or [])[position]
    if day is None or not isinstance(shift, Shift) or not shift.within or shift.within[-1][1] is None:
        return
    within, final = [(begin, end or 0) for begin, end in shift.within], problem.day.last_moment // day + 1
    taken = {begin // day for begin, _ in within}
    for number in [number for number in range(min(final + 1, len(taken) + _WEEK)) if number not in taken]:
        only = max((at for at, (begin, _) in enumerate(within) if begin // day < number), default=0)
        later = (number - within[only][0] // day) * day
        begin, end = (moment + later for moment in within[only])
        if end <= MAX_TIME and all(end < first or last < begin for first, last in within):
            yield Advice(position, "repeat", later, 0, only)


def as_advised(problem: Problem, kept: frozenset[int], advice: Advice) -> Problem:
    """With the `kept` constraints only."""
    constraints, position = list(problem.instance.constraints or ()), advice.constraint
    if advice.change == "drop":
        return problem.keeping(kept - {position})
    added = list(_repeated_breaks(problem, advice)) if advice.change == "repeat" else []
    constraints[position] = _changed(constraints[position], advice)
    kept = kept.union(range(len(constraints), len(constraints) + len(added)))
    return Problem(problem.instance.model_copy(update={"constraints": constraints + added}), kept=kept)


def _repeated_breaks(problem: Problem, advice: Advice) -> Iterator[Break]:
    """A further day has the breaks of the day that it repeats, unless the crew has one at that time already."""
    shift = next(rule for rule in problem.day.shifts if rule.position == advice.constraint)
    begin, end = shift.within[advice.only or 0]
    for machine in shift.machines:
        rules = problem.day.breaks_of.get(machine, ())
        for rule in (rule for rule in rules if begin < rule.end and rule.begin < end):
            first, last = rule.begin + advice.amount, rule.end + advice.amount
            if first >= 0 and all(other.end <= first or last <= other.begin for other in rules):
                yield Break(machine=problem.machines[machine], duration=rule.duration, between=(first, last))


def _changed(constraint: Constraint, advice: Advice) -> Constraint:
    kinds = "begin earlier", "end later", "shorten"
    earlier, later, shorter = (advice.amount * (advice.change == kind) for kind in kinds)
    if isinstance(constraint, Window | Shift):
        within = list(constraint.within)
        for number, (begin, end) in enumerate(constraint.within):
            if advice.change == "repeat" and number == advice.only:
                within.append((begin + advice.amount, (end or 0) + advice.amount))
            elif advice.only in (None, number):
                within[number] = max(0, begin - earlier), None if end is None else end + later
        return constraint.model_copy(update={"within": sorted(within, key=lambda each: each[0])})
    if isinstance(constraint, Order):
        return constraint.model_copy(update={"lag": constraint.lag - shorter})
    between = constraint.between[0] - earlier, constraint.between[1] + later
    return constraint.model_copy(update={"between": between, "duration": constraint.duration - shorter})
