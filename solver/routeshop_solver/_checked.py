"""Makes a solution of what the search found, and has the checker judge it."""

import numpy as np

from routeshop_checker import Solution
from routeshop_checker._internal import ABSENT, JobTable, Judgement, Paths, Problem, judge, oldest_format
from routeshop_solver._certificate import certificate, multiplied
from routeshop_solver._routes import routes
from routeshop_solver._run.gate import RejectedError
from routeshop_solver._run.incumbent import Ints
from routeshop_solver._run.task import Task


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
        breaks = incumbent.gate.breaks(starts) if incumbent.gate and "break" in problem.features else []
        solution.routes = routes(problem, task.network, starts, factor, breaks)
        solution.breaks = dict(zip(problem.machines, breaks, strict=True)) if breaks else None
        if starts.min(initial=0) < 0:
            starts = np.where(starts < 0, ABSENT, starts)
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


def without_schedule(problem: Problem, task: Task) -> tuple[Solution, Judgement]:
    """It is `infeasible` only if the checker verifies that. Otherwise it is `unknown`, with the best verified bound."""
    incumbent, paths = task.incumbent, Paths(problem)
    for proof in reversed(incumbent.refutations):
        conflict = proof.get("constraints", list(problem.day.rules))
        solution = Solution.model_construct(
            status="infeasible", conflict=conflict, certificate=proof, bound_step=incumbent.refuted_by
        )
        verdict, proved = judgement = judge(problem, _finished(problem, solution), paths=paths)
        if verdict.no_schedule:
            return solution, judgement
        if proved.gave_up is None:
            raise RejectedError(verdict)
    if incumbent.refuted_by is not None:
        task.tried.append(f"{incumbent.refuted_by}, by which there is no schedule, but with no proof that was verified")
    for proof in [*reversed(incumbent.certificates), certificate(0)]:
        solution = Solution.model_construct(status="unknown", certificate=proof)
        verdict, proved = judgement = judge(problem, _finished(problem, solution), paths=paths)
        if proved.fault is not None:
            raise RejectedError(verdict)
        if proved.gave_up is None:
            break
    solution.lower_bound = proved.bound
    solution.bound_step = incumbent.bound_step if proved.bound == incumbent.lower_bound else None
    return solution, judgement


def _finished(problem: Problem, solution: Solution) -> Solution:
    solution._instance, solution.format = problem.instance, oldest_format(solution)
    return solution


def _by_name(table: JobTable, starts: Ints) -> dict[str, list[int | None]]:
    if starts.min(initial=0) < 0:
        starts = np.where(starts < 0, None, starts.astype(object))  # type: ignore[call-overload]
    return dict(zip(table.names, starts.tolist(), strict=True))
