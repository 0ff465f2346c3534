"""Proofs that go through many cases are too long to retell. This says who is short of time, and in whose way."""

from collections import defaultdict
from collections.abc import Iterator

from routeshop._explain.loads import loads
from routeshop._explain.room import Room
from routeshop._explain.stretches import rivals
from routeshop._words import counted, joined, named, printable
from routeshop_checker._internal import Refutation, Shortfall

_MOST_CREWS, _MOST_JOBS = 4, 3


def shortfall(facts: Shortfall, room: Room) -> Iterator[str]:
    """The numbers are those of the checker's rule."""
    if facts.stranded:
        who = printable(facts.team or facts.machines[0])
        yield f"There is no time at all at which {who} could do {named(facts.stranded, 'job')}."
        return
    available = room.limit if facts.available is None else facts.available
    for load in loads(room, facts.jobs, facts.machines):
        yield load.against_time(facts.driving, facts.breaks, available)
        yield from rivals(load) if facts.work + facts.driving + facts.breaks <= available else ()
    if facts.work + facts.driving + facts.breaks <= available:
        yield _why_not(room, is_shared=facts.rounds > 1)


def refutation(facts: Refutation, room: Room) -> Iterator[str]:
    span, found = room.times.span, loads(room, facts.jobs, facts.machines)
    for load in found[:_MOST_CREWS]:
        available, breaks = load.shifts
        yield load.against_time(load.driving, breaks, available, briefly=len(found) > 1)
        yield from rivals(load) if load is found[0] else ()
    users = defaultdict(list)
    for task in (task for load in found for task in load.tasks):
        users[task.job].append(task)
    shared = sorted((tasks for tasks in users.values() if len(tasks) > 1), key=lambda ts: -sum(t.time for t in ts))
    if shared:
        meetings = [
            f"at {room.job_name(tasks[0].job)}, {joined([f'{room.team_name(t.team)} ({span(t.time)})' for t in tasks])}"
            for tasks in shared[:_MOST_JOBS]
        ]
        more = [f"and at {counted(len(shared) - _MOST_JOBS, 'more job')}"] * (len(shared) > _MOST_JOBS)
        yield f"A job takes one crew at a time, so these are in each other's way: {'; '.join([*meetings, *more])}."
    yield _why_not(room, is_shared=any(load.has_several_shifts for load in found))


def _why_not(room: Room, *, is_shared: bool) -> str:
    day = room.problem.day
    causes = {
        "each job is done in one piece, by one crew and within one shift": is_shared,
        "the allowed hours force waiting or detours": day.windows,
        "the orders make crews wait": day.orders,
        "a break cannot interrupt work": day.breaks,
    }
    ways = "every order of this work" + " and every way to share it out" * is_shared
    because = "; ".join(cause for cause, holds in causes.items() if holds)
    return f"The checker went through {ways}, and none fits" + (f": {because}." if because else ".")
