"""`break`: the start times leave room for every break, and the `breaks` that a solution gives are such room."""

from collections.abc import Iterator, Mapping

from routeshop_checker._day import BreakRule, Intervals
from routeshop_checker._rules.findings import Findings
from routeshop_checker._rules.room import Miss
from routeshop_checker._rules.schedule import Schedule


def judge_breaks(schedule: Schedule, findings: Findings) -> None:
    for machine in schedule.problem.day.breaks_of:
        for miss in findings.first("break", schedule.days[machine].missed):
            rule, at = miss.rule, findings.at
            need = f"needs a break of {findings.span(rule.duration)} between {at(rule.begin)} and {at(rule.end)}"
            _report_miss(need, "move its jobs apart", miss, machine, schedule, findings)


def judge_given_breaks(given: Mapping[str, Intervals], schedule: Schedule, findings: Findings) -> dict[str, int]:
    """Gives, for each machine whose breaks are right, when it can be home with them."""
    problem, homes = schedule.problem, {}
    for name in findings.first("break", sorted(given.keys() - set(problem.machines))):
        findings.add("break", f"the instance has no machine {name!r}: remove its breaks", machines=[name])
    for machine, name in enumerate(problem.machines):
        if name not in given:
            continue
        rules, breaks = problem.day.breaks_of.get(machine, []), sorted(given[name])
        faults = list(_faults(rules, breaks, schedule, findings))
        for fault, times, amount, position in findings.first("break", faults):
            message = f"machine {name!r} {fault}"
            findings.add("break", message, machines=[name], times=times, amount=amount, constraint=position)
        if faults:
            continue
        fixed = [rule._replace(begin=start, end=end) for rule, (start, end) in zip(rules, breaks, strict=True)]
        day = schedule.day_with(machine, fixed)
        for miss in findings.first("break", day.missed):
            need = f"is given a break from {findings.at(miss.rule.begin)} to {findings.at(miss.rule.end)}"
            _report_miss(need, "move the break, or its jobs apart", miss, machine, schedule, findings)
        if not day.missed:
            homes[name] = day.home
    return homes


def _faults(
    rules: list[BreakRule], breaks: Intervals, schedule: Schedule, findings: Findings
) -> Iterator[tuple[str, list[int], int | None, int | None]]:
    """Words, times, amount and constraint for each way in which the breaks are not those that the constraints ask."""
    at, span = findings.at, findings.span
    if len(breaks) != len(rules):
        starts = [start for start, _ in breaks]
        untaken = (
            rule for rule, start in zip(rules, [*starts, -1], strict=False) if not rule.begin <= start <= rule.end
        )
        rule = next(untaken, rules[-1] if rules else None)
        cited = "" if rule is None else f" (see {schedule.problem.cited(rule.position)})"
        fault = f"must take {len(rules)} of them{cited}, but 'breaks' lists {len(breaks)}: list each once"
        yield f"has the wrong number of breaks: it {fault}", [], None, None if rule is None else rule.position
        return
    for rule, (start, end) in zip(rules, breaks, strict=True):
        early, late = rule.begin - start, end - rule.end
        if amount := abs(end - start - rule.duration):
            fault = f"last {span(rule.duration)}: end it at {at(start + rule.duration)}"
        elif (amount := max(early, late)) > 0:
            way = "later" if early > 0 else "earlier"
            fault = f"lie between {at(rule.begin)} and {at(rule.end)}: take it {span(amount)} {way}"
        else:
            continue
        given = f"is given a break from {at(start)} to {at(end)}"
        yield (
            f"{given}, but it ({schedule.problem.cited(rule.position)}) must {fault}",
            [start, end],
            amount,
            rule.position,
        )


def _report_miss(need: str, mend: str, miss: Miss, machine: int, schedule: Schedule, findings: Findings) -> None:
    """Where one operation covers the whole period, `longest` is minus its overhang at the nearer end."""
    rule, name, amount = miss.rule, schedule.problem.machines[machine], miss.rule.duration - miss.longest
    if miss.longest > 0:
        has = (
            f"work and driving leave at most {findings.span(miss.longest)} in one piece, from {findings.at(miss.start)}"
        )
    else:
        has = "it works or must drive all that time"
    message = (
        f"machine {name!r} {need} ({schedule.problem.cited(rule.position)}), but {has}: "
        f"{mend} to free {findings.span(amount)} more"
    )
    findings.add(
        "break", message, machines=[name], times=[rule.begin, rule.end], amount=amount, constraint=rule.position
    )
