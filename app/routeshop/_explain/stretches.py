"""Nights and fixed breaks cut the crews' time into stretches, and each piece of work needs room in one."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from routeshop._day.hours import common, outside, shifts_of
from routeshop._explain.loads import Load
from routeshop._explain.room import Task, hull
from routeshop._words import counted, joined
from routeshop_checker._internal import NEVER

_MOST_STRETCHES, _MOST_GROUPS = 12, 4


class Stretch(NamedTuple):
    crew: int
    begin: int
    end: int


def rivals(load: Load) -> Iterator[str]:
    """Which work competes for which stretches. That with the least choice comes first."""
    room, stretches = load.room, _stretches(load)
    if not 1 < len(stretches) <= _MOST_STRETCHES or any(each.end >= NEVER // 2 for each in stretches):
        return

    def told(some: tuple[Stretch, ...], word: str) -> str:
        spans = defaultdict(list)
        for each in some:
            spans[each.crew].append(f"from {room.times.between(each.begin, each.end)}")
        return f", {word} ".join(f"{room.crew_name(crew)} {joined(own, word)}" for crew, own in spans.items())

    yield f"A job is done in one piece, by one crew. The unbroken times are: {told(stretches, 'and')}."
    groups: dict[tuple[Stretch, ...], list[Task]] = defaultdict(list)
    for task in load.tasks:
        groups[tuple(each for each in stretches if _fits(task, each))].append(task)
    for fitting in sorted(filter(None, groups), key=len)[:_MOST_GROUPS]:
        own, others = groups[fitting], [t for some, ts in groups.items() if set(some) < set(fitting) for t in ts]
        names, rest = (
            joined([f"{room.job_name(task.job)} ({room.times.span(task.time)})" for task in some])
            for some in (own, others)
        )
        where = "into these times" if fitting == stretches else f"only with {told(fitting, 'or')}"
        said = f"With the drives, {names} {'fit' if len(own) > 1 else 'fits'} {where}."
        if others:
            said += f" There {rest} {'are' if len(others) > 1 else 'is'} in the way."
        elif len(own) > 1:
            said += " They are in each other's way"
            is_full = len(own) > len(fitting) and all(_holds_one(own, each) for each in fitting)
            said += f": no two fit into one of those {counted(len(fitting), 'time')}." if is_full else "."
        yield said


def _holds_one(tasks: list[Task], stretch: Stretch) -> bool:
    """The two shortest are too long for it, even without a drive between them."""
    options = [option for task in tasks for option in task.open if option.crew == stretch.crew]
    first, last = hull(options)
    return sum(sorted(each.time for each in options)[:2]) > min(last.time, stretch.end) - max(first.time, stretch.begin)


def _stretches(load: Load) -> tuple[Stretch, ...]:
    day, found = load.room.problem.day, []
    for crew in load.team:
        rules = day.breaks_of.get(crew, ())
        fixed = [(rule.begin, rule.end) for rule in rules if rule.end - rule.begin == rule.duration]
        free = common([shifts_of(day, crew), outside(fixed, 0, load.room.limit)])
        found += [Stretch(crew, begin, end) for begin, end in free if begin < end]
    return tuple(found)


def _fits(task: Task, stretch: Stretch) -> bool:
    spans = ((span, option.time) for option in task.options if option.crew == stretch.crew for span in option.spans)
    return any(min(end.time, stretch.end) - max(begin.time, stretch.begin) >= time for (begin, end), time in spans)
