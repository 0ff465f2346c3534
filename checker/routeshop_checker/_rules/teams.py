"""`team`: of a team's machines that have a time for a job, exactly one does it."""

import numpy as np

from routeshop_checker._rules.findings import Findings
from routeshop_checker._rules.schedule import Schedule


def judge_teams(schedule: Schedule, findings: Findings) -> None:
    """Where only one of them has a time, the operation is as any other."""
    problem, operations = schedule.problem, schedule.operations
    for name, team in problem.day.teams.items():
        is_wrong = problem.optional[:, team].any(axis=1) & (operations.present[:, team].sum(axis=1) != 1)
        for number in findings.first("team", np.flatnonzero(is_wrong)):
            job, done = problem.table.names[number], operations.done(number, team)
            concerned = [machine for machine, _, _ in done] or [one for one in team if problem.optional[number, one]]
            machines = [problem.machines[machine] for machine in concerned]
            listed = ", ".join(map(repr, machines[:5])) + ", ..." * (len(machines) > 5)
            if done:
                message = (
                    f"{len(done)} machines of team {name!r} do job {job!r}: keep the start time of one of {listed}"
                )
            else:
                message = f"no machine of team {name!r} does job {job!r}: give a start time to one of {listed}"
            findings.add("team", message, jobs=[job], machines=machines, times=[start for _, start, _ in done])
