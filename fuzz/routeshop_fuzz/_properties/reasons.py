"""What our solver says about why a day is impossible, or why it cannot end sooner, against the exhaustive solver."""

from dataclasses import replace
from math import inf

from routeshop_checker._internal import Break, Constraint, Order
from routeshop_fuzz._case import SECONDS, Case, in_words, is_possible, least_for, unfailing
from routeshop_fuzz._edits import changed, tidied, with_machines, with_rule
from routeshop_fuzz._outcomes import InapplicableError, ViolatedError
from routeshop_fuzz._plain import Plain
from routeshop_solver._internal import Advice, Reason, solve


def reason_holds(case: Case) -> None:
    is_impossible = case.least == inf
    result = unfailing(solve(case.problem, time_limit=SECONDS, workers=1, explain=True, advise=True))
    if (reason := result.reason) is None:
        raise InapplicableError
    if is_impossible:
        _judge_conflict(case.plain, reason, result.solution.conflict)
    else:
        _judge_bound(case.plain, reason, result.certified_bound)


def _judge_conflict(plain: Plain, reason: Reason, conflict: list[int] | None) -> None:
    named = set(reason.constraints)
    if named != set(conflict or ()) or is_possible(plain.keeping(named)):
        raise ViolatedError("false conflict", f"{reason.constraints} is no conflict, or not the solution's, {conflict}")
    for gone in named if reason.is_minimal else ():
        if not is_possible(plain.keeping(named - {gone})):
            raise ViolatedError(
                "not minimal", f"the conflict {conflict} is said to be minimal, but {gone} is not needed"
            )
    for advice in reason.advice:
        advised = with_rule(plain, advice.constraint, _as_advised(plain.constraints[advice.constraint], advice))
        kept = set(range(len(plain.constraints))) if advice.is_enough else named
        least = least_for(advised.keeping(kept - {advice.constraint} if advice.change == "drop" else kept))
        if least > advice.makespan:
            raise ViolatedError("false advice", f"after {advice} for the conflict {conflict}, {in_words(least)}")


def _as_advised(rule: Constraint, advice: Advice) -> Constraint:
    earlier, later, less = (advice.amount * (advice.change == way) for way in ("begin earlier", "end later", "shorten"))
    if isinstance(rule, Order):
        return changed(rule, lag=rule.lag - less)
    if isinstance(rule, Break):
        return changed(
            rule, duration=rule.duration - less, between=(rule.between[0] - earlier, rule.between[1] + later)
        )
    eased = [(max(0, a - earlier), None if b is None else b + later) for a, b in rule.within]
    return changed(rule, within=[new if advice.only in (None, at) else rule.within[at] for at, new in enumerate(eased)])


def _judge_bound(plain: Plain, reason: Reason, bound: int) -> None:
    def least(jobs: set[str], constraints: set[int]) -> float:
        part = tidied(replace(plain.keeping(constraints), jobs=[job for job in plain.jobs if job.name in jobs]))
        return least_for(with_machines(part, [q for q, name in enumerate(part.machines) if name in reason.machines]))

    jobs, constraints = set(reason.jobs), set(reason.constraints)
    if (alone := least(jobs, constraints)) < bound:
        raise ViolatedError("false reason", f"{reason} should force {bound}, but for that alone {in_words(alone)}")
    for gone in (*jobs, *constraints) if reason.is_minimal else ():
        if least(jobs - {gone}, constraints - {gone}) >= bound:
            raise ViolatedError("not minimal", f"{reason} forces {bound} without {gone!r} too")
