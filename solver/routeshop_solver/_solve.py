"""From a problem to a checked solution: metric network, search, routes, verdict."""

import threading
import time
from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np

from routeshop_checker import InputError, Solution
from routeshop_checker._internal import (
    ABSENT,
    Findings,
    Problem,
    read_starts,
)
from routeshop_solver import _tidy
from routeshop_solver._checked import checked, without_schedule
from routeshop_solver._engines.compilers import after_search
from routeshop_solver._network import metric_network
from routeshop_solver._reasons import Reason, find_reason
from routeshop_solver._result import Result
from routeshop_solver._run.budget import Budget, usable_cores
from routeshop_solver._run.gate import gate_for
from routeshop_solver._run.incumbent import Incumbent, Ints, Progress
from routeshop_solver._run.supervisor import reminding, supervise
from routeshop_solver._run.task import Task
from routeshop_solver._search import search
from routeshop_solver._shop import Shop, makespan_of

_SECONDS_A_MACHINE, _SECONDS_AN_OPERATION = 3e-4, 2e-7
"""What start times, routes and their check take once the search has ended."""
_MOST_FOR_TRAVEL = 1.0
"""Seconds for cutting needless travel. That ends by its work, and mostly much earlier."""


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
    explain: bool = False,
    advise: bool = False,
    facts: frozenset[int] = frozenset(),
    steps_a_day: int | None = None,
    stop: threading.Event | None = None,
) -> Result:
    began, budget = time.monotonic(), budget_of(time_limit, stop)
    with_starts = not (makespan_only and problem.unit)
    task = task_of(problem, budget, with_starts, seed, workers, on_progress)
    task = replace(task, facts=facts, steps_a_day=steps_a_day)
    if method == "paper":
        _refuse_for_the_paper(task)
    with reminding(task.incumbent):
        given = None if start_from is None else _starts_of(task, start_from)
        interrupted, reason = searched(task, budget, method, given, explain=explain, advise=advise)
        if task.incumbent.schedule is None:
            solution, (verdict, proved) = without_schedule(problem, task)
            tried = (*task.tried,) if solution.status == "unknown" else ()
            result = Result(solution, verdict, proved, interrupted, tried=tried)
        else:
            result = with_schedule(problem, task, budget, interrupted, makespan_only=makespan_only)
    notes = *task.notes, *after_search(began, interrupted=result.interrupted)
    return replace(result, failures=(*task.failures,), notes=notes, reason=reason)


def searched(
    task: Task, budget: Budget, method: str, given: Ints | None, *, explain: bool, advise: bool
) -> tuple[bool, Reason | None]:
    """Whether Ctrl-C was pressed, and the reason that the time after the search has given."""
    reasons: list[Reason | None] = [None]

    def run(task: Task, budget: Budget) -> None:
        with task.optional():
            search(task, budget, method, given)
        reasons.append(find_reason(task, budget, method, explain=explain, advise=advise))

    return supervise(run, task, budget), reasons[-1]


def with_schedule(
    problem: Problem,
    task: Task,
    budget: Budget,
    interrupted: bool,
    *,
    makespan_only: bool = False,
    with_proof: bool = True,
) -> Result:
    """The best schedule, with needless travel cut, as a checked solution."""
    best, factor, own = task.incumbent.schedule, task.problem.factor, None
    assert best is not None
    starts, makespan = None if makespan_only and problem.unit else best.starts(), best.makespan
    if starts is not None and not (makespan_only or interrupted):
        try:
            with task.optional():
                starts, makespan, own = _with_less_travel(task, starts, makespan, budget)
        except KeyboardInterrupt:
            interrupted = True
    solution, (verdict, proved) = checked(
        problem, task, None if starts is None else starts * factor, makespan * factor, best.step, with_proof=with_proof
    )
    if makespan_only:
        solution.starts = solution.routes = solution.breaks = None
    result = Result(solution, None if starts is None else verdict, proved, interrupted, solution.makespan)
    return result if own is None else replace(result, own_tours=own.length * factor, own_tours_proved=own.proved)


def budget_of(seconds: float, stop: threading.Event | None) -> Budget:
    return Budget.of(seconds) if stop is None else Budget.of(seconds).until(stop.is_set)


def _refuse_for_the_paper(task: Task) -> None:
    if task.problem.features:
        need = "knows no own depots, teams or constraints"
    elif not task.problem.unit:
        need = "needs every operation to take 1"
    elif task.network.directed:
        need = "needs the same travel time in both directions"
    else:
        return
    raise InputError(f"the paper's algorithm {need}; use the method auto or z3")


def task_of(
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
    incumbent = Incumbent(on_progress and partial(_report, on_progress, problem.factor), gate_for(problem))
    began = time.monotonic()
    with reminding(incumbent):
        network = metric_network(problem)
    # The checker has to find shortest paths of its own before the time is up.
    finishing = 2 * (time.monotonic() - began) + min(1.0, 0.02 * budget.left)
    finishing += with_starts * _SECONDS_A_MACHINE * len(problem.machines) + _SECONDS_AN_OPERATION * operations
    budget.reserve(min(finishing, 0.9 * budget.left), "schedule")
    budget.reserve(min(_MOST_FOR_TRAVEL, budget.left / 20) * with_starts, "travel")
    return Task(problem, network, incumbent, seed, workers or usable_cores())


def _starts_of(task: Task, solution: Solution) -> Ints:
    """Start times for operations that the instance no longer has are dropped, and missing ones are -1."""
    if solution.starts is None:
        raise InputError("start_from: the solution has no start times")
    given = read_starts(solution.starts, task.problem.table, Findings())
    return np.where(given == ABSENT, -1, given.clip(min=0) // task.problem.factor)


def _with_less_travel(
    task: Task, starts: Ints, makespan: int, budget: Budget
) -> tuple[Ints, int, _tidy.OwnTours | None]:
    """The new start times may also end earlier."""
    budget = budget.release("travel", at_most=_MOST_FOR_TRAVEL)
    if task.problem.features:
        from routeshop_solver._tidy.days import tidy_day

        starts = tidy_day(task, starts, makespan, budget)
        return starts, makespan_of(Shop.of(task), starts), None
    shortened = _tidy.shorten(task, starts, makespan, budget)
    return (
        shortened,
        makespan if shortened is starts else makespan_of(Shop.of(task), shortened),
        _tidy.own_tours(task, budget),
    )


def _report(on_progress: Callable[[Progress], None], factor: int, progress: Progress) -> None:
    makespan = progress.makespan and progress.makespan * factor
    on_progress(replace(progress, lower_bound=progress.lower_bound * factor, makespan=makespan))
