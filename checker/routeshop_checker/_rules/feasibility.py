"""Whether start times are feasible. Every rule that decides it is called here, and nothing else is."""

from routeshop_checker._meter import Meter, Unmetered
from routeshop_checker._paths import Paths
from routeshop_checker._problem import Ints, Problem
from routeshop_checker._rules import breaks, intervals, orders, overlap, rows, teams, travel
from routeshop_checker._rules.findings import Findings
from routeshop_checker._rules.operations import judge_operations
from routeshop_checker._rules.room import WorkingDay
from routeshop_checker._rules.schedule import Schedule
from routeshop_checker._solution import ListedRow

STEPS_A_MACHINE = 30_000
"""So that even the most machines leave work for the certificate."""

RULES = (
    teams.judge_teams,
    overlap.judge_machines,
    overlap.judge_jobs,
    intervals.judge_windows,
    orders.judge_orders,
    intervals.judge_shifts,
    travel.judge_travel,
    breaks.judge_breaks,
)


def judge_starts(
    problem: Problem, starts: Ints, listed: list[ListedRow] | None, paths: Paths, meter: Meter, findings: Findings
) -> Schedule:
    """The start times are feasible if this finds nothing, unless the shortest paths are `past_limit`."""
    if listed:
        rows.judge_extra_rows(listed, problem, findings)
    schedule = Schedule(judge_operations(problem, starts, findings), paths, meter)
    for rule in RULES:
        rule(schedule, findings)
    return schedule


def price(problem: Problem) -> int:
    """The steps that judging takes beyond those in proportion to the start times, routes and shortest paths."""
    day = problem.day
    return (
        STEPS_A_MACHINE * len(problem.machines)
        + 3_000 * len(day.rules)
        + sum(len(rule.machines) * (700 + 100 * len(rule.within)) for rule in day.windows)
        + sum(700 * (len(rule.first_machines) + len(rule.then_machines)) for rule in day.orders)
        + sum(len(rule.machines) * 1_000 * (4 + len(rule.within)) for rule in day.shifts)
        + sum(len(rule.machines) * 50_000 for rule in day.breaks)
        + 100_000 * (len(day.shifts_of) + len(day.breaks_of))
    )


def working_days(problem: Problem, starts: Ints, paths: Paths | None = None) -> list[WorkingDay]:
    """Each machine's breaks and when it is home, for feasible start times. This is for display, and is not metered."""
    return Schedule(judge_operations(problem, starts, Findings()), paths or Paths(problem), Unmetered()).days
