"""Makes a solution of a schedule, and has the checker judge it."""

import numpy as np

from routeshop_checker import Solution, Verdict
from routeshop_checker._internal import ABSENT, SKIPPED, JobTable, Judgement, Paths, Problem, judge, oldest_format
from routeshop_solver._certificate import certificate, multiplied
from routeshop_solver._routes import routes
from routeshop_solver._run.incumbent import Ints
from routeshop_solver._run.task import Task


class RejectedError(Exception):
    """The checker rejected the solver's own result."""

    def __init__(self, verdict: Verdict) -> None:
        reasons = [f"{violation.rule}: {violation.message}" for violation in verdict.violations[:3]]
        reasons = reasons or [f"the bound {verdict.certified_bound} that it verified is above the makespan"]
        super().__init__(f"the checker rejected the solver's result ({'; '.join(reasons)})")
        self.verdict = verdict

    def __reduce__(self) -> tuple[type["RejectedError"], tuple[Verdict]]:
        return RejectedError, (self.verdict,)


def checked(
    problem: Problem, task: Task, starts: Ints | None, makespan: int, step: str, *, with_proof: bool = True
) -> tuple[Solution, Judgement]:
    """The solution, with the best of the task's certificates that the checker will verify.

    `problem`, `starts` and `makespan` are in the user's times, which are the task's multiplied by its factor.
    """
    incumbent, factor, paths = task.incumbent, task.problem.factor, Paths(problem)
    solution = Solution.model_construct(
        makespan=makespan,
        lower_bound=incumbent.lower_bound * factor,
        bound_step=incumbent.bound_step,
        schedule_step=step,
    )
    solution._instance = problem.instance
    if starts is not None:
        solution.routes = routes(problem, task.network, starts, factor)
        if problem.table.times.min(initial=0) == SKIPPED:
            starts = np.where(problem.table.times == SKIPPED, ABSENT, starts)
    for proof in [*reversed(incumbent.certificates if with_proof else []), certificate(0)]:
        solution.certificate = multiplied(proof, factor)
        verdict, proved = judgement = judge(problem, solution, starts=starts, paths=paths)
        if verdict.violations or proved.bound > makespan:
            raise RejectedError(verdict)
        if proved.gave_up is None:
            break
    if proved.bound > proof["bound"] * factor:
        solution.certificate = certificate(proved.bound)
    if proved.bound > incumbent.lower_bound * factor:
        solution.lower_bound, solution.bound_step = proved.bound, "a round trip"
    solution.status = "optimal" if solution.lower_bound == makespan else "feasible"
    solution.format = oldest_format(solution)
    if starts is not None:
        solution.starts = _by_name(problem.table, starts)
    return solution, judgement


def _by_name(table: JobTable, starts: Ints) -> dict[str, list[int | None]]:
    if table.times.min(initial=0) == SKIPPED:
        starts = np.where(table.times == SKIPPED, None, starts.astype(object))  # type: ignore[call-overload]
    return dict(zip(table.names, starts.tolist(), strict=True))
