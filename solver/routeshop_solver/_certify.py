"""How good a given schedule is: the same search, begun from it."""

import threading
import time
from collections.abc import Callable

import numpy as np

from routeshop_checker import Solution
from routeshop_checker._internal import (
    IN_STEPS,
    SKIPPED,
    Findings,
    Problem,
    Words,
    judge,
    oldest_format,
    read_starts,
    without_ends,
)
from routeshop_solver._checked import checked
from routeshop_solver._engines.compilers import after_search
from routeshop_solver._result import Result
from routeshop_solver._run.incumbent import Progress, Schedule
from routeshop_solver._run.supervisor import reminding
from routeshop_solver._solve import budget_of, searched, task_of, with_schedule


def certify(
    problem: Problem,
    solution: Solution,
    *,
    time_limit: float = 60.0,
    seed: int = 0,
    workers: int | None = None,
    on_progress: Callable[[Progress], None] | None = None,
    words: Words = IN_STEPS,
    explain: bool = False,
    stop: threading.Event | None = None,
) -> Result:
    """Only the start times are taken from `solution`. Its routes, claims, ends and certificate are replaced.

    The bound holds for every choice of crews, and the result's `best` may choose others.
    """
    began, budget = time.monotonic(), budget_of(time_limit, stop)
    bare = Solution.model_construct(starts=solution.starts, listed_rows=without_ends(solution.listed_rows))
    verdict, proved = judge(problem, bare, words=words)
    if not verdict.valid or verdict.makespan is None or solution.starts is None:
        return Result(solution, verdict, proved)
    starts = np.maximum(read_starts(solution.starts, problem.table, Findings()), SKIPPED)
    task = task_of(problem, budget, True, seed, workers, on_progress)
    factor = task.problem.factor
    given = Schedule(verdict.makespan // factor, lambda: starts // factor, "the given start times")
    with reminding(task.incumbent):
        task.incumbent.offer(given)
        interrupted, reason = searched(task, budget, "auto", None, explain=explain, advise=False)
        makespan = verdict.makespan
        solution, (verdict, proved) = checked(problem, task, starts, makespan, given.step)
        found, best = task.incumbent.schedule or given, solution
        if found.makespan * factor < makespan:
            better = with_schedule(problem, task, budget, interrupted, with_proof=False)
            best, interrupted = better.solution, better.interrupted
            best.certificate = solution.certificate  # which has just been verified, and need not be again
            best.format = oldest_format(best)
    notes = (*after_search(began, interrupted=interrupted),)
    return Result(
        solution, verdict, proved, interrupted, best.makespan, (*task.failures,), notes=notes, best=best, reason=reason
    )
