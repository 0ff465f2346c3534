"""Definitions 1 and 2 and the meaning of each constraint, read word for word. Slow, and there to test the checker."""

from itertools import combinations, product, zip_longest

from routeshop_checker import Solution
from routeshop_checker._internal import Order, Window
from routeshop_fuzz._literal.routes import Driver, Operation, are_apart, lies_within
from routeshop_fuzz._plain import Plain


def makespan_of(plain: Plain, solution: Solution) -> int | None:
    """The makespan of the start times, or None if they are no feasible schedule."""
    operations = _operations(plain, solution)
    if operations is None or not all(_holds(plain, rule, operations) for rule in plain.constraints):
        return None
    for one, other in combinations(operations, 2):
        related = one.machine == other.machine or one.job == other.job  # (i) and (ii)
        if related and not are_apart(one.span, other.span):
            return None
    lengths = [Driver(plain, machine, operations).least_length() for machine in plain.machines]  # (iii)
    return None if None in lengths else max(filter(None, lengths), default=0)


def claims_hold(plain: Plain, solution: Solution, makespan: int) -> bool:
    """Whether the routes, breaks and stated figures of a feasible schedule are right. The certificate is not read."""
    bound = solution.lower_bound
    if solution.makespan not in (None, makespan):
        return False
    if bound is not None and (bound > makespan or (solution.status == "optimal" and bound != makespan)):
        return False
    routes, breaks, operations = solution.routes or {}, solution.breaks or {}, _operations(plain, solution) or []
    return all(
        machine in plain.machines
        and Driver(plain, machine, operations).can_keep_to(routes.get(machine), breaks.get(machine), makespan)
        for machine in {*routes, *breaks}
    )


def broken_windows_and_orders(plain: Plain, solution: Solution) -> set[int] | None:
    """Their positions, if the start times are those of the operations that must be done."""
    if (operations := _operations(plain, solution)) is None:
        return None
    return {position for position, rule in enumerate(plain.constraints) if not _holds(plain, rule, operations)}


def _operations(plain: Plain, solution: Solution) -> list[Operation] | None:
    """Those that are done. None unless each that must be done starts at a natural number, and nothing else starts."""
    rows, names = solution.starts or [], [job.name for job in plain.jobs]
    if not (set(rows) <= set(names) if isinstance(rows, dict) else len(rows) <= len(names)):
        return None
    given = rows if isinstance(rows, dict) else dict(zip(names, rows, strict=False))
    if any(len(row) > len(plain.machines) for row in given.values()):
        return None
    operations = []
    for job in plain.jobs:
        able, done = set(), set()
        for machine, time, start in zip_longest(plain.machines, job.times, given.get(job.name, [])):
            if time is not None:
                able.add(machine)
            if start is not None:
                if time is None or start < 0:
                    return None
                done.add(machine)
                operations.append(Operation(job.name, machine, job.vertex, (start, start + time)))
        teams = [set(team) for team in plain.teams.values()]
        if able.difference(*teams) - done or any(team & able and len(team & done) != 1 for team in teams):
            return None
    return operations


def _holds(plain: Plain, rule: object, operations: list[Operation]) -> bool:
    """Shifts and breaks are a matter of routes."""

    def spans(job: str, name: str | None) -> list[tuple[int, int]]:
        return [one.span for one in operations if one.job == job and one.machine in plain.named(name)]

    if isinstance(rule, Window):
        return all(lies_within(span, rule.within) for span in spans(rule.job, rule.machine))
    if isinstance(rule, Order):
        pairs = product(spans(rule.first.job, rule.first.machine), spans(rule.then.job, rule.then.machine))
        return all(start >= end + rule.lag for (_, end), (start, _) in pairs)
    return True
