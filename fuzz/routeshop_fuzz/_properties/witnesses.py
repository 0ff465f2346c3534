"""Feasible schedules with no time to spare, for forgers to hold the rules for days against."""

from random import Random

from routeshop_fuzz._case import Case
from routeshop_fuzz._edits import mirrored, moments
from routeshop_fuzz._exhaustive import Optimum
from routeshop_fuzz._outcomes import InapplicableError
from routeshop_fuzz._plain import Plain, Starts


def witness(case: Case, random: Random) -> Optimum:
    """The optimal one, in which all is as early as can be, or one in which all is late. It ends by its `makespan`."""
    plain, best = case.plain, case.best
    if not plain.is_day or not any(time is not None for job in plain.jobs for time in job.times):
        raise InapplicableError
    if random.random() < 0.5:
        return best
    end = max([best.makespan, *moments(plain)])
    late = Case(mirrored(plain, end).instance(), 0).best
    breaks = {name: [(end - last, end - first) for first, last in reversed(own)] for name, own in late.breaks.items()}
    return Optimum(end, backwards(plain, late.starts, end), breaks)


def backwards(plain: Plain, starts: Starts, end: int) -> Starts:
    return {
        job.name: [
            None if start is None else end - start - (time or 0)
            for start, time in zip(starts[job.name], job.times, strict=True)
        ]
        for job in plain.jobs
    }


def envelope(schedule: Optimum, random: Random) -> dict[str, object]:
    """A claim that the schedule refutes."""
    claim = {"bound": schedule.makespan + 1} if random.random() < 0.8 else {"no_schedule": True}
    return {"format": "routeshop-certificate/3", **claim}
