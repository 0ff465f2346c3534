"""Every step that can run by itself on a fresh task, so that the fuzzer can hold each against the optimum."""

from contextlib import AbstractContextManager

from routeshop_checker._internal import Problem
from routeshop_solver._engines.registry import WARM_UPS, fill_cache, warm_up_of
from routeshop_solver._engines.worker import Worker
from routeshop_solver._run.step import Step, suits


def steps(problem: Problem) -> dict[str, Step]:
    """Those that support the problem's features."""
    from routeshop_solver import _clauses, _days, _rounds, _unit
    from routeshop_solver._general import methods
    from routeshop_solver._tidy import alone

    known = methods.STEPS | _days.STEPS | _clauses.STEPS | _rounds.STEPS | alone.STEPS
    if problem.unit and problem.job_count:
        known |= _unit.STEPS
    return {name: step for name, step in known.items() if suits(step, problem)}


def can_start(step: str) -> bool:
    """False while the step's code is missing from the cache, as it is after an install."""
    if step not in WARM_UPS:
        return True

    from routeshop_solver._engines.readiness import is_ready

    return is_ready(warm_up_of(step))


def compiling() -> AbstractContextManager[object]:
    """While it is open, a child process fills that cache."""
    return Worker(fill_cache, ())
