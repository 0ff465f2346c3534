"""The verdict on a solution: Definition 2 and the constraints, then its routes and claims, then its certificate."""

from contextlib import suppress
from typing import NamedTuple

from routeshop_checker._certificate import Proved, certified_bound
from routeshop_checker._certificate.context import Context
from routeshop_checker._documents import validated
from routeshop_checker._errors import InputError
from routeshop_checker._fields import items_of
from routeshop_checker._instance import Instance
from routeshop_checker._meter import STEPS_FOR_TRAVEL, TooCostlyError
from routeshop_checker._paths import Paths
from routeshop_checker._problem import Ints, Problem, compile_problem
from routeshop_checker._rules import breaks, claims, feasibility, routes, rows
from routeshop_checker._rules.findings import IN_STEPS, Findings, Words
from routeshop_checker._rules.operations import read_starts, too_few
from routeshop_checker._rules.roads import Route
from routeshop_checker._rules.schedule import Schedule
from routeshop_checker._solution import Solution
from routeshop_checker._verdict import Verdict


class Judgement(NamedTuple):
    """`proved` has the facts behind the verdict's bound."""

    verdict: Verdict
    proved: Proved


def check(instance: Instance, solution: Solution) -> Verdict:
    """Judge a solution. Nothing in it is believed, and both models are validated again, in case they were edited."""
    return judge(compile_problem(instance), revalidated(solution)).verdict


def revalidated(solution: Solution) -> Solution:
    """A copy that is known to be well-formed."""
    return validated(Solution, dict(solution.__dict__))


def judge(
    problem: Problem,
    solution: Solution,
    *,
    words: Words = IN_STEPS,
    starts: Ints | None = None,
    paths: Paths | None = None,
) -> Judgement:
    """`check` for models that were just validated.

    `starts`, an array as `read_starts` gives it, stands in for those of the solution. `paths` are the problem's.
    """
    says_nothing = solution.certificate is None and solution.status not in ("infeasible", "unknown")
    if starts is None and solution.starts is None and says_nothing:
        raise InputError("starts: the solution has no start times, so there is no schedule to check")
    findings, context = Findings(words), Context.of(problem, paths)
    if starts is None and solution.starts is not None:
        if shortage := too_few(problem, sum(map(len, items_of(solution.starts)))):
            findings.add("missing-operation", f"{shortage}: give each operation a start time")
        else:
            starts = read_starts(solution.starts, problem.table, findings)
    if starts is not None:
        try:
            context.meter.spend(feasibility.price(problem), "the schedule")
        except TooCostlyError as error:
            raise InputError(f"constraints: they name too many machines, so {error}") from None
    # The certificate comes first, as its distances serve the travel too.
    proved = certified_bound(problem, solution.certificate, context.paths, context.meter, solution.conflict)
    notes = [] if proved.gave_up is None else [f"the certificate was not verified: {proved.gave_up}"]
    makespan = total = None
    if starts is not None:
        context.meter.leave(STEPS_FOR_TRAVEL)
        makespan, total = _judge_schedule(context, starts, solution, findings, notes)
    elif solution.starts is None:
        claims.judge_bare_claim(solution, proved, findings)
        if solution.status == "infeasible" and not proved.no_schedule:
            notes.append("the status is 'infeasible', but it is not proved that no schedule exists")
        elif not proved.no_schedule:
            notes.append("there are no start times, so only the lower bound was checked, and not the makespan")
    claims.judge_certificate(proved, makespan, findings)
    if makespan is not None and (proved.no_schedule or proved.bound > makespan):
        notes.append(
            "what was verified rules out a feasible schedule, which is a fault of the checker: please report it"
        )
    no_schedule = proved.no_schedule and makespan is None
    valid = makespan is not None and not findings
    verdict = Verdict(
        valid=valid,
        feasible=makespan is not None,
        makespan=makespan,
        certified_bound=proved.bound,
        optimal=valid and proved.bound == makespan,
        no_schedule=no_schedule,
        conflict=list(proved.constraints) if no_schedule else None,
        travel=total,
        violations=findings.violations(),
        omitted=dict(findings.omitted),
        notes=notes,
    )
    return Judgement(verdict, proved)


def _judge_schedule(
    context: Context, starts: Ints, solution: Solution, findings: Findings, notes: list[str]
) -> tuple[int | None, int | None]:
    """The makespan and the total travel, if the start times are feasible."""
    problem = context.problem
    schedule = feasibility.judge_starts(problem, starts, solution.listed_rows, context.paths, context.meter, findings)
    feasible = not findings  # all that follows is about what the solution says besides its start times
    total = None
    if schedule.past_limit is None:
        makespan, total = max(day.home for day in schedule.days), sum(int(own.sum()) for own in schedule.lengths)
    else:
        makespan = _makespan_by_routes(schedule, solution) if feasible else 0
        notes.append(f"the shortest paths between the jobs were not worked out: {schedule.past_limit}")
    if solution.listed_rows:
        rows.judge_row_claims(solution.listed_rows, problem, findings)
    valid_routes, homes = _judge_routes_and_breaks(schedule, solution, findings)
    if not feasible:
        return None, None
    claims.judge_claims(solution, valid_routes, homes, makespan, findings)
    return makespan, total


def _judge_routes_and_breaks(
    schedule: Schedule, solution: Solution, findings: Findings
) -> tuple[dict[str, Route], dict[str, int]]:
    """The valid routes, and when each machine whose given breaks are right can be home with them."""
    given = solution.breaks or {}
    homes = breaks.judge_given_breaks(given, schedule, findings)
    right = {machine: given[machine] for machine in homes}
    return routes.judge_routes(solution.routes or {}, right, schedule, findings), homes


def _makespan_by_routes(schedule: Schedule, solution: Solution) -> int:
    """A right route for every machine shows feasibility without shortest paths.

    Breaks can only delay the way home. So the makespan without them is the true one, if all routes have ended by then.
    """
    faults, problem = Findings(), schedule.problem
    valid, _ = _judge_routes_and_breaks(schedule, solution, faults)
    mend = "give every machine a route that fits its start times, or give"
    if not faults and len(valid) == len(problem.machines):
        mend = "give"
        with suppress(TooCostlyError):
            makespan = schedule.home_without_breaks()
            if not problem.day.breaks or all(route[-1][2] <= makespan for route in valid.values()):
                return makespan
    raise InputError(
        f"starts: the travel between the jobs cannot be judged, as {schedule.past_limit}: "
        f"{mend} the network as a matrix of the depot and the sites"
    )
