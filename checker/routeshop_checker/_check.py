"""The verdict on a solution: Definition 2, then its routes and claims, then its certificate."""

from routeshop_checker._certificate import Proved, certified_bound
from routeshop_checker._errors import InputError
from routeshop_checker._instance import Instance
from routeshop_checker._layout import Ints, JobTable, job_table, machine_names
from routeshop_checker._paths import Paths
from routeshop_checker._rules import claims, overlap, routes, sequences, travel
from routeshop_checker._rules.findings import Findings
from routeshop_checker._rules.operations import judge_operations, read_starts
from routeshop_checker._solution import Solution
from routeshop_checker._verdict import Verdict

_DEFINITION_2 = {"missing-operation", "unknown-operation", "negative-start", "machine-overlap", "job-overlap", "travel"}


def check(instance: Instance, solution: Solution) -> Verdict:
    """Judge a solution. Nothing in it is believed."""
    if solution.starts is None:
        raise InputError("starts: the solution has no start times, so there is no schedule to check")
    table, findings = job_table(instance), Findings()
    return check_table(instance, table, read_starts(solution.starts, table, findings), solution, findings)


def check_table(instance: Instance, table: JobTable, starts: Ints, solution: Solution, findings: Findings) -> Verdict:
    """`check` for start times in an array, as `read_starts` gives it. Those of `solution` are not read."""
    paths = Paths(instance)
    proved = certified_bound(instance, solution.certificate, paths)  # first, as its distances serve the travel too
    operations = judge_operations(table, machine_names(instance), starts, findings)
    valid_routes = routes.valid_routes(solution.routes, operations.machines, paths, findings) if solution.routes else {}
    trips = []
    for index, machine in enumerate(operations.machines):
        sequence = sequences.of_machine(operations, index)
        overlap.judge_machine(operations, machine, sequence, findings)
        trips.append(travel.trips_of(operations, sequence))
        if machine in valid_routes:
            routes.judge_compatibility(operations, machine, sequence, valid_routes[machine], paths, findings)
    overlap.judge_jobs(operations, findings)
    makespan = travel.judge_travel(operations, trips, paths, findings)
    feasible = not any(violation.rule in _DEFINITION_2 for violation in findings.violations)
    if feasible:
        claims.judge_claims(solution, valid_routes, makespan, findings)
    return _verdict(proved, makespan if feasible else None, findings)


def check_bound(instance: Instance, solution: Solution) -> Verdict:
    """Judge only the certificate of a solution that has no start times. Such a verdict is never feasible or optimal."""
    return _verdict(certified_bound(instance, solution.certificate), None, Findings())


def _verdict(proved: Proved, makespan: int | None, findings: Findings) -> Verdict:
    if proved.fault is not None:
        findings.add("certificate", f"the certificate does not prove its bound: {proved.fault}")
    notes = [] if proved.gave_up is None else [f"the certificate was not verified: {proved.gave_up}"]
    if makespan is not None and proved.bound > makespan:
        notes.append(
            "the verified bound is above a feasible makespan, which is a fault of the checker: please report it"
        )
    valid = not findings.violations
    return Verdict(
        valid=valid,
        feasible=makespan is not None,
        makespan=makespan,
        certified_bound=proved.bound,
        optimal=valid and proved.bound == makespan,
        violations=findings.violations,
        omitted=dict(findings.omitted),
        notes=notes,
    )
