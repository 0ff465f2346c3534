"""`order`: each operation of `then` starts at least the lag after each of `first` has ended."""

from operator import itemgetter

from routeshop_checker._rules.findings import Findings
from routeshop_checker._rules.schedule import Schedule


def judge_orders(schedule: Schedule, findings: Findings) -> None:
    problem, done, early = schedule.problem, schedule.operations.done, []
    for rule in problem.day.orders:
        if firsts := done(rule.first_job, rule.first_machines):
            last, _, end = max(firsts, key=itemgetter(2))
            thens = done(rule.then_job, rule.then_machines)
            early += [(rule, last, end, machine, start) for machine, start, _ in thens if start < end + rule.lag]
    for rule, last, end, machine, start in findings.first("order", early):
        jobs = [problem.table.names[rule.first_job], problem.table.names[rule.then_job]]
        machines = [problem.machines[last], problem.machines[machine]]
        message = (
            f"machine {machines[1]!r} starts job {jobs[1]!r} at {findings.at(start)}, but the order "
            f"({problem.cited(rule.position)}) puts it {f'{findings.span(rule.lag)} ' if rule.lag else ''}after "
            f"job {jobs[0]!r} on machine {machines[0]!r}, which ends at {findings.at(end)}"
        )
        findings.add(
            "order",
            message,
            jobs=jobs,
            machines=machines,
            times=[start, end],
            amount=end + rule.lag - start,
            constraint=rule.position,
            too_early=True,
        )
