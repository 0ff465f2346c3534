"""What orders do to the room: they may go round in a circle, and they push work back."""

from collections.abc import Iterator
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise

from routeshop._explain.room import ALWAYS, Limit, Room, Span, Task, hull
from routeshop._words import joined
from routeshop_checker._internal import OrderRule

_MOST_STEPS, _LONGEST_CHAIN = 20_000, 12


def _ordered(room: Room) -> Iterator[tuple[OrderRule, list[Task], Task]]:
    """For each task that an order holds back, those that come first whichever crew does them."""
    for rule in room.problem.day.orders:
        if firsts := [task for task in room.by_job[rule.first_job] if task.is_among(rule.first_machines)]:
            for then in room.by_job[rule.then_job]:
                if any(option.crew in rule.then_machines for option in then.options):
                    yield rule, firsts, then


def circle(room: Room) -> list[str]:
    sure = (each for each in _ordered(room) if each[2].is_among(each[0].then_machines))
    rules = {(first, then): rule for rule, firsts, then in sure for first in firsts}
    graph = TopologicalSorter[Task]()
    for first, then in rules:
        graph.add(then, first)
    try:
        graph.prepare()
    except CycleError as error:
        steps = list(pairwise(error.args[1]))
        if any(first.time + rules[first, then].lag for first, then in steps):
            names = [f"{room.job_name(task.job)} ({room.who(task)})" for task in error.args[1]]
            return [f"The orders go round in a circle: {', then '.join(names)} again. So none of these can come first."]
    return []


def follow_orders(room: Room) -> None:
    """Narrows the room by the orders, until nothing moves or some task has none left."""
    pairs, span = list(_ordered(room)), room.times.span
    for _ in range(min(len(pairs), _MOST_STEPS // max(len(pairs), 1))):
        moved = False
        for rule, firsts, then in pairs:
            end, work, said = _finished(room, firsts)
            wait = f"{span(rule.lag)} after" if rule.lag else "after"
            cause = f"it comes {wait} {work} {room.wishes.source(rule.position)}"
            for option in then.open:
                if option.crew in rule.then_machines and option.first.time < end + rule.lag:
                    option.narrow([Span(Limit(end + rule.lag, cause, said), ALWAYS.end)])
                    moved = True
            if not then.open:
                return
        if not moved:
            return


def _finished(room: Room, tasks: list[Task]) -> tuple[int, str, tuple[str, ...]]:
    """The earliest end of these tasks of one job, a name for what decides it, and the sentences that say why."""
    at, span, job = room.times.at, room.times.span, room.job_name(tasks[0].job)
    quickest = [(task, min(task.open, key=lambda option: option.first.time + option.time)) for task in tasks]
    last, option = max(quickest, key=lambda each: each[1].first.time + each[1].time)
    begin, time, work = option.first, option.time, f"work of {room.who(last)} at {job}"
    takes = f"it takes {span(time)}"
    first, total = hull([option for task in tasks for option in task.open]).begin, sum(task.time for task in tasks)
    if first.time + total > begin.time + time:
        parts = joined([f"{room.who(task)} {span(task.time)}" for task in tasks])
        begin, time, work, takes = first, total, f"work at {job}", f"it takes one crew at a time, {parts}"
    said = f"The {work} ends at {at(begin.time + time)} at the earliest: {takes}. "
    said += f"It cannot start before {at(begin.time)}, as {begin.cause}."
    return begin.time + time, f"the {work}", (*begin.before[-_LONGEST_CHAIN:], said)
