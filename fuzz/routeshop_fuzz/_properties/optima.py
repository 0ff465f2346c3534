"""Our methods against the exhaustive solver, and against each other."""

import time
from math import inf

from routeshop_checker import Solution, check
from routeshop_checker._internal import judge
from routeshop_fuzz._case import SECONDS, Case, in_words, is_possible, makespan_in, optimum_of, solved, unfailing
from routeshop_fuzz._literal import claims_hold, makespan_of
from routeshop_fuzz._outcomes import InapplicableError, TimedOutError, ViolatedError
from routeshop_fuzz._properties.proofs import fault_in, proved_by
from routeshop_solver._internal import certify, solve

_SECONDS_FOR_A_CERTIFICATE = 20.0
_SECONDS_PAST_THE_ORACLE, _MOST_MACHINES_PAST_THE_ORACLE = 0.5, 5


def exhaustive_optimum(case: Case, method: str) -> None:
    if method == "paper" and not _suits_the_paper(case, most_machines=4):
        raise InapplicableError
    _judge(case, case.least, case.solved(method))


def start_from_agrees(case: Case) -> None:
    """The solver is given the best schedule for some of the constraints, or one that is late or early throughout."""
    least, random = case.least, case.random()
    some = case.plain.keeping(position for position in range(len(case.plain.constraints)) if random.random() < 0.5)
    given = Solution(starts=Case(some.instance(), 0).best.delayed(random.choice([0, 0, 2, -1])))
    _judge(case, least, unfailing(solve(case.problem, start_from=given, time_limit=SECONDS, workers=1)).solution)


def _judge(case: Case, best: float, solution: Solution) -> None:
    verdict = check(case.instance, solution)
    if verdict.violations:
        raise ViolatedError("rejected", f"the checker rejects the result: {verdict.violations[0].message}")
    if solution.starts is not None:
        makespan = makespan_of(case.plain, solution)
        if makespan is None or not claims_hold(case.plain, solution, makespan):
            raise ViolatedError("invalid", "the result breaks a definition, though the checker accepts it")
        if makespan < best:
            raise ViolatedError("beats the oracle", f"the schedule ends at {makespan}, but {in_words(best)}")
    if solution.status == "infeasible":
        if best < inf:
            raise ViolatedError("false infeasible", f"{solution.bound_step} finds no schedule, but {in_words(best)}")
        if solution.conflict is None or is_possible(case.plain.keeping(solution.conflict)):
            raise ViolatedError("false conflict", f"the conflict {solution.conflict} alone allows a schedule")
    if (solution.lower_bound or 0) > best:
        message = f"the lower bound is {solution.lower_bound} by {solution.bound_step}, but {in_words(best)}"
        raise ViolatedError("bound too high", message)
    optimum_of(solution)


def certified(case: Case) -> None:
    """It is a failure, and no time-out, if the solver stops early without the proof."""
    best, certificate = case.least, case.solved().certificate or {"bound": 0}
    if (fault := fault_in(case, certificate)) is not None:
        raise ViolatedError("wrong proof", f"the proof in the certificate is wrong: {fault}")
    if certificate.get("bound", inf) == best:
        return
    began, solution = time.monotonic(), solved(case.instance, seconds=_SECONDS_FOR_A_CERTIFICATE)
    if (bound := proved_by(case.problem, solution.certificate)) == best:
        return
    if time.monotonic() - began > _SECONDS_FOR_A_CERTIFICATE / 2:
        raise TimedOutError
    raise ViolatedError("uncertified", f"the solver stops with a certificate for {bound}, but {in_words(best)}")


def certify_agrees(case: Case) -> None:
    """`certify` is given the exhaustive solver's schedule, perhaps delayed, and must prove the optimum all the same."""
    best, delay, began = case.best, case.random().choice([0, 0, 1]), time.monotonic()
    given = Solution(starts=best.delayed(delay))
    if case.plain.constraints and makespan_of(case.plain, given) is None:
        given = Solution(starts=best.starts)
    result = unfailing(certify(case.problem, given, time_limit=SECONDS, workers=1))
    verdict = judge(case.problem, result.solution, paths=case.paths).verdict
    if not verdict.valid:
        raise ViolatedError("rejected", f"the checker rejects the result: {verdict.violations[0].message}")
    if verdict.certified_bound < best.makespan and time.monotonic() - began > SECONDS / 2:
        raise TimedOutError
    if verdict.certified_bound != best.makespan:
        message = f"it stops with a certificate for {verdict.certified_bound}, but the optimum is {best.makespan}"
        raise ViolatedError("uncertified", message)


def methods_agree(case: Case) -> None:
    """Past the oracle's reach, where the other methods can still finish. Bounds must agree even if they do not."""
    if case.is_tiny or len(case.plain.machines) > _MOST_MACHINES_PAST_THE_ORACLE:
        raise InapplicableError
    methods = ["z3", "paper"] if _suits_the_paper(case, _MOST_MACHINES_PAST_THE_ORACLE) else ["z3"]
    results = {"auto": case.solved()} | {method: case.solved(method, _SECONDS_PAST_THE_ORACLE) for method in methods}
    bounds = {name: inf if one.status == "infeasible" else one.lower_bound or 0 for name, one in results.items()}
    bounding = max(bounds, key=bounds.__getitem__)
    for method, solution in results.items():
        if makespan_in(solution) < (bound := bounds[bounding]):
            raise ViolatedError(
                bounding, f"{bounding} gives the lower bound {bound}, but {method} ends at {solution.makespan}"
            )
    if sum(solution.status in ("optimal", "infeasible") for solution in results.values()) < 2:
        raise TimedOutError


def _suits_the_paper(case: Case, most_machines: int) -> bool:
    plain = case.plain
    return plain.is_unit and not (plain.directed or plain.is_day) and len(plain.machines) <= most_machines
