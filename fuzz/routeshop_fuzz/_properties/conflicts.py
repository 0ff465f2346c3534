"""What is said and proved where no schedule exists."""

import json
from collections.abc import Iterator
from math import inf
from random import Random

from routeshop_checker import Solution
from routeshop_checker._internal import Problem, Shift, judge
from routeshop_fuzz._case import Case, is_possible
from routeshop_fuzz._edits import with_rule
from routeshop_fuzz._failure import json_line
from routeshop_fuzz._outcomes import InapplicableError, ViolatedError
from routeshop_fuzz._plain import Plain
from routeshop_fuzz._properties.mutations import Certificate, mutated
from routeshop_fuzz._properties.nearby import nearby
from routeshop_fuzz._properties.optima import certified, exhaustive_optimum
from routeshop_fuzz._properties.steps import own_runs

_NEARBY = 6

_Forgery = tuple[str, Plain, Certificate, list[int] | None]
"""Its kind, an instance, a certificate and a conflict."""


def one_less_is_impossible(case: Case) -> None:
    """No day is closer to having a schedule than one with a shift that ends 1 before its optimum."""
    if case.least == inf:
        raise InapplicableError
    exhaustive_optimum(_impossible(case), "auto")
    certified(_impossible(case))


def false_impossibility_fails(case: Case) -> None:
    """Whenever the checker says that some constraints allow no schedule, the exhaustive solver must find none."""
    for kind, plain, certificate, conflict in _forgeries(case, case.random()):
        problem = Problem(plain.instance())
        verdict = judge(problem, Solution(status="infeasible", conflict=conflict, certificate=certificate)).verdict
        allowed = [position for position in verdict.conflict or [] if conflict is None or position in conflict]
        if verdict.no_schedule and is_possible(plain.keeping(allowed)):
            given = f"{json.dumps(certificate)} with the conflict {conflict}"
            raise ViolatedError(kind, f"{given} is accepted, but there is a schedule for {json_line(plain.instance())}")


def _until(plain: Plain, end: int) -> Plain:
    return with_rule(plain, len(plain.constraints), Shift(within=[(0, end)]))


def _impossible(case: Case) -> Case:
    if case.least == inf:
        return case
    if not (case.plain.is_day and case.best.makespan):
        raise InapplicableError
    if "impossible" not in case.memo:
        case.memo["impossible"] = Case(_until(case.plain, case.best.makespan - 1).instance(), case.seed)
    found: Case = case.memo["impossible"]
    return found


def _forgeries(case: Case, random: Random) -> Iterator[_Forgery]:
    tight = _impossible(case)
    solution, plain = tight.solved(), tight.plain
    honest = [proof for run in own_runs(tight) for proof in run.reported.refutations]
    honest += [solution.certificate] if solution.status == "infeasible" and solution.certificate else []
    for proof in honest:
        conflict = proof.get("constraints", list(range(len(plain.constraints))))
        bare = {key: value for key, value in proof.items() if key != "constraints"}
        for gone in conflict:
            fewer = [position for position in conflict if position != gone]
            forms = [(proof, fewer), (bare, fewer), (bare | {"constraints": fewer}, None)]
            yield "smaller conflict", plain, *random.choice(forms)
        easier = [] if tight is case else [_until(case.plain, case.best.makespan)]
        for other in (*easier, *nearby(plain, random, _NEARBY)):
            yield "moved", other, proof, None
        for other in easier:
            yield from (("changed", other, mutated(proof, random), None) for _ in range(2))
    if tight is not case and (proof := case.solved().certificate or {}).keys() & {"clauses", "rounds"}:
        unbounded = {key: value for key, value in proof.items() if key != "bound"}
        yield (
            "without its bound",
            case.plain,
            unbounded | {"format": "routeshop-certificate/3", "no_schedule": True},
            None,
        )
