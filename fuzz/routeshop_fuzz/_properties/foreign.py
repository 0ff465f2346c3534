"""Judges another program's answer. Each way of going wrong is a finding of its own."""

import json
import tempfile
from dataclasses import dataclass
from pathlib import Path

from pydantic import ValidationError

from routeshop_checker import InputError, Instance, Solution, check
from routeshop_fuzz._command import MAX_OUTPUT, run
from routeshop_fuzz._properties.case import Case, ViolatedError, optimum_of
from routeshop_fuzz._properties.ratios import published_ratio, standard_bound
from routeshop_fuzz._properties.relations import closure_of


@dataclass(frozen=True)
class Foreign:
    """`token` marks the processes that are started for it, so that strays can be found."""

    command: tuple[str, ...]
    token: str
    seconds: float = 5.0
    accept_suboptimal: bool = False
    hold_to_ratios: bool = False
    matrix: bool = False
    listed_jobs: bool = False


def foreign_solver(case: Case, solver: Foreign) -> None:
    instance = _in_form(case, solver)
    solution = _answer(instance, solver)
    try:
        verdict = check(instance, solution)
    except InputError as error:
        raise ViolatedError("junk-output", f"the output is no solution: {error}") from None
    if verdict.makespan is None:
        first = next(
            v for v in verdict.violations if v.rule not in ("route-invalid", "route-incompatible", "certificate")
        )
        raise ViolatedError("infeasible", f"the schedule is infeasible ({first.rule}): {first.message}")
    if not verdict.valid:
        raise ViolatedError(
            "false-claim", f"a false claim ({verdict.violations[0].rule}): {verdict.violations[0].message}"
        )
    best = case.best.makespan if case.is_tiny else optimum_of(case.solved())
    claimed = verdict.makespan if solution.status == "optimal" else solution.lower_bound or 0
    if claimed > best:
        raise ViolatedError(
            "false-claim", f"a false claim: it says that nothing ends before {claimed}, but {best} is possible"
        )
    if verdict.makespan > best and not solver.accept_suboptimal:
        raise ViolatedError("suboptimal", f"the makespan {verdict.makespan} is suboptimal: the optimum is {best}")
    ratio = published_ratio(case.plain) if solver.hold_to_ratios else None
    if ratio is not None and verdict.makespan > ratio * (bound := standard_bound(case.plain)):
        raise ViolatedError(
            "over-ratio", f"the makespan {verdict.makespan} is above {ratio} of the standard bound {bound}"
        )


def _in_form(case: Case, solver: Foreign) -> Instance:
    plain, fields = case.plain, case.instance.model_dump()
    if solver.matrix:
        distance, vertices = closure_of(plain), list(plain.neighbours())
        rows = [[distance[one, other] for other in vertices] for one in vertices]
        fields |= {"edges": None, "vertices": vertices, "travel_times": rows}
    if solver.listed_jobs:
        fields["jobs"] = [job._asdict() for job in plain.jobs]
    return Instance.model_validate(fields)


def _answer(instance: Instance, solver: Foreign) -> Solution:
    """The instance is in a file, and on standard input too."""
    with tempfile.TemporaryDirectory(prefix="routeshop-", ignore_cleanup_errors=True) as folder:
        path = Path(folder, "instance.json")
        path.write_text(instance.model_dump_json(exclude_none=True), encoding="utf-8")
        ended = run(
            [word.replace("{instance}", str(path)) for word in solver.command], path, solver.seconds, solver.token
        )
    if ended.flooded:
        raise ViolatedError("endless-output", f"endless output: it printed more than {MAX_OUTPUT // 10**6} MB")
    if ended.status is None:
        raise ViolatedError("hang", f"a hang: it did not end within {solver.seconds:g} s")
    if ended.status:
        how = f"by signal {-ended.status}" if ended.status < 0 else f"with exit status {ended.status}"
        raise ViolatedError(
            "crash", f"a crash: it ended {how}. {ended.errors[-500:].decode(errors='replace').strip()}".strip()
        )
    try:
        return Solution.model_validate(json.loads(ended.output))
    except ValidationError as error:
        cause = f"{'.'.join(map(str, error.errors()[0]['loc']))}: {error.errors()[0]['msg']}"
    except (ValueError, RecursionError):
        cause = f"it is not JSON: {ended.output[:80]!r}"
    raise ViolatedError("junk-output", f"the output is no solution: {cause}")
