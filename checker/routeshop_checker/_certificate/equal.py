"""Equal machines: when two of a team exchange all their work and their routes, a schedule stays feasible."""

import numpy as np

from routeshop_checker._meter import Meter
from routeshop_checker._problem import Problem


def are_equal(problem: Problem, one: int, other: int, meter: Meter) -> bool:
    """They have the same team, depot and times, and exchanging them turns each constraint into one of the others."""
    day, times = problem.day, problem.table.times
    named = sum(len(part) for rule in day.rules.values() for part in rule if isinstance(part, list))
    meter.spend(10_000 + 5 * len(times) + 5_000 * len(day.rules) + 300 * named, "comparing two machines")
    if other not in day.team_of[one] or day.depots[one] != day.depots[other]:
        return False
    return np.array_equal(times[:, one], times[:, other]) and _said(problem, {}) == _said(
        problem, {one: other, other: one}
    )


def _said(problem: Problem, renamed: dict[int, int]) -> set[tuple[object, ...]]:
    """What the constraints say, whatever their positions and names."""

    def crews(machines: list[int]) -> frozenset[int]:
        return frozenset(renamed.get(machine, machine) for machine in machines)

    day = problem.day
    return {
        *(("window", rule.job, crews(rule.machines), *rule.within) for rule in day.windows),
        *(("shift", crews(rule.machines), *rule.within) for rule in day.shifts),
        *(("break", crews(rule.machines), rule.duration, rule.begin, rule.end) for rule in day.breaks),
        *(
            ("order", rule.first_job, crews(rule.first_machines), rule.then_job, crews(rule.then_machines), rule.lag)
            for rule in day.orders
        ),
    }
