"""`solve` and `certify`."""

import threading
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from typing import TYPE_CHECKING, Any, Literal

from routeshop._api.arguments import expect, path_of, problem_of, seconds_of, solution_of, whole_of, within_memory
from routeshop._api.origins import origin_of, remember_search, times_of
from routeshop._api.writing import refuse_broken, write_solution
from routeshop._output.files import AnyPath, check_target
from routeshop._output.kinds import SOLUTION_KINDS, kind_of
from routeshop._search import MAX_SEED, MAX_WORKERS, run_certify, run_solve, search_notes
from routeshop_checker import InputError, Instance, Solution

if TYPE_CHECKING:
    from routeshop_solver._internal import Progress, Result


class Interrupted(KeyboardInterrupt):
    """Ctrl-C during `solve` or `certify`. `solution` is the best result until then, and has passed the checker."""

    __module__ = "routeshop"

    def __init__(self, solution: Solution) -> None:
        reached = f"at makespan {solution.makespan}, lower bound {solution.lower_bound}"
        super().__init__(f"interrupted {'without a schedule' if solution.makespan is None else reached}")
        self.solution = solution

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.solution,), self.__dict__


def solve(
    instance: Instance,
    *,
    method: Literal["auto", "z3", "paper"] = "auto",
    time_limit: float = 60.0,
    makespan_only: bool = False,
    start_from: Solution | None = None,
    explain: bool = False,
    seed: int = 0,
    workers: int | None = None,
    on_progress: Callable[["Progress"], object] | None = None,
    stop: threading.Event | None = None,
) -> Solution:
    """A shortest schedule with its routes and certificate, or the best one found in time.

    Without a schedule, the solution's `status` is "infeasible" if none exists, and "unknown" if that is not known.

    Args:
        instance: The problem to solve.
        method: "z3" and "paper" are slower second opinions.
        time_limit: In seconds.
        makespan_only: Leave the start times out.
        start_from: A schedule to begin from, which is mended if need be.
        explain: Spend time on a proof that rests on few jobs and crews, for `check` to put into words.
        seed: For the search's random choices.
        workers: The most cores to use; by default all.
        on_progress: Gets a `Progress` whenever a bound moves, and at least once a second, from another thread.
        stop: Set it, from any thread, to end the search with the best result so far.
    """
    expect("makespan_only", makespan_only, bool)
    expect("explain", explain, bool)
    if method not in ("auto", "z3", "paper"):
        raise InputError(f"method: must be 'auto', 'z3' or 'paper', not {method!r}")
    settings = _settings(time_limit, seed, workers, on_progress, stop)
    with _own_errors(), within_memory():
        problem = problem_of(instance)
        origin = origin_of(instance)
        past = origin.background.past
        given = (past.solution if past else None) if start_from is None else _schedule(start_from, "start_from")
        result = run_solve(
            problem,
            method=method,
            makespan_only=makespan_only,
            start_from=given,
            explain=explain,
            advise=explain,
            **origin.background.for_advice(origin.times),
            **settings,
        )
    remember_search(problem, result)
    return _finished(result, instance)


def certify(
    instance: Instance,
    solution: Solution,
    *,
    time_limit: float = 60.0,
    best: AnyPath | None = None,
    explain: bool = False,
    seed: int = 0,
    workers: int | None = None,
    on_progress: Callable[["Progress"], object] | None = None,
    stop: threading.Event | None = None,
    start: str | None = None,
    unit: str | None = None,
) -> Solution:
    """The same start times, with routes and the best proof of a lower bound found in time. `check` judges that.

    Args:
        instance: The problem that the schedule is for.
        solution: Only its start times are taken. If they are infeasible, InputError is raised.
        time_limit: In seconds.
        best: A file for the best schedule found, which as .json holds the proof too.
        explain: Spend time on a proof that rests on few jobs and crews, for `check` to put into words.
        seed: For the search's random choices.
        workers: The most cores to use; by default all.
        on_progress: Gets a `Progress` whenever a bound moves, and at least once a second, from another thread.
        stop: Set it, from any thread, to end the search with the best result so far.
        start: The clock time of step 0, such as "08:00"; by default the one that the instance was read with.
        unit: The length of a step, "s", "min" or "h"; by default likewise.
    """
    expect("explain", explain, bool)
    if best is not None:
        kind_of(path_of("best", best), SOLUTION_KINDS)
        check_target(best, origin_of(instance).sources)
    settings = _settings(time_limit, seed, workers, on_progress, stop)
    with _own_errors(), within_memory():
        problem, times = problem_of(instance), times_of(instance, start, unit)
        result = run_certify(problem, _schedule(solution, "solution"), words=times, explain=explain, **settings)
    assert result.verdict is not None
    refuse_broken(result.verdict, None, "certify it")
    remember_search(problem, result)
    if best is not None:
        write_solution(result.best or result.solution, best, instance=instance, start=start, unit=unit)
    return _finished(result, instance)


def _settings(time_limit: object, seed: object, workers: object, on_progress: object, stop: object) -> dict[str, Any]:
    if on_progress is not None and not callable(on_progress):
        raise InputError(f"on_progress: must be a function, not {type(on_progress).__name__}")
    if stop is not None and not callable(getattr(stop, "is_set", None)):
        raise InputError(f"stop: must be a threading.Event, not {type(stop).__name__}")
    return {
        "stop": stop,
        "time_limit": seconds_of(time_limit),
        "seed": whole_of("seed", seed, 0, MAX_SEED),
        "workers": None if workers is None else whole_of("workers", workers, 1, MAX_WORKERS),
        "on_progress": None if on_progress is None else partial(_tell, on_progress),
    }


class _CallerFailed(BaseException):
    """Carries an error of `on_progress` out of the search, which would take any Exception for a failed step."""


def _tell(on_progress: Callable[["Progress"], object], progress: "Progress") -> None:
    try:
        on_progress(progress)
    except Exception as error:
        raise _CallerFailed(error) from None


@contextmanager
def _own_errors() -> Iterator[None]:
    try:
        yield
    except _CallerFailed as carrier:
        raise carrier.args[0] from None


def _schedule(solution: Solution, name: str) -> Solution:
    copy = solution_of(solution, name)
    if copy.starts is None:
        raise InputError(f"{name}: it has no start times, so it holds no schedule")
    return copy


def _finished(result: "Result", instance: Instance) -> Solution:
    result.solution._instance = instance
    for note in search_notes(result):
        warnings.warn(note, RuntimeWarning, stacklevel=3)
    if result.interrupted:
        raise Interrupted(result.solution)
    return result.solution
