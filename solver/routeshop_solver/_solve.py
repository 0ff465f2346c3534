"""From a problem to a checked solution: metric network, search, routes, verdict."""

import time
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from routeshop_checker import InputError, Solution, Verdict
from routeshop_checker._internal import (
    ABSENT,
    IN_STEPS,
    SKIPPED,
    Findings,
    Problem,
    Proved,
    Words,
    judge,
    read_starts,
    without_ends,
)
from routeshop_solver import _tidy
from routeshop_solver._checked import checked
from routeshop_solver._network import metric_network
from routeshop_solver._run.budget import Budget, usable_cores
from routeshop_solver._run.incumbent import Incumbent, Ints, Progress, Schedule
from routeshop_solver._run.supervisor import supervise
from routeshop_solver._run.task import Task

_SECONDS_A_MACHINE, _SECONDS_AN_OPERATION = 3e-4, 2e-7
"""What start times, routes and their check take once the search has ended."""
_MOST_FOR_TRAVEL = 1.0
"""Seconds for cutting needless travel. That ends by its work, and mostly much earlier."""


@dataclass(frozen=True)
class Result:
    """`verdict` is None where no schedule was built. For `certify`, `best_makespan` may beat the user's."""

    solution: Solution
    verdict: Verdict | None
    proved: Proved
    interrupted: bool = False
    best_makespan: int | None = None
    failures: tuple[Exception, ...] = ()
    """The errors of steps that the search went on without."""
    own_tours: int | None = None
    """What the machines would travel in all if each took the shortest tour known through its own jobs."""
    own_tours_proved: bool = False
    notes: tuple[str, ...] = ()

    @property
    def certified_bound(self) -> int:
        return self.proved.bound


def solve(
    problem: Problem,
    *,
    method: str = "auto",
    time_limit: float = 60.0,
    makespan_only: bool = False,
    start_from: Solution | None = None,
    seed: int = 0,
    workers: int | None = None,
    on_progress: Callable[[Progress], None] | None = None,
) -> Result:
    budget = Budget.of(time_limit)
    with_starts = not (makespan_only and problem.unit)
    task = _task(problem, budget, with_starts, seed, workers, on_progress)
    if method == "paper" and not task.problem.unit:
        raise InputError("the paper's algorithm needs every operation to take 1; use the method auto or z3")
    if method == "paper" and task.network.directed:
        raise InputError(
            "the paper's algorithm needs the same travel time in both directions; use the method auto or z3"
        )
    if start_from is not None:
        task.incumbent.offer(_repaired(task, start_from))
    budget.reserve(min(_MOST_FOR_TRAVEL, budget.left / 20) * with_starts, "travel")
    interrupted = supervise(partial(_search, method=method), task, budget)
    best, factor, own = task.incumbent.schedule, task.problem.factor, None
    assert best is not None
    starts, makespan = best.starts() if with_starts else None, best.makespan
    if starts is not None and not (makespan_only or interrupted):
        try:
            with task.optional():
                starts, makespan, own = _with_less_travel(task, starts, makespan, budget)
        except KeyboardInterrupt:
            interrupted = True
    solution, (verdict, proved) = checked(
        problem, task, None if starts is None else starts * factor, makespan * factor, best.step
    )
    if makespan_only:
        solution.starts = solution.routes = None
    result = Result(
        solution,
        verdict if with_starts else None,
        proved,
        interrupted,
        solution.makespan,
        (*task.failures,),
        notes=(*task.notes,),
    )
    return result if own is None else replace(result, own_tours=own.length * factor, own_tours_proved=own.proved)


def certify(
    problem: Problem,
    solution: Solution,
    *,
    time_limit: float = 60.0,
    seed: int = 0,
    workers: int | None = None,
    on_progress: Callable[[Progress], None] | None = None,
    words: Words = IN_STEPS,
) -> Result:
    """Only the start times are taken from `solution`. Its routes, claims, ends and certificate are replaced."""
    budget = Budget.of(time_limit)
    bare = Solution.model_construct(starts=solution.starts, listed_rows=without_ends(solution.listed_rows))
    verdict, proved = judge(problem, bare, words=words)
    if not verdict.valid or verdict.makespan is None or solution.starts is None:
        return Result(solution, verdict, proved)
    starts = np.maximum(read_starts(solution.starts, problem.table, Findings()), SKIPPED)
    task = _task(problem, budget, True, seed, workers, on_progress)
    factor = task.problem.factor
    given = Schedule(verdict.makespan // factor, lambda: starts // factor, "the given start times")
    task.incumbent.offer(given)
    interrupted = supervise(partial(_search, method="auto"), task, budget)
    best = task.incumbent.schedule or given
    if best.makespan * factor < verdict.makespan:  # it is what shows that the given one is too long
        checked(problem, task, best.starts() * factor, best.makespan * factor, best.step, with_proof=False)
    solution, (verdict, proved) = checked(problem, task, starts, verdict.makespan, given.step)
    return Result(solution, verdict, proved, interrupted, best.makespan * factor, (*task.failures,))


def _task(
    problem: Problem,
    budget: Budget,
    with_starts: bool,
    seed: int,
    workers: int | None,
    on_progress: Callable[[Progress], None] | None,
) -> Task:
    """Divides out a factor that makes all processing times 1, and reserves the time that finishing will take."""
    operations = problem.table.times.size if with_starts else 0
    if not problem.unit and (divided := problem.divided(problem.common_factor or 1)).unit:
        problem = divided
    began = time.monotonic()
    network = metric_network(problem)
    # The checker has to find shortest paths of its own before the time is up, and on a road graph it is slower.
    slower = 6 if len(problem.vertices) > 10 * len(network.names) else 2
    finishing = slower * (time.monotonic() - began) + min(1.0, 0.02 * budget.left)
    finishing += with_starts * _SECONDS_A_MACHINE * len(problem.machines) + _SECONDS_AN_OPERATION * operations
    budget.reserve(min(finishing, 0.9 * budget.left), "schedule")
    incumbent = Incumbent(on_progress and partial(_report, on_progress, problem.factor))
    return Task(problem, network, incumbent, seed, workers or usable_cores())


def _repaired(task: Task, solution: Solution) -> Schedule:
    """Start times for operations that the instance no longer has are dropped, and missing ones are filled in."""
    if solution.starts is None:
        raise InputError("start_from: the solution has no start times")
    given = read_starts(solution.starts, task.problem.table, Findings())
    starts = _tidy.repair(task, np.where(given == ABSENT, -1, given.clip(min=0) // task.problem.factor))
    return Schedule(_tidy.makespan_of(task, starts), starts.copy, "the schedule to start from")


def _with_less_travel(task: Task, starts: Ints, makespan: int, budget: Budget) -> tuple[Ints, int, _tidy.OwnTours]:
    """The new start times may also end earlier."""
    budget = budget.release("travel", at_most=_MOST_FOR_TRAVEL)
    shortened = _tidy.shorten(task, starts, makespan, budget)
    return (
        shortened,
        makespan if shortened is starts else _tidy.makespan_of(task, shortened),
        _tidy.own_tours(task, budget),
    )


def _report(on_progress: Callable[[Progress], None], factor: int, progress: Progress) -> None:
    makespan = progress.makespan and progress.makespan * factor
    on_progress(replace(progress, lower_bound=progress.lower_bound * factor, makespan=makespan))


def _search(task: Task, budget: Budget, method: str) -> None:
    if task.problem.unit:
        from routeshop_solver._unit import search
    else:
        from routeshop_solver._general.methods import search

    search(task, budget, method)
