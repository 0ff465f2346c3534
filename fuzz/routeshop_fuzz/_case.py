"""A case under judgement, and what has been found out about its optimum."""

from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property
from math import inf
from random import Random
from typing import TYPE_CHECKING, Any

from routeshop_checker import Instance, Solution
from routeshop_checker._internal import Paths, Problem
from routeshop_fuzz._exhaustive import Optimum, OutOfReachError, as_solution, has_schedule, optimum
from routeshop_fuzz._outcomes import InapplicableError, TimedOutError
from routeshop_fuzz._plain import Plain

if TYPE_CHECKING:
    from routeshop_solver._internal import Result

SECONDS = 3.0
"""For each call of our own solver."""

_MOST_OPERATIONS, _MOST_OPERATIONS_IN_A_DAY, _MOST_JOBS, _MOST_STATES = 30, 20, 7, 20_000
"""What a campaign searches exhaustively. A state takes about 30 microseconds."""


@dataclass
class Case:
    """`seed` fixes whatever the properties choose at random."""

    instance: Instance
    seed: int
    optimal: Solution | None = None
    """From exhaustive search, or certified by the checker. It may say that no schedule exists."""
    gap: float | None = None
    """Of another solver's answer, in per cent."""
    memo: dict[str, Any] = field(default_factory=dict)
    """What one property has worked out and another needs too."""
    _results: dict[str, "Result"] = field(default_factory=dict)

    @cached_property
    def plain(self) -> Plain:
        return Plain.of(self.instance)

    @cached_property
    def problem(self) -> Problem:
        return Problem(self.instance)

    @cached_property
    def paths(self) -> Paths:
        """The checker's, kept between its verdicts on this case."""
        return Paths(self.problem)

    def random(self) -> Random:
        return Random(self.seed)

    def draws(self, name: str, share: float) -> bool:
        """Whether this case is among the share on which something costly is tried."""
        return Random(f"{self.seed}/{name}").random() < share

    @property
    def is_tiny(self) -> bool:
        jobs, most = self.problem.job_count, _MOST_OPERATIONS_IN_A_DAY if self.problem.features else _MOST_OPERATIONS
        return jobs <= _MOST_JOBS and jobs * len(self.problem.machines) <= most

    @property
    def least(self) -> float:
        """The optimum by exhaustive search, and infinity if there is no schedule."""
        if not self.is_tiny:
            raise InapplicableError
        lower, upper = self.optimum_range(thorough=False)
        if lower < upper:
            raise TimedOutError
        return lower

    @property
    def best(self) -> Optimum:
        if self.least == inf or self.searched is None:
            raise InapplicableError
        return self.searched

    @cached_property
    def searched(self) -> Optimum | None:
        """Where there is no schedule, only `optimal` tells that the search has ended."""
        if self.is_tiny:
            with suppress(OutOfReachError):
                best = optimum(self.plain, _MOST_STATES)
                self.optimal = as_solution(self.plain, best)
                return best
        return None

    def result(self, method: str = "auto", seconds: float = SECONDS) -> "Result":
        if method not in self._results:
            result = self._results[method] = unfailing(_result(self.problem, method, seconds))
            if not self.is_tiny and is_certified(result):
                self.optimal = result.solution
        return self._results[method]

    def solved(self, method: str = "auto", seconds: float = SECONDS) -> Solution:
        return self.result(method, seconds).solution

    def optimum_range(self, *, thorough: bool) -> tuple[float, float]:
        """Bounds on the optimum that rest on nobody's word. Only a `thorough` look runs our solver."""
        if self.optimal is None:
            _ = self.searched
        if self.optimal is None and thorough:
            result = _result(self.problem, "auto", SECONDS)
            if not is_certified(result):
                return result.certified_bound, makespan_in(result.solution)
            self.optimal = result.solution
        return (0, inf) if self.optimal is None else (makespan_in(self.optimal), makespan_in(self.optimal))


def least_for(plain: Plain) -> float:
    """As `Case.least`, for an instance that was made from a case."""
    try:
        best = optimum(plain, _MOST_STATES)
    except OutOfReachError:
        raise TimedOutError from None
    return inf if best is None else best.makespan


def is_possible(plain: Plain) -> bool:
    try:
        return has_schedule(plain, _MOST_STATES)
    except OutOfReachError:
        raise TimedOutError from None


def is_certified(result: "Result") -> bool:
    return result.proved.no_schedule or result.certified_bound == result.solution.makespan


def makespan_in(solution: Solution) -> float:
    return inf if solution.makespan is None else solution.makespan


def in_words(least: float) -> str:
    return "there is no schedule" if least == inf else f"the optimum is {least}"


def solved(instance: Instance, method: str = "auto", seconds: float = SECONDS) -> Solution:
    return unfailing(_result(Problem(instance), method, seconds)).solution


def unfailing(result: "Result") -> "Result":
    """The solver goes on without an optional step that fails. Here that is a finding."""
    for failure in result.failures:
        raise failure
    return result


def _result(problem: Problem, method: str, seconds: float) -> "Result":
    from routeshop_solver._internal import solve

    return solve(problem, method=method, time_limit=seconds, workers=1)


def optimum_of(solution: Solution) -> float:
    if solution.status not in ("optimal", "infeasible"):
        raise TimedOutError
    return makespan_in(solution)
