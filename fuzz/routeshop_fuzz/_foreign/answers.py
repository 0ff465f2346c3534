"""Judges one answer. Each way of going wrong is a finding of its own."""

import json
from math import inf

from routeshop_checker import InputError, Solution, Verdict, check
from routeshop_checker._internal import parse_json, solution_of
from routeshop_fuzz._bounds import published_ratio, standard_bound
from routeshop_fuzz._case import Case
from routeshop_fuzz._foreign.program import printed
from routeshop_fuzz._foreign.solver import Terms
from routeshop_fuzz._outcomes import TimedOutError, ViolatedError

_ABOUT_CLAIMS = ("route-invalid", "route-incompatible", "certificate")
_MOST_STOPS_FOR_A_RATIO = 14
"""The standard bound takes time and memory that double with each stop."""


def judge_output(case: Case, terms: Terms, output: bytes, errors: bytes = b"") -> None:
    solution = None
    try:
        solution = _parsed(output)
        _judge(case, terms, solution)
    except ViolatedError as error:
        is_junk = error.kind == "junk-output"
        error.evidence |= printed(output if is_junk else b"", errors) | {"solution": None if is_junk else solution}
        raise


def status_in(output: bytes) -> str | None:
    try:
        return _parsed(output).status
    except ViolatedError:
        return None


def _parsed(output: bytes) -> Solution:
    """As `routeshop check` would read it from a file."""
    try:
        solution = solution_of(parse_json(output.decode(json.detect_encoding(output))))
        solution.model_dump_json()  # it must be fit to be saved
    except (InputError, ValueError) as error:
        raise ViolatedError("junk-output", f"the output is no solution: {error}") from None
    return solution


def _judge(case: Case, terms: Terms, solution: Solution) -> None:
    try:
        verdict = check(case.instance, solution)
    except InputError as error:
        raise ViolatedError("junk-output", f"the output is no solution: {error}") from None
    if solution.starts is not None:
        _judge_schedule(case, terms, solution, verdict)
    elif solution.status == "infeasible":
        _judge_impossibility(case, solution, verdict)
    elif solution.status != "unknown":
        raise ViolatedError("junk-output", "the output has no start times, and its status is not 'infeasible'")
    elif terms.is_heuristic and case.plain.constraints:
        raise TimedOutError  # it may give up where even a first schedule is hard to find, but that is no pass
    else:
        raise ViolatedError("gave-up", "it gave up: the status is 'unknown'")


def _judge_impossibility(case: Case, solution: Solution, verdict: Verdict) -> None:
    plain, conflict = case.plain, solution.conflict
    if case.is_tiny or not verdict.no_schedule:
        lower, upper = case.optimum_range(thorough=True)
        if upper < inf or not plain.constraints:
            known = f"one ends at {upper}" if upper < inf else "without constraints there always is one"
            raise ViolatedError("false-infeasible", f"it says that no schedule exists, but {known}")
        if lower < inf and not verdict.no_schedule:
            raise TimedOutError
    _refuse_false_claims(verdict)
    if conflict is None or verdict.no_schedule or set(conflict) == set(range(len(plain.constraints))):
        return
    if strangers := set(conflict).difference(range(len(plain.constraints))):
        raise ViolatedError("false-conflict", f"its conflict names {min(strangers)}, but there is no such constraint")
    lower, upper = Case(plain.keeping(conflict).instance(), 0).optimum_range(thorough=True)
    if upper < inf:
        raise ViolatedError("false-conflict", f"its conflict {conflict} alone allows a schedule that ends at {upper}")
    if lower < inf:
        raise TimedOutError


def _judge_schedule(case: Case, terms: Terms, solution: Solution, verdict: Verdict) -> None:
    if (makespan := verdict.makespan) is None:
        first = next(violation for violation in verdict.violations if violation.rule not in _ABOUT_CLAIMS)
        raise ViolatedError("infeasible", f"the schedule is infeasible ({first.rule}): {first.message}")
    _refuse_false_claims(verdict)
    ratio = published_ratio(case.plain) if terms.hold_to_ratios else None
    claimed = makespan if solution.status == "optimal" else solution.lower_bound or 0
    needed = not terms.is_heuristic or terms.max_gap is not None or claimed > verdict.certified_bound
    if verdict.optimal:
        case.optimal = solution.model_copy(update={"makespan": makespan})
    lower, upper = case.optimum_range(thorough=needed)
    lower, upper = max(lower, verdict.certified_bound), min(upper, makespan)
    if lower == upper:
        case.gap = _gap(makespan, upper)
    best = f"the optimum is {upper}" if lower == upper else f"{upper} is possible"
    if claimed > upper:
        message = f"a false claim: it says that nothing ends before {claimed}, but {upper} is possible"
        raise ViolatedError("false-claim", message)
    if makespan > upper and not terms.is_heuristic:
        raise ViolatedError("suboptimal", f"the makespan {makespan} is suboptimal: {best}")
    if ratio is not None and len(case.problem.jobs_at) > _MOST_STOPS_FOR_A_RATIO:
        raise TimedOutError
    if ratio is not None and makespan > ratio * (bound := standard_bound(case.plain)):
        raise ViolatedError("over-ratio", f"the makespan {makespan} is above {ratio} of the standard bound {bound}")
    allowed = terms.max_gap if terms.is_heuristic else 0
    if allowed is not None and (gap := _gap(makespan, upper)) > allowed:
        message = f"the makespan {makespan} has a gap of {gap:.3g} %, which is over {allowed:g} %: {best}"
        raise ViolatedError("over-gap", message)
    if claimed > lower or (allowed is not None and _gap(makespan, lower) > allowed):
        raise TimedOutError


def _refuse_false_claims(verdict: Verdict) -> None:
    for first in verdict.violations:
        raise ViolatedError("false-claim", f"a false claim ({first.rule}): {first.message}")


def _gap(makespan: int, optimum: float) -> float:
    """In per cent of the optimum, or of 1 where that is 0."""
    return 100 * (makespan - optimum) / max(optimum, 1)
