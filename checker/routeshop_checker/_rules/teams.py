"""`team`: of a team's machines that have a time for a job, exactly one does it."""

import numpy as np

from routeshop_checker._limits import MAX_REPORTED
from routeshop_checker._rules.findings import Findings
from routeshop_checker._rules.schedule import Schedule


def judge_teams(schedule: Schedule, findings: Findings) -> None:
    """Where only one of them has a time, the operation is as any other."""
    problem, operations = schedule.problem, schedule.operations
    if "teams" not in problem.features:
        return
    teams, counts = list(problem.day.teams.items()), problem.by_team(np.add, operations.present)
    for cell in findings.first("team", np.flatnonzero(problem.by_team(np.maximum, problem.optional) & (counts != 1))):
        number, (name, team), count = cell // len(teams), teams[cell % len(teams)], counts.item(cell)
        is_concerned = (operations.present if count else problem.optional)[number, team]
        concerned = [team[member] for member in np.flatnonzero(is_concerned)[:MAX_REPORTED]]
        job, machines = problem.table.names[number], [problem.machines[machine] for machine in concerned]
        listed = ", ".join(map(repr, machines[:5])) + ", ..." * (len(machines) > 5)
        if count:
            message = f"{count} machines of team {name!r} do job {job!r}: keep the start time of one of {listed}"
        else:
            message = f"no machine of team {name!r} does job {job!r}: give a start time to one of {listed}"
        starts = [start for _, start, _ in operations.done(number, concerned)]
        findings.add("team", message, jobs=[job], machines=machines, times=starts)
