"""`window` and `shift`: an operation lies wholly within one of the intervals."""

from collections.abc import Iterator
from typing import Literal

import numpy as np

from routeshop_checker._day import NEVER, ShiftRule, WindowRule
from routeshop_checker._rules.findings import Findings
from routeshop_checker._rules.schedule import Schedule


def judge_windows(schedule: Schedule, findings: Findings) -> None:
    outside = [
        (rule, machine)
        for rule in schedule.problem.day.windows
        for machine, start, end in schedule.operations.done(rule.job, rule.machines)
        if not any(opens <= start and end <= closes for opens, closes in rule.within)
    ]
    for rule, machine in findings.first("window", outside):
        _report("window", rule, rule.job, machine, schedule, findings)


def judge_shifts(schedule: Schedule, findings: Findings) -> None:
    """The trips at a shift's two ends are judged with the travel."""
    for machine, nights in schedule.nights.items():
        sequence = schedule.sequence(machine)
        shift = nights.around(sequence.end)
        for place in findings.first("shift", np.flatnonzero(sequence.start < shift.opens)):
            position = shift.opened_by.item(place)
            rule = next(rule for rule in schedule.problem.day.shifts_of[machine] if rule.position == position)
            _report("shift", rule, sequence.index.item(place), machine, schedule, findings)


def _report(
    kind: Literal["window", "shift"],
    rule: WindowRule | ShiftRule,
    job: int,
    machine: int,
    schedule: Schedule,
    findings: Findings,
) -> None:
    problem, at, span = schedule.problem, findings.at, findings.span
    ((_, start, end),) = schedule.operations.done(job, [machine])
    amount: int | None
    if nearest := min(_moves(rule, start, end), key=lambda found: abs(found[0]), default=None):
        move, opens, closes = nearest
        amount, hours = abs(move), f"from {at(opens)} " + ("on" if closes == NEVER else f"to {at(closes)}")
        besides = ", and allow for the drive" if kind == "shift" else ""
        fault = f"is {hours}: start it {span(amount)} {'later' if move > 0 else 'earlier'}{besides}"
    elif rule.within:
        longest = max(closes - opens for opens, closes in rule.within)
        amount = end - start - longest
        fault = f"lasts at most {span(longest)}: lengthen it by {span(amount)}"
    else:
        amount, fault = None, "has no interval: give it one"
    name, by = problem.table.names[job], problem.machines[machine]
    message = (
        f"machine {by!r} does job {name!r} from {at(start)} to {at(end)}, "
        f"but the {kind} ({problem.cited(rule.position)}) {fault}"
    )
    findings.add(kind, message, jobs=[name], machines=[by], times=[start, end], amount=amount, constraint=rule.position)


def _moves(rule: WindowRule | ShiftRule, start: int, end: int) -> Iterator[tuple[int, int, int]]:
    """For each interval that is long enough: how much later the operation must start to lie in it, and its ends."""
    for opens, closes in rule.within:
        if end - start <= closes - opens:
            yield (opens - start if start < opens else closes - end), opens, closes
